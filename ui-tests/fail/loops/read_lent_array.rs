// A round cannot read the array whose parts the other rounds write.

fn main() {
    capy_runtime::capy! {
        val heat = Array.fill(8)(0)
        heat.parChunks(2)((start, chunk) => chunk(0) = heat(7 - start))
    };
}
