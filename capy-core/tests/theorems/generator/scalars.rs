//! Pure expressions. Products are reduced and indices are checked, so that few programs panic.

use super::Generator;
use super::library;
use super::shapes::{Access, Shape};

impl Generator {
    pub(super) fn int(&mut self, depth: usize) -> String {
        if let Some(text) = self.try_featured(25, |feature| feature.ints, depth) {
            return text;
        }
        let inner: usize = depth.saturating_sub(1);
        let text: Option<String> = match self.tape.below(if depth == 0 { 12 } else { 24 }) {
            0..4 => None,
            4..7 => self.place(Access::Read, |place| place.shape == Shape::Int).map(|place| place.text),
            7..12 => self.stored_int(),
            12..17 => self.call_giving(&Shape::Int, inner),
            17..20 => {
                let op: &str = self.tape.one_of(&["+", "-", "*", "^", "&", "|"]);
                Some(format!("(({} {op} {}) % 1000)", self.int(inner), self.int(inner)))
            }
            20 => Some(format!("({})", self.block(&Shape::Int, Access::Read, inner))),
            21 => {
                self.imports.insert(library::SHARED);
                let reader: String = self.value(&Shape::thunk(Shape::Int), Access::Read, inner);
                Some(self.with("capture bound", format!("shared({reader})")))
            }
            22 => {
                let list: String = self.list(inner);
                Some(format!(
                    "{list}.foldLeft(0)({})",
                    self.callback([Shape::Int, Shape::Int], Shape::Int, inner)
                ))
            }
            _ => Some(self.rare_int(inner)),
        };
        text.unwrap_or_else(|| self.tape.below(10).to_string())
    }

    fn stored_int(&mut self) -> Option<String> {
        let holders: [Shape; 3] = [Shape::cell(), Shape::Array, Shape::Buffer];
        let holder = self.place(Access::Read, |place| holders.contains(&place.shape))?;
        let text: &str = &holder.text;
        Some(match holder.shape {
            Shape::Ref(_) => format!("read({text})"),
            _ if self.tape.chance(30) => format!("{text}.size"),
            _ => format!("(if {text}.size > 0 then {text}(0) else 0)"),
        })
    }

    fn rare_int(&mut self, depth: usize) -> String {
        let number: String = self.int(depth);
        match self.tape.below(7) {
            0 => format!("(-({number}) / 2)"),
            1 => format!("(({number} << 2) >> 1)"),
            2 => format!("(({number}).toDouble * 1.5).toInt"),
            3 => format!("(\"é\" + {number}).size"),
            4 => format!("({number} :: {}).reverse.head", self.list(depth)),
            5 => format!("({number} :: {}).tail.size", self.list(depth)),
            _ => format!("(if {} then {number} else (7 / {}))", self.condition(depth), self.int(0)),
        }
    }

    pub(super) fn condition(&mut self, depth: usize) -> String {
        if let Some(text) = self.try_featured(30, |feature| feature.conditions, depth) {
            return text;
        }
        let op: &str = self.tape.one_of(&["<", ">=", "!=", "==", ">", "<="]);
        let test: String = format!("{} {op} {}", self.int(depth), self.tape.below(6) + 1);
        match self.tape.below(12) {
            9 if depth > 0 => format!("({test} && {})", self.condition(depth - 1)),
            10 if depth > 0 => format!("({test} || {})", self.condition(depth - 1)),
            11 => format!("!({test})"),
            _ => test,
        }
    }

    pub(super) fn list(&mut self, depth: usize) -> String {
        let sequence = self.place(Access::Read, |place| matches!(place.shape, Shape::Array | Shape::Buffer));
        let list: String = match sequence {
            Some(sequence) => format!("{}.toList", sequence.text),
            None => format!("List({}, 2)", self.int(0)),
        };
        if self.tape.chance(30) {
            return format!("{list}.map({})", self.callback([Shape::Int], Shape::Int, depth));
        }
        list
    }

    /// Anything that `println` takes.
    pub(super) fn printable(&mut self, depth: usize) -> String {
        match self.tape.below(16) {
            0..8 => self.int(depth),
            8..10 => {
                let shape: Shape = self.element_shape();
                self.value(&shape, Access::Read, depth)
            }
            10 => self.list(depth),
            11 => format!("({}, \"a\", {})", self.int(depth), self.condition(0)),
            12 => format!("\"n\" + ({}).toDouble / 4.0", self.int(depth)),
            13 => format!("(({}, List(1)) == (1, List(1)): Any)", self.int(depth)),
            14 => format!("({}).toString + List(\"x\").isEmpty", self.int(depth)),
            _ => {
                let shape: Shape = self.tape.one_of(&[Shape::cell(), Shape::Array, Shape::Buffer]);
                self.frozen(&shape, depth)
            }
        }
    }
}
