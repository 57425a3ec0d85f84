//! Items beside the block that give Rust's usual names another meaning.

use super::names::in_rust;
use super::writer::Writer;

const TYPES: &[&str] = &[
    "f64",
    "i64",
    "bool",
    "str",
    "usize",
    "u8",
    "Vec",
    "Box",
    "String",
    "Option",
    "Result",
    "Some",
    "None",
    "Ok",
    "Fn",
    "FnMut",
    "FnOnce",
    "Send",
    "Sync",
    "Sized",
    "Clone",
    "Copy",
    "From",
    "Into",
    "Drop",
    "Default",
    "std",
    "core",
    "alloc",
    "capy_runtime",
    "T0",
    "T1",
];

const MACROS: &[&str] = &["vec", "panic", "assert", "unreachable", "concat", "stringify", "format"];

const METHODS: &[&str] = &[
    "from", "into", "clone", "to_owned", "to_vec", "as_ref", "as_str", "as_slice", "iter", "map", "collect",
    "len", "new", "cast", "get", "default", "deref",
];

/// Names that an expansion might give its own variables.
const LOCALS: &[&str] = &["this", "value", "result", "argument0", "argument1", "element", "object", "drop"];

/// Rust cannot declare an item with these names.
const RESERVED: &[&str] = &["self", "Self", "crate"];

/// All the names at once, for a module whose blocks export nothing.
pub fn every_redefinition() -> String {
    let types = TYPES.iter().map(|name| format!("struct {name};"));
    let macros = MACROS.iter().chain(&["compile_error"]).map(|name| empty_macro(name));
    let constants = LOCALS.iter().map(|name| format!("const {name}: () = ();"));
    let methods: String = METHODS.iter().map(|name| format!("fn {name}(&self) {{}} ")).collect();
    let blanket = [format!("trait Blanket {{ {methods}}}"), "impl<Every> Blanket for Every {}".to_owned()];
    let items = types.chain(macros).chain(constants).chain(blanket);
    items.map(|item| format!("#[allow(unused, nonstandard_style)] {item}\n")).collect()
}

fn empty_macro(name: &str) -> String {
    format!("macro_rules! {name} {{ ($($ignored:tt)*) => {{}}; }}")
}

impl Writer {
    /// Silences the lints that the item itself draws. One with a block inside draws them only by its name.
    pub(super) fn host_item(&mut self, item: &str) {
        let allowed: &str = if item.contains("capy!") { "" } else { "unused, deprecated, " };
        self.host.push(format!("#[allow({allowed}nonstandard_style)] {item}"));
    }

    /// Perhaps declares `item`, which has the name of one that `cfg` removed.
    pub(super) fn stand_in(&mut self, item: &str) {
        if self.tape.chance(60) {
            self.constructs.insert("host stands in for a removed item");
            self.host_item(item);
        }
    }

    pub(super) fn surround(&mut self) {
        for _ in 0..self.tape.below(10) {
            match self.tape.below(8) {
                0..4 => self.redefine_type(),
                4 => self.redefine_macro(),
                5 => self.blanket_trait(),
                _ => self.constant(),
            }
        }
        if self.tape.chance(20) {
            self.constructs.insert("no prelude");
            self.host.insert(0, "#![no_implicit_prelude]".to_owned());
        }
    }

    fn redefine_type(&mut self) {
        let name: String = self.item_name(TYPES);
        let item: &str = self.tape.one_of(&[
            "type NAME = &'static ::std::cell::Cell<::std::primitive::i64>;",
            "struct NAME;",
            "trait NAME {}",
            "mod NAME {}",
        ]);
        self.constructs.insert("host type");
        self.host_item(&item.replace("NAME", &name));
    }

    fn redefine_macro(&mut self) {
        let name: &str = if self.tape.chance(50) { "compile_error" } else { self.tape.one_of(MACROS) };
        self.constructs.insert("host macro");
        self.host_item(&empty_macro(name));
    }

    fn blanket_trait(&mut self) {
        let (name, method): (String, &str) = (self.item_name(&[]), self.tape.one_of(METHODS));
        let receiver: &str = self.tape.one_of(&["", "self", "&self"]);
        self.constructs.insert("blanket trait");
        self.host_item(&format!("trait {name}: ::std::marker::Sized {{ fn {method}({receiver}) {{}} }}"));
        self.host_item(&format!("impl<Every> {name} for Every {{}}"));
    }

    fn constant(&mut self) {
        let parameter: Option<String> = self.tape.any_of(&self.parameters).filter(|_| self.tape.chance(70));
        let name: String = parameter.clone().unwrap_or_else(|| self.tape.one_of(LOCALS).to_owned());
        if !RESERVED.contains(&name.as_str()) && self.items.claim(&name) {
            self.constructs.extend(parameter.map(|_| "constant named like a parameter"));
            let keyword: &str = self.tape.one_of(&["const", "static"]);
            self.host_item(&format!("{keyword} {}: () = ();", in_rust(&name)));
        }
    }
}
