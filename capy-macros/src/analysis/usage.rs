//! How each stored variable is used: whether its last use may move it, and whether it can be a reference.

use super::definitions::{Definitions, Meaning};
use super::effects::{Effect, Effects, is_scalar, source, unchanging_params};
use super::terms::{class_made, operands};
use super::writers::{Writer, reads_own_slot};
use capy_core::calculus::{Arm, Block, Body, Function, Let, Statement, Term, Var};
use capy_core::instances::binders;
use capy_core::kernel::Checked;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::HashMap;
use std::ptr;

/// The compiler takes more than linear time on one long function.
const CHUNK: usize = 200;

/// A reference that must last over more writes is given up, so that granting one takes constant time.
const MOST_WRITES_PASSED: u32 = 16;

/// The runs of a block's statements that each become one Rust function.
pub fn chunks(block: &Block) -> Vec<&[Statement]> {
    let statements = block.statements.as_slice();
    if statements.len() <= 3 * CHUNK { vec![statements] } else { statements.chunks(CHUNK).collect() }
}

/// How many statements of each kind lie before some point of a function.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Moment {
    statements: u32,
    writes: u32,
    releases: u32,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    function: u32,
    region: u32,
    count: u32,
    last: Moment,
    /// The address of the operand that may move it, or 0.
    final_use: usize,
    is_reference: bool,
}

/// A function, loop, side of a `par` or chunk. No use inside one moves a variable from outside it.
#[derive(Default)]
struct Region {
    id: u32,
    outer: Vec<Var>,
}

/// A variable that could be a reference into `source`.
struct Loan {
    var: Var,
    source: Var,
    survives: Effect,
    start: Moment,
    is_own_slot: bool,
}

pub struct Usages {
    usages: Vec<Usage>,
    /// By the address of a side's block, or of a chunk's first statement.
    imports: HashMap<(usize, bool), Vec<Var>>,
    /// The variables that can be references if each of these closures is quiet.
    provisos: FxHashMap<Var, Vec<Var>>,
    /// The functions whose calls end no reference.
    quiet: FxHashSet<Var>,
    /// The loops that end none, by the address of each of their blocks.
    quiet_loops: FxHashSet<usize>,
}

impl Usages {
    /// With `lend` off, every read makes a copy.
    pub fn of(checked: &Checked, definitions: &Definitions<'_>, lend: bool) -> Usages {
        let usages = vec![Usage::default(); checked.program().supply.peek().index()];
        let mut walk = Walk {
            checked,
            definitions,
            effects: Effects::new(checked, definitions),
            found: Usages {
                usages,
                imports: HashMap::new(),
                provisos: FxHashMap::default(),
                quiet: FxHashSet::default(),
                quiet_loops: FxHashSet::default(),
            },
            writers: FxHashMap::default(),
            subjects: FxHashMap::default(),
            loans: Vec::new(),
            now: Moment::default(),
            function: 0,
            unchanging: Vec::new(),
            region: Region::default(),
            regions: 0,
        };
        walk.function(&checked.program().main);
        // A loan lengthens the life of its source, which may be an earlier loan.
        std::mem::take(&mut walk.loans).iter().rev().filter(|_| lend).for_each(|loan| walk.grant(loan));
        walk.found
    }

    /// Whether this very operand, which stands for `var`, may move it.
    pub fn is_final(&self, operand: &Var, var: Var) -> bool {
        self.usages[var.index()].final_use == ptr::from_ref(operand).addr()
    }

    pub fn is_unused(&self, var: Var) -> bool {
        self.usages[var.index()].count == 0
    }

    /// Whether its one use could take the expression that defines it.
    pub fn is_temporary(&self, var: Var) -> bool {
        matches!(self.usages[var.index()], Usage { count: 1, final_use: 1.., .. })
    }

    pub fn is_reference(&self, var: Var) -> bool {
        self.usages[var.index()].is_reference
    }

    /// The stored variables that one side of a `par` takes from outside.
    pub fn side_imports(&self, side: &Block) -> &[Var] {
        &self.imports[&(ptr::from_ref(side).addr(), true)]
    }

    /// The same for any chunk but a block's first.
    pub fn chunk_imports(&self, chunk: &[Statement]) -> &[Var] {
        &self.imports[&(chunk.as_ptr().addr(), false)]
    }

    /// The closures that must be quiet for `var` to be a reference, if it depends on any.
    pub fn proviso(&self, var: Var) -> Option<&[Var]> {
        self.provisos.get(&var).map(Vec::as_slice)
    }

    pub fn is_quiet(&self, function: Var) -> bool {
        self.quiet.contains(&function)
    }

    pub fn is_quiet_loop(&self, block: &Block) -> bool {
        self.quiet_loops.contains(&ptr::from_ref(block).addr())
    }
}

struct Walk<'a> {
    checked: &'a Checked,
    definitions: &'a Definitions<'a>,
    effects: Effects<'a>,
    found: Usages,
    loans: Vec<Loan>,
    /// Each write, by its function and the count of writes that it brings about.
    writers: FxHashMap<(u32, u32), Writer>,
    /// What each variable of a pattern is a part of.
    subjects: FxHashMap<Var, Var>,
    now: Moment,
    function: u32,
    /// The parameters of that function that nothing writes while it runs.
    unchanging: Vec<Var>,
    region: Region,
    regions: u32,
}

impl Walk<'_> {
    fn grant(&mut self, loan: &Loan) {
        let Usage { last, function, .. } = self.found.usages[loan.var.index()];
        let proviso = match loan.survives {
            Effect::Reads => self.closures_passed(loan, function, last),
            Effect::Writes => (last.releases <= loan.start.releases).then(Vec::new),
            Effect::Releases => Some(Vec::new()),
        };
        let Some(proviso) = proviso else { return };
        if proviso.is_empty() {
            self.found.usages[loan.var.index()].is_reference = true;
        } else {
            self.found.provisos.insert(loan.var, proviso);
        }
        let source = &mut self.found.usages[loan.source.index()];
        if source.function == function {
            (source.last, source.final_use) = (source.last.max(last), 0);
        }
    }

    /// The closures whose calls alone could overwrite what is lent before `last`. `None` if more could.
    fn closures_passed(&self, loan: &Loan, function: u32, last: Moment) -> Option<Vec<Var>> {
        if last.writes > loan.start.writes + MOST_WRITES_PASSED {
            return None;
        }
        let is_inside = |var: Var| var == loan.var || self.subjects.get(&var) == Some(&loan.var);
        let writers = (loan.start.writes + 1..=last.writes).map(|count| self.writers[&(function, count)]);
        writers
            .filter(|writer| !(loan.is_own_slot && writer.through.is_some_and(is_inside)))
            .map(|writer| writer.closure)
            .collect()
    }

    fn define(&mut self, var: Var) {
        let usage = &mut self.found.usages[var.index()];
        (usage.function, usage.region) = (self.function, self.region.id);
    }

    fn touch(&mut self, var: Var, operand: usize) {
        let usage = &mut self.found.usages[var.index()];
        if usage.region != self.region.id {
            return self.region.outer.push(var);
        }
        let is_repeated = usage.count > 0 && usage.last.statements == self.now.statements;
        usage.final_use = if is_repeated { 0 } else { operand };
        (usage.count, usage.last) = (usage.count + 1, self.now);
    }

    fn touch_all(&mut self, vars: &[Var]) {
        vars.iter().for_each(|var| self.touch(*var, 0));
    }

    fn operand(&mut self, operand: &Var) {
        let (definitions, var) = (self.definitions, self.definitions.resolve(*operand));
        match definitions.meaning(var) {
            Meaning::Stored => self.touch(var, ptr::from_ref(operand).addr()),
            Meaning::Known => self.touch_all(&definitions.function(var).captured),
            Meaning::Alias(_) | Meaning::Constant(_) => {}
        }
    }

    /// Gives the variables from outside that `walk` uses.
    fn in_region(&mut self, walk: impl FnOnce(&mut Self)) -> Vec<Var> {
        self.regions += 1;
        let outside = std::mem::replace(&mut self.region, Region { id: self.regions, outer: Vec::new() });
        walk(self);
        let mut outer = std::mem::replace(&mut self.region, outside).outer;
        outer.sort_unstable();
        outer.dedup();
        outer
    }

    /// What a function captures is used wherever the function is, not where it is defined.
    fn function(&mut self, function: &Function) {
        let Body::Block(block) = &function.body else { return };
        if self.effects.of_body(function.var) == Effect::Reads {
            self.found.quiet.insert(function.var);
        }
        let unchanging = std::mem::replace(&mut self.unchanging, unchanging_params(&function.signature));
        let outside = (self.function, self.now, unchanging);
        self.in_region(|this| {
            this.function = this.region.id;
            function.signature.params.iter().for_each(|param| this.define(param.var));
            this.block(block);
        });
        (self.function, self.now, self.unchanging) = outside;
    }

    fn block(&mut self, block: &Block) {
        let chunks = chunks(block);
        for (index, chunk) in chunks.iter().enumerate() {
            let walk = |this: &mut Self| {
                chunk.iter().for_each(|statement| this.statement(statement));
                if index + 1 == chunks.len() {
                    this.now.statements += 1;
                    this.operand(&block.value);
                }
            };
            if index == 0 {
                walk(self);
                continue;
            }
            let imports = self.in_region(walk);
            self.touch_all(&imports);
            self.found.imports.insert((chunk.as_ptr().addr(), false), imports);
            // To the next chunks, this one's variables are the block's own.
            chunk.iter().for_each(|statement| self.define_all(statement));
        }
    }

    fn define_all(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(binding) => self.define(binding.var),
            Statement::Functions { functions, .. } => {
                functions.iter().for_each(|function| self.define(function.var))
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.define_all(statement);
        self.now.statements += 1;
        match statement {
            Statement::Let(binding) if matches!(self.definitions.meaning(binding.var), Meaning::Stored) => {
                self.binding(binding);
            }
            Statement::Let(_) => {}
            Statement::Functions { functions, .. } => {
                for function in functions {
                    self.function(function);
                    if let Meaning::Stored = self.definitions.meaning(function.var) {
                        self.touch_all(&self.definitions.function(function.var).captured);
                    }
                }
            }
        }
    }

    /// Keeps the variable where it is until now.
    fn hold(&mut self, var: Var) {
        self.touch_all(&self.definitions.stored([var].into_iter()));
    }

    /// A pattern looks only into what never changes, so its variables can be references into the subject.
    fn arm(&mut self, subject: Var, arm: &Arm) {
        self.hold(subject);
        for var in arm.pattern.binders() {
            self.define(var);
            if !is_scalar(self.checked.type_of(var)) {
                let source = self.definitions.resolve(subject);
                self.subjects.insert(var, source);
                self.loans.push(Loan {
                    var,
                    source,
                    survives: Effect::Releases,
                    start: self.now,
                    is_own_slot: false,
                });
            }
        }
        arm.guard.iter().chain([&arm.body]).for_each(|block| self.block(block));
    }

    fn binding(&mut self, Let { var, term, .. }: &Let) {
        let effect = self.effects.of(term);
        if effect >= Effect::Writes {
            self.now.writes += 1;
            let writer = Writer::of(term, effect, self.checked, self.definitions);
            self.writers.insert((self.function, self.now.writes), writer);
        }
        self.now.releases += u32::from(effect == Effect::Releases);
        operands(term).into_iter().for_each(|operand| self.operand(operand));
        if let Some((source, survives)) =
            source(term, self.checked, self.definitions).filter(|_| !is_scalar(self.checked.type_of(*var)))
        {
            let source = self.definitions.resolve(source);
            let survives = if self.unchanging.contains(&source) { Effect::Releases } else { survives };
            let is_own_slot = reads_own_slot(term, self.checked, self.definitions);
            self.loans.push(Loan { var: *var, source, survives, start: self.now, is_own_slot });
        }
        if let Some(class) = class_made(term) {
            self.touch_all(&self.definitions.environment(class));
        }
        let inner = term.blocks().into_iter();
        match term {
            Term::Match(subject, arms) => arms.iter().for_each(|arm| self.arm(*subject, arm)),
            Term::While(..) | Term::For { .. } | Term::ForEach { .. } => {
                let writes: u32 = self.now.writes;
                let outer = self.in_region(|this| {
                    binders(term).into_iter().for_each(|var| this.define(var));
                    inner.for_each(|block| this.block(block));
                });
                if self.now.writes == writes {
                    let blocks = term.blocks().into_iter();
                    self.found.quiet_loops.extend(blocks.map(|block| ptr::from_ref(block).addr()));
                }
                self.touch_all(&outer);
                if let Term::ForEach { list, .. } = term {
                    self.hold(*list);
                }
            }
            Term::Par(..) => {
                // Either side may still run when the other ends.
                let sides: Vec<_> =
                    inner.map(|side| (side, self.in_region(|this| this.block(side)))).collect();
                for (side, imports) in sides {
                    self.touch_all(&imports);
                    self.found.imports.insert((ptr::from_ref(side).addr(), true), imports);
                }
            }
            _ => inner.for_each(|block| self.block(block)),
        }
    }
}
