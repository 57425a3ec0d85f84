//! The errors for a name that is unknown, or defined twice.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;

/// The candidate that `typo` most likely stands for.
pub fn near_miss<'n>(typo: &str, candidates: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let allowed: usize = typo.chars().count() / 3;
    let distance = |name: &str| -> usize { strsim::osa_distance(&name.to_lowercase(), &typo.to_lowercase()) };
    let similar = candidates.filter(|name| name.len().abs_diff(typo.len()) <= allowed && *name != typo);
    similar
        .map(|name| (distance(name), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

/// `candidates` are the names that may have been meant.
pub fn unknown_name_error<'n>(name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    not_found("the name", name, candidates)
}

pub fn unknown_type_error<'n>(name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    let error: Diagnostic = not_found("the type", name, candidates);
    let ours: &str = match &*name.text {
        "i64" | "i32" | "u64" | "u32" | "usize" | "isize" | "Long" => "Int",
        "f64" | "f32" | "Float" => "Double",
        "str" => "String",
        "Vec" | "ArrayBuffer" => "Buffer",
        _ => return error,
    };
    error.help(format!("here that type is called `{ours}`"))
}

fn not_found<'n>(what: &str, name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    let error: Diagnostic =
        Diagnostic::new(Code::Name, name.span, format!("{what} `{}` is not defined here", name.text));
    match near_miss(&name.text, candidates) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")),
        None => error,
    }
}

pub fn duplicate_error(name: &Name) -> Diagnostic {
    Diagnostic::new(Code::Name, name.span, format!("`{}` is defined twice here", name.text))
        .help("rename one of them")
}
