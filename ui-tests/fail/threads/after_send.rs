// Sending on an `own` channel consumes.

fn main() {
    capy_runtime::capy! {
        val letters = Channel[own Buffer[String]]()
        val letter = Buffer("Dear Ada")
        letters.send(letter)
        letter.push("PS")
    };
}
