// The closures of the `event_handlers` example, in plain Rust.

#[derive(Default)]
struct Editor {
    text: String,
    history: Vec<String>,
}

fn main() {
    let mut editor = Editor::default();
    let mut on_type = |typed: &str| {
        editor.history.push(editor.text.clone());
        editor.text += typed;
    };
    let on_show = || println!("[{}]", editor.text);
    on_type("Hello");
    on_show();
}
