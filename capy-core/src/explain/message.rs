//! An error as the compiler prints it: its notes, and under each the other lines that it speaks of.

use super::excerpt::{Excerpt, Excerpts};
use crate::Analysis;
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use unicode_width::UnicodeWidthStr;

/// The text for each error of `analysis`. `source` is that of a block that is in no file.
pub fn messages(analysis: &Analysis, source: Option<&str>) -> Vec<String> {
    let mut excerpts: Excerpts<'_> = Excerpts::new(&analysis.source, source);
    let conflicts = &analysis.findings.conflicts;
    let message = |error: &Diagnostic| -> String {
        let conflict =
            conflicts.binary_search_by_key(&error.span, |conflict| conflict.span).map(|at| &conflicts[at]);
        message(error, conflict.map_or(&[], |conflict| &conflict.places), &mut excerpts)
    };
    analysis.errors().iter().map(message).collect()
}

fn message(error: &Diagnostic, places: &[Span], excerpts: &mut Excerpts<'_>) -> String {
    let mut lines: Vec<String> = vec![error.headline()];
    let mut unquoted: Vec<Span> =
        places.iter().copied().filter(|place| place.line != error.span.line && !place.is_library()).collect();
    let width: usize = unquoted.iter().map(|place| place.line.to_string().len()).max().unwrap_or(0);
    for note in &error.notes {
        // These lines are quoted, and the compiler shows the error's own.
        let shown = places.iter().filter(|place| !place.is_library()).chain([&error.span]);
        let text: String =
            shown.fold(note.clone(), |text, place| text.replace(&format!(" (line {})", place.line), ""));
        let (quoted, rest): (Vec<Span>, Vec<Span>) =
            unquoted.iter().partition(|place| note.contains(&format!("(line {})", place.line)));
        let mut quotes: Vec<String> = Vec::new();
        for (at, place) in quoted.iter().enumerate() {
            if quoted[..at].iter().all(|earlier| earlier.line != place.line) {
                quotes.extend(quote(excerpts.around(*place), width));
            }
        }
        // Another use on the same line gets its own mark under a later note.
        let is_unmarked =
            |place: &&Span| quoted.iter().find(|first| first.line == place.line) != Some(*place);
        unquoted = rest.iter().chain(quoted.iter().filter(is_unmarked)).copied().collect();
        lines.push(format!("note: {text}"));
        lines.extend(quotes);
    }
    lines.extend(error.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}

/// The first line of `excerpt` without its indentation, and a mark under its part.
fn quote(Excerpt { text, line, marked }: Excerpt, width: usize) -> [String; 2] {
    let end: usize = text.find('\n').unwrap_or(text.len());
    let start: usize = (end - text[..end].trim_start().len()).min(marked.start);
    let shown = |from: usize, to: usize| -> String { text[from.min(end)..to.min(end)].replace('\t', " ") };
    let (before, under): (usize, usize) =
        (shown(start, marked.start).width(), shown(marked.start, marked.end).width());
    [
        format!("  {line:>width$} | {}", shown(start, end).trim_end()),
        format!("  {:width$} | {}{}", "", " ".repeat(before), "-".repeat(under.max(1))),
    ]
}
