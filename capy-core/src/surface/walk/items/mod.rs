//! Groups of neighbouring `def`s, classes and aliases, which may all mention each other.

mod aliases;
mod classes;
mod constructors;
mod enums;
mod exports;
mod fields;
mod first_values;
mod functions;
mod headers;
pub mod library;
mod nodes;
mod parents;
pub mod program;
mod traits;

pub use enums::is_prelude_case;

use super::{Checker, Context};
use crate::calculus::{ClassId, Export, ExportedFunction, Function, Statement as CoreStatement};
use crate::diagnostic::Diagnostic;
use crate::limits::with_deep_stack;
use crate::span::Name;
use crate::surface::state::entity::{AliasId, Entity, ItemId, TypeEntity};
use crate::surface::state::ledger::Mark;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{Statement, StatementKind};
use aliases::Alias;
use classes::ClassInfo;
use first_values::FirstValues;
use functions::{Item, Source};
use program::Inputs;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Default)]
pub struct Items<'a> {
    functions: Vec<Item<'a>>,
    /// The functions whose bodies are checked, in the order in which they were finished.
    finished: Vec<ItemId>,
    pub aliases: Vec<Alias<'a>>,
    classes: Vec<ClassInfo<'a>>,

    pub first_values: FirstValues,
    exports: Vec<Export>,
    inputs: Inputs,
}

/// Where a group stands: the heights of the checker's stacks.
#[derive(Clone, Copy)]
struct Site {
    scopes: usize,
    depth: usize,
    ledger: Mark,
}

/// A statement with a syntax error may have been a `def`, so it does not part its neighbours.
pub fn is_item(statement: &Statement) -> bool {
    !matches!(
        statement.kind,
        StatementKind::Val { .. }
            | StatementKind::Var { .. }
            | StatementKind::ExternVal { .. }
            | StatementKind::Expr(_)
    )
}

/// The names that one group has declared.
#[derive(Default)]
struct Declared {
    terms: FxHashSet<Rc<str>>,
    types: FxHashSet<Rc<str>>,
}

impl<'a> Checker<'a> {
    pub fn item_group(&mut self, statements: &'a [Statement]) {
        let site: Site =
            Site { scopes: self.scopes.height(), depth: self.env.depth(), ledger: self.ledger.mark() };
        let (first_item, first_alias, first_class) =
            (self.items.functions.len(), self.items.aliases.len(), self.env.class_count());
        let mut declared: Declared = Declared::default();
        for statement in statements {
            self.as_statement(statement.span, |checker| checker.declare_item(statement, site, &mut declared));
        }
        let items: Vec<ItemId> = (first_item..self.items.functions.len()).map(ItemId).collect();
        let aliases: Vec<AliasId> = (first_alias..self.items.aliases.len()).map(AliasId).collect();
        let classes: Vec<ClassId> = (first_class..self.env.class_count()).map(ClassId).collect();

        classes.iter().for_each(|class| self.declare_cases(*class, &|name| declared.terms.contains(name)));
        aliases.iter().for_each(|alias| self.close_alias(*alias));
        self.class_headers(&classes);
        for alias in &aliases {
            self.alias_is_valid(*alias);
        }
        items.iter().for_each(|item| self.check_item(*item));
        classes.iter().for_each(|class| self.fill_slots(*class));
        let mut functions: Vec<Function> =
            classes.iter().flat_map(|class| self.implement_traits(*class)).collect();
        classes.iter().for_each(|class| self.find_to_string(*class));
        classes.iter().for_each(|class| self.export_class(*class));

        let mut errors: Vec<Diagnostic> = aliases
            .iter()
            .flat_map(|alias| std::mem::take(&mut self.items.aliases[alias.0].errors))
            .collect();
        functions.splice(..0, items.iter().filter_map(|item| self.take_function(*item, &mut errors)));
        for error in errors {
            self.as_statement(error.span, |checker| checker.report(error));
        }
        if !functions.is_empty() || !classes.is_empty() {
            self.emitter.push(CoreStatement::Functions { classes, functions });
        }
    }

    fn declare_item(&mut self, statement: &'a Statement, site: Site, declared: &mut Declared) {
        match &statement.kind {
            StatementKind::Def(def) | StatementKind::ExternDef { def, .. } => {
                let source: Source<'a> = match &statement.kind {
                    StatementKind::ExternDef { rust, .. } => Source::Extern(def, *rust),
                    _ => Source::Def(def),
                };
                let item: ItemId = self.new_item(&def.name, source, site);
                if self.is_new(&def.name, &mut declared.terms) {
                    self.scopes.declare(&def.name, Entity::Def(item));
                    if def.exposure.visibility.is_some() {
                        let function = self.item_var(item);
                        self.items.exports.push(Export::Function(ExportedFunction {
                            name: def.name.clone(),
                            exposure: def.exposure,
                            function,
                        }));
                    }
                }
            }
            StatementKind::Alias { name, params, body } if self.is_new(name, &mut declared.types) => {
                self.scopes.declare_type(name, TypeEntity::Alias(AliasId(self.items.aliases.len())));
                self.items.aliases.push(Alias::new(name, params, body, site));
            }
            StatementKind::Class(class)
                if self.is_new(&class.name, &mut declared.types)
                    && self.is_new(&class.name, &mut declared.terms) =>
            {
                let id: ClassId = self.declare_class(class, site);
                self.scopes.declare(&class.name, Entity::Class(id));
                self.scopes.declare_type(&class.name, TypeEntity::Class(id));
            }
            StatementKind::Enum(written)
                if self.is_new(&written.name, &mut declared.types)
                    && self.is_new(&written.name, &mut declared.terms) =>
            {
                let id: ClassId = self.declare_enum(written, site);
                self.scopes.declare(&written.name, Entity::Class(id));
                self.scopes.declare_type(&written.name, TypeEntity::Class(id));
            }
            StatementKind::ExternType { name, rust } if self.is_new(name, &mut declared.types) => {
                let id: ClassId = self.declare_extern_type(name, *rust);
                self.scopes.declare_type(name, TypeEntity::Class(id));
            }
            StatementKind::Invalid(names) => names.iter().for_each(|name| self.scopes.declare_invalid(name)),
            _ => {}
        }
    }

    fn is_new(&mut self, name: &Name, declared: &mut FxHashSet<Rc<str>>) -> bool {
        let is_new: bool = declared.insert(name.text.clone());
        if !is_new {
            self.report(duplicate_error(name));
        }
        is_new
    }

    /// Sets aside whatever is being checked, and runs `check` as if right at `site`. Gives its errors too.
    fn at_site<T>(
        &mut self,
        site: Site,
        class: Option<ClassId>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Diagnostic>) {
        let (scopes, ledger) = (self.scopes.suspend(site.scopes), self.ledger.suspend(site.ledger));
        let depth: usize = self.env.depth();
        self.env.set_depth(site.depth);
        let context: Context = std::mem::replace(
            &mut self.context,
            Context { class, first_owner: Some(self.owners.next()), ..Context::default() },
        );
        // A chain of items that each need the next can be as long as the block.
        let result: (T, Vec<Diagnostic>) = with_deep_stack(|| self.catching(check));
        self.context = context;
        self.scopes.resume(scopes);
        self.env.set_depth(depth);
        self.ledger.resume(&self.env, ledger);
        result
    }
}
