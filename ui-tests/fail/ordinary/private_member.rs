// A constructor parameter is private unless it is a `val`.

fn main() {
    capy_runtime::capy! {
        class Point(x: Int)
        println(Point(1).x)
    };
}
