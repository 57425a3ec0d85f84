//! What an expansion contains.

use capy_core::limits;

fn expansion(block: &str) -> String {
    limits::with_deep_stack(|| {
        super::expand_block(&quote::quote!(runtime), block.parse().unwrap()).to_string()
    })
}

#[track_caller]
fn rejected(block: &str, error: &str) {
    let expansion = expansion(block);
    assert!(
        expansion.matches("core :: compile_error").count() == 1 && expansion.contains(error),
        "{expansion}"
    );
}

#[test]
fn cells_and_closures_that_stay_in_their_block_need_no_heap() {
    let local = expansion("var n = 0; def twice(f: () => Unit) = { f(); f() }; twice(() => n += 1); n");
    assert!(!local.contains(":: alloc") && !local.contains("dyn "), "{local}");
    let escaping = expansion("var n = 0; () => n += 1");
    assert!(escaping.contains(":: alloc"), "{escaping}");
}

#[test]
fn reading_a_field_or_a_tail_counts_no_reference() {
    let expansion = expansion(
        "class Log { val lines: Buffer[Int]^ = Buffer[Int](); update def add(n: Int): Unit = lines.push(n) }
         def sum(xs: List[Int]): Int = if xs.isEmpty then 0 else xs.head + sum(xs.tail)
         Log().add(sum(List(1)))",
    );
    assert!(!expansion.contains(":: share"), "{expansion}");
}

#[test]
fn a_callback_gets_an_element_in_place_unless_it_may_overwrite_it() {
    let shares = |parameters: &str, callback: &str| {
        let visit = format!("def visit({parameters}): Unit = f(xs(0))");
        expansion(&format!("{visit}; val xs = Array(List(1)); visit(xs, {callback})"))
            .matches(":: share")
            .count()
    };
    assert_eq!(shares("xs: Array[List[Int]], f: List[Int] => Unit", "println(_)"), 0);
    assert_eq!(shares("xs: Array[List[Int]]^, f: List[Int] ->{xs} Unit", "x => xs(0) = Nil"), 1);
}

#[test]
fn a_loop_reads_a_constant_field_once() {
    let snapshots = |field: &str| {
        let class = format!("class C {{ {field} n: Int = 2; update def f(): Unit = while n < n do () }}");
        expansion(&format!("{class}; C().f()")).matches(":: snapshot").count()
    };
    assert_eq!((snapshots("val"), snapshots("var")), (1, 0));
}

#[test]
fn only_a_large_block_names_its_functions_ahead() {
    let chain = |length: usize| {
        let defs: String = (1..=length).map(|n| format!("def f{n}(): Int = f{}();", n - 1)).collect();
        expansion(&format!("def f0(): Int = 0; {defs} f{length}()")).matches("as * const ()").count()
    };
    assert_eq!((chain(100), chain(1000)), (0, 15));
}

#[test]
fn the_monitor_watches_each_access_and_only_when_asked() {
    let start =
        "class C { var n: Int = 0 }; val (r, a, b, s, c) = (alloc(1), Array(1), Buffer(1), Set(1), C());";
    let checks = |options: &str, statement: &str| {
        expansion(&format!("{options}{start} {statement}; ()")).matches(":: watch").count()
    };
    let accesses =
        ["read(r)", "r := 2", "a(0)", "a(0) = 2", "a.swap(0, 0)", "a.toList", "b.push(1)", "b.size"];
    let of_sets = ["s.size", "s.contains(1)", "s += 1", "s.clear()"];
    for statement in
        accesses.into_iter().chain(of_sets).chain(["c.n", "c.n = 1", "dealloc(r)", "par((), ())"])
    {
        assert!(checks("#![capy(monitor)]", statement) > checks("#![capy(monitor)]", "()"), "{statement}");
        assert_eq!(checks("", statement), 0, "{statement}");
    }
}

#[test]
fn a_bad_option_is_a_syntax_error() {
    rejected("#![capy(moniter)] 1", "[syntax] there is no option `moniter`");
    rejected("#![allow(unused)] 1", "[syntax] this is not an option");
}
