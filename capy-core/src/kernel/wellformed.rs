//! Scoping and arity.

use super::context::{Binding, Context};
use super::{Fault, Judgment, require};
use crate::calculus::{Captures, Constructor, Field, FieldDecl, Packed, Shape, Signature, Type, Var};

impl<'p> Context<'p> {
    pub(super) fn wf_captures(&self, set: &Captures) -> Judgment {
        let in_scope: bool = set.iter().all(|capability| match self.binding(capability.var()) {
            Some(Binding::Capture(_)) => capability.path.fields.is_empty(),
            Some(Binding::Term { .. }) => true,
            Some(Binding::Type { .. }) | None => false,
        });
        require(in_scope, "wf", "every capability is in scope")
    }

    pub(super) fn wf_type(&self, ty: &Type) -> Judgment {
        self.wf_shape(ty, &mut Vec::new())?;
        self.wf_captures(&ty.mentions())
    }

    pub(super) fn wf_packed(&self, packed: &Packed) -> Judgment {
        self.wf_shape(&packed.ty, &mut Vec::new())?;
        let mentions: Captures = packed.ty.mentions();
        self.wf_captures(
            &mentions.iter().filter(|element| !packed.witnesses.contains(&element.var())).cloned().collect(),
        )
    }

    /// `type_params` are those that the types around `ty` bind.
    pub(super) fn wf_shape(&self, ty: &Type, type_params: &mut Vec<Var>) -> Judgment {
        let is_tracked: bool =
            matches!(ty.shape, Shape::Top | Shape::Var(_) | Shape::Object(_) | Shape::Function(_));
        require(is_tracked || ty.captures.is_empty(), "wf", "scalars, lists and tuples capture nothing")?;
        match &ty.shape {
            Shape::Error => Err(Fault::new("wf", "no type is an error")),
            Shape::Var(var) => {
                let in_scope: bool =
                    type_params.contains(var) || matches!(self.binding(*var), Some(Binding::Type { .. }));
                require(in_scope, "wf", "every type variable is in scope")
            }
            Shape::Tuple(parts) => parts.iter().try_for_each(|part| self.wf_shape(part, type_params)),
            Shape::List(element) => self.wf_shape(element, type_params),
            Shape::Object(object) => {
                let arity: usize = match object.constructor {
                    Constructor::Class(class) => self.class(class)?.types.len(),
                    Constructor::Ref | Constructor::Array | Constructor::Buffer => 1,
                };
                require(object.args.len() == arity, "wf", "each type parameter gets one argument")?;
                object.args.iter().try_for_each(|arg| self.wf_shape(arg, type_params))
            }
            Shape::Function(signature) => self.wf_signature(signature, type_params),
            _ => Ok(()),
        }
    }

    fn wf_signature(&self, signature: &Signature, type_params: &mut Vec<Var>) -> Judgment {
        let outer: usize = type_params.len();
        type_params.extend(signature.types.iter().map(|param| param.var));
        let bounds = signature.types.iter().map(|param| &param.bound);
        let mut types =
            bounds.chain(signature.params.iter().map(|param| &param.ty)).chain([&signature.result.ty]);
        types.try_for_each(|ty| self.wf_shape(ty, type_params))?;
        type_params.truncate(outer);

        let mut binders: Vec<Var> =
            signature.binders().chain(signature.result.witnesses.iter().copied()).collect();
        binders.sort_unstable();
        require(binders.windows(2).all(|pair| pair[0] != pair[1]), "wf", "each variable is bound once")?;
        let is_witness = |var: Var| -> bool { signature.result.witnesses.contains(&var) };
        let is_owned = |var: Var| -> bool {
            signature.captures.iter().any(|param| param.var == var && param.role.is_owned())
        };
        let mentions = |ty: &Type, test: &dyn Fn(Var) -> bool| -> bool {
            ty.mentions().iter().any(|element| test(element.var()))
        };
        let leaks: bool = !signature.result.witnesses.is_empty()
            && (signature.params.iter().any(|param| mentions(&param.ty, &is_witness))
                || signature.lock.sets().flatten().any(|element| is_witness(element.var())));
        require(!leaks, "wf", "only the result mentions the result's witnesses")?;
        let is_consumer: bool = signature.captures.iter().any(|param| param.role.is_owned());
        require(
            !is_consumer || !mentions(&signature.result.ty, &is_owned),
            "consumer",
            "the result does not mention a witness",
        )
    }

    pub(super) fn field(&self, field: Field) -> Judgment<&'p FieldDecl> {
        self.class(field.class)?.fields.get(field.index).ok_or(Fault::new("wf", "the field exists"))
    }
}
