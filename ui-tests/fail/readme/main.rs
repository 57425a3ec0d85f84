fn main() {
    let letters: i64 = capy_runtime::capy! {
        class Town:
            class House:
                var letters = 0
                val neighbours = Buffer[House]()
        val town = Town()
        val (ada, alan) = (town.House(), town.House())
        ada.neighbours += alan                 // a cycle, with no `Rc` or indices
        alan.neighbours += ada
        val post = () => for house <- ada.neighbours do house.letters += 1
        val count = () => alan.letters         // reads what `post` writes
        var stamps = 5
        par(post(), count())
        count()
    };
    assert_eq!(letters, 1);
}
