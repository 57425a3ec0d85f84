// The stand-ins of a block with an error have every kind of result.

capy_runtime::capy! {
    pub def adder(n: Int): Int -> Int = x => x + n
    pub def pair[T](x: T): (Int, (String -> T, Int -> Int -> Int)) = (1, (s => x, a => b => a))
    pub def each(): (Int => Unit) -> Unit = f => f(1)
    pub class Cell[T](x: T) { def getter: () -> T = { val y = x; () => y } }
    pub def wrong(): Int = "text"
}

fn main() {
    let _: i64 = adder(1)(2) + (pair(1).1.0)("a") + Cell::new(1).getter()();
    each()(&mut |_| ());
    let count = capy_runtime::capy! { val n: Int = "text"; (x: Int) => x + n };
    let _: i64 = count(1);
}
