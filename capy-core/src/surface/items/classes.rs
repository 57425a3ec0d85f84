//! Declaring classes and traits, and finding their members.

use super::fields::FieldState;
use super::functions::Source;
use super::{ItemId, Site};
use crate::calculus::{Captures, Class, ClassId, ClassKind, ExportedFunction, Object, Type, TypeParam, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, RustCode};
use crate::surface::Checker;
use crate::surface::capabilities::uses::Use;
use crate::surface::expressions::callable::Callable;
use crate::surface::expressions::function::CheckedBody;
use crate::syntax::ast::{self, Generic, Receiver};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Default)]
pub struct ClassInfo<'a> {
    /// `None` for an extern type.
    pub written: Option<&'a ast::Class>,
    pub parent: Option<ClassId>,
    pub members: BTreeMap<Rc<str>, Member>,
    pub constructor: Option<ItemId>,
    pub fields: Vec<FieldState>,
    /// A trait's methods that are not private, in the order of their slots.
    pub slots: Vec<ItemId>,
    /// The functions through which a class reaches the defaults that it inherits.
    pub inherited: Vec<ExportedFunction>,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub kind: MemberKind,
    pub is_private: bool,
}

#[derive(Clone, Copy)]
pub enum MemberKind {
    Field(usize),
    Method { item: ItemId, receiver: Receiver, slot: Option<usize> },
    Invalid,
}

impl<'a> Checker<'a> {
    pub(super) fn info(&self, class: ClassId) -> &ClassInfo<'a> {
        &self.items.classes[class.0]
    }

    pub(super) fn info_mut(&mut self, class: ClassId) -> &mut ClassInfo<'a> {
        &mut self.items.classes[class.0]
    }

    pub fn is_trait(&self, class: ClassId) -> bool {
        self.classes[class.0].kind == ClassKind::Trait
    }

    /// `class`, and then each trait above it.
    pub(super) fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.info(*class).parent)
    }

    /// The nearest member of this name, and the class that declares it. A private one is not inherited.
    pub fn find_member(&self, class: ClassId, name: &str) -> Option<(ClassId, Member)> {
        let mut candidates =
            self.ancestry(class).filter_map(|owner| Some((owner, *self.info(owner).members.get(name)?)));
        candidates.find(|(owner, member)| *owner == class || !member.is_private)
    }

    pub fn member_names(&self, class: ClassId) -> impl Iterator<Item = &str> {
        self.ancestry(class).flat_map(|owner| self.info(owner).members.keys()).map(|name| &**name)
    }

    fn new_class(
        &mut self,
        name: &Name,
        kind: ClassKind,
        mutable: bool,
        written: Option<&'a ast::Class>,
    ) -> ClassId {
        let (types, fields, slots, implementations) = Default::default();
        self.classes.push(Class {
            name: name.clone(),
            kind,
            mutable,
            parent: None,
            types,
            fields,
            slots,
            implementations,
        });
        self.items.classes.push(ClassInfo { written, ..ClassInfo::default() });
        ClassId(self.classes.len() - 1)
    }

    pub(super) fn declare_extern_type(&mut self, name: &Name, rust: RustCode) -> ClassId {
        self.new_class(name, ClassKind::Extern(rust), true, None)
    }

    pub(super) fn declare_class(&mut self, class: &'a ast::Class, site: Site) -> ClassId {
        let changes = |member: &ast::Member| -> bool {
            matches!(
                member.kind,
                ast::MemberKind::Field { is_var: true, .. }
                    | ast::MemberKind::Method { receiver: Receiver::Update | Receiver::Consume, .. }
            )
        };
        let mutable: bool = class.members.iter().any(changes)
            || class.params.iter().any(|param| param.is_var)
            || self.items.found_mutable.contains(&class.name.span);
        let id: ClassId = self.new_class(
            &class.name,
            if class.is_trait { ClassKind::Trait } else { ClassKind::Class },
            mutable,
            Some(class),
        );
        for generic in &class.generics {
            self.declare_class_generic(id, generic);
        }
        if !class.is_trait {
            self.info_mut(id).constructor = Some(self.new_item(&class.name, Source::Constructor(id), site));
        }
        for param in &class.params {
            let kind: MemberKind = self.declare_field(id, &param.name);
            self.declare_member(id, &param.name, kind, !param.public);
        }
        for member in &class.members {
            let (name, kind): (&Name, MemberKind) = match &member.kind {
                ast::MemberKind::Field { name, .. } => (name, self.declare_field(id, name)),
                ast::MemberKind::Method { receiver, def, .. } => {
                    let item: ItemId = self.new_item(&def.name, Source::Method(def, id, *receiver), site);
                    let slot: Option<usize> =
                        (class.is_trait && !member.private).then(|| self.info(id).slots.len());
                    self.info_mut(id).slots.extend(slot.map(|_| item));
                    (&def.name, MemberKind::Method { item, receiver: *receiver, slot })
                }
                ast::MemberKind::Invalid(Some(name)) => (name, MemberKind::Invalid),
                ast::MemberKind::Invalid(None) => continue,
            };
            self.declare_member(id, name, kind, member.private);
        }
        id
    }

    fn declare_class_generic(&mut self, class: ClassId, generic: &Generic) {
        match generic {
            Generic::Type { name, .. } => {
                if self.classes[class.0].types.iter().any(|param| param.name == name.text) {
                    self.duplicate_error(name);
                }
                let var: Var = self.supply.fresh();
                self.names.set(var, name.clone());
                self.classes[class.0].types.push(TypeParam {
                    var,
                    name: name.text.clone(),
                    bound: Type::TOP,
                });
            }
            Generic::Capture { name, .. } => {
                let error: Diagnostic =
                    Diagnostic::new(Code::Type, name.span, "a class takes no capture parameters");
                self.report(error.help(
                    "an object captures what its constructor is given: end that parameter's type with `^`",
                ));
            }
        }
    }

    fn declare_member(&mut self, class: ClassId, name: &Name, kind: MemberKind, is_private: bool) {
        if !self.info(class).members.contains_key(&name.text) {
            self.info_mut(class).members.insert(name.text.clone(), Member { kind, is_private });
        } else if !matches!(kind, MemberKind::Invalid) {
            self.duplicate_error(name);
        }
    }

    /// For a type that is not mutable: whether an error in it, or in its class, may be the reason.
    pub fn is_in_doubt(&self, ty: &Type) -> bool {
        ty.has_error() || ty.as_object().and_then(Object::class).is_some_and(|class| self.is_faulty(class))
    }

    fn is_faulty(&self, class: ClassId) -> bool {
        let info: &ClassInfo<'a> = self.info(class);
        let Some(written) = info.written else { return false };
        let has_bad_parent: bool = written.parent.is_some() && info.parent.is_none();
        let mut fields = self.classes[class.0].fields.iter().zip(&info.fields);
        has_bad_parent
            || written.members.iter().any(|member| matches!(member.kind, ast::MemberKind::Invalid(_)))
            || fields.any(|(field, state)| *state == FieldState::Settled && field.ty.has_error())
    }

    pub fn constructor(&mut self, class: ClassId, used: &Name) -> Option<Callable> {
        let Some(item) = self.info(class).constructor else {
            let kind: &str = if self.is_trait(class) { "a trait" } else { "an extern type" };
            self.report(Diagnostic::new(
                Code::Type,
                used.span,
                format!("`{}` is {kind}, so it has no constructor", used.text),
            ));
            return None;
        };
        self.item_callable(item, used)
    }

    pub(super) fn require_self_contained(&mut self, class: ClassId, member: &Name, body: &mut CheckedBody) {
        let outer: Captures = self.roots(
            &body.captures.union(&Type::function((*body.signature).clone(), Captures::EMPTY).mentions()),
        );
        let Some(root) = outer.iter().next().map(|root| root.var()) else { return };
        let used: Option<&Use> = body.uses.iter().find(|used| self.mode_at(&used.capability, root).is_some());
        let (class, name): (&str, String) = (&self.classes[class.0].name.text, self.root_name(root));
        let mut error: Diagnostic = Diagnostic::new(
            Code::Capture,
            used.map_or(member.span, |used| used.span),
            format!("`{class}` uses {name}, but a class captures nothing from its block"),
        );
        if let Some(used) = used {
            error = error.note(format!("`{}` {}", member.text, self.tell(used, root)));
        }
        self.report(error.help(format!("pass {name} to the constructor")));
        body.captures = Captures::EMPTY;
    }
}
