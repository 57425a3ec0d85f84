// Objects that point at each other need an owner.

fn main() {
    capy_runtime::capy! {
        class Link(first: Link):
            var next: Link = first
    };
}
