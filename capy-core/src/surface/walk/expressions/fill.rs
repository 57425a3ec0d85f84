//! `Array.fill(n)(e)`, which is `Array.tabulate(n)(_ => e)`.

use super::call::Evaluated;
use super::callable::Argument;
use super::function::{BodySource, Outcome};
use super::holders::asks_for_own;
use super::library::Overloads;
use super::postfix::Head;
use crate::calculus::{Literal, Mode, Signature, Type, Var};
use crate::span::{Name, Span};
use crate::surface::state::entity::Entity;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::infer::has_hole;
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
                    None | Some(Entity::Value(_) | Entity::Cell(_) | Entity::Owner(_))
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
            if asks_for_own(generics, hint) {
                let written = generics
                    .types
                    .iter()
                    .flatten()
                    .chain(hint.and_then(Type::as_object).into_iter().flat_map(|array| &*array.args));
                if let Some(owned) = written.filter_map(Type::owned).find(|owned| !has_hole(owned)) {
                    return checker.owned_value(element, owned);
                }
            }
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
        // A tracked type may name what is local to the closure.
        let is_known: bool = ty.is_pure() && !asks_for_own(generics, hint);
        let generics: Generics = if is_known {
            Generics { types: vec![Some(ty)], ..Generics::default() }
        } else {
            generics.clone()
        };
        // What consumes something from outside can run only once.
        if self.env.roots(&self.env.type_of(make).captures).has_mode(Mode::Consume) {
            let index: Var = self.literal(Literal::Int(0), element.span);
            let value: Var =
                self.apply_value(make, &[Argument::Value(index, element.span)], None, element.span);
            let ty: Type = self.env.type_of(value);
            if self.require_pure(ty, "an element that is made only once", element.span).has_error() {
                return self.error_value(span);
            }
            return self.call(fill, &generics, &[size, Argument::Value(value, element.span)], None, span);
        }
        let found: Option<Overloads> =
            self.library_function("Array", &Name { text: "tabulate".into(), span });
        let Some(Head::Callable(tabulate)) = found.map(|found| self.overload(&found, Some(1))) else {
            return self.error_value(span);
        };
        let tabulate: Callable = Callable { description: fill.description.clone(), ..tabulate };
        self.call(
            &tabulate,
            &generics,
            &[size, Argument::Value(make, element.span)],
            hint.filter(|_| !is_known),
            span,
        )
    }
}
