//! The terms that take one step.

use super::numbers;
use super::step::{At, Step, Stop};
use super::trace::Ending;
use super::value::{Answer, TypeArgument, Value};
use super::world::World;
use crate::calculus::{Collection, Constructor, Term};

impl World<'_> {
    pub fn primitive(&mut self, at: At, term: &Term) -> Step<Answer> {
        let value: Value = match term {
            Term::Literal(literal) => self.store.literal(literal),
            Term::Sub(var, _) => self.value(at, *var)?,
            Term::Widen(var, to) => self.widen(self.value(at, *var)?, to)?,
            Term::Aliases(var) => self.value(at, *var)?.aliases(),
            Term::Reader(var) => self.value(at, *var)?.reader(),
            Term::Alloc(var, _) => {
                return Ok(self.allocate(at, Constructor::Ref, Vec::new(), vec![self.value(at, *var)?]));
            }
            Term::Read(cell) => self.load(at, at.handle(self.subject(at, *cell)?)?, 0)?,
            Term::Write(cell, var) => {
                self.save(at, at.handle(self.subject(at, *cell)?)?, 0, self.value(at, *var)?)?;
                Value::Unit
            }
            Term::Dealloc(var) => {
                self.free(at, self.subject(at, *var)?)?;
                Value::Unit
            }
            Term::Freeze(var) => self.freeze(at, self.subject(at, *var)?)?,
            Term::Tuple(parts) => self.store.tuple(self.values(at, parts)?),
            Term::Project(var, index) => self.project(at, self.value(at, *var)?, *index)?,
            Term::Collection(kind, element, elements) => {
                let types: Vec<TypeArgument> = self.type_arguments(at, std::slice::from_ref(element));
                return self.collect(at, *kind, types, self.values(at, elements)?);
            }
            Term::Unary(op, var) => numbers::unary(at, *op, self.value(at, *var)?)?,
            Term::Binary(op, left, right) => {
                self.binary(at, *op, self.value(at, *left)?, self.value(at, *right)?)?
            }
            Term::Convert(var, to) => numbers::convert(at, self.value(at, *var)?, *to)?,
            Term::New(class, types, fields) => {
                return Ok(self.construct(
                    at,
                    *class,
                    self.type_arguments(at, types),
                    self.values(at, fields)?,
                ));
            }
            Term::Select(path) => self.select(at, self.subject(at, path.var)?, &path.fields, true)?,
            Term::Assign(path, var) => self.assign(at, path, self.value(at, *var)?).map(|()| Value::Unit)?,
            Term::NewNode(arena, class, types, fields) => {
                let (types, fields) = (self.type_arguments(at, types), self.values(at, fields)?);
                self.new_node(at, at.handle(self.subject(at, *arena)?)?, *class, types, fields)?
            }
            Term::SelectNode(place) => self.select_node(at, *place)?,
            Term::AssignNode(place, var) => {
                self.assign_node(at, *place, self.value(at, *var)?).map(|()| Value::Unit)?
            }
            Term::Error => return Err(Stop::Halt(Ending::NotRunnable)),
            Term::Call(_)
            | Term::Block(_)
            | Term::If(..)
            | Term::Match(..)
            | Term::Exit(_)
            | Term::While(..)
            | Term::ForEach { .. }
            | Term::For { .. }
            | Term::Par(..) => {
                return Err(at.stuck("not a primitive"));
            }
        };
        Ok(value.into())
    }

    fn project(&self, at: At, tuple: Value, index: usize) -> Step<Value> {
        let Value::Tuple(parts) = tuple else { return Err(at.stuck("not a tuple")) };
        self.store.tuples[parts].get(index).copied().ok_or_else(|| at.stuck("no such part"))
    }

    pub fn allocate(
        &mut self,
        at: At,
        constructor: Constructor,
        types: Vec<TypeArgument>,
        slots: Vec<Value>,
    ) -> Answer {
        let resource: usize = self.make(at, constructor, types, slots);
        self.answer(resource)
    }

    pub fn collect(
        &mut self,
        at: At,
        kind: Collection,
        types: Vec<TypeArgument>,
        elements: Vec<Value>,
    ) -> Step<Answer> {
        Ok(match kind {
            Collection::List => self.store.list(&elements).into(),
            Collection::Array => self.allocate(at, Constructor::Array, types, elements),
            Collection::Buffer => self.allocate(at, Constructor::Buffer, types, elements),
            Collection::Set => {
                let mut keys: Vec<Value> = Vec::new();
                for element in elements {
                    if self.position(&keys, element)?.is_none() {
                        keys.push(element);
                    }
                }
                self.allocate(at, Constructor::Set, types, keys)
            }
        })
    }

    pub fn position(&mut self, keys: &[Value], key: Value) -> Step<Option<usize>> {
        for (position, known) in keys.iter().enumerate() {
            if self.equal(*known, key)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}
