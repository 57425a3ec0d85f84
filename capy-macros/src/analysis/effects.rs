//! When a reference to a value in memory stays good, so that reading it needs no copy.

use super::definitions::{Definitions, Meaning};
use capy_core::calculus::{
    Block, Body, Builtin, Call, Callee, Captures, Export, Let, Mode, NodeField, Object, Param, Path, Role,
    Shape, Signature, Statement, Term, Type, Var,
};
use capy_core::kernel::Checked;
use rustc_hash::FxHashMap;

/// The most that a statement may do to memory that holds anything but scalars and nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Reads,
    Writes,
    /// Frees an object, or moves it to Rust or to another thread.
    Releases,
}

pub fn is_scalar(ty: &Type) -> bool {
    matches!(ty.shape, Shape::Unit | Shape::Bool | Shape::Number(_) | Shape::Char)
}

/// Whether a value is always copied, so that no reference to one is kept.
fn is_copied(ty: &Type, checked: &Checked) -> bool {
    let Some(object) = ty.as_object() else { return is_scalar(ty) };
    let is_option =
        object.class().is_some_and(|class| checked.program().classes[class.0].is_library("Option"));
    object.home().is_some() || (is_option && is_copied(&object.args[0], checked))
}

fn write_of(ty: &Type, checked: &Checked) -> Effect {
    if is_copied(ty, checked) { Effect::Reads } else { Effect::Writes }
}

fn use_of(captures: &Captures) -> Effect {
    match captures.iter().map(|capability| capability.mode).max() {
        None | Some(Mode::Read) => Effect::Reads,
        Some(Mode::Write) => Effect::Writes,
        Some(Mode::Consume) => Effect::Releases,
    }
}

/// What terms do, where a known function counts for no more than its body does.
pub struct Effects<'a> {
    checked: &'a Checked,
    definitions: &'a Definitions<'a>,
    bodies: FxHashMap<Var, Effect>,
}

impl<'a> Effects<'a> {
    pub fn new(checked: &'a Checked, definitions: &'a Definitions<'a>) -> Effects<'a> {
        Effects { checked, definitions, bodies: FxHashMap::default() }
    }

    /// Leaves out what the term's blocks do.
    pub fn of(&mut self, term: &Term) -> Effect {
        match (allowed(term, self.checked), term) {
            (Effect::Reads, _) => Effect::Reads,
            (most, Term::Call(call)) => match call.callee {
                Callee::Var(callee) => most.min(self.of_body(self.definitions.resolve(callee))),
                _ => most,
            },
            (most, _) => most,
        }
    }

    pub fn of_body(&mut self, callee: Var) -> Effect {
        let Meaning::Known = self.definitions.meaning(callee) else { return Effect::Releases };
        let Body::Block(block) = &self.definitions.function(callee).function.body else {
            return Effect::Releases;
        };
        if let Some(effect) = self.bodies.get(&callee) {
            return *effect;
        }
        // A recursive call counts for all that its types allow.
        self.bodies.insert(callee, Effect::Releases);
        let effect = self.of_block(block);
        self.bodies.insert(callee, effect);
        effect
    }

    fn of_block(&mut self, block: &Block) -> Effect {
        block.statements.iter().fold(Effect::Reads, |most, statement| match statement {
            Statement::Let(Let { term, .. }) => {
                let own = most.max(self.of(term));
                term.blocks().into_iter().fold(own, |most, block| most.max(self.of_block(block)))
            }
            Statement::Functions { .. } => most,
        })
    }
}

/// The most that the term's types allow.
fn allowed(term: &Term, checked: &Checked) -> Effect {
    match term {
        Term::Write(_, value) | Term::Assign(_, value) | Term::AssignNode(_, value) => {
            write_of(checked.type_of(*value), checked)
        }
        Term::Dealloc(_) => Effect::Releases,
        Term::Call(call) => call_effect(call, checked),
        _ => Effect::Reads,
    }
}

/// A call uses what its callee captures, what its capture parameters stand for, and what its parameters name.
fn call_effect(call: &Call, checked: &Checked) -> Effect {
    let of_arguments = call.captures.iter().map(use_of).max().unwrap_or(Effect::Reads);
    let of_signature =
        |signature: &Signature| match signature.captures.iter().any(|param| param.role.is_owned()) {
            true => Effect::Releases,
            false => of_arguments.max(use_of(&signature.domain())),
        };
    match call.callee {
        Callee::Builtin(
            Builtin::Spawn | Builtin::ToArray | Builtin::ToBuffer | Builtin::TakeLast | Builtin::NewMutex,
        ) => Effect::Releases,
        Callee::Builtin(Builtin::Send) if call.types[0].owned().is_some() => Effect::Releases,
        // No reference points into a slot.
        Callee::Builtin(Builtin::Put | Builtin::Take | Builtin::Receive) => Effect::Reads,
        Callee::Builtin(Builtin::Println | Builtin::ToString) => {
            use_of(&call.types[0].printed(&|class| checked.program().classes.get(class.0)))
        }
        Callee::Builtin(Builtin::Get(_) | Builtin::Size(_)) | Callee::Case(..) => Effect::Reads,
        Callee::Builtin(
            Builtin::Set(_) | Builtin::Swap | Builtin::Push | Builtin::Pop | Builtin::Clear(_),
        ) => write_of(&call.types[0], checked),
        Callee::Builtin(_) => of_arguments,
        Callee::Slot(slot) => {
            of_signature(&checked.program().classes[slot.owner.0].slots[slot.index].signature)
        }
        Callee::Var(callee) => {
            let ty = checked.type_of(callee);
            ty.as_function()
                .map_or(Effect::Releases, |signature| of_signature(signature).max(use_of(&ty.captures)))
        }
    }
}

/// For a term that reads a part of a variable: that variable, and the most that the part is sure to survive.
pub fn source(term: &Term, checked: &Checked, definitions: &Definitions<'_>) -> Option<(Var, Effect)> {
    let (var, survives) = match term {
        Term::Project(tuple, _) => (*tuple, Effect::Releases),
        Term::Match(subject, arms) if definitions.only_picks(arms) => (*subject, Effect::Releases),
        Term::Read(cell) => (*cell, Effect::Reads),
        Term::Select(path) => {
            let survives = if is_constant(path, checked) { Effect::Writes } else { Effect::Reads };
            // A pure object can lead to a mutable one that its type argument names.
            if path.fields.len() > 1 && !checked.type_of(path.var).is_pure() {
                return Some((path.var, survives));
            }
            (path.var, survives)
        }
        Term::SelectNode(NodeField { arena, field, .. }) => {
            let is_var = checked.program().classes[field.class.0].fields[field.index].kind.is_var();
            (*arena, if is_var { Effect::Reads } else { Effect::Writes })
        }
        Term::Call(call) => match call.callee {
            Callee::Var(callee) => (call.args[definitions.accessor(callee)?.position], Effect::Releases),
            Callee::Builtin(Builtin::Get(_)) => (call.args[0], Effect::Reads),
            _ => return None,
        },
        _ => return None,
    };
    let is_frozen = checked.type_of(var).captures.is_empty();
    Some((var, if is_frozen { Effect::Releases } else { survives }))
}

/// The read-only parameters whose `any` is their own. The function's lock keeps every write away from them.
pub fn unchanging_params(signature: &Signature) -> Vec<Var> {
    if signature.may_overlap {
        return Vec::new();
    }
    let is_unchanging = |(position, param): &(usize, &Param)| {
        let is_own = |var: Var| {
            signature.captures.iter().any(|any| any.var == var && any.role == Role::Borrowed(*position))
        };
        let is_container = |object: &Object| object.is_read_only() && object.class().is_none();
        param.ty.as_object().is_some_and(is_container)
            && param.ty.captures.iter().all(|used| used.mode == Mode::Read && is_own(used.var()))
    };
    signature.params.iter().enumerate().filter(is_unchanging).map(|(_, param)| param.var).collect()
}

/// Whether the path gives the same value for as long as its variable's object lives.
pub fn is_constant(path: &Path, checked: &Checked) -> bool {
    let (program, Some(field)) = (checked.program(), path.fields.last()) else { return false };
    let fields = &program.classes[field.class.0].fields;
    let is_its_class =
        |export: &Export| matches!(export, Export::Class { class, .. } if *class == field.class);
    // Rust can swap a whole instance of an exported class that is lent to it, if no field is tracked.
    path.fields.iter().all(|field| !program.classes[field.class.0].fields[field.index].kind.is_var())
        && (fields.iter().any(|field| field.kind.is_tracked())
            || !program.exports.iter().flatten().any(is_its_class))
}
