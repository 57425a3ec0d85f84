//! The state of a run, apart from its control.

use super::homes::Homes;
use super::ordering::Ordering;
use super::shared::Shared;
use super::step::{At, Step, Stop};
use super::trace::{Action, Ending, Event, Location, Origin, Panic, Thread};
use super::use_sets::UseSets;
use super::value::{Answer, Binding, Handle, Store, Value};
use crate::calculus::{ClassKind, Constructor, Let, Program, Var, VarSupply};
use std::collections::BTreeMap;

/// How far a run may go, and what it is held to.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub fuel: usize,
    pub visits: usize,
    pub guarded: bool,
    /// Whether a schedule decides only the order of operations on channels, mutexes and atomics.
    pub is_coarse: bool,
}

pub struct World<'p> {
    pub program: &'p Program,
    pub store: Store<'p>,
    pub events: Vec<Event>,
    pub threads: Vec<Thread>,
    pub ordering: Ordering,
    pub homes: Homes,
    /// The state of each channel, mutex and atomic, by its resource.
    pub shared: BTreeMap<usize, Shared>,
    /// How each thread ended that panicked.
    pub panics: BTreeMap<usize, Panic>,
    pub supply: VarSupply,
    /// `None` if the machine is not guarded.
    pub guards: Option<UseSets>,
    fuel: usize,
}

impl<'p> World<'p> {
    pub fn new(program: &'p Program, settings: Settings) -> World<'p> {
        World {
            program,
            store: Store::default(),
            events: Vec::new(),
            threads: vec![Thread { origin: Origin::Main, span: program.main.span }],
            ordering: Ordering::new(settings.visits),
            homes: Homes::default(),
            shared: BTreeMap::new(),
            panics: BTreeMap::new(),
            supply: program.supply.clone(),
            guards: settings.guarded.then(UseSets::default),
            fuel: settings.fuel,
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
            Some(Binding::Value(value, _)) => Ok(*value),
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
        self.store.bind(at.scope, var, Binding::Value(value, self.homes.now()));
    }

    /// `s-unpack`
    pub fn unpack(&mut self, at: At, binding: &Let, answer: Answer) -> Step<()> {
        if !binding.span.is_library() {
            self.reveal(at.on(binding.span), answer.value);
        }
        self.bind(at, binding.var, answer.value);
        if let [root] = binding.roots[..] {
            self.name(answer.value, root);
        }
        if self.guards.is_some() {
            if binding.roots.len() != answer.roots.len() {
                return Err(at.on(binding.span).stuck("as many roots as witnesses are needed"));
            }
            for (root, footprint) in binding.roots.iter().zip(answer.roots) {
                self.store.bind(at.scope, *root, Binding::Root(footprint));
            }
        }
        Ok(())
    }

    /// The resource of `value`, and with an instance of a library class also those that it is made of.
    fn parts(&self, value: Value) -> Vec<usize> {
        let handle = match value {
            Value::Resource(handle) if !self.is_hidden(handle.resource) => handle,
            Value::Shared(resource) => return vec![resource],
            _ => return Vec::new(),
        };
        let fields: &[Value] =
            if self.is_library_instance(handle.resource) { self.store.window(handle) } else { &[] };
        [vec![handle.resource], fields.iter().flat_map(|field| self.parts(*field)).collect()].concat()
    }

    /// Whether it is a slot or an arena, of which the user knows nothing.
    pub fn is_hidden(&self, resource: usize) -> bool {
        matches!(self.store.mutables[resource].constructor, Constructor::Slot | Constructor::Arena)
    }

    pub fn is_node(&self, resource: usize) -> bool {
        matches!(self.store.mutables[resource].constructor,
            Constructor::Class(class) if self.program.classes[class.0].kind == ClassKind::Node)
    }

    /// Notes where the user would look for `value` from now on. An `Option` around it changes nothing.
    pub fn place(&mut self, value: Value, place: Option<Location>) {
        let content: Value = match value {
            Value::Case(_, _, fields) if self.store.tuples[fields].len() == 1 => self.store.tuples[fields][0],
            _ => value,
        };
        if let Value::Resource(Handle { resource, .. }) | Value::Node(resource) | Value::Shared(resource) =
            content
        {
            self.store.mutables[resource].places.push((self.events.len(), place));
        }
    }

    pub fn is_library_instance(&self, resource: usize) -> bool {
        matches!(self.store.mutables[resource].constructor,
            Constructor::Class(class) if self.program.classes[class.0].name.span.is_library())
    }

    /// The user's code has `value` now. If the library made it, this is where the user sees it made.
    fn reveal(&mut self, at: At, value: Value) {
        let parts: Vec<usize> = self.parts(value);
        if let Some(whole) = parts.first().filter(|whole| self.store.mutables[**whole].is_inner) {
            let action: Action = Action::Alloc(Location::whole(*whole));
            self.events.push(Event { thread: at.thread, span: at.span, action, is_inner: false });
            // Its elements come with it.
            let mut pending: Vec<usize> = parts;
            while let Some(part) = pending.pop() {
                if std::mem::take(&mut self.store.mutables[part].is_inner) {
                    pending.extend(
                        self.homes
                            .guests(part)
                            .into_iter()
                            .flat_map(|guest| self.parts(Value::Resource(Handle::to(guest)))),
                    );
                }
            }
        }
    }

    fn name(&mut self, value: Value, var: Var) {
        if let Some(name) = self.program.names.get(var).filter(|name| !name.span.is_library()) {
            for part in self.parts(value) {
                let made = &mut self.store.mutables[part];
                if made.name.is_none() {
                    (made.name, made.named) = (Some(name.text.clone()), self.events.len());
                }
            }
        }
    }
}
