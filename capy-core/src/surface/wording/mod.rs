//! The errors for the faults that the other parts find, in the user's own names.

mod bounds;
mod data;
pub mod holding;
pub mod limits;
mod mismatch;
pub mod names;
pub mod nodes;
mod separation;
mod story;
mod violations;

use crate::calculus::{Captures, Type};
use crate::print::Notation;
use crate::span::Span;
use crate::surface::state::env::Env;

/// The user's code at a span, if it is short.
pub type TextAt<'t> = &'t dyn Fn(Span) -> Option<String>;

/// Puts things into words, and changes nothing.
#[derive(Clone, Copy)]
pub struct Words<'e> {
    env: &'e Env,
    text_at: TextAt<'e>,
}

impl<'e> Words<'e> {
    pub fn new(env: &'e Env, text_at: TextAt<'e>) -> Words<'e> {
        Words { env, text_at }
    }

    pub fn notation(&self) -> Notation<'e> {
        self.env.notation()
    }

    pub fn show(&self, ty: &Type) -> String {
        self.notation().ty(ty)
    }

    /// The type without its outer captures, for errors that are about its shape.
    pub fn show_shape(&self, ty: &Type) -> String {
        self.notation().shape(ty)
    }

    pub fn show_captures(&self, set: &Captures) -> String {
        self.notation().captures(set)
    }
}

/// "1 argument", "2 arguments"
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
