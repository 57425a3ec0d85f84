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
    /// Lends the elements of a buffer as an array.
    AsArray,
    ToBuffer,
    /// Consumes a buffer, and gives its last element and the rest.
    TakeLast,
    NewSlot,
    /// Drops what the slot held.
    Put,
    /// Empties a slot, and panics if it is empty already.
    Take,
    NewArena,
    /// A channel with this capacity, or with no bound if that is negative.
    NewChannel,
    Send,
    /// Waits for a value and puts it into a slot. Gives `false` if the channel is closed and empty.
    Receive,
    Close,
    NewMutex,
    Lock,
    /// On an `Atomic[Int]`, or with `true` on an `Atomic[Bool]`.
    Atomic(AtomicOp, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AtomicOp {
    New,
    Get,
    Set,
    /// Wraps around, and gives the old value.
    Add,
    CompareAndSet,
}

struct Builder<'a> {
    signature: Signature,
    supply: &'a VarSupply,
    /// Whether the elements are `own T`.
    is_owning: bool,
}

impl<'a> Builder<'a> {
    fn new(supply: &'a VarSupply, is_owning: bool) -> Builder<'a> {
        Builder { signature: Signature::returning(Type::UNIT.into()), supply, is_owning }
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

    /// A value that goes into a collection, which consumes it if its elements are `own`.
    fn stored(&mut self, name: &str, t: &Type) -> &mut Self {
        if self.is_owning { self.tracked(name, t, Mode::Consume) } else { self.pure(name, t) }
    }

    /// A closure `f`, to which each of `lent` is given read-write, and apart from all else.
    fn callback(&mut self, lent: &[(&str, &Type)]) -> &mut Self {
        let mut f: Builder<'_> = Builder::new(self.supply, false);
        lent.iter().fold(&mut f, |f, (name, ty)| f.tracked(name, ty, Mode::Write));
        self.tracked("f", &Type::function(f.signature, Captures::EMPTY), Mode::Write)
    }

    fn gives(&mut self, result: &Type) -> &mut Self {
        self.signature.result = result.clone().into();
        self
    }

    fn gives_fresh(&mut self, result: &Type) -> &mut Self {
        self.signature.result = Packed::fresh(result, self.supply);
        self
    }
}

fn sequence(kind: Sequence, element: &Type) -> Type {
    let constructor: Constructor = match kind {
        Sequence::Array => Constructor::Array,
        Sequence::Buffer => Constructor::Buffer,
        Sequence::Set => Constructor::Set,
    };
    of(constructor, element)
}

fn of(constructor: Constructor, element: &Type) -> Type {
    Type::object(constructor, vec![element.clone()], Captures::EMPTY)
}

/// Each primitive that is no row of the scalar table, by the name that the library or the user calls it.
const NAMED: [(&str, Builtin); 46] = [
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
    ("Buffer._asArray", Builtin::AsArray),
    ("Array._toBuffer", Builtin::ToBuffer),
    ("Buffer._takeLast", Builtin::TakeLast),
    ("_slot", Builtin::NewSlot),
    ("Slot._put", Builtin::Put),
    ("Slot._take", Builtin::Take),
    ("_channel", Builtin::NewChannel),
    ("Channel.send", Builtin::Send),
    ("Channel._receive", Builtin::Receive),
    ("Channel.close", Builtin::Close),
    ("Mutex", Builtin::NewMutex),
    ("Mutex._lock", Builtin::Lock),
    ("_atomic", Builtin::Atomic(AtomicOp::New, false)),
    ("Atomic.get", Builtin::Atomic(AtomicOp::Get, false)),
    ("Atomic.set", Builtin::Atomic(AtomicOp::Set, false)),
    ("Atomic.add", Builtin::Atomic(AtomicOp::Add, false)),
    ("Atomic.compareAndSet", Builtin::Atomic(AtomicOp::CompareAndSet, false)),
    ("_flag", Builtin::Atomic(AtomicOp::New, true)),
    ("Flag.get", Builtin::Atomic(AtomicOp::Get, true)),
    ("Flag.set", Builtin::Atomic(AtomicOp::Set, true)),
    ("Flag.compareAndSet", Builtin::Atomic(AtomicOp::CompareAndSet, true)),
];

impl Builtin {
    /// Every primitive that has a name.
    pub fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
        NAMED.into_iter().chain(Scalar::all().map(|scalar| (scalar.name(), Builtin::Scalar(scalar))))
    }

    /// The signature, without its lock.
    pub fn signature(self, supply: &VarSupply) -> Signature {
        let mut s: Builder<'_> = Builder::new(supply, false);
        let thread: &Type = &Type::pure(Shape::Thread);
        match self {
            Builtin::Scalar(scalar) => {
                scalar.params().fold(&mut s, |s, (name, ty)| s.pure(name, &ty)).gives(&scalar.result())
            }
            Builtin::Print => s.pure("text", &Type::STRING),
            Builtin::Panic => s.pure("message", &Type::STRING).gives(&Type::BOTTOM),
            Builtin::Spawn => {
                let f: Type = Type::function(Signature::returning(Type::UNIT.into()), Captures::EMPTY);
                s.tracked("f", &f, Mode::Consume);
                // It is called once, so it may consume what it captures.
                let captured: &mut Captures = &mut s.signature.params[0].ty.captures;
                *captured = captured.qualified(Mode::Consume);
                s.gives(thread)
            }
            Builtin::Atomic(op, is_bool) => {
                op.signature(&mut s, &if is_bool { Type::BOOL } else { Type::INT })
            }
            Builtin::JoinThread => s.pure("this", thread),
            _ => self.generic_signature(&mut s),
        };
        s.signature
    }

    /// The signature for elements of type `own T`, if the primitive copies none.
    pub fn owning_signature(self, supply: &VarSupply) -> Option<Signature> {
        use Builtin as B;
        use Sequence::{Array, Buffer};
        let is_for_sequences: bool = matches!(
            self,
            B::Reserve | B::Set(Array | Buffer) | B::Clear(Buffer) | B::Swap | B::SplitAt | B::Push | B::Pop
        );
        let moves: bool = matches!(
            self,
            B::ToArray | B::AsArray | B::ToBuffer | B::TakeLast | B::NewSlot | B::Put | B::Take
        );
        let talks: bool = matches!(self, B::NewChannel | B::Send | B::Receive | B::Close);
        let mut s: Builder<'_> = Builder::new(supply, true);
        (is_for_sequences || moves || talks).then(|| self.generic_signature(&mut s).signature.clone())
    }

    /// The primitives whose first type parameter is `T`.
    fn generic_signature<'b, 'a>(self, s: &'b mut Builder<'a>) -> &'b mut Builder<'a> {
        let t: &Type = &s.generic("T");
        let (int, list): (&Type, &Type) = (&Type::INT, &Type::list(t.clone()));
        let element: &Type = &if s.is_owning { Type::own(t.clone()) } else { t.clone() };
        let [array, buffer, set]: &[Type; 3] =
            &[Sequence::Array, Sequence::Buffer, Sequence::Set].map(|kind| sequence(kind, element));
        let [slot, channel, mutex]: &[Type; 3] =
            &[Constructor::Slot, Constructor::Channel, Constructor::Mutex].map(|kind| of(kind, element));
        match self {
            Builtin::Println => s.pure("x", t),
            Builtin::ToString => s.pure("this", t).gives(&Type::STRING),
            Builtin::Fill => s.pure("n", int).pure("value", t).gives_fresh(array),
            Builtin::Reserve => s.pure("n", int).gives_fresh(buffer),
            Builtin::Get(kind) => s.tracked("this", &sequence(kind, t), Mode::Read).pure("i", int).gives(t),
            // A set is not written by position and an array never shrinks, so nothing can call these.
            Builtin::Set(Sequence::Set) | Builtin::Clear(Sequence::Array) => s.pure("this", &Type::BOTTOM),
            Builtin::Set(kind) => {
                s.tracked("this", &sequence(kind, element), Mode::Write).pure("i", int).stored("value", t)
            }
            Builtin::Size(kind) => s.tracked("this", &sequence(kind, t), Mode::Read).gives(int),
            Builtin::Clear(kind) => s.tracked("this", &sequence(kind, element), Mode::Write),
            Builtin::Swap => s.tracked("this", array, Mode::Write).pure("i", int).pure("j", int),
            Builtin::SplitAt => s
                .tracked("this", array, Mode::Write)
                .pure("mid", int)
                .callback(&[("left", array), ("right", array)]),
            Builtin::AsArray => s.tracked("this", buffer, Mode::Write).callback(&[("all", array)]),
            Builtin::Push => s.tracked("this", buffer, Mode::Write).stored("x", t),
            Builtin::Pop => {
                s.tracked("this", buffer, Mode::Write);
                // Older aliases of an `own` element may exist, so it stays a part of the buffer.
                let holder: Captures =
                    if s.is_owning { s.signature.params[0].ty.captures.clone() } else { Captures::EMPTY };
                s.gives(&t.capturing(&holder))
            }
            Builtin::ToBuffer => s.tracked("this", array, Mode::Consume).gives_fresh(buffer),
            Builtin::TakeLast => {
                let last: Packed = if s.is_owning { Packed::fresh(t, s.supply) } else { t.clone().into() };
                let rest: Packed = Packed::fresh(buffer, s.supply);
                let witnesses: Vec<Var> = [last.witnesses, rest.witnesses].concat();
                s.signature.result = Packed { witnesses, ty: Type::tuple(vec![last.ty, rest.ty]) };
                s.tracked("this", buffer, Mode::Consume)
            }
            Builtin::NewSlot => s.gives_fresh(slot),
            Builtin::Put => s.tracked("this", slot, Mode::Write).stored("x", t),
            // Nothing can alias what a slot holds.
            Builtin::Take if s.is_owning => s.tracked("this", slot, Mode::Write).gives_fresh(t),
            Builtin::Take => s.tracked("this", slot, Mode::Write).gives(t),
            Builtin::NewArena => s.gives_fresh(&of(Constructor::Arena, t)),
            Builtin::NewChannel => s.pure("capacity", int).gives(channel),
            Builtin::Send => s.pure("this", channel).stored("x", t),
            Builtin::Receive => s.pure("this", channel).tracked("slot", slot, Mode::Write).gives(&Type::BOOL),
            Builtin::Close => s.pure("this", channel),
            Builtin::NewMutex => s.tracked("x", t, Mode::Consume).gives(mutex),
            Builtin::Lock => s.pure("this", mutex).callback(&[("x", t)]),
            Builtin::ToArray => s.tracked("this", buffer, Mode::Consume).gives_fresh(array),
            Builtin::Cons => s.pure("head", t).pure("tail", list).gives(list),
            Builtin::Find => s.tracked("this", set, Mode::Read).pure("key", t).gives(int),
            Builtin::Insert => s.tracked("this", set, Mode::Write).pure("key", t).gives(int),
            Builtin::RemoveAt => s.tracked("this", set, Mode::Write).pure("i", int),
            _ => unreachable!("`signature` covers the primitives that are not generic"),
        }
    }
}

impl AtomicOp {
    fn signature<'b, 'a>(self, s: &'b mut Builder<'a>, value: &Type) -> &'b mut Builder<'a> {
        let atomic: &Type = &of(Constructor::Atomic, value);
        match self {
            AtomicOp::New => s.pure("value", value).gives(atomic),
            AtomicOp::Get => s.pure("this", atomic).gives(value),
            AtomicOp::Set => s.pure("this", atomic).pure("value", value),
            AtomicOp::Add => {
                s.pure("this", &of(Constructor::Atomic, &Type::INT)).pure("n", &Type::INT).gives(&Type::INT)
            }
            AtomicOp::CompareAndSet => {
                s.pure("this", atomic).pure("old", value).pure("next", value).gives(&Type::BOOL)
            }
        }
    }
}
