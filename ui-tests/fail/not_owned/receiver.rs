// An `update` method only borrows `this`.

fn main() {
    capy_runtime::capy! {
        class Job:
            consume def finish(): Unit = ()
            update def abort(): Unit = finish()
    };
}
