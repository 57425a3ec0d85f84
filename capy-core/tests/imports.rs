//! Imports point one way in `surface` and `machine`. `docs/architecture.md` says what each part may touch.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path from the crate's root, such as `["surface", "types", "join"]`.
type Module = Vec<String>;

/// Each may import only those before it.
const SURFACE_LAYERS: [&str; 6] = ["findings", "state", "types", "capabilities", "wording", "walk"];

/// Each file below `folder`, and the full path of all that its `use` lines name.
fn imports(folder: &str) -> BTreeMap<Module, Vec<Module>> {
    let mut found = BTreeMap::new();
    let mut pending =
        vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder), vec![folder.to_owned()])];
    while let Some((path, module)) = pending.pop() {
        if path.is_dir() {
            for entry in path.read_dir().unwrap() {
                let path = entry.unwrap().path();
                let name =
                    Some(path.file_stem().unwrap().to_str().unwrap().to_owned()).filter(|name| name != "mod");
                pending.push((path, module.iter().cloned().chain(name).collect()));
            }
            continue;
        }
        let mut paths = Vec::new();
        let text = std::fs::read_to_string(&path).unwrap();
        for (start, _) in text.match_indices("\nuse ").chain(text.match_indices("\npub use ")) {
            let line = text[start..].split_once("use ").unwrap().1.split_once(';').unwrap().0;
            paths.extend(resolve(line, &module));
        }
        found.insert(module, paths);
    }
    found
}

/// The paths that one `use` line in `module` names.
fn resolve(line: &str, module: &Module) -> Vec<Module> {
    let (mut path, mut groups, mut found) = (module.clone(), Vec::new(), Vec::new());
    for piece in line.split_inclusive([':', '{', ',', '}']) {
        match piece.trim_end_matches([':', '{', ',', '}']).trim() {
            "" => {}
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            name if piece.ends_with(':') => path.push(name.to_owned()),
            name => found.push([path.clone(), vec![name.to_owned()]].concat()),
        }
        match piece.chars().last() {
            Some('{') => groups.push(path.clone()),
            Some('}') => drop(groups.pop()),
            Some(',') => path = groups.last().unwrap().clone(),
            _ => {}
        }
    }
    found
}

/// The files that are in a circle of imports, or that import one.
fn entangled(files: &BTreeMap<Module, Vec<Module>>) -> Vec<String> {
    let file_of =
        |path: &Module| files.keys().filter(|file| path.starts_with(file)).max_by_key(|file| file.len());
    let mut left: BTreeSet<&Module> = files.keys().collect();
    while let Some(&free) = left.iter().find(|file| {
        files[**file]
            .iter()
            .filter_map(file_of)
            .all(|imported| imported == **file || !left.contains(imported))
    }) {
        left.remove(free);
    }
    left.iter().map(|file| file.join("::")).collect()
}

#[test]
fn each_layer_of_the_surface_imports_only_those_below_it() {
    let layer =
        |path: &Module| SURFACE_LAYERS.iter().position(|layer| path.get(1).is_some_and(|name| name == layer));
    for (file, paths) in imports("surface").iter().filter(|(file, _)| file.len() > 1) {
        let own: usize = layer(file).unwrap_or_else(|| panic!("{file:?} is in no layer"));
        for path in paths {
            let is_allowed: bool = match path[0].as_str() {
                "surface" => layer(path).is_some_and(|imported| imported <= own),
                "syntax" => file[1] == "walk",
                "diagnostic" => !matches!(file[1].as_str(), "types" | "capabilities"),
                _ => true,
            };
            assert!(is_allowed, "{} imports {}", file.join("::"), path.join("::"));
        }
    }
}

#[test]
fn only_the_walkers_import_each_other() {
    let mut files = imports("surface");
    files.retain(|file, _| file.len() > 1 && file[1] != "walk");
    assert_eq!(entangled(&files), [""; 0]);
}

#[test]
fn the_machine_has_no_circle_of_imports() {
    assert_eq!(entangled(&imports("machine")), [""; 0]);
}

#[test]
fn a_circle_is_found() {
    let walkers: Vec<String> = entangled(&imports("surface"));
    assert!(walkers.contains(&"surface::walk::expressions::postfix".to_owned()), "{walkers:?}");
}
