//! Definitions that abstract over a type or a capture set.

use super::annotations::Guess;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Shape};
use super::{Generator, library};

impl Generator {
    pub(super) fn capture_parameter(&mut self) -> String {
        let name: String = self.name("c");
        let bound: String = match (self.tape.below(4), self.tape.any_of(&self.capabilities())) {
            (2, _) => " <: ro".to_owned(),
            (3, Some(capability)) => format!(" <: {{{capability}}}"),
            _ => String::new(),
        };
        self.capture_params.push(name.clone());
        self.with("capture parameter", format!("[{name}^{bound}]"))
    }

    pub(super) fn abstraction(&mut self, depth: usize) -> String {
        let (name, result): (String, Shape) = (self.name("g"), self.result_shape());
        let (value, place): (String, Place) = match self.tape.below(6) {
            0..2 => return self.over_a_type(&name, depth),
            4..6 => return self.over_a_bound(&name, depth),
            2 => {
                let shape: Shape = self.shape();
                (format!("[T] => {}", self.body(&shape, depth)), instance(&name, "[Int]", shape))
            }
            _ => self.scoped(|this| {
                let brackets: String = this.capture_parameter();
                let wanted: Param = Param::new(this.shape(), Access::Write);
                let (closure, shape): (String, Shape) = this.closure(&[wanted], &result, false, depth);
                (format!("{brackets} => {closure}"), Place::new(&name, shape, Kind::Generic, Access::Write))
            }),
        };
        self.declare(place);
        self.with("first-class polymorphism", format!("val {name} = {value}"))
    }

    /// A function that knows its first parameter's shape only from a bound.
    fn over_a_bound(&mut self, name: &str, depth: usize) -> String {
        // No pattern applies to a type parameter.
        let shape: Shape = Some(self.flat_shape_or(Shape::Int))
            .filter(|shape| shape.is_tracked() && !matches!(shape, Shape::Kit(..)))
            .unwrap_or(Shape::Int);
        let (bound, param): (String, String) = (self.written(&shape, &Guess::default()), self.name("p"));
        // A bound is pure, so a mutable one is read-only.
        let access: Access = if self.is_mutable(&shape) { Access::Read } else { Access::Write };
        let guess: Guess = self.guess_param(&shape, Access::Write);
        let lower: Option<String> = self.tape.chance(40).then(|| self.name("p"));
        let names: Vec<&String> = [&param].into_iter().chain(&lower).collect();
        let (rest, function): (String, Shape) = self.scoped(|this| {
            names.iter().for_each(|name| this.declare(Place::new(name, shape.clone(), Kind::Val, access)));
            this.signature_and_body(depth)
        });
        let function: Shape =
            Shape::Function(vec![Param::new(shape, access); names.len()], Box::new(function));
        self.declare(Place::new(name, function, Kind::Method, Access::Write));
        let first: String = format!("{param}: T^{}", guess.set());
        match lower {
            Some(lower) => self.with(
                "bound by a parameter",
                format!("def {name}[T <: {bound}, U <: T]({first}, {lower}: U^{}){rest}", guess.set()),
            ),
            None => self.with("type bound", format!("def {name}[T <: {bound}]({first}){rest}")),
        }
    }

    /// An object whose one field has the type `T^`.
    pub(super) fn wrapping(&mut self, depth: usize) -> String {
        let (class, definition, access): (&str, &str, Access) =
            self.tape.one_of(&[("Wrap", library::WRAP, Access::Write), ("Keep", library::KEEP, Access::Own)]);
        let (name, shape): (String, Shape) = (self.name("v"), self.flat_shape_or(Shape::cell()));
        let value: String = self.value(&shape, access, depth);
        self.imports.insert(definition);
        self.declare(Place::new(&format!("{name}.item"), shape, Kind::Val, access));
        self.with("field of a type parameter", format!("val {name} = {class}({value})"))
    }

    /// A function whose parameter mentions `T^{..}`. A scalar for `T` makes those captures vanish.
    fn over_a_type(&mut self, name: &str, depth: usize) -> String {
        let (is_inferred, start): (bool, usize) = (self.tape.chance(30), self.mentions.len());
        let argument: Shape = if is_inferred { self.shape() } else { Shape::Int };
        let (is_identity, result): (bool, Shape) = (self.tape.chance(30), self.result_shape());
        let body: String = if is_identity {
            self.block_ending(depth, |_| "x".to_owned())
        } else {
            self.body(&result, depth)
        };
        let [own, captured]: [Guess; 2] = [(); 2].map(|()| self.guess(self.mentioned_since(start)));
        let own: String = format!("T^{}", own.set());
        let (ty, shape): (String, Shape) = match self.tape.below(6) {
            0..3 => (own, argument),
            3 => (format!("({own}, Int)"), Shape::Pair(Box::new(argument), Box::new(Shape::Int))),
            4 => (format!("Ref[{own}]^"), Shape::Ref(Box::new(argument))),
            _ => (format!("() => {own}"), Shape::thunk(argument)),
        };
        let is_plain: bool = is_identity || result.is_tracked();
        let form: usize = self.tape.below(if is_inferred { 2 } else { 4 });
        let text: String = match form {
            0 => format!("val {name} = [T] => (x: {ty}) => {body}"),
            1 => format!("def {name}[T](x: {ty}) = {body}"),
            _ if is_plain || form == 2 => format!("def {name}[T]() = (x: {ty}) => {body}"),
            _ => {
                let result: String = self.written(&result, &captured);
                format!("def {name}[T](): (x: {ty}) ->{} {result} = x => {body}", captured.set())
            }
        };
        let function: Shape = Shape::function([shape.clone()], if is_identity { shape } else { result });
        self.constructs.insert("type parameter");
        if is_inferred {
            self.declare(Place::new(name, function, Kind::Method, Access::Write));
            return text;
        }
        let instance: Place = instance(name, if form < 2 { "[Int]" } else { "[Int]()" }, function);
        let held: String = self.name("v");
        self.declare(Place::new(&held, instance.shape, Kind::Val, Access::Own));
        format!("{text}; val {held} = {}", instance.text)
    }
}

fn instance(name: &str, arguments: &str, shape: Shape) -> Place {
    Place { text: format!("{name}{arguments}"), ..Place::new(name, shape, Kind::Val, Access::Write) }
}
