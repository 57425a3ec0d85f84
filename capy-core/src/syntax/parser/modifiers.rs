//! Attributes and the soft keywords before a definition.

use super::Parser;
use crate::span::RustCode;
use crate::syntax::ast::Exposure;
use crate::syntax::token::{Kind, Token};
use proc_macro2::TokenTree;

/// No definition has more, and looking further ahead could take quadratic time.
const MOST_MODIFIERS: usize = 6;

/// The indices of what stands before a definition's keyword. Whatever is not taken out is misplaced.
pub struct Modifiers {
    start: usize,
    keyword: usize,
    unused: Vec<usize>,
}

fn is_modifier(token: &Token) -> bool {
    matches!(&*token.text, "pub" | "extern" | "private" | "override" | "update" | "consume")
        || matches!(&*token.text, "case" | "abstract" | "final" | "sealed" | "open" | "lazy" | "implicit")
        || matches!(&*token.text, "inline" | "protected" | "opaque" | "async" | "unsafe")
}

impl<'a> Parser<'a> {
    /// The index after the attributes, and the words on one line that could be modifiers, from `index` on.
    pub(super) fn after_modifiers(&self, mut index: usize) -> usize {
        while self.token_at(index).kind == Kind::Attribute {
            index += 1;
        }
        for _ in 0..MOST_MODIFIERS {
            let (token, next) = (self.token_at(index), self.token_at(index + 1));
            let after = if token.is("pub") && next.is("(") { next.tree_end + 1 } else { index + 1 };
            if !is_modifier(token) || self.token_at(after).starts_line {
                break;
            }
            index = after;
        }
        index
    }

    /// The keyword of the definition that starts here, if one does.
    pub(super) fn definition_keyword(&self) -> Option<&'a Token> {
        let index = self.after_modifiers(self.position);
        let keyword = self.token_at(index);
        (matches!(&*keyword.text, "val" | "var" | "def" | "type" | "class" | "trait")
            || self.enum_starts_at(index))
        .then_some(keyword)
    }

    pub(super) fn has_modifier(&self, word: &str) -> bool {
        self.tokens[self.position..self.after_modifiers(self.position)].iter().any(|token| token.is(word))
    }

    /// Steps to the keyword of the definition that starts here.
    pub(super) fn modifiers(&mut self) -> Modifiers {
        let (start, keyword) = (self.position, self.after_modifiers(self.position));
        let mut unused = Vec::new();
        while self.position < keyword {
            if !self.is("(") {
                unused.push(self.position);
            }
            self.advance();
        }
        Modifiers { start, keyword, unused }
    }

    fn take_at(&self, modifiers: &mut Modifiers, word: &str) -> Option<usize> {
        let found = modifiers.unused.iter().position(|&index| self.tokens[index].is(word))?;
        Some(modifiers.unused.remove(found))
    }

    pub(super) fn take(&self, modifiers: &mut Modifiers, word: &str) -> bool {
        self.take_at(modifiers, word).is_some()
    }

    /// The doc comments and attributes from the token at `start` to the one at `keyword`.
    pub(super) fn attributes(&mut self, start: usize, keyword: usize) -> Option<RustCode> {
        let mut attributes: Vec<&TokenTree> = Vec::new();
        for token in &self.tokens[start..=keyword] {
            attributes.extend(&token.docs);
            if token.kind == Kind::Attribute {
                attributes.extend(&token.trees);
            }
        }
        (!attributes.is_empty()).then(|| self.source.add_rust(attributes.into_iter().cloned().collect()))
    }

    /// Takes the doc comments and attributes, and the visibility if the definition may have one.
    pub(super) fn exposure(&mut self, modifiers: &mut Modifiers, may_be_pub: bool) -> Exposure {
        let tokens = self.tokens;
        modifiers.unused.retain(|&index| tokens[index].kind != Kind::Attribute);
        let visibility = may_be_pub.then(|| self.take_at(modifiers, "pub")).flatten().map(|index| {
            let scope = Some(&tokens[index + 1]).filter(|next| next.is("("));
            [&tokens[index]].into_iter().chain(scope).flat_map(|token| token.trees.clone()).collect()
        });
        Exposure {
            attributes: self.attributes(modifiers.start, modifiers.keyword),
            visibility: visibility.map(|trees| self.source.add_rust(trees)),
        }
    }

    pub(super) fn refuse_unused(&mut self, modifiers: Modifiers) {
        let Some(&index) = modifiers.unused.first() else { return };
        let word = &*self.tokens[index].text;
        let is_repeated = (modifiers.start..index).any(|earlier| self.tokens[earlier].is(word));
        let (message, help) = match word {
            "#[]" => ("an attribute can only stand before a `def` or a class".to_owned(), "remove it"),
            _ if is_repeated => (format!("`{word}` is written twice"), "remove one"),
            "pub" => (
                "only a `def` or a class at the top level of a block can be `pub`".to_owned(),
                "remove `pub`; Rust sees each method of a `pub class` that is not `private`",
            ),
            "extern" => (
                "only a `val`, `def` or `type` at the top level of a block can be `extern`".to_owned(),
                "declare it there, as `extern val`, `extern def` or `extern type`",
            ),
            "private" => ("only a member of a class can be `private`".to_owned(), "remove `private`"),
            "override" => ("only a method can be marked `override`".to_owned(), "remove `override`"),
            "update" | "consume" => (
                format!("`{word}` cannot stand here"),
                "a method is an `update def` if it changes its object, or a `consume def` if it uses it up",
            ),
            "case" => (
                "`case` cannot stand here".to_owned(),
                "it starts a `case class`, a case of an enum or an arm of a `match`",
            ),
            "sealed" => (
                "there is no `sealed`".to_owned(),
                "for a closed choice, write an `enum` with a `case` for each shape",
            ),
            "implicit" => (
                "nothing is implicit".to_owned(),
                "remove `implicit`, and pass the value as a plain argument",
            ),
            "abstract" => ("there are no abstract classes".to_owned(), "write a `trait`"),
            "lazy" => {
                ("there is no `lazy val`".to_owned(), "write a `val`, or a `def` to compute it at each use")
            }
            _ => (format!("there is no `{word}` modifier"), "remove it"),
        };
        self.report(self.span_of(index, index), message, help);
    }
}
