//! Expressions of a wanted shape.

use super::Generator;
use super::annotations::Guess;
use super::library;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Scalar, Shape};

#[derive(Clone, Copy)]
enum Form {
    Named,
    Made,
    Called,
    Chosen,
    Block,
    Ascribed,
    Generic,
    Stored,
    Joined,
    Frozen,
    Featured,
}

impl Generator {
    pub(super) fn value(&mut self, shape: &Shape, access: Access, depth: usize) -> String {
        match shape {
            Shape::Unit => return self.effect(depth),
            Shape::Int => return self.int(depth),
            Shape::Countdown => return self.tape.below(3).to_string(),
            _ => {}
        }
        let (deep, flat): (usize, usize) = (depth.min(1), usize::from(shape.is_flat()));
        let is_freezable: bool = access == Access::Read && self.is_mutable(shape) && shape.is_flat();
        let form: Form = self.tape.weighted(&[
            (if matches!(shape, Shape::Function(..)) { 10 } else { 22 }, Form::Named),
            (9, Form::Made),
            (7 * deep, Form::Called),
            (3 * deep * flat, Form::Chosen),
            (3 * deep, Form::Block),
            (2 * deep, Form::Ascribed),
            (3 * deep * flat, Form::Generic),
            (2 * deep, Form::Stored),
            (deep, Form::Joined),
            (6 * deep, Form::Featured),
            (2 * usize::from(is_freezable), Form::Frozen),
        ]);
        let inner: usize = depth.saturating_sub(1);
        let text: Option<String> = match form {
            Form::Named => self.named(shape, access),
            Form::Made => None,
            Form::Called => self.call_giving(shape, inner),
            Form::Chosen => Some(format!(
                "(if {} then {} else {})",
                self.condition(inner),
                self.value(shape, access, inner),
                self.value(shape, access, inner)
            )),
            Form::Block => Some(self.block(shape, access, inner)),
            Form::Ascribed => {
                let (value, guess): (String, Guess) = self.value_and_guess(shape, access, inner);
                Some(format!("({value}: {})", self.written(shape, &guess)))
            }
            Form::Generic => Some(self.through_generic(shape, access, inner)),
            Form::Stored => Some(self.through_container(shape, access, inner)),
            Form::Joined => self.sealed(|this| {
                Some(format!("join({}, {})._1", this.value(shape, access, inner), this.effect(inner)))
            }),
            Form::Featured => self.featured(|feature| feature.values)(self, shape, access, inner),
            Form::Frozen => Some(self.frozen(shape, inner)),
        };
        text.unwrap_or_else(|| self.made(shape, access, inner))
    }

    pub(super) fn value_and_guess(&mut self, shape: &Shape, access: Access, depth: usize) -> (String, Guess) {
        let start: usize = self.mentions.len();
        let value: String = self.value(shape, access, depth);
        (value, self.guess(self.mentioned_since(start)))
    }

    fn named(&mut self, shape: &Shape, access: Access) -> Option<String> {
        self.place(access, |place| place.is_value() && place.shape == *shape).map(|place| place.text)
    }

    pub(super) fn frozen(&mut self, shape: &Shape, depth: usize) -> String {
        let text: String = format!("freeze({})", self.value(shape, Access::Own, depth));
        self.with("freeze", text)
    }

    /// A value built on the spot.
    pub(super) fn made(&mut self, shape: &Shape, access: Access, depth: usize) -> String {
        match shape {
            Shape::Ref(content) => {
                let text: String = format!("alloc({})", self.value(content, Access::Write, depth));
                match **content {
                    Shape::Function(..) => self.with("cell of closures", text),
                    Shape::Ref(_) => self.with("cell of cells", text),
                    _ => text,
                }
            }
            Shape::Array => match self.tape.below(if depth > 0 { 4 } else { 2 }) {
                0 => format!("Array(1, {}, 3)", self.int(depth)),
                1 => format!("Array.fill(2)({})", self.sealed(|this| this.int(depth))),
                2 => format!("Array.tabulate(2)({})", self.callback([Shape::Int], Shape::Int, depth - 1)),
                _ => format!("{}.toArray()", self.receiver(&Shape::Buffer, Access::Own, depth - 1)),
            },
            Shape::Buffer => format!("Buffer({}, 2)", self.int(depth)),
            Shape::Pair(first, second) => {
                let form: &str = self.tape.weighted(&[(5, ""), (1, "join")]);
                let parts: [String; 2] = [first, second].map(|part| match form {
                    "join" => self.sealed(|this| this.value(part, access, depth)),
                    _ => self.value(part, access, depth),
                });
                self.with("tuple", format!("{form}({})", parts.join(", ")))
            }
            Shape::Function(params, result) => {
                let is_plain: bool = !self.tape.chance(15);
                self.closure(params, result, is_plain, depth).0
            }
            Shape::Object(class) => self.instance(*class, access, depth),
            Shape::Thread => {
                // What the thread uses, it takes.
                let start: usize = self.mentions.len();
                let body: String = self.value(&Shape::thunk(Shape::Unit), Access::Own, depth);
                for name in self.mentioned_since(start) {
                    self.spend(&Place::new(&name, Shape::Unit, Kind::Val, Access::Own));
                }
                self.with("spawn", format!("spawn({body})"))
            }
            Shape::Scalar(Scalar::Bool) => format!("({})", self.condition(depth)),
            Shape::Scalar(Scalar::Text) => self.text(depth),
            Shape::Scalar(Scalar::Char) => self.character(depth),
            Shape::Scalar(Scalar::Number(name)) => self.number(name, depth),
            Shape::List(item) | Shape::Option(item) => self.immutable_collection(shape, item, depth),
            Shape::Enum(id) => self.enum_value(*id, depth),
            Shape::Holder(holder, item) => self.holder(holder, item, depth),
            Shape::Kit(kit, item) => self.kit(kit, item, depth),
            Shape::Unit | Shape::Int | Shape::Countdown => self.value(shape, access, depth),
        }
    }

    pub(super) fn receiver(&mut self, shape: &Shape, access: Access, depth: usize) -> String {
        format!("({})", self.value(shape, access, depth))
    }

    pub(super) fn closure(
        &mut self,
        wanted: &[Param],
        result: &Shape,
        is_plain: bool,
        depth: usize,
    ) -> (String, Shape) {
        self.constructs.insert("closure");
        self.scoped(|this| {
            let (list, params): (String, Vec<Param>) = this.parameters(wanted, is_plain);
            let body: String = this.body(result, depth);
            (format!("({list} => {body})"), Shape::Function(params, Box::new(result.clone())))
        })
    }

    /// An argument of a prelude function. Its parameters' types are left to inference.
    pub(super) fn callback<const N: usize>(
        &mut self,
        params: [Shape; N],
        result: Shape,
        depth: usize,
    ) -> String {
        if self.tape.chance(25) {
            return self.value(&Shape::function(params, result), Access::Write, depth);
        }
        self.scoped(|this| {
            let names: [String; N] = params.map(|shape| {
                let name: String = this.name("x");
                this.declare(Place::new(&name, shape, Kind::Val, Access::Write));
                name
            });
            format!("({}) => {}", names.join(", "), this.body(&result, depth))
        })
    }

    pub(super) fn body(&mut self, result: &Shape, depth: usize) -> String {
        self.sealed(|this| match this.tape.chance(35) {
            true => this.block(result, Access::Write, depth),
            false => this.value(result, Access::Write, depth),
        })
    }

    pub(super) fn block(&mut self, result: &Shape, access: Access, depth: usize) -> String {
        self.block_ending(depth, |this| this.value(result, access, depth))
    }

    pub(super) fn block_ending(
        &mut self,
        depth: usize,
        last: impl FnOnce(&mut Generator) -> String,
    ) -> String {
        self.scoped(|this| {
            let (start, inner): (usize, usize) = (this.scope.len(), depth.saturating_sub(1));
            let mut statements: Vec<String> = Vec::new();
            for _ in 0..this.tape.below(3) {
                statements.push(if this.tape.chance(40) {
                    this.effect(inner)
                } else {
                    this.definition(inner)
                });
            }
            statements.extend(this.joins(start));
            statements.push(last(this));
            format!("{{ {} }}", statements.join("; "))
        })
    }

    /// The value, put into something and taken out again.
    fn through_container(&mut self, shape: &Shape, access: Access, depth: usize) -> String {
        let value: String = self.value(shape, access, depth);
        match self.tape.below(6) {
            0..2 => format!("read(alloc({value}))"),
            2 => format!("(0, {value})._2"),
            3 => format!("List({value}).head"),
            4 => format!("Buffer({value}).pop()"),
            _ => format!("([T] => (x: T) => x)({value})"),
        }
    }

    /// The value, passed through a function that is generic over tracked values.
    fn through_generic(&mut self, shape: &Shape, access: Access, depth: usize) -> String {
        let (definition, text): (&str, String) = match self.tape.below(4) {
            0 => (library::SAME, format!("same({})", self.value(shape, access, depth))),
            1 => (library::PASS, format!("pass({})", self.value(shape, Access::Own, depth))),
            2 => (library::DELAY, format!("delay({})()", self.value(shape, access, depth))),
            _ => {
                let [first, second]: [String; 2] = [(); 2].map(|()| self.value(shape, access, depth));
                (library::PICK, format!("pick({}, {first}, {second})", self.condition(0)))
            }
        };
        self.imports.insert(definition);
        self.with("polymorphism", text)
    }
}
