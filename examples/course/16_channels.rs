//! A channel of `own` values moves each from one thread to another, with no copy.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        val trays = Channel[own Buffer[String]](1)
        def cook(): Unit =
            for dish <- List("soup", "pie") do trays.send(Buffer(dish))
            trays.close()
        def serve(): Unit =
            for tray <- trays do
                tray += "a spoon"
                println(tray.mkString(" with "))
        par(cook(), serve())
    };

    // Sending consumes, since the receiver may write at once.
    let report = explain! {
        val trays = Channel[own Buffer[String]](1)
        val waiter = spawn(() => for tray <- trays do tray += "a spoon")
        val tray = Buffer("soup")
        trays.send(tray)
        tray += "salt"
        trays.close()
        waiter.join()
    };
    println!("\n{report}");
}
