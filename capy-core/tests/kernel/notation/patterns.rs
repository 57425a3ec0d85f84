use super::Reader;
use capy_core::calculus::{Arm, Literal, Pattern};

impl Reader<'_> {
    pub(super) fn arm(&mut self) -> Arm {
        self.expect("case");
        Arm { pattern: self.pattern(), guard: self.eat("if").then(|| *self.block()), body: *self.block() }
    }

    fn patterns(&mut self) -> Vec<Pattern> {
        self.list("(", ")", Self::pattern)
    }

    fn pattern(&mut self) -> Pattern {
        if self.peek() == "(" {
            return Pattern::Tuple(self.patterns());
        }
        if self.peek() == "missing" || self.cases.contains_key(self.peek()) {
            let (class, case) = self.case();
            return Pattern::Case(class, case, self.patterns());
        }
        match self.next() {
            "_" => Pattern::Any,
            "1" => Pattern::Literal(Literal::Int(1)),
            "Nil" => Pattern::Nil,
            "Or" => Pattern::Or(self.patterns()),
            "Cons" => {
                let [head, tail] = self.patterns().try_into().unwrap();
                Pattern::Cons(head.into(), tail.into())
            }
            name => Pattern::Bind(
                self.named(name),
                if self.eat("@") { self.pattern() } else { Pattern::Any }.into(),
            ),
        }
    }
}
