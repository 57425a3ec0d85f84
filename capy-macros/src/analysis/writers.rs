//! What a write can reach, where that is less than all memory. A reference that it cannot reach stays good.

use super::definitions::{Definitions, Meaning};
use super::effects::Effect;
use capy_core::calculus::{Builtin, Call, Callee, FieldKind, Object, Signature, Term, Var};
use capy_core::kernel::Checked;

#[derive(Clone, Copy, Default)]
pub struct Writer {
    /// It writes only what this variable reaches. No `own` element reaches the slot that holds it.
    pub through: Option<Var>,
    /// It is a call of this closure, which a copy of the function may know.
    pub closure: Option<Var>,
}

impl Writer {
    pub fn of(term: &Term, effect: Effect, checked: &Checked, definitions: &Definitions<'_>) -> Writer {
        let (through, closure) = match term {
            Term::Assign(path, _) => (Some(path.var), None),
            Term::Write(cell, _) => (Some(*cell), None),
            Term::Call(call) => match call.callee {
                Callee::Var(callee) => (only_tracked(call, checked), Some(definitions.resolve(callee))),
                _ => (only_tracked(call, checked), None),
            },
            _ => (None, None),
        };
        Writer {
            through: through.filter(|_| effect == Effect::Writes).map(|var| definitions.resolve(var)),
            closure: closure.filter(|var| matches!(definitions.meaning(*var), Meaning::Stored)),
        }
    }
}

/// The one argument through which a call can use anything.
fn only_tracked(call: &Call, checked: &Checked) -> Option<Var> {
    let names_nothing = |signature: &Signature| signature.domain().is_empty();
    let is_closed = match call.callee {
        Callee::Var(callee) => {
            let ty = checked.type_of(callee);
            ty.captures.is_empty() && ty.as_function().is_some_and(|signature| names_nothing(signature))
        }
        Callee::Slot(slot) => {
            names_nothing(&checked.program().classes[slot.owner.0].slots[slot.index].signature)
        }
        Callee::Builtin(_) => true,
        Callee::Case(..) => false,
    };
    let mut tracked = call.args.iter().filter(|arg| !checked.type_of(**arg).is_pure());
    tracked.next().copied().filter(|_| is_closed && tracked.next().is_none())
}

/// Whether the term reads an `own` element or an owned `var` field.
pub fn reads_own_slot(term: &Term, checked: &Checked, definitions: &Definitions<'_>) -> bool {
    match term {
        Term::Select(path) => path.fields.last().is_some_and(|field| {
            checked.program().classes[field.class.0].fields[field.index].kind == FieldKind::OwnedVar
        }),
        Term::Call(call) if matches!(call.callee, Callee::Builtin(Builtin::Get(_))) => checked
            .type_of(definitions.resolve(call.args[0]))
            .as_object()
            .is_some_and(Object::has_own_elements),
        _ => false,
    }
}
