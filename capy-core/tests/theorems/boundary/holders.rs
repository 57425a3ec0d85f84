//! Holders, owners of nodes and channels.

use super::names::{FUNCTIONS, TYPES};
use super::writer::{Generics, Writer};

impl Writer {
    /// Two rows of one element each, in each way that they can cross.
    pub(super) fn holder(&mut self) {
        let ((name, brackets, ty), [held, new]) = (self.header(), self.parameter_names(&[]));
        let [outer, row]: [&str; 2] = [(); 2].map(|()| self.tape.one_of(&["Array", "Buffer"]));
        let element: String = ty.written();
        let whole: String = format!("{outer}[own {row}[{element}]]");
        let rows = |first: usize, second: usize| {
            format!("vec![vec![{}], vec![{}]]", ty.owned(first), ty.owned(second))
        };
        let (before, after, old, argument) = (rows(1, 2), rows(2, 3), ty.owned(1), ty.argument(3));
        let change: String = format!("{held}.swap(0, 1); {held}(1) = {row}({new})");
        let (rest, calls): (String, String) = match self.tape.below(3) {
            0 => (
                format!(
                    "({held}: {whole}, {new}: ({whole}) => Unit): {element} = {{ {new}({held}); {held}(0)(0) }}"
                ),
                format!("same(FUNCTION(&{before}, |lent| same(lent, {before})), {old});"),
            ),
            1 => (
                format!(
                    "({held}: {whole}^, {new}: {element}): {element} = {{ val old = {held}(0); {change}; old(0) }}"
                ),
                format!(
                    "let mut held = {before}; same(FUNCTION(&mut held, {argument}), {old}); same(held, {after});"
                ),
            ),
            _ => (
                format!("(consume {held}: {whole}^, {new}: {element}): {whole}^ = {{ {change}; {held} }}"),
                format!("same(FUNCTION({before}, {argument}), {after});"),
            ),
        };
        self.constructs.insert("holder");
        self.export(&name, &format!("{brackets}{rest}"), &calls);
    }

    /// The block sends on Rust's channel, and Rust receives on the block's.
    pub(super) fn channel(&mut self) {
        let ((name, brackets, ty), [given, count]) = (self.header(), self.parameter_names(&[]));
        let (message, value): (String, String) = match self.tape.chance(50) {
            true => (format!("own Array[{}]", ty.written()), format!("vec![{}]", ty.owned(1))),
            false => (ty.written(), ty.owned(1)),
        };
        self.constructs.insert("channel");
        self.export(
            &name,
            &format!(
                "{brackets}({given}: Channel[{message}], {count}: Atomic[Int]): Channel[{message}] = {{ val out0 = Channel[{message}](); \
                 for each0 <- {given} do {{ out0.send(each0); {count}.add(1) }}; out0 }}"
            ),
            &format!(
                "let (given, count) = (capy_runtime::Channel::new(), capy_runtime::Atomic::new(0)); given.send({value}); given.close(); \
                 same(FUNCTION(given, count.clone()).receive().unwrap(), {value}); same(count.get(), 1);"
            ),
        );
    }

    /// An array of objects that each keep a value in a node.
    pub(super) fn owner(&mut self) {
        let (name, export): (String, String) = (self.item_name(TYPES), self.item_name(FUNCTIONS));
        let generics: Generics = self.generics(&[&name]);
        let (ty, [first, all]) = (self.type_with(&generics), self.parameter_names(&[&name]));
        let (brackets, held): (String, String) = (generics.brackets(), ty.written());
        self.constructs.insert("owner of nodes");
        self.block.push(format!(
            "pub class {name}{brackets}({first}: {held}) {{ class Inner0(val held0: {held}); \
             private val root0 = Inner0({first}); def get0: {held} = root0.held0 }}"
        ));
        let [one, two] = [1, 2].map(|seed| format!("host::{name}::new({})", ty.argument(seed)));
        self.export(
            &export,
            &format!("{brackets}({all}: Array[own {name}{brackets}]^): {held} = {{ {all}.swap(0, 1); {all}(0).get0 }}"),
            &format!("let mut all = [{one}, {two}]; same(FUNCTION(&mut all), {}); same(all[1].get0(), {});", ty.owned(2), ty.owned(1)),
        );
    }
}
