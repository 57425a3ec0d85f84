//! Any number of names and closures may share a resource, as long as they take turns.

use capy_runtime::{capy, explain};

fn main() {
    // Rust would ask for a `RefCell` here: two closures and a name all change one cell.
    capy! {
        val total = alloc(0)
        val sum = total
        val add = (n: Int) => sum := read(sum) + n
        val double = () => total := read(total) * 2
        add(5)
        double()
        println("total is " + read(total))
    };

    // Nothing hides an alias from the checker, so it knows when two threads would meet.
    let report = explain! {
        val total = alloc(0)
        val sum = total
        val add = (n: Int) => sum := read(sum) + n
        par(add(5), println(read(total)))
    };
    println!("\n{report}");
}
