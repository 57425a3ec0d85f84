//! Event handlers that share one mutable state, with no `Rc<RefCell>`.
//!
//! The borrow checker refuses the same closures in plain Rust: see `ui-tests/fail/rust/plain_handlers.rs`.

use capy_runtime::capy;

fn main() {
    let events: [(&str, &str); 6] = [
        ("type", "Hello"),
        ("type", ", wrold"),
        ("undo", ""),
        ("show", ""),
        ("type", ", world"),
        ("show", ""),
    ];
    let events: Vec<(String, String)> =
        events.iter().map(|(kind, text)| (kind.to_string(), text.to_string())).collect();

    let edits: i64 = capy! {
        extern val events: List[(String, String)]

        class Editor:
            var text: String = ""
            var edits: Int = 0
            val history: Buffer[String]^ = Buffer()

        val editor = Editor()
        val onType = (typed: String) =>
            editor.history.push(editor.text)
            editor.text += typed
            editor.edits += 1
        val onUndo = () =>
            if editor.history.size > 0 then
                editor.text = editor.history.pop()
                editor.edits += 1
        val onShow = () => println("[" + editor.text + "]")

        events.foreach: (kind, text) =>
            if kind == "type" then onType(text)
            else if kind == "undo" then onUndo()
            else onShow()

        // In turn they may share anything. `par(onType("!"), onShow())` would be a `[separation]` error.
        editor.edits
    };
    println!("{edits} edits");
}
