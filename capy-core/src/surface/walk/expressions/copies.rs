//! `point.copy(y = 2)`, which makes a case class anew.

use super::callable::Argument;
use super::postfix::Suffix;
use crate::calculus::{ClassId, Field, Object, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::types::callable::Generics;
use crate::surface::walk::Checker;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{Expr, ExprKind};

impl<'a> Checker<'a> {
    /// Takes the arguments from `suffixes`. Each names a field, or stands for the field at its position.
    pub(super) fn copy(&mut self, original: Var, name: &Name, suffixes: &mut &[Suffix<'a>]) -> Var {
        let ty: Type = self.env.type_of(original);
        let class: Option<ClassId> = ty.as_object().and_then(Object::class);
        let (Some(class), Some(&Suffix::Arguments(args, span))) = (class, suffixes.split_off_first()) else {
            let error: Diagnostic = Diagnostic::new(Code::Type, name.span, "`copy` must be called");
            return self.fail(error.help("name the fields that change, as in `p.copy(x = 1)`"));
        };
        let mut values: Vec<Option<Argument<'a>>> = vec![None; self.env.class(class).fields.len()];
        for (position, arg) in args.iter().enumerate() {
            let Some((index, expr)) = self.copied_field(original, position, arg) else {
                return self.error_value(span);
            };
            let old: Var = self.case_field(original, Field { class, index }, span);
            let value: Var = self.expr(expr, Some(&self.env.type_of(old)));
            if values[index].replace(Argument::Value(value, expr.span)).is_some() {
                return self.fail(duplicate_error(&Name {
                    span: arg.span,
                    ..self.env.class(class).fields[index].name.clone()
                }));
            }
        }
        let mut kept =
            |index: usize| Argument::Value(self.case_field(original, Field { class, index }, span), span);
        let args: Vec<Argument<'a>> =
            values.into_iter().enumerate().map(|(index, new)| new.unwrap_or_else(|| kept(index))).collect();
        match self.case_callable((class, 0)) {
            Some(make) => self.call(&make, &Generics::default(), &args, None, span),
            None => self.error_value(span),
        }
    }

    /// The position of the field that `arg` gives a value, and that value.
    fn copied_field(&mut self, original: Var, position: usize, arg: &'a Expr) -> Option<(usize, &'a Expr)> {
        if let ExprKind::Assign { target, op: None, value } = &arg.kind
            && let ExprKind::Name(field) = &target.kind
        {
            return Some((self.field_named(&self.place_of(original), field)?.index, value));
        }
        let fields: usize = self.env.class(self.env.type_of(original).as_object()?.class()?).fields.len();
        if position >= fields {
            self.arity_error("`copy`", fields, position + 1, arg.span);
        }
        (position < fields).then_some((position, arg))
    }
}
