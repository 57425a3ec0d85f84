//! Terms, in monadic normal form: every operand is a variable.

use super::{Builtin, Captures, ClassId, Packed, Path, Shape, Signature, SlotId, Type, Var};
use crate::operator::{BinaryOp, UnaryOp};
use crate::span::{RustCode, Span};
use std::rc::Rc;

/// Statements, and then `value` packed at `ty`.
#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub value: Var,
    /// What each witness of `ty` stands for. The block consumes them.
    pub witnesses: Vec<Captures>,
    pub ty: Packed,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let(Let),
    /// Functions that may call each other, and the classes whose constructors and methods are among them.
    /// A closure is a group of one.
    Functions {
        classes: Vec<ClassId>,
        functions: Vec<Function>,
    },
}

/// `let ⟨roots, var⟩ = term`: an unpack, or a plain `let` if there are no roots.
#[derive(Clone, Debug)]
pub struct Let {
    pub roots: Vec<Var>,
    pub var: Var,
    pub term: Term,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub var: Var,
    /// The body uses this signature's own variables.
    pub signature: Rc<Signature>,
    pub captures: Captures,
    pub body: Body,
    /// Its name, or all of a closure.
    pub span: Span,
}

impl Function {
    pub fn ty(&self) -> Type {
        Type { shape: Shape::Function(self.signature.clone()), captures: self.captures.clone() }
    }
}

#[derive(Clone, Debug)]
pub enum Body {
    Block(Block),
    /// An `extern def`: its Rust body, or `None` for the Rust function of its name.
    Extern(Option<RustCode>),
}

#[derive(Clone, Debug)]
pub enum Term {
    Literal(Literal),
    /// The same value at a supertype that differs only in capture sets.
    Sub(Var, Type),
    /// The same value at a supertype of another shape: `Any`, a trait, a type variable's bound, or any type
    /// if it has none itself (`???`). It reaches into tuples and lists. All other subtyping keeps the shape.
    Widen(Var, Type),
    /// The read-only view of a mutable object.
    Reader(Var),
    Call(Box<Call>),
    /// A new cell with this content type; binds one root.
    Alloc(Var, Type),
    Read(Var),
    /// `cell := value`
    Write(Var, Var),
    /// Frees any mutable object.
    Dealloc(Var),
    /// Consumes a mutable object and gives it back read-only and pure.
    Freeze(Var),
    Tuple(Vec<Var>),
    /// Counts from 0.
    Project(Var, usize),
    /// A new list, array or buffer with this element type; the last two bind one root.
    Collection(Collection, Type, Vec<Var>),
    Unary(UnaryOp, Var),
    /// Both operands have one type. `&&` and `||` arrive as `If`.
    Binary(BinaryOp, Var, Var),
    /// A new instance with these type arguments and fields; binds one root if the class is mutable.
    New(ClassId, Vec<Type>, Vec<Var>),
    /// Reads the last field of the path. Those before it are tracked.
    Select(Path),
    /// Writes the `var` field at the end of the path.
    Assign(Path, Var),
    Block(Box<Block>),
    If(Var, Box<Block>, Box<Block>),
    /// The condition, and the body.
    While(Box<Block>, Box<Block>),
    For {
        index: Var,
        from: Var,
        until: Var,
        body: Box<Block>,
    },
    /// Runs both at once and yields the pair; binds the roots of the left, then those of the right.
    Par(Box<Branch>, Box<Branch>),
    /// Stands where an error was reported. The kernel refuses it.
    Error,
}

/// One side of a `par`, with all that it may use of what lies outside it.
#[derive(Clone, Debug)]
pub struct Branch {
    pub uses: Captures,
    pub block: Block,
    pub span: Span,
}

/// `unlock callee[types][captures](args)`. The arguments of owned capture parameters are consumed.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub types: Vec<Type>,
    pub captures: Vec<Captures>,
    pub args: Vec<Var>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    Var(Var),
    Builtin(Builtin),
    /// Dispatches on the first argument, whose type is the slot's own trait.
    Slot(SlotId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    Double(f64),
    String(Rc<str>),
}

impl Literal {
    pub fn ty(&self) -> Type {
        match self {
            Literal::Unit => Type::UNIT,
            Literal::Bool(_) => Type::BOOL,
            Literal::Int(_) => Type::INT,
            Literal::Double(_) => Type::DOUBLE,
            Literal::String(_) => Type::STRING,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    List,
    Array,
    Buffer,
}
