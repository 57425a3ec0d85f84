//! The number types, and `math`. Nothing here overflows.

use super::Generator;
use super::features::Feature;
use super::shapes::{Access, Scalar, Shape};

const TYPES: [&str; 9] = ["Double", "U8", "I32", "U64", "Float", "I8", "I16", "U16", "U32"];

pub const FEATURE: Feature = Feature {
    shapes: &[(2, |this| Shape::Scalar(Scalar::Number(this.tape.one_of(&TYPES))))],
    ints: &[
        (3, |this, depth| Some(this.through_number(depth))),
        (1, |this, depth| Some(this.template("math", INTS, depth))),
    ],
    conditions: &[(1, |this, depth| Some(this.compared_numbers(depth)))],
    ..Feature::NONE
};

const INTS: &[&str] = &[
    "«int».abs",
    "«int».min(«int»)",
    "math.max(«int», «small»)",
    "(~«int»)",
    "((«int» >>> 60) + 1)",
    "(math.round(«double») % 1000)",
    "(Int.MaxValue.wrappingAdd(«int») % 1000)",
];

/// `@` is another number of the type, and `#` the type's name.
const INTEGERS: &[&str] = &[
    "(«small»: #)",
    "«int».to#",
    "(#.MaxValue)",
    "@.wrappingAdd(@)",
    "@.wrappingSub(3)",
    "@.wrappingMul(@)",
    "(@ & 15)",
    "(@ ^ ~@)",
    "(@ >>> 2)",
    "(@ / 3 + 1)",
    "@.max(@)",
    "{ var bits = @; bits |= 5; bits >>= 1; bits %= 7; bits <<= 1; bits }",
];

const REALS: &[&str] = &[
    "(1.5: #)",
    "«int».to#",
    "(«small».toU8: #)",
    "(@ * 0.5 + 1)",
    "(@ - @)",
    "@.abs.floor",
    "@.min(@)",
    "math.sqrt(@.abs).to#",
    "math.ceil(math.Pi * @).to#",
];

impl Generator {
    pub(super) fn number(&mut self, name: &'static str, depth: usize) -> String {
        let forms: &[&str] = if matches!(name, "Double" | "Float") { REALS } else { INTEGERS };
        let form: &str = self.tape.one_of(if depth == 0 { &forms[..3] } else { forms });
        let form: String = form.replace('#', name).replace('@', "(«item»)");
        let text: String = self.filled(&form, &Shape::Scalar(Scalar::Number(name)), depth.saturating_sub(1));
        self.with("number type", text)
    }

    fn through_number(&mut self, depth: usize) -> String {
        let shape: Shape = Shape::Scalar(Scalar::Number(self.tape.one_of(&TYPES)));
        format!("({}.toInt % 1000)", self.receiver(&shape, Access::Read, depth))
    }

    fn compared_numbers(&mut self, depth: usize) -> String {
        let shape: Shape = Shape::Scalar(Scalar::Number(self.tape.one_of(&TYPES)));
        let form: &str = self.tape.one_of(&["((«item») < 3)", "((«item») >= («item»))", "((«item») == 1)"]);
        self.filled(form, &shape, depth)
    }
}
