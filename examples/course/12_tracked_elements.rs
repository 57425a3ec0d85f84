//! The first way to hold mutable things: the element type names them, and the elements stay aliases.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        var score = 0
        val moves = Buffer[() ->{score} Unit]()
        moves += (() => score += 5)
        moves += (() => score *= 2)
        for play <- moves do play()
        println(s "${moves.size} moves make $score")
    };

    // Storing a closure uses nothing. Calling one uses all that the element type names.
    let report = explain! {
        var score = 0
        val moves = List(() => score += 5, () => score *= 2)
        par(moves(0)(), moves(1)())
    };
    println!("\n{report}");
}
