//! Families of types that share definitions. The language has no way to abstract over them, so a family's
//! definition is read once for each member that a block uses it on, with that member's names filled in.

/// The size of the largest family.
pub const MOST_MEMBERS: usize = 10;

pub struct Member {
    pub name: &'static str,
    /// Its type parameters, which take the place of a definition's first, `T`.
    generics: &'static str,
    /// What `T` then stands for.
    element: &'static str,
    /// What `Kind` stands for.
    kind: &'static str,
}

const fn holder(name: &'static str) -> Member {
    Member { name, generics: "T", element: "T", kind: name }
}

const fn number(name: &'static str) -> Member {
    Member { name, generics: "", element: "T", kind: name }
}

const COLLECTIONS: [Member; 9] = [
    holder("Array"),
    holder("Buffer"),
    holder("List"),
    Member { name: "Range", generics: "", element: "Int", kind: "List" },
    Member { name: "String", generics: "", element: "Char", kind: "List" },
    Member { name: "Map", generics: "Key, Value", element: "(Key, Value)", kind: "List" },
    holder("Set"),
    holder("Queue"),
    holder("PriorityQueue"),
];

const NUMBERS: [Member; MOST_MEMBERS] = [
    number("I8"),
    number("I16"),
    number("I32"),
    number("Int"),
    number("U8"),
    number("U16"),
    number("U32"),
    number("U64"),
    number("Float"),
    number("Double"),
];

pub fn members(family: &str) -> &'static [Member] {
    match family {
        "Vector" => &COLLECTIONS[..2],
        "Seq" => &COLLECTIONS[..4],
        "Iterable" => &COLLECTIONS,
        "Integer" => &NUMBERS[..8],
        "Real" => &NUMBERS[8..],
        "Number" => &NUMBERS,
        _ => &[],
    }
}

pub fn position(family: &str, name: &str) -> Option<usize> {
    members(family).iter().position(|member| member.name == name)
}

impl Member {
    /// The definition `text` of `family`, for this member.
    pub fn specialize(&self, family: &str, text: &str) -> String {
        let this: String = if self.generics.is_empty() {
            self.name.to_owned()
        } else {
            format!("{}[{}]", self.name, self.generics)
        };
        let mut text: String = text.replacen(family, self.name, 1).replace("Self[T]", &this);
        if self.element != "T" {
            let (start, end): (usize, usize) = (text.find('[').unwrap_or(0), text.find(']').unwrap_or(0));
            let own = text[start + 1..end].split(", ").skip(1);
            let all: Vec<&str> = self.generics.split_terminator(", ").chain(own).collect();
            let generics: String =
                if all.is_empty() { String::new() } else { format!("[{}]", all.join(", ")) };
            text.replace_range(start..=end, &generics);
            let is_border = |character: char| -> bool { !character.is_alphanumeric() };
            let word = |word: &str| -> String {
                if word.trim_end_matches(is_border) == "T" {
                    word.replacen('T', self.element, 1)
                } else {
                    word.to_owned()
                }
            };
            // A pair as the one parameter of a function type needs brackets of its own.
            text = text.replace("T =>", "(T) =>").split_inclusive(is_border).map(word).collect();
        }
        text.replace("Self", self.name).replace("Kind", self.kind)
    }
}
