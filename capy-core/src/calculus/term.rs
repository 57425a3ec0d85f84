//! Terms, in monadic normal form: every operand is a variable.

use super::{
    Builtin, Captures, ClassId, Field, Number, Packed, Path, Pattern, Shape, Signature, SlotId, Type, Var,
};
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
    /// What an `Exit` inside it calls it.
    pub label: Option<Var>,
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
    /// A holder, with each of its `own` elements seen as an alias of it.
    Aliases(Var),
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
    /// A new list, array, buffer or set with this element type; all but a list bind one root.
    Collection(Collection, Type, Vec<Var>),
    Unary(UnaryOp, Var),
    /// Both operands have one type, but the distance of a shift is an `Int`. `&&` and `||` arrive as `If`.
    Binary(BinaryOp, Var, Var),
    /// A number as one of another type, by the rules of Rust's `as`.
    Convert(Var, Number),
    /// A new instance with these type arguments and fields; binds one root if the class is mutable.
    New(ClassId, Vec<Type>, Vec<Var>),
    /// Reads the last field of the path. Those before it are tracked.
    Select(Path),
    /// Writes the `var` field at the end of the path. An owned one consumes the value.
    Assign(Path, Var),
    /// A new node in this arena, with these type arguments and fields. It consumes the owned ones.
    NewNode(Var, ClassId, Vec<Type>, Vec<Var>),
    SelectNode(NodeField),
    /// As `Assign`.
    AssignNode(NodeField, Var),
    Block(Box<Block>),
    If(Var, Box<Block>, Box<Block>),
    /// Runs the first arm that fits, and panics if none does.
    Match(Var, Vec<Arm>),
    /// Leaves a block around it. It has type `Nothing`.
    Exit(Box<Exit>),
    /// The condition, and the body.
    While(Box<Block>, Box<Block>),
    For {
        index: Var,
        from: Var,
        until: Var,
        body: Box<Block>,
    },
    /// Runs the body for each element of a list.
    ForEach {
        element: Var,
        list: Var,
        body: Box<Block>,
    },
    /// Runs both at once and yields the pair; binds the roots of the left, then those of the right.
    Par(Box<Branch>, Box<Branch>),
    /// Stands where an error was reported. The kernel refuses it.
    Error,
}

impl Term {
    /// The blocks right inside it.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Term::Block(body) | Term::For { body, .. } | Term::ForEach { body, .. } => vec![body],
            Term::If(_, first, second) | Term::While(first, second) => vec![first, second],
            Term::Match(_, arms) => arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).collect(),
            Term::Par(left, right) => vec![&left.block, &right.block],
            _ => Vec::new(),
        }
    }
}

/// A field of a node, and the arena that the node lives in.
#[derive(Clone, Copy, Debug)]
pub struct NodeField {
    pub arena: Var,
    pub node: Var,
    pub field: Field,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Block>,
    pub body: Block,
}

/// Ends the block of `label` at once, as if `value` and `witnesses` were its own.
/// No function and no side of a `par` lies between the two.
#[derive(Clone, Debug)]
pub struct Exit {
    pub label: Var,
    pub value: Var,
    pub witnesses: Vec<Captures>,
}

/// One side of a `par`, with all that it may use of what lies outside it.
#[derive(Clone, Debug)]
pub struct Branch {
    pub uses: Captures,
    pub block: Block,
    pub span: Span,
}

/// `unlock callee[types][captures](args)`. The arguments of owned capture parameters are consumed.
///
/// If the last type argument of a primitive or a case is `own T`, it has its owning signature, at `T`.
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
    /// Makes the case at this position in an enum, from its fields.
    Case(ClassId, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    /// An integer of another type than `Int`, which holds it.
    Sized(Number, i128),
    Double(f64),
    Float(f32),
    Char(char),
    String(Rc<str>),
}

impl Literal {
    /// `value` as a `number`, rounded if that is no integer type. The caller knows that an integer type holds it.
    pub fn integer(number: Number, value: i128) -> Literal {
        match number {
            Number::Int => Literal::Int(value as i64),
            Number::Double => Literal::Double(value as f64),
            Number::Float => Literal::Float(value as f32),
            _ => Literal::Sized(number, value),
        }
    }

    /// As `println` shows it.
    pub fn shown(&self) -> String {
        match self {
            Literal::Unit => "()".to_owned(),
            Literal::Bool(truth) => truth.to_string(),
            Literal::Int(value) => value.to_string(),
            Literal::Sized(_, value) => value.to_string(),
            Literal::Double(value) => format!("{value:?}"),
            Literal::Float(value) => format!("{value:?}"),
            Literal::Char(character) => character.to_string(),
            Literal::String(text) => text.to_string(),
        }
    }

    /// As a program writes it.
    pub fn written(&self) -> String {
        match self {
            Literal::Char(character) => format!("{character:?}"),
            Literal::String(text) => format!("{text:?}"),
            _ => self.shown(),
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Literal::Unit => Type::UNIT,
            Literal::Bool(_) => Type::BOOL,
            Literal::Int(_) => Type::INT,
            Literal::Sized(number, _) => Type::number(*number),
            Literal::Double(_) => Type::DOUBLE,
            Literal::Float(_) => Type::number(Number::Float),
            Literal::Char(_) => Type::CHAR,
            Literal::String(_) => Type::STRING,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    List,
    Array,
    Buffer,
    Set,
}
