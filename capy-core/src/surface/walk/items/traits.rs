//! Implementing traits. Each slot gets a function of its own signature that calls the method, which checks that they agree.

use super::functions::{Progress, Source};
use crate::calculus::{
    ClassId, ExportedFunction, Field, Function, Implementation, Object, Permission, Signature, Slot, SlotId,
    Substitution, Type, TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::state::entity::ItemId;
use crate::surface::state::members::{Member, MemberKind};
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::callable::Argument;
use crate::surface::walk::expressions::function::{BodySource, CheckedBody, Outcome};
use crate::surface::walk::types::signatures::unfinished;
use crate::syntax::ast::{self, Def, Receiver};

/// A method as it is written, and the class or trait in which.
#[derive(Clone, Copy)]
struct Method<'a> {
    item: ItemId,
    def: &'a Def,
    owner: ClassId,
    receiver: Receiver,
}

/// What fills a slot.
#[derive(Clone, Copy)]
enum Filling<'a> {
    Method(Method<'a>),
    Field(Field),
}

fn modifier(receiver: Receiver) -> &'static str {
    match receiver {
        Receiver::Plain => "def",
        Receiver::Update => "update def",
        Receiver::Consume => "consume def",
    }
}

impl<'a> Checker<'a> {
    fn method(&self, item: ItemId) -> Option<Method<'a>> {
        let Source::Method(def, owner, receiver) = self.item(item).source else { return None };
        Some(Method { item, def, owner, receiver })
    }

    pub(super) fn fill_slots(&mut self, class: ClassId) {
        for item in self.info(class).slots.clone() {
            let signature: Signature = match (&self.item(item).body, &self.item(item).header) {
                (Progress::Done(Some(function), _), _) => (*function.signature).clone(),
                (_, Progress::Done(header, _)) => (*header.signature).clone(),
                _ => unfinished(),
            };
            let name: Name = self.item(item).name.clone();
            self.env.class_mut(class).slots.push(Slot { name, signature });
        }
    }

    /// The functions for every slot above `class`.
    pub(super) fn implement_traits(&mut self, class: ClassId) -> Vec<Function> {
        let Some(written) = self.info(class).written else { return Vec::new() };
        written.members.iter().for_each(|member| self.require_overridden(class, member));
        let mut functions: Vec<Function> = Vec::new();
        let mut missing: Vec<String> = Vec::new();
        for owner in self.members.ancestry(class).skip(1).collect::<Vec<ClassId>>() {
            for (index, item) in self.info(owner).slots.clone().into_iter().enumerate() {
                let Some(declared) = self.method(item) else { continue };
                match self.filling(class, &declared.def.name) {
                    Ok(Some(filling)) => {
                        functions.extend(self.fill(class, SlotId { owner, index }, declared, filling))
                    }
                    Ok(None) => missing.push(format!("`{}`", declared.def.name.text)),
                    Err(()) => {}
                }
            }
        }
        missing.sort();
        missing.dedup();
        if !missing.is_empty() && !written.is_trait {
            let message: String =
                format!("`{}` does not implement {}", written.name.text, missing.join(", "));
            self.as_statement(written.name.span, |checker| {
                checker.report(Diagnostic::new(Code::Type, written.name.span, message))
            });
        }
        functions
    }

    fn require_overridden(&mut self, class: ClassId, member: &ast::Member) {
        let ast::MemberKind::Method { is_override, def, .. } = &member.kind else { return };
        let inherited = self
            .members
            .parent(class)
            .and_then(|parent| self.members.find(parent, &def.name.text))
            .filter(|(_, found)| !found.is_private);
        let message: String = match inherited {
            None if *is_override && &*def.name.text != "toString" => {
                format!("`{}` overrides nothing", def.name.text)
            }
            Some((owner, _)) if member.private => format!(
                "`{}` implements a method of `{}`, so it cannot be private",
                def.name.text,
                self.env.class(owner).name.text
            ),
            _ => return,
        };
        self.as_statement(def.name.span, |checker| {
            checker.report(Diagnostic::new(Code::Type, def.name.span, message))
        });
    }

    /// The nearest definition of `name`. `Err` if that has a syntax error.
    fn filling(&self, class: ClassId, name: &Name) -> Result<Option<Filling<'a>>, ()> {
        for owner in self.members.ancestry(class) {
            match self.members.own(owner, &name.text) {
                Some(Member { kind: MemberKind::Invalid, .. }) => return Err(()),
                Some(Member { kind: MemberKind::Field(index), is_private: false }) => {
                    return Ok(Some(Filling::Field(Field { class: owner, index: *index })));
                }
                Some(Member { kind: MemberKind::Method { item, .. }, is_private })
                    if owner == class || !is_private =>
                {
                    if let Some(method) = self.method(*item).filter(|method| {
                        method.def.body.is_some() || (owner == class && self.env.is_trait(class))
                    }) {
                        return Ok(Some(Filling::Method(method)));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn fill(
        &mut self,
        class: ClassId,
        slot: SlotId,
        declared: Method<'a>,
        filling: Filling<'a>,
    ) -> Option<Function> {
        let name: Name = match filling {
            Filling::Method(method) => method.def.name.clone(),
            Filling::Field(field) => self.env.class(class).fields[field.index].name.clone(),
        };
        let (body, errors): (Option<CheckedBody>, Vec<Diagnostic>) = self.catching(|checker| {
            checker.require_same_form(declared, filling, &name)?;
            checker.item_callable(declared.item, &name)?;
            checker.adapter(class, slot, filling, &name)
        });
        if let Some(cause) = errors.into_iter().next() {
            let message: String = format!(
                "`{}` does not match its declaration in `{}`",
                name.text,
                self.env.class(slot.owner).name.text
            );
            let error: Diagnostic = Diagnostic::new(Code::Type, name.span, message).note(cause.message);
            self.as_statement(name.span, |checker| {
                checker.report(Diagnostic { help: cause.help.filter(|_| cause.code == Code::Type), ..error })
            });
        }
        let body: CheckedBody = body.filter(|_| !self.env.is_trait(class))?;
        let function: Function = body.into_function(self.env.fresh(), name.span);
        self.env.set_name(function.var, name.clone());
        self.env.class_mut(class).implementations.push(Implementation { slot, function: function.var });
        if matches!(filling, Filling::Method(method) if method.owner == slot.owner) {
            self.info_mut(class).inherited.push(ExportedFunction {
                name,
                exposure: declared.def.exposure,
                function: function.var,
            });
        }
        Some(function)
    }

    /// An implementation keeps the lists and the modifiers, except that it may drop `update`.
    fn require_same_form(&mut self, declared: Method<'a>, filling: Filling<'a>, name: &Name) -> Option<()> {
        let lists = |def: &Def| -> Vec<usize> { def.lists.iter().map(Vec::len).collect() };
        let consumed =
            |def: &Def| -> Vec<bool> { def.lists.iter().flatten().map(|param| param.consume).collect() };
        let kinds = |def: &Def| -> Vec<bool> {
            def.generics.iter().map(|generic| matches!(generic, ast::Generic::Type { .. })).collect()
        };
        let fault: String = match filling {
            Filling::Field(_)
                if declared.def.lists.is_empty()
                    && declared.def.generics.is_empty()
                    && declared.receiver != Receiver::Consume =>
            {
                return Some(());
            }
            Filling::Field(_) => "there it is a method that no field can stand for".to_owned(),
            Filling::Method(method)
                if method.receiver != declared.receiver
                    && (method.receiver, declared.receiver) != (Receiver::Plain, Receiver::Update) =>
            {
                format!(
                    "there it is `{}`, and here `{}`",
                    modifier(declared.receiver),
                    modifier(method.receiver)
                )
            }
            Filling::Method(method) if lists(method.def) != lists(declared.def) => {
                "their parameter lists differ".to_owned()
            }
            Filling::Method(method) if kinds(method.def) != kinds(declared.def) => {
                "their parameters in brackets differ".to_owned()
            }
            Filling::Method(method) if consumed(method.def) != consumed(declared.def) => {
                "they differ in which parameters are `consume`".to_owned()
            }
            Filling::Method(_) => return Some(()),
        };
        self.report(Diagnostic::new(Code::Type, name.span, fault));
        None
    }

    fn adapter(
        &mut self,
        class: ClassId,
        slot: SlotId,
        filling: Filling<'a>,
        name: &Name,
    ) -> Option<CheckedBody> {
        let callable: Option<Callable> = match filling {
            Filling::Method(method) => Some(self.item_callable(method.item, name)?),
            Filling::Field(_) => None,
        };
        let (types, this): (Vec<TypeParam>, Object) =
            self.env.class(class).generic_instance(class, self.env.supply());
        let ancestor: Object =
            self.env.lineage(&this).into_iter().find(|object| object.class() == Some(slot.owner))?;
        let declared: &Signature = &self.env.class(slot.owner).slots[slot.index].signature;
        let is_reader: bool = self.env.is_mutable(&this)
            && (!self.env.is_mutable(&ancestor) || declared.has_read_only_receiver());
        let this: Object =
            this.with_permission(if is_reader { Permission::ReadOnly } else { Permission::ReadWrite });
        let signature: Signature = Substitution::default().signature(
            &declared.implemented_by(&types, this, &ancestor, self.env.supply()),
            self.env.supply(),
        );
        let own: Signature =
            Signature { types: signature.types[types.len()..].to_vec(), ..signature.clone() };
        let mut build = |checker: &mut Self, hint: Option<&Type>| -> Var {
            let receiver: Var = own.params[0].var;
            match (&callable, filling) {
                (Some(callable), _) => {
                    let generics: Generics = checker.own_generics(&own, callable.class_types);
                    let args: Vec<Argument<'a>> =
                        own.params[1..].iter().map(|param| Argument::Value(param.var, name.span)).collect();
                    checker.call(&callable.clone().on(receiver, name.span), &generics, &args, hint, name.span)
                }
                (None, Filling::Field(field)) => {
                    let place = checker.enter_field(checker.place_of(receiver), field, name.span);
                    checker.load(&place, name.span)
                }
                (None, Filling::Method(_)) => checker.error_value(name.span),
            }
        };
        let outcome: Outcome = Outcome::Checked(signature.result.clone());
        Some(self.function_body(signature, outcome, BodySource::Built(&mut build), name.span))
    }
}
