//! Converting a value to the shape of its expected type. The caller then checks its captures.

use crate::calculus::{Mode, Object, Shape, Signature, Substitution, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::CONVERSION_DEPTH;
use crate::span::Span;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::subtyping::{Mismatch, subtype, widens_to};
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::callable::Argument;
use crate::surface::walk::expressions::function::{BodySource, Outcome};
use crate::surface::wording::limits::comparison_too_long;

impl Checker<'_> {
    /// Gives `value` itself if no conversion applies.
    pub fn adapt(&mut self, value: Var, target: &Type, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        if matches!(subtype(&mut self.env, &ty.stripped(), &target.stripped()), Ok(()) | Err(Mismatch::Limit))
        {
            return value;
        }
        match (&ty.shape, &target.shape) {
            (_, Shape::Unit) => self.unit(span),
            (_, Shape::Object(_) | Shape::List(_))
                if self.env.is_holder(&ty) != self.env.is_holder(target) && ty.shape != Shape::Bottom =>
            {
                let converted: Var = match self.env.is_holder(target) {
                    true => self.as_holder(value, target, span),
                    false if self.env.is_writable_type(target) => value,
                    false => self.aliases(value, span),
                };
                if converted == value { value } else { self.adapt(converted, target, span) }
            }
            (Shape::Number(_) | Shape::Char, Shape::Number(to)) => self.implicitly(value, *to, span),
            (Shape::Tuple(parts), Shape::Tuple(targets)) if parts.len() == targets.len() => {
                let mut convert = |(index, target): (usize, &Type)| -> Var {
                    let part: Var = self.project(value, index, span);
                    self.adapt(part, target, span)
                };
                let parts: Vec<Var> = targets.iter().enumerate().map(&mut convert).collect();
                self.tuple(parts, span)
            }
            (Shape::Object(object), Shape::Object(wanted)) => {
                self.adapt_object(value, object, wanted, target, span)
            }
            (Shape::Function(function), Shape::Function(wanted)) => {
                self.eta_expand(value, function, wanted, target, span)
            }
            (Shape::Var(_), Shape::Tuple(_) | Shape::Object(_) | Shape::Function(_) | Shape::Number(_)) => {
                match self.promote(value, span) {
                    promoted if promoted == value => value,
                    promoted => self.adapt(promoted, target, span),
                }
            }
            _ => self.widen(value, target, span),
        }
    }

    fn widen(&mut self, value: Var, target: &Type, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        let widened: Type = target.stripped().capturing(&ty.outer_captures());
        match widens_to(&mut self.env, &ty, &widened) {
            Ok(()) => self.emit(Term::Widen(value, widened.clone()), widened, &[value], span),
            Err(Mismatch::Limit) => {
                self.report(comparison_too_long(span));
                self.error_value(span)
            }
            Err(_) => value,
        }
    }

    fn adapt_object(
        &mut self,
        value: Var,
        object: &Object,
        wanted: &Object,
        target: &Type,
        span: Span,
    ) -> Var {
        let only_reads: bool =
            !self.env.is_mutable(wanted) && !target.captures.is_empty() && target.captures.is_all(Mode::Read);
        let value: Var = if wanted.is_read_only() || only_reads { self.view(value, span) } else { value };
        let is_invariant: bool = self.env.is_mutable(wanted) || wanted.args.is_empty();
        if object.constructor == wanted.constructor && is_invariant {
            value
        } else {
            self.widen(value, target, span)
        }
    }

    /// Wraps a function in one of the wanted signature, which checks the call again.
    fn eta_expand(
        &mut self,
        value: Var,
        function: &Signature,
        wanted: &Signature,
        target: &Type,
        span: Span,
    ) -> Var {
        let explicit = |signature: &Signature| -> usize { signature.explicit_captures().count() };
        let is_compatible: bool = match (function.is_generic(), wanted.is_generic()) {
            (true, true) => {
                function.types.len() == wanted.types.len() && explicit(function) == explicit(wanted)
            }
            (true, false) => true,
            (false, true) => false,
            (false, false) => function.params.len() == wanted.params.len(),
        };
        if !is_compatible {
            return value;
        }
        if self.context.conversions >= CONVERSION_DEPTH || !self.step(span) {
            self.report(comparison_too_long(span));
            return self.error_value(span);
        }
        let signature: Signature = Substitution::default().signature(wanted, self.env.supply());
        let binders: Signature = signature.clone();
        let args: Vec<Argument<'_>> =
            signature.params.iter().map(|param| Argument::Value(param.var, span)).collect();
        let (is_generic, result) = (signature.is_generic(), signature.result.clone());
        self.context.conversions += 1;
        let (expanded, errors): (Var, Vec<Diagnostic>) = self.catching(|checker| {
            let mut body = |checker: &mut Self, hint: Option<&Type>| -> Var {
                if !is_generic {
                    return checker.apply_value(value, &args, hint, span);
                }
                let (callable, generics): (Callable, Generics) =
                    (checker.value_callable(value), checker.own_generics(&binders, 0));
                checker.call(&callable, &generics, &[], hint, span)
            };
            checker.closure(signature, Outcome::Checked(result), BodySource::Built(&mut body), span)
        });
        self.context.conversions -= 1;
        if let Some(error) = errors.into_iter().next() {
            let lent: Option<Diagnostic> =
                self.words().lent_result_error(value, span).filter(|_| error.code == Code::Capture);
            self.report(lent.unwrap_or_else(|| self.words().conversion_error(error, value, target, span)));
        }
        expanded
    }
}
