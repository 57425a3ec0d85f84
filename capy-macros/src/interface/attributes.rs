//! What a user's attributes mean for the rest of the code that an item needs.

use super::Interface;
use capy_core::boundary::{self, RustSignature, RustType};
use capy_core::calculus::{ClassId, ClassKind, Export};
use capy_core::span::RustCode;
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
    if let RustType::Class(_, class, _) | RustType::Enum(_, class, _) = ty {
        found.push(*class);
    }
    ty.parts().into_iter().for_each(|part| classes_in(part, found));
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

    /// For an item that names a case, which is there whenever its enum is.
    pub fn allowing(mut self, case: &Availability) -> Availability {
        self.may_be_deprecated |= case.may_be_deprecated;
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
    /// One for each class. An enum needs all that its fields name.
    pub(super) fn availabilities(self, exports: &[Export]) -> Vec<Availability> {
        let mut own = vec![Availability::default(); self.program.classes.len()];
        for export in exports {
            if let Export::Class { class, exposure, .. } = export {
                own[class.0] = self.availability(exposure.attributes);
            }
        }
        let whole = |index| self.classes_within(ClassId(index)).into_iter().map(|class| &own[class.0]);
        (0..own.len()).map(|index| whole(index).fold(Availability::default(), Availability::and)).collect()
    }

    /// The class, and if it is an enum, those that Rust sees in its fields at any depth.
    pub(super) fn classes_within(self, id: ClassId) -> Vec<ClassId> {
        let (mut pending, mut found) = (vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            if found.contains(&next) {
                continue;
            }
            found.push(next);
            if self.program.classes[next.0].kind == ClassKind::Enum {
                boundary::rust_fields(self.program, next, &[])
                    .iter()
                    .for_each(|ty| classes_in(ty, &mut pending));
            }
        }
        found
    }

    /// The module names each case and field of an enum that it converts.
    pub(super) fn has_deprecated_enum(self) -> bool {
        self.program.exports.iter().flatten().any(|export| {
            let Export::Class { class, exposure, .. } = export else { return false };
            let cases = self.program.classes[class.0].cases.iter();
            cases
                .flat_map(|case| [exposure.attributes, case.attributes])
                .any(|code| self.availability(code).may_be_deprecated)
        })
    }

    pub(super) fn availability(self, code: Option<RustCode>) -> Availability {
        let mut attributes = Vec::new();
        for tree in code.into_iter().flat_map(|code| self.source.rust(code).clone()) {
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
