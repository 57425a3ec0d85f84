//! Enums, patterns and printing.

use capy_runtime::capy;

fn on_a_small_stack<T: Send + 'static>(work: fn() -> T) -> T {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

/// `CAPY_FULL_SIZE=1` makes it ten million.
fn long() -> i64 {
    if std::env::var_os("CAPY_FULL_SIZE").is_some() { 10_000_000 } else { 100_000 }
}

capy! {
    enum Chain:
        case End(last: Int)
        case Left(rest: Chain, n: Int)
        case Maybe(rest: Option[Chain])
        case Many(rest: List[(Int, Chain)])

    def chain(length: Int, last: Int): Chain =
        var links: Chain = End(last)
        for i <- 0 until length do
            links = i % 3 match
                case 0 => Left(links, i)
                case 1 => Maybe(Some(links))
                case _ => Many(List((i, links)))
        links

    pub def compareChains(length: Int): (Bool, Bool, Bool, Bool) =
        val (first, same, other) = (chain(length, 0), chain(length, 0), chain(length, 1))
        val keys = Set(first)
        (first == same, first == other, keys.contains(same), keys.contains(other))

    class Holder(val next: Option[Held])
    case class Held(holder: Holder)

    pub def dropThroughObjects(length: Int): Bool =
        var next: Option[Held] = None
        for _ <- 0 until length do next = Some(Held(Holder(next)))
        next.isDefined
}

#[test]
fn a_long_chain_is_compared_hashed_and_dropped_on_a_small_stack() {
    assert_eq!(on_a_small_stack(|| compareChains(long())), (true, false, true, false));
    assert!(on_a_small_stack(|| dropThroughObjects(long())));
}

#[test]
fn the_first_arm_that_fits_runs() {
    let found: Vec<String> = capy! {
        def describe(xs: List[(Option[Int], String)]): String = xs match
            case Nil => "empty"
            case List((Some(1 | 2), "a" | "b")) => "small"
            case (Some(n), word) :: _ if n < 0 => word + n
            case (whole @ Some(_), _) :: _ :: rest => whole.toString + rest.size
            case _ => "other"
        List(
            describe(Nil),
            describe(List((Some(2), "b"))),
            describe(List((Some(2), "c"))),
            describe(List((Some(-1), "x"))),
            describe(List((Some(3), ""), (None, ""), (None, "")))
        )
    };
    assert_eq!(found, ["empty", "small", "other", "x-1", "Some(3)1"]);
}

#[test]
fn the_subject_and_its_parts_outlast_a_write() {
    let found: String = capy! {
        enum Stack { case Empty; case Top(word: String, below: Stack) }
        val long = "a word too long to be kept in place "
        var stack: Stack = Top(long + 1, Top(long + 2, Empty))
        def clear(): Bool = { stack = Empty; false }
        val first = stack match
            case Top(_, _) if clear() => "never"
            case Top(word, Top(next, _)) => word.drop(36) + next.drop(36)
            case _ => "lost"
        val stacks = Buffer[Stack](Top(long + 3, Empty))
        val second = stacks(0) match
            case Top(word, _) => { stacks.clear(); stacks.push(Top(long + 4, Empty)); word.drop(36) }
            case Empty => "lost"
        var words = List(long + 5, long + 6)
        var third = ""
        for word <- words do { words = List(long + 7); third += word.drop(36) }
        first + second + third
    };
    assert_eq!(found, "12356");
}

#[test]
fn an_enum_is_rebuilt_at_a_wider_type() {
    let found: (String, i64) = capy! {
        trait Animal { def legs: Int }
        class Dog extends Animal { def legs: Int = 4; def toString: String = "a dog" }
        enum Tree[T] { case Leaf; case Node(left: Tree[T], value: T) }
        def legs(tree: Tree[Animal]): Int = tree match
            case Leaf => 0
            case Node(left, value) => legs(left) + value.legs
        val dogs: Tree[Dog] = Node(Node(Leaf, Dog()), Dog())
        val animals: Tree[Animal] = dogs
        val anything: Tree[Any] = dogs
        (animals.toString + " " + anything, legs(animals))
    };
    assert_eq!(found, ("Node(Node(Leaf,a dog),a dog) Node(Node(Leaf,a dog),a dog)".to_owned(), 8));
}

#[test]
fn a_to_string_keeps_the_values_that_it_uses() {
    let unit = "cm";
    let found: String = capy! {
        extern val unit: String
        class Length(n: Int) { def toString: String = n.toString + unit }
        case class Area(n: Int) { def toString: String = n.toString + unit + "2" }
        def show[T](x: T): String = x.toString
        show((List(Length(1)), Some(Area(2)), freeze(Set(Area(3), Area(3))), freeze(Map((1, Length(4))))))
    };
    assert_eq!(found, "(List(1cm),Some(2cm2),Set(3cm2),Map(1 -> 4cm))");
}

#[test]
fn a_polymorphic_value_comes_out_of_a_case() {
    let found: (i64, String) = capy! {
        case class Pick(first: [T] -> (T, T) -> T)
        Some(Pick([T] => (a: T, b: T) => a)) match
            case Some(Pick(first)) => (first[Int](1, 2), first[String]("a", "b"))
            case None => (0, "")
    };
    assert_eq!(found, (1, "a".to_owned()));
}

#[test]
fn a_case_that_holds_nan_differs_from_itself() {
    assert!(capy! {
        enum Sum { case Term(x: Double); case Plus(x: Double, rest: Sum) }
        val sum: Sum = Plus(0.0 / 0.0, Term(1))
        sum != sum
    });
}

#[test]
fn a_part_that_is_picked_out_outlasts_its_whole() {
    let found: String = capy! {
        case class Named(name: String, rest: List[String])
        def long(n: Int): String = "a word too long to be kept in place " + n
        def make(n: Int): Named = Named(long(n), List(long(n + 1), long(n + 2)))
        var named = make(1)
        val (first, second) = (named.name, named.rest.tail.head)
        val rest = named.rest.tail
        named = make(4)
        val third = Some(make(7)).get.rest.head
        var words = make(0).rest
        words = words.tail
        List(first, second, rest.head, third, words.head, make(5).name).map(_.drop(36)).mkString
    };
    assert_eq!(found, "133825");
}
