// What is consumed can come back as `fresh`, and is then separate from everything.

fn main() {
    let (longer, other): (Vec<i64>, Vec<i64>) = capy_runtime::capy! {
        def longer(consume a: Buffer[Int]^, consume b: Buffer[Int]^): Buffer[Int]^{fresh} =
            if a.size > b.size then a else b
        val kept = longer(Buffer(1), Buffer(2, 3))
        val other = Buffer[Int]()
        par(kept.push(4), other.push(5))
        (kept, other)
    };
    assert_eq!((longer, other), (vec![2, 3, 4], vec![5]));
}
