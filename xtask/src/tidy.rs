//! The project's rules, as tests.

use std::collections::BTreeSet;

use serde_json::Value;

/// Each crate may depend only on those before it.
const LAYERS: &[&str] = &[
    "tg-base",
    "tg-geom",
    "tg-workload",
    "tg-crs",
    "tg-terrain",
    "tg-read",
    "tg-graph",
    "tg-spanner",
    "tg-planar",
    "tg-separator",
    "tg-lowspace",
    "tg-oracle",
    "tg-plan",
    "tg-io",
    "tg-map",
    "transmission-graphs",
    "tg-cli",
    "tg-python",
];

/// These are for the other crates alone, so they need no example.
const UNSTABLE: [&str; 4] = ["tg-base", "tg-crs", "tg-read", "tg-workload"];

/// The crates below `tg-io` that open files, or know the systems that they are in.
const READS_FILES: [&str; 3] = ["tg-crs", "tg-read", "tg-terrain"];

/// What the other crates below `tg-io` may use: nothing for files or terminals.
const ALGORITHMIC: &[&str] = &[
    "bytemuck",
    "fearless_simd",
    "hashbrown",
    "i_overlay",
    "prefetch-index",
    "rayon",
    "robust",
    "spade",
    "sysinfo",
    "thiserror",
];

/// A program that wants only components and searches compiles at most this many crates for them.
const MOST_CRATES_UNDER_THE_SEARCHES: usize = 25;

fn metadata() -> Value {
    let output = crate::cargo().args(["metadata", "--no-deps", "--format-version", "1"]).output();
    serde_json::from_slice(&output.unwrap().stdout).unwrap()
}

/// The crates that users get: from a registry, or in the Python package.
fn for_users() -> Vec<Value> {
    let is_for_users = |package: &&Value| {
        package["name"] == "tg-python"
            || package["publish"].is_null() && package["name"] != "tg-testkit"
    };
    metadata()["packages"].as_array().unwrap().iter().filter(is_for_users).cloned().collect()
}

#[test]
fn plain_cargo_takes_every_crate_but_the_benchmarks_and_the_one_that_needs_python() {
    let metadata = metadata();
    let taken = metadata["workspace_default_members"].as_array().unwrap();
    let left =
        metadata["packages"].as_array().unwrap().iter().filter(|p| !taken.contains(&p["id"]));
    let names: BTreeSet<&str> = left.map(|package| package["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["tg-benches", "tg-python"].into());
}

#[test]
fn the_crates_layer_one_way() {
    let layer = |name: &str| LAYERS.iter().position(|&known| known == name);
    let packages = for_users();
    let names: BTreeSet<&str> = packages.iter().map(|p| p["name"].as_str().unwrap()).collect();
    assert_eq!(names, LAYERS.iter().copied().collect());
    for package in &packages {
        let own = layer(package["name"].as_str().unwrap());
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for name in dependencies
            .filter(|d| d["kind"].is_null() && (d["optional"] == false || d["path"].is_string()))
            .map(|d| d["name"].as_str().unwrap())
        {
            let allowed = match layer(name) {
                Some(_) => layer(name) < own,
                None => {
                    own >= layer("tg-io")
                        || READS_FILES.iter().any(|reader| package["name"] == *reader)
                        || ALGORITHMIC.contains(&name)
                }
            };
            assert!(allowed, "{} may not depend on {name}", package["name"]);
        }
    }
}

/// Cargo orders the archives by every dependency that has a version, also those of the tests.
#[test]
fn the_crates_can_be_packaged_in_order() {
    let layer = |name: &serde_json::Value| LAYERS.iter().position(|known| name == known);
    for package in for_users() {
        for needed in package["dependencies"].as_array().unwrap() {
            let (own, other) = (&package["name"], &needed["name"]);
            let is_later = needed["req"] != "*" && layer(other) >= layer(own);
            assert!(!is_later, "{own} must take {other} by path alone");
        }
    }
}

#[test]
fn the_searches_need_few_crates() {
    let tree = "tree -p tg-spanner --no-default-features -e normal,build --prefix none";
    // A user's build has the features of this package only, whatever is configured here.
    let alone = ("CARGO_RESOLVER_FEATURE_UNIFICATION", "selected");
    let output = crate::cargo().args(tree.split(' ')).envs([alone]).output().unwrap();
    let listing = String::from_utf8(output.stdout).unwrap();
    let crates: BTreeSet<_> =
        listing.lines().map(|line| Vec::from_iter(line.split(' ').take(2))).collect();
    assert!(listing.contains("tg-geom"), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(crates.len() <= MOST_CRATES_UNDER_THE_SEARCHES, "{crates:?}");
}

#[test]
fn the_architecture_page_names_what_each_crate_uses() {
    let page = std::fs::read_to_string(crate::root().join("docs/architecture.md")).unwrap();
    for package in for_users() {
        let name = package["name"].as_str().unwrap();
        let row = page.lines().find_map(|line| line.strip_prefix(&format!("| `{name}` |")));
        let cell = row.unwrap_or_else(|| panic!("{name} has no row")).split('|').next().unwrap();
        let dependencies =
            package["dependencies"].as_array().unwrap().iter().filter(|d| d["kind"].is_null());
        let used = dependencies
            .map(|d| d["name"].as_str().unwrap())
            .filter(|name| LAYERS[2..].contains(name));
        let listed = BTreeSet::from_iter(cell.split('`').skip(1).step_by(2));
        assert!(
            cell.contains("any above") || listed == used.collect(),
            "{name} is said to use {listed:?}"
        );
    }
}

#[test]
fn each_crate_is_ready_to_publish() {
    for package in for_users().iter().filter(|package| package["publish"].is_null()) {
        let name = package["name"].as_str().unwrap();
        for field in ["description", "license", "readme", "rust_version"] {
            assert!(package[field].is_string(), "{name} has no {field}");
        }
        let mut targets = package["targets"].as_array().unwrap().iter();
        // The example of the binary is the README's, which `install-check` runs.
        let runs = |target: &Value| target["kind"][0] == "example" || target["kind"][0] == "bin";
        assert!(UNSTABLE.contains(&name) || targets.any(runs), "{name} has no example");
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let path = crate::root().join("crates").join(name).join(licence);
            assert!(path.exists(), "{name} has no {licence}");
        }
    }
}
/// The modules of tg-read that read a file. Each may import only those before it.
const READING: &str = "message notice error limits text number kept selector options ids input \
                       container table columns rows plausibility queries sites";

/// The first name of each path that follows `prefix` in `code`, as in `crate::{a::b, C}`.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let word = |text: &'a str| {
        text.trim_start().split(|letter: char| !letter.is_alphanumeric() && letter != '_').next()
    };
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').filter_map(word).collect(),
        None => Vec::from_iter(word(rest)),
    };
    // A list may end in a comma.
    code.split(prefix).skip(1).flat_map(names).filter(|name| !name.is_empty()).collect()
}

/// The code of a file or of all files in a folder, without comments and tests.
fn code_in(path: &std::path::Path) -> String {
    if let Ok(entries) = path.read_dir() {
        let paths = entries.map(|entry| entry.unwrap().path());
        return paths.filter(|path| !path.ends_with("tests.rs")).map(|p| code_in(&p)).collect();
    }
    let text = std::fs::read_to_string(path.with_extension("rs")).unwrap_or_default();
    let lines = text.lines().take_while(|&line| line != "mod tests {");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn the_stages_of_reading_import_one_way() {
    let source = crate::root().join("crates/tg-read/src");
    let (root, stages) = (code_in(&source.join("lib")), Vec::from_iter(READING.split(' ')));
    let modules = names_after(&root, "mod ");
    let exports = |module: &str, name: &str| {
        module == name || names_after(&root, &format!("use {module}::")).contains(&name)
    };
    for (rank, stage) in stages.iter().enumerate() {
        let code = code_in(&source.join(stage));
        assert!(!code.is_empty(), "tg-read has no module {stage}");
        for name in names_after(&code, "crate::") {
            let home = modules.iter().find(|module| exports(module, name));
            let is_earlier = home.is_none_or(|home| stages[..=rank].contains(home));
            assert!(is_earlier, "{stage} may not import {name}, which comes later");
        }
    }
}
