//! The shape of the code: imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the bottom up. A folder may import those in the rows before its own.
const LAYERS: [&[&str]; 7] = [
    &["problem", "work"],
    &["rounding"],
    &["model"],
    &["formats"],
    &["app", "script"],
    &["web"],
    &["bin"],
];

type Module = Vec<String>;

/// The code of each module outside the tests, without its comments.
fn sources(folder: &Path, module: &[String], found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = match name {
            "tests" | "lib" => continue,
            "mod" => module.to_vec(),
            _ => [module, &[name.into()]].concat(),
        };
        if path.is_dir() {
            sources(&path, &own, found);
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines();
            let code = code.filter(|line| !line.trim_start().starts_with("//"));
            found.insert(own, code.collect::<Vec<_>>().join("\n"));
        }
    }
}

/// Each path that the `use` declarations of `module` name, from the root of the crate.
fn uses(module: &Module, code: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for statement in code
        .split(';')
        .filter_map(|statement| statement.split_once("use "))
    {
        let tree: String = statement.1.split_whitespace().collect();
        let (stem, leaves) = tree.split_once('{').unwrap_or(("", &tree));
        for leaf in leaves.trim_end_matches('}').split_terminator(',') {
            let mut path = module.clone();
            for part in format!("{stem}{leaf}").split("::") {
                match part {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "self" => {}
                    name => path.push(name.into()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// The files that each file imports from, with re-exports followed to their source.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    sources(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut files,
    );
    let source = |mut path: Module| loop {
        let length = (1..=path.len()).rfind(|&length| files.contains_key(&path[..length]))?;
        let (file, item) = (path[..length].to_vec(), path.get(length));
        let is_passed_on = |other: &Module| {
            other.last() == item
                && other.len() > length + 1
                && files.contains_key(&other[..=length])
        };
        match uses(&file, &files[&file])
            .into_iter()
            .filter(|other| other.starts_with(&file))
            .find(is_passed_on)
        {
            Some(other) => path = other,
            None => return Some(file),
        }
    };
    let of = |(module, code): (&Module, &String)| {
        let imported = uses(module, code).into_iter().filter_map(source);
        (
            module.clone(),
            imported.filter(|other| other != module).collect(),
        )
    };
    files.iter().map(of).collect()
}

#[test]
fn no_folder_imports_one_above_it() {
    let layer = |module: &Module| {
        LAYERS
            .iter()
            .position(|layer| layer.contains(&module[0].as_str()))
            .unwrap()
    };
    for (file, imported) in imports() {
        for other in imported {
            assert!(
                other[0] == file[0] || layer(&other) < layer(&file),
                "{file:?} imports {other:?}"
            );
        }
    }
}

#[test]
fn no_files_import_each_other_even_by_way_of_others() {
    let mut left = imports();
    let module = |path: &str| path.split('/').map(String::from).collect::<Module>();
    assert!(left[&module("web/runtime")].contains(&module("app/machine")));
    // A file can be on no cycle if it imports nothing that is left, or nothing that is left imports it.
    while let Some(file) = left.keys().find(|&file| {
        !left[file].iter().any(|other| left.contains_key(other))
            || !left.values().any(|imported| imported.contains(file))
    }) {
        left.remove(&file.clone());
    }
    assert_eq!(left.into_keys().collect::<Vec<_>>(), Vec::<Module>::new());
}
