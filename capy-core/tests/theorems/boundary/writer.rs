//! Writes one program: a host module with a block in it, and a caller that knows what each call must give.

use super::names::{self, Names};
use super::values::{Foreign, Type};
use crate::generator::tape::Tape;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    Accepted,
    /// It has a name that Rust may have no room for.
    Either,
    Rejected,
}

pub struct Program {
    pub source: String,
    pub expected: Expected,
    pub constructs: BTreeSet<&'static str>,
}

/// Nothing calls these, and their names are in no pool. A program has at most one, so that one error is due.
const FLAWS: [(Expected, &str); 19] = [
    (Expected::Rejected, "pub def flawed(m: Mutex[Ref[Int]]): Int = 1"),
    (Expected::Rejected, "pub class Flawed { class Inner0; def made(n: Inner0): Int = 1 }"),
    (Expected::Rejected, "pub class Flawed[c0^](a: Int) { def n: Int = a }"),
    (Expected::Rejected, "pub enum Flawed { case A0(cell: own Ref[Int]) }"),
    (Expected::Rejected, "pub enum Flawed { #[cfg(any())] case A0(n: Int); case B0 }"),
    (Expected::Rejected, "pub def flawed(): Int = \"text\""),
    (Expected::Rejected, "pub def flawed(r: Ref[Int]^): Unit = par(r := 1, r := 2)"),
    (Expected::Rejected, "pub def flawed(a: Any): Int = 1"),
    (Expected::Rejected, "pub def flawed(a: Int, a: Int): Int = 1"),
    (Expected::Either, "pub def flawed[A, A](a: A): Int = 1"),
    (Expected::Either, "pub def flawed[Self](a: Self): Self = a"),
    (Expected::Either, "pub def self(): Int = 1"),
    (Expected::Either, "pub def crate(): Int = 1"),
    (Expected::Either, "pub class Self(a: Int)"),
    (Expected::Either, "pub class Flawed[A, A](a: Int)"),
    (Expected::Either, "pub class Flawed[A](a: A) { def again[A](b: A): A = b }"),
    (Expected::Either, "pub class Flawed(a: Int) { def r#new(): Int = a }"),
    (Expected::Either, "pub class Flawed(a: Int) { def self(): Int = a }"),
    (Expected::Either, "extern type Self = { () }"),
];

#[derive(Default)]
pub struct Writer {
    pub tape: Tape,
    /// The names of the block's items and the host's, which share a module.
    pub items: Names,
    /// Those of every parameter.
    pub parameters: Vec<String>,
    /// The class that `Type::Record` stands for.
    record: String,
    pub block: Vec<String>,
    pub host: Vec<String>,
    pub calls: Vec<String>,
    pub constructs: BTreeSet<&'static str>,
}

/// The type parameter of an item, if it has one.
#[derive(Clone, Default)]
pub struct Generics(Option<(String, Foreign)>);

impl Generics {
    pub fn brackets(&self) -> String {
        self.name().map_or(String::new(), |name| format!("[{name}]"))
    }

    pub fn name(&self) -> Option<&str> {
        self.0.as_ref().map(|(name, _)| name.as_str())
    }

    pub fn hides(&self, name: &str) -> bool {
        self.name() == Some(name)
    }

    fn parameter(&self) -> Option<Type> {
        self.0.clone().map(|(name, foreign)| Type::Parameter(name, foreign))
    }
}

/// What stands before a `pub` item or a method.
pub struct Attribute {
    pub text: &'static str,
    pub is_removed: bool,
}

pub fn program(tape: Tape) -> Program {
    let mut writer: Writer = Writer { tape, ..Writer::default() };
    let flaw: Option<(Expected, &str)> = writer.tape.chance(25).then(|| writer.tape.one_of(&FLAWS));
    let seen_record: String = writer.record();
    for _ in 0..=writer.tape.below(3) {
        let item: fn(&mut Writer) = writer.tape.one_of(&[
            Writer::swap as fn(&mut Writer),
            Writer::container,
            Writer::holder,
            Writer::channel,
            Writer::owner,
            Writer::closure_parameter,
            Writer::closure_result,
            Writer::nested_closure,
            Writer::private_class,
            Writer::class,
            Writer::class_with_trait,
            Writer::extern_def,
            Writer::extern_beside_a_constant,
            Writer::extern_type,
            Writer::extern_val,
        ]);
        item(&mut writer);
    }
    writer.block.extend(flaw.map(|(_, text)| text.to_owned()));
    if writer.tape.chance(20) {
        writer.block.insert(0, writer.tape.one_of(&["#![capy(monitor)]", "#![capy(sequential)]"]).to_owned());
    }
    writer.surround();
    let [host, block, calls] = [writer.host, writer.block, writer.calls].map(|lines| lines.join("\n"));
    let source: String = format!(
        "pub mod host {{\n{host}\n::capy_runtime::capy! {{\n{block}\n}}\n}}\n\
         #[allow(deprecated)]\n{seen_record}\n\
         #[allow(deprecated)]\npub fn run() {{\nuse crate::support::same;\n{calls}\n}}\n"
    );
    let expected: Expected = flaw.map_or(Expected::Accepted, |(expected, _)| expected);
    Program { source, expected, constructs: writer.constructs }
}

impl Writer {
    /// Declares the record class, and gives the caller's way to look into it.
    fn record(&mut self) -> String {
        let name: String = self.item_name(names::TYPES);
        let attribute: &str = self.tape.weighted(&[(4, ""), (1, "#[deprecated] "), (1, "#[derive(Debug)] ")]);
        let [field] = self.parameter_names(&[]);
        self.block
            .push(format!("{attribute}pub class {name}({field}: String) {{ def text: String = {field} }}"));
        self.record.clone_from(&name);
        let record: Type = Type::Record(name.clone());
        self.calls.push(format!("same({}, {});", record.owned(1), Type::String.owned(1)));
        format!(
            "impl crate::support::Seen for host::{name} {{ fn seen(&self) -> String {{ format!(\"{{:?}}\", self.text()) }} }}"
        )
    }

    pub fn item_name(&mut self, pool: &[&str]) -> String {
        self.items.draw(&mut self.tape, pool)
    }

    /// Different names, none of which hides one of the `needed`.
    pub fn parameter_names<const N: usize>(&mut self, needed: &[&str]) -> [String; N] {
        let mut scope: Names = Names::default();
        needed.iter().for_each(|name| _ = scope.claim(name));
        [(); N].map(|()| {
            let is_like_class: bool =
                self.tape.chance(10) && !self.record.is_empty() && scope.claim(&self.record);
            let name: String = if is_like_class {
                self.constructs.insert("parameter named like a class");
                self.record.clone()
            } else {
                scope.draw(&mut self.tape, names::PARAMETERS)
            };
            self.parameters.push(name.clone());
            name
        })
    }

    /// Often a type parameter, which hides none of the `needed`.
    pub fn generics(&mut self, needed: &[&str]) -> Generics {
        let name: String = match self.tape.below(5) {
            0..2 => return Generics::default(),
            2 => self.record.clone(),
            _ => self.tape.one_of(names::TYPES).to_owned(),
        };
        if needed.contains(&name.as_str()) {
            return Generics::default();
        }
        if name == self.record {
            self.constructs.insert("type parameter named like a class");
        }
        Generics(Some((name, self.tape.one_of(&[Foreign::Numbers, Foreign::Boxed]))))
    }

    /// A type that mentions the type parameter, if there is one, so that Rust can infer it.
    pub fn type_with(&mut self, generics: &Generics) -> Type {
        self.type_within(generics, &Generics::default())
    }

    /// The same for a method, whose class has the `outer` generics.
    pub fn type_within(&mut self, generics: &Generics, outer: &Generics) -> Type {
        let records: usize = if generics.hides(&self.record) || outer.hides(&self.record) { 0 } else { 2 };
        let other: Type = self.type_from(&[Writer::scalars(), vec![self.record_type(); records]].concat(), 2);
        let Some(parameter) = generics.parameter() else { return other };
        match self.tape.below(4) {
            0 => Type::List(Box::new(parameter)),
            1 => Type::Pair(Box::new(other), Box::new(parameter)),
            _ => parameter,
        }
    }

    pub fn scalars() -> Vec<Type> {
        vec![Type::Int, Type::Double, Type::Bool, Type::Byte, Type::Char, Type::String]
    }

    pub fn record_type(&self) -> Type {
        Type::Record(self.record.clone())
    }

    pub fn type_from(&mut self, leaves: &[Type], depth: usize) -> Type {
        match self.tape.below(if depth == 0 { 4 } else { 7 }) {
            4 => Type::List(Box::new(self.type_from(leaves, depth - 1))),
            6 => Type::Result(Box::new(self.type_from(leaves, depth - 1))),
            5 => Type::Pair(
                Box::new(self.type_from(leaves, depth - 1)),
                Box::new(self.type_from(leaves, depth - 1)),
            ),
            _ => self.tape.one_of(leaves),
        }
    }

    pub fn attribute(&mut self) -> Attribute {
        let (text, construct): (&str, Option<&str>) = self.tape.weighted(&[
            (7, ("", None)),
            (1, ("#[doc = \"Documented.\"] ", None)),
            (2, ("#[deprecated] ", Some("deprecated"))),
            (1, ("#[cfg_attr(all(), deprecated(note = \"old\"))] ", Some("deprecated"))),
            (1, ("#[cfg(all())] ", Some("cfg"))),
            (2, ("#[cfg(any())] ", Some("cfg"))),
            (1, ("#[cfg_attr(all(), cfg(any()))] ", Some("cfg"))),
        ]);
        self.constructs.extend(construct);
        Attribute { text, is_removed: text.contains("any()") }
    }

    /// Exports `def {name}{rest}`. `calls` names it `FUNCTION`.
    pub fn export(&mut self, name: &str, rest: &str, calls: &str) {
        let (attribute, visibility) =
            (self.attribute(), self.tape.weighted(&[(4, "pub"), (1, "pub(crate)")]));
        self.constructs.insert("pub def");
        self.block.push(format!("{}{visibility} def {name}{rest}", attribute.text));
        let name: String = names::in_rust(name);
        if attribute.is_removed {
            self.stand_in(&format!("fn {name}() {{}}"));
        } else {
            self.calls.push(format!("{{ {} }}", calls.replace("FUNCTION", &format!("host::{name}"))));
        }
    }
}
