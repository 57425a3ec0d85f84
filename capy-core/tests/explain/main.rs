//! The report of `explain!`, made from strings. The course's snapshots show it made by the compiler.

mod bounds;
mod docs;
mod holders;
mod library;
mod picture;
#[path = "../rules/files.rs"]
mod rule_files;
mod schedules;
mod text;

use capy_core::explain::source as explain;

/// The text of each `<text>`, once a real parser has found the picture well formed.
fn labels(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let elements = || document.descendants().filter(|node| node.is_element());
    for element in elements() {
        assert!(["svg", "title", "g", "rect", "path", "text"].contains(&element.tag_name().name()));
    }
    let texts = elements().filter(|element| element.has_tag_name("text"));
    texts.map(|element| element.text().unwrap_or_default().to_owned()).collect()
}
