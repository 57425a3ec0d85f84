//! An iterator that borrows its buffer. The buffer may change between steps, but not during one.

use capy_runtime::capy;

fn main() {
    capy! {
        trait Stream[T]:
            def hasMore: Bool
            update def take(): T

        class Scan[T](source: Buffer[T]) extends Stream[T]:
            private var position: Int = 0
            def hasMore: Bool = position < source.size
            update def take(): T =
                position += 1
                source(position - 1)

        // The result has a position of its own, and reads `source`.
        def scan[T](source: Buffer[T]): Stream[T]^{fresh, source.rd} = Scan(source)

        def total(stream: Stream[Int]^): Int =
            var sum = 0
            while stream.hasMore do sum += stream.take()
            sum

        val queue = Buffer(27)
        val steps = scan(queue)
        while steps.hasMore do
            val n = steps.take()
            if n > 1 then queue.push(if n % 2 == 0 then n / 2 else 3 * n + 1)
        println("27 reaches 1 in " + (queue.size - 1) + " steps")

        // Two iterators only read the buffer, so they may run at once.
        // `par(total(scan(queue)), queue.clear())` would be a `[separation]` error.
        println(join(total(scan(queue)), total(scan(queue))))
    };
}
