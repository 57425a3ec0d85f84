// A field that holds closures must say what they may reach.

fn main() {
    capy_runtime::capy! {
        class Bus:
            val handlers = Buffer[String => Unit]()
    };
}
