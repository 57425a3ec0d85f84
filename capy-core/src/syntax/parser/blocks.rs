//! Runs of statements or members, in braces or by indentation.

use super::regions::{Region, Shape};
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind, Program, Statement, StatementKind};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn program(&mut self) -> Program {
        let mut options = Vec::new();
        while self.token().kind == Kind::Option || self.is(";") {
            if !self.is(";") {
                options.push(self.source.add_rust(self.token().inside()));
            }
            self.advance();
        }
        // Only the limit on nesting makes a sequence fail, and never the outermost.
        let statements = self.sequence(None, Self::statement).unwrap_or_default();
        Program { options, statements }
    }

    /// Parses items up to the end of the region. `outer` is the region around an indented block.
    pub(super) fn sequence<T>(
        &mut self,
        outer: Option<Region>,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        self.scoped(|parser| {
            parser.begin_run();
            let mut items = Vec::new();
            loop {
                while parser.is(";") && !parser.is_outdented() {
                    parser.advance();
                }
                if parser.at_end_of_region() && !outer.is_some_and(|outer| parser.adopt_stray_line(outer)) {
                    return Ok(items);
                }
                parser.begin_line();
                let start = parser.position;
                items.push(item(parser)?);
                if parser.position == start {
                    parser.advance();
                }
            }
        })
    }

    pub(super) fn begin_line(&mut self) {
        let token = self.token();
        self.region.base = token.indent.width;
        self.region.is_aligned = token.starts_line || self.region.shape == Shape::Indented;
        if token.starts_line {
            self.check_tabs();
            self.latest_indent = Some(token.indent);
        }
    }

    fn check_tabs(&mut self) {
        let indent = self.token().indent;
        if !self.tabs_are_ambiguous
            && self.latest_indent.is_some_and(|above| above.is_ambiguous_beside(indent))
        {
            self.tabs_are_ambiguous = true;
            self.report(
                self.here(),
                "tabs and spaces are mixed here, so this line's block depends on how wide a tab is",
                "indent this line and the lines above it with tabs only, or with spaces only",
            );
        }
    }

    /// Reports a statement that is left of this block but right of the one around it, and keeps it in this one.
    fn adopt_stray_line(&mut self, outer: Region) -> bool {
        let width = self.token().indent.width;
        let is_stray = self.is_outdented()
            && outer.is_aligned
            && !outer.in_clauses
            && !self.at_next_arm()
            && !self.is("yield")
            && !self.has_arms(self.position)
            && width > outer.base
            && self.token().can_start_statement()
            && (self.token().kind == Kind::Open || self.starts_statement(self.position));
        if is_stray {
            self.check_tabs();
            if !self.tabs_are_ambiguous {
                self.report(
                    self.here(),
                    "this line's indentation matches neither the block above it nor the one around that",
                    "line it up with the statements of the block that it belongs to",
                );
            }
            self.region.floor = width;
        }
        is_stray
    }

    /// What follows `=`, `=>`, `then` and the like: an indented block, or else one expression.
    pub(super) fn body(&mut self, closer: Option<&'static str>) -> Parse<Expr> {
        let Some(region) = self.indented_region(closer) else { return self.expr() };
        if self.arm_starts_at(self.position) {
            return self.cases();
        }
        let outer = self.region;
        self.within(region, |parser| parser.block(Some(outer)))
    }

    pub(super) fn braces(&mut self) -> Parse<Expr> {
        let start = self.position;
        if self.arm_starts_at(start + 1) {
            return self.cases();
        }
        let block = self.bracketed(Shape::Braces, |parser| parser.block(None))?;
        Ok(if matches!(block.kind, ExprKind::Block(_)) { self.expr_from(start, block.kind) } else { block })
    }

    /// The rest of the region, as one expression.
    pub(super) fn block(&mut self, outer: Option<Region>) -> Parse<Expr> {
        let start = self.position;
        let mut statements = self.nested(|parser| parser.sequence(outer, Self::statement))?;
        match statements.pop() {
            Some(Statement { kind: StatementKind::Expr(only), .. }) if statements.is_empty() => {
                Ok(enclosed(only))
            }
            last => {
                statements.extend(last);
                Ok(self.expr_from(start, ExprKind::Block(statements)))
            }
        }
    }
}

/// An expression that stood alone in brackets. They leave no trace, but `(new C)(1)` is not `new C(1)`.
pub fn enclosed(expr: Expr) -> Expr {
    let head = if let ExprKind::Instantiate(head, _) = &expr.kind { head } else { &expr };
    if !matches!(head.kind, ExprKind::New(_)) {
        return expr;
    }
    let span = expr.span;
    Expr { kind: ExprKind::Block(vec![Statement { kind: StatementKind::Expr(expr), span }]), span }
}
