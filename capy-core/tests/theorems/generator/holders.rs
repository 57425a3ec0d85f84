//! Mutable collections of any data: arrays, buffers, maps, sets and queues.

use super::Generator;
use super::features::Feature;
use super::shapes::{Access, Scalar, Shape};

pub const FEATURE: Feature = Feature { shapes: &[(9, Generator::holder_shape)], ..Feature::NONE };

/// In the templates `@` is the holder, and `#` the type of its items.
#[derive(Debug, PartialEq)]
pub struct Holder {
    name: &'static str,
    written: &'static str,
    /// Whether its items must be ordered, or keys.
    needs_keys: bool,
    makers: &'static [&'static str],
    writers: &'static [&'static str],
}

const HOLDERS: [Holder; 6] = [
    Holder {
        name: "map",
        written: "Map[Int, #]",
        needs_keys: false,
        makers: &["Map[Int, #]()", "Map((1, «item»), (2, «item»))"],
        writers: &[
            "{ @(«small») = «item» }",
            "println(@.remove(«small»))",
            "println(@.getOrElseUpdate(«small», «lazy»))",
            "{ @(0) = @.getOrElse(«int», «lazy») }",
            "{ if @.contains(1) then @(2) = @(1) else println(@.get(2)); println((@.keys, @.values)) }",
        ],
    },
    Holder {
        name: "array of data",
        written: "Array[#]",
        needs_keys: false,
        makers: &["Array(«item», «item»)", "Array.fill(2)(«lazy»)", "Array.tabulate(2)(«make»)"],
        writers: &["{ @(0) = «item» }", "@.swap(0, 1)", "@.sortInPlaceBy(«rank»)"],
    },
    Holder {
        name: "buffer of data",
        written: "Buffer[#]",
        needs_keys: false,
        makers: &["Buffer[#]()", "Buffer(«item»)", "List(«item», «item»).toBuffer"],
        writers: &["{ @ += «item» }", "@.insert(0, «item»)", "(if @.nonEmpty then println(@.remove(0)))"],
    },
    Holder {
        name: "set",
        written: "Set[#]",
        needs_keys: true,
        makers: &["Set[#]()", "Set(«item», «item»)", "List(«item»).toSet"],
        writers: &["println(@.add(«item»))", "{ @ += «item» }", "println(@.remove(«item»))", "@.clear()"],
    },
    Holder {
        name: "queue",
        written: "Queue[#]",
        needs_keys: false,
        makers: &["Queue[#]()", "Queue(«item», «item»)"],
        writers: &["@.enqueue(«item»)", "(if @.nonEmpty then println(@.dequeue()))"],
    },
    Holder {
        name: "priority queue",
        written: "PriorityQueue[#]",
        needs_keys: true,
        makers: &["PriorityQueue[#]()", "PriorityQueue(«item», «item»)"],
        writers: &["@.enqueue(«item»)", "(if @.nonEmpty then println(@.dequeue()))"],
    },
];

const READERS: [&str; 4] = ["println(@)", "println(@.size)", "println(@.toList)", "println(@.isEmpty)"];

impl Holder {
    pub fn written(&self, item: &str) -> String {
        self.written.replace('#', item)
    }

    /// What a `for` over it binds.
    pub fn element(&self, item: &Shape) -> Shape {
        if self.name == "map" {
            Shape::Pair(Box::new(Shape::Int), Box::new(item.clone()))
        } else {
            item.clone()
        }
    }
}

impl Generator {
    fn holder_shape(&mut self) -> Shape {
        let holder: &Holder = &HOLDERS[self.tape.below(HOLDERS.len())];
        let pair: Shape = Shape::Pair(Box::new(Shape::Int), Box::new(Shape::Scalar(Scalar::Char)));
        let item: Shape = match (holder.needs_keys, self.element_shape()) {
            (true, _) => self.tape.one_of(&[Shape::Int, Shape::Scalar(Scalar::Text), pair]),
            (false, item) => item,
        };
        Shape::Holder(holder, Box::new(item))
    }

    pub(super) fn holder(&mut self, holder: &Holder, item: &Shape, depth: usize) -> String {
        let form: String = self.tape.one_of(holder.makers).replace('#', &self.written_pure(item));
        let text: String = self.filled(&form, item, depth.saturating_sub(1));
        self.with(holder.name, text)
    }

    pub(super) fn exercise_holder(
        &mut self,
        text: &str,
        holder: &Holder,
        item: &Shape,
        access: Access,
        depth: usize,
    ) -> String {
        let inner: usize = depth.saturating_sub(1);
        let (form, item): (&str, Shape) = match access {
            _ if depth > 0 && self.tape.chance(25) => return self.walk(text, &holder.element(item), inner),
            Access::Read if depth > 0 && self.tape.chance(40) => {
                (self.tape.one_of(&["@.foreach(«visit»)", "println(@.count(«test»))"]), holder.element(item))
            }
            Access::Read => (self.tape.one_of(&READERS), item.clone()),
            _ => (self.tape.one_of(holder.writers), item.clone()),
        };
        self.filled(&form.replace('@', text), &item, inner)
    }
}
