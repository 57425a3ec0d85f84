//! Each way in which a node, or a field of one, outlives the frame that made its owner.

use crate::support::{Drops, Token};
use capy_runtime::capy;

capy! {
    extern type Resource = { Token }

    pub class Ring(size: Int) extends Mutable:
        class Stop(val name: String):
            var next: Option[Stop] = None
            var note: String = ""
            var marks: own Buffer[String] = Buffer(name + "!")
        class Load(consume val resource: Resource^)
        class Blank
        val first = { val stop = Stop("stop" + size); stop.next = Some(stop); stop }
        def name: String = first.next.get.name
        update def load(consume resource: Resource^): Unit = { Load(resource); () }

    def reader(): () => String =
        val ring = Ring(1)
        val stop = ring.first
        () => { stop.note += "x"; stop.name + stop.note }
    def frozenReader(): () -> String =
        val ring = freeze(Ring(2))
        val stop = ring.first
        () => stop.next.get.marks(0)
    def fieldReader(): () => String =
        val ring = Ring(3)
        val marks = ring.first.marks
        () => marks(0)
    def frozenField(): Buffer[String]^{} = freeze(Ring(4)).first.marks
    def comparer(): () -> Bool =
        val ring = Ring(5)
        val (a, b) = (ring.first, ring.Stop("other"))
        () => a != b
    def started(names: Channel[String]): ThreadHandle =
        val (ring, frozen) = (Ring(6), freeze(Ring(7)))
        val (stop, fixed) = (ring.first, frozen.first)
        spawn(() => { stop.note = fixed.name; names.send(stop.name + stop.note) })

    pub def outliving(): List[String] =
        val (first, second, third, field, differs) = (reader(), frozenReader(), fieldReader(), frozenField(), comparer())
        val names = Channel[String]()
        started(names).join()
        List(first(), second(), third(), field(0), differs().toString, names.receive().get)

    pub def overwritten(): String =
        val rings = Array.tabulate(1)(i => Ring(i))
        val ring = rings(0)
        val stop = ring.first
        val (name, marks) = (stop.name, stop.marks)
        rings(0) = Ring(9)
        stop.marks = Buffer("new")
        stop.note = "note" + 1
        val note = stop.note
        stop.note = "later"
        name + marks(0) + note

    def shown[T](x: T): String = x.toString

    pub def identities(): String =
        val ring = Ring(0)
        val (a, b) = (ring.Blank(), ring.Blank())
        val set = Set(a, b, a)
        s "${set.size} ${a == b} ${Some(a) == Some(a)} $a ${shown((1, a))}"
}

#[test]
fn whatever_uses_a_node_keeps_its_owner() {
    assert_eq!(outliving(), ["stop1x", "stop2!", "stop3!", "stop4!", "true", "stop6stop7"]);
}

#[test]
fn a_field_survives_its_overwriting_and_that_of_its_owner() {
    assert_eq!(overwritten(), "stop0stop0!note1");
}

#[test]
fn nodes_go_by_identity() {
    assert_eq!(identities(), "2 false true Blank <tracked>");
}

#[test]
fn an_owner_in_rust_drops_each_field_once() {
    let (drops, mut ring) = (Drops::default(), Ring::new(8));
    let names: Vec<String> = (100..200).map(|n| n.to_string()).collect();
    names.iter().for_each(|name| ring.load(drops.token(name)));
    let ring = std::thread::spawn(move || Box::new(ring)).join().unwrap();
    assert_eq!((ring.name().as_str(), drops.names().as_str()), ("stop8", ""));
    drop(ring);
    assert_eq!(drops.names(), names.join(" "));
}
