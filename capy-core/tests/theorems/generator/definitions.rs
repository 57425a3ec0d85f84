//! Statements that bind names.

use super::Generator;
use super::annotations::Guess;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Shape};

impl Generator {
    pub(super) fn definition(&mut self, depth: usize) -> String {
        if let Some(text) = self.try_featured(16, |feature| feature.definitions, depth) {
            return text;
        }
        match self.tape.below(if depth == 0 { 26 } else { 56 }) {
            0..8 => {
                let shape: Shape = self.shape();
                let value: String = self.made(&shape, Access::Write, depth);
                self.binding("val", shape, value, None)
            }
            8..23 => {
                let (shape, keyword): (Shape, &str) =
                    (self.shape(), self.tape.weighted(&[(7, "val"), (1, "var")]));
                let (value, guess): (String, Guess) = self.value_and_guess(&shape, Access::Write, depth);
                let guess: Option<Guess> = self.tape.chance(35).then_some(guess);
                self.binding(keyword, shape, value, guess)
            }
            23..26 => {
                let value: String = self.int(depth);
                self.binding("var", Shape::Int, value, None)
            }
            26..30 => match self.place(Access::Read, |place| matches!(place.shape, Shape::Function(..))) {
                Some(callee) => {
                    let result: Place = self.apply(&callee, depth - 1);
                    if matches!(result.shape, Shape::Function(..)) {
                        self.constructs.insert("partial application");
                    }
                    self.binding("val", result.shape, result.text, None)
                }
                None => self.in_def(|this| this.function(depth - 1)),
            },
            30..37 => self.in_def(|this| this.function(depth - 1)),
            37..39 => self.in_def(|this| this.recursion(depth - 1)),
            39..41 => self.destructuring(depth),
            41..48 => self.in_def(|this| this.abstraction(depth - 1)),
            48 => {
                let thread: String = self.made(&Shape::Thread, Access::Read, depth - 1);
                self.binding("val", Shape::Thread, thread, None)
            }
            49..51 => self.freezing(depth - 1),
            51..54 => self.wrapping(depth - 1),
            _ => self.sealed(|this| this.one_shot(depth - 1)),
        }
    }

    fn binding(&mut self, keyword: &str, shape: Shape, value: String, guess: Option<Guess>) -> String {
        let name: String = self.name("v");
        let ty: String =
            guess.as_ref().map_or(String::new(), |guess| format!(": {}", self.written(&shape, guess)));
        let access: Access =
            guess.filter(|_| self.is_mutable(&shape)).unwrap_or_default().access(Access::Own);
        self.declare(Place::new(&name, shape, if keyword == "var" { Kind::Var } else { Kind::Val }, access));
        match ty.strip_prefix(": ").filter(|_| self.tape.chance(10)) {
            Some(aliased) => format!("type A{name} = {aliased}; {keyword} {name}: A{name} = {value}"),
            None => format!("{keyword} {name}{ty} = {value}"),
        }
    }

    fn destructuring(&mut self, depth: usize) -> String {
        let shapes: [Shape; 2] = [self.shape(), self.shape()];
        let [first, second] = shapes.clone().map(Box::new);
        let value: String = self.body(&Shape::Pair(first, second), depth);
        let names: [String; 2] = shapes.map(|shape| {
            let name: String = self.name("v");
            self.declare(Place::new(&name, shape, Kind::Val, Access::Own));
            name
        });
        format!("val ({}) = {value}", names.join(", "))
    }

    fn freezing(&mut self, depth: usize) -> String {
        let shape: Shape = Some(self.shape())
            .filter(|shape| self.is_mutable(shape) && shape.is_flat())
            .unwrap_or(Shape::cell());
        let (name, value): (String, String) = (self.name("v"), self.frozen(&shape, depth));
        self.declare(Place::new(&name, shape, Kind::Val, Access::Read));
        format!("val {name} = {value}")
    }

    /// A closure that frees what it captures. Nothing notes that it has been called.
    fn one_shot(&mut self, depth: usize) -> String {
        let Some(victim) = self
            .place(Access::Own, |place| matches!(place.shape, Shape::Ref(_) | Shape::Array | Shape::Buffer))
        else {
            return self.in_def(|this| this.function(depth));
        };
        let body: String = self.block_ending(depth, |_| format!("dealloc({})", victim.text));
        let text: String = self.binding("val", Shape::thunk(Shape::Unit), format!("() => {body}"), None);
        self.with("one-shot closure", text)
    }

    pub(super) fn wanted_params(&mut self, most: usize) -> Vec<Param> {
        let count: usize = self.tape.below(most + 1);
        let mut param = || match self.tape.below(10) {
            0..7 => Param::new(self.shape(), Access::Write),
            7..9 => Param::new(self.shape(), Access::Own),
            _ => Param::new(Shape::Int, Access::Read),
        };
        (0..count).map(|_| param()).collect()
    }

    /// All of a `def` after its name and brackets, and its shape.
    pub(super) fn signature_and_body(&mut self, depth: usize) -> (String, Shape) {
        let result: Shape = self.result_shape();
        let (mut text, mut lists): (String, Vec<Vec<Param>>) = (String::new(), Vec::new());
        for most in [3, 1].into_iter().take(1 + usize::from(self.tape.chance(25))) {
            let wanted: Vec<Param> = self.wanted_params(most);
            let (list, params): (String, Vec<Param>) = self.parameters(&wanted, false);
            text += &list;
            lists.push(params);
        }
        let start: usize = self.mentions.len();
        let may_return: bool = self.tape.chance(30);
        let body: String = if may_return {
            self.returning_body(&result, depth)
        } else if result == Shape::Unit && self.tape.chance(40) {
            self.par(depth)
        } else {
            self.body(&result, depth)
        };
        if may_return || self.tape.chance(40) {
            text += &format!(": {}", self.result_type(&result, start));
        }
        let shape: Shape =
            lists.into_iter().rev().fold(result, |rest, params| Shape::Function(params, Box::new(rest)));
        (format!("{text} = {body}"), shape)
    }

    fn result_type(&mut self, result: &Shape, start: usize) -> String {
        let guess: Guess = self.guess(self.mentioned_since(start));
        let ty: String = self.written(result, &guess);
        // A named parameter, whose `any` cannot be `fresh`, has a colon.
        if ty.contains("any") && !ty.contains(".rd") && !ty.contains(':') {
            return self.with("fresh result", ty.replace("any", "fresh"));
        }
        ty
    }

    fn function(&mut self, depth: usize) -> String {
        let (name, is_generic): (String, bool) = (self.name("f"), self.tape.chance(25));
        let (brackets, (rest, shape)) = self.scoped(|this| {
            (
                if is_generic { this.capture_parameter() } else { String::new() },
                this.signature_and_body(depth),
            )
        });
        self.declare(Place::new(
            &name,
            shape,
            if is_generic { Kind::Generic } else { Kind::Val },
            Access::Own,
        ));
        format!("def {name}{brackets}{rest}")
    }

    /// A function that counts down, by itself or through a neighbour.
    fn recursion(&mut self, depth: usize) -> String {
        let (name, partner): (String, String) = (self.name("f"), self.name("f"));
        let (is_mutual, result): (bool, Shape) = (self.tape.chance(30), self.result_shape());
        let wanted: Vec<Param> =
            [vec![Param::new(Shape::Countdown, Access::Read)], self.wanted_params(2)].concat();
        let mut texts: Vec<String> = Vec::new();
        for (own, next) in
            if is_mutual { vec![(&name, &partner), (&partner, &name)] } else { vec![(&name, &name)] }
        {
            texts.push(self.scoped(|this| {
                let (counter, start): (usize, usize) = (this.scope.len(), this.mentions.len());
                let (list, params): (String, Vec<Param>) = this.parameters(&wanted, true);
                let counter: String = this.scope[counter].text.clone();
                let base: String = this.value(&result, Access::Write, depth);
                let again: String = this.block_ending(depth, |this| {
                    let rest: String = this.arguments(&params[1..], 0);
                    let call: String = format!("{next}({counter} - 1, {}", &rest[1..]);
                    match this.tape.below(4) {
                        2 => format!("join({call}, {})._1", this.effect(0)),
                        3 => format!("{{ val r = {call}; {}; r }}", this.effect(0)),
                        _ => call,
                    }
                });
                format!(
                    "def {own}{list}: {} = if {counter} <= 0 then {base} else {again}",
                    this.result_type(&result, start)
                )
            }));
        }
        self.declare(Place::new(&name, Shape::Function(wanted, Box::new(result)), Kind::Val, Access::Own));
        self.with("recursion", texts.join("; "))
    }
}
