//! Declaring classes and traits, and their members.

use super::Site;
use super::fields::FieldState;
use super::functions::Source;
use crate::calculus::{
    Bound, CaptureParam, Captures, Class, ClassId, ClassKind, ExportedFunction, Object, Role, SlotId, Type,
    TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, RustCode};
use crate::surface::state::discoveries::Fact;
use crate::surface::state::entity::ItemId;
use crate::surface::state::members::{Member, MemberKind};
use crate::surface::state::uses::Use;
use crate::surface::types::callable::Callable;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::function::CheckedBody;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{self, CaptureBound, Generic, Receiver};

#[derive(Default)]
pub struct ClassInfo<'a> {
    /// `None` for an enum or an extern type.
    pub written: Option<&'a ast::Class>,
    pub as_enum: Option<&'a ast::Enum>,
    pub constructor: Option<ItemId>,
    pub fields: Vec<FieldState>,
    /// A trait's methods that are not private, in the order of their slots.
    pub slots: Vec<ItemId>,
    /// The functions through which a class reaches the defaults that it inherits.
    pub inherited: Vec<ExportedFunction>,
    /// The class that it stands in.
    pub owner: Option<ClassId>,
    pub inner: Vec<ClassId>,
}

impl<'a> Checker<'a> {
    pub(super) fn info(&self, class: ClassId) -> &ClassInfo<'a> {
        &self.items.classes[class.0]
    }

    pub(super) fn info_mut(&mut self, class: ClassId) -> &mut ClassInfo<'a> {
        &mut self.items.classes[class.0]
    }

    pub(super) fn new_class(
        &mut self,
        name: &Name,
        kind: ClassKind,
        mutable: bool,
        info: ClassInfo<'a>,
    ) -> ClassId {
        let (types, captures, fields, cases, slots, implementations) = Default::default();
        self.items.classes.push(info);
        self.env.add_class(Class {
            name: name.clone(),
            kind,
            mutable,
            parent: None,
            types,
            captures,
            fields,
            cases,
            to_string: None,
            slots,
            implementations,
        })
    }

    pub(super) fn declare_extern_type(&mut self, name: &Name, rust: RustCode) -> ClassId {
        self.new_class(name, ClassKind::Extern(rust), true, ClassInfo::default())
    }

    pub(super) fn declare_class(&mut self, class: &'a ast::Class, site: Site) -> ClassId {
        let changes = |member: &ast::Member| -> bool {
            matches!(
                member.kind,
                ast::MemberKind::Field { is_var: true, .. }
                    | ast::MemberKind::Class(_)
                    | ast::MemberKind::Method { receiver: Receiver::Update | Receiver::Consume, .. }
            )
        };
        let mutable: bool = class.members.iter().any(changes)
            || class.params.iter().any(|param| param.is_var)
            || self.discoveries.holds(Fact::Mutable(class.name.span));
        let id: ClassId = self.new_class(
            &class.name,
            if class.is_trait { ClassKind::Trait } else { ClassKind::Class },
            mutable,
            ClassInfo { written: Some(class), ..ClassInfo::default() },
        );
        for generic in &class.generics {
            self.declare_class_generic(id, generic);
        }
        self.declare_body(id, class, site);
        self.declare_arena(id);
        id
    }

    pub(super) fn declare_body(&mut self, id: ClassId, class: &'a ast::Class, site: Site) {
        if !class.is_trait {
            self.info_mut(id).constructor = Some(self.new_item(&class.name, Source::Constructor(id), site));
        }
        for param in &class.params {
            let kind: MemberKind = self.declare_field(id, &param.name);
            self.declare_member(id, &param.name, kind, !param.public);
        }
        self.declare_members(id, &class.members, site);
    }

    pub(super) fn declare_members(&mut self, id: ClassId, members: &'a [ast::Member], site: Site) {
        for member in members {
            let (name, kind): (&Name, MemberKind) = match &member.kind {
                ast::MemberKind::Field { name, .. } => (name, self.declare_field(id, name)),
                ast::MemberKind::Method { receiver, def, .. } => {
                    let item: ItemId = self.new_item(&def.name, Source::Method(def, id, *receiver), site);
                    let slot: Option<usize> =
                        (self.env.is_trait(id) && !member.private).then(|| self.info(id).slots.len());
                    self.info_mut(id).slots.extend(slot.map(|_| item));
                    (&def.name, MemberKind::Method { item, is_plain: *receiver == Receiver::Plain, slot })
                }
                ast::MemberKind::Class(inner) => (&inner.name, self.declare_inner_class(id, inner, site)),
                ast::MemberKind::Invalid(Some(name)) => (name, MemberKind::Invalid),
                ast::MemberKind::Invalid(None) => continue,
            };
            self.declare_member(id, name, kind, member.private);
        }
    }

    /// Printing calls the class's `toString`, if that only reads and takes nothing more.
    pub(super) fn find_to_string(&mut self, class: ClassId) {
        let function: Option<Var> = match self.members.find(class, "toString") {
            _ if self.env.is_trait(class)
                || self.env.class(class).arity() > self.env.class(class).types.len() =>
            {
                None
            }
            Some((owner, Member { kind: MemberKind::Method { item, is_plain: true, slot }, .. })) => {
                match slot {
                    Some(index) => {
                        let mut implementations = self.env.class(class).implementations.iter();
                        let found = implementations.find(|found| found.slot == SlotId { owner, index });
                        found.filter(|_| self.prints(item, owner)).map(|found| found.function)
                    }
                    None => self.prints(item, owner).then(|| self.item_var(item)),
                }
            }
            _ => None,
        };
        self.env.class_mut(class).to_string = function;
    }

    fn prints(&self, method: ItemId, owner: ClassId) -> bool {
        let ty: Type = self.env.type_of(self.item_var(method));
        ty.as_function().is_some_and(|signature| {
            signature.params.len() == 1
                && signature.types.len() == self.env.class(owner).types.len()
                && signature.explicit_captures().next().is_none()
                && signature.result == Type::STRING.into()
        })
    }

    pub(super) fn declare_class_generic(&mut self, class: ClassId, generic: &Generic) {
        match generic {
            Generic::Type { name, .. } => {
                if self.env.class(class).types.iter().any(|param| param.name == name.text) {
                    self.report(duplicate_error(name));
                }
                let var: Var = self.env.fresh();
                self.env.set_name(var, name.clone());
                self.env.class_mut(class).types.push(TypeParam {
                    var,
                    name: name.text.clone(),
                    bound: Type::TOP,
                });
            }
            Generic::Capture { name, bound } => {
                if self.env.is_trait(class) || matches!(bound, CaptureBound::Set(_)) {
                    let error: Diagnostic = Diagnostic::new(
                        Code::Type,
                        name.span,
                        "only a class or an enum takes a capture parameter, and its only bound is `ro`",
                    );
                    self.report(error.help("give the parameter to a method instead"));
                }
                if self.env.class(class).captures.iter().any(|param| param.name == name.text) {
                    self.report(duplicate_error(name));
                }
                let bound: Bound =
                    if matches!(bound, CaptureBound::ReadOnly) { Bound::ReadOnly } else { Bound::Top };
                let param: CaptureParam = CaptureParam {
                    var: self.env.fresh(),
                    name: name.text.clone(),
                    bound,
                    role: Role::Explicit,
                };
                self.env.set_name(param.var, name.clone());
                self.env.define_capture_param(&param, name.span);
                let is_kept: bool = !self.env.is_trait(class);
                self.env.class_mut(class).captures.extend(is_kept.then_some(param));
            }
        }
    }

    pub(super) fn declare_member(&mut self, class: ClassId, name: &Name, kind: MemberKind, is_private: bool) {
        let is_new: bool = self.members.declare(class, name, Member { kind, is_private });
        if !is_new && !matches!(kind, MemberKind::Invalid) {
            self.report(duplicate_error(name));
        }
    }

    /// For a type that is not mutable: whether an error in it, or in its class, may be the reason.
    pub fn is_in_doubt(&self, ty: &Type) -> bool {
        ty.has_error() || ty.as_object().and_then(Object::class).is_some_and(|class| self.is_faulty(class))
    }

    fn is_faulty(&self, class: ClassId) -> bool {
        let info: &ClassInfo<'a> = self.info(class);
        let Some(written) = info.written else { return false };
        let has_bad_parent: bool = written.parent.is_some() && self.members.parent(class).is_none();
        let mut fields = self.env.class(class).fields.iter().zip(&info.fields);
        has_bad_parent
            || written.members.iter().any(|member| matches!(member.kind, ast::MemberKind::Invalid(_)))
            || fields.any(|(field, state)| *state == FieldState::Settled && field.ty.has_error())
    }

    pub fn constructor(&mut self, class: ClassId, used: &Name) -> Option<Callable> {
        if let Some(written) = self.info(class).as_enum {
            if written.is_case_class {
                return self.case_callable((class, 0));
            }
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                used.span,
                format!("`{}` is an enum, so it is no value itself", used.text),
            );
            let first: &str = written.cases.first().map_or("Case", |case| &case.name.text);
            self.report(error.help(format!("name one of its cases, as in `{}.{first}`", used.text)));
            return None;
        }
        let Some(item) = self.info(class).constructor else {
            let kind: &str = if self.env.is_trait(class) { "a trait" } else { "an extern type" };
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
        let outer: Captures = self.env.roots(
            &body.captures.union(&Type::function((*body.signature).clone(), Captures::EMPTY).mentions()),
        );
        let Some(root) = outer.iter().next().map(|root| root.var()) else { return };
        let used: Option<&Use> =
            body.uses.iter().find(|used| self.env.mode_at(&used.capability, root).is_some());
        let (class, name): (&str, String) = (&self.env.class(class).name.text, self.words().root_name(root));
        let mut error: Diagnostic = Diagnostic::new(
            Code::Capture,
            used.map_or(member.span, |used| used.span),
            format!("`{class}` uses {name}, but a class captures nothing from its block"),
        );
        if let Some(used) = used {
            error = error.note(format!("`{}` {}", member.text, self.words().tell(used, root)));
        }
        self.report(error.help(format!("pass {name} to the constructor")));
        body.captures = Captures::EMPTY;
    }
}
