//! Parallel loops.

use super::features::Feature;
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    effects: &[
        (3, |this, depth| Some(this.template("parallel loop", LOOPS, depth))),
        (1, |this, depth| {
            let array: String = this.receiver(&Shape::Array, Access::Write, 0);
            let text: String =
                this.scene("@.parChunks(2)((_, %A) => «lend %A»)", &array, &Shape::Array, &Shape::Int, depth);
            Some(this.with("parChunks", text))
        }),
    ],
    ..Feature::NONE
};

const LOOPS: &[&str] = &[
    "parFor(0, 2)(«visit»)",
    "println(Array.parTabulate(«small»)(«rank»))",
    "println(«seq».parMap(«rank»))",
    "println(parReduce(0, «small»)(0)(«rank»)(_ + _))",
    "println(parReduce(0, 4)(0)(_ + 1)(«fold»))",
];
