//! What a user's attributes mean for the rest of the code that an item needs.

use super::Interface;
use capy_core::boundary::{RustSignature, RustType};
use capy_core::calculus::{ClassId, Export};
use capy_core::span::Exposure;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// An attribute that is no `cfg_attr`, with the conditions of those around it.
struct Attribute {
    name: String,
    arguments: TokenStream,
    conditions: Vec<TokenStream>,
}

fn flatten(meta: &[TokenTree], conditions: &[TokenStream], found: &mut Vec<Attribute>) {
    let (name, arguments) = match meta {
        // A `$meta` of a `macro_rules!`, or the brackets of the attribute.
        [TokenTree::Group(group)] => return flatten(&Vec::from_iter(group.stream()), conditions, found),
        [name, TokenTree::Group(arguments)] => (name.to_string(), arguments.stream()),
        [name, ..] => (name.to_string(), TokenStream::new()),
        [] => return,
    };
    if name != "cfg_attr" {
        return found.push(Attribute { name, arguments, conditions: conditions.to_vec() });
    }
    let arguments = Vec::from_iter(arguments);
    let mut parts = arguments.split(|tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ','));
    let condition = parts.next().map(|trees| trees.iter().cloned().collect());
    let conditions: Vec<TokenStream> = conditions.iter().cloned().chain(condition).collect();
    parts.for_each(|meta| flatten(meta, &conditions, found));
}

fn classes_in(ty: &RustType, found: &mut Vec<ClassId>) {
    match ty {
        RustType::Class(_, class, _) => found.push(*class),
        RustType::List(_, element) | RustType::Container(_, _, element) => classes_in(element, found),
        RustType::Tuple(parts) => parts.iter().for_each(|part| classes_in(part, found)),
        RustType::Closure(closure) => found.extend(classes_of(&closure.signature)),
        _ => {}
    }
}

/// The classes that a signature names.
pub fn classes_of(signature: &RustSignature) -> Vec<ClassId> {
    let mut found = Vec::new();
    signature.params.iter().chain([&signature.result]).for_each(|ty| classes_in(ty, &mut found));
    found
}

/// What the code that names a class must know.
#[derive(Clone, Default)]
pub struct Availability {
    /// The `cfg` predicates that must all hold for its struct to exist.
    conditions: Vec<TokenStream>,
    may_be_deprecated: bool,
}

impl Availability {
    pub fn and(mut self, other: &Availability) -> Availability {
        self.conditions.extend(other.conditions.iter().cloned());
        self.may_be_deprecated |= other.may_be_deprecated;
        self
    }

    /// The attributes of an item that names the class.
    pub fn attributes(&self) -> TokenStream {
        let (conditions, allow) =
            (&self.conditions, self.may_be_deprecated.then(|| quote!(#[allow(deprecated)])));
        quote!(#(#[cfg(#conditions)])* #allow)
    }

    /// The attribute of an item that exists just when the struct does not.
    pub fn otherwise(&self) -> Option<TokenStream> {
        let conditions = &self.conditions;
        (!conditions.is_empty()).then(|| quote!(#[cfg(not(all(#(#conditions),*)))]))
    }
}

impl Interface<'_> {
    /// One for each class.
    pub(super) fn availabilities(self, exports: &[Export]) -> Vec<Availability> {
        let mut all = vec![Availability::default(); self.program.classes.len()];
        for export in exports {
            if let Export::Class { class, exposure, .. } = export {
                all[class.0] = self.availability(*exposure);
            }
        }
        all
    }

    fn availability(self, exposure: Exposure) -> Availability {
        let mut attributes = Vec::new();
        for tree in exposure.attributes.into_iter().flat_map(|code| self.source.rust(code).clone()) {
            flatten(&[tree], &[], &mut attributes);
        }
        let conditions = attributes.iter().filter(|attribute| attribute.name == "cfg");
        let conditions = conditions
            .map(|Attribute { arguments, conditions, .. }| quote!(any(#(not(#conditions),)* #arguments)));
        Availability {
            conditions: conditions.collect(),
            may_be_deprecated: attributes.iter().any(|attribute| attribute.name == "deprecated"),
        }
    }
}
