//! The stages in order: parse, surface check, translate, boundary, core check, instances.

use crate::boundary;
use crate::calculus::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::instances::{self, Instances};
use crate::kernel::{self, Checked, Fault};
use crate::limits::with_deep_stack;
use crate::options::{Options, Place};
use crate::span::Span;
use crate::surface::{self, Elaboration, Findings};
use crate::syntax::{self, Parsed, SourceMap};
use crate::translate::translate;
use proc_macro2::TokenStream;

/// All that is known about a block.
pub struct Analysis {
    #[doc(hidden)]
    pub source: SourceMap,
    #[doc(hidden)]
    pub options: Options,
    /// Empty unless the block is accepted.
    #[doc(hidden)]
    pub instances: Instances,
    /// Where each bad option stands. Their errors come first.
    bad_options: Vec<Place>,
    #[doc(hidden)]
    pub findings: Findings,
    #[doc(hidden)]
    pub outcome: Outcome,
}

pub enum Outcome {
    Accepted(Checked),
    /// The errors are in the order of the source. The program stands in for its bad parts with error nodes.
    Rejected {
        errors: Vec<Diagnostic>,
        program: Program,
    },
}

impl Analysis {
    /// In the order of the source. `capy!` gives these and no others.
    pub fn errors(&self) -> &[Diagnostic] {
        match &self.outcome {
            Outcome::Accepted(_) => &[],
            Outcome::Rejected { errors, .. } => errors,
        }
    }

    /// Each error, with the compiler's spans of its first and last token.
    #[doc(hidden)]
    pub fn placed_errors(&self) -> impl Iterator<Item = (Place, &Diagnostic)> {
        self.errors().iter().enumerate().map(|(index, error)| {
            let own: Place = (self.source.first(error.span), self.source.last(error.span));
            (self.bad_options.get(index).copied().unwrap_or(own), error)
        })
    }

    #[doc(hidden)]
    pub fn program(&self) -> &Program {
        match &self.outcome {
            Outcome::Accepted(checked) => checked.program(),
            Outcome::Rejected { program, .. } => program,
        }
    }
}

/// Checks the text of a block.
///
/// ```
/// let analysis = capy_core::check("val r = alloc(1); par(r := 2, r := 3)");
/// assert_eq!(analysis.errors()[0].headline(), "[separation] both sides of this `par` use `r`, and one writes it");
/// ```
pub fn check(source: &str) -> Analysis {
    with_deep_stack(|| run(syntax::parse_str(source)))
}

/// Checks the tokens of a block.
pub fn analyze(tokens: TokenStream) -> Analysis {
    with_deep_stack(|| run(syntax::parse(tokens)))
}

fn run(parsed: Parsed) -> Analysis {
    let Parsed { program: written, mut errors, source } = parsed;
    let tokens: usize = written.statements.last().map_or(0, |last| last.span.last as usize);
    let Elaboration { program, errors: found, findings } =
        surface::elaborate(&written, &|span| source.short_text(span), tokens);
    errors.extend(found);
    let program: Program = translate(program);
    // The value of a rejected statement may only seem not to cross.
    let mut refusals: Vec<Diagnostic> = boundary::check(&program);
    refusals.extend(boundary::conditional_cases(&program, |code| source.rust(code).clone()));
    let holds_error = |span: Span| -> bool {
        errors.iter().any(|error| (span.first..=span.last).contains(&error.span.first))
    };
    refusals.retain(|refusal| !holds_error(refusal.span));
    errors.extend(refusals);
    errors.sort_by_key(|error| error.span.first);
    let (options, bad_options) = Options::parse(&written.options, &source);
    let (bad_options, option_errors): (Vec<Place>, Vec<Diagnostic>) = bad_options.into_iter().unzip();
    errors.splice(..0, option_errors);
    let (outcome, instances): (Outcome, Instances) = if errors.is_empty() {
        verify(program)
    } else {
        (Outcome::Rejected { errors, program }, Instances::default())
    };
    Analysis { source, options, instances, bad_options, findings, outcome }
}

/// The stages that need a program without errors.
fn verify(program: Program) -> (Outcome, Instances) {
    let rejected: Outcome = match kernel::check(program) {
        Ok(checked) => match instances::find(&checked) {
            Ok(instances) => return (Outcome::Accepted(checked), instances),
            Err(error) => Outcome::Rejected { errors: vec![error], program: checked.program().clone() },
        },
        Err((fault, program)) => refused(fault, *program),
    };
    (rejected, Instances::default())
}

fn refused(fault: Fault, program: Program) -> Outcome {
    let span = fault.span.unwrap_or(program.value_span);
    let error: Diagnostic = if fault.rule == Fault::LIMIT {
        Diagnostic::new(Code::Limit, span, "the types here take too long to compare")
    } else {
        Diagnostic::new(
            Code::Internal,
            span,
            "the core checker rejects this, although the surface checker accepts it",
        )
        .note(format!("the rule `{}` needs that {}", fault.rule, fault.premise))
        .help("this is a bug in Capy: please report it with this block")
    };
    Outcome::Rejected { errors: vec![error], program }
}
