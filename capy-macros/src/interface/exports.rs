//! `pub def`, `pub class` and `pub trait` as Rust items. Each function only passes its arguments to the module.

use super::attributes::{Availability, classes_of};
use super::{Bodies, Entry, Expansion, Interface, Site};
use crate::namespace::{distinct, identifier, silence_lints};
use capy_core::boundary::{self, Passing, RustType, Side};
use capy_core::calculus::{ClassId, ClassKind, Export, ExportedFunction, Function, Var};
use capy_core::span::{Exposure, RustCode};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::{HashMap, HashSet};

struct Exporter<'a, 'b> {
    interface: Interface<'a>,
    functions: HashMap<Var, &'a Function>,
    availabilities: Vec<Availability>,
    bodies: &'b mut dyn Bodies,
    module: &'b mut TokenStream,
}

/// The `impl` that a function stands in.
struct Owner<'a> {
    generics: &'a [Ident],
    visibility: Option<RustCode>,
}

/// A function as Rust's users see it.
struct Facade<'a> {
    name: Ident,
    exposure: Exposure,
    /// The generics of its `impl`.
    outer: &'a [Ident],
    is_method: bool,
}

impl Interface<'_> {
    pub(super) fn exports(self, exports: &[Export], bodies: &mut dyn Bodies, out: &mut Expansion) {
        let functions = boundary::top_level_functions(self.program).map(|function| (function.var, function));
        let mut exporter = Exporter {
            interface: self,
            functions: functions.collect(),
            availabilities: self.availabilities(exports),
            bodies,
            module: &mut out.module,
        };
        // Only a rejected block has two items of one name.
        let mut names = HashSet::new();
        for export in
            exports.iter().filter(|export| names.insert(boundary::export_name(self.program, export).0))
        {
            out.host.extend(match export {
                Export::Function(function) => exporter.function(function, None),
                Export::Class { class, exposure, constructor, methods } => {
                    exporter.class(*class, *exposure, *constructor, methods)
                }
            });
        }
    }
}

impl<'a> Exporter<'a, '_> {
    fn rust(&self, code: Option<RustCode>) -> Option<&'a TokenStream> {
        code.map(|code| self.interface.source.rust(code))
    }

    /// The user's attributes come last, so that they can turn a lint on again.
    fn prefix(&self, exposure: Exposure) -> TokenStream {
        let (lints, attributes, visibility) =
            (silence_lints(), self.rust(exposure.attributes), self.rust(exposure.visibility));
        quote! {
            #lints
            #[allow(missing_docs, missing_debug_implementations, unreachable_pub, unexpected_cfgs)]
            #attributes
            #visibility
        }
    }

    /// The names of the classes that `functions` name, which no type parameter around them may hide.
    fn class_names(&self, functions: impl IntoIterator<Item = Var>) -> Vec<Ident> {
        let functions = functions.into_iter().filter_map(|function| self.functions.get(&function));
        let signatures = functions.map(|function| {
            boundary::rust_signature(self.interface.program, &function.signature, Side::Capybara)
        });
        signatures
            .flat_map(|signature| classes_of(&signature))
            .map(|id| self.interface.class_name(id))
            .collect()
    }

    fn function(&mut self, exported: &ExportedFunction, owner: Option<&Owner<'_>>) -> TokenStream {
        let visibility = owner.map_or(exported.exposure.visibility, |owner| owner.visibility);
        let facade = Facade {
            name: identifier(&exported.name.text, self.interface.source.first(exported.name.span)),
            exposure: Exposure { visibility, ..exported.exposure },
            outer: owner.map_or(&[], |owner| owner.generics),
            is_method: owner.is_some(),
        };
        self.export(exported.function, &facade).unwrap_or_default()
    }

    fn constructor(&mut self, function: Var, owner: &Owner<'_>) -> Option<TokenStream> {
        let exposure = Exposure { attributes: None, visibility: owner.visibility };
        let facade = Facade { name: format_ident!("new"), exposure, outer: owner.generics, is_method: false };
        let function = self.export(function, &facade)?;
        Some(quote!(#[doc = "Makes an instance."] #function))
    }

    /// Writes the function's entry into the module, and gives the function that calls it.
    fn export(&mut self, function: Var, facade: &Facade<'_>) -> Option<TokenStream> {
        let (interface, inner) = (self.interface, self.interface.at(Site::Module));
        let entry = inner.entry(self.functions.get(&function)?, Side::Capybara);
        let target = interface.namespace.item("entry", function.index());
        let (header, body) = (inner.plain_header(&entry), self.bodies.entry(&entry));
        self.module.extend(quote!(#[inline] pub(super) fn #target #header { #body }));

        let taken = [facade.outer, &self.class_names([function])].concat();
        let own = interface.type_names(entry.function).into_iter().skip(facade.outer.len()).collect();
        let generics = facade.outer.iter().cloned().chain(distinct(own, &taken)).collect();
        let entry = Entry { generics, ..entry };
        let (params, args) = self.parameters(&entry, facade.is_method);
        let classes = classes_of(&entry.signature).into_iter().map(|class| &self.availabilities[class.0]);
        let availability = classes.fold(Availability::default(), Availability::and).attributes();
        let (prefix, name, generics) = (self.prefix(facade.exposure), &facade.name, &entry.generics);
        let (header, module) =
            (interface.header(&entry, facade.outer.len(), &params), interface.namespace.module());
        Some(
            quote!(#availability #prefix fn #name #header { #module::#target::<#(#generics),*>(#(#args),*) }),
        )
    }

    /// The parameters, and the arguments that pass them on. A host's constant would turn a parameter of its
    /// name into a pattern, so only the docs and the editor see the user's names.
    fn parameters(&self, entry: &Entry<'_>, is_method: bool) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let names = entry.function.signature.params.iter().map(|param| match &*param.name {
            "" => format_ident!("argument"),
            name => identifier(name, Span::call_site()),
        });
        let (names, types) = (distinct(names.collect(), &[]), self.interface.param_types(entry));
        let (shown, compiled) =
            (quote!(#[cfg(any(doc, rust_analyzer))]), quote!(#[cfg(not(any(doc, rust_analyzer)))]));
        let parameter = |(index, ty): (usize, &TokenStream)| {
            let (name, hidden) = (&names[index], &entry.params[index]);
            match entry.signature.params[index] {
                _ if name.to_string().starts_with(char::is_uppercase) => {
                    (quote!(#hidden: #ty), quote!(#hidden))
                }
                _ if index > 0 || !is_method => (
                    quote!(#shown #name: #ty, #compiled #hidden: #ty),
                    quote!(#shown #name, #compiled #hidden),
                ),
                RustType::Class(Passing::Exclusive, ..) => (quote!(&mut self), quote!(self)),
                RustType::Class(Passing::Owned, ..) => (quote!(self), quote!(self)),
                _ => (quote!(&self), quote!(self)),
            }
        };
        types.iter().enumerate().map(parameter).unzip()
    }

    fn class(
        &mut self,
        id: ClassId,
        exposure: Exposure,
        constructor: Option<Var>,
        methods: &[ExportedFunction],
    ) -> TokenStream {
        let (interface, rt) = (self.interface, self.interface.rt());
        let class = &interface.program.classes[id.0];
        let (name, place) = (interface.class_name(id), interface.source.first(class.name.span));
        let mut taken = self.class_names(methods.iter().map(|method| method.function).chain(constructor));
        taken.extend(interface.classes_within(id).into_iter().map(|class| interface.class_name(class)));
        let generics =
            distinct(class.types.iter().map(|param| identifier(&param.name, place)).collect(), &taken);
        let owner = Owner { generics: &generics, visibility: exposure.visibility };
        let (prefix, lints, params) =
            (self.prefix(exposure), silence_lints(), interface.generic_params(&generics));
        let mut names: HashSet<_> = constructor.map(|_| boundary::rust_name("new")).into_iter().collect();
        let constructor = constructor.and_then(|function| self.constructor(function, &owner));
        let methods = methods.iter().filter(|method| names.insert(boundary::rust_name(&method.name.text)));
        let methods: TokenStream = methods.map(|method| self.function(method, Some(&owner))).collect();
        let (this, link) = (quote!(#name<#(#generics),*>), interface.link(id, &generics));
        let attributes = self.availabilities[id.0].attributes();
        let methods = quote!(#attributes #lints impl #params #this { #constructor #methods });
        if class.kind == ClassKind::Enum {
            return self.enumeration(id, &prefix, &generics, &methods);
        }
        self.link(id);
        let clone = (class.kind == ClassKind::Class && !class.mutable).then(|| {
            quote! {
                #attributes #lints
                impl #params #rt::Clone for #this {
                    fn clone(&self) -> Self {
                        // An instance of this class never changes, so Rust may share it.
                        Self(unsafe { #rt::clone_sealed(&self.0) })
                    }
                }
            }
        });
        let exported = self.exported(&params, &link, &name, &this);
        quote! {
            #[repr(transparent)]
            #prefix struct #name #params(#rt::Sealed<#link>);
            #attributes #exported
            #methods
            #clone
        }
    }

    /// Where `cfg` removes the type, a private one takes its place, so the module compiles all the same.
    fn enumeration(
        &mut self,
        id: ClassId,
        prefix: &TokenStream,
        generics: &[Ident],
        methods: &TokenStream,
    ) -> TokenStream {
        let (interface, inner, rt) = (self.interface, self.interface.at(Site::Module), self.interface.rt());
        let (name, availability) = (interface.class_name(id), &self.availabilities[id.0]);
        let (hidden, attributes) = (inner.hidden_names("T", generics.len()), availability.attributes());
        let (link, alias) = (inner.link(id, &hidden), inner.namespace.item("Host", id.0));
        self.module.extend(quote! {
            pub(super) struct #link(#(#hidden),*);
            type #alias<#(#hidden),*> = <#link as #rt::Extern>::Type;
        });
        let tie = |site: Interface<'_>, ty: &TokenStream| {
            let (link, lints) = (site.link(id, &hidden), silence_lints());
            quote!(#lints impl<#(#hidden),*> #rt::Extern for #link { type Type = #ty<#(#hidden),*>; })
        };
        let tied = tie(interface, &quote!(#name));
        if interface.is_malformed(id) {
            // The compiler says nothing about the uses of a type that has an error in it.
            let invalid = interface.invalid_type();
            return quote!(#prefix type #name<#(#hidden),*> = <(#invalid, #(#hidden),*) as #rt::Extern>::Type; #tied);
        }
        if let Some(otherwise) = availability.otherwise() {
            let absent = inner.namespace.item("Absent", id.0);
            let (definition, tied) =
                (inner.enum_definition(id, &absent, &hidden), tie(inner, &quote!(#absent)));
            self.module.extend(quote!(pub(super) #definition #otherwise #tied));
        }
        let (definition, traits) = (
            interface.enum_definition(id, &name, generics),
            interface.enum_traits(id, generics, availability),
        );
        quote!(#attributes #prefix #definition #attributes #tied #traits #methods)
    }

    /// Tells the module which struct holds an instance. Its constructor's type is the proof.
    fn exported(
        &self,
        params: &TokenStream,
        link: &TokenStream,
        name: &Ident,
        this: &TokenStream,
    ) -> TokenStream {
        let (rt, lints) = (self.interface.rt(), silence_lints());
        quote! {
            #lints
            impl #params #rt::Exported for #link {
                type Struct = #this;
                const CONSTRUCTOR: fn(#rt::Sealed<Self>) -> Self::Struct = #name;
            }
        }
    }

    /// Declares the type by which the module names a class. Where `cfg` removes the struct, a private one
    /// takes its place, so the module compiles all the same.
    fn link(&mut self, id: ClassId) {
        let (inner, rt) = (self.interface.at(Site::Module), self.interface.rt());
        let generics = inner.hidden_names("T", inner.program.classes[id.0].types.len());
        let (link, params) = (inner.link(id, &generics), inner.generic_params(&generics));
        let object = self.bodies.class(id, &generics);
        self.module.extend(quote! {
            pub(super) struct #link(#(#generics),*);
            impl #params #rt::Class for #link { type Object = #object; }
        });
        if let Some(otherwise) = self.availabilities[id.0].otherwise() {
            let name = inner.namespace.item("Absent", id.0);
            let exported = self.exported(&params, &link, &name, &quote!(#name<#(#generics),*>));
            self.module.extend(quote! {
                #[repr(transparent)]
                pub(super) struct #name #params(#rt::Sealed<#link>);
                #otherwise #exported
            });
        }
    }
}
