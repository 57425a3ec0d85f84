//! Threads that may outlive their block.

use super::STACK_BYTES;
use super::pools::{ROLE, Role};
use super::waiting::{Awaited, wait_for};
use crate::heap::handle::Handle;
use crate::heap::task::Task;
use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::thread::{self, JoinHandle};
use std::{fmt, panic};

/// A thread that a block started with `spawn`. Dropping every handle lets it run on.
#[derive(Clone)]
pub struct ThreadHandle(Arc<Mutex<State>>);

struct State {
    running: Option<JoinHandle<()>>,
    /// A panic's payload cannot be copied, so every `join` after the first raises its message.
    panic_message: Option<String>,
}

impl ThreadHandle {
    /// Waits for the thread to end. Any thread may call this, any number of times.
    ///
    /// # Panics
    /// If the thread panicked, with that panic.
    #[track_caller]
    pub fn join(&self) {
        let mut state: MutexGuard<'_, State> = wait_for(Awaited::RunningCode, |nap| match nap {
            None => Some(self.0.lock().unwrap_or_else(PoisonError::into_inner)),
            Some(nap) => self.state_if_ended().or_else(|| {
                thread::sleep(nap);
                self.state_if_ended()
            }),
        });
        let panic = match state.running.take().map(JoinHandle::join) {
            Some(Err(panic)) => {
                state.panic_message = Some(message(&*panic).to_owned());
                panic
            }
            _ => match state.panic_message.clone() {
                Some(message) => Box::new(message),
                None => return,
            },
        };
        drop(state);
        panic::resume_unwind(panic)
    }

    fn state_if_ended(&self) -> Option<MutexGuard<'_, State>> {
        let state: MutexGuard<'_, State> = match self.0.try_lock() {
            Ok(state) => state,
            Err(TryLockError::Poisoned(poison)) => poison.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        state.running.as_ref().is_none_or(JoinHandle::is_finished).then_some(state)
    }
}

impl fmt::Debug for ThreadHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ThreadHandle").finish_non_exhaustive()
    }
}

fn message(panic: &(dyn Any + Send)) -> &str {
    let literal = panic.downcast_ref::<&str>().copied();
    literal.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("a spawned thread panicked")
}

/// # Safety
/// `task` is consumed, so it owns all that it uses.
#[track_caller]
pub unsafe fn spawn(task: Handle<dyn Fn()>) -> ThreadHandle {
    // SAFETY: the caller's promise.
    let task = unsafe { Task::new(task) };
    let run = move || {
        ROLE.set(Role::Spawned);
        task.run();
    };
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(run).expect("cannot start a thread");
    ThreadHandle(Arc::new(Mutex::new(State { running: Some(thread), panic_message: None })))
}

#[track_caller]
pub fn join(thread: &ThreadHandle) {
    thread.join();
}

static_assertions::assert_impl_all!(ThreadHandle: Send, Sync);
