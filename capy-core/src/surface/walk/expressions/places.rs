//! Paths as expressions. A path is followed without loading its parts, so that it is charged as one capability.

use super::postfix::Head;
use crate::calculus::{Capability, Captures, Field, FieldDecl, FieldKind, Mode, Path, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::uses::Action;
use crate::surface::walk::Checker;
use crate::syntax::ast::{Expr, ExprKind};

pub struct Place {
    pub path: Path,
    pub ty: Type,
    /// The most that the path allows.
    mode: Mode,
    /// Whether the path can go on: its last field, if it has one, is tracked.
    pub is_tracked: bool,
    /// Whether the object of the last field is read-only.
    pub is_in_reader: bool,
    /// Whether it passes an object that can be changed or freed.
    passes_mutable: bool,
}

impl Place {
    pub fn capability(&self) -> Capability {
        Capability { path: self.path.clone(), mode: self.mode }
    }
}

impl<'a> Checker<'a> {
    pub fn place_of(&self, var: Var) -> Place {
        let ty: Type = self.env.type_of(var);
        let mode: Mode = if ty.captures.is_all(Mode::Read) { Mode::Read } else { Mode::Write };
        Place { path: Path::of(var), ty, mode, is_tracked: true, is_in_reader: false, passes_mutable: false }
    }

    /// What stands before a `.`.
    pub(super) fn subject(&mut self, expr: &'a Expr) -> Place {
        let value: Var = match expr.kind {
            ExprKind::Name(_) | ExprKind::Select(..) => match self.head(expr) {
                Head::Field(place) if place.is_tracked => return place,
                head => self.apply(head, &[], None, expr.span),
            },
            _ => self.expr(expr, None),
        };
        self.place_of(value)
    }

    /// `place` holds an object of the field's class.
    pub fn enter_field(&mut self, place: Place, field: Field, span: Span) -> Place {
        let Some(object) = place.ty.as_object() else { return place };
        let class = self.env.class(field.class);
        let declared: FieldDecl = class.fields[field.index].clone();
        let mut ty: Type = class.instantiation(&object.args).ty(&declared.ty, self.env.supply());
        let is_in_reader: bool = object.is_read_only();
        let is_read: bool = declared.kind.is_tracked() && (is_in_reader || declared.reads_only);
        let mut entered: Place = Place {
            path: place.path.select(&[field]),
            mode: if is_read { Mode::Read } else { place.mode },
            is_tracked: declared.kind.is_tracked(),
            passes_mutable: place.passes_mutable || class.mutable,
            ty: Type::ERROR,
            is_in_reader,
        };
        if entered.is_tracked {
            if is_in_reader && self.env.is_mutable_type(&declared.ty) {
                ty = ty.view();
            } else if is_in_reader && !declared.reads_only {
                let deed: String =
                    format!("give out `{}`, which may write what it captures", declared.name.text);
                self.report(self.words().read_only_error(place.path.var, &deed, span));
            }
            if !self.env.type_of(place.path.var).captures.is_empty() {
                ty = ty.capturing(&entered.capability().into());
            }
        }
        entered.ty = ty;
        entered
    }

    pub fn load(&mut self, place: &Place, span: Span) -> Var {
        let start: Var = place.path.var;
        if place.path.fields.is_empty() {
            return start;
        }
        if place.passes_mutable {
            self.charge(&place.capability().qualified(Mode::Read).into(), start, &Action::Access, span);
        }
        let value: Var = self.emit(Term::Select(place.path.clone()), place.ty.clone(), &[start], span);
        if place.is_tracked {
            self.env.set_alias(value, place.capability());
        }
        value
    }

    /// Whether the field at the end of `place` is a `var`. If not, says so.
    pub(super) fn require_var_field(&mut self, place: &Place, span: Span) -> bool {
        let Some(field) = place.path.fields.last() else { return false };
        let declared: &FieldDecl = &self.env.class(field.class).fields[field.index];
        if declared.kind == FieldKind::Var || declared.ty.has_error() {
            return true;
        }
        let error: Diagnostic =
            Diagnostic::new(Code::Type, span, format!("the field `{}` is not a `var`", declared.name.text));
        self.report(error.help("only a `var` field can be assigned"));
        false
    }

    pub(super) fn store(&mut self, place: &Place, value: Var, span: Span) -> Var {
        if place.is_in_reader {
            let deed: String = format!("be used to write `{}`", self.words().notation().path(&place.path));
            self.report(self.words().read_only_error(place.path.var, &deed, span));
        }
        let written: Captures = Capability { path: place.path.clone(), mode: Mode::Write }.into();
        self.charge(&written, place.path.var, &Action::Access, span);
        self.emit(Term::Assign(place.path.clone(), value), Type::UNIT, &[], span)
    }
}
