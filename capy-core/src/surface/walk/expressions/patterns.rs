//! Checking a pattern against the type of the value that it takes apart.

use crate::calculus::{
    Capability, ClassId, ClassKind, Field, Literal, Mode, Object, Path, Pattern, Shape, Type, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::NESTING;
use crate::span::{Name, Span};
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::state::vars::History;
use crate::surface::types::numbers::retyped;
use crate::surface::walk::Checker;
use crate::surface::walk::items::is_prelude_case;
use crate::surface::walk::splits::Parts;
use crate::surface::wording::count;
use crate::surface::wording::names::duplicate_error;
use crate::syntax::ast::{self, Expr, ExprKind, PatternKind};

/// The names that one pattern binds, for the parts of the value `whole`.
pub struct Binders<'a> {
    whole: Var,
    pub names: Vec<(&'a Name, Var)>,
    /// Whether a part has an error, so that what the pattern covers is not known.
    pub is_faulty: bool,
    /// The read-write values whose `own` fields it names.
    pub parts: Vec<Parts>,
    /// Whether an `own` field gets a path of its own, which means something only inside the `match`.
    has_paths: bool,
    /// The way to the part that is being checked, from a variable that the pattern binds around it.
    path: Option<Path>,
}

impl Binders<'_> {
    fn add_part(&mut self, whole: Var, name: &Name, part: Var) {
        match self.parts.iter_mut().find(|parts| parts.whole == whole) {
            Some(parts) => parts.names.push((name.clone(), part)),
            None => self.parts.push(Parts { whole, names: vec![(name.clone(), part)] }),
        }
    }
}

/// The type of a field in a value of type `whole`. An `own` one is an alias of it, by `path` if there is one.
pub fn field_of_case(whole: &Type, declared: &Type, path: Option<Path>) -> Type {
    let Some(owned) = declared.owned() else { return declared.clone() };
    let ty: Type = owned.capturing(
        &path.map_or(whole.captures.clone(), |path| Capability { path, mode: Mode::Write }.into()),
    );
    if whole.as_object().is_some_and(Object::is_read_only) { ty.view() } else { ty }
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

    fn subpattern(&mut self, written: &'a ast::Pattern, ty: &Type, binders: &mut Binders<'a>) -> Pattern {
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

    /// The case at `position` of the enum `ty`. `field` checks the pattern for each field.
    fn case_pattern(
        &mut self,
        ty: &Type,
        position: usize,
        path: Option<Path>,
        binders: &mut Binders<'a>,
        field: &mut dyn FnMut(&mut Self, usize, &Type, &mut Binders<'a>) -> Pattern,
    ) -> Option<Pattern> {
        let (object, class): (&Object, ClassId) = (ty.as_object()?, ty.as_object()?.class()?);
        let types: Vec<Type> = self.env.class(class).case_types(position, &object.args, self.env.supply())?;
        let needs_name: bool =
            path.is_none() && binders.has_paths && types.iter().any(|ty| ty.owned().is_some());
        let whole: Option<Var> = needs_name.then(|| self.pattern_var(ty.clone(), binders.whole));
        if let Some((whole, name)) = whole.zip(self.env.name_of(binders.whole).cloned()) {
            self.env.set_name(whole, name);
        }
        let path: Option<Path> = path.or(whole.map(Path::of)).filter(|_| !ty.captures.is_empty());
        let (named, first): (usize, usize) =
            (binders.names.len(), self.env.class(class).cases[position].fields.start);
        let mut fields: Vec<Pattern> = Vec::new();
        for (at, declared) in types.iter().enumerate() {
            binders.path = path
                .as_ref()
                .filter(|_| declared.owned().is_some())
                .map(|path| path.select(&[Field { class, index: first + at }]));
            fields.push(field(self, at, &field_of_case(ty, declared, binders.path.clone()), binders));
        }
        let case: Pattern = Pattern::Case(class, position, fields);
        Some(match whole.filter(|_| binders.names.len() > named) {
            Some(whole) => Pattern::Bind(whole, Box::new(case)),
            None => case,
        })
    }

    /// `heads :: tail` on a list of `own` elements, which is an enum of the library.
    fn own_list_pattern(
        &mut self,
        heads: &[&'a ast::Pattern],
        tail: Option<&'a ast::Pattern>,
        ty: &Type,
        path: Option<Path>,
        binders: &mut Binders<'a>,
    ) -> Option<Pattern> {
        let (head, rest): (&'a ast::Pattern, _) = match (heads.split_first(), tail) {
            (Some((head, rest)), _) => (head, rest),
            (None, None) => return Some(Pattern::Case(ty.as_object()?.class()?, 0, Vec::new())),
            (None, Some(tail)) => {
                binders.path = path;
                return Some(self.subpattern(tail, ty, binders));
            }
        };
        self.case_pattern(ty, 1, path, binders, &mut |checker, at, ty, binders| match at {
            0 => checker.subpattern(head, ty, binders),
            _ => {
                checker.own_list_pattern(rest, tail, ty, binders.path.take(), binders).unwrap_or(Pattern::Any)
            }
        })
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
    fn misfit(&mut self, what: &str, ty: &Type, span: Span) -> Option<Pattern> {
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

    /// A case, `Nil` or `List(..)`.
    fn named_pattern(
        &mut self,
        path: &[Name],
        args: Option<&'a [ast::Pattern]>,
        ty: &Type,
        binders: &mut Binders<'a>,
        span: Span,
    ) -> Option<Pattern> {
        let own: Option<ClassId> = ty.as_object().and_then(|object| object.class());
        let way: Option<Path> = binders.path.take();
        let (class, position): (ClassId, usize) = match (path, args, &ty.shape) {
            ([name], None, Shape::List(_)) if &*name.text == "Nil" => return Some(Pattern::Nil),
            ([name], Some(items), Shape::List(element)) if &*name.text == "List" => {
                return self.list_pattern(items, element, binders, span);
            }
            ([name], ..) => match own.and_then(|class| Some((class, self.case_position(class, &name.text)?)))
            {
                Some(case) => case,
                None => return self.foreign_pattern(name, own, ty, span),
            },
            ([owner, name], ..) => {
                let class: ClassId = self.enum_named(owner)?;
                self.case_in(class, name)?
            }
            _ => return self.misfit("names no case", ty, span),
        };
        let written = self.env.class(class);
        let Some(object) = ty.as_object().filter(|_| own == Some(class)) else {
            return self.misfit(&format!("is for `{}`", written.name.text), ty, span);
        };
        let types: Vec<Type> = written.case_types(position, &object.args, self.env.supply())?;
        let (case, parts): (_, &'a [ast::Pattern]) = (&written.cases[position], args.unwrap_or_default());
        if parts.len() == types.len() && case.has_brackets == args.is_some() {
            return self.case_pattern(ty, position, way, binders, &mut |checker, at, ty, binders| {
                checker.subpattern(&parts[at], ty, binders)
            });
        }
        let blank: Pattern = Pattern::Case(class, position, vec![Pattern::Any; types.len()]);
        let message: String = match args {
            Some(_) if case.has_brackets => {
                format!("`{}` has {}, not {}", case.name.text, count(types.len(), "field"), parts.len())
            }
            Some(_) => format!("`{}` has no brackets", case.name.text),
            None => format!("`{}` needs a pattern for each field", case.name.text),
        };
        self.report(
            Diagnostic::new(Code::Type, span, message)
                .help(format!("write `{}`", self.words().pattern(&blank))),
        );
        None
    }

    fn list_pattern(
        &mut self,
        items: &'a [ast::Pattern],
        element: &Type,
        binders: &mut Binders<'a>,
        span: Span,
    ) -> Option<Pattern> {
        if items.len() > NESTING {
            self.report(Diagnostic::new(
                Code::Limit,
                span,
                format!("this pattern has more than {NESTING} elements"),
            ));
            return None;
        }
        let items: Vec<Pattern> = items.iter().map(|item| self.subpattern(item, element, binders)).collect();
        Some(
            items.into_iter().rfold(Pattern::Nil, |tail, head| Pattern::Cons(Box::new(head), Box::new(tail))),
        )
    }

    /// The error for a name that is no case of the value's type.
    fn foreign_pattern(
        &mut self,
        name: &Name,
        own: Option<ClassId>,
        ty: &Type,
        span: Span,
    ) -> Option<Pattern> {
        let text: &str = &name.text;
        let error = |code: Code, what: &str| Diagnostic::new(code, name.span, format!("`{text}` is {what}"));
        match self.lookup(text) {
            Some(Entity::Invalid) => {}
            Some(Entity::Class(class)) if self.env.class(class).kind != ClassKind::Enum => {
                self.report(
                    error(Code::Type, "no case class, so no pattern takes it apart")
                        .help("declare it as `case class`"),
                );
            }
            Some(Entity::Class(_) | Entity::Case) => {
                return self.misfit(&format!("is for `{text}`"), ty, span);
            }
            Some(_) => self.report(
                error(Code::Type, "a value, not a case")
                    .help(format!("compare with a guard: `case x if x == {text}`")),
            ),
            None if is_prelude_case(text) || matches!(text, "Nil" | "List") => {
                return self.misfit(&format!("is for `{text}`"), ty, span);
            }
            None => match own.filter(|class| self.env.class(*class).kind == ClassKind::Enum) {
                Some(class) => drop(self.case_in(class, name)),
                None => self.report(
                    error(Code::Name, "not a case").help("a name that binds starts with a small letter"),
                ),
            },
        }
        None
    }

    fn enum_named(&mut self, name: &Name) -> Option<ClassId> {
        let found: Option<ClassId> = match self.scopes.lookup_type(&name.text) {
            Some(TypeEntity::Class(class)) => Some(class),
            Some(TypeEntity::Type(ty)) if ty.has_error() => return None,
            Some(_) => None,
            None => self.library_class(&name.text, name.span),
        };
        let found: Option<ClassId> = found.filter(|class| self.env.class(*class).kind == ClassKind::Enum);
        if found.is_none() {
            self.report(Diagnostic::new(Code::Name, name.span, format!("`{}` is not an enum", name.text)));
        }
        found
    }
}
