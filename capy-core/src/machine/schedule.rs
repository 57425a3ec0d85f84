//! Who goes next.

/// Decides among the threads that are about to touch the heap, talk or print, which are counted oldest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// One entry for each choice. When they run out, the oldest thread goes.
    Chosen(Vec<usize>),
    Seeded(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub taken: usize,
    pub among: usize,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule::Chosen(Vec::new())
    }
}

impl Schedule {
    /// The choice with this number.
    pub(super) fn choose(&self, number: usize, among: usize) -> Choice {
        let wish: usize = match self {
            Schedule::Chosen(choices) => choices.get(number).copied().unwrap_or(0),
            Schedule::Seeded(seed) => (scramble(scramble(*seed) ^ number as u64) >> 33) as usize,
        };
        Choice { taken: wish % among, among }
    }

    /// The next schedule in depth-first order.
    pub(super) fn after(choices: &[Choice]) -> Option<Schedule> {
        let last_open: usize = choices.iter().rposition(|choice| choice.taken + 1 < choice.among)?;
        let mut next: Vec<usize> = choices[..=last_open].iter().map(|choice| choice.taken).collect();
        next[last_open] += 1;
        Some(Schedule::Chosen(next))
    }
}

fn scramble(bits: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let spread: u64 = bits.wrapping_add(ODD).wrapping_mul(ODD);
    (spread ^ (spread >> 29)).wrapping_mul(ODD)
}
