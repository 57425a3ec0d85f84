//! Types without their captures.

use super::Generator;
use super::holders::Holder;
use super::kits::{Keeping, Kit};

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Unit,
    Int,
    /// An `Int` that bounds a recursion.
    Countdown,
    Thread,
    Ref(Box<Shape>),
    /// These two hold `Int`s.
    Array,
    Buffer,
    Pair(Box<Shape>, Box<Shape>),
    Function(Vec<Param>, Box<Shape>),
    /// A position in the generator's classes.
    Object(usize),
    Scalar(Scalar),
    List(Box<Shape>),
    Option(Box<Shape>),
    /// A position in the generator's enums.
    Enum(usize),
    /// With the shape of its items.
    Holder(&'static Holder, Box<Shape>),
    Kit(&'static Kit, Box<Shape>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Bool,
    Text,
    Char,
    /// Any but `Int`, by its name.
    Number(&'static str),
}

/// What code is about to do with a value, or what the words beside a name allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Read,
    Write,
    Own,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub shape: Shape,
    pub access: Access,
    /// The capabilities that its written type names.
    pub named: Vec<String>,
}

impl PartialEq for Param {
    fn eq(&self, other: &Param) -> bool {
        self.shape == other.shape && (self.access == Access::Own) == (other.access == Access::Own)
    }
}

impl Param {
    pub fn new(shape: Shape, access: Access) -> Param {
        Param { shape, access, named: Vec::new() }
    }
}

impl Shape {
    pub fn cell() -> Shape {
        Shape::Ref(Box::new(Shape::Int))
    }

    pub fn thunk(result: Shape) -> Shape {
        Shape::function([], result)
    }

    pub fn function<const N: usize>(params: [Shape; N], result: Shape) -> Shape {
        Shape::Function(params.map(|shape| Param::new(shape, Access::Write)).into(), Box::new(result))
    }

    pub fn is_tracked(&self) -> bool {
        match self {
            Shape::Unit
            | Shape::Int
            | Shape::Countdown
            | Shape::Thread
            | Shape::Scalar(_)
            | Shape::Enum(_) => false,
            Shape::List(item) | Shape::Option(item) => item.is_tracked(),
            Shape::Pair(first, second) => first.is_tracked() || second.is_tracked(),
            Shape::Kit(kit, _) => kit.keeping != Keeping::Guards,
            _ => true,
        }
    }

    /// Whether it is pure, prints and has `==`.
    pub fn is_data(&self) -> bool {
        match self {
            Shape::Int | Shape::Scalar(_) | Shape::Enum(_) => true,
            Shape::List(item) | Shape::Option(item) => item.is_data(),
            Shape::Pair(first, second) => first.is_data() && second.is_data(),
            _ => false,
        }
    }

    /// Whether its types differ only in their outermost captures, so that a field or a join can have one.
    pub fn is_flat(&self) -> bool {
        match self {
            Shape::Ref(content) => !content.is_tracked(),
            Shape::Pair(..) => !self.is_tracked(),
            Shape::Kit(kit, _) => !kit.names_items(),
            Shape::Function(params, result) => {
                !result.is_tracked() && params.iter().all(|param| !param.shape.is_tracked())
            }
            _ => true,
        }
    }
}

impl Generator {
    pub(super) fn choose_palette(&mut self) {
        let basic: Shape = self.tape.weighted(&[(6, Shape::cell()), (3, Shape::Array), (1, Shape::Buffer)]);
        self.palette = vec![basic.clone(), basic, Shape::thunk(self.tape.one_of(&[Shape::Unit, Shape::Int]))];
        for _ in 0..self.tape.below(5) {
            let shape: Shape = self.featured(|feature| feature.shapes)(self);
            // A kit has many uses, which should meet.
            self.palette.extend(matches!(shape, Shape::Kit(..)).then(|| shape.clone()));
            self.palette.push(shape);
        }
        for _ in 0..self.tape.below(4) {
            self.extend_palette();
        }
    }

    /// Adds a shape that is built from those already there.
    pub(super) fn extend_palette(&mut self) {
        let (a, b): (Shape, Shape) = (self.shape(), self.shape());
        let shape: Shape = match self.tape.below(12) {
            0..3 => Shape::Pair(Box::new(a), Box::new(b)),
            3..6 => Shape::Ref(Box::new(a)),
            6 => Shape::thunk(a),
            7 => Shape::function([a], Shape::Unit),
            8 => Shape::function([a, b], Shape::Unit),
            9 => Shape::function([a], b),
            10 => Shape::Function(
                vec![Param::new(a, Access::Own)],
                Box::new(self.tape.one_of(&[Shape::Int, b])),
            ),
            _ => Shape::function([Shape::Int], Shape::Int),
        };
        self.palette.push(shape);
    }

    pub(super) fn shape(&mut self) -> Shape {
        self.tape.one_of(&self.palette)
    }

    /// What a collection or a case can hold.
    pub(super) fn element_shape(&mut self) -> Shape {
        let data: Vec<Shape> = self.palette.iter().filter(|shape| shape.is_data()).cloned().collect();
        let known: Shape = self.tape.any_of(&data).unwrap_or(Shape::Int);
        match self.tape.below(12) {
            0..2 => Shape::Int,
            2..8 => known,
            8 => Shape::Scalar(self.tape.one_of(&[
                Scalar::Text,
                Scalar::Bool,
                Scalar::Char,
                Scalar::Number("U8"),
            ])),
            9 => Shape::Option(Box::new(known)),
            10 => Shape::List(Box::new(known)),
            _ => Shape::Pair(Box::new(Shape::Int), Box::new(known)),
        }
    }

    pub(super) fn flat_shape_or(&mut self, otherwise: Shape) -> Shape {
        Some(self.shape()).filter(Shape::is_flat).unwrap_or(otherwise)
    }

    pub(super) fn result_shape(&mut self) -> Shape {
        let tracked: Shape = self.shape();
        self.tape.weighted(&[(3, Shape::Unit), (1, Shape::Int), (3, tracked)])
    }

    pub(super) fn is_mutable(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Object(class) => self.classes[*class].is_mutable,
            Shape::Kit(kit, _) => kit.is_mutable(),
            _ => matches!(shape, Shape::Ref(_) | Shape::Array | Shape::Buffer | Shape::Holder(..)),
        }
    }
}
