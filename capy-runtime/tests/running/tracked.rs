//! Values behind tracked type arguments: generic code neither reads nor ends them.

use capy_runtime::capy;

#[test]
fn generic_code_prints_no_tracked_value() {
    let shown = capy! {
        trait Labelled { def label: String }
        class Tag[T](val item: T) extends Labelled:
            def label: String = "label " + item
            def toString: String = "tag " + item
        enum Pair[T] { case Of(first: T, tag: Tag[T]) }
        def show[T](x: T): String = x.toString
        def nested[T](x: T): String = show(List(x))
        def boxed[T](x: T): Any = x
        def later[T](x: T): () -> String = () => show(x)
        val cell = alloc(1)
        val labelled: Labelled = Tag[Ref[Int]^{cell}](cell)
        val poly = [T] => (x: T) => x.toString
        val (any, closure) = (boxed(cell), later(cell))
        val direct = s "${List(cell)} ${Some(cell)} ${Tag(cell)} ${Of(cell, Tag(cell))} ${Queue(cell)}"
        val hidden = s "${show(cell)} ${nested(cell)} ${poly[Ref[Int]^{cell}](cell)}"
        dealloc(cell)
        List(direct, hidden, s "$any ${closure()} $labelled ${labelled.label}", s "${nested(2)} ${show(freeze(alloc(3)))} ${Tag(4)}")
    };
    assert_eq!(
        shown,
        [
            "List(Ref(1)) Some(Ref(1)) tag <tracked> Of(Ref(1),tag <tracked>) Queue(Ref(1))",
            "<tracked> <tracked> <tracked>",
            "<tracked> <tracked> tag <tracked> label <tracked>",
            "List(2) Ref(3) tag 4",
        ]
    );
}

#[test]
fn a_container_leaves_what_its_type_argument_names() {
    let seen = capy! {
        class Crate[T](val item: T) { var moves = 0 }
        def discard[T](x: T): Unit =
            val (all, one) = (Buffer(x), Crate(x))
            dealloc(all)
            spawn(() => { one.moves += 1; val kept = x; () }).join()
        def keep(consume words: Buffer[String]^): Buffer[String]^ = words
        val words = keep(Buffer("a" + 1))
        discard(words)
        dealloc(Array(words))
        words.push("b")
        keep(words).mkString
    };
    assert_eq!(seen, "a1b");
}
