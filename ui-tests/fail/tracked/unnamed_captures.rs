// An element type names what its values reach.

fn main() {
    capy_runtime::capy! {
        val handlers = Buffer[String => Unit]()
    };
}
