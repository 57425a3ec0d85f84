//! The tree that the parser builds: the user's text, with no name resolved.

pub use crate::operator::{BinaryOp, UnaryOp};
pub use crate::span::{Exposure, Name};
use crate::span::{RustCode, Span};
use std::rc::Rc;

#[derive(Debug, Default)]
pub struct Program {
    /// The inside of each leading `#![..]`.
    pub options: Vec<RustCode>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Val {
        pattern: Pattern,
        ty: Option<Type>,
        value: Expr,
    },
    Var {
        name: Name,
        ty: Option<Type>,
        value: Expr,
    },
    Def(Box<Def>),
    Alias {
        name: Name,
        params: Vec<Name>,
        body: Type,
    },
    Class(Box<Class>),
    Enum(Box<Enum>),
    ExternVal {
        name: Name,
        consume: bool,
        ty: Type,
        rust: Option<RustCode>,
    },
    /// The `Def` has no body.
    ExternDef {
        def: Box<Def>,
        rust: Option<RustCode>,
    },
    ExternType {
        name: Name,
        rust: RustCode,
    },
    Expr(Expr),
    /// A statement with a syntax error, and the names that it seems to declare.
    Invalid(Vec<Name>),
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Wildcard,
    Name(Name),
    /// A number, character, string, `true`, `false` or `()`.
    Literal(Expr),
    /// Two or more parts.
    Tuple(Vec<Pattern>),
    /// `Nil`, `List(a, b)`, `Colour.Red`, `Some(x)`
    Case {
        path: Vec<Name>,
        args: Option<Vec<Pattern>>,
    },
    Cons(Box<Pattern>, Box<Pattern>),
    /// Two or more choices.
    Or(Vec<Pattern>),
    /// `name @ pattern`
    Bind(Name, Box<Pattern>),
    /// The whole pattern of an arm with a bad head. That arm's body is `Invalid` too.
    Invalid,
}

#[derive(Debug)]
pub struct Def {
    pub exposure: Exposure,
    pub name: Name,
    pub generics: Vec<Generic>,
    /// Every parameter of a `def` has a type.
    pub lists: Vec<Vec<Param>>,
    pub result: Option<Type>,
    pub body: Option<Expr>,
}

#[derive(Debug)]
pub struct Param {
    pub consume: bool,
    /// `None` for `_`, and for an unnamed parameter of a function type.
    pub name: Option<Name>,
    /// `None` only in a closure.
    pub ty: Option<Type>,
    /// Only in the library.
    pub default: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Generic {
    Type { name: Name, bound: Option<Type> },
    Capture { name: Name, bound: CaptureBound },
}

#[derive(Debug)]
pub enum CaptureBound {
    None,
    ReadOnly,
    Set(Vec<Capture>),
}

#[derive(Debug)]
pub struct Class {
    pub exposure: Exposure,
    pub is_trait: bool,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub params: Vec<ClassParam>,
    pub parent: Option<Type>,
    pub members: Vec<Member>,
}

/// A `case class` is an enum with one case, of its own name.
#[derive(Debug)]
pub struct Enum {
    pub exposure: Exposure,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub is_case_class: bool,
    pub cases: Vec<Case>,
    /// Methods, and an `Invalid` one for each other member and each case that cannot be read.
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub struct Case {
    /// Doc comments and other outer attributes, whole.
    pub attributes: Option<RustCode>,
    pub name: Name,
    /// None is a `var`, and each is public unless it is marked `private`.
    pub fields: Option<Vec<ClassParam>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct ClassParam {
    pub consume: bool,
    /// Marked `val` or `var`, and not `private`.
    pub public: bool,
    pub is_var: bool,
    pub name: Name,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Member {
    pub private: bool,
    pub kind: MemberKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum MemberKind {
    Field {
        is_var: bool,
        name: Name,
        ty: Option<Type>,
        value: Expr,
    },
    Method {
        receiver: Receiver,
        is_override: bool,
        def: Box<Def>,
    },
    Class(Box<Class>),
    /// A member with a syntax error, and the name that it seems to declare.
    Invalid(Option<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    Plain,
    Update,
    Consume,
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Named {
        name: Name,
        args: Vec<Type>,
    },
    /// Two or more parts.
    Tuple(Vec<Type>),
    /// `T^{..}`; `T^` arrives as `T^{any}`.
    Capturing(Box<Type>, Vec<Capture>),
    ReadOnly(Box<Type>),
    Own(Box<Type>),
    /// `g.Node`: the path of the owner, and then the class.
    Inner(Vec<Name>, Name),
    /// `{a, b}`, as an argument of a class.
    Captures(Vec<Capture>),
    /// `->` arrives with no captures and `=>` with `{any}`.
    Function {
        params: Vec<Param>,
        captures: Vec<Capture>,
        result: Box<Type>,
    },
    Polymorphic {
        generics: Vec<Generic>,
        captures: Vec<Capture>,
        result: Box<Type>,
    },
    Invalid,
}

#[derive(Debug)]
pub struct Capture {
    pub target: CaptureTarget,
    pub mode: CaptureMode,
    pub span: Span,
}

#[derive(Debug)]
pub enum CaptureTarget {
    Any,
    Fresh,
    /// A name (`this` is one) and the fields selected from it.
    Path(Vec<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaptureMode {
    Read,
    Write,
    Consume,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Unit,
    Bool(bool),
    /// A leading `-` is folded in, so that the least `Int` can be written. From the least `i64` to the greatest `u64`.
    Int(i128),
    Double(f64),
    Char(char),
    String(Rc<str>),
    /// `s "a $b"` or `f "$x%.3f"`. All that is inside has the span of the string.
    Interpolate(Vec<Piece>),
    /// `this`, `par`, `Nil` and the rest of the prelude are names like any other.
    Name(Name),
    /// `new C`; its arguments are an `Instantiate` and a `Call` around it.
    New(Name),
    /// `???`
    Unimplemented,
    Block(Vec<Statement>),
    /// Two or more parts.
    Tuple(Vec<Expr>),
    Ascribe(Box<Expr>, Type),
    /// `_ + _` arrives as one, with the parameters `_$1` and `_$2`. Only a `(_: T)` gives such a one a type.
    Closure {
        params: Vec<Param>,
        body: Box<Expr>,
    },
    /// `{ case .. }`, a closure.
    Cases(Vec<Arm>),
    Polymorphic {
        generics: Vec<Generic>,
        body: Box<Expr>,
    },
    /// `o.m`, and `p._1` too.
    Select(Box<Expr>, Name),
    Instantiate(Box<Expr>, Vec<GenericArg>),
    /// A trailing lambda is a call with that one argument.
    Call(Box<Expr>, Vec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    /// `first op e op e ..`, grouped to the left. A long sum is one node, not a deep tree.
    Binary {
        first: Box<Expr>,
        rest: Vec<(BinaryOp, Expr)>,
    },
    /// `a :: b :: tail`
    Cons {
        heads: Vec<Expr>,
        tail: Box<Expr>,
    },
    /// `first ++ e ++ e ..`, grouped to the left.
    Append {
        first: Box<Expr>,
        rest: Vec<Expr>,
    },
    /// `from to e` or `from until e`, with or without `by step`.
    Range {
        from: Box<Expr>,
        to: Box<Expr>,
        inclusive: bool,
        step: Option<Box<Expr>>,
    },
    /// `target = value`, or `target += value` and its kin.
    Assign {
        target: Box<Expr>,
        op: Option<BinaryOp>,
        value: Box<Expr>,
    },
    /// `cell := value`
    Write {
        cell: Box<Expr>,
        value: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    /// The first clause is a generator.
    For {
        clauses: Vec<Clause>,
        yields: bool,
        body: Box<Expr>,
    },
    /// One or more arms.
    Match {
        value: Box<Expr>,
        arms: Vec<Arm>,
    },
    Return(Option<Box<Expr>>),
    Break,
    Continue,
    Invalid,
}

#[derive(Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
    pub span: Span,
}

#[derive(Debug)]
pub enum Clause {
    /// `pattern <- source`
    Generator {
        pattern: Pattern,
        source: Expr,
    },
    Guard(Expr),
    /// `pattern = value`
    Value {
        pattern: Pattern,
        value: Expr,
    },
}

#[derive(Debug)]
pub enum Piece {
    /// Never empty, and never next to another.
    Text(Rc<str>),
    Value(Expr, Option<Format>),
}

/// `%-8.3f` and the like. Its flags and precision suit its conversion, and `left` or `zero` comes with a width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub left: bool,
    pub plus: bool,
    pub zero: bool,
    pub width: Option<u16>,
    pub precision: Option<u16>,
    /// One of `d f e s x X o b c`.
    pub conversion: char,
}

#[derive(Debug)]
pub enum GenericArg {
    Type(Type),
    Captures(Vec<Capture>, Span),
}
