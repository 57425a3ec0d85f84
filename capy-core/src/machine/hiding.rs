//! What printing may not look at, since a type variable or `Any` hides that it is tracked.

use super::arguments::is_tracked;
use super::step::{At, Step};
use super::value::{Closure, State, Value};
use super::world::World;
use crate::calculus::{Class, ClassKind, Shape, Type, Var};
use crate::limits::with_deep_stack;
use std::rc::Rc;

/// What the static type of a value says to printing.
#[derive(Clone, Default)]
pub struct Sight {
    pub is_hidden: bool,
    /// Whether it would be hidden behind a type variable.
    pub is_tracked: bool,
    /// One for each part or type argument. `None` behind a type variable, a trait or `Any`.
    pub parts: Option<Rc<[Sight]>>,
}

impl Sight {
    pub fn part(&self, position: usize) -> Sight {
        self.parts.as_ref().and_then(|parts| parts.get(position)).cloned().unwrap_or_default()
    }
}

impl World<'_> {
    pub fn sight(&self, at: At, ty: &Type) -> Sight {
        self.sight_with(ty, &|var| {
            let is_tracked: bool = self.stands_for_tracked(at.scope, var);
            Sight { is_hidden: is_tracked, is_tracked, parts: None }
        })
    }

    /// The sight of a field of type `ty`, in an enum that is seen as `whole`.
    pub fn field_sight(&self, class: &Class, whole: &Sight, ty: &Type) -> Sight {
        self.sight_with(ty, &|var| {
            let position: Option<usize> = class.types.iter().position(|param| param.var == var);
            position.map(|position| whole.part(position)).unwrap_or_default()
        })
    }

    fn sight_with(&self, ty: &Type, variable: &dyn Fn(Var) -> Sight) -> Sight {
        if let Some(element) = ty.owned() {
            return Sight { is_tracked: true, ..self.sight_with(element, variable) };
        }
        let is_tracked: bool = is_tracked(ty, &|var| variable(var).is_tracked);
        let all = |types: &[Type]| Some(types.iter().map(|ty| self.sight_with(ty, variable)).collect());
        let parts: Option<Rc<[Sight]>> = match &ty.shape {
            Shape::Var(var) if ty.captures.is_empty() => return variable(*var),
            Shape::Var(_) => return Sight { is_hidden: true, is_tracked, parts: None },
            Shape::Tuple(parts) => all(parts),
            Shape::List(element) => all(std::slice::from_ref(element)),
            Shape::Object(object) => match object.class().map(|class| self.program.classes[class.0].kind) {
                Some(ClassKind::Trait) => None,
                _ => all(&object.args),
            },
            _ => None,
        };
        Sight { is_hidden: false, is_tracked, parts }
    }

    /// `value` at the wider type `to`. Where that has `Any`, all that is left of a tracked value is that it was.
    pub fn widen(&mut self, value: Value, to: &Type) -> Step<Value> {
        if !to.any_part(&mut |part| part.shape == Shape::Top) {
            return Ok(value);
        }
        self.spend(1)?;
        let (types, parts): (Vec<Type>, Vec<Value>) = match (&to.shape, value) {
            (Shape::Top, _) => {
                let is_hidden: bool = !to.captures.is_empty() || self.holds_tracked(value)?;
                return Ok(if is_hidden { Value::Hidden } else { value });
            }
            (Shape::Tuple(types), Value::Tuple(parts)) => (types.to_vec(), self.store.tuples[parts].clone()),
            (Shape::List(element), Value::Cons(_)) => {
                let elements: Vec<Value> = self.store.elements(value);
                (vec![Type::clone(element); elements.len()], elements)
            }
            (Shape::Object(object), Value::Case(class, case, fields))
                if object.class() == Some(class) && !self.is_owning(value) =>
            {
                let types = self.program.classes[class.0].case_types(case, &object.args, &self.supply);
                (types.unwrap_or_default(), self.store.tuples[fields].clone())
            }
            _ => return Ok(value),
        };
        let parts = parts.into_iter().zip(&types).map(|(part, ty)| with_deep_stack(|| self.widen(part, ty)));
        let parts: Vec<Value> = parts.collect::<Step<Vec<Value>>>()?;
        Ok(match value {
            Value::Tuple(_) => self.store.tuple(parts),
            Value::Case(class, case, _) => Value::Case(class, case, self.store.fields(Vec::new(), parts)),
            _ => self.store.list(&parts),
        })
    }

    fn is_owning(&self, value: Value) -> bool {
        matches!(value, Value::Case(class, ..) if self.program.classes[class.0].mutable)
            || self.store.types(value).iter().any(|argument| argument.is_own)
    }

    fn holds_tracked(&mut self, value: Value) -> Step<bool> {
        let mut pending: Vec<Value> = vec![value];
        while let Some(value) = pending.pop() {
            self.spend(1)?;
            let store = &self.store;
            let is_tracked: bool = match value {
                Value::Node(_) => true,
                Value::Resource(handle) => !matches!(store.mutables[handle.resource].state, State::Frozen(_)),
                Value::Closure(closure) => {
                    let Closure { function, .. } = store.closures[closure];
                    !function.captures.is_empty()
                }
                _ => store.types(value).iter().any(|argument| argument.is_tracked),
            };
            match value {
                _ if is_tracked => return Ok(true),
                Value::Tuple(parts) | Value::Record(_, parts) | Value::Case(_, _, parts) => {
                    pending.extend(&store.tuples[parts]);
                }
                Value::Cons(_) => pending.extend(store.elements(value)),
                _ => {}
            }
        }
        Ok(false)
    }
}
