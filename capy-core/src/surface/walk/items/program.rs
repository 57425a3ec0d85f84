//! The block as a whole: a function of its `extern val`s.

use crate::calculus::{Block, Body, Captures, Export, Function, Input, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, RustCode, Span};
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::Entity;
use crate::surface::state::scopes::Scope;
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::surface::walk::types::written::Position;
use crate::syntax::ast::{self, Statement, StatementKind};
use std::rc::Rc;

/// The block's own function, and what crosses to and from Rust.
pub struct Main {
    pub function: Function,
    pub inputs: Vec<Input>,
    pub exports: Option<Vec<Export>>,
}

pub struct Inputs {
    signature: Signature,
    sources: Vec<Input>,
}

impl Default for Inputs {
    fn default() -> Inputs {
        Inputs { signature: unfinished(), sources: Vec::new() }
    }
}

fn is_public(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::Def(def) => def.exposure.visibility.is_some(),
        StatementKind::Class(class) => class.exposure.visibility.is_some(),
        StatementKind::Enum(written) => written.exposure.visibility.is_some(),
        _ => false,
    }
}

impl<'a> Checker<'a> {
    pub fn program(&mut self, source: &'a ast::Program) -> Main {
        let statements: &'a [Statement] = &source.statements;
        let has_exports: bool = statements.iter().any(is_public);
        let value_span: Span = statements.last().map_or(Span::default(), |last| last.span);
        let (mut emitted, last) = self.nested(Vec::new(), |checker| checker.before_value(statements));
        let mut block: Block = self.as_statement(value_span, |checker| {
            checker.block_for_rust(value_span, |checker| match last {
                Some(last) if has_exports => checker.expr_at(last, &Type::UNIT),
                Some(last) => checker.expr(last, None),
                None => checker.no_value(statements, value_span),
            })
        });
        // Work that ran out in the last statement must be reported too.
        self.step(value_span);
        emitted.splice(..0, self.loaded.take_statements());
        emitted.append(&mut block.statements);
        block.statements = emitted;
        if has_exports {
            statements
                .iter()
                .filter(|statement| !super::is_item(statement))
                .for_each(|statement| self.misplaced(statement));
        }
        let Inputs { signature, sources } = std::mem::take(&mut self.items.inputs);
        let signature: Rc<Signature> = Rc::new(Signature { result: block.ty.clone(), ..signature });
        Main {
            function: Function {
                var: self.env.fresh(),
                signature,
                captures: Captures::EMPTY,
                body: Body::Block(block),
                span: value_span,
            },
            inputs: sources,

            exports: has_exports.then(|| std::mem::take(&mut self.items.exports)),
        }
    }

    fn misplaced(&mut self, statement: &Statement) {
        let what: &str = match statement.kind {
            StatementKind::Val { .. } => "a `val`",
            StatementKind::Var { .. } => "a `var`",
            StatementKind::ExternVal { .. } => "an `extern val`",
            _ => "an expression",
        };
        let error: Diagnostic = Diagnostic::new(
            Code::Syntax,
            statement.span,
            format!("{what} cannot stand at the top level of a block with `pub` items"),
        )
        .note("such a block becomes Rust items, so there is no moment at which this could run")
        .help("move it into a `def`");
        self.errors.report_regardless(error);
    }

    pub fn extern_val(&mut self, name: &Name, consume: bool, written: &'a ast::Type, rust: Option<RustCode>) {
        let (mut ty, anys): (Type, Vec<Var>) = self.written(written, Position::Binding);
        if let Some(named) = ty.mentions().iter().find(|element| !anys.contains(&element.var())) {
            let message: String = format!(
                "the type of `{}` names {}, but Rust has no way to name a capability",
                name.text,
                self.words().root_name(named.var())
            );
            self.report(Diagnostic::new(Code::Boundary, written.span, message));
            ty = Type::ERROR;
        }
        let mut signature: Signature = std::mem::replace(&mut self.items.inputs.signature, unfinished());
        // In a scope of its own, since it may shadow like any `val`.
        self.in_scope(Scope::default(), |checker| {
            checker.add_param(&mut signature, Some(name), consume, ty, &anys, written.span)
        });
        let var: Var = signature.params[signature.params.len() - 1].var;
        self.env.christen(var, name, BindingKind::Val);
        self.scopes.declare(name, Entity::Value(var));
        self.items.inputs.signature = signature;
        self.items.inputs.sources.push(Input { name: name.clone(), rust });
    }
}
