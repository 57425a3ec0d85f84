//! The big-step semantics: one function for each form, which gives its answer.

use super::calls::{Entry, Target};
use super::guards::broken;
use super::step::{At, Step, Stop};
use super::trace::{Origin, Rule, Run};
use super::value::{Answer, State, Value};
use super::world::World;
use crate::calculus::{Builtin, Collection, Statement, Term};
use std::collections::HashMap;

/// The stack grows on the heap, so only fuel limits the depth of recursion.
const STACK_MARGIN: usize = 128 << 10;
const STACK_SEGMENT: usize = 4 << 20;

struct Evaluator<'p> {
    world: World<'p>,
    /// How each spawned thread ended.
    spawned: HashMap<usize, Step<Answer>>,
}

pub fn evaluate(world: World<'_>) -> Run {
    let mut evaluator: Evaluator<'_> = Evaluator { world, spawned: HashMap::new() };
    let result: Step<Answer> = evaluator.world.enter_main().and_then(|main| evaluator.block(main));
    evaluator.world.finish(result, Vec::new())
}

impl<'p> Evaluator<'p> {
    /// `b-let-val`, `b-let-var` and `b-unpack`
    fn block(&mut self, entry: Entry<'p>) -> Step<Answer> {
        self.world.spend(1)?;
        for statement in &entry.block.statements {
            self.world.spend(1)?;
            match statement {
                Statement::Functions { functions, .. } => self.world.define(entry.at, functions)?,
                Statement::Let(binding) => {
                    let at: At = At { span: binding.span, ..entry.at };
                    let answer: Answer =
                        stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, || self.term(at, &binding.term))?;
                    self.world.unpack(at, binding, answer)?;
                }
            }
        }
        self.world.leave(entry)
    }

    /// A block with a use set of its own. If that only reads, the heap is compared before and after.
    fn body(&mut self, entry: Entry<'p>) -> Step<Answer> {
        if !self.world.is_read_only(entry.at) {
            return self.block(entry);
        }
        let before: Vec<(State, Vec<Value>)> =
            self.world.store.mutables.iter().map(|made| (made.state, made.slots.clone())).collect();
        let answer: Answer = self.block(entry)?;
        let mut both = before.iter().zip(&self.world.store.mutables);
        match both.position(|((state, slots), now)| *state != now.state || *slots != now.slots) {
            Some(changed) => Err(broken(Rule::Immutability, entry.at.span, changed)),
            None => Ok(answer),
        }
    }

    fn term(&mut self, at: At, term: &'p Term) -> Step<Answer> {
        let mut nested = |block| -> Step<Answer> {
            let entry: Entry<'p> = self.world.enter(at, block);
            self.block(entry)
        };
        match term {
            Term::Block(block) => nested(block),
            Term::While(condition, body) => {
                while at.truth(nested(condition)?.value)? {
                    nested(body)?;
                }
                Ok(Value::Unit.into())
            }
            Term::If(condition, yes, no) => {
                let holds: bool = at.truth(self.world.value(at, *condition)?)?;
                let entry: Entry<'p> = self.world.enter(at, if holds { yes } else { no });
                self.block(entry)
            }
            Term::For { index, from, until, body } => {
                for value in at.int(self.world.value(at, *from)?)?..at.int(self.world.value(at, *until)?)? {
                    let entry: Entry<'p> = self.world.enter_round(at, body, *index, value);
                    self.block(entry)?;
                }
                Ok(Value::Unit.into())
            }
            Term::Par(left, right) => {
                self.world.enter_par(at, left, right).and_then(|sides| self.par(at, sides))
            }
            Term::Call(call) => match self.world.call(at, call)? {
                Target::Body(entry) => self.body(entry),
                Target::Builtin(builtin, args) => self.builtin(at, builtin, &args),
            },
            _ => self.world.primitive(at, term),
        }
    }

    /// The inner result is the thread's own; the outer fails if the whole run ends.
    fn thread(&mut self, entry: Entry<'p>) -> Step<Step<Answer>> {
        match self.body(entry) {
            Err(halt @ Stop::Halt(_)) => Err(halt),
            result => Ok(result),
        }
    }

    /// `b-par`
    fn par(&mut self, at: At, [left, right]: [Entry<'p>; 2]) -> Step<Answer> {
        let (first, second): (Step<Answer>, Step<Answer>) = (self.thread(left)?, self.thread(right)?);
        self.world.join(at, left.at.thread);
        self.world.join(at, right.at.thread);
        Ok(self.world.pair(first?, second?))
    }

    fn apply(&mut self, at: At, function: Value, args: &[Value]) -> Step<Value> {
        let entry: Entry<'p> = self.world.call_back(at, function, args)?;
        Ok(self.body(entry)?.value)
    }

    fn map(&mut self, at: At, inputs: Vec<Value>, function: Value, into: Collection) -> Step<Answer> {
        let outputs = inputs.into_iter().map(|input| self.apply(at, function, &[input]));
        let outputs: Vec<Value> = outputs.collect::<Step<_>>()?;
        Ok(self.world.collect(at, into, outputs))
    }

    fn builtin(&mut self, at: At, builtin: Builtin, args: &[Value]) -> Step<Answer> {
        match (builtin, args) {
            (Builtin::RunParallel, &[left, right]) => {
                self.world.enter_both(at, left, right).and_then(|sides| self.par(at, sides))?;
            }
            (Builtin::Spawn, &[function]) => {
                let entry: Entry<'p> = self.world.enter_thread(at, Origin::Spawn, function)?;
                let result: Step<Answer> = self.thread(entry)?;
                self.spawned.insert(entry.at.thread, result);
                return Ok(Value::Thread(entry.at.thread).into());
            }
            (Builtin::JoinThread, &[Value::Thread(thread)]) => {
                let result =
                    self.spawned.get(&thread).ok_or_else(|| at.stuck("threads wait for each other"))?;
                self.world.join(at, thread);
                result.clone()?;
            }
            (Builtin::SplitAt, &[array, mid, function]) => {
                self.world.enter_halves(at, array, mid, function).and_then(|entry| self.body(entry))?;
            }
            (Builtin::Foreach(_), &[Value::Resource(this), function]) => {
                let mut slot: usize = 0;
                while slot < self.world.size(at, this)? {
                    let element: Value = self.world.load(at, this, slot)?;
                    self.apply(at, function, &[element])?;
                    slot += 1;
                }
            }
            (Builtin::ListForeach, &[list, function]) => {
                for element in self.world.store.elements(list) {
                    self.apply(at, function, &[element])?;
                }
            }
            (Builtin::Tabulate, &[size, function]) => {
                let indices = (0..self.world.reserve(at, size)?).map(|index| Value::Int(index as i64));
                return self.map(at, indices.collect(), function, Collection::Array);
            }
            (Builtin::Map, &[list, function]) => {
                return self.map(at, self.world.store.elements(list), function, Collection::List);
            }
            (Builtin::FoldLeft, &[list, zero, function]) => {
                let mut elements = self.world.store.elements(list).into_iter();
                return Ok(elements
                    .try_fold(zero, |sum, next| self.apply(at, function, &[sum, next]))?
                    .into());
            }
            _ => return self.world.builtin(at, builtin, args),
        }
        Ok(Value::Unit.into())
    }
}
