//! `var`s that own their values, assigned in branches, in loops and before jumps.

use super::features::Feature;
use super::scope::{Kind, Place};
use super::shapes::{Access, Shape};
use super::{Generator, library};

pub const FEATURE: Feature = Feature {
    definitions: &[(6, |this, depth| {
        let shape: Shape = this.ownable_shape();
        Some(this.owning_var(&shape, depth))
    })],
    effects: &[(6, Generator::rebinding_loop)],
    ..Feature::NONE
};

impl Generator {
    fn owning_var(&mut self, shape: &Shape, depth: usize) -> String {
        let (name, value): (String, String) = (self.name("o"), self.owned(shape, depth));
        let ty: String =
            if self.tape.chance(50) { format!(": own {}", self.written_bare(shape)) } else { String::new() };
        self.declare(Place::new(&name, shape.clone(), Kind::Owning, Access::Own));
        self.with("owning var", format!("var {name}{ty} = {value}"))
    }

    fn rebinding_loop(&mut self, depth: usize) -> Option<String> {
        self.scoped(|this| {
            let (shape, start): (Shape, usize) = (this.ownable_shape(), this.scope.len());
            let mut lines: Vec<String> =
                (0..=this.tape.below(2)).map(|_| this.owning_var(&shape, 0)).collect();
            let first: Place = this.scope[start].clone();
            lines.extend(this.tape.chance(30).then(|| this.definition(depth)));
            lines.push(if this.tape.chance(70) {
                this.repetition(depth.max(1))
            } else {
                this.effect(depth + 1)
            });
            lines.extend([this.exercise(&first, 0), this.effect(0)]);
            lines.extend(this.joins(start));
            Some(this.with("rebinding in a loop", format!("{{ {} }}", lines.join("; "))))
        })
    }

    /// Runs `inner` for a `def`, which may not read an owning `var` from outside.
    pub(super) fn in_def<T>(&mut self, inner: impl FnOnce(&mut Generator) -> T) -> T {
        let owners = self.scope.iter().filter(|place| place.kind == Kind::Owning);
        let owners: Vec<String> = owners.map(|place| place.text.clone()).collect();
        let is_hidden = |place: &Place| !place.is_spent && owners.contains(&place.capability);
        let hidden: Vec<usize> = (0..self.scope.len()).filter(|at| is_hidden(&self.scope[*at])).collect();
        hidden.iter().for_each(|at| self.scope[*at].is_spent = true);
        let result: T = self.sealed(inner);
        hidden.iter().for_each(|at| self.scope[*at].is_spent = false);
        result
    }

    /// An owning `var` that no closure stands between, but for a few mistakes.
    fn assignable(&mut self, fits: impl Fn(&Place) -> bool) -> Option<Place> {
        let owns = |place: &&Place| place.kind == Kind::Owning && fits(place);
        self.scope.iter().find(owns)?;
        let start: usize = if self.tape.chance(3) { 0 } else { self.targets.frame };
        let vars: Vec<Place> = self.scope.iter().skip(start).filter(owns).cloned().collect();
        self.tape.any_of(&vars)
    }

    pub(super) fn rebinding(&mut self, depth: usize) -> Option<String> {
        let var: Place = self.assignable(|_| true).filter(|_| self.tape.chance(40))?;
        let other: Option<Place> =
            self.assignable(|place| place.shape == var.shape && place.text != var.text);
        let template: String = match (self.tape.below(10), other) {
            (0..3, Some(other)) => "{ val %a = @; @ = ?; ? = %a }".replace('?', &other.text),
            (3, Some(other)) => "{ @ = ?; ? = «own» }".replace('?', &other.text),
            (0..2, _) => "{ @ = «own» }".to_owned(),
            _ => self.tape.one_of(ASSIGNMENTS).to_owned(),
        };
        if template.contains("pass") {
            self.imports.insert(library::PASS);
        }
        let text: String = self.scene(&template, &var.text, &var.shape, &var.shape, depth.saturating_sub(1));
        self.scope
            .iter_mut()
            .filter(|place| place.capability == var.text)
            .for_each(|place| place.is_spent = false);
        Some(self.with("rebinding", text))
    }
}

const ASSIGNMENTS: &[&str] = &[
    "{ @ = «own» }",
    "{ @ = pass(@) }",
    "{ dealloc(@); «effect»; @ = «fresh» }",
    "{ val %a = @; @ = «own»; «have %a» }",
    "{ val %a = @; if «bool» then { @ = «own» }; «use %a» }",
    "(if «bool» then { @ = «own» } else «effect»)",
    "(«small» match { case 0 => { @ = pass(@) }; case 1 => «effect»; case _ => { @ = «own» } })",
    "println(«bool» && { @ = «own»; true })",
    "{ val %k = () => println(@); %k(); @ = «own»; if «bool» && false then «effect» }",
    "{ val (%a, _) = (@, { @ = «own» }); «use %a» }",
];
