//! Classes, traits and closures.

use capy_runtime::capy;

capy! {
    class Generator(seed: Int):
        private var state: Int = seed
        update def next(): Int =
            state = state ^ (state << 13)
            state = state ^ (state >> 7)
            state

    class Tally:
        var sum: Int = 0
        var odd: Int = 0
        update def add(x: Int): Unit = { sum += x & 255; odd += x & 1 }

    pub def capy_method_calls(steps: Int): Int =
        val (generator, tally) = (Generator(steps), Tally())
        for i <- 0 until steps do tally.add(generator.next())
        tally.sum + tally.odd

    class Point(val x: Int, val y: Int):
        def plus(other: Point): Point = Point(x + other.y, y ^ other.x)

    pub def capy_short_lived(steps: Int): Int =
        var point = Point(1, 2)
        for i <- 0 until steps do
            val generator = Generator(point.x + i)
            val draw = () => generator.next() & 255
            point = point.plus(Point(draw(), draw()))
        point.x + point.y

    trait Shape:
        def area(scale: Int): Int
    class Square(side: Int) extends Shape:
        def area(scale: Int): Int = side * side * scale
    class Strip(length: Int) extends Shape:
        def area(scale: Int): Int = length + scale

    pub def capy_dispatch(count: Int): Int =
        val shapes = Array.tabulate[Shape](count)(i => if i % 3 == 0 then Square(i) else Strip(i))
        var total = 0
        for scale <- 0 until 10_000 do shapes.foreach(shape => total += shape.area(scale))
        total

    class Grid(size: Int):
        val cells: Array[Int]^ = Array.tabulate(size * size)(i => i % 7)
        val sums: Array[Int]^ = Array.fill(size)(0)
        var total: Int = 0
        update def sweep(): Unit =
            for row <- 0 until size do
                for column <- 0 until size do
                    sums(column) += cells(row * size + column)
                total += sums(row)

    pub def capy_fields(size: Int): Int =
        val grid = Grid(size)
        for round <- 0 until 1000 do grid.sweep()
        grid.total
}

struct Generator(i64);

impl Generator {
    fn next(&mut self) -> i64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0
    }
}

#[derive(Default)]
struct Tally {
    sum: i64,
    odd: i64,
}

impl Tally {
    fn add(&mut self, x: i64) {
        self.sum += x & 255;
        self.odd += x & 1;
    }
}

fn rust_method_calls(steps: i64) -> i64 {
    let (mut generator, mut tally) = (Generator(steps), Tally::default());
    (0..steps).for_each(|_| tally.add(generator.next()));
    tally.sum + tally.odd
}

workload!(method_calls(20_000_000) { capy: capy_method_calls, rust: rust_method_calls });

#[derive(Clone, Copy)]
struct Point(i64, i64);

impl Point {
    fn plus(self, other: Point) -> Point {
        Point(self.0 + other.1, self.1 ^ other.0)
    }
}

fn rust_short_lived(steps: i64) -> i64 {
    let mut point = Point(1, 2);
    for i in 0..steps {
        let mut generator = Generator(point.0 + i);
        let mut draw = || generator.next() & 255;
        point = point.plus(Point(draw(), draw()));
    }
    point.0 + point.1
}

workload!(short_lived(5_000_000) { capy: capy_short_lived, rust: rust_short_lived });

trait Shape {
    fn area(&self, scale: i64) -> i64;
}

struct Square(i64);
struct Strip(i64);

impl Shape for Square {
    fn area(&self, scale: i64) -> i64 {
        self.0 * self.0 * scale
    }
}

impl Shape for Strip {
    fn area(&self, scale: i64) -> i64 {
        self.0 + scale
    }
}

fn rust_dispatch(count: i64) -> i64 {
    let shape = |i| -> Box<dyn Shape> { if i % 3 == 0 { Box::new(Square(i)) } else { Box::new(Strip(i)) } };
    let shapes: Vec<_> = (0..count).map(shape).collect();
    (0..10_000).map(|scale| shapes.iter().map(|shape| shape.area(scale)).sum::<i64>()).sum()
}

workload!(trait_dispatch(1000) { capy: capy_dispatch, rust: rust_dispatch });

struct Grid {
    cells: Vec<i64>,
    sums: Vec<i64>,
    total: i64,
}

impl Grid {
    fn sweep(&mut self) {
        for (row, cells) in self.cells.chunks_exact(self.sums.len()).enumerate() {
            self.sums.iter_mut().zip(cells).for_each(|(sum, cell)| *sum += cell);
            self.total += self.sums[row];
        }
    }
}

fn rust_fields(size: i64) -> i64 {
    let cells = (0..size * size).map(|i| i % 7).collect();
    let mut grid = Grid { cells, sums: vec![0; size as usize], total: 0 };
    (0..1000).for_each(|_| grid.sweep());
    grid.total
}

workload!(loops_over_fields(256) { capy: capy_fields, rust: rust_fields });
