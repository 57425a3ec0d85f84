use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, Once};

/// Records the name of each of its tokens when that is dropped.
#[derive(Clone, Default)]
pub struct Drops(Arc<Mutex<Vec<String>>>);

pub struct Token(Drops, String);

impl Drops {
    pub fn token(&self, name: &str) -> Token {
        Token(self.clone(), name.to_owned())
    }

    /// In alphabetical order.
    pub fn names(&self) -> String {
        let mut names = self.0.lock().unwrap();
        names.sort();
        names.join(" ")
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        self.0.0.lock().unwrap().push(self.1.clone());
    }
}

thread_local! {
    static PANIC_LINE: Cell<u32> = const { Cell::new(0) };
}

/// The message with which `work` panics.
pub fn panic_message<T>(work: impl FnOnce() -> T) -> String {
    let Err(panic) = panic::catch_unwind(AssertUnwindSafe(work)) else { panic!("nothing panicked") };
    panic
        .downcast::<String>()
        .map_or_else(|panic| panic.downcast::<&str>().unwrap().to_string(), |text| *text)
}

/// The line at which `work` panics on this thread, and the message.
pub fn panic_of<T>(work: impl FnOnce() -> T) -> (u32, String) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let default = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PANIC_LINE.set(info.location().map_or(0, |location| location.line()));
            default(info);
        }));
    });
    let message = panic_message(work);
    (PANIC_LINE.get(), message)
}
