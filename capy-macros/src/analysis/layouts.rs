//! Which instances are copied, and which cases of an enum keep their fields on the heap.

use super::definitions::Definitions;
use super::effects::is_scalar;
use capy_core::calculus::{Case, ClassId, ClassKind, FieldDecl, Program, Shape, Type};
use capy_core::instances::{enums_within, type_arguments};

/// The most scalars in an instance of a class that is copied rather than shared.
const LARGEST_RECORD: usize = 8;

/// The most values that a case holds in place. Without a limit, a few lines could ask for terabytes.
const LARGEST_CASE: usize = 512;

/// The most enums in place inside one another. rustc gives up on a layout that is much deeper.
const DEEPEST_CASE: usize = 16;

/// What a value takes up in place.
#[derive(Clone, Copy)]
struct Extent {
    values: usize,
    depth: usize,
    /// Provided that the type parameters in it are.
    is_copy: bool,
}

impl Extent {
    const NOTHING: Extent = Extent { values: 0, depth: 0, is_copy: true };
    const SCALAR: Extent = Extent { values: 1, ..Extent::NOTHING };
    const HANDLE: Extent = Extent { is_copy: false, ..Extent::SCALAR };

    fn beside(self, other: Extent) -> Extent {
        Extent { values: self.values + other.values, ..self.or(other) }
    }

    fn or(self, other: Extent) -> Extent {
        let (values, depth) = (self.values.max(other.values), self.depth.max(other.depth));
        Extent { values, depth, is_copy: self.is_copy && other.is_copy }
    }
}

pub struct Layouts<'a> {
    program: &'a Program,
    definitions: &'a Definitions<'a>,
    /// The monitor watches handles, and so has no records.
    has_records: bool,
    extents: Vec<Option<Extent>>,
    /// For each case of each class.
    boxed: Vec<Vec<bool>>,
}

impl<'a> Layouts<'a> {
    pub fn of(program: &'a Program, definitions: &'a Definitions<'a>, has_records: bool) -> Layouts<'a> {
        let count = program.classes.len();
        let (extents, boxed) = (vec![None; count], vec![Vec::new(); count]);
        let mut this = Layouts { program, definitions, has_records, extents, boxed };
        for index in 0..count {
            this.class(ClassId(index));
        }
        this
    }

    /// For each class, whether an instance is copied if its type arguments are.
    pub fn records(&self) -> Vec<bool> {
        self.extents.iter().map(|extent| extent.is_some_and(|extent| extent.is_copy)).collect()
    }

    pub fn is_boxed(&self, class: ClassId, case: usize) -> bool {
        self.boxed[class.0][case]
    }

    fn class(&mut self, id: ClassId) -> Extent {
        if let Some(extent) = self.extents[id.0] {
            return extent;
        }
        // Whatever reaches it from here is on a cycle, and so is no record.
        self.extents[id.0] = Some(Extent::HANDLE);
        let class = &self.program.classes[id.0];
        let extent = match class.kind {
            ClassKind::Enum => self.cases(id),
            // Nothing can tell an instance that is immutable and only a few scalars from a copy of it.
            ClassKind::Class if self.has_records && !class.mutable && class.types.is_empty() => {
                let extent = self.fields(id, &class.fields);
                let is_record =
                    extent.is_copy && extent.values <= LARGEST_RECORD && extent.depth <= DEEPEST_CASE;
                if is_record { extent } else { Extent::HANDLE }
            }
            _ => Extent::HANDLE,
        };
        self.extents[id.0] = Some(extent);
        extent
    }

    /// A recursive enum is two words at most: each case with more than one scalar points at its fields.
    fn cases(&mut self, id: ClassId) -> Extent {
        let (class, mut whole) = (&self.program.classes[id.0], Extent::SCALAR);
        let is_recursive = enums_within(self.program, id).contains(&id);
        for Case { fields, .. } in &class.cases {
            let fields = &class.fields[fields.clone()];
            let is_small = fields.len() <= 1 && fields.iter().all(|field| is_scalar(&field.ty));
            let in_place = (is_small || !is_recursive).then(|| self.fields(id, fields));
            let in_place = in_place.filter(|case| case.values <= LARGEST_CASE && case.depth <= DEEPEST_CASE);
            self.boxed[id.0].push(in_place.is_none());
            whole = whole.or(in_place.unwrap_or(Extent::HANDLE));
        }
        whole
    }

    fn fields(&mut self, id: ClassId, fields: &[FieldDecl]) -> Extent {
        let start =
            if self.definitions.environment(id).is_empty() { Extent::NOTHING } else { Extent::HANDLE };
        let all = fields.iter().fold(start, |all, field| all.beside(self.ty(&field.ty)));
        Extent { values: all.values.max(1), depth: all.depth + 1, ..all }
    }

    fn ty(&mut self, ty: &Type) -> Extent {
        let (start, parts): (Extent, &[Type]) = match &ty.shape {
            Shape::Var(_) => return Extent::SCALAR,
            Shape::Tuple(parts) => (Extent::NOTHING, parts),
            Shape::Object(object) if ty.owned().is_some() => (Extent::NOTHING, &object.args),
            Shape::Object(object) => match object.class().map(|id| (id, self.program.classes[id.0].kind)) {
                Some((id, ClassKind::Enum)) => (self.class(id), type_arguments(self.program, object)),
                Some((_, ClassKind::Node)) => return Extent::SCALAR,
                Some((id, _)) => return self.class(id),
                None => return Extent::HANDLE,
            },
            _ => return if is_scalar(ty) { Extent::SCALAR } else { Extent::HANDLE },
        };
        parts.iter().fold(start, |all, part| all.beside(self.ty(part)))
    }
}
