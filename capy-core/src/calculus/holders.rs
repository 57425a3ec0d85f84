//! `own T`, and the types that hold it.
//!
//! The invariant: what one `own` slot reaches is reached by no other, and belongs to the roots of its holder.

use super::{
    Captures, Class, ClassKind, ClassTable, Constructor, FieldDecl, FieldKind, Mode, Object, Permission,
    Shape, Type, Var,
};

impl Type {
    pub fn own(element: Type) -> Type {
        Type::object(Constructor::Own, vec![element], Captures::EMPTY)
    }

    /// The `T` of `own T`.
    pub fn owned(&self) -> Option<&Type> {
        self.as_object().filter(|object| object.constructor == Constructor::Own)?.args.first()
    }

    /// A holder as its readers see it: read-only, with each element an alias of the holder.
    pub fn aliased(&self, classes: ClassTable<'_>) -> Option<Type> {
        let holder: &Object = self.as_object().filter(|holder| holder.is_holder(classes))?;
        let (last, others) = holder.args.split_last()?;
        let mut element: Type = last.owned()?.capturing(&self.captures);
        if holder.is_read_only() {
            // Only the shape of a mutable object has a read-only form.
            element = element
                .as_object()
                .is_some_and(|object| object.is_mutable(classes))
                .then(|| element.view())?;
        }
        if holder.is_read_only() && self.captures.is_empty() {
            element = element.aliased(classes).unwrap_or(element);
        }
        let args = others.iter().cloned().chain([element]).collect();
        let aliased: Object = Object { args, permission: Permission::ReadWrite, ..*holder };
        Some(match aliased.is_mutable(classes) {
            true => {
                Type { shape: Shape::Object(aliased), captures: self.captures.qualified(Mode::Read) }.view()
            }
            false => Type::pure(Shape::Object(aliased)),
        })
    }
}

impl Object {
    /// Whether its last argument is an `own T`.
    pub fn has_own_elements(&self) -> bool {
        self.args.last().is_some_and(|element| element.owned().is_some())
    }

    pub fn is_mutable(&self, classes: ClassTable<'_>) -> bool {
        use Constructor::{Arena, Array, Atomic, Buffer, Channel, Mutex, Own, Ref, Set, Slot};
        match self.constructor {
            Constructor::Class(id) => {
                classes(id).is_some_and(|class| class.mutable) || self.has_own_elements()
            }
            Ref | Array | Buffer | Set | Slot | Arena => true,
            Own | Channel | Mutex | Atomic => false,
        }
    }

    /// Whether it has `own` elements, and keeps them where a reader can get at nothing else.
    pub fn is_holder(&self, classes: ClassTable<'_>) -> bool {
        let keeps_elements = |class: &Class| -> bool {
            let (is_plain, element) =
                (class.captures.is_empty() && class.parent.is_none(), class.types.last());
            element.is_some_and(|element| {
                is_plain && class.fields.iter().all(|field| self.keeps(class, field, element.var))
            })
        };
        self.has_own_elements()
            && match self.constructor {
                Constructor::Array | Constructor::Buffer => true,
                Constructor::Class(id) => classes(id).is_some_and(keeps_elements),
                _ => false,
            }
    }

    /// A class keeps its elements in an owned buffer. A case has one itself, or owns more of its enum.
    fn keeps(&self, class: &Class, field: &FieldDecl, element: Var) -> bool {
        let element: Type = Type::pure(Shape::Var(element));
        let of = |constructor: Constructor| Type::object(constructor, vec![element.clone()], Captures::EMPTY);
        match class.kind {
            _ if !field.ty.any_part(&mut |part| part.shape == element.shape) => true,
            ClassKind::Enum => field.ty == element || field.ty == Type::own(of(self.constructor)),
            ClassKind::Class => field.kind == FieldKind::Owned && field.ty == of(Constructor::Buffer),
            _ => false,
        }
    }
}
