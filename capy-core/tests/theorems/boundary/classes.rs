//! `pub class`es and `pub trait`s.

use super::names::{FUNCTIONS, Names, TYPES, in_rust};
use super::values::Type;
use super::writer::{Attribute, Generics, Writer};

impl Writer {
    fn method_names<const N: usize>(&mut self) -> [String; N] {
        let mut scope: Names = Names::default();
        [(); N].map(|()| scope.draw(&mut self.tape, FUNCTIONS))
    }

    /// Exports `class {name}{rest}`, or a trait, and says whether Rust has it.
    fn export_type(&mut self, attribute: &Attribute, keyword: &str, name: &str, rest: &str) -> bool {
        self.block.push(format!("{}pub {keyword} {name}{rest}", attribute.text));
        if attribute.is_removed {
            self.stand_in(&format!("pub struct {name}(pub [::std::primitive::usize; 2]);"));
        }
        !attribute.is_removed
    }

    /// A cell, with a method of each mode and a generic one.
    pub(super) fn class(&mut self) {
        let name: String = self.item_name(TYPES);
        let generics: Generics = self.generics(&[]);
        let own: Generics = self.generics(generics.name().as_slice());
        let (ty, [get, set, finish, echo]) = (self.type_with(&generics), self.method_names());
        let echoed: Type = self.type_within(&own, &generics);
        let [first, next] = self.parameter_names(&[&get, &set, &finish, &echo]);
        let (attribute, on_method): (Attribute, Attribute) = (self.attribute(), self.attribute());
        let (held, given): (String, String) = (ty.written(), echoed.written());
        let rest: String = format!(
            "{}({first}: {held}) extends Mutable {{\n  private var held: {held} = {first}\n  \
             def {get}: {held} = held\n  update def {set}({next}: {held}): Unit = held = {next}\n  \
             consume def {finish}(): {held} = held\n  {}def {echo}{}({next}: {given}): {given} = {next}\n}}",
            generics.brackets(),
            on_method.text,
            own.brackets()
        );
        self.constructs.insert("pub class");
        if !self.export_type(&attribute, "class", &name, &rest) {
            return;
        }
        let [get, set, finish, echo] =
            [get, set, finish, echo].map(|method| format!("host::{name}::{}", in_rust(&method)));
        let mut calls: String = format!(
            "let mut cell = host::{name}::new({}); same({get}(&cell), {}); {set}(&mut cell, {});",
            ty.argument(1),
            ty.owned(1),
            ty.argument(2)
        );
        if !on_method.is_removed {
            calls += &format!(" same({echo}(&cell, {}), {});", echoed.argument(4), echoed.owned(4));
        }
        self.calls.push(format!("{{ {calls} same({finish}(cell), {}); }}", ty.owned(2)));
    }

    /// Rust never sees the class, so the host may have an item of the same name.
    pub(super) fn private_class(&mut self) {
        let (name, export): (String, String) = (self.item_name(TYPES), self.item_name(FUNCTIONS));
        let (ty, [get]) = (self.type_with(&Generics::default()), self.method_names());
        let (written, [field, x]) = (ty.written(), self.parameter_names(&[&name, &get]));
        self.constructs.insert("private class");
        self.block
            .push(format!("class {name}(val {field}: {written}) {{ def {get}(): {written} = {field} }}"));
        if self.tape.chance(50) {
            self.host_item(&format!("struct {name};"));
        }
        self.export(
            &export,
            &format!("({x}: {written}): {written} = {name}({name}({x}).{field}).{get}()"),
            &format!("same(FUNCTION({}), {});", ty.argument(1), ty.owned(1)),
        );
    }

    /// The class inherits a method whose signature is written outside the scope of its type parameter.
    pub(super) fn class_with_trait(&mut self) {
        let (parent, name): (String, String) = (self.item_name(TYPES), self.item_name(TYPES));
        let (generics, record): (Generics, Type) = (self.generics(&[&parent]), self.record_type());
        let (ty, [label, count]) = (self.type_with(&generics), self.method_names());
        let [field, shown] = self.parameter_names(&[&label, &count]);
        let (attribute, plain): (Attribute, Attribute) =
            (self.attribute(), Attribute { text: "", is_removed: false });
        let rest: String = format!(
            " {{ update def {count}(): Int; def {label}({shown}: {}): String = {shown}.text }}",
            record.written()
        );
        self.constructs.insert("pub trait");
        let has_trait: bool = self.export_type(&attribute, "trait", &parent, &rest);
        let rest: String = format!(
            "{}({field}: {}) extends {parent} {{ var calls: Int = 0; update def {count}(): Int = {{ calls += 1; calls }} }}",
            generics.brackets(),
            ty.written()
        );
        self.export_type(&plain, "class", &name, &rest);
        let made: String = format!("host::{name}::new({})", ty.argument(1));
        let (label, text): (String, String) = (in_rust(&label), Type::String.owned(2));
        self.calls.push(format!("same(host::{name}::{label}(&{made}, {}), {text});", record.argument(2)));
        if has_trait && !generics.hides(&name) {
            let (widen, counts): (String, String) = (self.item_name(FUNCTIONS), self.item_name(FUNCTIONS));
            let (brackets, [object]) = (generics.brackets(), self.parameter_names(&[]));
            self.block.push(format!(
                "pub def {widen}{brackets}(consume {object}: {name}{brackets}^): {parent}^ = {object}"
            ));
            self.export(
                &counts,
                &format!("({object}: {parent}^): Int = {object}.{count}() + {object}.{count}()"),
                &format!("same(FUNCTION(&mut host::{}({made})), 3);", in_rust(&widen)),
            );
        }
    }
}
