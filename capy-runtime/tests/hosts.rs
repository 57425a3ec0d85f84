//! Generated code is silent under the strictest lints, wherever the block stands.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, unused_results, rust_2018_idioms, unreachable_pub, clippy::pedantic)]

use capy_runtime as renamed;

/// Items that shadow the standard library's.
pub mod shadowed {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    struct Vec;
    struct Box;
    struct String;
    struct Option;
    struct Some;
    trait Fn {}
    trait Send {}
    trait Clone {}
    mod std {}
    mod core {}
    const value: u8 = 0;

    crate::renamed::capy! {
        /// Uses every kind of value.
        pub def everything[T](consume xs: Array[T]^, f: T => String): (Array[T]^, List[String], () => Int) =
            val names = xs.toList.map(f)
            var value = 0
            par(value += 1, assert(names == names))
            (xs, names, () => { value += 1; value })
    }
}

renamed::capy! {
    extern type Unused = { Vec<u8> }
    extern def unused(a: Int, b: Buffer[Int]): Int = { 1 }

    /// Has no caller.
    pub(crate) def neverCalled(Upper: Int, r#type: Int): Int = { val unused = 1 / 0; Upper }

    pub def r#match(self: Int, loop: Int): Bool = self == self && (loop > 0) == true

    /// Counts.
    #[derive(Debug)]
    pub class Counter extends Mutable:
        private var n: Int = 0
        /// Adds one.
        update def incrementOnce(): Int = { n += 1; n }
}

renamed::capy! {
    extern def r#match(a: Int, b: Int): Bool

    /// Calls an export of the block above.
    pub def second_block(): Bool = r#match(1, 1)
}

struct Scale(i64);

impl Scale {
    fn apply<T: Into<i64>>(&self, x: T) -> i64 {
        renamed::capy! {
            extern val factor: Int = { self.0 }
            extern val x: Int = { x.into() }
            factor * x
        }
    }
}

macro_rules! squared {
    ($name:ident, $value:expr) => {
        renamed::capy! { extern val $name: Int = { $value }; var result = $name; result *= $name; result }
    };
}

#[test]
fn blocks_run_in_any_host() {
    let (xs, names, mut next) = shadowed::everything(vec![1], |x| x.to_string());
    assert_eq!((xs, names, next()), (vec![1], vec!["1".to_owned()], 2));
    assert!(second_block());
    assert_eq!(Counter::new().incrementOnce(), 1);
    let three = 3;
    assert_eq!(Scale(2).apply(3_u8) + squared!(n, three), 15);
    renamed::capy! {};
}
