//! Enums, case classes, `Option` and `Result` on Rust's side.

use capy_runtime::capy;

capy! {
    #[derive(Eq, Hash, Copy)]
    pub enum Colour { case Red, Green }

    pub enum Tree[T]:
        /// Holds nothing.
        case Leaf
        case Node(left: Tree[T], value: T, right: Option[Tree[T]])
        def size: Int = this match
            case Leaf => 0
            case Node(left, _, right) => left.size + 1 + right.map(_.size).getOrElse(0)

    pub enum Json:
        case Text(text: String)
        case Fields(entries: List[Entry])

    pub case class Entry(key: String, value: Json)

    pub class Label(text: String):
        def get: String = text

    pub case class Labelled(label: Label, r#type: (Colour, Char))

    pub def wrap(json: Json): Json = Fields(List(Entry("inner", json)))
    pub def shout(tree: Tree[String]): Tree[String] = tree match
        case Leaf => Leaf
        case Node(left, value, right) => Node(shout(left), value.toUpperCase, right.map(shout))
    pub def relabel(old: Labelled): Labelled = Labelled(Label(old.label.get + "!"), (Green, 'x'))
    pub def first[T](xs: Array[T]): Option[T] = xs.headOption
    pub def blank(slots: Array[Option[String]]^): Unit = slots(0) = None
    pub def retry(attempt: Option[Int] => Result[Colour, String]): Result[Colour, String] =
        if attempt(None).isOk then Err("too easy") else attempt(Some(1))
}

#[test]
fn rust_builds_matches_and_prints_them() {
    let node = |value: &str, right| Tree::Node { left: Box::new(Tree::Leaf), value: value.to_owned(), right };
    let tree = node("a", Some(Box::new(node("b", None))));
    assert_eq!(tree.size(), 2);
    assert_eq!(shout(tree.clone()), node("A", Some(Box::new(node("B", None)))));
    assert_ne!(shout(tree.clone()), tree);
    assert_eq!(format!("{:?}", node("a", None)), r#"Node { left: Leaf, value: "a", right: None }"#);
}

#[test]
fn recursion_through_a_list_needs_no_box() {
    let text = Json::Text { text: "x".to_owned() };
    let entries = vec![Entry { key: "inner".to_owned(), value: text.clone() }];
    assert_eq!(wrap(text), Json::Fields { entries });
}

#[test]
fn a_field_can_be_an_object() {
    let new = relabel(Labelled { label: Label::new("a"), r#type: (Colour::Red, 'a') }.clone());
    assert_eq!((new.label.get(), new.r#type), ("a!".to_owned(), (Colour::Green, 'x')));
}

#[test]
fn option_and_result_are_rusts_own() {
    assert_eq!((first(&["a"]), first::<u8>(&[])), (Some("a"), None));
    let mut slots = [Some("a".to_owned()), Some("b".to_owned())];
    blank(&mut slots);
    assert_eq!(slots, [None, Some("b".to_owned())]);
    assert_eq!(retry(|given| given.map(|_| Colour::Red).ok_or_else(String::new)), Ok(Colour::Red));
    let limit = Some(3);
    let found: Result<i64, String> = capy! {
        extern val limit: Option[Int]
        extern def half(n: Option[Int]): Option[Int] = { n.map(|n| n / 2) }
        val checked: Result[Int, String] = Ok(half(limit).get)
        checked
    };
    assert_eq!(found, Ok(1));
}
