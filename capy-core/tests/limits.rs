//! Past a limit there is one `[limit]` error. Just large is no error at all.

use capy_core::calculus::{Body, Statement};
use capy_core::diagnostic::Code;

fn codes(source: &str) -> Vec<Code> {
    capy_core::check(source).errors().iter().map(|error| error.code).collect()
}

/// `first`, and then a line for each of `1..count`, with `{n}` and `{previous}` filled in.
fn chain(first: &str, line: &str, count: usize) -> String {
    let lines =
        (1..count).map(|n| line.replace("{n}", &n.to_string()).replace("{previous}", &(n - 1).to_string()));
    std::iter::once(first.to_owned()).chain(lines).collect::<Vec<_>>().join("\n")
}

#[test]
fn types_that_double_hit_the_limit_once() {
    for source in [
        chain("type T0 = Int", "type T{n} = (T{previous}, T{previous})", 60),
        chain("type T0[A] = (A, A)", "type T{n}[A] = T{previous}[T{previous}[A]]", 60),
        chain("type T0[A] = A", "type T{n}[A] = T{previous}[T{previous}[A]]", 60),
        chain("val t0 = 1", "val t{n} = (t{previous}, t{previous})", 60),
        chain("def f0[T](x: T) = (x, x)", "def f{n}[T](x: T) = f{previous}(f{previous}(x))", 60),
        chain("trait T0[A]", "trait T{n}[A] extends T{previous}[(A, A)]", 14),
    ] {
        assert_eq!(codes(&source), [Code::Limit], "{source}");
    }
}

#[test]
fn types_that_deepen_hit_the_limit_once() {
    assert_eq!(codes(&chain("val l0 = 1", "val l{n} = List(l{previous})", 200)), [Code::Limit]);
    assert_eq!(codes(&format!("val f = {}1", "(x: Ref[Int]^) => ".repeat(200))), [Code::Limit]);
    assert_eq!(codes(&format!("val f = {}1", "(x: Ref[Int]^) => ".repeat(20))), []);
}

#[test]
fn comparisons_that_branch_end() {
    let aliases = chain("type A0 = Ref[Int]^ -> Unit", "type A{n} = A{previous} -> Unit", 30);
    assert_eq!(codes(&format!("{aliases}\ndef f(g: A29): A29 = g")), [Code::Limit]);
}

#[test]
fn bounds_that_make_subtyping_loop_end() {
    let source = "type Not[A] = [X <: A] -> X
type Start = [A] -> Not[[B <: A] -> Not[B]]
def f[X0 <: Start](x: X0): [X1 <: X0] -> Not[X1] = x";
    assert!(matches!(codes(source)[..], [Code::Type | Code::Limit]));
}

#[test]
fn nested_recursion_runs_out_of_steps() {
    let open: String = (0..60).map(|n| format!("def f{n}(): Unit = {{ ")).collect();
    let close: String = (0..60).rev().map(|n| format!("; r := 2; f{n}() }}")).collect();
    assert_eq!(codes(&format!("val r = alloc(0)\n{open}r := 1{close}")), [Code::Limit]);
}

#[test]
fn a_longer_block_buys_no_time_for_growing_captures() {
    for (first, line) in [
        ("val f0 = () => ()", "val r{n} = alloc(0); val f{n} = () => { r{n} := 1; f{previous}() }"),
        ("val r0 = alloc(0)", "val r{n} = if true then r{previous} else alloc(1)"),
    ] {
        let line_of_error = |count| {
            let analysis = capy_core::check(&chain(first, line, count));
            let [error] = analysis.errors() else { panic!("{:?}", analysis.errors()) };
            assert_eq!(error.code, Code::Limit);
            error.span.line
        };
        assert_eq!(codes(&chain(first, line, 200)), []);
        assert_eq!(line_of_error(2_000), line_of_error(4_000));
    }
}

#[test]
fn captures_stop_growing_at_the_limit() {
    let cells = chain("", "val r{previous} = alloc(0)", 2_000);
    let cycle = chain("", "def f{previous}(): Unit = { r{previous} := 1; f{n}() }", 2_000);
    let analysis = capy_core::check(&format!("{cells}\n{cycle}\ndef f1999(): Unit = f0()"));
    assert_eq!(analysis.errors().iter().map(|error| error.code).collect::<Vec<_>>(), [Code::Limit]);
    let Body::Block(block) = &analysis.program().main.body else { panic!("a block has statements") };
    let widest = block.statements.iter().filter_map(|statement| match statement {
        Statement::Functions { functions, .. } => functions.iter().map(|f| f.captures.iter().len()).max(),
        _ => None,
    });
    assert!(matches!(widest.max(), Some(200..1_000)));
}

#[test]
fn each_class_that_is_found_mutable_through_another_takes_a_pass() {
    let classes = |count, parent: &str| {
        let line = format!("class C{{n}} {parent} {{ val inner = C{{previous}}() }}");
        chain("class C0 { val r = alloc(0) }", &line, count) + &format!("\ndealloc(C{}())", count - 1)
    };
    assert_eq!(codes(&classes(40, "")), []);
    assert_eq!(codes(&classes(500, "")), [Code::Limit]);
    assert_eq!(codes(&classes(500, "extends Mutable")), []);
}

#[test]
fn long_flat_blocks_are_accepted() {
    assert_eq!(codes(&vec!["1"; 50_000].join(" + ")), []);
    assert_eq!(codes(&vec!["true"; 10_000].join(" && ")), []);
    assert_eq!(
        codes(&(chain("", "def f{previous}(n: Int) = f{n}(n + 1)", 3_000) + "\ndef f2999(n: Int) = n")),
        []
    );
    assert_eq!(
        codes(
            &(chain("val r = alloc(0)", "def f{previous}(): Unit = f{n}()", 1_000)
                + "\ndef f999(): Unit = { r := 1; f0() }")
        ),
        []
    );
    assert_eq!(codes(&format!("val r = {}alloc(2)", "if true then alloc(1) else ".repeat(200))), []);
}

#[test]
fn polymorphism_that_cannot_be_compiled_meets_a_limit() {
    let refused = |source: &str, message: &str| {
        let analysis = capy_core::check(source);
        let [error] = analysis.errors() else { panic!("{source}\n{:?}", analysis.errors()) };
        assert!(error.code == Code::Limit && error.message.contains(message), "{error}");
    };
    refused("def grow[T](x: T): Int = grow((x, x)); grow(1)", "grows too large");
    refused(
        "trait A { def f[T](x: T): Int }; class B extends A { def f[T](x: T): Int = { val a: A = B(); a.f(List(x)) } }; B().f(1)",
        "grows too large",
    );
    let doubling = chain(
        "def f0[T](x: T): Int = 1",
        "def f{n}[T](x: T): Int = f{previous}(List(x)) + f{previous}((x, 1))",
        30,
    );
    refused(&format!("{doubling}\nf29(0)"), "too many different");
    refused("pub class C { val f = [X] => (y: X) => y; def g[T](x: T): T = f(x) }", "Rust chooses");
    refused("pub trait A { def f[T](x: T): T }; pub def g[T](a: A^, x: T): T = a.f(x)", "Rust chooses");
}

#[test]
fn a_polymorphic_value_meets_no_limit_of_another() {
    let source = "type Count = [T] -> T -> Int
val plain: Count = [T] => (x: T) => 1
val both = (List(plain), 1)
val outer: Count = [T] => (x: T) => both._1.head((x, x))
List(outer).head(1)";
    assert_eq!(codes(source), []);
    assert_eq!(codes("pub class C; pub def f[T](x: T): T = List([X] => (y: X) => y).head(x)"), []);
}

#[test]
fn a_match_that_needs_every_combination_tried_hits_the_limit() {
    // Each arm tests one part and the last, so no arm settles anything before the end.
    let hard = |parts: usize| -> String {
        let arm = |(at, value): (usize, bool)| -> String {
            format!("case ({}{value}, {}{value}) => 0", "_, ".repeat(at), "_, ".repeat(parts - 1 - at))
        };
        let arms: Vec<String> = (0..parts).flat_map(|at| [(at, true), (at, false)]).map(arm).collect();
        let (anything, value): (String, String) = ("_, ".repeat(parts), "true, ".repeat(parts));
        let rest: String = format!("case ({anything}true) => 1; case ({anything}false) => 2");
        format!("({value}true) match {{ {}; {rest} }}", arms.join("; "))
    };
    assert_eq!(codes(&hard(4)), []);
    assert_eq!(codes(&hard(30)), [Code::Limit]);
}
