//! The table through which a family of constructs joins the generator: a file with a `FEATURE`, and a row here.

use super::shapes::{Access, Shape};
use super::{
    Generator, collections, enums, holders, jumps, loops, matches, nodes, numbers, owned, parallel,
    rebinding, talking, text, tracked,
};

/// Takes the depth, and gives `None` where the construct cannot stand.
type Form = fn(&mut Generator, usize) -> Option<String>;

/// A value of the wanted shape.
type ValueForm = fn(&mut Generator, &Shape, Access, usize) -> Option<String>;

/// A shape for the palette.
type ShapeForm = fn(&mut Generator) -> Shape;

/// Each form stands behind its weight.
pub struct Feature {
    pub shapes: &'static [(usize, ShapeForm)],
    pub definitions: &'static [(usize, Form)],
    pub effects: &'static [(usize, Form)],
    pub ints: &'static [(usize, Form)],
    pub conditions: &'static [(usize, Form)],
    pub values: &'static [(usize, ValueForm)],
}

impl Feature {
    pub const NONE: Feature =
        Feature { shapes: &[], definitions: &[], effects: &[], ints: &[], conditions: &[], values: &[] };
}

const FEATURES: &[Feature] = &[
    numbers::FEATURE,
    text::FEATURE,
    collections::FEATURE,
    holders::FEATURE,
    enums::FEATURE,
    matches::FEATURE,
    loops::FEATURE,
    jumps::FEATURE,
    tracked::FEATURE,
    owned::FEATURE,
    rebinding::FEATURE,
    parallel::FEATURE,
    nodes::FEATURE,
    talking::FEATURE,
];

impl Generator {
    /// One of the forms that the features have in this column.
    pub(super) fn featured<T: Clone>(&mut self, column: fn(&Feature) -> &'static [(usize, T)]) -> T {
        self.tape.weighted(&FEATURES.iter().flat_map(column).cloned().collect::<Vec<(usize, T)>>())
    }

    /// With this chance, the text of such a form.
    pub(super) fn try_featured(
        &mut self,
        percent: usize,
        column: fn(&Feature) -> &'static [(usize, Form)],
        depth: usize,
    ) -> Option<String> {
        let inner: usize = depth.checked_sub(1).filter(|_| self.tape.chance(percent))?;
        self.featured(column)(self, inner)
    }
}
