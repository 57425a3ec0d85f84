//! The files in `programs`, which other tests use too.

use std::path::Path;

/// Each one's name and text.
pub fn all() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rules/programs");
    let read = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| read(entry.unwrap())).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// `source` without its rejected lines, except the one numbered `kept`.
pub fn blanked(source: &str, kept: usize) -> String {
    let lines = source
        .lines()
        .zip(1..)
        .map(|(line, number)| if line.contains("// error:") && number != kept { "" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}
