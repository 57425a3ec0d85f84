//! `_ + 1`: a `_` is a parameter of the smallest expression around it that is more than that `_`.

use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind, Name, Param, Type};

impl Parser<'_> {
    pub(super) fn placeholder(&mut self) -> ExprKind {
        let span = self.here();
        self.advance();
        // A `$` is in no name that a user can write.
        let name = Name { text: format!("_${}", self.placeholders.len() + 1).into(), span };
        self.placeholders.push(Param {
            consume: false,
            name: Some(name.clone()),
            ty: None,
            default: None,
            span,
        });
        ExprKind::Name(name)
    }

    /// Whether `expr` is just the latest `_`.
    pub(super) fn is_placeholder(&self, expr: &Expr) -> bool {
        let latest = self.placeholders.last().and_then(|param| param.name.as_ref());
        matches!((&expr.kind, latest), (ExprKind::Name(name), Some(latest)) if name.text == latest.text)
    }

    /// `(_: T)` gives the parameter its type.
    pub(super) fn ascribed(&mut self, start: usize, expr: Expr, ty: Type) -> Expr {
        if self.is_placeholder(&expr)
            && let Some(Param { ty: declared @ None, .. }) = self.placeholders.last_mut()
        {
            *declared = Some(ty);
            return expr;
        }
        self.expr_from(start, ExprKind::Ascribe(Box::new(expr), ty))
    }

    /// Parses an expression, and makes it a closure if it has a `_` to bind.
    pub(super) fn binding_placeholders(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parse<Expr>,
    ) -> Parse<Expr> {
        let outer = self.placeholders.len();
        self.chain(|parser| {
            let expr = parse(parser).inspect_err(|_| parser.placeholders.truncate(outer))?;
            if parser.placeholders.len() == outer || parser.is_placeholder(&expr) {
                return Ok(expr);
            }
            let params = parser.placeholders.split_off(outer);
            parser.link()?;
            Ok(Expr { span: expr.span, kind: ExprKind::Closure { params, body: Box::new(expr) } })
        })
    }

    /// Parses an expression that no other is around, so that it cannot be a lone `_`.
    pub(super) fn outermost(&mut self, parse: impl FnOnce(&mut Self) -> Parse<Expr>) -> Parse<Expr> {
        let outer = self.placeholders.len();
        let expr = parse(self);
        match self.placeholders.split_off(outer).first() {
            Some(unbound) if expr.is_ok() => self.fail(
                unbound.span,
                "a `_` by itself is not a value",
                "it stands for a closure's parameter in a larger expression, such as `_ + 1`; here write `x => x`, or a value",
            ),
            _ => expr,
        }
    }
}
