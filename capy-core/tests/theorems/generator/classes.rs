//! Classes, with owned, borrowed and `var` fields, and the traits that they may extend.

use super::annotations::Guess;
use super::scope::{Kind, Place};
use super::shapes::{Access, Param, Shape};
use super::{DEPTH, Generator, library};

#[derive(Clone, Default)]
pub struct Class {
    name: String,
    pub is_mutable: bool,
    /// It has a type parameter, which is `Int` wherever it is used.
    is_generic: bool,
    /// For a trait, the classes that extend it.
    children: Vec<usize>,
    params: Vec<Param>,
    /// A method's `access` is what it needs of `this`.
    members: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq)]
enum Parent {
    Mutable,
    Source,
    Sink,
    View,
    /// A trait made for the class, by its position.
    Own(usize),
    None,
}

fn modifier(access: Access) -> &'static str {
    match access {
        Access::Read => "",
        Access::Write => "update ",
        Access::Own => "consume ",
    }
}

fn method<const N: usize>(name: &str, params: [Shape; N], result: Shape, access: Access) -> Place {
    Place::new(name, Shape::function(params, result), Kind::Method, access)
}

impl Class {
    pub fn written(&self) -> String {
        format!("{}{}", self.name, if self.is_generic { "[Int]" } else { "" })
    }

    pub fn members(&self, object: &Place) -> Vec<Place> {
        let is_path: bool = object.kind == Kind::Val && object.text == object.capability;
        let select = |member: &Place| -> Place {
            let text: String = format!("{}.{}", object.text, member.text);
            let is_field: bool = member.is_value() && !member.capability.is_empty();
            Place {
                capability: if is_path && is_field { text.clone() } else { object.capability.clone() },
                text,
                access: if is_field { member.access.min(object.access) } else { member.access },
                is_spent: object.is_spent || !is_field && member.access > object.access,
                ..member.clone()
            }
        };
        self.members.iter().map(select).collect()
    }
}

impl Generator {
    pub(super) fn class(&mut self) -> Vec<String> {
        let own: Option<String> = self.tape.chance(15).then(|| self.own_trait());
        let parent: Parent = self.tape.weighted(&[
            (5, Parent::Mutable),
            (2, Parent::Source),
            (2, Parent::Sink),
            (1, Parent::View),
            (1, Parent::None),
        ]);
        let parent: Parent = if own.is_some() { Parent::Own(self.classes.len() - 1) } else { parent };
        let (is_mutable, is_generic): (bool, bool) = (parent != Parent::None, self.tape.chance(15));
        let mut class: Class = Class { name: self.name("K"), is_mutable, is_generic, ..Class::default() };
        let (mut params, mut lines): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
        self.scoped(|this| {
            params = (0..this.tape.below(3)).map(|_| this.constructor_parameter(&mut class)).collect();
            lines = (0..usize::from(is_mutable) + this.tape.below(3))
                .map(|n| this.field(&mut class, n == 0))
                .collect();
        });
        let header: String = format!("class {}{}", class.name, if is_generic { "[T]" } else { "" });
        if is_generic {
            params.push("val item: T".to_owned());
            class.params.push(Param::new(Shape::Int, Access::Read));
        }
        let id: usize = self.classes.len();
        self.classes.push(class);
        self.methods(id, parent, &mut lines);
        if is_generic {
            self.classes[id].members.push(Place::new("item", Shape::Int, Kind::Val, Access::Read));
        }
        self.palette.extend([Shape::Object(id), Shape::Object(id)]);
        if self.tape.chance(25) {
            self.extend_palette();
        }
        if self.tape.chance(25) {
            let shape: Shape = self.featured(|feature| feature.shapes)(self);
            self.palette.push(shape);
        }
        let extends: String = self.extend(id, parent);
        let header: String = self.with("class", format!("{header}({}){extends} {{", params.join(", ")));
        own.into_iter()
            .chain([header])
            .chain(lines.iter().map(|line| format!("  {line}")))
            .chain(["}".to_owned()])
            .collect()
    }

    fn own_trait(&mut self) -> String {
        let mut class: Class = Class { name: self.name("R"), is_mutable: true, ..Class::default() };
        let mut slots: Vec<String> = Vec::new();
        for _ in 0..=self.tape.below(2) {
            let access: Access =
                self.tape.weighted(&[(3, Access::Write), (2, Access::Read), (1, Access::Own)]);
            let (shape, given): (Shape, Access) =
                (self.flat_shape_or(Shape::Int), self.tape.weighted(&[(3, Access::Write), (1, Access::Own)]));
            let result: Shape =
                if self.tape.chance(50) { self.flat_shape_or(Shape::Int) } else { Shape::Unit };
            let (name, params): (String, Vec<Param>) = (self.name("m"), vec![Param::new(shape, given)]);
            let list: String = self.scoped(|this| this.parameters(&params, true).0);
            slots.push(format!(
                "{}def {name}{list}: {}",
                modifier(access),
                self.written(&result, &Guess::any())
            ));
            class.members.push(Place::new(
                &name,
                Shape::Function(params, Box::new(result)),
                Kind::Method,
                access,
            ));
        }
        let text: String = format!("trait {} extends Mutable {{ {} }}", class.name, slots.join("; "));
        self.classes.push(class);
        self.with("generated trait", text)
    }

    fn constructor_parameter(&mut self, class: &mut Class) -> String {
        let is_owned: bool = class.is_mutable && self.tape.chance(40);
        let wanted: Param =
            Param::new(self.flat_shape_or(Shape::cell()), if is_owned { Access::Own } else { Access::Write });
        let (position, is_plain): (usize, bool) = (self.scope.len(), !self.tape.chance(40));
        let (text, param): (String, Param) = self.parameter(&wanted, is_plain);
        class.params.push(param);
        if is_owned && self.tape.chance(35) {
            return self.with("private consume parameter", text);
        }
        class.members.push(self.scope[position].clone());
        // An initialiser may not consume a parameter that is a field.
        self.scope[position..].iter_mut().for_each(|place| place.access = place.access.min(Access::Write));
        match text.strip_prefix("consume ") {
            Some(rest) => self.with("owned field", format!("consume val {rest}")),
            None => self.with("borrowed field", format!("val {text}")),
        }
    }

    fn field(&mut self, class: &mut Class, is_first: bool) -> String {
        let name: String = self.name("m");
        let (place, text): (Place, String) = if !class.is_mutable {
            (
                Place::new(&name, Shape::Int, Kind::Val, Access::Read),
                format!("val {name}: Int = {}", self.int(1)),
            )
        } else if is_first && self.tape.chance(30) {
            // Without `extends Mutable` or an `update` method, only this shows that the class is mutable.
            let text: String = format!("val {name} = alloc({})", self.int(0));
            (Place::new(&name, Shape::cell(), Kind::Val, Access::Own), text)
        } else if !is_first && self.tape.chance(10) {
            let text: String =
                format!("private val {name} = {}", self.made(&Shape::cell(), Access::Write, 1));
            self.declare(Place::new(&name, Shape::cell(), Kind::Val, Access::Write));
            return self.with("private", text);
        } else if is_first || self.tape.chance(20) {
            let text: String = format!("var {name}: Int = {}", self.int(0));
            class.members.push(Place::new(&name, Shape::Int, Kind::Var, Access::Write));
            return text;
        } else {
            let (shape, start): (Shape, usize) = (self.flat_shape_or(Shape::cell()), self.mentions.len());
            let value: String = match self.tape.chance(35) {
                true => self.value(&shape, Access::Write, 1),
                false => self.made(&shape, Access::Write, 1),
            };
            let guess: Guess =
                if self.tape.chance(30) { self.guess(self.mentioned_since(start)) } else { Guess::any() };
            let text: String = format!("val {name}: {} = {value}", self.written(&shape, &guess));
            (Place::new(&name, shape, Kind::Val, guess.access(Access::Own)), text)
        };
        class.members.push(place.clone());
        self.declare(Place { access: place.access.min(Access::Write), ..place });
        text
    }

    fn methods(&mut self, id: usize, parent: Parent, lines: &mut Vec<String>) {
        let mut required: Vec<Place> = match parent {
            Parent::Own(parent) => self.classes[parent].members.clone(),
            _ => trait_methods(parent),
        };
        let inherited: usize = required.len();
        if self.classes[id].is_mutable && self.tape.chance(35) {
            let element: Shape = if self.tape.chance(50) { self.shape() } else { Shape::Int };
            required.push(method("apply", [Shape::Int], element.clone(), Access::Read));
            required.push(method("update", [Shape::Int, element], Shape::Unit, Access::Write));
        }
        for (position, required) in required.into_iter().enumerate() {
            let rest: String = self.inside(id, required.access, |this| {
                let (list, result): (String, &Shape) = match &required.shape {
                    Shape::Function(params, result) => (this.parameters(params, true).0, result),
                    shape => (String::new(), shape),
                };
                format!("{list}: {} = {}", this.written(result, &Guess::any()), this.body(result, 1))
            });
            let line: String = format!("{}def {}{rest}", modifier(required.access), required.text);
            let says_so: bool = position < inherited && self.tape.chance(30);
            lines.push(if says_so { self.with("override", format!("override {line}")) } else { line });
            self.classes[id].members.push(required);
        }
        if self.tape.chance(30) {
            let text: String =
                self.inside(id, Access::Read, |this| this.filled("\"K\" + «int»", &Shape::Int, 1));
            lines.push(self.with("toString", format!("def toString: String = {text}")));
        }
        for _ in 0..self.tape.below(3) {
            let (name, is_mutable): (String, bool) = (self.name("m"), self.classes[id].is_mutable);
            let access: Access =
                self.tape.weighted(&[(3, Access::Write), (2, Access::Read), (1, Access::Own)]);
            let (access, receiver) =
                if is_mutable { (access, access) } else { (Access::Read, Access::Write) };
            let (rest, shape) = self.inside(id, receiver, |this| this.signature_and_body(DEPTH - 2));
            lines.push(format!("{}def {name}{rest}", modifier(access)));
            self.classes[id].members.push(Place::new(&name, shape, Kind::Method, access));
        }
    }

    /// Runs `inner` with `this` in scope.
    fn inside<T>(&mut self, id: usize, access: Access, inner: impl FnOnce(&mut Generator) -> T) -> T {
        self.scoped(|this| {
            this.declare(Place::new("this", Shape::Object(id), Kind::Val, access));
            inner(this)
        })
    }

    fn extend(&mut self, id: usize, parent: Parent) -> String {
        let (name, definition, clause): (&str, &str, &str) = match parent {
            Parent::None => return String::new(),
            Parent::Mutable => return self.tape.one_of(&[" extends Mutable", ""]).to_owned(),
            Parent::Own(parent) => {
                self.classes[parent].children.push(id);
                self.palette.push(Shape::Object(parent));
                return format!(" extends {}", self.classes[parent].name);
            }
            Parent::Source => ("Source", library::SOURCE, " extends Source"),
            Parent::Sink => ("Sink", library::SINK, " extends Sink[Int]"),
            Parent::View => ("View", library::VIEW, " extends View"),
        };
        if self.imports.insert(definition) {
            let (is_mutable, is_generic): (bool, bool) = (parent != Parent::View, parent == Parent::Sink);
            let mut members: Vec<Place> = trait_methods(parent);
            members.extend((parent == Parent::Source).then(|| getter("twice")));
            members.extend(is_generic.then(|| method("echo", [], Shape::Unit, Access::Write)));
            self.palette.push(Shape::Object(self.classes.len()));
            self.classes.push(Class {
                name: name.to_owned(),
                is_mutable,
                is_generic,
                members,
                ..Class::default()
            });
        }
        self.classes
            .iter_mut()
            .filter(|class| class.name == name)
            .for_each(|parent| parent.children.push(id));
        clause.to_owned()
    }

    /// A new instance of a class, or any instance of a class that extends a trait.
    pub(super) fn instance(&mut self, id: usize, access: Access, depth: usize) -> String {
        let class: Class = self.classes[id].clone();
        let Some(child) = self.tape.any_of(&class.children) else {
            let text: String = format!("{}{}", class.name, self.arguments(&class.params, depth));
            return if self.tape.chance(20) { self.with("new", format!("(new {text})")) } else { text };
        };
        // A child may hold its own trait, so the first one ends the recursion.
        let child: usize = if depth == 0 { class.children[0] } else { child };
        let text: String =
            format!("({}: {}^)", self.value(&Shape::Object(child), access, depth), class.written());
        self.with(if class.is_generic { "generic trait" } else { "trait" }, text)
    }
}

/// A method without a parameter list, which reads like a field but is no capability.
fn getter(name: &str) -> Place {
    Place { capability: String::new(), ..Place::new(name, Shape::Int, Kind::Val, Access::Read) }
}

fn trait_methods(parent: Parent) -> Vec<Place> {
    match parent {
        Parent::Source => {
            vec![
                getter("peek"),
                method("step", [], Shape::Unit, Access::Write),
                method("close", [], Shape::Int, Access::Own),
            ]
        }
        Parent::Sink => vec![method("put", [Shape::Int], Shape::Unit, Access::Write), getter("last")],
        Parent::View => vec![method("look", [], Shape::Int, Access::Read)],
        Parent::Mutable | Parent::Own(_) | Parent::None => Vec::new(),
    }
}
