//! `for`, and the ranges that it often runs over.

use super::regions::{Region, Shape};
use super::{Parse, Parser};
use crate::syntax::ast::{Clause, Expr, ExprKind};

const FOR_FORM: &str = "write `for x <- xs do ..` or `for i <- 0 until n do ..`";

impl Parser<'_> {
    /// All that follows the keyword `for`.
    pub(super) fn for_loop(&mut self) -> Parse<ExprKind> {
        self.scoped(|parser| {
            parser.chain(|parser| {
                let (clauses, yields) = parser.for_head()?;
                let region =
                    Region { ends_at_until: parser.region.ends_at_until && !yields, ..parser.region };
                let body = Box::new(parser.within(region, |parser| parser.body(region.closer))?);
                // Each further clause is one more loop or branch around the body.
                clauses.iter().skip(1).try_for_each(|_| parser.link())?;
                Ok(ExprKind::For { clauses, yields, body })
            })
        })
    }

    /// The clauses, and whether `yield` follows them.
    fn for_head(&mut self) -> Parse<(Vec<Clause>, bool)> {
        let is_bracketed = (self.is("(") || self.is("{")) && !matches!(&*self.peek().text, "<" | "in" | "::");
        let clauses = if is_bracketed {
            self.bracketed(Shape::List, Self::clauses)?
        } else {
            self.within(Region { in_bare_condition: !self.has_body_ahead(), ..self.region }, Self::clauses)?
        };
        let yields = self.is("yield") && !self.is_outdented();
        if yields {
            self.advance();
        } else if is_bracketed {
            self.eat("do");
        } else {
            self.before_body("do")?;
        }
        Ok((clauses, yields))
    }

    /// Whether a `do` or `yield` ends the clauses that start here.
    fn has_body_ahead(&self) -> bool {
        let mut index = self.position;
        loop {
            let token = self.token_at(index);
            let is_outside =
                index > self.position && token.starts_line && token.indent.width <= self.region.base;
            if is_outside || token.ends_group() || matches!(&*token.text, "do" | "yield" | "for" | "while") {
                return token.is("do") || token.is("yield");
            }
            index = token.tree_end + 1;
        }
    }

    /// Whether a `pattern <-` or `pattern =` starts at `index`.
    pub(super) fn binding_starts_at(&self, index: usize) -> bool {
        let end = self.end_of_pattern(index);
        end > index
            && self.token_at(index).can_start_statement()
            && !self.token_at(index).is("|")
            && (self.is_arrow_at(end) || self.token_at(end).is("="))
    }

    /// The lexer leaves `<-` as two tokens, because of `a<-1`.
    fn is_arrow_at(&self, index: usize) -> bool {
        self.token_at(index).is("<") && self.token_at(index + 1).is("-")
    }

    fn clauses(&mut self) -> Parse<Vec<Clause>> {
        self.region.in_clauses = true;
        self.region.ends_at_until = false;
        let mut clauses = vec![self.clause(true)?];
        loop {
            let is_separated = self.eat(";");
            let token = self.token();
            let is_binding = (is_separated || token.starts_line) && self.binding_starts_at(self.position);
            let is_other = is_separated && !token.ends_group() && !self.is("do") && !self.is("yield");
            if self.is_outdented() || !(self.is("if") || is_binding || is_other) {
                return Ok(clauses);
            }
            if token.starts_line {
                self.region.base = token.indent.width;
            }
            clauses.push(self.clause(false)?);
        }
    }

    fn clause(&mut self, is_first: bool) -> Parse<Clause> {
        if self.is("if") && !is_first {
            return self.guard().map(Clause::Guard);
        }
        if self.is("case") && self.binding_starts_at(self.position + 1) && !self.peek().is("::") {
            let help = "a pattern in `for` must fit every element; use `match` in the body to pick some";
            return self.fail(self.here(), "`for case` does not filter", help);
        }
        let pattern = self.binding_pattern()?;
        self.refuse_foreign_pattern()?;
        if self.is("=") && !is_first {
            self.advance();
            let value = self.body(None)?;
            self.declare_pattern(&pattern);
            return Ok(Clause::Value { pattern, value });
        }
        if !self.is_arrow_at(self.position) {
            return self.fail(
                self.here(),
                format!("expected `<-`, found {}", self.token().describe()),
                FOR_FORM,
            );
        }
        self.position += 2;
        let source = self.nested(Self::source)?;
        self.declare_pattern(&pattern);
        Ok(Clause::Generator { pattern, source })
    }

    /// What a generator runs over. In `if c then 0 else 1 until n`, the whole `if` is where the range starts.
    fn source(&mut self) -> Parse<Expr> {
        let start = self.position;
        let mut source = self.within(Region { ends_at_until: true, ..self.region }, Self::operators)?;
        if self.at_range() || (self.is("until") && !self.binding_starts_at(self.position)) {
            source = self.range(start, source)?;
        }
        self.chain(|parser| parser.infix_words(start, source))
    }

    pub(super) fn at_range(&self) -> bool {
        let is_left_to_generator = self.region.ends_at_until && !self.is_ahead("else");
        self.continues_with("to") || (self.continues_with("until") && !is_left_to_generator)
    }

    /// From the `to` or `until` on.
    pub(super) fn range(&mut self, start: usize, from: Expr) -> Parse<Expr> {
        let inclusive = self.is("to");
        self.advance();
        let to = Box::new(self.operators()?);
        Ok(self.expr_from(start, ExprKind::Range { from: Box::new(from), to, inclusive, step: None }))
    }

    /// From the `by` on.
    pub(super) fn stepped(&mut self, start: usize, mut range: Expr) -> Parse<Expr> {
        let ExprKind::Range { step: step @ None, .. } = &mut range.kind else {
            return self.fail(
                self.here(),
                "`by` gives a range its step, once",
                "write `a until b by step` or `a to b by step`",
            );
        };
        self.advance();
        *step = Some(Box::new(self.operators()?));
        Ok(self.expr_from(start, range.kind))
    }
}
