//! Elements that stay the same throughout a loop, as `grid(y - 1)` does in a loop over `x`.
//!
//! Each is copied before the loop, so that it can stay in registers. Its bounds check stays where it was.

use super::Generator;
use super::loops::bindings;
use super::values::{Code, Holding, Value};
use crate::analysis::Meaning;
use capy_core::calculus::{Block, Builtin, Callee, Sequence, Term, Var};
use capy_core::instances::Repr;
use capy_core::operator::BinaryOp;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

/// More than fit in registers would gain nothing.
const MOST_ROWS: usize = 8;

/// How deeply the arithmetic of an index may nest.
const DEEPEST_INDEX: usize = 3;

type Terms<'a> = FxHashMap<Var, &'a Term>;

impl Generator<'_> {
    /// Gives the statements that make the copies.
    ///
    /// A loop is charged for the holders that it reads even if it never runs, so they are live, and no other
    /// thread writes them. A quiet loop itself writes only scalars and nodes, and these elements are neither.
    pub fn copy_rows(&mut self, blocks: &[&Block]) -> Vec<TokenStream> {
        if self.options.monitor || !self.usages.is_quiet_loop(blocks[0]) {
            return Vec::new();
        }
        let inside: Vec<(Var, &Term)> = bindings(blocks);
        let (terms, mut copies): (Terms<'_>, _) = (inside.iter().copied().collect(), Vec::new());
        for (var, term) in inside {
            if copies.len() < MOST_ROWS
                && let Some(copy) = self.copy_of_row(var, term, &terms)
            {
                let name = self.local();
                copies.push(quote!(let #name = #copy;));
                self.frame.rows.push((var, name));
            }
        }
        copies
    }

    fn copy_of_row(&mut self, var: Var, term: &Term, terms: &Terms<'_>) -> Option<TokenStream> {
        let Term::Call(call) = term else { return None };
        let Callee::Builtin(Builtin::Get(sequence @ (Sequence::Array | Sequence::Buffer))) = call.callee
        else {
            return None;
        };
        let repr: Repr = self.repr_of(var);
        if self.reprs.is_copy(repr)
            || !self.allows_snapshot(var)
            || self.frame.rows.iter().any(|row| row.0 == var)
        {
            return None;
        }
        let index: TokenStream = self.steady_index(call.args[1], terms, DEEPEST_INDEX)?;
        let holder: Value = self.steady_value(call.args[0], terms)?;
        let (elements, rt) = (self.elements(sequence, &holder), &self.rt);
        Some(quote!(#rt::copy_ahead(#elements, #index)))
    }

    /// A variable from outside the loop, or a field that was read before it.
    fn steady_value(&mut self, var: Var, terms: &Terms<'_>) -> Option<Value> {
        let var: Var = self.definitions.resolve(var);
        match (self.definitions.meaning(var), terms.get(&var)) {
            (Meaning::Constant(_), _) => Some(self.value(var)),
            (_, None) => self.frame.scope.contains_key(&var).then(|| self.value(var)),
            (_, Some(Term::Select(path))) => {
                Some(Value::new(self.hoisted(path)?, self.repr_of(var), Holding::Place))
            }
            _ => None,
        }
    }

    /// It wraps, so it never panics, and is what the loop computes unless that does.
    fn steady_index(&mut self, var: Var, terms: &Terms<'_>, depth: usize) -> Option<TokenStream> {
        if self.repr_of(var) != Repr::INT {
            return None;
        }
        let Some(Term::Binary(op, left, right)) = terms.get(&self.definitions.resolve(var)) else {
            return self.steady_value(var, terms).map(|index| self.owned(&index));
        };
        let method: TokenStream = match op {
            BinaryOp::Add => quote!(wrapping_add),
            BinaryOp::Subtract => quote!(wrapping_sub),
            _ => return None,
        };
        let depth: usize = depth.checked_sub(1)?;
        let (left, right) =
            (self.steady_index(*left, terms, depth)?, self.steady_index(*right, terms, depth)?);
        let rt = &self.rt;
        Some(quote!(#rt::i64::#method(#left, #right)))
    }

    /// The place of the copy of the element that `var` is bound to, if there is one.
    pub fn copied_row(&self, var: Var, element: Code) -> Code {
        let Some((_, copy)) = self.frame.rows.iter().find(|row| row.0 == var) else { return element };
        let (rt, place) = (&self.rt, element.tokens);
        Code { tokens: quote!((*#rt::copied(&raw const #place, &#copy))), ..element }
    }
}
