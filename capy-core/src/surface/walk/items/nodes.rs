//! Inner classes. Their owner has a hidden field, the arena, and the type of each node names that.

use super::Site;
use super::classes::ClassInfo;
use super::fields::FieldState;
use crate::calculus::{
    Builtin, Call, Callee, Captures, ClassId, ClassKind, Constructor, Field, FieldKind, Mode, Object, Path,
    Signature, Term, Type, TypeParam, Var,
};
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::state::members::MemberKind;
use crate::surface::state::scopes::Scope;
use crate::surface::types::callable::Callable;
use crate::surface::walk::Checker;
use crate::surface::walk::owners::hidden;
use crate::surface::walk::types::arguments::node;
use crate::surface::wording::nodes::bad_inner_class;
use crate::syntax::ast::{self, Receiver};

fn arena_type(types: &[TypeParam]) -> Type {
    Type::object(Constructor::Arena, vec![Type::tuple(arguments(types))], Captures::EMPTY)
}

fn arguments(types: &[TypeParam]) -> Vec<Type> {
    types.iter().map(TypeParam::as_type).collect()
}

impl<'a> Checker<'a> {
    pub(super) fn declare_inner_class(
        &mut self,
        owner: ClassId,
        class: &'a ast::Class,
        site: Site,
    ) -> MemberKind {
        let outer = self.env.class(owner);
        let consumes = |member: &&ast::Member| {
            matches!(member.kind, ast::MemberKind::Method { receiver: Receiver::Consume, .. })
        };
        let is_marker = |parent: &ast::Type| matches!(&parent.kind, ast::TypeKind::Named { name, .. } if &*name.text == "Mutable");
        let fault: Option<(Span, &str, &str)> =
            if outer.kind != ClassKind::Class || !outer.captures.is_empty() {
                Some((
                    class.name.span,
                    "stands only in a class that is no inner one and has no capture parameter",
                    "move it out by one level",
                ))
            } else if let Some(parent) = class.parent.as_ref().filter(|parent| !is_marker(parent)) {
                Some((parent.span, "extends nothing", "give it a field of an enum for its kinds"))
            } else if !class.generics.is_empty() {
                Some((
                    class.name.span,
                    "has no parameters in brackets",
                    "give them to its owner, whose own it can use",
                ))
            } else {
                class.members.iter().find(consumes).map(|member| {
                    (member.span, "has no `consume def`", "a node ends with its owner, so write `update def`")
                })
            };
        if let Some((span, rule, help)) = fault {
            self.report(bad_inner_class(span, rule, help));
            return MemberKind::Invalid;
        }
        let info: ClassInfo<'a> =
            ClassInfo { written: Some(class), owner: Some(owner), ..ClassInfo::default() };
        let id: ClassId = self.new_class(&class.name, ClassKind::Node, false, info);
        self.info_mut(owner).inner.push(id);
        self.declare_body(id, class, site);
        MemberKind::Class(id)
    }

    /// The arena is the last field. As a borrowed one, it counts as the whole owner.
    pub(super) fn declare_arena(&mut self, class: ClassId) {
        if self.info(class).inner.is_empty() {
            return;
        }
        let (span, index): (Span, usize) =
            (self.env.class(class).name.span, self.env.class(class).fields.len());
        self.declare_field(class, &Name { text: "arena".into(), span: hidden(span) });
        let ty: Type = arena_type(&self.env.class(class).types);
        let field = &mut self.env.class_mut(class).fields[index];
        (field.kind, field.ty) = (FieldKind::Borrowed, ty);
        self.info_mut(class).fields[index] = FieldState::Settled;
    }

    pub fn arena_field(&self, class: ClassId) -> Option<Field> {
        let index: usize = self.env.class(class).fields.len().checked_sub(1)?;
        (!self.info(class).inner.is_empty()).then_some(Field { class, index })
    }

    /// The owner of an inner class. Any other class itself.
    pub fn outermost(&self, class: ClassId) -> ClassId {
        self.info(class).owner.unwrap_or(class)
    }

    /// Lets the bare name of each inner class of `owner` mean the nodes in `arena`.
    pub(super) fn declare_node_types(&mut self, owner: ClassId, signature: &Signature, arena: &Path) {
        let args: Vec<Type> = arguments(&signature.types[..self.env.class(owner).types.len()]);
        for inner in self.info(owner).inner.clone() {
            let name: Name = self.env.class(inner).name.clone();
            self.scopes.declare_type(&name, TypeEntity::Type(node(inner, &args, arena.clone())));
        }
    }

    /// The same for initialisers, which can also make nodes in `arena`.
    fn open_arena(&mut self, owner: ClassId, signature: &Signature, arena: Var) {
        self.declare_node_types(owner, signature, &Path::of(arena));
        for inner in self.info(owner).inner.clone() {
            let name: Name = self.env.class(inner).name.clone();
            self.scopes.declare(&name, Entity::Inner(inner, arena));
        }
    }

    /// The constructor of an owner starts with a new arena.
    pub(super) fn new_arena(&mut self, owner: ClassId, signature: &Signature, span: Span) -> Var {
        let (types, captures, args) =
            (vec![Type::tuple(arguments(&signature.types))], Vec::new(), Vec::new());
        let call: Call = Call { callee: Callee::Builtin(Builtin::NewArena), types, captures, args };
        let arena: Var =
            self.emit_fresh(Term::Call(Box::new(call)), &arena_type(&signature.types), &[], span);
        for root in self.emitter.last_roots().to_vec() {
            self.env.set_held_by_field(root, true);
            self.env.set_name(root, Name { text: "this".into(), span });
        }
        self.open_arena(owner, signature, arena);
        arena
    }

    /// The constructor of a node takes the arena first. Gives the type of the node.
    pub(super) fn add_arena(&mut self, signature: &mut Signature, class: ClassId) -> Type {
        let (any, span): (Var, Span) = (self.env.fresh(), self.env.class(class).name.span);
        let ty: Type = arena_type(&signature.types).capturing(&Captures::of(any, Mode::Write));
        let name: Name = Name { text: "this".into(), span };
        self.in_scope(Scope::default(), |checker| {
            checker.add_param(signature, Some(&name), false, ty, &[any], span)
        });
        let (owner, arena): (ClassId, Var) = (self.outermost(class), signature.params[0].var);
        self.scopes.innermost().open_class(owner, Entity::Unborn);
        self.open_arena(owner, signature, arena);
        node(class, &arguments(&signature.types), Path::of(arena))
    }

    /// A method of a node takes the owner first, and then the node, which is its `this`.
    pub(super) fn add_node(&mut self, signature: &mut Signature, class: ClassId, method: &Name) {
        let Some(arena) = self.info(class).owner.and_then(|owner| self.arena_field(owner)) else { return };
        let args: Vec<Type> = arguments(&signature.types[..self.env.class(class).types.len()]);
        let ty: Type = node(class, &args, Path::of(signature.params[0].var).select(&[arena]));
        let name: Name = Name { text: "this".into(), span: method.span };
        self.in_scope(Scope::default(), |checker| {
            checker.add_param(signature, Some(&name), false, ty, &[], method.span)
        });
        self.scopes.declare(&name, Entity::Value(signature.params[1].var));
        self.scopes.innermost().open_class(class, Entity::Member(signature.params[1].var));
    }

    /// `g.Node`, to be called. Making a node writes its arena.
    pub fn node_constructor(&mut self, class: ClassId, arena: Var, name: &Name) -> Option<Callable> {
        if self.env.type_of(arena).as_object().is_some_and(Object::is_read_only) {
            self.report(self.words().read_only_error(
                arena,
                &format!("make a new `{}`", name.text),
                name.span,
            ));
            return None;
        }
        let callable: Callable = self.constructor(class, name)?.on(arena, name.span);
        Some(Callable { class_types: self.env.class(class).types.len(), ..callable })
    }
}
