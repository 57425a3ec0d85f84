//! Each file in `programs` is a block with its verdict in comments:
//!
//! - `// error: CODE` on each line that is rejected, once, with that code;
//! - `// prints: TEXT` for each line that the rest prints.
//!
//! The rest must also pass the kernel and the machine's guards.

mod files;

use capy_core::diagnostic::Code;
use capy_core::machine::{Ending, Machine, Schedule};
use capy_core::{check, kernel};
use files::blanked;

fn marks<'s>(source: &'s str, mark: &'s str) -> impl Iterator<Item = (usize, &'s str)> {
    source.lines().enumerate().filter_map(move |(at, line)| Some((at + 1, line.split_once(mark)?.1.trim())))
}

fn faults(source: &str) -> Vec<String> {
    let mut faults = Vec::new();
    let mut expected: Vec<_> = marks(source, "// error:").collect();
    for error in check(source).errors() {
        let is_this = |(line, codes): &(usize, &str)| {
            *line == error.span.line as usize && codes.split('|').any(|code| code == error.code.to_string())
        };
        match expected.iter().position(is_this) {
            Some(at) => drop(expected.remove(at)),
            None => faults.push(format!("line {}: unexpected {error}", error.span.line)),
        }
    }
    faults.extend(expected.iter().map(|(line, code)| format!("line {line}: no [{code}] error")));

    let valid = check(&blanked(source, 0));
    faults.extend(
        valid.errors().iter().map(|error| format!("line {}: the valid part gives {error}", error.span.line)),
    );
    if valid.errors().is_empty() {
        let run = Machine::new(valid.program()).with_fuel(10_000_000).guarded().run(&Schedule::default());
        let output: Vec<_> = run.output().collect();
        let prints: Vec<_> = marks(source, "// prints:").map(|(_, text)| text).collect();
        if !matches!(run.ending, Ending::Value(_)) || output != prints {
            faults.push(format!("ends with {:?} and prints {:?}, not {prints:?}", run.ending, output));
        }
    }

    // The kernel must not need the surface checker's help to refuse an unsafe program.
    for (line, _) in marks(source, "// error:") {
        let alone = check(&blanked(source, line));
        let is_unsafe =
            |code| matches!(code, Code::Separation | Code::Consumed | Code::NotOwned | Code::ReadOnly);
        let is_harmless = source.lines().nth(line - 1).is_some_and(|text| text.contains("/* harmless */"));
        if alone.errors().iter().any(|error| is_unsafe(error.code))
            && kernel::check(alone.program().clone()).is_ok() != is_harmless
        {
            faults.push(format!(
                "line {line}: the kernel {} this",
                if is_harmless { "refuses" } else { "accepts" }
            ));
        }
    }
    faults
}

#[test]
fn every_program_gets_its_verdict() {
    let mut report = String::new();
    // The mutation run asks for one program at a time.
    let only = std::env::var("CAPY_RULE_PROGRAM").ok();
    for (name, source) in
        files::all().into_iter().filter(|(name, _)| only.as_ref().is_none_or(|only| only == name))
    {
        report.extend(faults(&source).iter().map(|fault| format!("{name}: {fault}\n")));
    }
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn an_error_that_hides_whether_a_class_is_mutable_causes_no_others() {
    let uses = "def look(k: ro K^): Int = 1\ndef free(consume k: K^): Unit = dealloc(k)";
    let lines = |class: &str| -> Vec<u32> {
        check(&format!("{class}\n{uses}")).errors().iter().map(|error| error.span.line).collect()
    };
    for class in [
        "class K { val a = alloc(1); val b = aloc(2) }",
        "class K { val b = Bufer[Int]() }",
        "class K extends Mutabel",
        "class K { let mut n = 1 }",
    ] {
        assert_eq!(lines(class), [1], "{class}");
    }
    assert_eq!(lines("class K { val n = 1 }"), [2, 3]);
}

#[test]
fn an_assignment_in_an_initialiser_is_not_blamed_on_the_field() {
    for class in
        ["class K { var a = 0; val b = { a = 1; 2 } }", "class K(var a: Int) { val b = () => a += 1 }"]
    {
        let headlines: Vec<String> = check(class).errors().iter().map(|error| error.headline()).collect();
        assert_eq!(headlines, ["[type] the field `a` cannot be assigned in an initialiser"], "{class}");
    }
}

#[test]
fn a_write_through_a_named_overlap_is_blamed_on_the_argument_that_writes() {
    let analysis = check(
        "def third(f: () => Unit, g: () ->{any, f} Unit, h: () => Unit): Unit = ()
         val a = alloc(0)
         third(() => read(a), () => a := 1, () => read(a))",
    );
    let notes =
        ["an argument whose type names `f` writes `a` (line 3)", "the argument for `h` reads `a` (line 3)"];
    assert_eq!(analysis.errors()[0].notes, notes);
}

#[test]
fn a_match_that_misses_a_value_shows_it() {
    for (arms, missed) in [
        ("Some(true) match { case None => 0; case Some(true) => 1 }", "Some(false)"),
        ("(true, List(1)) match { case (true, _) => 0; case (_, _ :: _) => 1 }", "(false, Nil)"),
        ("List(1) match { case Nil => 0; case List(_) => 1 }", "_ :: _ :: _"),
    ] {
        let headlines: Vec<String> = check(arms).errors().iter().map(|error| error.headline()).collect();
        assert_eq!(headlines, [format!("[match] this `match` has no arm for `{missed}`")]);
    }
}
