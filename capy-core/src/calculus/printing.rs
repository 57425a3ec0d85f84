//! What printing a value uses.

use super::{Captures, ClassTable, Mode, Shape, Type};

impl Type {
    /// Printing reads each mutable object, and may call the `toString` of any other. It does not look into a
    /// function or a node, nor at a tracked value behind `Any` or a type variable.
    pub fn printed(&self, classes: ClassTable<'_>) -> Captures {
        let all = |types: &[Type]| -> Captures {
            types.iter().fold(Captures::EMPTY, |all, ty| all.union(&ty.printed(classes)))
        };
        match &self.shape {
            Shape::Tuple(parts) => all(parts),
            Shape::List(element) => element.printed(classes),
            Shape::Object(object) => {
                let mode: Mode = if object.is_mutable(classes) { Mode::Read } else { Mode::Write };
                let class = object.class().and_then(classes);
                let (types, sets) = object.args.split_at(class.map_or(0, |class| class.types.len()));
                let rest = sets.iter().map(|arg| match class {
                    Some(_) => arg.captures.clone(),
                    None => arg.printed(classes),
                });
                rest.fold(self.captures.qualified(mode).union(&all(types)), |all, set| all.union(&set))
            }
            _ => Captures::EMPTY,
        }
    }
}
