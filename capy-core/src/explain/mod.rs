//! What `explain!` says about a block. Every part has a bounded size, and none names a file.

mod bindings;
mod errors;
mod excerpt;
mod execution;
mod message;
mod picture;
mod places;
mod schedules;
mod text;
mod timeline;

use crate::Analysis;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::with_deep_stack;
use bindings::Bindings;
#[doc(hidden)]
pub use message::messages;

/// Lines of the core translation.
const CORE_LINES: usize = 2_000;

#[derive(Clone, Debug)]
pub struct Explanation {
    /// One for each error, in the order of the source.
    pub codes: Vec<Code>,
    /// The verdict, the bindings and the run.
    pub text: String,
    pub core: String,
    pub svg: String,
}

/// Explains the text of a block.
///
/// ```
/// let explanation = capy_core::explain::source("val r = alloc(1); dealloc(r); read(r)");
/// assert!(explanation.text.contains("Use after free"));
/// ```
pub fn source(text: &str) -> Explanation {
    let analysis: Analysis = crate::check(text);
    with_deep_stack(|| explain(&analysis, analysis.errors(), Some(text)))
}

/// Explains a block of the compiler's tokens. `errors` are those of `analysis` and of the stages after it.
pub fn block(analysis: &Analysis, errors: &[Diagnostic]) -> Explanation {
    with_deep_stack(|| explain(analysis, errors, None))
}

fn explain(analysis: &Analysis, errors: &[Diagnostic], source: Option<&str>) -> Explanation {
    let codes: Vec<Code> = errors.iter().map(|error| error.code).collect();
    let bindings: Bindings<'_> = Bindings::of(analysis);
    let sections: [String; 3] = [
        errors::verdict(errors, &analysis.source, source),
        bindings.section(),
        execution::section(analysis.program(), &codes),
    ];
    let sections: Vec<&str> =
        sections.iter().map(|section| section.trim_end()).filter(|section| !section.is_empty()).collect();
    let svg: String = picture::draw(&bindings, &analysis.findings.conflicts, errors);
    Explanation { text: sections.join("\n\n"), core: core(analysis), svg, codes }
}

fn core(analysis: &Analysis) -> String {
    let whole: String = crate::print::core(analysis.program());
    let mut lines: Vec<String> = whole.lines().take(CORE_LINES).map(|line| text::clip(line, 400)).collect();
    lines.extend(text::left_out(whole.lines().count(), CORE_LINES, "line"));
    lines.join("\n")
}
