//! Values as `println` shows them.

use super::step::Step;
use super::value::Value;
use super::world::World;
use crate::calculus::Constructor;

enum Piece {
    Value(Value),
    Text(&'static str),
}

/// Queues `elements` and a closing bracket, and gives the text before them.
fn open(pending: &mut Vec<Piece>, opening: &str, elements: &[Value], separator: &'static str) -> String {
    pending.push(Piece::Text(")"));
    for (position, element) in elements.iter().enumerate().rev() {
        pending.push(Piece::Value(*element));
        pending.extend((position > 0).then_some(Piece::Text(separator)));
    }
    opening.to_owned()
}

impl World<'_> {
    pub fn display(&mut self, value: Value) -> Step<String> {
        let (mut text, mut pending): (String, Vec<Piece>) = (String::new(), vec![Piece::Value(value)]);
        while let Some(piece) = pending.pop() {
            let next: String = match piece {
                Piece::Text(text) => text.to_owned(),
                Piece::Value(value) => self.outermost(value, &mut pending),
            };
            self.spend(next.len())?;
            text += &next;
        }
        Ok(text)
    }

    fn outermost(&self, value: Value, pending: &mut Vec<Piece>) -> String {
        let (store, classes) = (&self.store, &self.program.classes);
        match value {
            Value::Unit => "()".to_owned(),
            Value::Bool(truth) => truth.to_string(),
            Value::Int(number) => number.to_string(),
            Value::Double(bits) => format!("{:?}", f64::from_bits(bits)),
            Value::String(text) => store.strings[text].to_string(),
            Value::Tuple(parts) => open(pending, "(", &store.tuples[parts], ","),
            Value::Nil | Value::Cons(_) => open(pending, "List(", &store.elements(value), ", "),
            Value::Closure(_) => "<function>".to_owned(),
            Value::Thread(_) => "<thread>".to_owned(),
            Value::Record(class, _) => classes[class.0].name.text.to_string(),
            Value::Resource(handle) => match store.mutables[handle.resource].constructor {
                Constructor::Ref => open(pending, "Ref(", store.window(handle), ", "),
                Constructor::Array => open(pending, "Array(", store.window(handle), ", "),
                Constructor::Buffer => open(pending, "Buffer(", store.window(handle), ", "),
                Constructor::Class(class) => classes[class.0].name.text.to_string(),
            },
        }
    }
}
