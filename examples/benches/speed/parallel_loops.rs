//! The library's parallel loops, against rayon's parallel iterators.

use capy_runtime::capy;
use rayon::prelude::*;

capy! {
    type Grid = Array[own Array[Double]]

    def relax(from: Grid, into: Grid^): Unit =
        into.parEach: (y, row) =>
            if y > 0 && y < from.size - 1 then
                for x <- 1 until row.size - 1 do
                    row(x) = 0.25 * (from(y - 1)(x) + from(y + 1)(x) + from(y)(x - 1) + from(y)(x + 1))

    pub def capy_stencil(size: Int, steps: Int): Double =
        var current = Array.tabulate(size, size)((y, x) => ((y * x) % 17).toDouble)
        var next = Array.tabulate(size, size)((y, x) => ((y * x) % 17).toDouble)
        for step <- 0 until steps do
            relax(current, next)
            val old = current
            current = next
            next = old
        current(size / 2).sum
}

fn rayon_stencil(size: usize, steps: usize) -> f64 {
    let grid = || (0..size).map(|y| (0..size).map(|x| (y * x % 17) as f64).collect()).collect();
    let (mut current, mut next): (Vec<Vec<f64>>, Vec<Vec<f64>>) = (grid(), grid());
    for _ in 0..steps {
        next[1..size - 1].par_iter_mut().zip(current.par_windows(3)).for_each(|(row, around)| {
            let columns = around[0][1..].iter().zip(&around[2][1..]).zip(around[1].windows(3));
            for (cell, ((above, below), here)) in row[1..].iter_mut().zip(columns) {
                *cell = 0.25 * (above + below + here[0] + here[2]);
            }
        });
        std::mem::swap(&mut current, &mut next);
    }
    current[size / 2].iter().sum()
}

workload!(stencil(512) {
    capy: |size| capy_stencil(size, 300).to_bits(),
    rayon: |size| rayon_stencil(size, 300).to_bits(),
});

capy! {
    class Body(var x: Double, var y: Double, val mass: Double):
        var vx = 0.0
        var vy = 0.0

    def pull(bodies: Array[own Body], on: Body): (Double, Double) =
        var ax = 0.0
        var ay = 0.0
        for other <- bodies do
            val (dx, dy) = (other.x - on.x, other.y - on.y)
            val squared = dx * dx + dy * dy + 0.01
            val strength = other.mass / (squared * math.sqrt(squared))
            ax += dx * strength
            ay += dy * strength
        (ax, ay)

    pub def capy_bodies(count: Int, steps: Int): Double =
        val bodies = Array.tabulate(count)(i => Body((i % 37).toDouble, (i / 37).toDouble, 1.0 + i % 3))
        for step <- 0 until steps do
            val pulls = Array.parTabulate(count)(i => pull(bodies, bodies(i)))
            bodies.parEach: (i, body) =>
                body.vx += pulls(i)._1 * 0.01
                body.vy += pulls(i)._2 * 0.01
                body.x += body.vx * 0.01
                body.y += body.vy * 0.01
        bodies.map(_.x).sum
}

struct Body {
    position: [f64; 2],
    velocity: [f64; 2],
    mass: f64,
}

fn pull(bodies: &[Body], on: &Body) -> [f64; 2] {
    bodies.iter().fold([0.0; 2], |[ax, ay], other| {
        let [dx, dy] = [0, 1].map(|axis| other.position[axis] - on.position[axis]);
        let squared = dx * dx + dy * dy + 0.01;
        let strength = other.mass / (squared * squared.sqrt());
        [ax + dx * strength, ay + dy * strength]
    })
}

fn rayon_bodies(count: i64, steps: i64) -> f64 {
    let body = |i: i64| Body {
        position: [(i % 37) as f64, (i / 37) as f64],
        velocity: [0.0; 2],
        mass: 1.0 + (i % 3) as f64,
    };
    let mut bodies: Vec<Body> = (0..count).map(body).collect();
    for _ in 0..steps {
        let pulls: Vec<[f64; 2]> = bodies.par_iter().map(|body| pull(&bodies, body)).collect();
        bodies.par_iter_mut().zip(pulls).for_each(|(body, pull)| {
            for (axis, pull) in pull.into_iter().enumerate() {
                body.velocity[axis] += pull * 0.01;
                body.position[axis] += body.velocity[axis] * 0.01;
            }
        });
    }
    bodies.iter().map(|body| body.position[0]).sum()
}

workload!(n_body(1000) {
    capy: |count| capy_bodies(count, 15).to_bits(),
    rayon: |count| rayon_bodies(count, 15).to_bits(),
});

capy! {
    def escape(re: Double, im: Double): U8 =
        var x = 0.0
        var y = 0.0
        var steps = 0
        while steps < 255 && x * x + y * y <= 4.0 do
            val next = x * x - y * y + re
            y = 2.0 * x * y + im
            x = next
            steps += 1
        steps.toU8

    pub def capy_mandelbrot(size: Int): Array[U8]^ =
        val pixels = Array.ofDim[U8](size * size)
        pixels.parChunks(size): (start, row) =>
            val im = (start / size).toDouble * 1.5 / size - 0.2
            for x <- row.indices do row(x) = escape(x.toDouble * 2.5 / size - 2.0, im)
        pixels

    pub def capy_sum(size: Int): Int = parReduce(0, size)(0)(i => i ^ (i >> 3))(_ + _)
}

fn escape(re: f64, im: f64) -> u8 {
    let (mut x, mut y, mut steps) = (0.0, 0.0, 0);
    while steps < 255 && x * x + y * y <= 4.0 {
        (x, y, steps) = (x * x - y * y + re, 2.0 * x * y + im, steps + 1);
    }
    steps
}

fn rayon_mandelbrot(size: usize) -> Vec<u8> {
    let mut pixels: Vec<u8> = vec![0; size * size];
    pixels.par_chunks_mut(size).enumerate().for_each(|(y, row)| {
        let im = y as f64 * 1.5 / size as f64 - 0.2;
        for (x, pixel) in row.iter_mut().enumerate() {
            *pixel = escape(x as f64 * 2.5 / size as f64 - 2.0, im);
        }
    });
    pixels
}

workload!(mandelbrot(512) { capy: capy_mandelbrot, rayon: rayon_mandelbrot });

workload!(par_reduce(100_000_000) {
    capy: capy_sum,
    rayon: |size: i64| (0..size).into_par_iter().map(|i| i ^ (i >> 3)).sum::<i64>(),
});
