//! From a block's entries to all the instances that they reach, through calls, traits and polymorphic values.

use super::bindings::{Binding, Bindings};
use super::errors::Refusal;
use super::flow::{Flow, Node, Place, Source, Step};
use super::repr::{Kind, Mark, Repr, Reprs};
use super::terms::{self, Demand, Instantiation, MethodCall, Purpose};
use super::{Instance, Instances};
use crate::calculus::{Body, ClassKind, Export, Program, Var};
use crate::diagnostic::Diagnostic;
use crate::kernel::Checked;
use crate::limits;
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many steps of a polymorphic value, or tries of a class at a call, count for one statement.
const STEPS_PER_STATEMENT: usize = 64;

struct Search<'a> {
    checked: &'a Checked,
    bindings: &'a Bindings<'a>,
    reprs: Reprs,
    flow: Flow,
    found: FxHashSet<Instance>,
    /// Each with the statement that first needed it.
    waiting: Vec<(Instance, Span)>,
    instantiations: Vec<Instantiation>,
    /// The classes that stand behind a trait, each with how many of `calls` it has seen.
    receivers: Vec<(Repr, usize)>,
    known_receivers: FxHashSet<Repr>,
    calls: Vec<(MethodCall, Span)>,
    call_numbers: FxHashMap<MethodCall, usize>,
    inspected: FxHashSet<(Repr, Purpose)>,
    steps_left: usize,
}

type Searched = Result<(), Diagnostic>;

/// The functions that Rust calls.
fn entries(program: &Program) -> Vec<Var> {
    let Some(exports) = &program.exports else { return vec![program.main.var] };
    let functions = exports.iter().flat_map(|export| match export {
        Export::Function(exported) => vec![exported.function],
        Export::Class { constructor, methods, .. } => {
            constructor.iter().copied().chain(methods.iter().map(|method| method.function)).collect()
        }
    });
    functions.collect()
}

pub fn run(checked: &Checked, bindings: &Bindings<'_>) -> Result<Instances, Diagnostic> {
    let statements: usize = limits::COMPILED_STATEMENTS + limits::COMPILED_COPIES * bindings.statements();
    let mut search: Search<'_> = Search {
        checked,
        bindings,
        reprs: Reprs::default(),
        flow: Flow::default(),
        found: FxHashSet::default(),
        waiting: Vec::new(),
        instantiations: Vec::new(),
        receivers: Vec::new(),
        known_receivers: FxHashSet::default(),
        calls: Vec::new(),
        call_numbers: FxHashMap::default(),
        inspected: FxHashSet::default(),
        steps_left: statements * STEPS_PER_STATEMENT,
    };
    for var in entries(checked.program()) {
        let Binding::Function(function, params) = bindings.get(var) else { continue };
        let types: Rc<[Repr]> =
            (0..params.len()).map(|index| search.reprs.intern(Kind::Param(index))).collect();
        search.need(Instance { function: function.var, types }, function.span);
    }
    while search.step()? {}
    Ok(Instances { reprs: search.reprs, found: search.found })
}

impl Search<'_> {
    /// Takes the newest instance first, so that types that grow without end reach their limit soon.
    fn step(&mut self) -> Result<bool, Diagnostic> {
        if let Some((instance, span)) = self.waiting.pop() {
            return self.visit(&instance, span).map(|()| true);
        }
        match self.flow.step() {
            Some(Step::Met(source, number)) => self.instantiate(source, number)?,
            Some(Step::Moved) => self.spend(1, self.checked.program().value_span)?,
            None => return self.dispatch(),
        }
        Ok(true)
    }

    fn need(&mut self, instance: Instance, span: Span) {
        if self.found.insert(instance.clone()) {
            self.waiting.push((instance, span));
        }
    }

    fn spend(&mut self, steps: usize, span: Span) -> Searched {
        self.steps_left = self.steps_left.saturating_sub(steps);
        match self.steps_left {
            _ if self.reprs.has_overflowed() => Err(Refusal::GrowingType.diagnostic(span)),
            0 => Err(Refusal::TooManyCopies.diagnostic(span)),
            _ => Ok(()),
        }
    }

    fn visit(&mut self, instance: &Instance, needed_at: Span) -> Searched {
        let Binding::Function(function, _) = self.bindings.get(instance.function) else { return Ok(()) };
        let program: &Program = self.checked.program();
        let is_plain = |repr: &Repr| self.reprs.has_overflowed() || self.reprs.is_plain_data(program, *repr);
        if matches!(function.body, Body::Extern(_)) && !instance.types.iter().all(is_plain) {
            return Err(Refusal::ExternAtObject.diagnostic(needed_at));
        }
        let walked =
            terms::walk(self.checked, self.bindings, instance, needed_at, &mut self.reprs, &mut self.flow);
        self.spend(walked.statements * STEPS_PER_STATEMENT, walked.overflow.unwrap_or(needed_at))?;
        walked.demands.into_iter().try_for_each(|(demand, span)| self.meet(demand, span))
    }

    fn meet(&mut self, demand: Demand, span: Span) -> Searched {
        match demand {
            Demand::Instance(instance) => self.need(instance, span),
            Demand::Inspection(repr, purpose) => self.inspect(repr, purpose, span)?,
            Demand::Receiver(class) => {
                self.inspect(class, Purpose::Print, span)?;
                self.receivers.extend(self.known_receivers.insert(class).then_some((class, 0)))
            }
            Demand::Instantiation(value, instantiation) => {
                self.flow.add_use(value, self.instantiations.len());
                self.instantiations.push(instantiation);
            }
            Demand::Method(call, parts) => {
                self.refuse_types_from_rust(&call.types, span)?;
                let number: usize = *self.call_numbers.entry(call.clone()).or_insert_with(|| {
                    self.calls.push((call.clone(), span));
                    self.calls.len() - 1
                });
                let method: Node = self.flow.node(Place::Method(number));
                self.flow.call(method, &parts, &call.parts, &self.reprs);
            }
        }
        Ok(())
    }

    /// Printing and comparing need a function for each enum that they reach, and printing each `toString`.
    fn inspect(&mut self, whole: Repr, purpose: Purpose, span: Span) -> Searched {
        let (program, mut pending): (&Program, Vec<Repr>) = (self.checked.program(), vec![whole]);
        while let Some(repr) = pending.pop() {
            if !self.inspected.insert((repr, purpose)) {
                continue;
            }
            let (kind, types): (Kind, Rc<[Repr]>) = (self.reprs.kind(repr).clone(), self.reprs.parts(repr));
            match kind {
                Kind::Class(id) | Kind::Enum(id) => match program.classes[id.0].to_string {
                    Some(function) if purpose == Purpose::Print => {
                        let receiver: Repr = self.reprs.as_receiver(program, repr);
                        let types: Rc<[Repr]> = self.reprs.parts(receiver);
                        self.need(Instance { function: self.bindings.resolve(function), types }, span);
                    }
                    _ if kind == Kind::Enum(id) => {
                        pending.extend(match purpose {
                            Purpose::Print => self.reprs.marked_fields(program, repr),
                            Purpose::Compare => self.reprs.fields(program, repr),
                        });
                        self.spend(STEPS_PER_STATEMENT, span)?;
                    }
                    _ => {}
                },
                Kind::Tuple
                | Kind::List
                | Kind::Ref
                | Kind::Array
                | Kind::Buffer
                | Kind::Set
                | Kind::Marked(Mark::Shown) => {
                    pending.extend(types.iter());
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// An exported object may hold a table that an earlier call from Rust made for other types.
    fn refuse_types_from_rust(&self, types: &[Repr], span: Span) -> Searched {
        let program: &Program = self.checked.program();
        let holds_tables = |export: &Export| matches!(export, Export::Class { class, .. } if program.classes[class.0].kind != ClassKind::Enum);
        let is_refused: bool = types.iter().any(|repr| self.reprs.params(*repr) > 0)
            && program.exports.iter().flatten().any(holds_tables);
        if is_refused { Err(Refusal::TypeFromRust.diagnostic(span)) } else { Ok(()) }
    }

    fn instantiate(&mut self, source: Source, number: usize) -> Searched {
        let Instantiation { value, types, result, result_repr, span } = self.instantiations[number].clone();
        let given: Node = match source {
            Source::Object => {
                self.refuse_types_from_rust(&types, span)?;
                self.flow.node(Place::InObject)
            }
            Source::Lambda(_, repr) if !self.reprs.may_equal(repr, value) => return self.spend(1, span),
            Source::Lambda(Instance { function, types: outer }, _) => {
                let instance: Instance =
                    Instance { function, types: outer.iter().copied().chain(types).collect() };
                self.need(instance.clone(), span);
                let function: Node = self.flow.node(Place::Function(instance));
                self.flow.part(function, 0)
            }
        };
        if let Some(result) = result {
            self.flow.assign(given, result, result_repr, &self.reprs);
        }
        self.spend(1, span)
    }

    /// Tries each class at the calls through a trait that it has not seen. Tells whether there were any.
    fn dispatch(&mut self) -> Result<bool, Diagnostic> {
        let mut tried: bool = false;
        for index in 0..self.receivers.len() {
            let (class, seen): (Repr, usize) = self.receivers[index];
            self.receivers[index].1 = self.calls.len();
            tried |= seen < self.calls.len();
            (seen..self.calls.len()).try_for_each(|number| self.serve(class, number))?;
        }
        Ok(tried)
    }

    fn serve(&mut self, class: Repr, number: usize) -> Searched {
        let (program, (call, span)) = (self.checked.program(), &self.calls[number]);
        let Kind::Class(id) = *self.reprs.kind(class) else { return Ok(()) };
        let Some(given) = program.classes[id.0].implementations.iter().find(|given| given.slot == call.slot)
        else {
            return Ok(());
        };
        let (call, span): (MethodCall, Span) = (call.clone(), *span);
        if self.reprs.may_extend(program, class, call.parts[0]) {
            let types: Rc<[Repr]> = self.reprs.parts(class).iter().chain(&call.types).copied().collect();
            let instance: Instance = Instance { function: self.bindings.resolve(given.function), types };
            self.need(instance.clone(), span);
            let (function, method) =
                (self.flow.node(Place::Function(instance)), self.flow.node(Place::Method(number)));
            let parts: Vec<Option<Node>> =
                (0..call.parts.len()).map(|index| Some(self.flow.part(method, index))).collect();
            self.flow.call(function, &parts, &call.parts, &self.reprs);
        }
        self.spend(1, span)
    }
}
