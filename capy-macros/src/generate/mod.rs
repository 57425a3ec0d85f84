//! From a checked program to Rust.
//!
//! Every function is lifted to the top level and compiled once for each way that it is called: its type
//! arguments, the closures among its arguments, and which of them are plain pointers. Locks, packs,
//! captures and permissions leave no trace. Only what Rust itself chooses stays a Rust generic.
//!
//! Nothing here can fail: `capy_core::instances` has found every list of type arguments that can run.
//!
//! All generated functions are `unsafe fn`s. They rest on the kernel's proof that no use of a pointer
//! follows its object's end or races with another.

mod allocation;
mod anchors;
mod blocks;
mod boundary;
mod builtins;
mod captures;
mod chunks;
mod classes;
mod closures;
mod comparison;
mod copies;
mod dispatch;
mod enums;
mod helpers;
mod jumps;
mod loops;
mod matching;
mod monitor;
mod nodes;
mod operators;
mod printing;
mod rows;
mod rust_types;
mod scalars;
mod synchronisation;
mod terms;
mod tokens;
mod values;
mod widening;

use crate::analysis::{Definitions, Layouts, Usages};
use crate::interface::{Bodies, Entry, Interface, Site};
use capy_core::calculus::{ClassId, Path, Program, Var};
use capy_core::instances::{Instances, Kind, Repr, Reprs};
use capy_core::kernel::Checked;
use capy_core::options::Options;
use copies::Copies;
use dispatch::Dispatch;
use helpers::Helper;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use values::Value;

/// The Rust generics of one export, which every function that it reaches takes too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Generics {
    types: usize,
    /// The type of each closure that Rust lends.
    callbacks: Rc<[Repr]>,
}

type Scope = FxHashMap<Var, Value>;

/// The Rust function that is being written.
#[derive(Default)]
struct Frame {
    generics: Generics,
    /// What it calls the first `generics.types` of its generics.
    type_names: Vec<Ident>,
    /// The type parameters in scope, outermost first.
    types: Vec<(Var, Repr)>,
    scope: Scope,
    /// The fields that the loops around the current statement have read, with the places of their copies.
    hoisted: Vec<(Path, TokenStream)>,
    /// The elements that those loops have copied, by the variable that each is bound to.
    rows: Vec<(Var, Ident)>,
    /// The pieces of each sum of strings that is computed but not yet written.
    pieces: FxHashMap<Var, Vec<TokenStream>>,
    /// The type of each labelled block so far.
    labels: FxHashMap<Var, Repr>,
    /// The new object that this function gives as its contents.
    unboxed: Option<Var>,
}

impl Frame {
    fn new(generics: &Generics) -> Frame {
        let type_names = (0..generics.types).map(|index| format_ident!("__T{index}")).collect();
        Frame { generics: generics.clone(), type_names, ..Frame::default() }
    }
}

struct Generator<'a> {
    checked: &'a Checked,
    program: &'a Program,
    definitions: &'a Definitions<'a>,
    usages: &'a Usages,
    layouts: &'a Layouts<'a>,
    interface: Interface<'a>,
    options: Options,
    /// The runtime's alias.
    rt: Ident,
    /// The type whose associated functions are the generated ones.
    holder: Ident,
    reprs: Reprs,
    instances: &'a Instances,
    copies: Copies,
    dispatch: Dispatch,
    /// By what each does, and how many Rust generics it takes.
    helpers: FxHashMap<(Helper, usize), Ident>,
    functions: Vec<TokenStream>,
    anchored: Vec<Ident>,
    frame: Frame,
    /// The statement that is being compiled.
    span: capy_core::span::Span,
    name_count: usize,
}

pub fn generate(
    checked: &Checked,
    instances: &Instances,
    interface: Interface<'_>,
    options: Options,
) -> TokenStream {
    let definitions = Definitions::of(checked.program());
    let layouts = Layouts::of(checked.program(), &definitions, !options.monitor);
    let mut generator = Generator {
        checked,
        program: checked.program(),
        definitions: &definitions,
        usages: &Usages::of(checked, &definitions, !options.monitor),
        layouts: &layouts,
        interface: interface.at(Site::Module),
        options,
        rt: interface.rt(),
        holder: interface.namespace.holder(),
        reprs: instances.reprs().with_records(layouts.records()),
        instances,
        copies: Copies::for_statements(definitions.statement_count),
        dispatch: Dispatch::default(),
        helpers: FxHashMap::default(),
        functions: Vec::new(),
        anchored: Vec::new(),
        frame: Frame::default(),
        span: capy_core::span::Span::default(),
        name_count: 0,
    };
    interface.expansion(&mut generator)
}

impl Bodies for Generator<'_> {
    fn entry(&mut self, entry: &Entry<'_>) -> TokenStream {
        self.entry_body(entry)
    }

    fn class(&mut self, class: ClassId, generics: &[Ident]) -> TokenStream {
        self.frame = Frame { type_names: generics.to_vec(), ..Frame::default() };
        let args = (0..generics.len()).map(|index| self.reprs.intern(Kind::Param(index))).collect();
        let repr = self.reprs.class(self.program, class, args);
        self.sealed_type(repr)
    }

    fn finish(&mut self) -> TokenStream {
        while self.compile_next_copy() || self.extend_tables() {}
        self.write_tables();
        self.write_anchor();
        let classes = self.class_structs();
        let (holder, functions) = (&self.holder, tokens::joined(std::mem::take(&mut self.functions)));
        quote!(#classes impl #holder { #functions })
    }
}

impl Generator<'_> {
    fn fresh_name(&mut self, prefix: &str) -> Ident {
        self.name_count += 1;
        Ident::new(&format!("{prefix}{}", self.name_count), Span::call_site())
    }

    fn local(&mut self) -> Ident {
        self.fresh_name("__v")
    }

    /// A local that stands where the user defined `var`, so that an editor can find it.
    fn local_for(&mut self, var: Var) -> Ident {
        let mut local = self.local();
        if let Some(name) = self.program.names.get(var) {
            local.set_span(local.span().located_at(self.interface.source.first(name.span)));
        }
        local
    }

    /// Where the current statement starts.
    fn place(&self) -> Span {
        self.interface.source.first(self.span)
    }

    /// A call of the runtime that, if it panics, names the line of `place`.
    fn call_at(&self, place: Span, function: &str, args: &[&TokenStream]) -> TokenStream {
        let (rt, function) = (self.interface.namespace.runtime(place), Ident::new(function, place));
        quote::quote_spanned!(place=> #rt::#function(#(#args),*))
    }

    fn call_here(&self, function: &str, args: &[&TokenStream]) -> TokenStream {
        self.call_at(self.place(), function, args)
    }
}
