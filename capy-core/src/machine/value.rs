//! Values and the store. Everything lives in tables until the run ends, so nothing drops recursively.

use super::footprint::{ALL_SLOTS, Footprint, Region};
use super::trace::Location;
use crate::calculus::{ClassId, Constructor, Function, Literal, Mode, Number, Var};
use crate::span::Span;
use std::collections::HashMap;
use std::rc::Rc;

/// Each `usize` is a position in the store's table of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Unit,
    Bool(bool),
    /// An integer of any type.
    Integer(Number, i128),
    /// The bits of a `Float` or a `Double` as an `f64`, so that every value equals itself.
    Real(Number, u64),
    Char(char),
    String(usize),
    Tuple(usize),
    /// An instance of a class that is not mutable; its fields are a tuple.
    Record(ClassId, usize),
    /// The case at this position in an enum; its fields are a tuple.
    Case(ClassId, usize, usize),
    Nil,
    Cons(usize),
    Closure(usize),
    Thread(usize),
    Resource(Handle),
    /// An instance of an inner class. It is only an address: each access goes through its arena.
    Node(usize),
    /// A channel, a mutex or an atomic.
    Shared(usize),
    /// What is left of a tracked value behind `Any`.
    Hidden,
}

/// A reference to something mutable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    pub resource: usize,
    /// The slots that it sees: all, unless `splitAt` made it.
    pub start: usize,
    pub end: usize,
    pub is_reader: bool,
    /// Whether its elements are aliases of a read-only holder.
    pub lends_readers: bool,
}

impl Handle {
    pub fn to(resource: usize) -> Handle {
        Handle {
            resource,
            start: ALL_SLOTS.start,
            end: ALL_SLOTS.end,
            is_reader: false,
            lends_readers: false,
        }
    }

    pub fn region(self, mode: Mode) -> Region {
        Region::new(self.resource, self.start..self.end, mode)
    }
}

impl Value {
    pub fn int(number: i64) -> Value {
        Value::Integer(Number::Int, number.into())
    }

    /// Rounds `value` to a `Float`, if that is what `number` is.
    pub fn real(number: Number, value: f64) -> Value {
        Value::Real(number, if number == Number::Float { f64::from(value as f32) } else { value }.to_bits())
    }

    #[must_use]
    pub fn reader(self) -> Value {
        match self {
            Value::Resource(handle) => Value::Resource(Handle { is_reader: true, ..handle }),
            value => value,
        }
    }

    /// A holder, as one of aliases.
    #[must_use]
    pub fn aliases(self) -> Value {
        match self {
            Value::Resource(handle) => Value::Resource(Handle { lends_readers: handle.is_reader, ..handle }),
            value => value,
        }
    }
}

/// A value, with what the roots of its `let` stand for.
#[derive(Clone, Debug)]
pub struct Answer {
    pub value: Value,
    pub roots: Vec<Footprint>,
}

impl From<Value> for Answer {
    fn from(value: Value) -> Answer {
        Answer { value, roots: Vec::new() }
    }
}

/// As much of a type argument as a run needs.
#[derive(Clone, Debug, Default)]
pub struct TypeArgument {
    /// Whether it is `own T`. The rest then speaks of `T`.
    pub is_own: bool,
    pub is_tracked: bool,
    /// What a value of it may be an alias of, if anything. Only a guarded machine fills the footprint.
    pub names: Option<Footprint>,
}

/// Anything with an identity: a cell, collection, mutable instance, node, slot, arena, channel, mutex or atomic.
#[derive(Debug)]
pub struct Mutable {
    pub constructor: Constructor,
    pub types: Vec<TypeArgument>,
    pub slots: Vec<Value>,
    /// Each value that an owned `var` field ever had, with the field's position.
    pub history: Vec<(usize, Value)>,
    /// Where the user would look for it, from each of these events on.
    pub places: Vec<(usize, Option<Location>)>,
    pub state: State,
    pub name: Option<Rc<str>>,
    /// The number of events before it got its name.
    pub named: usize,
    pub span: Span,
    /// Whether the library made it, and no code of the user's has had it yet.
    pub is_inner: bool,
}

impl Mutable {
    pub fn has_own_elements(&self) -> bool {
        self.types.last().is_some_and(|element| element.is_own)
    }
}

/// With the event that brought it about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Live,
    Frozen(usize),
    Dead(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Closure<'p> {
    pub function: &'p Function,
    pub scope: usize,
}

#[derive(Debug)]
pub enum Binding {
    /// With the time at which it was bound.
    Value(Value, usize),
    Root(Footprint),
    Type(TypeArgument),
}

/// The variables of one run of one block or call.
#[derive(Debug)]
struct Scope {
    parent: usize,
    depth: usize,
    bindings: Vec<(Var, Binding)>,
}

#[derive(Debug, Default)]
pub struct Store<'p> {
    pub strings: Vec<Rc<str>>,
    pub tuples: Vec<Vec<Value>>,
    pub conses: Vec<(Value, Value)>,
    pub closures: Vec<Closure<'p>>,
    pub mutables: Vec<Mutable>,
    /// The type arguments of records and cases, by the position of their fields, if any is tracked or `own`.
    types: HashMap<usize, Vec<TypeArgument>>,
    scopes: Vec<Scope>,
    /// The depth and position of each variable, which are the same whenever it is bound.
    addresses: Vec<(usize, usize)>,
}

/// Adds to a table, and gives the position.
pub fn append<T>(table: &mut Vec<T>, entry: T) -> usize {
    table.push(entry);
    table.len() - 1
}

impl Store<'_> {
    pub fn new_scope(&mut self, parent: Option<usize>) -> usize {
        let depth: usize = parent.map_or(0, |parent| self.scopes[parent].depth + 1);
        append(&mut self.scopes, Scope { parent: parent.unwrap_or(0), depth, bindings: Vec::new() })
    }

    pub fn bind(&mut self, scope: usize, var: Var, binding: Binding) {
        if self.addresses.len() <= var.index() {
            self.addresses.resize(var.index() + 1, (0, 0));
        }
        let scope: &mut Scope = &mut self.scopes[scope];
        self.addresses[var.index()] = (scope.depth, append(&mut scope.bindings, (var, binding)));
    }

    pub fn lookup(&self, scope: usize, var: Var) -> Option<&Binding> {
        let (depth, position): (usize, usize) = *self.addresses.get(var.index())?;
        let mut scope: &Scope = &self.scopes[scope];
        while scope.depth > depth {
            scope = &self.scopes[scope.parent];
        }
        scope.bindings.get(position).filter(|(bound, _)| *bound == var).map(|(_, binding)| binding)
    }

    pub fn bound_at(&self, scope: usize, var: Var) -> usize {
        if let Some(Binding::Value(_, time)) = self.lookup(scope, var) { *time } else { 0 }
    }

    /// Stores the fields of a record or a case, and gives their position.
    pub fn fields(&mut self, types: Vec<TypeArgument>, fields: Vec<Value>) -> usize {
        if types.iter().any(|argument| argument.is_own || argument.is_tracked) {
            self.types.insert(self.tuples.len(), types);
        }
        append(&mut self.tuples, fields)
    }

    /// The type arguments that an object was made with. Those that are missing are pure.
    pub fn types(&self, value: Value) -> &[TypeArgument] {
        match value {
            Value::Resource(handle) => &self.mutables[handle.resource].types,
            Value::Record(_, fields) | Value::Case(_, _, fields) => {
                self.types.get(&fields).map_or(&[], Vec::as_slice)
            }
            _ => &[],
        }
    }

    pub fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Unit => Value::Unit,
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::Int(number) => Value::int(*number),
            Literal::Sized(number, value) => Value::Integer(*number, *value),
            Literal::Double(value) => Value::real(Number::Double, *value),
            Literal::Float(value) => Value::real(Number::Float, f64::from(*value)),
            Literal::Char(character) => Value::Char(*character),
            Literal::String(text) => Value::String(append(&mut self.strings, text.clone())),
        }
    }

    pub fn scalar(&self, value: Value) -> Option<Literal> {
        match value {
            Value::Unit => Some(Literal::Unit),
            Value::Bool(truth) => Some(Literal::Bool(truth)),
            Value::Integer(number, value) => Some(Literal::integer(number, value)),
            Value::Real(Number::Float, bits) => Some(Literal::Float(f64::from_bits(bits) as f32)),
            Value::Real(_, bits) => Some(Literal::Double(f64::from_bits(bits))),
            Value::Char(character) => Some(Literal::Char(character)),
            Value::String(text) => Some(Literal::String(self.strings[text].clone())),
            _ => None,
        }
    }

    pub fn tuple(&mut self, parts: Vec<Value>) -> Value {
        Value::Tuple(append(&mut self.tuples, parts))
    }

    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        Value::Cons(append(&mut self.conses, (head, tail)))
    }

    pub fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rev().fold(Value::Nil, |tail, head| self.cons(*head, tail))
    }

    pub fn elements(&self, mut list: Value) -> Vec<Value> {
        let mut elements: Vec<Value> = Vec::new();
        while let Value::Cons(cons) = list {
            elements.push(self.conses[cons].0);
            list = self.conses[cons].1;
        }
        elements
    }

    /// The slots that `handle` sees.
    pub fn window(&self, handle: Handle) -> &[Value] {
        let slots: &[Value] = &self.mutables[handle.resource].slots;
        &slots[handle.start..handle.end.min(slots.len())]
    }

    /// The class and fields of an instance.
    pub fn instance(&self, value: Value) -> Option<(ClassId, &[Value])> {
        match value {
            Value::Record(class, fields) => Some((class, &self.tuples[fields])),
            Value::Resource(handle) => match self.mutables[handle.resource].constructor {
                Constructor::Class(class) => Some((class, self.window(handle))),
                _ => None,
            },
            _ => None,
        }
    }
}
