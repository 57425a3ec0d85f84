// A class captures nothing from its block.

fn main() {
    capy_runtime::capy! {
        var created = 0
        class Ticket:
            def stamp(): Unit = created += 1
    };
}
