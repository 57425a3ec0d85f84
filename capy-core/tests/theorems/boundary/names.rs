//! Names that Capybara allows, and that Rust or the expansion has a use for too.

use crate::generator::tape::Tape;
use std::collections::BTreeSet;

/// For classes, traits, extern types and type parameters.
pub const TYPES: &[&str] = &[
    "Item",
    "T",
    "T0",
    "T1",
    "T2",
    "Vec",
    "Box",
    "Option",
    "Some",
    "Send",
    "Clone",
    "Fn",
    "Sealed",
    "Handle",
    "f64",
    "i64",
    "str",
    "usize",
    "std",
    "core",
    "argument1",
    "value",
    "r#type",
];

pub const PARAMETERS: &[&str] = &[
    "x",
    "f",
    "value",
    "result",
    "object",
    "argument0",
    "argument1",
    "argument2",
    "r#type",
    "loop",
    "self",
    "Self",
    "crate",
    "_hidden",
    "Item",
    "T1",
    "Some",
    "None",
    "i64",
];

/// For functions and methods.
pub const FUNCTIONS: &[&str] = &[
    "get",
    "call",
    "drop",
    "clone",
    "from",
    "into",
    "fmt",
    "main",
    "seal",
    "value",
    "result",
    "argument0",
    "argument1",
    "r#match",
    "loop",
    "Ok",
    "T1",
    "i64",
    "std",
];

/// The names of one scope.
#[derive(Clone, Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Whether the name was free.
    pub fn claim(&mut self, name: &str) -> bool {
        self.0.insert(name.to_owned())
    }

    pub fn draw(&mut self, tape: &mut Tape, pool: &[&str]) -> String {
        let free: Vec<&str> = pool.iter().copied().filter(|name| !self.has(name)).collect();
        let name: String = tape.any_of(&free).map_or_else(|| format!("Spare{}", self.0.len()), str::to_owned);
        self.claim(&name);
        name
    }
}

/// How Rust code spells the name.
pub fn in_rust(name: &str) -> String {
    if name == "loop" { format!("r#{name}") } else { name.to_owned() }
}
