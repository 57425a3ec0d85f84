//! Expressions: the simple ones, and the selections and calls that follow them.

use super::blocks::enclosed;
use super::regions::Shape;
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::literal;
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parse<Expr> {
        self.nested(Self::expr_at_this_depth)
    }

    pub(super) fn expr_at_this_depth(&mut self) -> Parse<Expr> {
        self.binding_placeholders(Self::closure_or_ascription)
    }

    fn closure_or_ascription(&mut self) -> Parse<Expr> {
        let start = self.position;
        if self.closure_starts_at(start) && !self.is_outdented() {
            return self.closure(|parser| parser.body(parser.region.closer));
        }
        let expr = self.assignment()?;
        if self.region.in_bare_condition || !self.continues_with(":") {
            return Ok(expr);
        }
        self.refuse_inline_trailing_lambda()?;
        self.advance();
        let ty = self.ty()?;
        Ok(self.ascribed(start, expr, ty))
    }

    pub(super) fn postfixed(&mut self) -> Parse<Expr> {
        let start = self.position;
        if !self.is_outdented()
            && let Some(control) = self.control()?
        {
            return Ok(self.expr_from(start, control));
        }
        let mut expr = self.simple_expr()?;
        while self.at_postfix() {
            self.link()?;
            let head = Box::new(expr);
            let kind = match &*self.token().text {
                "." if self.has_arms(self.position + 1) && !self.is_flush_arm(self.position + 2) => {
                    self.advance();
                    self.match_on(*head)?
                }
                "." => {
                    self.advance();
                    self.refuse_foreign_member()?;
                    ExprKind::Select(head, self.name()?)
                }
                "(" => ExprKind::Call(head, self.list(Self::expr)?),
                "[" => ExprKind::Instantiate(head, self.filled_list(Self::generic_arg)?),
                "{" => ExprKind::Call(head, vec![self.braces()?]),
                _ => ExprKind::Call(head, vec![self.trailing_argument()?]),
            };
            expr = self.expr_from(start, kind);
        }
        Ok(expr)
    }

    fn at_postfix(&self) -> bool {
        let is_postfix = match &*self.token().text {
            "." | "(" | "[" => true,
            "{" => !self.region.in_bare_condition,
            ":" => !self.region.in_bare_condition && self.at_trailing_argument(),
            _ => false,
        };
        is_postfix && self.continues()
    }

    fn simple_expr(&mut self) -> Parse<Expr> {
        let start = self.position;
        let token = self.token();
        let kind = match (token.kind, &*token.text) {
            _ if self.is_outdented() => return self.expected("an expression"),
            _ if self.at_interpolation() => self.interpolation()?,
            (_, "_") => self.placeholder(),
            (Kind::Name, _) => {
                self.refuse_foreign_word()?;
                ExprKind::Name(self.name()?)
            }
            (Kind::Literal, _) | (_, "-" | "true" | "false") => return self.constant(),
            (Kind::Open, "(") => return self.parenthesised(),
            (Kind::Open, "{") => return self.braces(),
            (Kind::Open, fragment) if fragment != "[" => {
                return self.bracketed(Shape::List, Self::expr).map(enclosed);
            }
            (_, "new") => {
                self.advance();
                ExprKind::New(self.name()?)
            }
            (_, "???") => {
                self.advance();
                ExprKind::Unimplemented
            }
            _ => {
                self.refuse_foreign_operand()?;
                return self.expected("an expression");
            }
        };
        Ok(self.expr_from(start, kind))
    }

    pub(super) fn constant(&mut self) -> Parse<Expr> {
        let start = self.position;
        let kind = if self.is("true") || self.is("false") {
            self.advance();
            ExprKind::Bool(self.previous().is("true"))
        } else {
            self.literal()?
        };
        Ok(self.expr_from(start, kind))
    }

    pub(super) fn literal(&mut self) -> Parse<ExprKind> {
        let start = self.position;
        let negated = self.is("-");
        if negated {
            self.advance();
        }
        let value = literal::value(self.token(), negated);
        self.advance();
        value.or_else(|(message, help)| self.fail(self.span_from(start), message, help))
    }

    fn parenthesised(&mut self) -> Parse<Expr> {
        let start = self.position;
        let mut parts = self.list(Self::expr)?;
        Ok(match parts.len() {
            0 => self.expr_from(start, ExprKind::Unit),
            1 => enclosed(parts.remove(0)),
            _ => self.expr_from(start, ExprKind::Tuple(parts)),
        })
    }
}
