// Names that Capybara keeps apart stay apart in Rust.
#![deny(warnings)]

capy_runtime::capy! {
    pub def first(): Int = 1
    pub def __capy_first_5_module0(): Int = 2
    pub class item(val name: String)
    pub class Item(val name: String)
    pub trait Visitor:
        def label(i: Item): String = i.name
        def pick[T](x: T): T = x
    pub class Holder[Item, T, T1](x: Item, y: T, z: T1) extends Visitor:
        def both[T](a: T): (T, T1) = (a, z)
    pub class Own[Own](x: Own) { def get: Own = x }
    pub class i64(n: Int) { def get: Int = n }

    type Named = Item
    extern def keep[Item](x: Item, named: Named): Item = { let _: &crate::Item = named; let kept: Item = x; kept }
    pub def kept[Item](x: Item, named: Named): Item = keep(x, named)
    pub def named(item: item, Item: Int, argument1: Int): String = item.name + (Item + argument1)
    pub def keywords[Self, Self_](self: Self, self_: Self_): (Self, Self_) = (self, self_)
    pub def primitive[f64](x: f64, y: Double): (f64, Double) = (x, y)
}

fn main() {
    assert_eq!(first() + __capy_first_5_module0(), 3);
    let holder = Holder::new(8u8, 'y', "z");
    assert_eq!(holder.label(&Item::new("pen")), "pen");
    assert_eq!((holder.pick(1), holder.both(2)), (1, (2, "z")));
    assert_eq!((Own::new(3).get(), i64::new(4).get()), (3, 4));
    assert_eq!(kept('x', &Item::new("pen")), 'x');
    assert_eq!(named(&item::new("cup"), 1, 2), "cup3");
    assert_eq!((keywords(1, 'b'), primitive("a", 0.5)), ((1, 'b'), ("a", 0.5)));
}
