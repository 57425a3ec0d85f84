//! Maps a signature to Rust, so that the borrow checker proves the separation that the signature assumes.

use super::holders::{can_be_viewed, leads_to_owner};
use super::refusal::Refusal;
use super::{Container, Passing, RustClosure, RustSignature, RustType};
use crate::calculus::{
    Captures, Class, ClassId, ClassKind, Constructor, Export, Mode, Object, Program, Role, Shape, Signature,
    Type, Var,
};

/// Who implements a function, or who hands over a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Capybara,
    Rust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Generics,
    Param(usize),
    Result,
}

/// How a parameter or a result is handed over.
struct Position {
    giver: Side,
    is_result: bool,
    /// Whether the receiver gets to keep what is tracked.
    moves: bool,
    /// Its `any`s or `fresh`es that no part has taken yet. Each stands for one Rust value.
    roots: Vec<Var>,
}

type Mapped = Result<RustType, Refusal>;

/// The Rust signature of a function that `side` implements, with `Invalid` for what cannot cross.
pub fn rust_signature(program: &Program, signature: &Signature, side: Side) -> RustSignature {
    let (params, result) = map_parts(program, signature, side);
    let params = params.into_iter().map(|param| param.unwrap_or(RustType::Invalid)).collect();
    RustSignature { params, result: result.unwrap_or(RustType::Invalid) }
}

pub fn refusals(program: &Program, signature: &Signature, side: Side) -> Vec<(Part, Refusal)> {
    let (params, result) = map_parts(program, signature, side);
    let params = params.into_iter().enumerate().map(|(position, param)| (Part::Param(position), param.err()));
    let parts = [(Part::Generics, refuse_generics(signature))].into_iter().chain(params);
    parts.chain([(Part::Result, result.err())]).filter_map(|(part, refusal)| Some((part, refusal?))).collect()
}

fn refuse_generics(signature: &Signature) -> Option<Refusal> {
    if signature.captures.iter().any(|param| param.role == Role::Explicit) {
        return Some(Refusal::CaptureParam);
    }
    let bounded =
        signature.types.iter().find(|param| !matches!(param.bound.shape, Shape::Top | Shape::Error))?;
    Some(Refusal::BoundedParam(bounded.name.clone()))
}

fn map_parts(program: &Program, signature: &Signature, side: Side) -> (Vec<Mapped>, Mapped) {
    let caller: Side = if side == Side::Rust { Side::Capybara } else { Side::Rust };
    let map = |ty: &Type, mut position: Position| -> Mapped {
        if ty.has_error() { Ok(RustType::Invalid) } else { position.map(program, ty) }
    };
    let params = signature.params.iter().enumerate().map(|(index, param)| {
        let own = signature.captures.iter().filter(|capture| capture.role.param() == Some(index));
        let moves: bool = own.clone().any(|capture| capture.role.is_owned());
        let roots: Vec<Var> =
            own.filter(|capture| capture.role.is_owned() == moves).map(|capture| capture.var).collect();
        match map(&param.ty, Position { giver: caller, is_result: false, moves, roots })? {
            RustType::Enum(_, id, args) if &*param.name == "this" => {
                Ok(RustType::Enum(Passing::Shared, id, args))
            }
            other => Ok(other),
        }
    });
    let roots: Vec<Var> = signature.result.witnesses.clone();
    (
        params.collect(),
        map(&signature.result.ty, Position { giver: side, is_result: true, moves: true, roots }),
    )
}

impl Position {
    fn map(&mut self, program: &Program, ty: &Type) -> Mapped {
        let pure: Passing = if self.is_result { Passing::Owned } else { Passing::Shared };
        match &ty.shape {
            Shape::String => Ok(RustType::String(pure)),
            Shape::List(element) => Ok(RustType::List(pure, Box::new(map_element(program, element)?))),
            Shape::Tuple(parts) => parts
                .iter()
                .map(|part| self.map(program, part))
                .collect::<Result<_, _>>()
                .map(RustType::Tuple),
            Shape::Object(object) if object.home().is_some() => Err(Refusal::Node),
            Shape::Object(object) => {
                self.claim(&ty.captures)?;
                match enum_of(program, object) {
                    // It crosses only if all that it holds is pure, so its own `^` stands for nothing.
                    Some(_) => map_element(program, &ty.stripped()),
                    None => self.map_object(program, object, &ty.captures),
                }
            }
            Shape::Function(signature) => {
                self.claim(&ty.captures)?;
                self.map_closure(program, signature, &ty.captures)
            }
            Shape::Var(_) if !ty.captures.is_empty() => Err(Refusal::TrackedParam),
            Shape::Top => Err(Refusal::Any),
            _ => map_element(program, ty),
        }
    }

    fn claim(&mut self, captures: &Captures) -> Result<(), Refusal> {
        for capability in captures {
            let is_plain: bool = capability.path.fields.is_empty() && capability.mode != Mode::Consume;
            let found = self.roots.iter().position(|root| is_plain && *root == capability.var());
            self.roots.swap_remove(found.ok_or(Refusal::NamedCapability)?);
        }
        Ok(())
    }

    fn mutable_passing(&self, object: &Object, captures: &Captures) -> Result<Passing, Refusal> {
        let writes: bool = !object.is_read_only() && captures.has_mode(Mode::Write);
        match (writes, self.moves) {
            _ if captures.is_empty() => Err(Refusal::Frozen),
            (true, true) => Ok(Passing::Owned),
            (true, false) => Ok(Passing::Exclusive),
            (false, false) if object.is_read_only() => Ok(Passing::Shared),
            (false, _) if self.is_result => Err(Refusal::ReadOnlyResult),
            (false, _) => Err(Refusal::ReadOnlyConsume),
        }
    }

    fn map_object(&self, program: &Program, object: &Object, captures: &Captures) -> Mapped {
        let container: Container = match object.constructor {
            Constructor::Ref => Container::Ref,
            Constructor::Array => Container::Array,
            Constructor::Buffer => Container::Buffer,
            Constructor::Set => return Err(Refusal::Library("Set".into())),
            Constructor::Class(id) => {
                let args: Vec<RustType> = class_arguments(program, id, object)?;
                return Ok(RustType::Class(self.class_passing(program, id, object, captures)?, id, args));
            }
            _ => return map_element(program, &Type::pure(Shape::Object(object.clone()))),
        };
        let passing: Passing = self.mutable_passing(object, captures)?;
        let element: RustType = map_held(program, &object.args[0])?;
        match (self.giver, passing) {
            (Side::Capybara, Passing::Exclusive) if element.is_own() => Err(Refusal::SwappableElements),
            (Side::Capybara, Passing::Shared) if !can_be_viewed(program, &element) => {
                Err(Refusal::ForeignElements)
            }
            _ => Ok(RustType::Container(passing, container, Box::new(element))),
        }
    }

    fn class_passing(
        &self,
        program: &Program,
        id: ClassId,
        object: &Object,
        captures: &Captures,
    ) -> Result<Passing, Refusal> {
        let class: &Class = &program.classes[id.0];
        let passing: Passing = match class.kind {
            _ if class.mutable => self.mutable_passing(object, captures)?,
            ClassKind::Node => return Err(Refusal::Node),
            // Its constructor takes nothing tracked, so nothing that it holds can change.
            ClassKind::Class | ClassKind::Enum | ClassKind::Extern(_) if self.moves => Passing::Owned,
            ClassKind::Class | ClassKind::Enum | ClassKind::Extern(_) => Passing::Shared,
            ClassKind::Trait if self.moves && self.giver == Side::Capybara => Passing::Owned,
            ClassKind::Trait if captures.has_mode(Mode::Write) => self.mutable_passing(object, captures)?,
            ClassKind::Trait => return Err(Refusal::UntrackedTrait(class.name.text.clone())),
        };
        let has_aliases: bool =
            class.kind == ClassKind::Trait || class.fields.iter().any(|field| field.kind.is_tracked());
        match (self.giver, passing) {
            (Side::Capybara, Passing::Exclusive) if leads_to_owner(program, id) => {
                Err(Refusal::SwappableOwner(class.name.text.clone()))
            }
            (Side::Capybara, Passing::Exclusive) if has_aliases => {
                Err(Refusal::SwappableFields(class.name.text.clone()))
            }
            _ => Ok(passing),
        }
    }

    fn map_closure(&self, program: &Program, signature: &Signature, captures: &Captures) -> Mapped {
        if signature.is_generic() {
            return Err(Refusal::Polymorphic);
        }
        let (params, result) = map_parts(program, signature, self.giver);
        Ok(RustType::Closure(Box::new(RustClosure {
            owned: self.moves || captures.is_empty(),
            writes: captures.has_mode(Mode::Write),
            signature: RustSignature {
                params: params.into_iter().collect::<Result<_, _>>()?,
                result: result?,
            },
        })))
    }
}

fn enum_of(program: &Program, object: &Object) -> Option<ClassId> {
    object.class().filter(|id| program.classes[id.0].kind == ClassKind::Enum)
}

/// The type of an element of an array, a buffer or a channel. An `own` one goes wherever its holder does.
fn map_held(program: &Program, ty: &Type) -> Mapped {
    let Some(owned) = ty.owned() else { return map_element(program, ty) };
    let object: &Object = owned.as_object().ok_or(Refusal::TrackedParam)?;
    if enum_of(program, object).is_some() {
        return Err(Refusal::OwnField);
    }
    let position: Position = Position { giver: Side::Rust, is_result: false, moves: true, roots: Vec::new() };
    let element: RustType = position.map_object(program, object, &Captures::of(Var::THIS, Mode::Write))?;
    Ok(RustType::Own(Box::new(element)))
}

/// The type of what a list, cell or enum holds.
pub fn map_element(program: &Program, ty: &Type) -> Mapped {
    let all = |parts: &[Type]| parts.iter().map(|part| map_element(program, part)).collect::<Result<_, _>>();
    Ok(match &ty.shape {
        _ if !ty.captures.is_empty() => return Err(Refusal::TrackedContents),
        Shape::Unit => RustType::Unit,
        Shape::Bool => RustType::Bool,
        Shape::Number(number) => RustType::Number(*number),
        Shape::Char => RustType::Char,
        Shape::Bottom => RustType::Never,
        Shape::Thread => RustType::Thread,
        Shape::Error => RustType::Invalid,
        Shape::Var(var) => RustType::Param(*var),
        Shape::String => RustType::String(Passing::Owned),
        Shape::List(element) => RustType::List(Passing::Owned, Box::new(map_element(program, element)?)),
        Shape::Tuple(parts) => RustType::Tuple(all(parts)?),
        Shape::Top | Shape::Home(_) => return Err(Refusal::Any),
        Shape::Function(_) => return Err(Refusal::ClosureElement),
        Shape::Object(object) => {
            let content = || map_held(program, &object.args[0]).map(Box::new);
            match object.constructor {
                Constructor::Channel => return content().map(RustType::Channel),
                Constructor::Atomic => return content().map(RustType::Atomic),
                Constructor::Mutex => return Err(Refusal::Mutex),
                Constructor::Own => return Err(Refusal::OwnField),
                _ if object.home().is_some() => return Err(Refusal::Node),
                _ => {}
            }
            if let Some(id) = enum_of(program, object) {
                if program.classes[id.0].mutable || object.has_own_elements() {
                    return Err(Refusal::OwnField);
                }
                require_name(program, id)?;
                return Ok(RustType::Enum(Passing::Owned, id, all(&object.args)?));
            }
            let id: ClassId =
                object.class().filter(|id| !program.classes[id.0].mutable).ok_or(Refusal::Frozen)?;
            let args: Vec<RustType> = class_arguments(program, id, object)?;
            if program.classes[id.0].kind == ClassKind::Trait {
                return Err(Refusal::UntrackedTrait(program.classes[id.0].name.text.clone()));
            }
            RustType::Class(Passing::Owned, id, args)
        }
    })
}

fn require_name(program: &Program, id: ClassId) -> Result<(), Refusal> {
    let class: &Class = &program.classes[id.0];
    let is_it = |export: &Export| matches!(export, Export::Class { class, .. } if *class == id);
    match class.kind {
        ClassKind::Extern(_) => Ok(()),
        _ if !class.captures.is_empty() => Err(Refusal::CaptureParam),
        _ if class.is_library("Option") || class.is_library("Result") => Ok(()),
        _ if class.name.span.is_library() => Err(Refusal::Library(class.name.text.clone())),
        _ if program.exports.iter().flatten().any(is_it) => Ok(()),
        _ => Err(Refusal::PrivateClass(class.name.text.clone())),
    }
}

/// Checks that Rust can name this instance of the class.
fn class_arguments(program: &Program, id: ClassId, object: &Object) -> Result<Vec<RustType>, Refusal> {
    require_name(program, id)?;
    let class: &Class = &program.classes[id.0];
    if !object.args.iter().all(Type::is_pure) {
        return Err(Refusal::TrackedContents);
    }
    let verbatim = |arg: &Type| map_element(program, arg).ok().filter(RustType::is_verbatim);
    let args: Option<Vec<RustType>> = object.args.iter().map(verbatim).collect();
    args.ok_or_else(|| Refusal::ConvertedArgument(class.name.text.clone()))
}
