//! Reference systems: what a file or `crs` states is believed, and converted.

use super::*;

/// Midtown Manhattan in EPSG:2263, which is in feet, as PROJ converts it.
const MIDTOWN: ([f64; 2], [f64; 2]) = ([989_791.5, 212_522.5], [-73.98, 40.75]);

type Set = fn(&mut ReadOptions);

fn feature(crs: &str, [x, y]: [f64; 2]) -> String {
    format!(
        r#"{{"type":"FeatureCollection","crs":{{"properties":{{"name":{crs:?}}}}},"features":[
        {{"properties":{{"range_km":0.3048}},"geometry":{{"type":"Point","coordinates":[{x},{y}]}}}}]}}"#
    )
}

#[track_caller]
fn assert_at(sites: &Sites, place: [f64; 2]) {
    let [east, north, _] = sites.coordinates(SiteId::new(0)).unwrap();
    assert!((east - place[0]).hypot(north - place[1]) < 1e-4, "{east} {north}");
}

#[test]
fn a_projected_file_is_converted_or_measured_in_its_own_unit() {
    let (point @ [x, y], place) = MIDTOWN;
    let forms = [
        feature("urn:ogc:def:crs:EPSG::2263", point),
        format!(
            r#"[{{"range_km":0.3048,"geometry":{{"type":"Point","crs":{{"properties":{{"name":"EPSG:2263"}}}},"coordinates":[{x},{y}]}}}}]"#
        ),
        format!(
            r#"{{"spatialReference":{{"wkid":102718,"latestWkid":2263}},"features":[{{"attributes":{{"range_km":0.3048}},"geometry":{{"x":{x},"y":{y}}}}}]}}"#
        ),
        format!("geom,range_km\nSRID=2263;POINT({x} {y}),0.3048\n"),
    ];
    for text in forms {
        let sites = read(&text);
        assert_at(&sites, place);
        assert_eq!((sites.radius(SiteId::new(0)), notices(&sites)), (Some(304.8), String::new()));
        assert_eq!(rows(&read_with(&text, |o| o.planar = true)), "989791.5 212522.5 1000");
    }
    let in_metres = read_with(feature("EPSG:25832", [5e5, 52e5]), |o| o.planar = true);
    assert_eq!(
        (rows(&in_metres), notices(&in_metres)),
        ("500000 5200000 304.8".into(), String::new())
    );
}

#[test]
fn the_kind_of_a_system_decides_and_not_its_name() {
    assert_at(&read(feature("EPSG:4807", [0.014_993, 54.277_855])), [2.35, 48.85]);
    assert_has(&refusal_with(feature("EPSG:4978", [4e6, 6e5]), |o| o.planar = true), "three axes");
    let station =
        r#"[{"crs":"PAD","r":90,"geometry":{"type":"Point","coordinates":[-0.18,51.52]}}]"#;
    assert_at(&read(station), [-0.18, 51.52]);
    let room = read(feature(r#"LOCAL_CS["Mercator Hall",UNIT["foot",0.3048]]"#, [7.0, 9.0]));
    assert_eq!((rows(&room), notices(&room)), ("7 9 1000".into(), String::new()));
    assert_has(&refusal_with(feature("EPSG:30200", [7e4, 9e4]), |o| o.planar = true), "0.2011");
    assert_has(
        &notices(&read_with(feature("EPSG:1", [7.0, 9.0]), |o| o.planar = true)),
        "nor is its unit",
    );
}

#[test]
fn a_change_of_datum_is_said_to_be_approximate() {
    let old = read(feature("EPSG:26718", [482_882.0, 4_422_015.5]));
    assert_has(&notices(&old), "the change is approximate");
    assert_has(&notices(&read(feature("EPSG:2081", [2.5e6, 4.9e6]))), "cannot change to WGS 84");
}

#[test]
fn an_option_names_the_system_of_columns() {
    let ([x, y], place) = MIDTOWN;
    let told = |o: &mut ReadOptions| o.crs = Some("EPSG:2263".into());
    for header in ["x,y", "lon,lat", "Easting (ft),Northing (ft)"] {
        assert_at(&read_with(format!("{header},z,r\n{x},{y},80,900\n"), told), place);
    }
    assert_at(&read_with(format!("lat,lon,x,y,r\n1,2,{x},{y},900\n"), told), place);
    assert_at(
        &read_with(format!("x_m,y_m,r\n{},{},900\n", x * 0.3048006, y * 0.3048006), told),
        place,
    );
    assert_at(&read_with(feature("EPSG:3857", [x, y]), told), place);
    assert_has(&notices(&read_with("lon,lat,r\n-73.98,40.75,900\n", told)), "was not used");
    assert_has(&notices(&read_with("x,y,r\n-73.98,40.75,900\n", told)), "look like degrees");
    let unplaced = read_with(format!("x,y,r\n{x},{y},900\n0,0,900\n"), told);
    assert_has(&notices(&unplaced), "--skip-unplaced");
    assert_has(
        &refusal_with("x,y,r\n1e30,5e6,9\n", |o| o.crs = Some("32633".into())),
        "no place on the map",
    );
    assert_has(&refusal_with("x,y,r\n1,2,9\n", |o| o.crs = Some("EPSG:7".into())), "EPSG:7 is not");
}

#[test]
fn points_have_a_system_and_columns_of_their_own() {
    let (point @ [x, y], [east, north]) = MIDTOWN;
    let mut sites = read(feature("EPSG:2263", point));
    let cases: [(String, Set); 5] = [
        (format!("x,y\n{x},{y}\n"), |o| o.crs = Some("EPSG:2263".into())),
        (format!("lat,lon\n{north},{east}\n"), |o| o.crs = Some("EPSG:2263".into())),
        (feature("EPSG:2263", point), |o| o.crs = Some("EPSG:27700".into())),
        (format!("lat,lon,a,b\n0,0,{north},{east}\n"), |o| {
            (o.query_lat, o.query_lon) = (Some("a".into()), Some("4".into()))
        }),
        (format!("p,q\n{x},{y}\n"), |o| {
            (o.query_x, o.query_y, o.crs) =
                (Some("p".into()), Some("q".into()), Some("2263".into()))
        }),
    ];
    for (text, set) in cases {
        let found = sites.read_places(file(&text), &options(set)).unwrap().points[0].coordinates();
        assert!((found[0] - east).hypot(found[1] - north) < 1e-4, "{text}");
    }
}

#[test]
fn a_range_beyond_half_the_globe_is_scaled_as_it_was_typed() {
    let (text, mut saved) = ("lon,lat,range_km\n0,10,60000\n", Vec::new());
    tg_io::Index::write(&mut saved, &read(text), None).unwrap();
    for bytes in [text.as_bytes(), &saved] {
        assert_eq!(rows(&read_with(bytes, |o| o.scale_radius = Some(0.1))), "0 10 6000000");
    }
}
