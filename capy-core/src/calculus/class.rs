//! Classes, enums, traits and extern types. A method is an ordinary function whose first parameter is `this`.

use super::{
    Constructor, Object, Param, Permission, Shape, Signature, Substitution, Type, TypeParam, Var, VarSupply,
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
    Extern(RustCode),
}

#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub name: Name,
    pub kind: FieldKind,
    /// Pure. A tracked field captures the path to it.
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
    /// Tracked, and may share with any field.
    Borrowed,
}

impl FieldKind {
    pub fn is_tracked(self) -> bool {
        matches!(self, FieldKind::Owned | FieldKind::Borrowed)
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

    /// The function that makes the case at `position`. `id` is this enum's.
    pub fn case_signature(&self, id: ClassId, position: usize, supply: &VarSupply) -> Option<Signature> {
        let (types, this): (Vec<TypeParam>, Object) = self.generic_instance(id, supply);
        let names =
            self.fields.get(self.cases.get(position)?.fields.clone())?.iter().map(|field| &field.name.text);
        let param = |(name, ty): (&Rc<str>, Type)| Param {
            var: supply.fresh(),
            name: name.clone(),
            ty,
            consume: false,
        };
        let params: Vec<Param> =
            names.zip(self.case_types(position, &this.args, supply)?).map(param).collect();
        Some(Signature { types, params, ..Signature::returning(Type::pure(Shape::Object(this)).into()) })
    }

    /// Whether it is the library's class of this name.
    pub fn is_library(&self, name: &str) -> bool {
        self.name.span.is_library() && &*self.name.text == name
    }

    /// Maps the type parameters to `args`.
    pub fn instantiation(&self, args: &[Type]) -> Substitution {
        let types: Vec<(Var, Type)> =
            self.types.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
        Substitution { types, ..Substitution::default() }
    }

    /// A copy of the type parameters, and the class at them.
    pub fn generic_instance(&self, id: ClassId, supply: &VarSupply) -> (Vec<TypeParam>, Object) {
        let header: Signature =
            Signature { types: self.types.clone(), ..Signature::returning(Type::UNIT.into()) };
        let types: Vec<TypeParam> = Substitution::default().signature(&header, supply).types;
        let args = types.iter().map(TypeParam::as_type).collect();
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
