//! The names that every block starts with: the forms that no signature can describe, and the library's.

use super::callable::Argument;
use super::numbers::constant;
use super::postfix::{Head, Suffix};
use crate::calculus::{
    AtomicOp, Builtin, ClassId, ClassKind, Collection, Constructor, Literal, Number, Shape, Term, Type, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::library;
use crate::span::{Name, Span};
use crate::surface::state::discoveries::Fact;
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::walk::items::is_prelude_case;
use crate::surface::walk::types::written::Position;
use crate::surface::wording::names::near_miss;
use crate::syntax::ast::{self, Expr, GenericArg};

/// A prelude name that no signature can describe.
#[derive(Clone, Copy)]
pub enum Form {
    Par,
    Join,
    Alloc,
    Read,
    Dealloc,
    Freeze,
    /// `println` and `print`, which also take what is tracked.
    Print,
    Collection(Collection),
    /// A class of the library that is made from any number of elements.
    Gather,
    /// `math.abs`, `math.min` and `math.max`, for every number type.
    Math,
    /// The library's `_precedes`.
    Precedes,
    /// The library's `_assemble`.
    Assemble,
    /// `copy`, on this instance of a case class.
    Copy(Var),
    /// Of an `Int` or of a `Bool`.
    Atomic,
}

const FORMS: [(&str, Form); 16] = [
    ("Atomic", Form::Atomic),
    ("println", Form::Print),
    ("print", Form::Print),
    ("par", Form::Par),
    ("join", Form::Join),
    ("alloc", Form::Alloc),
    ("read", Form::Read),
    ("dealloc", Form::Dealloc),
    ("freeze", Form::Freeze),
    ("List", Form::Collection(Collection::List)),
    ("Array", Form::Collection(Collection::Array)),
    ("Buffer", Form::Collection(Collection::Buffer)),
    ("Set", Form::Collection(Collection::Set)),
    ("Map", Form::Gather),
    ("Queue", Form::Gather),
    ("PriorityQueue", Form::Gather),
];

const MATH_METHODS: [&str; 3] = ["abs", "min", "max"];

/// Every name of the prelude, for suggestions.
pub fn names() -> Vec<&'static str> {
    let others = ["Nil", "None", "Some", "Ok", "Err", "math"];
    FORMS.iter().map(|(name, _)| *name).chain(others).chain(library::names("")).collect()
}

impl<'a> Checker<'a> {
    pub(super) fn prelude(&mut self, name: &Name) -> Option<Head> {
        if let Some((_, form)) = FORMS.iter().find(|(known, _)| *known == &*name.text) {
            return Some(Head::Form(*form, name.clone()));
        }
        match &*name.text {
            "Nil" => {
                let empty: Term = Term::Collection(Collection::List, Type::BOTTOM, Vec::new());
                Some(Head::Value(self.emit(empty, Type::list(Type::BOTTOM), &[], name.span)))
            }
            case if is_prelude_case(case) => Some(Head::Case(name.clone())),
            hidden if hidden.starts_with('_') && !name.span.is_library() => None,
            "_precedes" => Some(Head::Form(Form::Precedes, name.clone())),
            "_assemble" => Some(Head::Form(Form::Assemble, name.clone())),
            "_waits" => {
                Some(Head::Value(self.literal(Literal::Bool(self.discoveries.holds(Fact::Waits)), name.span)))
            }
            "_blank" => Some(Head::Value(self.blank(name.span))),
            "_zero" => Some(Head::Value(self.zero(name.span))),
            "Range" if name.span.is_library() => Some(self.constructor_named(name)),
            _ => self.library_function("", name).map(Head::Overloads),
        }
    }

    /// In the default of a parameter.
    fn last_type_argument(&self) -> Option<Type> {
        match self.scopes.lookup_type("U").or_else(|| self.scopes.lookup_type("T"))? {
            TypeEntity::Type(ty) => Some(ty),
            _ => None,
        }
    }

    /// The library's `_zero`: what an array of `T` starts with.
    fn zero(&mut self, span: Span) -> Var {
        let Some(ty) = self.last_type_argument() else { return self.error_value(span) };
        let literal: Literal = match ty.shape {
            Shape::Number(number) => Literal::integer(number, 0),
            Shape::Bool => Literal::Bool(false),
            Shape::Char => Literal::Char('\0'),
            _ => Literal::Unit,
        };
        self.literal(literal, span)
    }

    /// The library's `_blank`: a list of one value that an array of `T` can start with, or an empty list.
    fn blank(&mut self, span: Span) -> Var {
        let Some(ty) = self.last_type_argument() else { return self.error_value(span) };
        let is_scalar: bool = matches!(ty.shape, Shape::Number(_) | Shape::Bool | Shape::Char);
        let zero: Vec<Var> = is_scalar.then(|| self.zero(span)).into_iter().collect();
        self.emit(Term::Collection(Collection::List, ty.clone(), zero), Type::list(ty), &[], span)
    }

    /// `owner.name` where `owner` is no value: a case of an enum, `Array.fill`, `Int.MaxValue`, `math.sqrt`.
    pub(super) fn companion_member(&mut self, owner: &Name, name: &Name) -> Option<Head> {
        let class: Option<ClassId> = match (self.lookup(&owner.text), &*owner.text) {
            (Some(Entity::Class(class)), _) if self.env.class(class).kind == ClassKind::Enum => Some(class),
            (Some(_), _) => return None,
            (None, "_OwnList") if owner.span.is_library() => self.library_class(&owner.text, owner.span),
            (None, "Option" | "Result") => self.library_class(&owner.text, owner.span),
            (None, "math" | "Array" | "Buffer" | "List" | "Map" | "Set" | "Queue" | "PriorityQueue") => None,
            (None, other) => {
                let literal: Option<Literal> = constant(Number::named(other)?, &name.text);
                let error = || {
                    Diagnostic::new(
                        Code::Name,
                        name.span,
                        format!("`{other}` has no constant `{}`", name.text),
                    )
                };
                return Some(Head::Value(match literal {
                    Some(literal) => self.literal(literal, owner.span.to(name.span)),
                    None => self.fail(error().help("there are `MinValue` and `MaxValue`")),
                }));
            }
        };
        if let Some(class) = class {
            let callable: Option<Callable> =
                self.case_in(class, name).and_then(|case| self.case_callable(case));
            return Some(callable.map_or_else(|| self.no_head(name.span), Head::Callable));
        }
        if &*owner.text == "math" && MATH_METHODS.contains(&&*name.text) {
            return Some(Head::Form(Form::Math, name.clone()));
        }
        let is_visible: bool = !name.text.starts_with('_') || name.span.is_library();
        let found = self.library_function(&owner.text, name).filter(|_| is_visible);
        Some(found.map_or_else(|| Head::Value(self.fail(no_function(owner, name))), Head::Overloads))
    }

    /// What follows `new`. A value of the same name does not hide a class there.
    pub(super) fn constructor_named(&mut self, name: &Name) -> Head {
        match (self.lookup_type(name), &*name.text) {
            (Some(TypeEntity::Class(class)), _)
                if self.env.class(class).name.span.is_library() && !name.span.is_library() =>
            {
                Head::Form(Form::Gather, name.clone())
            }
            (Some(TypeEntity::Class(class)), _) => {
                self.constructor(class, name).map_or_else(|| self.no_head(name.span), Head::Callable)
            }
            (Some(TypeEntity::Type(node)), _) if !node.homes().is_empty() => self.name(name),
            (Some(_), _) if matches!(self.lookup(&name.text), Some(Entity::Invalid)) => {
                self.no_head(name.span)
            }
            (None, "Array") => Head::Form(Form::Collection(Collection::Array), name.clone()),
            (None, "Buffer") => Head::Form(Form::Collection(Collection::Buffer), name.clone()),
            (None, "Set") => Head::Form(Form::Collection(Collection::Set), name.clone()),
            (None, "Channel" | "Mutex" | "Atomic") => {
                self.prelude(name).unwrap_or_else(|| self.no_head(name.span))
            }
            (Some(_), _) | (None, "List" | "Ref" | "String" | "Int") => Head::Value(self.no_class(name)),
            (None, _) => {
                self.unknown_type(name, &["Array", "Buffer"]);
                self.no_head(name.span)
            }
        }
    }

    fn no_class(&mut self, name: &Name) -> Var {
        self.type_error(name.span, format!("`new` needs a class, and `{}` is not one", name.text))
    }

    /// Takes the brackets and the arguments of a form from `suffixes`.
    pub(super) fn form(
        &mut self,
        form: Form,
        name: &Name,
        suffixes: &mut &[Suffix<'a>],
        hint: Option<&Type>,
    ) -> Var {
        match form {
            Form::Print => return self.print(name, suffixes, hint),
            Form::Gather => return self.gather(name, suffixes, hint),
            Form::Copy(original) => return self.copy(original, name, suffixes),
            Form::Math if suffixes.is_empty() && hint.and_then(Type::as_function).is_some() => {
                return self.math_closure(name, hint);
            }
            _ => {}
        }
        let mut element: Option<&'a ast::Type> = None;
        if let [Suffix::Generics(args, span), rest @ ..] = *suffixes {
            *suffixes = rest;
            match (form, args) {
                (
                    Form::Alloc | Form::Collection(_) | Form::Assemble | Form::Atomic,
                    [GenericArg::Type(ty)],
                ) => element = Some(ty),
                _ => {
                    return self.type_error(
                        *span,
                        format!("`{}` does not take these arguments in brackets", name.text),
                    );
                }
            }
        }
        let [Suffix::Arguments(args, span), rest @ ..] = *suffixes else {
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                name.span,
                format!("`{}` is not a value: it must be called", name.text),
            );
            let (prefix, text): (&str, &str) =
                (if matches!(form, Form::Math) { "math." } else { "" }, &name.text);
            let params: &str = if matches!(text, "min" | "max" | "par" | "join") { "a, b" } else { "x" };
            let closure: String =
                format!("{} => {prefix}{text}({params})", if params == "x" { "x" } else { "(a, b)" });
            return self.fail(error.help(format!("to pass it on, wrap it in a closure, as in `{closure}`")));
        };
        *suffixes = rest;
        self.called_form(form, name, element, args, hint.filter(|_| rest.is_empty()), *span)
    }

    fn called_form(
        &mut self,
        form: Form,
        name: &Name,
        element: Option<&'a ast::Type>,
        args: &'a [Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        match (form, args) {
            (Form::Collection(kind), _) => self.collection(kind, element, args, hint, span),
            (Form::Assemble, _) => match element {
                Some(class) => self.assemble_holder(class, args, span),
                None => self.error_value(span),
            },
            (Form::Atomic, [value]) => {
                let written: Option<Type> = element.map(|written| self.written_argument(written));
                let value: Var = match written {
                    Some(ty) => self.expr_at(value, &ty),
                    None => self.expr(value, None),
                };
                let builtin: Builtin = Builtin::Atomic(AtomicOp::New, self.env.type_of(value) == Type::BOOL);
                let callable: Callable = self.builtin_callable(builtin, "Atomic", &[1]);
                self.call_list(&callable, &[Argument::Value(value, args[0].span)], None, span)
            }
            (Form::Par, [left, right]) => self.par(left, right, span),
            (Form::Join, [left, right]) => self.parallel_pair(left, right, hint, span),
            (Form::Alloc, [value]) => match element {
                Some(written) => {
                    let (content, holes): (Type, Vec<Var>) = self.written(written, Position::Pure);
                    self.alloc(value, Some(&with_holes(&content, &holes)), span)
                }
                None => {
                    let cell = hint
                        .and_then(Type::as_object)
                        .filter(|object| object.constructor == Constructor::Ref);
                    self.alloc(value, cell.map(|cell| &cell.args[0]), span)
                }
            },
            (Form::Read, [cell]) => self.cell_read(cell, span),
            (Form::Dealloc, [object]) => self.dealloc(object, span),
            (Form::Freeze, [object]) => self.freeze(object, hint, span),
            (Form::Precedes, [a, b]) => {
                let (a, b): (Var, Var) = (self.expr(a, None), self.expr(b, None));
                self.precedes(a, b, span)
            }
            (Form::Math, _) => match 1 + usize::from(&*name.text != "abs") {
                arity if arity == args.len() => self.math_method(&name.text, args, span),
                arity => self.arity_error(&format!("`math.{}`", name.text), arity, args.len(), span),
            },
            (Form::Par | Form::Join, _) => self.arity_error(&format!("`{}`", name.text), 2, args.len(), span),
            _ => self.arity_error(&format!("`{}`", name.text), 1, args.len(), span),
        }
    }

    fn print(&mut self, name: &Name, suffixes: &mut &[Suffix<'a>], hint: Option<&Type>) -> Var {
        let is_line: bool = &*name.text == "println";
        let (value, span): (Var, Span) = match *suffixes {
            [Suffix::Arguments([], span), ..] if is_line => {
                (self.literal(Literal::String("".into()), *span), *span)
            }
            [Suffix::Arguments([arg], span), ..] => {
                let value: Var = self.expr(arg, None);
                (self.printable(value, arg.span), *span)
            }
            _ => {
                let head: Option<Head> = self.library_function("", name).map(Head::Overloads);
                let head: Head = head.unwrap_or_else(|| self.no_head(name.span));
                return self.apply(head, std::mem::take(suffixes), hint, name.span);
            }
        };
        let arg: Span = if let Suffix::Arguments([arg], _) = suffixes[0] { arg.span } else { span };
        *suffixes = &suffixes[1..];
        if !is_line {
            let text: Var = self.text(value, arg);
            return self.primitive(Builtin::Print, &[text], span);
        }
        let callable: Callable = self.builtin_callable(Builtin::Println, "println", &[1]);
        self.call_list(&callable, &[Argument::Value(value, arg)], None, span)
    }

    /// `Queue(1, 2)` is the library's `Queue._new(List(1, 2))`.
    fn gather(&mut self, name: &Name, suffixes: &mut &[Suffix<'a>], hint: Option<&Type>) -> Var {
        let found = self.library_function(&name.text, &Name { text: "_new".into(), span: name.span });
        let Some(Head::Callable(callable)) = found.map(|found| self.overload(&found, Some(1))) else {
            *suffixes = &[];
            return self.no_class(name);
        };
        let mut generics: Option<Generics> = Some(Generics::default());
        if let [Suffix::Generics(args, span), rest @ ..] = *suffixes {
            (*suffixes, generics) = (rest, self.written_generics(&callable, args, *span));
        }
        let ([Suffix::Arguments(items, span), rest @ ..], Some(generics)) = (*suffixes, generics) else {
            *suffixes = &[];
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                name.span,
                format!("`{}` is not a value: it must be called", name.text),
            );
            return self.fail(error.help("an empty one ends in `()`"));
        };
        *suffixes = rest;
        self.call(
            &callable,
            &generics,
            &[Argument::Listed(items, *span)],
            hint.filter(|_| rest.is_empty()),
            *span,
        )
    }
}

fn no_function(owner: &Name, name: &Name) -> Diagnostic {
    let (owner, text): (&str, &str) = (&owner.text, &name.text);
    let error: Diagnostic =
        Diagnostic::new(Code::Name, name.span, format!("`{owner}` has no function `{text}`"));
    error.help(match (owner, near_miss(text, library::names(owner).chain(MATH_METHODS))) {
        ("math", Some(meant)) => format!("did you mean `{meant}`?"),
        ("math", None) => format!(
            "there are `{}`",
            MATH_METHODS.into_iter().chain(library::names(owner)).collect::<Vec<&str>>().join("`, `")
        ),
        ("Array", _) => "there are `Array(a, b)`, `Array.fill(n)(v)` and `Array.tabulate(n)(f)`".to_owned(),
        ("Map", _) => "an empty one is `Map[K, V]()`".to_owned(),
        _ => format!("an empty one is `{owner}[T]()`"),
    })
}
