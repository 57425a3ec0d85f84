//! The arms of a `match` or of a `{ case .. }` closure.

use super::regions::{Region, Shape};
use super::{Failed, Parse, Parser};
use crate::syntax::ast::{Arm, Expr, ExprKind, Pattern, PatternKind};
use crate::syntax::token::{FRAGMENT, Kind};

const ARM_FORM: &str = "write `case pattern => ..` for each, on indented lines or in braces";

/// How the arms stand, which decides where they and their bodies end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arms {
    InBraces,
    Indented,
    /// Each starts a line, as far left as the statement does.
    Flush,
    /// On the line of their `match`, each with one expression.
    Inline,
}

impl Parser<'_> {
    /// Whether the token at `index` is a `case` that starts an arm, and not a name.
    pub(super) fn arm_starts_at(&self, index: usize) -> bool {
        let next = self.token_at(index + 1);
        if !self.token_at(index).is("case") || next.is("class") || next.ends_group() {
            return false;
        }
        if !self.is_in_scope("case") {
            return !next.is("=>");
        }
        match (next.kind, &*next.text) {
            _ if next.starts_line => false,
            (_, "(" | "-") => {
                let end = self.end_of_pattern(index + 1);
                let before = self.token_at(end - 1);
                self.token_at(end).is("=>")
                    || (self.token_at(end).is("if")
                        && !self.token_at(end).starts_line
                        && before.ends_operand())
            }
            (Kind::Name, _) if next.is_infix_word() => {
                matches!(&*self.token_at(index + 2).text, "=>" | "@" | "::" | "|")
            }
            (Kind::Name | Kind::Literal, _) | (_, "_" | "true" | "false" | FRAGMENT) => true,
            _ => false,
        }
    }

    /// The first token from `index` on that starts another line, or that no pattern has.
    pub(super) fn end_of_pattern(&self, start: usize) -> usize {
        let mut index = start;
        loop {
            let token = self.token_at(index);
            let is_operand = matches!(token.kind, Kind::Name | Kind::Literal)
                || matches!(&*token.text, "_" | "true" | "false");
            let fits = match &*token.text {
                _ if token.ends_group() => false,
                "(" | "." | "::" | "@" | "|" | "-" | FRAGMENT => true,
                _ => is_operand && (index == start || !self.token_at(index - 1).ends_operand()),
            };
            if !fits || (index > start && token.starts_line) {
                return index;
            }
            index = token.tree_end + 1;
        }
    }

    /// Whether arms follow the `match` at `index`.
    pub(super) fn has_arms(&self, index: usize) -> bool {
        self.token_at(index).is("match")
            && self.arm_starts_at(index + 1 + usize::from(self.token_at(index + 1).is("{")))
    }

    /// Whether a `match` goes on from the expression before it.
    pub(super) fn at_match(&self) -> bool {
        self.continues_with("match")
            || (self.has_arms(self.position) && !self.is_outdented() && !self.is_flush_arm(self.position + 1))
    }

    /// Whether the token at `index` lines up with the arms around it.
    pub(super) fn is_flush_arm(&self, index: usize) -> bool {
        let token = self.token_at(index);
        token.is("case")
            && token.starts_line
            && self.region.arm.is_some_and(|width| token.indent.width <= width)
    }

    /// From the `match` on.
    pub(super) fn match_on(&mut self, value: Expr) -> Parse<ExprKind> {
        let keyword = self.here();
        self.advance();
        let (token, base) = (self.token(), self.region.base);
        let arms = if self.is("{") && self.token().tree_end > self.position + 1 {
            self.bracketed(Shape::Braces, |parser| parser.arms(Arms::InBraces))?
        } else if !self.arm_starts_at(self.position)
            || self.is_outdented()
            || self.is_flush_arm(self.position)
        {
            return self.fail(keyword, "this `match` has no cases", ARM_FORM);
        } else if token.starts_line {
            self.arms_on_lines(if token.indent.width > base { Arms::Indented } else { Arms::Flush })?
        } else {
            self.arms(Arms::Inline)?
        };
        Ok(ExprKind::Match { value: Box::new(value), arms })
    }

    /// The closure that the arms in these braces, or on these indented lines, make.
    pub(super) fn cases(&mut self) -> Parse<Expr> {
        let start = self.position;
        let arms = if self.is("{") {
            self.bracketed(Shape::Braces, |parser| parser.arms(Arms::InBraces))?
        } else {
            self.arms_on_lines(Arms::Indented)?
        };
        Ok(self.expr_from(start, ExprKind::Cases(arms)))
    }

    fn arms_on_lines(&mut self, style: Arms) -> Parse<Vec<Arm>> {
        let region = self.region.indented(self.token().indent.width, self.region.closer);
        self.within(region, |parser| parser.arms(style))
    }

    fn arms(&mut self, style: Arms) -> Parse<Vec<Arm>> {
        self.nested(|parser| {
            let mut arms = Vec::new();
            while parser.has_another_arm(style, arms.is_empty()) {
                arms.push(parser.scoped(|parser| parser.arm(style))?);
            }
            Ok(arms)
        })
    }

    fn has_another_arm(&mut self, style: Arms, is_first: bool) -> bool {
        if style == Arms::Inline {
            let next = self.position + usize::from(self.is(";"));
            let found = self.arm_starts_at(next) && !self.token_at(next).starts_line;
            self.position = if found { next } else { self.position };
            return found;
        }
        let is_misplaced = match style {
            Arms::InBraces => !self.token().ends_group(),
            _ => {
                style == Arms::Indented
                    && !self.at_end_of_region()
                    && self.token().starts_line
                    && self.starts_statement(self.position)
            }
        };
        is_first || (!self.is_outdented() && (self.arm_starts_at(self.position) || is_misplaced))
    }

    fn arm(&mut self, style: Arms) -> Parse<Arm> {
        let (start, token) = (self.position, self.token());
        if style != Arms::Inline {
            self.begin_line();
        }
        let width = token.indent.width;
        if style != Arms::InBraces && style != Arms::Inline && token.starts_line && width != self.region.floor
        {
            self.report(
                self.here(),
                "this `case` does not line up with the cases above it",
                "indent all the cases of a `match` alike",
            );
        }
        let inside = match style {
            Arms::Inline => self.region,
            Arms::InBraces => self.region.indented(0, None),
            Arms::Indented | Arms::Flush => self.region.indented(self.region.floor + 1, self.region.closer),
        };
        let inside = Region { arm: Some(width), ends_at_until: false, ..inside };
        let (pattern, guard, body) = self.within(inside, |parser| match parser.arm_head() {
            Ok((pattern, guard)) => Ok((pattern, guard, parser.arm_body(style)?)),
            Err(Failed) => {
                parser.skip_arm(start, style)?;
                let pattern = Pattern { kind: PatternKind::Invalid, span: parser.span_from(start) };
                Ok((pattern, None, parser.expr_from(start, ExprKind::Invalid)))
            }
        })?;
        Ok(Arm { pattern, guard, body, span: self.span_from(start) })
    }

    /// Up to and with the `=>`.
    fn arm_head(&mut self) -> Parse<(Pattern, Option<Expr>)> {
        if !self.is("case") {
            let help = "start each arm with `case`, and indent its body further";
            return self.fail(
                self.here(),
                format!("expected `case`, found {}", self.token().describe()),
                help,
            );
        }
        self.advance();
        self.refuse_null_pattern()?;
        let pattern = self.pattern()?;
        self.declare_pattern(&pattern);
        let has_guard = self.is("if") && !self.is_outdented();
        let guard = has_guard.then(|| self.guard()).transpose()?;
        if self.is("->") || self.is(":") || self.is("=") {
            let message = format!("expected `=>`, found {}", self.token().describe());
            return self.fail(self.here(), message, "an arm is `case pattern => ..`");
        }
        self.expect("=>")?;
        Ok((pattern, guard))
    }

    /// From the `if` on. It is no whole expression, or `if ok => ..` would have a closure in it.
    pub(super) fn guard(&mut self) -> Parse<Expr> {
        self.advance();
        self.nested(|parser| parser.binding_placeholders(Self::infix))
    }

    fn arm_body(&mut self, style: Arms) -> Parse<Expr> {
        if style == Arms::Inline {
            return self.body(self.region.closer);
        }
        if self.at_end_of_region() {
            return Ok(self.expr_from(self.position - 1, ExprKind::Unit));
        }
        self.block(None)
    }

    /// The body of an arm with a bad head would miss the names of its pattern, so it is skipped.
    fn skip_arm(&mut self, start: usize, style: Arms) -> Parse<()> {
        if self.nesting.is_exceeded() || style == Arms::Inline {
            return Err(Failed);
        }
        if self.position == start {
            self.advance();
        }
        let width = self.token_at(start).indent.width;
        let is_inner =
            |parser: &Self| parser.token().indent.width > width && parser.token_at(start).starts_line;
        while !(self.token().ends_group()
            || self.is_outdented()
            || self.arm_starts_at(self.position) && !is_inner(self))
        {
            self.advance();
        }
        Ok(())
    }
}
