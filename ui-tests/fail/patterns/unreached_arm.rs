// Each arm is reached by some value.

fn main() {
    capy_runtime::capy! {
        def sign(n: Int): Int = n match
            case _ => 1
            case 0 => 0
    };
}
