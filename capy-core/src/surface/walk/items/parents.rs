//! The headers of classes and traits: what each extends, its bounds, and whether it is mutable.

use crate::calculus::{ClassId, Constructor, Object, Permission, Shape, Type, TypeParam};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::NESTING;
use crate::surface::state::entity::TypeEntity;
use crate::surface::state::scopes::Scope;
use crate::surface::walk::Checker;

use crate::syntax::ast::{self, TypeKind};
use std::rc::Rc;

impl<'a> Checker<'a> {
    /// Mutability comes first, since the meaning of every written type depends on it.
    pub(super) fn class_headers(&mut self, classes: &[ClassId]) {
        let written: Vec<(ClassId, &'a ast::Class)> = classes
            .iter()
            .filter_map(|id| Some((*id, self.info(*id).written.filter(|_| self.info(*id).owner.is_none())?)))
            .collect();
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| {
                class.parent.iter().for_each(|parent| checker.find_parent(*id, parent))
            });
        }
        for (id, _) in &written {
            let mutable: bool = self.members.ancestry(*id).any(|class| self.env.class(class).mutable);
            self.env.class_mut(*id).mutable = mutable;
        }
        self.context.bounds_are_open = true;
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| {
                checker.in_scope(Scope::default(), |checker| checker.read_generics_and_parent(*id, class))
            });
        }
        self.enum_headers(classes, false);
        self.context.bounds_are_open = false;
        for (id, class) in &written {
            self.as_statement(class.name.span, |checker| checker.limit_lineage(*id));
        }
        self.enum_headers(classes, true);
        for id in classes {
            if let Some(owner) = self.info(*id).owner {
                self.env.class_mut(*id).types = self.env.class(owner).types.clone();
            }
        }
    }

    /// Each trait may double the arguments of the next.
    fn limit_lineage(&mut self, class: ClassId) {
        let (_, this) = self.env.class(class).generic_instance(class, self.env.supply());
        let span = self.env.class(class).name.span;
        let mut lineage = self.env.lineage(&this).into_iter();
        if lineage.any(|object| self.within_size(Type::pure(Shape::Object(object)), span) == Type::ERROR) {
            self.env
                .class_mut(class)
                .parent
                .iter_mut()
                .for_each(|parent| parent.args = vec![Type::ERROR; parent.args.len()].into());
        }
    }

    fn find_parent(&mut self, class: ClassId, parent: &ast::Type) {
        let found: Option<ClassId> = match &parent.kind {
            TypeKind::Invalid => return,
            TypeKind::Named { name, args } => match self.scopes.lookup_type(&name.text) {
                None if &*name.text == "Mutable" && args.is_empty() => {
                    return self.env.class_mut(class).mutable = true;
                }
                None => return self.unknown_type(name, &["Mutable"]),
                Some(TypeEntity::Type(ty)) if ty.has_error() => return,
                Some(TypeEntity::Class(found)) => Some(found).filter(|found| self.env.is_trait(*found)),
                Some(_) => None,
            },
            _ => None,
        };
        match found {
            Some(found) if self.members.ancestry(found).any(|above| above == class) => {
                self.report(Diagnostic::new(
                    Code::Type,
                    parent.span,
                    format!("`{}` extends itself", self.env.class(class).name.text),
                ));
            }
            Some(found) if self.members.ancestry(found).count() >= NESTING => {
                self.report(Diagnostic::new(
                    Code::Limit,
                    parent.span,
                    format!("more than {NESTING} traits extend one another here"),
                ));
            }
            Some(_) if !self.env.class(class).captures.is_empty() => {
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    parent.span,
                    "a class with a capture parameter extends no trait",
                );
                self.report(
                    error
                        .note("the trait's type would hide what the parameter names")
                        .help("extend only `Mutable`"),
                );
            }
            Some(found) => self.members.set_parent(class, found),
            None => self.report(Diagnostic::new(
                Code::Type,
                parent.span,
                "only a trait or `Mutable` can be extended",
            )),
        }
    }

    fn parent_type(&mut self, written: &'a ast::Type) -> Type {
        let ty: Type = self.pure_type(written, "what a class extends");
        if ty.homes().is_empty() { ty } else { self.fail_type(self.words().foreign_node(&ty, written.span)) }
    }

    fn read_generics_and_parent(&mut self, id: ClassId, class: &'a ast::Class) {
        let mut types: Vec<TypeParam> = self.env.class(id).types.clone();
        for param in &types {
            self.scopes.innermost().declare_type(param.name.clone(), TypeEntity::Type(param.as_type()));
        }
        self.add_bounds(&mut types, &class.generics);
        self.env.class_mut(id).types = types;
        let (Some(written), Some(above)) = (&class.parent, self.members.parent(id)) else { return };
        let args: Rc<[Type]> = match self.parent_type(written).shape {
            Shape::Object(parent) => parent.args,
            _ => vec![Type::ERROR; self.env.class(above).types.len()].into(),
        };
        let constructor = Constructor::Class(above);
        self.env.class_mut(id).parent = Some(Object { constructor, args, permission: Permission::ReadWrite });
    }
}
