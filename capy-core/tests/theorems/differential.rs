//! Accepted programs, compiled by `capy!`, print what the machine prints.

use crate::boundary::host::every_redefinition;
use crate::campaign::{self, setting};
use crate::project::Project;
use crate::runs::{always_ends, spawns};
use capy_core::machine::{Action, Ending, Machine, Run, Schedule};
use std::process::Output;

/// Programs in one executable, which is one run of rustc.
const CHUNK: usize = 100;
const PANIC_STATUS: i32 = 101;

#[derive(Debug)]
struct Build {
    /// What stands first in each block.
    options: &'static str,
    /// Changes to one profile, so that all share a build of the macro.
    profile: &'static [&'static str],
    /// The blocks stand in a module that redefines Rust's usual names.
    is_hostile: bool,
}

const BUILDS: [Build; 3] = [
    Build { options: "", profile: &[], is_hostile: true },
    // The monitor must raise no false alarm.
    Build { options: "#![capy(monitor)]", profile: &[], is_hostile: true },
    Build {
        options: "",
        profile: &["opt-level=3", "debug-assertions=false", "overflow-checks=false"],
        is_hostile: false,
    },
];

pub struct Case {
    pub source: String,
    pub run: Run,
    /// Whether every schedule prints what `run` does.
    pub has_one_output: bool,
}

/// Overflow panics only in a debug build, and a panic may end the process before a spawned thread prints.
fn is_repeatable(run: &Run) -> bool {
    match &run.ending {
        Ending::Panic(panic) => &*panic.reason != "overflow" && !spawns(run),
        ending => matches!(ending, Ending::Value(_)) && run.output().next().is_some(),
    }
}

fn generated(count: usize) -> Vec<Case> {
    let case = |(source, run): (String, Run)| -> Option<Case> {
        let analysis = capy_core::check(&source);
        let machine: Machine<'_> = Machine::new(analysis.program());
        if !machine.talks() {
            return is_repeatable(&run).then_some(Case { source, run, has_one_output: true });
        }
        let case = || Case { source, run: machine.run(&Schedule::default()), has_one_output: false };
        always_ends(analysis.program()).then(case)
    };
    campaign::accepted().filter_map(case).take(count).collect()
}

/// The valid part of each rule test. They have constructs that the generator does not write.
fn rule_programs() -> Vec<Case> {
    let case = |(_, text): (String, String)| -> Case {
        let source: String = crate::rule_files::blanked(&text, 0);
        let run: Run = Machine::new(capy_core::check(&source).program()).run(&Schedule::default());
        Case { source, run, has_one_output: true }
    };
    crate::rule_files::all().into_iter().map(case).collect()
}

fn build(cases: &[Case], Build { options, profile, is_hostile }: &Build) -> Project {
    let project: Project = Project::new("differential");
    for (number, chunk) in cases.chunks(CHUNK).enumerate() {
        let names: Vec<String> = (0..chunk.len()).map(|index| format!("host::program{index}")).collect();
        let mut items: String = "#![forbid(unsafe_code)]\n#![deny(warnings)]\nmod host {\n".to_owned();
        items.extend(is_hostile.then(every_redefinition));
        for (index, Case { source, .. }) in chunk.iter().enumerate() {
            items +=
                &format!("pub fn program{index}() {{ ::capy_runtime::capy! {{ {options}\n{source}\n}}; }}\n");
        }
        project.add_executable(number, &(items + "}\n"), &names);
    }
    let settings = profile.iter().map(|setting| format!("--config=profile.dev.{setting}"));
    let output: Output = project.build_command().args(settings).output().expect("cargo starts");
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "in {}:\n{complaints}", project.folder().display());
    project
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

fn disagreement(output: &Output, case: &Case) -> Option<String> {
    let (printed, complaints) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let printed: Vec<&str> = printed.lines().collect();
    let status: i32 = if matches!(case.run.ending, Ending::Panic(_)) { PANIC_STATUS } else { 0 };
    (output.status.code() != Some(status) || case.has_one_output && !is_interleaving(&printed, &case.run))
        .then(|| {
            let expected: Vec<&str> = case.run.output().collect();
            let Case { source, run: Run { ending, .. }, .. } = case;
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
    for settings in BUILDS {
        let project: Project = build(&cases, &settings);
        let run = |(number, case): (usize, &Case)| -> Option<String> {
            disagreement(&project.run(number / CHUNK, number % CHUNK), case)
        };
        let disagreements: Vec<String> = cases.iter().enumerate().filter_map(run).collect();
        assert!(disagreements.is_empty(), "in {settings:?}:\n{}", disagreements.join("\n"));
    }
    println!("{} programs agree in every build", cases.len());
}

#[test]
fn only_parallel_output_may_be_reordered() {
    let source: &str = "println(0); par({ println(1); println(2) }, println(3)); println(4)";
    let run: Run = Machine::new(capy_core::check(source).program()).evaluate();
    let allows = |lines: &str| is_interleaving(&lines.split(' ').collect::<Vec<&str>>(), &run);
    assert!(["0 1 2 3 4", "0 3 1 2 4", "0 1 3 2 4"].into_iter().all(allows));
    assert!(!["0 2 1 3 4", "3 0 1 2 4", "0 1 2 4 3", "0 1 2 3", "0 1 2 3 4 4"].into_iter().any(allows));
}
