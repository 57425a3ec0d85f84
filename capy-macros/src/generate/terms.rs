//! The code of each term.

use super::Generator;
use super::repr::{Kind, Repr};
use super::values::{Code, Holding, Value};
use capy_core::calculus::{Block, Call, Callee, Collection, Term, Var};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

impl Generator<'_> {
    /// A term that reads memory gives the place, so that the caller may borrow it.
    pub fn term(&mut self, term: &Term, repr: Repr) -> Code {
        let place = match term {
            Term::Read(cell) => self.content(cell),
            Term::Select(path) => self.field(path),
            Term::Project(tuple, index) => {
                let (tuple, index) = (self.code(&self.operand(tuple)).tokens, syn::Index::from(*index));
                quote!((#tuple).#index)
            }
            Term::Call(call) => return self.call(call, repr),
            _ => return Code { tokens: self.computation(term, repr), repr, holding: Holding::Owned },
        };
        Code { tokens: place, repr, holding: Holding::Place }
    }

    fn content(&mut self, cell: &Var) -> TokenStream {
        let pointer = self.pointer(&self.operand(cell));
        quote!((*#pointer))
    }

    pub fn owned_operands(&mut self, operands: &[Var]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.owned_operand(operand)).collect()
    }

    fn computation(&mut self, term: &Term, repr: Repr) -> TokenStream {
        let rt = self.rt.clone();
        match term {
            Term::Widen(value, _) => self.widen(&self.operand(value), repr),
            Term::Alloc(value, _) => {
                let value = self.owned_operand(value);
                quote!(#rt::alloc(#value))
            }
            Term::Write(cell, value) => {
                let (value, place) = (self.owned_operand(value), self.content(cell));
                quote!({ #place = #value })
            }
            Term::Assign(path, value) => {
                let (value, place) = (self.owned_operand(value), self.field(path));
                quote!({ #place = #value })
            }
            Term::Dealloc(object) => {
                let handle = self.object_handle(&self.operand(object));
                self.call_here("dealloc", &[&handle])
            }
            Term::Tuple(parts) => {
                let parts = self.owned_operands(parts);
                quote!((#(#parts,)*))
            }
            Term::Collection(collection, _, items) => self.collection(*collection, repr, items),
            Term::Unary(op, operand) => self.unary(*op, operand),
            Term::Binary(op, left, right) => self.binary(*op, left, right),
            Term::New(class, _, fields) => self.new_object(*class, repr, fields),
            _ => self.control(term),
        }
    }

    /// A reference to the handle of a mutable object, which may be behind a trait.
    pub fn object_handle(&mut self, object: &Value) -> TokenStream {
        let Code { tokens, repr, .. } = self.code(object);
        if let Kind::Trait(_) = self.reprs.kind(repr) {
            quote!(&(#tokens).object)
        } else {
            quote!(&(#tokens))
        }
    }

    fn collection(&mut self, collection: Collection, repr: Repr, items: &[Var]) -> TokenStream {
        let items = self.owned_operands(items);
        let (rt, element) = (&self.rt, self.rust_type(self.reprs.parts(repr)[0]));
        let elements = quote!(#rt::Vec::<#element>::from([#(#items),*]));
        match collection {
            Collection::List if items.is_empty() => quote!(#rt::nil::<#element>()),
            Collection::List => quote!(#rt::list(#elements)),
            Collection::Array => quote!(#rt::array(#elements)),
            Collection::Buffer => quote!(#rt::alloc(#elements)),
        }
    }

    fn call(&mut self, call: &Call, repr: Repr) -> Code {
        let types: Vec<Repr> = call.types.iter().map(|ty| self.erase(ty)).collect();
        let args: Vec<Value> = call.args.iter().map(|arg| self.operand(arg)).collect();
        let tokens = match &call.callee {
            Callee::Builtin(builtin) => return self.builtin(*builtin, &types, &args, repr),
            Callee::Slot(slot) => self.call_method(Some(*slot), &types, &args, repr),
            Callee::Var(callee) => match self.operand(callee) {
                Value::Known(known) => self.call_known(&known, &types, &args),
                callee if types.is_empty() => self.apply(&callee, &args),
                callee => self.call_method(None, &types, &[callee], repr),
            },
        };
        Code { tokens, repr, holding: Holding::Owned }
    }

    fn control(&mut self, term: &Term) -> TokenStream {
        match term {
            Term::Block(block) => {
                let block = self.block(block);
                quote!({ #block })
            }
            Term::If(condition, then, otherwise) => {
                let (condition, then, otherwise) =
                    (self.owned_operand(condition), self.block(then), self.block(otherwise));
                quote!(if (#condition) { #then } else { #otherwise })
            }
            Term::While(condition, body) => {
                let (condition, body) = (self.block(condition), self.block(body));
                quote!(while { #condition } { let _ = { #body }; })
            }
            Term::For { index, from, until, body } => {
                let (from, until, name) =
                    (self.owned_operand(from), self.owned_operand(until), self.local_for(*index));
                self.frame.scope.insert(*index, Value::new(&name, Repr::INT, Holding::Owned));
                let body = self.block(body);
                quote!(for #name in (#from)..(#until) { let _ = { #body }; })
            }
            Term::Par(left, right) => {
                let (left, right) = (self.side(&left.block), self.side(&right.block));
                self.par(&left, &right)
            }
            _ => unreachable!("constants and aliases have no code, and the kernel refuses errors"),
        }
    }

    /// The closure holds copies, so that no local has its address taken and stays out of a register.
    fn side(&mut self, block: &Block) -> TokenStream {
        let (mut args, mut params, mut scope) = (Vec::new(), Vec::new(), HashMap::new());
        for var in self.usages.side_imports(block) {
            let form = self.lend(&self.value(*var), &mut args);
            scope.insert(*var, self.receive(*var, &form, &mut params));
        }
        let outer = std::mem::replace(&mut self.frame.scope, scope);
        let (names, body) = (params.into_iter().map(|param| param.0), self.block(block));
        self.frame.scope = outer;
        quote!({ #(let #names = #args;)* move || { #body } })
    }

    /// Runs two closures, and gives the pair of their results.
    pub fn par(&self, left: &TokenStream, right: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let run = if self.options.sequential { quote!(#rt::in_turn) } else { quote!(#rt::par) };
        if self.options.monitor {
            self.call_here("watch_join", &[&quote!(#run(#rt::watch_side(#left), #rt::watch_side(#right)))])
        } else {
            quote!(#run(#left, #right))
        }
    }
}
