//! Lists of patterns that cover a shape, each of which some value reaches.

use super::Generator;
use super::scope::{Kind, Place};
use super::shapes::{Access, Scalar, Shape};

#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    pub binds: Vec<Place>,
}

impl Pattern {
    fn plain(text: &str) -> Pattern {
        Pattern { text: text.to_owned(), binds: Vec::new() }
    }
}

impl Generator {
    /// A name, `_`, or a tuple of those.
    pub(super) fn irrefutable(&mut self, shape: &Shape) -> Pattern {
        match (self.tape.below(8), shape) {
            (4..7, Shape::Pair(first, second)) => {
                let [first, second]: [Pattern; 2] = [first, second].map(|part| self.irrefutable(part));
                Pattern {
                    text: format!("({}, {})", first.text, second.text),
                    binds: [first.binds, second.binds].concat(),
                }
            }
            (7, _) => Pattern::plain("_"),
            _ => self.binder(shape),
        }
    }

    fn binder(&mut self, shape: &Shape) -> Pattern {
        let text: String = self.name("b");
        Pattern { binds: vec![Place::new(&text, shape.clone(), Kind::Val, Access::Own)], text }
    }

    /// They look `depth` levels into the value.
    pub(super) fn cover(&mut self, shape: &Shape, depth: usize) -> Vec<Pattern> {
        let Some(inner) = depth.checked_sub(1) else { return vec![self.irrefutable(shape)] };
        let mut patterns: Vec<Pattern> = match shape {
            Shape::Int => self.literals(&["0", "1", "-1"], shape),
            Shape::Scalar(Scalar::Text) => self.literals(&["\"a\"", "\"\""], shape),
            Shape::Scalar(Scalar::Char) => self.literals(&["'a'", "'é'"], shape),
            Shape::Scalar(Scalar::Number(name)) if name.starts_with(['I', 'U']) => {
                self.literals(&["1", "2"], shape)
            }
            Shape::Scalar(Scalar::Bool) => vec![Pattern::plain("true"), Pattern::plain("false")],
            Shape::Pair(first, second) => {
                self.split(&[*first.clone(), *second.clone()], inner, |_, parts| {
                    format!("({})", parts.join(", "))
                })
            }
            Shape::Option(item) => {
                let some: Vec<Pattern> =
                    self.split(&[*item.clone()], inner, |_, parts| format!("Some({})", parts[0]));
                [vec![Pattern::plain("None")], some].concat()
            }
            Shape::List(item) if self.tape.chance(30) => {
                let single: Vec<Pattern> =
                    self.split(&[*item.clone()], inner, |_, parts| format!("List({})", parts[0]));
                [single, vec![self.irrefutable(shape)]].concat()
            }
            Shape::List(item) => {
                let cons = |_: &mut Generator, parts: &[String]| format!("({} :: {})", parts[0], parts[1]);
                [vec![Pattern::plain("Nil")], self.split(&[*item.clone(), shape.clone()], inner, cons)]
                    .concat()
            }
            Shape::Enum(id) => (self.enums[*id].cases.clone().iter())
                .flat_map(|case| self.split(&case.fields, inner, |this, parts| this.case(*id, case, parts)))
                .collect(),
            _ => return vec![self.irrefutable(shape)],
        };
        if patterns.len() > 1
            && patterns[..2].iter().all(|pattern| pattern.binds.is_empty())
            && self.tape.chance(40)
        {
            let first: Pattern = patterns.remove(0);
            patterns[0].text = self.with("alternative", format!("({} | {})", first.text, patterns[0].text));
        }
        if self.tape.chance(15) {
            let whole: Pattern = self.binder(shape);
            patterns[0].text = self.with("named pattern", format!("({} @ {})", whole.text, patterns[0].text));
            patterns[0].binds.extend(whole.binds);
        }
        patterns
    }

    fn literals(&mut self, literals: &[&str], shape: &Shape) -> Vec<Pattern> {
        let count: usize = 1 + self.tape.below(literals.len());
        literals[..count].iter().map(|text| Pattern::plain(text)).chain([self.irrefutable(shape)]).collect()
    }

    /// Covers one constructor, by looking into one of its fields.
    fn split(
        &mut self,
        fields: &[Shape],
        depth: usize,
        write: impl Fn(&mut Generator, &[String]) -> String,
    ) -> Vec<Pattern> {
        let chosen: usize = self.tape.below(fields.len());
        let Some(field) = fields.get(chosen) else { return vec![Pattern::plain(&write(self, &[]))] };
        let inner: Vec<Pattern> = self.cover(field, depth);
        if inner.len() > 1 {
            self.constructs.insert("nested pattern");
        }
        let whole = |pattern: Pattern| -> Pattern {
            let mut parts: Vec<Pattern> = fields.iter().map(|field| self.irrefutable(field)).collect();
            parts[chosen] = pattern;
            let texts: Vec<String> = parts.iter().map(|part| part.text.clone()).collect();
            Pattern {
                text: write(self, &texts),
                binds: parts.into_iter().flat_map(|part| part.binds).collect(),
            }
        };
        inner.into_iter().map(whole).collect()
    }

    /// Runs `inner` with what `pattern` binds in scope.
    pub(super) fn under<T>(&mut self, pattern: &Pattern, inner: impl FnOnce(&mut Generator) -> T) -> T {
        self.scoped(|this| {
            pattern.binds.iter().for_each(|place| this.declare(place.clone()));
            inner(this)
        })
    }
}
