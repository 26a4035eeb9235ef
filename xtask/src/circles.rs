//! A project rule, as a test: no files of a crate import each other in a circle.
//!
//! A module and those inside it are one thing told in parts, so imports up and down do not count.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path below its crate, or the path of an import.
type Names = Vec<String>;

/// The paths that each module of a crate imports.
type Imports = BTreeMap<Names, Vec<Names>>;

fn gather(path: &Path, module: Names, imports: &mut Imports) {
    let Ok(entries) = path.read_dir() else {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|&line| line != "mod tests {");
        let code = String::from_iter(lines.filter(|line| !line.trim_start().starts_with("//")));
        let trees = code.split("use ").skip(1).filter_map(|rest| rest.split(';').next());
        imports.insert(module, trees.flat_map(|tree| expand(&mut tree.chars(), &[])).collect());
        return;
    };
    for path in entries.map(|entry| entry.unwrap().path()) {
        match path.file_stem().unwrap().to_str().unwrap() {
            _ if path.extension().is_some_and(|ending| ending != "rs") => {}
            "tests" => {}
            "lib" | "mod" => gather(&path, module.clone(), imports),
            name => gather(&path, [&module[..], &[name.to_owned()]].concat(), imports),
        }
    }
}

/// The paths in a tree such as `a::{b, c::d}`, up to the brace that closes it.
fn expand(letters: &mut std::str::Chars, prefix: &[String]) -> Vec<Names> {
    let (mut paths, mut item) = (Vec::new(), String::new());
    loop {
        let letter = letters.next();
        if let Some(letter) = letter.filter(|letter| !"{},".contains(*letter)) {
            item.push(letter);
            continue;
        }
        let names = item.split("::").filter_map(|name| name.split_whitespace().next());
        let path = Vec::from_iter(prefix.iter().cloned().chain(names.map(str::to_owned)));
        item.clear();
        match letter {
            Some('{') => paths.extend(expand(letters, &path)),
            _ => paths.extend((path.len() > prefix.len()).then_some(path)),
        }
        if matches!(letter, None | Some('}')) {
            return paths;
        }
    }
}

/// The module that defines what `path` names in `module`, if that is in this crate.
fn home(imports: &Imports, module: &Names, path: &[String]) -> Option<Names> {
    let mut here = module.clone();
    for (at, name) in path.iter().enumerate() {
        let inner = [&here[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => here.clear(),
            "super" => _ = here.pop(),
            _ if imports.contains_key(&inner) => here = inner,
            _ if at == 0 => return None,
            _ => {
                // A module passes on what is inside it. From above, it may import an item of its own.
                let is_inner = |other: &&Names| other[0] != "crate" && other[0] != "super";
                let passed_on =
                    imports[&here].iter().filter(is_inner).find(|other| other.last() == Some(name));
                return passed_on.map_or(Some(here.clone()), |other| home(imports, &here, other));
            }
        }
    }
    Some(here)
}

/// The modules that lead back to themselves.
fn in_circles(imports: &Imports) -> Vec<String> {
    let used_by = |module: &Names| {
        let homes = imports[module].iter().filter_map(|path| home(imports, module, path));
        Vec::from_iter(
            homes.filter(|other| !other.starts_with(module) && !module.starts_with(other)),
        )
    };
    let returns = |module: &&Names| {
        let (mut seen, mut waiting) = (BTreeSet::new(), used_by(module));
        while let Some(next) = waiting.pop() {
            if seen.insert(next.clone()) {
                waiting.extend(used_by(&next));
            }
        }
        seen.contains(*module)
    };
    imports.keys().filter(returns).map(|module| module.join("::")).collect()
}

#[test]
fn no_files_import_each_other() {
    let mut found = Vec::new();
    for entry in crate::root().join("crates").read_dir().unwrap() {
        let (folder, mut imports) = (entry.unwrap().path(), Imports::new());
        gather(&folder.join("src"), Vec::new(), &mut imports);
        let name = folder.file_name().unwrap().display();
        found.extend(in_circles(&imports).iter().map(|module| format!("{name}: {module}")));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let module = |name: &str, tree: &str| {
        (
            Vec::from_iter(name.split_terminator("::").map(str::to_owned)),
            expand(&mut tree.chars(), &[]),
        )
    };
    let files = [
        module("", "b::B"),
        module("a", "crate::{c::{C, D}, B}"),
        module("b", "super::a::A"),
        module("c", "std::fmt"),
    ];
    assert_eq!(in_circles(&Imports::from(files)), ["a", "b"]);
}
