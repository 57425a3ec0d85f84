//! Enums and case classes.

use super::recovery::Resume;
use super::{Parse, Parser};
use crate::syntax::ast::{Case, ClassParam, Enum, Exposure, Generic, Member, MemberKind};
use crate::syntax::token::Kind;

/// What a line of an enum's body holds.
enum Item {
    Cases(Vec<Case>),
    Member(Box<Member>),
}

impl Parser<'_> {
    /// Whether the token at `index` is an `enum` that starts a definition, and not a name.
    pub(super) fn enum_starts_at(&self, index: usize) -> bool {
        let next = self.token_at(index + 1);
        self.token_at(index).is("enum")
            && next.kind == Kind::Name
            && !next.starts_line
            && !(self.is_in_scope("enum") && (next.is_infix_word() || next.is("case")))
    }

    /// All that follows the keyword `enum`, or `case class`.
    pub(super) fn enumeration(&mut self, exposure: Exposure, is_case_class: bool) -> Parse<Box<Enum>> {
        let start = self.position;
        let name = self.new_name()?;
        let generics = self.generics_with_variance()?;
        let mut cases = Vec::new();
        if is_case_class {
            let fields = self.fields()?.unwrap_or_else(|| {
                self.report(
                    name.span,
                    "a case class needs a list of fields",
                    &format!("write `case class {}()`", name.text),
                );
                Vec::new()
            });
            self.declare(fields.iter().map(|field| &field.name));
            cases.push(Case {
                attributes: None,
                name: name.clone(),
                fields: Some(fields),
                span: self.span_from(start),
            });
        } else if self.continues_with("(") {
            let help = "give the fields to its cases, or compute the value in a `def` with `this match`";
            self.report(self.here(), "an enum has no parameters", help);
            self.advance();
        }
        self.refuse_parents(if is_case_class { "a case class" } else { "an enum" });
        let faults = self.errors.len();
        let mut members = Vec::new();
        for item in self.class_body(|parser| parser.enum_item(is_case_class))? {
            match item {
                Item::Cases(more) => cases.extend(more),
                Item::Member(member) => members.push(*member),
            }
        }
        if self.end_of_statement().is_err() {
            self.skip_statement(Resume::AtAnyDefinition)?;
        }
        if cases.is_empty() && self.errors.len() == faults {
            self.report(
                name.span,
                "this enum has no cases",
                "list them in its body: `enum Colour { case Red, Green }`",
            );
        }
        Ok(Box::new(Enum { exposure, name, generics, is_case_class, cases, members }))
    }

    /// The fields decide an enum's variance, so a mark says nothing.
    fn generics_with_variance(&mut self) -> Parse<Vec<Generic>> {
        self.refuse_angle_brackets()?;
        if !self.continues_with("[") {
            return Ok(Vec::new());
        }
        self.filled_list(|parser| {
            let _marked = parser.eat("+") || parser.eat("-");
            parser.generic()
        })
    }

    /// Reports and skips an `extends ..` or `derives ..`.
    fn refuse_parents(&mut self, what: &str) {
        let (message, help) = if self.continues_with("extends") {
            (
                format!("{what} cannot extend anything"),
                "remove the `extends`; for a choice of shapes, write one `enum` with a `case` for each",
            )
        } else if self.continues_with("derives") {
            (
                "there is no `derives`".to_owned(),
                "remove it: enums and case classes have `==` and print by themselves",
            )
        } else {
            return;
        };
        self.report(self.here(), message, help);
        self.advance();
        while !(self.at_end_of_statement() || self.is(":") || self.is("{")) {
            self.advance();
        }
    }

    fn fields(&mut self) -> Parse<Option<Vec<ClassParam>>> {
        let fields = self.continues_with("(").then(|| self.list(Self::field)).transpose()?;
        if self.continues_with("(") {
            return self.fail(self.here(), "a case has one list of fields", "put them all in the first");
        }
        Ok(fields)
    }

    fn field(&mut self) -> Parse<ClassParam> {
        let start = self.position;
        let field = self.class_param()?;
        if field.is_var {
            let help = "remove `var` and build a new value for each change, or write a plain `class`";
            self.report(
                self.span_of(start, start),
                "a field of an enum or a case class cannot be a `var`",
                help,
            );
        }
        let is_private = self.tokens[start..self.position]
            .windows(2)
            .any(|pair| pair[0].is("private") && !pair[1].is(":"));
        Ok(ClassParam { public: !is_private, is_var: false, ..field })
    }

    /// The index of the `case` of the enum's case that starts here, if one does.
    pub(super) fn case_keyword(&self) -> Option<usize> {
        let keyword = (self.position..).find(|&index| self.token_at(index).kind != Kind::Attribute)?;
        (self.token_at(keyword).is("case") && !self.token_at(keyword + 1).is("class")).then_some(keyword)
    }

    fn enum_item(&mut self, is_case_class: bool) -> Parse<Item> {
        let start = self.position;
        let Some(keyword) = self.case_keyword().filter(|_| !is_case_class) else {
            return self.method_of_enum(is_case_class).map(|member| Item::Member(Box::new(member)));
        };
        let attributes = self.attributes(start, keyword);
        self.position = keyword + 1;
        let mut cases = Vec::new();
        loop {
            let first = self.position;
            let Ok(name) = self.new_name() else { break };
            let attributes = self.attributes(first, first).or(attributes);
            let Ok(fields) = self.rest_of_case() else { break };
            cases.push(Case { attributes, name, fields, span: self.span_from(first) });
            if self.eat(",") {
                continue;
            }
            if self.case_keyword().is_some() || self.end_of_statement().is_ok() {
                return Ok(Item::Cases(cases));
            }
            break;
        }
        let name = (self.token_at(keyword + 1).kind == Kind::Name).then(|| self.name_at(keyword + 1));
        self.skip_statement(Resume::AtAnyDefinition)?;
        Ok(if cases.is_empty() {
            Item::Member(Box::new(Member {
                private: false,
                kind: MemberKind::Invalid(name),
                span: self.span_from(start),
            }))
        } else {
            Item::Cases(cases)
        })
    }

    fn rest_of_case(&mut self) -> Parse<Option<Vec<ClassParam>>> {
        if self.continues_with("[") {
            return self.fail(
                self.here(),
                "a case has no type parameters of its own",
                "give them to the enum: `enum Tree[T]`",
            );
        }
        let fields = self.fields()?;
        self.refuse_parents("a case");
        Ok(fields)
    }

    fn method_of_enum(&mut self, is_case_class: bool) -> Parse<Member> {
        let start = self.position;
        if self.definition_keyword().is_some_and(|keyword| keyword.is("def")) {
            return self.member(false);
        }
        let (message, help) = match (self.definition_keyword().map(|keyword| &*keyword.text), is_case_class) {
            (Some("val" | "var"), true) => (
                "the body of a case class holds only methods",
                "write a `def`, or add the field to those in brackets",
            ),
            (Some("val" | "var"), false) => {
                ("an enum holds only cases and methods", "write a `def`, or give the field to the cases")
            }
            (_, true) => ("the body of a case class holds only methods", "start each with `def`"),
            (_, false) => (
                "an enum holds only cases and methods",
                "write `case Red, Green`, `case Circle(radius: Double)` or a `def`",
            ),
        };
        self.report(self.here(), message, help);
        self.position = self.after_modifiers(start);
        self.advance();
        let name = self.abandon_statement(start)?.into_iter().next();
        Ok(Member { private: false, kind: MemberKind::Invalid(name), span: self.span_from(start) })
    }
}
