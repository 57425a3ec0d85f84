//! Values as `println` shows them. A class's `toString` is the program's own code, so showing can stop for a call.

use super::calls::Entry;
use super::step::{At, Step};
use super::trace::Action;
use super::value::{Answer, Value};
use super::world::World;
use crate::calculus::{Builtin, Case, Constructor, Literal, Var};

enum Piece {
    Value(Value),
    Text(&'static str),
}

/// A value that is partly shown.
pub struct Showing {
    text: String,
    pending: Vec<Piece>,
}

impl Showing {
    pub fn of(value: Value) -> Showing {
        Showing { text: String::new(), pending: vec![Piece::Value(value)] }
    }

    /// Takes what the last `toString` gave.
    pub fn resume(&mut self, shown: Value) {
        self.pending.push(Piece::Value(shown));
    }

    /// Queues `elements` and a closing bracket, and gives the text before them.
    fn open(&mut self, name: &str, elements: &[Value], separator: &'static str) -> String {
        self.pending.push(Piece::Text(")"));
        for (position, element) in elements.iter().enumerate().rev() {
            self.pending.push(Piece::Value(*element));
            self.pending.extend((position > 0).then_some(Piece::Text(separator)));
        }
        format!("{name}(")
    }
}

impl<'p> World<'p> {
    /// Shows `value` and calls nothing.
    pub fn display(&mut self, value: Value) -> Step<String> {
        let mut showing: Showing = Showing::of(value);
        while let Some((_, value)) = self.show_until_call(&mut showing)? {
            let name: String = self.outermost(value, &mut showing);
            showing.text += &name;
        }
        Ok(showing.text)
    }

    /// Goes on until all is shown, or to the body of a `toString`.
    pub fn show(&mut self, at: At, showing: &mut Showing) -> Step<Option<Entry<'p>>> {
        let Some((function, value)) = self.show_until_call(showing)? else { return Ok(None) };
        self.call_back(at, self.value(at, function)?, &[value]).map(Some)
    }

    /// What `println` or `toString` does with the whole text.
    pub fn shown(&mut self, at: At, builtin: Builtin, showing: &Showing) -> Step<Answer> {
        if builtin == Builtin::Println {
            self.emit(at, Action::Print(showing.text.as_str().into()));
            return Ok(Value::Unit.into());
        }
        self.string(showing.text.clone()).map(Answer::from)
    }

    fn show_until_call(&mut self, showing: &mut Showing) -> Step<Option<(Var, Value)>> {
        while let Some(piece) = showing.pending.pop() {
            let next: String = match piece {
                Piece::Text(text) => text.to_owned(),
                Piece::Value(value) => match self.printer(value) {
                    Some(function) => return Ok(Some((function, value))),
                    None => self.outermost(value, showing),
                },
            };
            self.spend(next.len())?;
            showing.text += &next;
        }
        Ok(None)
    }

    fn printer(&self, value: Value) -> Option<Var> {
        let class = if let Value::Case(class, ..) = value { class } else { self.store.instance(value)?.0 };
        self.program.classes[class.0].to_string
    }

    fn outermost(&self, value: Value, showing: &mut Showing) -> String {
        let (store, classes) = (&self.store, &self.program.classes);
        match value {
            Value::Unit
            | Value::Bool(_)
            | Value::Integer(..)
            | Value::Real(..)
            | Value::Char(_)
            | Value::String(_) => store.scalar(value).as_ref().map(Literal::shown).unwrap_or_default(),
            Value::Tuple(parts) => showing.open("", &store.tuples[parts], ","),
            Value::Nil | Value::Cons(_) => showing.open("List", &store.elements(value), ", "),
            Value::Closure(_) => "<function>".to_owned(),
            Value::Thread(_) => "<thread>".to_owned(),
            Value::Record(class, _) => classes[class.0].name.text.to_string(),
            Value::Case(class, case, fields) => match &classes[class.0].cases[case] {
                Case { name, has_brackets: true, .. } => showing.open(&name.text, &store.tuples[fields], ","),
                Case { name, .. } => name.text.to_string(),
            },
            Value::Resource(handle) => match store.mutables[handle.resource].constructor {
                Constructor::Ref => showing.open("Ref", store.window(handle), ", "),
                Constructor::Array => showing.open("Array", store.window(handle), ", "),
                Constructor::Buffer => showing.open("Buffer", store.window(handle), ", "),
                Constructor::Set => showing.open("Set", store.window(handle), ", "),
                Constructor::Class(class) => classes[class.0].name.text.to_string(),
                other => format!("{other:?}"),
            },
        }
    }
}
