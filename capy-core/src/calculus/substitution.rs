//! Substitution. It renames the binders of every signature that it changes, so no variable is ever captured.

use super::{
    Bound, Capability, Captures, Mode, Named, Object, Packed, Path, Shape, Signature, Type, Var, VarSupply,
};
use std::rc::Rc;

/// A simultaneous substitution. Of two entries for one variable the later wins.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    pub types: Vec<(Var, Type)>,
    pub captures: Vec<(Var, Captures)>,
    /// A parameter stands for the path of its argument, at most at that path's mode.
    pub paths: Vec<(Var, Capability)>,
    /// In the type of a node, a path stands for the name of an object. These go before `paths`.
    pub homes: Vec<(Path, Path)>,
}

fn entry<T>(entries: &[(Var, T)], var: Var) -> Option<&T> {
    let mut at: usize = entries.len();
    while at > 0 {
        at -= 1;
        if entries[at].0.0 == var.0 {
            return Some(&entries[at].1);
        }
    }
    None
}

impl Substitution {
    /// Replaces each of `old` by the capture variable at its position in `new`.
    pub fn renaming(old: &[Var], new: &[Var]) -> Substitution {
        let captures = old.iter().zip(new).map(|(old, new)| (*old, Captures::of(*new, Mode::Write)));
        Substitution { captures: captures.collect(), ..Substitution::default() }
    }

    /// Replaces the binders of `old` by those of `new`, position by position.
    pub fn aligning(old: &Signature, new: &Signature) -> Substitution {
        let mut aligning: Substitution = Substitution::default();
        for (old, new) in old.types.iter().zip(&new.types) {
            aligning.types.push((old.var, Type::pure(Shape::Var(new.var))));
        }
        for (old, new) in old.captures.iter().zip(&new.captures) {
            aligning.captures.push((old.var, Captures::of(new.var, Mode::Write)));
        }
        for (old, new) in old.params.iter().zip(&new.params) {
            aligning.paths.push((old.var, Capability::new(new.var, Mode::Write)));
        }
        aligning
    }

    pub fn set(&self, set: &Captures) -> Captures {
        let mut result: Captures = Captures::EMPTY;
        for element in set {
            if let Some(replacement) = entry(&self.captures, element.var()) {
                replacement.iter().for_each(|capability| result.insert(capability.qualified(element.mode)));
            } else if let Some(argument) = entry(&self.paths, element.var()) {
                let path = argument.path.select(&element.path.fields);
                result.insert(Capability { path, mode: element.mode.qualify(argument.mode) });
            } else {
                result.insert(element.clone());
            }
        }
        result
    }

    /// `None` if it leaves `arena` as it is.
    fn home(&self, arena: &Path) -> Option<Path> {
        let is_start = |old: &Path| -> bool { old.var == arena.var && arena.fields.starts_with(&old.fields) };
        match self.homes.iter().rfind(|(old, _)| is_start(old)) {
            Some((old, new)) => Some(new.select(&arena.fields[old.fields.len()..])),
            None => Some(entry(&self.paths, arena.var)?.path.select(&arena.fields)),
        }
    }

    pub fn ty(&self, ty: &Type, supply: &VarSupply) -> Type {
        let captures: Captures =
            if ty.captures.is_empty() { Captures::EMPTY } else { self.set(&ty.captures) };
        let all = |types: &[Type]| -> Rc<[Type]> { types.iter().map(|ty| self.ty(ty, supply)).collect() };
        let shape: Shape = match &ty.shape {
            Shape::Var(var) => match entry(&self.types, *var) {
                Some(argument) => return argument.capturing(&captures),
                None => Shape::Var(*var),
            },
            Shape::Tuple(parts) => Shape::Tuple(all(parts)),
            Shape::List(element) => Shape::List(Rc::new(self.ty(element, supply))),
            Shape::Object(object) => Shape::Object(Object { args: all(&object.args), ..*object }),
            Shape::Home(arena) => Shape::Home(self.home(arena).unwrap_or_else(|| arena.clone())),
            Shape::Function(signature) if self.touches(signature) => {
                Shape::Function(Rc::new(self.signature(signature, supply)))
            }
            shape => shape.clone(),
        };
        Type { shape, captures }
    }

    /// Whether `signature` mentions a variable that is replaced.
    fn touches(&self, signature: &Signature) -> bool {
        let in_set = |set: &Captures| -> bool {
            let is_replaced = |var: Var| -> bool {
                entry(&self.captures, var).is_some() || entry(&self.paths, var).is_some()
            };
            !set.is_empty() && set.iter().any(|element| is_replaced(element.var()))
        };
        let in_constraints = |signature: &Signature| -> bool {
            signature.lock.sets().any(in_set)
                || signature.named.as_ref().is_some_and(|named| in_set(&named.domain) || in_set(&named.spine))
                || signature
                    .captures
                    .iter()
                    .any(|param| matches!(&param.bound, Bound::Set(bound) if in_set(bound)))
        };
        in_constraints(signature)
            || signature.any_part(&mut |part| {
                in_set(&part.captures)
                    || match &part.shape {
                        Shape::Var(var) => entry(&self.types, *var).is_some(),
                        Shape::Function(inner) => in_constraints(inner),
                        Shape::Home(arena) => self.home(arena).is_some(),
                        _ => false,
                    }
            })
    }

    pub fn bound(&self, bound: &Bound) -> Bound {
        match bound {
            Bound::Set(set) => Bound::Set(self.set(set)),
            other => other.clone(),
        }
    }

    pub fn packed(&self, packed: &Packed, supply: &VarSupply) -> Packed {
        if packed.witnesses.is_empty() {
            return self.ty(&packed.ty, supply).into();
        }
        let witnesses: Vec<Var> = packed.witnesses.iter().map(|_| supply.fresh()).collect();
        let inner: Substitution = self.followed_by(Substitution::renaming(&packed.witnesses, &witnesses));
        Packed { ty: inner.ty(&packed.ty, supply), witnesses }
    }

    pub fn signature(&self, old: &Signature, supply: &VarSupply) -> Signature {
        let mut new: Signature = old.clone();
        self.pin(&mut new);
        new.types.iter_mut().for_each(|param| param.var = supply.fresh());
        new.captures.iter_mut().for_each(|param| param.var = supply.fresh());
        new.params.iter_mut().for_each(|param| param.var = supply.fresh());
        self.followed_by(Substitution::aligning(old, &new)).apply_under_binders(&mut new, supply);
        new
    }

    /// Applies to all that a signature says about its binders, and leaves the binders as they are.
    pub fn apply_under_binders(&self, signature: &mut Signature, supply: &VarSupply) {
        self.pin(signature);
        signature.named = signature.named.as_ref().map(|named| named.map(|set| self.set(set)));
        signature.types.iter_mut().for_each(|param| param.bound = self.ty(&param.bound, supply));
        signature.captures.iter_mut().for_each(|param| param.bound = self.bound(&param.bound));
        signature.params.iter_mut().for_each(|param| param.ty = self.ty(&param.ty, supply));
        signature.lock = signature.lock.map(|set| self.set(set));
        signature.result = self.packed(&signature.result, supply);
    }

    /// Records what `signature` names, if a tracked type is about to take the place of a variable in it.
    fn pin(&self, signature: &mut Signature) {
        let mut tracked = self.types.iter().filter(|(_, argument)| !argument.is_pure());
        if signature.named.is_none()
            && tracked.any(|(var, _)| signature.any_part(&mut |part| part.shape == Shape::Var(*var)))
        {
            signature.named = Some(Rc::new(Named { domain: signature.domain(), spine: signature.spine() }));
        }
    }

    fn followed_by(&self, inner: Substitution) -> Substitution {
        let mut both: Substitution = self.clone();
        both.homes.retain(|(old, _)| entry(&inner.paths, old.var).is_none());
        both.types.extend(inner.types);
        both.captures.extend(inner.captures);
        both.paths.extend(inner.paths);
        both
    }
}

impl Packed {
    /// The type with `witnesses` in place of its own.
    pub fn opened(&self, witnesses: &[Captures], supply: &VarSupply) -> Type {
        if self.witnesses.is_empty() {
            return self.ty.clone();
        }
        let captures: Vec<(Var, Captures)> =
            self.witnesses.iter().copied().zip(witnesses.iter().cloned()).collect();
        Substitution { captures, ..Substitution::default() }.ty(&self.ty, supply)
    }

    /// The type with the capture variables `roots` in place of its witnesses.
    pub fn renamed(&self, roots: &[Var], supply: &VarSupply) -> Type {
        let sets: Vec<Captures> = roots.iter().map(|root| Captures::of(*root, Mode::Write)).collect();
        self.opened(&sets, supply)
    }
}
