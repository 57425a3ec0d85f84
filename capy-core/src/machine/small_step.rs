//! The small-step semantics of one thread. Its evaluation context is a stack of frames.

use super::calls::{Entry, Target};
use super::step::{At, Step};
use super::trace::Origin;
use super::value::{Answer, Handle, Value};
use super::world::World;
use crate::calculus::{Block, Builtin, Callee, Collection, Statement, Term, Var};

enum Frame<'p> {
    /// Runs statement `next`, or waits for its answer.
    Block {
        entry: Entry<'p>,
        next: usize,
    },
    While {
        at: At,
        condition: &'p Block,
        body: &'p Block,
        is_testing: bool,
    },
    For {
        at: At,
        index: Var,
        range: std::ops::Range<i64>,
        body: &'p Block,
    },
    /// `foreach` on an array or a buffer.
    Foreach {
        at: At,
        this: Handle,
        next: usize,
        function: Value,
    },
    /// Calls `function` on each input, and makes a collection of the results, if any is wanted.
    Map {
        at: At,
        inputs: std::vec::IntoIter<Value>,
        function: Value,
        outputs: Vec<Value>,
        into: Option<Collection>,
    },
    Fold {
        at: At,
        inputs: std::vec::IntoIter<Value>,
        function: Value,
    },
    /// Turns the answer into `()`.
    Discard,
}

/// What a thread needs from the others after a step.
pub enum Request<'p> {
    Nothing,
    Par(At, [Entry<'p>; 2]),
    Spawn(Entry<'p>),
    Join(At, usize),
    Finish(Answer),
}

pub struct Context<'p> {
    frames: Vec<Frame<'p>>,
    /// The answer on its way to the top frame.
    pub answer: Option<Answer>,
}

fn is_observable(term: &Term) -> bool {
    match term {
        Term::Read(_) | Term::Write(..) | Term::Dealloc(_) | Term::Freeze(_) => true,
        Term::Select(_) | Term::Assign(..) => true,
        Term::Call(call) => matches!(
            call.callee,
            Callee::Builtin(
                Builtin::Println
                    | Builtin::Get(_)
                    | Builtin::Set(_)
                    | Builtin::Size(_)
                    | Builtin::ToList(_)
                    | Builtin::Swap
                    | Builtin::SplitAt
                    | Builtin::Push
                    | Builtin::Pop
                    | Builtin::Clear
                    | Builtin::ToArray
            )
        ),
        _ => false,
    }
}

impl<'p> Context<'p> {
    pub fn new(entry: Entry<'p>) -> Context<'p> {
        Context { frames: vec![Frame::Block { entry, next: 0 }], answer: None }
    }

    /// Whether the next step may touch the heap or print. All others commute with every thread's steps.
    pub fn is_poised(&self) -> bool {
        match self.frames.last() {
            Some(Frame::Block { entry, next }) if self.answer.is_none() => {
                matches!(entry.block.statements.get(*next), Some(Statement::Let(next)) if is_observable(&next.term))
            }
            top => matches!(top, Some(Frame::Foreach { .. })),
        }
    }

    pub fn step(&mut self, world: &mut World<'p>) -> Step<Request<'p>> {
        let answer: Option<Answer> = self.answer.take();
        let Some(top) = self.frames.last_mut() else {
            return Ok(Request::Finish(answer.unwrap_or(Value::Unit.into())));
        };
        let inner: Option<Entry<'p>> = match top {
            Frame::Block { entry, next } => match (entry.block.statements.get(*next), answer) {
                (Some(Statement::Let(binding)), None) => {
                    let at: At = At { span: binding.span, ..entry.at };
                    return self.reduce(world, at, &binding.term);
                }
                (Some(Statement::Let(binding)), Some(answer)) => {
                    *next += 1;
                    return world.unpack(entry.at, binding, answer).map(|()| Request::Nothing);
                }
                (Some(Statement::Functions { functions, .. }), _) => {
                    *next += 1;
                    return world.define(entry.at, functions).map(|()| Request::Nothing);
                }
                (None, _) => {
                    self.answer = Some(world.leave(*entry)?);
                    None
                }
            },
            Frame::While { at, condition, body, is_testing } => {
                let test: Option<Answer> = answer.filter(|_| *is_testing);
                *is_testing = !*is_testing;
                match test {
                    None => Some(world.enter(*at, condition)),
                    Some(test) => at.truth(test.value)?.then(|| world.enter(*at, body)),
                }
            }
            Frame::For { at, index, range, body } => {
                range.next().map(|value| world.enter_round(*at, body, *index, value))
            }
            Frame::Foreach { at, this, next, function } => match *next < world.size(*at, *this)? {
                true => {
                    let element: Value = world.load(*at, *this, *next)?;
                    *next += 1;
                    Some(world.call_back(*at, *function, &[element])?)
                }
                false => None,
            },
            Frame::Map { at, inputs, function, outputs, into } => {
                outputs.extend(answer.map(|answer| answer.value));
                if inputs.len() == 0 {
                    self.answer = into.map(|kind| world.collect(*at, kind, std::mem::take(outputs)));
                }
                inputs.next().map(|input| world.call_back(*at, *function, &[input])).transpose()?
            }
            Frame::Fold { at, inputs, function } => match (answer, inputs.next()) {
                (Some(sum), Some(input)) => Some(world.call_back(*at, *function, &[sum.value, input])?),
                (sum, _) => {
                    self.answer = sum;
                    None
                }
            },
            Frame::Discard => None,
        };
        match inner {
            Some(entry) => self.frames.push(Frame::Block { entry, next: 0 }),
            None => {
                self.frames.pop();
                self.answer.get_or_insert(Value::Unit.into());
            }
        }
        world.spend(usize::from(inner.is_some())).map(|()| Request::Nothing)
    }

    /// Starts on the term of a `let`.
    fn reduce(&mut self, world: &mut World<'p>, at: At, term: &'p Term) -> Step<Request<'p>> {
        world.spend(1)?;
        let frame: Frame<'p> = match term {
            Term::Block(block) => Frame::Block { entry: world.enter(at, block), next: 0 },
            Term::If(condition, yes, no) => {
                let holds: bool = at.truth(world.value(at, *condition)?)?;
                Frame::Block { entry: world.enter(at, if holds { yes } else { no }), next: 0 }
            }
            Term::While(condition, body) => Frame::While { at, condition, body, is_testing: false },
            Term::For { index, from, until, body } => {
                let range = at.int(world.value(at, *from)?)?..at.int(world.value(at, *until)?)?;
                Frame::For { at, index: *index, range, body }
            }
            Term::Par(left, right) => return Ok(Request::Par(at, world.enter_par(at, left, right)?)),
            Term::Call(call) => match world.call(at, call)? {
                Target::Body(entry) => Frame::Block { entry, next: 0 },
                Target::Builtin(builtin, args) => return self.builtin(world, at, builtin, &args),
            },
            _ => {
                self.answer = Some(world.primitive(at, term)?);
                return Ok(Request::Nothing);
            }
        };
        self.frames.push(frame);
        Ok(Request::Nothing)
    }

    fn builtin(
        &mut self,
        world: &mut World<'p>,
        at: At,
        builtin: Builtin,
        args: &[Value],
    ) -> Step<Request<'p>> {
        let map = |inputs: Vec<Value>, function: Value, into: Option<Collection>| -> Frame<'p> {
            Frame::Map { at, inputs: inputs.into_iter(), function, outputs: Vec::new(), into }
        };
        let frame: Frame<'p> = match (builtin, args) {
            (Builtin::RunParallel, &[left, right]) => {
                self.frames.push(Frame::Discard);
                return Ok(Request::Par(at, world.enter_both(at, left, right)?));
            }
            (Builtin::Spawn, &[function]) => {
                let entry: Entry<'p> = world.enter_thread(at, Origin::Spawn, function)?;
                self.answer = Some(Value::Thread(entry.at.thread).into());
                return Ok(Request::Spawn(entry));
            }
            (Builtin::JoinThread, &[Value::Thread(thread)]) => return Ok(Request::Join(at, thread)),
            (Builtin::SplitAt, &[array, mid, function]) => {
                Frame::Block { entry: world.enter_halves(at, array, mid, function)?, next: 0 }
            }
            (Builtin::Foreach(_), &[Value::Resource(this), function]) => {
                Frame::Foreach { at, this, next: 0, function }
            }
            (Builtin::ListForeach, &[list, function]) => map(world.store.elements(list), function, None),
            (Builtin::Map, &[list, function]) => {
                map(world.store.elements(list), function, Some(Collection::List))
            }
            (Builtin::Tabulate, &[size, function]) => {
                let indices = (0..world.reserve(at, size)?).map(|index| Value::Int(index as i64));
                map(indices.collect(), function, Some(Collection::Array))
            }
            (Builtin::FoldLeft, &[list, zero, function]) => {
                self.answer = Some(zero.into());
                Frame::Fold { at, inputs: world.store.elements(list).into_iter(), function }
            }
            _ => {
                self.answer = Some(world.builtin(at, builtin, args)?);
                return Ok(Request::Nothing);
            }
        };
        self.frames.push(frame);
        Ok(Request::Nothing)
    }
}
