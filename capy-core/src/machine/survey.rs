//! What a program can do, as far as its code tells without a run.

use crate::calculus::{Block, Body, Builtin, Callee, Program, Statement, Term};

/// Whether `program` has code that uses a channel, a mutex or an atomic.
pub fn talks(program: &Program) -> bool {
    let mut pending: Vec<&Block> = Vec::new();
    if let Body::Block(main) = &program.main.body {
        pending.push(main);
    }
    while let Some(block) = pending.pop() {
        for statement in &block.statements {
            match statement {
                Statement::Let(binding) => match &binding.term {
                    Term::Call(call) if matches!(call.callee, Callee::Builtin(made) if is_talk(made)) => {
                        return true;
                    }
                    term => pending.extend(term.blocks()),
                },
                Statement::Functions { functions, .. } => {
                    pending.extend(functions.iter().filter_map(|function| match &function.body {
                        Body::Block(body) => Some(body),
                        Body::Extern(_) => None,
                    }));
                }
            }
        }
    }
    false
}

pub fn is_talk(builtin: Builtin) -> bool {
    use Builtin::{Atomic, Close, Lock, NewChannel, NewMutex, Receive, Send};
    matches!(builtin, NewChannel | Send | Receive | Close | NewMutex | Lock | Atomic(..))
}
