//! Each file in `fail` breaks one rule, and its `.stderr` is what the user sees. Each file in `pass` runs.

#[test]
fn rejected_blocks_get_their_errors() {
    trybuild::TestCases::new().compile_fail("fail/*/*.rs");
}

#[test]
fn accepted_blocks_run() {
    trybuild::TestCases::new().pass("pass/*.rs");
}
