//! Each way in which a call is compiled.

use capy_runtime::capy;

#[test]
fn polymorphic_values_run_at_each_instantiation() {
    let results = capy! {
        type Pick = [T] -> (T, T) -> T
        val picks: List[Pick] = List([T] => (a: T, b: T) => a, [T] => (a: T, b: T) => b)
        val get: [T] -> Ref[T]^ -> T = [T] => (r: Ref[T]^) => read(r)
        val gets = List(get)
        var runs = 0
        val counted = alloc([T] => { runs += 1; (x: T) => x })
        val both = (read(counted)[Int](1), read(counted)[String]("a"))
        (picks.map(p => p("x", "y") + p(1, 2)), gets.head(alloc(1.5)), gets.head(alloc("s")), both, runs)
    };
    assert_eq!(
        results,
        (vec!["x1".to_owned(), "y2".to_owned()], 1.5, "s".to_owned(), (1, "a".to_owned()), 2)
    );
}

#[test]
fn church_numerals_take_themselves_as_type_arguments() {
    let five = capy! {
        type Nat = [T] -> (T -> T) -> T -> T
        val zero: Nat = [T] => (s: T -> T) => (z: T) => z
        def next(n: Nat): Nat = [T] => (s: T -> T) => (z: T) => s(n[T](s)(z))
        def add(m: Nat, n: Nat): Nat = m[Nat](next)(n)
        val two = next(next(zero))
        add(two, next(two))[Int](x => x + 1)(0)
    };
    assert_eq!(five, 5);
}

#[test]
fn traits_dispatch_generic_methods_defaults_and_bounds() {
    let results = capy! {
        val unit = "cm" + 2
        trait Named:
            def name: String = "shape"
        trait Shape[A] extends Named:
            def area: A
            def using[U](f: A -> U): U = f(area)
        class Square(side: Int) extends Shape[Int]:
            def area: Int = side * side
            override def name: String = "square in " + unit
        class Blob extends Shape[Double]:
            def area: Double = 0.5
        def describe[S <: Named](s: S): String = s.name
        val square: Shape[Int] = Square(3)
        val blob: Shape[Double] = Blob()
        (square.using(a => "" + a), square.using(a => a + 1), blob.using(a => a * 4.0), describe(square), describe(Blob()))
    };
    assert_eq!(results, ("9".to_owned(), 10, 2.0, "square in cm2".to_owned(), "shape".to_owned()));
}

#[test]
fn recursion_that_keeps_making_closures_ends() {
    let sum = capy! {
        def sumTo(n: Int, k: Int => Int): Int = if n == 0 then k(0) else sumTo(n - 1, x => k(x + n))
        var calls = 0
        sumTo(100, x => { calls += 1; x }) + calls
    };
    assert_eq!(sum, 5051);
}

#[test]
fn local_functions_see_outer_variables_and_type_parameters() {
    let result = capy! {
        def repeat[T](x: T, times: Int): List[T] =
            var all: List[T] = Nil
            def even(n: Int): Unit = if n > 0 then odd(n - 1)
            def odd(n: Int): Unit = { all = x :: all; even(n) }
            even(times)
            all
        (repeat("a", 2), repeat(1, 3))
    };
    assert_eq!(result, (vec!["a".to_owned(); 2], vec![1; 3]));
}

macro_rules! many {
    ([] $($body:tt)*) => { many!(@ $($body)*) };
    ([x $($more:tt)*] {$($before:tt)*} {$($each:tt)*} $after:tt) => {
        many!([$($more)*] {$($before)*} {$($each)* $($each)*} $after)
    };
    (@ {$($before:tt)*} {$($each:tt)*} {$($after:tt)*}) => { capy! { $($before)* $($each)* $($after)* } };
}

#[test]
fn a_long_block_keeps_its_variables_across_chunks() {
    let result = many!([x x x x x x x x]
        { var total = 0; val log = Buffer("start"); val text = "t" + 0; val add = (n: Int) => total += n; }
        { val text = "t" + text.size; add(1); log.push(text); }
        { par(add(1), log.push(text)); (total, log.size, log(0), text) });
    assert_eq!(result, (257, 258, "start".to_owned(), "t2".to_owned()));
}

#[test]
fn a_chain_of_closures_may_capture_ever_more() {
    let result = many!([x x x x x x]
        { val f = () => 0; }
        { val cell = alloc(1); val g = f; val f = () => g() + read(cell); }
        { f() });
    assert_eq!(result, 64);
}

#[test]
fn a_polymorphic_value_is_compiled_only_where_it_goes() {
    let results = capy! {
        extern def stash[T](x: T): T = { x }
        type Same = [T] -> T -> T
        class Box[A](val item: A)
        trait Source { def get: Same; def use(f: Same): Int }
        class Plain extends Source { def get: Same = [T] => (x: T) => x; def use(f: Same): Int = f[Int](5) }
        val foreign: Same = [T] => (x: T) => stash(x)
        val own: Same = [T] => (x: T) => x
        val (first, second) = (List(foreign).map(f => f), (own, 1))
        var cell: Same = own
        val alias = () => cell
        cell = Box(own).item
        val source: Source = Plain()
        val nested = List([A] => [B] => (a: A, b: B) => b).head
        val frozen = freeze(Array(7))
        (first.head[Int](1), second._1(frozen)(0), alias()(frozen).size, source.get(frozen)(0), source.use(foreign), nested[Int][Bool](1, true))
    };
    assert_eq!(results, (1, 7, 1, 7, 5, true));
}
