// Without `own`, a mutable element is frozen, so a new object does not fit.

fn main() {
    capy_runtime::capy! {
        class Account:
            var balance = 0
        val bank = Buffer[Account]()
        bank.push(Account())
    };
}
