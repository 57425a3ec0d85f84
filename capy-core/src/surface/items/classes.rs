//! Declaring classes and traits: their members, parents and mutability.

use super::functions::Source;
use super::{ItemId, Site};
use crate::calculus::{
    Captures, Class, ClassId, ClassKind, Export, ExportedFunction, Object, Permission, Shape, Type,
    TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, RustCode};
use crate::surface::Checker;
use crate::surface::capabilities::uses::Use;
use crate::surface::expressions::callable::Callable;
use crate::surface::expressions::function::CheckedBody;
use crate::surface::state::scope::{Scope, TypeEntity};
use crate::surface::types::written::Position;
use crate::syntax::ast::{self, Generic, Receiver, TypeKind};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Default)]
pub struct ClassInfo<'a> {
    /// `None` for an extern type.
    pub written: Option<&'a ast::Class>,
    pub parent: Option<ClassId>,
    pub members: BTreeMap<Rc<str>, Member>,
    pub constructor: Option<ItemId>,
    pub fields: Vec<super::constructors::FieldState>,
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

    /// Mutability comes first, since the meaning of every written type depends on it.
    pub(super) fn class_headers(&mut self, classes: &[ClassId]) {
        let written: Vec<(ClassId, &'a ast::Class)> =
            classes.iter().filter_map(|id| Some((*id, self.info(*id).written?))).collect();
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| {
                class.parent.iter().for_each(|parent| checker.find_parent(*id, parent))
            });
        }
        for (id, _) in &written {
            let mutable: bool = self.ancestry(*id).any(|class| self.classes[class.0].mutable);
            self.classes[id.0].mutable = mutable;
        }
        self.items.context.bounds_are_open = true;
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| {
                checker.in_scope(Scope::default(), |checker| checker.read_generics_and_parent(*id, class))
            });
        }
        self.items.context.bounds_are_open = false;
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| checker.limit_lineage(*id));
        }
    }

    /// Each trait may double the arguments of the next.
    fn limit_lineage(&mut self, class: ClassId) {
        let (_, this) = self.classes[class.0].generic_instance(class, &self.supply);
        let span = self.classes[class.0].name.span;
        let mut lineage = self.lineage(&this).into_iter();
        if lineage.any(|object| self.within_size(Type::pure(Shape::Object(object)), span) == Type::ERROR) {
            self.classes[class.0]
                .parent
                .iter_mut()
                .for_each(|parent| parent.args = vec![Type::ERROR; parent.args.len()].into());
        }
    }

    fn find_parent(&mut self, class: ClassId, parent: &ast::Type) {
        let found: Option<ClassId> = match &parent.kind {
            TypeKind::Invalid => return,
            TypeKind::Named { name, args } => match self.lookup_type(&name.text) {
                None if &*name.text == "Mutable" && args.is_empty() => {
                    return self.classes[class.0].mutable = true;
                }
                None => return self.unknown_type(name, &["Mutable"]),
                Some(TypeEntity::Type(ty)) if ty.has_error() => return,
                Some(TypeEntity::Class(found)) => Some(found).filter(|found| self.is_trait(*found)),
                Some(_) => None,
            },
            _ => None,
        };
        match found {
            Some(found) if self.ancestry(found).any(|above| above == class) => {
                self.report(Diagnostic::new(
                    Code::Type,
                    parent.span,
                    format!("`{}` extends itself", self.classes[class.0].name.text),
                ));
            }
            Some(found) if self.ancestry(found).count() >= crate::limits::NESTING => {
                self.report(Diagnostic::new(
                    Code::Limit,
                    parent.span,
                    format!("more than {} traits extend one another here", crate::limits::NESTING),
                ));
            }
            Some(found) => self.info_mut(class).parent = Some(found),
            None => self.report(Diagnostic::new(
                Code::Type,
                parent.span,
                "only a trait or `Mutable` can be extended",
            )),
        }
    }

    fn read_generics_and_parent(&mut self, id: ClassId, class: &'a ast::Class) {
        let mut types: Vec<TypeParam> = self.classes[id.0].types.clone();
        for param in &types {
            self.innermost().types.insert(param.name.clone(), TypeEntity::Type(param.as_type()));
        }
        self.add_bounds(&mut types, &class.generics);
        self.classes[id.0].types = types;
        let (Some(written), Some(above)) = (&class.parent, self.info(id).parent) else { return };
        let args: Rc<[Type]> = match self.written(written, Position::Pure).0.shape {
            Shape::Object(parent) => parent.args,
            _ => vec![Type::ERROR; self.classes[above.0].types.len()].into(),
        };
        let constructor = crate::calculus::Constructor::Class(above);
        self.classes[id.0].parent = Some(Object { constructor, args, permission: Permission::ReadWrite });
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

    pub(super) fn is_exported_method(&self, class: ClassId, method: &Name) -> bool {
        let info: &ClassInfo<'a> = self.info(class);
        info.written.is_some_and(|class| class.exposure.visibility.is_some())
            && info.members.get(&method.text).is_some_and(|member| !member.is_private)
    }

    pub(super) fn export_class(&mut self, class: ClassId) {
        let info: &ClassInfo<'a> = self.info(class);
        let Some(written) = info.written.filter(|class| class.exposure.visibility.is_some()) else { return };
        let own = written.members.iter().filter(|member| !member.private).filter_map(|member| {
            let ast::MemberKind::Method { def, .. } = &member.kind else { return None };
            let MemberKind::Method { item, slot: None, .. } = info.members.get(&def.name.text)?.kind else {
                return None;
            };
            let is_first: bool = self.item(item).name.span == def.name.span;
            is_first.then(|| ExportedFunction {
                name: def.name.clone(),
                exposure: def.exposure,
                function: self.item_var(item),
            })
        });
        let methods: Vec<ExportedFunction> = own.chain(info.inherited.iter().cloned()).collect();
        let constructor: Option<Var> = info.constructor.map(|item| self.item_var(item));
        self.items.exports.push(Export::Class { class, exposure: written.exposure, constructor, methods });
    }
}
