//! The source of every choice. Zero always makes the simplest, and a tape that has run out gives zeros.

#[derive(Default)]
pub struct Tape(std::vec::IntoIter<u8>);

impl Tape {
    pub fn new(bytes: Vec<u8>) -> Tape {
        Tape(bytes.into_iter())
    }

    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) * bound / 256
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) + percent >= 100
    }

    pub fn one_of<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub fn any_of<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).cloned()
    }

    pub fn weighted<T: Clone>(&mut self, options: &[(usize, T)]) -> T {
        let mut left: usize = self.below(options.iter().map(|(weight, _)| weight).sum());
        for (weight, option) in options {
            match left.checked_sub(*weight) {
                Some(rest) => left = rest,
                None => return option.clone(),
            }
        }
        unreachable!("some option has weight")
    }
}
