//! What stands behind a `.`: a field, a method, or a part of a tuple.

use super::callable::Argument;
use super::places::Place;
use super::postfix::Head;
use super::prelude::Form;
use crate::calculus::{
    Builtin, Callee, ClassId, ClassKind, Constructor, Field, Number, Object, Path, Shape, SlotId, Type, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::library;
use crate::span::{Name, Span};
use crate::surface::state::members::{Member, MemberKind};
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::walk::Checker;
use crate::surface::wording::names::near_miss;
use crate::surface::wording::names::our_names;
use crate::surface::wording::nodes::method_in_initialiser;

impl<'a> Checker<'a> {
    /// `span` is the subject's.
    pub(super) fn member(&mut self, mut subject: Place, name: &Name, span: Span) -> Head {
        if self.env.promoted(&subject.ty).is_some_and(|bound| bound.shape != Shape::Top) {
            let value: Var = self.load(&subject, span);
            let promoted: Var = self.promote(value, span);
            subject = self.place_of(promoted);
        }
        let class: Option<ClassId> = subject.ty.as_object().and_then(Object::class);
        let is_hidden = |owner: ClassId| -> bool {
            name.text.starts_with('_')
                && !name.span.is_library()
                && self.env.class(owner).name.span.is_library()
        };
        // A holder of the library has no methods of its own that take `own` elements.
        let is_hidden = |owner: ClassId| -> bool {
            is_hidden(owner) || (&*name.text == "toString" && self.env.is_holder(&subject.ty))
        };
        if let Some((owner, member)) =
            class.filter(|class| !is_hidden(*class)).and_then(|class| self.members.find(class, &name.text))
        {
            return self
                .class_member(subject, owner, member, name, span)
                .unwrap_or_else(|| self.no_head(name.span));
        }
        let value: Var = self.load(&subject, span);
        let part: Option<usize> =
            name.text.strip_prefix('_').and_then(|digits| digits.parse::<usize>().ok()?.checked_sub(1));
        match (&subject.ty.shape, &*name.text, part) {
            (Shape::Error, ..) => return self.no_head(name.span),
            (Shape::Tuple(parts), _, Some(index)) if index < parts.len() => {
                return Head::Value(self.project(value, index, span.to(name.span)));
            }
            (Shape::Number(_), text, _) => {
                if let Some(to) = text.strip_prefix("to").and_then(Number::named) {
                    return Head::Value(self.convert(value, to, span.to(name.span)));
                }
            }
            _ => {}
        }
        // A loop that asks for the size goes on to use the collection.
        if let Some(total) =
            (name.span != span).then(|| self.fused(value, name, span.to(name.span))).flatten()
        {
            return Head::Total(total);
        }
        let is_visible: bool = !name.text.starts_with('_') || name.span.is_library();
        if is_visible
            && self.env.is_holder(&subject.ty)
            && let Some(head) = self.holder_method(value, name, span)
        {
            return head;
        }
        if let Some(overloads) = self.library_method(value, name, span).filter(|_| is_visible) {
            return Head::Overloads(overloads);
        }
        if &*name.text == "copy" && class.is_some_and(|class| self.is_case_class(class)) {
            return Head::Form(Form::Copy(value), name.clone());
        }
        if &*name.text == "toString" {
            let callable: Callable = self.builtin_callable(Builtin::ToString, "toString", &[]);
            return Head::Callable(Callable {
                class_types: 1,
                ..callable.on(self.printable(value, span), span)
            });
        }
        self.no_such_member(&subject.ty, name);
        self.no_head(name.span)
    }

    fn class_member(
        &mut self,
        subject: Place,
        owner: ClassId,
        member: Member,
        name: &Name,
        span: Span,
    ) -> Option<Head> {
        self.require_visible(owner, member, name)?;
        match member.kind {
            MemberKind::Invalid => None,
            MemberKind::Class(inner) => {
                let arena: Place = self.enter_field(subject, self.arena_field(owner)?, span);
                let arena: Var = self.load(&arena, span);
                self.node_constructor(inner, arena, name).map(Head::Callable)
            }
            MemberKind::Field(index) if self.env.class(owner).kind == ClassKind::Enum => {
                let whole: Var = self.load(&subject, span);
                Some(Head::Value(self.case_field(whole, Field { class: owner, index }, span.to(name.span))))
            }
            MemberKind::Field(index) => {
                let field: Field = self.settled_field(Field { class: owner, index }, name)?;
                Some(Head::Field(self.enter_field(subject, field, name.span)))
            }
            MemberKind::Method { item, is_plain, slot } => {
                let mut callable: Callable = self.item_callable(item, name)?;
                if let Some(index) = slot {
                    callable.callee = Callee::Slot(SlotId { owner, index });
                }
                let loaded: Var = self.load(&subject, span);
                let mut this: Var = self.purified_this(loaded, span);
                if let Some(home) = subject.ty.as_object().and_then(Object::home) {
                    let Some((_, fields)) = home.fields.split_last() else {
                        return Some(Head::Value(self.fail(method_in_initialiser(name))));
                    };
                    (callable.node, this) =
                        (Some(loaded), self.follow(&Path { var: home.var, fields: fields.to_vec() }, span));
                }
                if is_plain {
                    this = self.view(this, span);
                }
                Some(Head::Callable(callable.on(this, span)))
            }
        }
    }

    fn require_visible(&mut self, owner: ClassId, member: Member, name: &Name) -> Option<()> {
        if !member.is_private
            || self.context.class.map(|class| self.outermost(class)) == Some(self.outermost(owner))
        {
            return Some(());
        }
        let message: String = format!("`{}` is private to `{}`", name.text, self.env.class(owner).name.text);
        let error: Diagnostic = Diagnostic::new(Code::Name, name.span, message);
        let is_param: bool =
            matches!(member.kind, MemberKind::Field(index) if index < self.constructor_arity(owner));
        self.report(if is_param {
            error.help("a constructor parameter is private unless it is marked `val`")
        } else {
            error
        });
        None
    }

    /// The field of a written path.
    pub fn field_named(&mut self, place: &Place, name: &Name) -> Option<Field> {
        let class: Option<ClassId> = place.ty.as_object().and_then(Object::class);
        match class.and_then(|class| self.members.find(class, &name.text)) {
            Some((owner, member @ Member { kind: MemberKind::Field(index), .. })) => {
                self.require_visible(owner, member, name)?;
                self.settled_field(Field { class: owner, index }, name)
            }
            Some((_, Member { kind: MemberKind::Invalid, .. })) => None,
            _ if place.ty.has_error() => None,
            _ => {
                let message: String =
                    format!("`{}` has no field `{}`", self.words().show_shape(&place.ty), name.text);
                let mut error: Diagnostic = Diagnostic::new(Code::Name, name.span, message);
                if matches!(place.ty.shape, Shape::Var(_)) {
                    let whole: String = self.words().notation().path(&place.path);
                    error = error
                        .help(format!("a path cannot go through a type parameter, so name all of `{whole}`"));
                }
                self.report(error);
                None
            }
        }
    }

    fn no_such_member(&mut self, ty: &Type, name: &Name) {
        let mut known: Vec<&str> = self.library_owner(ty).into_iter().flat_map(library::names).collect();
        known.extend(name.text.starts_with("to").then_some("toString"));
        known.extend(
            ty.as_object().and_then(Object::class).into_iter().flat_map(|class| self.members.names(class)),
        );
        let ours: Option<&str> = our_names(&name.text).iter().copied().find(|ours| known.contains(ours));
        let message: String = format!("`{}` has no member `{}`", self.words().show_shape(ty), name.text);
        let error: Diagnostic = Diagnostic::new(Code::Name, name.span, message);
        let is_cell: bool = ty.as_object().is_some_and(|object| object.constructor == Constructor::Ref);
        let error: Diagnostic = match ours.or_else(|| {
            near_miss(&name.text, known.iter().copied()).filter(|_| self.instead_of(ty, &name.text).is_none())
        }) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None if is_cell => error.help("a cell is read with `read(r)` and written with `r := v`"),
            None => match self.instead_of(ty, &name.text) {
                Some(help) => error.help(help),
                None => error,
            },
        };
        self.report(error);
    }

    /// What to write for a member that Scala has.
    fn instead_of(&self, ty: &Type, name: &str) -> Option<String> {
        let class = ty.as_object().and_then(Object::class).map(|class| self.env.class(class));
        let is_field: bool =
            class.is_some_and(|class| class.fields.iter().any(|field| &*field.name.text == name));
        Some(match name {
            "par" => "run a loop in parallel with `parMap`, `parEach`, `parFor` or `parReduce`".to_owned(),
            "iter" | "iter_mut" | "into_iter" | "iterator" | "view" | "chars" | "cloned" | "copied" | "toSeq" => "leave it out: `for` and the readers work on the collection itself".to_owned(),
"collect" | "collectFirst" => "a reader gives a collection at once; to pick by a pattern, write `filter` or `find`, and then `map`".to_owned(),
"copy" if class.is_some() => "make a new value from the fields of the old one".to_owned(),
            _ if is_field => {
                "only some cases have that field, so take the value apart with `match`".to_owned()
            }
            _ if self.has_library_method(ty, "toList")
                && self.has_library_method(&Type::list(Type::BOTTOM), name) =>
            {
                format!("a `List` has it: write `.toList.{name}`")
            }
            _ => return None,
        })
    }

    pub(super) fn has_member(&self, ty: &Type, name: &str) -> bool {
        let class: Option<ClassId> = ty.as_object().and_then(Object::class);
        class.is_some_and(|class| self.members.find(class, name).is_some())
            || self.has_library_method(ty, name)
            || (self.env.is_library(ty, "_OwnList") && name == "apply")
    }

    /// Calls a method that the user has not named, such as `apply` or `update`.
    pub(super) fn call_member(
        &mut self,
        object: Var,
        method: &str,
        args: &[Argument<'a>],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let head: Head = match self.member(self.place_of(object), &Name { text: method.into(), span }, span) {
            Head::Overloads(overloads) => self.overload(&overloads, Some(args.len())),
            head => head,
        };
        match head {
            Head::Callable(callable) if callable.lists.is_empty() && args.is_empty() => {
                self.call(&callable, &Generics::default(), args, hint, span)
            }
            Head::Callable(callable) => self.call_list(&callable, args, hint, span),
            Head::Total(value) => value,
            Head::Field(place) if args.is_empty() && method != "apply" => self.load(&place, span),
            Head::Field(_) => {
                self.type_error(span, format!("`{method}` must be a method to be called this way"))
            }
            _ => self.error_value(span),
        }
    }
}
