//! The number types. Each is the Rust type of its width.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Number {
    I8,
    I16,
    I32,
    Int,
    U8,
    U16,
    U32,
    U64,
    Float,
    Double,
}

impl Number {
    pub const ALL: [Number; 10] = {
        use Number::{Double, Float, I8, I16, I32, Int, U8, U16, U32, U64};
        [I8, I16, I32, Int, U8, U16, U32, U64, Float, Double]
    };

    /// Its names in Capybara and in Rust, and its width in bits.
    fn row(self) -> (&'static str, &'static str, u32) {
        match self {
            Number::I8 => ("I8", "i8", 8),
            Number::I16 => ("I16", "i16", 16),
            Number::I32 => ("I32", "i32", 32),
            Number::Int => ("Int", "i64", 64),
            Number::U8 => ("U8", "u8", 8),
            Number::U16 => ("U16", "u16", 16),
            Number::U32 => ("U32", "u32", 32),
            Number::U64 => ("U64", "u64", 64),
            Number::Float => ("Float", "f32", 32),
            Number::Double => ("Double", "f64", 64),
        }
    }

    pub fn named(name: &str) -> Option<Number> {
        Number::ALL.into_iter().find(|number| number.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn rust_name(self) -> &'static str {
        self.row().1
    }

    pub fn bits(self) -> u32 {
        self.row().2
    }

    pub fn is_integer(self) -> bool {
        !matches!(self, Number::Float | Number::Double)
    }

    pub fn is_signed(self) -> bool {
        !matches!(self, Number::U8 | Number::U16 | Number::U32 | Number::U64)
    }

    /// The least and the greatest of the run of integers that it holds exactly.
    pub fn range(self) -> (i128, i128) {
        match self {
            Number::Float => (-(1 << f32::MANTISSA_DIGITS), 1 << f32::MANTISSA_DIGITS),
            Number::Double => (-(1 << f64::MANTISSA_DIGITS), 1 << f64::MANTISSA_DIGITS),
            _ if self.is_signed() => (-(1 << (self.bits() - 1)), (1 << (self.bits() - 1)) - 1),
            _ => (0, (1 << self.bits()) - 1),
        }
    }

    pub fn holds(self, integer: i128) -> bool {
        let (least, greatest): (i128, i128) = self.range();
        (least..=greatest).contains(&integer)
    }

    /// Whether `wider` holds each of its values.
    pub fn fits_in(self, wider: Number) -> bool {
        let (least, greatest): (i128, i128) = self.range();
        wider.holds(least) && wider.holds(greatest) && (self.is_integer() || !wider.is_integer())
    }
}
