//! Rustdoc compiles the samples. These tests see to it that it gets them all, and that each fails for its stated reason.

use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")]);
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// The language and the text of each fenced sample.
fn samples(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|sample| sample.split_once('\n').unwrap())
}

/// The inside of a sample's block, on the lines where it stands.
fn block(sample: &str) -> String {
    let (before, rest) = sample.split_once("capy! {").unwrap();
    "\n".repeat(before.matches('\n').count()) + &rest[..rest.find("\n}").unwrap()]
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    for (path, page) in pages() {
        let name = path.strip_prefix(root()).unwrap().to_str().unwrap();
        for (language, _) in samples(&page) {
            assert!(
                ["rust", "rust,compile_fail", "rust,no_run", "text", "sh", "toml"].contains(&language),
                "{name}: {language:?}"
            );
            assert!(
                !language.starts_with("rust") || include_str!("../src/lib.rs").contains(name),
                "{name} is not compiled"
            );
        }
    }
}

#[test]
fn rejected_samples_get_the_errors_that_they_name() {
    let mut checked = 0;
    for (path, page) in pages() {
        for (_, sample) in samples(&page).filter(|(language, _)| *language == "rust,compile_fail") {
            let source = block(sample);
            let marks = source
                .lines()
                .zip(1..)
                .filter_map(|(line, number)| Some((number, line.split_once("// error: ")?.1)));
            let marked: Vec<_> =
                marks.map(|(number, mark)| (number, mark.split(',').next().unwrap().to_owned())).collect();
            let found: Vec<_> = capy_core::check(&source)
                .errors()
                .iter()
                .map(|error| (error.span.line, error.code.to_string()))
                .collect();
            assert!(!marked.is_empty() && found == marked, "{}: {found:?} in\n{sample}", path.display());
            checked += 1;
        }
    }
    assert!(checked > 10);
}

/// `ui.rs` checks that this `.stderr` is what cargo prints for this program.
#[test]
fn the_readme_shows_what_cargo_prints() {
    let mut samples = samples(include_str!("../../README.md")).map(|(_, text)| text);
    let accepted = samples.next().unwrap();
    let fork = accepted.lines().find(|line| line.contains("par(")).unwrap().trim();
    assert_eq!(accepted.replace(fork, "par(post(), count())"), include_str!("../fail/readme/main.rs"));
    let printed = include_str!("../fail/readme/main.stderr").replace("fail/readme/", "src/");
    assert_eq!(samples.next().unwrap(), printed);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for (path, page) in pages() {
        let prose = page.split('`').step_by(2);
        let links = prose
            .flat_map(|text| text.split("](").skip(1))
            .map(|rest| rest.split([')', '#']).next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            assert!(path.parent().unwrap().join(link).exists(), "{}: {link}", path.display());
        }
    }
}
