//! The expansion of a block with errors: the errors, and enough stand-ins that nothing else fails.

use crate::interface::{Bodies, Entry, Interface, Site};
use crate::reports;
use capy_core::Analysis;
use capy_core::boundary::RustType;
use capy_core::calculus::{Body, ClassId, Program, Statement, Term, Var};
use capy_core::diagnostic::Code;
use capy_core::explain::messages;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

struct StandIns<'a> {
    interface: Interface<'a>,
    errors: TokenStream,
}

impl StandIns<'_> {
    /// A type that meets `ty`: an `impl Fn` needs a real one behind it.
    fn witness(&self, ty: &RustType, args: &[(Var, TokenStream)]) -> TokenStream {
        let spell = |ty: &RustType| self.interface.rust_type(ty, args, true);
        match ty {
            RustType::Closure(closure) => {
                let (params, result) =
                    (closure.signature.params.iter().map(spell), spell(&closure.signature.result));
                quote!(fn(#(#params),*) -> #result)
            }
            RustType::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.witness(part, args));
                quote!((#(#parts,)*))
            }
            _ => spell(ty),
        }
    }
}

impl Bodies for StandIns<'_> {
    fn entry(&mut self, entry: &Entry<'_>) -> TokenStream {
        let (rt, result) =
            (self.interface.rt(), self.witness(&entry.signature.result, &Interface::type_arguments(entry)));
        quote!(#rt::unreachable::<#result>())
    }

    fn class(&mut self, _: ClassId, _: &[Ident]) -> TokenStream {
        quote!(())
    }

    fn finish(&mut self) -> TokenStream {
        std::mem::take(&mut self.errors)
    }
}

/// Whether a block that has no exports may stand among items all the same, because its `pub` is missing or
/// part of a statement that could not be read.
fn may_be_items(program: &Program, tokens: TokenStream) -> bool {
    let Body::Block(block) = &program.main.body else { return false };
    let runs = |statement: &Statement| matches!(statement, Statement::Let(binding) if !matches!(binding.term, Term::Literal(_) | Term::Error));
    let is_pub = |tree| matches!(tree, TokenTree::Ident(word) if word == "pub");
    (program.inputs.is_empty() && !block.statements.iter().any(runs)) || tokens.into_iter().any(is_pub)
}

/// The errors stand in a type. The compiler says nothing more about code that touches such a type,
/// so it serves for whatever part of a signature is unknown.
///
/// Without token positions an indented block cannot be read, so its errors may be false. An editor then
/// gets the stand-ins alone, while the compiler, which never sets `rust_analyzer`, still fails.
pub fn expansion(interface: Interface<'_>, tokens: TokenStream, analysis: &Analysis) -> TokenStream {
    let (source, errors) = (interface.source, analysis.errors());
    let reports = analysis
        .placed_errors()
        .zip(messages(analysis, None))
        .map(|((place, _), text)| reports::error(place, text));
    // `concat!` expands its arguments. The error around it shows only if a host has made `::core` something else.
    let runtime = interface.runtime;
    let failure = quote! {
        #runtime::__private::compile_error! { #runtime::__private::concat!("Capy rejects this block", #(#reports),*) }
    };
    if source.has_positions()
        && interface.program.exports.is_none()
        && may_be_items(interface.program, tokens)
    {
        // One macro call is right both as an expression and as items.
        return failure;
    }
    let inner = interface.at(Site::Module);
    let invalid = inner.invalid_type();
    let for_editor = (!source.has_positions())
        .then(|| quote!(#[cfg(rust_analyzer)] pub(super) type #invalid = _; #[cfg(not(rust_analyzer))]));
    let is_misread = !source.has_positions() || errors.iter().any(|error| error.code == Code::Syntax);
    let errors = quote!(#for_editor pub(super) type #invalid = [(); #failure];);
    Interface { is_misread, ..interface }.expansion(&mut StandIns { interface: inner, errors })
}
