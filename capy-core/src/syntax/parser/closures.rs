//! Closures, type abstractions and trailing arguments.

use super::regions::Shape;
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind, Param};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn closure_starts_at(&self, index: usize) -> bool {
        let head = self.token_at(index);
        self.token_at(head.tree_end + 1).is("=>")
            && (head.kind == Kind::Name || matches!(&*head.text, "_" | "(" | "["))
    }

    pub(super) fn closure(&mut self, body: impl FnOnce(&mut Self) -> Parse<Expr>) -> Parse<Expr> {
        let start = self.position;
        let after_arrow = |parser: &mut Self| {
            parser.advance();
            body(parser).map(Box::new)
        };
        let kind = if self.is("[") {
            ExprKind::Polymorphic { generics: self.generics()?, body: after_arrow(self)? }
        } else {
            let params =
                if self.is("(") { self.list(Self::closure_param)? } else { vec![self.closure_param()?] };
            let body = self.scoped(|parser| {
                parser.declare(params.iter().flat_map(|param| &param.name));
                after_arrow(parser)
            })?;
            ExprKind::Closure { params, body }
        };
        Ok(self.expr_from(start, kind))
    }

    fn closure_param(&mut self) -> Parse<Param> {
        let start = self.position;
        if self.is("(") {
            let help = "write `(a, b) => ..`, or `{ case (a, b) => .. }` for any pattern";
            return self.fail(self.here(), "a parameter cannot be a pattern", help);
        }
        let consume = self.eat_soft("consume");
        let name = self.binder()?;
        let ty = self.annotation()?;
        self.refuse_default()?;
        Ok(Param { consume, name, ty, default: None, span: self.span_from(start) })
    }

    /// A closure that stands as a statement of a block has the rest of that block as its body: `{ x => a; b }`.
    pub(super) fn expression_statement(&mut self) -> Parse<Expr> {
        if self.region.shape == Shape::Top || !self.closure_starts_at(self.position) {
            return self.expr_at_this_depth();
        }
        self.closure(|parser| {
            let has_own_block =
                parser.region.shape == Shape::Indented && parser.indented_region(None).is_some();
            if has_own_block { parser.body(parser.region.closer) } else { parser.block(None) }
        })
    }

    /// Whether the `:` here is followed by an indented block, with or without a closure's parameters before it.
    pub(super) fn at_trailing_argument(&self) -> bool {
        let next = self.position + 1;
        let is_lambda = self.closure_starts_at(next) && !self.token_at(next).starts_line;
        let body = self.token_at(if is_lambda { self.token_at(next).tree_end + 2 } else { next });
        body.starts_line
            && body.indent.width > self.region.base
            && (is_lambda || self.region.shape != Shape::List)
    }

    pub(super) fn trailing_argument(&mut self) -> Parse<Expr> {
        self.advance();
        if self.token().starts_line { self.body(None) } else { self.closure(|parser| parser.body(None)) }
    }

    /// Outside round brackets, `f: x => e` is far more likely to be this slip than an ascription.
    pub(super) fn refuse_inline_trailing_lambda(&mut self) -> Parse<()> {
        if self.region.shape == Shape::List || !self.closure_starts_at(self.position + 1) {
            return Ok(());
        }
        let span = self.span_of(self.position, self.peek().tree_end + 1);
        let help = "indent the body on the next line, or put the closure in brackets: `f(x => ..)`";
        self.fail(span, "the body of a closure after `:` starts on the next line", help)
    }
}
