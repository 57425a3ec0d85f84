//! The procedural macros behind `capy-runtime`.
