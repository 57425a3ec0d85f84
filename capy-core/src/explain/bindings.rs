//! Each binding's type and what it reaches, in the user's names.

use super::text::{self, clip, left_out, table};
use crate::Analysis;
use crate::calculus::{Capability, Captures, Class, Constructor, Mode, Program, Substitution, Type, Var};
use crate::print::{Notation, is_placeholder};
use crate::span::{Name, Span};
use crate::surface::{Binding, BindingKind};
use std::collections::{HashMap, HashSet};

const ROWS: usize = 60;
const TYPE_WIDTH: usize = 90;
const ROOTS_NAMED: usize = 6;

pub struct Bindings<'a> {
    pub all: Vec<Binding>,
    program: &'a Program,
    bound: HashSet<Var>,
    fields: HashSet<Span>,
    /// The line that consumes each root.
    consumed: HashMap<Var, u32>,
}

fn is_arena(ty: &Type) -> bool {
    ty.as_object().is_some_and(|object| object.constructor == Constructor::Arena)
}

/// A closure over an owning `var` also captures a root of the checker's, which the next assignment ends.
fn without_hidden_roots(binding: &Binding, program: &Program) -> Binding {
    let is_shown =
        |root: &&Capability| program.names.get(root.var()).is_none_or(|name| !name.span.is_library());
    let shown = |set: &Captures| -> Captures { set.iter().filter(is_shown).cloned().collect() };
    Binding {
        ty: binding.ty.rewrite(&mut |set, _| shown(set)),
        roots: shown(&binding.roots),
        ..binding.clone()
    }
}

impl<'a> Bindings<'a> {
    pub fn of(analysis: &'a Analysis) -> Bindings<'a> {
        // The constructor of a node has a parameter that the user did not write.
        let written = analysis.findings.bindings.iter().filter(|binding| !is_arena(&binding.ty));
        let all: Vec<Binding> =
            written.map(|binding| without_hidden_roots(binding, analysis.program())).collect();
        let fields = analysis.program().classes.iter().flat_map(|class| &class.fields);
        Bindings {
            program: analysis.program(),
            bound: all.iter().map(|binding| binding.var).collect(),
            all,
            fields: fields.map(|field| field.name.span).collect(),
            consumed: analysis.findings.consumed.iter().map(|(root, span)| (*root, span.line)).collect(),
        }
    }

    /// A root goes by the first name that held it.
    pub fn first_holder(&self, root: Var) -> Option<&'a Name> {
        self.program.names.get(root)
    }

    /// Whether `root` had no name before `binding`.
    fn introduces(&self, binding: &Binding, root: Var) -> bool {
        self.first_holder(root).is_some_and(|name| name.span >= binding.name.span)
    }

    /// "consumed on line 7"
    pub fn fate(&self, root: Var) -> Option<String> {
        self.consumed.get(&root).map(|line| format!("consumed on line {line}"))
    }

    pub fn is_field(&self, binding: &Binding) -> bool {
        self.fields.contains(&binding.name.span)
    }

    /// `val total`
    pub fn title(&self, binding: &Binding) -> String {
        let keyword: &str = match binding.kind {
            _ if self.is_field(binding) => "field",
            BindingKind::Val => "val",
            BindingKind::Var | BindingKind::OwningVar => "var",
            BindingKind::Def => "def",
            BindingKind::Param => "param",
        };
        let name: &str = if is_placeholder(&binding.name) { "_" } else { &binding.name.text };
        format!("{keyword} {}", text::name(name))
    }

    /// The type as the user would write it. A root that had no name before the binding is `fresh` in it,
    /// or `any` for a parameter.
    pub fn type_of(&self, binding: &Binding) -> String {
        let Program { names, classes, supply, .. } = self.program;
        let ty: &Type = match (binding.kind, binding.ty.as_object()) {
            (BindingKind::Var, Some(cell)) => cell.args.first().unwrap_or(&binding.ty),
            _ => &binding.ty,
        };
        let is_new = |var: &Var| !self.bound.contains(var) && self.introduces(binding, *var);
        let new: Vec<Var> = ty.mentions().iter().map(Capability::var).filter(is_new).collect();
        let nameless: Var = if binding.kind == BindingKind::Param { Var::UNKNOWN } else { supply.fresh() };
        let ty: Type = Substitution::renaming(&new, &vec![nameless; new.len()]).ty(ty, supply);
        Notation::new(names, classes).ty(&ty)
    }

    /// The names from which the owners of the nodes in its type are reached.
    pub fn owners(&self, binding: &Binding) -> Vec<Var> {
        let homes = binding.ty.homes().into_iter().map(|arena| arena.var);
        let mut owners: Vec<Var> = homes.filter(|owner| self.bound.contains(owner)).collect();
        owners.sort_unstable();
        owners.dedup();
        owners
    }

    /// "a new resource; may read a, b"
    fn reach(&self, binding: &Binding) -> String {
        let (own, others): (Vec<&Capability>, Vec<&Capability>) =
            binding.roots.iter().partition(|root| self.introduces(binding, root.var()));
        let mut parts: Vec<String> = Vec::new();
        if let Some(root) = own.first() {
            let origin: &str =
                if binding.kind == BindingKind::Param { "the caller's resource" } else { "a new resource" };
            parts.push(self.fate(root.var()).map_or(origin.to_owned(), |fate| format!("{origin}, {fate}")));
        }
        parts.extend((binding.kind == BindingKind::OwningVar).then(|| "owns its value".to_owned()));
        if let Some(holder) = binding.ty.as_object().filter(|_| !own.is_empty()) {
            let classes: &[Class] = &self.program.classes;
            let has_nodes: bool = holder
                .class()
                .is_some_and(|class| classes[class.0].fields.iter().any(|field| is_arena(&field.ty)));
            parts.extend(holder.has_own_elements().then(|| "owns its elements".to_owned()));
            parts.extend(has_nodes.then(|| "owns its nodes".to_owned()));
        }
        for owner in self.owners(binding) {
            let is_node: bool = binding.ty.as_object().is_some_and(|object| object.home().is_some());
            let name: String = self.first_holder(owner).map_or("…".into(), |name| text::name(&name.text));
            parts.push(format!("{} of {name}", if is_node { "a node" } else { "has nodes" }));
        }
        for (mode, verb) in [(Mode::Consume, "consume"), (Mode::Write, "write"), (Mode::Read, "read")] {
            let roots: Vec<Var> =
                others.iter().filter(|root| root.mode == mode).map(|root| root.var()).collect();
            let name =
                |root: &Var| self.first_holder(*root).map_or("…".into(), |name| text::name(&name.text));
            let mut names: Vec<String> = roots.iter().take(ROOTS_NAMED).map(name).collect();
            names.dedup();
            names.extend((roots.len() > ROOTS_NAMED).then(|| "…".to_owned()));
            parts.extend((!names.is_empty()).then(|| format!("may {verb} {}", names.join(", "))));
        }
        parts.join("; ")
    }

    pub fn section(&self) -> String {
        if self.all.is_empty() {
            return String::new();
        }
        let mut rows: Vec<Vec<String>> = vec![["line", "name", "type", "reach"].map(String::from).into()];
        rows.extend(self.all.iter().take(ROWS).map(|binding| {
            let ty: String = clip(&self.type_of(binding), TYPE_WIDTH);
            vec![binding.name.span.line.to_string(), self.title(binding), ty, self.reach(binding)]
        }));
        rows.extend(left_out(self.all.len(), ROWS, "binding").map(|rest| vec![rest]));
        format!("Bindings:\n{}", table(&rows, "  "))
    }
}
