//! Types as they are at run time: without captures, permissions, locks or bounds.

use crate::calculus::{
    ClassId, ClassKind, Constructor, Literal, Number, Object, Program, Shape, Signature, Type, Var,
};
use crate::limits;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An interned [`Kind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Repr(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Unit,
    Bool,
    Number(Number),
    Char,
    Never,
    Text,
    Thread,
    Any,
    /// A type parameter of the export that is being compiled.
    Param(usize),
    /// A type parameter of a `Polymorphic` around it, counted from the inside.
    Bound(usize),
    /// The parts of any other type stand in `parts`.
    Tuple,
    List,
    Ref,
    Array,
    Buffer,
    Set,
    Slot,
    Arena,
    Channel,
    Mutex,
    Atomic,
    Class(ClassId),
    Node(ClassId),
    Enum(ClassId),
    Trait(ClassId),
    Extern(ClassId),
    /// Its parameters, and then its result.
    Function,
    /// Has this many type parameters, and one part.
    Polymorphic(usize),
    /// Its one part, where that is tracked. No value has such a type: only a type argument, or what is printed.
    Marked(Mark),
}

/// Whether printing may read a tracked value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Hidden,
    /// Whoever prints it has been charged for it.
    Shown,
}

#[derive(Clone)]
struct Node {
    kind: Kind,
    parts: Rc<[Repr]>,
    size: usize,
    depth: usize,
    is_copy: bool,
    shows_polymorphic: bool,
    hides_polymorphic: bool,
    /// One more than the highest `Param` in it.
    params: usize,
    /// The same type without marks, if it has any.
    unmarked: Option<Repr>,
}

#[derive(Clone)]
pub struct Reprs {
    nodes: Vec<Node>,
    known: FxHashMap<(Kind, Rc<[Repr]>), Repr>,
    /// For each class, whether an instance is copied, provided that its type arguments are.
    records: Vec<bool>,
    overflowed: bool,
}

impl Repr {
    pub const UNIT: Repr = Repr(0);
    pub const BOOL: Repr = Repr(1);
    pub const INT: Repr = Repr(2);
    pub const CHAR: Repr = Repr(3);
    pub const NEVER: Repr = Repr(4);
    pub const TEXT: Repr = Repr(5);
    pub const THREAD: Repr = Repr(6);
    pub const ANY: Repr = Repr(7);

    /// The number types follow the other constants, in their own order.
    pub fn number(number: Number) -> Repr {
        let before = Number::ALL.iter().filter(|other| **other != Number::Int && **other < number).count();
        if number == Number::Int { Repr::INT } else { Repr(Repr::ANY.0 + 1 + before as u32) }
    }

    pub fn of_literal(literal: &Literal) -> Repr {
        match literal {
            Literal::Unit => Repr::UNIT,
            Literal::Bool(_) => Repr::BOOL,
            Literal::Int(_) => Repr::INT,
            Literal::Sized(number, _) => Repr::number(*number),
            Literal::Double(_) => Repr::number(Number::Double),
            Literal::Float(_) => Repr::number(Number::Float),
            Literal::Char(_) => Repr::CHAR,
            Literal::String(_) => Repr::TEXT,
        }
    }
}

impl Default for Reprs {
    fn default() -> Reprs {
        let mut reprs =
            Reprs { nodes: Vec::new(), known: FxHashMap::default(), records: Vec::new(), overflowed: false };
        for kind in [
            Kind::Unit,
            Kind::Bool,
            Kind::Number(Number::Int),
            Kind::Char,
            Kind::Never,
            Kind::Text,
            Kind::Thread,
            Kind::Any,
        ]
        .into_iter()
        .chain(Number::ALL.map(Kind::Number))
        {
            reprs.intern(kind);
        }
        reprs
    }
}

impl Reprs {
    /// The same types, once it is known for each class whether it is a record.
    #[must_use]
    pub fn with_records(&self, records: Vec<bool>) -> Reprs {
        let mut reprs = Reprs { records, ..Reprs::default() };
        for node in &self.nodes {
            reprs.compose(node.kind.clone(), node.parts.to_vec());
        }
        reprs
    }

    /// Whether any type is past the limits.
    pub fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    pub fn intern(&mut self, kind: Kind) -> Repr {
        self.compose(kind, Vec::new())
    }

    pub fn compose(&mut self, kind: Kind, parts: Vec<Repr>) -> Repr {
        let key = (kind, Rc::from(parts));
        if let Some(repr) = self.known.get(&key) {
            return *repr;
        }
        let (kind, parts) = key.clone();
        let unmarked: Option<Repr> = self.without_marks(&kind, &parts);
        let is_copy = match kind {
            Kind::Unit | Kind::Bool | Kind::Number(_) | Kind::Char | Kind::Never | Kind::Tuple => true,
            Kind::Class(class) | Kind::Enum(class) => self.is_record(class),
            _ => false,
        };
        let params = if let Kind::Param(index) = kind { index + 1 } else { 0 };
        let shows_polymorphic = match kind {
            Kind::Polymorphic(_) => true,
            Kind::Class(_) | Kind::Node(_) | Kind::Enum(_) | Kind::Trait(_) => false,
            _ => parts.iter().any(|part| self.shows_polymorphic(*part)),
        };
        let hides_polymorphic = parts.iter().any(|part| {
            self.hides_polymorphic(*part) || (self.shows_polymorphic(*part) && !shows_polymorphic)
        });
        let mut node = Node {
            kind,
            parts,
            size: 1,
            depth: 1,
            is_copy,
            shows_polymorphic,
            hides_polymorphic,
            params,
            unmarked,
        };
        for part in key.1.iter().map(|part| self.node(*part)) {
            node.size = node.size.saturating_add(part.size);
            node.depth = node.depth.max(part.depth + 1);
            node.is_copy &= part.is_copy;
            node.params = node.params.max(part.params);
        }
        node.is_copy |= matches!(node.kind, Kind::Node(_));
        if let Some(plain) = unmarked.map(|plain| self.node(plain)) {
            (node.size, node.depth, node.is_copy) = (plain.size, plain.depth, plain.is_copy);
        }
        let repr = Repr(self.nodes.len() as u32);
        self.nodes.push(node);
        self.known.insert(key, repr);
        self.overflowed |= self.is_oversized(repr);
        repr
    }

    fn without_marks(&mut self, kind: &Kind, parts: &[Repr]) -> Option<Repr> {
        if let Kind::Marked(_) = kind {
            return Some(self.unmarked(parts[0]));
        }
        let has_marks: bool = parts.iter().any(|part| self.node(*part).unmarked.is_some());
        has_marks.then(|| self.compose(kind.clone(), parts.iter().map(|part| self.unmarked(*part)).collect()))
    }

    /// The type of the values.
    pub fn unmarked(&self, repr: Repr) -> Repr {
        self.node(repr).unmarked.unwrap_or(repr)
    }

    fn node(&self, repr: Repr) -> &Node {
        &self.nodes[repr.0 as usize]
    }

    pub fn kind(&self, repr: Repr) -> &Kind {
        &self.node(repr).kind
    }

    pub fn parts(&self, repr: Repr) -> Rc<[Repr]> {
        self.node(repr).parts.clone()
    }

    pub fn is_copy(&self, repr: Repr) -> bool {
        self.node(repr).is_copy
    }

    pub fn is_record(&self, class: ClassId) -> bool {
        self.records.get(class.0) == Some(&true)
    }

    /// Whether a polymorphic value is a part of it, other than in an object's fields.
    pub(super) fn shows_polymorphic(&self, repr: Repr) -> bool {
        self.node(repr).shows_polymorphic
    }

    /// Whether a polymorphic value is a part of a type argument of a class, an enum or a trait in it.
    pub(super) fn hides_polymorphic(&self, repr: Repr) -> bool {
        self.node(repr).hides_polymorphic
    }

    /// Whether it shows no object or closure, and is not tracked. What the fields of an enum that is not
    /// mutable hold is the same wherever it is named.
    pub(super) fn is_plain_data(&self, program: &Program, repr: Repr) -> bool {
        use Kind::{Bool, Char, Enum, List, Never, Number, Param, Text, Thread, Tuple, Unit};
        let is_plain: bool = match self.kind(repr) {
            Enum(class) => !program.classes[class.0].mutable,
            kind => matches!(
                kind,
                Unit | Bool | Number(_) | Char | Never | Text | Thread | Param(_) | Tuple | List
            ),
        };
        is_plain && self.parts(repr).iter().all(|part| self.is_plain_data(program, *part))
    }

    /// How many Rust generics must be in scope to name it.
    pub fn params(&self, repr: Repr) -> usize {
        self.node(repr).params
    }

    /// Nothing walks such a type: no code that runs has it, and the walk could take for ever.
    pub fn is_oversized(&self, repr: Repr) -> bool {
        let node = self.node(repr);
        node.size > limits::TYPE_SIZE || node.depth > limits::COMPILED_TYPE_DEPTH
    }

    /// Whether some choice of Rust generics could make the two equal.
    pub fn may_equal(&self, first: Repr, second: Repr) -> bool {
        let (a, b) = (self.node(first), self.node(second));
        let parts_may_equal = || a.parts.iter().zip(b.parts.iter()).all(|(a, b)| self.may_equal(*a, *b));
        first == second
            || matches!(a.kind, Kind::Param(_))
            || matches!(b.kind, Kind::Param(_))
            || (a.kind == b.kind && a.parts.len() == b.parts.len() && parts_may_equal())
    }

    /// Whether `ty` or a trait above it may equal `target`.
    pub fn may_extend(&mut self, program: &Program, ty: Repr, target: Repr) -> bool {
        let mut ty: Repr = self.unmarked(ty);
        while !self.is_oversized(ty) && !self.may_equal(ty, target) {
            let (Kind::Class(class) | Kind::Trait(class)) = self.kind(ty) else { return false };
            let class = &program.classes[class.0];
            let Some(parent) = class.parent.clone() else { return false };
            let types: Vec<_> =
                class.types.iter().map(|param| param.var).zip(self.parts(ty).to_vec()).collect();
            ty = self.erase(program, &Type::pure(Shape::Object(parent)), &types);
        }
        !self.is_oversized(ty)
    }

    pub fn class(&mut self, program: &Program, id: ClassId, args: Vec<Repr>) -> Repr {
        let kind = match program.classes[id.0].kind {
            ClassKind::Class => Kind::Class(id),
            ClassKind::Node => Kind::Node(id),
            ClassKind::Enum => Kind::Enum(id),
            ClassKind::Trait => Kind::Trait(id),
            ClassKind::Extern(_) => Kind::Extern(id),
        };
        self.compose(kind, args)
    }

    /// The types of the fields of a class or an enum.
    pub fn fields(&mut self, program: &Program, repr: Repr) -> Vec<Repr> {
        let (Kind::Class(class) | Kind::Enum(class)) = self.kind(repr) else { return Vec::new() };
        let class = &program.classes[class.0];
        let types: Vec<_> =
            class.types.iter().map(|param| param.var).zip(self.parts(repr).to_vec()).collect();
        class.fields.iter().map(|field| self.erase(program, &field.ty, &types)).collect()
    }

    pub fn erase(&mut self, program: &Program, ty: &Type, types: &[(Var, Repr)]) -> Repr {
        Eraser { reprs: self, program, types, bound: Vec::new() }.erase(ty)
    }
}

/// The arguments that are left at run time: no capture sets, and not a node's arena.
pub fn type_arguments<'t>(program: &Program, object: &'t Object) -> &'t [Type] {
    match object.constructor {
        Constructor::Class(id) => &object.args[..program.classes[id.0].types.len()],
        Constructor::Arena => &[],
        _ => &object.args,
    }
}

pub(super) fn argument_of(types: &[(Var, Repr)], var: Var) -> Option<Repr> {
    types.iter().rfind(|entry| entry.0 == var).map(|entry| entry.1)
}

struct Eraser<'a> {
    reprs: &'a mut Reprs,
    program: &'a Program,
    types: &'a [(Var, Repr)],
    bound: Vec<Var>,
}

impl Eraser<'_> {
    fn all<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Vec<Repr> {
        types.into_iter().map(|ty| self.erase(ty)).collect()
    }

    fn erase(&mut self, ty: &Type) -> Repr {
        let (kind, parts) = match &ty.shape {
            Shape::Unit | Shape::Home(_) => return Repr::UNIT,
            Shape::Bool => return Repr::BOOL,
            Shape::Number(number) => return Repr::number(*number),
            Shape::Char => return Repr::CHAR,
            Shape::Bottom | Shape::Error => return Repr::NEVER,
            Shape::String => return Repr::TEXT,
            Shape::Thread => return Repr::THREAD,
            Shape::Top => return Repr::ANY,
            Shape::Var(var) => return self.variable(*var),
            Shape::Tuple(parts) => (Kind::Tuple, self.all(parts.iter())),
            Shape::List(element) => (Kind::List, vec![self.erase(element)]),
            Shape::Function(signature) => self.function(signature),
            Shape::Object(object) => {
                let args = self.all(type_arguments(self.program, object));
                let kind = match object.constructor {
                    Constructor::Own => return args[0],
                    Constructor::Ref => Kind::Ref,
                    Constructor::Array => Kind::Array,
                    Constructor::Buffer => Kind::Buffer,
                    Constructor::Set => Kind::Set,
                    Constructor::Slot => Kind::Slot,
                    Constructor::Arena => Kind::Arena,
                    Constructor::Channel => Kind::Channel,
                    Constructor::Mutex => Kind::Mutex,
                    Constructor::Atomic => Kind::Atomic,
                    Constructor::Class(id) => return self.reprs.class(self.program, id, args),
                };
                (kind, args)
            }
        };
        self.reprs.compose(kind, parts)
    }

    fn variable(&mut self, var: Var) -> Repr {
        match self.bound.iter().rev().position(|bound| *bound == var) {
            Some(index) => self.reprs.intern(Kind::Bound(index)),
            None => self.reprs.unmarked(argument_of(self.types, var).expect("a type variable is in scope")),
        }
    }

    fn function(&mut self, signature: &Signature) -> (Kind, Vec<Repr>) {
        let (outer, count) = (self.bound.len(), signature.types.len());
        self.bound.extend(signature.types.iter().map(|param| param.var));
        let parts = self.all(signature.params.iter().map(|param| &param.ty).chain([&signature.result.ty]));
        self.bound.truncate(outer);
        (if count == 0 { Kind::Function } else { Kind::Polymorphic(count) }, parts)
    }
}
