//! What Rust sees of a `pub class`.

use super::classes::ClassInfo;
use crate::calculus::{ClassId, Export, ExportedFunction, Var};
use crate::span::Name;
use crate::surface::state::members::MemberKind;
use crate::surface::walk::Checker;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub(super) fn is_exported_method(&self, class: ClassId, method: &Name) -> bool {
        let info: &ClassInfo<'a> = self.info(class);
        info.written.is_some_and(|class| class.exposure.visibility.is_some())
            && self.members.own(class, &method.text).is_some_and(|member| !member.is_private)
    }

    pub(super) fn export_class(&mut self, class: ClassId) {
        let info: &ClassInfo<'a> = self.info(class);
        let Some(written) = info.written.filter(|class| class.exposure.visibility.is_some()) else { return };
        let own = written.members.iter().filter(|member| !member.private).filter_map(|member| {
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
        self.items.exports.push(Export::Class { class, exposure: written.exposure, constructor, methods });
    }
}
