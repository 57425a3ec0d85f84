//! Splits the text of an interpolated string into its plain parts, its code and its formats.

use super::ast::Format;
use super::token::{Kind, Token};
use super::{lexer, scanner};
use proc_macro2::Span;
use std::mem;
use std::rc::Rc;

pub enum Part {
    Text(Rc<str>),
    Name(Rc<str>, Option<Format>),
    /// A pair of braces.
    Code(Vec<Token>, Option<Format>),
}

/// What is wrong, and what to do.
pub type Fault = (String, &'static str);

const FORMAT_FORM: &str = "a format is `%`, the flags `-`, `+` or `0`, a width, a `.` and a precision, \
                           and one of `d f e s x X o b c`: `$x%8.3f`; write `%%` for a percent sign";

/// Only an `f` string `has_formats`. The tokens of the code get `span`.
pub fn split(mut rest: &str, has_formats: bool, span: Span) -> Result<Vec<Part>, Fault> {
    let (mut parts, mut text) = (Vec::new(), String::new());
    while let Some(at) = rest.find(|next| next == '$' || (has_formats && next == '%')) {
        text += &rest[..at];
        rest = &rest[at..];
        if let Some(escaped) = escape(rest) {
            text.push(escaped);
            rest = &rest[2..];
            continue;
        }
        let Some(value) = rest.strip_prefix('$') else {
            let help = "put a format right after its value, as in `$x%d`; write `%%` for a percent sign";
            return Err(("a `%` in this string follows no value".to_owned(), help));
        };
        if !text.is_empty() {
            parts.push(Part::Text(mem::take(&mut text).into()));
        }
        let mut part;
        (part, rest) = split_value(value, span)?;
        if has_formats
            && rest.starts_with('%')
            && escape(rest).is_none()
            && let Part::Name(_, format) | Part::Code(_, format) = &mut part
        {
            *format = Some(take_format(&mut rest)?);
        }
        parts.push(part);
    }
    text += rest;
    parts.extend((!text.is_empty()).then(|| Part::Text(text.into())));
    Ok(parts)
}

fn escape(text: &str) -> Option<char> {
    match text.get(..2)? {
        "$$" => Some('$'),
        "$\"" => Some('"'),
        "%%" => Some('%'),
        "%n" => Some('\n'),
        _ => None,
    }
}

/// What follows a `$`, and the text after it.
fn split_value(text: &str, span: Span) -> Result<(Part, &str), Fault> {
    if text.starts_with('{') {
        let help = "the code stands between `${` and `}`, and a quote in it is written `\\\"`";
        let (tokens, rest) = scanner::scan_brackets(text, span)
            .map_err(|fault| (format!("{fault} in a `${{..}}` of this string"), help))?;
        if tokens[0].tree_end == 1 {
            return Err(("a `${}` in this string is empty".to_owned(), "put an expression in it"));
        }
        return Ok((Part::Code(tokens, None), rest));
    }
    match scanner::split_name(text) {
        Some((name, rest)) if lexer::kind_of_word(&name) == Kind::Name => Ok((Part::Name(name, None), rest)),
        _ => Err((
            "a `$` in this string is followed by neither a name nor `{`".to_owned(),
            "write `$name` or `${expression}`, or `$$` for a dollar sign",
        )),
    }
}

fn take_while<'a>(text: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *text) = text.split_at(text.find(|next| !wanted(next)).unwrap_or(text.len()));
    taken
}

/// Takes the format that `text` starts with.
fn take_format(text: &mut &str) -> Result<Format, Fault> {
    let whole = *text;
    *text = &text[1..];
    let flags = take_while(text, |next| matches!(next, '-' | '+' | '0'));
    let width = Some(take_while(text, |next| next.is_ascii_digit())).filter(|digits| !digits.is_empty());
    let precision = text.strip_prefix('.').map(|digits| {
        *text = digits;
        take_while(text, |next| next.is_ascii_digit())
    });
    let conversion = text.chars().next();
    *text = &text[conversion.map_or(0, char::len_utf8)..];
    let written = &whole[..whole.len() - text.len()];
    let conversion = conversion.filter(|&letter| "dfesxXobc".contains(letter) && precision != Some(""));
    let conversion = conversion.ok_or_else(|| (format!("`{written}` is not a format"), FORMAT_FORM))?;
    let number = |digits: Option<&str>| {
        let too_large =
            |_| (format!("a number in `{written}` is too large"), "the greatest width or precision is 65535");
        digits.map(str::parse::<u16>).transpose().map_err(too_large)
    };
    let (left, plus, zero) = (flags.contains('-'), flags.contains('+'), flags.contains('0'));
    let format =
        Format { left, plus, zero, width: number(width)?, precision: number(precision)?, conversion };
    misfit(&format)
        .map_or(Ok(format), |help| Err((format!("the parts of `{written}` do not go together"), help)))
}

fn misfit(format: &Format) -> Option<&'static str> {
    let is_one_of = |letters: &str| letters.contains(format.conversion);
    Some(match format {
        Format { left: true, zero: true, .. } => "`-` pads on the right and `0` on the left: keep one",
        Format { width: None, .. } if format.left || format.zero => {
            "`-` and `0` need a width: `%-8s`, `%08d`"
        }
        Format { precision: Some(_), .. } if !is_one_of("fesb") => {
            "remove the precision, or write `f` for a fraction"
        }
        Format { plus: true, .. } if !is_one_of("dfe") => "`+` goes with `d`, `f` and `e`",
        Format { zero: true, .. } if is_one_of("sbc") => "only a number is padded with `0`",
        _ => return None,
    })
}
