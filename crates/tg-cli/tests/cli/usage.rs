//! Arguments, streams and formats.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use super::*;

#[test]
fn bad_usage_has_status_2() {
    let folder = Folder::new(FARM);
    let lines = [
        "",
        "reach sites.csv mast",
        "reach sites.csv mast hut --pairs p.csv",
        "reach sites.csv mast hut --oracle crystal-ball",
        "reach - --pairs -",
        "summary sites.csv --threads 0",
        "summary sites.csv --radius -1",
        "summary sites.csv --format geojson",
        "generate cities 10",
    ];
    for line in lines {
        assert_eq!(folder.run(line, 2).0, "");
    }
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::new("");
    let (help, script) = (folder.answer("--help"), folder.answer("completions bash"));
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"reach"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = folder.answer(&format!("{command} --help"));
        assert_has(help.split_once("Example").expect(command).1, &format!("tg {command} "));
        assert_has(&script, command);
    }
}

#[test]
fn sites_may_come_on_standard_input() {
    let folder = Folder::new(FARM);
    let sites = fs::File::open(folder.0.path().join("sites.csv")).unwrap();
    let output = folder.command("reach - mast hut").stdin(sites).output().unwrap();
    assert_eq!((&output.stdout[..], &output.stderr[..]), (&b"yes\n"[..], &b""[..]));
}

#[test]
fn the_ending_or_the_option_chooses_the_format() {
    let folder = Folder::new(FARM);
    assert_eq!(
        folder.json("components sites.csv --format json")[0],
        json!({"id": "hut", "component": 1})
    );
    assert_eq!(folder.json("reach sites.csv hut mast --format json")[0]["reachable"], false);
    assert_eq!(folder.answer("components sites.csv -o out.GeoJSON"), "");
    let collection: Value = serde_json::from_str(&folder.read("out.GeoJSON")).unwrap();
    assert_eq!(
        collection["features"][0]["geometry"],
        json!({"type": "Point", "coordinates": [6, 8]})
    );
    folder.answer("generate towns 50 -o towns.geojson");
    folder.answer("generate towns 50 -o towns.csv");
    assert_eq!(
        folder.answer("components towns.geojson --planar"),
        folder.answer("components towns.csv")
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new("");
    let mut command = folder.command("generate critical 100000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
