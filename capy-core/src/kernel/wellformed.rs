//! Scoping and arity. Every type that a program writes passes here before any rule looks at it.

use super::context::{Binding, Context};
use super::{Fault, Judgment, require};
use crate::calculus::{
    Bound, Capability, Captures, Class, Constructor, Field, FieldDecl, Mode, Packed, Path, Shape, Signature,
    Type, TypeParam, Var,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Type,
    Capture,
    Term,
    /// `this` in the type of a field, which only the type of a node may name.
    Owner,
}

/// A variable that the type itself binds.
struct Binder {
    var: Var,
    sort: Sort,
    /// A signature hides the outer meaning of all its binders, even where they are not yet in scope.
    in_scope: bool,
}

struct Scoping<'c, 'p> {
    context: &'c Context<'p>,
    binders: Vec<Binder>,
}

impl<'p> Context<'p> {
    fn scoping(&self) -> Scoping<'_, 'p> {
        Scoping { context: self, binders: Vec::new() }
    }

    pub(super) fn wf_captures(&self, set: &Captures) -> Judgment {
        self.scoping().captures(set)
    }

    pub(super) fn wf_type(&self, ty: &Type) -> Judgment {
        self.scoping().ty(ty)
    }

    pub(super) fn wf_packed(&self, packed: &Packed) -> Judgment {
        let mut scoping: Scoping<'_, 'p> = self.scoping();
        scoping.reserve(packed.witnesses.iter().copied(), Sort::Capture, 0)?;
        scoping.packed(packed)
    }

    /// A type in the declaration of `class`.
    pub(super) fn wf_member(&self, class: &Class, ty: &Type) -> Judgment {
        let mut scoping: Scoping<'_, 'p> = self.scoping();
        scoping.type_params(&class.types)?;
        scoping.reserve(class.captures.iter().map(|param| param.var), Sort::Capture, 0)?;
        class.captures.iter().for_each(|param| scoping.enter(param.var));
        scoping.binders.push(Binder { var: Var::THIS, sort: Sort::Owner, in_scope: true });
        scoping.ty(ty)
    }

    pub(super) fn field(&self, field: Field) -> Judgment<&'p FieldDecl> {
        self.class(field.class)?.fields.get(field.index).ok_or(Fault::new("wf", "the field exists"))
    }
}

impl Scoping<'_, '_> {
    fn sort(&self, var: Var) -> Option<Sort> {
        if let Some(binder) = self.binders.iter().rfind(|binder| binder.var == var) {
            return binder.in_scope.then_some(binder.sort);
        }
        match self.context.binding(var)? {
            Binding::Type { .. } => Some(Sort::Type),
            Binding::Capture(_) => Some(Sort::Capture),
            Binding::Term { .. } => Some(Sort::Term),
            Binding::Label => None,
        }
    }

    /// Adds binders to those of the signature that start at `first`. Substitution relies on the last premise.
    fn reserve(&mut self, vars: impl Iterator<Item = Var>, sort: Sort, first: usize) -> Judgment {
        for var in vars {
            require(var < self.context.first_unused, "wf", "every variable comes from the program's supply")?;
            if let Some(at) = self.binders.iter().rposition(|binder| binder.var == var) {
                require(at < first, "wf", "each variable is bound once")?;
                require(self.binders[at].sort == sort, "wf", "a binder hides only one of its own sort")?;
            }
            self.binders.push(Binder { var, sort, in_scope: false });
        }
        Ok(())
    }

    fn enter(&mut self, var: Var) {
        if let Some(binder) = self.binders.iter_mut().rfind(|binder| binder.var == var) {
            binder.in_scope = true;
        }
    }

    fn capability(&self, Capability { path, .. }: &Capability) -> Judgment {
        let in_scope: bool = match self.sort(path.var) {
            Some(Sort::Capture) => path.fields.is_empty(),
            Some(Sort::Term) => true,
            Some(Sort::Type | Sort::Owner) | None => false,
        };
        require(in_scope, "wf", "every capability is in scope")?;
        path.fields.iter().try_for_each(|field| self.context.field(*field).map(drop))
    }

    fn captures(&self, set: &Captures) -> Judgment {
        set.iter().try_for_each(|capability| self.capability(capability))
    }

    fn ty(&mut self, ty: &Type) -> Judgment {
        let is_tracked: bool =
            matches!(ty.shape, Shape::Top | Shape::Var(_) | Shape::Object(_) | Shape::Function(_));
        require(is_tracked || ty.captures.is_empty(), "wf", "scalars, lists and tuples capture nothing")?;
        self.captures(&ty.captures)?;
        match &ty.shape {
            Shape::Error => Err(Fault::new("wf", "no type is an error")),
            Shape::Var(var) => {
                require(self.sort(*var) == Some(Sort::Type), "wf", "every type variable is in scope")
            }
            Shape::Tuple(parts) => parts.iter().try_for_each(|part| self.ty(part)),
            Shape::List(element) => self.ty(element),
            Shape::Object(object) => {
                let arity: usize = match object.constructor {
                    Constructor::Class(class) => self.context.class(class)?.arity(),
                    _ => 1,
                };
                require(object.args.len() == arity, "wf", "each type parameter gets one argument")?;
                object.args.iter().try_for_each(|arg| self.ty(arg))
            }
            Shape::Function(signature) => self.signature(signature),
            Shape::Home(Path { var, fields }) => {
                require(
                    matches!(self.sort(*var), Some(Sort::Term | Sort::Owner)),
                    "wf",
                    "every owner is in scope",
                )?;
                fields.iter().try_for_each(|field| self.context.field(*field).map(drop))
            }
            _ => Ok(()),
        }
    }

    /// Its witnesses are reserved already.
    fn packed(&mut self, packed: &Packed) -> Judgment {
        packed.witnesses.iter().for_each(|witness| self.enter(*witness));
        self.ty(&packed.ty)
    }

    fn type_params(&mut self, params: &[TypeParam]) -> Judgment {
        self.reserve(params.iter().map(|param| param.var), Sort::Type, self.binders.len())?;
        params.iter().for_each(|param| self.enter(param.var));
        Ok(())
    }

    fn signature(&mut self, signature: &Signature) -> Judgment {
        let first: usize = self.binders.len();
        self.type_params(&signature.types)?;
        self.reserve(signature.captures.iter().map(|param| param.var), Sort::Capture, first)?;
        self.reserve(signature.params.iter().map(|param| param.var), Sort::Term, first)?;
        self.reserve(signature.result.witnesses.iter().copied(), Sort::Capture, first)?;

        if let Some(named) = &signature.named {
            self.captures(&named.domain.union(&named.spine))?;
        }
        signature.types.iter().try_for_each(|param| self.ty(&param.bound))?;
        for param in &signature.captures {
            if let Bound::Set(bound) = &param.bound {
                self.captures(bound)?;
            }
            self.enter(param.var);
        }
        for param in &signature.params {
            self.ty(&param.ty)?;
            self.enter(param.var);
        }
        // Subtyping knows nothing of what `SELF` stands for, so it could not tell what a mode on it does.
        let own: Capability = Capability::new(Var::SELF, Mode::Write);
        let mut entries = signature.lock.sets().flatten().filter(|element| **element != own);
        entries.try_for_each(|element| self.capability(element))?;
        self.packed(&signature.result)?;
        self.binders.truncate(first);

        let mut owned = signature.captures.iter().filter(|param| param.role.is_owned());
        let is_in_result =
            |var: Var| -> bool { signature.result.ty.mentions().iter().any(|element| element.var() == var) };
        require(
            !owned.any(|param| is_in_result(param.var)),
            "consumer",
            "the result does not mention a witness",
        )
    }
}
