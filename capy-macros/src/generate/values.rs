//! What a variable stands for while its function is compiled, and how that is passed around.

use super::Generator;
use super::captures::Occasion;
use super::rust_types::callback_name;
use crate::analysis::Meaning;
use capy_core::calculus::{Literal, Var};
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Code(Code),
    Known(Rc<Known<Value>>),
}

/// A function that can be called directly, with what it captures.
#[derive(PartialEq, Eq, Hash)]
pub struct Known<Captured> {
    pub function: Var,
    /// The arguments of the type parameters around it.
    pub types: Vec<(Var, Repr)>,
    pub captured: Vec<Captured>,
}

#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub repr: Repr,
    pub holding: Holding,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holding {
    /// An expression that gives the value away.
    Owned,
    /// A place that keeps the value, which must be cloned to be kept elsewhere.
    Place,
    /// A raw pointer that stands for a handle with no owner.
    Pointer,
    /// A raw pointer to the closure that is this Rust generic.
    Callback(usize),
}

/// All that a function's code depends on about a value that it receives.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Code(Repr, Holding),
    Known(Rc<Known<Form>>),
}

impl<Captured> Known<Captured> {
    pub fn map<Other>(&self, change: impl FnMut(&Captured) -> Other) -> Rc<Known<Other>> {
        let captured = self.captured.iter().map(change).collect();
        Rc::new(Known { function: self.function, types: self.types.clone(), captured })
    }
}

impl Value {
    pub fn new(tokens: impl ToTokens, repr: Repr, holding: Holding) -> Value {
        Value::Code(Code { tokens: tokens.into_token_stream(), repr, holding })
    }

    /// What `reference` points at.
    pub fn behind(reference: impl ToTokens, repr: Repr) -> Value {
        Value::new(quote!((*#reference)), repr, Holding::Place)
    }
}

impl Form {
    /// A value of this form, with `part` for each piece of code in it.
    pub fn fill(&self, part: &mut dyn FnMut(Repr, Holding) -> Value) -> Value {
        match self {
            Form::Code(repr, holding) => part(*repr, *holding),
            Form::Known(known) => Value::Known(known.map(|form| form.fill(part))),
        }
    }
}

impl Generator<'_> {
    /// The variable's value, which stays where it is.
    pub fn value(&self, var: Var) -> Value {
        match self.held_value(self.definitions.resolve(var)) {
            Value::Code(code @ Code { holding: Holding::Owned, .. }) if self.is_stored(var) => {
                Value::Code(Code { holding: Holding::Place, ..code })
            }
            value => value,
        }
    }

    /// The same, but it is moved if this is its last use.
    pub fn operand(&self, operand: &Var) -> Value {
        let var = self.definitions.resolve(*operand);
        if self.usages.is_final(operand, var) { self.held_value(var) } else { self.value(var) }
    }

    pub fn is_stored(&self, var: Var) -> bool {
        matches!(self.definitions.meaning(self.definitions.resolve(var)), Meaning::Stored)
    }

    fn held_value(&self, var: Var) -> Value {
        match self.definitions.meaning(var) {
            Meaning::Constant(literal) => self.constant(literal),
            Meaning::Known => self.known(var),
            Meaning::Stored | Meaning::Alias(_) => self.frame.scope[&var].clone(),
        }
    }

    pub fn known(&self, function: Var) -> Value {
        let definition = self.definitions.function(function);
        let captured = definition.captured.iter().map(|var| self.value(*var)).collect();
        Value::Known(Rc::new(Known {
            function,
            types: self.frame.types[..definition.outer_types].to_vec(),
            captured,
        }))
    }

    pub fn constant(&self, literal: &Literal) -> Value {
        let rt = &self.rt;
        let tokens = match literal {
            Literal::Unit => quote!(()),
            Literal::Bool(value) => value.to_token_stream(),
            Literal::Int(value) => value.to_token_stream(),
            Literal::Sized(number, value) => {
                format!("{value}{}", number.rust_name()).parse().expect("an integer is a Rust literal")
            }
            Literal::Double(value) if value.is_finite() => value.to_token_stream(),
            Literal::Float(value) if value.is_finite() => value.to_token_stream(),
            Literal::Double(value) => {
                let bits = value.to_bits();
                quote!(f64::from_bits(#bits))
            }
            Literal::Float(value) => {
                let bits = value.to_bits();
                quote!(f32::from_bits(#bits))
            }
            Literal::Char(value) => value.to_token_stream(),
            Literal::String(text) => {
                let (text, is_ascii): (&str, bool) = (text, text.is_ascii());
                quote!(#rt::literal(#text, #is_ascii))
            }
        };
        Value::new(tokens, Repr::of_literal(literal), Holding::Owned)
    }

    /// The value as code of its own type: boxes a known function, and makes a handle of a pointer.
    pub fn code(&mut self, value: &Value) -> Code {
        match value {
            Value::Known(known) => self.boxed(known, Occasion::Other),
            Value::Code(code @ Code { holding: Holding::Owned | Holding::Place, .. }) => code.clone(),
            Value::Code(code) => {
                let (pointer, rt) = (self.pointer(value), &self.rt);
                Code { tokens: quote!(#rt::unowned(#pointer)), repr: code.repr, holding: Holding::Owned }
            }
        }
    }

    pub fn owned(&mut self, value: &Value) -> TokenStream {
        let (Code { tokens, repr, holding }, rt) = (self.code(value), &self.rt);
        if holding == Holding::Owned || self.reprs.is_copy(repr) {
            tokens
        } else {
            quote!(#rt::share(&#tokens))
        }
    }

    pub fn owned_operand(&mut self, operand: &Var) -> TokenStream {
        self.owned(&self.operand(operand))
    }

    pub fn reference(&mut self, value: &Value) -> TokenStream {
        let Code { tokens, holding, .. } = self.code(value);
        if holding == Holding::Place { quote!(&#tokens) } else { quote!(&(#tokens)) }
    }

    /// The raw pointer of a value that is a handle.
    pub fn pointer(&mut self, value: &Value) -> TokenStream {
        match value {
            Value::Code(Code { tokens, holding: Holding::Pointer, .. }) => tokens.clone(),
            Value::Code(Code { tokens, repr, holding: Holding::Callback(_) }) => {
                self.unsized_pointer(tokens, *repr)
            }
            _ => {
                let (reference, rt) = (self.reference(value), &self.rt);
                quote!(#rt::pointer(#reference))
            }
        }
    }

    /// A pointer to a closure on the stack, as one to the `dyn` type of `function`.
    pub fn unsized_pointer(&self, pointer: &TokenStream, function: Repr) -> TokenStream {
        let (rt, bound) = (&self.rt, self.function_bound(function));
        quote!(#rt::prolong::<dyn #bound + '_, dyn #bound + 'static>(#pointer))
    }

    /// Lends a value to other code as arguments that are all `Copy`.
    pub fn lend(&mut self, value: &Value, args: &mut Vec<TokenStream>) -> Form {
        let code = match value {
            Value::Known(known) => return Form::Known(known.map(|value| self.lend(value, args))),
            Value::Code(code) => code,
        };
        let (arg, holding) = match code.holding {
            Holding::Pointer | Holding::Callback(_) => (code.tokens.clone(), code.holding),
            _ if self.reprs.is_copy(code.repr) => (code.tokens.clone(), Holding::Owned),
            _ => (self.reference(value), Holding::Place),
        };
        args.push(arg);
        Form::Code(code.repr, holding)
    }

    /// The other end of `lend`: adds a name and a type for each argument.
    pub fn receive(&mut self, var: Var, form: &Form, params: &mut Vec<(TokenStream, TokenStream)>) -> Value {
        form.fill(&mut |repr, holding| {
            let name = self.local_for(var).into_token_stream();
            params.push((name.clone(), self.held_type(repr, holding)));
            if holding == Holding::Place {
                Value::behind(name, repr)
            } else {
                Value::new(name, repr, holding)
            }
        })
    }

    /// The type of what `lend` or `store` gives for one piece of code.
    pub fn held_type(&self, repr: Repr, holding: Holding) -> TokenStream {
        let (prefix, ty) = match holding {
            Holding::Owned => return self.rust_type(repr),
            Holding::Place => (quote!(&), self.rust_type(repr)),
            Holding::Pointer => (quote!(*mut), self.pointee(repr)),
            Holding::Callback(index) => (quote!(*mut), callback_name(index).into_token_stream()),
        };
        quote!(#prefix #ty)
    }

    /// Makes parts of a `'static` tuple that keep a value.
    pub fn store(&mut self, value: &Value, parts: &mut Vec<TokenStream>) -> Form {
        let (part, repr, holding) = match value {
            Value::Known(known) => return Form::Known(known.map(|value| self.store(value, parts))),
            Value::Code(Code { repr, holding: Holding::Owned | Holding::Place, .. }) => {
                (self.owned(value), repr, Holding::Owned)
            }
            Value::Code(Code { repr, .. }) => (self.pointer(value), repr, Holding::Pointer),
        };
        parts.push(part);
        Form::Code(*repr, holding)
    }

    /// The other end of `store`: the value in the tuple at `place`, and the tuple's type.
    pub fn load(&self, form: &Form, place: &TokenStream) -> (Value, TokenStream) {
        let mut types: Vec<TokenStream> = Vec::new();
        let value = form.fill(&mut |repr, holding| {
            let index = syn::Index::from(types.len());
            types.push(self.held_type(repr, holding));
            Value::new(
                quote!(#place.#index),
                repr,
                if holding == Holding::Owned { Holding::Place } else { holding },
            )
        });
        (value, quote!((#(#types,)*)))
    }
}
