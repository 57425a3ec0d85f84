//! Flattens Rust's token trees into our tokens. Nothing here recurses, so any depth of brackets is safe.

use super::token::{FRAGMENT, Kind, Token};
use crate::limits;
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use std::collections::VecDeque;
use std::mem;

/// The last token is `Kind::End`, and none has a position yet. Fails with the first past [`limits::TOKENS`].
pub fn lex(stream: TokenStream) -> Result<Vec<Token>, Span> {
    let mut lexer = Lexer { tokens: Vec::new(), docs: Vec::new() };
    let mut rest: VecDeque<TokenTree> = stream.into_iter().collect();
    let mut enclosing = Vec::new();
    loop {
        if lexer.tokens.len() > limits::TOKENS {
            return Err(lexer.tokens[limits::TOKENS].spans.0);
        }
        match rest.pop_front() {
            Some(TokenTree::Group(group)) => {
                lexer.open(&group);
                let inside = group.stream().into_iter().collect();
                enclosing.push((group, mem::replace(&mut rest, inside)));
            }
            Some(TokenTree::Punct(punct)) => lexer.punctuation(punct, &mut rest),
            Some(word) => lexer.word(word),
            None => {
                let Some((group, after)) = enclosing.pop() else { break };
                lexer.close(&group);
                rest = after;
            }
        }
    }
    let last = lexer.tokens.last().map_or_else(Span::call_site, |token| token.spans.1);
    lexer.push(Kind::End, "", (last, last), Vec::new());
    Ok(lexer.tokens)
}

/// Pairs the brackets, once those of fragments that need none (`$t:ty`, `$v:vis`, ..) are dropped.
pub fn link_brackets(tokens: Vec<Token>) -> Vec<Token> {
    let mut linked: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut open = Vec::new();
    let mut dropped_line_start = None;
    for mut token in tokens {
        if let Some((starts_line, indent, mut docs)) = dropped_line_start.take() {
            (token.starts_line, token.indent) = (starts_line, indent);
            token.docs.append(&mut docs);
        }
        let index = linked.len();
        token.tree_end = index;
        match token.kind {
            Kind::Open if token.is(FRAGMENT) && needs_no_brackets(token.inside()) => {
                dropped_line_start = Some((token.starts_line, token.indent, token.docs));
                open.push((None, index));
                continue;
            }
            Kind::Open => open.push((Some(index), index)),
            Kind::Close => match open.pop() {
                Some((Some(opening), _)) => linked[opening].tree_end = index,
                dropped => {
                    let was_empty = dropped.is_some_and(|(_, first)| first == index);
                    if was_empty && token.starts_line {
                        dropped_line_start = Some((true, token.indent, token.docs));
                    }
                    continue;
                }
            },
            _ => {}
        }
        linked.push(token);
    }
    linked
}

fn needs_no_brackets(fragment: TokenStream) -> bool {
    let mut trees = fragment.into_iter();
    matches!(trees.next(), Some(TokenTree::Ident(word)) if word == "pub") || trees.next().is_none()
}

struct Lexer {
    tokens: Vec<Token>,
    docs: Vec<TokenTree>,
}

impl Lexer {
    fn push(&mut self, kind: Kind, text: &str, spans: (Span, Span), trees: Vec<TokenTree>) {
        self.tokens.push(Token {
            trees,
            docs: mem::take(&mut self.docs),
            ..Token::new(kind, text.into(), spans)
        });
    }

    fn open(&mut self, group: &Group) {
        let span = group.span_open();
        self.push(Kind::Open, brackets(group).0, (span, span), vec![group.clone().into()]);
    }

    fn close(&mut self, group: &Group) {
        let span = if group.delimiter() == Delimiter::None { group.span() } else { group.span_close() };
        self.push(Kind::Close, brackets(group).1, (span, span), Vec::new());
    }

    fn word(&mut self, word: TokenTree) {
        let (text, span) = (word.to_string(), word.span());
        let kind = if matches!(word, TokenTree::Literal(_)) { Kind::Literal } else { kind_of_word(&text) };
        let trees = if kind == Kind::Literal || text == "pub" { vec![word] } else { Vec::new() };
        self.push(kind, &text, (span, span), trees);
    }

    fn punctuation(&mut self, first: Punct, rest: &mut VecDeque<TokenTree>) {
        if first.as_char() == '#' && self.attribute(&first, rest) {
            return;
        }
        let mut text = first.as_char().to_string();
        let mut last = first.clone();
        while let Some(TokenTree::Punct(next)) = rest.front() {
            let mut longer = text.clone();
            longer.push(next.as_char());
            if !is_operator(&longer) || !touch(&last, next, &longer) {
                break;
            }
            (text, last) = (longer, next.clone());
            rest.pop_front();
        }
        self.push(Kind::Symbol, &text, (first.span(), last.span()), Vec::new());
    }

    /// Takes the rest of an attribute or doc comment, if `hash` starts one.
    fn attribute(&mut self, hash: &Punct, rest: &mut VecDeque<TokenTree>) -> bool {
        let is_inner = matches!(rest.front(), Some(TokenTree::Punct(bang)) if bang.as_char() == '!');
        let group_at = usize::from(is_inner);
        let group = match rest.get(group_at) {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => group,
            _ => return false,
        };
        let spans = (hash.span(), group.span());
        // All the tokens that stand for a comment have that comment's span.
        let is_comment = spans.0.start() == spans.1.start()
            && matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(word)) if word == "doc");
        let trees = [hash.clone().into()].into_iter().chain(rest.drain(..=group_at)).collect();
        match (is_comment, is_inner) {
            (true, true) => {}
            (true, false) => self.docs.extend(trees),
            (false, true) => self.push(Kind::Option, "#![]", spans, trees),
            (false, false) => self.push(Kind::Attribute, "#[]", spans, trees),
        }
        true
    }
}

pub fn kind_of_word(word: &str) -> Kind {
    match word {
        "val" | "var" | "def" | "type" | "class" | "trait" | "extends" | "new" | "_" => Kind::Keyword,
        "if" | "then" | "else" | "while" | "for" | "do" | "true" | "false" => Kind::Keyword,
        _ => Kind::Name,
    }
}

fn brackets(group: &Group) -> (&'static str, &'static str) {
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => (FRAGMENT, FRAGMENT),
    }
}

/// `<-` and `^=` are left to the parser, because of `a<-1` and `T^=>`.
pub fn is_operator(text: &str) -> bool {
    matches!(text, "=>" | "->" | "::" | ".." | "==" | "!=" | "<=" | ">=" | "&&" | "||" | "<<" | ">>")
        || matches!(text, "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "<<=" | ">>=")
        || is_unknown_to_rust(text)
}

fn is_unknown_to_rust(operator: &str) -> bool {
    matches!(operator, ":=" | "<:" | "??" | "???" | "++" | "++=" | ":+" | ">>>" | ">>>=")
}

/// Macros keep only Rust's own operators joint, so positions decide for the others, if there are any.
fn touch(left: &Punct, right: &Punct, operator: &str) -> bool {
    if left.spacing() == Spacing::Joint {
        return true;
    }
    let start = right.span().start();
    if left.span().start() == start { is_unknown_to_rust(operator) } else { left.span().end() == start }
}
