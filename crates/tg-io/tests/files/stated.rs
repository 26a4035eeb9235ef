//! Facts that a format states are believed, and only what is a site becomes one.

use super::binary::{sample, zipped};
use super::*;

/// A table with one column of text, in rows that end in `padding` spare bytes.
fn dbase(language: u8, padding: usize, names: &[&[u8]]) -> Vec<u8> {
    let mut bytes = vec![0; 64];
    (bytes[0], bytes[4], bytes[8], bytes[10], bytes[29]) =
        (3, names.len() as u8, 65, 9 + padding as u8, language);
    bytes[32..36].copy_from_slice(b"name");
    (bytes[43], bytes[48]) = (b'C', 8);
    bytes.push(0x0d);
    for name in names {
        bytes.extend([b" ", *name, &vec![b' '; 8 - name.len()], &vec![b'#'; padding]].concat());
    }
    bytes
}

fn shapefile(parts: &[(&str, &[u8])]) -> Sites {
    let prj = sample("sites.prj");
    read_with(zipped(&[parts, &[("s.prj", &prj)]].concat()), |o| o.radius = "90".parse().ok())
}

#[test]
fn a_dbf_states_the_length_of_a_row_and_its_code_page() {
    let shp = sample("sites.shp");
    let names = |language, name: &[u8], cpg: &[u8]| {
        let sites = shapefile(&[
            ("s.shp", &shp),
            ("s.dbf", &dbase(language, 3, &[name, b"b"])),
            ("s.cpg", cpg),
        ]);
        (ids(&sites).join(" "), notices(&sites).contains("--encoding"))
    };
    assert_eq!(names(100, b"\x9d\xa2d\xab", b""), ("Łódź b".into(), false));
    assert_eq!(names(87, b"\x9d\xa2d\xab", b"OEM 852"), ("Łódź b".into(), false));
    assert_eq!(names(3, b"K\xf6ln", b""), ("Köln b".into(), false));
    assert_eq!(names(87, "Köln".as_bytes(), b""), ("Köln b".into(), false));
    assert_eq!(names(0, b"K\xf6ln", b""), ("Köln b".into(), true));
    assert_eq!(
        ids(&read_with(b"id,x,r\nK\x94ln,0,1\n", |o| o.encoding = Some("cp437".into()))),
        ["Köln"]
    );
}

#[test]
fn a_shx_states_where_the_shapes_are() {
    let (mut shp, mut shx) = (sample("sites.shp"), sample("sites.shx"));
    // The first point has been edited, and written again at the end.
    let (end, mut moved) = (shp.len(), shp[100..128].to_vec());
    moved[12..20].copy_from_slice(&3.5f64.to_le_bytes());
    shp.extend(moved);
    shx[100..104].copy_from_slice(&(end as u32 / 2).to_be_bytes());
    let sites = shapefile(&[("s.shp", &shp), ("s.shx", &shx)]);
    assert_eq!(rows(&sites), "3.5 48.1 90, -0.25 -33.125 90");
    assert_has(&refusal(zipped(&[("s.shp", &shp[..end]), ("s.shx", &shx)])), "damaged");
}

#[test]
fn parquet_states_checksums_and_has_half_precision() {
    let mut bytes = sample("checked.parquet");
    assert_eq!(rows(&read(&bytes)), "1234.5 0 0.1, 2 0 2050, 3 0 0.333");
    let at = bytes.windows(8).position(|window| window == 1234.5f64.to_le_bytes()).unwrap();
    bytes[at + 5] ^= 1;
    assert_has(&refusal(bytes), "checksum");
}

#[test]
fn each_kml_schema_has_its_own_units() {
    let schema = |id: &str, unit: &str| {
        format!(
            "<Schema id='{id}'><SimpleField name='r'><displayName>R ({unit})</displayName></SimpleField></Schema>"
        )
    };
    let placemark = |data: &str| {
        format!(
            "<Placemark><ExtendedData>{data}</ExtendedData><Point><coordinates>\n1  2\t0</coordinates></Point></Placemark>"
        )
    };
    let of = |id: &str| {
        placemark(&format!(
            "<SchemaData schemaUrl='a.kml#{id}'><SimpleData name='r'>2</SimpleData></SchemaData>"
        ))
    };
    let late = placemark("<Data name='r'><value>2</value><displayName>R (ft)</displayName></Data>");
    let derived = "<Schema name='Mast' parent='Placemark'/><Mast><r>70</r><Point><coordinates>3,4</coordinates></Point></Mast>";
    let text = format!(
        "<kml>{}{}{}{}{late}{derived}</kml>",
        schema("a", "mi"),
        schema("b", "km"),
        of("a"),
        of("b")
    );
    assert_eq!(rows(&read(text)), "1 2 3218.688, 1 2 2000, 1 2 0.6096, 3 4 70");
}

#[test]
fn a_gpx_extension_replaces_no_field() {
    let text = "<gpx><wpt lat='1' lon='2'><name>A</name><type>mast</type><extensions><range>90</range>\
                <type>5G</type><backup><range>7</range></backup></extensions></wpt></gpx>";
    let sites = read_with(text, |o| {
        o.keep = vec!["type".into(), "extensions.type".into(), "backup.range".into()]
    });
    assert_eq!((rows(&sites), kept(&sites)), ("2 1 90".into(), vec!["mast|5G|7".into()]));
}

#[test]
fn a_way_is_one_site_and_a_deleted_node_is_none() {
    let xml = "<osm><node id='1' lat='5' lon='5'><tag k='power' v='tower'/></node><node id='2' lat='7' lon='9'/>\
        <node id='3' lat='1' lon='1' visible='false'/><node id='4' lat='2' lon='2'/>\
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='a' v='b'/></way>\
        <way id='8'><nd lat='10' lon='10'/><nd lat='12' lon='14'/></way>\
        <relation id='9'><member type='way' ref='8'/><tag k='a' v='b'/></relation></osm>";
    let json = r#"{"elements":[{"type":"node","id":1,"lat":5,"lon":5,"tags":{"power":"tower"}},
        {"type":"node","id":2,"lat":7,"lon":9},{"type":"node","id":3,"lat":1,"lon":1,"visible":false},
        {"type":"node","id":4,"lat":2,"lon":2},{"type":"way","id":1,"nodes":[1,2],"tags":{"a":"b"}},
        {"type":"way","id":8,"geometry":[{"lat":10,"lon":10},{"lat":12,"lon":14}]},
        {"type":"relation","id":9,"members":[{"type":"way","ref":8}],"tags":{"a":"b"}}]}"#;
    for text in [xml, json] {
        let sites = read_with(text, |o| o.radius = "90m".parse().ok());
        assert_eq!(ids(&sites), ["1", "4", "way/1", "9"]);
        assert_eq!(rows(&sites), "5 5 90, 2 2 90, 7 6 90, 12 11 90");
        assert_has(&notices(&sites), "1 element marked as deleted");
        assert_has(&notices(&sites), "2 elements with no tags");
    }
}

#[test]
fn an_export_may_say_that_it_was_cut_short() {
    let with =
        |member: &str| notices(&read(CLEAN_GEOJSON.replacen('{', &format!("{{{member},"), 1)));
    for member in [
        r#""properties":{"exceededTransferLimit":true}"#,
        r#""numberMatched":3"#,
        r#""links":[{"rel":"self"},{"rel":"next"}]"#,
        r#""meta":{"next":"page2"}"#,
    ] {
        assert_has(&with(member), "incomplete");
    }
    for member in [
        r#""exceededTransferLimit":false"#,
        r#""numberMatched":2"#,
        r#""next":null"#,
        r#""remark":"fine""#,
    ] {
        assert_eq!(with(member), "");
    }
    let paged = r#"{"result":{"total":70,"records":[{"x":1,"r":1}]}}"#;
    assert_has(&notices(&read(paged)), "its total is 70, and it lists 1");
    assert_quiet(&read(r#"{"total":2,"on":[{"x":1,"y":1,"r":1}],"off":[{"id":2}]}"#));
    let xml = "<osm><node lat='1' lon='1'/><remark> runtime error: Query ran out of memory </remark></osm>";
    assert_has(&notices(&read_with(xml, |o| o.radius = "9".parse().ok())), "out of memory");
}

#[test]
fn an_archive_with_several_tables_asks_which() {
    let kml = super::markup::KML.as_bytes();
    let both = zipped(&[("b.geojson", CLEAN_GEOJSON.as_bytes()), ("maps/a.kml", kml)]);
    assert_has(&refusal(&both), "(\"b.geojson\", \"maps/a.kml\"); choose one with --sheet");
    assert_eq!(read_with(&both, |o| o.sheet = Some("a".into())).provenance().format, "kml");
    assert_has(
        &notices(&read(zipped(&[("doc.kml", kml), ("files/a.csv", b"x")]))),
        "\"files/a.csv\" was not read",
    );
}

#[test]
fn a_site_may_be_called_total() {
    assert_eq!(read("name,x,y,r\nA,1,5,2\nB,2,7,2\nTotal,3,6,4\n").len(), 3);
    assert_eq!(read("name,owner,x,y,r\nA,BP,1,1,2\nB,BP,2,2,2\nC,Total,3,3,4\n").len(), 3);
    assert_eq!(read("name,x,y,r\nA,1,5,2\nB,2,7,2\nTotal,3,12,4\n").len(), 2);
}

#[test]
fn a_bar_in_a_drawn_cell_is_text() {
    let table = |row: &str| format!("| id  | x | r | note |\n|-----|---|---|------|\n{row}\n");
    assert_eq!(ids(&read(table("| é|7 | 1 | 2 |      |"))), ["é|7"]);
    assert_eq!(ids(&read(table("|a\\|7|1|2||"))), ["a|7"]);
    assert_has(&refusal(table("|a|7|1|2||")), "line 3");
}

#[test]
fn locators_and_run_together_names_give_positions() {
    let sites = read(
        "Stations heard\ncall;Grid;txrangekm\nW1AW;FN31pr;30\nZL1X;rf72;30\nG0X;IO91WM48;30\n",
    );
    assert_eq!(
        rows(&sites),
        "-72.7083333 41.7291667 30000, 175 -37.5 30000, -0.1291667 51.5354167 30000"
    );
    assert_has(&notices(&sites), "up to 120 km");
    assert_eq!(rows(&read("locator,rx_lat,rx_lon,r\nFN31pr,1,2,90\n")), "2 1 90");
    assert_has(&refusal("locator,r\nFN31pr,90\nFN31ps,90\nSS00aa,90\n"), "line 4");
    assert_eq!(rows(&read("flat,bestlon,bestlat,r\n3,1.5,2.5,90\n")), "1.5 2.5 90");
}

#[test]
fn splats_sites_count_to_the_west() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("b.QTH", "Hill\r\n-33.5\r\n208.75\r\n100\r\n"),
        ("a.qth", "Hill\n-0 30 0\n-8 15 0\n12.5m\n"),
        ("a.lrp", "15"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let how = options(|o| (o.radius, o.keep) = ("90".parse().ok(), vec!["height".into()]));
    let sites = Sites::read(folder.path(), &how).unwrap();
    assert_eq!(
        (ids(&sites).concat(), rows(&sites)),
        ("ab".into(), "8.25 -0.5 90, 151.25 -33.5 90".into())
    );
    assert_eq!(kept(&sites), ["12.5 m", "100 ft"]);
    assert_eq!(ids(&Sites::read(folder.path().join("b.QTH"), &how).unwrap()), ["Hill"]);
    std::fs::write(folder.path().join("c.qth"), "Hill\n1\nwest\n3\n").unwrap();
    assert_has(
        &Sites::read(folder.path(), &how).unwrap_err().to_string(),
        "in \"c.qth\", \"west\" is not a longitude",
    );
}

#[test]
fn graph_formats_are_named_with_a_conversion() {
    assert_has(&refusal("Creator \"yEd\"\ngraph\n[\n node [ id 0 ]\n]\n"), "read_gml");
    assert_has(&refusal("<?xml version='1.0'?><graphml></graphml>"), "read_graphml");
    assert_has(&refusal("*Vertices 2\n1 a\n2 b\n"), "read_pajek");
    assert_eq!(read("graph x r\na 1 2\n").len(), 1);
}
