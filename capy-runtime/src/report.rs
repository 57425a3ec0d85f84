//! `explain!` and what it gives.

use std::fmt;

/// Takes the same source as [`capy!`](crate::capy), and gives a [`Report`] on it instead of running it.
///
/// The report is made at compile time. No error in the block fails the build.
///
/// ```
/// let report = capy_runtime::explain! {
///     var total = 0
///     val add = (n: Int) => total += n
///     par(add(1), add(2))
/// };
/// assert_eq!(report.codes(), ["separation"]);
/// println!("{report}"); // the error, each binding's type, and a schedule with the race in it
/// ```
#[macro_export]
macro_rules! explain {
    ($($source:tt)*) => {
        $crate::__private::explain! { $crate { $($source)* } }
    };
}

/// What [`explain!`] found out about a block.
///
/// It prints as the verdict, the type of each binding, and a run with one column for each thread. The text and
/// the picture are for people, and may change between versions; tests should use [`codes`](Report::codes).
#[derive(Clone, Copy)]
#[must_use = "a report does nothing until it is printed"]
pub struct Report {
    codes: &'static [&'static str],
    text: &'static str,
    core: &'static str,
    svg: &'static str,
}

pub const fn report(
    codes: &'static [&'static str],
    text: &'static str,
    core: &'static str,
    svg: &'static str,
) -> Report {
    Report { codes, text, core, svg }
}

impl Report {
    /// Whether `capy!` accepts the block. The Rust behind an `extern` is not looked at.
    #[must_use]
    pub const fn is_accepted(&self) -> bool {
        self.codes.is_empty()
    }

    /// The code of each error, such as `"separation"`, in the order of the source.
    #[must_use]
    pub const fn codes(&self) -> &'static [&'static str] {
        self.codes
    }

    /// The block's translation to the core calculus.
    #[must_use]
    pub const fn core(&self) -> &'static str {
        self.core
    }

    /// A self-contained SVG picture of which names reach which resources, with each conflict marked.
    #[must_use]
    pub const fn svg(&self) -> &'static str {
        self.svg
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("codes", &self.codes).finish_non_exhaustive()
    }
}
