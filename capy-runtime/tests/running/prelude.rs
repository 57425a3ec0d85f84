//! Every primitive, and how each type prints.

use capy_runtime::capy;

#[test]
fn arrays() {
    let results = capy! {
        val a = Array.tabulate(4)(i => i * i)
        a(0) = 7
        a(1) += 1
        a.swap(2, 3)
        a.splitAt(1)((low, high) => high(0) = high(0) + low(0) * high.size)
        a.splitAt(4)((all, none) => assert(all.len == 4 && none.size == 0))
        var sum = 0
        a.foreach(x => sum += x)
        val words = Array.fill(2)("a")
        words(1) = words(0) + "b"
        (a.toList, sum, words.toList, Array(1.5).size)
    };
    assert_eq!(results, (vec![7, 23, 9, 4], 43, vec!["a".to_owned(), "ab".to_owned()], 1));
}

#[test]
fn buffers() {
    let results = capy! {
        val b = Buffer("x")
        b.push("y"); b.push("z")
        b(0) = b.pop()
        var all = ""
        b.foreach(s => all = all + s)
        val listed = b.toList
        b.clear()
        val grow = () => { for i <- 0 until 100 do b.push("n" + i); 99 }
        val last = b(grow())
        (all, listed.size, last, b.toArray().size)
    };
    assert_eq!(results, ("zy".to_owned(), 2, "n99".to_owned(), 100));
}

#[test]
fn lists() {
    let results = capy! {
        val xs = 1 :: List(2, 3)
        var seen = 0
        xs.foreach(x => seen = seen * 10 + x)
        val none: List[Int] = Nil
        (xs.reverse.map(x => x * 2), xs.tail.head, none.isEmpty, xs.foldLeft("")((s, x) => s + x), seen)
    };
    assert_eq!(results, (vec![6, 4, 2], 2, true, "123".to_owned(), 123));
}

#[test]
fn scalars() {
    let numbers =
        capy! { (-7 / 2, -7 % 2, 1 << 4 | 3 & 6 ^ 1, -16 >> 2, 2.9.toInt, 3.toDouble / 2.0, "größe".size) };
    assert_eq!(numbers, (-3, -1, 19, -4, 2, 1.5, 5));
    let comparisons = capy! {
        ("a" < "b", (1, "a") == (1, "a"), List(1, 2) != List(1), List(("a", 1)) == List(("b", 1)), !(true ^ true))
    };
    assert_eq!(comparisons, (true, true, true, false, true));
}

#[test]
fn printing() {
    let printed = capy! {
        trait Shape
        class Square extends Shape
        val shape: Shape = Square()
        val anything: List[Any] = List(1, "two", (3.0, ()), List(true))
        val f = (x: Int) => x
        val frozen = (freeze(Array(1, 2)), freeze(Buffer("a")), freeze(alloc(1)))
        List(anything.toString, frozen.toString, Square().toString, shape.toString, f.toString, spawn(() => ()).toString)
    };
    let expected =
        ["List(1, two, (3.0,()), List(true))", "(Array(1, 2),Buffer(a),Ref(1))", "Square", "Square"];
    assert_eq!(printed, [&expected[..], &["<function>", "<thread>"]].concat());
}

#[test]
fn a_type_that_rust_chose_prints_itself_or_its_name() {
    capy! { pub def shown[T](x: T): String = x.toString }
    assert_eq!([shown(7_u8), shown("a"), shown(1.0_f32)], ["7", "a", "1.0"]);
    assert_eq!(shown([1_u8]), "[u8; 1]");
}

#[test]
fn operands_run_left_to_right() {
    let results = capy! {
        var x = 1
        val bump = () => { x *= 10; x }
        val order = Buffer[Int]()
        val note = (n: Int) => { order.push(n); n }
        val cells = Array(0, 0)
        cells(note(1)) = note(2)
        val early = note(3)
        val late = note(4)
        (x + bump() + x, x < bump(), late - early, order.toList)
    };
    assert_eq!(results, (21, true, 1, vec![1, 2, 3, 4]));
}
