//! The translation of Appendix C: it puts a lock on every function and function type.
//!
//! The surface checker has already chosen every witness, view and pack, so nothing is decided here.
//! A call's `unlock` needs no node: the kernel asks for it wherever the callee's type has a lock.

use crate::calculus::{Block, Body, Class, Function, Program, Statement, Term, Type};
use std::rc::Rc;

pub fn translate(mut program: Program) -> Program {
    program.classes.iter_mut().for_each(class);
    function(&mut program.main);
    program
}

fn ty(ty: &mut Type) {
    *ty = ty.locked();
}

fn class(class: &mut Class) {
    class.types.iter_mut().for_each(|param| ty(&mut param.bound));
    class.fields.iter_mut().for_each(|field| ty(&mut field.ty));
    class.slots.iter_mut().for_each(|slot| slot.signature = slot.signature.locked());
    if let Some(parent) = &mut class.parent {
        parent.args = parent.args.iter().map(Type::locked).collect();
    }
}

fn function(function: &mut Function) {
    function.signature = Rc::new(function.signature.locked());
    if let Body::Block(body) = &mut function.body {
        block(body);
    }
}

fn block(block: &mut Block) {
    ty(&mut block.ty.ty);
    for statement in &mut block.statements {
        match statement {
            Statement::Let(binding) => term(&mut binding.term),
            Statement::Functions { functions, .. } => functions.iter_mut().for_each(function),
        }
    }
}

fn term(term: &mut Term) {
    match term {
        Term::Sub(_, written)
        | Term::Widen(_, written)
        | Term::Alloc(_, written)
        | Term::Collection(_, written, _) => ty(written),
        Term::Call(call) => call.types.iter_mut().for_each(ty),
        Term::New(_, args, _) | Term::NewNode(_, _, args, _) => args.iter_mut().for_each(ty),
        Term::Block(body) | Term::For { body, .. } | Term::ForEach { body, .. } => block(body),
        Term::Match(_, arms) => {
            arms.iter_mut().flat_map(|arm| arm.guard.iter_mut().chain([&mut arm.body])).for_each(block);
        }
        Term::If(_, first, second) | Term::While(first, second) => {
            block(first);
            block(second);
        }
        Term::Par(left, right) => {
            block(&mut left.block);
            block(&mut right.block);
        }
        Term::Literal(_)
        | Term::Reader(_)
        | Term::Aliases(_)
        | Term::SelectNode(_)
        | Term::AssignNode(..)
        | Term::Read(_)
        | Term::Write(..)
        | Term::Dealloc(_)
        | Term::Freeze(_)
        | Term::Tuple(_)
        | Term::Project(..)
        | Term::Unary(..)
        | Term::Binary(..)
        | Term::Convert(..)
        | Term::Exit(_)
        | Term::Select(_)
        | Term::Assign(..)
        | Term::Error => {}
    }
}
