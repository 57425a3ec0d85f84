//! `break`, `continue` and `return`, from any depth of an expression, often just after something is consumed.

use super::Generator;
use super::features::Feature;
use super::scope::{Kind, Place};
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    effects: &[(10, Generator::early_exit)],
    ints: &[(3, |this, depth| this.value_or_exit(&Shape::Int, Access::Read, depth))],
    values: &[(3, Generator::value_or_exit)],
    ..Feature::NONE
};

/// Where a jump can go from here. Each comes with the length that the scope had there.
#[derive(Clone, Default)]
pub struct Targets {
    round: Option<usize>,
    function: Option<(usize, Shape)>,
    /// The length that the scope had where the nearest closure or `def` began.
    pub frame: usize,
}

impl Generator {
    fn targeting<T>(&mut self, targets: Targets, inner: impl FnOnce(&mut Generator) -> T) -> T {
        let outer: Targets = std::mem::replace(&mut self.targets, targets);
        let result: T = inner(self);
        self.targets = outer;
        result
    }

    /// Runs `inner` for a closure or a side of a `par`, which no jump leaves.
    pub(super) fn sealed<T>(&mut self, inner: impl FnOnce(&mut Generator) -> T) -> T {
        self.targeting(Targets { frame: self.scope.len(), ..Targets::default() }, inner)
    }

    /// The body of a loop.
    pub(super) fn round(&mut self, depth: usize) -> String {
        let targets: Targets = Targets { round: Some(self.scope.len()), ..self.targets.clone() };
        self.targeting(targets, |this| this.jumping_block(&Shape::Unit, depth))
    }

    /// The body of a `def` whose result type is written.
    pub(super) fn returning_body(&mut self, result: &Shape, depth: usize) -> String {
        let frame: usize = self.scope.len();
        let targets: Targets = Targets { round: None, function: Some((frame, result.clone())), frame };
        self.targeting(targets, |this| this.jumping_block(result, depth))
    }

    fn jumping_block(&mut self, result: &Shape, depth: usize) -> String {
        self.block_ending(depth, |this| {
            let exit: Option<String> = this.tape.chance(45).then(|| this.early_exit(depth)).flatten();
            exit.into_iter()
                .chain([this.value(result, Access::Write, depth)])
                .collect::<Vec<String>>()
                .join("; ")
        })
    }

    fn early_exit(&mut self, depth: usize) -> Option<String> {
        let exit: String = self.exit(depth)?;
        Some(format!("(if {} then {exit})", self.condition(0)))
    }

    fn value_or_exit(&mut self, shape: &Shape, access: Access, depth: usize) -> Option<String> {
        let exit: String = self.exit(depth)?;
        Some(format!("(if {} then {} else {exit})", self.condition(0), self.value(shape, access, depth)))
    }

    /// A block that ends in a jump. What it consumes is named again later, rightly or not.
    fn exit(&mut self, depth: usize) -> Option<String> {
        let Targets { round, function, .. } = self.targets.clone();
        let rounds =
            round.into_iter().flat_map(|start| [("break", start), ("break", start), ("continue", start)]);
        let mut words: Vec<(&'static str, usize)> =
            rounds.chain(function.iter().map(|(start, _)| ("return", *start))).collect();
        // A jump must not pass the `join` of a thread.
        words.retain(|(_, start)| self.joins(*start).is_empty());
        let (word, _) = self.tape.any_of(&words)?;
        let text: String = self.aside(|this| {
            this.block_ending(depth, |this| {
                let free: String = this.last_consumption().map_or(String::new(), |free| format!("{free}; "));
                match function.filter(|_| word == "return") {
                    Some((_, result)) => format!("{free}return {}", this.value(&result, Access::Write, 0)),
                    None => format!("{free}{word}"),
                }
            })
        });
        Some(self.with(word, text))
    }

    fn last_consumption(&mut self) -> Option<String> {
        let is_resource = |place: &Place| {
            matches!(place.kind, Kind::Val | Kind::Owning)
                && matches!(place.shape, Shape::Ref(_) | Shape::Array | Shape::Buffer | Shape::Holder(..))
        };
        let victim: Place = self.tape.chance(50).then(|| self.place(Access::Own, is_resource))??;
        Some(self.with("consumption before a jump", format!("dealloc({})", victim.text)))
    }
}
