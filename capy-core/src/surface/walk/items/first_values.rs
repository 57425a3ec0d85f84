//! A `var` field as initialisers see it. There is no object yet, so its name means only its first value.
//!
//! A closure that is over before the constructor ends cannot tell. One that lives on would miss each later change.

use crate::calculus::{ClassId, ClassKind, Mode, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::state::env::Env;
use crate::surface::state::uses::use_set;
use crate::surface::walk::Checker;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct FirstValues {
    vars: FxHashSet<Var>,
    /// Each read of one in the current initialiser, and the depth of the function until whose call it may be put off.
    reads: Vec<(Name, usize)>,
}

impl FirstValues {
    pub(super) fn add(&mut self, var: Var) {
        self.vars.insert(var);
    }

    pub fn contains(&self, var: Var) -> bool {
        self.vars.contains(&var)
    }

    /// Notes that `name`, in the function at `depth`, means `var`.
    pub fn note_read(&mut self, var: Var, name: &Name, depth: usize) {
        if self.contains(var) {
            self.reads.push((name.clone(), depth));
        }
    }
}

impl Checker<'_> {
    /// Checks a closure for a callee that can call it, but not keep it.
    pub fn only_called(&mut self, check: impl FnOnce(&mut Self) -> Var) -> Var {
        let before: usize = self.items.first_values.reads.len();
        let closure: Var = check(self);
        let here: usize = self.env.depth();
        for (_, depth) in &mut self.items.first_values.reads[before..] {
            if *depth == here + 1 {
                *depth = here;
            }
        }
        closure
    }

    /// Checks an initialiser, and that no closure which reads a first value can stay in its value or in one of `earlier`.
    pub(super) fn without_stale_reads(
        &mut self,
        earlier: &[Var],
        check: impl FnOnce(&mut Self) -> Var,
    ) -> Var {
        let (before, mark) = (self.items.first_values.reads.len(), self.ledger.mark());
        let value: Var = check(self);
        let reads: Vec<(Name, usize)> = self.items.first_values.reads.split_off(before);
        let Some((name, _)) = reads.into_iter().find(|(_, depth)| *depth > self.env.depth()) else {
            return value;
        };
        let used = self.env.roots(&use_set(self.ledger.uses_since(mark)));
        let is_written = |field: &&Var| -> bool {
            used.iter().any(|root| root.mode != Mode::Read && self.env.reaches(**field, root.var()))
        };
        let mut holders = earlier.iter().filter(is_written).chain([&value]);
        if holders.any(|holder| may_hold_closure(&self.env, self.env.type_of(*holder))) {
            let message: String =
                format!("a closure in an initialiser cannot use the `var` field `{}`", name.text);
            let error: Diagnostic = Diagnostic::new(Code::Capture, name.span, message)
                .note("the object does not exist yet, so the closure would keep the field's first value");
            self.report(error.help("use a method instead, or copy the field to a `val` outside the closure"));
        }
        value
    }
}

fn may_hold_closure(env: &Env, ty: Type) -> bool {
    let (mut pending, mut seen): (Vec<Type>, FxHashSet<ClassId>) = (vec![ty], FxHashSet::default());
    while let Some(ty) = pending.pop() {
        let holds: bool = ty.any_part(&mut |part| match &part.shape {
            Shape::Function(_) | Shape::Top | Shape::Thread => true,
            Shape::Object(object) => {
                object.class().filter(|class| seen.insert(*class)).is_some_and(|class| {
                    pending.extend(env.class(class).fields.iter().map(|field| field.ty.clone()));
                    !matches!(env.class(class).kind, ClassKind::Class | ClassKind::Enum)
                })
            }
            _ => false,
        });
        if holds {
            return true;
        }
    }
    false
}
