//! `if`, `while` and `for`, in Scala 3's form and in the older one with brackets.

use super::operators::is_infix;
use super::regions::{Region, Shape};
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::token::Kind;

const FOR_FORM: &str = "write `for i <- 0 until n do ..`";

impl Parser<'_> {
    /// The `if`, `while` or `for` that starts here, if one does.
    pub(super) fn control(&mut self) -> Parse<Option<ExprKind>> {
        let parse = match &*self.token().text {
            "if" => Self::conditional,
            "while" => Self::while_loop,
            "for" => Self::for_loop,
            _ => return Ok(None),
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
        let otherwise = self.eat("else").then(|| self.body(self.region.closer).map(Box::new)).transpose()?;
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
        let goes_on = next.is(".") || (is_infix(next) && !next.is("-"));
        if is_bare && self.is("(") && !goes_on {
            return self.bracketed(Shape::List, Self::expr);
        }
        let region = Region { in_bare_condition: is_bare, ..self.region };
        let condition = self.within(region, |parser| parser.body(Some(keyword)))?;
        self.before_body(keyword)?;
        Ok(condition)
    }

    /// Whether `keyword` follows within this statement, before any other control form.
    fn is_ahead(&self, keyword: &str) -> bool {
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

    fn before_body(&mut self, keyword: &str) -> Parse<()> {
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

    fn for_loop(&mut self) -> Parse<ExprKind> {
        let is_bracketed = (self.is("(") || self.is("{")) && !self.peek().is("<") && !self.peek().is("in");
        let (index, from, until) = if is_bracketed {
            let range = self.bracketed(Shape::List, Self::range)?;
            self.refuse_yield()?;
            self.eat("do");
            range
        } else {
            let range = self.within(Region { in_bare_condition: true, ..self.region }, Self::range)?;
            self.before_body("do")?;
            range
        };
        Ok(ExprKind::For { index, from, until, body: Box::new(self.body(self.region.closer)?) })
    }

    /// `i <- from until end`
    fn range(&mut self) -> Parse<(Option<Name>, Box<Expr>, Box<Expr>)> {
        let index = self.binder()?;
        if !(self.is("<") && self.peek().is("-")) {
            return self.fail(
                self.here(),
                format!("expected `<-`, found {}", self.token().describe()),
                FOR_FORM,
            );
        }
        self.position += 2;
        let from = self.nested(Self::operators)?;
        if self.is("to") {
            return self.fail(
                self.here(),
                "there is no `to`",
                "`until` leaves out its end: write `a until b + 1`",
            );
        }
        if self.is("..") {
            return self.fail(self.here(), "a range is written with `until`", FOR_FORM);
        }
        if !self.is("until") {
            let help = format!("{FOR_FORM}; for a collection, write `xs.foreach(x => ..)`");
            return self.fail(from.span, "`for` runs over a range of integers only", &help);
        }
        self.advance();
        let until = self.nested(Self::operators)?;
        self.refuse_yield()?;
        if self.continues_with("by") {
            return self.fail(
                self.here(),
                "a `for` loop always counts up by one",
                "for another step, use `while`",
            );
        }
        if self.is("if") || self.is(";") {
            let help = "put the `if`, or another `for`, in the body";
            return self.fail(self.here(), "a `for` loop has one range and no filter", help);
        }
        Ok((index, Box::new(from), Box::new(until)))
    }

    fn refuse_yield(&mut self) -> Parse<()> {
        if !self.is("yield") {
            return Ok(());
        }
        self.fail(self.here(), "there is no `yield`", "build the result with `Array.tabulate(n)(i => ..)`")
    }
}
