//! The code of each term.

use super::allocation::Delivery;
use super::values::{Code, Holding, Value};
use super::{Generator, Scope};
use capy_core::calculus::{Block, Builtin, Call, Callee, Collection, Term, Var};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;
use std::mem;

impl Generator<'_> {
    /// A term that reads memory gives the place, so that the caller may borrow it.
    pub fn term(&mut self, term: &Term, repr: Repr) -> Code {
        let place = match term {
            Term::Read(cell) => self.content(cell),
            Term::Select(path) => self.hoisted(path).unwrap_or_else(|| self.field(path)),
            Term::SelectNode(place) => self.node_field(place),
            Term::Project(tuple, index) => {
                let (tuple, index) = (self.code(&self.operand(tuple)).tokens, syn::Index::from(*index));
                quote!((#tuple).#index)
            }
            Term::Match(subject, arms) if !self.reprs.is_copy(repr) && self.definitions.only_picks(arms) => {
                let pointer = self.picking(*subject, arms, repr);
                quote!((*#pointer))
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

    pub fn written_place(&mut self, write: &Term) -> TokenStream {
        match write {
            Term::Write(cell, _) => self.content(cell),
            Term::Assign(path, _) => self.field(path),
            Term::AssignNode(place, _) => self.node_field(place),
            _ => unreachable!("no other term writes a place"),
        }
    }

    pub fn owned_operands(&mut self, operands: &[Var]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.owned_operand(operand)).collect()
    }

    fn computation(&mut self, term: &Term, repr: Repr) -> TokenStream {
        let rt = self.rt.clone();
        match term {
            Term::Widen(value, _) => {
                let source = self.marked(self.checked.type_of(*value));
                self.widen(&self.operand(value), source, repr)
            }
            Term::NewNode(arena, class, _, fields) => self.new_node(arena, *class, repr, fields),
            Term::Collection(Collection::List, _, items) if items.is_empty() => {
                let element = self.rust_type(self.reprs.parts(repr)[0]);
                quote!(#rt::nil::<#element>())
            }
            Term::Collection(Collection::List, _, items) => {
                let elements = self.vector(repr, items);
                quote!(#rt::list(#elements))
            }
            Term::New(..) if self.reprs.is_copy(repr) => self.contents(term, repr),
            Term::Alloc(..) | Term::Collection(..) | Term::New(..) => {
                let contents = self.contents(term, repr);
                self.on_heap(repr, &contents)
            }
            Term::Write(_, value) | Term::Assign(_, value) | Term::AssignNode(_, value) => {
                let (value, place) = (self.owned_operand(value), self.written_place(term));
                quote!({ #place = #value })
            }
            // A pattern's variables may still point into an enum, so it only gives up its share.
            Term::Dealloc(data) if self.is_enum(*data) => {
                let data = self.owned_operand(data);
                quote!(#rt::drop(#data))
            }
            Term::Dealloc(object) => {
                let handle = self.object_handle(&self.operand(object));
                self.call_here("dealloc", &[&handle])
            }
            Term::Tuple(parts) => {
                let parts = self.owned_operands(parts);
                quote!((#(#parts,)*))
            }
            Term::Unary(op, operand) => self.unary(*op, operand),
            Term::Binary(op, left, right) => self.binary(*op, left, right),
            Term::Convert(number, _) => {
                let (number, ty) = (self.owned_operand(number), self.rust_type(repr));
                quote!(((#number) as #ty))
            }
            Term::Match(subject, arms) => self.matching(*subject, arms, repr),
            _ => self.control(term),
        }
    }

    pub fn is_enum(&mut self, var: Var) -> bool {
        let repr = self.repr_of(var);
        matches!(self.reprs.kind(repr), Kind::Enum(_))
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

    pub fn arguments(&mut self, call: &Call) -> (Vec<Repr>, Vec<Value>) {
        let erase = |ty| match call.callee {
            Callee::Builtin(Builtin::Println | Builtin::ToString) => self.marked(ty),
            Callee::Builtin(_) | Callee::Case(..) => self.erase(ty),
            Callee::Var(_) | Callee::Slot(_) => self.reprs.argument(self.program, ty, &self.frame.types),
        };
        let types = call.types.iter().map(erase).collect();
        (types, call.args.iter().map(|arg| self.operand(arg)).collect())
    }

    fn call(&mut self, call: &Call, repr: Repr) -> Code {
        let (types, args) = self.arguments(call);
        let tokens = match &call.callee {
            Callee::Builtin(builtin) => return self.builtin(*builtin, &types, &args, repr),
            Callee::Case(class, position) => self.new_case(*class, *position, repr, &args),
            Callee::Slot(slot) => self.call_method(Some(*slot), &types, &args, repr),
            Callee::Var(callee) => match self.operand(callee) {
                // What holds a part that is not copied is not copied either, and so is passed by reference.
                Value::Known(known)
                    if !self.reprs.is_copy(repr) && self.definitions.accessor(*callee).is_some() =>
                {
                    let pointer = self.call_for(Delivery::Part, &known, &types, &args);
                    return Code { tokens: quote!((*#pointer)), repr, holding: Holding::Place };
                }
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
            Term::While(condition, body) => self.while_loop(condition, body),
            Term::For { index, from, until, body } => self.for_loop(*index, from, until, body),
            Term::ForEach { element, list, body } => self.for_each(*element, *list, body),
            Term::Exit(exit) => self.exit(exit),
            Term::Par(left, right) => {
                let left_forks = self.side_forks(&left.block);
                let (left, right) = (self.side(&left.block), self.side(&right.block));
                self.par(left_forks, &left, &right)
            }
            _ => unreachable!("constants and aliases have no code, and the kernel refuses errors"),
        }
    }

    /// A closure that this copy of the function was given counts too.
    fn side_forks(&self, block: &Block) -> bool {
        let forks = |var: &Var| matches!(self.value(*var), Value::Known(known) if self.definitions.forks(known.function));
        self.definitions.block_forks(block) || self.usages.side_imports(block).iter().any(forks)
    }

    /// The closure holds copies, so that no local has its address taken and stays out of a register.
    fn side(&mut self, block: &Block) -> TokenStream {
        let (mut args, mut params, mut scope) = (Vec::new(), Vec::new(), Scope::default());
        for var in self.usages.side_imports(block) {
            let form = self.lend(&self.value(*var), &mut args);
            scope.insert(*var, self.receive(*var, &form, &mut params));
        }
        let outer = (mem::replace(&mut self.frame.scope, scope), mem::take(&mut self.frame.hoisted));
        let (names, body) = (params.into_iter().map(|param| param.0), self.block(block));
        (self.frame.scope, self.frame.hoisted) = outer;
        quote!({ #(let #names = #args;)* move || { #body } })
    }

    /// Runs two closures, and gives the pair of their results.
    fn par(&self, left_forks: bool, left: &TokenStream, right: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let run = match (self.options.sequential, self.definitions.waits) {
            (true, false) => quote!(#rt::in_turn),
            (true, true) => quote!(#rt::waiting_in_turn),
            (false, false) => quote!(#rt::par::<#left_forks, _, _>),
            (false, true) => quote!(#rt::waiting_par::<#left_forks, _, _>),
        };
        if self.options.monitor {
            self.call_here("watch_join", &[&quote!(#run(#rt::watch_side(#left), #rt::watch_side(#right)))])
        } else {
            quote!(#run(#left, #right))
        }
    }
}
