//! What people bring from Rust and Scala: each gets our spelling, or is told that we lack it.

use super::regions::Shape;
use super::{Parse, Parser};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::literal;
use crate::syntax::token::{Kind, Token};
use std::collections::HashSet;

/// What is wrong, and what to do.
type Lesson = (&'static str, &'static str);

const NO_INCREMENT: Lesson = ("`++` joins two collections, and does not count up", "write `x += 1`");
const NO_IMPLICITS: Lesson = (
    "there are no givens or implicit parameters",
    "make it a plain parameter, and pass the value in each call",
);
const NO_REFERENCES: Lesson = (
    "there is no `&` or `&mut`",
    "pass the value itself; a parameter of type `T^` may change it, and one of type `T` only reads it",
);
const CLOSURE_FORM: Lesson =
    ("a closure is written with `=>`", "write `x => ..`, `(a, b) => ..` or `() => ..`");

/// The lesson for a keyword of Rust or Scala. Each is an ordinary name in a block that declares it.
fn foreign_word(word: &str) -> Option<Lesson> {
    Some(match word {
        "let" => ("there is no `let`", "write `val x = ..`, or `var x = ..` if it changes"),
        "const" | "static" => ("there is no `const` or `static`", "write `val x = ..`"),
        "fn" => ("a function is defined with `def`", "write `def f(x: Int): Int = ..`"),
        "struct" => ("there is no `struct`", "write a class: `class Point(val x: Int, var y: Int)`"),
        "impl" => {
            ("there is no `impl`", "methods stand in their class, which names its trait after `extends`")
        }
        "enum" => ("a name must follow `enum`", "write `enum Colour { case Red, Green }`"),
        "match" => {
            ("`match` follows the value that it takes apart", "write `value match { case pattern => .. }`")
        }
        "case" => (
            "this `case` belongs to no `match`",
            "line it up with the other cases; a closure of cases stands in braces: `{ case .. => .. }`",
        ),
        "object" => ("there is no `object`", "write plain `def`s, a class, or a `case` of an `enum`"),
        "import" | "use" | "package" | "mod" => (
            "a block has no imports or modules",
            "`Map`, `Set`, `Queue` and `math.sqrt` need none; reach Rust code with `extern def`, `extern val` or `extern type`",
        ),
        "loop" => ("there is no `loop`", "write `while true do ..`"),
        "throw" => (
            "there are no exceptions",
            "give the caller a `Result`, with `Err(..)`; or stop with `panic(message)`",
        ),
        "try" => (
            "there are no exceptions",
            "give a `Result`, and take it apart with `match`: `case Ok(x) => ..`, `case Err(e) => ..`",
        ),
        "move" => CLOSURE_FORM,
        "given" => NO_IMPLICITS,
        "extension" => ("there are no extension methods", "write a `def` with plain parameters"),
        "super" => ("there is no `super`", "give the trait's default method another name, and call that"),
        _ => return None,
    })
}

/// The foreign keywords that a definition declares. Unlike parameters, these may be used further up.
pub fn adopted_words(tokens: &[Token]) -> HashSet<&str> {
    let declares =
        |pair: &&[Token]| pair[0].kind == Kind::Keyword && matches!(&*pair[0].text, "def" | "val" | "var");
    tokens
        .windows(2)
        .filter(declares)
        .map(|pair| &*pair[1].text)
        .filter(|word| foreign_word(word).is_some())
        .collect()
}

impl<'a> Parser<'a> {
    pub(super) fn adopt(&mut self, name: &'a Token) {
        if foreign_word(&name.text).is_some() {
            self.adopted_words.insert(&name.text);
        }
    }

    fn teach(&mut self, lesson: Option<Lesson>) -> Parse<()> {
        lesson.map_or(Ok(()), |(message, help)| self.fail(self.here(), message, help))
    }

    /// The next token, if it is on the same line.
    fn neighbour(&self) -> Option<&'a Token> {
        Some(self.peek()).filter(|next| !next.starts_line)
    }

    /// At a name that starts an expression.
    pub(super) fn refuse_foreign_word(&mut self) -> Parse<()> {
        let word = &*self.token().text;
        // No name can stand before another, so there even the user's own word is meant as the keyword.
        let word_follows = self.source.has_positions()
            && !self.arm_starts_at(self.position + 1)
            && self.neighbour().is_some_and(|next| {
                (next.kind == Kind::Name && !next.is_infix_word())
                    || next.kind == Kind::Literal
                    || next.is("new")
            });
        self.teach(foreign_word(word).filter(|_| word_follows || !self.adopted_words.contains(word)))?;
        self.teach((word_follows && matches!(word, "using" | "implicit")).then_some(NO_IMPLICITS))?;
        let Some(next) = self.neighbour() else { return Ok(()) };
        if next.is("!") && self.token_at(self.position + 2).kind == Kind::Open && self.source.has_positions()
        {
            let help = match word {
                "println" | "print" | "format" => "write `println(s \"n = $n\")`",
                "vec" => "write `Buffer(1, 2)`, or `Array(1, 2)` for a fixed size",
                "assert" | "assert_eq" => "write `assert(a == b)`",
                "panic" => "write `panic(message)`",
                "todo" | "unimplemented" | "unreachable" => "write `???` to panic",
                _ => "call it from the Rust body of an `extern def`",
            };
            let span = self.span_of(self.position, self.position + 1);
            return self.fail(span, format!("`{word}!` is a Rust macro, which a block cannot call"), help);
        }
        let lesson = ("there is no `raw` interpolator", "put `s` before a raw string: `s r\"a\\b $n\"`");
        self.teach((word == "raw" && literal::is_string(next)).then_some(lesson))
    }

    /// At a statement or member that is none of our definitions.
    pub(super) fn refuse_foreign_definition(&mut self) -> Parse<()> {
        let keyword = self.token_at(self.after_modifiers(self.position));
        let is_foreign =
            foreign_word(&keyword.text).is_some() && !self.adopted_words.contains(&*keyword.text);
        if is_foreign && (!self.is("case") || keyword.is("object")) && !self.closure_starts_at(self.position)
        {
            self.modifiers();
            return self.refuse_foreign_word();
        }
        if self.token().kind == Kind::Attribute {
            let modifiers = self.modifiers();
            self.refuse_unused(modifiers);
        }
        let is_word = |next: &Token| matches!(next.kind, Kind::Name | Kind::Keyword);
        if self.is("end") && self.source.has_positions() && self.neighbour().is_some_and(is_word) {
            return self.teach(Some((
                "there are no `end` markers",
                "remove it: a block ends where its indentation does",
            )));
        }
        Ok(())
    }

    /// At a token that cannot start an expression.
    pub(super) fn refuse_foreign_operand(&mut self) -> Parse<()> {
        let lesson = match &*self.token().text {
            "|" | "||" => CLOSURE_FORM,
            "&" => NO_REFERENCES,
            "*" => (
                "there is no `*` to follow a reference",
                "read a `Ref` with `read(r)`, and write it with `r := v`",
            ),
            "+" => ("there is no `+` in front of a number", "remove it"),
            "++" => NO_INCREMENT,
            "[" => (
                "square brackets do not make a collection",
                "write `Array(1, 2)`, `Buffer(1, 2)` or `List(1, 2)`",
            ),
            "@" => ("there are no annotations", "remove it"),
            "'" => ("there are no labels or lifetimes", "remove it"),
            "else" => (
                "this `else` belongs to no `if`",
                "line it up with its `if`, and put several statements in a block",
            ),
            "do" => ("this `do` belongs to no `while` or `for`", "write `while condition do ..`"),
            _ if self.definition_keyword().is_some() && !self.token().starts_line => (
                "a definition cannot stand where a value is needed",
                "put it in a block: indented lines, or braces",
            ),
            _ => return Ok(()),
        };
        let refusal = self.teach(Some(lesson));
        if self.is("|") {
            self.advance();
            self.skip_params_until("|");
        }
        refusal
    }

    /// Steps over `a, b|` or `A, B>`, so that the commas are not taken for those of the list around them.
    fn skip_params_until(&mut self, closer: &str) {
        while !self.token().text.starts_with(closer)
            && !self.token().starts_line
            && !self.token().ends_group()
        {
            if self.is(";") || self.is("=") {
                break;
            }
            self.advance();
        }
    }

    /// At a token that cannot go on from what is before it.
    pub(super) fn refuse_foreign_continuation(&mut self) -> Parse<()> {
        let (token, next) = (self.token(), self.peek());
        let follows_value = matches!(self.previous().kind, Kind::Name | Kind::Literal | Kind::Close);
        if !follows_value || !self.source.has_positions() {
            return Ok(());
        }
        let lesson = match &*token.text {
            "yield" => ("this `yield` belongs to no `for`", "write `for x <- xs yield ..`"),
            "as" => ("there are no casts", "convert a number with `toInt` or `toDouble`"),
            "?" => (
                "there is no `?` operator",
                "use `match` on a `Result` or an `Option`, and `if .. then .. else ..` on a `Bool`",
            ),
            ".." => (
                "a range is written with `until` or `to`",
                "`a until b` leaves out its end, and `a to b` has it",
            ),
            "->" => ("`->` only stands in types", "a closure is `x => ..`, and a pair is `(a, b)`"),
            "with" => ("there is no `with`", "a class extends one trait, and a type names one"),
            "else" => return self.refuse_foreign_operand(),
            _ if self.previous().is("\"\"") && token.text.starts_with('"') => {
                ("there are no triple-quoted strings", "a string may span lines; a raw one is `r#\"..\"#`")
            }
            _ if token.kind == Kind::Name
                && !token.starts_line
                && self.neighbour().is_some_and(|_| matches!(next.kind, Kind::Name | Kind::Literal))
                && (self.region.shape != Shape::List || self.previous().kind != Kind::Literal) =>
            {
                (
                    "a method cannot stand between its operands",
                    "write `a.method(b)`, or end the statement with `;`",
                )
            }
            _ => return Ok(()),
        };
        self.teach(Some(lesson))
    }

    /// At a `->` after `left`: whether it is meant as a closure's arrow, since what follows uses `left`'s names.
    pub(super) fn at_foreign_closure(&self, left: &Expr) -> bool {
        let params: &[Expr] = match &left.kind {
            ExprKind::Unit => return true,
            ExprKind::Tuple(parts) => parts,
            _ => std::slice::from_ref(left),
        };
        let is_param = |text: &str| {
            params.iter().any(|param| matches!(&param.kind, ExprKind::Name(name) if &*name.text == text))
        };
        let is_in_closure: bool =
            self.tokens[..self.position].iter().rev().nth(1).is_some_and(|before| before.is("=>"));
        let mut rest = self.tokens[self.position + 1..]
            .iter()
            .take(64)
            .take_while(|token| !token.starts_line && !token.is(";"));
        !is_in_closure
            && (self.is_placeholder(left)
                || params.iter().any(|param| matches!(param.kind, ExprKind::Ascribe(..)))
                || rest.any(|token| is_param(&token.text)))
    }

    /// At a `++` that follows an operand.
    pub(super) fn refuse_increment(&mut self) -> Parse<()> {
        let next = self.peek();

        let is_postfix =
            !self.previous().space_follows && next.starts_line && next.indent.width <= self.region.base;
        self.teach((is_postfix || !next.can_start_statement()).then_some(NO_INCREMENT))
    }

    /// At the pattern of an arm.
    pub(super) fn refuse_null_pattern(&mut self) -> Parse<()> {
        let lesson = ("there is no `null`", "a value that may be missing is an `Option`: write `case None`");
        self.teach(self.is("null").then_some(lesson))
    }

    /// After a pattern.
    pub(super) fn refuse_foreign_pattern(&mut self) -> Parse<()> {
        let lesson = match &*self.token().text {
            ":" => (
                "a pattern cannot have a type",
                "remove it; to tell values apart, make them the cases of an `enum`",
            ),
            "*" => ("a pattern cannot stand for several elements", "write `first :: rest`"),
            ".." => ("a range is not a pattern", "use a guard: `case n if n >= 1 && n <= 9 =>`"),
            _ => return Ok(()),
        };
        self.teach(Some(lesson))
    }

    /// After a `.`
    pub(super) fn refuse_foreign_member(&mut self) -> Parse<()> {
        let lesson =
            ("the parts of a tuple are `._1`, `._2` and so on", "count from one: Rust's `.0` is `._1`");
        self.teach(literal::is_number(self.token()).then_some(lesson))
    }

    /// At a `::`
    pub(super) fn refuse_rust_path(&mut self) -> Parse<()> {
        let next = self.peek();
        self.teach(next.is(":").then_some(("there is no `:::`", "join two lists with `++`")))?;
        let is_path = next.is("<")
            || (next.is("new") && self.token_at(self.position + 2).is("("))
            || matches!(&*self.previous().text, "Array" | "Buffer" | "List");
        let help = "construct with `Buffer[Int]()`, and select with a dot: `Array.fill(n)(0)`";
        self.teach(is_path.then_some(("`::` puts an element in front of a list, and makes no path", help)))
    }

    /// At the start of a type.
    pub(super) fn refuse_foreign_type(&mut self) -> Parse<()> {
        let lesson = match &*self.token().text {
            "&" => NO_REFERENCES,
            "=>" => ("there are no by-name parameters", "take a closure: `() => T`"),
            "[" => ("square brackets alone are not a type", "write `Array[T]`"),
            "_" | "?" => ("a type cannot be left open", "write the type, or leave out the whole annotation"),
            "impl" | "dyn" | "fn" | "Fn" | "FnMut"
                if self.neighbour().is_some_and(|next| next.kind == Kind::Name || next.is("(")) =>
            {
                (
                    "this is Rust's way to write a type",
                    "a function type is `A => B`, and a trait is a type by itself",
                )
            }
            _ => return Ok(()),
        };
        self.teach(Some(lesson))
    }

    /// After the name of a type, class or function.
    pub(super) fn refuse_angle_brackets(&mut self) -> Parse<()> {
        if !self.continues_with("<") {
            return Ok(());
        }
        let refusal = self
            .teach(Some(("generics stand in square brackets", "write `Buffer[Int]` or `def f[T](x: T)`")));
        self.skip_params_until(">");
        refusal
    }

    /// At an argument in square brackets.
    pub(super) fn refuse_index(&mut self) -> Parse<()> {
        let is_index = self.token().kind == Kind::Literal
            || matches!(&*self.peek().text, "+" | "-" | "*" | "/" | "%")
            || (self.peek().is(".") && !self.is_path_to_type());
        self.teach(
            is_index.then_some(("square brackets hold types, not an index", "index with round ones: `a(i)`")),
        )
    }

    /// `g.Node` and `a.b.Node`, as against `a.size`.
    fn is_path_to_type(&self) -> bool {
        let mut rest = self.tokens[self.position..].chunks(2);
        let last = rest.find(|link| link.get(1).is_none_or(|next| !next.is(".")));
        last.is_some_and(|link| link[0].text.starts_with(char::is_uppercase))
    }

    /// At a parameter of a `def`.
    pub(super) fn refuse_foreign_param(&mut self) -> Parse<()> {
        let lesson = match &*self.token().text {
            "&" => (
                "a method does not list its object",
                "write `def`, `update def` or `consume def`, and use `this`",
            ),
            "using" | "implicit" if self.peek().kind == Kind::Name => NO_IMPLICITS,
            _ => return Ok(()),
        };
        self.teach(Some(lesson))
    }

    /// At a name that is being declared.
    pub(super) fn refuse_mut(&mut self) -> Parse<()> {
        let is_modifier =
            self.is("mut") && self.neighbour().is_some_and(|next| next.kind == Kind::Name && !next.is("in"));
        self.teach(is_modifier.then_some(("there is no `mut`", "a name that changes is declared with `var`")))
    }

    /// After the type of a parameter.
    pub(super) fn refuse_default(&mut self) -> Parse<()> {
        let lesson = match &*self.token().text {
            "=" => ("a parameter cannot have a default value", "pass the value in each call"),
            "*" => ("a function takes a fixed number of arguments", "take a `List[T]`"),
            _ => return Ok(()),
        };
        self.teach(Some(lesson))
    }
}
