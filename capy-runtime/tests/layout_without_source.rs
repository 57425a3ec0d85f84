//! Layout where the text of a block is in no file: in doctests, and in the macros of a library without source.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const LIBRARY: &str = "
#[macro_export]
macro_rules! indented {
    ($x:ident, $start:expr) => {
        capy_runtime::capy! {
            var $x = $start
            var sum = $x
            def add(n: Int): Unit =
                sum += n
            if $x > 0 then
                sum += 1;
                sum += 10 * $x
            else
                add($x)
            while sum < 0 do
                sum += 1;
                sum += 1;
            sum + $x
        }
    };
}
#[macro_export]
macro_rules! braced {
    ($x:ident, $f:ident) => {
        capy_runtime::capy! {
            def $f(n: Int): Int = { n + 1 };
            var $x = 0;
            if $x > 0 then {
                $x += 1;
                $x += 10;
            };
            $x += 100;
            $f($x)
        }
    };
}
#[macro_export]
macro_rules! around {
    ($x:ident, $($body:tt)*) => {
        capy_runtime::capy! {
            var $x = 1
            $($body)*
            println($x)
        }
    };
}
#[macro_export]
macro_rules! unplaced {
    ($x:ident) => {
        capy_runtime::capy! {
            var $x = 0;
            if $x > 0 then
                $x += 1;
                $x += 10;
            $x
        }
    };
}
#[macro_export]
macro_rules! commented {
    () => {
        capy_runtime::capy! {
            var n = 0
            if n > 0 then
                n += 1
            /* outside */ n += 10
            n
        }
    };
}
";

const USER: &str = r#"
fn main() {
    println!("{} {}", library::indented!(k, 0), library::indented!(k, 2));
    println!("{}", library::braced!(k, next));
    library::around! { k,
        if k > 1 then
            k += 1;
            k += 10;
        k += 100
        if k < 0 then
            k = 0
    };
}
"#;

const DOCTESTS: &str = "
//! ```
//! let n = capy_runtime::capy! {
//!     var n = 0
//!     if n > 0 then
//!         n += 1
//!     /* outside */ n += 10
//!     n
//! };
//! assert_eq!(n, 10);
//! macro_rules! m { ($x:ident) => { capy_runtime::capy! {
//!     var $x = 0;
//!     if $x > 0 then
//!         $x += 1;
//!         $x += 10;
//!     $x
//! } } }
//! assert_eq!(m!(k), 0);
//! ```
";

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Runs `rustc` or `rustdoc` on a file, with the newest build of this crate.
fn compile(tool: &str, folder: &Path, file: &str, source: &str, flags: &[&str]) -> Output {
    let executable = std::env::current_exe().unwrap();
    let built = executable.parent().unwrap();
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libcapy_runtime-") && name.ends_with(".rlib")
    };
    let libraries = fs::read_dir(built).unwrap().map(|entry| entry.unwrap().path()).filter(is_runtime);
    let runtime = libraries.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap();
    fs::write(folder.join(file), source).unwrap();
    let mut command = Command::new(tool);
    command.current_dir(folder).arg(folder.join(file)).args(["--edition=2021", "-L."]).args(flags);
    command.arg("-L").arg(built).arg(format!("--extern=capy_runtime={}", runtime.display()));
    command.output().unwrap()
}

#[track_caller]
fn assert_success(output: &Output) -> String {
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    printed
}

fn assert_read_or_refused(folder: &Path) {
    let build = |source: &str| compile("rustc", folder, "user.rs", source, &["--extern=library"]);
    assert_success(&build(USER));
    assert_eq!(assert_success(&Command::new(folder.join("user")).output().unwrap()), "0 25\n101\n101\n");
    let refused = build("fn main() { library::unplaced!(k); library::commented!(); }");
    let errors = String::from_utf8_lossy(&refused.stderr);
    assert_eq!(errors.matches("[syntax] the layout does not show which block").count(), 2, "{errors}");
    assert!(errors.contains("due to 2 previous errors"), "{errors}");
}

#[test]
fn a_library_with_remapped_paths() {
    let folder = folder("remapped");
    let remap = format!("--remap-path-prefix={}=/nowhere", folder.display());
    assert_success(&compile("rustc", &folder, "library.rs", LIBRARY, &["--crate-type=lib", &remap]));
    assert_read_or_refused(&folder);
}

#[test]
fn a_library_whose_source_is_gone() {
    let folder = folder("gone");
    assert_success(&compile("rustc", &folder, "library.rs", LIBRARY, &["--crate-type=lib"]));
    fs::remove_file(folder.join("library.rs")).unwrap();
    assert_read_or_refused(&folder);
}

#[test]
fn doctests_of_edition_2021() {
    let printed = assert_success(&compile("rustdoc", &folder("doctests"), "lib.rs", DOCTESTS, &["--test"]));
    assert!(printed.contains("1 passed"), "{printed}");
}
