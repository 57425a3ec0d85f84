//! Accepted programs, compiled by `capy!`, print what the machine prints.

use crate::campaign::{self, setting};
use crate::runs::spawns;
use capy_core::machine::{Action, Ending, Run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Programs in one executable, which is one run of rustc.
const CHUNK: usize = 100;
const PANIC_STATUS: i32 = 101;

#[derive(Debug)]
struct Build {
    /// What stands first in each block.
    options: &'static str,
    /// Changes to one profile, so that all share a build of the macro.
    profile: &'static [&'static str],
}

const BUILDS: [Build; 3] = [
    Build { options: "", profile: &[] },
    // The monitor must raise no false alarm.
    Build { options: "#![capy(monitor)]", profile: &[] },
    Build { options: "", profile: &["opt-level=3", "debug-assertions=false", "overflow-checks=false"] },
];

const MANIFEST: &str = r#"
[package]
name = "differential"
edition = "2024"

[dependencies]
capy-runtime.path = RUNTIME

[profile.dev]
debug = false
incremental = false
build-override = { opt-level = 0, debug-assertions = true, overflow-checks = true }

[workspace]
"#;

const MAIN: &str = r#"
fn main() {
    std::thread::spawn(|| {
        std::thread::sleep(std::time::Duration::from_secs(60));
        std::process::abort()
    });
    PROGRAMS[std::env::args().nth(1).unwrap().parse::<usize>().unwrap()]();
}
"#;

pub struct Case {
    pub source: String,
    pub run: Run,
}

/// Overflow panics only in a debug build, and a panic may end the process before a spawned thread prints.
fn is_repeatable(run: &Run) -> bool {
    match &run.ending {
        Ending::Panic(panic) => panic.reason != "overflow" && !spawns(run),
        ending => matches!(ending, Ending::Value(_)) && run.output().next().is_some(),
    }
}

fn generated(count: usize) -> Vec<Case> {
    let cases = campaign::accepted().filter(|(_, run)| is_repeatable(run));
    cases.take(count).map(|(source, run)| Case { source, run }).collect()
}

/// The valid part of each rule test. They have constructs that the generator does not write.
fn rule_programs() -> Vec<Case> {
    let case = |(_, text): (String, String)| -> Case {
        let source: String = crate::rule_files::blanked(&text, 0);
        Case { run: capy_core::machine::Machine::new(capy_core::check(&source).program()).evaluate(), source }
    };
    crate::rule_files::all().into_iter().map(case).collect()
}

fn write_crate(folder: &Path, cases: &[Case], options: &str) -> std::io::Result<()> {
    let workspace: &Path =
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in a workspace");
    let bins: PathBuf = folder.join("src/bin");
    if bins.exists() {
        fs::remove_dir_all(&bins)?;
    }
    fs::create_dir_all(&bins)?;
    fs::write(
        folder.join("Cargo.toml"),
        MANIFEST.replace("RUNTIME", &format!("{:?}", workspace.join("capy-runtime"))),
    )?;
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    for (number, chunk) in cases.chunks(CHUNK).enumerate() {
        let mut text: String = "#![forbid(unsafe_code)]\n#![deny(warnings)]\n".to_owned();
        for (index, case) in chunk.iter().enumerate() {
            text += &format!(
                "fn program{index}() {{ capy_runtime::capy! {{ {options}\n{}\n}}; }}\n",
                case.source
            );
        }
        let names: Vec<String> = (0..chunk.len()).map(|index| format!("program{index}")).collect();
        text += &format!("const PROGRAMS: &[fn()] = &[{}];\n{MAIN}", names.join(", "));
        fs::write(bins.join(format!("chunk{number}.rs")), text)?;
    }
    Ok(())
}

/// The target triple, if `.ci/asan` asks for sanitized builds.
fn asan_target() -> Option<String> {
    std::env::var("CAPY_ASAN_TARGET").ok()
}

/// Gives the folder of the executables.
fn build(folder: &Path, profile: &[&str]) -> PathBuf {
    let mut cargo: Command = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(["build", "--quiet", "--bins", "--keep-going", "--target-dir", "target"]);
    cargo.args(profile.iter().map(|setting| format!("--config=profile.dev.{setting}")));
    let mut executables: PathBuf = folder.join("target");
    if let Some(target) = asan_target() {
        cargo.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", "-Zsanitizer=address").args(["--target", &target]);
        executables.push(target);
    }
    let output: Output = cargo.output().expect("cargo starts");
    assert!(output.status.success(), "in {}:\n{}", folder.display(), String::from_utf8_lossy(&output.stderr));
    executables.join("debug")
}

/// The same lines, with those of each thread in their order.
fn is_interleaving(printed: &[&str], run: &Run) -> bool {
    let (mut expected, mut sorted): (Vec<&str>, Vec<&str>) = (run.output().collect(), printed.to_vec());
    expected.sort_unstable();
    sorted.sort_unstable();
    let mut rest: Vec<&[&str]> = vec![printed; run.threads.len()];
    // Each thread takes the earliest lines that it can, after those of its parent and of the threads it joined.
    let is_in_order: bool = run.events.iter().all(|event| {
        let own: &[&str] = rest[event.thread];
        match &event.action {
            Action::Print(line) => match own.iter().position(|printed| *printed == &**line) {
                Some(position) => rest[event.thread] = &own[position + 1..],
                None => return false,
            },
            Action::Fork(child) => rest[*child] = own,
            Action::Join(ended) if rest[*ended].len() < own.len() => rest[event.thread] = rest[*ended],
            _ => {}
        }
        true
    });
    is_in_order && expected == sorted
}

fn disagreement(executable: &Path, index: usize, case: &Case) -> Option<String> {
    let output: Output =
        Command::new(executable).arg(index.to_string()).output().expect("the program starts");
    let (printed, complaints) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let printed: Vec<&str> = printed.lines().collect();
    let status: i32 = if matches!(case.run.ending, Ending::Panic(_)) { PANIC_STATUS } else { 0 };
    (output.status.code() != Some(status) || !is_interleaving(&printed, &case.run)).then(|| {
        let expected: Vec<&str> = case.run.output().collect();
        let Case { source, run: Run { ending, .. } } = case;
        format!(
            "=== machine: {expected:?}, {ending:?}\ncompiled: {printed:?}, {}\n{complaints}{source}\n",
            output.status
        )
    })
}

#[test]
fn compiled_programs_print_what_the_machine_prints() {
    let mut cases: Vec<Case> = crate::regressions::accepted();
    cases.extend(rule_programs());
    cases.extend(generated(setting("CAPY_COMPILED", 30)));
    let name: &str = if asan_target().is_some() { "differential-asan" } else { "differential" };
    let folder: PathBuf = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    for settings in BUILDS {
        write_crate(&folder, &cases, settings.options).expect("the crate can be written");
        let executables: PathBuf = build(&folder, settings.profile);
        let run = |(number, case): (usize, &Case)| -> Option<String> {
            disagreement(&executables.join(format!("chunk{}", number / CHUNK)), number % CHUNK, case)
        };
        let disagreements: Vec<String> = cases.iter().enumerate().filter_map(run).collect();
        assert!(disagreements.is_empty(), "in {settings:?}:\n{}", disagreements.join("\n"));
    }
    println!("{} programs agree in every build", cases.len());
}

#[test]
fn only_parallel_output_may_be_reordered() {
    let source: &str = "println(0); par({ println(1); println(2) }, println(3)); println(4)";
    let run: Run = capy_core::machine::Machine::new(capy_core::check(source).program()).evaluate();
    let allows = |lines: &str| is_interleaving(&lines.split(' ').collect::<Vec<&str>>(), &run);
    assert!(["0 1 2 3 4", "0 3 1 2 4", "0 1 3 2 4"].into_iter().all(allows));
    assert!(!["0 2 1 3 4", "3 0 1 2 4", "0 1 2 4 3", "0 1 2 3", "0 1 2 3 4 4"].into_iter().any(allows));
}
