//! Enums, and taking values apart. Nothing here rests on a `match` being exhaustive: one that misses panics.

use super::context::Context;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{Arm, Captures, Class, ClassId, Pattern, Shape, Signature, Type, Var};

impl Context<'_> {
    /// A case is made like a call of a pure function.
    pub(super) fn case(&self, id: ClassId, case: usize) -> Judgment<Signature> {
        let signature: Option<Signature> = self.class(id)?.case_signature(id, case, &self.supply);
        signature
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
            context.pattern(&arm.pattern, &ty)?;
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
    fn pattern(&mut self, pattern: &Pattern, ty: &Type) -> Judgment {
        let misfit: Fault = Fault::new("pattern", "the pattern fits the value's type");
        match (pattern, &ty.shape) {
            (Pattern::Any, _) | (Pattern::Nil, Shape::List(_)) => Ok(()),
            (Pattern::Tuple(parts), Shape::Tuple(types)) => self.patterns(parts, types),
            (Pattern::Bind(var, inner), _) => {
                self.bind_term(*var, ty.clone(), None)?;
                self.pattern(inner, ty)
            }
            (Pattern::Literal(literal), _) if self.literal(literal)?.ty.ty == *ty => Ok(()),
            (Pattern::Cons(head, tail), Shape::List(element)) => {
                self.pattern(head, element)?;
                self.pattern(tail, ty)
            }
            (Pattern::Case(id, case, fields), Shape::Object(object)) if object.class() == Some(*id) => {
                let class: &Class = self.class(*id)?;
                let types: Vec<Type> = class.case_types(*case, &object.args, &self.supply).ok_or(misfit)?;
                self.patterns(fields, &types)
            }
            (Pattern::Or(choices), _) => {
                require(pattern.binders().is_empty(), "pattern", "an alternative binds nothing")?;
                choices.iter().try_for_each(|choice| self.pattern(choice, ty))
            }
            _ => Err(misfit),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern], types: &[Type]) -> Judgment {
        require(patterns.len() == types.len(), "pattern", "each part gets one pattern")?;
        patterns.iter().zip(types).try_for_each(|(pattern, ty)| self.pattern(pattern, ty))
    }
}
