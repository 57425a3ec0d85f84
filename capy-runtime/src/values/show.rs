//! The pieces from which the generator builds a printer for each type.

use super::list::{List, items};
use super::text::{Text, as_str, text};
use std::any::{self, Any};
use std::fmt::{Arguments, Debug, Display, Write};

fn append(out: &mut String, arguments: Arguments<'_>) {
    out.write_fmt(arguments).expect("a string takes any text");
}

fn rendered<T>(value: &T, show: impl FnOnce(&mut String, &T)) -> String {
    let mut out = String::new();
    show(&mut out, value);
    out
}

/// One call of the macro writes the whole line under one lock, and lets the test harness capture it.
pub fn println<T>(value: &T, show: impl FnOnce(&mut String, &T)) {
    println!("{}", rendered(value, show));
}

pub fn print(text: &Text) {
    print!("{}", as_str(text));
}

pub fn to_text<T>(value: &T, show: impl FnOnce(&mut String, &T)) -> Text {
    text(rendered(value, show))
}

pub fn show_str(out: &mut String, text: &str) {
    out.push_str(text);
}

pub fn show_scalar(out: &mut String, value: &dyn Display) {
    append(out, format_args!("{value}"));
}

pub fn show_real(out: &mut String, value: &dyn Debug) {
    append(out, format_args!("{value:?}"));
}

fn show_all<'a, T: 'a>(
    out: &mut String,
    name: &str,
    elements: impl Iterator<Item = &'a T>,
    show: impl Fn(&mut String, &T),
) {
    out.push_str(name);
    out.push('(');
    for (index, element) in elements.enumerate() {
        out.push_str(if index == 0 { "" } else { ", " });
        show(out, element);
    }
    out.push(')');
}

pub fn show_list<T>(out: &mut String, list: &List<T>, show: impl Fn(&mut String, &T)) {
    show_all(out, "List", items(list), show);
}

pub fn show_slice<T>(out: &mut String, name: &str, elements: &[T], show: impl Fn(&mut String, &T)) {
    show_all(out, name, elements.iter(), show);
}

/// A value of a type that Rust chose: a scalar or a string prints itself, anything else its type's name.
pub fn show_foreign<T: Any>(out: &mut String, value: &T) {
    let value: &dyn Any = value;
    macro_rules! try_each {
        ($format:literal: $($ty:ty),*) => {$(
            if let Some(value) = value.downcast_ref::<$ty>() {
                return append(out, format_args!($format, value));
            }
        )*};
    }
    try_each!("{}": i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, bool, char, String, &str);
    try_each!("{:?}": f32, f64, ());
    out.push_str(value.downcast_ref::<Text>().map_or(any::type_name::<T>(), as_str));
}
