//! `for` over collections, with patterns, guards and several generators, and `yield`.

use super::Generator;
use super::features::Feature;
use super::patterns::Pattern;
use super::shapes::{Access, Scalar, Shape};

pub const FEATURE: Feature = Feature {
    effects: &[(6, |this, depth| {
        let (subject, element): (String, Shape) = this.walkable(depth);
        Some(this.walk(&subject, &element, depth))
    })],
    ..Feature::NONE
};

impl Generator {
    /// Something to loop over, and the shape of its elements.
    fn walkable(&mut self, depth: usize) -> (String, Shape) {
        let item: Shape = self.element_shape();
        let (whole, element): (Shape, Shape) = match self.tape.below(8) {
            0..5 => return (self.sequence(depth.min(1)), Shape::Int),
            5 => (Shape::Scalar(Scalar::Text), Shape::Scalar(Scalar::Char)),
            6 => (Shape::Option(Box::new(item.clone())), item),
            _ => (Shape::List(Box::new(item.clone())), item),
        };
        (self.receiver(&whole, Access::Read, 0), element)
    }

    pub(super) fn walk(&mut self, subject: &str, element: &Shape, depth: usize) -> String {
        let text: String =
            self.generators(subject, element, depth, |this| format!("do {}", this.round(depth)));
        self.with("loop over a collection", text)
    }

    pub(super) fn comprehension(&mut self, item: &Shape, depth: usize) -> String {
        let (subject, element): (String, Shape) = self.walkable(depth);
        let text: String = self.generators(&subject, &element, depth, |this| {
            format!("yield {}", this.sealed(|this| this.value(item, Access::Write, depth)))
        });
        self.with("yield", text)
    }

    fn generators(
        &mut self,
        subject: &str,
        element: &Shape,
        depth: usize,
        end: impl FnOnce(&mut Generator) -> String,
    ) -> String {
        let mut pattern: Pattern = self.irrefutable(element);
        let mut header: String = format!("{} <- {subject}", pattern.text);
        if self.tape.chance(25) {
            let test: String = self.under(&pattern, |this| this.sealed(|this| this.condition(depth)));
            header += &self.with("guard in a for", format!(" if ({test})"));
        }
        if self.tape.chance(15) {
            let (subject, element): (String, Shape) =
                self.under(&pattern, |this| this.sealed(|this| this.walkable(0)));
            let second: Pattern = self.irrefutable(&element);
            header += &self.with("several generators", format!("; {} <- {subject}", second.text));
            pattern.binds.extend(second.binds);
        }
        format!("(for {header} {})", self.under(&pattern, end))
    }
}
