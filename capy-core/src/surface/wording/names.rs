//! The errors for a name that is unknown, or defined twice.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;

/// The candidate that `typo` most likely stands for.
pub fn near_miss<'n>(typo: &str, candidates: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let allowed: usize = typo.chars().count() / 3;
    let distance = |name: &str| -> usize { strsim::osa_distance(&name.to_lowercase(), &typo.to_lowercase()) };
    let similar = candidates.filter(|name| name.len().abs_diff(typo.len()) <= allowed && *name != typo);
    similar
        .map(|name| (distance(name), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

/// `candidates` are the names that may have been meant.
pub fn unknown_name_error<'n>(name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    let error: Diagnostic = not_found("the name", name, candidates);
    error_for_scala(&name.text).map_or(error.clone(), |help| error.help(help))
}

/// What a method of Rust's or of Scala's may be called here.
pub fn our_names(method: &str) -> &'static [&'static str] {
    match method {
        "length" | "len" | "count" => &["size"],
        "append" | "add" | "push_back" | "push" | "insert" => &["push", "enqueue", "add", "put"],
        "pop_front" | "pop" => &["dequeue"],
        "to_string" => &["toString"],
        "forEach" | "for_each" => &["foreach"],
        "unwrap" | "expect" => &["get"],
        "unwrap_or" | "unwrap_or_else" => &["getOrElse"],
        "is_some" => &["isDefined"],
        "is_none" | "is_empty" => &["isEmpty"],
        "contains_key" => &["contains"],
        "and_then" => &["flatMap"],
        "ok_or" => &["toRight"],
        "enumerate" => &["zipWithIndex"],
        "fold" => &["foldLeft"],
        "any" => &["exists"],
        "all" => &["forall"],
        "rev" => &["reverse"],
        "skip" => &["drop"],
        "first" | "front" | "peek" => &["head"],
        "position" => &["indexWhere"],
        "join" => &["mkString"],
        "sort" => &["sortInPlace", "sorted"],
        "retain" => &["filterInPlace"],
        "extend" => &["addAll"],
        "parse" => &["toIntOption"],
        _ => &[],
    }
}

/// What to write for a name of Scala's or Rust's that a block has not.
fn error_for_scala(name: &str) -> Option<&'static str> {
    Some(match name {
        "null" => "there is no `null`: use an `Option`, whose `None` is the missing value",
        "Left" | "Right" | "Success" | "Failure" | "Try" => "use a `Result`, whose cases are `Ok` and `Err`",
        "Seq" | "Vector" => "use a `List`, or an `Array` to index it",
        "ArrayBuffer" | "ListBuffer" | "Vec" | "Stack" => "use a `Buffer`",
        "HashMap" => "use a `Map`, which is mutable",
        "HashSet" => "use a `Set`, which is mutable",
        "mutable" | "scala" | "collection" => {
            "`Map`, `Set`, `Queue`, `PriorityQueue` and `Buffer` are mutable, and need no prefix"
        }
        "StringBuilder" => "use a `var text = \"\"` and `text += ..`, which appends in place",
        "Option" => "write `Some(x)` or `None`",
        "Math" => "write `math`",
        "Long" => "an `Int` has 64 bits, so write `Int`",
        "require" => "write `assert(condition, message)`",
        "printf" => "write `print(f \"$x%.2f\")`",
        "sqrt" | "pow" | "abs" | "min" | "max" | "exp" | "sin" | "cos" | "floor" | "ceil" | "round" => {
            "write `math.` before it"
        }
        _ => return None,
    })
}

pub fn unknown_type_error<'n>(name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    let error: Diagnostic = not_found("the type", name, candidates);
    let ours: &str = match &*name.text {
        "i64" | "usize" | "isize" | "Long" => "Int",
        "f64" => "Double",
        "f32" => "Float",
        "Byte" => "I8",
        "Short" => "I16",
        "Either" | "Try" => "Result",
        "HashMap" => "Map",
        "HashSet" => "Set",
        "Seq" | "Vector" => "List",
        "str" => "String",
        "Vec" | "ArrayBuffer" => "Buffer",
        _ => return error,
    };
    error.help(format!("here that type is called `{ours}`"))
}

fn not_found<'n>(what: &str, name: &Name, candidates: impl Iterator<Item = &'n str>) -> Diagnostic {
    let error: Diagnostic =
        Diagnostic::new(Code::Name, name.span, format!("{what} `{}` is not defined here", name.text));
    match near_miss(&name.text, candidates) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")),
        None => error,
    }
}

pub fn duplicate_error(name: &Name) -> Diagnostic {
    Diagnostic::new(Code::Name, name.span, format!("`{}` is defined twice here", name.text))
        .help("rename one of them")
}
