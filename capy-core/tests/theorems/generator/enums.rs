//! Enums and case classes, and `Result`.

use super::Generator;
use super::features::Feature;
use super::scope::{Kind, Place};
use super::shapes::{Access, Scalar, Shape};

pub const FEATURE: Feature = Feature {
    shapes: &[(1, Generator::result_enum)],
    ints: &[(5, Generator::enum_method)],
    conditions: &[(2, Generator::equal_data)],
    ..Feature::NONE
};

#[derive(Clone)]
pub struct Enum {
    pub written: String,
    /// What may stand before a case's name.
    prefix: String,
    /// The first does not hold the enum itself.
    pub cases: Vec<Case>,
    has_method: bool,
}

#[derive(Clone)]
pub struct Case {
    name: String,
    pub fields: Vec<Shape>,
}

impl Generator {
    pub(super) fn enum_definition(&mut self) -> String {
        let (name, id): (String, usize) = (self.name("E"), self.enums.len());
        let (is_class, is_generic): (bool, bool) = (self.tape.chance(25), self.tape.chance(25));
        let own: String = format!("{name}{}", if is_generic { "[T]" } else { "" });
        let (mut cases, mut members): (Vec<Case>, Vec<String>) = (Vec::new(), Vec::new());
        for position in 0..if is_class { 1 } else { 1 + self.tape.below(3) } {
            let mut case: Case =
                Case { name: if is_class { name.clone() } else { self.name("C") }, fields: Vec::new() };
            let mut fields: Vec<String> = Vec::new();
            for at in 0..self.tape.below(3).max(usize::from(is_class)) {
                let (shape, ty): (Shape, String) = match (self.tape.below(4), self.element_shape()) {
                    (2, _) if is_generic => (Shape::Int, "T".to_owned()),
                    (3, _) if position > 0 => (Shape::Enum(id), own.clone()),
                    (_, shape) => (shape.clone(), self.written_pure(&shape)),
                };
                case.fields.push(shape);
                fields.push(format!("a{at}: {ty}"));
            }
            members.push(if is_class {
                fields.join(", ")
            } else {
                format!("case {}", applied(&case.name, &fields))
            });
            cases.push(case);
        }
        let prefix: String = if is_class { String::new() } else { format!("{name}.") };
        self.enums.push(Enum { written: own.replace("[T]", "[Int]"), prefix, cases, has_method: false });
        self.palette.push(Shape::Enum(id));
        if is_class {
            return self.with("case class", format!("case class {own}({})", members[0]));
        }
        if !is_generic && self.tape.chance(50) {
            let body: String = self.scoped(|this| {
                this.declare(Place::new("this", Shape::Enum(id), Kind::Val, Access::Read));
                this.match_on("this", &Shape::Enum(id), &Shape::Int, Access::Read, 1)
            });
            members.push(format!("def weight: Int = {body}"));
            self.enums[id].has_method = true;
        }
        self.with("enum", format!("enum {own} {{ {} }}", members.join("; ")))
    }

    fn result_enum(&mut self) -> Shape {
        let value: Shape = self.element_shape();
        let written: String = format!("Result[{}, String]", self.written_pure(&value));
        let case = |name: &str, field: Shape| Case { name: name.to_owned(), fields: vec![field] };
        let cases: Vec<Case> = vec![case("Ok", value), case("Err", Shape::Scalar(Scalar::Text))];
        self.enums.push(Enum { written, prefix: "Result.".to_owned(), cases, has_method: false });
        Shape::Enum(self.enums.len() - 1)
    }

    /// A case with these values or patterns for its fields.
    pub(super) fn case(&mut self, id: usize, case: &Case, fields: &[String]) -> String {
        let prefix: &str = if self.tape.chance(30) { &self.enums[id].prefix } else { "" };
        applied(&format!("{prefix}{}", case.name), fields)
    }

    pub(super) fn enum_value(&mut self, id: usize, depth: usize) -> String {
        let Enum { written, cases, .. } = self.enums[id].clone();
        let is_finite = |case: &Case| depth > 0 || !case.fields.contains(&Shape::Enum(id));
        let case: Case = Some(self.tape.one_of(&cases)).filter(is_finite).unwrap_or(cases[0].clone());
        let inner: usize = depth.saturating_sub(1);
        let fields: Vec<String> =
            case.fields.iter().map(|field| self.value(field, Access::Read, inner)).collect();
        let text: String = self.case(id, &case, &fields);
        // The fields need not tell every type argument.
        if written.contains('[') { format!("({text}: {written})") } else { text }
    }

    fn enum_method(&mut self, depth: usize) -> Option<String> {
        let ids: Vec<usize> = (0..self.enums.len()).filter(|id| self.enums[*id].has_method).collect();
        let shape: Shape = Shape::Enum(self.tape.any_of(&ids)?);
        let text: String = format!("{}.weight", self.receiver(&shape, Access::Read, depth));
        Some(self.with("enum method", text))
    }

    fn equal_data(&mut self, depth: usize) -> Option<String> {
        let shape: Shape = self.element_shape();
        Some(self.filled("((«item») == («item»))", &shape, depth))
    }
}

fn applied(name: &str, fields: &[String]) -> String {
    if fields.is_empty() { name.to_owned() } else { format!("{name}({})", fields.join(", ")) }
}
