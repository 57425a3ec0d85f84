//! `extern` items, each behind something that the caller can call.

use super::names::{FUNCTIONS, TYPES, in_rust};
use super::values::Type;
use super::writer::{Generics, Writer};

/// Rust code names these parameters too, so the host leaves them alone.
const SHARED_PARAMETERS: &[&str] = &["given", "argument3", "r#fn", "Upper"];

impl Writer {
    pub(super) fn extern_def(&mut self) {
        let (import, export): (String, String) = (self.item_name(FUNCTIONS), self.item_name(FUNCTIONS));
        let has_body: bool = self.tape.chance(50);
        let generics: Generics = if has_body { self.generics(&[]) } else { Generics::default() };
        let (ty, brackets): (Type, String) = (self.type_with(&generics), generics.brackets());
        let (written, [x]) = (ty.written(), self.parameter_names(&[&import]));
        if has_body {
            let shared: &str = self.tape.one_of(SHARED_PARAMETERS);
            let body: String = ty.returned(shared);
            self.constructs.insert("extern def with a body");
            self.block.push(format!(
                "extern def {import}{brackets}({shared}: {written}): {written} = {{ {body} }}"
            ));
        } else {
            let (lent, owned): (String, String) = (ty.in_host(true), ty.in_host(false));
            self.constructs.insert("extern def");
            self.host_item(&format!(
                "fn {}(given: {lent}) -> {owned} {{ {} }}",
                in_rust(&import),
                ty.returned("given")
            ));
            self.block.push(format!("extern def {import}({x}: {written}): {written}"));
        }
        self.export(
            &export,
            &format!("{brackets}({x}: {written}): {written} = {import}({x})"),
            &format!("same(FUNCTION({}), {});", ty.argument(1), ty.owned(1)),
        );
    }

    /// The body has no use for the parameter, whose name the host has given to a constant.
    pub(super) fn extern_beside_a_constant(&mut self) {
        let [import, export, constant] = [(); 3].map(|()| self.item_name(FUNCTIONS));
        self.constructs.insert("extern parameter named like a constant");
        self.host_item(&format!("const {}: () = ();", in_rust(&constant)));
        self.block.push(format!("extern def {import}({constant}: Int, given: Int): Int = {{ given }}"));
        self.export(&export, &format!("(): Int = {import}(1, 2)"), "same(FUNCTION(), 2_i64);");
    }

    /// A Rust vector that the block fills, through a callback, and then hands on.
    pub(super) fn extern_type(&mut self) {
        let name: String = self.item_name(TYPES);
        let [push, export] = [(); 2].map(|()| self.item_name(FUNCTIONS));
        let (ty, [list, x]) = (self.type_from(&Writer::scalars(), 1), self.parameter_names(&[&push]));
        let (written, shared): (String, &str) = (ty.written(), self.tape.one_of(SHARED_PARAMETERS));
        self.constructs.insert("extern type");
        self.block.push(format!("extern type {name} = {{ ::std::vec::Vec<{}> }}", ty.in_host(false)));
        self.block.push(format!(
            "extern def {push}({shared}: {name}^, make: () ->{{any.rd}} {written}): Unit = {{ ::std::vec::Vec::push({shared}, make()) }}"
        ));
        self.export(
            &export,
            &format!(
                "(consume {list}: {name}^, {x}: {written}): {name}^ = {{ {push}({list}, () => {x}); {list} }}"
            ),
            &format!(
                "same(FUNCTION(vec![{0}], {1}), vec![{0}, {2}]);",
                ty.owned(1),
                ty.argument(2),
                ty.owned(2)
            ),
        );
    }

    /// A block of its own, as the body of a host's function.
    pub(super) fn extern_val(&mut self) {
        let (function, ty): (String, Type) =
            (in_rust(&self.item_name(FUNCTIONS)), self.type_from(&Writer::scalars(), 2));
        let ([x, log], written) = (self.parameter_names(&[]), ty.written());
        let (lent, owned): (String, String) = (ty.in_host(true), ty.in_host(false));
        self.constructs.insert("extern val");
        self.host_item(&format!(
            "pub fn {function}(given: {lent}, kept: &mut ::std::vec::Vec<{owned}>) -> {owned} {{ ::capy_runtime::capy! {{\n\
             extern val {x}: {written} = {{ given }}\nextern val {log}: Buffer[{written}]^ = {{ kept }}\n\
             {log}.push({x})\n{x}\n}} }}"
        ));
        let (argument, value): (String, String) = (ty.argument(1), ty.owned(1));
        self.calls.push(format!(
            "{{ let mut log = vec![]; same(host::{function}({argument}, &mut log), {value}); same(log, vec![{value}]); }}"
        ));
    }
}
