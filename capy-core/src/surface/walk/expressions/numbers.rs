//! Number literals and conversions, and the order of scalars and tuples.

use super::callable::Argument;
use super::function::{BodySource, Outcome};
use crate::calculus::{Literal, Number, Shape, Signature, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{BinaryOp, UnaryOp};
use crate::span::{Name, Span};
use crate::surface::types::numbers::{common, converts, retyped};
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::syntax::ast::Expr;

/// `Int.MaxValue` and its kin.
pub fn constant(number: Number, name: &str) -> Option<Literal> {
    let real = |double: f64, float: f32| -> Literal {
        if number == Number::Float { Literal::Float(float) } else { Literal::Double(double) }
    };
    Some(match (name, number.is_integer()) {
        ("MinValue", true) => Literal::integer(number, number.range().0),
        ("MaxValue", true) => Literal::integer(number, number.range().1),
        ("MinValue", false) => real(f64::MIN, f32::MIN),
        ("MaxValue", false) => real(f64::MAX, f32::MAX),
        ("PositiveInfinity", false) => real(f64::INFINITY, f32::INFINITY),
        ("NegativeInfinity", false) => real(f64::NEG_INFINITY, f32::NEG_INFINITY),
        ("NaN", false) => real(f64::NAN, f32::NAN),
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    /// An `Int`, which takes another type where it is converted. Only a `U64` needs to know in advance.
    pub(super) fn integer(&mut self, value: i128, hint: Option<&Type>, span: Span) -> Var {
        let expected: Option<Number> = hint.and_then(Type::as_number);
        match (i64::try_from(value), expected) {
            (Ok(value), _) => self.number_literal(Literal::Int(value), hint, span),
            (Err(_), Some(number)) if number.holds(value) || !number.is_integer() => {
                self.literal(Literal::integer(number, value), span)
            }
            (Err(_), _) if hint.is_some_and(Type::has_error) => self.error_value(span),
            (Err(_), Some(number)) if number != Number::Int => {
                self.fail(self.words().literal_too_large(&value.to_string(), number, span))
            }
            (Err(_), _) => {
                let error: Diagnostic = self.words().literal_too_large(&value.to_string(), Number::Int, span);
                self.fail(Diagnostic { code: Code::Syntax, ..error })
            }
        }
    }

    /// An `Int` stays one where a `Double` is expected, so that `1 / 2` means the same everywhere.
    pub(super) fn number_literal(&mut self, literal: Literal, hint: Option<&Type>, span: Span) -> Var {
        let expected: Option<Number> = hint.and_then(Type::as_number);
        let expected: Option<Number> =
            expected.filter(|number| number.is_integer() == matches!(literal, Literal::Int(_)));
        let var: Var = self
            .literal(expected.and_then(|number| retyped(&literal, number)).unwrap_or(literal.clone()), span);
        self.env.set_literal(var, literal);
        var
    }

    /// If `value` is a literal that `ty` can take, that literal at that type.
    pub fn literal_as(&self, value: Var, ty: &Type) -> Option<Literal> {
        retyped(self.env.literal_of(value)?, ty.as_number()?)
    }

    /// `value` as a `to`, if that happens without being asked for. Else `value` itself.
    pub fn implicitly(&mut self, value: Var, to: Number, span: Span) -> Var {
        if let Some(literal) = self.literal_as(value, &Type::number(to)) {
            return self.literal(literal, span);
        }
        match (self.env.type_of(value).shape, self.env.literal_of(value)) {
            (_, Some(Literal::Int(large))) => {
                self.fail(self.words().literal_too_large(&large.to_string(), to, span))
            }
            (Shape::Number(from), _) if converts(from, to) => self.convert(value, to, span),
            (Shape::Char, _) if matches!(to, Number::Int | Number::Double) => {
                let code: Var = self.library_call("Char", "toInt", &[value], span);
                self.convert(code, to, span)
            }
            _ => value,
        }
    }

    /// `value.toU8` and its kin.
    pub(super) fn convert(&mut self, value: Var, to: Number, span: Span) -> Var {
        let ty: Type = Type::number(to);
        if self.env.type_of(value) == ty { value } else { self.emit(Term::Convert(value, to), ty, &[], span) }
    }

    /// The type in which arithmetic on two numbers or characters is done. A literal takes the other's, if it can.
    pub(super) fn common_number(&self, left: Var, right: Var) -> Option<Number> {
        let number = |value: Var| -> Option<Number> {
            let ty: Type = self.env.type_of(value);
            ty.as_number().or((ty == Type::CHAR).then_some(Number::Int))
        };
        let (a, b): (Number, Number) = (number(left)?, number(right)?);
        let takes =
            |number: Number, literal: Var| self.literal_as(literal, &Type::number(number)).map(|_| number);
        takes(a, right).or_else(|| takes(b, left)).or_else(|| common(a, b))
    }

    /// `math.abs(x)`, `math.min(a, b)` and `math.max(a, b)` are the methods of those names.
    pub(super) fn math_method(&mut self, method: &str, args: &'a [Expr], span: Span) -> Var {
        let mut values: Vec<Var> = Vec::new();
        for arg in args {
            let found: Var = self.expr(arg, None);
            values.push(self.promote(found, arg.span));
        }
        self.math_on(method, &values, span)
    }

    /// One of them as a closure, of the type that `hint` expects.
    pub(super) fn math_closure(&mut self, method: &Name, hint: Option<&Type>) -> Var {
        let (mut signature, span): (Signature, Span) = (unfinished(), method.span);
        let expected: Vec<Type> = hint
            .and_then(Type::as_function)
            .iter()
            .flat_map(|expected| &expected.params)
            .map(|param| param.ty.clone())
            .collect();
        if expected.len() != 1 + usize::from(&*method.text != "abs")
            || expected.iter().any(|ty| ty.as_number().is_none())
        {
            return self.type_error(span, format!("`math.{}` cannot stand for this function", method.text));
        }
        expected.into_iter().for_each(|ty| self.add_param(&mut signature, None, false, ty, &[], span));
        let params: Vec<Var> = signature.params.iter().map(|param| param.var).collect();
        let mut body =
            |checker: &mut Self, _: Option<&Type>| -> Var { checker.math_on(&method.text, &params, span) };
        self.closure(signature, Outcome::Inferred(None), BodySource::Built(&mut body), span)
    }

    fn math_on(&mut self, method: &str, values: &[Var], span: Span) -> Var {
        let Some(number) = self.common_number(values[0], values[values.len() - 1]) else {
            let types: Vec<Type> = values.iter().map(|value| self.env.type_of(*value)).collect();
            if types.iter().any(Type::has_error) {
                return self.error_value(span);
            }
            let shown: Vec<String> = types.iter().map(|ty| self.words().show_shape(ty)).collect();
            return self
                .type_error(span, format!("`math.{method}` does not apply to `{}`", shown.join("` and `")));
        };
        let values: Vec<Var> =
            values.iter().map(|value| self.fit(*value, &Type::number(number), &[], span).0).collect();
        let rest: Vec<Argument<'a>> = values[1..].iter().map(|value| Argument::Value(*value, span)).collect();
        self.call_member(values[0], method, &rest, None, span)
    }

    /// The library's `_precedes(a, b)`: a total order on scalars, and on tuples from left to right.
    pub(super) fn precedes(&mut self, a: Var, b: Var, span: Span) -> Var {
        let (a, b): (Var, Var) = (self.promote(a, span), self.promote(b, span));
        match self.env.type_of(a).shape {
            Shape::Tuple(parts) => self.parts_precede([a, b], 0..parts.len(), span),
            Shape::Unit | Shape::Bottom => self.literal(Literal::Bool(false), span),
            Shape::Bool => {
                let is_false: Var = self.emit(Term::Unary(UnaryOp::Not, a), Type::BOOL, &[], span);
                self.binary(BinaryOp::BitAnd, is_false, b, span)
            }
            // What is not a number comes last.
            Shape::Number(number) if !number.is_integer() => {
                let (is_number, follows): (Var, Var) = (
                    self.binary(BinaryOp::Equal, a, a, span),
                    self.binary(BinaryOp::GreaterOrEqual, a, b, span),
                );
                self.binary(BinaryOp::BitXor, is_number, follows, span)
            }
            _ => self.binary(BinaryOp::Less, a, b, span),
        }
    }

    fn parts_precede(&mut self, tuples: [Var; 2], mut parts: std::ops::Range<usize>, span: Span) -> Var {
        let Some(index) = parts.next() else { return self.literal(Literal::Bool(false), span) };
        let [a, b]: [Var; 2] = tuples.map(|tuple| self.project(tuple, index, span));
        if parts.is_empty() || !self.step(span) {
            return self.precedes(a, b, span);
        }
        let [less, greater]: [Var; 2] = [self.precedes(a, b, span), self.precedes(b, a, span)];
        let differs: Var = self.binary(BinaryOp::BitOr, less, greater, span);
        self.choose(differs, Type::BOOL, span, |checker, differs| {
            if differs { less } else { checker.parts_precede(tuples, parts.clone(), span) }
        })
    }
}
