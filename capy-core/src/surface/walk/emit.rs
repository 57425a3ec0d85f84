//! Building the term: every intermediate result gets a variable.

use super::Checker;
use crate::calculus::{Captures, Let, Literal, Mode, Object, Packed, Shape, Statement, Term, Type, Var};
use crate::limits::TYPE_SIZE;
use crate::span::Span;
use crate::surface::state::vars::History;
use crate::surface::wording::limits::type_too_large;

impl Checker<'_> {
    /// Binds the result of `term`. Whatever it reaches, it has from `sources`.
    pub fn emit(&mut self, term: Term, ty: Type, sources: &[Var], span: Span) -> Var {
        self.bind(Vec::new(), term, ty, sources, span)
    }

    /// Binds the result of `term`, with a new root for each of its `fresh`es.
    pub fn emit_packed(&mut self, term: Term, packed: Packed, sources: &[Var], span: Span) -> Var {
        if packed.witnesses.is_empty() {
            return self.emit(term, packed.ty, sources, span);
        }
        let roots: Vec<Var> = packed.witnesses.iter().map(|_| self.env.new_root(span)).collect();
        let ty: Type = packed.renamed(&roots, self.env.supply());
        self.bind(roots, term, ty, sources, span)
    }

    /// Binds a new mutable object, which captures a root of its own besides what `ty` says.
    pub fn emit_fresh(&mut self, term: Term, ty: &Type, sources: &[Var], span: Span) -> Var {
        let root: Var = self.env.new_root(span);
        self.bind(vec![root], term, ty.capturing(&Captures::of(root, Mode::Write)), sources, span)
    }

    fn bind(&mut self, roots: Vec<Var>, term: Term, ty: Type, sources: &[Var], span: Span) -> Var {
        let var: Var = self.env.fresh();
        let is_scalar: bool =
            matches!(ty.shape, Shape::Unit | Shape::Bool | Shape::Number(_) | Shape::Char | Shape::String);
        if is_scalar {
            self.env.define_value(var, ty, History::Unknown);
        } else {
            let ty: Type = self.within_size(ty, span);
            self.env.define_value(var, ty, History::From(sources.to_vec()));
        }
        if let Term::Reader(object) | Term::Sub(object, _) = term {
            self.env.set_identity(var, Some(self.env.identity(object)));
        }
        self.emitter.push(Statement::Let(Let { roots, var, term, span }));
        var
    }

    pub fn within_size(&mut self, ty: Type, span: Span) -> Type {
        if !ty.is_too_large() {
            return ty;
        }
        // A type that grows from an error has been reported already.
        let mut parts: usize = 0;
        let mut is_reported: bool = false;
        ty.any_part(&mut |part| {
            (parts, is_reported) = (parts + 1, part.shape == Shape::Error);
            is_reported || parts > TYPE_SIZE
        });
        if !is_reported {
            self.report(type_too_large(span));
        }
        Type::ERROR
    }

    pub fn literal(&mut self, literal: Literal, span: Span) -> Var {
        let ty: Type = literal.ty();
        self.emit(Term::Literal(literal), ty, &[], span)
    }

    pub fn unit(&mut self, span: Span) -> Var {
        self.literal(Literal::Unit, span)
    }

    /// Stands for something whose error has been reported.
    pub fn error_value(&mut self, span: Span) -> Var {
        self.errors.reject();
        self.emit(Term::Error, Type::ERROR, &[], span)
    }

    /// The read-only view of a mutable object.
    pub fn view(&mut self, object: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(object);
        if !self.env.is_mutable_type(&ty)
            || (ty.as_object().is_some_and(Object::is_read_only) && ty.captures.is_all(Mode::Read))
        {
            return object;
        }
        let alias = self.env.path_of(object).qualified(Mode::Read);
        let view: Var = self.emit(Term::Reader(object), ty.view(), &[object], span);
        self.env.set_alias(view, alias);
        view
    }

    /// A value of a bounded type variable, as its bound. Any other value as it is.
    pub fn promote(&mut self, value: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        match self.env.promoted(&ty) {
            Some(bound) if bound.shape != Shape::Top => {
                self.emit(Term::Widen(value, bound.clone()), bound, &[value], span)
            }
            _ => value,
        }
    }
}
