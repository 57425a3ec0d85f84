//! Blocks: `let`, `unpack`, `pack`, and the sequential composition between them.

use super::context::{Binding, Context, Root};
use super::jumps::Flow;
use super::separation::Separation;
use super::subtyping::Shapes;
use super::{Judgment, Typing, require};
use crate::calculus::{Block, Capability, Captures, Let, Mode, Packed, Path, Statement, Term, Type, Var};

impl Context<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Judgment<Typing> {
        self.wf_packed(&block.ty)?;
        let start: u32 = self.now();
        self.blocks += 1;
        let labels: usize = self.labels.len();
        let typing: Typing = self.scoped(|context| {
            if let Some(label) = block.label {
                context.bind(label, Binding::Label)?;
                context.labels.push((label, block.ty.clone()));
            }
            let (mut uses, mut flow): (Captures, Flow) = (Captures::EMPTY, Flow::default());
            let mut taken: Vec<Var> = Vec::new();
            for statement in &block.statements {
                match statement {
                    Statement::Let(binding) => {
                        let (used, next): (Captures, Flow) =
                            context.r#let(binding, &mut taken).map_err(|fault| fault.at(binding.span))?;
                        flow.then(&uses, next);
                        uses.add(&used);
                    }
                    Statement::Functions { classes, functions } => context.functions(classes, functions)?,
                }
            }
            let packed: Captures = context.pack(block.value, &block.witnesses, &block.ty)?;
            context.kill(&packed);
            uses.add(&packed);
            flow.map(|roots| context.outside(roots, start));
            let uses: Captures = flow.land(block.label, context.outside(&uses, start));
            Ok(Typing { ty: block.ty.clone(), uses, flow })
        })?;
        self.labels.truncate(labels);
        self.blocks -= 1;
        Ok(typing)
    }

    /// One statement. `taken` holds the origins of all that the statements before it consumed.
    fn r#let(&mut self, binding: &Let, taken: &mut Vec<Var>) -> Judgment<(Captures, Flow)> {
        let Typing { ty, uses, flow } = self.term(&binding.term)?;
        require(
            taken.iter().all(|root| self.seq(*root, &uses)),
            "let",
            "what was consumed is separate from what follows",
        )?;
        let origin: Vec<Var> = self.origin(&uses);
        self.kill(&uses);
        require(binding.roots.len() == ty.witnesses.len(), "unpack", "each witness gets one root")?;
        self.unpack(&binding.roots, &origin)?;
        for root in origin {
            if !taken.contains(&root) {
                taken.push(root);
            }
        }
        let (alias, identity): (Option<Capability>, Option<Path>) = match &binding.term {
            Term::Reader(object) => {
                (Some(self.path_of(*object).qualified(Mode::Read)), Some(self.identity(*object)))
            }
            Term::Sub(object, _) => (None, Some(self.identity(*object))),
            Term::Select(path) => self.walk(path).map(|end| (end.capability, end.identity))?,
            _ => (None, None),
        };
        let opened: Type =
            if binding.roots.is_empty() { ty.ty } else { ty.renamed(&binding.roots, &self.supply) };
        self.bind_alias(binding.var, opened, alias, identity)?;
        Ok((uses, flow))
    }

    fn unpack(&mut self, roots: &[Var], origin: &[Var]) -> Judgment {
        roots.iter().try_for_each(|root| {
            let witness: Root = Root { consumable: true, origin: Some(origin.to_vec()), ..Root::default() };
            self.bind(*root, Binding::Capture(witness))
        })
    }

    /// The roots that `uses` consumes, with each witness of this function traced to its own origin.
    fn origin(&self, uses: &Captures) -> Vec<Var> {
        let mut origin: Vec<Var> = Vec::new();
        if !uses.has_mode(Mode::Consume) {
            return origin;
        }
        for consumed in uses.iter().filter(|element| element.mode == Mode::Consume).map(Capability::var) {
            match self.root(consumed) {
                Some(Root { origin: Some(sources), .. }) if self.is_of_this_function(consumed) => {
                    origin.extend(sources)
                }
                _ => origin.push(consumed),
            }
        }
        origin.sort_unstable();
        origin.dedup();
        origin
    }

    /// `{consume root} ; later`, by `seq-sep`. Only consumed roots come here, which is `seq-access-only`.
    /// A consumable root of `later` needs no proof: it is alive, so it is another root, or the new owner.
    fn seq(&self, root: Var, later: &Captures) -> bool {
        let consumed: Capability = Capability::new(root, Mode::Consume);
        let mut separation: Separation<'_, '_> = Separation::new(self);
        let mut pending: Vec<Capability> = later.iter().cloned().collect();
        let mut seen: Captures = Captures::EMPTY;
        while let Some(capability) = pending.pop() {
            if self.consumable(&capability.clone().into()) || separation.pair(&consumed, &capability) {
                continue;
            }
            let Some(above) = self.sc_var(&capability) else { return false };
            if !seen.covers(&capability) {
                seen.insert(Capability::new(capability.var(), capability.mode));
                pending.extend(above.iter().cloned());
            }
        }
        true
    }

    /// The premises on the witnesses of a pack or of a consumer's argument; gives the charge.
    pub(super) fn witnesses(&self, witnesses: &[Captures], rule: &'static str) -> Judgment<Captures> {
        let mut all: Captures = Captures::EMPTY;
        for witness in witnesses {
            self.wf_captures(witness)?;
            all.add(witness);
        }
        require(self.access_only(&all), rule, "the witnesses are access-only")?;
        let charge: Captures = self.charge(&all.qualified(Mode::Consume), rule)?;
        require(self.disjoint(witnesses) || self.own_parts(witnesses), rule, "the witnesses are disjoint")?;
        Ok(charge)
    }

    pub(super) fn pack(&mut self, value: Var, witnesses: &[Captures], ty: &Packed) -> Judgment<Captures> {
        require(witnesses.len() == ty.witnesses.len(), "pack", "each variable gets one witness")?;
        let opened: Type = ty.opened(witnesses, &self.supply);
        let charge: Captures = self.witnesses(witnesses, "pack")?;
        require(self.has_type(value, &opened, Shapes::Same)?, "pack", "the value has the packed type")?;
        Ok(charge)
    }
}
