//! `tg map` and `tg report`: their files, and the page in a browser.

mod browser;
mod live;
mod open;
mod page;
mod picture;
mod report;
mod server;
mod tiles;
mod what_if;

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with a `sites.csv`, on which commands run.
struct Network(TempDir);

impl Network {
    fn new(sites: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("sites.csv"), sites).unwrap();
        Self(folder)
    }

    fn try_run(&self, command: &str, options: &[&str]) -> Output {
        let mut tg = Command::new(env!("CARGO_BIN_EXE_tg"));
        tg.current_dir(&self.0).args([command, "sites.csv"]).args(options).output().unwrap()
    }

    #[track_caller]
    fn run(&self, command: &str, options: &[&str]) -> String {
        let output = self.try_run(command, options);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn table(&self, command: &str, options: &[&str]) -> Vec<Value> {
        serde_json::from_str(&self.run(command, &[options, &["--format", "json"]].concat()))
            .unwrap()
    }

    /// The numbers that `tg summary` gives of the sites, of the served, and of the safe.
    #[track_caller]
    fn service(&self, options: &[&str]) -> [u64; 3] {
        let summary = self.run("summary", &[options, &["--json"]].concat());
        let summary: Value = serde_json::from_str(&summary).unwrap();
        ["sites", "served", "safe"].map(|name| summary[name].as_u64().unwrap())
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// The page, which follows these orders.
    #[track_caller]
    fn driven(&self, options: &[&str], orders: &Value) -> String {
        browser::driven(&self.map("map.html", options), orders)
    }

    /// The text of the map that is written to the file `name`.
    #[track_caller]
    fn map(&self, name: &str, options: &[&str]) -> String {
        self.run("map", &[&["-o", name], options].concat());
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// The text between the first `start` and the next `end`.
#[track_caller]
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = text.split_once(start).unwrap_or_else(|| panic!("there is no {start}")).1;
    rest.split_once(end).unwrap().0
}

fn row<'a>(table: &'a [Value], id: &Value) -> Option<&'a Value> {
    table.iter().find(|row| row["id"] == *id)
}

fn fixture(name: &str) -> String {
    fs::read_to_string(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn town() -> String {
    fixture("town-mesh.csv")
}

/// The options for `town-radios.csv`, under which its hills leave some sites out.
const HILLS: [&str; 10] = [
    "--root",
    "role=gateway",
    "--radio",
    "meshtastic-shortturbo",
    "--clutter",
    "15m",
    "--fade-margin",
    "20dB",
    "--terrain",
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town-hills.tif"),
];

/// The whole numbers in a text.
fn numbers(text: &str) -> Vec<u64> {
    text.split(|letter: char| !letter.is_ascii_digit())
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// A chain across the 180th meridian, with ids that mean something in HTML, XML or the template.
const ISLANDS: &str = "id,lon,lat,range_km
</script>,179.0,-17,120
A & B,180,-17,120
<!--<script>,-179.0,-17,5
@@scene@@,-179.5,-18,130
\"]]>\"\"\u{1}\",179.2,-16,1
";

/// The range of `wide` holds a pole and the far side of the map, but not `out`.
const WORLD: &str = "id,lon,lat,range_km
wide,120,10,12000
pole,0,90,0
south,0,-90,0
east,60,0,0
west,-130,20,0
out,-60,-10,0
near,-50,0,0
far,-55,20,0
";

#[test]
fn a_refusal_names_its_cause_and_leaves_no_file() {
    let network = Network::new(&town());
    let cases: [(&[&str], i32, &str); 11] = [
        (&["-o", "map.html", "--max-hops", "2"], 1, "counts from gateways"),
        (&["-o", "map.svg", "--open"], 2, "for the page"),
        (&["-o", "map.svg", "--tiles", "osm"], 2, "for the page"),
        (&["-o", "map.html", "--tiles", "tiles/{z}/{x}/{y}"], 2, "http://"),
        (&["-o", "map.html", "--tiles", "http://127.0.0.1/{z}/{x}"], 2, "has no {y}"),
        (&["-o", "map.html", "--tiles", "http://127.0.0.1/{z}/{x}/{y}?{key}"], 2, "has {key}"),
        (&["-o", "map.html", "--label", "owner"], 1, "owner"),
        (&[], 2, "--output"),
        (&["-o", "map.png"], 2, ".html or .svg"),
        (&["-o", "map.svg", "--from", "Town Hal"], 1, "Town Hal"),
        (&["-o", "nowhere/map.html"], 1, "cannot write nowhere/map.html"),
    ];
    for (options, status, cause) in cases {
        let output = network.try_run("map", options);
        assert_eq!(output.status.code(), Some(status), "{options:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{options:?}");
    }
    assert_eq!(fs::read_dir(&network.0).unwrap().count(), 1);
    let flat = Network::new("x,y,radius\n0,0,1\n");
    let output = flat.try_run("map", &["-o", "map.html", "--tiles", "osm"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs sites with longitude"));
}

#[test]
fn a_map_is_the_same_for_every_thread_count() {
    let network = Network::new(&town());
    for name in ["map.HTML", "map.svg"] {
        let [one, three] = ["1", "3"].map(|threads| network.map(name, &["--threads", threads]));
        assert!(one == three, "{name} differs");
    }
}
