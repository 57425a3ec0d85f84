//! Reading a written capture set. A name stands for all that its value reaches.

use super::written::{Position, Reading};
use crate::calculus::{Capability, Captures, Class, ClassKind, Mode, Shape, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::Entity;
use crate::surface::state::owners::Held;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::places::Place;
use crate::syntax::ast::{self, CaptureMode, CaptureTarget};

impl Checker<'_> {
    pub fn written_captures(&mut self, written: &[ast::Capture], reading: &mut Reading) -> Captures {
        let mut set: Captures = Captures::EMPTY;
        let mut holes: Vec<Mode> = Vec::new();
        for capture in written {
            let mode: Mode = match capture.mode {
                CaptureMode::Read => Mode::Read,
                CaptureMode::Write => Mode::Write,
                CaptureMode::Consume => Mode::Consume,
            };
            match &capture.target {
                CaptureTarget::Path(path) if mode == Mode::Consume => {
                    let named: Captures = self.named_captures(path);
                    set.add(&self.consumed_captures(&named, capture.span));
                }
                CaptureTarget::Path(path) => set.add(&self.named_captures(path).qualified(mode)),
                _ if mode == Mode::Consume => {
                    let error: Diagnostic =
                        Diagnostic::new(Code::Type, capture.span, "`consume` in a capture set needs a name");
                    self.report(error.help("to take a value for good, mark its parameter `consume`"));
                }
                CaptureTarget::Fresh if reading.position == Position::Binding => {
                    let error: Diagnostic = Diagnostic::new(
                        Code::Type,
                        capture.span,
                        "`fresh` can stand only in the result of a function",
                    );
                    self.report(error.help("write `any`, or just `^`"));
                    holes.push(mode);
                }
                CaptureTarget::Any | CaptureTarget::Fresh => holes.push(mode),
            }
        }
        // Two in one set say no more than the stronger alone.
        if let Some(mode) = holes.into_iter().max() {
            reading.holes.push(self.env.fresh());
            set.insert(Capability::new(reading.holes[reading.holes.len() - 1], mode));
        }
        set
    }

    /// A bound or a capture argument, where `any` would mean nothing.
    pub fn closed_captures(&mut self, written: &[ast::Capture], place: &str, span: Span) -> Captures {
        let mut reading: Reading = Reading::at(Position::Pure);
        let set: Captures = self.written_captures(written, &mut reading);
        if !reading.holes.is_empty() {
            self.report(Diagnostic::new(
                Code::Type,
                span,
                format!("{place} must name its capabilities, without `any` or `fresh`"),
            ));
        } else if self.env.roots(&set).has_mode(Mode::Consume) {
            self.report(Diagnostic::new(Code::Capture, span, format!("{place} cannot consume anything")));
        } else {
            return set;
        }
        Captures::EMPTY
    }

    fn consumed_captures(&mut self, named: &Captures, span: Span) -> Captures {
        let roots: Captures = self.env.roots(named).qualified(Mode::Consume);
        let Some(borrowed) = roots.iter().find(|root| !self.env.is_owned(&(*root).clone().into())) else {
            return roots;
        };
        let message: String = format!(
            "{} is only borrowed, so nothing here can consume it",
            self.words().root_name(borrowed.var())
        );
        self.report(Diagnostic::new(Code::NotOwned, span, message));
        named.clone()
    }

    fn named_captures(&mut self, path: &[Name]) -> Captures {
        let Some((first, rest)) = path.split_first() else { return Captures::EMPTY };
        let (start, fields): (Var, &[Name]) = match self.lookup(&first.text) {
            Some(Entity::Value(var) | Entity::Cell(var)) => (var, rest),
            Some(Entity::Member(this)) => (this, path),
            Some(Entity::Owner(owner)) => {
                let Held { value, token } = self.owners.get(owner).held;
                if let (Some(token), []) = (token, rest) {
                    return self
                        .env
                        .type_of(value)
                        .captures
                        .union(&self.env.type_of(token).captures.qualified(Mode::Read));
                }
                (value, rest)
            }
            Some(Entity::Def(item)) if rest.is_empty() => {
                return self.item_callable(item, first).map_or(Captures::EMPTY, |callable| callable.captures);
            }
            Some(Entity::CaptureParam(var)) if rest.is_empty() => {
                return self.env.at_declared_mode(&Captures::of(var, Mode::Write));
            }
            Some(Entity::Invalid) => return self.give_up_on_captures(),
            Some(Entity::Unborn) => {
                self.unborn_error(first);
                return Captures::EMPTY;
            }
            Some(
                Entity::Class(_)
                | Entity::Inner(..)
                | Entity::Case
                | Entity::Def(_)
                | Entity::CaptureParam(_),
            ) => {
                let span: Span = first.span.to(path[path.len() - 1].span);
                self.report(Diagnostic::new(
                    Code::Type,
                    span,
                    "only a value, or a field of one, can be captured",
                ));
                return Captures::EMPTY;
            }
            None => {
                self.unknown_name(first, &["any", "fresh"]);
                return Captures::EMPTY;
            }
        };
        let mut place: Place = self.place_of(start);
        if place.ty.shape == Shape::Error {
            return self.give_up_on_captures();
        }
        if fields.is_empty() || place.ty.has_error() {
            return place.ty.outer_captures();
        }
        for name in fields {
            let Some(field) = self.field_named(&place, name) else { return self.give_up_on_captures() };
            let (class, span): (&Class, Span) = (self.env.class(field.class), name.span);
            if class.kind != ClassKind::Class
                || (place.identity.is_none() && !class.fields[field.index].ty.homes().is_empty())
            {
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    span,
                    format!("`{}` is no path, so a capture set cannot name it", name.text),
                );
                self.report(error.help("name the whole value, or the owner of a node"));
                return Captures::EMPTY;
            }
            let is_past_pure: bool = !place.is_tracked;
            place = self.enter_field(place, field, name.span);
            if is_past_pure {
                return Captures::EMPTY;
            }
        }
        if self.env.type_of(start).captures.is_empty() { Captures::EMPTY } else { place.capability().into() }
    }

    fn give_up_on_captures(&mut self) -> Captures {
        self.errors.reject();
        Captures::EMPTY
    }
}
