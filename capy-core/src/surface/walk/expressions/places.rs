//! Paths as expressions. A path is followed without loading its parts, so that it is charged as one capability.

use super::postfix::Head;
use crate::calculus::{
    Capability, Captures, ClassKind, Field, FieldDecl, FieldKind, Mode, NodeField, Object, Path, Permission,
    Shape, Substitution, Term, Type, Var,
};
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
    /// The name of the object there, if no field on the way is a `var`.
    pub identity: Option<Path>,
    /// If it is the field of a node, which is no path.
    node: Option<NodeField>,
}

impl Place {
    fn field(&self) -> Option<Field> {
        self.node.map(|node| node.field).or(self.path.fields.last().copied())
    }

    pub fn capability(&self) -> Capability {
        Capability { path: self.path.clone(), mode: self.mode }
    }
}

impl<'a> Checker<'a> {
    pub fn place_of(&self, var: Var) -> Place {
        let ty: Type = self.env.type_of(var);
        let mode: Mode = if ty.captures.is_all(Mode::Read) { Mode::Read } else { Mode::Write };
        Place {
            path: Path::of(var),
            ty,
            mode,
            is_tracked: true,
            is_in_reader: false,
            passes_mutable: false,
            identity: Some(self.env.identity(var)),
            node: None,
        }
    }

    /// What stands before a `.`.
    pub(super) fn subject(&mut self, expr: &'a Expr) -> Place {
        let value: Var = match expr.kind {
            ExprKind::Name(_) | ExprKind::Select(..) => match self.head(expr) {
                Head::Field(place) if place.is_tracked => return place,
                Head::Overloads(found) if found.is_to_array() => {
                    self.apply(Head::Overloads(found), &[], Some(&Type::TOP), expr.span)
                }
                head => self.apply(head, &[], None, expr.span),
            },
            _ => self.expr(expr, None),
        };
        self.place_of(value)
    }

    /// `place` holds an object of the field's class.
    pub fn enter_field(&mut self, mut place: Place, field: Field, span: Span) -> Place {
        if self.env.class(field.class).kind == ClassKind::Node {
            let node: Var = self.load(&place, span);
            return self.node_place(node, field, span);
        }
        if place.identity.is_none() && !self.env.class(field.class).fields[field.index].ty.homes().is_empty()
        {
            let owner: Var = self.load(&place, span);
            place = self.place_of(owner);
        }
        let Some(object) = place.ty.as_object() else { return place };
        let class = self.env.class(field.class);
        let declared: FieldDecl = class.fields[field.index].clone();
        let homes: Vec<(Path, Path)> =
            place.identity.iter().map(|this| (Path::of(Var::THIS), this.clone())).collect();
        let mut ty: Type =
            Substitution { homes, ..class.instantiation(&object.args) }.ty(&declared.ty, self.env.supply());
        let is_in_reader: bool = object.is_read_only();
        let is_read: bool = declared.kind.is_tracked() && (is_in_reader || declared.reads_only);
        let mut entered: Place = Place {
            path: place.path.select(&[field]),
            mode: if is_read { Mode::Read } else { place.mode },
            is_tracked: declared.kind.is_tracked(),
            passes_mutable: place.passes_mutable || class.mutable,
            ty: Type::ERROR,
            is_in_reader,
            identity: place
                .identity
                .as_ref()
                .filter(|_| !declared.kind.is_var())
                .map(|this| this.select(&[field])),
            node: None,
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

    /// A field of `node`. An owned one is an alias of the node's arena.
    fn node_place(&mut self, node: Var, field: Field, span: Span) -> Place {
        let ty: Type = self.env.type_of(node);
        let Some((object, home)) = ty.as_object().and_then(|object| Some((object, object.home()?))) else {
            let nothing: Var = self.error_value(span);
            return self.place_of(nothing);
        };
        let arena: Var = self.follow(home, span);
        let (class, arena_type) = (self.env.class(field.class), self.env.type_of(arena));
        let declared: FieldDecl = class.fields[field.index].clone();
        let homes: Vec<(Path, Path)> = vec![(Path::of(Var::THIS), home.clone())];
        let mut ty: Type =
            Substitution { homes, ..class.instantiation(&object.args) }.ty(&declared.ty, self.env.supply());
        let is_in_reader: bool = arena_type.as_object().is_some_and(Object::is_read_only);
        if declared.kind.is_owned() {
            ty = ty.capturing(&arena_type.captures);
            if is_in_reader && self.env.is_mutable_type(&declared.ty) {
                ty = ty.view();
            } else if is_in_reader {
                let deed: String =
                    format!("give out `{}`, which may write what it captures", declared.name.text);
                self.report(self.words().read_only_error(arena, &deed, span));
            }
        }
        Place {
            ty,
            is_tracked: false,
            is_in_reader,
            identity: None,
            node: Some(NodeField { arena, node, field }),
            ..self.place_of(node)
        }
    }

    /// The object of this name.
    pub fn follow(&mut self, identity: &Path, span: Span) -> Var {
        let mut place: Place = self.place_of(identity.var);
        for field in &identity.fields {
            if !place.is_tracked {
                let value: Var = self.load(&place, span);
                place = self.place_of(value);
            }
            place = self.enter_field(place, *field, span);
        }
        self.load(&place, span)
    }

    pub fn load(&mut self, place: &Place, span: Span) -> Var {
        if let Some(field @ NodeField { arena, .. }) = place.node {
            self.charge(
                &self.env.type_of(arena).captures.qualified(Mode::Read),
                arena,
                &Action::Access,
                span,
            );
            return self.emit(Term::SelectNode(field), place.ty.clone(), &[arena], span);
        }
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
        self.env.set_identity(value, place.identity.clone());
        value
    }

    /// Whether the field at the end of `place` is a `var`. If not, says so.
    pub(super) fn require_var_field(&mut self, place: &Place, span: Span) -> bool {
        let Some(field) = place.field() else { return false };
        let declared: &FieldDecl = &self.env.class(field.class).fields[field.index];
        if declared.kind.is_var() || declared.ty.has_error() {
            return true;
        }
        let error: Diagnostic =
            Diagnostic::new(Code::Type, span, format!("the field `{}` is not a `var`", declared.name.text));
        self.report(error.help("only a `var` field can be assigned"));
        false
    }

    /// What may go into `place`, without its captures, if that is a `var` field that owns its value.
    pub(super) fn owned_field_type(&self, place: &Place) -> Option<Type> {
        let field: Field = place.field()?;
        let writable: Object = place.ty.as_object()?.with_permission(Permission::ReadWrite);
        (self.env.class(field.class).fields[field.index].kind == FieldKind::OwnedVar)
            .then(|| Type::pure(Shape::Object(writable)))
    }

    pub(super) fn store(&mut self, place: &Place, value: Var, span: Span) -> Var {
        let (holder, written, term): (Var, Captures, Term) = match place.node {
            Some(field) => {
                (field.arena, self.env.type_of(field.arena).captures, Term::AssignNode(field, value))
            }
            None => {
                let written: Captures = Capability { path: place.path.clone(), mode: Mode::Write }.into();
                (place.path.var, written, Term::Assign(place.path.clone(), value))
            }
        };
        if place.is_in_reader {
            let path: Path = place.path.select(place.node.map(|node| node.field).as_slice());
            let deed: String = format!(
                "be used to write `{}`",
                self.words().notation().path(&path).trim_start_matches("(..).")
            );
            self.report(self.words().read_only_error(holder, &deed, span));
        }
        self.charge_store(holder, &written, self.owned_field_type(place).map(|_| value).as_slice(), span);
        self.emit(term, Type::UNIT, &[], span)
    }
}
