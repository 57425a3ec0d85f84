//! The third way to hold mutable things: the nodes of an inner class point at each other, and all count as their owner.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        class Club:
            class Member(val name: String):
                val friends = Buffer[Member]()
        val chess = Club()
        val (ada, alan) = (chess.Member("Ada"), chess.Member("Alan"))
        ada.friends += alan
        alan.friends += ada
        println(ada.friends(0).friends(0).name + " is her friend's friend")
    };

    // Two nodes of one owner may be the same node, so writing either is a write of the owner.
    let report = explain! {
        class Club:
            class Member:
                var wins = 0
        val chess = Club()
        val ada = chess.Member()
        val champion = ada
        par(ada.wins += 1, champion.wins += 1)
    };
    println!("\n{report}");
}
