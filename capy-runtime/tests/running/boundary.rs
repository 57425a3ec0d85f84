//! Values that cross to and from Rust.

use crate::support::{Drops, panic_message};
use capy_runtime::capy;
use std::collections::HashMap;

capy! {
    extern def address[T](xs: Array[T]): Int = { xs.as_ptr().addr() as i64 }

    pub def address_of[T](xs: Array[T]): Int = address(xs)
    pub def passed_through[T](consume xs: Array[T]^): Array[T]^ = xs
    pub def as_array(consume xs: Buffer[Int]^): Array[Int]^ = xs.toArray()
}

#[test]
fn slices_and_vectors_cross_without_a_copy() {
    let (words, numbers) = (vec!["a".to_owned(), "b".to_owned()], vec![1, 2]);
    assert_eq!(address_of(&words[1..]), words[1..].as_ptr().addr() as i64);
    let before = (words.as_ptr(), numbers.as_ptr());
    let (words, numbers) = (passed_through(words), as_array(numbers));
    assert_eq!((words.as_ptr(), numbers.as_ptr()), before);
}

capy! {
    extern def sorted(words: Buffer[String]^): Unit = { words.sort() }

    pub def tidy(words: Buffer[String]^, rows: Array[List[Int]]^, last: Ref[(Int, String)]^, fails: Bool): Unit =
        words.push("a")
        sorted(words)
        rows(0) = 0 :: rows(0)
        last := (words.size, words(1))
        assert(!fails)

    pub def labelled(pair: (String, List[String])): List[(String, Int)] = pair._2.map(s => (pair._1 + s, s.size))
}

#[test]
fn converted_elements_are_written_back_even_in_a_panic() {
    let (mut words, mut rows, mut last) = (vec!["b".to_owned()], [vec![1]], (0, String::new()));
    tidy(&mut words, &mut rows, &mut last, false);
    assert_eq!(last, (2, "b".to_owned()));
    panic_message(|| tidy(&mut words, &mut rows, &mut last, true));
    assert_eq!((words.concat(), rows), ("aab".to_owned(), [vec![0, 0, 1]]));
    assert_eq!(labelled(("x", &["yz".to_owned()])), [("xyz".to_owned(), 2)]);
}

capy! {
    extern def thrice(f: Int => Unit): Unit = { (1..=3).for_each(f) }
    extern def on_two_threads(f: () ->{any.rd} Int): Int = {
        std::thread::scope(|scope| scope.spawn(|| f()).join().unwrap() + f())
    }
    extern def adder(n: Int): Int -> Int = { move |x| x + n }

    pub def called_back(): Int =
        var sum = 0
        thrice(n => sum += n)
        adder(100)(on_two_threads(() => sum))

    pub def counter(consume step: () => Int): () => Int = { var n = 0; () => { n += step(); n } }
    pub def greeter(greeting: String): String -> String = name => greeting + name
    pub def with_scratch(f: (Array[Int]^, Int => Unit) => String): String =
        var told = 0
        val scratch = Array(1, 2)
        f(scratch, n => told = n) + scratch(0) + told
    pub def curried(a: Int): Int -> Int -> Int = b => c => a + b + c
}

#[test]
fn closures_cross_both_ways() {
    assert_eq!(called_back(), 112);
    let greet = greeter(&String::from("hi "));
    assert_eq!(std::thread::spawn(move || greet("you")).join().unwrap(), "hi you");
    let result = with_scratch(|scratch, tell| {
        scratch[0] = 5;
        tell(called_back());
        "r".to_owned()
    });
    assert_eq!(result, "r5112");
    assert_eq!(curried(1)(2)(3), 6);
}

#[test]
fn a_closure_that_rust_keeps_owns_its_state() {
    let log = Drops::default();
    let token = log.token("step");
    let mut next = counter(move || {
        let _held = &token;
        2
    });
    assert_eq!((next(), next(), log.names()), (2, 4, String::new()));
    drop(next);
    assert_eq!(log.names(), "step");
}

capy! {
    pub trait Source[T]:
        update def next(): T

    pub class Stack[T](consume items: Buffer[T]^) extends Source[T]:
        def size: Int = items.size
        def mapped[U](f: T => U): List[U] = items.toList.map(f)
        update def push(x: T): Unit = items.push(x)
        update def next(): T = items.pop()
        consume def finish(): Buffer[T]^ = items

    pub class Point(x: Int, y: Int):
        def sum: Int = x + y

    pub(crate) class Label(val text: String):
        var uses: Int = 0

    extern def renew(label: Label^): Unit = { drop(std::mem::replace(label, Label::new("new"))) }

    pub def as_source[T](consume stack: Stack[T]^): Source[T]^ = stack
    pub def drain(source: Source[Int]^): Int = source.next() + source.next()
    pub def corners(p: Point): List[Point] = List(p, Point(0, p.sum))
    pub def across_a_swap(): String =
        val label = Label("old" + 1)
        val before = label.text
        renew(label)
        before + label.text
}

#[test]
fn classes_are_structs() {
    let (mut first, mut second) = (Stack::new(vec![1]), Stack::new(vec![2, 3]));
    std::mem::swap(&mut first, &mut second);
    first.push(4);
    assert_eq!(
        (first.size(), first.mapped(|x| x > 2), second.finish()),
        (3, vec![false, true, true], vec![1])
    );
    let mut source = as_source(first);
    assert_eq!(drain(&mut source), 7);
    assert_eq!(corners(&Point::new(1, 2).clone()).iter().map(Point::sum).collect::<Vec<_>>(), [3, 3]);
}

#[test]
fn rust_may_replace_an_object_that_is_lent_to_it() {
    assert_eq!(across_a_swap(), "old1new");
}

#[test]
fn extern_vals_borrow_or_move_their_variables() {
    let (name, mut numbers, mut total) = (String::from("n"), vec![1, 2], 0);
    let (view, counts): (&[i64], HashMap<String, i64>) = (&[10], HashMap::new());
    let counts = capy! {
        extern type Counts = { HashMap<String, i64> }
        extern def put(counts: Counts^, key: String, n: Int): Unit = { counts.insert(key.to_owned(), n); }
        extern val name: String
        extern val numbers: Buffer[Int]^
        extern val view: Array[Int]
        extern val total: Ref[Int]^
        extern consume val counts: Counts^
        par(numbers.push(view(0)), total := view(0) + 1)
        put(counts, name, numbers.size)
        counts
    };
    assert_eq!((counts[&name], numbers, total), (3, vec![1, 2, 10], 11));
}
