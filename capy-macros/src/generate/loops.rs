//! Loops. Fields that cannot change are read before a loop starts: the compiler would read them again after
//! every write, since it cannot tell one pointer from another.

use super::Generator;
use super::values::{Holding, Value};
use crate::analysis::{chunks, is_constant};
use capy_core::calculus::{Block, Path, Statement, Term, Var};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

/// More than fit in registers would gain nothing.
const MOST_HOISTED: usize = 16;

/// The statements of a loop that its own Rust function runs.
pub fn bindings<'a>(blocks: &[&'a Block]) -> Vec<(Var, &'a Term)> {
    let mut found: Vec<(Var, &Term)> = Vec::new();
    blocks.iter().for_each(|block| add_bindings(block, &mut found));
    found
}

fn add_bindings<'a>(block: &'a Block, found: &mut Vec<(Var, &'a Term)>) {
    let [statements] = chunks(block)[..] else { return };
    for statement in statements {
        let Statement::Let(binding) = statement else { continue };
        found.push((binding.var, &binding.term));
        if !matches!(binding.term, Term::Par(..)) {
            binding.term.blocks().into_iter().for_each(|block| add_bindings(block, found));
        }
    }
}

impl Generator<'_> {
    pub fn while_loop(&mut self, condition: &Block, body: &Block) -> TokenStream {
        self.with_hoisted(&[condition, body], |this| {
            let (condition, body) = (this.block(condition), this.block(body));
            quote!(while { #condition } { let _ = { #body }; })
        })
    }

    pub fn for_loop(&mut self, index: Var, from: &Var, until: &Var, body: &Block) -> TokenStream {
        let (from, until, name) =
            (self.owned_operand(from), self.owned_operand(until), self.local_for(index));
        let code = self.with_hoisted(&[body], |this| {
            this.frame.scope.insert(index, Value::new(&name, Repr::INT, Holding::Owned));
            let body = this.block(body);
            quote!(for #name in __range { let _ = { #body }; })
        });
        // The ends may write what the loop reads ahead, so they come first.
        quote!({ let __range = (#from)..(#until); #code })
    }

    /// The list is held until the loop ends, so its elements need no copies.
    pub fn for_each(&mut self, element: Var, list: Var, body: &Block) -> TokenStream {
        let (list, name, repr) =
            (self.reference(&self.value(list)), self.local_for(element), self.repr_of(element));
        self.with_hoisted(&[body], |this| {
            this.frame.scope.insert(element, Value::behind(&name, repr));
            let (body, rt) = (this.block(body), &this.rt);
            quote!(for #name in #rt::items(#list) { let _ = { #body }; })
        })
    }

    /// A loop is charged for what it selects even if it never runs, and consumes from outside only on its way
    /// out. So each of these objects is live from before the loop until its last use there.
    fn with_hoisted(
        &mut self,
        blocks: &[&Block],
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (mut reads, outer, outer_rows) = (Vec::new(), self.frame.hoisted.len(), self.frame.rows.len());
        for (var, term) in bindings(blocks) {
            let Term::Select(path) = term else { continue };
            if !self.options.monitor
                && reads.len() < MOST_HOISTED
                && self.frame.scope.contains_key(&self.definitions.resolve(path.var))
                && is_constant(path, self.checked)
                && self.hoisted(path).is_none()
                && self.allows_snapshot(var)
            {
                let (place, name, rt) = (self.field(path), self.local(), &self.rt);
                reads.push(quote!(let #name = #rt::snapshot(&#place);));
                self.frame.hoisted.push((path.clone(), quote!((*#name))));
            }
        }
        reads.extend(self.copy_rows(blocks));
        let code = write(self);
        self.frame.rows.truncate(outer_rows);
        self.frame.hoisted.truncate(outer);
        if reads.is_empty() { code } else { quote!({ #(#reads)* #code }) }
    }

    /// A type that Rust chose may change behind a shared reference.
    pub fn allows_snapshot(&mut self, var: Var) -> bool {
        let repr = self.repr_of(var);
        self.reprs.params(repr) == 0
            || !matches!(self.reprs.kind(repr), Kind::Param(_) | Kind::Tuple | Kind::Enum(_))
    }

    /// The place of the copy that a loop around this code has made.
    pub fn hoisted(&self, path: &Path) -> Option<TokenStream> {
        self.frame.hoisted.iter().find(|entry| entry.0 == *path).map(|entry| entry.1.clone())
    }
}
