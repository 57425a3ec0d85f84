//! Resources, the names that reach them, and the errors that are about them.

use crate::calculus::{Capability, Captures, Mode, Var};
use crate::diagnostic::Diagnostic;
use crate::explain::bindings::Bindings;
use crate::explain::text::{self, clip, count, left_out};
use crate::surface::{Binding, BindingKind, Conflict};
use std::collections::{HashMap, HashSet};

const NAMES: usize = 30;
const ERRORS: usize = 4;
const EDGES_PER_NAME: usize = 8;
const DETAIL_WIDTH: usize = 36;
const CAPTION_WIDTH: usize = 130;

#[derive(Default)]
pub struct Graph {
    /// Each node's edges lead to earlier nodes.
    pub nodes: Vec<Node>,
    /// The verdict, then the errors and what is left out.
    pub caption: Vec<String>,
}

pub struct Node {
    pub kind: Kind,
    pub title: String,
    pub detail: String,
    pub edges: Vec<Edge>,
    pub in_conflict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Resource,
    Consumed,
    Name,
    Closure,
    Error,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub target: usize,
    pub link: Link,
    pub in_conflict: bool,
}

/// Of two edges to one target, the greater says all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// From an error to a name that it is about.
    Blames,
    /// From a name for nodes to their owner.
    NodeOf,
    May(Mode),
}

struct Builder<'a> {
    bindings: &'a Bindings<'a>,
    graph: Graph,
    node_of: HashMap<Var, usize>,
    /// For each node, itself and all that its edges lead to.
    below: Vec<HashSet<usize>>,
}

pub fn build(bindings: &Bindings<'_>, conflicts: &[Conflict], errors: &[Diagnostic]) -> Graph {
    let shown: &[Diagnostic] = &errors[..errors.len().min(ERRORS)];
    let with_conflict = |error| Some((error, conflict_of(error, conflicts)?));
    let conflicts: Vec<(&Diagnostic, &Conflict)> = shown.iter().filter_map(with_conflict).collect();
    let involved: HashSet<Var> =
        conflicts.iter().flat_map(|(_, conflict)| conflict.chains.concat()).collect();

    let mut names: Vec<&Binding> = worth_drawing(bindings, &involved);
    let total: usize = names.len();
    names.sort_by_key(|binding| !involved.contains(&binding.var));
    names.truncate(NAMES);
    names.sort_by_key(|binding| binding.name.span);

    let mut builder =
        Builder { bindings, graph: Graph::default(), node_of: HashMap::new(), below: Vec::new() };
    for binding in names {
        let steps = conflicts.iter().flat_map(|(_, conflict)| next_steps(conflict, binding));
        builder.add_name(binding, steps.collect());
    }
    conflicts.iter().for_each(|(error, conflict)| builder.add_error(error, conflict));

    let mut graph: Graph = builder.graph;
    graph.caption.push(match errors.len() {
        0 => "Accepted".to_owned(),
        number => format!("Rejected, with {}", count(number, "error")),
    });
    let headline = |error: &Diagnostic| format!("line {}: {}", error.span.line, error.headline());
    graph.caption.extend(shown.iter().map(|error| clip(&headline(error), CAPTION_WIDTH)));
    graph.caption.extend(left_out(errors.len(), ERRORS, "error"));
    graph.caption.extend((total > NAMES).then(|| format!("{NAMES} of {total} names are shown.")));
    graph.caption.extend(graph.nodes.is_empty().then(|| "No val, var or def reaches a resource.".to_owned()));
    graph
}

fn conflict_of<'c>(error: &Diagnostic, conflicts: &'c [Conflict]) -> Option<&'c Conflict> {
    conflicts.iter().find(|conflict| conflict.span == error.span)
}

/// The names through which `binding` reaches the resource of a conflict. Its type no longer tells.
fn next_steps(conflict: &Conflict, binding: &Binding) -> Vec<Capability> {
    let Some(root) = binding.roots.iter().find(|root| root.var() == conflict.root) else { return Vec::new() };
    let pairs = conflict.chains.iter().flat_map(|chain| chain.windows(2));
    pairs.filter(|pair| pair[0] == binding.var).map(|pair| Capability::new(pair[1], root.mode)).collect()
}

/// The tracked bindings, but for parameters and fields that are all alone with their resource.
fn worth_drawing<'b>(bindings: &'b Bindings<'_>, involved: &HashSet<Var>) -> Vec<&'b Binding> {
    let mut holders: HashMap<Var, usize> = HashMap::new();
    for root in bindings.all.iter().flat_map(|binding| binding.roots.iter().take(EDGES_PER_NAME)) {
        *holders.entry(root.var()).or_default() += 1;
    }
    let is_worth = |binding: &&Binding| -> bool {
        let is_minor: bool = binding.kind == BindingKind::Param || bindings.is_field(binding);
        let counts = |root: &Capability| !is_minor || holders.get(&root.var()) != Some(&1);
        let holds_any =
            || !is_minor && (!binding.ty.named_captures().is_empty() || !bindings.owners(binding).is_empty());
        involved.contains(&binding.var) || binding.roots.iter().any(counts) || holds_any()
    };
    bindings.all.iter().filter(is_worth).collect()
}

impl Builder<'_> {
    fn add(&mut self, kind: Kind, title: String, detail: &str, edges: Vec<Edge>) -> usize {
        let node: usize = self.graph.nodes.len();
        let below = edges.iter().flat_map(|edge| &self.below[edge.target]).copied();
        self.below.push(below.chain([node]).collect());
        let detail: String = clip(detail, DETAIL_WIDTH);
        self.graph.nodes.push(Node { kind, title, detail, edges, in_conflict: false });
        node
    }

    fn resource(&mut self, root: Var) -> usize {
        if let Some(node) = self.node_of.get(&root) {
            return *node;
        }
        let holder = self.bindings.first_holder(root);
        let title: String = holder.map_or("no name".to_owned(), |name| text::name(&name.text));
        let origin: String = holder.map(|name| format!("from line {}", name.span.line)).unwrap_or_default();
        let node: usize = match self.bindings.fate(root) {
            Some(fate) => self.add(Kind::Consumed, title, &fate, Vec::new()),
            None => self.add(Kind::Resource, title, &origin, Vec::new()),
        };
        self.node_of.insert(root, node);
        node
    }

    /// Its edges lead to `steps` and the names in its type, and then to each resource that those do not reach.
    fn add_name(&mut self, binding: &Binding, steps: Captures) {
        let edge = |target: usize, mode: Mode| Edge { target, link: Link::May(mode), in_conflict: false };
        let mut edges: Vec<Edge> = Vec::new();
        for capability in &steps.union(&binding.ty.named_captures()) {
            let Some(&target) = self.node_of.get(&capability.var()) else { continue };
            let is_root: bool = binding.roots.covers(capability);
            match edges.iter_mut().find(|edge| edge.target == target) {
                Some(known) => known.link = known.link.max(Link::May(capability.mode)),
                None => edges.extend((!is_root).then(|| edge(target, capability.mode))),
            }
        }
        for root in binding.roots.iter().take(EDGES_PER_NAME) {
            let target: usize = self.resource(root.var());
            let covers =
                |edge: &Edge| edge.link >= Link::May(root.mode) && self.below[edge.target].contains(&target);
            if !edges.iter().any(covers) {
                edges.push(edge(target, root.mode));
            }
        }
        for owner in self.bindings.owners(binding) {
            let target =
                self.node_of.get(&owner).filter(|target| edges.iter().all(|edge| edge.target != **target));
            edges.extend(target.map(|&target| Edge { target, link: Link::NodeOf, in_conflict: false }));
        }
        edges.truncate(EDGES_PER_NAME);
        let kind: Kind = if binding.ty.as_function().is_some() { Kind::Closure } else { Kind::Name };
        let node: usize =
            self.add(kind, self.bindings.title(binding), &self.bindings.type_of(binding), edges);
        self.node_of.insert(binding.var, node);
    }

    /// The error points at the start of each chain of names, and every way from there to the resource is marked.
    fn add_error(&mut self, error: &Diagnostic, conflict: &Conflict) {
        let resource: usize = self.resource(conflict.root);
        let start = |chain: &Vec<Var>| chain.iter().find_map(|var| self.node_of.get(var).copied());
        let mut starts: Vec<usize> =
            conflict.chains.iter().map(|chain| start(chain).unwrap_or(resource)).collect();
        starts.dedup();
        let edges = starts.iter().map(|&target| Edge { target, link: Link::Blames, in_conflict: true });
        let (title, detail) = (format!("[{}]", error.code), format!("line {}", error.span.line));
        let node: usize = self.add(Kind::Error, title, &detail, edges.collect());
        let leads_there = |from: usize| self.below[from].contains(&resource);
        for on_the_way in
            self.below[node].iter().copied().filter(|at| leads_there(*at)).chain([node, resource])
        {
            let Node { edges, in_conflict, .. } = &mut self.graph.nodes[on_the_way];
            *in_conflict = true;
            edges.iter_mut().for_each(|edge| edge.in_conflict |= leads_there(edge.target));
        }
    }
}
