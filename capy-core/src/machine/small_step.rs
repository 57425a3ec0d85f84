//! The small-step semantics of one thread. Its evaluation context is a stack of frames.

use super::calls::{Entry, Primitive, Target};
use super::display::Showing;
use super::matching::NO_ARM;
use super::step::{At, Step};
use super::survey::is_talk;
use super::talking::{Talk, Talked};
use super::trace::Origin;
use super::value::{Answer, Value};
use super::world::World;
use crate::calculus::{Arm, Block, Builtin, Callee, Let, Statement, Term, Var};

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
    ForEach {
        at: At,
        element: Var,
        rest: std::vec::IntoIter<Value>,
        body: &'p Block,
    },
    /// Tries the arms that are left. `guarded` is the body whose guard is running.
    Match {
        at: At,
        value: Value,
        arms: std::slice::Iter<'p, Arm>,
        guarded: Option<(At, &'p Block)>,
    },
    /// `println` or `toString`.
    Show {
        at: At,
        builtin: Builtin,
        showing: Showing,
    },
    /// An operation on a channel, a mutex or an atomic, which waits for its turn.
    Talk(Talk),
    /// Holds this mutex while the frames above it run.
    Locked(At, usize),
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

fn is_observable(binding: &Let) -> bool {
    match &binding.term {
        // The library's variables are its own, and so are the fields of its classes.
        Term::Read(_) | Term::Write(..) | Term::Select(_) => !binding.span.is_library(),
        Term::Dealloc(_) | Term::Freeze(_) | Term::Assign(..) => true,
        Term::NewNode(..) | Term::SelectNode(_) | Term::AssignNode(..) => true,
        Term::Call(call) => match call.callee {
            // An operation on a channel, a mutex or an atomic takes its step in a frame of its own.
            Callee::Builtin(builtin) if is_talk(builtin) => false,
            Callee::Builtin(builtin) => !matches!(
                builtin,
                Builtin::Scalar(_)
                    | Builtin::Println
                    | Builtin::ToString
                    | Builtin::Panic
                    | Builtin::Spawn
                    | Builtin::JoinThread
                    | Builtin::Fill
                    | Builtin::Reserve
                    | Builtin::Cons
                    | Builtin::NewSlot
                    | Builtin::Put
                    | Builtin::Take
                    | Builtin::NewArena
            ),
            _ => false,
        },
        _ => false,
    }
}

impl<'p> Context<'p> {
    pub fn new(entry: Entry<'p>) -> Context<'p> {
        Context { frames: vec![Frame::Block { entry, next: 0 }], answer: None }
    }

    /// The operation on a channel, a mutex or an atomic that is its next step.
    pub fn talk(&self) -> Option<Talk> {
        if let Some(Frame::Talk(talk)) = self.frames.last() { Some(*talk) } else { None }
    }

    /// Whether the next step may touch the heap, talk or print. All others commute with every thread's steps.
    pub fn is_poised(&self) -> bool {
        match self.frames.last() {
            Some(Frame::Block { entry, next }) if self.answer.is_none() => {
                matches!(entry.block.statements.get(*next), Some(Statement::Let(next)) if is_observable(next))
            }
            top => matches!(top, Some(Frame::Show { builtin: Builtin::Println, .. } | Frame::Talk(_))),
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
                    let at: At = entry.at.on(binding.span);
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
                range.next().map(|value| world.enter_round(*at, body, *index, Value::int(value)))
            }
            Frame::ForEach { at, element, rest, body } => {
                rest.next().map(|value| world.enter_round(*at, body, *element, value))
            }
            Frame::Match { at, value, arms, guarded } => {
                let mut chosen: Option<(At, &'p Block)> = match (guarded.take(), answer) {
                    (Some(body), Some(test)) => at.truth(test.value)?.then_some(body),
                    _ => None,
                };
                while chosen.is_none() {
                    let arm: &'p Arm = arms.next().ok_or_else(|| at.panic(NO_ARM))?;
                    let Some(inside) = world.matched(*at, &arm.pattern, *value)? else { continue };
                    *guarded = arm.guard.is_some().then_some((inside, &arm.body));
                    chosen = Some((inside, arm.guard.as_ref().unwrap_or(&arm.body)));
                }
                if guarded.is_none() {
                    self.frames.pop();
                }
                chosen.map(|(inside, block)| world.enter(inside, block))
            }
            Frame::Show { at, builtin, showing } => {
                answer.into_iter().for_each(|shown| showing.resume(shown.value));
                let call: Option<Entry<'p>> = world.show(*at, showing)?;
                if call.is_none() {
                    self.answer = Some(world.shown(*at, *builtin, showing)?);
                }
                call
            }
            Frame::Talk(talk) => match world.talk(*talk)? {
                Talked::Done(value) => {
                    self.answer = Some(value.into());
                    None
                }
                Talked::Next(next) => {
                    *talk = next;
                    return Ok(Request::Nothing);
                }
                Talked::Locked(mutex, body) => {
                    *top = Frame::Locked(talk.at, mutex);
                    Some(body)
                }
            },
            Frame::Locked(at, mutex) => world.unlock_mutex(*at, *mutex).map(|()| None)?,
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
            Term::ForEach { element, list, body } => {
                let rest = world.store.elements(world.value(at, *list)?).into_iter();
                Frame::ForEach { at, element: *element, rest, body }
            }
            Term::Match(value, arms) => {
                Frame::Match { at, value: world.value(at, *value)?, arms: arms.iter(), guarded: None }
            }
            Term::Exit(exit) => {
                let is_target = |frame: &Frame<'_>| matches!(frame, Frame::Block { entry, .. } if entry.block.label == Some(exit.label));
                let target: Option<usize> = self.frames.iter().rposition(is_target);
                self.frames.truncate(target.ok_or_else(|| at.stuck("no block to leave"))?);
                self.answer = Some(world.pack(at, exit.value, &exit.witnesses)?);
                return Ok(Request::Nothing);
            }
            Term::Par(left, right) => return Ok(Request::Par(at, world.enter_par(at, left, right)?)),
            Term::Call(call) => match world.call(at, call)? {
                Target::Body(entry) => Frame::Block { entry, next: 0 },
                Target::Answer(answer) => {
                    self.answer = Some(answer);
                    return Ok(Request::Nothing);
                }
                Target::Builtin(call) => return self.builtin(world, at, call),
            },
            _ => {
                self.answer = Some(world.primitive(at, term)?);
                return Ok(Request::Nothing);
            }
        };
        self.frames.push(frame);
        Ok(Request::Nothing)
    }

    fn builtin(&mut self, world: &mut World<'p>, at: At, call: Primitive<'p>) -> Step<Request<'p>> {
        if let Some(talk) = Talk::of(at, &call)? {
            self.frames.push(Frame::Talk(talk));
            return Ok(Request::Nothing);
        }
        let frame: Frame<'p> = match (call.builtin, &call.args[..]) {
            (Builtin::Println | Builtin::ToString, &[value]) => {
                Frame::Show { at, builtin: call.builtin, showing: world.showing(at, &call, value) }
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
            (Builtin::AsArray, &[buffer, function]) => {
                Frame::Block { entry: world.enter_elements(at, buffer, function)?, next: 0 }
            }
            _ => {
                self.answer = Some(world.builtin(at, call)?);
                return Ok(Request::Nothing);
            }
        };
        self.frames.push(frame);
        Ok(Request::Nothing)
    }
}
