//! Constructors: a function that runs the initialisers, and so decides what each field is.

use super::fields::FieldState;
use super::headers::Header;
use crate::calculus::{
    Block, Capability, CaptureParam, Captures, ClassId, ClassKind, Constructor, Field, FieldDecl, FieldKind,
    Mode, Packed, Param, Path, Role, Shape, Signature, Substitution, Term, Type, TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::capabilities::packing::all_fresh;
use crate::surface::state::discoveries::Fact;
use crate::surface::state::entity::Entity;
use crate::surface::state::vars::Root;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::function::{BodySource, CheckedBody, Outcome};
use crate::surface::walk::types::arguments::says_own;
use crate::surface::walk::types::written::Position;
use crate::surface::wording::nodes::borrowing_node;
use crate::syntax::ast::{self, ClassParam, Expr};

#[derive(Clone, Copy)]
struct WrittenField<'a> {
    span: Span,
    is_var: bool,
    name: &'a Name,
    ty: Option<&'a ast::Type>,
    value: &'a Expr,
}

/// The constructor that is being checked.
struct Construction<'h> {
    class: ClassId,
    signature: &'h Signature,
    /// The parameters that are fields: all but the arena of a node.
    params: &'h [Param],
    /// That of the new node, or of the new owner.
    arena: Option<Var>,
    /// One for each field so far.
    values: Vec<Var>,
}

impl Construction<'_> {
    /// The position of the first of `params` in the signature.
    fn offset(&self) -> usize {
        self.signature.params.len() - self.params.len()
    }
}

impl<'a> Checker<'a> {
    /// The new object captures what it borrows, and `fresh` if it is mutable.
    pub(super) fn constructor_signature(&mut self, signature: &mut Signature, class: ClassId) {
        let object: Type = self.add_class_generics(signature, class);
        let object: Type = match self.env.class(class).kind {
            ClassKind::Node => self.add_arena(signature, class),
            _ => self.add_class_captures(signature, object, class, Role::Explicit),
        };
        let mut captures: Captures = Captures::EMPTY;
        for param in self.written_params(class) {
            let (ty, anys, is_own): (Type, Vec<Var>, bool) = self.written_field(&param.ty);
            let ty: Type = self.field_type(ty, &anys, param.is_var && !is_own, param.ty.span);
            if !self.held(&ty.captures).is_empty() && self.env.class(class).kind != ClassKind::Node {
                captures.add(&self.env.roots(&ty.captures));
            }
            self.add_param(signature, Some(&param.name), param.consume || is_own, ty, &anys, param.name.span);
        }
        let mut captures: Captures =
            captures.iter().filter(|root| !self.env.is_owned(&(*root).clone().into())).cloned().collect();
        let witnesses: Vec<Var> =
            self.env.class(class).mutable.then(|| self.env.fresh()).into_iter().collect();
        witnesses.iter().for_each(|witness| captures.insert(Capability::new(*witness, Mode::Write)));
        signature.result = Packed { witnesses, ty: object.capturing(&captures) };
        self.scopes.innermost().open_class(class, Entity::Unborn);
        self.scopes.innermost().declare("this".into(), Entity::Unborn);
    }

    /// The type of a field, its `any`s, and whether it says `own`.
    fn written_field(&mut self, written: &'a ast::Type) -> (Type, Vec<Var>, bool) {
        if let Some(owned) = self.own_variable_type(written) {
            let Packed { witnesses, ty } = Packed::fresh(&owned, self.env.supply());
            return (ty, witnesses, true);
        }
        let (ty, anys): (Type, Vec<Var>) = self.written(written, Position::Binding);
        (ty, anys, false)
    }

    pub(super) fn constructor_body(&mut self, class: ClassId, header: &Header) -> CheckedBody {
        let signature: &Signature = &header.signature;
        let span: Span = self.env.class(class).name.span;
        let mut build = |checker: &mut Self, _: Option<&Type>| -> Var {
            let (first, params): (&[Param], &[Param]) =
                signature.params.split_at(signature.params.len() - checker.constructor_arity(class));
            let arena: Option<Var> = match checker.arena_field(class) {
                Some(_) => Some(checker.new_arena(class, signature, span)),
                None => first.first().map(|arena| arena.var),
            };
            let values: Vec<Var> = params.iter().map(|param| param.var).collect();
            checker.construct(Construction { class, signature, params, arena, values }, span)
        };
        let goal: Packed = if header.is_valid { signature.result.clone() } else { Type::ERROR.into() };
        self.function_body(signature.clone(), Outcome::Checked(goal), BodySource::Built(&mut build), span)
    }

    fn construct(&mut self, mut work: Construction<'_>, span: Span) -> Var {
        let class: ClassId = work.class;
        let params: Vec<(&Param, &ClassParam)> = work.params.iter().zip(self.written_params(class)).collect();
        let members = self.info(class).written.into_iter().flat_map(|class| &class.members);
        let fields: Vec<WrittenField<'a>> = members
            .filter_map(|member| match &member.kind {
                ast::MemberKind::Field { is_var, name, ty, value } => {
                    Some(WrittenField { span: member.span, is_var: *is_var, name, ty: ty.as_ref(), value })
                }
                _ => None,
            })
            .collect();
        self.info_mut(class).fields[..params.len() + fields.len()].fill(FieldState::Pending);
        for (index, (param, written)) in params.iter().enumerate() {
            if written.is_var {
                self.items.first_values.add(param.var);
            }
            if written.public || written.is_var || !param.consume || param.ty.captures.is_empty() {
                self.settle_param(&work, index, written.is_var);
            }
        }
        // A field of a written pure type is known at once, so initialisers can read it from other instances.
        for (at, WrittenField { is_var, ty, .. }) in fields.iter().enumerate() {
            let (written, _) = self.catching(|checker| {
                ty.filter(|ty| !says_own(ty)).map(|ty| checker.written(ty, Position::Binding).0)
            });
            if let Some(ty) = written.filter(|ty| {
                ty.is_pure() && !ty.has_error() && ty.homes().iter().all(|home| Some(home.var) == work.arena)
            }) {
                self.settle_field(
                    &work,
                    params.len() + at,
                    &ty,
                    if *is_var { FieldKind::Var } else { FieldKind::Pure },
                );
            }
        }
        for field in fields {
            self.as_statement(field.span, |checker| checker.initialise(&mut work, field));
        }
        for (index, (param, _)) in params.iter().enumerate() {
            if self.info(class).fields[index] != FieldState::Pending {
                continue;
            }
            if self.env.roots(&param.ty.captures).iter().any(|root| self.ledger.is_consumed(root.var())) {
                self.settle_field(&work, index, &Type::UNIT, FieldKind::Pure);
                (self.info_mut(class).fields[index], work.values[index]) =
                    (FieldState::Consumed, self.unit(span));
            } else {
                self.settle_param(&work, index, false);
            }
        }
        self.assemble(&work, span)
    }

    fn settle_param(&mut self, work: &Construction<'_>, index: usize, is_var: bool) {
        let (ty, position): (&Type, usize) = (&work.params[index].ty, index + work.offset());
        let is_own = |element: &Capability| -> bool {
            work.signature
                .captures
                .iter()
                .any(|any| any.var == element.var() && any.role == Role::Owned(position))
        };
        let kind: FieldKind = field_kind(is_var, &self.held(&ty.captures), ty.captures.iter().all(is_own));
        self.settle_field(work, index, ty, kind);
    }

    /// Records a field, and keeps later initialisers from consuming what it holds.
    fn settle_field(&mut self, work: &Construction<'_>, index: usize, ty: &Type, kind: FieldKind) {
        let of_class = self.env.class(work.class).types.iter().map(TypeParam::as_type);
        let types: Vec<(Var, Type)> =
            work.signature.types.iter().map(|param| param.var).zip(of_class).collect();
        let of_class =
            self.env.class(work.class).captures.iter().map(|param| Captures::of(param.var, Mode::Write));
        let captures: Vec<(Var, Captures)> =
            work.signature.explicit_captures().map(|param| param.var).zip(of_class).collect();
        let to_class: Substitution =
            Substitution { types, captures, homes: self.homes_in_fields(work), ..Substitution::default() };
        let own: Type = if kind.is_tracked() { ty.stripped() } else { ty.clone() };
        let is_node: bool = self.env.class(work.class).kind == ClassKind::Node;
        let (mut declared, reads_only): (Type, bool) = (
            to_class.ty(&own, self.env.supply()),
            kind.is_tracked() && !is_node && self.env.reads_only(&ty.captures),
        );
        let span: Span = self.env.class(work.class).fields[index].name.span;
        if declared.homes().iter().any(|home| home.var != Var::THIS) {
            // The constructor's header has the error for a parameter that names an owner from the block.
            let is_reported: bool = index < work.params.len()
                && ty.homes().iter().any(|home| self.env.depth_of(home.var) < self.env.depth());
            declared =
                if is_reported { Type::ERROR } else { self.fail_type(self.words().foreign_node(ty, span)) };
        } else if is_node && kind == FieldKind::Borrowed {
            declared = self.fail_type(borrowing_node(&self.env.class(work.class).fields[index].name));
        }
        let field: &mut FieldDecl = &mut self.env.class_mut(work.class).fields[index];
        (field.kind, field.ty, field.reads_only) = (kind, declared, reads_only);
        self.info_mut(work.class).fields[index] = FieldState::Settled;
        let may_still_go = |checker: &Self, root: Var| -> bool {
            let position: Option<usize> =
                work.signature.captures.iter().find(|any| any.var == root).and_then(|any| any.role.param());
            position
                .and_then(|position| position.checked_sub(work.offset()))
                .is_some_and(|index| checker.info(work.class).fields[index] == FieldState::Pending)
        };
        for root in &self.env.roots(&ty.captures) {
            let is_kept: bool =
                self.env.depth_of(root.var()) == self.env.depth() && !may_still_go(self, root.var());
            if is_kept && self.env.root(root.var()).is_some_and(Root::is_owned) {
                self.env.set_held_by_field(root.var(), true);
            }
        }
    }

    /// What the owners that a constructor can name are called in the types of fields.
    fn homes_in_fields(&self, work: &Construction<'_>) -> Vec<(Path, Path)> {
        let (class, this): (ClassId, Path) = (work.class, Path::of(Var::THIS));
        let arena: Option<(Path, Path)> =
            work.arena.map(|arena| (Path::of(arena), this.select(self.arena_field(class).as_slice())));
        let is_val = |index: &usize| -> bool {
            self.env.class(class).kind == ClassKind::Class
                && self.info(class).fields[*index] == FieldState::Settled
                && !self.env.class(class).fields[*index].kind.is_var()
        };
        let fields = (0..work.values.len()).rev().filter(is_val);
        fields
            .map(|index| (self.env.identity(work.values[index]), this.select(&[Field { class, index }])))
            .chain(arena)
            .collect()
    }

    fn initialise(&mut self, work: &mut Construction<'_>, field: WrittenField<'a>) {
        let WrittenField { is_var, name, ty: written, value: expr, .. } = field;
        let start: Var = self.env.next_var();
        let (pattern, holes, is_own): (Option<Type>, Vec<Var>, bool) =
            match written.map(|ty| self.written_field(ty)) {
                Some((pattern, holes, is_own)) => (Some(pattern), holes, is_own),
                None => (None, Vec::new(), false),
            };
        let mut value: Var = self.without_stale_reads(&work.values, |checker| match &pattern {
            Some(pattern) => checker.expr_with_holes(expr, pattern, &holes),
            None => checker.expr(expr, None),
        });
        // An empty collection would leave such an `any` standing for nothing, so that nothing could ever go in.
        let has_open_elements = |ty: &&Type| -> bool {
            let is_collection: bool = matches!(ty.shape, Shape::List(_))
                || ty.as_object().is_some_and(|object| object.constructor != Constructor::Ref);
            is_collection && ty.stripped().mentions().iter().any(|element| holes.contains(&element.var()))
        };
        let (found, anys): (Type, &[Var]) = pattern
            .as_ref()
            .filter(has_open_elements)
            .map_or((self.env.type_of(value), &[]), |pattern| (pattern.clone(), &holes));
        let mut ty: Type = self.field_type(found, anys, is_var && !is_own, expr.span);
        let roots: Captures = self.env.roots(&ty.captures);
        if let Some(consumed) = roots.iter().find(|root| root.mode == Mode::Consume) {
            self.report(self.words().one_shot_error(value, consumed.var(), "be kept in a field", expr.span));
            ty = Type::ERROR;
        } else if let Some(outer) = roots.iter().find(|root| self.env.depth_of(root.var()) < self.env.depth())
        {
            let name: String = self.words().root_name(outer.var());
            let error: Diagnostic = Diagnostic::new(
                Code::Capture,
                expr.span,
                format!("this field holds {name}, but a class captures nothing from its block"),
            );
            self.report(error.help(format!("pass {name} to the constructor")));
            ty = Type::ERROR;
        }
        let is_free = |root: &Capability| -> bool {
            self.env.root(root.var()).is_some_and(|root| root.is_owned() && !root.is_field)
        };
        let kind: FieldKind =
            field_kind(is_var, &self.held(&ty.captures), is_own || roots.iter().all(is_free));
        if ty.has_error() {
            value = self.error_value(expr.span);
        } else if kind.is_owned() && roots.iter().any(|root| root.var() < start) {
            value = self.moved(value, expr.span);
            ty = self.env.type_of(value);
        }
        let index: usize = work.values.len();
        self.settle_field(work, index, &ty, kind);
        // What the written type allows counts, not what this initialiser happens to do.
        if pattern.is_some_and(|pattern| !self.env.reads_only(&pattern.captures)) {
            self.env.class_mut(work.class).fields[index].reads_only = false;
        }
        let named: Var = self.bind_name(name, value, start);
        if is_var {
            self.items.first_values.add(named);
        }
        work.values.push(value);
    }

    /// `value` under a new root, which ends every older alias.
    fn moved(&mut self, value: Var, span: Span) -> Var {
        let goal: Packed = all_fresh(&self.env, &self.env.type_of(value));
        let block: Block = self.block_at(&goal, |checker| checker.pack(value, &goal, &[], span));
        self.emit_packed(Term::Block(Box::new(block)), goal, &[value], span)
    }

    fn assemble(&mut self, work: &Construction<'_>, span: Span) -> Var {
        let (id, mut values): (ClassId, Vec<Var>) = (work.class, work.values.clone());
        values.extend(work.arena.filter(|_| self.arena_field(id).is_some()));
        let fields = self.env.class(id).fields.iter().zip(&values);
        let tracked: Vec<Var> =
            fields.filter(|(field, _)| field.kind.is_tracked()).map(|(_, value)| *value).collect();
        let captures: Captures = tracked
            .iter()
            .fold(Captures::EMPTY, |all, value| all.union(&self.env.type_of(*value).outer_captures()));
        let mut holds_own: bool = false;
        for root in &self.env.roots(&captures) {
            self.env.set_held_by_field(root.var(), false);
            holds_own |= self.env.root(root.var()).is_some_and(Root::is_owned);
        }
        let class = self.env.class(id);
        if holds_own && !class.mutable && class.kind == ClassKind::Class {
            self.discoveries.learn(Fact::Mutable(class.name.span));
            return self.error_value(span);
        }
        if values.iter().any(|value| self.env.type_of(*value).has_error())
            || class.fields.iter().any(|field| field.ty.has_error())
        {
            return self.error_value(span);
        }
        let types = work.signature.types.iter().map(TypeParam::as_type);
        let args: Vec<Type> =
            types.chain(work.signature.explicit_captures().map(CaptureParam::as_argument)).collect();
        let ty: Type = Type::object(Constructor::Class(id), args.clone(), captures);
        match work.arena {
            Some(arena) if class.kind == ClassKind::Node => {
                self.charge_store(arena, &self.env.type_of(arena).captures, &tracked, span);
                self.emit(Term::NewNode(arena, id, args, values), work.signature.result.ty.clone(), &[], span)
            }
            _ if class.mutable => self.emit_fresh(Term::New(id, args, values.clone()), &ty, &values, span),
            _ => self.emit(Term::New(id, args, values.clone()), ty, &values, span),
        }
    }
}

fn field_kind(is_var: bool, captures: &Captures, is_owned: bool) -> FieldKind {
    match (is_var, captures.is_empty(), is_owned) {
        (true, false, true) => FieldKind::OwnedVar,
        (true, ..) => FieldKind::Var,
        (_, true, _) => FieldKind::Pure,
        (_, _, true) => FieldKind::Owned,
        _ => FieldKind::Borrowed,
    }
}
