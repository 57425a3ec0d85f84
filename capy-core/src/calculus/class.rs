//! Classes, enums, traits and extern types. A method is an ordinary function whose first parameter is `this`.

use super::{
    Bound, CaptureParam, Captures, Constructor, Mode, Object, Packed, Param, Permission, Role, Shape,
    Signature, Substitution, Type, TypeParam, Var, VarSupply,
};
use crate::span::{Name, RustCode};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub usize);

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    pub kind: ClassKind,
    pub mutable: bool,
    pub types: Vec<TypeParam>,
    pub captures: Vec<CaptureParam>,
    /// The trait that it extends, in terms of `types`.
    pub parent: Option<Object>,
    /// An enum's are those of its cases, one case after another.
    pub fields: Vec<FieldDecl>,
    /// An enum's cases. A case class has one.
    pub cases: Vec<Case>,
    /// A trait's methods.
    pub slots: Vec<Slot>,
    /// A class's function for every slot of every trait above it.
    pub implementations: Vec<Implementation>,
    /// Its `toString`, which printing calls: pure, generic as the class is, and with only `this` for a parameter.
    pub to_string: Option<Var>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub name: Name,
    /// Positions in the enum's `fields`.
    pub fields: Range<usize>,
    /// `Leaf` is written and printed without them, and `Empty()` with.
    pub has_brackets: bool,
    /// Its doc comments and other attributes, for Rust.
    pub attributes: Option<RustCode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Trait,
    /// An enum or a case class.
    Enum,
    /// An inner class, whose instances live in an arena.
    Node,
    Extern(RustCode),
}

#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub name: Name,
    pub kind: FieldKind,
    /// Names only the class's capture parameters. A tracked field also captures the path to it.
    pub ty: Type,
    /// Whether what it captures is only read.
    pub reads_only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// Holds a pure value, and can be assigned.
    Var,
    /// Holds a pure value.
    Pure,
    /// Tracked, and shares nothing with another owned field.
    Owned,
    /// Owned, and can be assigned what the code owns.
    OwnedVar,
    /// Tracked, and may share with any field.
    Borrowed,
}

impl FieldKind {
    pub fn is_tracked(self) -> bool {
        self.is_owned() || self == FieldKind::Borrowed
    }

    pub fn is_owned(self) -> bool {
        matches!(self, FieldKind::Owned | FieldKind::OwnedVar)
    }

    pub fn is_var(self) -> bool {
        matches!(self, FieldKind::Var | FieldKind::OwnedVar)
    }
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub name: Name,
    /// Its type parameters are the trait's and then the method's; its first parameter is `this`.
    pub signature: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotId {
    pub owner: ClassId,
    pub index: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Implementation {
    pub slot: SlotId,
    /// Has the slot's signature, but with the class's type parameters for the trait's, and the class for `this`.
    pub function: Var,
}

impl Class {
    /// The types of the fields of the case at `position`, in the enum at `args`.
    pub fn case_types(&self, position: usize, args: &[Type], supply: &VarSupply) -> Option<Vec<Type>> {
        let fields: &[FieldDecl] = self.fields.get(self.cases.get(position)?.fields.clone())?;
        let instantiation: Substitution = self.instantiation(args);
        Some(fields.iter().map(|field| instantiation.ty(&field.ty, supply)).collect())
    }

    /// The function that makes the case at `position`, and consumes what goes into an `own` field.
    /// `id` is this enum's. If it `is_owning`, the last type argument is `own`.
    pub fn case_signature(
        &self,
        id: ClassId,
        position: usize,
        is_owning: bool,
        supply: &VarSupply,
    ) -> Option<Signature> {
        let (types, mut this): (Vec<TypeParam>, Object) = self.generic_instance(id, supply);
        if is_owning {
            let (last, others) = this.args.split_last()?;
            this.args = others.iter().cloned().chain([Type::own(last.clone())]).collect();
        }
        let fields: &[FieldDecl] = self.fields.get(self.cases.get(position)?.fields.clone())?;
        let (mut captures, mut params): (Vec<CaptureParam>, Vec<Param>) = (self.captures.clone(), Vec::new());
        for (field, mut ty) in fields.iter().zip(self.case_types(position, &this.args, supply)?) {
            let (name, consume): (Rc<str>, bool) = (field.name.text.clone(), ty.owned().is_some());
            if let Some(owned) = ty.owned() {
                let (var, role): (Var, Role) = (supply.fresh(), Role::Owned(params.len()));
                captures.push(CaptureParam { var, name: name.clone(), bound: Bound::Top, role });
                ty = owned.capturing(&Captures::of(var, Mode::Write));
            }
            params.push(Param { var: supply.fresh(), name, ty, consume });
        }
        let ty: Type = Type::pure(Shape::Object(this));
        let result: Packed = if self.mutable || is_owning { Packed::fresh(&ty, supply) } else { ty.into() };
        Some(Signature { types, captures, params, ..Signature::returning(result) })
    }

    /// Whether it is the library's class of this name.
    pub fn is_library(&self, name: &str) -> bool {
        self.name.span.is_library() && &*self.name.text == name
    }

    /// Maps the type and capture parameters to `args`.
    pub fn instantiation(&self, args: &[Type]) -> Substitution {
        let types: Vec<(Var, Type)> =
            self.types.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
        let sets = args.iter().skip(self.types.len()).map(|arg| arg.captures.clone());
        let captures: Vec<(Var, Captures)> = self.captures.iter().map(|param| param.var).zip(sets).collect();
        Substitution { types, captures, ..Substitution::default() }
    }

    /// How many arguments the type of an instance has.
    pub fn arity(&self) -> usize {
        self.types.len() + self.captures.len() + usize::from(self.kind == ClassKind::Node)
    }

    /// A copy of the type parameters, and the class at them and at its own capture parameters.
    pub fn generic_instance(&self, id: ClassId, supply: &VarSupply) -> (Vec<TypeParam>, Object) {
        let header: Signature =
            Signature { types: self.types.clone(), ..Signature::returning(Type::UNIT.into()) };
        let types: Vec<TypeParam> = Substitution::default().signature(&header, supply).types;
        let args = types
            .iter()
            .map(TypeParam::as_type)
            .chain(self.captures.iter().map(CaptureParam::as_argument))
            .collect();
        (types, Object { constructor: Constructor::Class(id), args, permission: Permission::ReadWrite })
    }

    /// The trait that `object`, an instance of this class, extends. Its permission is `ReadWrite`.
    pub fn parent_of(&self, object: &Object, supply: &VarSupply) -> Option<Object> {
        let parent: &Object = self.parent.as_ref()?;
        let instantiation: Substitution = self.instantiation(&object.args);
        Some(Object {
            args: parent.args.iter().map(|arg| instantiation.ty(arg, supply)).collect(),
            ..*parent
        })
    }
}

impl Signature {
    pub fn has_read_only_receiver(&self) -> bool {
        self.params.first().and_then(|this| this.ty.as_object()).is_some_and(Object::is_read_only)
    }

    /// This slot's signature for the class `this` of `types`, whose upcast to the slot's trait is `ancestor`.
    pub fn implemented_by(
        &self,
        types: &[TypeParam],
        this: Object,
        ancestor: &Object,
        supply: &VarSupply,
    ) -> Signature {
        let mut signature: Signature = self.clone();
        let of_trait =
            signature.types.drain(..ancestor.args.len().min(self.types.len())).map(|param| param.var);
        let types_of_trait: Vec<(Var, Type)> = of_trait.zip(ancestor.args.iter().cloned()).collect();
        Substitution { types: types_of_trait, ..Substitution::default() }
            .apply_under_binders(&mut signature, supply);
        signature.types.splice(..0, types.iter().cloned());
        if let Some(receiver) = signature.params.first_mut() {
            receiver.ty.shape = Shape::Object(this);
        }
        signature
    }
}
