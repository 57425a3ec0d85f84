//! Written types. Their capture sets are guesses, drawn from the names that stand nearby.

use super::Generator;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Scalar, Shape};

/// The captures to write on a shape.
#[derive(Clone, Default)]
pub struct Guess {
    any: bool,
    named: Vec<String>,
    is_read_only: bool,
}

impl Guess {
    pub fn any() -> Guess {
        Guess { any: true, ..Guess::default() }
    }

    /// For the contents of something that has these captures.
    pub fn inner(&self) -> Guess {
        Guess { any: self.named.is_empty(), named: self.named.clone(), is_read_only: false }
    }

    pub fn with_any(self) -> Guess {
        Guess { any: true, ..self }
    }

    pub fn access(&self, otherwise: Access) -> Access {
        if self.is_read_only { Access::Read } else { otherwise }
    }

    pub fn set(&self) -> String {
        let mode: &str = if self.is_read_only { ".rd" } else { "" };
        let names = self.any.then_some("any").into_iter().chain(self.named.iter().map(String::as_str));
        format!("{{{}}}", names.map(|name| format!("{name}{mode}")).collect::<Vec<String>>().join(", "))
    }
}

impl Generator {
    /// For a value whose text names `nearby`.
    pub(super) fn guess(&mut self, mut nearby: Vec<String>) -> Guess {
        if self.tape.chance(35) {
            nearby.extend(self.tape.any_of(&self.capabilities()));
        }
        if self.tape.chance(8) && !nearby.is_empty() {
            nearby.remove(self.tape.below(nearby.len()));
        }
        if self.tape.chance(10) {
            nearby.iter_mut().for_each(|path| path.truncate(path.find('.').unwrap_or(path.len())));
        }
        let named: Vec<String> = if self.tape.chance(65) { nearby } else { Vec::new() };
        let any: bool = if named.is_empty() { !self.tape.chance(3) } else { self.tape.chance(50) };
        Guess { any, named, is_read_only: self.tape.chance(12) }
    }

    pub(super) fn guess_param(&mut self, shape: &Shape, access: Access) -> Guess {
        let mut guess: Guess = Guess::any();
        if !self.capture_params.is_empty() && access != Access::Own && self.tape.chance(60) {
            guess = Guess { named: vec![self.tape.one_of(&self.capture_params)], ..Guess::default() };
        } else if self.tape.chance(25) {
            for _ in 0..=self.tape.below(2) {
                let is_loose: bool = self.tape.chance(30);
                let alike = self.place(Access::Read, |place| {
                    place.shape == *shape || is_loose && place.shape.is_tracked()
                });
                guess.named.extend(alike.map(|place| place.capability));
            }
            guess.any = guess.named.is_empty() || access == Access::Own || self.tape.chance(50);
        }
        guess.is_read_only =
            access == Access::Read || self.tape.chance(if access == Access::Own { 4 } else { 15 });
        guess
    }

    /// Declares a parameter, and gives its text. One that is `plain` has just an `any`.
    pub(super) fn parameter(&mut self, wanted: &Param, is_plain: bool) -> (String, Param) {
        let name: String = self.name("p");
        let is_plain: bool = is_plain || !wanted.shape.is_tracked();
        let guess: Guess =
            if is_plain { Guess::any() } else { self.guess_param(&wanted.shape, wanted.access) };
        if guess.any && !guess.named.is_empty() {
            self.constructs.insert("named overlap");
        }
        let ty: String = self.written(&wanted.shape, &guess);
        let is_consumed: bool = wanted.access == Access::Own;
        let access: Access =
            if self.is_mutable(&wanted.shape) { guess.access(wanted.access) } else { wanted.access };
        let shape: Shape = if wanted.shape == Shape::Countdown { Shape::Int } else { wanted.shape.clone() };
        self.declare(Place::new(&name, shape, Kind::Val, access));
        let text: String = match is_consumed {
            true => self.with("consume parameter", format!("consume {name}: {ty}")),
            false => format!("{name}: {ty}"),
        };
        let access: Access = if is_consumed { Access::Own } else { access };
        (text, Param { shape: wanted.shape.clone(), access, named: guess.named })
    }

    pub(super) fn parameters(&mut self, wanted: &[Param], is_plain: bool) -> (String, Vec<Param>) {
        let (texts, params): (Vec<String>, Vec<Param>) =
            wanted.iter().map(|param| self.parameter(param, is_plain)).unzip();
        (format!("({})", texts.join(", ")), params)
    }

    pub(super) fn written_pure(&mut self, shape: &Shape) -> String {
        self.written(shape, &Guess::default())
    }

    /// As it stands after `own`.
    pub(super) fn written_bare(&mut self, shape: &Shape) -> String {
        let ty: String = self.written_pure(shape);
        ty.trim_start_matches("ro ").trim_end_matches("^{}").to_owned()
    }

    pub(super) fn written(&mut self, shape: &Shape, guess: &Guess) -> String {
        let bare: String = match shape {
            Shape::Unit => return "Unit".to_owned(),
            Shape::Int | Shape::Countdown => return "Int".to_owned(),
            Shape::Thread => return "ThreadHandle".to_owned(),
            Shape::Scalar(Scalar::Bool) => return "Bool".to_owned(),
            Shape::Scalar(Scalar::Text) => return "String".to_owned(),
            Shape::Scalar(Scalar::Char) => return "Char".to_owned(),
            Shape::Scalar(Scalar::Number(name)) => return (*name).to_owned(),
            Shape::Enum(id) => return self.enums[*id].written.clone(),
            Shape::List(item) => return format!("List[{}]", self.written(item, guess)),
            Shape::Option(item) => return format!("Option[{}]", self.written(item, guess)),
            Shape::Holder(holder, item) => holder.written(&self.written_pure(item)),
            Shape::Pair(first, second) => {
                return format!("({}, {})", self.written(first, guess), self.written(second, guess));
            }
            Shape::Function(params, result) => return self.written_function(params, result, guess),
            Shape::Ref(content) => format!("Ref[{}]", self.written(content, &guess.inner())),
            Shape::Kit(kit, item) if kit.is_mutable() => self.written_kit(kit, item, guess),
            Shape::Kit(kit, item) => return self.written_kit(kit, item, guess),
            Shape::Array => "Array[Int]".to_owned(),
            Shape::Buffer => "Buffer[Int]".to_owned(),
            Shape::Object(class) => self.classes[*class].written(),
        };
        let is_view: bool = guess.is_read_only && self.is_mutable(shape);
        let is_just_any: bool = guess.any && guess.named.is_empty();
        if is_view {
            self.constructs.insert("read-only view");
        }
        match self.tape.below(3) {
            0 if is_just_any && !guess.is_read_only => format!("{bare}^"),
            0 if is_just_any && is_view && shape.is_flat() => format!("ro {bare}^"),
            1 if is_view => format!("ro {bare}^{}", Guess { is_read_only: false, ..guess.clone() }.set()),
            _ if shape.is_flat() => format!("{bare}^{}", guess.set()),
            _ => format!("{bare}^{}", Guess { any: true, ..guess.clone() }.set()),
        }
    }

    fn written_function(&mut self, params: &[Param], result: &Shape, guess: &Guess) -> String {
        let is_plain: bool = !self.tape.chance(20);
        if params.iter().any(|param| param.shape.is_tracked()) {
            self.constructs.insert("written higher-order type");
        }
        self.scoped(|this| {
            let outer: usize = this.scope.len();
            let (list, _) = this.parameters(params, is_plain);
            let own = this.scope[outer..]
                .iter()
                .filter(|place| place.access != Access::Own && place.shape.is_tracked());
            let nearby: Vec<String> =
                own.map(|place| place.capability.clone()).chain(guess.named.clone()).collect();
            let inner: Guess = if result.is_tracked() { this.guess(nearby) } else { Guess::any() };
            let is_just_any: bool = guess.any && guess.named.is_empty() && !guess.is_read_only;
            let arrow: String = if is_just_any { "=>".to_owned() } else { format!("->{}", guess.set()) };
            format!("{list} {arrow} {}", this.written(result, &inner))
        })
    }
}
