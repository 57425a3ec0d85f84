use super::Reader;
use capy_core::calculus::{
    Block, Body, Branch, Builtin, Call, Callee, Collection, Exit, Function, Let, Literal, NodeField, Number,
    Packed, Sequence, Statement, Term, Type, Var,
};
use capy_core::operator::{BinaryOp, UnaryOp};
use capy_core::span::Span;

const BUILTINS: [(&str, Builtin); 18] = [
    ("panic", Builtin::Panic),
    ("println", Builtin::Println),
    ("splitAt", Builtin::SplitAt),
    ("spawn", Builtin::Spawn),
    ("push", Builtin::Push),
    ("pop", Builtin::Pop),
    ("element", Builtin::Get(Sequence::Buffer)),
    ("fill", Builtin::Fill),
    ("reserve", Builtin::Reserve),
    ("newSlot", Builtin::NewSlot),
    ("putIn", Builtin::Put),
    ("takeOut", Builtin::Take),
    ("newArena", Builtin::NewArena),
    ("newChannel", Builtin::NewChannel),
    ("sendOn", Builtin::Send),
    ("newMutex", Builtin::NewMutex),
    ("locked", Builtin::Lock),
    ("size", Builtin::Size(Sequence::Buffer)),
];

pub(super) fn binding(roots: Vec<Var>, var: Var, term: Term, span: Span) -> Statement {
    Statement::Let(Let { roots, var, term, span })
}

impl Reader<'_> {
    pub(super) fn rest_of_block(&mut self, result: &Packed) -> Block {
        let mut block = Block {
            statements: Vec::new(),
            value: self.named("unit"),
            witnesses: Vec::new(),
            ty: result.clone(),
            label: None,
        };
        while !self.eat("}") {
            if self.eat("give") {
                block.witnesses = self.list("<", ">", Self::set);
                block.value = self.var();
                if self.eat(":") {
                    block.ty = self.packed();
                }
            } else if !self.eat(";") {
                block.statements.push(self.statement());
            }
        }
        block
    }

    pub(super) fn block(&mut self) -> Box<Block> {
        self.expect("{");
        self.rest_of_block(&Type::UNIT.into()).into()
    }

    fn labelled(&mut self) -> Block {
        let label = Some(self.var());
        let result = if self.eat(":") { self.packed() } else { Type::UNIT.into() };
        self.expect("{");
        Block { label, ..self.rest_of_block(&result) }
    }

    fn number(&mut self) -> Number {
        self.ty().as_number().unwrap()
    }

    fn statement(&mut self) -> Statement {
        let span = self.span();
        if matches!(
            self.peek(),
            "fun" | "later" | "declare" | "mutable" | "inner" | "class" | "trait" | "enum"
        ) {
            return self.group();
        }
        if !self.eat("let") {
            return binding(Vec::new(), self.supply.fresh(), self.term(), span);
        }
        let mut roots = self.list("<", ">", Self::var);
        let var = roots.pop().unwrap_or_else(|| self.var());
        self.expect("=");
        binding(roots, var, self.term(), span)
    }

    fn group(&mut self) -> Statement {
        let (mut classes, mut functions) = (Vec::new(), Vec::new());
        loop {
            if self.eat("fun") {
                functions.push(self.function());
            } else if self.eat("later") {
                self.class();
            } else {
                classes.push(if self.eat("declare") { self.class_name() } else { self.class() });
            }
            if !self.eat("and") {
                return Statement::Functions { classes, functions };
            }
        }
    }

    fn function(&mut self) -> Function {
        let (span, var, captures, signature) = (self.span(), self.var(), self.hat(), self.signature());
        let body = if self.eat("extern") {
            Body::Extern(None)
        } else {
            self.expect("{");
            Body::Block(self.rest_of_block(&signature.result))
        };
        Function { var, signature: signature.into(), captures, body, span }
    }

    fn args(&mut self) -> Vec<Var> {
        self.list("(", ")", Self::var)
    }

    fn call(&mut self, callee: Callee) -> Term {
        let (mut types, mut captures) = (Vec::new(), Vec::new());
        self.list("[", "]", |reader| {
            if reader.peek() == "{" { captures.push(reader.set()) } else { types.push(reader.ty()) }
        });
        Term::Call(Call { callee, types, captures, args: self.args() }.into())
    }

    fn node_field(&mut self) -> NodeField {
        NodeField { arena: self.var(), node: self.var(), field: self.field() }
    }

    fn branch(&mut self) -> Box<Branch> {
        self.eat("and");
        Branch { span: self.span(), uses: self.hat(), block: *self.block() }.into()
    }

    fn term(&mut self) -> Term {
        if let Some((_, builtin)) = BUILTINS.into_iter().find(|(name, _)| self.eat(name)) {
            return self.call(Callee::Builtin(builtin));
        }
        match self.next() {
            "{" => Term::Block(self.rest_of_block(&Type::UNIT.into()).into()),
            "(" => Term::Tuple(self.until(")", Self::var)),
            "-" => Term::Unary(UnaryOp::Negate, self.var()),
            "error" => Term::Error,
            "ro" => Term::Reader(self.var()),
            "aliases" => Term::Aliases(self.var()),
            "node" => Term::NewNode(self.var(), self.class_name(), self.type_args(), self.args()),
            "load" => Term::SelectNode(self.node_field()),
            "store" => Term::AssignNode(self.node_field(), self.var()),
            "alloc" => Term::Alloc(self.var(), if self.eat(":") { self.ty() } else { Type::INT }),
            "read" => Term::Read(self.var()),
            "dealloc" => Term::Dealloc(self.var()),
            "freeze" => Term::Freeze(self.var()),
            "project" => Term::Project(self.var(), self.next().parse().unwrap()),
            "select" => Term::Select(self.path()),
            "assign" => Term::Assign(self.path(), self.var()),
            "List" => Term::Collection(Collection::List, self.type_args().remove(0), self.args()),
            "Array" => Term::Collection(Collection::Array, self.type_args().remove(0), self.args()),
            "Buffer" => Term::Collection(Collection::Buffer, self.type_args().remove(0), self.args()),
            "Set" => Term::Collection(Collection::Set, self.type_args().remove(0), self.args()),
            "new" => Term::New(self.class_name(), self.type_args(), self.args()),
            "if" => Term::If(self.var(), self.block(), self.block()),
            "while" => Term::While(self.block(), self.block()),
            "for" => Term::For { index: self.var(), from: self.var(), until: self.var(), body: self.block() },
            "each" => Term::ForEach { element: self.var(), list: self.var(), body: self.block() },
            "match" => Term::Match(self.var(), self.list("{", "}", Self::arm)),
            "label" => Term::Block(self.labelled().into()),
            "exit" => Term::Exit(
                Exit { label: self.var(), witnesses: self.list("<", ">", Self::set), value: self.var() }
                    .into(),
            ),
            "make" => {
                let (class, case) = self.case();
                self.call(Callee::Case(class, case))
            }
            "sized" => Term::Literal(Literal::Sized(self.number(), self.next().parse().unwrap())),
            "convert" => Term::Convert(self.var(), self.number()),
            "par" => Term::Par(self.branch(), self.branch()),
            "dispatch" => {
                let slot = self.slot();
                self.call(Callee::Slot(slot))
            }
            name => {
                let subject = self.named(name);
                self.operation(subject)
            }
        }
    }

    fn operation(&mut self, subject: Var) -> Term {
        if self.eat(": =") {
            Term::Write(subject, self.var())
        } else if self.eat(":") {
            Term::Sub(subject, self.ty())
        } else if self.eat("as") {
            Term::Widen(subject, self.ty())
        } else if self.eat("= =") {
            Term::Binary(BinaryOp::Equal, subject, self.var())
        } else if self.eat("+") {
            Term::Binary(BinaryOp::Add, subject, self.var())
        } else {
            self.call(Callee::Var(subject))
        }
    }
}
