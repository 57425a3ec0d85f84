//! Enums and case classes: declaring them, and finding the case that a name means.

use super::Site;
use super::classes::ClassInfo;
use super::fields::FieldState;
use crate::calculus::{Callee, Case, ClassId, ClassKind, Field, Object, Path, Pattern, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::state::members::MemberKind;
use crate::surface::state::scopes::Scope;
use crate::surface::types::callable::Callable;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::cases::field_of_case;
use crate::surface::walk::types::arguments::says_own;
use crate::surface::wording::names::{duplicate_error, near_miss};
use crate::syntax::ast::{self, ClassParam};
use std::rc::Rc;

/// The library's enums, whose cases every block can name.
const PRELUDE_CASES: [(&str, &str); 4] =
    [("None", "Option"), ("Some", "Option"), ("Ok", "Result"), ("Err", "Result")];

pub fn is_prelude_case(name: &str) -> bool {
    PRELUDE_CASES.iter().any(|(case, _)| *case == name)
}

impl<'a> Checker<'a> {
    pub(super) fn declare_enum(&mut self, written: &'a ast::Enum, site: Site) -> ClassId {
        let id: ClassId = self.new_class(
            &written.name,
            ClassKind::Enum,
            written
                .cases
                .iter()
                .flat_map(|case| case.fields.iter().flatten())
                .any(|field| says_own(&field.ty)),
            ClassInfo { as_enum: Some(written), ..ClassInfo::default() },
        );
        written.generics.iter().for_each(|generic| self.declare_class_generic(id, generic));
        for case in &written.cases {
            if self.case_position(id, &case.name.text).is_some() {
                self.report(duplicate_error(&case.name));
            }
            let first: usize = self.env.class(id).fields.len();
            let fields: &[ClassParam] = case.fields.as_deref().unwrap_or_default();
            for (at, field) in fields.iter().enumerate() {
                let kind: MemberKind = self.declare_field(id, &field.name);
                if written.is_case_class {
                    self.declare_member(id, &field.name, kind, !field.public);
                } else if fields[..at].iter().any(|earlier| earlier.name.text == field.name.text) {
                    self.report(duplicate_error(&field.name));
                }
            }
            self.env.class_mut(id).cases.push(Case {
                name: case.name.clone(),
                fields: first..first + fields.len(),
                has_brackets: case.fields.is_some(),
                attributes: case.attributes,
            });
        }
        self.declare_members(id, &written.members, site);
        id
    }

    /// Lets each case go by its bare name, unless something else in its group has that.
    pub(super) fn declare_cases(&mut self, class: ClassId, is_taken: &dyn Fn(&str) -> bool) {
        let Some(written) = self.info(class).as_enum.filter(|written| !written.is_case_class) else { return };
        for case in written.cases.iter().filter(|case| !is_taken(&case.name.text)) {
            self.scopes.declare(&case.name, Entity::Case);
        }
    }

    /// Bounds and fields may name any class of the group, so each is read for all enums before the next.
    pub(super) fn enum_headers(&mut self, classes: &[ClassId], with_fields: bool) {
        for id in classes.iter().copied() {
            let Some(written) = self.info(id).as_enum else { continue };
            self.in_scope(Scope::default(), |checker| {
                let mut types = checker.env.class(id).types.clone();
                for param in &types {
                    checker
                        .scopes
                        .innermost()
                        .declare_type(param.name.clone(), TypeEntity::Type(param.as_type()));
                }
                for param in checker.env.class(id).captures.clone() {
                    checker.scopes.innermost().declare(param.name, Entity::CaptureParam(param.var));
                }
                if !with_fields {
                    checker.as_statement(written.name.span, |checker| {
                        checker.add_bounds(&mut types, &written.generics)
                    });
                    return checker.env.class_mut(id).types = types;
                }
                for (index, field) in
                    written.cases.iter().flat_map(|case| case.fields.iter().flatten()).enumerate()
                {
                    let ty: Type = checker.as_statement(field.name.span, |checker| {
                        let outer: Option<ClassId> = checker.context.class.replace(id);
                        let ty: Type = checker.written_argument(&field.ty);
                        checker.context.class = outer;
                        let ty: Type = checker.closed_in_class(ty, field.ty.span);
                        if ty.homes().is_empty() {
                            ty
                        } else {
                            checker.fail_type(checker.words().foreign_node(&ty, field.ty.span))
                        }
                    });
                    checker.env.class_mut(id).fields[index].ty = ty;
                    checker.info_mut(id).fields[index] = FieldState::Settled;
                }
            });
        }
    }

    /// Whether a syntax error may hide one of its cases.
    pub fn has_unread_member(&self, class: ClassId) -> bool {
        let mut members = self.info(class).as_enum.into_iter().flat_map(|written| &written.members);
        members.any(|member| matches!(member.kind, ast::MemberKind::Invalid(_)))
    }

    pub fn is_case_class(&self, class: ClassId) -> bool {
        self.info(class).as_enum.is_some_and(|written| written.is_case_class)
    }

    pub fn case_position(&self, class: ClassId, name: &str) -> Option<usize> {
        self.env.class(class).cases.iter().position(|case| &*case.name.text == name)
    }

    /// The case that a bare name means: that of the expected enum, or of the only one that has it.
    pub fn case_named(&mut self, name: &Name, expected: Option<&Type>) -> Option<(ClassId, usize)> {
        let case_of =
            |checker: &Self, class: ClassId| Some((class, checker.case_position(class, &name.text)?));
        let mut preferred =
            expected.and_then(Type::as_object).and_then(Object::class).into_iter().chain(self.context.class);
        if let Some(found) = preferred.find_map(|class| case_of(self, class)) {
            return Some(found);
        }
        let is_visible = |class: &ClassId| -> bool {
            !name.span.is_library() && !self.env.class(*class).name.span.is_library()
        };
        let all = (0..self.env.class_count()).map(ClassId).filter(is_visible);
        let found: Vec<(ClassId, usize)> = all.filter_map(|class| case_of(self, class)).take(2).collect();
        match found[..] {
            [only] => Some(only),
            [(first, _), (second, _)] => {
                let (first, second) = (&self.env.class(first).name.text, &self.env.class(second).name.text);
                let message: String = format!("both `{first}` and `{second}` have a case `{}`", name.text);
                let help: String = format!("write `{first}.{0}` or `{second}.{0}`", name.text);
                if !expected.is_some_and(Type::has_error) {
                    self.report(Diagnostic::new(Code::Name, name.span, message).help(help));
                }
                None
            }
            _ => {
                let (_, owner) = PRELUDE_CASES.iter().find(|(case, _)| *case == &*name.text)?;
                let class: ClassId = self.library_class(owner, name.span)?;
                case_of(self, class)
            }
        }
    }

    /// `Enum.name`
    pub fn case_in(&mut self, class: ClassId, name: &Name) -> Option<(ClassId, usize)> {
        let found: Option<usize> = self.case_position(class, &name.text);
        if found.is_none() {
            let owner = self.env.class(class);
            let error: Diagnostic = Diagnostic::new(
                Code::Name,
                name.span,
                format!("`{}` has no case `{}`", owner.name.text, name.text),
            );
            let cases = || owner.cases.iter().map(|case| &*case.name.text);
            self.report(error.help(match near_miss(&name.text, cases()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("its cases are `{}`", cases().collect::<Vec<&str>>().join("`, `")),
            }));
        }
        Some((class, found?))
    }

    pub fn case_callable(&mut self, (class, position): (ClassId, usize)) -> Option<Callable> {
        let written = self.env.class(class);
        let (case, signature): (&Case, _) = (
            written.cases.get(position)?,
            written.case_signature(class, position, false, self.env.supply())?,
        );
        let lists: Vec<usize> = case.has_brackets.then_some(case.fields.len()).into_iter().collect();
        Some(Callable::new(
            Callee::Case(class, position),
            Rc::new(signature),
            format!("`{}`", case.name.text).into(),
            lists,
        ))
    }

    /// `point.x` is `point match { case Point(x, _) => x }`.
    pub fn case_field(&mut self, value: Var, field: Field, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        let class = self.env.class(field.class);
        let types: Option<Vec<Type>> =
            ty.as_object().and_then(|object| class.case_types(0, &object.args, self.env.supply()));
        let Some(types) = types else { return self.error_value(span) };
        let part: Var = self.pattern_var(
            field_of_case(
                &ty,
                &types[field.index],
                (!ty.captures.is_empty()).then(|| Path::of(value).select(&[field])),
            ),
            value,
        );
        let fields =
            (0..types.len()).map(|at| if at == field.index { Pattern::named(part) } else { Pattern::Any });
        let term: Term = self.extraction(value, Pattern::Case(field.class, 0, fields.collect()), |_| part);
        self.emit(term, self.env.type_of(part), &[value], span)
    }
}
