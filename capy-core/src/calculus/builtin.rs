//! The primitives: what the library cannot say in the language. Each is a constant with an ordinary
//! signature, which is trusted.

use super::{
    Bound, CaptureParam, Captures, Constructor, Mode, Packed, Param, Role, Scalar, Shape, Signature, Type,
    TypeParam, Var, VarSupply,
};

/// A mutable collection whose elements have positions. Those of a set follow the order of insertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    Array,
    Buffer,
    Set,
}

/// A method takes its receiver first. `signature` gives the order of the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Scalar(Scalar),
    Println,
    /// Prints a string and no line break.
    Print,
    /// Panics with a string.
    Panic,
    Spawn,
    JoinThread,
    ToString,
    Fill,
    /// An empty buffer with room for this many elements.
    Reserve,
    Get(Sequence),
    /// Writes an element of an array or a buffer.
    Set(Sequence),
    Size(Sequence),
    /// Empties a buffer or a set.
    Clear(Sequence),
    Swap,
    SplitAt,
    Push,
    Pop,
    ToArray,
    Cons,
    /// The position of a key in a set, or -1.
    Find,
    /// The position of a key in a set, which gets it at the end if it is new.
    Insert,
    /// Removes the key at a position of a set, and moves the last one there.
    RemoveAt,
}

struct Builder<'a> {
    signature: Signature,
    supply: &'a VarSupply,
}

impl<'a> Builder<'a> {
    fn new(supply: &'a VarSupply) -> Builder<'a> {
        Builder { signature: Signature::returning(Type::UNIT.into()), supply }
    }

    fn generic(&mut self, name: &str) -> Type {
        let var: Var = self.supply.fresh();
        self.signature.types.push(TypeParam { var, name: name.into(), bound: Type::TOP });
        Type::pure(Shape::Var(var))
    }

    fn pure(&mut self, name: &str, ty: &Type) -> &mut Self {
        let param: Param =
            Param { var: self.supply.fresh(), name: name.into(), ty: ty.clone(), consume: false };
        self.signature.params.push(param);
        self
    }

    /// A parameter with an `any`, which the primitive reads, writes or consumes.
    fn tracked(&mut self, name: &str, ty: &Type, mode: Mode) -> &mut Self {
        let (var, position): (Var, usize) = (self.supply.fresh(), self.signature.params.len());
        let role: Role = if mode == Mode::Consume { Role::Owned(position) } else { Role::Borrowed(position) };
        self.signature.captures.push(CaptureParam { var, name: name.into(), bound: Bound::Top, role });
        let ty: Type = ty.capturing(&Captures::of(var, Mode::Write));
        self.pure(name, &if mode == Mode::Read { ty.view() } else { ty });
        self.signature.params[position].consume = mode == Mode::Consume;
        self
    }

    fn gives(&mut self, result: &Type) -> &mut Self {
        self.signature.result = result.clone().into();
        self
    }

    fn gives_fresh(&mut self, result: &Type) -> &mut Self {
        let witness: Var = self.supply.fresh();
        let ty: Type = result.capturing(&Captures::of(witness, Mode::Write));
        self.signature.result = Packed { witnesses: vec![witness], ty };
        self
    }
}

fn sequence(kind: Sequence, element: &Type) -> Type {
    let constructor: Constructor = match kind {
        Sequence::Array => Constructor::Array,
        Sequence::Buffer => Constructor::Buffer,
        Sequence::Set => Constructor::Set,
    };
    Type::object(constructor, vec![element.clone()], Captures::EMPTY)
}

/// Each primitive that is no row of the scalar table, by the name that the library or the user calls it.
const NAMED: [(&str, Builtin); 25] = [
    ("println", Builtin::Println),
    ("_print", Builtin::Print),
    ("panic", Builtin::Panic),
    ("spawn", Builtin::Spawn),
    ("ThreadHandle.join", Builtin::JoinThread),
    ("Array.fill", Builtin::Fill),
    ("_reserve", Builtin::Reserve),
    ("Array.apply", Builtin::Get(Sequence::Array)),
    ("Array.update", Builtin::Set(Sequence::Array)),
    ("Array.size", Builtin::Size(Sequence::Array)),
    ("Array.swap", Builtin::Swap),
    ("Array.splitAt", Builtin::SplitAt),
    ("Buffer.apply", Builtin::Get(Sequence::Buffer)),
    ("Buffer.update", Builtin::Set(Sequence::Buffer)),
    ("Buffer.size", Builtin::Size(Sequence::Buffer)),
    ("Buffer.clear", Builtin::Clear(Sequence::Buffer)),
    ("Buffer.push", Builtin::Push),
    ("Buffer.pop", Builtin::Pop),
    ("Buffer.toArray", Builtin::ToArray),
    ("Set._at", Builtin::Get(Sequence::Set)),
    ("Set.size", Builtin::Size(Sequence::Set)),
    ("Set.clear", Builtin::Clear(Sequence::Set)),
    ("Set._find", Builtin::Find),
    ("Set._insert", Builtin::Insert),
    ("Set._removeAt", Builtin::RemoveAt),
];

impl Builtin {
    /// Every primitive that has a name.
    pub fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
        NAMED.into_iter().chain(Scalar::all().map(|scalar| (scalar.name(), Builtin::Scalar(scalar))))
    }

    /// The signature, without its lock.
    pub fn signature(self, supply: &VarSupply) -> Signature {
        let mut s: Builder<'_> = Builder::new(supply);
        let thread: &Type = &Type::pure(Shape::Thread);
        match self {
            Builtin::Scalar(scalar) => {
                scalar.params().fold(&mut s, |s, (name, ty)| s.pure(name, &ty)).gives(&scalar.result())
            }
            Builtin::Print => s.pure("text", &Type::STRING),
            Builtin::Panic => s.pure("message", &Type::STRING).gives(&Type::BOTTOM),
            Builtin::Spawn => {
                let f: Type = Type::function(Signature::returning(Type::UNIT.into()), Captures::EMPTY);
                s.tracked("f", &f, Mode::Consume).gives(thread)
            }
            Builtin::JoinThread => s.pure("this", thread),
            _ => self.generic_signature(&mut s),
        };
        s.signature
    }

    /// The primitives whose first type parameter is `T`.
    fn generic_signature<'b, 'a>(self, s: &'b mut Builder<'a>) -> &'b mut Builder<'a> {
        let t: &Type = &s.generic("T");
        let (int, list): (&Type, &Type) = (&Type::INT, &Type::list(t.clone()));
        let [array, buffer, set]: &[Type; 3] =
            &[Sequence::Array, Sequence::Buffer, Sequence::Set].map(|kind| sequence(kind, t));
        match self {
            Builtin::Println => s.pure("x", t),
            Builtin::ToString => s.pure("this", t).gives(&Type::STRING),
            Builtin::Fill => s.pure("n", int).pure("value", t).gives_fresh(array),
            Builtin::Reserve => s.pure("n", int).gives_fresh(buffer),
            Builtin::Get(kind) => s.tracked("this", &sequence(kind, t), Mode::Read).pure("i", int).gives(t),
            // A set is not written by position and an array never shrinks, so nothing can call these.
            Builtin::Set(Sequence::Set) | Builtin::Clear(Sequence::Array) => s.pure("this", &Type::BOTTOM),
            Builtin::Set(kind) => {
                s.tracked("this", &sequence(kind, t), Mode::Write).pure("i", int).pure("value", t)
            }
            Builtin::Size(kind) => s.tracked("this", &sequence(kind, t), Mode::Read).gives(int),
            Builtin::Clear(kind) => s.tracked("this", &sequence(kind, t), Mode::Write),
            Builtin::Swap => s.tracked("this", array, Mode::Write).pure("i", int).pure("j", int),
            Builtin::SplitAt => {
                let mut halves: Builder<'_> = Builder::new(s.supply);
                halves.tracked("left", array, Mode::Write).tracked("right", array, Mode::Write);
                let f: Type = Type::function(halves.signature, Captures::EMPTY);
                s.tracked("this", array, Mode::Write).pure("mid", int).tracked("f", &f, Mode::Write)
            }
            Builtin::Push => s.tracked("this", buffer, Mode::Write).pure("x", t),
            Builtin::Pop => s.tracked("this", buffer, Mode::Write).gives(t),
            Builtin::ToArray => s.tracked("this", buffer, Mode::Consume).gives_fresh(array),
            Builtin::Cons => s.pure("head", t).pure("tail", list).gives(list),
            Builtin::Find => s.tracked("this", set, Mode::Read).pure("key", t).gives(int),
            Builtin::Insert => s.tracked("this", set, Mode::Write).pure("key", t).gives(int),
            Builtin::RemoveAt => s.tracked("this", set, Mode::Write).pure("i", int),
            _ => unreachable!("`signature` covers the primitives that are not generic"),
        }
    }
}
