//! The errors about inner classes.

use super::Words;
use crate::calculus::{Path, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};

impl Words<'_> {
    pub fn owner_out_of_scope(&self, ty: &Type, home: &Path, span: Span) -> Diagnostic {
        let owner: String = self.value_name(home.var).unwrap_or("its owner".to_owned());
        let message: String =
            format!("a value of type `{}` cannot leave the scope of {owner}", self.show(ty));
        Diagnostic::new(Code::Type, span, message)
            .note("a node lives only as long as its owner, and its type says by name which that is")
            .help(format!(
                "make {owner} further out, or keep the node in a field of it and give {owner} itself"
            ))
    }

    /// A field of type `ty` names an owner that is not part of its object.
    pub fn foreign_node(&self, ty: &Type, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::Type,
            span,
            format!("`{}` names an owner that this class does not hold", self.show(ty)),
        )
        .help("keep the owner in a `val` field before this one, or take a type parameter for the node")
    }

    /// A node of one owner stands where one of another is expected.
    pub(super) fn other_owner(&self, error: Diagnostic) -> Diagnostic {
        error
            .note("a node belongs to the one object that made it, and owners are told apart by name")
            .help("make the node with the expected owner, or reach both nodes from one `val`")
    }
}

/// `rule` completes "an inner class".
pub fn bad_inner_class(span: Span, rule: &str, help: &str) -> Diagnostic {
    Diagnostic::new(Code::Type, span, format!("an inner class {rule}")).help(help)
}

pub fn borrowing_node(field: &Name) -> Diagnostic {
    Diagnostic::new(
        Code::Capture,
        field.span,
        format!("`{}` is borrowed, but the fields of a node are pure or owned", field.text),
    )
    .note("a node lives as long as its owner, which may be longer than what it would borrow")
    .help("mark the parameter `consume`, or pass the value to the methods that need it")
}

pub fn method_in_initialiser(method: &Name) -> Diagnostic {
    Diagnostic::new(Code::Name, method.span, format!("`{}` cannot be called in an initialiser", method.text))
        .note("a node's method sees its owner, which does not exist yet")
        .help("assign the node's fields directly, or call it from a method of the owner")
}

pub fn no_inner_class(owner: &str, name: &Name) -> Diagnostic {
    Diagnostic::new(Code::Name, name.span, format!("`{owner}` has no inner class `{}`", name.text))
}

pub fn no_owner(name: &Name, is_class: bool) -> Diagnostic {
    let error: Diagnostic =
        Diagnostic::new(Code::Type, name.span, format!("`{}` cannot be the owner in a type", name.text));
    error.note("an owner is `this`, a `val`, a parameter, or a path of `val` fields from one").help(
        match is_class {
            true => format!(
                "name the object, as in `(g: {}, n: g.Node)`; the type of a case is its enum",
                name.text
            ),
            false => format!("give its value a name first: `val owner = {}`", name.text),
        },
    )
}
