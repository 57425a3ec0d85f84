//! Programs with the right shapes and no regard to aliasing.
//!
//! The generator knows the shape of each name, and what is written beside it (`ro`, `consume`). It never
//! knows what a name reaches, and never asks the checker. Each top-level statement and each member of a
//! class takes one line.

mod annotations;
mod calls;
mod classes;
mod collections;
mod definitions;
mod effects;
mod enums;
mod features;
mod generics;
mod holders;
mod jumps;
mod kits;
mod library;
mod loops;
mod matches;
mod nodes;
mod numbers;
mod owned;
mod parallel;
mod patterns;
mod rebinding;
mod scalars;
mod scope;
mod shapes;
mod talking;
pub mod tape;
mod templates;
mod text;
mod tracked;
mod values;

use classes::Class;
use enums::Enum;
use jumps::Targets;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use scope::Place;
use shapes::Shape;
use std::collections::BTreeSet;
use tape::Tape;

/// How deeply expressions nest.
const DEPTH: usize = 3;

#[derive(Clone, Debug)]
pub struct Generated {
    pub source: String,
    /// The constructs that it has.
    pub constructs: BTreeSet<&'static str>,
}

/// Each line is drawn from a tape of its own, so shrinking can drop or simplify one and leave the rest.
pub fn programs() -> impl Strategy<Value = Generated> {
    let tape = |longest: usize| vec(any::<u8>(), 0..longest);
    let tapes = (vec(any::<u8>(), 48), vec(tape(100), 0..3), vec(tape(240), 0..3), vec(tape(120), 1..16));
    tapes.prop_map(|(theme, enums, classes, lines)| {
        Generator { tape: Tape::new(theme), ..Generator::default() }.program(enums, classes, lines)
    })
}

#[derive(Default)]
struct Generator {
    tape: Tape,
    /// The few shapes that this program is about, so that its values meet often.
    palette: Vec<Shape>,
    classes: Vec<Class>,
    enums: Vec<Enum>,
    scope: Vec<Place>,
    targets: Targets,
    capture_params: Vec<String>,
    /// Every capability that the text so far names, in order.
    mentions: Vec<String>,
    /// The library's definitions that it uses.
    imports: BTreeSet<&'static str>,
    constructs: BTreeSet<&'static str>,
    names: usize,
}

impl Generator {
    fn program(mut self, enums: Vec<Vec<u8>>, classes: Vec<Vec<u8>>, statements: Vec<Vec<u8>>) -> Generated {
        let has_classes: bool = self.tape.chance(55);
        self.choose_palette();
        let mut lines: Vec<String> = Vec::new();
        for tape in enums {
            self.tape = Tape::new(tape);
            lines.push(self.enum_definition());
        }
        for tape in classes.into_iter().filter(|_| has_classes) {
            self.tape = Tape::new(tape);
            lines.extend(self.class());
        }
        let count: usize = statements.len();
        for (position, tape) in statements.into_iter().enumerate() {
            self.tape = Tape::new(tape);
            // Early lines mostly make things, and late lines mostly use them.
            let defines: bool = position < 2 || self.tape.chance(80 - 70 * position / count);
            let (tries_it, depth): (bool, usize) = (self.tape.chance(30), DEPTH.min(position + 1));
            let start: usize = self.scope.len();
            lines.push(if defines { self.definition(depth) } else { self.effect(DEPTH) });
            // A function's use set is put to the test only if it is called.
            let defined: Option<Place> = self.scope.get(start).cloned();
            if let Some(function) =
                defined.filter(|place| tries_it && matches!(place.shape, Shape::Function(..)))
            {
                lines.push(self.exercise(&function, 1));
            }
        }
        lines.extend(self.joins(0));
        let lines = self.imports.iter().copied().chain(lines.iter().map(String::as_str));
        Generated { source: lines.collect::<Vec<&str>>().join("\n"), constructs: self.constructs }
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Notes that `text` is an instance of `construct`.
    fn with(&mut self, construct: &'static str, text: String) -> String {
        self.constructs.insert(construct);
        text
    }
}
