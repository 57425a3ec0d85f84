//! Cells, and the end of a mutable value.

use crate::calculus::{Capability, Captures, Constructor, Mode, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::uses::Action;
use crate::surface::types::infer::has_type_hole;
use crate::surface::walk::Checker;
use crate::syntax::ast::Expr;

/// The words for a primitive that consumes.
struct Wording {
    name: &'static str,
    verb: &'static str,
    passive: &'static str,
}

impl<'a> Checker<'a> {
    /// `content` is the expected content type, whose open capture sets the value fills.
    pub(super) fn alloc(&mut self, value: &'a Expr, content: Option<&Type>, span: Span) -> Var {
        let value: Var = match content.filter(|content| !has_type_hole(content)) {
            None => self.expr(value, content),
            Some(content) => {
                let mut holes: Vec<Var> = Vec::new();
                let mut name = |element: &Capability| -> Capability {
                    if element.var() != Var::UNKNOWN {
                        return element.clone();
                    }
                    holes.push(self.env.fresh());
                    Capability::new(holes[holes.len() - 1], element.mode)
                };
                let pattern: Type = content.rewrite(&mut |set, _| set.iter().map(&mut name).collect());
                self.expr_with_holes(value, &pattern, &holes)
            }
        };
        self.new_cell(value, span)
    }

    /// A cell whose content type is that of `value`.
    pub fn new_cell(&mut self, value: Var, span: Span) -> Var {
        let content: Type = self.env.type_of(value);
        let cell: Type = Type::object(Constructor::Ref, vec![content.clone()], Captures::EMPTY);
        self.emit_fresh(Term::Alloc(value, content), &cell, &[value], span)
    }

    /// The value of `expr` and its content type, if it is a cell.
    fn cell(&mut self, expr: &'a Expr, operation: &str) -> Option<(Var, Type)> {
        let found: Var = self.expr(expr, None);
        let cell: Var = self.promote(found, expr.span);
        let ty: Type = self.env.type_of(cell);
        if let Some(object) = ty.as_object().filter(|object| object.constructor == Constructor::Ref) {
            return Some((cell, object.args[0].clone()));
        }
        if !ty.has_error() {
            let message: String = format!(
                "`{operation}` needs a `Ref`, and this is of type `{}`",
                self.words().show_shape(&ty)
            );
            let error: Diagnostic = Diagnostic::new(Code::Type, expr.span, message);
            self.report(
                error.help("`alloc(v)` makes a `Ref`; a `var` is read by its name and assigned with `=`"),
            );
        }
        None
    }

    pub(super) fn cell_read(&mut self, cell: &'a Expr, span: Span) -> Var {
        match self.cell(cell, "read") {
            Some((cell, _)) => self.read(cell, span),
            None => self.error_value(span),
        }
    }

    pub(super) fn content_of(&self, cell: Var) -> Type {
        self.env.type_of(cell).as_object().map_or(Type::ERROR, |object| object.args[0].clone())
    }

    pub fn read(&mut self, cell: Var, span: Span) -> Var {
        self.charge(&self.env.type_of(cell).captures.qualified(Mode::Read), cell, &Action::Access, span);
        self.emit(Term::Read(cell), self.content_of(cell), &[cell], span)
    }

    pub(super) fn cell_write(&mut self, cell: &'a Expr, value: &'a Expr, span: Span) -> Var {
        let Some((cell, content)) = self.cell(cell, ":=") else {
            self.expr(value, Some(&Type::ERROR));
            return self.error_value(span);
        };
        let value: Var = self.expr_at(value, &content);
        self.write(cell, value, span)
    }

    pub(super) fn write(&mut self, cell: Var, value: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(cell);
        if ty.as_object().is_some_and(|object| object.is_read_only()) {
            self.report(self.words().read_only_error(cell, "be written", span));
        }
        self.charge(&ty.captures, cell, &Action::Access, span);
        self.emit(Term::Write(cell, value), Type::UNIT, &[], span)
    }

    /// Consumes the value of `expr`, if it is mutable.
    fn take(&mut self, expr: &'a Expr, hint: Option<&Type>, operation: Wording, span: Span) -> Option<Var> {
        let Wording { name: operation, verb, passive: done } = operation;
        let found: Var = self.expr(expr, hint);
        let object: Var = self.promote(found, span);
        let ty: Type = self.env.type_of(object);
        if !self.env.is_mutable_type(&ty) {
            if !self.is_in_doubt(&ty) {
                self.type_error(
                    span,
                    format!(
                        "{operation} needs a mutable value, and `{}` is not known to be one",
                        self.words().show_shape(&ty)
                    ),
                );
            }
            return None;
        }
        if ty.as_object().is_some_and(|object| object.is_read_only()) {
            self.report(self.words().read_only_error(object, done, span));
        }
        self.charge(&ty.captures.qualified(Mode::Consume), object, &Action::End(verb), span);
        Some(object)
    }

    pub(super) fn dealloc(&mut self, expr: &'a Expr, span: Span) -> Var {
        match self.take(expr, None, Wording { name: "`dealloc`", verb: "frees", passive: "be freed" }, span) {
            Some(object) => self.emit(Term::Dealloc(object), Type::UNIT, &[], span),
            None => self.error_value(span),
        }
    }

    pub(super) fn freeze(&mut self, expr: &'a Expr, hint: Option<&Type>, span: Span) -> Var {
        let hint: Option<&Type> = hint.filter(|hint| hint.as_object().is_some());
        let Some(object) =
            self.take(expr, hint, Wording { name: "`freeze`", verb: "freezes", passive: "be frozen" }, span)
        else {
            return self.error_value(span);
        };
        let mut frozen: Type = self.env.type_of(object).view().stripped();
        if !frozen.is_pure() {
            self.require_pure(
                if frozen.as_object().is_some_and(|object| object.class().is_some()) {
                    frozen.clone()
                } else {
                    self.content_of(object)
                },
                "what a frozen value holds",
                span,
            );
            frozen = Type::ERROR;
        }
        self.emit(Term::Freeze(object), frozen, &[], span)
    }
}
