// Two `var`s that own their values are separate at the end of each round.

fn main() {
    capy_runtime::capy! {
        var current = Array(0)
        var next = Array(1)
        for round <- 0 until 3 do
            next = Array(round)
            current = next
    };
}
