//! What Rust sees of a `pub class`.

use super::classes::ClassInfo;
use crate::calculus::{ClassId, Export, ExportedFunction, Var};
use crate::span::{Exposure, Name};
use crate::surface::state::members::MemberKind;
use crate::surface::walk::Checker;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// How a `pub` class or enum is exposed, and its members.
    fn exposed(&self, class: ClassId) -> Option<(Exposure, &'a [ast::Member])> {
        let ClassInfo { written, as_enum, .. } = self.info(class);
        let of_class = written.map(|class| (class.exposure, &class.members[..]));
        of_class
            .or(as_enum.map(|written| (written.exposure, &written.members[..])))
            .filter(|(exposure, _)| exposure.visibility.is_some())
    }

    pub(super) fn is_exported_method(&self, class: ClassId, method: &Name) -> bool {
        self.exposed(class).is_some()
            && self.members.own(class, &method.text).is_some_and(|member| !member.is_private)
    }

    pub(super) fn export_class(&mut self, class: ClassId) {
        let info: &ClassInfo<'a> = self.info(class);
        let Some((exposure, members)) = self.exposed(class) else { return };
        let own = members.iter().filter(|member| !member.private).filter_map(|member| {
            let ast::MemberKind::Method { def, .. } = &member.kind else { return None };
            let MemberKind::Method { item, slot: None, .. } = self.members.own(class, &def.name.text)?.kind
            else {
                return None;
            };
            let is_first: bool = self.item(item).name.span == def.name.span;
            is_first.then(|| ExportedFunction {
                name: def.name.clone(),
                exposure: def.exposure,
                function: self.item_var(item),
            })
        });
        let methods: Vec<ExportedFunction> = own.chain(info.inherited.iter().cloned()).collect();
        let constructor: Option<Var> = info.constructor.map(|item| self.item_var(item));
        self.items.exports.push(Export::Class { class, exposure, constructor, methods });
    }
}
