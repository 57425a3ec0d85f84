//! Types, as the user writes them or as the core has them.

use crate::calculus::{
    Bound, Capability, CaptureParam, Captures, Class, Constructor, Lock, Mode, Names, Object, Packed, Path,
    Role, Shape, Signature, Type, Var,
};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

pub struct Notation<'p> {
    names: &'p Names,
    classes: &'p [Class],
    /// The core notation shows every binder and lock.
    is_core: bool,
    spellings: RefCell<Spellings>,
}

#[derive(Default)]
struct Spellings {
    of: HashMap<Var, String>,
    taken: HashSet<String>,
    counts: HashMap<String, usize>,
}

pub(super) fn comma(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<String>>().join(", ")
}

impl<'p> Notation<'p> {
    pub fn new(names: &'p Names, classes: &'p [Class]) -> Notation<'p> {
        Notation { names, classes, is_core: false, spellings: RefCell::default() }
    }

    pub(super) fn core(names: &'p Names, classes: &'p [Class]) -> Notation<'p> {
        Notation { is_core: true, ..Notation::new(names, classes) }
    }

    fn spell(&self, var: Var, spelling: &str) {
        self.spellings.borrow_mut().of.insert(var, spelling.to_owned());
    }

    /// Gives `var` a name that no other has: `stem` itself if that is free and it need not be `numbered`.
    pub(super) fn unique(&self, var: Var, stem: &str, numbered: bool) -> String {
        let Spellings { of, taken, counts } = &mut *self.spellings.borrow_mut();
        let mut name: String = stem.to_owned();
        let count: &mut usize = counts.entry(name.clone()).or_default();
        while (numbered && name == stem) || !taken.insert(name.clone()) {
            *count += 1;
            name = if numbered { format!("{stem}{count}") } else { format!("{stem}'{count}") };
        }
        of.insert(var, name.clone());
        name
    }

    pub(super) fn binder(&self, var: Var, name: &str) -> String {
        if self.is_core {
            return if name.is_empty() { self.unique(var, "t", true) } else { self.unique(var, name, false) };
        }
        self.spell(var, name);
        name.to_owned()
    }

    pub(super) fn var(&self, var: Var) -> String {
        match (self.spellings.borrow().of.get(&var), self.names.get(var)) {
            (Some(spelling), _) => spelling.clone(),
            (_, Some(name)) => name.text.to_string(),
            _ if var == Var::SELF => "self".to_owned(),
            _ if var == Var::UNKNOWN => "any".to_owned(),
            _ if var == Var::THIS => "this".to_owned(),
            _ => "fresh".to_owned(),
        }
    }

    pub fn path(&self, path: &Path) -> String {
        let names = path.fields.iter().map(|field| &self.classes[field.class.0].fields[field.index].name);
        let fields = names.filter(|name| self.is_core || !name.span.is_library()).map(|name| &*name.text);
        let is_named: bool =
            self.spellings.borrow().of.contains_key(&path.var) || self.names.get(path.var).is_some();
        fields.fold(
            if is_named || path.fields.is_empty() { self.var(path.var) } else { "(..)".to_owned() },
            |path, field| format!("{path}.{field}"),
        )
    }

    fn capability(&self, capability: &Capability) -> String {
        let path: String = self.path(&capability.path);
        match capability.mode {
            Mode::Read => format!("{path}.rd"),
            Mode::Write => path,
            Mode::Consume => format!("consume {path}"),
        }
    }

    pub fn captures(&self, set: &Captures) -> String {
        let mut elements: Vec<String> = set.iter().map(|element| self.capability(element)).collect();
        if !self.is_core {
            elements.sort_by_key(|element| !matches!(element.trim_end_matches(".rd"), "any" | "fresh"));
            elements.dedup();
        }
        format!("{{{}}}", elements.join(", "))
    }

    /// `ty` without its outer captures.
    pub fn shape(&self, ty: &Type) -> String {
        match &ty.shape {
            Shape::Object(object) => self.object(object),
            Shape::Tuple(parts) => format!("({})", comma(parts.iter().map(|part| self.shape(part)))),
            _ => self.ty(&ty.stripped()),
        }
    }

    pub fn ty(&self, ty: &Type) -> String {
        let set: String = self.captures(&ty.captures);
        let is_any: bool = !self.is_core && set == "{any}";
        let shape: String = match &ty.shape {
            Shape::Unit => "Unit".to_owned(),
            Shape::Bool => "Bool".to_owned(),
            Shape::Number(number) => number.name().to_owned(),
            Shape::Char => "Char".to_owned(),
            Shape::String => "String".to_owned(),
            Shape::Thread => "ThreadHandle".to_owned(),
            Shape::Top => "Any".to_owned(),
            Shape::Bottom => "Nothing".to_owned(),
            Shape::Error | Shape::Var(Var::UNKNOWN) => "?".to_owned(),
            Shape::Var(var) => self.var(*var),
            Shape::Home(arena) => self.path(arena),
            Shape::Tuple(parts) => format!("({})", comma(parts.iter().map(|part| self.ty(part)))),
            Shape::List(element) => format!("List[{}]", self.argument(element)),
            Shape::Object(object)
                if object.is_read_only() && !self.is_core && ty.captures.is_all(Mode::Read) =>
            {
                return format!("{}^{set}", self.object(object));
            }
            Shape::Object(object) => {
                format!("{}{}", if object.is_read_only() { "ro " } else { "" }, self.object(object))
            }
            Shape::Function(signature) => {
                let arrow: String = match () {
                    () if is_any => "=>".to_owned(),
                    () if ty.captures.is_empty() => "->".to_owned(),
                    () => format!("->{set}"),
                };
                return self.function(signature, &arrow);
            }
        };
        match () {
            () if ty.captures.is_empty() => shape,
            () if is_any => format!("{shape}^"),
            () => format!("{shape}^{set}"),
        }
    }

    /// Bare, a mutable type argument is frozen.
    fn argument(&self, ty: &Type) -> String {
        if ty.captures.is_empty() && !self.is_core && ty.as_object().is_some() {
            self.shape(ty)
        } else {
            self.ty(ty)
        }
    }

    fn object(&self, object: &Object) -> String {
        let name: &str = match object.constructor {
            Constructor::Ref => "Ref",
            Constructor::Array => "Array",
            Constructor::Buffer => "Buffer",
            Constructor::Set => "Set",
            Constructor::Own => return format!("own {}", self.argument(&object.args[0])),
            Constructor::Slot => "Slot",
            Constructor::Arena => return "Arena".to_owned(),
            Constructor::Channel => "Channel",
            Constructor::Mutex => "Mutex",
            Constructor::Atomic => "Atomic",
            Constructor::Class(class) if self.classes[class.0].is_library("_OwnList") => "List",
            Constructor::Class(class) => &self.classes[class.0].name.text,
        };
        if let Some(arena) = object.home() {
            // The arena is a field that users do not see. An initialiser has it before there is an owner.
            let Some((_, fields)) = arena.fields.split_last() else { return name.to_owned() };
            let owner: String = self.path(&Path { var: arena.var, fields: fields.to_vec() });
            return format!("{}.{name}", if owner == "fresh" { "(..)" } else { &owner });
        }
        let types: usize = object.class().map_or(1, |class| self.classes[class.0].types.len());
        let argument = |(at, arg): (usize, &Type)| -> String {
            if at < types { self.argument(arg) } else { self.captures(&arg.captures) }
        };
        if object.args.is_empty() {
            name.to_owned()
        } else {
            format!("{name}[{}]", comma(object.args.iter().enumerate().map(argument)))
        }
    }

    pub(super) fn packed(&self, packed: &Packed) -> String {
        if !self.is_core || packed.witnesses.is_empty() {
            self.spell_witnesses(packed);
            return self.ty(&packed.ty);
        }
        let witnesses: String =
            comma(packed.witnesses.iter().map(|witness| self.unique(*witness, "e", true)));
        format!("exists {witnesses}. {}", self.ty(&packed.ty))
    }

    /// Written twice, `fresh` means two resources. One that stands in several places gets a number.
    fn spell_witnesses(&self, packed: &Packed) {
        let mut shared: usize = 0;
        for witness in &packed.witnesses {
            let mut places: usize = 0;
            packed.ty.any_part(&mut |part| {
                places += usize::from(part.captures.iter().any(|element| element.var() == *witness));
                false
            });
            shared += usize::from(places > 1);
            self.spell(*witness, &if places > 1 { format!("fresh#{shared}") } else { "fresh".to_owned() });
        }
    }

    fn function(&self, signature: &Signature, arrow: &str) -> String {
        let binders: String = self.binders(signature);
        let lock: String = if self.is_core { self.lock(&signature.lock) } else { String::new() };
        format!("{binders} {arrow} {lock}{}", self.packed(&signature.result))
    }

    /// With a space behind it, or nothing if the lock asks for nothing.
    pub(super) fn lock(&self, lock: &Lock) -> String {
        if lock.is_trivial() {
            return String::new();
        }
        let separate: Vec<String> = lock.separate.iter().map(|set| self.captures(set)).collect();
        let read_only = lock.read_only.iter().map(|set| format!("{}: ro", self.captures(set)));
        format!("[{}] ", comma([separate.join(" >< ")].into_iter().chain(read_only)))
    }

    /// `[T, c^](x: A, consume y: B)`
    pub(super) fn binders(&self, signature: &Signature) -> String {
        let names: Vec<String> =
            signature.types.iter().map(|param| self.binder(param.var, &param.name)).collect();
        let mut generics: Vec<String> = Vec::new();
        for (name, param) in names.into_iter().zip(&signature.types) {
            generics.push(if param.bound == Type::TOP {
                name
            } else {
                format!("{name} <: {}", self.argument(&param.bound))
            });
        }
        let shown = signature
            .captures
            .iter()
            .filter(|param| param.role == Role::Explicit || (self.is_core && !param.role.is_owned()));
        generics.extend(shown.map(|param| self.capture_param(param)));
        let brackets: String =
            if generics.is_empty() { String::new() } else { format!("[{}]", generics.join(", ")) };
        if signature.is_generic() && signature.params.is_empty() {
            return brackets;
        }
        format!(
            "{brackets}({})",
            comma((0..signature.params.len()).map(|position| self.param(signature, position)))
        )
    }

    pub(super) fn capture_param(&self, param: &CaptureParam) -> String {
        let name: String = if param.role == Role::Explicit {
            self.binder(param.var, &param.name)
        } else {
            self.unique(param.var, "d", true)
        };
        match &param.bound {
            Bound::Top => format!("{name}^"),
            Bound::ReadOnly => format!("{name}^ <: ro"),
            Bound::Set(set) => format!("{name}^ <: {}", self.captures(set)),
        }
    }

    fn param(&self, signature: &Signature, position: usize) -> String {
        let param = &signature.params[position];
        let anys = || signature.captures.iter().filter(|any| any.role.param() == Some(position));
        if self.is_core {
            let witnesses: Vec<String> =
                anys().filter(|any| any.role.is_owned()).map(|any| self.unique(any.var, "k", true)).collect();
            let (ty, name): (String, String) = (self.ty(&param.ty), self.binder(param.var, &param.name));
            let witnesses: String = witnesses.join(", ");
            return if witnesses.is_empty() {
                format!("{name}: {ty}")
            } else {
                format!("<{witnesses}, {name}>: exists {witnesses}. {ty}")
            };
        }
        anys().for_each(|any| self.spell(any.var, "any"));
        let ty: String = self.ty(&param.ty);
        // Past its own parameter, an `any` goes by that parameter's name.
        let name: &str = if param.name.is_empty() { "_" } else { &param.name };
        anys().map(|any| any.var).chain([param.var]).for_each(|var| self.spell(var, name));
        let consume: &str = if param.consume { "consume " } else { "" };
        if param.name.is_empty() { format!("{consume}{ty}") } else { format!("{consume}{name}: {ty}") }
    }
}
