//! Classes, traits and their members.

use super::recovery::Resume;
use super::regions::Shape;
use super::{Failed, Parse, Parser};
use crate::syntax::ast::{Class, ClassParam, Exposure, Member, MemberKind, Receiver, Type};

impl Parser<'_> {
    /// All that follows the keyword `class` or `trait`.
    pub(super) fn class(&mut self, exposure: Exposure, is_trait: bool) -> Parse<Box<Class>> {
        let name = self.new_name()?;
        let generics = self.optional_generics()?;
        if is_trait && self.continues_with("(") {
            return self.fail(
                self.here(),
                "a trait has no parameters",
                "give them to the classes that extend it",
            );
        }
        let params = if self.continues_with("(") { self.list(Self::class_param)? } else { Vec::new() };
        if self.continues_with("(") {
            return self.fail(self.here(), "a class has one list of parameters", "put them all in the first");
        }
        let parent = self.eat("extends").then(|| self.parent()).transpose()?;
        self.declare(params.iter().map(|param| &param.name));
        if parent.is_some() {
            self.declare_inherited();
        }
        let members = self.class_body(|parser| parser.member(is_trait))?;
        if self.end_of_statement().is_err() {
            self.skip_statement(Resume::AtAnyDefinition)?;
        }
        Ok(Box::new(Class { exposure, is_trait, name, generics, params, parent, members }))
    }

    pub(super) fn class_param(&mut self) -> Parse<ClassParam> {
        let start = self.position;
        let consume_first = self.eat_soft("consume");
        let private = self.eat_soft("private");
        let consume = consume_first || self.eat_soft("consume");
        let is_var = self.eat_soft("var");
        let public = (is_var || self.eat_soft("val")) && !private;
        let name = self.new_name()?;
        Ok(ClassParam { consume, public, is_var, name, ty: self.param_type(start)? })
    }

    fn parent(&mut self) -> Parse<Type> {
        let parent = self.named_type()?;
        if self.continues_with("(") {
            let help = "a class extends `Mutable` or a trait, and neither has parameters";
            return self.fail(self.here(), "what a class extends takes no arguments", help);
        }
        if self.is(",") || self.continues_with("with") {
            let help =
                "keep one; a class with a `var` or an `update` method is mutable without `extends Mutable`";
            return self.fail(self.here(), "a class can extend only one trait", help);
        }
        Ok(parent)
    }

    pub(super) fn class_body<T>(&mut self, member: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        if self.is("{") {
            return self.bracketed(Shape::Braces, |parser| parser.sequence(None, member));
        }
        let has_colon = self.eat(":");
        let header_end = self.span_from(self.position - 1);
        let outer = self.region;
        if let Some(region) = self.indented_region(None).filter(|_| has_colon || outer.is_aligned) {
            if !has_colon {
                self.report(
                    header_end,
                    "a `:` is missing before the indented members",
                    "end this line with `:`",
                );
            }
            return self.within(region, |parser| parser.sequence(Some(outer), member));
        }
        if !has_colon {
            return Ok(Vec::new());
        }
        let help = "indent them on the next lines, or put them in braces; with no members, leave out the `:`";
        self.report(header_end, "no indented members follow this `:`", help);
        self.members_on_this_line(member)
    }

    /// An editor that gives no positions still needs the methods, so all that can be a member is taken for one.
    fn members_on_this_line<T>(&mut self, mut member: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut members = Vec::new();
        while !self.token().starts_line
            && (self.case_keyword().is_some()
                || self.definition_keyword().is_some_and(|word| matches!(&*word.text, "val" | "var" | "def")))
            && !self.has_modifier("pub")
            && !self.has_modifier("extern")
        {
            members.push(member(self)?);
            if self.eat(";")
                && !self.source.has_positions()
                && self.definition_keyword().is_none()
                && self.case_keyword().is_none()
            {
                self.skip_statement(Resume::AtItem)?;
            }
        }
        Ok(members)
    }

    pub(super) fn member(&mut self, in_trait: bool) -> Parse<Member> {
        let start = self.position;
        let (private, kind) = match self.member_kind(in_trait) {
            Ok(member) => member,
            Err(Failed) => (false, MemberKind::Invalid(self.abandon_statement(start)?.into_iter().next())),
        };
        let member = Member { private, kind, span: self.span_from(start) };
        self.declare_member(&member, in_trait);
        Ok(member)
    }

    /// The member, and whether it is private.
    fn member_kind(&mut self, in_trait: bool) -> Parse<(bool, MemberKind)> {
        if self.definition_keyword().is_none() {
            self.refuse_foreign_definition()?;
            self.refuse_foreign_word()?;
            let help =
                "start it with `val`, `var` or `def`; code that runs at construction goes in a field's value";
            return self.fail(self.here(), "a class holds only fields and methods", help);
        }
        let mut modifiers = self.modifiers();
        let private = self.take(&mut modifiers, "private");
        let kind = match &*self.token().text {
            "def" => {
                let is_override = self.take(&mut modifiers, "override");
                let receiver = [("update", Receiver::Update), ("consume", Receiver::Consume)]
                    .into_iter()
                    .find(|(word, _)| self.take(&mut modifiers, word))
                    .map_or(Receiver::Plain, |(_, receiver)| receiver);
                let exposure = self.exposure(&mut modifiers, false);
                self.refuse_unused(modifiers);
                self.advance();
                MemberKind::Method { receiver, is_override, def: self.def(exposure, in_trait)? }
            }
            "class" if !in_trait => {
                let exposure = self.exposure(&mut modifiers, false);
                self.refuse_unused(modifiers);
                self.advance();
                MemberKind::Class(self.nested(|parser| parser.class(exposure, false))?)
            }
            "val" | "var" if in_trait => {
                let help = "declare a method such as `def size: Int`, and keep the field in the class";
                return self.fail(self.here(), "a trait has methods only, and no fields", help);
            }
            keyword @ ("val" | "var") => {
                self.refuse_unused(modifiers);
                self.advance();
                let name = self.single_name("a field")?;
                let (ty, value) = self.initialiser()?;
                MemberKind::Field { is_var: keyword == "var", name, ty, value }
            }
            keyword => {
                let message = format!(
                    "{} `{keyword}` cannot stand inside a {}",
                    if keyword == "enum" { "an" } else { "a" },
                    if in_trait { "trait" } else { "class" }
                );
                return self.fail(self.here(), message, "move it to the top level of the block");
            }
        };
        Ok((private, kind))
    }
}
