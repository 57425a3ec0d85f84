//! The flat tokens that the parser reads.

use proc_macro2::{Span, TokenStream, TokenTree};
use std::rc::Rc;

/// The text of the invisible brackets that `macro_rules!` puts around a fragment such as `$e:expr`.
pub const FRAGMENT: &str = "$fragment";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Soft keywords and Rust's keywords are names. A raw name keeps its `r#`, so it is never taken for either.
    Name,
    Keyword,
    Symbol,
    Literal,
    Open,
    Close,
    /// A whole `#[..]`.
    Attribute,
    /// A whole `#![..]`.
    Option,
    End,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// An index into the block's files: a macro's definition and its call may be in two.
    pub file: usize,
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn right(self, columns: usize) -> Position {
        Position { column: self.column + columns, ..self }
    }
}

/// White space to Rust, but not to Unicode.
pub fn is_direction_mark(character: char) -> bool {
    matches!(character, '\u{200e}' | '\u{200f}')
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_direction_mark(character)
}

/// The white space at the start of a line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Indent {
    pub width: usize,
    pub tabs: usize,
}

impl Indent {
    pub const TAB_WIDTH: usize = 8;

    pub fn of_line(line: &str) -> Indent {
        let margin = &line[..line.len() - line.trim_start_matches(is_blank).len()];
        let has_no_width = |blank: char| {
            is_direction_mark(blank) || matches!(blank, '\u{b}'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
        };
        let (blanks, tabs) =
            (margin.chars().filter(|&blank| !has_no_width(blank)).count(), margin.matches('\t').count());
        Indent { width: blanks + tabs * (Indent::TAB_WIDTH - 1), tabs }
    }

    /// Whether it depends on the width of a tab which of the two is deeper.
    pub fn is_ambiguous_beside(self, other: Indent) -> bool {
        let narrow = |indent: Indent| indent.width.saturating_sub(indent.tabs * (Indent::TAB_WIDTH - 1));
        self.tabs != other.tabs && self.width.cmp(&other.width) != narrow(self).cmp(&narrow(other))
    }
}

#[derive(Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    /// The first and last of the compiler's tokens that make this one.
    pub spans: (Span, Span),
    pub start: Position,
    pub end: Position,
    pub starts_line: bool,
    /// What tells a line that starts with `- x`, and continues a sum, from one that starts with `-x`.
    pub space_follows: bool,
    /// That of the line which the token is on.
    pub indent: Indent,
    /// The index of the last token of the tree that starts here: for an opening bracket, its closing one.
    pub tree_end: usize,
    /// The compiler's own form, for what may be handed back to it or to `syn`.
    pub trees: Vec<TokenTree>,
    /// The doc comments just before the token.
    pub docs: Vec<TokenTree>,
}

impl Token {
    /// A token that has no position yet.
    pub fn new(kind: Kind, text: Rc<str>, spans: (Span, Span)) -> Token {
        Token {
            kind,
            text,
            spans,
            start: Position::default(),
            end: Position::default(),
            starts_line: false,
            space_follows: false,
            indent: Indent::default(),
            tree_end: 0,
            trees: Vec::new(),
            docs: Vec::new(),
        }
    }

    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    /// What stands inside the brackets of an opening bracket or an option.
    pub fn inside(&self) -> TokenStream {
        match self.trees.last() {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        }
    }

    pub fn ends_group(&self) -> bool {
        matches!(self.kind, Kind::Close | Kind::End)
    }

    /// A line that starts with any other token can only continue the line before it.
    pub fn can_start_statement(&self) -> bool {
        match self.kind {
            Kind::Keyword => !matches!(&*self.text, "then" | "else" | "do" | "extends"),
            Kind::Symbol => {
                matches!(
                    &*self.text,
                    "-" | "!" | "???" | "+" | "++" | "*" | "&" | "|" | "@" | "#" | "$" | "~"
                )
            }
            Kind::Close | Kind::End => false,
            _ => true,
        }
    }

    /// Whether an expression can end with this token.
    pub fn ends_operand(&self) -> bool {
        match self.kind {
            Kind::Name => !self.is_infix_word() && !matches!(&*self.text, "pub" | "extern" | "private"),
            Kind::Literal | Kind::Close => true,
            _ => matches!(&*self.text, "true" | "false" | "???" | "^" | "_"),
        }
    }

    pub fn is_infix_word(&self) -> bool {
        matches!(&*self.text, "until" | "to" | "by" | "match" | "yield")
    }

    /// Whether it can both start an expression and go on from one, so that only a line break tells which.
    pub fn is_prefix_or_postfix(&self) -> bool {
        matches!(&*self.text, "(" | "[" | "{" | "-")
    }

    /// Whether an indented block can follow.
    pub fn can_open_block(&self) -> bool {
        matches!(
            &*self.text,
            "=" | "=>" | ":" | "if" | "then" | "else" | "while" | "for" | "do" | "yield" | "match"
        )
    }

    /// The token as a message names it.
    pub fn describe(&self) -> String {
        match self.kind {
            Kind::End => "the end of the block".to_owned(),
            Kind::Attribute | Kind::Option => "an attribute".to_owned(),
            Kind::Literal if self.text.ends_with(['"', '#']) => "a string".to_owned(),
            _ if self.is(FRAGMENT) => "a macro's argument".to_owned(),
            _ => format!("`{}`", self.text),
        }
    }
}
