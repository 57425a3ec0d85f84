//! The types of nodes, which name their arena.

use super::{Object, Path, Shape, Type, Var};

impl Object {
    /// The arena of a node.
    pub fn home(&self) -> Option<&Path> {
        if let Shape::Home(arena) = &self.args.last()?.shape { Some(arena) } else { None }
    }
}

impl Type {
    pub fn home(arena: Path) -> Type {
        Type::pure(Shape::Home(arena))
    }

    /// The arenas that it names and does not bind.
    pub fn homes(&self) -> Vec<Path> {
        let (mut homes, mut bound): (Vec<Path>, Vec<Var>) = (Vec::new(), Vec::new());
        self.any_part(&mut |part| {
            match &part.shape {
                Shape::Function(signature) => bound.extend(signature.params.iter().map(|param| param.var)),
                Shape::Home(arena) if !bound.contains(&arena.var) => homes.push(arena.clone()),
                _ => {}
            }
            false
        });
        homes
    }
}
