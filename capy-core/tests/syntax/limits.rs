//! Input that is huge, deep or scrambled.

use crate::layout::SAMPLE;
use crate::{parsed, printer};
use capy_core::diagnostic::Code;
use capy_core::limits::{NESTING, TOKENS};
use capy_core::syntax::parse;

fn codes(source: &str) -> Vec<Code> {
    parsed(source).errors.iter().map(|error| error.code).collect()
}

#[test]
fn every_way_to_nest_has_one_limit_error() {
    let shapes = [
        ("", "(", "1", ")"),
        ("", "{", "1", "}"),
        ("", "f(1, ", "1", ", 2)"),
        ("", "() => ", "1", ""),
        ("", "f { x => a; ", "1", "}"),
        ("", "{ def f = ", "1", "}"),
        ("", "!", "a", ""),
        ("", "", "a", ".b()"),
        ("", "a := ", "1", ""),
        ("", "if a then b else ", "c", ""),
        ("", "while ", "a", " do b"),
        ("", "for i <- ", "0", " until 1 do a"),
        ("", "1 + (", "1", ")"),
        ("", "a match { case _ => ", "1", "}"),
        ("", "{ case _ => ", "1", "}"),
        ("", "", "a", " match { case _ => 1 }"),
        ("", "", "a", " to b"),
        ("", "", "a", " ++ b + c"),
        ("", "return ", "1", ""),
        ("", "~", "a", ""),
        ("type T = ", "List[", "A", "]"),
        ("type T = ", "A -> ", "A", ""),
        ("type T = ", "ro ", "A", ""),
        ("extern def f", "(a: A)", "", ""),
    ];
    for (head, open, middle, close) in shapes {
        let nest = |depth: usize| format!("{head}{}{middle}{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(codes(&nest(NESTING / 3)), [], "{open}{close}");
        assert_eq!(codes(&nest(3_000)), [Code::Limit], "{open}{close}");
    }
    for (before, open, close, after) in [
        ("val ", "Some(", ")", " = 1"),
        ("x match { case ", "a :: ", "", " => 1 }"),
        ("x match { case ", "a @ ", "", " => 1 }"),
        ("for ", "", " <- b; a", " <- b do c"),
        ("", "f(_, ", ")", ""),
        ("s \"${", "(", ")", "}\""),
    ] {
        let nest = |depth: usize| format!("{before}{}a{}{after}", open.repeat(depth), close.repeat(depth));
        assert_eq!(codes(&nest(NESTING / 4)), [], "{open}{close}");
        assert_eq!(codes(&nest(3_000)), [Code::Limit], "{open}{close}");
    }
    assert_eq!(codes(&format!("val {}a{} = 1", "(".repeat(3_000), ")".repeat(3_000))), [Code::Limit]);
}

#[test]
fn indentation_nests_too() {
    let stairs =
        |header: &str| (0..600).map(|step| format!("{}{header}\n", " ".repeat(step))).collect::<String>();
    assert_eq!(codes(&stairs("def f =")), [Code::Limit]);
    assert!(codes(&stairs("def 1 =")).contains(&Code::Limit));
}

#[test]
fn chains_inside_chains_add_up() {
    let chains = (0..20).fold("a".to_owned(), |inner, _| format!("({inner}){}", ".b".repeat(20)));
    assert_eq!(codes(&chains), [Code::Limit]);
}

#[test]
fn the_rest_of_the_block_outlives_a_limit_error() {
    let parsed = parsed(&format!("pub def f: Int = {}1{}\nf", "(".repeat(50_000), ")".repeat(50_000)));
    assert_eq!(printer::program(&parsed), "<pub> def f: Int = INVALID; f");
}

#[test]
fn flat_input_has_no_limit_but_its_size() {
    for link in ["a + ", "a :: ", "a ++ ", "a\n", "if (a) b;"] {
        assert_eq!(codes(&format!("{}a", link.repeat(20_000))), []);
    }
    for (head, link) in
        [("x match\n", "case 1 => a\n"), ("x match\n case ", "1 | "), ("enum E:\n case ", "A, ")]
    {
        let end = if head.starts_with("enum") {
            "B"
        } else if link.contains('|') {
            "2 => a"
        } else {
            ""
        };
        assert_eq!(codes(&format!("{head}{}{end}", link.repeat(20_000))), []);
    }
    assert_eq!(codes(&";".repeat(TOKENS + 1)), [Code::Limit]);
}

#[test]
fn scrambled_input_gives_a_tree_or_a_syntax_error() {
    let spare = "val var def class trait type extends new if then else while for do pub extern update consume ro \
                 enum case match return break yield to until by ++ @ s \"${x}\" \
                 let mut end _ x 1 \"s\" , ; : . = => -> ^ <: <- :: - | < # () [] {} (a,b) [T] {a} #[a] #![a] \n";
    let spare: Vec<&str> = spare.split(' ').collect();
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for _ in 0..2_000 {
        let mut words: Vec<&str> = SAMPLE.split(' ').collect();
        for _ in 0..=below(12) {
            let at = below(words.len());
            let replaced = if words[at].contains(['(', ')']) { 0 } else { below(2) };
            words.splice(at..at + replaced, [spare[below(spare.len())]]);
        }
        let source = words.join(" ");
        for parsed in [parsed(&source), parse(crate::macros::erase(source.parse().unwrap()))] {
            assert!(parsed.errors.iter().all(|error| error.code == Code::Syntax), "{source}");
            assert!(!parsed.errors.is_empty() || !printer::program(&parsed).contains("INVALID"), "{source}");
        }
    }
}
