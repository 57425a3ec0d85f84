//! The signature of a `def`, method or constructor, as far as it is written.

use super::functions::{Item, Progress, Source};
use crate::calculus::{
    CaptureParam, Captures, ClassId, Constructor, Mode, Object, Path, Role, Signature, Term, Type, TypeParam,
    Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, ItemId, TypeEntity};
use crate::surface::state::scopes::Scope;
use crate::surface::state::vars::History;
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::syntax::ast::{Def, Receiver};
use std::rc::Rc;

#[derive(Clone)]
pub struct Header {
    pub signature: Rc<Signature>,
    pub has_result: bool,
    pub is_valid: bool,
    /// The length of each parameter list after the receiver.
    pub lists: Vec<usize>,
    pub class_types: usize,
    /// The names that the body sees.
    pub scope: Scope,
}

impl<'a> Checker<'a> {
    /// `None` if the header needs itself.
    pub(super) fn header(&mut self, id: ItemId, used: &Name) -> Option<Rc<Header>> {
        let Item { site, within, source, name, .. } = *self.item(id);
        match &self.item(id).header {
            Progress::Done(header, _) => return Some(header.clone()),
            Progress::Started => {
                self.report(Diagnostic::new(
                    Code::Type,
                    used.span,
                    format!("the type of `{}` depends on itself", name.text),
                ));
                return None;
            }
            Progress::NotStarted => self.item_mut(id).header = Progress::Started,
        }
        let var: Var = self.item_var(id);
        let (header, errors): (Header, Vec<Diagnostic>) = self.at_site(site, within, |checker| {
            let header: Header =
                checker.in_scope(Scope::default(), |checker| checker.read_header(source, name));
            checker.env.define_value(
                var,
                Type::function((*header.signature).clone(), Captures::EMPTY),
                History::Unknown,
            );
            header
        });
        let header: Rc<Header> = Rc::new(header);
        self.item_mut(id).header = Progress::Done(header.clone(), errors);
        Some(header)
    }

    fn read_header(&mut self, source: Source<'a>, name: &Name) -> Header {
        let mut signature: Signature = unfinished();
        let mut class_types: usize = 0;
        let (lists, has_result): (Vec<usize>, bool) = match source {
            Source::Constructor(class) => {
                self.constructor_signature(&mut signature, class);
                (vec![self.constructor_arity(class)], true)
            }
            Source::Def(def) | Source::Extern(def, _) => {
                signature.may_overlap = self.loaded.may_overlap && name.span.is_library();
                self.add_generics(&mut signature, &def.generics);
                self.read_lists(&mut signature, def)
            }
            Source::Method(def, class, receiver) => {
                let this: Type = self.add_class_generics(&mut signature, class);
                class_types = signature.types.len();
                self.add_generics(&mut signature, &def.generics);
                let this: Type = self.add_class_captures(&mut signature, this, class, Role::Borrowed(0));
                self.add_receiver(&mut signature, this, self.outermost(class), receiver, name);
                self.add_node(&mut signature, class, name);
                self.read_lists(&mut signature, def)
            }
        };
        if !matches!(source, Source::Def(_)) {
            self.require_closed(&signature, source, name);
        }
        let mut written =
            signature.params.iter().map(|param| &param.ty).chain(has_result.then_some(&signature.result.ty));
        let is_valid: bool = !self.errors.is_rejected() && !written.any(Type::has_error);
        Header {
            signature: Rc::new(signature),
            has_result,
            is_valid,
            lists,
            class_types,
            scope: self.scopes.innermost().clone(),
        }
    }

    /// Gives the lengths of the lists, and whether the result is written.
    fn read_lists(&mut self, signature: &mut Signature, def: &'a Def) -> (Vec<usize>, bool) {
        def.lists.iter().flatten().for_each(|param| self.add_written_param(signature, param));
        match (&def.result, &def.body) {
            (Some(written), _) => signature.result = self.written_result(signature, written),
            (None, Some(_)) => {}
            (None, None) => {
                let message: String =
                    format!("`{}` has no body here, so it needs a result type", def.name.text);
                self.report(
                    Diagnostic::new(Code::Type, def.name.span, message)
                        .help("write `: Unit` if it gives nothing"),
                );
            }
        }
        (def.lists.iter().map(Vec::len).collect(), def.result.is_some() || def.body.is_none())
    }

    /// Gives `signature` type parameters of its own for those of the class, and gives the class at them.
    pub(super) fn add_class_generics(&mut self, signature: &mut Signature, class: ClassId) -> Type {
        let (types, _) = self.env.class(class).generic_instance(class, self.env.supply());
        for (param, declared) in types.iter().zip(self.env.class(class).types.clone()) {
            if let Some(name) = self.env.name_of(declared.var).cloned() {
                self.scopes.declare_type(&name, TypeEntity::Type(param.as_type()));
                self.env.set_name(param.var, name);
            }
        }
        signature.types = types;
        self.env.define_binders(signature, self.env.class(class).name.span);
        Type::object(
            Constructor::Class(self.outermost(class)),
            signature.types.iter().map(TypeParam::as_type).collect(),
            Captures::EMPTY,
        )
    }

    /// The same for the capture parameters. In a method each is one more `any` of `this`.
    pub(super) fn add_class_captures(
        &mut self,
        signature: &mut Signature,
        this: Type,
        class: ClassId,
        role: Role,
    ) -> Type {
        let Some(object) = this.as_object() else { return this };
        let mut args: Vec<Type> = object.args.to_vec();
        for declared in self.env.class(class).captures.clone() {
            let Some(name) = self.env.name_of(declared.var).cloned() else { continue };
            let param: CaptureParam = CaptureParam { var: self.env.fresh(), role, ..declared };
            self.env.define_capture_param(&param, name.span);
            self.scopes.declare(&name, Entity::CaptureParam(param.var));
            self.env.set_name(param.var, name);
            args.push(param.as_argument());
            signature.captures.push(param);
        }
        Type::object(object.constructor, args, Captures::EMPTY)
    }

    fn add_receiver(
        &mut self,
        signature: &mut Signature,
        this: Type,
        class: ClassId,
        receiver: Receiver,
        method: &Name,
    ) {
        let any: Var = self.env.fresh();
        let mut ty: Type = this.capturing(&Captures::of(any, Mode::Write));
        if receiver == Receiver::Plain && self.env.class(class).mutable {
            ty = ty.view();
        }
        let name: Name = Name { text: "this".into(), span: method.span };
        self.add_param(signature, Some(&name), receiver == Receiver::Consume, ty, &[any], method.span);
        self.scopes.innermost().open_class(class, Entity::Member(signature.params[0].var));
        if let Some(arena) = self.arena_field(class) {
            self.declare_node_types(class, signature, &Path::of(signature.params[0].var).select(&[arena]));
        }
    }

    /// `value`, but pure if it is the `this` of a class that is not mutable and has no tracked field.
    /// The signature keeps its `any`, since a caller may know the object only as a `C^`.
    pub fn purified_this(&mut self, value: Var, span: Span) -> Var {
        let ty: Type = self.env.type_of(value);
        let is_this: bool = self.env.name_of(value).is_some_and(|name| &*name.text == "this");
        match ty.as_object().and_then(Object::class) {
            Some(class) if is_this && !ty.captures.is_empty() && self.holds_nothing(class) => {
                self.emit(Term::Sub(value, ty.stripped()), ty.stripped(), &[value], span)
            }
            _ => value,
        }
    }

    /// A field of a class that is not mutable can be tracked only through a parameter, so the header tells.
    fn holds_nothing(&mut self, class: ClassId) -> bool {
        let Some(constructor) = self.info(class).constructor else {
            return self.info(class).as_enum.is_some() && !self.env.class(class).mutable;
        };
        let Item { name, header, .. } = self.item(constructor);
        if self.env.class(class).mutable || matches!(header, Progress::Started) {
            return false;
        }
        self.header(constructor, name)
            .is_some_and(|header| header.signature.params.iter().all(|param| param.ty.is_pure()))
    }

    /// Neither a class nor Rust can name the block's capabilities.
    fn require_closed(&mut self, signature: &Signature, source: Source<'a>, name: &Name) {
        let ty: Type = Type::function(signature.clone(), Captures::EMPTY);
        let owners = ty.homes().into_iter().map(|home| home.var);
        let Some(outer) = ty.mentions().iter().map(|element| element.var()).chain(owners).next() else {
            return;
        };
        let (code, rule): (Code, &str) = match source {
            Source::Extern(..) => (Code::Boundary, "Rust has no way to name a capability"),
            _ => (Code::Capture, "a class captures nothing from its block"),
        };
        let message: String =
            format!("the type of `{}` names {}, but {rule}", name.text, self.words().root_name(outer));
        self.report(Diagnostic::new(code, name.span, message));
    }
}
