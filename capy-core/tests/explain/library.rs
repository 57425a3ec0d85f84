//! The report speaks of the user's names and lines, whatever the library does inside.

use crate::{explain, rule_files};
use insta::assert_snapshot;

#[test]
fn a_run_shows_what_the_library_does_to_the_users_values() {
    let source = "\
val ages = Map((\"Ada\", 36))
ages(\"Ada\") += 1
val queue = Queue(1)
val squares = Array(2, 1).sorted.map(n => n * n)
for (name, age) <- ages if age > 0 do queue += age
val best = squares.find(_ > 1) match
    case Some(found) => found
    case None => 0
var seen = Set(best).size
for i <- 1 to 2 do seen += i
ages(\"Alan\")";
    assert_snapshot!(explain(source).text);
}

#[test]
fn a_race_inside_the_library_is_told_in_the_users_names() {
    let races = [
        "val m = Map[Int, Int]()\npar(m(1) = 1,\n  m(2) = 2)",
        "val q = Queue(1)\npar(q.dequeue(),\n  q.size)",
        "val s = Set(1)\npar(s += 2,\n  s.sum)",
        "val p = PriorityQueue(1)\ndealloc(p)\np.enqueue(2)",
    ];
    assert_snapshot!(races.map(|source| explain(source).text).join("\n\n"));
}

#[test]
fn the_core_calls_the_library_by_name() {
    let source = "\
enum Shape { case Dot; case Line(length: Int) }
def total(shapes: List[Shape]): Int =
    for shape <- shapes do shape match
        case Line(n) if n > 0 => return n
        case _ => continue
    0
val table = Map((1, 'a'))
for (key, _) <- table do println(f \"$key%3d\")
for c <- \"ab\"; i <- 1 to 2 do print(c)
(0 until 2).map(_ + 1).sum + table.keys.size";
    assert_snapshot!(explain(source).core);
}

#[test]
fn no_report_has_a_hidden_name() {
    for (name, source) in rule_files::all().into_iter().filter(|(name, _)| name.starts_with("library_")) {
        let explanation = explain(&rule_files::blanked(&source, 0));
        let report: String = [explanation.text, explanation.core, explanation.svg].join("\n");
        let is_hidden = |word: &&str| word.starts_with('_') && word[1..].starts_with(char::is_alphabetic);
        let mut words = report.split(|character: char| !character.is_alphanumeric() && character != '_');
        assert_eq!(words.find(is_hidden), None, "in {name}");
    }
}
