//! Holders, channels and atomics on their way to and from Rust.

use crate::support::{Drops, Token, panic_message};
use capy_runtime::{Atomic, Channel, capy};

capy! {
    extern type Resource = { Token }

    pub class Account(var balance: Int):
        val history = Buffer[Int]()
        def get: Int = balance + history.size
        update def add(n: Int): Unit = { balance += n; history.push(n) }

    pub trait Counter extends Mutable:
        def count: Int
    class Fixed(var n: Int) extends Counter:
        def count: Int = n

    pub def total(rows: Array[own Array[Int]]): Int = rows.map(_.sum).sum
    pub def reversed(consume rows: Array[own Array[Int]]^): Array[own Array[Int]]^ =
        rows.swap(0, rows.size - 1)
        rows
    pub def replace(rows: Array[own Array[Int]]^, fails: Bool): Int =
        val (first, second) = (rows(0), rows(1))
        rows.swap(0, 1)
        rows(1) = Array(7)
        first(0) = 10
        second(0) = 20
        assert(!fails)
        first.sum
    pub def grow(rows: Buffer[own Buffer[own Array[String]]]^): String =
        val gone = rows.pop()
        rows.clear()
        rows.push(Buffer[own Array[String]](Array("new")))
        gone(0)(0)
    pub def words(rows: Array[own Buffer[own Array[String]]], cells: Buffer[own Ref[Int]]): String =
        rows(0)(0)(1) + read(cells(0))

    pub def pay(accounts: Array[own Account]^): Unit =
        accounts.parEach((i, account) => account.add(i))
        val closed = accounts(0)
        accounts(0) = Account(100)
        accounts(1).add(closed.get)
    pub def richest(accounts: Array[own Account]): Int = accounts.map(_.get).max
    pub def opened(): Buffer[own Account]^ = Buffer[own Account](Account(1), Account(2))
    pub def counters(): Array[own Counter]^ = Array[own Counter](Fixed(3), Fixed(4))
    pub def rotate(all: Array[own Counter]^): Unit = all.swap(0, 1)
    pub def leading(all: Array[own Counter], show: Array[own Counter] => Int): Int = all(0).count + show(all)
    pub def forget(all: Buffer[own Resource]^): Unit = { all.pop(); () }

    extern def shown(rows: Array[own Array[Int]], deep: Buffer[own Array[own Buffer[String]]]): String = { format!("{rows:?} {deep:?}") }
    extern def audit(accounts: Array[own Account]): Int = { accounts.iter().map(Account::get).sum() }
    pub def lent(rows: Array[own Array[Int]]): String =
        val deep = Buffer[own Array[own Buffer[String]]](Array[own Buffer[String]](Buffer("a", "b")))
        shown(rows, deep) + audit(opened().toArray())

    pub def relay(numbers: Channel[Int], names: Channel[String], seen: Atomic[Int]): Unit =
        for n <- numbers do { names.send("n" + n); seen.add(n) }
        names.close()
    pub def doubler(rows: Channel[own Array[Int]]): Channel[own Array[Int]] =
        val doubled = Channel[own Array[Int]](1)
        spawn(() => {
            for row <- rows do { row(0) *= 2; doubled.send(row) }
            doubled.close()
        })
        doubled
    pub case class Request[T](question: T, reply: Channel[own Array[T]])
    pub def answer(request: Request[String]): Unit = request.reply.send(Array(request.question + "!"))
    pub def flag(): Atomic[Bool] = Atomic(true)
}

#[test]
fn rows_cross_without_a_copy_of_their_elements() {
    let rows = vec![vec![1, 2], vec![3]];
    let address = rows[0].as_ptr();
    assert_eq!(total(&rows), 6);
    let rows = reversed(rows);
    assert_eq!((rows[1].as_ptr(), &rows), (address, &vec![vec![3], vec![1, 2]]));
}

#[test]
fn an_alias_of_a_lent_row_survives_its_slot() {
    let mut rows = [vec![1, 2], vec![3]];
    let address = rows[1].as_ptr();
    assert_eq!(replace(&mut rows, false), 12);
    assert_eq!((rows[0].as_ptr(), &rows), (address, &[vec![20], vec![7]]));
    let mut deep = vec![vec![], vec![vec!["old".to_owned(), "er".to_owned()]]];
    assert_eq!(words(&deep[1..], &vec![5]), "er5");
    assert_eq!(grow(&mut deep), "old");
    assert_eq!(deep, [[["new"]]]);
}

#[test]
fn lent_rows_go_back_after_a_panic() {
    let mut rows = [vec![1, 2], vec![3]];
    panic_message(|| replace(&mut rows, true));
    assert_eq!(rows, [[20], [7]]);
}

#[test]
fn objects_cross_as_elements() {
    let mut accounts = opened();
    pay(&mut accounts);
    assert_eq!(accounts.iter().map(Account::get).collect::<Vec<_>>(), [100, 7]);
    assert_eq!(richest(&accounts), 100);
    let mut all = counters();
    rotate(&mut all);
    assert_eq!(leading(&all, |all| leading(&all[1..], |_| 0) * 10), 34);
    let drops = Drops::default();
    let mut tokens = vec![drops.token("a"), drops.token("b")];
    forget(&mut tokens);
    assert_eq!((drops.names().as_str(), tokens.len()), ("b", 1));
}

#[test]
fn rust_reads_a_holder() {
    assert_eq!(lent(&[vec![1], vec![]]), r#"[[1], []] [[["a", "b"]]]3"#);
}

#[test]
fn channels_and_atomics_are_shared_with_rust() {
    let (numbers, names, seen) = (Channel::new(), Channel::new(), Atomic::new(0));
    (1..3).for_each(|n| numbers.send(n));
    numbers.close();
    relay(numbers, names.clone(), seen.clone());
    assert_eq!((names.iter().collect::<Vec<String>>().join(" "), seen.get()), ("n1 n2".to_owned(), 3));
    assert!(flag().get());
    let reply = Channel::new();
    answer(Request { question: "why".to_owned(), reply: reply.clone() });
    assert_eq!(reply.receive().unwrap(), ["why!"]);
}

#[test]
fn an_owned_message_keeps_its_elements_in_place() {
    let (rows, row) = (Channel::new(), vec![21]);
    let (doubled, address) = (doubler(rows.clone()), row.as_ptr());
    rows.send(row);
    rows.close();
    let received: Vec<Vec<i64>> = doubled.iter().collect();
    assert_eq!((received[0].as_ptr(), &received), (address, &vec![vec![42]]));
}
