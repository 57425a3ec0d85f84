//! `docs/explain.md` shows what its sample gives today. `INSTA_UPDATE=always` renews the page and its picture.

use crate::explain;
use std::fs;
use std::path::Path;

fn between<'t>(text: &'t str, start: &str, end: &str) -> &'t str {
    text.split_once(start).and_then(|(_, rest)| rest.split_once(end)).unwrap().0
}

#[test]
fn the_page_and_its_picture_are_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let page = fs::read_to_string(docs.join("explain.md")).unwrap().replace("\r\n", "\n");
    let explanation = explain(between(&page, "capy_runtime::explain! {", "\n};"));
    let current_page = page.replacen(between(&page, "```text\n", "\n```"), &explanation.text, 1);
    for (file, current) in [("explain.md", current_page), ("explain.svg", explanation.svg)] {
        if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
            fs::write(docs.join(file), &current).unwrap();
        }
        let committed = fs::read_to_string(docs.join(file)).unwrap().replace("\r\n", "\n");
        assert!(committed == current, "docs/{file} is stale: run this test with INSTA_UPDATE=always");
    }
}
