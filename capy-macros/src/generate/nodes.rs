//! Nodes. Each access names the arena, which therefore lives until the access has ended.

use super::Generator;
use capy_core::calculus::{ClassId, NodeField, Var};
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub fn new_node(&mut self, arena: &Var, class: ClassId, repr: Repr, fields: &[Var]) -> TokenStream {
        let (arena, node) = (self.pointer(&self.operand(arena)), self.new_object(class, repr, fields));
        let rt = &self.rt;
        quote!(#rt::new_node(#arena, #node))
    }

    /// The place of the field.
    pub fn node_field(&mut self, NodeField { arena, node, field }: &NodeField) -> TokenStream {
        let (arena, node) = (self.pointer(&self.operand(arena)), self.owned_operand(node));
        let (rt, index) = (&self.rt, syn::Index::from(field.index));
        quote!((*#rt::node_in(#arena, #node)).#index)
    }
}
