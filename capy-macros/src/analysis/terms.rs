//! The parts of a term.

use capy_core::calculus::{Callee, ClassId, Statement, Term, Var};

/// The variables that a term mentions outside its blocks, in the order in which its code evaluates them.
pub fn operands(term: &Term) -> Vec<&Var> {
    match term {
        Term::Literal(_) | Term::Block(_) | Term::While(..) | Term::Par(..) | Term::Error => Vec::new(),
        Term::Sub(var, _)
        | Term::Widen(var, _)
        | Term::Reader(var)
        | Term::Aliases(var)
        | Term::Alloc(var, _)
        | Term::Read(var)
        | Term::Dealloc(var)
        | Term::Freeze(var)
        | Term::Project(var, _)
        | Term::Unary(_, var)
        | Term::Convert(var, _)
        | Term::Match(var, _)
        | Term::ForEach { list: var, .. }
        | Term::If(var, ..) => vec![var],
        Term::Exit(exit) => vec![&exit.value],
        Term::Binary(_, first, second) | Term::For { from: first, until: second, .. } => vec![first, second],
        // Rust evaluates the right side of an assignment first.
        Term::Write(cell, value) => vec![value, cell],
        Term::Assign(path, value) => vec![value, &path.var],
        Term::AssignNode(place, value) => vec![value, &place.arena, &place.node],
        Term::SelectNode(place) => vec![&place.arena, &place.node],
        Term::NewNode(arena, _, _, fields) => [arena].into_iter().chain(fields).collect(),
        Term::Select(path) => vec![&path.var],
        Term::Tuple(parts) | Term::Collection(_, _, parts) | Term::New(_, _, parts) => parts.iter().collect(),
        Term::Call(call) => match &call.callee {
            Callee::Var(callee) => [callee].into_iter().chain(&call.args).collect(),
            Callee::Builtin(_) | Callee::Slot(_) | Callee::Case(..) => call.args.iter().collect(),
        },
    }
}

/// The labels outside `statements` that they may jump to, each once.
pub fn labels_left(statements: &[Statement]) -> Vec<Var> {
    let mut labels: Vec<Var> = Vec::new();
    for statement in statements {
        let Statement::Let(binding) = statement else { continue };
        if let Term::Exit(exit) = &binding.term {
            labels.push(exit.label);
        }
        for block in binding.term.blocks() {
            labels.extend(
                labels_left(&block.statements).into_iter().filter(|label| Some(*label) != block.label),
            );
        }
    }
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// The class or enum that the term makes an instance of.
pub fn class_made(term: &Term) -> Option<ClassId> {
    match term {
        Term::New(class, ..) | Term::NewNode(_, class, ..) => Some(*class),
        Term::Call(call) => match call.callee {
            Callee::Case(class, _) => Some(class),
            _ => None,
        },
        _ => None,
    }
}
