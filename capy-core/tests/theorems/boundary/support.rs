//! Compiled with the generated programs, whose callers compare values as text.

pub trait Seen {
    fn seen(&self) -> String;
}

macro_rules! seen_by_debug {
    ($($scalar:ty),*) => {$(
        impl Seen for $scalar {
            fn seen(&self) -> String {
                format!("{self:?}")
            }
        }
    )*};
}

seen_by_debug!((), bool, u8, char, i32, i64, f64, str, String, [usize; 2], Box<u8>);

impl<T: Seen + ?Sized> Seen for &T {
    fn seen(&self) -> String {
        T::seen(self)
    }
}

impl<T: Seen> Seen for [T] {
    fn seen(&self) -> String {
        format!("[{}]", self.iter().map(T::seen).collect::<Vec<String>>().join(", "))
    }
}

impl<T: Seen> Seen for Vec<T> {
    fn seen(&self) -> String {
        self[..].seen()
    }
}

impl<T: Seen> Seen for Result<T, String> {
    fn seen(&self) -> String {
        format!("{:?}", self.as_ref().map(T::seen))
    }
}

impl<A: Seen, B: Seen> Seen for (A, B) {
    fn seen(&self) -> String {
        format!("({}, {})", self.0.seen(), self.1.seen())
    }
}

#[track_caller]
pub fn same(found: impl Seen, expected: impl Seen) {
    assert_eq!(found.seen(), expected.seen());
}
