//! An accepted program never trips the monitor, so the faults here are made through the runtime.

use crate::support::panic_message;
use capy_runtime::__private::{self as runtime, Access};
use capy_runtime::capy;

#[test]
fn an_accepted_program_runs_as_without_it() {
    let result = capy! {
        #![capy(monitor)]
        extern def total(xs: Array[Int]): Int = { xs.iter().sum() }
        extern def each(f: Ref[Int]^ => Unit): Unit = { let mut f = f; f(&mut 0) }
        class Leaf:
            var n: Int = 0
        class Fork:
            val left: Leaf^ = Leaf()
            val right: Leaf^ = Leaf()
        def fill(xs: Array[Int]^, n: Int): Unit =
            val (scratch, half) = (alloc(n), xs.size / 2)
            each(lent => lent := 1)
            if xs.size == 1 then xs(0) = read(scratch)
            else xs.splitAt(half)((low, high) => par(fill(low, n), fill(high, n + half)))
            dealloc(scratch)
        val (xs, fork, log) = (Array.fill(16)(0), Fork(), Buffer[Int]())
        fill(xs, 0)
        par(fork.left.n = total(xs), { fork.right.n = xs(3); log.push(1) })
        fork.left.n + fork.right.n + log.toArray()(0)
    };
    assert_eq!(result, 124);
}

#[test]
fn interference_names_both_lines() {
    // SAFETY: any thread may drop numbers.
    let array = unsafe { runtime::array(vec![0_i64; 4]) };
    let line = line!();
    let write = |index| runtime::watch_array(&array, Some(index), Access::Write);
    let read = |index| runtime::watch_array(&array, index, Access::Read);
    both(|| both(|| write(0), || read(Some(2))), || both(|| write(1), || read(Some(2))));
    let message = panic_message(|| both(|| both(|| (), || write(3)), || read(None)));
    let (left, right) = message.split_once(", and ").unwrap();
    assert!(left.contains(&format!("the left side writes at {}:{}:", file!(), line + 1)), "{message}");
    assert!(right.contains(&format!("the right side reads at {}:{}:", file!(), line + 2)), "{message}");
}

#[test]
fn only_a_hand_over_orders_two_accesses() {
    // SAFETY: any thread may drop numbers.
    let array = unsafe { runtime::array(vec![0_i64]) };
    let write = || runtime::watch_array(&array, None, Access::Write);
    let (acquire, release) = (runtime::watch_acquire, runtime::watch_release);
    let run = |steps: &[&dyn Fn()]| steps.iter().for_each(|step| step());
    both(|| run(&[&write, &|| both(release, || ())]), || run(&[&acquire, &|| both(write, || ())]));
    let too_late = panic_message(|| both(|| run(&[&release, &write]), || run(&[&acquire, &write])));
    let too_early = panic_message(|| both(|| run(&[&write, &release]), || run(&[&write, &acquire])));
    assert!(too_late.contains("interfere") && too_early.contains("interfere"));
}

fn both(left: impl FnOnce(), right: impl FnOnce()) {
    runtime::watch_join(runtime::in_turn(runtime::watch_side(left), runtime::watch_side(right)));
}

#[test]
fn a_use_after_dealloc_names_both_lines() {
    // SAFETY: any thread may drop a number.
    let cell = unsafe { runtime::alloc(1) };
    // SAFETY: only the monitor looks at the cell again.
    let (line, ()) = (line!(), unsafe { runtime::dealloc(&cell) });
    let message = panic_message(|| runtime::watch_live(&cell));
    let (used, consumed) = message.split_once("uses what was consumed at").unwrap();
    assert!(
        used.contains(&format!(":{}:", line + 1)) && consumed.contains(&format!(":{line}:")),
        "{message}"
    );
}
