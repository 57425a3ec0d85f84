//! What is known of a field, which only its constructor can settle.

use super::functions::Progress;
use crate::calculus::{Captures, ClassId, Field, FieldDecl, FieldKind, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::members::MemberKind;
use crate::surface::state::vars::Tenure;
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::syntax::ast::ClassParam;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldState {
    /// Its initialiser has yet to say what it is.
    Pending,
    Settled,
    /// A parameter that an initialiser consumed.
    Consumed,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_field(&mut self, class: ClassId, name: &Name) -> MemberKind {
        self.env.class_mut(class).fields.push(FieldDecl {
            name: name.clone(),
            kind: FieldKind::Pure,
            ty: Type::ERROR,
            reads_only: false,
        });
        self.info_mut(class).fields.push(FieldState::Pending);
        MemberKind::Field(self.info(class).fields.len() - 1)
    }

    pub(super) fn written_params(&self, class: ClassId) -> &'a [ClassParam] {
        self.info(class).written.map_or(&[], |class| &class.params)
    }

    pub fn constructor_arity(&self, class: ClassId) -> usize {
        self.written_params(class).len()
    }

    /// `field`, once its constructor has said what it is.
    pub fn settled_field(&mut self, field: Field, used: &Name) -> Option<Field> {
        let Some(constructor) = self.info(field.class).constructor else { return Some(field) };
        if !matches!(self.item(constructor).header, Progress::Started) {
            self.check_item(constructor);
        }
        let error: Diagnostic = match self.info(field.class).fields[field.index] {
            FieldState::Settled => return Some(field),
            FieldState::Pending => Diagnostic::new(
                Code::Type,
                used.span,
                format!("the field `{}` is needed to find its own type", used.text),
            )
            .help("write a pure type for it"),
            FieldState::Consumed => Diagnostic::new(
                Code::Name,
                used.span,
                format!("`{}` is not a field: an initialiser has consumed it", used.text),
            )
            .help("use the field that it went into"),
        };
        self.report(error);
        None
    }

    pub fn unborn_error(&mut self, name: &Name) {
        let error: Diagnostic = Diagnostic::new(
            Code::Name,
            name.span,
            format!("`{}` cannot be used in an initialiser", name.text),
        );
        self.report(error.note(
            "the object does not exist yet, so an initialiser sees only the parameters and earlier fields",
        ));
    }

    /// Checks that a field can have type `ty`, whose `any`s are `anys`.
    pub(super) fn field_type(&mut self, ty: Type, anys: &[Var], is_var: bool, span: Span) -> Type {
        let shown: Type = with_holes(&ty, anys);
        let holds_mutable: bool =
            ty.any_part(&mut |part| self.env.is_mutable_type(part) && !self.held(&part.captures).is_empty());
        if is_var && (holds_mutable || !self.held(&ty.captures).is_empty()) {
            return self.fail_type(self.words().tracked_var_field(&shown, span));
        }
        match self.held(&Type { captures: Captures::EMPTY, ..ty.clone() }.mentions()).is_empty() {
            true => ty,
            false => self.fail_type(self.words().tracked_inside_field(&shown, span)),
        }
    }

    /// Checks that `ty` names no capability but the capture parameters of its class.
    pub(super) fn closed_in_class(&mut self, ty: Type, span: Span) -> Type {
        match self.held(&ty.mentions()).is_empty() {
            true => ty,
            false => self.fail_type(self.words().tracked_inside_field(&ty, span)),
        }
    }

    /// What of `set` an object captures. Its type names the rest, which are its capture parameters.
    pub(super) fn held(&self, set: &Captures) -> Captures {
        let is_parameter =
            |var: Var| -> bool { self.env.root(var).is_some_and(|root| root.tenure == Tenure::Abstract) };
        set.iter().filter(|element| !is_parameter(element.var())).cloned().collect()
    }
}
