//! GeoJSON, JSON and workbooks.

use super::*;

#[test]
fn geojson_and_json_give_the_same_sites() {
    assert_clean(CLEAN_GEOJSON);
    assert_clean(format!("```json\n// masts\n{CLEAN_GEOJSON}\n```\n"));
    assert_clean(CLEAN_GEOJSON.replace(
        r#""properties": {"name": "Caf\u00e9","#,
        r#""properties": {"name": "Café","lon": 5,"#,
    ));
    let features = CLEAN_GEOJSON.split_once('[').unwrap().1.trim_end_matches("]}");
    assert_clean(features.replace("}},\n    {", "}}\n{"));
    assert_clean(
        r#"[{"id":"Café","lat":48.1,"lon":11.5365,"r":2500},{"id":"007","lon":-0.25,"lat":-33.125,"r":1200.5}]"#,
    );
    let empty = r#"{"type":"FeatureCollection","features":[]}"#;
    assert!(read(empty).is_empty());
}

#[test]
fn a_feature_id_is_an_id() {
    let text = r#"{"type":"Feature","id":7,"properties":{"r":1},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    assert_eq!(ids(&read(text)), ["7"]);
}

#[test]
fn a_crs_is_named_in_several_ways() {
    let with = |name: &str| {
        CLEAN_GEOJSON.replacen('{', &format!(r#"{{"crs":{{"properties":{{"name":"{name}"}}}},"#), 1)
    };
    assert_clean(with("urn:ogc:def:crs:OGC:1.3:CRS84"));
    assert_clean(with("EPSG:4326"));
    assert_has(&refusal(with("urn:ogc:def:crs:EPSG::1")), "--planar");
    let planar = read_with(with("EPSG:3857"), |o| o.planar = true);
    assert_eq!(contents(&planar), contents(&read(CLEAN.replace("lon,lat", "x,y"))));
}

#[test]
fn a_bad_feature_is_named_by_its_number() {
    let line =
        read_with(CLEAN_GEOJSON.replace("MultiPoint", "LineString"), |o| o.skip_bad_rows = true);
    assert_eq!(ids(&line), ["Café"]);
    assert_has(&notices(&line), "1 feature is not a point (LineString)");
    assert_has(
        &refusal(CLEAN_GEOJSON.replace("2500", "-1")),
        "feature 1, column range: \"-1\" is negative",
    );
    assert_has(&refusal(&CLEAN_GEOJSON[..200]), "the JSON is not valid");
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_has_sites() {
    assert_clean(workbook(&[("Masts", CLEAN)]));
    assert_clean(workbook(&[("Notes", "Read me"), ("Masts", &format!("Title\n\n{CLEAN}"))]));
    let two = workbook(&[("Old", "x,y,r\n0,0,1"), ("New", CLEAN)]);
    assert_has(&notices(&read(&two)), "--sheet");
    assert_eq!(
        contents(&read_with(&two, |o| o.sheet = Some("new".into()))),
        contents(&read(CLEAN))
    );
    assert_has(&refusal(workbook(&[("A", "x,r\n\n\n1,oops")])), "f, row 4, column r: \"oops\"");
    assert_has(&refusal(&two[..two.len() / 2]), "damaged workbook");
}

#[test]
fn stored_numbers_keep_their_point_among_typed_commas() {
    let sites = read(r#"[{"x":1.125,"r":"1.700"},{"x":"0,5","r":2}]"#);
    assert_eq!(contents(&sites), contents(&read("x,r\n1.125,1700\n0.5,2\n")));
}
