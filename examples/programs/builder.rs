//! A builder that cannot be reused: `finish` consumes it, under every name that it has.

use capy_runtime::capy;

fn main() {
    capy! {
        trait Document:
            update def line(text: String): Unit
            consume def finish(): String

        class Checklist(title: String) extends Document:
            private var body: String = ""
            private var count: Int = 0
            update def line(text: String): Unit =
                count += 1
                body += "\n  " + count + ". " + text
            consume def finish(): String = title + " (" + count + " items)" + body

        def addBasics(to: Document^): Unit = List("passport", "tickets").foreach(item => to.line(item))

        val list = Checklist("Packing")
        val note = (item: String) => list.line(item)
        addBasics(list)
        note("umbrella")
        println(list.finish())
        // From here on, `list.line("hat")` and `note("hat")` are `[consumed]` errors.
    };
}
