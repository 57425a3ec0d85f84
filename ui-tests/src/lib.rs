//! The samples in the README and the docs, as doctests.
