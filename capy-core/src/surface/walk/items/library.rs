//! Checking a definition of the library when a block first needs it. It sees nothing of the block.

use super::functions::Source;
use crate::calculus::{ClassId, Statement as CoreStatement};
use crate::diagnostic::{Code, Diagnostic};
use crate::library::{self, Library};
use crate::limits::with_deep_stack;
use crate::span::Span;
use crate::surface::state::budget::Budget;
use crate::surface::state::entity::{Entity, ItemId};
use crate::surface::walk::{Checker, Context};
use crate::syntax::ast::{Def, Statement, StatementKind};
use rustc_hash::FxHashMap;
use std::mem::take;

/// What a block has taken from the library.
pub struct Loaded<'a> {
    library: &'a Library,
    /// `None` while it is being checked.
    /// With whether it is the form whose arguments may overlap.
    entities: FxHashMap<(library::Source, bool), Option<Entity>>,
    /// Whether the definition that is being checked is of that form. All that it calls must be so too.
    pub may_overlap: bool,
    /// Each comes after those that it needs.
    statements: Vec<CoreStatement>,
}

impl<'a> Loaded<'a> {
    pub fn from(library: &'a Library) -> Loaded<'a> {
        Loaded { library, entities: FxHashMap::default(), may_overlap: false, statements: Vec::new() }
    }

    /// The `def` as it is written, without checking it.
    pub fn def(&self, source: library::Source) -> Option<&'a Def> {
        match &self.library.statement(source).kind {
            StatementKind::Def(def) => Some(def),
            _ => None,
        }
    }

    pub(super) fn take_statements(&mut self) -> Vec<CoreStatement> {
        take(&mut self.statements)
    }
}

impl<'a> Checker<'a> {
    /// `span` is where the block needs it.
    pub fn library_item(&mut self, source: library::Source, may_overlap: bool, span: Span) -> Option<ItemId> {
        let consumes: bool = self.loaded.def(source)?.lists.iter().flatten().any(|param| param.consume);
        let may_overlap: bool = may_overlap || self.loaded.may_overlap;
        // One that consumes keeps its lock, and so can call those that have theirs.
        match self.load_definition(source, may_overlap && !consumes, span)? {
            Entity::Def(item) => Some(item),
            _ => None,
        }
    }

    pub fn library_class(&mut self, name: &str, span: Span) -> Option<ClassId> {
        match self.load_definition(library::class(name)?, false, span)? {
            Entity::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The `def` behind an item of the library.
    pub fn library_def(&self, item: ItemId) -> Option<&'a Def> {
        match self.item(item).source {
            Source::Def(def) => Some(def),
            _ => None,
        }
    }

    fn load_definition(&mut self, source: library::Source, may_overlap: bool, span: Span) -> Option<Entity> {
        let fault: String = match self.loaded.entities.get(&(source, may_overlap)) {
            Some(Some(entity)) => return Some(*entity),
            Some(None) => "it needs itself".to_owned(),
            None => {
                self.loaded.entities.insert((source, may_overlap), None);
                let statement: &'a Statement = self.loaded.library.statement(source);
                let outer: bool = std::mem::replace(&mut self.loaded.may_overlap, may_overlap);
                let checked = with_deep_stack(|| self.check_apart(statement));
                self.loaded.may_overlap = outer;
                match checked {
                    (Some(entity), errors) if errors.is_empty() => {
                        self.loaded.entities.insert((source, may_overlap), Some(entity));
                        return Some(entity);
                    }
                    (_, errors) => {
                        errors.first().map_or("it cannot be read".to_owned(), Diagnostic::to_string)
                    }
                }
            }
        };
        let error: Diagnostic =
            Diagnostic::new(Code::Internal, span, "a definition of the library has an error");
        let header: String = source.text().lines().take(1).collect();
        self.report(
            error.note(header).note(fault).help("this is a bug in Capy: please report it with this block"),
        );
        None
    }

    /// Sets all that is known of the block aside, and checks `statement` as if it stood before the block.
    fn check_apart(&mut self, statement: &'a Statement) -> (Option<Entity>, Vec<Diagnostic>) {
        let block = (
            take(&mut self.scopes),
            take(&mut self.ledger),
            take(&mut self.items.finished),
            self.env.depth(),
        );
        let context: Context = take(&mut self.context);
        let budget: Budget = self.env.replace_budget(Budget::for_tokens(0));
        self.env.set_depth(0);
        let (statements, ((), errors)) = self.nested(Vec::new(), |checker| {
            checker.catching(|checker| checker.item_group(std::slice::from_ref(statement)))
        });
        self.loaded.statements.extend(statements);
        let entity: Option<Entity> = match &statement.kind {
            StatementKind::Def(def) => self.lookup(&def.name.text),
            StatementKind::Class(class) => self.lookup(&class.name.text),
            StatementKind::Enum(written) => self.lookup(&written.name.text),
            _ => None,
        };
        let depth: usize;
        (self.scopes, self.ledger, self.items.finished, depth) = block;
        self.context = context;
        self.env.replace_budget(budget);
        self.env.set_depth(depth);
        (entity, errors)
    }
}

#[cfg(test)]
mod tests {
    use crate::kernel;
    use crate::library::{Library, Source};
    use crate::limits::with_deep_stack;
    use crate::span::Span;
    use crate::surface::state::budget::Budget;
    use crate::surface::walk::Checker;
    use crate::syntax::ast;
    use crate::translate::translate;

    #[test]
    fn both_checkers_accept_the_whole_library() {
        let (library, empty) = (Library::default(), ast::Program::default());
        let mut discoveries = Default::default();
        let checked = with_deep_stack(|| {
            loop {
                let mut checker = Checker::new(
                    &library,
                    &|_| None,
                    std::mem::take(&mut discoveries),
                    Budget::for_tokens(0),
                );
                let mut faults = Vec::new();
                for source in Source::all() {
                    faults.extend(
                        checker.catching(|checker| checker.load_definition(source, false, Span::default())).1,
                    );
                    // Any reader may be called on a holder.
                    let header = source.text().lines().next().unwrap_or_default().to_owned();
                    if header.contains("(self: ")
                        && !header.contains("own T")
                        && !header.contains("own V")
                        && !header.replace("partition", "").contains("par")
                        && !header.contains(".splitAt")
                    {
                        faults.extend(
                            checker.catching(|checker| checker.library_item(source, true, Span::default())).1,
                        );
                    }
                }
                if checker.discoveries.take_news() {
                    discoveries = checker.discoveries;
                    continue;
                }
                assert!(
                    faults.is_empty(),
                    "{}",
                    faults.iter().map(|fault| format!("{fault}\n")).collect::<String>()
                );
                let main = checker.program(&empty);
                break kernel::check(translate(checker.finish(main).program));
            }
        });
        assert_eq!(checked.err().map(|(fault, _)| fault), None);
    }
}
