//! What each name means where it is used.

use super::entity::{Entity, TypeEntity};
use super::members::Members;
use crate::calculus::{ClassId, Type};
use crate::span::Name;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Scope {
    terms: FxHashMap<Rc<str>, Entity>,
    types: FxHashMap<Rc<str>, TypeEntity>,
    /// The classes whose members are in scope behind `terms`, innermost last, and what their names mean.
    members: Vec<(ClassId, Entity)>,
    /// Whether it hides every scope around it, as the scope of an alias does.
    is_closed: bool,
}

impl Scope {
    /// A scope that hides every one around it.
    pub fn closed() -> Scope {
        Scope { is_closed: true, ..Scope::default() }
    }

    pub fn declare(&mut self, name: Rc<str>, entity: Entity) {
        self.terms.insert(name, entity);
    }

    pub fn declare_type(&mut self, name: Rc<str>, entity: TypeEntity) {
        self.types.insert(name, entity);
    }

    /// What this very scope has declared `name` to be.
    pub fn declared(&self, name: &str) -> Option<Entity> {
        self.terms.get(name).copied()
    }

    /// Lets the name of each member of `class` mean `entity`.
    pub fn open_class(&mut self, class: ClassId, entity: Entity) {
        self.members.push((class, entity));
    }
}

/// The scopes around the current expression; the first is the block's own.
pub struct Scopes {
    scopes: Vec<Scope>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        Scopes { scopes: vec![Scope::default()] }
    }
}

impl Scopes {
    pub fn enter(&mut self, scope: Scope) {
        self.scopes.push(scope);
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    pub fn height(&self) -> usize {
        self.scopes.len()
    }

    /// Takes away the scopes above `height`, until they are given to `resume`.
    pub fn suspend(&mut self, height: usize) -> Vec<Scope> {
        self.scopes.split_off(height)
    }

    pub fn resume(&mut self, suspended: Vec<Scope>) {
        self.scopes.extend(suspended);
    }

    pub fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the block's own scope is never left")
    }

    pub fn declare(&mut self, name: &Name, entity: Entity) {
        self.innermost().declare(name.text.clone(), entity);
    }

    pub fn declare_type(&mut self, name: &Name, entity: TypeEntity) {
        self.innermost().declare_type(name.text.clone(), entity);
    }

    pub fn declare_invalid(&mut self, name: &Name) {
        self.declare(name, Entity::Invalid);
        self.declare_type(name, TypeEntity::Type(Type::ERROR));
    }

    fn find<T>(&self, in_scope: impl Fn(&Scope) -> Option<T>) -> Option<T> {
        for scope in self.scopes.iter().rev() {
            let found: Option<T> = in_scope(scope);
            if found.is_some() || scope.is_closed {
                return found;
            }
        }
        None
    }

    pub fn lookup(&self, members: &Members, name: &str) -> Option<Entity> {
        self.find(|scope| {
            let member =
                || scope.members.iter().copied().rfind(|(class, _)| members.find(*class, name).is_some());
            scope.terms.get(name).copied().or_else(|| member().map(|(_, entity)| entity))
        })
    }

    pub fn lookup_type(&self, name: &str) -> Option<TypeEntity> {
        self.find(|scope| scope.types.get(name).cloned())
    }

    /// The names of values, members first, and then from the inside out.
    pub fn term_names<'s>(&'s self, members: &'s Members) -> impl Iterator<Item = &'s str> {
        let open = self.scopes.iter().flat_map(|scope| scope.members.iter().copied());
        let terms = self.scopes.iter().rev().flat_map(|scope| scope.terms.keys());
        open.flat_map(|(class, _)| members.names(class)).chain(terms.map(|name| &**name))
    }

    pub fn type_names(&self) -> impl Iterator<Item = &str> {
        self.scopes.iter().rev().flat_map(|scope| scope.types.keys()).map(|name| &**name)
    }
}
