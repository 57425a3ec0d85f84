//! Looking names up, and suggesting others for those that are unknown.

use super::Checker;
use crate::calculus::Shape;
use crate::diagnostic::Diagnostic;
use crate::span::Name;
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::state::scopes::Scope;
use crate::surface::wording::names::{unknown_name_error, unknown_type_error};

/// Suggestions are sought among this many names, and for this many errors, so that neither costs quadratic time.
const SUGGESTION_LIMIT: usize = 2_000;
const SUGGESTED_ERRORS: usize = 20;

impl Checker<'_> {
    pub fn lookup(&self, name: &str) -> Option<Entity> {
        self.scopes.lookup(&self.members, name)
    }

    /// The block's type of this name, or else the library's class.
    pub fn lookup_type(&mut self, name: &Name) -> Option<TypeEntity> {
        let own: Option<TypeEntity> = self.scopes.lookup_type(&name.text);
        // The commonest names spare the block a look at the library.
        let is_plain: bool =
            matches!(&*name.text, "Int" | "Double" | "Bool" | "Unit" | "String" | "Ref" | "Array" | "List");
        if own.is_some() || is_plain || (name.text.starts_with('_') && !name.span.is_library()) {
            own
        } else {
            self.library_class(&name.text, name.span).map(TypeEntity::Class)
        }
    }

    pub fn is_type_parameter(&self, name: &Name) -> bool {
        matches!(self.scopes.lookup_type(&name.text), Some(TypeEntity::Type(ty)) if matches!(ty.shape, Shape::Var(_)))
    }

    pub fn in_scope<T>(&mut self, scope: Scope, check: impl FnOnce(&mut Self) -> T) -> T {
        let arms: usize = self.context.arms.len();
        self.scopes.enter(scope);
        let result: T = check(self);
        self.context.arms.truncate(arms);
        self.scopes.leave();
        result
    }

    pub fn unknown_name(&mut self, name: &Name, prelude: &[&str]) {
        let error: Diagnostic =
            unknown_name_error(name, self.candidates(self.scopes.term_names(&self.members), prelude));
        self.report(error);
    }

    pub fn unknown_type(&mut self, name: &Name, prelude: &[&str]) {
        let error: Diagnostic = unknown_type_error(name, self.candidates(self.scopes.type_names(), prelude));
        self.report(error);
    }

    fn candidates<'n>(
        &self,
        known: impl Iterator<Item = &'n str>,
        prelude: &[&'n str],
    ) -> impl Iterator<Item = &'n str> {
        let all = known.take(SUGGESTION_LIMIT).chain(prelude.iter().copied());
        (self.errors.count() < SUGGESTED_ERRORS).then_some(all).into_iter().flatten()
    }
}
