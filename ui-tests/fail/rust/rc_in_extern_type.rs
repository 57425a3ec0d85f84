// An extern type may reach another thread.

fn main() {
    capy_runtime::capy! {
        extern type Shared = { std::rc::Rc<i64> }
    };
}
