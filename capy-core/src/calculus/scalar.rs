//! The primitives on scalars and strings, one to a row.
//!
//! A row gives the name, the signature and the meaning, as Rust. The machine runs that code and the generator
//! writes it out, so the two cannot differ. No row panics: the library checks the arguments first.

use super::{Literal, Type};

/// In generated code the runtime's string, which derefs to `str` and knows at once whether it is ASCII.
type Text = str;

/// A row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scalar(usize);

struct Row {
    name: &'static str,
    params: &'static [(&'static str, &'static str)],
    result: &'static str,
    rust: &'static str,
    run: fn(&[Literal]) -> Option<Literal>,
}

macro_rules! argument {
    (Int, $literal:expr) => { argument!(@ Int, $literal, |value: &i64| *value) };
    (Double, $literal:expr) => { argument!(@ Double, $literal, |value: &f64| *value) };
    (Char, $literal:expr) => { argument!(@ Char, $literal, |value: &char| *value) };
    (String, $literal:expr) => { argument!(@ String, $literal, text) };
    (@ $kind:ident, $literal:expr, $read:expr) => {
        match $literal {
            Literal::$kind(value) => $read(value),
            _ => return None,
        }
    };
}

fn text(value: &Text) -> &Text {
    value
}

macro_rules! table {
    ($($name:literal ($($param:ident: $ty:ident),*): $result:ident = $body:expr;)*) => {
        #[expect(clippy::redundant_slicing, reason = "in generated code a string is a `Text`, which is no `Pattern`")]
        const ROWS: &[Row] = &[$(Row {
            name: $name,
            params: &[$((stringify!($param), stringify!($ty))),*],
            result: stringify!($result),
            rust: stringify!($body),
            run: |args| {
                let [$($param),*] = args else { return None };
                $(let $param = argument!($ty, $param);)*
                Some(Literal::$result($body.into()))
            },
        }),*];
    };
}

// A name with a `_` after its dot is for the library alone. Offsets into a string count bytes.
table! {
    "math.sqrt"(x: Double): Double = x.sqrt();
    "math.pow"(x: Double, y: Double): Double = x.powf(y);
    "math.exp"(x: Double): Double = x.exp();
    "math.log"(x: Double): Double = x.ln();
    "math.sin"(x: Double): Double = x.sin();
    "math.cos"(x: Double): Double = x.cos();
    "math.tan"(x: Double): Double = x.tan();
    "math.atan2"(y: Double, x: Double): Double = y.atan2(x);
    "math.hypot"(x: Double, y: Double): Double = x.hypot(y);
    "math.floor"(x: Double): Double = x.floor();
    "math.ceil"(x: Double): Double = x.ceil();
    "Double.abs"(this: Double): Double = this.abs();
    "Double._fixed"(this: Double, places: Int): String = format!("{:.*}", places.clamp(0, 1100) as usize, this);
    "Double._scientific"(this: Double, places: Int): String = format!("{:.*e}", places.clamp(0, 1100) as usize, this);
    "Int.wrappingAdd"(this: Int, other: Int): Int = this.wrapping_add(other);
    "Int.wrappingSub"(this: Int, other: Int): Int = this.wrapping_sub(other);
    "Int.wrappingMul"(this: Int, other: Int): Int = this.wrapping_mul(other);
    "Int._toChar"(this: Int): Char = char::from_u32(this as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    "Char.toInt"(this: Char): Int = this as i64;
    "Char.isDigit"(this: Char): Bool = this.is_ascii_digit();
    "Char.isLetter"(this: Char): Bool = this.is_alphabetic();
    "Char.isWhitespace"(this: Char): Bool = this.is_whitespace();
    "Char.isUpper"(this: Char): Bool = this.is_uppercase();
    "Char.isLower"(this: Char): Bool = this.is_lowercase();
    "Char.toUpper"(this: Char): Char = this.to_uppercase().next().filter(|_| this.to_uppercase().len() == 1).unwrap_or(this);
    "Char.toLower"(this: Char): Char = this.to_lowercase().next().unwrap_or(this);
    "Char._bytes"(this: Char): Int = this.len_utf8() as i64;
    "String.size"(this: String): Int = (if this.is_ascii() { this.len() } else { this.chars().count() }) as i64;
    "String.trim"(this: String): String = this.trim();
    "String.startsWith"(this: String, start: String): Bool = this.starts_with(&start[..]);
    "String.endsWith"(this: String, end: String): Bool = this.ends_with(&end[..]);
    "String.replace"(this: String, old: String, new: String): String = this.replace(&old[..], new);
    "String.toUpperCase"(this: String): String = this.to_uppercase();
    "String.toLowerCase"(this: String): String = this.to_lowercase();
    "String._bytes"(this: String): Int = this.len() as i64;
    "String._isAscii"(this: String): Bool = this.is_ascii();
    "String._charAt"(this: String, offset: Int): Char = this.get(offset as usize..).and_then(|rest| rest.chars().next()).unwrap_or('\0');
    "String._slice"(this: String, from: Int, until: Int): String = this.get(from as usize..until as usize).unwrap_or("");
    "String._find"(this: String, part: String, from: Int): Int = this.get(from as usize..).and_then(|rest| match part.as_bytes() { [only] => rest.bytes().position(|byte| byte == *only), _ => rest.find(&part[..]) }).map_or(-1, |at| from + at as i64);
    "String._quoted"(this: String): String = format!("{:?}", &this[..]);
    "String._isInt"(this: String): Bool = this.parse::<i64>().is_ok();
    "String._toInt"(this: String): Int = this.parse::<i64>().unwrap_or(0);
    "String._isDouble"(this: String): Bool = this.parse::<f64>().is_ok();
    "String._toDouble"(this: String): Double = this.parse::<f64>().unwrap_or(0.0);
}

fn type_named(name: &str) -> Type {
    match name {
        "Bool" => Type::BOOL,
        "Int" => Type::INT,
        "Double" => Type::DOUBLE,
        "Char" => Type::CHAR,
        _ => Type::STRING,
    }
}

impl Scalar {
    pub fn all() -> impl Iterator<Item = Scalar> {
        (0..ROWS.len()).map(Scalar)
    }

    /// `math.sqrt`, `String.trim`
    pub fn name(self) -> &'static str {
        ROWS[self.0].name
    }

    pub fn params(self) -> impl Iterator<Item = (&'static str, Type)> {
        ROWS[self.0].params.iter().map(|(name, ty)| (*name, type_named(ty)))
    }

    pub fn result(self) -> Type {
        type_named(ROWS[self.0].result)
    }

    /// A Rust expression in the names of `params`. It takes a string by reference, and gives a `&str` or a `String`.
    pub fn rust(self) -> &'static str {
        ROWS[self.0].rust
    }

    /// `None` if the arguments do not have the row's types.
    pub fn run(self, args: &[Literal]) -> Option<Literal> {
        (ROWS[self.0].run)(args)
    }
}
