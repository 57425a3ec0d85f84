//! The terms that take one step.

use super::numbers;
use super::step::{At, Step, Stop};
use super::trace::Ending;
use super::value::{Answer, Handle, Value, append};
use super::world::World;
use crate::calculus::{ClassId, Collection, Constructor, Field, Term};

impl World<'_> {
    pub fn primitive(&mut self, at: At, term: &Term) -> Step<Answer> {
        let value: Value = match term {
            Term::Literal(literal) => self.store.literal(literal),
            Term::NewNode(..) | Term::SelectNode(_) | Term::AssignNode(..) => return Err(at.stuck("nodes")),
            Term::Aliases(var) | Term::Sub(var, _) | Term::Widen(var, _) => self.value(at, *var)?,
            Term::Reader(var) => self.value(at, *var)?.reader(),
            Term::Alloc(var, _) => {
                return Ok(self.allocate(at, Constructor::Ref, vec![self.value(at, *var)?]));
            }
            Term::Read(cell) => self.load(at, at.handle(self.value(at, *cell)?)?, 0)?,
            Term::Write(cell, var) => {
                self.save(at, at.handle(self.value(at, *cell)?)?, 0, self.value(at, *var)?)?;
                Value::Unit
            }
            Term::Dealloc(var) => {
                self.free(at, at.handle(self.value(at, *var)?)?)?;
                Value::Unit
            }
            Term::Freeze(var) => self.freeze(at, at.handle(self.value(at, *var)?)?)?,
            Term::Tuple(parts) => self.store.tuple(self.values(at, parts)?),
            Term::Project(var, index) => self.project(at, self.value(at, *var)?, *index)?,
            Term::Collection(kind, _, elements) => {
                return self.collect(at, *kind, self.values(at, elements)?);
            }
            Term::Unary(op, var) => numbers::unary(at, *op, self.value(at, *var)?)?,
            Term::Binary(op, left, right) => {
                self.binary(at, *op, self.value(at, *left)?, self.value(at, *right)?)?
            }
            Term::Convert(var, to) => numbers::convert(at, self.value(at, *var)?, *to)?,
            Term::New(class, _, fields) => return Ok(self.construct(at, *class, self.values(at, fields)?)),
            Term::Select(path) => self.select(at, self.value(at, path.var)?, &path.fields)?,
            Term::Assign(path, var) => {
                let (last, before) =
                    path.fields.split_last().ok_or_else(|| at.stuck("no field to assign"))?;
                let owner: Value = self.select(at, self.value(at, path.var)?, before)?;
                self.save(at, at.handle(owner)?, last.index, self.value(at, *var)?)?;
                Value::Unit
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

    pub fn collect(&mut self, at: At, kind: Collection, elements: Vec<Value>) -> Step<Answer> {
        Ok(match kind {
            Collection::List => self.store.list(&elements).into(),
            Collection::Array => self.allocate(at, Constructor::Array, elements),
            Collection::Buffer => self.allocate(at, Constructor::Buffer, elements),
            Collection::Set => {
                let mut keys: Vec<Value> = Vec::new();
                for element in elements {
                    if self.position(&keys, element)?.is_none() {
                        keys.push(element);
                    }
                }
                self.allocate(at, Constructor::Set, keys)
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

    fn construct(&mut self, at: At, class: ClassId, fields: Vec<Value>) -> Answer {
        if self.program.classes[class.0].mutable {
            self.allocate(at, Constructor::Class(class), fields)
        } else {
            Value::Record(class, append(&mut self.store.tuples, fields)).into()
        }
    }

    fn select(&mut self, at: At, mut value: Value, fields: &[Field]) -> Step<Value> {
        let mut is_reader: bool = false;
        for Field { class, index } in fields {
            let is_of_class: bool = self.store.instance(value).is_some_and(|(actual, _)| actual == *class);
            let found = self.fields(value).nth(*index).filter(|_| is_of_class);
            let (field, inner) = found.ok_or_else(|| at.stuck("no such field"))?;
            if let Value::Resource(owner @ Handle { is_reader: owner_is_reader, .. }) = value {
                is_reader |= owner_is_reader;
                // Following a tracked field needs its owner alive, but uses no capability.
                self.load(
                    if field.kind.is_tracked() { At { guard: None, ..at } } else { at },
                    owner,
                    *index,
                )?;
            }
            value = if is_reader { inner.reader() } else { inner };
        }
        Ok(value)
    }
}
