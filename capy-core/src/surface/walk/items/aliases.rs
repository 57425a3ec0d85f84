//! Type aliases.

use super::Site;
use crate::calculus::{Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::state::entity::{AliasId, TypeEntity};
use crate::surface::state::scopes::Scope;
use crate::surface::walk::Checker;
use crate::surface::walk::types::written::Position;
use crate::syntax::ast::{self, CaptureBound, CaptureTarget, Generic, TypeKind};

pub struct Alias<'a> {
    name: &'a Name,
    pub params: &'a [Name],
    pub body: &'a ast::Type,
    /// What the names in the body mean where it is defined.
    pub scope: Scope,
    site: Site,
    state: State,
    pub(super) errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unchecked,
    Checking,
    Valid,
    Invalid,
}

impl<'a> Alias<'a> {
    pub(super) fn new(name: &'a Name, params: &'a [Name], body: &'a ast::Type, site: Site) -> Alias<'a> {
        Alias {
            name,
            params,
            body,
            scope: Scope::default(),
            site,
            state: State::Unchecked,
            errors: Vec::new(),
        }
    }
}

impl Checker<'_> {
    /// Fixes the meaning of each name in the body, so that later shadowing leaves it alone.
    pub(super) fn close_alias(&mut self, id: AliasId) {
        let mut scope: Scope = Scope::closed();
        each_name(self.items.aliases[id.0].body, &mut |name| {
            if let Some(entity) = self.lookup(&name.text) {
                scope.declare(name.text.clone(), entity);
            }
            if let Some(entity) = self.scopes.lookup_type(&name.text) {
                scope.declare_type(name.text.clone(), entity);
            }
        });
        self.items.aliases[id.0].scope = scope;
    }

    /// Reads the body once, so that its errors are reported where it is defined and nowhere else.
    pub fn alias_is_valid(&mut self, id: AliasId) -> bool {
        let Alias { name, params, body, site, state, .. } = self.items.aliases[id.0];
        match state {
            State::Valid | State::Invalid => return state == State::Valid,
            State::Checking => {
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    name.span,
                    format!("the alias `{}` is defined in terms of itself", name.text),
                );
                self.report(error.help("a recursive type needs a class"));
                return false;
            }
            State::Unchecked => self.items.aliases[id.0].state = State::Checking,
        }
        let mut scope: Scope = self.items.aliases[id.0].scope.clone();
        for param in params {
            let var: Var = self.env.fresh();
            self.env.set_name(var, param.clone());
            scope.declare_type(param.text.clone(), TypeEntity::Type(Type::pure(Shape::Var(var))));
        }
        let (is_valid, errors): (bool, Vec<Diagnostic>) = self.at_site(site, self.context.class, |checker| {
            checker.context.bounds_are_open = true;
            checker.in_scope(scope, |checker| !checker.written(body, Position::Result).0.has_error())
        });
        let alias: &mut Alias<'_> = &mut self.items.aliases[id.0];
        (alias.state, alias.errors) = (if is_valid { State::Valid } else { State::Invalid }, errors);
        is_valid
    }
}

fn each_name(ty: &ast::Type, found: &mut dyn FnMut(&Name)) {
    match &ty.kind {
        TypeKind::Named { name, args } => {
            found(name);
            args.iter().for_each(|arg| each_name(arg, found));
        }
        TypeKind::Tuple(parts) => parts.iter().for_each(|part| each_name(part, found)),
        TypeKind::Capturing(inner, captures) => {
            each_name(inner, found);
            each_captured(captures, found);
        }
        TypeKind::ReadOnly(inner) | TypeKind::Own(inner) => each_name(inner, found),
        TypeKind::Inner(owner, _) => owner.iter().take(1).for_each(found),
        TypeKind::Captures(captures) => each_captured(captures, found),
        TypeKind::Function { params, captures, result } => {
            params
                .iter()
                .filter_map(|param| param.ty.as_ref())
                .chain([&**result])
                .for_each(|ty| each_name(ty, found));
            each_captured(captures, found);
        }
        TypeKind::Polymorphic { generics, captures, result } => {
            for generic in generics {
                match generic {
                    Generic::Type { bound: Some(bound), .. } => each_name(bound, found),
                    Generic::Capture { bound: CaptureBound::Set(bound), .. } => each_captured(bound, found),
                    _ => {}
                }
            }
            each_name(result, found);
            each_captured(captures, found);
        }
        TypeKind::Invalid => {}
    }
}

fn each_captured(captures: &[ast::Capture], found: &mut dyn FnMut(&Name)) {
    for capture in captures {
        if let CaptureTarget::Path(path) = &capture.target {
            path.first().into_iter().for_each(&mut *found);
        }
    }
}
