//! Making objects, and reading and writing their fields.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Capability, Captures, Class, ClassId, ClassKind, Constructor, Field, FieldDecl, FieldKind, Mode, Object,
    Path, Substitution, Type, Var,
};

/// The end of a path.
pub(super) struct Selected {
    ty: Type,
    /// The path at the mode that it allows, if its last field is tracked.
    pub capability: Option<Capability>,
    /// The name of the object there, if no field on the way is a `var`.
    pub identity: Option<Path>,
    /// The kind and declared type of the last field, if it is a `var` of a read-write object.
    assignable: Option<(FieldKind, Type)>,
    /// Whether the path passes an object that can be changed or freed.
    passes_mutable: bool,
}

impl Context<'_> {
    /// The rule `new`. The object captures all that its fields do, and a root of its own if it is mutable.
    pub(super) fn new_object(&mut self, id: ClassId, args: &[Type], fields: &[Var]) -> Judgment<Typing> {
        let class: &Class = self.class(id)?;
        require(
            class.kind == ClassKind::Class && self.declared[id.0],
            "new",
            "the class is declared and concrete",
        )?;
        require(fields.len() == class.fields.len(), "new", "each field gets one value")?;
        let mut instantiation: Substitution = self.instantiation(id, args)?;
        let this = |index: usize| -> Path { Path::of(Var::THIS).select(&[Field { class: id, index }]) };
        instantiation.homes =
            fields.iter().enumerate().map(|(index, value)| (this(index), self.identity(*value))).collect();
        let mut captures: Captures = Captures::EMPTY;
        let mut owned: Vec<Captures> = Vec::new();
        for (field, value) in class.fields.iter().zip(fields) {
            let held: Captures =
                if field.kind.is_tracked() { self.var(*value)?.outer_captures() } else { Captures::EMPTY };
            let expected: Type = instantiation.ty(&field.ty, &self.supply).capturing(&held);
            require(
                self.has_type(*value, &expected, Shapes::Same)?,
                "new",
                "the value has the field's type",
            )?;
            require(self.access_only(&held), "new", "the fields are access-only")?;
            require(!field.reads_only || self.reads_only(&held), "new", "a read-only field only reads")?;
            captures.add(&held);
            if field.kind.is_owned() {
                owned.push(held);
            }
        }
        require(self.disjoint(&owned), "new", "the owned fields are consumable and disjoint")?;
        let ty: Type = Type::object(Constructor::Class(id), args.to_vec(), captures);
        Ok(if class.mutable { self.fresh(&ty) } else { Typing::value(ty) })
    }

    /// Checks the arguments of a new instance. Only a holder takes an `own T`.
    pub(super) fn instantiation(&mut self, id: ClassId, args: &[Type]) -> Judgment<Substitution> {
        let class: &Class = self.class(id)?;
        require(
            args.len() == class.types.len() + class.captures.len(),
            "new",
            "each parameter gets one argument",
        )?;
        let (types, sets): (&[Type], &[Type]) = args.split_at(class.types.len());
        let mut types: Vec<Type> = types.to_vec();
        let made: Type = Type::object(Constructor::Class(id), args.to_vec(), Captures::EMPTY);
        if let Some(last) = types.last_mut().filter(|_| made.aliased(&|id| self.classes.get(id.0)).is_some())
        {
            *last = last.owned().unwrap_or(last).clone();
        }
        self.tapp(&class.types, &types)?;
        for set in sets {
            self.wf_type(set)?;
            require(
                set.stripped() == Type::TOP && self.access_only(&set.captures),
                "new",
                "a capture argument is an access-only set",
            )?;
        }
        Ok(class.instantiation(args))
    }

    pub(super) fn walk(&self, path: &Path) -> Judgment<Selected> {
        let start: &Type = self.var(path.var)?;
        require(!path.fields.is_empty(), "select", "the path has a field")?;
        let mut at: Capability = Capability::new(
            path.var,
            if start.captures.is_all(Mode::Read) { Mode::Read } else { Mode::Write },
        );
        let mut end: Selected = Selected {
            ty: start.clone(),
            capability: Some(at.clone()),
            identity: Some(self.identity(path.var)),
            assignable: None,
            passes_mutable: false,
        };
        for field in &path.fields {
            require(end.capability.is_some(), "select", "only the last field of a path is untracked")?;
            let object = end.ty.as_object().filter(|object| object.class() == Some(field.class));
            let object: &Object = object.ok_or(Fault::new("select", "the field is of the object's class"))?;
            require(
                self.class(field.class)?.kind == ClassKind::Class,
                "select",
                "the object is no enum or node",
            )?;
            let declared: &FieldDecl = self.field(*field)?;
            let mut instantiation: Substitution = self.class(field.class)?.instantiation(&object.args);
            match &end.identity {
                Some(this) => instantiation.homes.push((Path::of(Var::THIS), this.clone())),
                None => require(declared.ty.homes().is_empty(), "select", "the owner of a node has a name")?,
            }
            let mut ty: Type = instantiation.ty(&declared.ty, &self.supply);
            let assignable =
                (declared.kind.is_var() && !object.is_read_only()).then(|| (declared.kind, ty.clone()));
            if declared.kind.is_tracked() {
                at.path.fields.push(*field);
                if object.is_read_only() {
                    ty = self.through_reader(declared, &ty)?;
                }
                if object.is_read_only() || declared.reads_only {
                    at.mode = Mode::Read;
                }
                if !start.captures.is_empty() {
                    ty = ty.capturing(&at.clone().into());
                }
            }
            end = Selected {
                capability: declared.kind.is_tracked().then(|| at.clone()),
                identity: end.identity.filter(|_| !declared.kind.is_var()).map(|this| this.select(&[*field])),
                assignable,
                passes_mutable: end.passes_mutable || self.is_mutable(object),
                ty,
            };
        }
        Ok(end)
    }

    /// Read-only is deep.
    pub(super) fn through_reader(&self, declared: &FieldDecl, ty: &Type) -> Judgment<Type> {
        if declared.ty.as_object().is_some_and(|object| self.is_mutable(object)) {
            return Ok(ty.view());
        }
        require(
            declared.reads_only,
            "select",
            "a reader gives only fields that are mutable objects or only read",
        )?;
        Ok(ty.clone())
    }

    pub(super) fn select(&self, path: &Path) -> Judgment<Typing> {
        let end: Selected = self.walk(path)?;
        let read: Captures = Capability { path: path.clone(), mode: Mode::Read }.into();
        Ok(Typing::using(
            end.ty,
            if end.passes_mutable { self.charge(&read, "select")? } else { Captures::EMPTY },
        ))
    }

    pub(super) fn assign(&mut self, path: &Path, value: Var) -> Judgment<Typing> {
        let field: Option<(FieldKind, Type)> = self.walk(path)?.assignable;
        let (kind, ty) = field.ok_or(Fault::new("assign", "the field is a var of a read-write object"))?;
        self.store(
            &Capability { path: path.clone(), mode: Mode::Write }.into(),
            &[(kind, ty, value)],
            "assign",
        )
    }

    /// Writes `holder`, and puts values into fields of these kinds and types. An owned one consumes its value.
    pub(super) fn store(
        &mut self,
        holder: &Captures,
        fields: &[(FieldKind, Type, Var)],
        rule: &'static str,
    ) -> Judgment<Typing> {
        let mut owned: Vec<Captures> = Vec::new();
        for (kind, ty, value) in fields {
            let held: Captures =
                if kind.is_owned() { self.var(*value)?.outer_captures() } else { Captures::EMPTY };
            require(
                self.has_type(*value, &ty.capturing(&held), Shapes::Same)?,
                rule,
                "the value has the field's type",
            )?;
            owned.push(held);
        }
        let (written, consumed): (Captures, Captures) =
            (self.charge(holder, rule)?, self.witnesses(&owned, rule)?);
        require(self.separate(&consumed, &written), rule, "what is stored is separate from its holder")?;
        Ok(Typing::using(Type::UNIT, written.union(&consumed)))
    }
}
