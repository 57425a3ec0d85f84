//! `pub enum` and `pub case class` as a Rust enum and struct. The module converts them in safe code.
//!
//! The standard traits are written out, since a derived `impl` has parameters that a host's constant could capture.

use super::attributes::Availability;
use super::{Interface, Site};
use crate::namespace::{identifier, silence_lints};
use capy_core::boundary::{self, RustType};
use capy_core::calculus::{Case, Class, ClassId, ClassKind};
use capy_core::span::Name;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The standard library compares and shows no longer tuple.
const LONGEST_TUPLE: usize = 12;

fn is_struct(class: &Class) -> bool {
    matches!(&class.cases[..], [only] if only.name.span == class.name.span)
}

impl Interface<'_> {
    /// Whether it is `Option` or `Result`.
    pub(super) fn is_rusts_own(self, id: ClassId) -> bool {
        self.program.classes[id.0].name.span.is_library()
    }

    fn spelt(self, name: &Name) -> Ident {
        identifier(&name.text, self.source.first(name.span))
    }

    /// How the module makes or matches the case at `position`.
    pub fn host_case(
        self,
        id: ClassId,
        position: usize,
        args: &[TokenStream],
        fields: &[TokenStream],
    ) -> TokenStream {
        let (rt, case) = (self.rt(), &self.program.classes[id.0].cases[position]);
        if self.is_rusts_own(id) {
            let name = format_ident!("{}", &*case.name.text);
            return quote!(#rt::#name #((#fields))*);
        }
        let alias = self.namespace.item("Host", id.0);
        self.case_of(&quote!(#alias::<#(#args),*>), id, case, fields)
    }

    fn case_of(self, owner: &TokenStream, id: ClassId, case: &Case, fields: &[TokenStream]) -> TokenStream {
        let class = &self.program.classes[id.0];
        let variant = (!is_struct(class)).then(|| self.spelt(&case.name)).into_iter();
        let names = class.fields[case.fields.clone()].iter().map(|field| self.spelt(&field.name));
        quote!(#owner #(::#variant)* { #(#names: #fields),* })
    }

    /// All of the item after its visibility.
    pub(super) fn enum_definition(self, id: ClassId, name: &Ident, generics: &[Ident]) -> TokenStream {
        let class = &self.program.classes[id.0];
        let args: Vec<_> = class
            .types
            .iter()
            .map(|param| param.var)
            .zip(generics.iter().map(ToTokens::to_token_stream))
            .collect();
        let types = boundary::rust_fields(self.program, id, &[]);
        let visibility = is_struct(class).then(|| quote!(pub));
        let fields = |case: &Case| {
            let names = class.fields[case.fields.clone()].iter().map(|field| self.spelt(&field.name));
            let types = types[case.fields.clone()].iter().map(|ty| self.rust_type(ty, &args, true));
            quote!({ #(#visibility #names: #types),* })
        };
        if is_struct(class) {
            let fields = fields(&class.cases[0]);
            return quote!(struct #name<#(#generics),*> #fields);
        }
        let cases = class.cases.iter().map(|case| {
            // Only a rejected block has a `cfg` on a case.
            let is_kept =
                self.site == Site::Export && self.availability(case.attributes).otherwise().is_none();
            let attributes = case.attributes.filter(|_| is_kept).map(|code| self.source.rust(code));
            let (name, fields) = (self.spelt(&case.name), (!case.fields.is_empty()).then(|| fields(case)));
            quote!(#attributes #name #fields)
        });
        quote!(enum #name<#(#generics),*> { #(#cases),* })
    }

    /// Whether Rust would refuse the definition. The block is then rejected.
    pub(super) fn is_malformed(self, id: ClassId) -> bool {
        let class = &self.program.classes[id.0];
        let repeats = |names: Vec<Ident>| (1..names.len()).any(|at| names[..at].contains(&names[at]));
        let fields = |case: &Case| {
            class.fields[case.fields.clone()].iter().map(|field| self.spelt(&field.name)).collect()
        };
        boundary::idle_params(self.program, id).next().is_some()
            || boundary::rust_fields(self.program, id, &[])
                .iter()
                .any(|ty| ty.any_part(&|part| *part == RustType::Invalid))
            || repeats(class.cases.iter().map(|case| self.spelt(&case.name)).collect())
            || class.cases.iter().any(|case| repeats(fields(case)))
    }

    /// Whether all that it holds has `Debug` and `PartialEq`.
    fn is_transparent(self, id: ClassId) -> bool {
        let is_opaque = |part: &RustType| match part {
            RustType::Class(..) | RustType::Thread | RustType::Channel(_) | RustType::Atomic(_) => true,
            RustType::Tuple(parts) => parts.len() > LONGEST_TUPLE,
            _ => false,
        };
        let enums = self
            .classes_within(id)
            .into_iter()
            .filter(|id| self.program.classes[id.0].kind == ClassKind::Enum);
        !enums.flat_map(|id| boundary::rust_fields(self.program, id, &[])).any(|ty| ty.any_part(&is_opaque))
    }

    pub(super) fn enum_traits(
        self,
        id: ClassId,
        generics: &[Ident],
        availability: &Availability,
    ) -> TokenStream {
        let (rt, class, name) = (self.rt(), &self.program.classes[id.0], self.class_name(id));
        let (other, out) = (self.namespace.item("other", 0), self.namespace.item("out", 0));
        let (mut clone, mut show, mut equal) = (Vec::new(), Vec::new(), Vec::new());
        for case in &class.cases {
            let [left, right] = ["left", "right"].map(|side| self.hidden_names(side, case.fields.len()));
            let with = |fields: Vec<TokenStream>| self.case_of(&quote!(Self), id, case, &fields);
            let [this, that] =
                [&left, &right].map(|names| with(names.iter().map(|name| quote!(ref #name)).collect()));
            let copy = with(left.iter().map(|name| quote!(#rt::share(#name))).collect());
            let (title, labels) =
                (&*case.name.text, class.fields[case.fields.clone()].iter().map(|field| &*field.name.text));
            clone.push(quote!(#this => #copy));
            show.push(quote!(#this => #rt::debug_case(#out, #title, &[#((#labels, #left)),*])));
            equal.push(quote!((&#this, &#that) => true #(&& *#left == *#right)*));
        }
        let cases = class.cases.iter().map(|case| self.availability(case.attributes));
        let attributes = cases.fold(availability.clone(), |all, case| all.allowing(&case)).attributes();
        let implement = |bound: TokenStream, function: TokenStream| {
            let lints = silence_lints();
            quote!(#attributes #lints impl<#(#generics: #rt::#bound),*> #rt::#bound for #name<#(#generics),*> { #function })
        };
        let mut items =
            implement(quote!(Clone), quote!(fn clone(&self) -> Self { match *self { #(#clone),* } }));
        if self.is_transparent(id) {
            let header = quote!(fn fmt(&self, #out: &mut #rt::fmt::Formatter<'_>) -> #rt::fmt::Result);
            items.extend(implement(quote!(Debug), quote!(#header { match *self { #(#show),* } })));
            let header = quote!(fn eq(&self, #other: &Self) -> #rt::bool);
            items.extend(implement(
                quote!(PartialEq),
                quote!(#header { match (self, #other) { #(#equal,)* _ => false } }),
            ));
        }
        items
    }
}
