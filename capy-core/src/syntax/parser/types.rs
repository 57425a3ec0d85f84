//! Types and capture sets.

use super::regions::Shape;
use super::{Parse, Parser};
use crate::syntax::ast::{Capture, CaptureMode, CaptureTarget, GenericArg, Name, Param, Type, TypeKind};
use crate::syntax::token::{FRAGMENT, Kind};

impl Parser<'_> {
    pub(super) fn annotation(&mut self) -> Parse<Option<Type>> {
        self.eat(":").then(|| self.ty()).transpose()
    }

    pub(super) fn required_annotation(&mut self, what: &str, name: &Name) -> Parse<Type> {
        match self.annotation()? {
            Some(ty) => Ok(ty),
            None => {
                self.fail(name.span, format!("{what} needs a type"), &format!("write `{}: Type`", name.text))
            }
        }
    }

    fn type_from(&self, start: usize, kind: TypeKind) -> Type {
        Type { kind, span: self.span_from(start) }
    }

    pub(super) fn ty(&mut self) -> Parse<Type> {
        self.nested(|parser| {
            let start = parser.position;
            let has_arrow = parser.peek().is("->") || parser.peek().is("=>");
            if has_arrow && parser.is("[") {
                let generics = parser.generics()?;
                let (captures, result) = parser.arrow()?;
                return Ok(parser.type_from(start, TypeKind::Polymorphic { generics, captures, result }));
            }
            let params = if has_arrow && parser.is("(") {
                parser.list(Self::function_type_param)?
            } else {
                let ty = parser.capturing_type()?;
                if !parser.continues_with("->") && !parser.continues_with("=>") {
                    return Ok(ty);
                }
                vec![Param { consume: false, name: None, default: None, span: ty.span, ty: Some(ty) }]
            };
            let (captures, result) = parser.arrow()?;
            Ok(parser.type_from(start, TypeKind::Function { params, captures, result }))
        })
    }

    /// An arrow's captures and its result.
    fn arrow(&mut self) -> Parse<(Vec<Capture>, Box<Type>)> {
        let is_fat = self.is("=>");
        self.advance();
        let captures = match (is_fat, self.is("{")) {
            (true, true) => {
                let help = "write `A ->{a} B`; `A => B` is short for `A ->{any} B`";
                return self.fail(self.here(), "`=>` takes no capture set", help);
            }
            (true, false) => self.implied_any(),
            (false, true) => self.captures()?,
            (false, false) => Vec::new(),
        };
        Ok((captures, Box::new(self.ty()?)))
    }

    /// The `{any}` that the `^` or `=>` just taken stands for.
    fn implied_any(&self) -> Vec<Capture> {
        let span = self.span_from(self.position - 1);
        vec![Capture { target: CaptureTarget::Any, mode: CaptureMode::Write, span }]
    }

    fn function_type_param(&mut self) -> Parse<Param> {
        let start = self.position;
        let consume = self.eat_soft("consume") || (self.peek().is("(") && self.eat("consume"));
        let mut name = None;
        if self.peek().is(":") {
            name = self.binder()?;
            self.advance();
        }
        let ty = Some(self.ty()?);
        Ok(Param { consume, name, ty, default: None, span: self.span_from(start) })
    }

    fn capturing_type(&mut self) -> Parse<Type> {
        let start = self.position;
        let next = self.peek();
        if self.is("ro") && !next.starts_line && (next.kind == Kind::Name || next.is("(")) {
            self.advance();
            let viewed = self.nested(Self::capturing_type)?;
            return Ok(self.type_from(start, TypeKind::ReadOnly(Box::new(viewed))));
        }
        if self.is("own") && !next.starts_line && (next.kind == Kind::Name || next.is("(")) {
            self.advance();
            let owned = self.nested(Self::capturing_type)?;
            return Ok(self.type_from(start, TypeKind::Own(Box::new(owned))));
        }
        let shape = self.simple_type()?;
        if !self.eat("^") {
            return Ok(shape);
        }
        let has_set = self.is("{") && !self.token().starts_line;
        let captures = if has_set { self.captures()? } else { self.implied_any() };
        Ok(self.type_from(start, TypeKind::Capturing(Box::new(shape), captures)))
    }

    fn simple_type(&mut self) -> Parse<Type> {
        let start = self.position;
        if self.is(FRAGMENT) && self.token().kind == Kind::Open {
            return self.bracketed(Shape::List, Self::ty);
        }
        if !self.is("(") {
            return self.named_type();
        }
        let mut parts = self.list(Self::ty)?;
        match parts.len() {
            0 => self.fail(self.span_from(start), "`()` is a value, not a type", "its type is `Unit`"),
            1 => Ok(parts.remove(0)),
            _ => Ok(self.type_from(start, TypeKind::Tuple(parts))),
        }
    }

    pub(super) fn named_type(&mut self) -> Parse<Type> {
        let start = self.position;
        self.refuse_foreign_type()?;
        if self.token().kind != Kind::Name || !self.continues() && self.indented_region(None).is_none() {
            return self.expected("a type");
        }
        let mut name = self.name()?;
        let mut owner = Vec::new();
        while self.is(".") && !self.token().starts_line && self.peek().kind == Kind::Name {
            self.advance();
            owner.push(std::mem::replace(&mut name, self.name()?));
        }
        if !owner.is_empty() && self.continues_with("[") {
            let help =
                "a type of the library needs no prefix, and an inner class has its owner's type arguments";
            return self.fail(self.span_from(start), "a type behind a `.` takes no arguments", help);
        } else if !owner.is_empty() {
            return Ok(self.type_from(start, TypeKind::Inner(owner, name)));
        }
        self.refuse_angle_brackets()?;
        let args = if self.continues_with("[") { self.filled_list(Self::type_argument)? } else { Vec::new() };
        Ok(self.type_from(start, TypeKind::Named { name, args }))
    }

    fn type_argument(&mut self) -> Parse<Type> {
        let start = self.position;
        if !self.is("{") {
            return self.ty();
        }
        let captures = self.captures()?;
        Ok(self.type_from(start, TypeKind::Captures(captures)))
    }

    pub(super) fn generic_arg(&mut self) -> Parse<GenericArg> {
        let start = self.position;
        if self.is("{") {
            return Ok(GenericArg::Captures(self.captures()?, self.span_from(start)));
        }
        self.refuse_index()?;
        self.ty().map(GenericArg::Type)
    }

    pub(super) fn captures(&mut self) -> Parse<Vec<Capture>> {
        self.list(Self::capture)
    }

    fn capture(&mut self) -> Parse<Capture> {
        let start = self.position;
        let mut mode = if self.eat_soft("consume") { CaptureMode::Consume } else { CaptureMode::Write };
        let root = &*self.token().text;
        let mut path = vec![self.name()?];
        self.chain(|parser| {
            while mode != CaptureMode::Read && parser.eat(".") {
                parser.link()?;
                if !parser.is("rd") || parser.peek().is(".") {
                    path.push(parser.name()?);
                } else if mode == CaptureMode::Consume {
                    return parser.fail(
                        parser.here(),
                        "what is consumed is not just read",
                        "drop `consume` or `.rd`",
                    );
                } else {
                    parser.advance();
                    mode = CaptureMode::Read;
                }
            }
            Ok(())
        })?;
        let target = match root {
            "any" | "fresh" if path.len() > 1 => {
                return self.fail(
                    path[1].span,
                    format!("`{root}` has no fields"),
                    "only `.rd` can follow it",
                );
            }
            "any" => CaptureTarget::Any,
            "fresh" => CaptureTarget::Fresh,
            _ => CaptureTarget::Path(path),
        };
        Ok(Capture { target, mode, span: self.span_from(start) })
    }
}
