//! Prefix and infix operators and assignments, with Scala's precedence.

use super::{Parse, Parser};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name, UnaryOp};
use crate::syntax::literal;
use crate::syntax::token::{Kind, Token};

/// The precedence of `:+` and `::`, which is the one operator that groups to the right.
const CONS: u8 = 6;

/// That of `++`, which is level with `+`.
const APPEND: u8 = 7;

/// Scala ranks an operator by its first character, so `&` is level with `&&`, and `<<` with `<`.
fn binary_op(text: &str) -> Option<(BinaryOp, u8)> {
    Some(match text {
        "||" => (BinaryOp::Or, 1),
        "|" => (BinaryOp::BitOr, 1),
        "^" => (BinaryOp::BitXor, 2),
        "&&" => (BinaryOp::And, 3),
        "&" => (BinaryOp::BitAnd, 3),
        "==" => (BinaryOp::Equal, 4),
        "!=" => (BinaryOp::NotEqual, 4),
        "<" => (BinaryOp::Less, 5),
        "<=" => (BinaryOp::LessOrEqual, 5),
        ">" => (BinaryOp::Greater, 5),
        ">=" => (BinaryOp::GreaterOrEqual, 5),
        "<<" => (BinaryOp::ShiftLeft, 5),
        ">>" => (BinaryOp::ShiftRight, 5),
        ">>>" => (BinaryOp::ShiftRightUnsigned, 5),
        "+" => (BinaryOp::Add, 7),
        "-" => (BinaryOp::Subtract, 7),
        "*" => (BinaryOp::Multiply, 8),
        "/" => (BinaryOp::Divide, 8),
        "%" => (BinaryOp::Remainder, 8),
        _ => return None,
    })
}

pub fn is_infix(token: &Token) -> bool {
    token.kind == Kind::Symbol
        && (token.is("::") || token.is(":+") || token.is("++") || binary_op(&token.text).is_some())
}

impl Parser<'_> {
    /// Operators, and the assignment that may follow them.
    pub(super) fn assignment(&mut self) -> Parse<Expr> {
        let start = self.position;
        let left = self.infix()?;
        if self.token().kind != Kind::Symbol || !self.continues() {
            return Ok(left);
        }
        if self.eat(":=") {
            let value = Box::new(self.expr()?);
            return Ok(self.expr_from(start, ExprKind::Write { cell: Box::new(left), value }));
        }
        if self.is("++=") {
            let method = self.operator_method(left, "addAll");
            let kind = ExprKind::Call(method, vec![self.expr()?]);
            return Ok(self.expr_from(start, kind));
        }
        let op = if self.at_xor_assignment() {
            self.advance();
            Some(BinaryOp::BitXor)
        } else {
            match self.token().text.strip_suffix('=') {
                Some(operator) => binary_op(operator).map(|(op, _)| op),
                None => return Ok(left),
            }
        };
        if self.is_placeholder(&left) && op.is_none() {
            return self.fail(left.span, "`_` cannot be assigned to", "to drop a value, write `val _ = ..`");
        }
        if !matches!(left.kind, ExprKind::Name(_) | ExprKind::Select(..) | ExprKind::Call(..)) {
            let help = match left.kind {
                ExprKind::Tuple(_) => "take the pair apart with `val (a, b) = ..`, and then assign each part",
                _ => "assign to a `var`, a field or an element such as `a(i)`; to compare, write `==`",
            };
            return self.fail(left.span, "this cannot be assigned to", help);
        }
        self.advance();
        let value = Box::new(if op.is_none() { self.body(self.region.closer)? } else { self.expr()? });
        Ok(self.expr_from(start, ExprKind::Assign { target: Box::new(left), op, value }))
    }

    /// Takes an operator that stands for the method `name` of `receiver`.
    fn operator_method(&mut self, receiver: Expr, name: &str) -> Box<Expr> {
        let name = Name { text: name.into(), span: self.here() };
        self.advance();
        Box::new(Expr { span: receiver.span.to(name.span), kind: ExprKind::Select(Box::new(receiver), name) })
    }

    fn at_xor_assignment(&self) -> bool {
        self.is("^") && self.peek().is("=")
    }

    /// Operators, and the words that rank below them all.
    pub(super) fn infix(&mut self) -> Parse<Expr> {
        self.chain(|parser| {
            let start = parser.position;
            let left = parser.operators()?;
            parser.infix_words(start, left)
        })
    }

    /// Each `->`, `to`, `until`, `by` and `match` after `left`, grouped to the left.
    pub(super) fn infix_words(&mut self, start: usize, mut left: Expr) -> Parse<Expr> {
        while self.token().is_infix_word() || self.is("->") {
            left = if self.is("->") {
                if !self.continues() || self.region.in_bare_condition || self.at_foreign_closure(&left) {
                    break;
                }
                self.advance();
                let pair = ExprKind::Tuple(vec![left, self.operators()?]);
                self.expr_from(start, pair)
            } else if self.at_match() {
                let kind = self.match_on(left)?;
                self.operators_after(start, self.expr_from(start, kind), 0)?
            } else if self.at_range() {
                self.range(start, left)?
            } else if self.continues_with("by") {
                self.stepped(start, left)?
            } else {
                break;
            };
            self.link()?;
        }
        Ok(left)
    }

    pub(super) fn operators(&mut self) -> Parse<Expr> {
        self.operators_above(0)
    }

    /// The precedence of the infix operator that is next, if one is.
    fn precedence(&self) -> Option<u8> {
        if self.token().kind != Kind::Symbol || !self.continues() || self.at_xor_assignment() {
            return None;
        }
        match &*self.token().text {
            "::" | ":+" => Some(CONS),
            "++" => Some(APPEND),
            operator => binary_op(operator).map(|(_, level)| level),
        }
    }

    /// Each run of operators of one precedence becomes one node.
    fn operators_above(&mut self, floor: u8) -> Parse<Expr> {
        self.chain(|parser| {
            let start = parser.position;
            let left = parser.prefixed()?;
            parser.operators_after(start, left, floor)
        })
    }

    fn operators_after(&mut self, start: usize, mut left: Expr, floor: u8) -> Parse<Expr> {
        while let Some(level) = self.precedence().filter(|&level| level > floor) {
            let kind = match &*self.token().text {
                "::" => self.cons(left)?,
                ":+" => {
                    ExprKind::Call(self.operator_method(left, "appended"), vec![self.operators_above(CONS)?])
                }
                "++" => self.append(left)?,
                _ => self.binary(left, level)?,
            };
            self.link()?;
            left = self.expr_from(start, kind);
        }
        Ok(left)
    }

    fn binary(&mut self, first: Expr, level: u8) -> Parse<ExprKind> {
        let mut rest = Vec::new();
        while self.precedence() == Some(level)
            && let Some((op, _)) = binary_op(&self.token().text)
        {
            self.advance();
            rest.push((op, self.operators_above(level)?));
        }
        Ok(ExprKind::Binary { first: Box::new(first), rest })
    }

    fn append(&mut self, first: Expr) -> Parse<ExprKind> {
        let mut rest = Vec::new();
        while self.continues_with("++") {
            self.refuse_increment()?;
            self.advance();
            rest.push(self.operators_above(APPEND)?);
        }
        Ok(ExprKind::Append { first: Box::new(first), rest })
    }

    fn cons(&mut self, mut tail: Expr) -> Parse<ExprKind> {
        let mut heads = Vec::new();
        while self.continues_with("::") {
            self.refuse_rust_path()?;
            self.advance();
            heads.push(tail);
            tail = self.operators_above(CONS)?;
        }
        Ok(ExprKind::Cons { heads, tail: Box::new(tail) })
    }

    fn prefixed(&mut self) -> Parse<Expr> {
        let op = match &*self.token().text {
            "-" if !literal::is_number(self.peek()) => UnaryOp::Negate,
            "!" => UnaryOp::Not,
            "~" => UnaryOp::Complement,
            _ => return self.postfixed(),
        };
        let start = self.position;
        self.advance();
        let operand = self.nested(Self::prefixed)?;
        Ok(self.expr_from(start, ExprKind::Unary(op, Box::new(operand))))
    }
}
