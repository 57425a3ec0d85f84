//! Builds core programs from text, and checks nothing. One name is one variable, wherever it stands.
//!
//! | form | meaning |
//! | --- | --- |
//! | `let <c, x> = t`, `let x = t`, `t` | statements; `unit`, `1`, `true` and `text` are bound already |
//! | `give <{a}> x: exists w. T` | a block's witnesses, value and type; by default its function's result, or `Unit` |
//! | `fun f^{a}[T <: U, c^ <: {a}, own w](x: T) lock[{c}, {self}, ro {c}]: R { .. }` | a function; `and` joins a group |
//! | `fn^{a}[..](..) lock[..]: R` | its type; `Job` is `fn(): Unit`, and `Cell` is `Ref[Int]` |
//! | `x: T`, `x as T`, `ro x` | `Sub`, `Widen` and `Reader` |
//! | `par^{A} { .. } and^{B} { .. }` | `par`, with the declared uses of its sides |
//! | `mutable class C[T] extends P { owned f: T; slot m(..); m = g }` | a class; after `later`, `declare C` declares it |
//! | `enum E[T] { case K(pure f: T); toString = g }`, `make K[T](x)` | an enum, and a value of one of its cases |
//! | `match x { case K(y @ _) if { .. } { .. } }` | a match; patterns are also `1`, `(p, q)`, `Nil`, `Cons(p, q)` and `Or(p, q)` |
//! | `label l: T { .. }`, `exit l <{a}> x` | a block that `exit` can leave |
//! | `for i from until { .. }`, `each x list { .. }` | `For` and `ForEach` |
//! | `Own[T]`, `aliases x`, `owned var f: T` | `own T`, `Aliases`, and an owned field that can be assigned |
//! | `fn(..) named {a}` | a signature whose calls are charged for `a`, whatever its parameters' types name |
//! | `inner class N { var next: N[at THIS] }`, `N[at x]` | an inner class, and the type of a node in the arena `x` |
//! | `node x N(..)`, `load x n f`, `store x n f y` | `NewNode`, `SelectNode` and `AssignNode` in the arena `x` |
//!
//! `Missing`, `missing` and `unsupplied` name a class, a member and a variable that do not exist.

mod classes;
mod patterns;
mod terms;
mod types;

use capy_core::calculus::{
    Body, Captures, Class, ClassId, Field, Function, Literal, Names, Program, Signature, SlotId, Term, Type,
    Var, VarSupply,
};
use capy_core::span::{Name, Span};
use std::collections::HashMap;

#[derive(Default)]
struct Reader<'t> {
    /// Words and single marks, with their lines.
    tokens: Vec<(&'t str, u32)>,
    at: usize,
    supply: VarSupply,
    vars: HashMap<&'t str, Var>,
    names: Names,
    class_names: Vec<&'t str>,
    classes: Vec<Class>,
    fields: HashMap<&'t str, Field>,
    cases: HashMap<&'t str, (ClassId, usize)>,
    slots: HashMap<&'t str, SlotId>,
}

fn tokens(text: &str) -> Vec<(&str, u32)> {
    let mut tokens = Vec::new();
    for (mut rest, line) in text.lines().map(str::trim).zip(1..) {
        while !rest.is_empty() {
            let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(1));
            tokens.push((token, line));
            rest = after.trim_start();
        }
    }
    tokens
}

pub fn read(text: &str) -> Program {
    let mut reader = Reader { tokens: [tokens(text), vec![("}", 0)]].concat(), ..Reader::default() };
    let headers = reader.tokens.windows(2).filter(|pair| matches!(pair[0].0, "class" | "trait" | "enum"));
    reader.class_names = headers.map(|pair| pair[1].0).collect();

    let mut body = reader.rest_of_block(&Type::UNIT.into());
    assert_eq!(reader.at, reader.tokens.len(), "a brace too many in {text}");
    let literals = [
        ("unit", Literal::Unit),
        ("1", Literal::Int(1)),
        ("true", Literal::Bool(true)),
        ("text", Literal::String("text".into())),
    ];
    for (name, literal) in literals {
        let var = reader.named(name);
        body.statements.insert(0, terms::binding(Vec::new(), var, Term::Literal(literal), Span::default()));
    }
    let main = Function {
        var: reader.supply.fresh(),
        signature: Signature::returning(body.ty.clone()).into(),
        captures: Captures::EMPTY,
        body: Body::Block(body),
        span: Span::default(),
    };
    let Reader { classes, names, supply, .. } = reader;
    Program { main, inputs: Vec::new(), value_span: Span::default(), classes, exports: None, names, supply }
}

impl<'t> Reader<'t> {
    fn peek(&self) -> &'t str {
        self.tokens[self.at].0
    }

    fn span(&self) -> Span {
        Span { line: self.tokens[self.at].1, ..Span::default() }
    }

    fn next(&mut self) -> &'t str {
        self.at += 1;
        self.tokens[self.at - 1].0
    }

    /// Skips `expected`, whose tokens spaces part, if it comes next.
    fn eat(&mut self, expected: &str) -> bool {
        let count = expected.split(' ').count();
        let found = self.tokens[self.at..].iter().take(count).map(|token| token.0).eq(expected.split(' '));
        self.at += if found { count } else { 0 };
        found
    }

    fn expect(&mut self, expected: &str) {
        assert!(self.eat(expected), "expected `{expected}` at {:?}", &self.tokens[self.at..]);
    }

    /// Items with commas between them, and then `close`.
    fn until<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self));
            self.eat(",");
        }
        items
    }

    /// Items between `open` and `close`; none if `open` does not come next.
    fn list<T>(&mut self, open: &str, close: &str, item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        if self.eat(open) { self.until(close, item) } else { Vec::new() }
    }

    fn name(&mut self) -> Name {
        Name { span: self.span(), text: self.next().into() }
    }

    fn named(&mut self, name: &'t str) -> Var {
        match name {
            "self" => Var::SELF,
            "THIS" => Var::THIS,
            "unsupplied" => Var::UNKNOWN,
            _ => *self.vars.entry(name).or_insert_with(|| {
                let var = self.supply.fresh();
                self.names.set(var, Name { text: name.into(), span: Span::default() });
                var
            }),
        }
    }

    fn var(&mut self) -> Var {
        let name = self.next();
        assert!(
            name.starts_with(char::is_alphanumeric),
            "expected a name before {:?}",
            &self.tokens[self.at..]
        );
        self.named(name)
    }
}
