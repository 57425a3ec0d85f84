//! The type arguments at which each function can run, and the errors that only they show.
//!
//! Generic code is compiled once for each list of type arguments. This stage finds those lists, so the
//! generator has a finite job that cannot fail.

mod bindings;
mod enums;
mod errors;
mod flow;
mod marks;
mod repr;
mod search;
mod terms;

pub use bindings::binders;
pub use enums::enums_within;
pub use repr::{Kind, Mark, Repr, Reprs, type_arguments};

use crate::calculus::Var;
use crate::diagnostic::Diagnostic;
use crate::kernel::Checked;
use bindings::Bindings;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A function, with an argument for each type parameter around it and then for each of its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    function: Var,
    types: Rc<[Repr]>,
}

#[derive(Default)]
pub struct Instances {
    reprs: Reprs,
    found: FxHashSet<Instance>,
}

impl Instances {
    /// The types in which [`Instances::can_run`] is asked.
    pub fn reprs(&self) -> &Reprs {
        &self.reprs
    }

    /// False if no run calls `function` with these arguments for all the type parameters in its scope.
    pub fn can_run(&self, function: Var, types: &[Repr]) -> bool {
        types.is_empty() || self.found.contains(&Instance { function, types: types.into() })
    }
}

pub fn find(checked: &Checked) -> Result<Instances, Diagnostic> {
    enums::check(checked.program())?;
    let bindings: Bindings<'_> = Bindings::of(checked.program());
    if bindings.has_type_parameters() { search::run(checked, &bindings) } else { Ok(Instances::default()) }
}
