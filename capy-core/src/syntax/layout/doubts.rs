//! Finds a place where what columns leave open could change a block's meaning.

use super::columns::Evidence;
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::syntax::token::{Kind, Token};
use std::mem;

pub struct Doubt {
    pub token: usize,
    question: &'static str,
    help: &'static str,
}

impl Doubt {
    fn of_block(token: usize) -> Doubt {
        let help = "put the bodies around it in braces, each `{` on the line of its `then`, `do` or `=`";
        Doubt { token, question: "which block the statement at {} is in", help }
    }

    fn of_line(token: usize) -> Doubt {
        let help = "end the statement before it with `;`, or put the whole expression in round brackets";
        Doubt { token, question: "whether {} starts a new statement", help }
    }

    pub fn error(&self, token: &str, span: Span) -> Diagnostic {
        let message = format!("the layout does not show {}", self.question.replace("{}", token));
        Diagnostic::new(Code::Syntax, span, message)
            .note(
                "a macro put this block together, and its source text is missing or cannot be followed, \
                 so neither the place of a `$name` nor a comment before a statement can be seen",
            )
            .help(self.help)
    }
}

/// What is known inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    /// In round or square brackets, outside an indented block, a line break ends nothing.
    is_list: bool,
    /// The indentation of the current statement, and whether it is certain.
    statement: usize,
    is_certain: bool,
    /// The indentation of the outermost indented block that is open.
    block: Option<usize>,
    /// A block may have opened, unseen. A line with less indentation than this is outside it.
    unseen_block: Option<usize>,
    /// The brackets hold the condition of an `if` or `while`, or the head of a `for`.
    is_header: bool,
}

pub fn find(tokens: &[Token], evidence: &[Evidence]) -> Option<Doubt> {
    let mut level = Level::default();
    let mut enclosing: Vec<Level> = Vec::new();
    let (mut in_extern, mut rust_depth, mut follows_header) = (false, None, false);
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        if token.kind == Kind::Close {
            follows_header = mem::replace(&mut level, enclosing.pop()?).is_header;
            rust_depth = rust_depth.filter(|&depth| depth < enclosing.len());
            continue;
        }
        let starts_body = mem::take(&mut follows_header) || before.is_some_and(Token::can_open_block);
        if rust_depth.is_none()
            && let Some(doubt) = level.step(index, token, before, starts_body, evidence[index])
        {
            return Some(doubt);
        }
        if enclosing.is_empty() && matches!(&*token.text, "val" | "var" | "def" | "type") {
            in_extern = tokens[index.saturating_sub(2)..index].iter().any(|word| word.is("extern"));
        }
        if token.kind == Kind::Open {
            if in_extern && enclosing.is_empty() && before.is_some_and(|before| before.is("=")) {
                rust_depth = Some(0);
            }
            let is_header = before.is_some_and(|before| matches!(&*before.text, "if" | "while" | "for"));
            let inside =
                Level { is_list: !token.is("{"), block: None, unseen_block: None, is_header, ..level };
            enclosing.push(mem::replace(&mut level, inside));
        }
    }
    None
}

impl Level {
    fn step(
        &mut self,
        index: usize,
        token: &Token,
        before: Option<&Token>,
        starts_body: bool,
        evidence: Evidence,
    ) -> Option<Doubt> {
        let width = token.indent.width;
        let is_placed = token.starts_line && matches!(evidence, Evidence::Certain | Evidence::Column);
        if is_placed {
            self.block = self.block.filter(|&floor| width >= floor);
            self.unseen_block = self.unseen_block.filter(|&floor| width >= floor);
        }
        let has_statements = !self.is_list || self.block.is_some() || self.unseen_block.is_some();
        if token.is(",") {
            (self.block, self.unseen_block) = (None, None);
        } else if starts_body && token.can_start_statement() {
            self.start_body(token, is_placed, evidence);
        } else if evidence == Evidence::Conflicting && has_statements {
            return Some(Doubt::of_line(index));
        } else if has_statements && starts_statement(token, before) {
            let may_follow_comment = is_placed && evidence == Evidence::Column && width > self.statement;
            let is_unplaced = evidence == Evidence::None || may_follow_comment && token.kind != Kind::Open;
            if self.unseen_block.is_some() || (self.block.is_some() && is_unplaced) {
                return Some(Doubt::of_block(index));
            }
            if token.starts_line {
                (self.statement, self.is_certain) = (width, evidence == Evidence::Certain);
            }
        }
        None
    }

    fn start_body(&mut self, first: &Token, is_placed: bool, evidence: Evidence) {
        let width = first.indent.width;
        if is_placed && width > self.statement {
            self.block.get_or_insert(width);
            (self.statement, self.is_certain) = (width, evidence == Evidence::Certain);
        } else if is_placed && !self.is_certain && !first.is("{") && !first.is("case") {
            self.unseen_block.get_or_insert(width);
        } else if matches!(evidence, Evidence::None | Evidence::Conflicting) {
            self.unseen_block.get_or_insert(self.statement + 1);
        }
    }
}

fn starts_statement(token: &Token, before: Option<&Token>) -> bool {
    let is_leading_operator = token.kind == Kind::Symbol && token.space_follows && !token.is("???");
    token.can_start_statement()
        && before.is_none_or(|before| {
            before.is(";")
                || before.is("{")
                || (token.starts_line
                    && (before.ends_operand() || before.is_infix_word())
                    && !is_leading_operator)
        })
}
