//! The game of life in two buffers that change places. Each step reads one and writes the rows of the other in parallel.

use capy_runtime::capy;

fn main() {
    capy! {
        type Grid = Array[own Array[Bool]]
        val (height, width) = (6, 12)

        // The edges wrap around.
        def neighbours(grid: Grid, y: Int, x: Int): Int =
            var alive = 0
            for dy <- -1 to 1; dx <- -1 to 1 if (dy, dx) != (0, 0) do
                if grid((y + dy + height) % height)((x + dx + width) % width) then alive += 1
            alive

        // `step(grid, grid)` would be a `[separation]` error.
        def step(from: Grid, into: Grid^): Unit =
            into.parEach: (y, row) =>
                for x <- row.indices do
                    val around = neighbours(from, y, x)
                    row(x) = around == 3 || (around == 2 && from(y)(x))

        def show(generation: Int, grid: Grid): Unit =
            println(s "generation $generation")
            for row <- grid do println(row.map(alive => if alive then '#' else '.').mkString)

        var current = Array.fill(height, width)(false)
        var next = Array.fill(height, width)(false)
        for (y, x) <- List((0, 1), (1, 2), (2, 0), (2, 1), (2, 2)) do current(y)(x) = true
        show(0, current)

        for generation <- 1 to 12 do
            step(current, next)
            // Nothing is copied, and the checker still knows that the two are separate.
            val old = current
            current = next
            next = old
            if generation % 4 == 0 then show(generation, current)
    };
}
