// A channel of aliases reaches what they name, so a thread that uses one takes that with it.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(0)
        val cells = Channel[Ref[Int]^{cell}]()
        cells.send(cell)
        spawn(() => cells.receive().get := 1)
        cell := 2
    };
}
