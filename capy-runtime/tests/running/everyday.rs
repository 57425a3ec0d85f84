//! Jumps, number types, strings and hash tables.

use crate::support::{Drops, Token};
use capy_runtime::capy;
use std::collections::HashMap;

#[test]
fn a_jump_drops_what_its_path_owns() {
    let drops = Drops::default();
    let found: (i64, String) = capy! {
        extern type Drops = { Drops }
        extern type Token = { Token }
        extern def token(drops: Drops, name: String): Token^ = { drops.token(name) }
        extern def names(drops: Drops): String = { drops.names() }
        extern val drops: Drops
        def first(limit: Int): Array[Int]^ =
            for i <- 0 until 9 do
                val held = token(drops, "t" + i)
                if i == 0 then continue
                if i == limit then return Array(i)
            Array(-1)
        val found = first(2)
        (found(0), names(drops))
    };
    assert_eq!(found, (2, "t0 t1 t2".to_owned()));
}

/// Each `total += 1` is four statements, so that the body is cut into several functions.
macro_rules! with_a_long_body {
    ($total:ident [] $($padding:tt)*) => {
        capy! {
            pub def long_body(stop: Int): String = {
                var $total = 0;
                for i <- 0 until 5 do {
                    $($padding)*
                    if i == 1 then continue;
                    if i == stop then return "returned " + $total;
                    $($padding)*
                    if i == 3 then break;
                };
                "ended " + $total
            }
        }
    };
    ($total:ident [$_:tt $($doublings:tt)*] $($padding:tt)*) => {
        with_a_long_body!($total [$($doublings)*] $($padding)* $($padding)*);
    };
}

with_a_long_body!(total [x x x x x x x] total += 1;);

#[test]
fn a_jump_leaves_a_long_body() {
    assert_eq!(long_body(2), format!("returned {}", 4 * 128));
    assert_eq!(long_body(9), format!("ended {}", 7 * 128));
}

capy! {
    pub def bits(a: I8, b: U16, c: U64, x: Float): (I8, I8, U16, U64, U8, I32, Float) =
        (a >>> 1, a >> 1, ~b, c.wrappingMul(3), x.toU8, c.toI32, x * 0.1)

    pub def invert(pixels: Array[U8]^): Unit = for i <- pixels.indices do pixels(i) = 255 - pixels(i)

    pub def pass(consume letters: Array[Char]^): Array[Char]^ = letters

    pub def letters(text: String, more: String): (Int, Char, String) =
        val both = text + more
        (both.length, both(both.length - 1), both.substring(1, 3))
}

#[test]
fn numbers_act_as_rusts() {
    let expected = ((-128i8 as u8 >> 1) as i8, -64, !7u16, u64::MAX.wrapping_mul(3), 255, -1, 300.5f32 * 0.1);
    assert_eq!(bits(-128, 7, u64::MAX, 300.5), expected);
    let shown: String = capy! { val x: Float = 0.1; val n: I8 = -128; (x, n, U64.MaxValue, 'é').toString };
    assert_eq!(shown, "(0.1,-128,18446744073709551615,é)");
}

#[test]
fn numbers_and_characters_cross_without_a_copy() {
    let mut pixels = [0u8, 200];
    invert(&mut pixels);
    assert_eq!(pixels, [255, 55]);
    let given = vec!['a', 'é'];
    let address = given.as_ptr();
    let back = pass(given);
    assert_eq!(back.as_ptr(), address);
}

#[test]
fn a_string_counts_characters_however_it_was_made() {
    let long = "0123456789abcdefghij";
    for (text, more) in [("ab", "c"), ("aé", "c"), (long, "é"), ("é", long), (long, long), (&long[..15], "é")]
    {
        let both: Vec<char> = text.chars().chain(more.chars()).collect();
        assert_eq!(
            letters(text, more),
            (both.len() as i64, both[both.len() - 1], both[1..3].iter().collect())
        );
    }
    for size in 2..=long.len() {
        assert_eq!(
            letters(&long[..size], "!?"),
            (size as i64 + 2, '?', format!("{}!", &long[1..size])[..2].to_owned())
        );
    }
    assert_eq!(
        capy! { var text = "x" * 40; text += "y"; text += "é"; text += "z"; (text.length, text(42)) },
        (43, 'z')
    );
    assert_eq!(capy! { "a long literal with an é in it".length }, 30);
}

capy! {
    case class Key(word: String, rest: List[Option[Int]])

    pub def churn(steps: Array[Int]): List[(Int, Int)] =
        val counts = Map[Key, Int]()
        for step <- steps do
            val key = Key("k" * (step.abs % 30), List(None, Some(step.abs)))
            if step < 0 then counts.remove(key) else counts(key) = counts.getOrElse(key, 0) + 1
        for (key, count) <- counts yield (key.rest(1).get, count)

    pub class Bag[T] extends Mutable:
        var keys: Option[Set[T]] = None
        def has(key: T): Bool = keys.exists(set => set.contains(key))

    pub def evens(): Bag[Int]^ =
        val bag = Bag[Int]()
        bag.keys = Some(freeze(Set(0, 2)))
        bag
}

#[test]
fn a_map_agrees_with_rusts_under_churn() {
    let steps: Vec<i64> = (0..20_000).map(|n: i64| (n * n * 31 + n / 7) % 1009 - 400).collect();
    let mut expected: HashMap<i64, i64> = HashMap::new();
    for step in &steps {
        match step {
            ..0 => drop(expected.remove(&-step)),
            _ => *expected.entry(*step).or_default() += 1,
        }
    }
    let found = churn(&steps);
    assert_eq!(found.len(), expected.len());
    assert_eq!(HashMap::from_iter(found), expected);
    assert_eq!(churn(&[5, 3, 9, 3]), [(5, 1), (3, 2), (9, 1)]);
}

#[test]
fn generic_code_finds_a_key_whose_type_rust_chose() {
    assert_eq!([0, 1, 2].map(|key| evens().has(key)), [true, false, true]);
}
