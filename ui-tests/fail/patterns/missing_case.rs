// A `match` covers every value.

fn main() {
    capy_runtime::capy! {
        enum Light { case Red, Amber, Green }
        def go(light: Light): Bool = light match
            case Red => false
            case Green => true
    };
}
