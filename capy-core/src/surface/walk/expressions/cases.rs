//! Patterns that name a case: of an enum, or of a list.

use super::patterns::Binders;
use crate::calculus::{Capability, ClassId, ClassKind, Field, Mode, Object, Path, Pattern, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::NESTING;
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::walk::Checker;
use crate::surface::walk::items::is_prelude_case;
use crate::surface::wording::count;
use crate::syntax::ast::{self};

/// The type of a field in a value of type `whole`. An `own` one is an alias of it, by `path` if there is one.
pub fn field_of_case(whole: &Type, declared: &Type, path: Option<Path>) -> Type {
    let Some(owned) = declared.owned() else { return declared.clone() };
    let ty: Type = owned.capturing(
        &path.map_or(whole.captures.clone(), |path| Capability { path, mode: Mode::Write }.into()),
    );
    if whole.as_object().is_some_and(Object::is_read_only) { ty.view() } else { ty }
}

impl<'a> Checker<'a> {
    /// A case, `Nil` or `List(..)`.
    pub(super) fn named_pattern(
        &mut self,
        path: &[Name],
        args: Option<&'a [ast::Pattern]>,
        ty: &Type,
        binders: &mut Binders<'a>,
        span: Span,
    ) -> Option<Pattern> {
        let own: Option<ClassId> = ty.as_object().and_then(|object| object.class());
        let way: Option<Path> = binders.path.take();
        binders.is_faulty |= own.is_some_and(|class| self.has_unread_member(class));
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
    pub(super) fn own_list_pattern(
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
            None if matches!(text, "Array" | "Buffer" | "Seq") => self.report(
                error(Code::Name, "not a case").help("match on `.toList`, with the pattern `List(..)`"),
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
