// An `own` field makes a tree, never a cycle.

fn main() {
    capy_runtime::capy! {
        class Link:
            var next: Option[own Link] = None
        val link = Link()
        link.next = Some(link)
    };
}
