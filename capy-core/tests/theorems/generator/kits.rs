//! Types whose whole use is given by templates: holders, owners of nodes, and what threads share.
//!
//! In a template `@` is the value, `#` the type of its items, and `$` a capture set.
//! `%a` is a new name for an item, and `%A` for a value of the kit's own type. ` ~ ` is a pattern's ` @ `.

use super::Generator;
use super::annotations::Guess;
use super::scope::{Kind, Place};
use super::shapes::{Access, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keeping {
    /// It is mutable, and its items are part of it.
    Owns,
    /// It is mutable, and its type names what its items reach.
    Stores,
    /// The same, but immutable.
    Names,
    /// It is pure, whatever it holds.
    Guards,
}

#[derive(Debug, PartialEq)]
pub struct Kit {
    pub name: &'static str,
    pub keeping: Keeping,
    pub written: &'static str,
    pub definitions: &'static [&'static str],
    /// The first has no other value of its own type in it.
    pub makers: &'static [&'static str],
    /// Items that it always has.
    pub items: &'static [&'static str],
    pub readers: &'static [&'static str],
    pub writers: &'static [&'static str],
    pub consumers: &'static [&'static str],
}

impl Kit {
    pub const NONE: Kit = Kit {
        name: "",
        keeping: Keeping::Owns,
        written: "",
        definitions: &[],
        makers: &[],
        items: &[],
        readers: &[],
        writers: &[],
        consumers: &[],
    };

    pub fn of(&'static self, item: Shape) -> Shape {
        Shape::Kit(self, Box::new(item))
    }

    pub fn is_mutable(&self) -> bool {
        matches!(self.keeping, Keeping::Owns | Keeping::Stores)
    }

    pub fn names_items(&self) -> bool {
        matches!(self.keeping, Keeping::Stores | Keeping::Names)
    }

    pub fn parts(&self, place: &Place, item: &Shape) -> Vec<Place> {
        self.items.iter().map(|text| place.part(text.replace('@', &place.text), item)).collect()
    }
}

impl Generator {
    /// Its type, without the captures of the value itself.
    pub(super) fn written_kit(&mut self, kit: &Kit, item: &Shape, guess: &Guess) -> String {
        self.imports.extend(kit.definitions);
        let item: String = match kit.names_items() {
            true => self.written(item, &guess.inner().with_any()),
            false => self.written_bare(item),
        };
        kit.written.replace('$', &guess.inner().set()).replace('#', &item)
    }

    pub(super) fn kit(&mut self, kit: &'static Kit, item: &Shape, depth: usize) -> String {
        self.imports.extend(kit.definitions);
        let maker: &str = self.tape.one_of(kit.makers);
        let text: String = self.scene(maker, "", &kit.of(item.clone()), item, depth.saturating_sub(1));
        self.with(kit.name, text)
    }

    pub(super) fn exercise_kit(
        &mut self,
        place: &Place,
        kit: &Kit,
        item: &Shape,
        access: Access,
        depth: usize,
    ) -> String {
        let frees: bool = kit.is_mutable() && self.tape.chance(30);
        let templates: &[&str] = match access {
            Access::Own if frees => &["dealloc(@)"],
            Access::Own if !kit.consumers.is_empty() => kit.consumers,
            Access::Own | Access::Write if !kit.writers.is_empty() => kit.writers,
            _ => kit.readers,
        };
        if access == Access::Own && (frees || !kit.consumers.is_empty()) {
            self.spend(place);
            self.constructs.insert("consumed holder");
        }
        let template: &str = self.tape.one_of(templates);
        self.scene(template, &place.text, &place.shape, item, depth.saturating_sub(1))
    }

    /// Fills a template that binds names. `subject` stands for its `@`, and has the shape `whole`.
    pub(super) fn scene(
        &mut self,
        template: &str,
        subject: &str,
        whole: &Shape,
        item: &Shape,
        depth: usize,
    ) -> String {
        let mut template: String = template.replace('%', &self.name("e"));
        if template.contains('#') {
            template = template.replace('#', &self.written_bare(item));
        }
        let piece = |(at, piece): (usize, &str)| -> String {
            if at % 2 == 0 {
                piece.replace('@', subject).replace(" ~ ", " @ ")
            } else {
                self.scene_hole(piece, whole, item, depth)
            }
        };
        template.split(['«', '»']).enumerate().map(piece).collect()
    }

    fn scene_hole(&mut self, hole: &str, whole: &Shape, item: &Shape, depth: usize) -> String {
        let (word, names): (&str, &str) = hole.split_once(' ').unwrap_or((hole, ""));
        let bound = |access: Access| -> Vec<Place> {
            let shape = |name: &str| if name.ends_with(char::is_uppercase) { whole } else { item }.clone();
            names.split(' ').map(|name| Place::new(name, shape(name), Kind::Val, access)).collect()
        };
        match word {
            "own" => self.owned(item, depth),
            "fresh" => self.sealed(|this| this.made(item, Access::Own, depth)),
            "whole" => self.owned(whole, depth),
            "effect" => self.effect(depth),
            "side" => self.sealed(|this| this.effect(depth)),
            "see" => self.using(&bound(Access::Read), depth),
            "use" => self.using(&bound(Access::Write), depth),
            "have" => self.using(&bound(Access::Own), depth),
            // The same three, in a closure.
            "show" => self.sealed(|this| this.using(&bound(Access::Read), depth)),
            "lend" => self.sealed(|this| this.using(&bound(Access::Write), depth)),
            "give" => self.sealed(|this| this.using(&bound(Access::Own), depth)),
            _ => self.hole(hole, item, depth),
        }
    }

    /// A value to be given away.
    pub(super) fn owned(&mut self, shape: &Shape, depth: usize) -> String {
        match self.tape.chance(55) {
            true => self.value(shape, Access::Own, depth),
            false => self.made(shape, Access::Own, depth),
        }
    }

    /// An effect that is mostly about `places`, which only it can name.
    fn using(&mut self, places: &[Place], depth: usize) -> String {
        self.scoped(|this| {
            places.iter().for_each(|place| this.declare(place.clone()));
            let (first, last): (&Place, &Place) = (&places[0], &places[places.len() - 1]);
            match this.tape.below(8) {
                0..3 => this.exercise(first, depth),
                3 => format!("{{ {}; {} }}", this.effect(depth), this.exercise(last, depth)),
                4 => format!("{{ {}; {} }}", this.exercise(last, depth), this.effect(depth)),
                5 => this.sealed(|this| format!("par({}, {})", this.exercise(last, 0), this.effect(0))),
                _ if places.len() == 1 => this.exercise(first, depth),
                6 => format!("{{ {}; {} }}", this.exercise(first, depth), this.exercise(last, depth)),
                _ => this.sealed(|this| {
                    format!("par({}, {})", this.exercise(first, depth), this.exercise(last, depth))
                }),
            }
        })
    }

    /// A shape that can follow `own`.
    pub(super) fn ownable_shape(&mut self) -> Shape {
        let is_ownable = |shape: &&Shape| self.is_mutable(shape) && shape.is_flat();
        let shapes: Vec<Shape> = self.palette.iter().filter(is_ownable).cloned().collect();
        self.tape.any_of(&shapes).unwrap_or(Shape::cell())
    }
}
