//! Which polymorphic values can reach which instantiation.
//!
//! A node is a place that holds a value, or a part of one as its type shows it. Only the parts whose type is
//! polymorphic are joined by edges, so a program without any builds no graph.

use super::Instance;
use super::repr::{Kind, Repr, Reprs};
use crate::calculus::{Field, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Place {
    /// With the type arguments around its binder.
    Variable(Var, Rc<[Repr]>),
    /// Its parts are its parameters, and then its result.
    Function(Instance),
    /// That field in all objects, or in all where it has this type.
    Field(Field, Option<Repr>),
    /// Whatever serves the call through a trait with this number.
    Method(usize),
    /// Whatever an object's polymorphic value gives.
    InObject,
    Part(Node, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source {
    /// A type lambda with the type arguments around it, and its type.
    Lambda(Instance, Repr),
    /// Tells that the value may have come out of an object.
    Object,
}

#[derive(Default)]
struct Vertex {
    is_in_object: bool,
    successors: Vec<Node>,
    sources: Vec<Source>,
    /// The numbers of the instantiations of this value.
    uses: Vec<usize>,
}

#[derive(Default)]
pub struct Flow {
    nodes: FxHashMap<Place, Node>,
    vertices: Vec<Vertex>,
    edges: FxHashSet<(Node, Node)>,
    arrived: FxHashSet<(Node, Source)>,
    moving: Vec<(Node, Source)>,
    meetings: Vec<(Source, usize)>,
}

pub enum Step {
    Moved,
    /// The source reaches the instantiation with this number.
    Met(Source, usize),
}

impl Flow {
    pub fn node(&mut self, place: Place) -> Node {
        let is_in_object: bool = match place {
            Place::Field(..) | Place::Method(_) | Place::InObject => true,
            Place::Part(whole, _) => self.vertices[whole.0].is_in_object,
            Place::Variable(..) | Place::Function(_) => false,
        };
        *self.nodes.entry(place).or_insert_with(|| {
            self.vertices.push(Vertex { is_in_object, ..Vertex::default() });
            Node(self.vertices.len() - 1)
        })
    }

    pub fn part(&mut self, whole: Node, index: usize) -> Node {
        self.node(Place::Part(whole, index))
    }

    pub fn add_source(&mut self, node: Node, source: Source) {
        if self.arrived.insert((node, source.clone())) {
            self.moving.push((node, source));
        }
    }

    pub fn add_use(&mut self, node: Node, number: usize) {
        let vertex: &mut Vertex = &mut self.vertices[node.0];
        vertex.uses.push(number);
        self.meetings.extend(vertex.sources.iter().map(|source| (source.clone(), number)));
    }

    fn edge(&mut self, from: Node, to: Node) {
        if self.edges.insert((from, to)) {
            let vertex: &mut Vertex = &mut self.vertices[from.0];
            vertex.successors.push(to);
            let from_object: Option<Source> = vertex.is_in_object.then_some(Source::Object);
            for source in vertex.sources.clone().into_iter().chain(from_object) {
                self.add_source(to, source);
            }
        }
    }

    /// A value of type `repr` goes from one place to another.
    pub fn assign(&mut self, from: Node, to: Node, repr: Repr, reprs: &Reprs) {
        if let Kind::Polymorphic(_) = reprs.kind(repr) {
            return self.edge(from, to);
        }
        let parts: Rc<[Repr]> = reprs.parts(repr);
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| reprs.shows_polymorphic(**part)) {
            let (from, to): (Node, Node) = (self.part(from, index), self.part(to, index));
            match reprs.kind(repr) {
                Kind::Function if index + 1 < parts.len() => self.assign(to, from, *part, reprs),
                Kind::Function | Kind::Tuple | Kind::List => self.assign(from, to, *part, reprs),
                _ => self.merge(from, to, *part, reprs),
            }
        }
    }

    /// A call of `callee`: `values` are its arguments and then its result, at the types `parts`.
    pub fn call(&mut self, callee: Node, values: &[Option<Node>], parts: &[Repr], reprs: &Reprs) {
        for (index, (value, repr)) in values.iter().zip(parts).enumerate() {
            let Some(value) = *value else { continue };
            let part: Node = self.part(callee, index);
            let (from, to): (Node, Node) =
                if index + 1 < parts.len() { (value, part) } else { (part, value) };
            self.assign(from, to, *repr, reprs);
        }
    }

    /// Two places are one, as the contents of a cell under two names are.
    fn merge(&mut self, first: Node, second: Node, repr: Repr, reprs: &Reprs) {
        for (first, second) in
            self.leaves(first, repr, reprs).into_iter().zip(self.leaves(second, repr, reprs))
        {
            self.edge(first.0, second.0);
            self.edge(second.0, first.0);
        }
    }

    /// A primitive may move a polymorphic value between any two parts of its arguments and its result.
    pub fn mix(&mut self, values: &[(Node, Repr)], reprs: &Reprs) {
        let mut hubs: FxHashMap<Repr, Node> = FxHashMap::default();
        for (node, repr) in values {
            for (leaf, repr) in self.leaves(*node, *repr, reprs) {
                let hub: Node = *hubs.entry(repr).or_insert(leaf);
                self.edge(hub, leaf);
                self.edge(leaf, hub);
            }
        }
    }

    /// The polymorphic parts of a value.
    fn leaves(&mut self, node: Node, repr: Repr, reprs: &Reprs) -> Vec<(Node, Repr)> {
        if let Kind::Polymorphic(_) = reprs.kind(repr) {
            return vec![(node, repr)];
        }
        let mut leaves: Vec<(Node, Repr)> = Vec::new();
        for (index, part) in
            reprs.parts(repr).iter().enumerate().filter(|(_, part)| reprs.shows_polymorphic(**part))
        {
            let inner: Node = self.part(node, index);
            leaves.extend(self.leaves(inner, *part, reprs));
        }
        leaves
    }

    /// `None` once every source has reached all that it can.
    pub fn step(&mut self) -> Option<Step> {
        if let Some((source, number)) = self.meetings.pop() {
            return Some(Step::Met(source, number));
        }
        let (node, source): (Node, Source) = self.moving.pop()?;
        let vertex: &mut Vertex = &mut self.vertices[node.0];
        vertex.sources.push(source.clone());
        self.meetings.extend(vertex.uses.iter().map(|number| (source.clone(), *number)));
        vertex.successors.clone().into_iter().for_each(|next| self.add_source(next, source.clone()));
        Some(Step::Moved)
    }
}
