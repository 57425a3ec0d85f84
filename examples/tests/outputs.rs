//! Runs every example from the root, as a user does, and compares what it prints with its snapshot.

use std::path::Path;
use std::process::{Command, Output};

fn run(example: &str, args: &[&Path]) -> Output {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    Command::new(env!("CARGO"))
        .current_dir(root)
        .args(["run", "-q", "--example", example, "--"])
        .args(args)
        .output()
        .unwrap()
}

fn printed(example: &str, args: &[&Path]) -> String {
    let output = run(example, args);
    assert!(output.status.success(), "{example}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn scratch_file(name: &str, bytes: &[u8]) -> std::path::PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn every_example_prints_its_snapshot() {
    let text = "The capybara swims; the heron waits.\r\nÜber the river, über the reeds!\n\n".repeat(400);
    let words = scratch_file("words.txt", format!("\u{feff}{text}").as_bytes());
    let entries = include_str!("../Cargo.toml").split("[[example]]").skip(1);
    let names: Vec<&str> = entries.map(|entry| entry.split('"').nth(1).unwrap()).collect();
    assert!(names.contains(&"quicksort"));
    for name in names {
        let args: &[&Path] = if name == "word_count" { &[&words] } else { &[] };
        insta::assert_snapshot!(name, printed(name, args));
    }
}

#[test]
fn word_count_says_why_it_cannot_read_a_file() {
    let latin1 = scratch_file("latin1.txt", b"caf\xe9");
    for path in [Path::new("no-such-file.txt"), &latin1] {
        let output = run("word_count", &[path]);
        assert_eq!(output.status.code(), Some(1));
        assert!(
            String::from_utf8_lossy(&output.stderr)
                .contains(&format!("word_count: cannot read {}", path.display()))
        );
    }
    assert_eq!(run("word_count", &[]).status.code(), Some(2));
    assert_eq!(printed("word_count", &[&scratch_file("empty.txt", b"")]), "0 words, 0 distinct\n");
}

#[test]
fn word_count_keeps_accents_and_apostrophes_inside_words() {
    let file = scratch_file("accents.txt", "\u{feff}nai\u{308}ve, isn't it?\r\n".as_bytes());
    assert!(printed("word_count", &[&file]).starts_with("3 words, 3 distinct\n"));
}
