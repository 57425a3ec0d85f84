//! Inner classes: nodes that point at each other, and names for them that may outlive their owner.

use super::Generator;
use super::features::Feature;
use super::kits::Kit;
use super::scope::{Kind, Place};
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[(7, |_| RING.of(Shape::cell()))],
    definitions: &[(24, Generator::node)],
    ..Feature::NONE
};

// An owner needs a name, which `@` may not be.
static RING: Kit = Kit {
    name: "inner class",
    written: "Ring",
    definitions: &[
        "class Ring { class Link(var n: Int) { var next: Option[Link] = None; val cell = alloc(n); var spare: own Ref[Int] = alloc(0); def total: Int = n + count; update def bump(): Unit = { n += 1; count += 1 } }; var count = 0; val first = Link(0); val all = Buffer[Link](); update def add(n: Int): Link = { val l = Link(n); l.next = Some(first); first.next = Some(l); all.push(l); l } }",
        "def follow(r: Ring, l: r.Link): r.Link = l.next.getOrElse(l)",
    ],
    makers: &["Ring()", "{ val %A = Ring(); %A.add(«int»); %A }"],
    readers: &[
        "{ val %A = @; println(follow(%A, %A.first).total) }",
        "{ val %A = @; for %l <- %A.all do { val %a = %l.cell; «see %a» } }",
        "{ val %A = @; val %l = %A.first; par(println(%l.n), «side») }",
        "{ val %A = @; val %l = %A.first; «effect»; println(%l == %l) }",
    ],
    writers: &[
        "{ val %A = @; %A.add(«int»).bump() }",
        "{ val %A = @; val %l = %A.Link(1); %l.next = Some(%l); «effect»; %l.next.get.n += 1 }",
        "{ val %A = @; val %a = %A.first.spare; %A.first.spare = «own»; «use %a» }",
        "{ val %A = @; val %a = %A.first.cell; val %b = follow(%A, %A.first).cell; «use %a %b» }",
        "{ val %A = @; val %l = %A.first; par({ %l.n = 1 }, «side») }",
        "{ val %A = @; %A.all.foreach(%l => { %l.bump(); «side» }) }",
    ],
    consumers: &[
        "{ val %A = freeze(@); val %l = %A.first; par(println(%l.total), println(%l.cell)) }",
        "{ val %A = @; val %l = %A.first; spawn(() => %l.bump()).join() }",
        "{ val %A = @; val %a = %A.first.cell; «have %a %A» }",
    ],
    ..Kit::NONE
};

impl Generator {
    /// Names a node, so that any later code may use its fields.
    fn node(&mut self, _: usize) -> Option<String> {
        let is_owner = |place: &Place| {
            place.shape == RING.of(Shape::cell()) && place.kind == Kind::Val && place.text == place.capability
        };
        let mut made: String = String::new();
        let owner: Place = match self.place(Access::Read, is_owner) {
            Some(owner) => owner,
            None if self.palette.contains(&RING.of(Shape::cell())) => {
                let owner: Place =
                    Place::new(&self.name("v"), RING.of(Shape::cell()), Kind::Val, Access::Own);
                made = format!("val {} = {}; ", owner.text, self.value(&owner.shape, Access::Write, 0));
                self.declare(owner.clone());
                owner
            }
            None => return None,
        };
        let name: String = self.name("n");
        let (value, node): (&str, &str) = self.tape.one_of(&[
            ("@.first", ""),
            ("@.add(2)", ""),
            ("follow(@, @.first)", ""),
            ("List(@.first)", ".head"),
            ("() => @.first", "()"),
            ("alloc(Some(@.first))", ".get"),
        ]);
        let node: String = if node == ".get" { format!("read({name}).get") } else { format!("{name}{node}") };
        let member = |member: &str, shape: Shape, kind: Kind| -> Place {
            Place { kind, ..owner.part(format!("{node}.{member}"), &shape) }
        };
        self.declare(member("bump", Shape::thunk(Shape::Unit), Kind::Method));
        self.declare(member("n", Shape::Int, Kind::Var));
        self.declare(member("cell", Shape::cell(), Kind::Val));
        Some(self.with("named node", format!("{made}val {name} = {}", value.replace('@', &owner.text))))
    }
}
