//! The big-step semantics: one function for each form, which gives its answer.

use super::calls::{Entry, Primitive, Target};
use super::display::Showing;
use super::guards::broken;
use super::matching::NO_ARM;
use super::step::{At, Step, Stop};
use super::talking::{Talk, Talked};
use super::trace::{Awaited, Ending, Origin, Rule, Run, Wait};
use super::value::{Answer, State, Value};
use super::world::World;
use crate::calculus::{Arm, Builtin, Statement, Term};
use crate::limits::with_deep_stack;
use std::collections::HashMap;

struct Evaluator<'p> {
    world: World<'p>,
    /// How each spawned thread ended.
    spawned: HashMap<usize, Step<Answer>>,
}

pub fn evaluate(world: World<'_>) -> Run {
    let mut evaluator: Evaluator<'_> = Evaluator { world, spawned: HashMap::new() };
    let result: Step<Answer> =
        with_deep_stack(|| evaluator.world.enter_main().and_then(|main| evaluator.block(main)));
    evaluator.world.finish(result, Vec::new())
}

fn would_wait(at: At, awaited: Awaited) -> Stop {
    Stop::Halt(Ending::WouldWait(Wait { thread: at.thread, span: at.span, awaited }))
}

impl<'p> Evaluator<'p> {
    fn block(&mut self, entry: Entry<'p>) -> Step<Answer> {
        match self.statements(entry) {
            Err(Stop::Exit(label, answer)) if entry.block.label == Some(label) => Ok(answer),
            result => result,
        }
    }

    /// `b-let-val`, `b-let-var` and `b-unpack`
    fn statements(&mut self, entry: Entry<'p>) -> Step<Answer> {
        self.world.spend(1)?;
        for statement in &entry.block.statements {
            self.world.spend(1)?;
            match statement {
                Statement::Functions { functions, .. } => self.world.define(entry.at, functions)?,
                Statement::Let(binding) => {
                    let at: At = entry.at.on(binding.span);
                    // The stack grows, so only fuel limits the depth of recursion.
                    let answer: Answer = with_deep_stack(|| self.term(at, &binding.term))?;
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
        let start: usize = self.world.homes.now();
        let answer: Answer = self.block(entry)?;
        let World { store, homes, .. } = &self.world;
        // What a channel or a mutex has handed over since was not there to be left alone.
        let was_there =
            |resource: usize| homes.fresh_since(resource).max(homes.stored_since(resource)) <= start;
        let mut both = before.iter().zip(&store.mutables).enumerate();
        match both.position(|(resource, ((state, slots), now))| {
            (*state != now.state || *slots != now.slots) && was_there(resource)
        }) {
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
                    let entry: Entry<'p> = self.world.enter_round(at, body, *index, Value::int(value));
                    self.block(entry)?;
                }
                Ok(Value::Unit.into())
            }
            Term::ForEach { element, list, body } => {
                for value in self.world.store.elements(self.world.value(at, *list)?) {
                    let entry: Entry<'p> = self.world.enter_round(at, body, *element, value);
                    self.block(entry)?;
                }
                Ok(Value::Unit.into())
            }
            Term::Match(value, arms) => self.r#match(at, self.world.value(at, *value)?, arms),
            Term::Exit(exit) => {
                Err(Stop::Exit(exit.label, self.world.pack(at, exit.value, &exit.witnesses)?))
            }
            Term::Par(left, right) => {
                self.world.enter_par(at, left, right).and_then(|sides| self.par(at, sides))
            }
            Term::Call(call) => match self.world.call(at, call)? {
                Target::Body(entry) => self.body(entry),
                Target::Answer(answer) => Ok(answer),
                Target::Builtin(call) => self.builtin(at, call),
            },
            _ => self.world.primitive(at, term),
        }
    }

    fn r#match(&mut self, at: At, value: Value, arms: &'p [Arm]) -> Step<Answer> {
        for arm in arms {
            let Some(inside) = self.world.matched(at, &arm.pattern, value)? else { continue };
            if let Some(guard) = &arm.guard {
                let entry: Entry<'p> = self.world.enter(inside, guard);
                if !at.truth(self.block(entry)?.value)? {
                    continue;
                }
            }
            let entry: Entry<'p> = self.world.enter(inside, &arm.body);
            return self.block(entry);
        }
        Err(at.panic(NO_ARM))
    }

    /// The inner result is the thread's own; the outer fails if the whole run ends.
    fn thread(&mut self, entry: Entry<'p>) -> Step<Step<Answer>> {
        match self.body(entry) {
            Err(halt @ Stop::Halt(_)) => Err(halt),
            Err(Stop::Panic(panic)) => {
                self.world.unwind(entry.at.thread, &panic);
                Ok(Err(Stop::Panic(panic)))
            }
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

    fn talk(&mut self, talk: Talk) -> Step<Answer> {
        if let Some(awaited) = self.world.awaited(talk) {
            return Err(would_wait(talk.at, awaited));
        }
        match self.world.talk(talk)? {
            Talked::Done(value) => Ok(value.into()),
            Talked::Next(next) => self.talk(next),
            Talked::Locked(mutex, body) => {
                self.body(body)?;
                self.world.unlock_mutex(talk.at, mutex).map(|()| Value::Unit.into())
            }
        }
    }

    fn builtin(&mut self, at: At, call: Primitive<'p>) -> Step<Answer> {
        if let Some(talk) = Talk::of(at, &call)? {
            return self.talk(talk);
        }
        match (call.builtin, &call.args[..]) {
            (Builtin::Println | Builtin::ToString, &[value]) => {
                let mut showing: Showing = self.world.showing(at, &call, value);
                while let Some(entry) = self.world.show(at, &mut showing)? {
                    showing.resume(self.body(entry)?.value);
                }
                return self.world.shown(at, call.builtin, &showing);
            }
            (Builtin::Spawn, &[function]) => {
                let entry: Entry<'p> = self.world.enter_thread(at, Origin::Spawn, function)?;
                let result: Step<Answer> = self.thread(entry)?;
                self.spawned.insert(entry.at.thread, result);
                return Ok(Value::Thread(entry.at.thread).into());
            }
            (Builtin::JoinThread, &[Value::Thread(thread)]) => {
                let result = self.spawned.get(&thread).ok_or_else(|| would_wait(at, Awaited::End(thread)))?;
                self.world.join(at, thread);
                result.clone()?;
            }
            (Builtin::SplitAt, &[array, mid, function]) => {
                self.world.enter_halves(at, array, mid, function).and_then(|entry| self.body(entry))?;
            }
            (Builtin::AsArray, &[buffer, function]) => {
                self.world.enter_elements(at, buffer, function).and_then(|entry| self.body(entry))?;
            }
            _ => return self.world.builtin(at, call),
        }
        Ok(Value::Unit.into())
    }
}
