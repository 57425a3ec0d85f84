//! Values whose cheaper forms must not show: copied instances, objects on the stack, and shared text.

use capy_runtime::capy;

capy! {
    trait Measured:
        def length: Int
    pub class Corner(val x: Int, val y: Int)
    class Segment(val from: Corner, val to: Corner) extends Measured:
        def length: Int = to.x - from.x + to.y - from.y

    def first[T](xs: List[T]): T = xs.head

    pub def lengths(to: Corner): (Int, Int, Corner) =
        val segment = Segment(Corner(1, 1), to)
        val measured: Measured = segment
        val later = alloc(() => first(List(segment)).to)
        (segment.length, measured.length, read(later)())

    class Table(rows: Int):
        val cells: Array[Int]^ = Array.fill(rows)(1)
        val origin: Corner = Corner(rows, 0)
        var step: Int = 1
        update def bump(): Unit = step += 1
        update def fill(): Unit =
            for i <- 0 until rows do
                cells(i) += step + origin.x
                bump()
                par(assert(cells.size == rows), ())

    def table(rows: Int): Table^ = Table(rows)

    pub def filled(rows: Int): List[Int] =
        val local = table(rows)
        val alias = local
        local.fill()
        alias.cells.toList
}

#[test]
fn an_instance_of_scalars_goes_wherever_an_object_does() {
    let (direct, dispatched, corner) = lengths(&Corner::new(3, 4));
    assert_eq!((direct, dispatched), (5, 5));
    assert_eq!(lengths(&corner).0, 5);
}

#[test]
fn a_loop_sees_each_change_to_a_field() {
    assert_eq!(filled(3), [5, 6, 7]);
    assert_eq!(filled(0), []);
}

#[test]
fn appending_never_changes_another_string() {
    let texts = capy! {
        var text = "é"
        val seen = Buffer[String]()
        for i <- 0 until 60 do
            val (left, right) = join(text + "<" + i, text + ">")
            seen.push(text)
            seen.push(right)
            text = if i == 30 then left + left else left
        seen.toList
    };
    let (mut text, mut expected) = ("é".to_owned(), Vec::new());
    for i in 0..60 {
        expected.extend([text.clone(), format!("{text}>")]);
        text = format!("{text}<{i}").repeat(if i == 30 { 2 } else { 1 });
    }
    assert_eq!(texts, expected);
}

#[test]
fn a_sum_may_be_stored_over_one_of_its_operands() {
    let texts = capy! {
        class Note { var text: String = "a line that is too long to be short;" + 0; update def add(s: String): Unit = text += s }
        val note = Note()
        var other = "x"
        val before = note.text
        note.add(note.text)
        other = note.text + other
        other = other + other
        note.add("!")
        (before, note.text, other)
    };
    let line = "a line that is too long to be short;0";
    assert_eq!(texts, (line.to_owned(), format!("{line}{line}!"), format!("{line}{line}x").repeat(2)));
}

#[test]
fn every_width_of_integer_prints_as_in_rust() {
    capy! {
        pub def shown(n: Int): String = n.toString
    }
    let powers = (0..19).map(|exponent| 10_i64.pow(exponent));
    for n in powers.flat_map(|n| [n, n - 1, -n]).chain([i64::MIN, i64::MAX]) {
        assert_eq!(shown(n), n.to_string());
    }
}
