//! Expressions of type `Unit`, which use what is in scope.

use super::Generator;
use super::library;
use super::scope::{Kind, Place};
use super::shapes::{Access, Shape};

impl Generator {
    pub(super) fn effect(&mut self, depth: usize) -> String {
        if let Some(text) =
            self.rebinding(depth).or_else(|| self.try_featured(30, |feature| feature.effects, depth))
        {
            return text;
        }
        let inner: usize = depth.saturating_sub(1);
        let thunk: Shape = Shape::thunk(Shape::Unit);
        match self.tape.below(if depth == 0 { 24 } else { 44 }) {
            0..3 => self.print(inner),
            choice @ 3..24 => {
                // Methods are few among the places, so they get a turn of their own.
                let method =
                    (choice > 20).then(|| self.place(Access::Read, |place| place.kind == Kind::Method));
                let is_usable = |place: &Place| {
                    !matches!(place.shape, Shape::Unit | Shape::Int | Shape::Thread)
                        || place.kind == Kind::Var
                };
                match method.flatten().or_else(|| self.place(Access::Read, is_usable)) {
                    Some(place) => self.exercise(&place, depth),
                    None => self.print(0),
                }
            }
            24..33 => self.par(inner),
            33..35 => {
                let (test, yes): (String, String) = (self.condition(inner), self.unit_block(inner));
                let no: String = if self.tape.chance(50) {
                    format!(" else {}", self.unit_block(inner))
                } else {
                    String::new()
                };
                format!("(if {test} then {yes}{no})")
            }
            35..37 => self.repetition(inner),
            37 => self.unit_block(inner),
            38 => format!("runParallel{}", self.two(&thunk, inner)),
            39 => {
                self.imports.insert(library::IN_TURN);
                format!("inTurn{}", self.two(&thunk, inner))
            }
            40 => {
                format!("{}.foreach({})", self.list(inner), self.callback([Shape::Int], Shape::Unit, inner))
            }
            41 => {
                self.imports.insert(library::BOTH);
                format!("both(1, {})", self.callback([Shape::Int], Shape::Unit, inner))
            }
            42 => format!("{}.join()", self.made(&Shape::Thread, Access::Read, inner)),
            _ => {
                let shape: Shape = self.shape();
                let value: String = self.value(&shape, Access::Write, inner);
                self.exercise_result(value, shape, inner)
            }
        }
    }

    fn two(&mut self, shape: &Shape, depth: usize) -> String {
        format!("({}, {})", self.value(shape, Access::Write, depth), self.value(shape, Access::Write, depth))
    }

    fn print(&mut self, depth: usize) -> String {
        format!("println({})", self.printable(depth))
    }

    fn unit_block(&mut self, depth: usize) -> String {
        self.block(&Shape::Unit, Access::Read, depth)
    }

    pub(super) fn par(&mut self, depth: usize) -> String {
        let [left, right]: [String; 2] = [(); 2].map(|()| {
            let depth: usize = if self.tape.chance(40) { depth } else { 0 };
            self.sealed(|this| this.effect(depth))
        });
        self.with("par", format!("par({left}, {right})"))
    }

    pub(super) fn repetition(&mut self, depth: usize) -> String {
        let (index, rounds): (String, usize) = (self.name("i"), self.tape.one_of(&[2, 2, 1, 0, 3]));
        let text: String = match self.tape.chance(35) {
            true => format!(
                "{{ var {index} = 0; while {index} < {rounds} do {{ {index} += 1; {} }} }}",
                self.round(depth)
            ),
            false => self.scoped(|this| {
                this.declare(Place::new(&index, Shape::Int, Kind::Val, Access::Read));
                format!("(for {index} <- 0 until {rounds} do {})", this.round(depth))
            }),
        };
        self.with("loop", text)
    }

    /// Names a value, and uses it.
    fn exercise_result(&mut self, value: String, shape: Shape, depth: usize) -> String {
        match shape {
            Shape::Unit => value,
            Shape::Int => format!("println({value})"),
            _ => self.scoped(|this| {
                let place: Place = Place::new(&this.name("t"), shape, Kind::Val, Access::Own);
                this.declare(place.clone());
                format!("{{ val {} = {value}; {} }}", place.text, this.exercise(&place, depth))
            }),
        }
    }

    /// Reads, writes, calls or frees `place`.
    pub(super) fn exercise(&mut self, place: &Place, depth: usize) -> String {
        let (text, inner): (&str, usize) = (&place.text, depth.saturating_sub(1));
        let wish: Access = self.tape.weighted(&[(11, Access::Write), (6, Access::Read), (4, Access::Own)]);
        let access: Access = if self.tape.chance(4) { wish } else { wish.min(place.access) };
        if place.kind == Kind::Var
            && access > Access::Read
            && (place.shape == Shape::Int || self.tape.chance(40))
        {
            let op: &str = if place.shape == Shape::Int { self.tape.one_of(&["=", "+=", "-="]) } else { "=" };
            return format!("{{ {text} {op} {} }}", self.value(&place.shape, Access::Write, inner));
        }
        match &place.shape {
            Shape::Kit(kit, item) => self.exercise_kit(place, kit, item, access, depth),
            shape if access == Access::Own && self.is_mutable(shape) => {
                self.spend(place);
                self.with("dealloc", format!("dealloc({text})"))
            }
            Shape::Ref(content)
                if access == Access::Write && (!content.is_tracked() || self.tape.chance(50)) =>
            {
                format!("({text} := {})", self.value(content, Access::Write, inner))
            }
            Shape::Ref(content) if !content.is_tracked() => format!("println(read({text}))"),
            Shape::Array | Shape::Buffer => self.exercise_sequence(place, access, depth),
            Shape::Holder(holder, item) => self.exercise_holder(text, holder, item, access, depth),
            Shape::Function(..) => {
                let result: Place = self.apply(place, inner);
                self.exercise_result(result.text, result.shape, inner)
            }
            Shape::Object(_) if self.tape.chance(15) => self
                .tape
                .one_of(&["println(@)", "println(\"an \" + @)", "println((1, @))"])
                .replace('@', text),
            Shape::Ref(_) | Shape::Pair(..) | Shape::Object(_) => {
                match self.tape.any_of(&self.parts(place)) {
                    Some(part) => self.exercise(&part, depth),
                    None => "()".to_owned(),
                }
            }
            Shape::Unit | Shape::Int | Shape::Countdown | Shape::Thread => format!("println({text})"),
            Shape::List(item) | Shape::Option(item) if depth > 0 && self.tape.chance(40) => {
                self.walk(text, item, inner)
            }
            shape if depth > 0 => self.match_on(text, shape, &Shape::Unit, Access::Read, inner),
            _ => format!("println({text})"),
        }
    }

    fn exercise_sequence(&mut self, place: &Place, access: Access, depth: usize) -> String {
        let (text, inner): (&str, usize) = (&place.text, depth.saturating_sub(1));
        let if_any = |action: String| -> String { format!("(if {text}.size > 0 then {{ {action} }})") };
        match (access, &place.shape, self.tape.below(if depth == 0 { 4 } else { 9 })) {
            (Access::Read, _, 0..6) => format!("println({text}.toList)"),
            (Access::Read, _, _) => {
                format!("{text}.foreach({})", self.callback([Shape::Int], Shape::Unit, inner))
            }
            (_, _, 0) => if_any(format!("{text}(0) = {}", self.int(0))),
            (_, _, 8) => format!("{text}.sortInPlace()"),
            (_, _, 1) => if_any(format!("{text}({text}.size - 1) += 1")),
            (_, Shape::Buffer, 2) => if_any(format!("println({text}.pop())")),
            (_, Shape::Buffer, 4) => format!("{text}.clear()"),
            (_, Shape::Buffer, _) => format!("{text}.push({})", self.int(inner)),
            (_, _, 2..4) => if_any(format!("{text}.swap(0, {text}.size - 1)")),
            _ => {
                let halves: String =
                    self.callback([Shape::Array, Shape::Array], Shape::Unit, depth.max(2) - 1);
                self.with("splitAt", format!("{text}.splitAt({text}.size / 2)({halves})"))
            }
        }
    }
}
