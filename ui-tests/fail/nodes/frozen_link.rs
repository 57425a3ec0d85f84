// A `var` field of the class's own bare type holds only frozen objects.

fn main() {
    capy_runtime::capy! {
        class Link:
            var next: Option[Link] = None
        val first = Link()
        first.next = Some(Link())
    };
}
