//! Statements, and the definitions among them that are not functions or classes.

use super::modifiers::Modifiers;
use super::recovery::Resume;
use super::regions::Shape;
use super::{Failed, Parse, Parser};
use crate::span::RustCode;
use crate::syntax::ast::{Exposure, Expr, Name, Statement, StatementKind, Type};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parse<Statement> {
        let start = self.position;
        self.begin_statement();
        let kind = match self.statement_kind() {
            Ok(kind) => kind,
            Err(Failed) => StatementKind::Invalid(self.abandon_statement(start)?),
        };
        self.declare_statement(&kind);
        Ok(Statement { kind, span: self.span_from(start) })
    }

    fn statement_kind(&mut self) -> Parse<StatementKind> {
        if self.definition_keyword().is_some() {
            return self.definition();
        }
        if self.token().kind == Kind::Option {
            return self.fail(
                self.here(),
                "options stand first in the block",
                "move this above all statements",
            );
        }
        self.refuse_foreign_definition()?;
        let expr = self.outermost(Self::expression_statement)?;
        self.end_of_statement()?;
        Ok(StatementKind::Expr(expr))
    }

    fn definition(&mut self) -> Parse<StatementKind> {
        let mut modifiers = self.modifiers();
        let is_top = self.region.shape == Shape::Top;
        let keyword = &*self.token().text;
        if matches!(keyword, "val" | "def" | "type") && self.take(&mut modifiers, "extern") {
            return self.extern_definition(modifiers);
        }
        let is_item = matches!(keyword, "def" | "class" | "trait" | "enum");
        let is_case_class = keyword == "class" && self.take(&mut modifiers, "case");
        let exposure = if is_item { self.exposure(&mut modifiers, is_top) } else { Exposure::default() };
        if !is_top && matches!(keyword, "class" | "trait" | "enum") {
            let article = if keyword == "enum" { "an" } else { "a" };
            let message = format!("{article} {keyword} can only stand at the top level of a block");
            return self.fail(self.here(), message, "move it there, and pass it what it needs as parameters");
        }
        self.refuse_unused(modifiers);
        self.advance();
        match keyword {
            "val" => {
                let pattern = self.binding_pattern()?;
                let (ty, value) = self.initialiser()?;
                Ok(StatementKind::Val { pattern, ty, value })
            }
            "var" => {
                let name = self.single_name("a `var`")?;
                let (ty, value) = self.initialiser()?;
                Ok(StatementKind::Var { name, ty, value })
            }
            "def" => Ok(StatementKind::Def(self.def(exposure, false)?)),
            "type" => self.alias(),
            _ if keyword == "enum" || is_case_class => {
                self.scoped(|parser| parser.enumeration(exposure, is_case_class)).map(StatementKind::Enum)
            }
            _ => self.scoped(|parser| parser.class(exposure, keyword == "trait")).map(StatementKind::Class),
        }
    }

    pub(super) fn single_name(&mut self, what: &str) -> Parse<Name> {
        if self.is("(") {
            return self.fail(
                self.here(),
                format!("{what} has a single name"),
                "declare each part by itself",
            );
        }
        self.new_name()
    }

    /// The `: T = e` of a `val`, `var` or field.
    pub(super) fn initialiser(&mut self) -> Parse<(Option<Type>, Expr)> {
        let ty = self.annotation()?;
        if self.is(":=") {
            return self.fail(
                self.here(),
                "a definition takes `=`, not `:=`",
                "`:=` writes to a `Ref` that exists",
            );
        }
        Ok((ty, self.right_hand_side(Resume::AtAnyDefinition)?))
    }

    fn alias(&mut self) -> Parse<StatementKind> {
        let name = self.new_name()?;
        let params = if self.continues_with("[") { self.filled_list(Self::alias_param)? } else { Vec::new() };
        self.expect("=")?;
        let body = self.ty()?;
        self.end_of_statement()?;
        Ok(StatementKind::Alias { name, params, body })
    }

    fn alias_param(&mut self) -> Parse<Name> {
        let name = self.generic_name()?;
        if self.is("^") || self.is("<:") {
            return self.fail(
                self.here(),
                "the parameters of a type alias are plain names",
                "write `type A[T] = ..`",
            );
        }
        Ok(name)
    }

    fn extern_definition(&mut self, mut modifiers: Modifiers) -> Parse<StatementKind> {
        if self.region.shape != Shape::Top {
            let message = "an `extern` definition can only stand at the top level of a block";
            return self.fail(self.here(), message, "move it there");
        }
        let keyword = &*self.token().text;
        let consume = keyword == "val" && self.take(&mut modifiers, "consume");
        let exposure =
            if keyword == "def" { self.exposure(&mut modifiers, false) } else { Exposure::default() };
        self.refuse_unused(modifiers);
        self.advance();
        let kind = match keyword {
            "val" => {
                let name = self.single_name("an `extern val`")?;
                let ty = self.required_annotation("an `extern val`", &name)?;
                StatementKind::ExternVal { name, consume, ty, rust: self.optional_rust_body()? }
            }
            "def" => {
                let mut def = self.def_header(exposure)?;
                def.result = self.result_type()?;
                StatementKind::ExternDef { def, rust: self.optional_rust_body()? }
            }
            _ => StatementKind::ExternType { name: self.new_name()?, rust: self.rust_body()? },
        };
        if self.end_of_statement().is_err() {
            self.skip_statement(Resume::AtAnyDefinition)?;
        }
        Ok(kind)
    }

    fn optional_rust_body(&mut self) -> Parse<Option<RustCode>> {
        self.continues_with("=").then(|| self.rust_body()).transpose()
    }

    fn rust_body(&mut self) -> Parse<RustCode> {
        self.expect("=")?;
        if !self.is("{") {
            let span = self.span_from(self.position - 1);
            return self.fail(span, "the Rust side of an `extern` stands in braces", "write `= { .. }`");
        }
        let code = self.source.add_rust(self.token().inside());
        self.advance();
        Ok(code)
    }
}
