//! Parses the part of the prelude that is written in Capybara.

use super::parser::Dialect;
use super::{Parsed, parse_linked, rejected, scanner};
use crate::diagnostic::Code;

/// Parses definitions from a text, in or outside a procedural macro. Only here may a parameter have a default,
/// and a `def` a name such as `List.map`. The spans count tokens from `first` on, and all lead to the
/// macro's call. Call it within [`crate::limits::with_deep_stack`].
pub(crate) fn parse_library(text: &str, first: u32) -> Parsed {
    let place = proc_macro2::Span::call_site();
    match scanner::scan(text, place) {
        Ok(tokens) => parse_linked(&tokens, true, Dialect::Library(first)),
        Err(fault) => rejected(place, Code::Syntax, fault, "a block is made of Rust's tokens"),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_library;
    use crate::syntax::ast::{ExprKind, StatementKind};
    use crate::syntax::parse_str;

    #[test]
    fn a_text_is_read_as_the_compilers_tokens_are() {
        let text = r##"
            enum Tree[+T]:
                case Leaf // a ) comment
                case Node(left: Tree[T], value: T)
                def größe: Int = this match
                    case Leaf => 0x1e-1 /* a /* nested */ one */
                    case Node(l, _) =>
                        var r#type = 1.5e-3.toInt + t._1._2
                        r#type >>>= 1
                          - 2
                        -r#type
            def f[c^ <: {a}](x: T^=>U): Unit =
            	for c <- "a\"}" ++ r#"b"c"# if c != '\'' do cell := ???
                "##;
        let text = text.replace('\t', "    ");
        let (scanned, lexed) = (parse_library(&text, 0), parse_str(&text));
        assert_eq!((&scanned.errors, &lexed.errors), (&vec![], &vec![]));
        assert_eq!(format!("{:?}", scanned.program), format!("{:?}", lexed.program));
    }

    #[test]
    fn only_the_library_has_defaults_and_dotted_names() {
        let text = "def List.sum[T](self: List[T], plus: (T, T) -> T = (a, b) => a + b, n: Int): T = ???";
        let parsed = parse_library(text, 0);
        assert_eq!(parsed.errors, []);
        let StatementKind::Def(def) = &parsed.program.statements[0].kind else { panic!("no def") };
        assert_eq!(&*def.name.text, "List.sum");
        let defaults: Vec<_> =
            def.lists[0].iter().map(|param| param.default.as_ref().map(|value| &value.kind)).collect();
        assert!(matches!(defaults[..], [None, Some(ExprKind::Closure { .. }), None]));
        for text in ["def List.sum = 1", "def sum(n: Int = 1) = n"] {
            assert_eq!(parse_str(text).errors.len(), 1);
        }
    }

    #[test]
    fn bad_text_is_an_error() {
        for text in
            ["def f = (1", "def f = 1)", "def f = \"", "def f = `", "/*", "def f = 1e", "def f = 'ab'"]
        {
            assert_eq!(parse_library(text, 0).errors.len(), 1, "{text}");
        }
    }
}
