//! Which signatures can cross to Rust, and as what.

mod conditions;
mod enums;
mod holders;
mod mapping;
mod names;
mod refusal;
mod rust_type;

pub use conditions::conditional_cases;
pub use enums::{idle_params, rust_fields};
pub use mapping::{Side, rust_signature};
pub use names::{export_name, rust_name};
pub use rust_type::{Container, Passing, RustClosure, RustSignature, RustType};

use crate::calculus::{Body, ClassKind, Export, Function, Program, Statement, Var};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use mapping::{Part, refusals};
use refusal::Refusal;
use std::collections::HashMap;

/// The functions at the top level of a block, among which stand all exports and `extern def`s.
pub fn top_level_functions(program: &Program) -> impl Iterator<Item = &Function> {
    let statements = match &program.main.body {
        Body::Block(block) => block.statements.as_slice(),
        Body::Extern(_) => &[],
    };
    statements.iter().flat_map(|statement| match statement {
        Statement::Functions { functions, .. } => functions.as_slice(),
        Statement::Let(_) => &[],
    })
}

/// One error for each export, `extern` and block's value that cannot cross. Types with errors are skipped.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = names::clashes(program);
    let mut functions: HashMap<Var, &Function> = HashMap::new();
    for function in top_level_functions(program) {
        functions.insert(function.var, function);
        // The surface checker has reported one that names a capability of the block.
        if matches!(function.body, Body::Extern(_)) && function.ty().is_pure() {
            errors.extend(check_function(program, function, Side::Rust));
        }
    }
    let check_export = |var: &Var| check_function(program, functions.get(var)?, Side::Capybara);
    for export in program.exports.iter().flatten() {
        match export {
            Export::Function(exported) => errors.extend(check_export(&exported.function)),
            Export::Class { class, constructor, methods, .. } => {
                if program.classes[class.0].kind == ClassKind::Enum {
                    errors.extend(enums::check(program, *class));
                }
                if let Some(function) = constructor.and_then(|var| functions.get(&var)) {
                    errors.extend(check_constructor(program, function));
                }
                // One error says it for all the methods.
                if program.classes[class.0].captures.is_empty() {
                    errors.extend(methods.iter().filter_map(|method| check_export(&method.function)));
                }
            }
        }
    }
    if program.exports.is_none() {
        errors.extend(check_main(program));
    }
    errors.sort_by_key(|error| error.span);
    // A default method is exported once for each class that inherits it.
    errors.dedup();
    errors
}

fn check_function(program: &Program, function: &Function, side: Side) -> Option<Diagnostic> {
    let (part, refusal) = refusals(program, &function.signature, side).into_iter().next()?;
    Some(report(program, function, part, &refusal))
}

fn check_constructor(program: &Program, constructor: &Function) -> Option<Diagnostic> {
    let made = constructor.signature.result.ty.as_object().and_then(|object| object.class());
    if made.is_some_and(|class| !program.classes[class.0].captures.is_empty()) {
        return Some(report(program, constructor, Part::Generics, &Refusal::CaptureParam));
    }
    let roles = constructor.signature.captures.iter().map(|param| param.role);
    match roles.filter(|role| !role.is_owned()).find_map(|role| role.param()) {
        Some(position) => Some(report(program, constructor, Part::Param(position), &Refusal::BorrowedField)),
        None => check_function(program, constructor, Side::Capybara),
    }
}

fn report(program: &Program, function: &Function, part: Part, refusal: &Refusal) -> Diagnostic {
    let (subject, span): (String, Span) = match part {
        Part::Generics => ("this signature".to_owned(), function.span),
        Part::Result => ("the result".to_owned(), function.span),
        Part::Param(position) => {
            let param = &function.signature.params[position];
            let name = program.names.get(param.var).filter(|_| &*param.name != "this");
            (format!("the parameter `{}`", param.name), name.map_or(function.span, |name| name.span))
        }
    };
    refusal.diagnostic(&subject, span)
}

fn check_main(program: &Program) -> impl Iterator<Item = Diagnostic> {
    refusals(program, &program.main.signature, Side::Capybara).into_iter().map(|(part, refusal)| match part {
        Part::Param(position) => {
            let name = &program.inputs[position].name;
            refusal.diagnostic(&format!("`{}`", name.text), name.span)
        }
        Part::Generics | Part::Result => refusal
            .diagnostic("the block's value", program.value_span)
            .note("a block's value is its last statement's; end the block with `()` to give none"),
    })
}
