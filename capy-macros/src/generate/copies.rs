//! Direct calls, and the copies of each function that they need.

use super::allocation::Delivery;
use super::tokens::{followed_by, parenthesized};
use super::values::{Form, Known, Value};
use super::{Frame, Generator, Generics};
use capy_core::calculus::{Body, Var};
use capy_core::instances::Repr;
use capy_core::limits;
use capy_core::span::Span;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Past this many copies of a function, closures are boxed to be passed to it, and pointers become handles.
const MOST_SPECIALISED: usize = 32;

/// A closure that holds closures deeper than this is boxed, so that recursion cannot keep making new forms.
const DEEPEST_CLOSURE: usize = 3;

/// A closure that holds more values and closures than this is boxed.
const LARGEST_CLOSURE: usize = 32;

#[derive(PartialEq, Eq, Hash)]
struct Instance {
    generics: Generics,
    callee: Rc<Known<Form>>,
    types: Vec<Repr>,
    args: Vec<Form>,
    delivery: Delivery,
}

pub struct Copies {
    names: FxHashMap<Rc<Instance>, Ident>,
    counts: FxHashMap<Var, usize>,
    /// Each with the statement that first called it.
    waiting: Vec<(Rc<Instance>, Ident, Span)>,
    /// How many more statements may be compiled before specialisation stops.
    budget: usize,
}

impl Copies {
    pub fn for_statements(count: usize) -> Copies {
        let budget = (limits::COMPILED_STATEMENTS + limits::COMPILED_COPIES * count) / 2;
        Copies { names: FxHashMap::default(), counts: FxHashMap::default(), waiting: Vec::new(), budget }
    }
}

fn size_within(value: &Value, depth: usize) -> Option<usize> {
    let Value::Known(known) = value else { return Some(1) };
    let inner = depth.checked_sub(1)?;
    known.captured.iter().try_fold(1, |size, value| Some(size + size_within(value, inner)?))
}

impl Generator<'_> {
    pub fn call_known(&mut self, callee: &Known<Value>, types: &[Repr], args: &[Value]) -> TokenStream {
        self.call_for(Delivery::Value, callee, types, args)
    }

    pub fn call_for(
        &mut self,
        delivery: Delivery,
        callee: &Known<Value>,
        types: &[Repr],
        args: &[Value],
    ) -> TokenStream {
        let copies = self.copies.counts.get(&callee.function).copied().unwrap_or(0);
        let specialise = copies < MOST_SPECIALISED && self.copies.budget > 0;
        let is_small =
            |arg: &Value| size_within(arg, DEEPEST_CLOSURE).is_some_and(|size| size <= LARGEST_CLOSURE);
        let mut args = args.to_vec();
        for arg in args.iter_mut().filter(|arg| !(specialise && is_small(arg))) {
            *arg = Value::Code(self.code(arg));
        }
        let (name, args) = self.instance(delivery, callee, types, &args);
        let place = self.calling_place(callee.function);
        followed_by(self.function_path_at(&name, place), parenthesized(quote!(#(#args),*), place))
    }

    /// What a panic in the library reports. A method may stand on a later line than its receiver.
    fn calling_place(&self, callee: Var) -> proc_macro2::Span {
        let function = self.definitions.function(callee).function;
        match function.signature.params.first() {
            _ if !function.span.is_library() => proc_macro2::Span::call_site(),
            Some(receiver) if matches!(&*receiver.name, "self" | "this") => {
                self.interface.source.last(self.span)
            }
            _ => self.place(),
        }
    }

    /// The name of the copy that takes exactly these values, and its arguments.
    pub fn instance(
        &mut self,
        delivery: Delivery,
        callee: &Known<Value>,
        types: &[Repr],
        args: &[Value],
    ) -> (Ident, Vec<TokenStream>) {
        let mut lent = Vec::new();
        let callee = callee.map(|value| self.lend(value, &mut lent));
        let args = args.iter().map(|value| self.lend(value, &mut lent)).collect();
        let instance =
            Instance { generics: self.frame.generics.clone(), callee, types: types.to_vec(), args, delivery };
        if let Some(name) = self.copies.names.get(&instance) {
            return (name.clone(), lent);
        }
        // The user's name shows in backtraces and profiles.
        let user_name = self.program.names.get(instance.callee.function).map_or("closure", |name| &name.text);
        let (name, instance) =
            (self.fresh_name(&format!("{}_", user_name.replace('.', "_"))), Rc::new(instance));
        *self.copies.counts.entry(instance.callee.function).or_default() += 1;
        self.copies.names.insert(instance.clone(), name.clone());
        self.copies.waiting.push((instance, name.clone(), self.span));
        (name, lent)
    }

    pub fn can_run(&self, function: Var, types: impl Iterator<Item = Repr>) -> bool {
        self.instances.can_run(function, &types.collect::<Vec<_>>())
    }

    pub fn compile_next_copy(&mut self) -> bool {
        let Some((instance, name, called_at)) = self.copies.waiting.pop() else { return false };
        let definition = self.definitions.function(instance.callee.function);
        let (function, signature) = (definition.function, &definition.function.signature);
        self.frame = Frame::new(&instance.generics);
        let own_types = signature.types.iter().map(|param| param.var).zip(instance.types.iter().copied());
        self.frame.types = instance.callee.types.iter().copied().chain(own_types).collect();
        let vars = definition.captured.iter().copied().chain(signature.params.iter().map(|param| param.var));
        let mut params = Vec::new();
        for (var, form) in vars.zip(instance.callee.captured.iter().chain(&instance.args)) {
            let value = self.receive(var, form, &mut params);
            self.frame.scope.insert(var, value);
        }
        self.span = called_at;
        let result = self.erase(&signature.result.ty);
        self.spend(1 + params.len());
        let body = match &function.body {
            // A large closure is boxed where it is defined, even if nothing uses it.
            _ if !self.can_run(function.var, self.frame.types.iter().map(|entry| entry.1)) => {
                self.call_here("unreachable", &[])
            }
            _ if instance.delivery == Delivery::Part => {
                let accessor = self.definitions.accessor(function.var).expect("the caller saw an accessor");
                self.picking(accessor.subject, accessor.arms, result)
            }
            Body::Block(block) => {
                if instance.delivery == Delivery::Contents {
                    self.frame.unboxed = self.origin(block).map(|origin| origin.var);
                }
                self.block(block)
            }
            Body::Extern(_) => self.extern_body(function),
        };
        let params: Vec<TokenStream> = params.into_iter().map(|(name, ty)| quote!(#name: #ty)).collect();
        let result = match instance.delivery {
            Delivery::Value => self.rust_type(result),
            Delivery::Contents => self.contents_type(result),
            Delivery::Part => {
                let part = self.rust_type(result);
                quote!(*const #part)
            }
        };
        if function.span.is_library() {
            self.functions.push(quote!(#[track_caller]));
        }
        self.write_function(&name, &params, &result, body);
        true
    }

    pub fn spend(&mut self, statements: usize) {
        self.copies.budget = self.copies.budget.saturating_sub(statements);
    }
}
