// An object covers its fields.

fn main() {
    capy_runtime::capy! {
        class Point:
            var x: Int = 0
            var y: Int = 0
            update def reset(): Unit = par(x = 0, y = 0)
        val point = Point()
        par(point.x = 1, point.reset())
    };
}
