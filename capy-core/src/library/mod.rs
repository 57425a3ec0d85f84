//! The library, written in Capybara in the files beside this one. The checker reads a definition only when a
//! block uses it, and the kernel then checks it like the user's own.
//!
//! The files have a few forms that a block has not:
//! - `def List.head[T](self: List[T])` is a method if its first parameter is `self`, and else a function such as
//!   `Array.tabulate`. The owner may be a family of types, as `family.rs` lists them.
//! - Definitions may share a name if they take different numbers of arguments.
//! - A name that starts with `_` is hidden from users.
//! - A last list of parameters with defaults is filled in at each call, where the types are known. That is how
//!   `sum` gets its `+`.
//! - The argument for a `Lazy[T]` becomes a closure, and that for an `Items[T]` an array. A `Fresh[T]` is a
//!   `Lazy[T]` that gives a fresh value.
//! - `own T` may have a type parameter for `T`. `_own_f` is `f` on `own` elements, and `_fresh_f` is `f` giving them.

mod family;

use crate::calculus::Builtin;
use crate::span::Span;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{Parsed, parse_library};
use family::{MOST_MEMBERS, Member};
use std::cell::OnceCell;
use std::sync::OnceLock;

const FILES: [&str; 16] = [
    include_str!("basics.capy"),
    include_str!("options.capy"),
    include_str!("iterables.capy"),
    include_str!("sequences.capy"),
    include_str!("lists.capy"),
    include_str!("arrays.capy"),
    include_str!("ranges.capy"),
    include_str!("tables.capy"),
    include_str!("queues.capy"),
    include_str!("numbers.capy"),
    include_str!("strings.capy"),
    include_str!("formats.capy"),
    include_str!("holders.capy"),
    include_str!("own_lists.capy"),
    include_str!("parallel.capy"),
    include_str!("threads.capy"),
];

/// The positions of tokens that each definition has to itself.
const TOKENS_EACH: u32 = 1 << 10;

/// One definition in a file.
struct Entry {
    /// Empty if its name has no dot.
    owner: &'static str,
    name: &'static str,
    is_type: bool,
    text: &'static str,
}

/// A definition, for one member of its family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source(usize);

#[derive(Clone, Copy)]
pub enum Definition {
    Primitive(Builtin),
    Written(Source),
}

/// A definition starts with a word at the start of a line, and ends at an empty line.
fn entries() -> &'static [Entry] {
    static ENTRIES: OnceLock<Vec<Entry>> = OnceLock::new();
    ENTRIES.get_or_init(|| FILES.iter().flat_map(|file| file.split("\n\n")).filter_map(entry).collect())
}

fn entry(mut text: &'static str) -> Option<Entry> {
    while text.starts_with("//") {
        text = text.split_once('\n')?.1;
    }
    let (keyword, rest): (&str, &str) = text.split_once(' ')?;
    let end: usize = rest.bytes().position(|byte| matches!(byte, b'[' | b'(' | b':'))?;
    let (owner, name): (&str, &str) = split_name(&rest[..end]);
    Some(Entry { owner, name, is_type: keyword != "def", text })
}

fn split_name(name: &str) -> (&str, &str) {
    name.split_once('.').unwrap_or(("", name))
}

/// The definitions of `owner.name`, or of `name` if `owner` is empty. The owner's own hide its families'.
pub fn definitions(owner: &str, name: &str) -> Vec<Definition> {
    let is_it = |full: &str| -> bool { full.ends_with(name) && split_name(full) == (owner, name) };
    let primitive: Option<Definition> =
        Builtin::all().find(|(full, _)| is_it(full)).map(|(_, builtin)| Definition::Primitive(builtin));
    // Only `Array.fill` has definitions beside its primitive.
    if primitive.is_some() && name != "fill" {
        return primitive.into_iter().collect();
    }
    let named = entries().iter().enumerate().filter(|(_, entry)| entry.name == name && !entry.is_type);
    let (own, shared): (Vec<_>, Vec<_>) = named.partition(|(_, entry)| entry.owner == owner);
    let source = |(index, entry): (usize, &Entry)| -> Option<Definition> {
        let member: usize = if entry.owner == owner { 0 } else { family::position(entry.owner, owner)? };
        Some(Definition::Written(Source(index * MOST_MEMBERS + member)))
    };
    primitive
        .into_iter()
        .chain(
            if own.is_empty() || name == "fill" { [own, shared].concat() } else { own }
                .into_iter()
                .filter_map(source),
        )
        .collect()
}

/// `owner` as the library spells it, or nothing if it has no function.
pub fn owner_named(owner: &str) -> &'static str {
    entries().iter().map(|entry| entry.owner).find(|known| *known == owner).unwrap_or("")
}

/// The class or enum of this name.
pub fn class(name: &str) -> Option<Source> {
    entries()
        .iter()
        .position(|entry| entry.is_type && entry.name == name)
        .map(|index| Source(index * MOST_MEMBERS))
}

pub fn classes() -> impl Iterator<Item = &'static str> {
    entries().iter().filter(|entry| entry.is_type && !entry.name.starts_with('_')).map(|entry| entry.name)
}

/// The names that users can write behind `owner`, or alone if it is empty.
pub fn names(owner: &str) -> impl Iterator<Item = &'static str> {
    let primitives = Builtin::all().map(|(full, _)| split_name(full));
    let all = primitives.chain(entries().iter().map(|entry| (entry.owner, entry.name)));
    let is_offered = move |(family, name): &(&str, &str)| -> bool {
        !name.starts_with('_') && (*family == owner || family::position(family, owner).is_some())
    };
    all.filter(is_offered).map(|(_, name)| name)
}

impl Source {
    /// Every definition, for every member of its family.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Source> {
        let sources = |(index, entry): (usize, &'static Entry)| {
            let members = 0..family::members(entry.owner).len().max(1);
            let is_hidden = |member: &Member| -> bool {
                entries().iter().any(|own| own.owner == member.name && own.name == entry.name)
            };
            let offered =
                members.filter(move |at| !family::members(entry.owner).get(*at).is_some_and(is_hidden));
            offered.map(move |member| Source(index * MOST_MEMBERS + member))
        };
        entries().iter().enumerate().flat_map(sources)
    }

    pub fn text(self) -> String {
        let entry: &Entry = &entries()[self.0 / MOST_MEMBERS];
        let member: Option<&Member> = family::members(entry.owner).get(self.0 % MOST_MEMBERS);
        member.map_or_else(|| entry.text.to_owned(), |member| member.specialize(entry.owner, entry.text))
    }
}

/// The definitions that one block has read so far.
#[derive(Default)]
pub struct Library {
    parsed: OnceCell<Vec<OnceCell<Box<Statement>>>>,
}

impl Library {
    pub fn statement(&self, source: Source) -> &Statement {
        let empty = || std::iter::repeat_with(OnceCell::new).take(entries().len() * MOST_MEMBERS).collect();
        let first: u32 = Span::LIBRARY + source.0 as u32 * TOKENS_EACH;
        self.parsed.get_or_init(empty)[source.0].get_or_init(|| {
            let Parsed { mut program, errors, .. } = parse_library(&source.text(), first);
            let invalid = || Statement { kind: StatementKind::Invalid(Vec::new()), span: Span::default() };
            Box::new(program.statements.pop().filter(|_| errors.is_empty()).unwrap_or_else(invalid))
        })
    }
}
