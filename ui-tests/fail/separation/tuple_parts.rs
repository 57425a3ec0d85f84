// Two `any`s in one tuple are separate too.

fn main() {
    capy_runtime::capy! {
        def both(pair: (Ref[Int]^, Ref[Int]^)): Unit = par(pair._1 := 1, pair._2 := 2)
        val cell = alloc(0)
        both((cell, cell))
    };
}
