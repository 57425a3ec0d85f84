//! A stack that grows. It is switched on the calling thread, which the compiler's tokens cannot leave.

/// Runs `work` on a stack that holds any tree within the limits, whatever thread calls it.
///
/// On a host whose stacks cannot be switched, such as Windows on Arm, it runs on the caller's.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(any(
        target_arch = "x86_64",
        target_arch = "x86",
        all(
            unix,
            any(
                target_arch = "aarch64",
                target_arch = "arm",
                target_arch = "riscv64",
                target_arch = "loongarch64",
                target_arch = "powerpc64"
            )
        )
    ))]
    let work = || {
        use corosensei::stack::{DefaultStack, Stack};
        use std::cell::Cell;

        const SEGMENT_BYTES: usize = 256 << 20;

        thread_local! {
            /// The addresses in the current segment that have half of it still below them.
            static ROOMY: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
        }

        struct Restore((usize, usize));

        impl Drop for Restore {
            fn drop(&mut self) {
                ROOMY.set(self.0);
            }
        }

        let (low, high): (usize, usize) = ROOMY.get();
        if (low..high).contains(&(&raw const low).addr()) {
            return work();
        }
        let segment: DefaultStack = DefaultStack::new(SEGMENT_BYTES).expect("no address space for a stack");
        let base: usize = segment.base().get();
        let _outer: Restore = Restore(ROOMY.replace((base - SEGMENT_BYTES / 2, base)));
        corosensei::on_stack(segment, work)
    };
    work()
}

#[cfg(test)]
mod tests {
    use super::with_deep_stack;
    use std::hint::black_box;
    use std::panic;

    /// Each level takes at least 64 KiB.
    fn descend(levels: usize, bottom: fn() -> usize) -> usize {
        let frame: [u8; 64 << 10] = [1; 64 << 10];
        let below: usize =
            if levels == 0 { bottom() } else { with_deep_stack(|| descend(levels - 1, bottom)) };
        below + usize::from(black_box(&frame)[levels])
    }

    #[test]
    fn recursion_may_outgrow_a_segment() {
        assert_eq!(descend(4200, || 0), 4201);
    }

    #[test]
    fn a_panic_leaves_the_segment_and_the_next_call_gets_another() {
        let panic = panic::catch_unwind(|| descend(100, || panic::resume_unwind(Box::new(7)))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&7));
        assert_eq!(descend(100, || 0), 101);
    }
}
