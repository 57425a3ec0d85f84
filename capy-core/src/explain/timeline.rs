//! A run as a table, with one column for each thread.

use super::places::Places;
use super::text::{self, clip, count, table};
use crate::calculus::Literal;
use crate::machine::{Action, Awaited, Ending, Event, Fault, Location, Origin, Part, Run, Signal, Wait};
use std::collections::HashSet;

/// The steps shown from the start and the end of a long run.
const HEAD: usize = 24;
const TAIL: usize = 8;
/// Threads past this many share one more column.
const COLUMNS: usize = 7;
const VALUE_WIDTH: usize = 32;

pub struct Timeline<'r> {
    run: &'r Run,
    places: Places<'r>,
    /// The sides of `par`s that follow one another share a name, and so a column.
    names: Vec<String>,
}

fn literal(value: &Literal) -> String {
    match value {
        Literal::String(text) => format!("{:?}", clip(text, VALUE_WIDTH)),
        _ => value.written(),
    }
}

impl<'r> Timeline<'r> {
    pub fn of(run: &'r Run) -> Timeline<'r> {
        let (mut names, mut numbered): (Vec<String>, usize) = (Vec::new(), 0);
        for thread in &run.threads {
            let side = |parent: usize, side: &str| match names[parent].as_str() {
                "main" => Some(side.to_owned()),
                outer => (!outer.contains('.')).then(|| format!("{outer}.{side}")),
            };
            let name: Option<String> = match thread.origin {
                Origin::Main => Some("main".to_owned()),
                Origin::Left(parent) => side(parent, "left"),
                Origin::Right(parent) => side(parent, "right"),
                Origin::Spawn(_) => None,
            };
            names.push(name.unwrap_or_else(|| {
                numbered += 1;
                format!("thread {numbered}")
            }));
        }
        Timeline { run, places: Places::of(run), names }
    }

    pub fn thread_name(&self, thread: usize) -> &str {
        &self.names[thread]
    }

    /// What the event touches.
    pub fn place(&self, event: usize) -> String {
        let location = self.run.events[event].action.location();
        location.map(|location| text::name(&self.places.name(location, event))).unwrap_or_default()
    }

    /// A resource, as it is called at the end of the run.
    pub fn resource(&self, resource: usize) -> String {
        text::name(&self.places.name(Location::whole(resource), self.run.events.len()))
    }

    /// The events that get a row. A `par` forks and joins twice, which reads better as once, or as not at
    /// all where there are too many threads to follow.
    fn steps(&self) -> Vec<usize> {
        let is_crowded: bool = self.names.iter().collect::<HashSet<&String>>().len() > COLUMNS;
        let is_step = |event: &usize| match self.run.events[*event].action {
            Action::Fork(thread) | Action::Join(thread) => match self.run.threads[thread].origin {
                Origin::Left(_) => !is_crowded,
                origin => matches!(origin, Origin::Spawn(_)),
            },
            _ => !self.run.events[*event].is_inner || self.is_at_fault(*event),
        };
        self.without_repeats((0..self.run.events.len()).filter(is_step))
    }

    /// One call of the library may read a size, or touch a table, many times. Once says as much.
    fn without_repeats(&self, events: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut steps: Vec<usize> = Vec::new();
        let mut recent: Vec<Vec<usize>> = vec![Vec::new(); self.run.threads.len()];
        for event in events {
            let Event { thread, span, action, .. } = &self.run.events[event];
            let is_minor: bool =
                matches!(action, Action::Read(at, _) if at.part == Part::Size) || self.is_opaque(event);
            let recent: &mut Vec<usize> = &mut recent[*thread];
            recent.retain(|earlier| is_minor && self.run.events[*earlier].span == *span);
            match recent.iter().copied().find(|earlier| self.describe(*earlier) == self.describe(event)) {
                Some(_) if !self.is_at_fault(event) => continue,
                Some(earlier) if !self.is_at_fault(earlier) => steps.retain(|step| *step != earlier),
                _ => {}
            }
            recent.extend(is_minor.then_some(event));
            steps.push(event);
        }
        steps
    }

    fn is_opaque(&self, event: usize) -> bool {
        self.run.events[event].action.location().is_some_and(|location| self.places.is_opaque(location))
    }

    fn is_at_fault(&self, event: usize) -> bool {
        match self.run.ending {
            Ending::Fault(
                Fault::Race { first, second: access }
                | Fault::UseAfterFree { freed: first, access }
                | Fault::WriteAfterFreeze { frozen: first, access },
            ) => event == first || event == access,
            Ending::Fault(Fault::WriteThroughReader { access } | Fault::ForeignNode { access, .. }) => {
                event == access
            }
            _ => false,
        }
    }

    fn describe(&self, event: usize) -> String {
        let place: String = self.place(event);
        let with = |sign: &str, value: &Option<Literal>| -> String {
            let shown: Option<&Literal> = value.as_ref().filter(|_| !self.is_opaque(event));
            shown.map(|value| format!("{sign}{}", literal(value))).unwrap_or_default()
        };
        let is_dead: bool =
            matches!(self.run.ending, Ending::Fault(Fault::UseAfterFree { access, .. }) if access == event);
        let is_spawned = |thread: usize| matches!(self.run.threads[thread].origin, Origin::Spawn(_));
        match &self.run.events[event].action {
            Action::Alloc(_) => format!("make {place}"),
            Action::Read(..) if is_dead => format!("read {place}"),
            Action::Read(_, value) => format!("read {place}{}", with(": ", value)),
            Action::Write(_, value) => format!("write {place}{}", with(" = ", value)),
            Action::Free(_) => format!("free {place}"),
            Action::Freeze(_) => format!("freeze {place}"),
            Action::Print(line) | Action::PrintPart(line) => {
                format!("print {}", literal(&Literal::String(line.clone())))
            }
            Action::Fork(thread) if is_spawned(*thread) => format!("spawn {}", self.names[*thread]),
            Action::Join(thread) if is_spawned(*thread) => format!("join {}", self.names[*thread]),
            Action::Signal(_, signal) => match signal {
                Signal::Send(value) => format!("send on {place}{}", with(": ", value)),
                Signal::Receive(value) => format!("receive on {place}{}", with(": ", value)),
                Signal::Drained => format!("find {place} closed"),
                Signal::Close => format!("close {place}"),
                Signal::Lock => format!("lock {place}"),
                Signal::Unlock => format!("unlock {place}"),
                Signal::Load(value) => format!("read {place}{}", with(": ", value)),
                Signal::Store(value) => format!("write {place}{}", with(" = ", value)),
            },
            Action::Fork(_) => "fork".to_owned(),
            Action::Join(_) => "join".to_owned(),
        }
    }

    /// The threads that get a column, oldest first. The first to be given always do.
    fn columns(&self, threads: impl Iterator<Item = usize>) -> Vec<&str> {
        let mut columns: Vec<&str> = Vec::new();
        for name in threads.map(|thread| self.thread_name(thread)) {
            if columns.len() < COLUMNS && !columns.contains(&name) {
                columns.push(name);
            }
        }
        columns.sort_by_cached_key(|column| self.names.iter().position(|name| name == column));
        columns
    }

    /// `marks` are remarks on events, which are never left out. Each of `waits` gets a last row.
    pub fn draw(&self, marks: &[(usize, &str)], waits: &[Wait]) -> String {
        let events: &[Event] = &self.run.events;
        let steps: Vec<usize> = self.steps();
        if steps.is_empty() && waits.is_empty() {
            return "  It touches no mutable state and prints nothing.\n".to_owned();
        }
        let mark =
            |event: usize| marks.iter().find(|(marked, _)| *marked == event).map(|(_, remark)| *remark);
        // The step that took a lock for which another thread waits.
        let locking = |wait: &Wait| -> Option<usize> {
            let Awaited::Lock { mutex, .. } = wait.awaited else { return None };
            events.iter().rposition(|event| event.action == Action::Signal(mutex, Signal::Lock))
        };
        let locks: Vec<usize> = waits.iter().filter_map(locking).collect();
        let is_shown = |(at, event): &(usize, usize)| -> bool {
            *at < HEAD || at + TAIL >= steps.len() || mark(*event).is_some() || locks.contains(event)
        };
        let shown: Vec<(usize, usize)> = steps.iter().copied().enumerate().filter(is_shown).collect();
        let marked = marks.iter().map(|(event, _)| events[*event].thread);
        let mut threads =
            waits.iter().map(|wait| wait.thread).chain(shown.iter().map(|(_, event)| events[*event].thread));
        let mut columns: Vec<&str> = self.columns(marked.chain(threads.clone()));
        if threads.any(|thread| !columns.contains(&self.thread_name(thread))) {
            columns.push("others");
        }
        let row = |thread: usize, line: u32, text: String, remark: Option<&str>| -> Vec<String> {
            let thread: &str = self.thread_name(thread);
            let mut row: Vec<String> = vec![String::new(); columns.len() + 2];
            row[0] = line.to_string();
            match columns.iter().position(|column| *column == thread) {
                Some(column) => row[column + 1] = text,
                None => row[columns.len()] = format!("{thread}: {text}"),
            }
            row[columns.len() + 1] = remark.map(|remark| format!("<- {remark}")).unwrap_or_default();
            row
        };

        let header = ["line"].iter().chain(&columns).chain(&[""]);
        let mut rows: Vec<Vec<String>> = vec![header.map(|title| title.to_string()).collect()];
        let mut next: usize = 0;
        for (at, event) in shown {
            if at > next {
                rows.push(vec![format!("… {} left out", count(at - next, "step"))]);
            }
            next = at + 1;
            rows.push(row(events[event].thread, events[event].span.line, self.describe(event), mark(event)));
        }
        for wait in waits {
            let step: String = match wait.awaited {
                Awaited::Lock { mutex, .. } => format!("lock {}", self.resource(mutex)),
                Awaited::Message(channel) => format!("receive on {}", self.resource(channel)),
                Awaited::Room(channel) => format!("send on {}", self.resource(channel)),
                Awaited::End(thread) => format!("join {}", self.names[thread]),
            };
            rows.push(row(wait.thread, wait.span.line, step, Some("waits")));
        }
        table(&rows, " | ")
    }
}
