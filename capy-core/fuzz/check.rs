//! No text makes the layout pass, the parser or the checkers panic, or the two checkers disagree.

#![no_main]

use capy_core::diagnostic::Code;

libfuzzer_sys::fuzz_target!(|source: &str| {
    let analysis: capy_core::Analysis = capy_core::check(source);
    assert!(analysis.errors().iter().all(|error| error.code != Code::Internal), "{}", analysis.errors()[0]);
});
