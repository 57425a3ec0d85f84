//! `xs.filter(p).map(f).sum` as one `foldLeft`, where nothing but a panic could tell the difference.

use super::callable::Argument;
use super::function::{BodySource, Outcome};
use super::postfix::Head;
use crate::calculus::{Builtin, Callee, Literal, Number, Shape, Signature, Statement, Term, Type, Var};
use crate::operator::BinaryOp;
use crate::span::{Name, Span};
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Pipelines {
    /// By its result, each `map` or `filter` whose closure only reads.
    stages: FxHashMap<Var, Stage>,
    /// The functions that neither print nor talk, nor call what might.
    quiet: FxHashSet<Var>,
    /// How many calls so far were not of that kind.
    noises: usize,
}

#[derive(Clone, Copy)]
struct Stage {
    is_filter: bool,
    source: Var,
    function: Var,
}

impl Pipelines {
    pub fn noises(&self) -> usize {
        self.noises
    }

    /// `before` is the count from before the body of `function`.
    pub fn note_function(&mut self, function: Var, before: usize) {
        if self.noises == before {
            self.quiet.insert(function);
        }
    }
}

impl Checker<'_> {
    pub(super) fn note_call(&mut self, callable: &Callable, args: &[Var], result: Var) {
        let is_quiet: bool = match callable.callee {
            Callee::Var(function) => self.pipelines.quiet.contains(&function),
            Callee::Builtin(builtin) => matches!(
                builtin,
                Builtin::Scalar(_)
                    | Builtin::Get(_)
                    | Builtin::Size(_)
                    | Builtin::Find
                    | Builtin::Cons
                    | Builtin::Panic
            ),
            Callee::Case(..) => true,
            Callee::Slot(_) => false,
        };
        self.pipelines.noises += usize::from(!is_quiet);
        if let (Some(("Array" | "Buffer" | "List" | "Range", name, _)), &[source, function]) =
            (&callable.origin, args)
            && matches!(&**name, "map" | "filter")
            && self.env.reads_only(&self.env.type_of(function).captures)
            && !self.env.is_holder(&self.env.type_of(result))
        {
            self.pipelines.stages.insert(result, Stage { is_filter: &**name == "filter", source, function });
        }
    }

    /// `value.name`, if that ends a run of stages with a sum or a size.
    pub(super) fn fused(&mut self, value: Var, name: &Name, span: Span) -> Option<Var> {
        let total: Number = match (&*name.text, self.element_of(value)?.as_number()) {
            ("sum", number) => number?,
            ("size" | "length", _) => Number::Int,
            _ => return None,
        };
        let (stages, retracted): (Vec<Stage>, Vec<Var>) = self.stages_of(value);
        let (source, ty): (Var, Type) = (stages.first()?.source, Type::number(total));
        let element: Type = self.element_of(source)?;
        let fold = self.library_method(source, &Name { text: "foldLeft".into(), span }, span)?;
        let Head::Callable(fold) = self.overload(&fold, Some(1)) else { return None };
        self.emitter.retract(&retracted);
        let mut signature: Signature = unfinished();
        [ty.clone(), element]
            .into_iter()
            .for_each(|ty| self.add_param(&mut signature, None, false, ty, &[], span));
        let (so_far, first, counts): (Var, Var, bool) =
            (signature.params[0].var, signature.params[1].var, &*name.text != "sum");
        let mut body =
            |checker: &mut Self, _: Option<&Type>| checker.through(&stages, so_far, first, counts, span);
        let step: Var =
            self.closure(signature, Outcome::Checked(ty.into()), BodySource::Built(&mut body), span);
        let zero: Var = self.literal(Literal::integer(total, 0), span);
        Some(self.call(
            &fold,
            &Generics::default(),
            &[Argument::Value(zero, span), Argument::Value(step, span)],
            None,
            span,
        ))
    }

    /// The type of the elements of a list, an array, a buffer or a range, if it names nothing that is written.
    fn element_of(&self, value: Var) -> Option<Type> {
        let ty: Type = self.env.type_of(value);
        let element: Type = match &ty.shape {
            Shape::List(element) => Type::clone(element),
            _ if self.env.is_library(&ty, "Range") => Type::INT,
            _ => ty.as_object()?.args.first()?.clone(),
        };
        Some(element).filter(|element| self.env.reads_only(&element.mentions()) && !element.has_error())
    }

    /// The stages that give `value`, first to last, and the variables between them.
    fn stages_of(&self, mut value: Var) -> (Vec<Stage>, Vec<Var>) {
        let (mut stages, mut between): (Vec<Stage>, Vec<Var>) = (Vec::new(), Vec::new());
        loop {
            let result: Var = self.env.path_of(value).var();
            let with_this: Vec<Var> = [&between[..], &[value, result]].concat();
            let is_harmless = |statement: &Statement| match statement {
                Statement::Let(binding) => {
                    with_this.contains(&binding.var) || matches!(binding.term, Term::Literal(_))
                }
                Statement::Functions { .. } => true,
            };
            let is_last: bool = self.emitter.since(result).is_some_and(|rest| rest.iter().all(is_harmless));
            let is_noisy = |stage: &Stage| !self.pipelines.quiet.contains(&stage.function);
            match self.pipelines.stages.get(&result).filter(|_| is_last && self.env.name_of(result).is_none())
            {
                Some(stage)
                    if !(is_noisy(stage) && stages.iter().any(is_noisy))
                        && self.element_of(stage.source).is_some() =>
                {
                    stages.insert(0, *stage);
                    (value, between) = (stage.source, with_this);
                }
                _ => return (stages, between),
            }
        }
    }

    /// `so_far`, with what `stages` make of `element` added or counted.
    fn through(&mut self, stages: &[Stage], so_far: Var, element: Var, counts: bool, span: Span) -> Var {
        let Some((stage, rest)) = stages.split_first() else {
            let term: Var = if counts { self.literal(Literal::Int(1), span) } else { element };
            return self.binary(BinaryOp::Add, so_far, term, span);
        };
        let result: Var = self.apply_value(stage.function, &[Argument::Value(element, span)], None, span);
        if !stage.is_filter {
            return self.through(rest, so_far, result, counts, span);
        }
        self.choose(result, self.env.type_of(so_far), span, |checker, holds| {
            if holds { checker.through(rest, so_far, element, counts, span) } else { so_far }
        })
    }
}
