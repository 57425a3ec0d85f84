//! Classes as structs.
//!
//! A struct has the class's fields, and then a tuple of the block's `val`s that its trait methods and its
//! `toString` use.

use super::{Frame, Generator, Generics};
use capy_core::calculus::{Class, ClassId, ClassKind, Constructor, FieldDecl, Object, Path, Var};
use capy_core::instances::{Kind, Repr};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Generator<'_> {
    pub fn struct_name(&self, class: ClassId) -> Ident {
        self.interface.namespace.item("Class", class.0)
    }

    /// Whether an instance has one owner, so that Rust can hold the object itself and not a handle.
    pub fn is_held_by_value(&self, class: ClassId) -> bool {
        let class = &self.program.classes[class.0];
        class.mutable && !matches!(class.kind, ClassKind::Trait | ClassKind::Enum)
    }

    /// Whether it is a handle to something that can be released. An enum with `own` fields is no handle.
    pub fn is_mutable_handle(&self, object: &Object) -> bool {
        let classes = &self.program.classes;
        object.is_mutable(&|class| classes.get(class.0))
            && object.class().is_none_or(|class| classes[class.0].kind != ClassKind::Enum)
    }

    /// The place at the end of a path.
    pub fn field(&mut self, path: &Path) -> TokenStream {
        let (object, rt) = (self.operand(&path.var), self.rt.clone());
        let mut place = None;
        for field in &path.fields {
            let fields = match (place, self.reprs.is_record(field.class)) {
                (None, true) => self.code(&object).tokens,
                (None, false) => {
                    let pointer = self.pointer(&object);
                    quote!(*#pointer)
                }
                (Some(place), true) => place,
                (Some(place), false) => quote!(*#rt::pointer(&#place)),
            };
            let index = syn::Index::from(field.index);
            place = Some(quote!((#fields).#index));
        }
        place.unwrap_or_default()
    }

    pub fn new_object(&mut self, class: ClassId, repr: Repr, fields: &[Var]) -> TokenStream {
        let fields = self.owned_operands(fields);
        let environment = self.definitions.environment(class);
        let environment: Vec<TokenStream> =
            environment.iter().map(|var| self.owned(&self.value(*var))).collect();
        let (rt, name, args) = (&self.rt, self.struct_name(class), self.rust_types(&self.reprs.parts(repr)));
        quote!(#name::<#(#args),*>(#(#fields,)* (#(#environment,)*), #rt::PhantomData))
    }

    pub fn alloc_object(&self, class: ClassId, object: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let has_parts = self.program.classes[class.0].fields.iter().any(|field| self.is_owned_part(field));
        if has_parts { quote!(#rt::alloc_object(#object)) } else { quote!(#rt::alloc(#object)) }
    }

    /// Whether `dealloc` releases the field with its object. A read-only one may be frozen, and so shared.
    /// One whose type is a type parameter may hold what that names, which is no part of the object.
    fn is_owned_part(&self, field: &FieldDecl) -> bool {
        let is_part = |object: &Object| {
            !object.is_read_only()
                && self.is_mutable_handle(object)
                && (field.kind.is_owned() || object.constructor == Constructor::Arena)
        };
        !field.reads_only && field.ty.as_object().is_some_and(is_part)
    }

    pub fn class_structs(&mut self) -> TokenStream {
        let classes =
            self.program.classes.iter().enumerate().filter(|(_, class)| {
                matches!(class.kind, ClassKind::Class | ClassKind::Enum | ClassKind::Node)
            });
        classes.map(|(index, class)| self.class_struct(ClassId(index), class)).collect()
    }

    fn class_struct(&mut self, id: ClassId, class: &Class) -> TokenStream {
        self.frame = Frame::new(&Generics { types: class.types.len(), ..Generics::default() });
        for (index, param) in class.types.iter().enumerate() {
            self.frame.types.push((param.var, self.reprs.intern(Kind::Param(index))));
        }
        if class.kind == ClassKind::Enum {
            return self.enum_item(id);
        }
        let fields: Vec<Repr> = class.fields.iter().map(|field| self.erase(&field.ty)).collect();
        let environment: Vec<Repr> =
            self.definitions.environment(id).iter().map(|var| self.repr_of(*var)).collect();
        let (rt, name, generics) = (&self.rt, self.struct_name(id), &self.frame.type_names);
        let (types, environment) = (self.rust_types(&fields), self.rust_types(&environment));
        let mut item = quote! {
            pub(super) struct #name<#(#generics),*>(#(#types,)* (#(#environment,)*), #rt::PhantomData<(#(#generics,)*)>);
        };
        if self.reprs.is_record(id) {
            item.extend(quote! {
                impl #rt::Clone for #name { fn clone(&self) -> Self { *self } }
                impl #rt::Copy for #name {}
            });
        }
        let mut parts = Vec::new();
        for (index, _) in class.fields.iter().enumerate().filter(|(_, field)| self.is_owned_part(field)) {
            let object = matches!(self.reprs.kind(fields[index]), Kind::Trait(_)).then(|| quote!(.object));
            let index = syn::Index::from(index);
            parts.push(quote!(__visit(#rt::owner(&self.#index #object));));
        }
        if !parts.is_empty() {
            item.extend(quote! {
                impl<#(#generics),*> #rt::Object for #name<#(#generics),*> {
                    fn owned_parts(&self, __visit: &mut #rt::VisitPart<'_>) { #(#parts)* }
                }
            });
        }
        item
    }
}
