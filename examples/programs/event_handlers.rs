//! A table of event handlers that share mutable state, with no `Rc<RefCell>`.
//!
//! The borrow checker refuses the same closures in plain Rust: see `ui-tests/fail/rust/plain_handlers.rs`.

use capy_runtime::capy;

fn main() {
    let events: [(&str, &str); 7] = [
        ("type", "Hello"),
        ("type", ", wrold"),
        ("undo", ""),
        ("show", ""),
        ("type", ", world"),
        ("beep", ""),
        ("show", ""),
    ];
    let events: Vec<(String, String)> =
        events.iter().map(|(kind, text)| (kind.to_string(), text.to_string())).collect();

    let edits: i64 = capy! {
        extern val events: List[(String, String)]

        // `c` is whatever the handlers may reach. Each bus says what that is.
        class Bus[c^]:
            private val handlers = Map[String, own Buffer[String ->{c} Unit]]()
            update def on(kind: String, handler: String ->{c} Unit): Unit =
                handlers.getOrElseUpdate(kind, Buffer[String ->{c} Unit]()) += handler
            def emit(kind: String, text: String): Unit = handlers.get(kind) match
                case Some(listeners) => for handler <- listeners do handler(text)
                case None => println(s "nothing handles $kind")

        class Editor:
            var text: String = ""
            val history: Buffer[String]^ = Buffer()

        val editor = Editor()
        var edits = 0
        val bus = Bus[{editor, edits}]()
        bus.on("type", _ => editor.history.push(editor.text))
        bus.on("type", typed => editor.text += typed)
        bus.on("undo", _ => if editor.history.nonEmpty then editor.text = editor.history.pop())
        bus.on("show", _ => println(s "[${editor.text}]"))
        for kind <- List("type", "undo") do bus.on(kind, _ => edits += 1)

        // In turn they may share anything. `par(bus.emit("type", "!"), println(edits))` would be a `[separation]` error.
        for (kind, text) <- events do bus.emit(kind, text)
        edits
    };
    println!("{edits} edits");
}
