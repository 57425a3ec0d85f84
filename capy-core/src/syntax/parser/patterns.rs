//! Patterns, in `case`, `val` and `for`.

use super::regions::Shape;
use super::{Parse, Parser};
use crate::syntax::ast::{ExprKind, Pattern, PatternKind};
use crate::syntax::literal;
use crate::syntax::token::{FRAGMENT, Kind};

/// In `val` and `for`, a name that stands alone or in tuples is new, whatever its first letter.
fn bind_bare_names(pattern: &mut Pattern) {
    match &mut pattern.kind {
        PatternKind::Case { path, args: None } if path.len() == 1 => {
            pattern.kind = PatternKind::Name(path.remove(0))
        }
        PatternKind::Tuple(parts) => parts.iter_mut().for_each(bind_bare_names),
        _ => {}
    }
}

impl Parser<'_> {
    /// The pattern of a `val` or `for`.
    pub(super) fn binding_pattern(&mut self) -> Parse<Pattern> {
        let mut pattern = self.alternatives()?;
        bind_bare_names(&mut pattern);
        Ok(pattern)
    }

    /// A pattern that no type can follow.
    pub(super) fn pattern(&mut self) -> Parse<Pattern> {
        let pattern = self.alternatives()?;
        self.refuse_foreign_pattern()?;
        Ok(pattern)
    }

    fn pattern_from(&self, start: usize, kind: PatternKind) -> Pattern {
        Pattern { kind, span: self.span_from(start) }
    }

    fn alternatives(&mut self) -> Parse<Pattern> {
        let start = self.position;
        let mut choices = vec![self.alternative()?];
        while self.eat("|") {
            choices.push(self.alternative()?);
        }
        Ok(if choices.len() == 1 {
            choices.remove(0)
        } else {
            self.pattern_from(start, PatternKind::Or(choices))
        })
    }

    fn alternative(&mut self) -> Parse<Pattern> {
        let start = self.position;
        if self.peek().is("@") && (self.token().kind == Kind::Name || self.is("_")) {
            let name = self.binder()?;
            self.advance();
            let inner = self.nested(Self::alternative)?;
            let Some(name) = name else { return Ok(inner) };
            return Ok(self.pattern_from(start, PatternKind::Bind(name, Box::new(inner))));
        }
        let head = self.simple_pattern()?;
        if !self.eat("::") {
            return Ok(head);
        }
        let tail = self.nested(Self::alternative)?;
        Ok(self.pattern_from(start, PatternKind::Cons(Box::new(head), Box::new(tail))))
    }

    fn simple_pattern(&mut self) -> Parse<Pattern> {
        let (start, token) = (self.position, self.token());
        let kind = match (token.kind, &*token.text) {
            (_, "_") => {
                self.advance();
                PatternKind::Wildcard
            }
            (_, "(") => {
                let mut parts = self.patterns()?;
                match parts.len() {
                    0 => PatternKind::Literal(self.expr_from(start, ExprKind::Unit)),
                    1 => return Ok(parts.remove(0)),
                    _ => PatternKind::Tuple(parts),
                }
            }
            (Kind::Open, FRAGMENT) => {
                return self.nested(|parser| parser.bracketed(Shape::List, Self::pattern));
            }
            (Kind::Literal, _) | (_, "true" | "false") => PatternKind::Literal(self.constant()?),
            (_, "-") if literal::is_number(self.peek()) => PatternKind::Literal(self.constant()?),
            (Kind::Name | Kind::Keyword, _) => self.named_pattern()?,
            _ => return self.expected("a pattern"),
        };
        Ok(self.pattern_from(start, kind))
    }

    fn patterns(&mut self) -> Parse<Vec<Pattern>> {
        self.nested(|parser| parser.list(Self::pattern))
    }

    fn named_pattern(&mut self) -> Parse<PatternKind> {
        if self.at_interpolation() {
            let help = "match any string, and test it in a guard: `case text if text.startsWith(\"a\") =>`";
            return self.fail(self.here(), "an interpolated string is not a pattern", help);
        }
        let mut path = vec![self.new_name()?];
        while self.eat(".") {
            path.push(self.name()?);
        }
        let args = self.continues_with("(").then(|| self.patterns()).transpose()?;
        if path.len() == 1 && args.is_none() && !path[0].text.starts_with(char::is_uppercase) {
            return Ok(PatternKind::Name(path.remove(0)));
        }
        Ok(PatternKind::Case { path, args })
    }
}
