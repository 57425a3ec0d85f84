//! The errors about patterns, literals, and what the library asks of elements.

use super::Words;
use crate::calculus::{Case, Number, Pattern, Shape, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;

impl Words<'_> {
    /// A pattern that binds nothing, as the user would write it.
    pub fn pattern(&self, pattern: &Pattern) -> String {
        let all = |parts: &[Pattern]| -> String {
            parts.iter().map(|part| self.pattern(part)).collect::<Vec<String>>().join(", ")
        };
        match pattern {
            Pattern::Any | Pattern::Bind(..) | Pattern::Or(_) => "_".to_owned(),
            Pattern::Literal(literal) => literal.written(),
            Pattern::Tuple(parts) => format!("({})", all(parts)),
            Pattern::Case(class, 1, fields) if self.env.class(*class).is_library("_OwnList") => {
                format!("{} :: {}", self.pattern(&fields[0]), self.pattern(&fields[1]))
            }
            Pattern::Case(class, position, fields) => match &self.env.class(*class).cases[*position] {
                Case { name, has_brackets: true, .. } => format!("{}({})", name.text, all(fields)),
                Case { name, .. } => name.text.to_string(),
            },
            Pattern::Nil => "Nil".to_owned(),
            Pattern::Cons(head, tail) if matches!(**head, Pattern::Cons(..)) => {
                format!("({}) :: {}", self.pattern(head), self.pattern(tail))
            }
            Pattern::Cons(head, tail) => format!("{} :: {}", self.pattern(head), self.pattern(tail)),
        }
    }

    pub fn missed_value(&self, missed: &Pattern, has_guards: bool, span: Span) -> Diagnostic {
        let missed: String = self.pattern(missed);
        let error: Diagnostic =
            Diagnostic::new(Code::Match, span, format!("this `match` has no arm for `{missed}`"));
        let error: Diagnostic = if has_guards {
            error.note("an arm with a guard counts for no value, since the guard may fail")
        } else {
            error
        };
        error.help(format!("add `case {missed} => ..`, or `case _ => ..` for all the rest"))
    }

    pub fn unreached_arm(&self, span: Span) -> Diagnostic {
        Diagnostic::new(Code::Match, span, "no value reaches this arm")
            .note("the arms above it take all that it would")
            .help("remove it, or move it up")
    }

    pub fn refutable_pattern(&self, missed: &Pattern, span: Span) -> Diagnostic {
        Diagnostic::new(Code::Match, span, format!("this pattern does not fit `{}`", self.pattern(missed)))
            .note("the pattern of a `val` or a `for` must fit every value")
            .help("use a `match`, with an arm for the rest")
    }

    pub fn literal_too_large(&self, literal: &str, number: Number, span: Span) -> Diagnostic {
        let (least, greatest): (i128, i128) = number.range();
        Diagnostic::new(Code::Type, span, format!("`{literal}` does not fit in `{}`", number.name())).help(
            format!(
                "that type holds {least} to {greatest}, so write a number between them or use a wider type"
            ),
        )
    }

    pub fn not_a_key(&self, key: &Type, span: Span) -> Diagnostic {
        let error: Diagnostic =
            Diagnostic::new(Code::Type, span, format!("`{}` cannot be a key", self.show(key)))
                .note("a key has `==` and holds no `Double` or `Float`");
        error.help(match key.shape {
            Shape::Var(_) => "make the table where the type of its keys is known, and pass it in",
            _ => "use integers, strings or characters, or tuples, lists, enums and case classes of them",
        })
    }

    /// `callee` could not make its parameter `default` for values of type `ty`.
    pub fn unsuitable_elements(&self, callee: &str, default: &str, ty: &Type, span: Span) -> Diagnostic {
        let (need, help): (&str, &str) = match default {
            "less" => (
                "ordered: numbers, characters, strings and tuples of them are",
                "compare a key instead, with `sortBy`, `minBy` or `maxBy`; in a queue, hold `(key, index)`",
            ),
            "show" => ("printable", "give each a `toString`"),
            "same" => ("compared with `==`", "test each with `exists` or `indexWhere`"),
            "keys" | "seen" => return self.not_a_key(ty.as_object().map_or(ty, |set| &set.args[0]), span),
            _ => (
                "counted from zero, as numbers are",
                "give the start yourself, with `foldLeft` or `Array.fill`",
            ),
        };
        let message: String = format!("{callee} does not apply to values of type `{}`", self.show(ty));
        Diagnostic::new(Code::Type, span, message).note(format!("it needs values that are {need}")).help(help)
    }
}
