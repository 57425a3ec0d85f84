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
pub enum Pattern {
    Name(Name),
    Wildcard(Span),
    Tuple(Vec<Pattern>, Span),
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
    /// A leading `-` is folded in, so that the least `Int` can be written.
    Int(i64),
    Double(f64),
    String(Rc<str>),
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
    Closure {
        params: Vec<Param>,
        body: Box<Expr>,
    },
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
    For {
        index: Option<Name>,
        from: Box<Expr>,
        until: Box<Expr>,
        body: Box<Expr>,
    },
    Invalid,
}

#[derive(Debug)]
pub enum GenericArg {
    Type(Type),
    Captures(Vec<Capture>, Span),
}
