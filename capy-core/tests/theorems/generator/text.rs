//! Strings, characters and interpolation.

use super::Generator;
use super::features::Feature;
use super::shapes::{Scalar, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[(2, |_| Shape::Scalar(Scalar::Text)), (1, |_| Shape::Scalar(Scalar::Char))],
    effects: &[
        (1, |this, depth| Some(this.template("string method", EFFECTS, depth))),
        (1, |this, depth| Some(format!("println({})", this.template("character", CHARS, depth)))),
    ],
    ints: &[(3, |this, depth| Some(this.template("string method", INTS, depth)))],
    conditions: &[(2, |this, depth| Some(this.template("string method", CONDITIONS, depth)))],
    ..Feature::NONE
};

const EFFECTS: &[&str] = &["println(«text»)", "println(«text».toList)", "assert(«bool» || true, \"never\")"];

const INTS: &[&str] = &[
    "«text».length",
    "«text».indexOf(«text»)",
    "«text».split(\" \").size",
    "«text».count(_.isDigit)",
    "(«text».toIntOption.getOrElse(«lazy») % 1000)",
    "(«char».toInt % 1000)",
];

const CONDITIONS: &[&str] = &[
    "«text».isEmpty",
    "«text».contains(«text»)",
    "«text».startsWith(\"a\")",
    "«text».endsWith(«text»)",
    "(«text» == «text»)",
    "(«char» < «char»)",
    "«char».isLetter",
    "«char».isWhitespace",
];

const TEXTS: &[&str] = &[
    "(«text» + «int»)",
    "(«text» + «char»)",
    "(«text» * 2).take(9)",
    "(«text» + \"ab\").substring(1, 2)",
    "«text».trim",
    "«text».toUpperCase",
    "«text».replace(\"a\", \"ß\")",
    "«text».drop(«small»).reverse",
    "«seq».mkString(\"-\")",
];

const CHARS: &[&str] =
    &["(«text» + \"x\")(0)", "«char».toUpper", "«char».toLower", "(«int».abs % 26 + 97).toChar"];

impl Generator {
    pub(super) fn text(&mut self, depth: usize) -> String {
        match self.tape.below(if depth == 0 { 3 } else { 8 }) {
            0..2 => self.tape.one_of(&["\"a\"", "\"\"", "\"12\"", "\" né à \""]).to_owned(),
            2..5 => self.interpolation(),
            _ => self.template("string method", TEXTS, depth - 1),
        }
    }

    pub(super) fn character(&mut self, depth: usize) -> String {
        if depth > 0 && self.tape.chance(50) {
            return self.template("character", CHARS, depth - 1);
        }
        self.tape.one_of(&["'a'", "'7'", "'é'", "'表'"]).to_owned()
    }

    /// What stands in the string has no depth, since a deeper expression could have quotes.
    fn interpolation(&mut self) -> String {
        let forms: [&str; 4] =
            ["s \"n ${«item»}\"", "s \"${«item»}, ${«item»}\"", "f \"${«item»}%03d\"", "f \"${«item»}%.2f\""];
        let form: &str = self.tape.one_of(&forms);
        let text: String = format!("({})", self.filled(form, &Shape::Int, 0));
        self.with("interpolation", text)
    }
}
