//! The two promises: what a release offered keeps working, and what it stored opens whole.
//!
//! Each folder here is frozen. It has a program written against that release, files and indexes that
//! the release wrote, and in `commands.json` what its `tg` answered to each command line. The Python
//! package's tests run `program.py`.

use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value, json};

#[allow(deprecated, clippy::all, reason = "it stays as it was written")]
#[rustfmt::skip]
#[path = "0.1.0/program.rs"]
mod program_0_1_0;

#[allow(deprecated, clippy::all, reason = "it stays as it was written")]
#[rustfmt::skip]
#[path = "0.2.0/program.rs"]
mod program_0_2_0;

/// They take turns, since both use one temporary folder.
#[test]
fn the_programs_written_for_each_release_build_and_pass() {
    program_0_1_0::main().unwrap();
    program_0_2_0::main().unwrap();
}

#[test]
fn the_commands_and_indexes_of_0_1_0_answer_as_they_did() {
    replay("0.1.0");
}

#[test]
fn the_commands_and_indexes_of_0_2_0_answer_as_they_did() {
    replay("0.2.0");
}

fn replay(release: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release);
    let recorded = std::fs::read(folder.join("commands.json")).unwrap();
    let recorded: Map<String, Value> = serde_json::from_slice(&recorded).unwrap();
    assert!(recorded.len() > 100);
    for (line, old) in &recorded {
        // Odd parts are quoted.
        let words = line.split(['\'', '"']).enumerate().flat_map(|(at, part)| {
            if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        let run = Command::new(env!("CARGO_BIN_EXE_tg"))
            .args(words)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(run.status.success(), "tg {line}: {}", String::from_utf8_lossy(&run.stderr));
        let new = observe(line, &String::from_utf8(run.stdout).unwrap());
        assert!(holds(old, &new), "tg {line}\nwas {old}\nis  {new}");
    }
}

/// New keys may appear. Nothing else may change.
fn holds(old: &Value, new: &Value) -> bool {
    match old.as_object() {
        Some(old) => old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(old, new))),
        None => old == new || old.as_f64().is_some_and(|old| Some(old) == new.as_f64()),
    }
}

/// The part of an output that is promised.
fn observe(line: &str, output: &str) -> Value {
    let json = || serde_json::from_str::<Value>(output).unwrap();
    match line.split(' ').next().unwrap() {
        _ if line.contains("--help") => {
            let words = output.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
            words
                .filter(|word| word.starts_with("--"))
                .map(|flag| (flag.to_owned(), json!(true)))
                .collect()
        }
        "summary" => json(),
        _ if line.contains("geojson") => {
            let features = json()["features"].as_array().unwrap().clone();
            features
                .into_iter()
                .enumerate()
                .map(|(at, feature)| (at.to_string(), feature))
                .collect()
        }
        _ if line.contains("--epsilon") => {
            let blur = |row: &str| match row.rsplit_once(',') {
                Some((pair, hops)) if hops.parse::<u32>().is_ok() => format!("{pair},some\n"),
                _ => format!("{row}\n"),
            };
            output.lines().map(blur).collect::<String>().into()
        }
        // Where several answers are right, only the header and some columns are fixed.
        "bfs" => some_columns(output, &[0, 1]),
        "gateways" => some_columns(output, &[0, 1, 3]),
        "path" => some_columns(output, &[0]),
        "spanner" | "planarize" | "separator" => some_columns(output, &[]),
        _ => output.into(),
    }
}

fn some_columns(table: &str, columns: &[usize]) -> Value {
    let mut rows = table.lines().map(|row| Vec::from_iter(row.split(',')));
    let header = rows.next();
    let fixed = |row: Vec<&str>| Vec::from_iter(columns.iter().map(|&at| row[at].to_owned()));
    let mut rows = Vec::from_iter(rows.filter(|_| !columns.is_empty()).map(fixed));
    rows.sort();
    json!([header, rows])
}
