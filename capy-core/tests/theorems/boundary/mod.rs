//! Blocks with `pub` and `extern` items, in hostile hosts, get one Capy error or build silently and run rightly.

mod classes;
mod externs;
mod functions;
mod holders;
pub mod host;
mod names;
mod values;
mod writer;

use crate::campaign::{seeded, setting};
use crate::generator::tape::Tape;
use crate::project::Project;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::strategy::ValueTree;
use std::collections::{BTreeMap, BTreeSet};
use std::process::Output;
use writer::{Expected, Program};

/// Programs in one executable, which is one run of rustc.
const CHUNK: usize = 50;
const TAPE_LENGTH: usize = 600;
const DEFAULT_COUNT: usize = 100;

const CONSTRUCTS: [&str; 26] = [
    "channel",
    "holder",
    "owner of nodes",
    "blanket trait",
    "cfg",
    "closure parameter",
    "closure result",
    "closure in a closure",
    "constant named like a parameter",
    "container",
    "deprecated",
    "extern def",
    "extern parameter named like a constant",
    "extern def with a body",
    "extern type",
    "extern val",
    "host macro",
    "host stands in for a removed item",
    "host type",
    "no prelude",
    "parameter named like a class",
    "private class",
    "pub class",
    "pub def",
    "pub trait",
    "type parameter named like a class",
];

fn generated(number: usize) -> Program {
    let bytes = vec(any::<u8>(), TAPE_LENGTH).new_tree(&mut seeded(number)).expect("nothing is rejected");
    writer::program(Tape::new(bytes.current()))
}

fn file(number: usize) -> String {
    format!("programs/{number}.rs")
}

/// Builds these programs, and gives the errors and warnings of each that has any.
fn build(project: &Project, numbers: &[usize]) -> BTreeMap<usize, Vec<String>> {
    project.remove_executables();
    for (executable, chunk) in numbers.chunks(CHUNK).enumerate() {
        let mut items: String =
            "#![forbid(unsafe_code)]\n#[path = \"../../support.rs\"] mod support;\n".into();
        for number in chunk {
            items += &format!("#[path = \"../../{}\"] mod program{number};\n", file(*number));
        }
        let functions: Vec<String> = chunk.iter().map(|number| format!("program{number}::run")).collect();
        project.add_executable(executable, &items, &functions);
    }
    let output: Output =
        project.build_command().arg("--message-format=short").output().expect("cargo starts");
    let complaints = String::from_utf8_lossy(&output.stderr);
    let mut found: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for line in complaints.lines() {
        if let Some((number, rest)) =
            line.split_once("/programs/").and_then(|(_, rest)| rest.split_once(".rs:"))
        {
            found.entry(number.parse().expect("files are numbered")).or_default().push(rest.to_owned());
        }
    }
    let is_silent: bool = output.status.success() && complaints.is_empty();
    assert!(is_silent || !found.is_empty(), "in {}:\n{complaints}", project.folder().display());
    found
}

/// Rustc's own errors read `error[E0308]: ..`, or have no code.
fn is_one_capy_error(messages: &[String]) -> bool {
    matches!(messages, [only] if only.contains(": error: [") && !only.contains("[internal]"))
}

#[test]
fn boundary_programs_get_one_error_or_run_clean() {
    let programs: Vec<Program> = (0..setting("CAPY_BOUNDARY", DEFAULT_COUNT)).map(generated).collect();
    let project: Project = Project::new("boundary");
    project.write("support.rs", include_str!("support.rs"));
    programs.iter().enumerate().for_each(|(number, program)| project.write(&file(number), &program.source));

    let mut faults: BTreeMap<usize, String> = BTreeMap::new();
    let mut accepted: Vec<usize> = (0..programs.len()).collect();
    // An error in one program keeps rustc from its later passes over the others.
    loop {
        let complaints: BTreeMap<usize, Vec<String>> = build(&project, &accepted);
        if complaints.is_empty() {
            break;
        }
        accepted.retain(|number| !complaints.contains_key(number));
        for (number, messages) in complaints {
            if programs[number].expected == Expected::Accepted || !is_one_capy_error(&messages) {
                faults.insert(number, messages.join("\n"));
            }
        }
    }
    for (position, number) in accepted.iter().copied().enumerate() {
        let Output { status, stderr, .. } = project.run(position / CHUNK, position % CHUNK);
        if programs[number].expected == Expected::Rejected {
            faults.insert(number, "it has an error, yet it builds".to_owned());
        } else if !status.success() || !stderr.is_empty() {
            faults.insert(number, format!("{status}\n{}", String::from_utf8_lossy(&stderr)));
        }
    }

    let describe = |(number, fault): (&usize, &String)| format!("=== {}\n{fault}\n", file(*number));
    let report: String = faults.iter().map(describe).collect();
    assert!(faults.is_empty(), "{} faults in {}:\n{report}", faults.len(), project.folder().display());
    println!(
        "{} boundary programs run clean, {} get one error",
        accepted.len(),
        programs.len() - accepted.len()
    );
    assert!(accepted.len() * 2 >= programs.len(), "too few are accepted");
    let covered: BTreeSet<&str> =
        accepted.iter().flat_map(|number| &programs[*number].constructs).copied().collect();
    assert_eq!(covered, BTreeSet::from(CONSTRUCTS), "the constructs of the accepted programs");
}
