//! The record of one run.

use super::schedule::{Choice, Schedule};
use crate::calculus::Literal;
use crate::span::Span;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// In the order in which they happened. The access of a fault is the last.
    pub events: Vec<Event>,
    /// The first is the block's own.
    pub threads: Vec<Thread>,
    /// Everything mutable that the run made, as it was at the end.
    pub resources: Vec<Resource>,
    /// Each point at which more than one thread could go on.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The block's value, as `println` shows it.
    Value(String),
    Panic(Panic),
    Fault(Fault),
    /// The block has not ended, and each thread that is left waits. An accepted program can end so.
    Deadlock(Vec<Wait>),
    /// Only of the big-step semantics, which runs one thread at a time and so cannot go on.
    WouldWait(Wait),
    OutOfFuel,
    /// The program has an `extern`, or an error that left a hole in it.
    NotRunnable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panic {
    pub reason: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait {
    pub thread: usize,
    pub span: Span,
    pub awaited: Awaited,
}

/// Channels and mutexes are positions in `Run::resources`, and threads in `Run::threads`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    Lock {
        mutex: usize,
        holder: usize,
    },
    /// A message on this channel.
    Message(usize),
    /// Someone to receive from this channel.
    Room(usize),
    /// The end of this thread, or side of a `par`.
    End(usize),
}

/// What an accepted program never does. Each `usize` is a position in `Run::events`.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Two accesses that nothing orders, of which one changes the location.
    Race {
        first: usize,
        second: usize,
    },
    UseAfterFree {
        freed: usize,
        access: usize,
    },
    WriteAfterFreeze {
        frozen: usize,
        access: usize,
    },
    WriteThroughReader {
        access: usize,
    },
    /// A node is used through this arena, which is not its own.
    ForeignNode {
        access: usize,
        arena: usize,
    },
    /// The annotation at `span` is untrue of `location`. Only a guarded machine looks for this.
    Guard {
        rule: Rule,
        span: Span,
        location: Location,
    },
    /// No rule applies.
    Stuck {
        reason: &'static str,
        span: Span,
    },
}

/// A promise that annotations make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// A call or a side of a `par` touches and consumes only what its use set covers, or what it made.
    UseSet,
    /// The use sets of the sides of a `par` do not interfere.
    Par,
    /// A call meets the lock of its function.
    Lock,
    /// The witnesses of one result are disjoint.
    Witnesses,
    /// Code with a read-only use set leaves the heap as it found it.
    Immutability,
    /// What an `own` slot holds is reached through no other slot, and by no name from before it was stored.
    Ownership,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// A position in `Run::threads`.
    pub thread: usize,
    pub span: Span,
    pub action: Action,
    /// Whether it touches only what the library keeps to itself.
    pub is_inner: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Alloc(Location),
    /// With the value, if it is a scalar.
    Read(Location, Option<Literal>),
    Write(Location, Option<Literal>),
    Free(Location),
    Freeze(Location),
    /// Prints a line.
    Print(Rc<str>),
    /// Prints text and no line break.
    PrintPart(Rc<str>),
    /// Starts this thread.
    Fork(usize),
    /// Has waited for this thread.
    Join(usize),
    /// An operation on this channel, mutex or atomic.
    Signal(usize, Signal),
}

/// With the value, if it is a scalar.
#[derive(Clone, Debug, PartialEq)]
pub enum Signal {
    Send(Option<Literal>),
    Receive(Option<Literal>),
    /// A `receive` finds the channel closed and empty.
    Drained,
    Close,
    Lock,
    Unlock,
    Load(Option<Literal>),
    Store(Option<Literal>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// A position in `Run::resources`.
    pub resource: usize,
    pub part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// Of an array or a buffer.
    Size,
    /// An element, a field, or the content of a cell.
    Slot(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thread {
    pub origin: Origin,
    /// The side of the `par`, or the call that started it.
    pub span: Span,
}

/// Who started a thread, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Main,
    Left(usize),
    Right(usize),
    Spawn(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    /// The first name that held it.
    pub name: Option<Rc<str>>,
    /// The number of events before it got that name.
    pub named: usize,
    pub kind: ResourceKind,
    /// Where it was made.
    pub span: Span,
    pub is_live: bool,
    /// Whether only the library ever had it.
    pub is_inner: bool,
    /// Those of its slots that hold scalars.
    pub contents: Vec<Option<Literal>>,
    /// The slot that owns it, if any does, from each of these events on.
    pub places: Vec<(usize, Option<Location>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    Cell,
    Array,
    Buffer,
    Set,
    /// The nodes of one owner.
    Arena,
    Channel,
    Mutex,
    Atomic,
    Instance {
        class: Rc<str>,
        fields: Vec<Rc<str>>,
        is_library: bool,
    },
}

impl Action {
    pub fn location(&self) -> Option<Location> {
        match self {
            Action::Alloc(at) | Action::Free(at) | Action::Freeze(at) => Some(*at),
            Action::Read(at, _) | Action::Write(at, _) => Some(*at),
            Action::Signal(resource, _) => Some(Location::whole(*resource)),
            Action::Print(_) | Action::PrintPart(_) | Action::Fork(_) | Action::Join(_) => None,
        }
    }
}

impl Location {
    pub(super) fn slot(resource: usize, index: usize) -> Location {
        Location { resource, part: Part::Slot(index) }
    }

    pub fn whole(resource: usize) -> Location {
        Location { resource, part: Part::Whole }
    }
}

impl Run {
    /// All that it printed.
    pub fn printed(&self) -> String {
        let pieces = self.events.iter().flat_map(|event| match &event.action {
            Action::Print(line) => [&**line, "\n"],
            Action::PrintPart(text) => [&**text, ""],
            _ => ["", ""],
        });
        pieces.collect()
    }

    /// What each `println` printed.
    pub fn output(&self) -> impl Iterator<Item = &str> {
        self.events.iter().filter_map(|event| match &event.action {
            Action::Print(line) => Some(&**line),
            _ => None,
        })
    }

    /// The schedule that repeats this run.
    pub fn schedule(&self) -> Schedule {
        Schedule::Chosen(self.choices.iter().map(|choice| choice.taken).collect())
    }

    /// A location in the user's words: `total`, `xs(2)`, `log.size`, `account.cents`.
    pub fn name_of(&self, location: Location) -> String {
        let name: Option<&str> = self.resources[location.resource].name.as_deref();
        self.part_of(name.map_or_else(|| self.description(location.resource), From::from), location)
    }

    /// What stands for a resource with no name: `<array of line 3>`.
    pub fn description(&self, resource: usize) -> String {
        let Resource { kind, span, .. } = &self.resources[resource];
        let noun: &str = match kind {
            ResourceKind::Cell => "cell",
            ResourceKind::Array => "array",
            ResourceKind::Buffer => "buffer",
            ResourceKind::Set => "set",
            ResourceKind::Arena => "nodes",
            ResourceKind::Channel => "channel",
            ResourceKind::Mutex => "mutex",
            ResourceKind::Atomic => "atomic",
            ResourceKind::Instance { class, .. } => class,
        };
        format!("<{noun} of line {}>", span.line)
    }

    /// A location whose resource is called `name`.
    pub fn part_of(&self, name: String, location: Location) -> String {
        match (location.part, &self.resources[location.resource].kind) {
            (Part::Whole, _) | (_, ResourceKind::Cell) => name,
            (Part::Size, _) => format!("{name}.size"),
            (Part::Slot(index), ResourceKind::Instance { fields, .. }) => format!("{name}.{}", fields[index]),
            (Part::Slot(index), _) => format!("{name}({index})"),
        }
    }
}
