//! Collections of `own` elements: making them, and what of the library applies to them.
//!
//! A holder is read as a collection of aliases, so generic code serves. What stores or moves an element has a
//! definition of its own, `_own_push` for `push`. So has what makes a holder, `_fresh_map` for `map`.

use super::callable::Argument;
use super::postfix::Head;
use crate::calculus::{
    Builtin, Callee, Captures, ClassId, Collection, Constructor, Mode, Shape, Term, Type, Var,
};
use crate::span::{Name, Span};
use crate::surface::state::discoveries::Fact;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::join::is_empty_form_of;
use crate::surface::walk::Checker;
use crate::syntax::ast::{self, Expr};

/// The readers that would put elements into another collection of their receiver's kind, or of any.
const COPIERS: [&str; 34] = [
    "fill",
    "init",
    "takeRight",
    "dropRight",
    "span",
    "partition",
    "updated",
    "clone",
    "appended",
    "prepended",
    "sliding",
    "grouped",
    "groupBy",
    "padTo",
    "addAll",
    "toList",
    "toArray",
    "toBuffer",
    "toSet",
    "filter",
    "filterNot",
    "take",
    "drop",
    "slice",
    "tail",
    "takeWhile",
    "dropWhile",
    "reverse",
    "sorted",
    "sortBy",
    "sortWith",
    "distinct",
    "orElse",
    "_append",
];

/// Whether the brackets of a call, or else the type expected of it, ask for `own` elements.
pub fn asks_for_own(generics: &Generics, hint: Option<&Type>) -> bool {
    match generics.types.last() {
        Some(Some(written)) => written.owned().is_some(),
        _ => hint.and_then(Type::as_object).is_some_and(|object| object.has_own_elements()),
    }
}

impl<'a> Checker<'a> {
    /// A holder, with its elements seen as aliases of it. Any other value as it is.
    pub fn aliases(&mut self, value: Var, span: Span) -> Var {
        let aliases: Var = self.aliases_in_place(value, span);
        match aliases != value && self.env.is_library(&self.env.type_of(aliases), "_OwnList") {
            true => self.call_hidden(aliases, "_toList", &[], span),
            false => aliases,
        }
    }

    fn aliases_in_place(&mut self, value: Var, span: Span) -> Var {
        match self.env.aliased(&self.env.type_of(value)) {
            Some(ty) => self.emit(Term::Aliases(value), ty, &[value], span),
            None => value,
        }
    }

    /// `holder.name`, where `span` is the holder's.
    pub(super) fn holder_method(&mut self, holder: Var, name: &Name, span: Span) -> Option<Head> {
        if let Some(own) = self.own_method(holder, name, span) {
            return Some(Head::Overloads(own));
        }
        let ty: Type = self.env.type_of(holder);
        let mut aliases: Var = self.aliases_in_place(holder, span);
        if !self.has_library_method(&self.env.type_of(aliases), &name.text)
            && self.env.is_library(&ty, "_OwnList")
        {
            aliases = self.call_hidden(aliases, "_toList", &[], span);
        }
        let found = self.library_method(aliases, name, span)?;
        Some(match COPIERS.contains(&&*name.text) || self.is_updating(&found) {
            true => Head::Value(self.fail(self.words().copies_own(&name.text, &ty, name.span))),
            false => Head::Overloads(found.overlapping()),
        })
    }

    /// The form of a primitive, a case or a definition of the library that gives a holder.
    pub(super) fn owning_form(&mut self, callable: &Callable) -> Option<Callable> {
        match callable.callee {
            _ if callable.is_owning => None,
            Callee::Builtin(builtin) if callable.receiver.is_none() => self.owning_builtin(builtin, callable),
            Callee::Case(class, case)
                if ["Option", "_OwnList"].iter().any(|name| self.env.class(class).is_library(name)) =>
            {
                let signature = self.env.class(class).case_signature(class, case, true, self.env.supply())?;
                Some(Callable { signature: signature.into(), is_owning: true, ..callable.clone() })
            }
            _ => self.fresh_form(callable),
        }
    }

    /// Whether `last`, the last argument of a call that began at `start`, is or gives what nothing else holds.
    pub(super) fn brings_own(&self, callable: &Callable, last: Var, start: Var) -> bool {
        let ty: Type = self.env.type_of(last);
        match (&ty.shape, callable.callee) {
            (_, Callee::Case(..)) => self.env.is_unshared(last, start),
            (Shape::Function(function), _) => {
                let (witnesses, result) = (&function.result.witnesses, &function.result.ty);
                let is_fresh: bool = result.captures.iter().all(|element| witnesses.contains(&element.var()));
                let is_writable: bool =
                    self.env.is_writable_type(result) || matches!(result.shape, Shape::Var(_));
                // `lock` and `getOrElse` only pass the value on.
                let is_passed_on: bool = matches!(callable.signature.result.ty.shape, Shape::Var(_));
                is_fresh && (is_writable || is_passed_on) && !result.captures.is_empty()
            }
            _ => self.env.is_library(&ty, "_OwnList"),
        }
    }

    /// `Nil` or `::`, for `own` elements.
    pub(super) fn own_list_case(&mut self, position: usize, span: Span) -> Option<Callable> {
        let class: ClassId = self.library_class("_OwnList", span)?;
        self.case_callable((class, position))
    }

    /// A new list, array or buffer that consumes `values`.
    pub(super) fn holder_of(
        &mut self,
        kind: Collection,
        element: Type,
        values: &[(Var, Span)],
        span: Span,
    ) -> Var {
        let ty: Type = Type::object(Constructor::Buffer, vec![element.clone()], Captures::EMPTY);
        let buffer: Var =
            self.emit_fresh(Term::Collection(Collection::Buffer, element, Vec::new()), &ty, &[], span);
        let push: Callable = self.builtin_callable(Builtin::Push, "", &[1]);
        let description = format!("`{kind:?}`").into();
        let Some(push) =
            self.owning_builtin(Builtin::Push, &Callable { description, ..push.on(buffer, span) })
        else {
            return self.error_value(span);
        };
        for (value, span) in values {
            self.call(&push, &Generics::default(), &[Argument::Value(*value, *span)], None, *span);
        }
        match kind {
            Collection::List => self.library_call("List", "_owning", &[buffer], span),
            Collection::Array => self.call_member(buffer, "toArray", &[], None, span),
            _ => buffer,
        }
    }

    /// `value` as the holder `target`, if it is `Nil` or an `Option`.
    pub fn as_holder(&mut self, value: Var, target: &Type, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        let Some(element) = target.as_object().and_then(|holder| holder.args.last()).cloned() else {
            return value;
        };
        let generics: Generics = Generics { types: vec![Some(element)], ..Generics::default() };
        let class: Option<ClassId> = target.as_object().and_then(|holder| holder.class());
        let is_some: bool = self.env.is_library(&ty, "Option") && self.env.is_library(target, "Option");
        match class.and_then(|class| self.case_callable((class, 0))) {
            Some(empty) if is_empty_form_of(&self.env, &ty, target) => {
                self.call(&empty, &generics, &[], None, span)
            }
            _ if is_some
                && ty.as_object().is_some_and(|option| self.env.is_writable_type(&option.args[0])) =>
            {
                self.library_call("Option", "_owning", &[value], span)
            }
            _ => value,
        }
    }

    /// The library's `_assemble[C](fields..)`: an instance of a class that no constructor makes, since that is generic.
    pub(super) fn assemble_holder(&mut self, written: &'a ast::Type, fields: &'a [Expr], span: Span) -> Var {
        let ty: Type = self.written_argument(written);
        let Some((class, args)) =
            ty.as_object().and_then(|object| Some((object.class()?, object.args.to_vec())))
        else {
            return self.error_value(span);
        };
        let values: Vec<Var> = fields.iter().map(|field| self.expr(field, None)).collect();
        let held =
            values.iter().fold(Captures::EMPTY, |all, value| all.union(&self.env.type_of(*value).captures));
        let ty: Type = Type::object(Constructor::Class(class), args.clone(), held);
        self.emit_fresh(Term::New(class, args, values), &ty, &[], span)
    }

    /// What some definitions ask of their arguments, where a signature would say it badly or not at all.
    pub(super) fn require_library_rules(
        &mut self,
        callable: &Callable,
        types: &[Type],
        values: &[(Var, Span)],
        span: Span,
    ) {
        if let (Callee::Builtin(Builtin::NewMutex), [content]) = (callable.callee, types)
            && !self.env.is_writable_type(content)
            && !content.has_error()
            && !matches!(content.shape, Shape::Var(_))
        {
            self.report(self.words().not_lockable(&self.env.type_of(values[0].0), span));
        }
        if matches!(callable.callee, Callee::Builtin(Builtin::Send | Builtin::Receive)) {
            self.discoveries.learn(Fact::Waits);
        }
        if let (Some(("Mutex", name, _)), [_, (closure, span)]) = (&callable.origin, values)
            && &**name == "lock"
            && let Some(root) = self
                .env
                .roots(&self.env.type_of(*closure).captures)
                .iter()
                .find(|root| root.mode == Mode::Consume)
        {
            self.report(self.words().consumes_under_lock(*closure, root.var(), *span));
        }
        if !callable.is_parallel_loop() || span.is_library() {
            return;
        }
        for ((value, span), param) in values.iter().zip(&callable.signature.params) {
            let (ty, is_zero): (Type, bool) = (self.env.type_of(*value), &*param.name == "zero");
            let roots: Captures = self.env.roots(&ty.captures);
            if let Some(written) =
                roots.iter().find(|root| root.mode != Mode::Read && ty.as_function().is_some())
            {
                self.report(self.words().round_writes(&callable.description, *value, written, *span));
            } else if is_zero {
                self.require_pure(ty, "the `zero` of `parReduce`", *span);
            }
        }
    }
}
