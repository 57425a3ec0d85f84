//! Channels, mutexes and atomics, and threads that consume what they were given.

use super::Generator;
use super::features::Feature;
use super::kits::{Keeping, Kit};
use super::shapes::Shape;

pub const FEATURE: Feature = Feature {
    shapes: &[
        (4, |this| MUTEX.of(this.ownable_shape())),
        (4, |this| OWN_CHANNEL.of(this.ownable_shape())),
        (2, |_| CHANNEL.of(Shape::Int)),
        (2, |_| ATOMIC.of(Shape::Int)),
    ],
    effects: &[(2, Generator::hand_over)],
    ..Feature::NONE
};

static MUTEX: Kit = Kit {
    name: "mutex",
    keeping: Keeping::Guards,
    written: "Mutex[#]",
    makers: &["Mutex(«own»)", "Mutex[#](«own»)"],
    readers: &[
        "@.lock(%a => «lend %a»)",
        "par(@.lock(%a => «lend %a»), @.lock(%b => «lend %b»))",
        "{ val %m = @; val %t = spawn(() => %m.lock(%a => «lend %a»)); «side»; %t.join() }",
        "{ val %b = @.lock(%a => { «lend %a»; «fresh» }); «have %b» }",
        "{ val %b = @.lock(%a => «lazy»); «use %b» }",
        "{ val %b = «own»; @.lock(%a => «lend %a %b») }",
        "@.lockWith(«own»)((%a, %b) => «give %b»)",
        "@.lockWith(«own»)((%a, %b) => «lend %a %b»)",
        "{ val %b = @.lock(%a => %a); «use %b» }",
    ],
    ..Kit::NONE
};

static OWN_CHANNEL: Kit = Kit {
    name: "channel of own",
    keeping: Keeping::Guards,
    written: "Channel[own #]",
    makers: &["Channel[own #]()", "Channel[own #](2)"],
    readers: &[
        "{ @.send(«own»); @.receive().drain(%a => «give %a») }",
        "{ val %a = «own»; par(@.send(%a), @.receive().foreach(%b => «lend %b»)) }",
        "{ val %a = «own»; @.send(%a); @.receive() match { case Some(%b) => «have %b %a»; case None => () } }",
        "{ val %c = Channel[own #](1); par({ %c.send(«fresh»); %c.send(«fresh»); %c.close() }, for %a <- %c do «give %a») }",
        "{ val %c = @; val %a = «own»; val %t = spawn(() => %c.send(%a)); %c.receive().drain(%b => «give %b»); %t.join() }",
    ],
    ..Kit::NONE
};

static CHANNEL: Kit = Kit {
    name: "channel",
    keeping: Keeping::Guards,
    written: "Channel[Int]",
    makers: &["Channel[Int]()", "Channel[Int](1)"],
    readers: &[
        "{ @.send(«int»); println(@.receive()) }",
        "par({ «side»; @.send(1) }, { println(@.receive()); «side» })",
        "{ @.close(); for %a <- @ do println(%a) }",
    ],
    ..Kit::NONE
};

static ATOMIC: Kit = Kit {
    name: "atomic",
    keeping: Keeping::Guards,
    written: "Atomic[Int]",
    makers: &["Atomic(«int»)"],
    readers: &[
        "println(@.add(«int»))",
        "par(@.set(1), if @.get == 1 then «side»)",
        "par(if @.compareAndSet(0, 1) then «side», if @.compareAndSet(0, 2) then «side»)",
    ],
    ..Kit::NONE
};

const HAND_OVERS: &[&str] = &[
    "{ val %a = «own»; val %t = spawn(() => { «give %a»; dealloc(%a) }); «side»; %t.join() }",
    "{ val %a = «own»; val %k = () => dealloc(%a); spawn(%k).join(); «effect» }",
    "{ val %a = «own»; val %t = spawn(() => spawn(() => «give %a»).join()); «side»; %t.join() }",
    "{ val %c = Channel[own #](); val %a = «own»; par(%c.send(%a), %c.receive().drain(%b => «give %b»)) }",
];

impl Generator {
    fn hand_over(&mut self, depth: usize) -> Option<String> {
        let (template, item): (&str, Shape) = (self.tape.one_of(HAND_OVERS), self.ownable_shape());
        let text: String = self.scene(template, "", &item, &item, depth);
        Some(self.with("one-shot thread", text))
    }
}
