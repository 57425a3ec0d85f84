//! The number of workers is fixed for a process, so each test runs itself again in a child, which is killed if it hangs.

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::panic::{self, AssertUnwindSafe};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

const SIZES: [usize; 3] = [1, 2, 8];
const PATIENCE: Duration = Duration::from_secs(120);
const IN_CHILD: &str = "CAPY_TEST_CHILD";

/// Runs `scenario` in a child that `command` starts, given the test binary and its arguments.
pub fn in_child(mut command: Command, threads: &str, scenario: impl FnOnce()) {
    if let Ok(wanted) = env::var(IN_CHILD) {
        if wanted == threads {
            scenario();
        }
        return;
    }
    let test: String = thread::current().name().unwrap().to_owned();
    assert_ne!(test, "main", "the harness no longer names a thread after its test");
    command.stdout(Stdio::null()).args([&test, "--exact", "--test-threads=1", "--nocapture"]);
    let mut child = command.env(IN_CHILD, threads).env("RAYON_NUM_THREADS", threads).spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    assert!(child.wait().unwrap().success(), "failed or hung with RAYON_NUM_THREADS={threads}");
}

pub fn this_binary() -> Command {
    Command::new(env::current_exe().unwrap())
}

pub fn with_each_size(scenario: impl Fn(usize)) {
    for size in SIZES {
        in_child(this_binary(), &size.to_string(), || scenario(size));
    }
}

pub fn pool_of(size: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(size).build().unwrap()
}

/// Splits like a parallel iterator.
pub fn sum_of(count: i64, item: &(impl Fn() -> i64 + Sync)) -> i64 {
    if count == 1 {
        return item();
    }
    let (a, b) = rayon_core::join(|| sum_of(count / 2, item), || sum_of(count - count / 2, item));
    a + b
}

/// A thread's stack alone is over this child's limit.
#[cfg(target_os = "linux")]
pub fn without_threads(scenario: impl FnOnce()) {
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -d 12000 && exec "$0" "$@""#]).arg(env::current_exe().unwrap());
    in_child(limited, "8", scenario);
}

/// The message of the panic that `work` must end in.
pub fn panic_of<T>(work: impl FnOnce() -> T) -> String {
    let panic = panic::catch_unwind(AssertUnwindSafe(work)).err().expect("no panic");
    let literal: Option<String> = panic.downcast_ref::<&str>().map(|text| (*text).to_owned());
    literal.or(panic.downcast_ref::<String>().cloned()).expect("a panic without a message")
}
