//! The primitives of the prelude. Each is a constant with an ordinary signature, which is trusted.

use super::{
    Bound, CaptureParam, Captures, Constructor, Mode, Packed, Param, Role, Shape, Signature, Type, TypeParam,
    Var, VarSupply,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    Array,
    Buffer,
}

/// A method takes its receiver first. `signature` gives the order of the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Println,
    Assert,
    /// `???`
    Unimplemented,
    RunParallel,
    Spawn,
    JoinThread,
    ToString,
    IntToDouble,
    DoubleToInt,
    StringSize,
    StringToInt,
    StringToDouble,
    Fill,
    Tabulate,
    Get(Sequence),
    Set(Sequence),
    Size(Sequence),
    Foreach(Sequence),
    ToList(Sequence),
    Swap,
    SplitAt,
    Push,
    Pop,
    Clear,
    ToArray,
    Cons,
    Head,
    Tail,
    IsEmpty,
    ListSize,
    Reverse,
    Map,
    ListForeach,
    FoldLeft,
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

    fn callback(&mut self, name: &str, params: &[&Type], result: &Type) -> &mut Self {
        let function: Type = function(params, result, self.supply);
        self.tracked(name, &function, Mode::Write)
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

fn function(params: &[&Type], result: &Type, supply: &VarSupply) -> Type {
    let mut inner: Builder<'_> = Builder::new(supply);
    params.iter().fold(&mut inner, |inner, param| inner.pure("", param)).gives(result);
    Type::function(inner.signature, Captures::EMPTY)
}

fn sequence(kind: Sequence, element: &Type) -> Type {
    let constructor: Constructor =
        if kind == Sequence::Array { Constructor::Array } else { Constructor::Buffer };
    Type::object(constructor, vec![element.clone()], Captures::EMPTY)
}

impl Builtin {
    /// The signature, without its lock.
    pub fn signature(self, supply: &VarSupply) -> Signature {
        let mut s: Builder<'_> = Builder::new(supply);
        let (unit, thread): (&Type, &Type) = (&Type::UNIT, &Type::pure(Shape::Thread));
        match self {
            Builtin::Assert => s.pure("condition", &Type::BOOL),
            Builtin::Unimplemented => s.gives(&Type::BOTTOM),
            Builtin::RunParallel => s.callback("op1", &[], unit).callback("op2", &[], unit),
            Builtin::Spawn => s.tracked("f", &function(&[], unit, supply), Mode::Consume).gives(thread),
            Builtin::JoinThread => s.pure("this", thread),
            Builtin::IntToDouble => s.pure("this", &Type::INT).gives(&Type::DOUBLE),
            Builtin::DoubleToInt => s.pure("this", &Type::DOUBLE).gives(&Type::INT),
            Builtin::StringSize | Builtin::StringToInt => s.pure("this", &Type::STRING).gives(&Type::INT),
            Builtin::StringToDouble => s.pure("this", &Type::STRING).gives(&Type::DOUBLE),
            _ => self.generic_signature(&mut s),
        };
        s.signature
    }

    /// The primitives whose first type parameter is `T`.
    fn generic_signature<'b, 'a>(self, s: &'b mut Builder<'a>) -> &'b mut Builder<'a> {
        let t: &Type = &s.generic("T");
        let (int, unit, list): (&Type, &Type, &Type) = (&Type::INT, &Type::UNIT, &Type::list(t.clone()));
        let (array, buffer): (&Type, &Type) = (&sequence(Sequence::Array, t), &sequence(Sequence::Buffer, t));
        let of = |kind: Sequence| -> &Type { if kind == Sequence::Array { array } else { buffer } };
        match self {
            Builtin::Println => s.pure("x", t),
            Builtin::ToString => s.pure("this", t).gives(&Type::STRING),
            Builtin::Fill => s.pure("n", int).pure("value", t).gives_fresh(array),
            Builtin::Tabulate => s.pure("n", int).callback("f", &[int], t).gives_fresh(array),
            Builtin::Get(kind) => s.tracked("this", of(kind), Mode::Read).pure("i", int).gives(t),
            Builtin::Set(kind) => s.tracked("this", of(kind), Mode::Write).pure("i", int).pure("value", t),
            Builtin::Size(kind) => s.tracked("this", of(kind), Mode::Read).gives(int),
            Builtin::Foreach(kind) => s.tracked("this", of(kind), Mode::Read).callback("f", &[t], unit),
            Builtin::ToList(kind) => s.tracked("this", of(kind), Mode::Read).gives(list),
            Builtin::Swap => s.tracked("this", array, Mode::Write).pure("i", int).pure("j", int),
            Builtin::SplitAt => {
                let mut halves: Builder<'_> = Builder::new(s.supply);
                halves.tracked("left", array, Mode::Write).tracked("right", array, Mode::Write);
                let f: Type = Type::function(halves.signature, Captures::EMPTY);
                s.tracked("this", array, Mode::Write).pure("mid", int).tracked("f", &f, Mode::Write)
            }
            Builtin::Push => s.tracked("this", buffer, Mode::Write).pure("x", t),
            Builtin::Pop => s.tracked("this", buffer, Mode::Write).gives(t),
            Builtin::Clear => s.tracked("this", buffer, Mode::Write),
            Builtin::ToArray => s.tracked("this", buffer, Mode::Consume).gives_fresh(array),
            Builtin::Cons => s.pure("head", t).pure("tail", list).gives(list),
            Builtin::Head => s.pure("this", list).gives(t),
            Builtin::Tail | Builtin::Reverse => s.pure("this", list).gives(list),
            Builtin::IsEmpty => s.pure("this", list).gives(&Type::BOOL),
            Builtin::ListSize => s.pure("this", list).gives(int),
            Builtin::ListForeach => s.pure("this", list).callback("f", &[t], unit),
            Builtin::Map => {
                let u: Type = s.generic("U");
                s.pure("this", list).callback("f", &[t], &u).gives(&Type::list(u))
            }
            Builtin::FoldLeft => {
                let u: &Type = &s.generic("U");
                s.pure("this", list).pure("z", u).callback("f", &[u, t], u).gives(u)
            }
            _ => unreachable!("`signature` covers the primitives that are not generic"),
        }
    }
}
