//! Calls. One call is a run of the paper's eliminations: `tapp`, `capp` and `consumer-app`, `app`, `unlock`.

use super::context::Context;
use super::jumps::Flow;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Bound, Builtin, Call, Callee, Captures, Lock, Path, Shape, Signature, Substitution, Type, TypeParam,
};
use std::rc::Rc;

impl Context<'_> {
    pub(super) fn call(&mut self, call: &Call) -> Judgment<Typing> {
        let mut types: Vec<Type> = call.types.clone();
        let owned: Option<Type> = types.last().and_then(Type::owned).cloned();
        let (signature, captured): (Rc<Signature>, Captures) = self.callee(call.callee, owned.is_some())?;
        if let (Some(last), Some(owned)) = (types.last_mut(), owned) {
            *last = owned;
        }
        require(
            call.captures.len() == signature.captures.len(),
            "capp",
            "each capture parameter gets one argument",
        )?;
        require(call.args.len() == signature.params.len(), "app", "each parameter gets one argument")?;

        let mut arguments: Substitution = self.tapp(&signature.types, &types)?;
        arguments.captures =
            signature.captures.iter().map(|param| param.var).zip(call.captures.clone()).collect();
        arguments.paths = signature
            .params
            .iter()
            .zip(&call.args)
            .map(|(param, arg)| (param.var, self.path_of(*arg)))
            .collect();

        let names = signature.params.iter().zip(&call.args);
        arguments.homes = names.map(|(param, arg)| (Path::of(param.var), self.identity(*arg))).collect();
        let mut uses: Captures = self.capp(&signature, call, &arguments)?;
        if let (Callee::Builtin(Builtin::Println | Builtin::ToString), [shown]) = (call.callee, &types[..]) {
            uses.add(&self.charge(&shown.printed(&|id| self.classes.get(id.0)), "print")?);
        }
        uses.add(&self.app(&signature, call, &arguments)?);
        uses.add(&self.unlock(&signature.lock, &captured, &arguments)?);
        uses.add(&self.consumer_app(&signature, call, &uses)?);
        Ok(Typing { ty: arguments.packed(&signature.result, &self.supply), uses, flow: Flow::default() })
    }

    /// The signature of what is called, and what it captures. Generic code may copy, so it is never `owning`.
    fn callee(&mut self, callee: Callee, is_owning: bool) -> Judgment<(Rc<Signature>, Captures)> {
        let copies: Fault = Fault::new("tapp", "`own T` is given only to what copies no element");
        match callee {
            Callee::Var(_) | Callee::Slot(_) if is_owning => Err(copies),
            Callee::Var(var) => {
                let ty: &Type = self.var(var)?;
                let signature = ty.as_function().ok_or(Fault::new("app", "the callee is a function"))?;
                Ok((signature.clone(), ty.captures.clone()))
            }
            Callee::Builtin(builtin) => {
                if !self.builtins.contains_key(&(builtin, is_owning)) {
                    let signature: Signature = match is_owning {
                        true => builtin.owning_signature(&self.supply).ok_or(copies)?,
                        false => builtin.signature(&self.supply),
                    };
                    self.builtins.insert((builtin, is_owning), Rc::new(signature.locked()));
                }
                Ok((self.builtins[&(builtin, is_owning)].clone(), Captures::EMPTY))
            }
            Callee::Case(class, case) => Ok((Rc::new(self.case(class, case, is_owning)?), Captures::EMPTY)),
            Callee::Slot(slot) => Ok((Rc::new(self.dispatch(slot)?.clone()), Captures::EMPTY)),
        }
    }

    pub(super) fn tapp(&mut self, params: &[TypeParam], args: &[Type]) -> Judgment<Substitution> {
        require(args.len() == params.len(), "tapp", "each type parameter gets one argument")?;
        let types = params.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
        let substitution: Substitution = Substitution { types, ..Substitution::default() };
        for (param, arg) in params.iter().zip(args) {
            self.wf_type(arg)?;
            require(arg.owned().is_none(), "tapp", "`own T` is given only to what copies no element")?;
            require(self.access_only(&arg.mentions()), "tapp", "the type argument is access-only")?;
            require(
                arg.is_pure() || param.bound.shape == Shape::Top,
                "tapp",
                "a tracked type argument has no bound",
            )?;
            if param.bound.shape == Shape::Top {
                continue;
            }
            let bound: Type = substitution.ty(&param.bound, &self.supply);
            require(
                self.subtype(arg, &bound, Shapes::MayWiden)?,
                "tapp",
                "the type argument is within its bound",
            )?;
        }
        Ok(substitution)
    }

    fn capp(&self, signature: &Signature, call: &Call, arguments: &Substitution) -> Judgment<Captures> {
        let mut lent: Captures = Captures::EMPTY;
        for (param, argument) in signature.captures.iter().zip(&call.captures) {
            if param.role.is_owned() {
                continue;
            }
            self.wf_captures(argument)?;
            require(self.access_only(argument), "capp", "the capture argument is access-only")?;
            if let Bound::Set(bound) = arguments.bound(&param.bound) {
                require(
                    self.subcaptures(argument, &bound),
                    "capp",
                    "the capture argument is within its bound",
                )?;
            }
            lent.add(argument);
        }
        self.charge(&lent, "capp")
    }

    /// Packs the arguments of the `consume` parameters, which must leave the rest of the call alone.
    fn consumer_app(&self, signature: &Signature, call: &Call, rest: &Captures) -> Judgment<Captures> {
        let pairs = signature.captures.iter().zip(&call.captures);
        let owned: Vec<Captures> =
            pairs.filter(|(param, _)| param.role.is_owned()).map(|(_, set)| set.clone()).collect();
        if owned.is_empty() {
            return Ok(Captures::EMPTY);
        }
        let consumed: Captures = self.witnesses(&owned, "consumer-app")?;
        // The body takes its witnesses to be apart from every consumable root that it can use.
        require(self.separate(&consumed, rest), "consumer-app", "the rest of the call leaves them alone")?;
        Ok(consumed)
    }

    /// A call is charged for its whole domain, whatever its arguments capture.
    fn app(&mut self, signature: &Signature, call: &Call, arguments: &Substitution) -> Judgment<Captures> {
        for (param, arg) in signature.params.iter().zip(&call.args) {
            let expected: Type = arguments.ty(&param.ty, &self.supply);
            require(
                self.has_type(*arg, &expected, Shapes::Same)?,
                "app",
                "the argument has the parameter's type",
            )?;
        }
        if matches!(call.callee, Callee::Builtin(_)) {
            Ok(Captures::EMPTY)
        } else {
            self.charge(&signature.domain(), "app")
        }
    }

    fn unlock(&self, lock: &Lock, captured: &Captures, arguments: &Substitution) -> Judgment<Captures> {
        let uses: Captures = self.charge(captured, "unlock")?;
        if !lock.is_trivial() {
            self.sat(&lock.map(|entry| arguments.set(entry)).of_function(captured), "unlock")?;
        }
        Ok(uses)
    }
}
