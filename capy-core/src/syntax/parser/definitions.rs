//! `def`s, with their parameters and generics.

use super::recovery::Resume;
use super::{Dialect, Failed, Parse, Parser};
use crate::syntax::ast::{CaptureBound, Def, Exposure, Generic, Name, Param, Type, TypeKind};

impl Parser<'_> {
    /// All that follows the keyword `def`.
    pub(super) fn def(&mut self, exposure: Exposure, in_trait: bool) -> Parse<Box<Def>> {
        let mut def = self.def_header(exposure)?;
        let start = self.position;
        let Ok(result) = self.result_type() else {
            def.result = Some(Type { kind: TypeKind::Invalid, span: self.span_from(start) });
            def.body = Some(self.invalid_rest(start, Resume::AtItem)?);
            return Ok(def);
        };
        def.result = result;
        if self.continues_with("=") {
            def.body = Some(self.scoped(|parser| {
                parser.declare(def.lists.iter().flatten().flat_map(|param| &param.name));
                parser.right_hand_side(Resume::AtItem)
            })?);
        } else if self.is("{") || self.indented_region(None).is_some() {
            let span = self.span_from(self.position - 1);
            self.report(span, "a `def` needs `=` before its body", "write `def f(x: Int): Int = ..`");
            def.body = Some(self.invalid_rest(start, Resume::AtItem)?);
        } else if in_trait {
            if self.end_of_statement().is_err() {
                self.skip_statement(Resume::AtItem)?;
            }
        } else {
            if self.end_of_statement().is_ok() {
                let message = format!("`{}` has no body", def.name.text);
                self.report(
                    def.name.span,
                    message,
                    "add `= ..`; only a trait's method or an `extern def` has none",
                );
            }
            def.body = Some(self.invalid_rest(start, Resume::AtItem)?);
        }
        Ok(def)
    }

    /// A `def` up to the end of its parameters.
    pub(super) fn def_header(&mut self, exposure: Exposure) -> Parse<Box<Def>> {
        let mut name = self.new_name()?;
        while self.dialect != Dialect::User && self.eat(".") {
            let part = self.name()?;
            name =
                Name { text: format!("{}.{}", name.text, part.text).into(), span: name.span.to(part.span) };
        }
        let generics = self.optional_generics()?;
        let mut lists = Vec::new();
        // Each list is one more function around the result.
        self.chain(|parser| {
            while parser.is("(") && !parser.is_outdented() {
                parser.link()?;
                lists.push(parser.list(Self::def_param)?);
            }
            Ok(())
        })?;
        Ok(Box::new(Def { exposure, name, generics, lists, result: None, body: None }))
    }

    pub(super) fn result_type(&mut self) -> Parse<Option<Type>> {
        if self.is("->") {
            return self.fail(
                self.here(),
                "a result type follows `:`, not `->`",
                "write `def f(x: Int): Int = ..`",
            );
        }
        self.annotation()
    }

    fn def_param(&mut self) -> Parse<Param> {
        let start = self.position;
        self.refuse_foreign_param()?;
        let consume = self.eat_soft("consume");
        let name = self.binder()?;
        let (ty, default) = if self.dialect != Dialect::User {
            self.expect(":")?;
            (self.ty()?, self.eat("=").then(|| self.outermost(Self::expr)).transpose()?)
        } else {
            (self.param_type(start)?, None)
        };
        Ok(Param { consume, name, ty: Some(ty), default, span: self.span_from(start) })
    }

    /// The `: T` that ends the parameter at `start`. A bad one is `Invalid`, so that the signature stands.
    pub(super) fn param_type(&mut self, start: usize) -> Parse<Type> {
        let ty = if self.eat(":") {
            self.ty()
        } else {
            self.fail(
                self.span_from(start),
                "this parameter needs a type",
                "write it after a colon: `x: Int`",
            )
        };
        match ty.and_then(|ty| self.refuse_default().and_then(|()| self.end_of_item()).map(|()| ty)) {
            Ok(ty) => Ok(ty),
            Err(Failed) => {
                self.skip_item().map(|()| Type { kind: TypeKind::Invalid, span: self.span_from(start) })
            }
        }
    }

    pub(super) fn optional_generics(&mut self) -> Parse<Vec<Generic>> {
        self.refuse_angle_brackets()?;
        if self.continues_with("[") { self.generics() } else { Ok(Vec::new()) }
    }

    pub(super) fn generics(&mut self) -> Parse<Vec<Generic>> {
        self.filled_list(Self::generic)
    }

    /// A list in square brackets, which may not be empty.
    pub(super) fn filled_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let start = self.position;
        let items = self.list(item)?;
        if items.is_empty() {
            return self.fail(
                self.span_from(start),
                "these square brackets are empty",
                "fill them or remove them",
            );
        }
        Ok(items)
    }

    pub(super) fn generic_name(&mut self) -> Parse<Name> {
        if self.is("+") || self.is("-") {
            return self.fail(self.here(), "type parameters have no variance", "remove the sign");
        }
        self.new_name()
    }

    pub(super) fn generic(&mut self) -> Parse<Generic> {
        let name = self.generic_name()?;
        if self.eat("^") {
            return Ok(Generic::Capture { name, bound: self.capture_bound()? });
        }
        let bound = self.eat("<:").then(|| self.ty()).transpose()?;
        if self.is(":") || self.is(">") {
            return self.fail(
                self.here(),
                "a type parameter can only have an upper bound",
                "write `[T <: Bound]`",
            );
        }
        Ok(Generic::Type { name, bound })
    }

    fn capture_bound(&mut self) -> Parse<CaptureBound> {
        if !self.eat("<:") {
            Ok(CaptureBound::None)
        } else if self.eat("ro") {
            Ok(CaptureBound::ReadOnly)
        } else if self.is("{") {
            self.captures().map(CaptureBound::Set)
        } else {
            self.expected("`ro` or a capture set such as `{a, b}`")
        }
    }
}
