//! Which variables exist at run time, and which of them each function needs as extra parameters.

use super::terms::{class_made, operands};
use capy_core::calculus::{
    Block, Body, Builtin, Callee, Class, ClassId, Constructor, Function, Let, Literal, Program, Statement,
    Term, Type, Var,
};
use capy_core::instances::binders;

/// A function that would take more extra parameters is boxed where it is defined. Otherwise a chain of
/// functions that each capture one more variable would take quadratic space.
const MOST_CAPTURED: usize = 24;

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// A Rust variable.
    Stored,
    /// Another name for this variable, which is no alias itself.
    Alias(Var),
    Constant(&'a Literal),
    /// A function that is called directly.
    Known,
}

pub struct Definition<'a> {
    pub function: &'a Function,
    /// How many type parameters the functions around it have.
    pub outer_types: usize,
    /// The stored variables that it needs, in order.
    pub captured: Vec<Var>,
    /// Functions are numbered from 1, each after those that it mentions.
    pub order: usize,
    /// Whether it is known to reach a `par`. A call of a stored closure or through a trait is not followed.
    pub forks: bool,
    mentions: Vec<Var>,
    /// Its position on the stack of the search for cycles.
    open_at: Option<usize>,
}

pub struct Definitions<'a> {
    program: &'a Program,
    meanings: Vec<Meaning<'a>>,
    /// How many functions stand around each variable's binder.
    depths: Vec<u16>,
    /// For each variable that is a function, its index in `functions`.
    indices: Vec<u32>,
    functions: Vec<Definition<'a>>,
    pub statement_count: usize,
    /// Whether the program has a `spawn`.
    pub spawns: bool,
    /// Whether it uses a channel, a mutex or an atomic, so that one side of a `par` may wait for the other.
    pub waits: bool,
}

/// The function that is being walked.
struct Enclosing {
    depth: u16,
    types: usize,
    forks: bool,
    mentions: Vec<Var>,
}

/// The functions that are reached from an instance, by code that may not have them in scope.
fn carried(class: &Class) -> impl Iterator<Item = Var> {
    class.implementations.iter().map(|given| given.function).chain(class.to_string)
}

fn is_shared_by_threads(ty: &Type) -> bool {
    let constructor = ty.as_object().map(|object| object.constructor);
    matches!(constructor, Some(Constructor::Channel | Constructor::Mutex | Constructor::Atomic))
}

impl<'a> Definitions<'a> {
    pub fn of(program: &'a Program) -> Definitions<'a> {
        let count = program.supply.peek().index();
        let mut this = Definitions {
            program,
            meanings: vec![Meaning::Stored; count],
            depths: vec![0; count],
            indices: vec![0; count],
            functions: Vec::new(),
            statement_count: 0,
            spawns: false,
            waits: false,
        };
        let mut outside = Enclosing { depth: 0, types: 0, forks: false, mentions: Vec::new() };
        this.group(std::slice::from_ref(&program.main), &mut outside);
        let mut numbered = 0;
        for index in 0..this.functions.len() {
            this.close(index, &mut Vec::new(), &mut numbered);
        }
        this
    }

    pub fn meaning(&self, var: Var) -> Meaning<'a> {
        self.meanings[var.index()]
    }

    pub fn resolve(&self, var: Var) -> Var {
        if let Meaning::Alias(source) = self.meanings[var.index()] { source } else { var }
    }

    pub fn function(&self, var: Var) -> &Definition<'a> {
        &self.functions[self.indices[var.index()] as usize]
    }

    /// The stored variables behind `vars`, in order and each once.
    pub fn stored(&self, vars: impl Iterator<Item = Var>) -> Vec<Var> {
        let mut stored: Vec<Var> = Vec::new();
        for var in vars.map(|var| self.resolve(var)) {
            match self.meaning(var) {
                Meaning::Stored => stored.push(var),
                Meaning::Known => stored.extend(&self.function(var).captured),
                Meaning::Alias(_) | Meaning::Constant(_) => {}
            }
        }
        stored.sort_unstable();
        stored.dedup();
        stored
    }

    /// What an instance carries for the methods that are called through a trait, and for printing.
    pub fn environment(&self, class: ClassId) -> Vec<Var> {
        self.stored(carried(&self.program.classes[class.0]))
    }

    pub fn forks(&self, var: Var) -> bool {
        let var = self.resolve(var);
        matches!(self.meaning(var), Meaning::Known) && self.function(var).forks
    }

    pub fn block_forks(&self, block: &Block) -> bool {
        block.statements.iter().any(|statement| {
            let Statement::Let(Let { term, .. }) = statement else { return false };
            matches!(term, Term::Par(..))
                || operands(term).into_iter().any(|var| self.forks(*var))
                || term.blocks().into_iter().any(|block| self.block_forks(block))
        })
    }

    fn mention(&self, var: Var, enclosing: &mut Enclosing) {
        let var = self.resolve(var);
        if self.depths[var.index()] < enclosing.depth {
            enclosing.mentions.push(var);
        }
    }

    fn group(&mut self, functions: &'a [Function], outer: &mut Enclosing) {
        for function in functions {
            self.meanings[function.var.index()] = Meaning::Known;
            self.depths[function.var.index()] = outer.depth;
        }
        for function in functions {
            let (signature, depth) = (&function.signature, outer.depth + 1);
            let mut inner = Enclosing {
                depth,
                types: outer.types + signature.types.len(),
                forks: false,
                mentions: Vec::new(),
            };
            signature.params.iter().for_each(|param| self.depths[param.var.index()] = depth);
            self.waits |= signature.any_part(&mut is_shared_by_threads);
            if let Body::Block(block) = &function.body {
                self.block(block, &mut inner);
            }
            outer.forks |= inner.forks;
            let mut mentions = inner.mentions;
            mentions.sort_unstable();
            mentions.dedup();
            mentions.iter().for_each(|var| self.mention(*var, outer));
            self.indices[function.var.index()] = self.functions.len() as u32;
            let (outer_types, captured) = (outer.types, Vec::new());
            self.functions.push(Definition {
                function,
                outer_types,
                captured,
                order: 0,
                forks: inner.forks,
                mentions,
                open_at: None,
            });
        }
    }

    fn block(&mut self, block: &'a Block, enclosing: &mut Enclosing) {
        self.statement_count += block.statements.len() + 1;
        for statement in &block.statements {
            match statement {
                Statement::Functions { functions, .. } => self.group(functions, enclosing),
                Statement::Let(binding) => {
                    self.depths[binding.var.index()] = enclosing.depth;
                    self.meanings[binding.var.index()] = self.term(&binding.term, enclosing);
                }
            }
        }
        self.mention(block.value, enclosing);
    }

    fn term(&mut self, term: &'a Term, enclosing: &mut Enclosing) -> Meaning<'a> {
        match term {
            Term::Literal(literal) => return Meaning::Constant(literal),
            Term::Sub(var, _) | Term::Reader(var) | Term::Aliases(var) | Term::Freeze(var) => {
                return Meaning::Alias(self.resolve(*var));
            }
            Term::Call(call) => {
                self.spawns |= call.callee == Callee::Builtin(Builtin::Spawn);
                self.waits |= matches!(
                    call.callee,
                    Callee::Builtin(Builtin::Send | Builtin::Receive | Builtin::Lock | Builtin::Atomic(..))
                );
            }
            _ => {}
        }
        if let Some(class) = class_made(term) {
            carried(&self.program.classes[class.0]).for_each(|function| self.mention(function, enclosing));
        }
        binders(term).into_iter().for_each(|var| self.depths[var.index()] = enclosing.depth);
        enclosing.forks |= matches!(term, Term::Par(..));
        operands(term).into_iter().for_each(|var| self.mention(*var, enclosing));
        term.blocks().into_iter().for_each(|block| self.block(block, enclosing));
        Meaning::Stored
    }

    /// Tarjan's search for the functions that call each other. Gives the lowest open position that is reached.
    fn close(&mut self, index: usize, open: &mut Vec<usize>, numbered: &mut usize) -> usize {
        match &self.functions[index] {
            Definition { order: 1.., .. } => return usize::MAX,
            Definition { open_at: Some(position), .. } => return *position,
            _ => {}
        }
        let position = open.len();
        self.functions[index].open_at = Some(position);
        open.push(index);
        let mut lowest = usize::MAX;
        for var in self.functions[index].mentions.clone() {
            if let Meaning::Known = self.meaning(var) {
                lowest = lowest.min(self.close(self.indices[var.index()] as usize, open, numbered));
            }
        }
        if lowest < position {
            return lowest;
        }
        let cycle = open.split_off(position);
        let captured =
            self.stored(cycle.iter().flat_map(|member| self.functions[*member].mentions.iter().copied()));
        let members = || cycle.iter().map(|member| &self.functions[*member]);
        let forks =
            members().any(|member| member.forks || member.mentions.iter().any(|var| self.forks(*var)));
        *numbered += 1;
        for member in cycle {
            let definition = &mut self.functions[member];
            (definition.captured, definition.order, definition.forks) = (captured.clone(), *numbered, forks);
        }
        let function = self.functions[index].function;
        let is_recursive = lowest == position;
        if captured.len() > MOST_CAPTURED && !is_recursive && self.can_be_boxed(function) {
            self.meanings[function.var.index()] = Meaning::Stored;
        }
        usize::MAX
    }

    fn can_be_boxed(&self, function: &Function) -> bool {
        let mut methods = self.program.classes.iter().flat_map(carried);
        function.signature.types.is_empty() && !methods.any(|method| method == function.var)
    }
}
