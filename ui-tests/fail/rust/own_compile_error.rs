// A host's macros cannot make a rejected block build.

#[allow(unused_macros)]
macro_rules! compile_error { ($($t:tt)*) => { 0 }; }
#[allow(unused_macros)]
macro_rules! concat { ($($t:tt)*) => { 0 }; }

fn main() {
    capy_runtime::capy! { var n = 0; par(n += 1, n += 2) };
    capy_runtime::capy! { missing };
}
