//! Calling the library: finding a definition, and filling in what a call leaves out.

use super::callable::Argument;
use super::postfix::Head;
use crate::calculus::{Builtin, Constructor, Shape, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::library::{self, Definition};
use crate::span::{Name, Span};
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::walk::Checker;
use crate::syntax::ast::{Def, Param, TypeKind};
use std::rc::Rc;

/// The definitions that a name may mean. The number of arguments decides.
#[derive(Clone)]
pub struct Overloads {
    definitions: Vec<Definition>,
    /// As errors call it.
    name: Name,
    receiver: Option<(Var, Span)>,
    /// The type arguments of the receiver.
    class_types: usize,
    /// What the library calls it.
    origin: (&'static str, Rc<str>),
    /// Whether a closure may write what the receiver holds.
    may_overlap: bool,
}

impl Overloads {
    pub fn is_to_array(&self) -> bool {
        matches!(self.definitions[..], [Definition::Primitive(Builtin::ToArray)])
    }

    #[must_use]
    pub fn overlapping(self) -> Overloads {
        // What lends separate parts rests on its lock.
        Overloads { may_overlap: !self.origin.1.starts_with("par") && &*self.origin.1 != "splitAt", ..self }
    }
}

const CLASSES: [&str; 7] = ["_OwnList", "Option", "Result", "Range", "Map", "Queue", "PriorityQueue"];

fn is_method(def: &Def) -> bool {
    def.lists
        .iter()
        .flatten()
        .next()
        .and_then(|first| first.name.as_ref())
        .is_some_and(|name| &*name.text == "self")
}

/// The lengths of the lists that a caller writes.
fn written_lists(def: &Def) -> Vec<usize> {
    let lists = def.lists.iter().filter(|list| list.iter().all(|param| param.default.is_none()));
    let mut lengths: Vec<usize> = lists.map(Vec::len).collect();
    if is_method(def) {
        lengths[0] -= 1;
        if lengths[0] == 0 {
            lengths.remove(0);
        }
    }
    lengths
}

fn primitive_lists(builtin: Builtin, signature: &Signature, is_method: bool) -> Vec<usize> {
    match (builtin, signature.params.len() - usize::from(is_method)) {
        (Builtin::SplitAt | Builtin::Fill, _) => vec![1, 1],
        (
            Builtin::Pop
            | Builtin::Clear(_)
            | Builtin::ToArray
            | Builtin::JoinThread
            | Builtin::Close
            | Builtin::ToBuffer
            | Builtin::TakeLast
            | Builtin::Take
            | Builtin::NewSlot,
            _,
        ) => vec![0],
        (_, 0) => Vec::new(),
        (_, length) => vec![length],
    }
}

impl<'a> Checker<'a> {
    /// What the library calls a type whose methods it has.
    pub(super) fn library_owner(&self, ty: &Type) -> Option<&'static str> {
        Some(match &ty.shape {
            Shape::Number(number) => number.name(),
            Shape::Char => "Char",
            Shape::String => "String",
            Shape::Thread => "ThreadHandle",
            Shape::List(_) => "List",
            Shape::Object(object) => match object.constructor {
                Constructor::Array => "Array",
                Constructor::Buffer => "Buffer",
                Constructor::Set => "Set",
                Constructor::Slot => "Slot",
                Constructor::Channel => "Channel",
                Constructor::Mutex => "Mutex",
                Constructor::Atomic if object.args[0] == Type::BOOL => "Flag",
                Constructor::Atomic => "Atomic",
                Constructor::Ref | Constructor::Own | Constructor::Arena => return None,
                Constructor::Class(class) => {
                    CLASSES.into_iter().find(|name| self.env.class(class).is_library(name))?
                }
            },
            _ => return None,
        })
    }

    /// The methods called `name` of `owner`, or its functions.
    fn definitions(&self, owner: &str, name: &str, methods: bool) -> Vec<Definition> {
        let mut found: Vec<Definition> = library::definitions(owner, name);
        found.retain(|definition| match definition {
            Definition::Primitive(builtin) => {
                methods != (matches!(owner, "" | "math") || *builtin == Builtin::Fill)
            }
            Definition::Written(source) => {
                self.loaded.def(*source).is_some_and(|def| is_method(def) == methods)
            }
        });
        found
    }

    pub(super) fn has_library_method(&self, ty: &Type, name: &str) -> bool {
        self.library_owner(ty).is_some_and(|owner| !self.definitions(owner, name, true).is_empty())
    }

    /// Whether a list of arguments behind `head` is its own, and not its result's.
    pub(super) fn takes_arguments(&self, head: &Head) -> bool {
        let takes = |definition: &Definition| -> bool {
            matches!(definition, Definition::Written(source) if self.loaded.def(*source).is_some_and(|def| !written_lists(def).is_empty()))
        };
        match head {
            Head::Callable(callable) => !callable.lists.is_empty(),
            Head::Overloads(overloads) => overloads.definitions.iter().any(takes),
            head => matches!(head, Head::Form(..)),
        }
    }

    /// Whether these methods write their receiver.
    pub(super) fn is_updating(&self, overloads: &Overloads) -> bool {
        overloads.definitions.iter().any(|definition| match definition {
            Definition::Primitive(builtin) => !builtin.signature(self.env.supply()).has_read_only_receiver(),
            Definition::Written(source) => {
                let this: Option<&Param> =
                    self.loaded.def(*source).and_then(|def| def.lists.first()?.first());
                this.and_then(|this| this.ty.as_ref())
                    .is_some_and(|ty| matches!(ty.kind, TypeKind::Capturing(..)))
            }
        })
    }

    /// The method `name` that is written for `own` elements, or the primitive that has a form for them.
    pub(super) fn own_method(&self, receiver: Var, name: &Name, span: Span) -> Option<Overloads> {
        let written: Name = Name { text: format!("_own_{}", name.text).into(), ..*name };
        let is_owning = |found: &Overloads| -> bool {
            matches!(found.definitions[0], Definition::Primitive(builtin) if builtin.owning_signature(self.env.supply()).is_some())
        };
        let found: Option<Overloads> = self.plain_method(receiver, &written, span);
        let found: Overloads = found.or_else(|| self.plain_method(receiver, name, span).filter(is_owning))?;
        Some(Overloads { name: name.clone(), origin: (found.origin.0, name.text.clone()), ..found })
    }

    /// The form of a definition that gives `own` elements, or something fresh.
    pub(super) fn fresh_form(&mut self, callable: &Callable) -> Option<Callable> {
        let (owner, name, may_overlap) = callable.origin.clone()?;
        let definitions: Vec<Definition> =
            self.definitions(owner, &format!("_fresh_{name}"), callable.receiver.is_some());
        let span: Span = callable.receiver.map_or(Span::default(), |(_, span)| span);
        let (receiver, class_types) = (callable.receiver, callable.class_types);
        let found: Overloads = Overloads {
            definitions,
            name: Name { text: name.clone(), span },
            receiver,
            class_types,
            origin: (owner, name),
            may_overlap,
        };
        let is_again = |form: &Callable| -> bool { form.library == callable.library };
        match (!found.definitions.is_empty())
            .then(|| self.overload(&found, callable.lists.first().copied()))?
        {
            Head::Callable(form) if !is_again(&form) => {
                Some(Callable { description: callable.description.clone(), ..form })
            }
            _ => None,
        }
    }

    /// `receiver.name`, where `span` is the receiver's.
    pub(super) fn library_method(&self, receiver: Var, name: &Name, span: Span) -> Option<Overloads> {
        let ty: Type = self.env.type_of(receiver);
        if ty.as_object().is_some_and(|object| object.has_own_elements()) {
            return self.own_method(receiver, name, span);
        }
        let found: Overloads = self.plain_method(receiver, name, span)?;
        // The closure for a collection of nodes uses their owner, of which the collection is often a part.
        Some(if ty.homes().is_empty() { found } else { found.overlapping() })
    }

    fn plain_method(&self, receiver: Var, name: &Name, span: Span) -> Option<Overloads> {
        let ty: Type = self.env.type_of(receiver);
        let owner: &'static str = self.library_owner(&ty)?;
        let definitions: Vec<Definition> = self.definitions(owner, &name.text, true);
        let class_types: usize = ty
            .as_object()
            .map_or(usize::from(matches!(ty.shape, Shape::List(_))), |object| object.args.len());
        let receiver: Option<(Var, Span)> = Some((receiver, span));
        (!definitions.is_empty()).then(|| Overloads {
            definitions,
            name: name.clone(),
            receiver,
            class_types,
            origin: (owner, name.text.clone()),
            may_overlap: false,
        })
    }

    /// `owner.name`, or `name` alone if `owner` is empty.
    pub(super) fn library_function(&self, owner: &str, name: &Name) -> Option<Overloads> {
        let definitions: Vec<Definition> = self.definitions(owner, &name.text, false);
        let text: String = match (owner, &*name.text) {
            ("", text) => text.to_owned(),
            (_, "_new") => owner.to_owned(),
            (_, text) => format!("{owner}.{text}"),
        };
        let origin: (&'static str, Rc<str>) = (library::owner_named(owner), name.text.clone());
        let name: Name = Name { text: text.into(), span: name.span };
        (!definitions.is_empty()).then_some(Overloads {
            definitions,
            name,
            receiver: None,
            class_types: 0,
            origin,
            may_overlap: false,
        })
    }

    /// The definition whose first list has `length` parameters, or that has no list if `length` is `None`.
    pub(super) fn overload(&mut self, overloads: &Overloads, length: Option<usize>) -> Head {
        let Overloads { definitions, name, receiver, class_types, origin, may_overlap } = overloads;
        let has_own: bool = receiver.is_some_and(|(this, _)| {
            self.env.type_of(this).as_object().is_some_and(|object| object.has_own_elements())
        });
        let takes = |definition: &&Definition| -> bool {
            let Definition::Written(source) = definition else { return false };
            self.loaded.def(*source).is_some_and(|def| written_lists(def).first().copied() == length)
        };
        let callable: Option<Callable> = match *definitions.iter().find(takes).unwrap_or(&definitions[0]) {
            Definition::Primitive(builtin) => {
                let callable: Callable = self.builtin_callable(builtin, spoken(&name.text), &[]);
                let callable: Callable =
                    has_own.then(|| self.owning_builtin(builtin, &callable)).flatten().unwrap_or(callable);
                Some(Callable {
                    lists: primitive_lists(builtin, &callable.signature, receiver.is_some()),
                    ..callable
                })
            }
            Definition::Written(source) => {
                self.library_item(source, *may_overlap, name.span).and_then(|item| {
                    let (callable, def): (Callable, &Def) =
                        (self.item_callable(item, name)?, self.library_def(item)?);
                    let description = format!("`{}`", spoken(&name.text)).into();
                    Some(Callable {
                        lists: written_lists(def),
                        library: Some(item),
                        description,
                        origin: Some((origin.0, origin.1.clone(), *may_overlap)),
                        ..callable
                    })
                })
            }
        };
        match callable {
            Some(callable) => {
                Head::Callable(Callable { receiver: *receiver, class_types: *class_types, ..callable })
            }
            None => self.no_head(name.span),
        }
    }

    /// Calls a definition that the user has not named. A method takes its receiver first.
    pub fn library_call(&mut self, owner: &str, name: &str, args: &[Var], span: Span) -> Var {
        if args.iter().any(|arg| self.env.type_of(*arg).has_error()) {
            return self.error_value(span);
        }
        let name: Name = Name { text: name.into(), span };
        let method: Option<Overloads> = args
            .first()
            .and_then(|this| self.library_method(*this, &name, span))
            .filter(|_| !owner.is_empty());
        let Some(overloads) = self.library_function(owner, &name).or(method) else {
            return self.fail(Diagnostic::new(
                Code::Internal,
                span,
                format!("the library has no `{owner}.{}`", name.text),
            ));
        };
        let rest = args.iter().skip(usize::from(overloads.receiver.is_some()));
        let rest: Vec<Argument<'a>> = rest.map(|arg| Argument::Value(*arg, span)).collect();
        match self.overload(&overloads, Some(rest.len())) {
            Head::Callable(callable) => self.call(&callable, &Generics::default(), &rest, None, span),
            _ => self.error_value(span),
        }
    }

    /// Calls the hidden method behind an operator.
    pub(super) fn call_hidden(
        &mut self,
        receiver: Var,
        method: &str,
        args: &[Argument<'a>],
        span: Span,
    ) -> Var {
        let found: Option<Overloads> =
            self.library_method(receiver, &Name { text: method.into(), span }, span);
        match found.map(|overloads| self.overload(&overloads, Some(args.len()))) {
            Some(Head::Callable(callable)) => self.call(&callable, &Generics::default(), args, None, span),
            _ => self.error_value(span),
        }
    }
}

/// The operator behind a hidden name.
fn spoken(name: &str) -> &str {
    match name {
        "_add" => "+=",
        "_remove" => "-=",
        "_append" => "++",
        "_times" => "*",
        "_at" | "_end" | "_items" | "_receive" | "_take" => "for",
        "_owning" => "own",
        name => name,
    }
}
