//! Calls, with arguments that nothing keeps apart.

use super::Generator;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Shape};

/// Whether one or more argument lists take `function` to `result`.
fn leads_to(function: &Shape, result: &Shape) -> bool {
    matches!(function, Shape::Function(_, next) if **next == *result || leads_to(next, result))
}

impl Generator {
    pub(super) fn call_giving(&mut self, result: &Shape, depth: usize) -> Option<String> {
        let mut callee: Place = self.place(Access::Read, |place| leads_to(&place.shape, result))?;
        loop {
            callee = self.apply(&callee, depth);
            if callee.shape == *result {
                return Some(callee.text);
            }
        }
    }

    /// `callee` with one list of arguments.
    pub(super) fn apply(&mut self, callee: &Place, depth: usize) -> Place {
        let Shape::Function(params, result) = &callee.shape else { return callee.clone() };
        if callee.kind == Kind::Method && callee.access == Access::Own {
            self.constructs.insert("consume method");
            self.spend(callee);
        }
        if let Some(text) = self.indexing(&callee.text, params, depth) {
            return callee.part(text, result);
        }
        let start: usize = self.mentions.len();
        let arguments: String = self.arguments(params, depth);
        let mut brackets: String = String::new();
        if callee.kind == Kind::Generic && self.tape.chance(30) {
            let mode: &str = self.tape.weighted(&[(5, ""), (1, ".rd")]);
            let names: Vec<String> =
                self.mentioned_since(start).iter().map(|name| format!("{name}{mode}")).collect();
            brackets = self.with("capture argument", format!("[{{{}}}]", names.join(", ")));
        }
        callee.part(format!("{}{brackets}{arguments}", callee.text), result)
    }

    /// A call of `apply` or `update`, in its short form.
    fn indexing(&mut self, callee: &str, params: &[Param], depth: usize) -> Option<String> {
        let (object, _) = callee.rsplit_once('.').filter(|(_, name)| matches!(*name, "apply" | "update"))?;
        let element: String = format!("{object}({})", self.int(depth));
        let Some(stored) = params.get(1) else { return Some(self.with("apply", element)) };
        let op: &str = if stored.shape == Shape::Int { self.tape.one_of(&["=", "+="]) } else { "=" };
        let text: String = format!("{{ {element} {op} {} }}", self.argument(stored, depth));
        Some(self.with("update", text))
    }

    pub(super) fn arguments(&mut self, params: &[Param], depth: usize) -> String {
        let arguments: Vec<String> = params.iter().map(|param| self.argument(param, depth)).collect();
        format!("({})", arguments.join(", "))
    }

    fn argument(&mut self, param: &Param, depth: usize) -> String {
        let is_named = |place: &Place| {
            place.is_value() && place.shape == param.shape && param.named.contains(&place.capability)
        };
        let named: Option<Place> = self.tape.chance(75).then(|| self.place(param.access, is_named)).flatten();
        named.map_or_else(|| self.value(&param.shape, param.access, depth), |place| place.text)
    }
}
