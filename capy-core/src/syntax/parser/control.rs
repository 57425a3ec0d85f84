//! `if` and `while`, in Scala 3's form and in the older one with brackets.

use super::operators::is_infix;
use super::regions::{Region, Shape};
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// The `if`, loop or jump that starts here, if one does.
    pub(super) fn control(&mut self) -> Parse<Option<ExprKind>> {
        let parse = match &*self.token().text {
            "if" => Self::conditional,
            "while" => Self::while_loop,
            "for" => Self::for_loop,
            _ => return self.at_jump().then(|| self.jump()).transpose(),
        };
        self.advance();
        parse(self).map(Some)
    }

    fn conditional(&mut self) -> Parse<ExprKind> {
        let condition = Box::new(self.condition("then")?);
        let then = Box::new(self.body(Some("else"))?);
        if self.is(";") && self.peek().is("else") && !self.peek().starts_line {
            self.advance();
        }
        let ends_at_until = self.region.ends_at_until && !matches!(then.kind, ExprKind::Range { .. });
        let region = Region { ends_at_until, ..self.region };
        let otherwise = self.eat("else").then(|| self.within(region, |parser| parser.body(region.closer)));
        let otherwise = otherwise.transpose()?.map(Box::new);
        Ok(ExprKind::If { condition, then, otherwise })
    }

    fn while_loop(&mut self) -> Parse<ExprKind> {
        let condition = Box::new(self.condition("do")?);
        Ok(ExprKind::While { condition, body: Box::new(self.body(self.region.closer)?) })
    }

    /// A condition and the `keyword` after it, which may be left out after brackets.
    fn condition(&mut self, keyword: &'static str) -> Parse<Expr> {
        let is_bare = !self.is_ahead(keyword);
        let next = self.peek();
        let goes_on =
            next.is(".") || (is_infix(next) && !next.is("-")) || self.has_arms(self.token().tree_end + 1);
        if is_bare && self.is("(") && !goes_on {
            return self.bracketed(Shape::List, Self::expr);
        }
        let region = Region { in_bare_condition: is_bare, ..self.region };
        let condition = self.within(region, |parser| parser.body(Some(keyword)))?;
        self.before_body(keyword)?;
        Ok(condition)
    }

    /// Whether `keyword` follows within this statement, before any other control form.
    pub(super) fn is_ahead(&self, keyword: &str) -> bool {
        let mut index = self.position;
        loop {
            let token = self.token_at(index);
            let is_control =
                token.kind == Kind::Keyword && !matches!(&*token.text, "true" | "false" | "new" | "_");
            let is_new_statement =
                token.starts_line && token.indent.width <= self.region.base && self.starts_statement(index);
            if is_control || is_new_statement || token.ends_group() || token.is(";") || token.is(",") {
                return token.is(keyword);
            }
            index = token.tree_end + 1;
        }
    }

    pub(super) fn before_body(&mut self, keyword: &str) -> Parse<()> {
        if self.is("{") || self.is(":") {
            let help = format!("write `{keyword}` before the body, which may be indented or in braces");
            return self.fail(
                self.here(),
                format!("expected `{keyword}`, found {}", self.token().describe()),
                &help,
            );
        }
        self.expect(keyword)
    }
}
