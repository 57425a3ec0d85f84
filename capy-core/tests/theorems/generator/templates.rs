//! Text with holes, such as `«seq».count(«test»)`. The library's many methods take a line each this way.

use super::Generator;
use super::shapes::{Access, Scalar, Shape};

impl Generator {
    /// One of `templates`, as an instance of `construct`.
    pub(super) fn template(&mut self, construct: &'static str, templates: &[&str], depth: usize) -> String {
        let template: &str = self.tape.one_of(templates);
        let text: String = self.filled(template, &Shape::Int, depth);
        self.with(construct, text)
    }

    /// The holes about an item are filled for the shape `item`.
    pub(super) fn filled(&mut self, template: &str, item: &Shape, depth: usize) -> String {
        let piece = |(at, piece): (usize, &str)| -> String {
            if at % 2 == 0 { piece.to_owned() } else { self.hole(piece, item, depth) }
        };
        template.split(['«', '»']).enumerate().map(piece).collect()
    }

    pub(super) fn hole(&mut self, hole: &str, item: &Shape, depth: usize) -> String {
        let scalar = Shape::Scalar;
        match hole {
            "int" => format!("({})", self.int(depth)),
            "small" => self.tape.below(4).to_string(),
            "bool" => format!("({})", self.condition(depth)),
            "text" => self.receiver(&scalar(Scalar::Text), Access::Read, depth),
            "char" => self.receiver(&scalar(Scalar::Char), Access::Read, depth),
            "double" => self.receiver(&scalar(Scalar::Number("Double")), Access::Read, depth),
            "option" => self.receiver(&Shape::Option(Box::new(Shape::Int)), Access::Read, depth),
            "seq" => self.sequence(depth),
            "range" => self.range(depth),
            "any" => self.printable(depth),
            "item" => self.value(item, Access::Write, depth),
            // The argument becomes a closure.
            "lazy" => self.sealed(|this| this.value(item, Access::Write, depth)),
            "test" => self.callback([item.clone()], scalar(Scalar::Bool), depth),
            "rank" => self.callback([item.clone()], Shape::Int, depth),
            "visit" => self.callback([item.clone()], Shape::Unit, depth),
            "fold" => self.callback([Shape::Int, item.clone()], Shape::Int, depth),
            "make" => self.callback([Shape::Int], item.clone(), depth),
            _ => unreachable!("no hole is called {hole}"),
        }
    }
}
