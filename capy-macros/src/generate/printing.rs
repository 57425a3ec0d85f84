//! A printer for each type. It follows only what is frozen, or what the caller was charged for.

use super::Generator;
use super::enums::{Variant, part};
use super::helpers::{Helper, Parts};
use super::tokens::joined;
use super::values::Value;
use capy_core::calculus::{ClassId, Var};
use capy_core::instances::{Kind, Mark, Repr};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// A closure that takes the string to append to, and a reference to the value.
    pub fn printer(&mut self, repr: Repr) -> TokenStream {
        let print = self.print(repr, &quote!(__value));
        quote!(|__out, __value| #print)
    }

    /// Appends the value behind the reference `value` to `__out`.
    pub fn print(&mut self, repr: Repr, value: &TokenStream) -> TokenStream {
        let (rt, parts) = (self.rt.clone(), self.reprs.parts(repr));
        let text = |text: &str| quote!(#rt::show_str(__out, #text));
        let pointee = || quote!(&*#rt::pointer(#value));
        match self.reprs.kind(repr).clone() {
            _ if self.reprs.is_oversized(repr) => TokenStream::new(),
            Kind::Unit => text("()"),
            Kind::Number(number) if !number.is_integer() => quote!(#rt::show_real(__out, #value)),
            Kind::Bool | Kind::Number(_) | Kind::Char | Kind::Never => {
                quote!(#rt::show_scalar(__out, #value))
            }
            Kind::Text => quote!(#rt::show_str(__out, #rt::as_str(#value))),
            Kind::Thread => text("<thread>"),
            Kind::Channel => text("<channel>"),
            Kind::Mutex => text("<mutex>"),
            Kind::Atomic => text("<atomic>"),
            Kind::Marked(Mark::Shown) => self.print(parts[0], value),
            Kind::Marked(Mark::Hidden) | Kind::Node(_) | Kind::Slot | Kind::Arena => self.print_hidden(),
            Kind::Function | Kind::Polymorphic(_) | Kind::Bound(_) => text("<function>"),
            Kind::Class(class) | Kind::Extern(class) => match self.program.classes[class.0].to_string {
                Some(function) => self.print_object(class, function, repr, value),
                None => text(&self.program.classes[class.0].name.text),
            },
            Kind::Enum(_) => {
                let function = self.helper(Helper::Show(repr), |this| this.print_cases(repr));
                quote!(#function(__out, #value))
            }
            Kind::Trait(_) => quote!(#rt::show_instance(__out, #value)),
            Kind::Param(_) => quote!(#rt::show_foreign(__out, #value)),
            Kind::Any => quote!((*#rt::pointer(#value))(__out)),
            Kind::Tuple => self.print_parts("", &parts, value),
            Kind::List => {
                let printer = self.printer(parts[0]);
                quote!(#rt::show_list(__out, #value, #printer))
            }
            Kind::Ref => {
                let (open, print, close) = (text("Ref("), self.print(parts[0], &pointee()), text(")"));
                quote!({ #open; #print; #close })
            }
            kind @ (Kind::Array | Kind::Buffer | Kind::Set) => {
                let (name, elements) = match kind {
                    Kind::Array => ("Array", pointee()),
                    Kind::Buffer => ("Buffer", pointee()),
                    _ => ("Set", quote!(&*#rt::keys(#rt::pointer(#value)))),
                };
                let printer = self.printer(parts[0]);
                quote!(#rt::show_slice(__out, #name, #elements, #printer))
            }
        }
    }

    pub fn print_hidden(&self) -> TokenStream {
        let rt = &self.rt;
        quote!(#rt::show_str(__out, "<tracked>"))
    }

    /// `name(a,b)`
    fn print_parts(&mut self, name: &str, parts: &[Repr], tuple: &TokenStream) -> TokenStream {
        let (rt, open) = (self.rt.clone(), format!("{name}("));
        let each = joined(parts.iter().enumerate().map(|(index, part)| {
            let (comma, index) =
                ((index > 0).then(|| quote!(#rt::show_str(__out, ",");)), syn::Index::from(index));
            let print = self.print(*part, &quote!(&(#tuple).#index));
            quote!(#comma #print;)
        }));
        quote!({ #rt::show_str(__out, #open); #each #rt::show_str(__out, ")") })
    }

    fn print_cases(&mut self, repr: Repr) -> Parts {
        let (rt, ty) = (self.rt.clone(), self.rust_type(repr));
        let body = self.each_variant(repr, &quote!(__value), |this, variant, tuple| {
            let Variant { class, position, .. } = variant;
            let declared = &this.program.classes[class.0];
            let (case, name) = (&declared.cases[*position], &*declared.cases[*position].name.text);
            match declared.to_string {
                Some(function) => {
                    let carried = this.carried_by(variant, tuple);
                    this.call_to_string(*class, function, repr, &quote!(__value), &carried)
                }
                None if case.has_brackets => {
                    let fields = this.marked_fields(repr, variant);
                    this.print_parts(name, &fields, tuple)
                }
                None => quote!(#rt::show_str(__out, #name)),
            }
        });
        Parts { params: vec![quote!(__out: &mut #rt::String, __value: &#ty)], result: quote!(()), body }
    }

    fn print_object(
        &mut self,
        class: ClassId,
        function: Var,
        repr: Repr,
        value: &TokenStream,
    ) -> TokenStream {
        let (rt, field) = (&self.rt, syn::Index::from(self.program.classes[class.0].fields.len()));
        let tuple = quote!(&(*#rt::pointer(#value)).#field);
        let environment = self.definitions.environment(class).into_iter().enumerate();
        let carried: Vec<Value> =
            environment.map(|(index, var)| part(&tuple, index, self.repr_of(var))).collect();
        self.call_to_string(class, function, repr, value, &carried)
    }

    fn call_to_string(
        &mut self,
        class: ClassId,
        function: Var,
        repr: Repr,
        value: &TokenStream,
        carried: &[Value],
    ) -> TokenStream {
        let (callee, this) = (
            self.carried_function(class, function, carried),
            Value::behind(value, self.reprs.unmarked(repr)),
        );
        let receiver = self.reprs.as_receiver(self.program, repr);
        let (call, rt) = (self.call_known(&callee, &self.reprs.parts(receiver), &[this]), &self.rt);
        quote!(#rt::show_str(__out, &#call))
    }
}
