//! Past a limit there is one `[limit]` error. Just large is no error at all.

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
