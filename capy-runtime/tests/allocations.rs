//! What generated code asks of the allocator. `CAPY_FULL_SIZE=1` makes each workload a hundred times larger.

use capy_runtime::capy;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

#[derive(Default)]
struct Counts {
    allocations: AtomicIsize,
    bytes: AtomicIsize,
    peak_bytes: AtomicIsize,
}

thread_local! {
    /// Each test counts only its own threads.
    static COUNTS: Cell<Option<&'static Counts>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(counts) = COUNTS.get() {
            let size = layout.size() as isize;
            counts.allocations.fetch_add(1, Relaxed);
            counts.peak_bytes.fetch_max(counts.bytes.fetch_add(size, Relaxed) + size, Relaxed);
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if let Some(counts) = COUNTS.get() {
            counts.bytes.fetch_sub(layout.size() as isize, Relaxed);
        }
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

struct Usage {
    allocations: isize,
    leaked_bytes: isize,
    peak_bytes: isize,
}

fn usage_of(work: impl FnOnce(&'static Counts)) -> Usage {
    let counts: &Counts = Box::leak(Box::default());
    COUNTS.set(Some(counts));
    work(counts);
    COUNTS.set(None);
    Usage {
        allocations: counts.allocations.load(Relaxed),
        leaked_bytes: counts.bytes.load(Relaxed),
        peak_bytes: counts.peak_bytes.load(Relaxed),
    }
}

fn scaled(full_size: i64) -> i64 {
    if std::env::var_os("CAPY_FULL_SIZE").is_some() { full_size } else { full_size / 100 }
}

capy! {
    class Point(val x: Int, val y: Int)
    class Tally(start: Int):
        var count: Int = start
        update def add(point: Point): Unit = count += point.x + point.y
    def newTally(): Tally^ = Tally(0)

    pub def local_values(steps: Int): Int =
        var total = 0
        for i <- 0 until steps do
            val cell = alloc(1)
            val tally = newTally()
            val add = () => tally.add(Point(read(cell), ("n" + i % 10).size))
            add()
            total += tally.count
        total

    def counter(start: Int): () => Int = { var n = start; () => { n += 1; n } }

    pub def escaping_values(steps: Int): Int =
        var total = 0
        for i <- 0 until steps do
            val next = counter(i)
            val cell = alloc(next() - i)
            total += read(cell)
            dealloc(cell)
        total

    pub def sort[T](xs: Array[T]^, less: (T, T) ->{any.rd} Bool): Unit =
        if xs.size > 1 then
            var middle = 0
            xs.swap(0, xs.size / 2)
            for i <- 1 until xs.size do
                if less(xs(i), xs(0)) then { middle += 1; xs.swap(i, middle) }
            xs.swap(0, middle)
            xs.splitAt(middle): (low, rest) =>
                rest.splitAt(1)((_, high) => par(sort(low, less), sort(high, less)))

    pub def long_list(size: Int): Int =
        var list: List[Int] = Nil
        for i <- 0 until size do list = i :: list
        list.size

    pub def appended(steps: Int): Int =
        var text = ""
        for i <- 0 until steps do text = text + "ab" + i % 10
        text.size
}

#[test]
fn values_that_stay_in_their_block_allocate_nothing() {
    let steps = scaled(100_000_000);
    assert_eq!(usage_of(|_| assert_eq!(local_values(steps), 3 * steps)).allocations, 0);
}

#[test]
fn a_loop_of_escaping_cells_and_closures_stays_flat() {
    let peak = |steps| usage_of(|_| assert_eq!(escaping_values(steps), steps)).peak_bytes;
    assert_eq!(peak(scaled(100_000_000)), peak(1));
}

#[test]
fn sorting_in_place_allocates_nothing_per_fork() {
    let size = scaled(5_000_000);
    let mut numbers: Vec<i64> = (0..size).map(|n| n.wrapping_mul(0x2545_F491_4F6C_DD1D)).collect();
    sort(&mut [3, 2, 1], |a, b| a < b);
    let usage = usage_of(|counts| {
        sort(&mut numbers, |a, b| {
            COUNTS.set(Some(counts));
            a < b
        });
    });
    assert!(numbers.is_sorted());
    // The caller and each worker may set up and grow a queue.
    let workers = thread::available_parallelism().map_or(2, usize::from) as isize;
    assert!(usage.allocations <= 2 + 8 * workers, "{} allocations", usage.allocations);
}

#[test]
fn a_long_list_is_freed_on_a_small_stack() {
    let size = scaled(10_000_000);
    let build_and_drop = move || usage_of(|_| assert_eq!(long_list(size), size));
    let usage = thread::Builder::new().stack_size(64 << 10).spawn(build_and_drop).unwrap().join().unwrap();
    assert_eq!((usage.allocations, usage.leaked_bytes), (size as isize, 0));
}

#[test]
fn appending_to_a_string_seldom_copies_it() {
    let steps = scaled(10_000_000);
    let usage = usage_of(|_| assert_eq!(appended(steps), 3 * steps));
    assert!(usage.allocations < 100 && usage.leaked_bytes == 0, "{} allocations", usage.allocations);
}

capy! {
    class Ring extends Mutable:
        class Stop(val number: Int) { var next: Option[Stop] = None }

    pub def ring(size: Int): Int =
        val ring = Ring()
        val first = ring.Stop(0)
        var last = first
        for number <- 1 until size do
            val stop = ring.Stop(number)
            last.next = Some(stop)
            last = stop
        last.next = Some(first)
        last.number

    def step(grid: Array[Int]): Array[Int]^ = grid.map(_ + 1)

    pub def rebound(rounds: Int): Int =
        var grid = Array.fill(8)(0)
        for _ <- 0 until rounds do grid = step(grid)
        grid(0)

    pub def double_buffered(rounds: Int): Int =
        var current = Array(0)
        var next = Array(0)
        for _ <- 0 until rounds do
            next(0) = current(0) + 1
            val old = current
            current = next
            next = old
        current(0)

    pub def parallel_loops(numbers: Array[Int]^, count: () ->{any.rd} Unit): Int =
        val size = numbers.size
        parFor(0, size)(_ => count())
        val ones = Array.parTabulate(size)(_ => { count(); 1 })
        numbers.parChunks(1)((start, chunk) => { count(); chunk(0) = ones(start) })
        parReduce(0, size)(0)(i => { count(); numbers(i) })(_ + _)
}

#[test]
fn a_million_nodes_take_two_words_each_in_a_few_chunks() {
    let usage = usage_of(|_| assert_eq!(ring(1_000_000), 999_999));
    assert!(usage.allocations < 36 && usage.leaked_bytes == 0, "{} allocations", usage.allocations);
    assert!(usage.peak_bytes < 17_000_000, "{} bytes", usage.peak_bytes);
}

#[test]
fn a_rebound_var_has_the_peak_of_one_round() {
    let peak = |rounds| usage_of(|_| assert_eq!(rebound(rounds), rounds)).peak_bytes;
    assert_eq!(peak(scaled(10_000_000)), peak(1));
}

#[test]
fn swapping_two_vars_allocates_nothing() {
    let allocations = |rounds| usage_of(|_| assert_eq!(double_buffered(rounds), rounds)).allocations;
    assert_eq!(allocations(scaled(10_000_000)), allocations(0));
}

#[test]
fn a_parallel_loop_allocates_nothing_per_element() {
    let mut numbers: Vec<i64> = vec![0; scaled(10_000_000) as usize];
    parallel_loops(&mut [0; 3], || ());
    let size = numbers.len() as i64;
    let usage =
        usage_of(|counts| assert_eq!(parallel_loops(&mut numbers, || COUNTS.set(Some(counts))), size));
    let workers = thread::available_parallelism().map_or(2, usize::from) as isize;
    assert!(usage.allocations <= 8 + 8 * workers, "{} allocations", usage.allocations);
}
