use crate::{explain, labels};

#[test]
fn the_users_text_stays_text() {
    use capy_core::diagnostic::{Code, Diagnostic};
    let analysis = capy_core::check("val größe = alloc(0); val 読む = [T <: Int] => (x: T) => read(größe)");
    let message = "</text><script>alert('x')</script> & \"é\" ]]> &amp;";
    let error = Diagnostic::new(Code::Type, Default::default(), format!("{message}\0\u{ffff}"));
    let labels = labels(&capy_core::explain::block(&analysis, &[error]).svg);
    assert_eq!(labels[1], format!("line 0: [type] {message} \u{fffd}"));
    for expected in ["val größe", "val 読む", "[T <: Int] -> "] {
        assert!(labels.iter().any(|label| label.starts_with(expected)), "{expected} in {labels:?}");
    }
}

#[test]
fn only_the_way_to_the_conflict_is_marked() {
    let source = "val a = alloc(0); val b = alloc(0); val f = () => a := 1; val g = () => b := read(a); par(f(), a := 2)";
    let svg = explain(source).svg;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let marked = document
        .descendants()
        .filter(|node| node.has_tag_name("rect") && node.attribute("stroke-width") == Some("2"));
    let titles: Vec<&str> = marked.filter_map(|node| node.next_sibling_element()?.text()).collect();
    assert_eq!(titles, ["a", "val a", "val f", "[separation]"]);
}

#[test]
fn the_key_lists_what_is_drawn() {
    let source = "val a = alloc(0)\nval peek = () => read(a)\nval free = () => dealloc(a)\nfree()";
    let labels = labels(&explain(source).svg);
    assert!(labels.contains(&"consumed on line 4".to_owned()));
    assert!(labels.ends_with(
        &["closure", "name", "consumed", "may read", "may write", "may consume"].map(String::from)
    ));
}
