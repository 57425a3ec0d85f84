//! The state of a run, apart from its control.

use super::guards::Guards;
use super::ordering::Ordering;
use super::value::{Answer, Binding, Handle, Mutable, State, Store, Value};
use super::{Choice, Ending, Event, Fault, Machine, Origin, Panic, Resource, ResourceKind, Run, Thread};
use crate::calculus::{Class, Constructor, Let, Program, Var};
use crate::span::Span;

pub struct World<'p> {
    pub program: &'p Program,
    pub store: Store<'p>,
    pub events: Vec<Event>,
    pub threads: Vec<Thread>,
    pub ordering: Ordering,
    /// `None` if the machine is not guarded.
    pub guards: Option<Guards>,
    fuel: usize,
}

/// Where a step is taken.
#[derive(Clone, Copy, Debug)]
pub struct At {
    pub thread: usize,
    pub scope: usize,
    /// The innermost use set.
    pub guard: Option<usize>,
    pub span: Span,
}

/// Why a step has no result.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Ends its thread.
    Panic(Panic),
    /// Ends the run.
    Halt(Ending),
}

pub type Step<T> = Result<T, Stop>;

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Halt(Ending::Fault(fault))
    }
}

impl At {
    pub fn stuck(self, reason: &'static str) -> Stop {
        Fault::Stuck { reason, span: self.span }.into()
    }

    pub fn panic(self, reason: &'static str) -> Stop {
        Stop::Panic(Panic { reason, span: self.span })
    }

    pub fn handle(self, value: Value) -> Step<Handle> {
        if let Value::Resource(handle) = value { Ok(handle) } else { Err(self.stuck("not a mutable value")) }
    }

    pub fn int(self, value: Value) -> Step<i64> {
        if let Value::Int(number) = value { Ok(number) } else { Err(self.stuck("not an `Int`")) }
    }

    pub fn truth(self, value: Value) -> Step<bool> {
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(self.stuck("not a `Bool`")) }
    }
}

impl<'p> World<'p> {
    pub fn new(machine: Machine<'p>) -> World<'p> {
        World {
            program: machine.program,
            store: Store::default(),
            events: Vec::new(),
            threads: vec![Thread { origin: Origin::Main, span: machine.program.main.span }],
            ordering: Ordering::new(machine.visits),
            guards: machine.guarded.then(Guards::default),
            fuel: machine.fuel,
        }
    }

    pub fn spend(&mut self, cost: usize) -> Step<()> {
        match self.fuel.checked_sub(cost) {
            Some(left) if !self.ordering.is_exhausted() => self.fuel = left,
            _ => return Err(Stop::Halt(Ending::OutOfFuel)),
        }
        Ok(())
    }

    pub fn value(&self, at: At, var: Var) -> Step<Value> {
        match self.store.lookup(at.scope, var) {
            Some(Binding::Value(value)) => Ok(*value),
            _ => Err(at.stuck("an unbound variable")),
        }
    }

    pub fn values(&self, at: At, vars: &[Var]) -> Step<Vec<Value>> {
        vars.iter().map(|var| self.value(at, *var)).collect()
    }

    /// `at`, in a new scope inside its own.
    pub fn nested(&mut self, at: At) -> At {
        At { scope: self.store.new_scope(Some(at.scope)), ..at }
    }

    pub fn bind(&mut self, at: At, var: Var, value: Value) {
        self.name(value, var);
        self.store.bind(at.scope, var, Binding::Value(value));
    }

    /// `s-unpack`
    pub fn unpack(&mut self, at: At, binding: &Let, answer: Answer) -> Step<()> {
        self.bind(at, binding.var, answer.value);
        if let [root] = binding.roots[..] {
            self.name(answer.value, root);
        }
        if self.guards.is_some() {
            if binding.roots.len() != answer.roots.len() {
                return Err(At { span: binding.span, ..at }.stuck("as many roots as witnesses are needed"));
            }
            for (root, footprint) in binding.roots.iter().zip(answer.roots) {
                self.store.bind(at.scope, *root, Binding::Root(footprint));
            }
        }
        Ok(())
    }

    fn name(&mut self, value: Value, var: Var) {
        if let Value::Resource(handle) = value
            && let Mutable { name: name @ None, .. } = &mut self.store.mutables[handle.resource]
        {
            *name = self.program.names.get(var).map(|name| name.text.clone());
        }
    }

    pub fn finish(mut self, result: Step<Answer>, choices: Vec<Choice>) -> Run {
        let ending: Ending = match result.and_then(|answer| self.display(answer.value)) {
            Ok(shown) => Ending::Value(shown),
            Err(Stop::Panic(panic)) => Ending::Panic(panic),
            Err(Stop::Halt(ending)) => ending,
        };
        let resources: Vec<Resource> = self.store.mutables.iter().map(|made| self.resource(made)).collect();
        Run { ending, events: self.events, threads: self.threads, resources, choices }
    }

    fn resource(&self, made: &Mutable) -> Resource {
        let kind: ResourceKind = match made.constructor {
            Constructor::Ref => ResourceKind::Cell,
            Constructor::Array => ResourceKind::Array,
            Constructor::Buffer => ResourceKind::Buffer,
            Constructor::Class(class) => {
                let Class { name, fields, .. } = &self.program.classes[class.0];
                let fields = fields.iter().map(|field| field.name.text.clone());
                ResourceKind::Instance { class: name.text.clone(), fields: fields.collect() }
            }
        };
        Resource {
            name: made.name.clone(),
            kind,
            span: made.span,
            is_live: !matches!(made.state, State::Dead(_)),
            contents: made.slots.iter().map(|value| self.store.scalar(*value)).collect(),
        }
    }
}
