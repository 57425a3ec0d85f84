//! Type arguments that name capabilities, in collections, in generic code, and as a class's capture parameters.

use super::Generator;
use super::features::Feature;
use super::kits::{Keeping, Kit};
use super::shapes::{Access, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[
        (12, |this| COLLECTIONS[this.tape.below(COLLECTIONS.len())].of(this.tracked_shape())),
        (4, |this| WITH_CAPTURES[this.tape.below(WITH_CAPTURES.len())].of(Shape::thunk(Shape::Unit))),
    ],
    effects: &[(7, Generator::generic_use)],
    values: &[(3, Generator::through_type_argument)],
    ..Feature::NONE
};

// The items get names first, since a collection would own those that have none.
static COLLECTIONS: [Kit; 6] = [
    Kit {
        name: "list of tracked values",
        keeping: Keeping::Names,
        written: "List[#]",
        makers: &[
            "{ val %a = «item»; List(%a) }",
            "{ val %a = «item»; val %b = «item»; List(%a, %b) }",
            "{ val %a = «item»; List(%a, %a).reverse }",
        ],
        items: &["@.head", "@.last"],
        readers: &[
            "@.foreach(%a => «lend %a»)",
            "(for %a <- @.filter(_ => true) do «use %a»)",
            "(@ match { case %a :: %b :: _ => «have %a %b»; case _ => println(@.size) })",
            "par(println(@), «side»)",
            "println(@.parMap(%a => { «lend %a»; 1 }))",
        ],
        ..Kit::NONE
    },
    Kit {
        name: "option of a tracked value",
        keeping: Keeping::Names,
        written: "Option[#]",
        makers: &["{ val %a = «item»; Some(%a) }"],
        items: &["@.get"],
        readers: &[
            "@.foreach(%a => «lend %a»)",
            "(@ match { case Some(%a) => «have %a»; case None => () })",
            "par(println(@), «side»)",
        ],
        ..Kit::NONE
    },
    Kit {
        name: "buffer of tracked values",
        keeping: Keeping::Stores,
        written: "Buffer[#]",
        makers: &["{ val %a = «item»; Buffer(%a) }", "{ val %a = «item»; val %b = «item»; Buffer(%a, %b) }"],
        items: &["@(0)"],
        readers: &["@.foreach(%a => «lend %a»)", "par(println(@), «side»)", "par(println(@.size), «side»)"],
        writers: &["@.push(«item»)", "@.push(@(0))", "{ @.push(@(0)); val %a = @.pop(); «have %a» }"],
        consumers: &["{ val %a = @(0); dealloc(@); «use %a» }"],
        ..Kit::NONE
    },
    Kit {
        name: "array of tracked values",
        keeping: Keeping::Stores,
        written: "Array[#]",
        makers: &["{ val %a = «item»; Array(%a, %a) }", "{ val %a = «item»; Array.fill(2)(%a) }"],
        items: &["@(0)", "@(1)"],
        readers: &["(for %a <- @ do «use %a»)", "par(println(@), «side»)"],
        writers: &[
            "{ @(1) = «item» }",
            "@.splitAt(1)((%l, %r) => { val %a = %l(0); val %b = %r(0); «lend %a %b» })",
            "@.parChunks(1)((_, %r) => { val %a = %r(0); «lend %a» })",
        ],
        ..Kit::NONE
    },
    Kit {
        name: "map of tracked values",
        keeping: Keeping::Stores,
        written: "Map[Int, #]",
        makers: &["{ val %a = «item»; Map((0, %a)) }"],
        items: &["@(0)"],
        readers: &["(for (_, %a) <- @ do «lend %a»)", "par(println(@), «side»)"],
        writers: &["{ @(«small») = «item» }", "{ @(1) = @(0) }", "@.remove(1).foreach(%a => «lend %a»)"],
        ..Kit::NONE
    },
    Kit {
        name: "class with a tracked argument",
        keeping: Keeping::Stores,
        written: "Crate[#]",
        definitions: &[
            "class Crate[T](var item: T) { def both(f: T ->{any.rd} Unit): Unit = par(f(item), f(item)); def toString: String = \"crate \" + item }",
        ],
        makers: &["{ val %a = «item»; Crate(%a) }"],
        items: &["@.item"],
        readers: &["@.both(%a => «lend %a»)", "par(println(@), «side»)"],
        writers: &["{ @.item = «item» }"],
        consumers: &["{ val %a = @.item; dealloc(@); «use %a» }"],
    },
];

static WITH_CAPTURES: [Kit; 2] = [
    Kit {
        name: "capture parameter of a class",
        keeping: Keeping::Stores,
        written: "Bus[$]",
        definitions: &[
            "class Bus[c^] { val all = Buffer[() ->{c} Unit](); update def on(f: () ->{c} Unit): Unit = all.push(f); def fire(): Unit = all.foreach(f => f()); def beside(g: () => Unit): Unit = par(fire(), g()) }",
        ],
        makers: &["{ val %a = «item»; val %A = Bus[{%a}](); %A.on(%a); %A }"],
        items: &["@.all(0)"],
        readers: &["@.fire()", "@.beside(«item»)", "par(@.fire(), «side»)"],
        writers: &["@.on(«item»)", "@.fire()", "@.beside(() => «side»)"],
        consumers: &["{ val %a = @.all(0); dealloc(@); «use %a» }"],
    },
    Kit {
        name: "capture parameter of an enum",
        keeping: Keeping::Names,
        written: "Job[$]",
        definitions: &[
            "enum Job[c^] { case Idle; case Run(f: () ->{c} Unit); def go(): Unit = this match { case Run(f) => f(); case Idle => () } }",
        ],
        makers: &["Run(«item»)", "{ val %a = «item»; Job.Run[{%a}](%a) }"],
        readers: &[
            "@.go()",
            "par(@.go(), «side»)",
            "(@ match { case Run(%a) => «use %a»; case Idle => () })",
        ],
        ..Kit::NONE
    },
];

/// Generic definitions, each with a use.
const USES: &[(&str, &str)] = &[
    ("def again[T](x: T, f: T ->{any.rd} Unit): Unit = par(f(x), f(x))", "again(«item», %a => «lend %a»)"),
    ("def again[T](x: T, f: T ->{any.rd} Unit): Unit = par(f(x), f(x))", "again(«item», «visit»)"),
    (
        "def beside[T](x: T, f: T => Unit, g: () => Unit): Unit = par(f(x), g())",
        "beside(«item», %a => «lend %a», () => «side»)",
    ),
    (
        "def apart[T](x: T^, y: T^, f: T^ ->{any.rd} Unit): Unit = par(f(x), f(y))",
        "apart(«item», «item», «visit»)",
    ),
    (
        "def later[T](x: T, f: T => Unit): () ->{f} Unit = () => f(x)",
        "{ val %k = later(«item», %a => «lend %a»); «effect»; %k() }",
    ),
    (
        "def away[T](x: T, consume f: T => Unit): ThreadHandle = spawn(() => f(x))",
        "{ val %t = away(«item», %a => «lend %a»); «side»; %t.join() }",
    ),
    (
        "def relay[U, c^](x: U^{c}, f: U^{c} ->{any.rd} Unit): Unit = { def both[T](y: T, g: T ->{any.rd} Unit): Unit = par(g(y), g(y)); both(x, f) }",
        "relay(«item», %a => «lend %a»)",
    ),
    ("def tell[T](x: T): Unit = println(x)", "{ val %a = «item»; par(tell(%a), «lend %a») }"),
    (
        "def thunks[T](f: () -> T, g: T ->{any.rd} Unit): Unit = par(g(f()), g(f()))",
        "{ val %a = «item»; thunks(() => %a, %b => «lend %b») }",
    ),
    ("def drop[T](consume x: T^): Unit = ()", "{ val %a = «item»; drop(%a); «use %a» }"),
    (
        "def post[T](x: T): T = { val c = Buffer(x); val y = c(0); dealloc(c); y }",
        "{ val %a = «item»; val %b = post(%a); «have %a %b» }",
    ),
];

const PASSAGES: &[(&str, &str)] = &[
    ("def id[T](x: T): T = x", "id(«item»)"),
    ("def constant[T](x: T): () -> T = () => x", "constant(«item»)()"),
    ("def either[T](x: T, y: T): T = y", "either(«item», «item»)"),
    ("def firstOf[T](xs: List[T]): T = xs.head", "{ val %a = «item»; firstOf(List(%a)) }"),
    ("def mapped[T, U](x: T, f: T => U): U = f(x)", "mapped(«item», %a => %a)"),
    ("def fetched[T](f: () => T): T = f()", "{ val %a = «item»; fetched(() => %a) }"),
];

impl Generator {
    fn tracked_shape(&mut self) -> Shape {
        Some(self.flat_shape_or(Shape::cell())).filter(Shape::is_tracked).unwrap_or(Shape::cell())
    }

    fn generic_use(&mut self, depth: usize) -> Option<String> {
        let shape: Shape = self.tracked_shape();
        Some(self.generic_call(USES, &shape, depth))
    }

    fn through_type_argument(&mut self, shape: &Shape, _: Access, depth: usize) -> Option<String> {
        shape.is_flat().then(|| self.generic_call(PASSAGES, shape, depth))
    }

    fn generic_call(&mut self, calls: &[(&'static str, &str)], item: &Shape, depth: usize) -> String {
        let (definition, call): (&str, &str) = self.tape.one_of(calls);
        self.imports.insert(definition);
        let text: String = self.scene(call, "", item, item, depth);
        self.with("tracked type argument", text)
    }
}
