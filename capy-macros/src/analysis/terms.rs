//! The parts of a term.

use capy_core::calculus::{Block, Builtin, Callee, Term, Var};

/// The variables that a term mentions outside its blocks, in the order in which its code evaluates them.
pub fn operands(term: &Term) -> Vec<&Var> {
    match term {
        Term::Literal(_) | Term::Block(_) | Term::While(..) | Term::Par(..) | Term::Error => Vec::new(),
        Term::Sub(var, _)
        | Term::Widen(var, _)
        | Term::Reader(var)
        | Term::Alloc(var, _)
        | Term::Read(var)
        | Term::Dealloc(var)
        | Term::Freeze(var)
        | Term::Project(var, _)
        | Term::Unary(_, var)
        | Term::If(var, ..) => vec![var],
        Term::Binary(_, first, second) | Term::For { from: first, until: second, .. } => vec![first, second],
        // Rust evaluates the right side of an assignment first.
        Term::Write(cell, value) => vec![value, cell],
        Term::Assign(path, value) => vec![value, &path.var],
        Term::Select(path) => vec![&path.var],
        Term::Tuple(parts) | Term::Collection(_, _, parts) | Term::New(_, _, parts) => parts.iter().collect(),
        Term::Call(call) => match &call.callee {
            Callee::Var(callee) => [callee].into_iter().chain(&call.args).collect(),
            Callee::Builtin(_) | Callee::Slot(_) => call.args.iter().collect(),
        },
    }
}

pub fn blocks(term: &Term) -> [Option<&Block>; 2] {
    match term {
        Term::Block(block) | Term::For { body: block, .. } => [Some(block), None],
        Term::If(_, first, second) | Term::While(first, second) => [Some(first), Some(second)],
        Term::Par(left, right) => [Some(&left.block), Some(&right.block)],
        _ => [None, None],
    }
}

pub fn is_fork(term: &Term) -> bool {
    match term {
        Term::Call(call) => call.callee == Callee::Builtin(Builtin::RunParallel),
        _ => matches!(term, Term::Par(..)),
    }
}

pub fn has_blocks(term: &Term) -> bool {
    blocks(term)[0].is_some()
}
