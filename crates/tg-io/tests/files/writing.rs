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
    for format in [Format::Csv, Format::Tsv, Format::Json, Format::JsonLines, Format::GeoJson] {
        let text = links_table(&sites, format, &links);
        assert_eq!(sites.read_pairs(file(&text), &ReadOptions::default()).unwrap().rows, links);
        assert_eq!(text.contains("</script>"), matches!(format, Format::Csv | Format::Tsv));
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

fn written(table: Table, format: Format, fill: impl Fn(&mut tg_io::Row) + Sync) -> String {
    let mut out = Vec::new();
    table.write(&mut out, format, 1, |_, row| fill(row)).unwrap();
    String::from_utf8(out).unwrap()
}

fn first_feature(table: Table, fill: impl Fn(&mut tg_io::Row) + Sync) -> Value {
    let all: Value = serde_json::from_str(&written(table, Format::GeoJson, fill)).unwrap();
    all["features"][0].clone()
}

#[test]
fn parts_of_any_size_make_one_table() {
    let mut out = Vec::new();
    let fill = |part: usize, rows: &mut tg_io::Rows| {
        (0..part % 7 / 3).for_each(|_| rows.add(|row| _ = row.count(part as u64).empty().text("a")))
    };
    Table::new(&["n", "gap", "m"]).stream(&mut out, Format::Json, 100, fill).unwrap();
    let rows = (0..100).flat_map(|n| vec![json!({"n": n, "gap": null, "m": "a"}); n % 7 / 3]);
    assert_eq!(serde_json::from_slice::<Value>(&out).unwrap(), Value::from_iter(rows));
}

#[test]
fn kept_columns_follow_the_tables_own_and_are_told_apart() {
    let kept = tg_io::Columns::new(["ID", "id_2", "note"], [["007", "", "=1+1"]]);
    let table = Table::new(&["id", "n"]).keeping_rows(&kept);
    let fill = |row: &mut tg_io::Row| _ = row.text("a");
    assert_eq!(written(table, Format::Csv, fill), "id,n,ID_3,id_2,note\na,,007,,'=1+1\n");
    assert_eq!(
        serde_json::from_str::<Value>(&written(table, Format::JsonLines, fill)).unwrap(),
        json!({"id": "a", "n": null, "ID_3": "007", "id_2": null, "note": "=1+1"})
    );
}

#[test]
fn an_id_with_a_hash_goes_bare_only_where_that_is_asked_for() {
    let sites = read("id,x,r\n#1,0,1\n\"# 2\",0,1\n");
    let fill = |row: &mut tg_io::Row| _ = row.site(SiteId::new(0)).site(SiteId::new(1));
    let table = Table::new(&["from", "to"]).of(&sites);
    assert_eq!(written(table, Format::Csv, fill), "from,to\n\"#1\",\"# 2\"\n");
    let bare = written(table.with_bare_hashes(true), Format::Csv, fill);
    assert_eq!(bare, "from,to\n#1,\"# 2\"\n");
    assert_eq!(sites.read_pairs(file(bare), &ReadOptions::default()).unwrap().rows, FIRST);
}

#[test]
fn a_workbook_keeps_text_and_states_its_limits() {
    let names = ["007", "=1+1", "<b>&amp;", "a\tb", "a\u{1}b", "a\r\nb", "_x0041_", "1e5", "塔"];
    let mut out = Vec::new();
    let table = Table::new(&["id", "gap", "x", "yes", "r"]);
    let fill = |at: usize, row: &mut tg_io::Row| {
        row.text(names[at]).empty().number(0.5).truth(true).count(at as u64);
    };
    table.write(&mut out, Format::Xlsx, names.len(), fill).unwrap();
    let sites = read(&out);
    assert_eq!(ids(&sites), names);
    let last = SiteId::new(8);
    assert_eq!((sites.coordinates(last), sites.radius(last)), (Some([0.5, 0.0, 0.0]), Some(8.0)));

    let table = Table::new(&[]);
    let many = |_, rows: &mut tg_io::Rows| (0..1 << 20).for_each(|_| rows.add(|_| ()));
    let error = table.stream(Vec::new(), Format::Xlsx, 1, many).unwrap_err();
    assert_has(&error.to_string(), "1,048,575 rows");
    let long = |_, row: &mut tg_io::Row| _ = row.text(&"a".repeat(32_768));
    let error = Table::new(&["a"]).write(Vec::new(), Format::Xlsx, 1, long).unwrap_err();
    assert_has(&error.to_string(), "32,767 characters");
    assert!(table.write(&mut [0; 100][..], Format::Xlsx, 1, |_, _| ()).is_err());
}

#[test]
fn a_site_is_drawn_with_its_radius() {
    let (sites, site) = (read("id,lon,lat,r\n<b>\u{1},11.5,48,2km\n"), SiteId::new(0));
    let fill = |row: &mut tg_io::Row| _ = row.site(site).at_site(site);
    let properties =
        |columns| first_feature(Table::new(columns).of(&sites), fill)["properties"].take();
    assert_eq!(properties(&["id"]), json!({"id": "<b>\u{1}", "radius": 2000}));
    assert_eq!(properties(&["id", "Radius"]), json!({"id": "<b>\u{1}", "Radius": null}));
    assert_has(
        &written(Table::new(&["a\"b"]).of(&sites), Format::Kml, fill),
        "<Placemark><name>&lt;b&gt;&#9217;</name><styleUrl>#s9</styleUrl><ExtendedData>\
         <Data name=\"a&#34;b\"><value>&lt;b&gt;&#9217;</value></Data>\
         <Data name=\"radius\"><value>2000</value></Data></ExtendedData>\
         <Point><coordinates>11.5,48</coordinates></Point></Placemark>",
    );
    let planar = Table::new(&["id"]).write(Vec::new(), Format::Kml, 0, |_, _| ());
    assert_has(&planar.unwrap_err().to_string(), "longitudes");
}

#[test]
fn the_180th_meridian_is_drawn_as_a_map_needs_it() {
    let sites = read("lon,lat,r\n180,0,1\n-179,2,1\n");
    let (table, [a, b]) = (Table::new(&[]).of(&sites), [0, 1].map(SiteId::new));
    let line = |from, to| first_feature(table, |row| _ = row.along_link(from, to));
    assert_eq!(line(a, b)["geometry"]["coordinates"], json!([[-180, 0], [-179, 2]]));
    assert_eq!(line(b, a)["geometry"]["coordinates"], json!([[-179, 2], [-180, 0]]));
    let point = tg_io::Point::new(&[350.1, 5.0]).unwrap();
    let feature = first_feature(table, |row| _ = row.point(&point));
    assert_eq!(feature["geometry"]["coordinates"], json!([-9.9, 5]));
}

#[test]
fn polygons_are_closed_and_have_the_inside_on_the_left() {
    let outer = vec![[0.0, 0.0], [0.0, 9.0], [9.0, 0.0]];
    let hole = vec![[1.0, 1.0], [1.0, 2.0], [2.0, 1.0], [1.0, 1.0]];
    let (polygons, sites) = ([vec![outer.clone(), hole], vec![outer]], read(CLEAN));
    let table = Table::new(&[]).of(&sites);
    let geometry = |count: usize| {
        first_feature(table, |row| _ = row.over(&polygons[..count]))["geometry"].take()
    };
    let outer = json!([[0, 0], [9, 0], [0, 9], [0, 0]]);
    let first = json!([outer, [[1, 1], [1, 2], [2, 1], [1, 1]]]);
    assert_eq!(geometry(0), Value::Null);
    assert_eq!(geometry(1), json!({"type": "Polygon", "coordinates": first}));
    assert_eq!(geometry(2), json!({"type": "MultiPolygon", "coordinates": [first, [outer]]}));
    assert_has(
        &written(table, Format::Kml, |row| _ = row.over(&polygons)),
        "</outerBoundaryIs><innerBoundaryIs><LinearRing><coordinates>1,1 1,2 2,1 1,1</coordinates>\
         </LinearRing></innerBoundaryIs></Polygon><Polygon>",
    );
}

#[test]
fn a_person_sees_aligned_rows_and_only_the_first_of_many() {
    let sites = read("id,x_km,r\n塔\u{1b},0,1\nb,1.2341,1\n");
    let [a, b] = [0, 1].map(SiteId::new);
    let table = Table::new(&["id", "length"]).of(&sites).with_footer("total").if_empty("no path");
    let fill = |part: usize, rows: &mut tg_io::Rows| {
        assert!(part <= 50, "a part is filled that is not shown");
        rows.add(|row| _ = row.site(a).length(a, b));
        rows.add(|row| _ = row.site(b).distance(1234.1));
    };
    let shown = |parts: usize| {
        let mut out = Vec::new();
        table.show(&mut out, parts, &fill, &|shown| format!("after {shown}")).unwrap();
        String::from_utf8(out).unwrap()
    };
    assert_eq!(shown(0), "no path\n");
    assert_eq!(shown(1), "id         length\n塔\\u{1b}  1.24 km\nb         1235 km\ntotal\n");
    assert_eq!((shown(50).lines().count(), shown(1000).lines().count()), (102, 23));
    assert!(shown(1000).ends_with("km\nafter 20\ntotal\n"));
    assert_eq!(
        [1.1, 0.0, 99.99].map(|length| tg_io::rounded_length(length, None)),
        ["1.1", "0", "100"]
    );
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
