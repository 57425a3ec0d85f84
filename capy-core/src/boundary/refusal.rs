//! Why a type cannot cross, in words.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Any,
    Frozen,
    ReadOnlyResult,
    ReadOnlyConsume,
    NamedCapability,
    CaptureParam,
    BoundedParam(Rc<str>),
    TrackedParam,
    TrackedContents,
    ClosureElement,
    Polymorphic,
    BorrowedField,
    ClassAtParameter,
    Node,
    Mutex,
    /// `own` anywhere but in an array, a buffer or a channel.
    OwnField,
    SwappableElements,
    ForeignElements,
    SwappableOwner(Rc<str>),
    IdleParam(Rc<str>),
    PrivateClass(Rc<str>),
    /// A collection of the library.
    Library(Rc<str>),
    ConvertedArgument(Rc<str>),
    SwappableFields(Rc<str>),
    UntrackedTrait(Rc<str>),
}

impl Refusal {
    /// What is wrong with the type, and what to do.
    fn explanation(&self) -> (String, &'static str) {
        let (reason, help): (&str, &str) = match self {
            Refusal::Any => ("`Any` has no Rust type", "use a type parameter, or the value's own type"),
            Refusal::Frozen => (
                "a frozen value may be shared for ever, which no Rust reference allows",
                "pass a read-only view or a `List`, or hand the value over before it is frozen",
            ),
            Refusal::ReadOnlyResult => (
                "it is read-only, and Rust can write whatever it owns",
                "make the type read-write with `^`; a mutable type written bare is read-only",
            ),
            Refusal::ReadOnlyConsume => (
                "it is consumed but read-only, and Rust can write whatever it owns",
                "make the type read-write with `^`, or drop `consume`",
            ),
            Refusal::NamedCapability => (
                "its type names a capability, so it may alias another value, which Rust's types cannot say",
                "give each tracked part a `^` of its own",
            ),
            Refusal::CaptureParam => (
                "Rust has no capture parameters",
                "give each tracked parameter a `^` of its own, and let a class `consume` what it keeps",
            ),
            Refusal::BoundedParam(name) => {
                return (format!("Rust cannot check the bound of `{name}`"), "remove the bound");
            }
            Refusal::TrackedParam => (
                "Rust may clone a value of a type parameter, so it cannot be tracked",
                "remove the `^`, or name the mutable type",
            ),
            Refusal::TrackedContents => (
                "its contents are tracked, so they may alias another value, which Rust's types cannot say",
                "pass the contents as a value of their own, or make them `own` elements of an array",
            ),
            Refusal::ClosureElement => {
                ("it has closures for elements", "pass each closure as a value of its own")
            }
            Refusal::Polymorphic => {
                ("a Rust closure cannot be generic", "export a generic `def`, or instantiate it first")
            }
            Refusal::BorrowedField => (
                "the object would keep it after Rust's loan has ended",
                "mark the parameter `consume`, and give its type a `^`",
            ),
            Refusal::ClassAtParameter => (
                "it holds a class at the enum's type parameter, which may be laid out differently in Rust",
                "make the class a `case class`, or give it scalars as its type arguments",
            ),
            Refusal::Node => (
                "a node is only an address, which Rust could keep after its owner is gone",
                "pass a field of the node, such as an id, and make methods that take or give nodes `private`",
            ),
            Refusal::Mutex => (
                "a `Mutex` holds its value as no Rust type does",
                "keep it in a `pub class`, and lock it in the methods",
            ),
            Refusal::OwnField => (
                "an enum or a list crosses as a copy, and what it owns cannot be copied",
                "pass the `own` values in an `Array` or a `Buffer`, or keep the whole in a `pub class`",
            ),
            Refusal::SwappableElements => (
                "Rust could drop an `own` element that still has an alias",
                "lend the holder read-only, `consume` it, or lend one element at a time",
            ),
            Refusal::ForeignElements => (
                "Rust would read its elements away from their places, which a type of Rust's own may not allow",
                "`consume` the holder, or lend one element at a time",
            ),
            Refusal::SwappableOwner(name) => {
                return (
                    format!(
                        "Rust could replace the `{name}`, and with it the owner of nodes that are in use"
                    ),
                    "lend it read-only, or `consume` it",
                );
            }
            Refusal::IdleParam(name) => {
                return (
                    format!("no field holds a `{name}`, which Rust does not allow"),
                    "remove the type parameter",
                );
            }
            Refusal::PrivateClass(name) => {
                return (format!("Rust has no name for `{name}`"), "make it `pub`, in a block of items");
            }
            Refusal::Library(name) => {
                return (
                    format!("no Rust type is laid out like a `{name}`"),
                    "pass its elements as a `List` or an `Array`, or keep it in a `pub class`",
                );
            }
            Refusal::ConvertedArgument(name) => {
                return (
                    format!("a type argument of `{name}` is laid out differently in Rust"),
                    "use scalars, tuples of them or type parameters as its type arguments",
                );
            }
            Refusal::SwappableFields(name) => {
                return (
                    format!("Rust could swap the tracked fields of `{name}` away from their aliases"),
                    "lend it read-only, or `consume` it",
                );
            }
            Refusal::UntrackedTrait(name) => {
                return (
                    format!("a `{name}` that Rust holds may own state that its methods write"),
                    "give the type a `^`",
                );
            }
        };
        (reason.to_owned(), help)
    }

    pub fn diagnostic(&self, subject: &str, span: Span) -> Diagnostic {
        let (reason, help) = self.explanation();
        Diagnostic::new(Code::Boundary, span, format!("{subject} cannot cross to or from Rust: {reason}"))
            .help(help)
    }
}
