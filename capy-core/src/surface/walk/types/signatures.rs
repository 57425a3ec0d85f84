//! Building signatures from written generics and parameters, and bringing their binders into scope.

use super::written::{Position, Reading};
use crate::calculus::{
    Bound, CaptureParam, Captures, Packed, Param, Role, Shape, Signature, Type, TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::state::scopes::Scope;
use crate::surface::state::vars::{History, VarInfo};
use crate::surface::walk::Checker;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{self, CaptureBound, Generic};
use std::rc::Rc;

/// A signature to which generics and parameters are yet to be added.
pub fn unfinished() -> Signature {
    Signature::returning(Type::ERROR.into())
}

impl<'a> Checker<'a> {
    /// A written function type, or polymorphic type.
    pub(super) fn arrow(
        &mut self,
        generics: &'a [Generic],
        params: &'a [ast::Param],
        captures: &[ast::Capture],
        result: &'a ast::Type,
        reading: &mut Reading,
    ) -> Type {
        let captures: Captures = self.written_captures(captures, reading);
        self.in_scope(Scope::default(), |checker| {
            let mut signature: Signature = unfinished();
            checker.add_generics(&mut signature, generics);
            params.iter().for_each(|param| checker.add_written_param(&mut signature, param));
            signature.result = checker.written_result(&signature, result);
            Type::function(signature, captures)
        })
    }

    /// Declares `generics` in the innermost scope. A type's bound may mention any of them, a capture's only earlier ones.
    pub fn add_generics(&mut self, signature: &mut Signature, generics: &'a [Generic]) {
        let first: usize = signature.types.len();
        let mut seen: Vec<&Rc<str>> = Vec::new();
        for generic in generics {
            let (Generic::Type { name, .. } | Generic::Capture { name, .. }) = generic;
            if seen.contains(&&name.text) {
                self.report(duplicate_error(name));
            }
            seen.push(&name.text);
            let var: Var = self.env.fresh();
            self.env.set_name(var, name.clone());
            match generic {
                Generic::Type { .. } => {
                    self.scopes.declare_type(name, TypeEntity::Type(Type::pure(Shape::Var(var))));
                    signature.types.push(TypeParam { var, name: name.text.clone(), bound: Type::TOP });
                }
                Generic::Capture { bound, .. } => {
                    let bound: Bound = match bound {
                        CaptureBound::None => Bound::Top,
                        CaptureBound::ReadOnly => Bound::ReadOnly,
                        CaptureBound::Set(set) => Bound::Set(self.closed_captures(set, "a bound", name.span)),
                    };
                    let param: CaptureParam =
                        CaptureParam { var, name: name.text.clone(), bound, role: Role::Explicit };
                    self.env.define_capture_param(&param, name.span);
                    self.scopes.declare(name, Entity::CaptureParam(var));
                    signature.captures.push(param);
                }
            }
        }
        self.add_bounds(&mut signature.types[first..], generics);
    }

    pub fn add_bounds(&mut self, params: &mut [TypeParam], generics: &'a [Generic]) {
        let bounds = generics.iter().filter_map(|generic| match generic {
            Generic::Type { bound, .. } => Some(bound),
            Generic::Capture { .. } => None,
        });
        for (at, written) in bounds.enumerate() {
            let Some(written) = written else { continue };
            let were_open: bool = std::mem::replace(&mut self.context.bounds_are_open, true);
            let mut bound: Type = self.pure_type(written, "a bound");
            self.context.bounds_are_open = were_open;
            if params[at..].iter().any(|later| bound.shape == Shape::Var(later.var)) {
                let message: &str = "a type parameter can be bounded only by one that comes before it";
                self.report(Diagnostic::new(Code::Type, written.span, message));
                bound = Type::ERROR;
            }
            self.env.define(params[at].var, VarInfo::Type { bound: bound.clone() });
            params[at].bound = bound;
        }
    }

    pub fn add_written_param(&mut self, signature: &mut Signature, param: &'a ast::Param) {
        let (ty, anys): (Type, Vec<Var>) = match &param.ty {
            Some(written) => self.written(written, Position::Binding),
            None => (Type::ERROR, Vec::new()),
        };
        self.add_param(signature, param.name.as_ref(), param.consume, ty, &anys, param.span);
    }

    /// Declares a parameter in the innermost scope. Each of `anys` becomes a capture parameter.
    pub fn add_param(
        &mut self,
        signature: &mut Signature,
        name: Option<&Name>,
        consume: bool,
        mut ty: Type,
        anys: &[Var],
        span: Span,
    ) {
        let is_receiver: bool = name.is_some_and(|name| name.span.is_library() && &*name.text == "self");
        let text: Rc<str> =
            if is_receiver { "this".into() } else { name.map_or("".into(), |name| name.text.clone()) };
        let position: usize = signature.params.len();
        let mentions: Captures = if anys.is_empty() && !consume { Captures::EMPTY } else { ty.mentions() };
        let anys: Vec<Var> =
            anys.iter().copied().filter(|any| mentions.iter().any(|element| element.var() == *any)).collect();
        if consume && anys.is_empty() && !mentions.is_empty() {
            let message: String = format!(
                "a `consume` parameter takes what its `any` stands for, and `{}` has none",
                self.words().show(&ty)
            );
            self.report(
                Diagnostic::new(Code::Type, span, message)
                    .help("end its type with `^`, or leave out `consume`"),
            );
            ty = Type::ERROR;
        }
        for any in anys {
            let role: Role = if consume { Role::Owned(position) } else { Role::Borrowed(position) };
            let param: CaptureParam = CaptureParam { var: any, name: text.clone(), bound: Bound::Top, role };
            self.env.define_capture_param(&param, span);
            name.into_iter().for_each(|name| self.env.set_name(any, name.clone()));
            signature.captures.push(param);
        }
        let var: Var = self.env.fresh();
        self.env.define_value(var, ty.clone(), History::Unknown);
        if let Some(name) = name {
            if matches!(
                self.scopes.innermost().declared(&name.text),
                Some(Entity::Value(_) | Entity::CaptureParam(_))
            ) {
                self.report(duplicate_error(name));
            }
            self.env.set_name(var, name.clone());
            self.scopes.declare(name, Entity::Value(var));
        }
        signature.params.push(Param { var, name: text, ty, consume });
    }

    pub fn written_result(&mut self, signature: &Signature, written: &'a ast::Type) -> Packed {
        let (ty, mut witnesses): (Type, Vec<Var>) = self.written(written, Position::Result);
        if witnesses.is_empty() && !signature.captures.iter().any(|param| param.role.is_owned()) {
            return ty.into();
        }
        let mentions: Captures = self.env.roots(&ty.mentions());
        let is_mentioned = |var: Var| -> bool { mentions.iter().any(|element| element.var() == var) };
        if let Some(consumed) =
            signature.captures.iter().find(|param| param.role.is_owned() && is_mentioned(param.var))
        {
            let message: String =
                format!("the result cannot name `{}`, which the call consumes", consumed.name);
            self.report(
                Diagnostic::new(Code::Capture, written.span, message).help("write `fresh` in its place"),
            );
            return Type::ERROR.into();
        }
        witnesses.retain(|witness| is_mentioned(*witness));
        Packed { witnesses, ty }
    }
}
