//! Merging two consumed buffers reuses the longer one. Its old names are dead, so the result is `fresh`.

use capy_runtime::capy;

fn main() {
    capy! {
        def pour[T](consume from: Buffer[T]^, consume into: Buffer[T]^): Buffer[T]^{fresh} =
            from.foreach(item => into.push(item))
            dealloc(from)
            into

        def combine[T](consume one: Buffer[T]^, consume other: Buffer[T]^): Buffer[T]^{fresh} =
            if one.size < other.size then pour(one, other) else pour(other, one)

        val fruit = Buffer("fig", "plum", "pear")
        val nuts = Buffer("pecan")
        val basket = combine(nuts, fruit)
        // `fruit` and `basket` are one buffer, but `fruit.size` is now a `[consumed]` error.
        basket.push("date")
        println(basket.toList)
    };
}
