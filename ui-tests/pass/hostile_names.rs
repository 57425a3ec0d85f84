// No name in the host changes what a block means.
#![deny(warnings)]
#![no_implicit_prelude]

#[allow(nonstandard_style, unused)]
mod host {
    pub type i64 = ();
    pub type f64 = &'static ::std::cell::Cell<u8>;
    pub struct bool;
    pub struct str;
    pub struct Vec;
    pub struct Some;
    pub struct __T0;
    pub mod core {}
    pub mod std {}
    pub const limit: u8 = 0;
    pub static words: u8 = 0;
    pub struct scale;
    pub const __v1: u8 = 0;
    pub const __v2: u8 = 0;
    pub const __out: u8 = 0;
    pub const __pointer: u8 = 0;
    pub const other: u8 = 0;
    pub const f: u8 = 0;
    pub const this: u8 = 0;
    pub struct Option;
    pub struct Box;
    pub struct u32;

    pub trait Everything: ::std::marker::Sized {
        fn from(_: ()) {}
        fn new() {}
        fn clone(self) {}
        fn into(self) {}
        fn field(self) {}
        fn eq(self) {}
    }
    impl<T> Everything for T {}
}
#[allow(unused_imports)]
use host::*;

#[allow(unused_macros)]
macro_rules! unreachable { () => {}; }
#[allow(unused_macros)]
macro_rules! format { () => {}; }

fn twice(n: ::std::primitive::i64) -> ::std::primitive::i64 {
    2 * n
}

::capy_runtime::capy! {
    extern def twice(limit: Int): Int
    extern def add(limit: Int, scale: Int, words: String): Int = { limit + scale + words.len() as ::std::primitive::i64 }
    pub def total(limit: Int, scale: Double, words: List[String], on: Bool): Int =
        if on then add(twice(limit), scale.toInt, words.head) else Array(1, 2).size
    pub class Point(val limit: Int) { def scaled(scale: Int): Point = Point(limit * scale); def get: Int = limit }
    pub enum Chain[Vec] { case Some(limit: U32, rest: Option[Chain[Vec]]); #[deprecated] case Last(words: List[Vec]) }
    pub def last(limit: Double): Chain[String] = Last(List(f "$limit%.1f"))
    #[cfg(any())]
    pub case class Hidden(limit: Int)
    pub case class Around(hidden: Hidden)
    pub def around(): Around = Around(Hidden(1))
}

fn main() {
    ::std::assert_eq!(total(1, 2.5, &[::std::string::ToString::to_string("abc")], true), 7);
    ::std::assert_eq!(::std::clone::Clone::clone(&Point::new(2).scaled(3)).get(), 6);
    ::std::assert_eq!(::std::format!("{:?}", last(0.5)), r#"Last { words: ["0.5"] }"#);
    let text = ::capy_runtime::capy! {
        val shown: List[Any] = List(0.5, Buffer(1).size, (x: Int) => x)
        shown.toString
    };
    ::std::assert_eq!(text, "List(0.5, 1, <function>)");
    ::std::assert!(::capy_runtime::explain! { 1 }.is_accepted());
}
