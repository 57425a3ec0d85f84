//! `explain!` as the compiler runs it.

use capy_runtime::{Report, explain};

#[test]
fn an_error_stands_under_its_line_of_this_file() {
    let line = line!() + 3;
    let report = explain! {
        val cell = alloc(1); dealloc(cell)
        println("é" + read(cell)) // too late
    };
    assert_eq!(report.codes(), ["consumed"]);
    assert!(
        report.to_string().contains(&format!("{line} |         println(\"é\" + read(cell)) // too late\n"))
    );
    for part in [&report.to_string(), report.core(), report.svg()] {
        assert!(part.contains("cell") && !part.contains("explain.rs"));
    }
}

#[test]
fn no_error_fails_the_build() {
    const EMPTY: Report = explain! {};
    assert!(EMPTY.is_accepted());
    assert_eq!(explain! { val = => 'a #[x] @ }.codes(), ["syntax"]);
    let bad_option = explain! { #![capy(fast)] 1 };
    assert_eq!(bad_option.codes(), ["syntax"]);
    assert!(bad_option.to_string().contains("#![capy(fast)]"));
    assert_eq!(explain! { extern val absent: Int; absent + nothing }.codes(), ["name"]);
    assert_eq!(explain! { pub def f(): Array[Int]^{} = freeze(Array(1)) }.codes(), ["boundary"]);
}

#[test]
fn the_verdict_includes_the_errors_of_code_generation() {
    let report = explain! {
        def grow[T](x: T, n: Int): Int = if n == 0 then 0 else grow(List(x), n - 1)
        grow(1, 3)
    };
    assert_eq!(report.codes(), ["limit"]);
}

#[test]
fn it_works_inside_another_macro() {
    macro_rules! both {
        ($cell:ident, $($side:tt)*) => {
            explain! { val $cell = alloc(0); par($($side)*, $($side)*) }
        };
    }
    assert!(both!(r, read(r)).is_accepted());
    let text = both!(r, r := 1).to_string();
    assert!(text.contains("both!(r, r := 1)") && text.contains("Data race"), "{text}");
}
