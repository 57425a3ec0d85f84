//! What each name means where it is used.

use crate::calculus::{ClassId, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::items::{AliasId, ItemId};
use crate::surface::{Binding, BindingKind, Checker};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Entity {
    Value(Var),
    /// A `var`, by its cell.
    Cell(Var),
    Def(ItemId),
    CaptureParam(Var),
    Class(ClassId),
    /// A field or method of the object in this variable.
    Member(Var),
    /// `this` or a method, as an initialiser sees it.
    Unborn,
    /// Its declaration has an error.
    Invalid,
}

#[derive(Clone)]
pub enum TypeEntity {
    /// A type parameter, or the argument of an alias.
    Type(Type),
    Class(ClassId),
    Alias(AliasId),
}

#[derive(Clone, Default)]
pub struct Scope {
    pub terms: FxHashMap<Rc<str>, Entity>,
    pub types: FxHashMap<Rc<str>, TypeEntity>,
    /// The class whose members are in scope behind `terms`, and what their names mean.
    pub members: Option<(ClassId, Entity)>,
    /// Whether it hides every scope around it, as the scope of an alias does.
    pub is_closed: bool,
}

/// The candidate that `typo` most likely stands for.
pub fn near_miss<'n>(typo: &str, candidates: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let allowed: usize = typo.chars().count() / 3;
    let distance = |name: &str| -> usize { strsim::osa_distance(&name.to_lowercase(), &typo.to_lowercase()) };
    let similar = candidates.filter(|name| name.len().abs_diff(typo.len()) <= allowed && *name != typo);
    similar
        .map(|name| (distance(name), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

/// Suggestions are sought among this many names, and for this many errors, so that neither costs quadratic time.
const SUGGESTION_LIMIT: usize = 2_000;
const SUGGESTED_ERRORS: usize = 20;

impl Checker<'_> {
    fn find<T>(&self, in_scope: impl Fn(&Scope) -> Option<T>) -> Option<T> {
        for scope in self.scopes.iter().rev() {
            let found: Option<T> = in_scope(scope);
            if found.is_some() || scope.is_closed {
                return found;
            }
        }
        None
    }

    pub fn lookup(&self, name: &str) -> Option<Entity> {
        self.find(|scope| {
            let member = || scope.members.filter(|(class, _)| self.find_member(*class, name).is_some());
            scope.terms.get(name).copied().or_else(|| member().map(|(_, entity)| entity))
        })
    }

    pub fn lookup_type(&self, name: &str) -> Option<TypeEntity> {
        self.find(|scope| scope.types.get(name).cloned())
    }

    pub fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the block's own scope is never left")
    }

    pub fn declare(&mut self, name: &Name, entity: Entity) {
        self.innermost().terms.insert(name.text.clone(), entity);
    }

    pub fn declare_type(&mut self, name: &Name, entity: TypeEntity) {
        self.innermost().types.insert(name.text.clone(), entity);
    }

    pub fn declare_invalid(&mut self, name: &Name) {
        self.declare(name, Entity::Invalid);
        self.declare_type(name, TypeEntity::Type(Type::ERROR));
    }

    pub fn in_scope<T>(&mut self, scope: Scope, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(scope);
        let result: T = check(self);
        self.scopes.pop();
        result
    }

    /// Gives `var` the user's name, and the same to each root that it is the first to hold.
    pub fn christen(&mut self, var: Var, name: &Name, kind: BindingKind) {
        self.names.set(var, name.clone());
        let ty: Type = self.type_of(var);
        let roots = self.roots(&ty.outer_captures());
        for root in &roots {
            if self.names.get(root.var()).is_none() {
                self.names.set(root.var(), name.clone());
            }
        }
        self.findings.bindings.push(Binding { name: name.clone(), var, kind, ty, roots });
    }

    pub fn unknown_name(&mut self, name: &Name, prelude: &[&str]) {
        let members = self
            .scopes
            .iter()
            .filter_map(|scope| scope.members)
            .flat_map(|(class, _)| self.member_names(class));
        let known = members
            .chain(self.scopes.iter().rev().flat_map(|scope| scope.terms.keys()).map(|known| &**known));
        let error: Diagnostic = self.not_found("the name", name, known, prelude);
        self.report(error);
    }

    pub fn unknown_type(&mut self, name: &Name, prelude: &[&str]) {
        let known = self.scopes.iter().rev().flat_map(|scope| scope.types.keys()).map(|known| &**known);
        let mut error: Diagnostic = self.not_found("the type", name, known, prelude);
        let ours: Option<&str> = match &*name.text {
            "i64" | "i32" | "u64" | "u32" | "usize" | "isize" | "Long" => Some("Int"),
            "f64" | "f32" | "Float" => Some("Double"),
            "str" => Some("String"),
            "Vec" | "ArrayBuffer" => Some("Buffer"),
            _ => None,
        };
        if let Some(ours) = ours {
            error = error.help(format!("here that type is called `{ours}`"));
        }
        self.report(error);
    }

    fn not_found<'n>(
        &self,
        what: &str,
        name: &Name,
        known: impl Iterator<Item = &'n str>,
        prelude: &[&'n str],
    ) -> Diagnostic {
        let error: Diagnostic =
            Diagnostic::new(Code::Name, name.span, format!("{what} `{}` is not defined here", name.text));
        let candidates = known.take(SUGGESTION_LIMIT).chain(prelude.iter().copied());
        match (self.errors.len() < SUGGESTED_ERRORS).then(|| near_miss(&name.text, candidates)).flatten() {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None => error,
        }
    }
}
