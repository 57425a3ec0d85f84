//! Checking a pattern against the type of the value that it takes apart.

use crate::calculus::{Literal, Object, Path, Pattern, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::NESTING;
use crate::span::{Name, Span};
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::Entity;
use crate::surface::state::vars::History;
use crate::surface::types::numbers::retyped;
use crate::surface::walk::Checker;
use crate::surface::walk::splits::Parts;
use crate::surface::wording::count;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{self, Expr, ExprKind, PatternKind};

/// The names that one pattern binds, for the parts of the value `whole`.
pub struct Binders<'a> {
    pub(super) whole: Var,
    pub names: Vec<(&'a Name, Var)>,
    /// Whether a part has an error, so that what the pattern covers is not known.
    pub is_faulty: bool,
    /// The read-write values whose `own` fields it names.
    pub parts: Vec<Parts>,
    /// Whether paths may start at variables of the pattern, which mean something only inside a `match`.
    pub(super) has_paths: bool,
    /// The way to the part that is being checked, from a variable that the pattern binds around it.
    pub(super) path: Option<Path>,
}

impl Binders<'_> {
    fn add_part(&mut self, whole: Var, name: &Name, part: Var) {
        match self.parts.iter_mut().find(|parts| parts.whole == whole) {
            Some(parts) => parts.names.push((name.clone(), part)),
            None => self.parts.push(Parts { whole, names: vec![(name.clone(), part)] }),
        }
    }
}

impl<'a> Checker<'a> {
    /// Checks a pattern for `value`. Its names are not in scope yet.
    pub(super) fn pattern(
        &mut self,
        written: &'a ast::Pattern,
        value: Var,
        has_paths: bool,
    ) -> (Pattern, Binders<'a>) {
        let mut binders: Binders<'a> = Binders {
            whole: value,
            names: Vec::new(),
            is_faulty: false,
            parts: Vec::new(),
            has_paths,
            path: None,
        };
        if !has_paths && matches!(written.kind, PatternKind::Case { .. }) {
            binders.path = Some(Path::of(value));
        }
        (self.subpattern(written, &self.env.type_of(value), &mut binders), binders)
    }

    pub(super) fn declare_binders(&mut self, binders: &Binders<'a>) {
        for (name, var) in &binders.names {
            self.env.christen(*var, name, BindingKind::Val);
            self.scopes.declare(name, Entity::Value(*var));
        }
    }

    /// A variable for a pattern to bind to a part of `whole`.
    pub fn pattern_var(&mut self, ty: Type, whole: Var) -> Var {
        let var: Var = self.env.fresh();
        self.env.define_value(var, ty, History::From(vec![whole]));
        var
    }

    pub(super) fn subpattern(
        &mut self,
        written: &'a ast::Pattern,
        ty: &Type,
        binders: &mut Binders<'a>,
    ) -> Pattern {
        let (span, path): (Span, Option<Path>) = (written.span, binders.path.take());
        let is_own_list: bool = self.env.is_library(ty, "_OwnList");
        let checked: Option<Pattern> = match (&written.kind, &ty.shape) {
            (PatternKind::Wildcard, _) => return Pattern::Any,
            (PatternKind::Name(name), _) => {
                let var: Var = self.binder(name, ty, binders);
                if let Some(path) = path.filter(|path| {
                    !path.fields.is_empty() && !ty.as_object().is_some_and(Object::is_read_only)
                }) {
                    binders.add_part(path.var, name, var);
                }
                return Pattern::named(var);
            }
            (PatternKind::Bind(name, inner), _) => {
                let var: Var = self.binder(name, ty, binders);
                binders.path = path.or(binders.has_paths.then(|| Path::of(var)));
                return Pattern::Bind(var, Box::new(self.subpattern(inner, ty, binders)));
            }
            (PatternKind::Or(choices), _) => return self.alternatives(choices, ty, binders),
            (PatternKind::Invalid, _) | (_, Shape::Error) => None,
            (PatternKind::Literal(literal), _) => self.literal_pattern(literal, ty),
            (PatternKind::Tuple(parts), Shape::Tuple(types)) if parts.len() == types.len() => {
                Some(Pattern::Tuple(self.subpatterns(parts, types, binders)))
            }
            (PatternKind::Tuple(parts), _) => {
                self.misfit(&format!("has {}", count(parts.len(), "part")), ty, span)
            }
            (PatternKind::Cons(head, tail), Shape::List(element)) => {
                let head: Pattern = self.subpattern(head, element, binders);
                Some(Pattern::Cons(Box::new(head), Box::new(self.subpattern(tail, ty, binders))))
            }
            (PatternKind::Cons(head, tail), _) if is_own_list => {
                self.own_list_pattern(&[head], Some(tail), ty, path, binders)
            }
            (PatternKind::Case { path: names, args: Some(items) }, _)
                if is_own_list && &*names[0].text == "List" && items.len() <= NESTING =>
            {
                self.own_list_pattern(&items.iter().collect::<Vec<&ast::Pattern>>(), None, ty, path, binders)
            }
            (PatternKind::Cons(..), _) => self.misfit("is for a `List`", ty, span),
            (PatternKind::Case { path: names, args }, _) => {
                binders.path = path;
                self.named_pattern(names, args.as_deref(), ty, binders, span)
            }
        };
        checked.unwrap_or_else(|| {
            binders.is_faulty = true;
            self.errors.reject();
            let parts: Vec<&'a ast::Pattern> = match &written.kind {
                PatternKind::Tuple(parts) | PatternKind::Case { args: Some(parts), .. } => {
                    parts.iter().collect()
                }
                PatternKind::Cons(head, tail) => vec![head, tail],
                _ => Vec::new(),
            };
            // Its names are still bound, so that the arm has no errors about them.
            Pattern::Tuple(
                parts.into_iter().map(|part| self.subpattern(part, &Type::ERROR, binders)).collect(),
            )
        })
    }

    fn subpatterns(
        &mut self,
        written: &'a [ast::Pattern],
        types: &[Type],
        binders: &mut Binders<'a>,
    ) -> Vec<Pattern> {
        written.iter().zip(types).map(|(part, ty)| self.subpattern(part, ty, binders)).collect()
    }

    fn binder(&mut self, name: &'a Name, ty: &Type, binders: &mut Binders<'a>) -> Var {
        if binders.names.iter().any(|(earlier, _)| earlier.text == name.text) {
            self.report(duplicate_error(name));
        }
        let var: Var = self.pattern_var(ty.clone(), binders.whole);
        binders.names.push((name, var));
        var
    }

    fn alternatives(&mut self, choices: &'a [ast::Pattern], ty: &Type, binders: &mut Binders<'a>) -> Pattern {
        let mut own: Vec<(&'a Name, Var)> = Vec::new();
        let mut check = |choice: &'a ast::Pattern| -> Pattern {
            let before: usize = binders.names.len();
            let choice: Pattern = self.subpattern(choice, ty, binders);
            own.extend(binders.names.drain(before..));
            choice
        };
        let choices: Vec<Pattern> = choices.iter().map(&mut check).collect();
        if let Some((name, _)) = own.first() {
            let message: String = format!("`{}` cannot be bound inside a `|`", name.text);
            self.report(
                Diagnostic::new(Code::Syntax, name.span, message).help("write `_`, or one arm for each side"),
            );
        }
        binders.names.extend(own);
        Pattern::Or(choices)
    }

    /// `what` completes "this pattern".
    pub(super) fn misfit(&mut self, what: &str, ty: &Type, span: Span) -> Option<Pattern> {
        let message: String =
            format!("this pattern {what}, but the value is of type `{}`", self.words().show_shape(ty));
        let error: Diagnostic = Diagnostic::new(Code::Type, span, message);
        self.report(match ty.shape {
            Shape::Top | Shape::Var(_) => error
                .note("a value keeps no record of its type, so no pattern can test for one")
                .help("make an enum with a case for each kind of value"),
            _ => error,
        });
        None
    }

    fn literal_pattern(&mut self, written: &Expr, ty: &Type) -> Option<Pattern> {
        let literal: Literal = match (&written.kind, ty.as_number()) {
            (ExprKind::Int(value), Some(number)) if number.holds(*value) => Literal::integer(number, *value),
            (ExprKind::Int(value), Some(number)) => {
                self.report(self.words().literal_too_large(&value.to_string(), number, written.span));
                return None;
            }
            (ExprKind::Int(value), None) => Literal::Int(*value as i64),
            (ExprKind::Double(value), number) => number
                .and_then(|number| retyped(&Literal::Double(*value), number))
                .unwrap_or(Literal::Double(*value)),
            (ExprKind::Bool(truth), _) => Literal::Bool(*truth),
            (ExprKind::Char(character), _) => Literal::Char(*character),
            (ExprKind::String(text), _) => Literal::String(text.clone()),
            _ => Literal::Unit,
        };
        if literal.ty() == *ty {
            return Some(Pattern::Literal(literal));
        }
        self.misfit(&format!("is of type `{}`", self.words().show(&literal.ty())), ty, written.span)
    }
}
