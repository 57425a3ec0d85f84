//! The ways into and out of blocks, calls and the sides of a `par`.

use super::footprint::Footprint;
use super::step::{At, Step, Stop};
use super::trace::{Ending, Origin, Rule};
use super::value::{Answer, Binding, Closure, Handle, TypeArgument, Value, append};
use super::world::World;
use crate::calculus::{
    Block, Body, Branch, Builtin, Call, Callee, Captures, ClassId, Function, Mode, SlotId, Type, Var,
};
use crate::span::Span;

/// A block, and a new scope to run it in.
#[derive(Clone, Copy)]
pub struct Entry<'p> {
    pub block: &'p Block,
    pub at: At,
}

/// A call of a primitive.
pub struct Primitive<'p> {
    pub builtin: Builtin,
    /// The type arguments as the call has them, and what they come to.
    pub written: &'p [Type],
    pub types: Vec<TypeArgument>,
    pub args: Vec<Value>,
}

/// What a call comes to.
pub enum Target<'p> {
    Body(Entry<'p>),
    Builtin(Primitive<'p>),
    Answer(Answer),
}

fn body(function: &Function) -> Step<&Block> {
    match &function.body {
        Body::Block(block) => Ok(block),
        Body::Extern(_) => Err(Stop::Halt(Ending::NotRunnable)),
    }
}

impl<'p> World<'p> {
    pub fn enter_main(&mut self) -> Step<Entry<'p>> {
        let main: &'p Function = &self.program.main;
        if !self.program.inputs.is_empty() {
            return Err(Stop::Halt(Ending::NotRunnable));
        }
        let at: At = At {
            thread: 0,
            scope: self.store.new_scope(None),
            guard: None,
            entered: 0,
            span: main.span,
            is_in_library: false,
        };
        Ok(Entry { block: body(main)?, at })
    }

    pub fn enter(&mut self, at: At, block: &'p Block) -> Entry<'p> {
        Entry { block, at: self.nested(at) }
    }

    /// One round of a `for`.
    pub fn enter_round(&mut self, at: At, block: &'p Block, index: Var, value: Value) -> Entry<'p> {
        let entry: Entry<'p> = self.enter(at, block);
        self.bind(entry.at, index, value);
        entry
    }

    /// Packs the value of a block whose statements have all run.
    pub fn leave(&self, Entry { block, at }: Entry<'p>) -> Step<Answer> {
        self.pack(at, block.value, &block.witnesses)
    }

    pub fn pack(&self, at: At, value: Var, witnesses: &[Captures]) -> Step<Answer> {
        let value: Value = self.value(at, value)?;
        if self.guards.is_none() {
            return Ok(value.into());
        }
        let taken = witnesses.iter().map(|witness| self.consume(at, witness));
        self.separate(Rule::Witnesses, at.span, &taken.collect::<Step<Vec<Footprint>>>()?)?;
        let roots = witnesses.iter().map(|witness| self.footprint(witness, at.scope, Mode::Write));
        Ok(Answer { value, roots: roots.collect() })
    }

    /// `s-lift`
    pub fn define(&mut self, at: At, functions: &'p [Function]) -> Step<()> {
        self.spend(functions.len())?;
        for function in functions {
            body(function)?;
            let closure: usize = append(&mut self.store.closures, Closure { function, scope: at.scope });
            self.bind(at, function.var, Value::Closure(closure));
        }
        Ok(())
    }

    pub fn call(&mut self, at: At, call: &'p Call) -> Step<Target<'p>> {
        let args: Vec<Value> = self.values(at, &call.args)?;
        let mut types: Vec<TypeArgument> = self.type_arguments(at, &call.types);
        let callee: Var = match call.callee {
            Callee::Var(var) => var,
            Callee::Slot(slot) => {
                let method: Var = self.dispatch(slot, &args).ok_or_else(|| at.stuck("no such method"))?;
                // The class's type arguments take the place of the trait's.
                let of_trait: usize = self.program.classes[slot.owner.0].types.len().min(types.len());
                types.splice(..of_trait, self.class_arguments(args[0]));
                method
            }
            Callee::Case(class, case) => {
                return self.case(at, call, (class, case), types, args).map(Target::Answer);
            }
            Callee::Builtin(builtin) => {
                if matches!(
                    builtin,
                    Builtin::Spawn | Builtin::ToArray | Builtin::ToBuffer | Builtin::TakeLast
                ) {
                    call.captures.iter().try_for_each(|set| self.consume(at, set).map(drop))?;
                }
                // A receiver is read or written. What is only stored may be dead, if a type argument names it.
                if let (Some(receiver), false) = (call.args.first(), call.captures.is_empty()) {
                    self.subject(at, *receiver)?;
                }
                return Ok(Target::Builtin(Primitive { builtin, written: &call.types, types, args }));
            }
        };
        let closure: Closure<'p> = self.closure(at, self.value(at, callee)?)?;
        let mut roots: Vec<Footprint> = Vec::new();
        if self.guards.is_some() {
            for (param, set) in closure.function.signature.captures.iter().zip(&call.captures) {
                if param.role.is_owned() {
                    self.consume(at, set)?;
                }
                roots.push(self.footprint(set, at.scope, Mode::Write));
            }
        }
        self.apply(at, closure, types, roots, &args).map(Target::Body)
    }

    /// The type arguments that an instance was made with, one for each type parameter of its class.
    pub fn class_arguments(&self, value: Value) -> Vec<TypeArgument> {
        let class = if let Value::Case(class, ..) = value {
            Some(class)
        } else {
            self.store.instance(value).map(|(class, _)| class)
        };
        let mut types: Vec<TypeArgument> = self.store.types(value).to_vec();
        types.resize(
            class.map_or(0, |class| self.program.classes[class.0].types.len()),
            TypeArgument::default(),
        );
        types
    }

    /// An enum has no identity, so the root of one with `own` fields stands for just what went into them.
    fn case(
        &mut self,
        at: At,
        call: &Call,
        (id, case): (ClassId, usize),
        types: Vec<TypeArgument>,
        args: Vec<Value>,
    ) -> Step<Answer> {
        let class = &self.program.classes[id.0];
        let has_root: bool = class.mutable || types.last().is_some_and(|element| element.is_own);
        let value: Value = Value::Case(id, case, self.store.fields(types, args));
        if !has_root || self.guards.is_none() {
            return Ok(value.into());
        }
        let owned: &[Captures] = call.captures.get(class.captures.len()..).unwrap_or_default();
        let taken: Vec<Footprint> = owned.iter().map(|set| self.consume(at, set)).collect::<Step<_>>()?;
        self.separate(Rule::Witnesses, at.span, &taken)?;
        let parts = self.tracked_parts(value).into_iter().filter(|part| part.names.is_none());
        self.separate(
            Rule::Ownership,
            at.span,
            &parts.map(|part| self.reach(part.value)).collect::<Vec<Footprint>>(),
        )?;
        let all: Captures = owned.iter().fold(Captures::EMPTY, |all, set| all.union(set));
        Ok(Answer { value, roots: vec![self.footprint(&all, at.scope, Mode::Write)] })
    }

    /// A call by a primitive, for which each `any` stands for just what its argument reaches.
    pub fn call_back(&mut self, at: At, function: Value, args: &[Value]) -> Step<Entry<'p>> {
        let lent = args.iter().filter(|_| self.guards.is_some()).map(|arg| self.reach(*arg));
        self.lend(at, function, args, lent.collect())
    }

    /// The same, with a footprint for each argument.
    pub fn lend(&mut self, at: At, function: Value, args: &[Value], lent: Vec<Footprint>) -> Step<Entry<'p>> {
        let closure: Closure<'p> = self.closure(at, function)?;
        // Like `call`, it binds roots only when guarded: a variable's address must not depend on the caller.
        let params = closure.function.signature.captures.iter().filter(|_| self.guards.is_some());
        let roots: Vec<Footprint> =
            params.filter_map(|param| lent.get(param.role.param()?).cloned()).collect();
        self.apply(at, closure, Vec::new(), roots, args)
    }

    /// Printing's call of a `toString`.
    pub fn call_printer(
        &mut self,
        at: At,
        function: Var,
        types: Vec<TypeArgument>,
        this: Value,
    ) -> Step<Entry<'p>> {
        let closure: Closure<'p> = self.closure(at, self.value(at, function)?)?;
        let params = closure.function.signature.captures.iter().filter(|_| self.guards.is_some());
        let roots: Vec<Footprint> = params.map(|_| self.reach(this)).collect();
        self.apply(at, closure, types, roots, &[this])
    }

    fn dispatch(&self, slot: SlotId, args: &[Value]) -> Option<Var> {
        let (class, _) = self.store.instance(*args.first()?)?;
        let mut implementations = self.program.classes[class.0].implementations.iter();
        implementations.find(|found| found.slot == slot).map(|found| found.function)
    }

    fn closure(&self, at: At, value: Value) -> Step<Closure<'p>> {
        match value {
            Value::Closure(closure) => Ok(self.store.closures[closure]),
            _ => Err(at.stuck("not a function")),
        }
    }

    /// `s-app`, `s-tapp`, `s-capp`, `s-consumer` and `s-unwrap` in one.
    fn apply(
        &mut self,
        at: At,
        closure: Closure<'p>,
        mut types: Vec<TypeArgument>,
        roots: Vec<Footprint>,
        args: &[Value],
    ) -> Step<Entry<'p>> {
        let Closure { function, scope } = closure;
        let (params, captures) = (&function.signature.params, &function.signature.captures);
        if params.len() != args.len() || self.guards.is_some() && captures.len() != roots.len() {
            return Err(at.stuck("the wrong number of arguments"));
        }
        let inside: At = self.nested(At { scope, entered: self.homes.now(), ..at });
        types.resize(function.signature.types.len(), TypeArgument::default());
        for (param, argument) in function.signature.types.iter().zip(types) {
            self.store.bind(inside.scope, param.var, Binding::Type(argument));
        }
        params.iter().zip(args).for_each(|(param, arg)| self.bind(inside, param.var, *arg));
        for (param, footprint) in captures.iter().zip(roots) {
            self.store.bind(inside.scope, param.var, Binding::Root(footprint));
        }
        Ok(Entry { block: body(function)?, at: self.unlock(inside, function)? })
    }

    /// Starts both sides of a `par`, under the guards of `s-par-l` and `s-par-r`.
    pub fn enter_par(&mut self, at: At, left: &'p Branch, right: &'p Branch) -> Step<[Entry<'p>; 2]> {
        let footprint = |uses: &Captures| -> Footprint { self.footprint(uses, at.scope, Mode::Write) };
        self.separate(Rule::Par, at.span, &[footprint(&left.uses), footprint(&right.uses)])?;
        let mut side = |branch: &'p Branch, origin: fn(usize) -> Origin| -> Entry<'p> {
            let forked: At = self.fork(at, origin, branch.span);
            let restricted: At = self.restrict(forked, &branch.uses, branch.span);
            self.enter(restricted, &branch.block)
        };
        Ok([side(left, Origin::Left), side(right, Origin::Right)])
    }

    pub fn enter_thread(&mut self, at: At, origin: fn(usize) -> Origin, function: Value) -> Step<Entry<'p>> {
        let span: Span = self.closure(at, function)?.function.span;
        let forked: At = self.fork(at, origin, span);
        self.call_back(forked, function, &[])
    }

    /// `splitAt`
    pub fn enter_halves(&mut self, at: At, array: Value, mid: Value, function: Value) -> Step<Entry<'p>> {
        let whole: Handle = at.handle(array)?;
        let size: usize = self.size(at, whole)?;
        let mid: Option<usize> = usize::try_from(at.int(mid)?).ok().filter(|mid| *mid <= size);
        let border: usize = whole.start + mid.ok_or_else(|| at.panic("index out of bounds"))?;
        let halves: [Handle; 2] =
            [Handle { end: border, ..whole }, Handle { start: border, end: whole.start + size, ..whole }];
        self.call_back(at, function, &halves.map(Value::Resource))
    }

    /// Lends the elements of a buffer as an array, which cannot change its size.
    pub fn enter_elements(&mut self, at: At, buffer: Value, function: Value) -> Step<Entry<'p>> {
        let buffer: Handle = at.handle(buffer)?;
        let end: usize = self.size(at, buffer)?;
        self.call_back(at, function, &[Value::Resource(Handle { end, ..buffer })])
    }

    /// `s-par-join`
    pub fn pair(&mut self, left: Answer, right: Answer) -> Answer {
        Answer {
            value: self.store.tuple(vec![left.value, right.value]),
            roots: [left.roots, right.roots].concat(),
        }
    }
}
