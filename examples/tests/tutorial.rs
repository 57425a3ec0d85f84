//! The tutorial quotes what the course prints.

use std::path::Path;

#[test]
fn each_lesson_quotes_its_own_snapshot() {
    let snapshots = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let tutorial = include_str!("../../docs/tutorial.md").replace("\r\n", "\n");
    let lessons: Vec<&str> = tutorial.split("\n## ").filter(|section| section.contains("```text")).collect();
    assert_eq!(lessons.len(), include_str!("../Cargo.toml").matches("path = \"course/").count());
    for lesson in lessons {
        let name = lesson.split("examples/course/").nth(1).unwrap().split(".rs").next().unwrap();
        let printed = std::fs::read_to_string(snapshots.join(format!("outputs__{name}.snap"))).unwrap();
        for quote in lesson.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            assert!(quote.lines().all(|line| printed.contains(line)), "{name} does not print:\n{quote}");
        }
    }
}
