use super::Reader;
use capy_core::calculus::{
    Bound, Capability, CaptureParam, Captures, Constructor, Lock, Mode, Named, Number, Packed, Param, Path,
    Permission, Role, Shape, Signature, Type, TypeParam,
};

impl Reader<'_> {
    pub(super) fn path(&mut self) -> Path {
        let mut path = Path::of(self.var());
        while self.peek() == "." && self.tokens[self.at + 1].0 != "rd" {
            self.expect(".");
            path.fields.push(self.field());
        }
        path
    }

    fn capability(&mut self) -> Capability {
        let mode = if self.eat("consume") { Mode::Consume } else { Mode::Write };
        Capability { path: self.path(), mode: if self.eat(". rd") { Mode::Read } else { mode } }
    }

    pub(super) fn set(&mut self) -> Captures {
        self.expect("{");
        self.until("}", Self::capability).into_iter().collect()
    }

    pub(super) fn hat(&mut self) -> Captures {
        if self.eat("^") { self.set() } else { Captures::EMPTY }
    }

    pub(super) fn type_args(&mut self) -> Vec<Type> {
        self.list("[", "]", Self::ty)
    }

    pub(super) fn ty(&mut self) -> Type {
        if self.eat("fn") {
            let captures = self.hat();
            return Type::function(self.signature(), captures);
        }
        if self.eat("ro") {
            let ty = self.ty();
            let object = ty.as_object().unwrap().with_permission(Permission::ReadOnly);
            return Type { shape: Shape::Object(object), ..ty };
        }
        Type { shape: self.shape(), captures: self.hat() }
    }

    fn shape(&mut self) -> Shape {
        let object = |constructor, args| Type::object(constructor, args, Captures::EMPTY).shape;
        match self.next() {
            "Unit" => Shape::Unit,
            "Bool" => Shape::Bool,
            "Int" => Type::INT.shape,
            "Double" => Type::DOUBLE.shape,
            "U8" => Shape::Number(Number::U8),
            "String" => Shape::String,
            "Any" => Shape::Top,
            "Nothing" => Shape::Bottom,
            "Error" => Shape::Error,
            "(" => Shape::Tuple(self.until(")", Self::ty).into()),
            "List" => Shape::List(self.type_args().remove(0).into()),
            "Job" => Shape::Function(Signature::returning(Type::UNIT.into()).into()),
            "Cell" => object(Constructor::Ref, vec![Type::INT]),
            "Ref" => object(Constructor::Ref, self.type_args()),
            "Array" => object(Constructor::Array, self.type_args()),
            "Buffer" => object(Constructor::Buffer, self.type_args()),
            "Set" => object(Constructor::Set, self.type_args()),
            "Own" => object(Constructor::Own, self.type_args()),
            "Arena" => object(Constructor::Arena, vec![Type::UNIT]),
            "at" => Shape::Home(self.path()),
            name => match self.class_id(name) {
                Some(class) => object(Constructor::Class(class), self.type_args()),
                None => Shape::Var(self.named(name)),
            },
        }
    }

    pub(super) fn packed(&mut self) -> Packed {
        Packed { witnesses: self.list("exists", ".", Self::var), ty: self.ty() }
    }

    /// `lent c` is a parameter's `any`, and `own w` a `consume` parameter's.
    fn generic(&mut self, signature: &mut Signature) {
        let roles = [("own", Role::Owned(0)), ("lent", Role::Borrowed(signature.captures.len()))];
        let role = roles.into_iter().find(|(word, _)| self.eat(word)).map(|(_, role)| role);
        let (name, var) = (self.peek().into(), self.var());
        if role.is_some() || self.eat("^") {
            let bound = if self.eat("< :") { Bound::Set(self.set()) } else { Bound::Top };
            signature.captures.push(CaptureParam { var, name, bound, role: role.unwrap_or(Role::Explicit) });
        } else {
            let bound = if self.eat("< :") { self.ty() } else { Type::TOP };
            signature.types.push(TypeParam { var, name, bound });
        }
    }

    fn param(&mut self) -> Param {
        let (name, var) = (self.peek().into(), self.var());
        self.expect(":");
        Param { var, name, ty: self.ty(), consume: false }
    }

    fn lock(&mut self) -> Lock {
        let mut lock = Lock::default();
        self.list("lock [", "]", |reader| {
            let entries = if reader.eat("ro") { &mut lock.read_only } else { &mut lock.separate };
            entries.push(reader.set());
        });
        lock
    }

    pub(super) fn signature(&mut self) -> Signature {
        let mut signature = Signature::returning(Type::UNIT.into());
        self.list("[", "]", |reader| reader.generic(&mut signature));
        signature.params = self.list("(", ")", Self::param);
        signature.lock = self.lock();
        signature.named =
            self.eat("named").then(|| self.set()).map(|set| Named { domain: set.clone(), spine: set }.into());
        if self.eat(":") {
            signature.result = self.packed();
        }
        signature
    }
}
