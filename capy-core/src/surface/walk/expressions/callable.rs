//! Making a `Callable` of a value or a primitive, and reading what it is given.

use crate::calculus::{Builtin, Callee, Captures, Mode, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::surface::walk::types::written::Position;
use crate::surface::wording::count;
use crate::syntax::ast::{Expr, GenericArg};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Written(&'a Expr),
    /// For the library's `Lazy[T]`.
    Delayed(&'a Expr),
    /// For the library's `Items[T]`.
    Items(&'a Expr),
    /// Any number of expressions, as one `List`.
    Listed(&'a [Expr], Span),
    Value(Var, Span),
}

impl Argument<'_> {
    pub fn span(&self) -> Span {
        match self {
            Argument::Written(expr) | Argument::Delayed(expr) | Argument::Items(expr) => expr.span,
            Argument::Listed(_, span) | Argument::Value(_, span) => *span,
        }
    }
}

impl<'a> Checker<'a> {
    /// `value` is known to be a function.
    pub fn value_callable(&self, value: Var) -> Callable {
        let ty: Type = self.env.type_of(value);
        let signature: Rc<Signature> = ty.as_function().cloned().unwrap_or_else(|| Rc::new(unfinished()));
        let lists: Vec<usize> =
            if signature.is_generic() { Vec::new() } else { vec![signature.params.len()] };
        let description: Rc<str> = self.words().value_name(value).map_or("the function".into(), Rc::from);
        Callable { captures: ty.captures, ..Callable::new(Callee::Var(value), signature, description, lists) }
    }

    pub fn builtin_callable(&mut self, builtin: Builtin, name: &str, lists: &[usize]) -> Callable {
        let supply = self.env.supply();
        let signature: Rc<Signature> = self
            .builtins
            .entry((builtin, false))
            .or_insert_with(|| Rc::new(builtin.signature(supply)))
            .clone();
        Callable::new(Callee::Builtin(builtin), signature, ["`", name, "`"].concat().into(), lists.to_vec())
    }

    /// The form of a primitive for `own` elements, if it has one.
    pub fn owning_builtin(&mut self, builtin: Builtin, plain: &Callable) -> Option<Callable> {
        if !self.builtins.contains_key(&(builtin, true)) {
            self.builtins.insert((builtin, true), Rc::new(builtin.owning_signature(self.env.supply())?));
        }
        Some(Callable {
            signature: self.builtins[&(builtin, true)].clone(),
            is_owning: true,
            ..plain.clone()
        })
    }

    /// Calls a primitive that the user has not named.
    pub fn primitive(&mut self, builtin: Builtin, args: &[Var], span: Span) -> Var {
        let callable: Callable = self.builtin_callable(builtin, "toString", &[args.len()]);
        let args: Vec<Argument<'_>> = args.iter().map(|arg| Argument::Value(*arg, span)).collect();
        self.call(&callable, &Generics::default(), &args, None, span)
    }

    /// The generics that `signature` binds, as arguments behind `hidden` inferred types.
    pub fn own_generics(&self, signature: &Signature, hidden: usize) -> Generics {
        let declared = |var: Var| -> Captures { self.env.at_declared_mode(&Captures::of(var, Mode::Write)) };
        Generics {
            types: std::iter::repeat_n(None, hidden)
                .chain(signature.types.iter().map(|param| Some(param.as_type())))
                .collect(),
            captures: signature.explicit_captures().map(|param| declared(param.var)).collect(),
        }
    }

    /// Types go to the type parameters in order, and sets to the capture parameters. Either kind may be left out whole.
    pub fn written_generics(
        &mut self,
        callable: &Callable,
        written: &'a [GenericArg],
        span: Span,
    ) -> Option<Generics> {
        let mut generics: Generics =
            Generics { types: vec![None; callable.class_types], captures: Vec::new() };
        for arg in written {
            match arg {
                GenericArg::Type(ty) if callable.callee == Callee::Builtin(Builtin::NewMutex) => generics
                    .types
                    .push(Some(self.read_whole(ty, Position::Pure, Self::locked_type).0.stripped())),
                GenericArg::Type(ty) => generics.types.push(Some(self.written_argument(ty))),
                GenericArg::Captures(set, span) => {
                    generics.captures.push(self.closed_captures(set, "a capture argument", *span))
                }
            }
        }
        let kinds: [(&str, usize, usize); 2] = [
            (
                "type argument",
                generics.types.len() - callable.class_types,
                callable.signature.types.len() - callable.class_types,
            ),
            ("capture argument", generics.captures.len(), callable.signature.explicit_captures().count()),
        ];
        let Some((kind, found, wanted)) =
            kinds.into_iter().find(|(_, found, wanted)| *found > 0 && found != wanted)
        else {
            return Some(generics);
        };
        self.report(Diagnostic::new(
            Code::Type,
            span,
            format!("{} takes {}, not {found}", callable.description, count(wanted, kind)),
        ));
        None
    }
}
