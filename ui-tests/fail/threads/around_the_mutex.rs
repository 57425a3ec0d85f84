// A mutex consumes what it guards.

fn main() {
    capy_runtime::capy! {
        val guests = Buffer[String]()
        val door = Mutex(guests)
        guests.push("Ada")
    };
}
