//! `match`, whose arms each start from the same state, and patterns in a `val`.

use super::Generator;
use super::features::Feature;
use super::patterns::Pattern;
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    definitions: &[(8, Generator::pattern_definition)],
    effects: &[(8, |this, depth| this.matching(&Shape::Unit, Access::Read, depth))],
    ints: &[(3, |this, depth| this.matching(&Shape::Int, Access::Read, depth))],
    values: &[(4, Generator::matching)],
    ..Feature::NONE
};

impl Generator {
    fn matching(&mut self, result: &Shape, access: Access, depth: usize) -> Option<String> {
        if !result.is_flat() {
            return None;
        }
        let data: Shape = self.element_shape();
        let shape: Shape = match self.tape.chance(30) {
            true => Shape::Pair(Box::new(data), Box::new(self.shape())),
            false => data,
        };
        let subject: String = self.receiver(&shape, Access::Write, depth.min(1));
        Some(self.match_on(&subject, &shape, result, access, depth))
    }

    pub(super) fn match_on(
        &mut self,
        subject: &str,
        shape: &Shape,
        result: &Shape,
        access: Access,
        depth: usize,
    ) -> String {
        let levels: usize = 1 + self.tape.below(2);
        let patterns: Vec<Pattern> = self.cover(shape, levels);
        let mut arms: Vec<String> = Vec::new();
        for pattern in &patterns {
            // An arm with a guard covers nothing, so the same pattern follows it.
            for has_guard in [true, false].into_iter().skip(usize::from(!self.tape.chance(25))) {
                arms.push(self.aside(|this| {
                    this.under(pattern, |this| this.arm(pattern, has_guard, result, access, depth))
                }));
            }
        }
        self.with("match", format!("({subject} match {{ {} }})", arms.join("; ")))
    }

    fn arm(
        &mut self,
        pattern: &Pattern,
        has_guard: bool,
        result: &Shape,
        access: Access,
        depth: usize,
    ) -> String {
        let guard: String = match has_guard {
            true => {
                let test: String = self.condition(depth);
                self.with("guard", format!(" if ({test})"))
            }
            false => String::new(),
        };
        format!("case {}{guard} => {}", pattern.text, self.value(result, access, depth))
    }

    fn pattern_definition(&mut self, depth: usize) -> Option<String> {
        let singles: Vec<usize> =
            (0..self.enums.len()).filter(|id| self.enums[*id].cases.len() == 1).collect();
        let id: usize = self.tape.any_of(&singles)?;
        let case = Some(self.enums[id].cases[0].clone()).filter(|case| !case.fields.is_empty())?;
        let value: String = self.value(&Shape::Enum(id), Access::Read, depth);
        let parts: Vec<Pattern> = case.fields.iter().map(|field| self.irrefutable(field)).collect();
        let texts: Vec<String> = parts.iter().map(|part| part.text.clone()).collect();
        parts.into_iter().flat_map(|part| part.binds).for_each(|place| self.declare(place));
        let text: String = format!("val {} = {value}", self.case(id, &case, &texts));
        Some(self.with("pattern in a val", text))
    }
}
