//! Fixed definitions that generated code can use.

pub const SAME: &str = "def same[T, c^](x: T^{c}): T^{c} = x";
pub const PASS: &str = "def pass[T](consume x: T^): T^ = x";
pub const DELAY: &str = "def delay[T, c^](x: T^{c}): () ->{c} T^{c} = () => x";
pub const PICK: &str = "def pick[T, c^](first: Bool, x: T^{c}, y: T^{c}): T^{c} = if first then x else y";
pub const IN_TURN: &str = "def inTurn(f: () => Unit, g: () ->{any, f} Unit): Unit = { f(); g(); f() }";
pub const SHARED: &str =
    "def shared[c^ <: ro](f: () ->{c} Int): Int = { val (a, b) = join(f(), f()); a + b }";
pub const BOTH: &str = "def both[T](x: T, f: T -> Unit): Unit = par(f(x), f(x))";

pub const WRAP: &str = "class Wrap[T](val item: T^)";
pub const KEEP: &str = "class Keep[T](consume val item: T^)";

pub const SOURCE: &str = "trait Source { def peek: Int; update def step(): Unit; consume def close(): Int; def twice: Int = peek + peek }";
pub const SINK: &str =
    "trait Sink[T] { update def put(x: T): Unit; def last: T; update def echo(): Unit = put(last) }";
pub const VIEW: &str = "trait View { def look(): Int }";
