//! Whether the arms of a `match` cover every value, and whether each is reached.
//!
//! Both are the question of Luc Maranget's "Warnings for pattern matching" (2007): is there a value that fits
//! a row of patterns, and none of the rows above it?

use crate::calculus::{ClassId, ClassTable, Literal, Pattern};
use crate::limits::MATCH_STEPS;

pub struct Coverage {
    /// The positions of the arms that no value reaches.
    pub unreached: Vec<usize>,
    /// Values that no arm takes.
    pub missed: Option<Pattern>,
}

/// The question is NP-hard, so some matches take too long.
#[derive(Debug)]
pub struct TooHard;

/// The outermost form of a value.
#[derive(Clone, PartialEq)]
enum Head {
    Literal(Literal),
    Tuple(usize),
    Case(ClassId, usize, usize),
    Nil,
    Cons,
}

/// Patterns for some values side by side, the first of them last.
type Row<'p> = Vec<&'p Pattern>;

const ANY: &Pattern = &Pattern::Any;

struct Search<'c> {
    classes: ClassTable<'c>,
    steps: usize,
}

/// Each arm comes with whether it has a guard, and so may pass a value on.
pub fn coverage(arms: &[(&Pattern, bool)], classes: ClassTable<'_>) -> Result<Coverage, TooHard> {
    let mut search: Search<'_> = Search { classes, steps: 0 };
    let (mut above, mut unreached): (Vec<Row<'_>>, Vec<usize>) = (Vec::new(), Vec::new());
    for (position, (pattern, is_guarded)) in arms.iter().enumerate() {
        if search.escapee(&above, vec![pattern])?.is_none() {
            unreached.push(position);
        } else if !is_guarded {
            above.push(vec![pattern]);
        }
    }
    Ok(Coverage { unreached, missed: search.escapee(&above, vec![ANY])?.and_then(|mut values| values.pop()) })
}

impl Head {
    fn of(pattern: &Pattern) -> Option<(Head, Vec<&Pattern>)> {
        Some(match pattern {
            Pattern::Literal(literal) => (Head::Literal(literal.clone()), Vec::new()),
            Pattern::Tuple(parts) => (Head::Tuple(parts.len()), parts.iter().collect()),
            Pattern::Case(class, case, fields) => {
                (Head::Case(*class, *case, fields.len()), fields.iter().collect())
            }
            Pattern::Nil => (Head::Nil, Vec::new()),
            Pattern::Cons(head, tail) => (Head::Cons, vec![head, tail]),
            Pattern::Any | Pattern::Bind(..) | Pattern::Or(_) => return None,
        })
    }

    fn arity(&self) -> usize {
        match self {
            Head::Tuple(arity) | Head::Case(_, _, arity) => *arity,
            Head::Cons => 2,
            Head::Literal(_) | Head::Nil => 0,
        }
    }

    /// Makes the first values of a row one value of this form.
    fn gather(&self, mut values: Vec<Pattern>) -> Vec<Pattern> {
        let mut next = || -> Pattern { values.pop().unwrap_or(Pattern::Any) };
        let whole: Pattern = match self {
            Head::Literal(literal) => Pattern::Literal(literal.clone()),
            Head::Tuple(arity) => Pattern::Tuple((0..*arity).map(|_| next()).collect()),
            Head::Case(class, case, arity) => {
                Pattern::Case(*class, *case, (0..*arity).map(|_| next()).collect())
            }
            Head::Nil => Pattern::Nil,
            Head::Cons => Pattern::Cons(Box::new(next()), Box::new(next())),
        };
        values.push(whole);
        values
    }
}

/// The plain patterns that `pattern` offers a choice of.
fn choices(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Bind(_, inner) => choices(inner),
        Pattern::Or(all) => all.iter().flat_map(choices).collect(),
        _ => vec![pattern],
    }
}

impl Search<'_> {
    /// Values that fit `row` and none of `above`, in the order of a row.
    fn escapee<'p>(&mut self, above: &[Row<'p>], mut row: Row<'p>) -> Result<Option<Vec<Pattern>>, TooHard> {
        self.steps += (1 + above.len()) * (1 + row.len() / 8);
        if self.steps > MATCH_STEPS {
            return Err(TooHard);
        }
        if above.iter().any(|known| known.iter().all(|pattern| matches!(pattern, Pattern::Any))) {
            return Ok(None);
        }
        let Some(first) = row.pop() else { return Ok(Some(Vec::new())) };
        for choice in choices(first) {
            let found: Option<Vec<Pattern>> = match Head::of(choice) {
                Some((head, parts)) => self.with_head(above, &row, &head, parts)?,
                None => self.with_any(above, &row)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The same for a first value of the form `head`, whose parts fit `parts`.
    fn with_head<'p>(
        &mut self,
        above: &[Row<'p>],
        rest: &[&'p Pattern],
        head: &Head,
        parts: Vec<&'p Pattern>,
    ) -> Result<Option<Vec<Pattern>>, TooHard> {
        let opened = |rest: &[&'p Pattern], parts: Vec<&'p Pattern>| -> Row<'p> {
            rest.iter().copied().chain(parts.into_iter().rev()).collect()
        };
        self.steps += above.len();
        let mut rivals: Vec<Row<'p>> = Vec::new();
        for (first, rest) in above.iter().filter_map(|row| row.split_last()) {
            for choice in choices(first) {
                match Head::of(choice) {
                    None => rivals.push(opened(rest, vec![ANY; head.arity()])),
                    Some((found, parts)) if found == *head => rivals.push(opened(rest, parts)),
                    Some(_) => {}
                }
            }
        }
        Ok(self.escapee(&rivals, opened(rest, parts))?.map(|values| head.gather(values)))
    }

    /// The same for any first value.
    fn with_any<'p>(
        &mut self,
        above: &[Row<'p>],
        rest: &[&'p Pattern],
    ) -> Result<Option<Vec<Pattern>>, TooHard> {
        let (mut named, mut defaults): (Vec<Head>, Vec<Row<'p>>) = (Vec::new(), Vec::new());
        for (first, rest) in above.iter().filter_map(|row| row.split_last()) {
            for choice in choices(first) {
                match Head::of(choice) {
                    Some((head, _)) => named.push(head),
                    None => defaults.push(rest.to_vec()),
                }
            }
        }
        let all: Option<Vec<Head>> = named.first().and_then(|head| self.kin(head));
        let example: Option<Head> = match all {
            Some(all) => match all.iter().find(|head| !named.contains(head)) {
                Some(head) => Some(head.clone()),
                None => {
                    let mut tries =
                        all.iter().map(|head| self.with_head(above, rest, head, vec![ANY; head.arity()]));
                    return tries.find_map(Result::transpose).transpose();
                }
            },
            None => other_literal(&named),
        };
        let first: Pattern = example.and_then(|head| head.gather(Vec::new()).pop()).unwrap_or(Pattern::Any);
        Ok(self.escapee(&defaults, rest.to_vec())?.map(|values| [values, vec![first]].concat()))
    }

    /// Every form that a value of the type of `head` can have, unless they are too many to list.
    fn kin(&self, head: &Head) -> Option<Vec<Head>> {
        Some(match head {
            Head::Literal(Literal::Bool(_)) => {
                [true, false].map(|truth| Head::Literal(Literal::Bool(truth))).into()
            }
            Head::Literal(Literal::Unit) | Head::Tuple(_) => vec![head.clone()],
            Head::Literal(_) => return None,
            Head::Nil | Head::Cons => vec![Head::Nil, Head::Cons],
            Head::Case(class, ..) => {
                let cases = (self.classes)(*class)?.cases.iter().enumerate();
                cases.map(|(position, case)| Head::Case(*class, position, case.fields.len())).collect()
            }
        })
    }
}

/// A literal of the type of those in `named` that is not among them.
fn other_literal(named: &[Head]) -> Option<Head> {
    let Head::Literal(like) = named.first()? else { return None };
    let nth = |n: u8| -> Option<Head> {
        Some(Head::Literal(match like {
            Literal::Char(_) => Literal::Char(char::from(b'a' + n)),
            Literal::String(_) => Literal::String("a".repeat(n.into()).into()),
            _ => Literal::integer(like.ty().as_number()?, n.into()),
        }))
    };
    (0..26).filter_map(nth).find(|head| !named.contains(head))
}
