//! The names that Rust sees, and those that would be one name to it.

use crate::calculus::{Class, Export, Program};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use std::borrow::Cow;
use std::collections::HashMap;

/// A few words cannot be Rust names even after `r#`, and get an underscore.
pub fn rust_name(name: &str) -> Cow<'_, str> {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => format!("{name}_").into(),
        _ => name.into(),
    }
}

/// What Rust calls an export, and what the user does.
pub fn export_name<'a>(program: &'a Program, export: &'a Export) -> (Cow<'a, str>, &'a Name) {
    let name: &Name = match export {
        Export::Function(function) => &function.name,
        Export::Class { class, .. } => &program.classes[class.0].name,
    };
    (rust_name(&name.text), name)
}

pub fn clashes(program: &Program) -> Vec<Diagnostic> {
    let exports = || program.exports.iter().flatten();
    let mut errors: Vec<Diagnostic> = among(exports().map(|export| export_name(program, export).1));
    for export in exports() {
        let Export::Class { class, constructor, methods, .. } = export else { continue };
        let class: &Class = &program.classes[class.0];
        errors.extend(among(class.cases.iter().map(|case| &case.name)));
        for case in &class.cases {
            errors.extend(among(class.fields[case.fields.clone()].iter().map(|field| &field.name)));
        }
        let names = || methods.iter().map(|method| &method.name);
        errors.extend(among(names()));
        errors.extend(names().find(|name| constructor.is_some() && &*name.text == "new").map(|name| {
            Diagnostic::new(
                Code::Boundary,
                name.span,
                "Rust calls the constructor `new`, so no method can have that name",
            )
            .help("rename the method, or make it `private`")
        }));
    }
    errors
}

fn among<'a>(names: impl Iterator<Item = &'a Name>) -> Vec<Diagnostic> {
    let mut seen: HashMap<Cow<'a, str>, &Name> = HashMap::new();
    let clash = |name: &'a Name| -> Option<Diagnostic> {
        // The surface checker has reported two that are spelt alike.
        let other: &Name =
            seen.insert(rust_name(&name.text), name).filter(|other| other.text != name.text)?;
        let message: String =
            format!("Rust would call both `{}` and `{}` `{}`", other.text, name.text, rust_name(&name.text));
        Some(Diagnostic::new(Code::Boundary, name.span, message).help("rename one of them"))
    };
    names.filter_map(clash).collect()
}
