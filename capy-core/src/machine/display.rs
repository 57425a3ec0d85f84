//! Values as `println` shows them. A class's `toString` is the program's own code, so showing can stop for a call.

use super::calls::{Entry, Primitive};
use super::footprint::ALL_SLOTS;
use super::hiding::Sight;
use super::step::{At, Step};
use super::trace::Action;
use super::value::{Answer, Handle, State, TypeArgument, Value};
use super::world::World;
use crate::calculus::{Builtin, Class, Constructor, Literal, Var};

const TRACKED: &str = "<tracked>";

enum Piece {
    Value(Value, Sight),
    Text(&'static str),
}

/// A value that is partly shown.
pub struct Showing {
    text: String,
    pending: Vec<Piece>,
}

impl Showing {
    fn of(value: Value, sight: Sight) -> Showing {
        Showing { text: String::new(), pending: vec![Piece::Value(value, sight)] }
    }

    /// Takes what the last `toString` gave.
    pub fn resume(&mut self, shown: Value) {
        self.pending.push(Piece::Value(shown, Sight::default()));
    }

    /// Queues `elements` and a closing bracket, and gives the text before them.
    fn open(
        &mut self,
        name: &str,
        elements: &[Value],
        sight: impl Fn(usize) -> Sight,
        separator: &'static str,
    ) -> String {
        self.pending.push(Piece::Text(")"));
        for (position, element) in elements.iter().enumerate().rev() {
            self.pending.push(Piece::Value(*element, sight(position)));
            self.pending.extend((position > 0).then_some(Piece::Text(separator)));
        }
        format!("{name}(")
    }
}

impl<'p> World<'p> {
    /// Starts on the argument of `println` or `toString`.
    pub fn showing(&self, at: At, call: &Primitive<'_>, value: Value) -> Showing {
        Showing::of(value, call.written.first().map(|ty| self.sight(at, ty)).unwrap_or_default())
    }

    /// Shows `value`, and calls and traces nothing.
    pub fn display(&mut self, value: Value) -> Step<String> {
        let mut showing: Showing = Showing::of(value, Sight::default());
        while let Some((_, value, sight)) = self.show_until_call(None, &mut showing)? {
            let name: String = self.outermost(value, &sight, &mut showing);
            showing.text += &name;
        }
        Ok(showing.text)
    }

    /// Goes on until all is shown, or to the body of a `toString`.
    pub fn show(&mut self, at: At, showing: &mut Showing) -> Step<Option<Entry<'p>>> {
        let Some((function, value, sight)) = self.show_until_call(Some(at), showing)? else {
            return Ok(None);
        };
        let mut types: Vec<TypeArgument> = self.class_arguments(value);
        for (argument, part) in types.iter_mut().zip(sight.parts.iter().flat_map(|parts| parts.iter())) {
            argument.is_tracked = part.is_tracked;
        }
        self.call_printer(at, function, types, value).map(Some)
    }

    /// What `println` or `toString` does with the whole text.
    pub fn shown(&mut self, at: At, builtin: Builtin, showing: &Showing) -> Step<Answer> {
        if builtin == Builtin::Println {
            self.emit(at, Action::Print(showing.text.as_str().into()));
            return Ok(Value::Unit.into());
        }
        self.string(showing.text.clone()).map(Answer::from)
    }

    fn show_until_call(
        &mut self,
        at: Option<At>,
        showing: &mut Showing,
    ) -> Step<Option<(Var, Value, Sight)>> {
        while let Some(piece) = showing.pending.pop() {
            let next: String = match piece {
                Piece::Text(text) => text.to_owned(),
                Piece::Value(_, sight) if sight.is_hidden => TRACKED.to_owned(),
                Piece::Value(value, sight) => {
                    if let Some(function) = self.printer(value) {
                        return Ok(Some((function, value, sight)));
                    }
                    if let (Some(at), Value::Resource(handle)) = (at, value) {
                        self.read_all(at, handle)?;
                    }
                    self.outermost(value, &sight, showing)
                }
            };
            self.spend(next.len())?;
            showing.text += &next;
        }
        Ok(None)
    }

    /// Printing a cell or a collection reads it. Nothing can go wrong with one that is frozen.
    fn read_all(&mut self, at: At, handle: Handle) -> Step<()> {
        let made = &self.store.mutables[handle.resource];
        let size: usize = match (made.state, made.constructor) {
            (State::Frozen(_), _) | (_, Constructor::Class(_)) => 0,
            (_, Constructor::Ref) => 1,
            _ => self.size(at, handle)?,
        };
        (0..size).try_for_each(|slot| self.load(at, handle, slot).map(drop))
    }

    fn printer(&self, value: Value) -> Option<Var> {
        let class = if let Value::Case(class, ..) = value { class } else { self.store.instance(value)?.0 };
        self.program.classes[class.0].to_string
    }

    fn outermost(&self, value: Value, sight: &Sight, showing: &mut Showing) -> String {
        let element = |_: usize| -> Sight { sight.part(0) };
        let (store, classes) = (&self.store, &self.program.classes);
        match value {
            Value::Unit
            | Value::Bool(_)
            | Value::Integer(..)
            | Value::Real(..)
            | Value::Char(_)
            | Value::String(_) => store.scalar(value).as_ref().map(Literal::shown).unwrap_or_default(),
            Value::Tuple(parts) => {
                showing.open("", &store.tuples[parts], |position| sight.part(position), ",")
            }
            Value::Nil | Value::Cons(_) => showing.open("List", &store.elements(value), element, ", "),
            Value::Closure(_) => "<function>".to_owned(),
            Value::Thread(_) => "<thread>".to_owned(),
            Value::Record(class, _) => classes[class.0].name.text.to_string(),
            Value::Node(_) | Value::Hidden => TRACKED.to_owned(),
            Value::Case(class, case, fields) => {
                let class: &Class = &classes[class.0];
                let case = &class.cases[case];
                let field =
                    |at: usize| self.field_sight(class, sight, &class.fields[case.fields.start + at].ty);
                match case.has_brackets {
                    true => showing.open(&case.name.text, &store.tuples[fields], field, ","),
                    false => case.name.text.to_string(),
                }
            }
            Value::Shared(resource) => match store.mutables[resource].constructor {
                Constructor::Channel => "<channel>",
                Constructor::Mutex => "<mutex>",
                _ => "<atomic>",
            }
            .to_owned(),
            Value::Resource(handle) => {
                let name: &str = match store.mutables[handle.resource].constructor {
                    Constructor::Ref => "Ref",
                    Constructor::Buffer if handle.end == ALL_SLOTS.end => "Buffer",
                    Constructor::Array | Constructor::Buffer => "Array",
                    Constructor::Set => "Set",
                    Constructor::Class(class) => return classes[class.0].name.text.to_string(),
                    _ => return TRACKED.to_owned(),
                };
                showing.open(name, store.window(handle), element, ", ")
            }
        }
    }
}
