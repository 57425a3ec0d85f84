//! `Array.fill(n)(e)`, which is `Array.tabulate(n)(_ => e)`.

use super::call::Evaluated;
use super::callable::Argument;
use super::function::{BodySource, Outcome};
use super::library::Overloads;
use super::postfix::Head;
use crate::calculus::{Literal, Mode, Signature, Type, Var};
use crate::span::{Name, Span};
use crate::surface::state::entity::Entity;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::subtyping::subtype;
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::syntax::ast::{Expr, ExprKind};

impl<'a> Checker<'a> {
    /// Whether evaluating `expr` once is as good as evaluating it any number of times.
    pub(super) fn is_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Unit
            | ExprKind::Bool(_)
            | ExprKind::Int(_)
            | ExprKind::Double(_)
            | ExprKind::Char(_)
            | ExprKind::String(_)
            | ExprKind::Closure { .. } => true,
            ExprKind::Unary(_, operand) => matches!(operand.kind, ExprKind::Double(_)),
            ExprKind::Name(name) => {
                matches!(
                    self.lookup(&name.text),
                    None | Some(Entity::Case | Entity::Value(_) | Entity::Cell(_))
                )
            }
            _ => false,
        }
    }

    /// `fill` is the primitive that takes one value for all elements.
    pub(super) fn fill_with_each(
        &mut self,
        fill: &Callable,
        generics: &Generics,
        [size, element]: [&'a Expr; 2],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let size: Argument<'a> = Argument::Value(self.expr_at(size, &Type::INT), size.span);
        let mut signature: Signature = unfinished();
        self.add_param(&mut signature, None, false, Type::INT, &[], element.span);
        let mut ty: Type = Type::ERROR;
        // The element is checked as an argument of `fill`, so that errors speak of it and not of a closure.
        let mut body = |checker: &mut Self, _: Option<&Type>| -> Var {
            let args: [Argument<'a>; 2] = [size, Argument::Written(element)];
            let Evaluated { values, types } = checker.evaluate(&fill.signature, generics, &args, hint);
            ty = checker.settle_types(&fill.signature.types, &types.solved(), span).remove(0);
            let (value, _): (Var, Type) = checker.fit(values[1].0, &ty, &[], element.span);
            let found: Type = checker.env.type_of(value);
            if subtype(&mut checker.env, &found, &ty).is_ok() {
                value
            } else {
                checker.error_value(element.span)
            }
        };
        let make: Var = self.only_called(|checker| {
            checker.closure(signature, Outcome::Inferred(None), BodySource::Built(&mut body), element.span)
        });
        let generics: Generics = Generics { types: vec![Some(ty)], ..Generics::default() };
        // What consumes something from outside can run only once.
        if self.env.roots(&self.env.type_of(make).captures).has_mode(Mode::Consume) {
            let index: Var = self.literal(Literal::Int(0), element.span);
            let value: Var =
                self.apply_value(make, &[Argument::Value(index, element.span)], None, element.span);
            return self.call(fill, &generics, &[size, Argument::Value(value, element.span)], None, span);
        }
        let found: Option<Overloads> =
            self.library_function("Array", &Name { text: "tabulate".into(), span });
        let Some(Head::Callable(tabulate)) = found.map(|found| self.overload(&found, Some(1))) else {
            return self.error_value(span);
        };
        let tabulate: Callable = Callable { description: fill.description.clone(), ..tabulate };
        self.call(&tabulate, &generics, &[size, Argument::Value(make, element.span)], None, span)
    }
}
