//! New mutable objects: their contents first, and then a place for them on the stack or the heap.

use super::Generator;
use super::builtins::makes_contents;
use super::values::Value;
use crate::analysis::{Meaning, chunks};
use capy_core::calculus::{Block, Body, Callee, Collection, Let, Shape, Statement, Term, Var};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

/// How many functions may hand a new object on to the block that keeps it on its stack.
const LONGEST_FACTORY: usize = 4;

impl Generator<'_> {
    /// Whether this is a new handle that nothing consumes. Then nothing uses it after its block has ended,
    /// so the block can keep the object while every alias is a plain pointer.
    ///
    /// A class that is not mutable is left out: selecting from one is no use of it, and so could come later.
    pub fn stays_local(&self, Let { var, roots, .. }: &Let) -> bool {
        if roots.is_empty()
            || self.options.monitor
            || roots.iter().any(|root| self.checked.is_consumed(*root))
        {
            return false;
        }
        let ty = self.checked.type_of(*var);
        let is_handle = match &ty.shape {
            Shape::Function(signature) => signature.types.is_empty(),
            Shape::Object(object) => match object.class() {
                Some(class) => self.is_held_by_value(class),
                None => self.is_mutable_handle(object),
            },
            _ => false,
        };
        is_handle && ty.captures.iter().any(|capability| roots.contains(&capability.var()))
    }

    /// Whether the term makes an object that has no alias yet, so that `contents` can give it.
    pub fn has_contents(&self, term: &Term) -> bool {
        self.makes_object(term, LONGEST_FACTORY)
    }

    fn makes_object(&self, term: &Term, calls: usize) -> bool {
        let callee = match term {
            Term::Alloc(..)
            | Term::Collection(Collection::Array | Collection::Buffer | Collection::Set, ..) => return true,
            Term::New(class, ..) => return self.is_held_by_value(*class),
            Term::Call(call) => call.callee,
            _ => return false,
        };
        let function = match callee {
            Callee::Builtin(builtin) => return makes_contents(builtin),
            Callee::Var(var) if calls > 0 => self.definitions.resolve(var),
            Callee::Var(_) | Callee::Slot(_) | Callee::Case(..) => return false,
        };
        if !matches!(self.definitions.meaning(function), Meaning::Known) {
            return false;
        }
        let Body::Block(block) = &self.definitions.function(function).function.body else { return false };
        self.origin(block).is_some_and(|origin| self.makes_object(&origin.term, calls - 1))
    }

    /// The statement that makes a block's value, if nothing else uses that and no jump gives another.
    pub fn origin<'b>(&self, block: &'b Block) -> Option<&'b Let> {
        let value = self.definitions.resolve(block.value);
        if block.label.is_some()
            || !self.usages.is_final(&block.value, value)
            || !self.usages.is_temporary(value)
        {
            return None;
        }
        let [statements] = chunks(block)[..] else { return None };
        let origin = statements.iter().rev().find_map(|statement| match statement {
            Statement::Let(binding) if binding.var == value => Some(binding),
            _ => None,
        });
        origin.filter(|origin| !self.stays_local(origin))
    }

    /// What the object that the term makes holds: a `Vec` for an array, and otherwise the pointee.
    pub fn contents(&mut self, term: &Term, repr: Repr) -> TokenStream {
        match term {
            Term::Alloc(value, _) => self.owned_operand(value),
            Term::New(class, _, fields) => self.new_object(*class, repr, fields),
            Term::Collection(Collection::Set, _, items) => {
                let (keys, rules, rt) =
                    (self.vector(repr, items), self.rules(self.reprs.parts(repr)[0]), &self.rt);
                quote!(#rt::new_set(#keys, #rules))
            }
            Term::Collection(_, _, items) => self.vector(repr, items),
            Term::Call(call) => {
                let (types, args) = self.arguments(call);
                match &call.callee {
                    Callee::Builtin(builtin) => self.primitive(*builtin, &types, &args),
                    Callee::Var(callee) => match self.operand(callee) {
                        Value::Known(known) => self.call_for(Delivery::Contents, &known, &types, &args),
                        Value::Code(_) => unreachable!("`has_contents` saw a known function"),
                    },
                    Callee::Slot(_) | Callee::Case(..) => {
                        unreachable!("`has_contents` refuses the other calls")
                    }
                }
            }
            _ => unreachable!("`has_contents` refuses the other terms"),
        }
    }

    pub fn vector(&mut self, collection: Repr, items: &[Var]) -> TokenStream {
        let items = self.owned_operands(items);
        let (rt, element) = (&self.rt, self.rust_type(self.reprs.parts(collection)[0]));
        quote!(#rt::Vec::<#element>::from([#(#items),*]))
    }

    pub fn contents_type(&self, repr: Repr) -> TokenStream {
        if *self.reprs.kind(repr) != Kind::Array {
            return self.pointee(repr);
        }
        let (rt, element) = (&self.rt, self.rust_type(self.reprs.parts(repr)[0]));
        quote!(#rt::Vec<#element>)
    }

    pub fn on_heap(&self, repr: Repr, contents: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        match self.reprs.kind(repr) {
            Kind::Array => quote!(#rt::array(#contents)),
            Kind::Class(class) => self.alloc_object(*class, contents),
            _ => quote!(#rt::alloc(#contents)),
        }
    }

    /// A reference that lasts until the end of the block, and any statement that it needs first.
    pub fn on_stack(&mut self, repr: Repr, contents: &TokenStream) -> (Option<TokenStream>, TokenStream) {
        if *self.reprs.kind(repr) != Kind::Array {
            return (None, quote!(&mut { #contents }));
        }
        let elements = self.local();
        (Some(quote!(let mut #elements = #contents;)), quote!(&mut *#elements))
    }
}

/// How a function gives its result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Delivery {
    Value,
    /// As the contents of a new object, for which the caller has a place.
    Contents,
    /// As a pointer into an argument, for a function that only picks out a part of that.
    Part,
}
