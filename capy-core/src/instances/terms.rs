//! Walks the body of one instance: notes what it needs, and where its polymorphic values go.

use super::Instance;
use super::bindings::{Binding, Bindings};
use super::flow::{Flow, Node, Place, Source};
use super::repr::{Kind, Repr, Reprs};
use crate::calculus::{
    Block, Body, Builtin, Call, Callee, ClassId, Collection, Field, Function, Path, Pattern, SlotId,
    Statement, Term, Type, Var,
};
use crate::kernel::Checked;
use crate::limits;
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone)]
pub struct Instantiation {
    /// The type of the polymorphic value.
    pub value: Repr,
    pub types: Vec<Repr>,
    pub result: Option<Node>,
    pub result_repr: Repr,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MethodCall {
    pub slot: SlotId,
    /// Without those of the trait.
    pub types: Vec<Repr>,
    /// The types of the receiver, the arguments and the result.
    pub parts: Vec<Repr>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Print,
    Compare,
}

pub enum Demand {
    Instance(Instance),
    /// Values of this type are looked at, part by part.
    Inspection(Repr, Purpose),
    /// An instance of this class is used as a trait.
    Receiver(Repr),
    Method(MethodCall, Vec<Option<Node>>),
    Instantiation(Node, Instantiation),
}

#[derive(Default)]
pub struct Walked {
    pub demands: Vec<(Demand, Span)>,
    pub statements: usize,
    /// The statement at which a type passed the limits.
    pub overflow: Option<Span>,
}

/// Its node is `None` if its type shows nothing polymorphic.
#[derive(Clone, Copy)]
struct Value {
    node: Option<Node>,
    repr: Repr,
}

struct Walk<'a> {
    checked: &'a Checked,
    bindings: &'a Bindings<'a>,
    reprs: &'a mut Reprs,
    flow: &'a mut Flow,
    types: Vec<(Var, Repr)>,
    /// What each labelled block gives.
    labels: FxHashMap<Var, Value>,
    /// The pairs of enums that are rebuilt as one another.
    widened: FxHashSet<(Repr, Repr)>,
    span: Span,
    walked: Walked,
}

pub fn walk(
    checked: &Checked,
    bindings: &Bindings<'_>,
    instance: &Instance,
    span: Span,
    reprs: &mut Reprs,
    flow: &mut Flow,
) -> Walked {
    let Binding::Function(function, params) = bindings.get(instance.function) else {
        return Walked::default();
    };
    let types: Vec<(Var, Repr)> = params.iter().copied().zip(instance.types.iter().copied()).collect();
    let mut walk: Walk<'_> = Walk {
        checked,
        bindings,
        reprs,
        flow,
        types,
        labels: FxHashMap::default(),
        widened: FxHashSet::default(),
        span,
        walked: Walked::default(),
    };
    walk.function(function, instance);
    walk.walked
}

impl Walk<'_> {
    fn function(&mut self, function: &Function, instance: &Instance) {
        let (params, result) = (&function.signature.params, self.erase(&function.signature.result.ty));
        self.count(1 + params.len());
        // Nothing polymorphic crosses to Rust.
        let Body::Block(block) = &function.body else { return };
        let this: Node = self.flow.node(Place::Function(instance.clone()));
        for (index, param) in params.iter().enumerate() {
            let param: Value = self.value(param.var);
            let given: Value = self.part(Some(this), index, param.repr);
            self.assign(given, param);
        }
        self.count(0);
        let result: Value = self.part(Some(this), params.len(), result);
        self.block(block, result);
    }

    fn count(&mut self, statements: usize) {
        self.walked.statements += statements;
        if self.reprs.has_overflowed() {
            self.walked.overflow.get_or_insert(self.span);
        }
    }

    fn demand(&mut self, demand: Demand) {
        self.walked.demands.push((demand, self.span));
    }

    fn erase(&mut self, ty: &Type) -> Repr {
        self.reprs.erase(self.checked.program(), ty, &self.types)
    }

    fn marked(&mut self, ty: &Type) -> Repr {
        self.reprs.marked(self.checked.program(), ty, &self.types)
    }

    fn outer_types(&self, count: usize) -> impl Iterator<Item = Repr> {
        self.types[..count].iter().map(|entry| entry.1)
    }

    /// Nothing follows a type that is past the limits: that could take for ever.
    fn at(&mut self, repr: Repr, place: impl FnOnce(&Self) -> Place) -> Value {
        let place: Option<Place> =
            (self.reprs.shows_polymorphic(repr) && !self.reprs.has_overflowed()).then(|| place(self));
        Value { node: place.map(|place| self.flow.node(place)), repr }
    }

    fn part(&mut self, whole: Option<Node>, index: usize, repr: Repr) -> Value {
        whole.map_or(Value { node: None, repr }, |whole| self.at(repr, |_| Place::Part(whole, index)))
    }

    /// An exported object may be made and used at types that Rust's generics spell differently.
    fn field(&mut self, field: Field, repr: Repr) -> Value {
        let key: Option<Repr> = self.checked.program().exports.is_none().then(|| self.reprs.unmarked(repr));
        self.at(repr, |_| Place::Field(field, key))
    }

    fn assign(&mut self, from: Value, to: Value) {
        if let (Some(source), Some(target)) = (from.node, to.node) {
            self.flow.assign(source, target, to.repr, self.reprs);
        }
    }

    /// Whoever gets a function as a value may call it.
    fn value(&mut self, var: Var) -> Value {
        let var: Var = self.bindings.resolve(var);
        let (function, depth): (Option<&Function>, usize) = match self.bindings.get(var) {
            Binding::Function(function, params) => {
                (Some(function), params.len() - function.signature.types.len())
            }
            Binding::Value(depth) => (None, *depth),
            Binding::Alias(_) => unreachable!("`get` resolves aliases"),
        };
        let repr: Repr = self.erase(self.checked.type_of(var));
        let instance = |this: &Self| Instance { function: var, types: this.outer_types(depth).collect() };
        if function.is_some_and(|function| function.signature.types.is_empty()) {
            self.demand(Demand::Instance(instance(self)));
            return self.at(repr, |this| Place::Function(instance(this)));
        }
        let value: Value = self.at(repr, |this| Place::Variable(var, this.outer_types(depth).collect()));
        if let (Some(_), Some(node)) = (function, value.node) {
            let lambda: Source = Source::Lambda(instance(self), repr);
            self.flow.add_source(node, lambda);
        }
        value
    }

    fn block(&mut self, block: &Block, result: Value) {
        self.labels.extend(block.label.map(|label| (label, result)));
        let span: Span = self.span;
        for statement in &block.statements {
            match statement {
                _ if self.walked.overflow.is_some() => break,
                Statement::Let(binding) if self.bindings.resolve(binding.var) == binding.var => {
                    self.span = binding.span;
                    let result: Value = self.value(binding.var);
                    self.term(&binding.term, result);
                }
                Statement::Let(_) | Statement::Functions { .. } => {}
            }
            self.count(1);
        }
        self.span = span;
        let value: Value = self.value(block.value);
        self.assign(value, result);
    }

    fn pattern(&mut self, pattern: &Pattern, value: Value) {
        match pattern {
            Pattern::Bind(var, inner) => {
                let bound: Value = self.value(*var);
                self.assign(value, bound);
                self.pattern(inner, value);
            }
            Pattern::Tuple(parts) => {
                for (index, (pattern, repr)) in
                    parts.iter().zip(self.reprs.parts(value.repr).iter()).enumerate()
                {
                    let part: Value = self.part(value.node, index, *repr);
                    self.pattern(pattern, part);
                }
            }
            Pattern::Cons(head, tail) => {
                let element: Value = self.part(value.node, 0, self.reprs.parts(value.repr)[0]);
                self.pattern(head, element);
                self.pattern(tail, value);
            }
            Pattern::Case(class, case, parts) => {
                let fields: Vec<Repr> = self.reprs.fields(self.checked.program(), value.repr);
                for (pattern, field) in parts.iter().zip(self.case_fields(*class, *case)) {
                    let part: Value = self.field(field, fields[field.index]);
                    self.pattern(pattern, part);
                }
            }
            Pattern::Any | Pattern::Literal(_) | Pattern::Nil | Pattern::Or(_) => {}
        }
    }

    fn case_fields(&self, class: ClassId, case: usize) -> impl Iterator<Item = Field> + use<> {
        self.checked.program().classes[class.0].cases[case]
            .fields
            .clone()
            .map(move |index| Field { class, index })
    }

    fn compare(&mut self, repr: Repr) {
        if !self.reprs.parts(repr).is_empty() || matches!(self.reprs.kind(repr), Kind::Enum(_)) {
            self.demand(Demand::Inspection(repr, Purpose::Compare));
        }
    }

    /// Makes `var` the part of `whole` at `index`.
    fn store(&mut self, var: Var, whole: Value, index: usize) {
        let value: Value = self.value(var);
        let part: Value = self.part(whole.node, index, value.repr);
        self.assign(value, part);
    }

    fn load(&mut self, whole: Var, index: usize, result: Value) {
        let whole: Value = self.value(whole);
        let part: Value = self.part(whole.node, index, result.repr);
        self.assign(part, result);
    }

    fn store_field(&mut self, var: Var, field: Field) {
        let value: Value = self.value(var);
        let field: Value = self.field(field, value.repr);
        self.assign(value, field);
    }

    fn term(&mut self, term: &Term, result: Value) {
        let last = |path: &Path| -> Field { path.fields[path.fields.len() - 1] };
        match term {
            Term::Call(call) => self.call(call, result),
            Term::Widen(var, _) => {
                let (value, repr): (Value, Repr) =
                    (self.value(*var), self.marked(self.checked.type_of(*var)));
                self.widen(Value { repr, ..value }, result);
            }
            Term::Alloc(value, _) => self.store(*value, result, 0),
            Term::Collection(Collection::Set, ..) => self.compare(result.repr),
            Term::Collection(_, _, items) => items.iter().for_each(|item| self.store(*item, result, 0)),
            Term::Tuple(parts) => {
                parts.iter().enumerate().for_each(|(index, part)| self.store(*part, result, index))
            }
            Term::Write(cell, value) => {
                let cell: Value = self.value(*cell);
                self.store(*value, cell, 0);
            }
            Term::Read(cell) => self.load(*cell, 0, result),
            Term::Project(tuple, index) => self.load(*tuple, *index, result),
            Term::New(class, _, fields) | Term::NewNode(_, class, _, fields) => {
                fields
                    .iter()
                    .enumerate()
                    .for_each(|(index, var)| self.store_field(*var, Field { class: *class, index }));
            }
            Term::Assign(path, value) => self.store_field(*value, last(path)),
            Term::AssignNode(place, value) => self.store_field(*value, place.field),
            Term::SelectNode(place) => {
                let field: Value = self.field(place.field, result.repr);
                self.assign(field, result);
            }
            Term::Select(path) => {
                let field: Value = self.field(last(path), result.repr);
                self.assign(field, result);
            }
            Term::Binary(_, left, _) => {
                let left: Value = self.value(*left);
                self.compare(left.repr);
            }
            Term::Exit(exit) => {
                let value: Value = self.value(exit.value);
                self.assign(value, self.labels[&exit.label]);
            }
            Term::Match(subject, arms) => {
                let subject: Value = self.value(*subject);
                for arm in arms {
                    self.pattern(&arm.pattern, subject);
                    arm.guard
                        .iter()
                        .for_each(|guard| self.block(guard, Value { node: None, repr: Repr::BOOL }));
                    self.block(&arm.body, result);
                }
            }
            Term::ForEach { element, list, body } => {
                let element: Value = self.value(*element);
                self.load(*list, 0, element);
                self.block(body, result);
            }
            Term::Par(..) => {
                for (index, block) in term.blocks().into_iter().enumerate() {
                    let side: Value = self.part(result.node, index, self.reprs.parts(result.repr)[index]);
                    self.block(block, side);
                }
            }
            Term::Block(_) | Term::If(..) | Term::While(..) | Term::For { .. } => {
                term.blocks().into_iter().for_each(|block| self.block(block, result));
            }
            Term::Sub(..) | Term::Reader(_) | Term::Aliases(_) | Term::Freeze(_) => {
                unreachable!("an alias has no value of its own")
            }
            Term::Convert(..) | Term::Literal(_) | Term::Dealloc(_) | Term::Unary(..) | Term::Error => {}
        }
    }

    /// The type of `from` has its marks.
    fn widen(&mut self, from: Value, to: Value) {
        let is_tracked: bool = self.reprs.mark(from.repr).is_some();
        let from: Value = Value { repr: self.reprs.beneath(from.repr), ..from };
        match (self.reprs.kind(from.repr), self.reprs.kind(to.repr)) {
            _ if self.reprs.unmarked(from.repr) == to.repr || self.reprs.has_overflowed() => {
                self.assign(from, to)
            }
            (Kind::Class(_), Kind::Trait(_)) => {
                let receiver: Repr = self.reprs.as_receiver(self.checked.program(), from.repr);
                self.demand(Demand::Receiver(receiver));
            }
            (_, Kind::Any) if !is_tracked => self.demand(Demand::Inspection(from.repr, Purpose::Print)),
            (Kind::Enum(class), Kind::Enum(other)) if class == other => {
                self.rebuild(*class, from.repr, to.repr)
            }
            (Kind::List, Kind::List) | (Kind::Tuple, Kind::Tuple) => {
                let (sources, targets): (Rc<[Repr]>, Rc<[Repr]>) =
                    (self.reprs.parts(from.repr), self.reprs.parts(to.repr));
                for (index, (source, target)) in sources.iter().zip(targets.iter()).enumerate() {
                    let (source, target) =
                        (self.part(from.node, index, *source), self.part(to.node, index, *target));
                    self.widen(source, target);
                }
            }
            _ => {}
        }
    }

    fn rebuild(&mut self, class: ClassId, from: Repr, to: Repr) {
        self.count(1);
        // Each pair counts as a statement, so the search refuses the block well before this many.
        let most: usize = limits::COMPILED_STATEMENTS + limits::COMPILED_COPIES * self.bindings.statements();
        if self.widened.len() > most || !self.widened.insert((from, to)) {
            return;
        }
        let sources: Vec<Repr> = self.reprs.marked_fields(self.checked.program(), from);
        let targets: Vec<Repr> = self.reprs.fields(self.checked.program(), to);
        for (index, (source, target)) in sources.into_iter().zip(targets).enumerate() {
            let [source, target] = [source, target].map(|repr| self.field(Field { class, index }, repr));
            self.widen(source, target);
        }
    }

    fn call(&mut self, call: &Call, result: Value) {
        let types: Vec<Repr> = call
            .types
            .iter()
            .map(|ty| self.reprs.argument(self.checked.program(), ty, &self.types))
            .collect();
        let values: Vec<Value> = call.args.iter().map(|arg| self.value(*arg)).chain([result]).collect();
        let (nodes, parts): (Vec<Option<Node>>, Vec<Repr>) =
            values.iter().map(|value| (value.node, value.repr)).unzip();
        match call.callee {
            Callee::Case(class, case) => {
                call.args
                    .iter()
                    .zip(self.case_fields(class, case))
                    .for_each(|(arg, field)| self.store_field(*arg, field));
            }
            Callee::Builtin(Builtin::Println | Builtin::ToString) => {
                let printed: Repr = self.marked(&call.types[0]);
                self.demand(Demand::Inspection(printed, Purpose::Print));
            }
            Callee::Builtin(_) => self.mix(&values),
            Callee::Slot(slot) => {
                let types: Vec<Repr> =
                    types[self.checked.program().classes[slot.owner.0].types.len()..].to_vec();
                self.demand(Demand::Method(MethodCall { slot, types, parts }, nodes));
            }
            Callee::Var(var) => {
                // The library can only move a value of a type parameter, so each call is followed on its own.
                let only_moves: bool = matches!(self.bindings.get(var), Binding::Function(function, _) if function.span.is_library())
                    && !parts.iter().any(|part| self.reprs.hides_polymorphic(*part));
                match self.callee(var, types, result) {
                    Some(_) if only_moves => self.mix(&values),
                    Some(callee) => self.flow.call(callee, &nodes, &parts, self.reprs),
                    None => {}
                }
            }
        }
    }

    fn mix(&mut self, values: &[Value]) {
        let values: Vec<(Node, Repr)> =
            values.iter().filter_map(|value| Some((value.node?, value.repr))).collect();
        self.flow.mix(&values, self.reprs);
    }

    /// The node of the function that is called. An instantiation has none yet.
    fn callee(&mut self, var: Var, types: Vec<Repr>, result: Value) -> Option<Node> {
        if let Binding::Function(function, params) = self.bindings.get(var) {
            let outer = self.outer_types(params.len() - function.signature.types.len());
            let instance: Instance = Instance { function: function.var, types: outer.chain(types).collect() };
            self.demand(Demand::Instance(instance.clone()));
            return Some(self.flow.node(Place::Function(instance)));
        }
        let Value { node, repr: value } = self.value(var);
        if types.is_empty() {
            return node;
        }
        let instantiation =
            Instantiation { value, types, result: result.node, result_repr: result.repr, span: self.span };
        self.demand(Demand::Instantiation(node?, instantiation));
        None
    }
}
