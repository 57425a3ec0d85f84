//! `own` elements and fields: storing, aliasing, lending, draining and consuming matches.

use super::Generator;
use super::features::Feature;
use super::kits::Kit;
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[
        (16, |this| HOLDERS[this.tape.below(HOLDERS.len())].of(this.ownable_shape())),
        (4, |_| TREE.of(Shape::cell())),
        (3, |_| DUO.of(Shape::cell())),
        (3, |_| RACK.of(Shape::cell())),
    ],
    values: &[(2, Generator::through_holder)],
    ..Feature::NONE
};

const VECTOR_READERS: &[&str] = &[
    "println(@)",
    "println(@.size)",
    "@.foreach(%a => «show %a»)",
    "(for %a <- @ do «see %a»)",
    "{ val %a = @.last; «see %a» }",
    "println(@.parMap(%a => { «show %a»; 1 }))",
    "println(@.foldLeft(0)((%n, %a) => { «show %a»; %n + 1 }))",
];

static HOLDERS: [Kit; 6] = [
    Kit {
        name: "array of own",
        written: "Array[own #]",
        makers: &[
            "Array[own #](«own», «own»)",
            "Array.fill[own #](2)(«fresh»)",
            "Array.tabulate[own #](2)(_ => «fresh»)",
            "Array.parTabulate[own #](2)(_ => «fresh»)",
            "Buffer[own #](«own», «own»).toArray()",
        ],
        items: &["@(0)", "@.last"],
        readers: VECTOR_READERS,
        writers: &[
            "{ @(0) = «own» }",
            "{ val %a = @(0); @(0) = «own»; «use %a» }",
            "{ val %a = @(0); @.swap(0, @.size - 1); val %b = @(0); «use %a %b» }",
            "(if @.size > 1 then @.pair(1, 0)((%a, %b) => «lend %a %b»))",
            "(if @.size > 1 then @.splitAt(1)((%A, %B) => «lend %A %B»))",
            "@.foreach(%a => «lend %a»)",
            "(for %a <- @ do «use %a»)",
            "@.parEach((_, %a) => «lend %a»)",
            "@.parChunks(1)((_, %A) => «lend %A»)",
            "@.sortInPlaceBy(%a => { «lend %a»; 1 })",
        ],
        consumers: &["@.drain(%a => «give %a»)", "{ val %A = freeze(@); par(«show %A», «show %A») }"],
        ..Kit::NONE
    },
    Kit {
        name: "buffer of own",
        written: "Buffer[own #]",
        makers: &["Buffer[own #](«own»)", "{ val %A = Buffer[own #](); %A.push(«own»); %A += «own»; %A }"],
        items: &["@(0)"],
        readers: VECTOR_READERS,
        writers: &[
            "@.push(«own»)",
            "@.insert(0, «own»)",
            "{ val %a = @(0); @(0) = «own»; «use %a» }",
            "{ val %a = @(0); @.clear(); @.push(«fresh»); «use %a» }",
            "{ @.push(«own»); val %a = @.last; val %b = @.pop(); «use %a %b» }",
            "{ @.push(«own»); val %a = @.remove(0); «have %a» }",
            "(if @.size > 1 then @.pair(0, 1)((%a, %b) => «lend %a %b»))",
            "@.parEach((_, %a) => «lend %a»)",
            "@.foreach(%a => «lend %a»)",
        ],
        consumers: &["@.drain(%a => «give %a»)", "{ val %A = freeze(@); par(«show %A», «show %A») }"],
        ..Kit::NONE
    },
    Kit {
        name: "list of own",
        written: "List[own #]",
        makers: &["List[own #](«own»)", "List[own #](«own», «own»)", "((«own») :: («whole»))"],
        items: &["@.head"],
        readers: &["println(@)", "println(@.size)", "(for %a <- @ do «see %a»)"],
        writers: &[
            "@.foreach(%a => «lend %a»)",
            "(@ match { case %a :: %b :: _ => «use %a %b»; case _ => «effect» })",
        ],
        consumers: &[
            "@.drain(%a => «give %a»)",
            "(@ match { case %a :: %b :: _ => «have %a %b»; case _ => «effect» })",
            "(@ match { case %a :: (%A ~ (_ :: _)) => «have %a %A»; case _ => () })",
        ],
        ..Kit::NONE
    },
    Kit {
        name: "option of own",
        written: "Option[own #]",
        makers: &["Some[own #](«own»)", "Some[own #](«own»)", "(None: Option[own #]^)"],
        readers: &["println(@)", "@.foreach(%a => «show %a»)"],
        writers: &["@.foreach(%a => «lend %a»)", "(@ match { case Some(%a) => «use %a»; case None => () })"],
        consumers: &[
            "@.drain(%a => «give %a»)",
            "(@ match { case Some(%a) => «have %a»; case None => «effect» })",
            "(@ match { case %A ~ Some(%a) if «bool» => «have %a %A»; case %B => «have %B» })",
        ],
        ..Kit::NONE
    },
    Kit {
        name: "queue of own",
        written: "Queue[own #]",
        makers: &["{ val %A = Queue[own #](); %A.enqueue(«own»); %A }"],
        items: &["@.head"],
        readers: &["println(@)", "@.foreach(%a => «show %a»)"],
        writers: &[
            "@.enqueue(«own»)",
            "{ @.enqueue(«own»); val %a = @.head; val %b = @.dequeue(); «use %a %b» }",
            "(for %a <- @ do «lend %a»)",
        ],
        consumers: &["@.drain(%a => «give %a»)"],
        ..Kit::NONE
    },
    Kit {
        name: "map of own",
        written: "Map[Int, own #]",
        makers: &["{ val %A = Map[Int, own #](); %A(0) = «own»; %A }"],
        items: &["@(0)"],
        readers: &["println(@)", "@.get(«small»).foreach(%a => «show %a»)"],
        writers: &[
            "{ @(«small») = «own» }",
            "{ val %a = @.getOrElseUpdate(«small», «fresh»); «use %a» }",
            "{ @(1) = «own»; val %a = @(1); @.remove(1).foreach(%b => «lend %a %b») }",
            "(for (_, %a) <- @ do «lend %a»)",
        ],
        consumers: &["@.drain(%a => «give %a»)"],
        ..Kit::NONE
    },
];

static TREE: Kit = Kit {
    name: "enum with own fields",
    written: "Tree",
    definitions: &[
        "enum Tree { case Tip; case Fork(left: own Tree, item: own Ref[Int], right: own Tree) }",
        "def mirror(consume t: Tree^): Tree^ = t match { case Fork(l, x, r) => Fork(mirror(r), x, mirror(l)); case Tip => t }",
    ],
    makers: &[
        "Fork(Tip, «own», Tip)",
        "Fork(«whole», «own», Tip)",
        "Fork(«whole», «own», «whole»)",
        "mirror(«whole»)",
    ],
    readers: &["println(@)", "(@ match { case Fork(%A, %a, _) => «see %A %a»; case Tip => () })"],
    writers: &[
        "(@ match { case Fork(%A, %a, %B) => «use %a %A %B»; case Tip => () })",
        "(@ match { case Fork(%A, %a, %B) => «use %A %a %B»; case Tip => () })",
        "(@ match { case Fork(%A ~ Fork(_, %a, _), %b, _) => «use %a %A %b»; case _ => «effect» })",
        "((@, @) match { case (Fork(_, %a, _), Fork(_, %b, _)) => «use %a %b»; case _ => () })",
    ],
    consumers: &[
        "(@ match { case Fork(%A, %a, %B) => «have %A %a %B»; case Tip => «effect» })",
        "(@ match { case Fork(%A ~ Fork(_, %a, _), %b, _) => «have %a %b %A»; case %B => «have %B» })",
        "(@ match { case Fork(%A, %a, %B) if «bool» => println(Fork(%B, %a, %A)); case _ => «effect» })",
        "((@, «whole») match { case (Fork(%A, _, _), Fork(%B, _, _)) => «have %A %B»; case _ => () })",
    ],
    ..Kit::NONE
};

static DUO: Kit = Kit {
    name: "case class with own fields",
    written: "Duo",
    definitions: &["case class Duo(left: own Ref[Int], right: own Ref[Int])"],
    makers: &["Duo(«own», «own»)"],
    items: &["@.left", "@.right"],
    readers: &["println(@)", "{ val Duo(%a, %b) = @; «see %a %b» }"],
    writers: &[
        "{ val Duo(%a, %b) = @; «use %a %b» }",
        "{ val %a = @.left; val Duo(_, %b) = @; «use %a %b» }",
    ],
    consumers: &[
        "{ val Duo(%a, %b) = @; «have %a %b» }",
        "{ val %A = @; val Duo(%a, _) = %A; «have %a %A» }",
    ],
    ..Kit::NONE
};

static RACK: Kit = Kit {
    name: "own var field",
    written: "Rack",
    definitions: &[
        "class Rack { var main: own Ref[Int] = alloc(0); var spare: Option[own Ref[Int]] = None; update def put(consume x: Ref[Int]^): Unit = { spare = Some(x) } }",
    ],
    makers: &["Rack()", "{ val %A = Rack(); %A.put(«own»); %A }"],
    items: &["@.main"],
    readers: &["println(@.main)", "@.spare.foreach(%a => «show %a»)"],
    writers: &[
        "{ @.main = «own» }",
        "{ val %a = @.main; @.main = «own»; val %b = @.main; «use %a %b» }",
        "{ val %a = @.main; @.spare = Some(«own»); @.spare.foreach(%b => «lend %a %b») }",
        "(@.spare match { case Some(%a) => { @.spare = None; «use %a» }; case None => @.put(«own») })",
        "par({ @.main := 1 }, @.spare.foreach(%a => «lend %a»))",
    ],
    consumers: &["{ val %a = @.main; «have %a» }", "@.spare.drain(%a => «give %a»)"],
    ..Kit::NONE
};

impl Generator {
    /// The value, given to a holder and got back as an alias or as its own.
    fn through_holder(&mut self, shape: &Shape, _: Access, depth: usize) -> Option<String> {
        let form: &str = self.tape.one_of(&[
            "Array[own #](«own»)(0)",
            "Buffer[own #](«own»).pop()",
            "(Some[own #](«own») match { case Some(%a) => %a; case None => «fresh» })",
        ]);
        (self.is_mutable(shape) && shape.is_flat()).then(|| self.scene(form, "", shape, shape, depth))
    }
}
