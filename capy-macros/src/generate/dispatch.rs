//! Calls through a table: methods of traits, and instantiations of polymorphic values.
//!
//! A table has one column for each method and list of type arguments that the program calls, so it is
//! complete only once nothing more is compiled.

use super::values::{Code, Form, Holding, Known, Value};
use super::{Frame, Generator, Generics};
use crate::analysis::is_scalar;
use capy_core::calculus::{ClassId, SlotId, Var};
use capy_core::instances::{Kind, Repr};
use capy_core::span::Span;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The tables that share columns: those below one topmost trait, or with `None` of all polymorphic values.
type Family = Option<ClassId>;

/// What a table is for: a class at its type arguments, or a type lambda with what it captures.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subject {
    generics: Generics,
    repr: Repr,
    lambda: Option<Form>,
}

struct Table {
    subject: Subject,
    name: Ident,
    methods: HashMap<usize, Ident>,
    /// The function that prints an instance.
    show: Option<Ident>,
    /// How many of its family's requests it has seen.
    seen: usize,
}

#[derive(Clone)]
struct Request {
    column: usize,
    slot: Option<SlotId>,
    receiver: Repr,
    /// Without those of the trait.
    types: Vec<Repr>,
    span: Span,
}

#[derive(Default)]
struct Tables {
    tables: Vec<Table>,
    columns: HashMap<(Option<SlotId>, Vec<Repr>), usize>,
    requests: Vec<Request>,
    requested: HashSet<(usize, Repr)>,
}

#[derive(Default)]
pub struct Dispatch {
    families: BTreeMap<Family, Tables>,
    names: HashMap<Subject, Ident>,
}

impl Generator<'_> {
    fn family(&self, class: ClassId) -> Family {
        std::iter::successors(Some(class), |class| self.program.classes[class.0].parent.as_ref()?.class())
            .last()
    }

    fn table(&mut self, family: Family, repr: Repr, lambda: Option<Form>) -> TokenStream {
        let subject = Subject { generics: self.frame.generics.clone(), repr, lambda };
        if !self.dispatch.names.contains_key(&subject) {
            let name = self.fresh_name("table_");
            self.dispatch.names.insert(subject.clone(), name.clone());
            let table =
                Table { subject: subject.clone(), name, methods: HashMap::new(), show: None, seen: 0 };
            self.dispatch.families.entry(family).or_default().tables.push(table);
        }
        self.function_path(&self.dispatch.names[&subject])
    }

    pub fn trait_instance(&mut self, class: ClassId, marked: Repr, object: &Code) -> TokenStream {
        let receiver = self.reprs.as_receiver(self.program, marked);
        let table = self.table(self.family(class), receiver, None);
        let mut object = self.owned(&Value::Code(object.clone()));
        if self.reprs.is_record(class) {
            object = self.alloc_object(class, &object);
        }
        let rt = &self.rt;
        quote!(#rt::upcast(#object, #table()))
    }

    pub fn polymorphic_instance(
        &mut self,
        repr: Repr,
        lambda: Form,
        environment: &TokenStream,
    ) -> TokenStream {
        let (table, rt) = (self.table(None, repr, Some(lambda)), &self.rt);
        quote!(#rt::upcast(#rt::alloc(#environment), #table()))
    }

    /// Calls a trait's method on `args[0]`, or with no slot instantiates it.
    pub fn call_method(
        &mut self,
        slot: Option<SlotId>,
        types: &[Repr],
        args: &[Value],
        result: Repr,
    ) -> TokenStream {
        let types = &types[slot.map_or(0, |slot| self.program.classes[slot.owner.0].types.len())..];
        let args: Vec<Code> = args.iter().map(|arg| self.code(arg)).collect();
        let (receiver, family) = (args[0].repr, slot.and_then(|slot| self.family(slot.owner)));
        let family = self.dispatch.families.entry(family).or_default();
        let next = family.columns.len();
        let column = *family.columns.entry((slot, types.to_vec())).or_insert(next);
        if family.requested.insert((column, receiver)) {
            family.requests.push(Request { column, slot, receiver, types: types.to_vec(), span: self.span });
        }
        let (rt, result) = (&self.rt, self.rust_type(result));
        let (params, this) = (args.iter().map(|arg| self.rust_type(arg.repr)), &args[0].tokens);
        let borrows: Vec<_> = (0..args.len()).map(|position| self.borrow(slot, position)).collect();
        let args = args.iter().map(|arg| &arg.tokens);
        quote!(#rt::method::<unsafe fn(#(#borrows #params),*) -> #result>(&#this, #column)(#(#borrows (#args)),*))
    }

    /// An argument goes by reference, unless the trait declares a scalar: then all its callers agree.
    fn borrow(&self, slot: Option<SlotId>, position: usize) -> Option<TokenStream> {
        let signature = slot.map(|slot| &self.program.classes[slot.owner.0].slots[slot.index].signature);
        signature.is_none_or(|signature| !is_scalar(&signature.params[position].ty)).then(|| quote!(&))
    }

    /// Gives each table the methods that were asked for since. Tells whether there were any.
    pub fn extend_tables(&mut self) -> bool {
        let (mut families, mut extended) = (std::mem::take(&mut self.dispatch.families), false);
        for Tables { tables, requests, .. } in families.values_mut() {
            for table in tables {
                if table.show.is_none() {
                    (table.show, extended) = (Some(self.table_printer(&table.subject)), true);
                }
                for request in &requests[table.seen..] {
                    if !table.methods.contains_key(&request.column) && self.serves(&table.subject, request) {
                        table.methods.insert(request.column, self.method(&table.subject, request));
                        extended = true;
                    }
                }
                table.seen = requests.len();
            }
        }
        self.dispatch.families = families;
        extended
    }

    fn table_printer(&mut self, subject: &Subject) -> Ident {
        self.frame = Frame::new(&subject.generics);
        let (rt, name) = (self.rt.clone(), self.fresh_name("show_"));
        let body = subject.lambda.is_none().then(|| {
            let (object, print) = (self.pointee(subject.repr), self.print(subject.repr, &quote!(__value)));
            let handle = quote!(#rt::downcast::<#object>(__this));
            let value =
                if self.reprs.is_copy(subject.repr) { quote!(&*#rt::pointer(#handle)) } else { handle };
            quote!(let __value = #value; #print)
        });
        let params = [quote!(__out: &mut #rt::String, __this: &#rt::Instance)];
        self.write_function(&name, &params, &quote!(()), body.unwrap_or_default());
        name
    }

    /// Whether the request's receiver can be this subject.
    fn serves(&mut self, subject: &Subject, request: &Request) -> bool {
        if request.types.iter().any(|repr| self.reprs.params(*repr) > subject.generics.types) {
            return false;
        }
        if let Some(Form::Known(lambda)) = &subject.lambda {
            let types = lambda.types.iter().map(|entry| entry.1).chain(request.types.iter().copied());
            return self.can_run(lambda.function, types)
                && self.reprs.may_equal(subject.repr, request.receiver);
        }
        self.reprs.may_extend(self.program, subject.repr, request.receiver)
    }

    /// Writes the function that stands in the table. It calls a known function, and so asks for no table.
    fn method(&mut self, subject: &Subject, request: &Request) -> Ident {
        (self.frame, self.span) = (Frame::new(&subject.generics), request.span);
        let (rt, name) = (self.rt.clone(), self.fresh_name("method_"));
        let mut types = self.reprs.parts(subject.repr).to_vec();
        let (callee, object) = match (&subject.lambda, self.reprs.kind(subject.repr)) {
            (Some(lambda), _) => {
                types.clear();
                self.load(lambda, &quote!((*#rt::pointer(__object))))
            }
            (None, Kind::Class(class)) => {
                (self.implementation(*class, request.slot), self.pointee(subject.repr))
            }
            _ => unreachable!("a table is for a class or a type lambda"),
        };
        let Value::Known(callee) = callee else { unreachable!("a table's functions are known") };
        types.extend(&request.types);
        let signature = &self.definitions.function(callee.function).function.signature;
        let own_types = signature.types.iter().map(|param| param.var).zip(types.iter().copied());
        self.frame.types = callee.types.iter().copied().chain(own_types).collect();
        let (mut params, mut args) = (vec![quote!(__this: &#rt::Instance)], Vec::new());
        let this =
            if self.reprs.is_copy(subject.repr) { quote!(#rt::pointer(__object)) } else { quote!(__object) };
        args.extend(request.slot.map(|_| Value::behind(this, self.reprs.unmarked(subject.repr))));
        for param in &signature.params[args.len()..] {
            let (repr, name) = (self.erase(&param.ty), self.local());
            let (ty, borrow) = (self.rust_type(repr), self.borrow(request.slot, args.len()));
            params.push(quote!(#name: #borrow #ty));
            args.push(
                borrow
                    .map_or_else(|| Value::new(&name, repr, Holding::Owned), |_| Value::behind(&name, repr)),
            );
        }
        let (result, call) = (self.erase(&signature.result.ty), self.call_known(&callee, &types, &args));
        self.write_function(
            &name,
            &params,
            &self.rust_type(result),
            quote!(let __object = #rt::downcast::<#object>(__this); #call),
        );
        self.spend(params.len());
        name
    }

    /// The class's function for a slot, with copies of what the object carries: the call may free it.
    fn implementation(&mut self, id: ClassId, slot: Option<SlotId>) -> Value {
        let (rt, class) = (self.rt.clone(), &self.program.classes[id.0]);
        let given = class.implementations.iter().find(|given| Some(given.slot) == slot);
        let function = given.expect("the kernel saw each slot implemented").function;
        let (field, mut carried) = (syn::Index::from(class.fields.len()), Vec::new());
        for (index, var) in self.definitions.environment(id).into_iter().enumerate() {
            let index = syn::Index::from(index);
            let copy = quote!(#rt::share(&((*#rt::pointer(__object)).#field).#index));
            carried.push(Value::new(copy, self.repr_of(var), Holding::Owned));
        }
        Value::Known(self.carried_function(id, function, &carried).into())
    }

    /// A function of a class, which takes what it captures from the values that an instance carries.
    pub fn carried_function(&self, id: ClassId, function: Var, carried: &[Value]) -> Known<Value> {
        let (function, environment) = (self.definitions.resolve(function), self.definitions.environment(id));
        let captured = self.definitions.function(function).captured.iter();
        let captured = captured.map(|var| carried[environment.partition_point(|other| other < var)].clone());
        Known { function, types: Vec::new(), captured: captured.collect() }
    }

    pub fn write_tables(&mut self) {
        let rt = self.rt.clone();
        for Tables { tables, columns, .. } in std::mem::take(&mut self.dispatch.families).into_values() {
            for Table { subject, name, methods, show, .. } in tables {
                self.frame = Frame::new(&subject.generics);
                let method = |column| {
                    methods
                        .get(&column)
                        .map_or_else(|| quote!(#rt::unreachable::<()>), |name| self.function_path(name))
                };
                let methods = (0..columns.len()).map(method);
                let show = show.map(|name| self.function_path(&name));
                let table = quote!(#rt::table(const { &#rt::Table { show: #show, methods: [#(#methods as *const ()),*] } }));
                self.write_function(&name, &[], &quote!(#rt::TablePointer), table);
            }
        }
    }
}
