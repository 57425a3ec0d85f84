//! Names that no user wrote: those of the library's hidden functions, and of a `_` in a closure.

use crate::span::Name;

/// The hidden functions that stand behind something which a user can write.
const WRITTEN: [(&str, &str); 6] = [
    ("._new", ".of"),
    ("._add", ".+="),
    ("._append", ".++"),
    ("._times", ".*"),
    ("._items", ".toArray"),
    ("_range", "Range.of"),
];

/// Whether it is the parameter of a closure such as `_ + 1`.
pub fn is_placeholder(name: &Name) -> bool {
    name.text.starts_with("_$")
}

/// Empty if it has no name to show.
pub fn shown(name: &Name) -> String {
    match name {
        _ if is_placeholder(name) => String::new(),
        _ if name.span.is_library() => of_library(&name.text),
        _ => name.text.to_string(),
    }
}

pub fn of_library(name: &str) -> String {
    let written =
        WRITTEN.iter().find_map(|(end, written)| Some(format!("{}{written}", name.strip_suffix(end)?)));
    written.unwrap_or_else(|| name.replace('_', ""))
}
