// What `lock` lends stays inside it.

fn main() {
    capy_runtime::capy! {
        val door = Mutex(Buffer[String]())
        val guests = door.lock(list => list)
    };
}
