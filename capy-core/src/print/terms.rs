//! Core terms. A call's `unlock` and a function's `lock` show wherever the lock asks for something.

use super::names;
use super::types::{Notation, comma};
use crate::calculus::{
    Block, Body, Builtin, Call, Callee, Captures, Case, Class, ClassId, ClassKind, FieldKind, Function, Let,
    NodeField, Path, Pattern, Program, Shape, Statement, Term, Type, Var,
};

/// The core form of a program.
pub fn core(program: &Program) -> String {
    let notation: Notation<'_> = Notation::core(&program.names, &program.classes);
    let mut printer: Printer<'_> = Printer { program, notation, text: String::new(), indent: 0 };
    if !program.inputs.is_empty() {
        let inputs: String = printer.notation.binders(&program.main.signature);
        printer.line(&format!("extern {inputs}"));
    }
    if let Body::Block(block) = &program.main.body {
        printer.block(block);
    }
    printer.text
}

struct Printer<'p> {
    program: &'p Program,
    notation: Notation<'p>,
    text: String,
    indent: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n("  ", self.indent).chain([line, "\n"]));
    }

    fn bind(&self, var: Var) -> String {
        self.notation.binder(var, &self.program.names.get(var).map(names::shown).unwrap_or_default())
    }

    fn vars(&self, vars: &[Var]) -> String {
        comma(vars.iter().map(|var| self.notation.var(*var)))
    }

    fn types(&self, types: &[Type]) -> Vec<String> {
        types.iter().map(|ty| self.notation.ty(ty)).collect()
    }

    fn section(&mut self, head: &str, block: &Block) {
        self.line(head);
        self.indent += 1;
        self.block(block);
        self.indent -= 1;
    }

    fn block(&mut self, block: &Block) {
        if let Some(label) = block.label {
            self.line(&format!("label {}", self.notation.unique(label, "l", true)));
        }
        for statement in &block.statements {
            match statement {
                Statement::Functions { classes, functions }
                    if functions.iter().all(|function| function.span.is_library())
                        && classes
                            .iter()
                            .all(|class| self.program.classes[class.0].name.span.is_library())
                        && self.indent == 0
                        && functions
                            .iter()
                            .all(|function| self.program.names.get(function.var).is_some()) =>
                {
                    functions.iter().for_each(|function| drop(self.bind(function.var)));
                }
                Statement::Let(binding) => self.binding(binding),
                Statement::Functions { classes, functions } => {
                    let names: Vec<String> =
                        functions.iter().map(|function| self.bind(function.var)).collect();
                    classes.iter().for_each(|class| self.class(*class));
                    functions.iter().zip(names).for_each(|(function, name)| self.function(function, &name));
                }
            }
        }
        self.line(&self.packed(block.value, &block.witnesses));
    }

    fn packed(&self, value: Var, witnesses: &[Captures]) -> String {
        let value: String = self.notation.var(value);
        let witnesses: String = comma(witnesses.iter().map(|witness| self.notation.captures(witness)));
        if witnesses.is_empty() { value } else { format!("pack <{witnesses}, {value}>") }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let all =
            |parts: &[Pattern]| -> Vec<String> { parts.iter().map(|part| self.pattern(part)).collect() };
        match pattern {
            Pattern::Any => "_".to_owned(),
            Pattern::Bind(var, inner) if **inner == Pattern::Any => self.bind(*var),
            Pattern::Bind(var, inner) => format!("{} @ {}", self.bind(*var), self.pattern(inner)),
            Pattern::Literal(literal) => literal.written(),
            Pattern::Tuple(parts) => format!("({})", all(parts).join(", ")),
            Pattern::Case(class, case, fields) => self.case(*class, *case, &all(fields).join(", ")),
            Pattern::Nil => "Nil".to_owned(),
            Pattern::Cons(head, tail) => format!("({} :: {})", self.pattern(head), self.pattern(tail)),
            Pattern::Or(choices) => format!("({})", all(choices).join(" | ")),
        }
    }

    fn case(&self, class: ClassId, position: usize, fields: &str) -> String {
        let Case { name, has_brackets, .. } = &self.program.classes[class.0].cases[position];
        if *has_brackets { format!("{}({fields})", name.text) } else { name.text.to_string() }
    }

    fn class(&mut self, id: ClassId) {
        let class: &Class = &self.program.classes[id.0];
        let keyword: &str = match class.kind {
            ClassKind::Class if class.mutable => "mutable class",
            ClassKind::Trait if class.mutable => "mutable trait",
            ClassKind::Class => "class",
            ClassKind::Trait => "trait",
            ClassKind::Enum if class.mutable => "mutable enum",
            ClassKind::Enum => "enum",
            ClassKind::Node => "inner class",
            ClassKind::Extern(_) => "extern type",
        };
        let types = class.types.iter().map(|param| self.notation.binder(param.var, &param.name));
        let captures = class.captures.iter().map(|param| self.notation.capture_param(param));
        let types: String = bracketed(types.chain(captures).collect());
        let parent = class.parent.clone().map(|parent| Type::pure(Shape::Object(parent)));
        let parent: String =
            parent.map_or(String::new(), |parent| format!(" extends {}", self.notation.ty(&parent)));
        self.line(&format!("{keyword} {}{types}{parent}", class.name.text));
        for (position, case) in class.cases.iter().enumerate() {
            let fields = class.fields[case.fields.clone()].iter().map(|field| self.notation.ty(&field.ty));
            self.line(&format!("  case {}", self.case(id, position, &comma(fields))));
        }
        for field in class.fields.iter().filter(|_| class.cases.is_empty()) {
            let kind: &str = match field.kind {
                FieldKind::Var => "var",
                FieldKind::Pure => "pure",
                FieldKind::Owned => "owned",
                FieldKind::OwnedVar => "owned var",
                FieldKind::Borrowed => "borrowed",
            };
            self.line(&format!("  {kind} {}: {}", field.name.text, self.notation.ty(&field.ty)));
        }
        for slot in &class.slots {
            let ty: Type = Type::function(slot.signature.clone(), Captures::EMPTY);
            self.line(&format!("  slot {}: {}", slot.name.text, self.notation.ty(&ty)));
        }
        for implementation in &class.implementations {
            let (slot, function) =
                (self.callee(Callee::Slot(implementation.slot)), self.notation.var(implementation.function));
            self.line(&format!("  {slot} = {function}"));
        }
    }

    fn function(&mut self, function: &Function, name: &str) {
        let signature = &function.signature;
        let captures: String = if function.captures.is_empty() {
            String::new()
        } else {
            self.notation.captures(&function.captures)
        };
        let binders: String = self.notation.binders(signature);
        let lock: String = if signature.lock.is_trivial() {
            String::new()
        } else {
            format!(" lock{}", self.notation.lock(&signature.lock).trim_end())
        };
        let head: String =
            format!("let {name} = fun{captures}{binders}{lock}: {}", self.notation.packed(&signature.result));
        match &function.body {
            Body::Block(block) => self.section(&format!("{head} =>"), block),
            Body::Extern(_) => self.line(&format!("{head} => extern")),
        }
    }

    fn binding(&mut self, binding: &Let) {
        let roots: String = comma(binding.roots.iter().map(|root| self.notation.unique(*root, "c", true)));
        let var: String = self.bind(binding.var);
        let head: String =
            if roots.is_empty() { format!("let {var} =") } else { format!("let <{roots}, {var}> =") };
        match &binding.term {
            Term::Block(block) => self.section(&head, block),
            Term::If(condition, then, otherwise) => {
                self.section(&format!("{head} if {} then", self.notation.var(*condition)), then);
                self.section("else", otherwise);
            }
            Term::While(condition, body) => {
                self.section(&format!("{head} while"), condition);
                self.section("do", body);
            }
            Term::For { index, from, until, body } => {
                let (from, until): (String, String) = (self.notation.var(*from), self.notation.var(*until));
                self.section(&format!("{head} for {} <- {from} until {until} do", self.bind(*index)), body);
            }
            Term::ForEach { element, list, body } => {
                self.section(
                    &format!("{head} for {} <- {} do", self.bind(*element), self.notation.var(*list)),
                    body,
                );
            }
            Term::Match(value, arms) => {
                self.line(&format!("{head} {} match", self.notation.var(*value)));
                for arm in arms {
                    let case: String = format!("case {}", self.pattern(&arm.pattern));
                    arm.guard.iter().for_each(|guard| self.section(&format!("{case} if"), guard));
                    self.section(
                        &if arm.guard.is_some() { "=>".to_owned() } else { format!("{case} =>") },
                        &arm.body,
                    );
                }
            }
            Term::Par(left, right) => {
                self.section(&format!("{head} par {}", self.notation.captures(&left.uses)), &left.block);
                self.section(&format!("and {}", self.notation.captures(&right.uses)), &right.block);
            }
            term => self.line(&format!("{head} {}", self.flat_term(term))),
        }
    }

    fn flat_term(&self, term: &Term) -> String {
        let var = |var: &Var| -> String { self.notation.var(*var) };
        match term {
            Term::Literal(literal) => literal.written(),
            Term::Sub(value, ty) => format!("{}: {}", var(value), self.notation.ty(ty)),
            Term::Widen(value, ty) => format!("{} as {}", var(value), self.notation.ty(ty)),
            Term::Reader(object) => format!("ro {}", var(object)),
            Term::Call(call) => self.call(call),
            Term::Aliases(holder) => format!("aliases {}", var(holder)),
            Term::NewNode(arena, class, args, fields) => format!(
                "new {}{}({}) in {}",
                self.program.classes[class.0].name.text,
                bracketed(self.types(args)),
                self.vars(fields),
                var(arena)
            ),
            Term::SelectNode(place) => self.node_field(*place),
            Term::AssignNode(place, value) => format!("{} := {}", self.node_field(*place), var(value)),
            Term::Alloc(value, _) => format!("alloc {}", var(value)),
            Term::Read(cell) => format!("read {}", var(cell)),
            Term::Write(cell, value) => format!("{} := {}", var(cell), var(value)),
            Term::Dealloc(object) => format!("dealloc {}", var(object)),
            Term::Freeze(object) => format!("freeze {}", var(object)),
            Term::Tuple(parts) => format!("({})", self.vars(parts)),
            Term::Project(tuple, index) => format!("{}._{}", var(tuple), index + 1),
            Term::Collection(kind, element, items) => {
                format!("{kind:?}[{}]({})", self.notation.ty(element), self.vars(items))
            }
            Term::Unary(op, operand) => format!("{}{}", op.text(), var(operand)),
            Term::Binary(op, left, right) => format!("{} {} {}", var(left), op.text(), var(right)),
            Term::New(class, args, fields) => {
                format!(
                    "new {}{}({})",
                    self.program.classes[class.0].name.text,
                    bracketed(self.types(args)),
                    self.vars(fields)
                )
            }
            Term::Convert(number, to) => format!("{} as {}", var(number), to.name()),
            Term::Exit(exit) => {
                format!("exit {} {}", var(&exit.label), self.packed(exit.value, &exit.witnesses))
            }
            Term::Select(path) => self.notation.path(path),
            Term::Assign(path, value) => format!("{} := {}", self.notation.path(path), var(value)),
            Term::Block(_)
            | Term::If(..)
            | Term::Match(..)
            | Term::While(..)
            | Term::ForEach { .. }
            | Term::For { .. }
            | Term::Par(..)
            | Term::Error => "?".to_owned(),
        }
    }

    fn node_field(&self, NodeField { arena, node, field }: NodeField) -> String {
        format!("{} in {}", self.notation.path(&Path::of(node).select(&[field])), self.notation.var(arena))
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Var(function) => self.notation.var(function),
            Callee::Builtin(Builtin::Scalar(scalar)) => format!("#{}", names::of_library(scalar.name())),
            Callee::Builtin(Builtin::Atomic(op, _)) => format!("#Atomic.{op:?}"),
            Callee::Builtin(builtin) => format!("#{builtin:?}").replace('(', ".").replace(')', ""),
            Callee::Case(class, case) => self.program.classes[class.0].cases[case].name.text.to_string(),
            Callee::Slot(slot) => {
                let owner: &Class = &self.program.classes[slot.owner.0];
                format!("{}#{}", owner.name.text, owner.slots[slot.index].name.text)
            }
        }
    }

    fn call(&self, call: &Call) -> String {
        let sets = call.captures.iter().map(|set| self.notation.captures(set));
        let generics: String = bracketed(self.types(&call.types).into_iter().chain(sets).collect());
        let unlock: &str = if call.captures.is_empty() { "" } else { "unlock " };
        format!("{unlock}{}{generics}({})", self.callee(call.callee), self.vars(&call.args))
    }
}

fn bracketed(parts: Vec<String>) -> String {
    if parts.is_empty() { String::new() } else { format!("[{}]", parts.join(", ")) }
}
