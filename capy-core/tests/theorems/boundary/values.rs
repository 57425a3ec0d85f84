//! Pure types, as each side of the boundary writes them. This follows the tables of `docs/rust.md`.

#[derive(Clone)]
pub enum Type {
    Int,
    Double,
    Bool,
    Byte,
    Char,
    String,
    Pair(Box<Type>, Box<Type>),
    List(Box<Type>),
    /// Its error is a string. A program may have a class of its own that is called `Option`.
    Result(Box<Type>),
    /// A `pub class` that is not mutable, and is made from a string.
    Record(String),
    /// A type parameter, with the Rust type that the caller gives it.
    Parameter(String, Foreign),
}

/// Rust types that Capybara does not have.
#[derive(Clone, Copy)]
pub enum Foreign {
    /// Crashes if it is read as a pointer.
    Numbers,
    /// Shows a missing or a second drop.
    Boxed,
}

impl Type {
    pub fn written(&self) -> String {
        match self {
            Type::Int => "Int".to_owned(),
            Type::Double => "Double".to_owned(),
            Type::Bool => "Bool".to_owned(),
            Type::Byte => "U8".to_owned(),
            Type::Char => "Char".to_owned(),
            Type::Result(value) => format!("Result[{}, String]", value.written()),
            Type::String => "String".to_owned(),
            Type::Pair(a, b) => format!("({}, {})", a.written(), b.written()),
            Type::List(element) => format!("List[{}]", element.written()),
            Type::Record(name) | Type::Parameter(name, _) => name.clone(),
        }
    }

    /// The Rust type of a result, in a host where no name can be trusted. `is_lent` gives a parameter's.
    pub fn in_host(&self, is_lent: bool) -> String {
        match self {
            Type::Int => "::std::primitive::i64".to_owned(),
            Type::Double => "::std::primitive::f64".to_owned(),
            Type::Bool => "::std::primitive::bool".to_owned(),
            Type::Byte => "::std::primitive::u8".to_owned(),
            Type::Char => "::std::primitive::char".to_owned(),
            Type::Result(value) => {
                format!("::std::result::Result<{}, ::std::string::String>", value.in_host(false))
            }
            Type::String if is_lent => "&::std::primitive::str".to_owned(),
            Type::String => "::std::string::String".to_owned(),
            Type::Pair(a, b) => format!("({}, {})", a.in_host(is_lent), b.in_host(is_lent)),
            Type::List(element) if is_lent => format!("&[{}]", element.in_host(false)),
            Type::List(element) => format!("::std::vec::Vec<{}>", element.in_host(false)),
            Type::Record(name) => format!("{}self::{name}", if is_lent { "&" } else { "" }),
            Type::Parameter(name, _) => name.clone(),
        }
    }

    /// The caller's expression for a result or an element. Neighbouring seeds give different values.
    pub fn owned(&self, seed: usize) -> String {
        match self {
            Type::Int => format!("{seed}_i64"),
            Type::Double => format!("{seed}.5_f64"),
            Type::Bool => (seed % 2 == 1).to_string(),
            Type::Byte => format!("{}_u8", seed % 256),
            Type::Char => format!("'{}'", ['a', 'é', '水'][seed % 3]),
            Type::Result(value) => format!("Ok::<_, String>({})", value.owned(seed)),
            Type::String => format!("\"more than sixteen bytes, {seed}\".to_owned()"),
            Type::Pair(a, b) => format!("({}, {})", a.owned(seed), b.owned(seed + 3)),
            Type::List(element) => format!("vec![{}, {}]", element.owned(seed), element.owned(seed + 5)),
            Type::Record(name) => format!("host::{name}::new({})", Type::String.argument(seed)),
            Type::Parameter(_, Foreign::Numbers) => format!("[8_usize, {seed}]"),
            Type::Parameter(_, Foreign::Boxed) => format!("Box::new({seed}_u8)"),
        }
    }

    /// The same value as an argument.
    pub fn argument(&self, seed: usize) -> String {
        match self {
            Type::Pair(a, b) => format!("({}, {})", a.argument(seed), b.argument(seed + 3)),
            Type::String | Type::List(_) | Type::Record(_) => format!("&{}", self.owned(seed)),
            _ => self.owned(seed),
        }
    }

    /// Rust that makes a result of the parameter at `place`.
    pub fn returned(&self, place: &str) -> String {
        match self {
            Type::Pair(a, b) => {
                format!("({}, {})", a.returned(&format!("{place}.0")), b.returned(&format!("{place}.1")))
            }
            Type::String | Type::List(_) | Type::Record(_) => {
                format!("::std::borrow::ToOwned::to_owned({place})")
            }
            _ => place.to_owned(),
        }
    }
}
