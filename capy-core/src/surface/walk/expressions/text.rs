//! Values as text: `toString`, and interpolation.

use super::postfix::Head;
use crate::calculus::{Builtin, Literal, Number, Object, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::BinaryOp;
use crate::span::{Name, Span};
use crate::surface::types::callable::Generics;
use crate::surface::walk::Checker;
use crate::syntax::ast::{Format, Piece};

impl<'a> Checker<'a> {
    pub(super) fn text(&mut self, value: Var, span: Span) -> Var {
        let shown: Var = self.printable(value, span);
        if self.env.type_of(shown) == Type::STRING {
            shown
        } else {
            self.primitive(Builtin::ToString, &[shown], span)
        }
    }

    /// A tracked value or a node becomes text by its `toString`, which is charged as any call. The primitives print the rest.
    pub(super) fn printable(&mut self, value: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        match &ty.shape {
            _ if ty.is_pure() && ty.homes().is_empty() && !self.env.is_holder(&ty) => value,
            Shape::Tuple(parts) => {
                let mut part = |index: usize| -> Var {
                    let part: Var = self.project(value, index, span);
                    self.printable(part, span)
                };
                let parts: Vec<Var> = (0..parts.len()).map(&mut part).collect();
                self.tuple(parts, span)
            }
            // Generic code would hide what the elements are.
            _ if !(ty.stripped().is_pure() && ty.homes().is_empty()) || self.env.is_holder(&ty) => {
                let aliases: Var = self.aliases(value, span);
                match self
                    .library_method(aliases, &Name { text: "_show".into(), span }, span)
                    .map(|show| self.overload(&show.overlapping(), None))
                {
                    Some(Head::Callable(show)) => self.call(&show, &Generics::default(), &[], None, span),
                    _ => self.by_to_string(aliases, span),
                }
            }
            _ => self.by_to_string(value, span),
        }
    }

    fn by_to_string(&mut self, value: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        match ty.as_object().filter(|object| object.home().is_some()).and_then(Object::class) {
            _ if self.has_member(&ty, "toString") => self.call_member(value, "toString", &[], None, span),
            Some(node) => self.literal(Literal::String(self.env.class(node).name.text.clone()), span),
            None => value,
        }
    }

    pub(super) fn interpolation(&mut self, pieces: &'a [Piece], span: Span) -> Var {
        let mut whole: Option<Var> = None;
        for piece in pieces {
            let next: Var = match piece {
                Piece::Text(text) => self.literal(Literal::String(text.clone()), span),
                Piece::Value(expr, format) => {
                    let value: Var = self.expr(expr, None);
                    match format {
                        Some(format) => self.formatted(value, format, span),
                        None => self.text(value, span),
                    }
                }
            };
            whole = Some(whole.map_or(next, |whole| self.binary(BinaryOp::Add, whole, next, span)));
        }
        whole.unwrap_or_else(|| self.literal(Literal::String("".into()), span))
    }

    fn formatted(&mut self, value: Var, format: &Format, span: Span) -> Var {
        let value: Var = self.promote(value, span);
        let Some(mut text) = self.converted(value, format, span) else {
            let ty: Type = self.env.type_of(value);
            let message: String =
                format!("`%{}` does not apply to `{}`", format.conversion, self.words().show_shape(&ty));
            let error: Diagnostic = Diagnostic::new(Code::Type, span, message);
            let help: &str = "`%d` and `%x` take integers, `%f` and `%e` numbers, and `%s` anything";
            return if ty.has_error() { self.error_value(span) } else { self.fail(error.help(help)) };
        };
        if format.plus {
            text = self.library_call("String", "_signed", &[text], span);
        }
        let Some(width) = format.width else { return text };
        let width: Var = self.literal(Literal::Int(width.into()), span);
        if format.zero {
            return self.library_call("String", "_zeroed", &[text, width], span);
        }
        let is_left: Var = self.literal(Literal::Bool(format.left), span);
        self.library_call("String", "_padded", &[text, width, is_left], span)
    }

    /// `None` if the conversion does not apply to the value.
    fn converted(&mut self, value: Var, format: &Format, span: Span) -> Option<Var> {
        let ty: Type = self.env.type_of(value);
        let with = |checker: &mut Self, owner: &str, method: &str, value: Var, number: u16| -> Var {
            let number: Var = checker.literal(Literal::Int(number.into()), span);
            checker.library_call(owner, method, &[value, number], span)
        };
        Some(match (format.conversion, &ty.shape) {
            ('s', _) | ('b', Shape::Bool) | ('c', Shape::Char) => {
                let text: Var = self.text(value, span);
                format.precision.map_or(text, |most| with(self, "String", "take", text, most))
            }
            (conversion @ ('f' | 'e'), Shape::Number(_)) => {
                let real: Var = self.convert(value, Number::Double, span);
                with(
                    self,
                    "Double",
                    if conversion == 'f' { "_fixed" } else { "_exponential" },
                    real,
                    format.precision.unwrap_or(6),
                )
            }
            (conversion, Shape::Number(number)) if number.is_integer() => match conversion {
                'd' => self.text(value, span),
                'b' => with(self, number.name(), "_digits", value, 1),
                'o' => with(self, number.name(), "_digits", value, 3),
                'x' => with(self, number.name(), "_digits", value, 4),
                'X' => {
                    let digits: Var = with(self, number.name(), "_digits", value, 4);
                    self.library_call("String", "toUpperCase", &[digits], span)
                }
                _ => return None,
            },
            _ => return None,
        })
    }
}
