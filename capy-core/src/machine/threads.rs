//! Interleaves the steps of all threads: `s-par-l`, `s-par-r` and `s-par-join`, with `spawn` beside them.

use super::calls::Entry;
use super::schedule::{Choice, Schedule};
use super::small_step::{Context, Request};
use super::step::{At, Step, Stop};
use super::trace::{Awaited, Ending, Run, Wait};
use super::value::{Answer, Value};
use super::world::World;

struct Task<'p> {
    context: Context<'p>,
    /// The two sides of a `par`, or one spawned thread.
    awaited: Option<(At, Vec<usize>)>,
    waiters: Vec<usize>,
    result: Option<Step<Answer>>,
}

struct Scheduler<'p> {
    world: World<'p>,
    /// One for each of the world's threads.
    tasks: Vec<Task<'p>>,
    /// Threads whose next step no other can observe.
    unobserved: Vec<usize>,
    /// Threads that wait for their turn, oldest first.
    poised: Vec<usize>,
    choices: Vec<Choice>,
    is_coarse: bool,
}

pub fn run(world: World<'_>, schedule: &Schedule, is_coarse: bool) -> Run {
    let mut scheduler: Scheduler<'_> = Scheduler {
        world,
        tasks: Vec::new(),
        unobserved: Vec::new(),
        poised: Vec::new(),
        choices: Vec::new(),
        is_coarse,
    };
    let result: Step<Answer> = scheduler.run(schedule);
    scheduler.world.finish(result, scheduler.choices)
}

impl<'p> Scheduler<'p> {
    fn run(&mut self, schedule: &Schedule) -> Step<Answer> {
        let main: Entry<'p> = self.world.enter_main()?;
        self.start(&[main]);
        loop {
            while let Some(thread) = self.unobserved.pop() {
                let context: &Context<'p> = &self.tasks[thread].context;
                if context.talk().is_some() || !self.is_coarse && context.is_poised() {
                    self.poised.insert(self.poised.partition_point(|older| *older < thread), thread);
                } else {
                    self.step(thread)?;
                }
            }
            // Only a program that talks pays for looking at each thread in each turn.
            let ready: Option<Vec<usize>> = (!self.world.shared.is_empty()).then(|| {
                (0..self.poised.len())
                    .filter(|position| self.blocked(self.poised[*position]).is_none())
                    .collect()
            });
            let taken: usize = match ready.as_ref().map_or(self.poised.len(), Vec::len) {
                0 => break,
                1 => 0,
                among => {
                    let choice: Choice = schedule.choose(self.choices.len(), among);
                    self.choices.push(choice);
                    choice.taken
                }
            };
            let thread: usize = self.poised.remove(ready.map_or(taken, |ready| ready[taken]));
            self.step(thread)?;
        }
        // A spawned thread that still waits keeps the block from nothing.
        self.tasks[0].result.clone().unwrap_or_else(|| Err(Stop::Halt(Ending::Deadlock(self.waits()))))
    }

    fn blocked(&self, thread: usize) -> Option<Wait> {
        let talk = self.tasks[thread].context.talk()?;
        self.world.awaited(talk).map(|awaited| Wait { thread, span: talk.at.span, awaited })
    }

    /// What each thread that has not ended waits for.
    fn waits(&self) -> Vec<Wait> {
        let mut waits: Vec<Wait> = Vec::new();
        for (thread, task) in self.tasks.iter().enumerate().filter(|(_, task)| task.result.is_none()) {
            waits.extend(self.blocked(thread));
            if let Some((at, awaited)) = &task.awaited {
                let running = awaited.iter().filter(|other| self.tasks[**other].result.is_none());
                waits.extend(running.map(|other| Wait {
                    thread,
                    span: at.span,
                    awaited: Awaited::End(*other),
                }));
            }
        }
        waits
    }

    fn start(&mut self, entries: &[Entry<'p>]) {
        for entry in entries {
            self.tasks.push(Task {
                context: Context::new(*entry),
                awaited: None,
                waiters: Vec::new(),
                result: None,
            });
        }
        self.unobserved.extend(entries.iter().rev().map(|entry| entry.at.thread));
    }

    fn step(&mut self, thread: usize) -> Step<()> {
        let outcome: Step<Request<'p>> = match self.tasks[thread].awaited.take() {
            Some((at, awaited)) => self.resume(at, &awaited),
            None => self.tasks[thread].context.step(&mut self.world),
        };
        match outcome {
            Ok(Request::Nothing) => self.unobserved.push(thread),
            Ok(Request::Par(at, sides)) => {
                self.start(&sides);
                self.wait(at, sides.iter().map(|side| side.at.thread).collect());
            }
            Ok(Request::Spawn(entry)) => {
                self.unobserved.push(thread);
                self.start(&[entry]);
            }
            Ok(Request::Join(at, awaited)) => self.wait(at, vec![awaited]),
            Ok(Request::Finish(answer)) => self.end(thread, Ok(answer)),
            Err(Stop::Panic(panic)) => {
                self.world.unwind(thread, &panic);
                self.end(thread, Err(Stop::Panic(panic)));
            }
            Err(halt) => return Err(halt),
        }
        Ok(())
    }

    fn wait(&mut self, at: At, awaited: Vec<usize>) {
        awaited.iter().for_each(|thread| self.tasks[*thread].waiters.push(at.thread));
        self.tasks[at.thread].awaited = Some((at, awaited));
        self.wake(at.thread);
    }

    fn end(&mut self, thread: usize, result: Step<Answer>) {
        self.tasks[thread].result = Some(result);
        std::mem::take(&mut self.tasks[thread].waiters).into_iter().for_each(|waiter| self.wake(waiter));
    }

    fn wake(&mut self, thread: usize) {
        if let Some((_, awaited)) = &self.tasks[thread].awaited
            && awaited.iter().all(|awaited| self.tasks[*awaited].result.is_some())
        {
            self.unobserved.push(thread);
        }
    }

    /// Hands a thread the answers that it waited for, or the first of their panics.
    fn resume(&mut self, at: At, awaited: &[usize]) -> Step<Request<'p>> {
        awaited.iter().for_each(|thread| self.world.join(at, *thread));
        let results = awaited.iter().filter_map(|thread| self.tasks[*thread].result.clone());
        let answer: Answer = match <[Answer; 2]>::try_from(results.collect::<Step<Vec<Answer>>>()?) {
            Ok([left, right]) => self.world.pair(left, right),
            Err(_) => Value::Unit.into(),
        };
        self.tasks[at.thread].context.answer = Some(answer);
        Ok(Request::Nothing)
    }
}
