//! What tg writes, tg reads back.

use std::fs;

use proptest::prelude::*;
use serde_json::{Value, json};
use tg_io::{Format, OutputFile, Table};

use super::*;

fn links_table(sites: &Sites, format: Format, links: &[(SiteId, SiteId)]) -> String {
    let (mut out, table) = (Vec::new(), Table::new(&["from", "to", "length"]).of(sites));
    let fill = |at: usize, row: &mut tg_io::Row| {
        let (from, to) = links[at];
        row.site(from).site(to).length(from, to).along_link(from, to);
    };
    table.write(&mut out, format, links.len(), fill).unwrap();
    String::from_utf8(out).unwrap()
}

const FIRST: [(SiteId, SiteId); 1] = [(SiteId::new(0), SiteId::new(1))];

#[test]
fn ids_stay_text_and_come_back() {
    let names = [
        "007",
        "=1+1",
        "'=1+1",
        "+49",
        "-5",
        "-a",
        "@x",
        "'plain",
        "a,b",
        "a;b",
        "say \"hi\"",
        "two\nlines",
        "a\tb",
        "#1",
        "# note",
        "</script>",
        "a&b\\",
        "塔",
        "from",
        "to",
        "Total",
    ];
    let objects: Vec<Value> = names.iter().map(|id| json!({"id": id, "x": 0, "r": 1})).collect();
    let sites = read(json!(objects).to_string());
    assert_eq!(ids(&sites), names);
    let links: Vec<_> =
        (0..names.len() as u32).map(|at| (SiteId::new(at), SiteId::new(at))).collect();
    for format in [Format::Csv, Format::Json, Format::GeoJson] {
        let text = links_table(&sites, format, &links);
        assert_eq!(sites.read_pairs(file(&text), &ReadOptions::default()).unwrap().rows, links);
        assert_eq!(text.contains("</script>"), format == Format::Csv);
    }
    assert_has(&links_table(&sites, Format::Csv, &links), "\n'=1+1,'=1+1,0\n");
    let rows: Value = serde_json::from_str(&links_table(&sites, Format::Json, &links)).unwrap();
    assert!(names.iter().enumerate().all(|(at, name)| rows[at]["from"] == *name));
}

#[test]
fn geojson_has_the_users_coordinates() {
    let feature = |text: &str| {
        let all: Value =
            serde_json::from_str(&links_table(&read(text), Format::GeoJson, &FIRST)).unwrap();
        all["features"][0].clone()
    };
    let planar = feature("x,y,r\n0.1,0,1\n0.4,0.4,1\n");
    assert_eq!(planar["properties"], json!({"from": "0", "to": "1", "length": 0.5}));
    assert_eq!(
        planar["geometry"],
        json!({"type": "LineString", "coordinates": [[0.1, 0], [0.4, 0.4]]})
    );
    assert_eq!(
        feature(CLEAN)["geometry"]["coordinates"],
        json!([[11.5365, 48.1], [-0.25, -33.125]])
    );
    let across = feature("lon,lat,r\n179,0,1\n-179,2,1\n");
    assert_eq!(
        across["geometry"]["coordinates"],
        json!([[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]])
    );
}

#[test]
fn tables_of_any_length_are_whole_and_in_order() {
    for rows in [0, 1, 8192, 150_001] {
        let mut out = Vec::new();
        let table = Table::new(&["n", "rest"]);
        table.write(&mut out, Format::Csv, rows, |at, row| _ = row.count(at as u64)).unwrap();
        let expected: String = (0..rows).map(|at| format!("{at},\n")).collect();
        assert!(out == format!("n,rest\n{expected}").as_bytes());
    }
    assert_eq!(links_table(&read(CLEAN), Format::Json, &[]), "[\n]\n");
}

#[test]
fn an_unfinished_file_leaves_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    fs::write(&path, "old").unwrap();
    for (commits, expected) in [(false, "old"), (true, "new")] {
        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(b"new").unwrap();
        if commits {
            file.commit().unwrap()
        } else {
            drop(file)
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

proptest! {
    #![proptest_config(tg_testkit::seeded(1500))]

    #[test]
    fn a_printed_length_gives_its_link_again(
        values in prop::array::uniform4(-1.0..1.0f64),
        size in prop::sample::select(&[1e-3, 1.0, 90.0, 1e7, 1e14][..]),
        places in 0..18usize,
        kind in 0..3,
    ) {
        let (header, size) = if kind == 0 { ("x,y", size) } else { ("lon,lat", f64::min(size, 60.0)) };
        let [a, b, c, d] = values.map(|value| format!("{:.places$}", value * size));
        let with = |radius: &str| {
            read_with(format!("{header},r\n{a},{b},{radius}\n{c},{d},0\n"), |o| o.project = kind == 2)
        };
        let table = links_table(&with("0"), Format::Csv, &FIRST);
        let length = table.trim_end().rsplit(',').next().unwrap();
        prop_assert!(links(&with(length)), "{}", length);
        let value: f64 = length.parse().unwrap();
        let shorter = value * (1.0 - 1e-5) - size * 1e-14;
        prop_assert!(shorter <= 0.0 || !links(&with(&shorter.to_string())), "{}", length);
    }
}
