//! Tokens that an editor or another macro made.

use crate::{printer, tree};
use capy_core::syntax::{Parsed, parse};
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};

/// Gives every token one position, and puts `(| .. |)` in invisible brackets.
pub fn erase(tokens: TokenStream) -> TokenStream {
    let erase_tree = |tree| {
        let mut tree: TokenTree = match tree {
            TokenTree::Group(group) if group.to_string().starts_with("(|") => {
                let inside: Vec<_> = erase(group.stream()).into_iter().collect();
                Group::new(Delimiter::None, inside[1..inside.len() - 1].iter().cloned().collect()).into()
            }
            TokenTree::Group(group) => Group::new(group.delimiter(), erase(group.stream())).into(),
            TokenTree::Punct(punct) if punct.as_char() == '?' => Punct::new('?', Spacing::Alone).into(),
            other => other,
        };
        tree.set_span(Span::call_site());
        tree
    };
    tokens.into_iter().map(erase_tree).collect()
}

fn without_positions(source: &str) -> Parsed {
    let parsed = parse(erase(source.parse().unwrap()));
    assert!(!parsed.source.has_positions());
    parsed
}

#[test]
fn semicolons_and_braces_need_no_positions() {
    for (source, expected) in [
        (
            "def f[T < : U] = { r : = ???; if (a) b else c }; f",
            "def f[T <: U] = { r := ???; if a then b else c }; f",
        ),
        ("(|1 + 2|) * (|-3|); f((|x|))", "(1 + 2) * -3; f(x)"),
        (
            "(|pub(crate)|) def f(a: (|Int|)^) = (|{ a }|); (| |) def g = 1",
            "pub(crate) def f(a: Int^) = a; def g = 1",
        ),
    ] {
        let parsed = without_positions(source);
        assert_eq!(parsed.errors, []);
        assert_eq!(printer::program(&parsed), tree(expected));
    }
}

#[test]
fn layout_without_positions_is_an_error_that_says_so() {
    for source in ["val a = 1\nval b = 2", "f(1)\ng(2)", "class A:\n  def f = 1", "f: x =>\n  a; b", "a\nb"] {
        let errors = without_positions(source).errors;
        assert!(errors[0].to_string().contains("only `;` ends a statement"), "{source}: {errors:?}");
    }
}

#[test]
fn exported_headers_survive_without_positions() {
    let parsed = without_positions(
        "
        /// Counts.
        pub def count[T](xs: Array[T], test: T -> Bool): Int =
            var n = 0
            xs.foreach: x =>
                if test(x) then n += 1; tick()
            val total = n
            total
        trait Gauge:
            def peek: Ref[Int]^
            update def bump(): Unit
        pub class Meter(start: Int) extends Gauge:
            private var value: Int = start
            def get: Int = value
            update def add(n: Int): Unit =
                val old = value; println(old)
                value = old + n
            consume def finish(): Int = { value }
        pub(crate) def one: Int = 1
        pub class Empty
        pub def last(): Unit = ()",
    );
    let printed = printer::program(&parsed);
    for header in [
        "<# [doc = \" Counts.\"]> <pub> def count[T](xs: Array[T], test: ((_: T) ->{} Bool)): Int = INVALID",
        "trait Gauge() {def peek: Ref[Int]^{ANY}; update def bump(): Unit}",
        "<pub> class Meter(start: Int): Gauge {private var value: Int = INVALID; def get: Int = INVALID; \
         update def add(n: Int): Unit = INVALID; consume def finish(): Int = INVALID}",
        "<pub (crate)> def one: Int = INVALID; <pub> class Empty() {}; <pub> def last(): Unit = ()",
    ] {
        assert!(printed.contains(header), "{header}\nis not in\n{printed}");
    }
}
