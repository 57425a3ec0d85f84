//! `return`, `break` and `continue`.

use super::regions::Region;
use super::{Parse, Parser};
use crate::syntax::ast::ExprKind;
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// Whether a jump starts here: no such name is in scope, or a name would make no sense.
    pub(super) fn at_jump(&self) -> bool {
        let (word, next) = (&*self.token().text, self.peek());
        let starts_value = match next.kind {
            Kind::Name => !next.is_infix_word() && !self.arm_starts_at(self.position + 1),
            Kind::Literal => true,
            // An `if` could be the guard of a `for`.
            _ => {
                matches!(&*next.text, "true" | "false" | "new" | "!" | "~" | "???")
                    || (next.is("if") && !self.region.in_clauses)
            }
        };
        matches!(word, "return" | "break" | "continue")
            && (!self.is_in_scope(word) || (word == "return" && starts_value && !next.starts_line))
    }

    pub(super) fn jump(&mut self) -> Parse<ExprKind> {
        let (keyword, word) = (self.here(), &*self.token().text);
        self.advance();
        let token = self.token();
        let has_value = token.can_start_statement()
            && !self.at_end_of_region()
            && (!token.starts_line || (word == "return" && self.indented_region(None).is_some()));
        match word {
            "return" if has_value => {
                let region = Region { ends_at_until: false, ..self.region };
                Ok(ExprKind::Return(Some(Box::new(
                    self.within(region, |parser| parser.body(region.closer))?,
                ))))
            }
            "return" => Ok(ExprKind::Return(None)),
            _ if self.is("'")
                || (has_value && self.source.has_positions() && self.definition_keyword().is_none()) =>
            {
                let help = "it acts on the innermost loop; to leave several loops, or with a result, use `return` in a `def`";
                self.fail(keyword, format!("`{word}` takes no value, label or brackets"), help)
            }
            "break" => Ok(ExprKind::Break),
            _ => Ok(ExprKind::Continue),
        }
    }
}
