//! The picture of who reaches what: `graph` chooses what it shows, `layout` places it and `svg` draws it.

mod graph;
mod layout;
mod svg;

use super::bindings::Bindings;
use crate::diagnostic::Diagnostic;
use crate::surface::Conflict;

pub fn draw(bindings: &Bindings<'_>, conflicts: &[Conflict], errors: &[Diagnostic]) -> String {
    let graph: graph::Graph = graph::build(bindings, conflicts, errors);
    svg::draw(&graph, &layout::place(&graph))
}
