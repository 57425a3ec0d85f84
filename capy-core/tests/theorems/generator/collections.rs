//! Lists, options and ranges, and the readers that arrays and buffers share with them.

use super::Generator;
use super::features::Feature;
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[
        (2, |this| Shape::List(Box::new(this.element_shape()))),
        (2, |this| Shape::Option(Box::new(this.element_shape()))),
    ],
    effects: &[(3, |this, depth| Some(this.template("collection method", EFFECTS, depth)))],
    ints: &[
        (6, |this, depth| Some(this.template("collection method", INTS, depth))),
        (2, |this, depth| Some(this.template("placeholder", PLACEHOLDERS, depth))),
    ],
    conditions: &[(3, |this, depth| Some(this.template("collection method", CONDITIONS, depth)))],
    values: &[(1, Generator::through_option)],
    ..Feature::NONE
};

const EFFECTS: &[&str] = &[
    "println(«seq»)",
    "«seq».foreach(«visit»)",
    "«option».foreach(«visit»)",
    "println(«seq».zip(«seq»))",
    "println(«seq».zipWithIndex)",
];

const INTS: &[&str] = &[
    "(«seq».sum % 1000)",
    "«seq».length",
    "«seq».count(«test»)",
    "«seq».indexOf(«int»)",
    "«seq».foldLeft(«int»)(«fold»)",
    "«seq».find(«test»).getOrElse(«lazy»)",
    "(«seq» ++ List(1)).max",
    "(«seq» ++ «range».toList ++ List(2)).minBy(«rank»)",
    "(«seq» ++ List(3)).last",
    "«option».map(«rank»).filter(«test»).getOrElse(«lazy»)",
    "«option».flatMap(n => Some(n + 1)).orElse(Some(0)).get",
];

const PLACEHOLDERS: &[&str] = &[
    "«seq».count(_ > «small»)",
    "(«seq».map(_ + 1).foldLeft(0)(_ + _) % 1000)",
    "(«seq».zipWithIndex.map((n, at) => n + at).sum % 1000)",
    "«seq».zipWithIndex.count({ case (n, at) => n > at })",
];

const CONDITIONS: &[&str] = &[
    "«seq».nonEmpty",
    "«seq».exists(«test»)",
    "«seq».forall(«test»)",
    "«seq».contains(«int»)",
    "«option».isDefined",
    "(«option» == «option»)",
];

const SEQUENCES: &[&str] = &[
    "«seq».map(«rank»)",
    "«seq».filter(«test»)",
    "«seq».take(«small»)",
    "«seq».drop(1).reverse",
    "«seq».sorted",
    "«seq».sortBy(«rank»)",
    "«seq».distinct",
    "«seq».takeWhile(«test»)",
    "(«seq» ++ «seq».toList)",
];

const RANGES: &[&str] =
    &["(0 until «small»)", "(1 to «small»)", "(«small» to 0 by -1)", "(0 until «int» % 5 by 2)"];

impl Generator {
    /// A list, an array, a buffer or a range of `Int`s.
    pub(super) fn sequence(&mut self, depth: usize) -> String {
        match self.tape.below(if depth == 0 { 6 } else { 10 }) {
            0 => self.range(0),
            1..3 => self.receiver(&Shape::Array, Access::Read, 0),
            3..5 => self.receiver(&Shape::Buffer, Access::Read, 0),
            5 => self.receiver(&Shape::List(Box::new(Shape::Int)), Access::Read, depth),
            _ => self.template("collection method", SEQUENCES, depth - 1),
        }
    }

    pub(super) fn range(&mut self, depth: usize) -> String {
        self.template("range", RANGES, depth)
    }

    /// A list or an option, which `shape` is, of `item`s.
    pub(super) fn immutable_collection(&mut self, shape: &Shape, item: &Shape, depth: usize) -> String {
        let is_list: bool = matches!(shape, Shape::List(_));
        let forms: &[&str] = match is_list {
            true => &[
                "(Nil: #)",
                "List(«item»)",
                "List(«item», «item»)",
                "((«item») :: Nil)",
                "«range».map(«make»)",
            ],
            false => &[
                "(None: #)",
                "Some(«item»)",
                "Some(«item»)",
                "Some(«item»).filter(«test»)",
                "«option».map(«make»)",
            ],
        };
        if is_list && depth > 0 && self.tape.chance(50) {
            return self.comprehension(item, depth - 1);
        }
        let form: &str = self.tape.one_of(if depth == 0 { &forms[..3] } else { forms });
        let form: String = form.replace('#', &self.written_pure(shape));
        self.filled(&form, item, depth.saturating_sub(1))
    }

    fn through_option(&mut self, shape: &Shape, _: Access, depth: usize) -> Option<String> {
        let form: &str =
            self.tape.one_of(&["Some(«item»).get", "Some(«item»).getOrElse(«lazy»)", "List(«item»).last"]);
        shape.is_data().then(|| self.filled(form, shape, depth))
    }
}
