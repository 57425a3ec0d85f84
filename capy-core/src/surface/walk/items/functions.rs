//! The functions of a group. Each is checked when it is first needed, and again until its captures settle.

use super::Site;
use super::headers::Header;
use crate::calculus::{Body, Callee, Captures, ClassId, Function, Packed, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::FUNCTION_STEPS;
use crate::span::{Name, RustCode};
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::ItemId;
use crate::surface::state::vars::History;
use crate::surface::types::callable::Callable;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::function::{BodySource, CheckedBody, Outcome};
use crate::syntax::ast::{Def, Receiver};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Def(&'a Def),
    Extern(&'a Def, Option<RustCode>),
    Method(&'a Def, ClassId, Receiver),
    Constructor(ClassId),
}

pub struct Item<'a> {
    var: Var,
    pub name: &'a Name,
    pub source: Source<'a>,
    pub(super) site: Site,
    /// The class whose private members it sees.
    pub within: Option<ClassId>,
    pub header: Progress<Rc<Header>>,
    pub body: Progress<Option<Function>>,
    /// Whether it was needed while its body was being checked.
    recurses: bool,
    /// Grows from round to round.
    captures: Captures,
}

pub enum Progress<T> {
    NotStarted,
    Started,
    Done(T, Vec<Diagnostic>),
}

impl<'a> Checker<'a> {
    pub(super) fn new_item(&mut self, name: &'a Name, source: Source<'a>, site: Site) -> ItemId {
        let var: Var = self.env.fresh();
        self.env.set_name(var, name.clone());
        let within: Option<ClassId> = match source {
            Source::Method(_, class, _) | Source::Constructor(class) => Some(class),
            Source::Def(_) | Source::Extern(..) => self.context.class,
        };
        let (header, body) = (Progress::NotStarted, Progress::NotStarted);
        self.items.functions.push(Item {
            var,
            name,
            source,
            site,
            within,
            header,
            body,
            recurses: false,
            captures: Captures::EMPTY,
        });
        ItemId(self.items.functions.len() - 1)
    }

    pub(super) fn item(&self, id: ItemId) -> &Item<'a> {
        &self.items.functions[id.0]
    }

    pub(super) fn item_mut(&mut self, id: ItemId) -> &mut Item<'a> {
        &mut self.items.functions[id.0]
    }

    pub(super) fn item_var(&self, id: ItemId) -> Var {
        self.item(id).var
    }

    /// The item as it is known at `used`, or `None` after an error.
    pub fn item_callable(&mut self, id: ItemId, used: &Name) -> Option<Callable> {
        let header: Rc<Header> = self.header(id, used).filter(|header| header.is_valid)?;
        if !header.has_result || matches!(self.item(id).source, Source::Def(_)) {
            self.check_item(id);
        }
        let signature: Rc<Signature> = match &self.item(id).body {
            Progress::Done(Some(function), _) => function.signature.clone(),
            Progress::Started if !header.has_result => {
                let name: &Name = self.item(id).name;
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    name.span,
                    format!("`{}` recurses, so it needs a result type", name.text),
                );
                self.report(
                    error
                        .note(format!("it is needed again on line {}", used.span.line))
                        .help("write `: Type` before its `=`"),
                );
                return None;
            }
            _ => header.signature.clone(),
        };
        let item: &mut Item<'a> = self.item_mut(id);
        item.recurses |= matches!(item.body, Progress::Started);
        let description: Rc<str> = ["`", &item.name.text, "`"].concat().into();
        let callable: Callable =
            Callable::new(Callee::Var(item.var), signature, description, header.lists.clone());
        Some(Callable { captures: item.captures.clone(), class_types: header.class_types, ..callable })
    }

    pub(super) fn check_item(&mut self, id: ItemId) {
        if !matches!(self.item(id).body, Progress::NotStarted) {
            return;
        }
        let Some(header) = self.header(id, self.item(id).name) else { return };
        let Item { site, within, name, .. } = *self.item(id);
        loop {
            self.env.spend(FUNCTION_STEPS);
            let finished_before: usize = self.items.finished.len();
            (self.item_mut(id).body, self.item_mut(id).recurses) = (Progress::Started, false);
            let known: Captures = self.item(id).captures.clone();
            let (function, errors) = self.at_site(site, within, |checker| {
                checker.in_scope(header.scope.clone(), |checker| checker.item_body(id, &header, name))
            });
            if self.item(id).recurses && self.item(id).captures != known && self.step(name.span) {
                // All that was checked meanwhile may have relied on the old captures.
                for stale in self.items.finished.split_off(finished_before) {
                    self.item_mut(stale).body = Progress::NotStarted;
                }
                continue;
            }
            self.item_mut(id).body = Progress::Done(function, errors);
            return self.items.finished.push(id);
        }
    }

    /// `None` for a method without a body.
    fn item_body(&mut self, id: ItemId, header: &Header, name: &Name) -> Option<Function> {
        let Item { var, source, .. } = *self.item(id);
        let (def, is_exported): (&'a Def, bool) = match source {
            Source::Extern(_, rust) => {
                return Some(Function {
                    var,
                    signature: header.signature.clone(),
                    captures: Captures::EMPTY,
                    body: Body::Extern(rust),
                    span: name.span,
                });
            }
            Source::Constructor(class) => {
                let body: CheckedBody = self.constructor_body(class, header);
                return Some(self.settle(id, body));
            }
            Source::Def(def) => (def, def.exposure.visibility.is_some()),
            Source::Method(def, class, _) => (def, self.is_exported_method(class, &def.name)),
        };
        let outcome: Outcome = match (header.has_result, is_exported) {
            (true, _) => Outcome::Checked(header.signature.result.clone()),
            (false, true) => Outcome::ForRust,
            (false, false) => Outcome::Inferred(None),
        };
        let source: BodySource<'a, '_> = BodySource::Written(def.body.as_ref()?);
        let signature: Signature = (*header.signature).clone();
        let result: Option<Packed> = header.has_result.then(|| signature.result.clone());
        let noises: usize = self.pipelines.noises();
        let (mut body, label): (CheckedBody, Option<Var>) = self.returning(name, result, |checker| {
            checker.as_statement(name.span, |checker| {
                checker.function_body(signature, outcome, source, name.span)
            })
        });
        body.block.label = label;
        self.pipelines.note_function(var, noises);
        Some(self.settle(id, body))
    }

    /// Records what a round found out about an item.
    fn settle(&mut self, id: ItemId, mut body: CheckedBody) -> Function {
        let Item { var, name, source, .. } = *self.item(id);
        let is_valid: bool = matches!(&self.item(id).header, Progress::Done(header, _) if header.is_valid);
        if let (Source::Method(_, class, _) | Source::Constructor(class), true) = (source, is_valid) {
            self.require_self_contained(class, name, &mut body);
        }
        self.item_mut(id).captures.add(&body.captures);
        body.captures = self.item(id).captures.clone();
        let history: History = History::Body(body.uses.clone());
        let mut function: Function = body.into_function(var, name.span);
        if self.within_size(function.signature.result.ty.clone(), name.span).has_error() {
            Rc::make_mut(&mut function.signature).result = Type::ERROR.into();
        }
        self.env.define_value(var, function.ty(), history);
        if matches!(source, Source::Def(_)) {
            self.env.christen(var, name, BindingKind::Def);
        }
        function
    }

    pub(super) fn take_function(&mut self, id: ItemId, errors: &mut Vec<Diagnostic>) -> Option<Function> {
        let item: &mut Item<'a> = self.item_mut(id);
        if let Progress::Done(_, found) = &mut item.header {
            errors.append(found);
        }
        let Progress::Done(function, found) = &mut item.body else { return None };
        errors.append(found);
        let function: Function = function.take()?;
        // From now on its header says all there is to know.
        if let Progress::Done(header, _) = &mut item.header {
            let header: &mut Header = Rc::make_mut(header);
            (header.signature, header.has_result) = (function.signature.clone(), true);
        }
        Some(function)
    }
}
