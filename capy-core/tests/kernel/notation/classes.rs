use super::Reader;
use capy_core::calculus::{
    Case, Class, ClassId, ClassKind, Field, FieldDecl, FieldKind, Implementation, Signature, Slot, SlotId,
};

const MISSING: usize = 99;

impl Reader<'_> {
    pub(super) fn class_id(&self, name: &str) -> Option<ClassId> {
        let known = self.class_names.iter().position(|class| *class == name);
        known.or((name == "Missing").then_some(MISSING)).map(ClassId)
    }

    pub(super) fn class_name(&mut self) -> ClassId {
        let name = self.next();
        self.class_id(name).unwrap()
    }

    pub(super) fn field(&mut self) -> Field {
        match self.next() {
            "missing" => Field { class: ClassId(0), index: MISSING },
            name => self.fields[name],
        }
    }

    pub(super) fn slot(&mut self) -> SlotId {
        match self.next() {
            "missing" => SlotId { owner: ClassId(0), index: MISSING },
            name => self.slots[name],
        }
    }

    pub(super) fn case(&mut self) -> (ClassId, usize) {
        match self.next() {
            "missing" => (ClassId(0), MISSING),
            name => self.cases[name],
        }
    }

    pub(super) fn class(&mut self) -> ClassId {
        let id = ClassId(self.classes.len());
        let mutable = self.eat("mutable");
        let kind = match self.next() {
            "inner" if self.eat("class") => ClassKind::Node,
            "trait" => ClassKind::Trait,
            "enum" => ClassKind::Enum,
            _ => ClassKind::Class,
        };
        let (name, Signature { types, captures, .. }) = (self.name(), self.signature());
        let parent = self.eat("extends").then(|| self.ty().as_object().unwrap().clone());
        let (fields, cases, slots, implementations, to_string) = Default::default();
        let mut class = Class {
            captures,
            name,
            kind,
            mutable,
            types,
            parent,
            fields,
            cases,
            slots,
            implementations,
            to_string,
        };
        self.list("{", "}", |reader| {
            reader.member(id, &mut class);
            reader.eat(";");
        });
        self.classes.push(class);
        id
    }

    fn member(&mut self, id: ClassId, class: &mut Class) {
        let kinds = [
            ("var", FieldKind::Var),
            ("pure", FieldKind::Pure),
            ("owned var", FieldKind::OwnedVar),
            ("owned", FieldKind::Owned),
            ("borrowed", FieldKind::Borrowed),
        ];
        if let Some((_, kind)) = kinds.into_iter().find(|(word, _)| self.eat(word)) {
            let reads_only = self.eat("reading");
            self.fields.insert(self.peek(), Field { class: id, index: class.fields.len() });
            let name = self.name();
            self.expect(":");
            class.fields.push(FieldDecl { name, kind, ty: self.ty(), reads_only });
        } else if self.eat("case") {
            self.cases.insert(self.peek(), (id, class.cases.len()));
            let (name, first) = (self.name(), class.fields.len());
            self.list("(", ")", |reader| reader.member(id, class));
            class.cases.push(Case {
                name,
                fields: first..class.fields.len(),
                has_brackets: true,
                attributes: None,
            });
        } else if self.eat("toString =") {
            class.to_string = Some(self.var());
        } else if self.eat("slot") {
            self.slots.insert(self.peek(), SlotId { owner: id, index: class.slots.len() });
            class.slots.push(Slot { name: self.name(), signature: self.signature() });
        } else {
            let slot = self.slot();
            self.expect("=");
            class.implementations.push(Implementation { slot, function: self.var() });
        }
    }
}
