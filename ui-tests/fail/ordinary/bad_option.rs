// Options are checked too.

fn main() {
    capy_runtime::capy! {
        #![capy(sequencial)]
        println(1)
    };
}
