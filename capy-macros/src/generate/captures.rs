//! What ends with a thread: the objects that its closure's capture set covers.
//!
//! `spawn` consumes that set, so it may release each writable object in it just as `dealloc` could. Counting
//! shares would not do, since a variable that is never used again still has one.

use super::Generator;
use super::values::{Code, Holding, Known, Value};
use capy_core::calculus::{Capability, Captures, ClassId, ClassKind, Field, Mode, Object, Path, Shape, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// How many fields deep a thread's objects are looked for. The rest end with their last share.
const DEEPEST_FIELD: usize = 4;

/// When a closure is boxed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// As the argument of `spawn`, so all that it captures is live and consumed.
    Spawn,
    /// At any other time. What it only reads may yet be frozen along with it, and so be shared.
    Other,
}

struct Search<'a> {
    consumed: &'a Captures,
    occasion: Occasion,
    owners: Vec<TokenStream>,
}

impl Search<'_> {
    fn covers(&self, captures: &Captures, mode: Mode) -> bool {
        !captures.is_empty()
            && captures.iter().all(|capability| self.consumed.covers(&capability.qualified(mode)))
    }
}

/// Such an object is not frozen, whatever its capabilities come to stand for.
fn is_writable(ty: &Type) -> bool {
    ty.as_object().is_some_and(|object| !object.is_read_only())
        && !ty.captures.is_empty()
        && ty.captures.is_all(Mode::Write)
}

impl Generator<'_> {
    /// A share in each object and closure that a thread running `known` releases when it ends.
    pub fn released_with(&self, known: &Known<Value>, occasion: Occasion) -> Vec<TokenStream> {
        if !self.definitions.spawns {
            return Vec::new();
        }
        let definition = self.definitions.function(known.function);
        // What the closure consumes itself may live on, in a channel, a mutex or a frozen value.
        if definition.function.captures.has_mode(Mode::Consume) {
            return Vec::new();
        }
        let consumed: Captures =
            definition.function.captures.iter().map(|used| self.at_stored(used)).collect();
        let mut search = Search { consumed: &consumed, occasion, owners: Vec::new() };
        for (var, value) in definition.captured.iter().zip(&known.captured) {
            let ty = self.checked.type_of(*var);
            match value {
                Value::Known(inner) if search.covers(&ty.captures, Mode::Read) => {
                    search.owners.extend(self.released_with(inner, occasion));
                }
                Value::Code(Code { tokens, holding: Holding::Place, .. }) => {
                    // The closure may name just some fields of the object, by paths from its variable.
                    let by_paths = is_writable(ty) && !search.covers(&ty.captures, Mode::Read);
                    let own = by_paths.then(|| ty.stripped().capturing(&Captures::of(*var, Mode::Write)));
                    self.find_owners(tokens, own.as_ref().unwrap_or(ty), DEEPEST_FIELD, &mut search);
                }
                Value::Known(_) | Value::Code(_) => {}
            }
        }
        search.owners
    }

    /// The same capability, from the variable that holds the object if it starts at a writable alias.
    fn at_stored(&self, Capability { path, mode }: &Capability) -> Capability {
        let stored = self.definitions.resolve(path.var);
        let var =
            if stored != path.var && is_writable(self.checked.type_of(path.var)) { stored } else { path.var };
        Capability { path: Path::of(var).select(&path.fields), mode: *mode }
    }

    fn find_owners(&self, place: &TokenStream, ty: &Type, depth: usize, search: &mut Search<'_>) {
        let rt = &self.rt;
        match &ty.shape {
            Shape::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let index = syn::Index::from(index);
                    self.find_owners(&quote!((#place).#index), part, depth, search);
                }
            }
            Shape::Function(signature)
                if signature.types.is_empty() && search.covers(&ty.captures, Mode::Read) =>
            {
                search.owners.push(quote!(#rt::share_if_owning(&#place)));
            }
            Shape::Object(object) if is_writable(ty) => {
                self.find_object(place, object, &ty.captures, search);
                let class =
                    object.class().filter(|class| self.program.classes[class.0].kind == ClassKind::Class);
                if let (Some(class), Occasion::Spawn, 1..) = (class, search.occasion, depth) {
                    self.find_in_fields(place, class, &ty.captures, depth - 1, search);
                }
            }
            _ => {}
        }
    }

    fn find_object(
        &self,
        place: &TokenStream,
        object: &Object,
        captures: &Captures,
        search: &mut Search<'_>,
    ) {
        let class = object.class().map(|class| &self.program.classes[class.0]);
        let mode = if search.occasion == Occasion::Spawn { Mode::Read } else { Mode::Write };
        if self.is_mutable_handle(object) && search.covers(captures, mode) {
            let (rt, behind) =
                (&self.rt, class.filter(|class| class.kind == ClassKind::Trait).map(|_| quote!(.object)));
            search.owners.push(quote!(#rt::share_of(&(#place)#behind)));
        }
    }

    fn find_in_fields(
        &self,
        place: &TokenStream,
        class: ClassId,
        captures: &Captures,
        depth: usize,
        search: &mut Search<'_>,
    ) {
        let (rt, fields) = (&self.rt, self.program.classes[class.0].fields.iter().enumerate());
        for (index, field) in fields.filter(|(_, field)| field.kind.is_tracked() && !field.reads_only) {
            let mut paths = Captures::EMPTY;
            for Capability { path, mode } in captures {
                paths.insert(Capability { path: path.select(&[Field { class, index }]), mode: *mode });
            }
            let index = syn::Index::from(index);
            self.find_owners(
                &quote!((*#rt::pointer(&#place)).#index),
                &field.ty.capturing(&paths),
                depth,
                search,
            );
        }
    }
}
