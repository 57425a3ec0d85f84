//! The primitives that call nothing back.

use super::calls::Primitive;
use super::step::{At, Step};
use super::trace::{Action, Location};
use super::value::{Answer, Handle, Value};
use super::world::World;
use crate::calculus::{AtomicOp, Builtin, Collection, Constructor, Literal, Scalar, Sequence};

impl World<'_> {
    pub fn builtin(&mut self, at: At, call: Primitive<'_>) -> Step<Answer> {
        let (builtin, args): (Builtin, &[Value]) = (call.builtin, &call.args);
        let value: Value = match (builtin, args) {
            (Builtin::Scalar(scalar), _) => self.scalar(at, scalar, args)?,
            (Builtin::Print, [Value::String(text)]) => {
                self.emit(at, Action::PrintPart(self.store.strings[*text].clone()));
                Value::Unit
            }
            (Builtin::Panic, [Value::String(text)]) => return Err(at.panic(&self.store.strings[*text])),
            (Builtin::Fill, [size, value]) => {
                let size: usize = self.reserve(at, *size)?;
                return self.collect(at, Collection::Array, call.types, vec![*value; size]);
            }
            (Builtin::Reserve, [size]) => {
                self.reserve(at, *size)?;
                return self.collect(at, Collection::Buffer, call.types, Vec::new());
            }
            (Builtin::Cons, [head, tail]) => self.store.cons(*head, *tail),
            (Builtin::ToArray, [Value::Resource(buffer)]) => {
                return self.convert(at, *buffer, Constructor::Array);
            }
            (Builtin::ToBuffer, [Value::Resource(array)]) => {
                return self.convert(at, *array, Constructor::Buffer);
            }
            (Builtin::TakeLast, [Value::Resource(buffer)]) => return self.take_last(at, *buffer),
            (Builtin::NewSlot, []) => {
                return Ok(self.allocate(at, Constructor::Slot, call.types, Vec::new()));
            }
            (Builtin::Put, [Value::Resource(slot), value]) => {
                self.fill_slot(at, *slot, *value).map(|()| Value::Unit)?
            }
            (Builtin::Take, [Value::Resource(slot)]) => return self.empty_slot(at, *slot),
            (Builtin::NewArena, []) => {
                return Ok(self.allocate(at, Constructor::Arena, Vec::new(), Vec::new()));
            }
            (Builtin::NewChannel | Builtin::NewMutex | Builtin::Atomic(AtomicOp::New, _), [argument]) => {
                return self.share(at, &call, *argument);
            }
            (_, [Value::Resource(this), rest @ ..]) => self.sequence_method(at, builtin, *this, rest)?,
            _ => return Err(at.stuck("the wrong arguments for a primitive")),
        };
        Ok(value.into())
    }

    fn scalar(&mut self, at: At, scalar: Scalar, args: &[Value]) -> Step<Value> {
        let args: Option<Vec<Literal>> = args.iter().map(|arg| self.store.scalar(*arg)).collect();
        let args: Vec<Literal> = args.unwrap_or_default();
        let size = |arg: &Literal| -> usize { if let Literal::String(text) = arg { text.len() } else { 0 } };
        // `replace` can make a string as long as the product of two. This is paid before it is made.
        self.spend(args.iter().map(|arg| 1 + size(arg) / 16).fold(1, usize::saturating_mul))?;
        let result: Literal =
            scalar.run(&args).ok_or_else(|| at.stuck("the wrong arguments for a primitive"))?;
        self.spend(size(&result))?;
        Ok(self.store.literal(&result))
    }

    /// Pays for an array of this size.
    fn reserve(&mut self, at: At, size: Value) -> Step<usize> {
        let size: usize = usize::try_from(at.int(size)?).map_err(|_| at.panic("negative size"))?;
        self.spend(size).map(|()| size)
    }

    fn sequence_method(&mut self, at: At, builtin: Builtin, this: Handle, args: &[Value]) -> Step<Value> {
        let size: usize = self.store.window(this).len();
        match (builtin, args) {
            (Builtin::Size(_), []) => return Ok(Value::int(self.size(at, this)? as i64)),
            (Builtin::Get(kind), [index]) => {
                let slot: usize = self.slot(at, kind, this, *index)?;
                let element: Value = self.load(at, this, slot)?;
                return Ok(if this.lends_readers { element.reader() } else { element });
            }
            (Builtin::Find, [key]) => {
                self.size(at, this)?;
                let keys: Vec<Value> = self.store.window(this).to_vec();
                return Ok(Value::int(self.position(&keys, *key)?.map_or(-1, |found| found as i64)));
            }
            (Builtin::Insert, [key]) => {
                let keys: Vec<Value> = self.store.window(this).to_vec();
                let found: Option<usize> = self.position(&keys, *key)?;
                self.resize(at, this, size + usize::from(found.is_none()))?;
                if found.is_none() {
                    self.save(at, this, size, *key)?;
                }
                return Ok(Value::int(found.unwrap_or(size) as i64));
            }
            (Builtin::RemoveAt, [index]) => {
                let slot: usize = self.slot(at, Sequence::Set, this, *index)?;
                let last: Value = self.load(at, this, size - 1)?;
                self.save(at, this, slot, last)?;
                self.resize(at, this, size - 1)?;
            }
            (Builtin::Pop, []) => return self.pop(at, this).map(|(_, last)| last),
            (Builtin::Set(kind), [index, value]) => {
                let slot: usize = self.slot(at, kind, this, *index)?;
                self.put(at, this, slot, *value)?;
            }
            (Builtin::Swap, [i, j]) => {
                let i: usize = self.slot(at, Sequence::Array, this, *i)?;
                let j: usize = self.slot(at, Sequence::Array, this, *j)?;
                let (first, second): (Value, Value) = (self.load(at, this, i)?, self.load(at, this, j)?);
                for (slot, value) in [(i, second), (j, first)] {
                    self.save(at, this, slot, value)?;
                    self.settle(Location::slot(this.resource, this.start + slot), value);
                }
            }
            (Builtin::Push, [value]) => {
                self.resize(at, this, size + 1)?;
                self.put(at, this, size, *value)?;
            }
            (Builtin::Clear(_), []) => self.resize(at, this, 0)?,
            _ => return Err(at.stuck("not a method of arrays, buffers or sets")),
        }
        Ok(Value::Unit)
    }

    /// Checks an index. An array's size never changes, so reading it is traced only if nothing else will be.
    fn slot(&mut self, at: At, kind: Sequence, this: Handle, index: Value) -> Step<usize> {
        let size: usize = self.store.window(this).len();
        let slot: Option<usize> = usize::try_from(at.int(index)?).ok().filter(|slot| *slot < size);
        if kind != Sequence::Array || slot.is_none() {
            self.size(at, this)?;
        }
        slot.ok_or_else(|| at.panic("index out of bounds"))
    }
}
