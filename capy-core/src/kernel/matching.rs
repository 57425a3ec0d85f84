//! Enums, and taking values apart. Nothing here rests on a `match` being exhaustive: one that misses panics.

use super::context::Context;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Arm, Capability, Captures, Class, ClassId, Field, Mode, Object, Path, Pattern, Shape, Signature, Type,
    Var,
};

impl Context<'_> {
    /// A case is made like a call of a pure function.
    pub(super) fn case(&self, id: ClassId, case: usize, is_owning: bool) -> Judgment<Signature> {
        let signature: Option<Signature> = self.class(id)?.case_signature(id, case, is_owning, &self.supply);
        let is_holder = |made: &Object| -> bool { made.is_holder(&|id| self.classes.get(id.0)) };
        signature
            .filter(|signature| !is_owning || signature.result.ty.as_object().is_some_and(is_holder))
            .filter(|_| self.declared[id.0])
            .ok_or(Fault::new("case", "the enum is declared and has that case"))
    }

    /// The rule `match`. Arms are branches, and a guard runs before every later arm.
    pub(super) fn r#match(&mut self, value: Var, arms: &[Arm]) -> Judgment<Typing> {
        let (first, rest) = arms.split_first().ok_or(Fault::new("match", "there is an arm"))?;
        let mut typing: Typing = self.arm(value, first)?;
        for arm in rest {
            let next: Typing = self.arm(value, arm)?;
            typing = self.either(typing, next, "match")?;
        }
        Ok(typing)
    }

    fn arm(&mut self, value: Var, arm: &Arm) -> Judgment<Typing> {
        let (ty, start): (Type, u32) = (self.var(value)?.clone(), self.now());
        self.wf_packed(&arm.body.ty)?;
        self.scoped(|context| {
            let path: Option<Path> = matches!(arm.pattern, Pattern::Case(..)).then(|| Path::of(value));
            context.pattern(&arm.pattern, &ty, path.as_ref())?;
            let guard: Option<Typing> = arm.guard.as_ref().map(|guard| context.block(guard)).transpose()?;
            let mut body: Typing = context.block(&arm.body)?;
            if let Some(guard) = guard {
                require(guard.ty == Type::BOOL.into(), "match", "a guard is a Bool")?;
                let is_harmless: bool = context.access_only(&guard.uses) && guard.flow.consumes_nothing();
                require(is_harmless, "match", "a guard consumes nothing")?;
                body.uses.add(&guard.uses);
                body.flow.then(&Captures::EMPTY, guard.flow.optional());
            }
            Ok(Typing { uses: context.outside(&body.uses, start), ..body })
        })
    }

    /// Binds the variables of `pattern`. It looks only into immutable data, so it uses nothing.
    /// `path` leads to the value, from the matched variable or one that the pattern has bound around it.
    fn pattern(&mut self, pattern: &Pattern, ty: &Type, path: Option<&Path>) -> Judgment {
        let misfit: Fault = Fault::new("pattern", "the pattern fits the value's type");
        match (pattern, &ty.shape) {
            (Pattern::Any, _) | (Pattern::Nil, Shape::List(_)) => Ok(()),
            (Pattern::Tuple(parts), Shape::Tuple(types)) if parts.len() == types.len() => {
                parts.iter().zip(types.iter()).try_for_each(|(part, ty)| self.pattern(part, ty, None))
            }
            (Pattern::Bind(var, inner), _) => {
                self.bind_term(*var, ty.clone())?;
                self.pattern(inner, ty, path.or(Some(&Path::of(*var))))
            }
            (Pattern::Literal(literal), _) if self.literal(literal)?.ty.ty == *ty => Ok(()),
            (Pattern::Cons(head, tail), Shape::List(element)) => {
                self.pattern(head, element, None)?;
                self.pattern(tail, ty, None)
            }
            (Pattern::Case(id, case, parts), Shape::Object(object)) if object.class() == Some(*id) => {
                let class: &Class = self.class(*id)?;
                let types: Vec<Type> = class.case_types(*case, &object.args, &self.supply).ok_or(misfit)?;
                require(parts.len() == types.len(), "pattern", "each part gets one pattern")?;
                for ((part, declared), index) in
                    parts.iter().zip(types).zip(class.cases[*case].fields.clone())
                {
                    let field: Option<Path> = path.map(|path| path.select(&[Field { class: *id, index }]));
                    match declared.owned() {
                        Some(owned) => {
                            self.pattern(part, &self.own_field(ty, owned, field.clone())?, field.as_ref())?
                        }
                        None => self.pattern(part, &declared, None)?,
                    }
                }
                Ok(())
            }
            (Pattern::Or(choices), _) => {
                require(pattern.binders().is_empty(), "pattern", "an alternative binds nothing")?;
                choices.iter().try_for_each(|choice| self.pattern(choice, ty, None))
            }
            _ => Err(misfit),
        }
    }

    /// An `own` field of a value of type `whole` is an alias of it, at its permission.
    fn own_field(&self, whole: &Type, owned: &Type, path: Option<Path>) -> Judgment<Type> {
        let ty: Type = match path.filter(|_| !whole.captures.is_empty()) {
            Some(path) => owned.capturing(&Capability { path, mode: Mode::Write }.into()),
            None => owned.capturing(&whole.captures),
        };
        if !whole.as_object().is_some_and(Object::is_read_only) {
            return Ok(ty);
        }
        let is_mutable: bool = ty.as_object().is_some_and(|object| self.is_mutable(object));
        require(is_mutable, "pattern", "a reader gives only `own` fields that are mutable objects")?;
        Ok(ty.view())
    }
}
