//! The paper's theorems, tested on generated programs. `docs/soundness.md` gives the settings.

mod boundary;
mod campaign;
mod differential;
mod generator;
mod layout;
mod project;
mod regressions;
#[path = "../rules/files.rs"]
mod rule_files;
mod runs;
mod verdict;

use campaign::{Tally, setting};

const CONSTRUCTS: &[&str] = &[
    "alternative",
    "apply",
    "array of data",
    "array of own",
    "array of tracked values",
    "atomic",
    "borrowed field",
    "bound by a parameter",
    "break",
    "buffer of data",
    "buffer of own",
    "buffer of tracked values",
    "capture argument",
    "capture bound",
    "capture parameter",
    "capture parameter of a class",
    "capture parameter of an enum",
    "case class",
    "case class with own fields",
    "cell of cells",
    "cell of closures",
    "channel",
    "channel of own",
    "character",
    "class",
    "class with a tracked argument",
    "closure",
    "collection method",
    "consume method",
    "consume parameter",
    "consumed holder",
    "consumption before a jump",
    "continue",
    "dealloc",
    "enum",
    "enum method",
    "enum with own fields",
    "field of a type parameter",
    "first-class polymorphism",
    "freeze",
    "fresh result",
    "generated trait",
    "generic trait",
    "guard",
    "guard in a for",
    "inner class",
    "interpolation",
    "list of own",
    "list of tracked values",
    "loop",
    "loop over a collection",
    "map",
    "map of own",
    "map of tracked values",
    "match",
    "math",
    "mutex",
    "named node",
    "named overlap",
    "named pattern",
    "nested pattern",
    "new",
    "number type",
    "one-shot closure",
    "one-shot thread",
    "option of a tracked value",
    "option of own",
    "override",
    "own var field",
    "owned field",
    "owning var",
    "par",
    "parChunks",
    "parallel loop",
    "partial application",
    "path",
    "pattern in a val",
    "placeholder",
    "polymorphism",
    "priority queue",
    "private",
    "queue",
    "queue of own",
    "range",
    "read-only view",
    "rebinding",
    "rebinding in a loop",
    "recursion",
    "return",
    "set",
    "several generators",
    "spawn",
    "splitAt",
    "string method",
    "toString",
    "tracked type argument",
    "trait",
    "tuple",
    "type bound",
    "type parameter",
    "update",
    "yield",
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
