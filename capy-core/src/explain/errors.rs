//! The verdict, with each error under its source line.

use super::excerpt::{Excerpt, Excerpts};
use super::text::{clip, count, left_out};
use crate::diagnostic::Diagnostic;
use crate::syntax::SourceMap;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

const ERRORS: usize = 20;
const MESSAGE_WIDTH: usize = 600;

pub fn verdict(errors: &[Diagnostic], map: &SourceMap, source: Option<&str>) -> String {
    if errors.is_empty() {
        return "Accepted.".to_owned();
    }
    let mut excerpts: Excerpts<'_> = Excerpts::new(map, source);
    let mut parts: Vec<String> = vec![format!("Rejected, with {}.", count(errors.len(), "error"))];
    parts.extend(errors.iter().take(ERRORS).map(|error| render(error, excerpts.around(error.span))));
    parts.extend(left_out(errors.len(), ERRORS, "error"));
    parts.join("\n\n")
}

fn render(error: &Diagnostic, Excerpt { text, line, marked }: Excerpt) -> String {
    let snippet = Snippet::source(text).line_start(line).annotation(AnnotationKind::Primary.span(marked));
    let notes = error.notes.iter().map(|note| Level::NOTE.message(clip(note, MESSAGE_WIDTH)));
    let help = error.help.iter().map(|help| Level::HELP.message(clip(help, MESSAGE_WIDTH)));
    let title = Level::ERROR.primary_title(clip(&error.headline(), MESSAGE_WIDTH));
    let group: Group<'_> = title.element(snippet).elements(notes.chain(help));
    Renderer::plain().render(&[group])
}
