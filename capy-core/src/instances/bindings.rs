//! What each variable of a program is, whatever the type arguments are.

use crate::calculus::{Block, Body, ClassKind, Function, Program, Statement, Term, Var};
use std::rc::Rc;

#[derive(Clone)]
pub enum Binding<'a> {
    /// A value, with this many type parameters around its binder.
    Value(usize),
    /// Another name for this variable, which is no alias itself.
    Alias(Var),
    /// A function, with the type parameters around it and then its own.
    Function(&'a Function, Rc<[Var]>),
}

pub struct Bindings<'a> {
    bindings: Vec<Binding<'a>>,
    statements: usize,
    has_type_parameters: bool,
}

/// The variables that a term binds for its blocks.
pub fn binders(term: &Term) -> Vec<Var> {
    match term {
        Term::For { index: var, .. } | Term::ForEach { element: var, .. } => vec![*var],
        Term::Match(_, arms) => arms.iter().flat_map(|arm| arm.pattern.binders()).collect(),
        _ => Vec::new(),
    }
}

impl<'a> Bindings<'a> {
    pub fn of(program: &'a Program) -> Bindings<'a> {
        let bindings: Vec<Binding<'a>> = vec![Binding::Value(0); program.supply.peek().index()];
        let has_type_parameters: bool =
            program.classes.iter().any(|class| class.kind == ClassKind::Enum && !class.types.is_empty());
        let mut this: Bindings<'a> = Bindings { bindings, statements: 0, has_type_parameters };
        this.function(&program.main, &[]);
        this
    }

    pub fn statements(&self) -> usize {
        self.statements
    }

    pub fn has_type_parameters(&self) -> bool {
        self.has_type_parameters
    }

    pub fn resolve(&self, var: Var) -> Var {
        if let Binding::Alias(source) = self.bindings[var.index()] { source } else { var }
    }

    /// Never an alias.
    pub fn get(&self, var: Var) -> &Binding<'a> {
        &self.bindings[self.resolve(var).index()]
    }

    fn function(&mut self, function: &'a Function, outer: &[Var]) {
        let own = function.signature.types.iter().map(|param| param.var);
        let types: Rc<[Var]> = outer.iter().copied().chain(own).collect();
        self.has_type_parameters |= !types.is_empty();
        for param in &function.signature.params {
            self.bindings[param.var.index()] = Binding::Value(types.len());
        }
        self.bindings[function.var.index()] = Binding::Function(function, types.clone());
        if let Body::Block(block) = &function.body {
            self.block(block, &types);
        }
    }

    fn block(&mut self, block: &'a Block, types: &[Var]) {
        self.statements += block.statements.len() + 1;
        for statement in &block.statements {
            match statement {
                Statement::Functions { functions, .. } => {
                    functions.iter().for_each(|function| self.function(function, types))
                }
                Statement::Let(binding) => {
                    self.bindings[binding.var.index()] = match binding.term {
                        Term::Sub(var, _) | Term::Reader(var) | Term::Aliases(var) | Term::Freeze(var) => {
                            Binding::Alias(self.resolve(var))
                        }
                        _ => Binding::Value(types.len()),
                    };
                    for var in binders(&binding.term) {
                        self.bindings[var.index()] = Binding::Value(types.len());
                    }
                    binding.term.blocks().into_iter().for_each(|block| self.block(block, types));
                }
            }
        }
    }
}
