//! A crate of generated executables that depends on `capy-runtime`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const MANIFEST: &str = r#"
[package]
name = "NAME"
edition = "2024"

[dependencies]
capy-runtime.path = RUNTIME

[profile.dev]
debug = false
incremental = false
build-override = { opt-level = 0, debug-assertions = true, overflow-checks = true }

[workspace]
"#;

const MAIN: &str = r#"
fn main() {
    std::thread::spawn(|| {
        std::thread::sleep(std::time::Duration::from_secs(60));
        std::process::abort()
    });
    PROGRAMS[std::env::args().nth(1).unwrap().parse::<usize>().unwrap()]();
}
"#;

/// The target triple, if `.ci/asan` asks for sanitized builds.
fn asan_target() -> Option<String> {
    std::env::var("CAPY_ASAN_TARGET").ok()
}

fn root() -> PathBuf {
    let name: &str = if asan_target().is_some() { "generated-asan" } else { "generated" };
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub struct Project {
    name: &'static str,
}

impl Project {
    /// One with no sources. All share a target folder, and so one build of the macro.
    pub fn new(name: &'static str) -> Project {
        let project: Project = Project { name };
        let workspace: &Path =
            Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in a workspace");
        let runtime: String = format!("{:?}", workspace.join("capy-runtime"));
        project.write("Cargo.toml", &MANIFEST.replace("NAME", name).replace("RUNTIME", &runtime));
        project.write("Cargo.lock", &fs::read_to_string(workspace.join("Cargo.lock")).expect("it is locked"));
        project.remove_executables();
        project
    }

    pub fn folder(&self) -> PathBuf {
        root().join(self.name)
    }

    pub fn write(&self, path: &str, text: &str) {
        let path: PathBuf = self.folder().join(path);
        fs::create_dir_all(path.parent().expect("it is in the crate")).expect("the folder can be made");
        fs::write(path, text).expect("the file can be written");
    }

    pub fn remove_executables(&self) {
        let bins: PathBuf = self.folder().join("src/bin");
        if bins.exists() {
            fs::remove_dir_all(bins).expect("old sources can be removed");
        }
    }

    /// Adds an executable with these `items`, which calls whichever of the `functions` it is asked to.
    pub fn add_executable(&self, number: usize, items: &str, functions: &[String]) {
        let text: String = format!("{items}const PROGRAMS: &[fn()] = &[{}];\n{MAIN}", functions.join(", "));
        self.write(&format!("src/bin/{}{number}.rs", self.name), &text);
    }

    pub fn build_command(&self) -> Command {
        let mut cargo: Command = Command::new(env!("CARGO"));
        cargo.current_dir(self.folder()).args(["build", "--quiet", "--bins", "--keep-going"]);
        cargo.args(["--color=never", "--target-dir"]).arg(root().join("target"));
        if let Some(target) = asan_target() {
            cargo.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", "-Zsanitizer=address");
            cargo.args(["--target", &target]);
        }
        cargo
    }

    pub fn run(&self, executable: usize, function: usize) -> Output {
        let built: PathBuf = root().join("target").join(asan_target().unwrap_or_default()).join("debug");
        let mut command: Command = Command::new(built.join(format!("{}{executable}", self.name)));
        command.arg(function.to_string()).output().expect("the program starts")
    }
}
