//! The functions of the prelude that call nothing back.

use super::step::{At, Step};
use super::trace::Action;
use super::value::{Answer, Handle, Value};
use super::world::World;
use crate::calculus::{Builtin, Collection, Sequence};

impl World<'_> {
    pub fn builtin(&mut self, at: At, builtin: Builtin, args: &[Value]) -> Step<Answer> {
        let value: Value = match (builtin, args) {
            (Builtin::Println, [value]) => {
                let line: String = self.display(*value)?;
                self.emit(at, Action::Print(line.into()));
                Value::Unit
            }
            (Builtin::Assert, [condition]) if at.truth(*condition)? => Value::Unit,
            (Builtin::Assert, _) => return Err(at.panic("assertion failed")),
            (Builtin::Unimplemented, _) => return Err(at.panic("not implemented")),
            (Builtin::ToString, [value]) => self.display(*value).and_then(|text| self.string(text))?,
            (Builtin::IntToDouble, [Value::Int(number)]) => Value::double(*number as f64),
            (Builtin::DoubleToInt, [Value::Double(bits)]) => Value::Int(f64::from_bits(*bits) as i64),
            (Builtin::StringSize, [Value::String(text)]) => {
                Value::Int(self.store.strings[*text].chars().count() as i64)
            }
            (Builtin::StringToInt, [Value::String(text)]) => {
                Value::Int(self.store.strings[*text].parse().map_err(|_| at.panic("not an Int"))?)
            }
            (Builtin::StringToDouble, [Value::String(text)]) => {
                Value::double(self.store.strings[*text].parse().map_err(|_| at.panic("not a Double"))?)
            }
            (Builtin::Fill, [size, value]) => {
                let size: usize = self.reserve(at, *size)?;
                return Ok(self.collect(at, Collection::Array, vec![*value; size]));
            }
            (Builtin::Cons, [head, tail]) => self.store.cons(*head, *tail),
            (_, [list @ (Value::Nil | Value::Cons(_))]) => self.list_method(at, builtin, *list)?,
            (Builtin::ToArray, [Value::Resource(buffer)]) => {
                self.free(at, *buffer)?;
                return Ok(self.collect(at, Collection::Array, self.store.window(*buffer).to_vec()));
            }
            (_, [Value::Resource(this), rest @ ..]) => self.sequence_method(at, builtin, *this, rest)?,
            _ => return Err(at.stuck("the wrong arguments for a primitive")),
        };
        Ok(value.into())
    }

    /// Pays for an array of this size.
    pub fn reserve(&mut self, at: At, size: Value) -> Step<usize> {
        let size: usize = usize::try_from(at.int(size)?).map_err(|_| at.panic("negative size"))?;
        self.spend(size).map(|()| size)
    }

    fn list_method(&mut self, at: At, builtin: Builtin, list: Value) -> Step<Value> {
        match (builtin, list) {
            (Builtin::IsEmpty, _) => Ok(Value::Bool(list == Value::Nil)),
            (Builtin::Head, Value::Cons(cons)) => Ok(self.store.conses[cons].0),
            (Builtin::Tail, Value::Cons(cons)) => Ok(self.store.conses[cons].1),
            (Builtin::Head | Builtin::Tail, _) => Err(at.panic("the list is empty")),
            (Builtin::ListSize | Builtin::Reverse, _) => {
                let mut elements: Vec<Value> = self.store.elements(list);
                self.spend(elements.len())?;
                elements.reverse();
                let size: Value = Value::Int(elements.len() as i64);
                Ok(if builtin == Builtin::Reverse { self.store.list(&elements) } else { size })
            }
            _ => Err(at.stuck("not a method of lists")),
        }
    }

    fn sequence_method(&mut self, at: At, builtin: Builtin, this: Handle, args: &[Value]) -> Step<Value> {
        let size: usize = self.store.window(this).len();
        match (builtin, args) {
            (Builtin::Size(_), []) => return Ok(Value::Int(self.size(at, this)? as i64)),
            (Builtin::Get(kind), [index]) => {
                let slot: usize = self.slot(at, kind, this, *index)?;
                return self.load(at, this, slot);
            }
            (Builtin::ToList(_), []) => {
                let slots = 0..self.size(at, this)?;
                let elements: Vec<Value> =
                    slots.map(|slot| self.load(at, this, slot)).collect::<Step<_>>()?;
                return Ok(self.store.list(&elements));
            }
            (Builtin::Pop, []) => {
                let last: Option<usize> = self.size(at, this)?.checked_sub(1);
                let last: usize = last.ok_or_else(|| at.panic("the buffer is empty"))?;
                let value: Value = self.load(at, this, last)?;
                return self.resize(at, this, last).map(|()| value);
            }
            (Builtin::Set(kind), [index, value]) => {
                let slot: usize = self.slot(at, kind, this, *index)?;
                self.save(at, this, slot, *value)?;
            }
            (Builtin::Swap, [i, j]) => {
                let i: usize = self.slot(at, Sequence::Array, this, *i)?;
                let j: usize = self.slot(at, Sequence::Array, this, *j)?;
                let (first, second): (Value, Value) = (self.load(at, this, i)?, self.load(at, this, j)?);
                self.save(at, this, i, second)?;
                self.save(at, this, j, first)?;
            }
            (Builtin::Push, [value]) => {
                self.resize(at, this, size + 1)?;
                self.save(at, this, size, *value)?;
            }
            (Builtin::Clear, []) => self.resize(at, this, 0)?,
            _ => return Err(at.stuck("not a method of arrays or buffers")),
        }
        Ok(Value::Unit)
    }

    /// Checks an index. An array's size never changes, so reading it is traced only if nothing else will be.
    fn slot(&mut self, at: At, kind: Sequence, this: Handle, index: Value) -> Step<usize> {
        let size: usize = self.store.window(this).len();
        let slot: Option<usize> = usize::try_from(at.int(index)?).ok().filter(|slot| *slot < size);
        if kind == Sequence::Buffer || slot.is_none() {
            self.size(at, this)?;
        }
        slot.ok_or_else(|| at.panic("index out of bounds"))
    }
}
