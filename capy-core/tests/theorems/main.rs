//! The paper's theorems, tested on generated programs. `docs/soundness.md` gives the settings.

mod boundary;
mod campaign;
mod differential;
mod generator;
mod project;
mod regressions;
#[path = "../rules/files.rs"]
mod rule_files;
mod runs;
mod verdict;

use campaign::{Tally, setting};

const CONSTRUCTS: [&str; 35] = [
    "apply",
    "borrowed field",
    "bound by a parameter",
    "capture argument",
    "capture bound",
    "capture parameter",
    "cell of cells",
    "cell of closures",
    "class",
    "closure",
    "consume method",
    "consume parameter",
    "dealloc",
    "field of a type parameter",
    "first-class polymorphism",
    "freeze",
    "fresh result",
    "generic trait",
    "loop",
    "named overlap",
    "one-shot closure",
    "owned field",
    "par",
    "partial application",
    "path",
    "polymorphism",
    "read-only view",
    "recursion",
    "spawn",
    "splitAt",
    "trait",
    "tuple",
    "type bound",
    "type parameter",
    "update",
];

#[test]
fn accepted_programs_obey_the_theorems() {
    let tally: Tally = campaign::run(setting("CAPY_PROGRAMS", 1_000));
    println!("{:#?}\n{:#?}", tally.counts, tally.constructs);
    tally.misshapen.values().for_each(|example| println!("{example}"));
    let violations: Vec<String> = tally.violations.values().map(ToString::to_string).collect();
    assert!(violations.is_empty(), "violations:\n{}", violations.join("\n"));

    let generated: usize = tally.count("generated");
    assert!(tally.count("accepted") * 5 >= generated, "too few are accepted");
    assert!(tally.count("rejected") * 5 >= generated, "too few are rejected");
    assert!(tally.count("misshapen") * 100 <= generated, "too many have the wrong shape");
    assert!(tally.count("run, out of fuel") * 100 <= generated, "too many do not end");
    // Only an error in a signature leaves its calls without a term.
    assert!(tally.count("rejected, and has no term to run") * 50 <= generated, "too many cannot be run");
    // Otherwise a checker that accepted everything could pass.
    assert!(tally.count("rejected, and goes wrong when run") * 20 >= generated, "too few are dangerous");
    for construct in CONSTRUCTS.iter().chain(tally.constructs.keys()) {
        assert!(
            tally.constructs.get(construct).is_some_and(|count| *count > 0),
            "none accepted has: {construct}"
        );
    }
}
