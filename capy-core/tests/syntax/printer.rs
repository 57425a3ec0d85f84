//! Prints a tree on one line, with brackets around all that could group in two ways.

use capy_core::span::RustCode;
use capy_core::syntax::ast::*;
use capy_core::syntax::{Parsed, SourceMap};

pub fn program(parsed: &Parsed) -> String {
    let printer = Printer(&parsed.source);
    let options = each(&parsed.program.options, "", |&code| format!("#![{}] ", parsed.source.rust(code)));
    options + &printer.statements(&parsed.program.statements)
}

fn each<T>(items: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(separator)
}

fn word(present: bool, word: &str) -> String {
    if present { format!("{word} ") } else { String::new() }
}

fn text(name: &Name) -> String {
    name.text.to_string()
}

fn binder(name: &Option<Name>) -> String {
    name.as_ref().map_or("_".to_owned(), text)
}

fn squared<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    if items.is_empty() { String::new() } else { format!("[{}]", each(items, ", ", print)) }
}

fn format(format: &Format) -> String {
    let flags = [(format.left, "-"), (format.plus, "+"), (format.zero, "0")]
        .map(|(is_set, flag)| flag.repeat(is_set.into()));
    let width = each(format.width.as_slice(), "", u16::to_string);
    let precision = each(format.precision.as_slice(), "", |digits| format!(".{digits}"));
    format!("%{}{width}{precision}{}", flags.concat(), format.conversion)
}

fn class_params(params: &[ClassParam]) -> String {
    let param = |param: &ClassParam| {
        let marks =
            word(param.consume, "consume") + &word(param.public, "public") + &word(param.is_var, "var");
        format!("{marks}{}: {}", param.name.text, ty(&param.ty))
    };
    format!("({})", each(params, ", ", param))
}

fn captures(captures: &[Capture]) -> String {
    let capture = |capture: &Capture| {
        let target = match &capture.target {
            CaptureTarget::Any => "ANY".to_owned(),
            CaptureTarget::Fresh => "FRESH".to_owned(),
            CaptureTarget::Path(path) => each(path, ".", text),
        };
        match capture.mode {
            CaptureMode::Write => target,
            CaptureMode::Read => format!("read {target}"),
            CaptureMode::Consume => format!("consume {target}"),
        }
    };
    format!("{{{}}}", each(captures, ", ", capture))
}

fn ty(ty_: &Type) -> String {
    match &ty_.kind {
        TypeKind::Named { name, args } => text(name) + &squared(args, ty),
        TypeKind::Tuple(parts) => format!("({})", each(parts, ", ", ty)),
        TypeKind::Capturing(shape, set) => format!("{}^{}", ty(shape), captures(set)),
        TypeKind::ReadOnly(viewed) => format!("ro({})", ty(viewed)),
        TypeKind::Function { params: list, captures: set, result } => {
            format!("({} ->{} {})", params(list), captures(set), ty(result))
        }
        TypeKind::Polymorphic { generics, captures: set, result } => {
            format!("({} ->{} {})", squared(generics, generic), captures(set), ty(result))
        }
        TypeKind::Own(owned) => format!("own({})", ty(owned)),
        TypeKind::Inner(owner, name) => format!("{}.{}", each(owner, ".", text), text(name)),
        TypeKind::Captures(set) => captures(set),
        TypeKind::Invalid => "INVALID".to_owned(),
    }
}

fn annotation(annotation: &Option<Type>) -> String {
    each(annotation.as_slice(), "", |written| format!(": {}", ty(written)))
}

fn params(params: &[Param]) -> String {
    let param =
        |param: &Param| word(param.consume, "consume") + &binder(&param.name) + &annotation(&param.ty);
    format!("({})", each(params, ", ", param))
}

fn generic(generic: &Generic) -> String {
    match generic {
        Generic::Type { name, bound } => text(name) + &annotation(bound).replacen(':', " <:", 1),
        Generic::Capture { name, bound: CaptureBound::None } => format!("{}^", name.text),
        Generic::Capture { name, bound: CaptureBound::ReadOnly } => format!("{}^ <: ro", name.text),
        Generic::Capture { name, bound: CaptureBound::Set(set) } => {
            format!("{}^ <: {}", name.text, captures(set))
        }
    }
}

struct Printer<'a>(&'a SourceMap);

impl Printer<'_> {
    fn rust(&self, before: &str, code: Option<RustCode>, after: &str) -> String {
        each(code.as_slice(), "", |&code| format!("{before}<{}>{after}", self.0.rust(code)))
    }

    fn exposure(&self, exposure: &Exposure) -> String {
        self.rust("", exposure.attributes, " ") + &self.rust("", exposure.visibility, " ")
    }

    fn statements(&self, statements: &[Statement]) -> String {
        each(statements, "; ", |statement| match &statement.kind {
            StatementKind::Val { pattern: names, ty, value } => {
                self.binding(false, self.pattern(names), ty, value)
            }
            StatementKind::Var { name, ty, value } => self.binding(true, text(name), ty, value),
            StatementKind::Def(def) => self.def(def),
            StatementKind::Alias { name, params, body } => {
                format!("type {}{} = {}", name.text, squared(params, text), ty(body))
            }
            StatementKind::Class(class) => self.class(class),
            StatementKind::Enum(declared) => self.enumeration(declared),
            StatementKind::ExternVal { name, consume, ty: declared, rust } => {
                let body = self.rust(" = ", *rust, "");
                format!("extern {}val {}: {}{body}", word(*consume, "consume"), name.text, ty(declared))
            }
            StatementKind::ExternDef { def, rust } => {
                format!("extern {}{}", self.def(def), self.rust(" = ", *rust, ""))
            }
            StatementKind::ExternType { name, rust } => {
                format!("extern type {}{}", name.text, self.rust(" = ", Some(*rust), ""))
            }
            StatementKind::Expr(expr) => self.expr(expr),
            StatementKind::Invalid(names) => format!("INVALID{}", squared(names, text)),
        })
    }

    fn binding(&self, is_var: bool, name: String, ty: &Option<Type>, value: &Expr) -> String {
        format!("{} {name}{} = {}", if is_var { "var" } else { "val" }, annotation(ty), self.expr(value))
    }

    fn def(&self, def: &Def) -> String {
        let head = format!(
            "{}def {}{}",
            self.exposure(&def.exposure),
            def.name.text,
            squared(&def.generics, generic)
        );
        let body = each(def.body.as_slice(), "", |body| format!(" = {}", self.expr(body)));
        head + &each(&def.lists, "", |list| params(list)) + &annotation(&def.result) + &body
    }

    fn class(&self, class: &Class) -> String {
        format!(
            "{}{} {}{}{}{} {{{}}}",
            self.exposure(&class.exposure),
            if class.is_trait { "trait" } else { "class" },
            class.name.text,
            squared(&class.generics, generic),
            class_params(&class.params),
            annotation(&class.parent),
            each(&class.members, "; ", |member| word(member.private, "private") + &self.member(&member.kind)),
        )
    }

    fn enumeration(&self, declared: &Enum) -> String {
        let case = |case: &Case| {
            let fields = each(case.fields.as_slice(), "", |fields| class_params(fields));
            format!("{}case {}{fields}", self.rust("", case.attributes, " "), case.name.text)
        };
        let member =
            |member: &Member| format!("; {}{}", word(member.private, "private"), self.member(&member.kind));
        format!(
            "{}{} {}{} {{{}{}}}",
            self.exposure(&declared.exposure),
            if declared.is_case_class { "case class" } else { "enum" },
            declared.name.text,
            squared(&declared.generics, generic),
            each(&declared.cases, "; ", case),
            each(&declared.members, "", member),
        )
    }

    /// A case has a `#` before it, to tell it from a name.
    fn pattern(&self, pattern: &Pattern) -> String {
        let show = |pattern: &Pattern| self.pattern(pattern);
        match &pattern.kind {
            PatternKind::Wildcard => "_".to_owned(),
            PatternKind::Name(name) => text(name),
            PatternKind::Literal(value) => self.expr(value),
            PatternKind::Tuple(parts) => format!("({})", each(parts, ", ", show)),
            PatternKind::Case { path, args } => {
                let args = each(args.as_slice(), "", |args| format!("({})", each(args, ", ", show)));
                format!("#{}{args}", each(path, ".", text))
            }
            PatternKind::Cons(head, tail) => format!("({} :: {})", show(head), show(tail)),
            PatternKind::Or(choices) => format!("({})", each(choices, " | ", show)),
            PatternKind::Bind(name, inner) => format!("({} @ {})", name.text, show(inner)),
            PatternKind::Invalid => "INVALID".to_owned(),
        }
    }

    fn arms(&self, arms: &[Arm]) -> String {
        let arm = |arm: &Arm| {
            let guard = each(arm.guard.as_slice(), "", |guard| format!(" if {}", self.expr(guard)));
            format!("case {}{guard} => {}", self.pattern(&arm.pattern), self.expr(&arm.body))
        };
        format!("{{{}}}", each(arms, " ", arm))
    }

    fn clause(&self, clause: &Clause) -> String {
        match clause {
            Clause::Generator { pattern, source } => {
                format!("{} <- {}", self.pattern(pattern), self.expr(source))
            }
            Clause::Guard(condition) => format!("if {}", self.expr(condition)),
            Clause::Value { pattern, value } => format!("{} = {}", self.pattern(pattern), self.expr(value)),
        }
    }

    fn piece(&self, piece: &Piece) -> String {
        match piece {
            Piece::Text(text) => format!("{text:?}"),
            Piece::Value(value, written) => {
                format!("${}{}", self.expr(value), each(written.as_slice(), "", format))
            }
        }
    }

    fn member(&self, member: &MemberKind) -> String {
        match member {
            MemberKind::Field { is_var, name, ty, value } => self.binding(*is_var, text(name), ty, value),
            MemberKind::Method { receiver, is_override, def } => {
                let receiver = word(*receiver != Receiver::Plain, &format!("{receiver:?}").to_lowercase());
                word(*is_override, "override") + &receiver + &self.def(def)
            }
            MemberKind::Class(class) => self.class(class),
            MemberKind::Invalid(name) => format!("INVALID{}", squared(name.as_slice(), text)),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let show = |expr: &Expr| self.expr(expr);
        match &expr.kind {
            ExprKind::Unit => "()".to_owned(),
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Double(value) => format!("{value:?}"),
            ExprKind::String(value) => format!("{value:?}"),
            ExprKind::Name(name) => text(name),
            ExprKind::New(name) => format!("new {}", name.text),
            ExprKind::Unimplemented => "???".to_owned(),
            ExprKind::Block(statements) => format!("{{{}}}", self.statements(statements)),
            ExprKind::Tuple(parts) => format!("({})", each(parts, ", ", show)),
            ExprKind::Ascribe(value, written) => format!("({}: {})", show(value), ty(written)),
            ExprKind::Closure { params: list, body } => format!("({} => {})", params(list), show(body)),
            ExprKind::Polymorphic { generics, body } => {
                format!("({} => {})", squared(generics, generic), show(body))
            }
            ExprKind::Select(object, name) => format!("{}.{}", show(object), name.text),
            ExprKind::Instantiate(head, args) => {
                let arg = |arg: &GenericArg| match arg {
                    GenericArg::Type(written) => ty(written),
                    GenericArg::Captures(set, _) => captures(set),
                };
                show(head) + &squared(args, arg)
            }
            ExprKind::Call(head, args) => format!("{}({})", show(head), each(args, ", ", show)),
            ExprKind::Unary(op, operand) => format!("({op:?} {})", show(operand)),
            ExprKind::Binary { first, rest } => {
                format!("({}{})", show(first), each(rest, "", |(op, next)| format!(" {op:?} {}", show(next))))
            }
            ExprKind::Cons { heads, tail } => format!("({} :: {})", each(heads, " :: ", show), show(tail)),
            ExprKind::Assign { target, op, value } => {
                format!(
                    "({} {}= {})",
                    show(target),
                    each(op.as_slice(), "", |op| format!("{op:?}")),
                    show(value)
                )
            }
            ExprKind::Write { cell, value } => format!("({} := {})", show(cell), show(value)),
            ExprKind::If { condition, then, otherwise } => {
                let otherwise = each(otherwise.as_slice(), "", |branch| format!(" else {}", show(branch)));
                format!("(if {} then {}{otherwise})", show(condition), show(then))
            }
            ExprKind::While { condition, body } => format!("(while {} do {})", show(condition), show(body)),
            ExprKind::For { clauses, yields, body } => {
                let keyword = if *yields { "yield" } else { "do" };
                format!(
                    "(for {} {keyword} {})",
                    each(clauses, "; ", |clause| self.clause(clause)),
                    show(body)
                )
            }
            ExprKind::Range { from, to, inclusive, step } => {
                let step = each(step.as_slice(), "", |step| format!(" by {}", show(step)));
                format!("({} {} {}{step})", show(from), if *inclusive { "to" } else { "until" }, show(to))
            }
            ExprKind::Char(value) => format!("{value:?}"),
            ExprKind::Interpolate(pieces) => format!("<{}>", each(pieces, " ", |piece| self.piece(piece))),
            ExprKind::Append { first, rest } => format!("({} ++ {})", show(first), each(rest, " ++ ", show)),
            ExprKind::Match { value, arms } => format!("({} match {})", show(value), self.arms(arms)),
            ExprKind::Cases(arms) => self.arms(arms),
            ExprKind::Return(value) => {
                format!("(RETURN{})", each(value.as_slice(), "", |value| format!(" {}", show(value))))
            }
            ExprKind::Break => "BREAK".to_owned(),
            ExprKind::Continue => "CONTINUE".to_owned(),
            ExprKind::Invalid => "INVALID".to_owned(),
        }
    }
}
