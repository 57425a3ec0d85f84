//! `pub def`s, one for each way in which a value can cross.

use super::names::FUNCTIONS;
use super::values::Type;
use super::writer::{Generics, Writer};

impl Writer {
    /// The name and brackets of a function, and a type to pass to it.
    pub(super) fn header(&mut self) -> (String, String, Type) {
        let generics: Generics = self.generics(&[]);
        (self.item_name(FUNCTIONS), generics.brackets(), self.type_with(&generics))
    }

    pub(super) fn swap(&mut self) {
        let ((name, brackets, ty), [a, b]) = (self.header(), self.parameter_names(&[]));
        let other: Type = self.type_from(&Writer::scalars(), 1);
        let (first, second): (String, String) = (ty.written(), other.written());
        self.export(
            &name,
            &format!("{brackets}({a}: {first}, {b}: {second}): ({second}, {first}) = join({b}, {a})"),
            &format!(
                "same(FUNCTION({}, {}), ({}, {}));",
                ty.argument(1),
                other.argument(2),
                other.owned(2),
                ty.owned(1)
            ),
        );
    }

    pub(super) fn container(&mut self) {
        let ((name, brackets, ty), [held, new]) = (self.header(), self.parameter_names(&[]));
        let (kind, element): (&str, String) = (self.tape.one_of(&["Array", "Buffer", "Ref"]), ty.written());
        let filled =
            |seed: usize| if kind == "Ref" { ty.owned(seed) } else { format!("vec![{}]", ty.owned(seed)) };
        let (get, set): (String, String) = match kind {
            "Ref" => (format!("read({held})"), format!("{held} := {new}")),
            _ => (format!("{held}(0)"), format!("{held}(0) = {new}")),
        };
        let (whole, before, after) = (format!("{kind}[{element}]"), filled(1), filled(2));
        let (old, argument): (String, String) = (ty.owned(1), ty.argument(2));
        let (rest, calls): (String, String) = match self.tape.below(3) {
            0 => (
                format!("({held}: {whole}): {element} = {get}"),
                format!("same(FUNCTION(&{before}), {old});"),
            ),
            1 => (
                format!(
                    "({held}: {whole}^, {new}: {element}): {element} = {{ val old = {get}; {set}; old }}"
                ),
                format!(
                    "let mut held = {before}; same(FUNCTION(&mut held, {argument}), {old}); same(held, {after});"
                ),
            ),
            _ => (
                format!("(consume {held}: {whole}^, {new}: {element}): {whole}^ = {{ {set}; {held} }}"),
                format!("same(FUNCTION({before}, {argument}), {after});"),
            ),
        };
        self.constructs.insert("container");
        self.export(&name, &format!("{brackets}{rest}"), &calls);
    }

    pub(super) fn closure_parameter(&mut self) {
        let ((name, brackets, ty), [f, x]) = (self.header(), self.parameter_names(&[]));
        let (modifier, arrow) =
            self.tape.one_of(&[("", "=>"), ("", "->"), ("", "->{any.rd}"), ("consume ", "=>")]);
        let (written, argument): (String, String) = (ty.written(), ty.argument(1));
        let body: String =
            if arrow == "=>" { format!("{f}({x})") } else { format!("join({f}({x}), {f}({x}))._2") };
        let (given, result): (String, String) = (ty.owned(1), ty.owned(2));
        self.constructs.insert("closure parameter");
        self.export(
            &name,
            &format!("{brackets}({modifier}{f}: (given0: {written}) {arrow} {written}, {x}: {written}): {written} = {body}"),
            &format!("same(FUNCTION(|given| {{ same(given, {given}); {result} }}, {argument}), {result});"),
        );
    }

    /// Rust's closure is lent an array, and a closure of the block's.
    pub(super) fn nested_closure(&mut self) {
        let ((name, brackets, ty), [f, x, told, lent]) = (self.header(), self.parameter_names(&[]));
        let (written, [first, second, third]) = (ty.written(), [1, 2, 3].map(|seed| ty.owned(seed)));
        self.constructs.insert("closure in a closure");
        self.export(
            &name,
            &format!(
                "{brackets}({x}: {written}, {f}: (Array[{written}]^, (next0: {written}) => Unit) => Unit): List[{written}] = \
                 {{ var {told} = {x}; val {lent} = Array({x}); {f}({lent}, next0 => {told} = next0); List({x}, {lent}(0), {told}) }}"
            ),
            &format!(
                "same(FUNCTION({}, |lent, tell| {{ lent[0] = {second}; tell({}) }}), vec![{first}, {second}, {third}]);",
                ty.argument(1),
                ty.argument(3)
            ),
        );
    }

    /// The closure gives back what it was given last.
    pub(super) fn closure_result(&mut self) {
        let ((name, brackets, ty), [first, next]) = (self.header(), self.parameter_names(&[]));
        let (written, seeds) = (ty.written(), [1, 2, 3]);
        let ([a, b, c], [was_a, was_b, _]) =
            (seeds.map(|seed| ty.argument(seed)), seeds.map(|seed| ty.owned(seed)));
        self.constructs.insert("closure result");
        self.export(
            &name,
            &format!(
                "{brackets}({first}: {written}): ({next}: {written}) => {written} = \
                 {{ var last = {first}; {next} => {{ val old = last; last = {next}; old }} }}"
            ),
            &format!("let mut swap = FUNCTION({a}); same(swap({b}), {was_a}); same(swap({c}), {was_b});"),
        );
    }
}
