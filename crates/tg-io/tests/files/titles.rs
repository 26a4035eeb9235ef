//! What a title, a row of units or a label says of the numbers below or beside it is heeded or reported.

use super::*;

fn radius_under(title: &str) -> Sites {
    read_with(format!("lon,lat,{title}\n8,47,12\n"), |o| o.radius_column = Some("3".into()))
}

#[test]
fn a_title_may_name_the_hemisphere() {
    let headers = [
        "Longitude (W),Lat (°S),r",
        "lon_w,lat_south,r",
        "West Longitude,South Latitude,r",
        "lon,lat,r\n°W,°S,m",
        "lon,lat,r\ndegrees_west,deg S,m",
    ];
    for header in headers {
        let sites = read(format!("{header}\n105.2,40.1,900\n"));
        assert_eq!(rows(&sites), "-105.2 -40.1 900", "{header}");
        assert_has(&notices(&sites), "was put in the west");
        assert_eq!(rows(&read(format!("{header}\n-105.2,-40.1,900\n"))), "-105.2 -40.1 900");
    }
    assert_eq!(
        rows(&read("lon,lat,hemisphere,r\n70.2,33.1,SW,9\n1,2,NW,9\n")),
        "-70.2 -33.1 9, -1 2 9"
    );
    let mut sites = read("lon,lat,r\n-105.2,40.1,900\n");
    let places = sites.read_places(file("lon_w,lat\n105.2,40.1\n"), &ReadOptions::default());
    assert_eq!(places.unwrap().points[0].coordinates(), [-105.2, 40.1, 0.0]);
}

#[test]
fn a_letter_with_another_meaning_names_no_hemisphere() {
    let headers = [
        "lon_s,lat_s,r",
        "lon_w,lat_w,r",
        "lon,Latitude (S.I.),r",
        "Longitude (E/W),Latitude (N/S),r",
        "Longitude (negative = west),Latitude (negative = south),r",
        "Longitude (- for W),lat (U.S.),r",
        "lon (O/W),Site's latitude,r",
        "Longitude w/ offset,Latitude (-S),r",
        "lon,lat,r\ndegrees_east,degrees_north,m",
    ];
    for header in headers {
        assert_eq!(
            rows(&read(format!("{header}\n105.2,40.1,900\n"))),
            "105.2 40.1 900",
            "{header}"
        );
    }
    let edges = "lon,south_lat,north_lat,r\n8,47,48,9\n";
    assert_eq!(rows(&read_with(edges, |o| o.lat = Some("south_lat".into()))), "8 47 9");
    assert_eq!(rows(&read("lon_w,lat,r\n8E,47,9\n")), "8 47 9");
    assert_eq!(rows(&read("lon_w,lat,r\n1.5E+01,47,9\n")), "-15 47 9");
    let late = read(format!("lon_w,lat,r\n{}-1,50,9\n", "1,50,9\n".repeat(3000)));
    assert_has(&notices(&late), "has both signs");
    let mixed = read("lon_w,lat,r\n1,50,9\n-1,50,9\n");
    assert_eq!(rows(&mixed), "1 50 9, -1 50 9");
    assert_has(&notices(&mixed), "has both signs");
}

#[test]
fn exiftool_is_read_and_packed_minutes_are_doubted() {
    let text = "GPSLatitude,GPSLongitude,r\n\"47 deg 6' 36.00\"\" N\",\"8 deg 12' 0.00\"\" W\",9\n";
    assert_eq!(rows(&read(text)), "-8.2 47.11 9");
    assert_has(
        &notices(&read("lat (DD.MMSS),lon (DD.MMSS),r\n47.0604,8.1212,9\n")),
        "decimal degrees",
    );
}

#[test]
fn only_the_unit_of_a_title_counts() {
    let cases = [
        ("Range (km) at 10 m height", 12_000.0),
        ("range_km_at_30_ft", 12_000.0),
        ("range_km_10_m", 12_000.0),
        ("Range at 10 m", 12.0),
        ("Range at 868 (km)", 12_000.0),
        ("Range at 868 (ft)", 3.6576),
        ("range_for_2024_km", 12_000.0),
        ("range_95_km", 12_000.0),
        ("Range (')", 3.6576),
    ];
    for (title, metres) in cases {
        let sites = radius_under(title);
        assert_eq!(rows(&sites), format!("8 47 {metres}"), "{title}");
        assert_quiet(&sites);
    }
    for sites in ["Range at 30 ft", "Range on 70 cm"].map(radius_under) {
        assert_eq!(rows(&sites), "8 47 12");
        assert_has(&notices(&sites), "seems to belong to the number before it");
    }
    assert_has(&notices(&radius_under("Reichweite (Meilen)")), "\"meilen\" is an unknown unit");
    for title in ["range (1000 ft)", "range [x100 m]"] {
        assert_has(&refusal(format!("lon,lat,{title}\n8,47,12\n")), "unknown unit");
    }
    assert_eq!(rows(&read("lon,lat,r,g,b,range_m\n8,47,255,0,0,9\n")), "8 47 9");
    assert_has(&notices(&read("lon,lat,r,g,b\n8,47,255,0,0\n")), "may be a colour");
}

#[test]
fn the_option_for_units_overrules_the_sites_but_not_the_candidates() {
    let (text, in_km) = ("lon,lat,range_m\n8,47,800\n", options(|o| o.unit = "km".parse().ok()));
    let sites = Sites::parse("f", text.as_bytes(), &in_km).unwrap();
    assert_eq!(rows(&sites), "8 47 800000");
    assert_has(&notices(&sites), "is in m by its name, but was read in km");
    let candidates = |text: &str| Sites::parse("c", text.as_bytes(), &in_km.for_candidates());
    assert_eq!(rows(&candidates(text).unwrap()), "8 47 800");
    assert_eq!(rows(&candidates("lon,lat,range\n8,47,2\n").unwrap()), "8 47 2000");

    let sites = read("lon,lat,range_km\n8,47,2\n8,47.03,2\n");
    let said = |radius: &str| {
        let candidates = read(format!("lon,lat,range\n8,47.015,{radius}\n"));
        sites.place_among(&[], &candidates, 1).unwrap().notice().map(|notice| notice.to_string())
    };
    assert_has(&said("2").unwrap(), "ranges of about 2 m, and the sites of 2000 m");
    assert_eq!(said("800"), None);
}

#[test]
fn a_unit_may_stand_beside_its_value() {
    let point = "<Point><coordinates>8,47</coordinates></Point>";
    let texts = [
        format!(
            r#"<kml><Placemark>{point}<ExtendedData><Data name="range">
            <displayName>Range (km)</displayName><value>20,0</value></Data></ExtendedData></Placemark></kml>"#
        ),
        format!(
            r#"<kml><Schema><SimpleField name="range"><displayName><![CDATA[<b>Range [km]</b>]]></displayName>
            </SimpleField></Schema><Placemark>{point}<SimpleData name="range">20</SimpleData></Placemark></kml>"#
        ),
        r#"<gpx><wpt lon="8" lat="47"><extensions><range unit="km">20</range></extensions></wpt></gpx>"#
            .into(),
        r#"<gpx><wpt lon="8" lat="47"><ele unit="ft">3</ele><range>20000</range></wpt></gpx>"#.into(),
    ];
    texts.iter().for_each(|text| assert_eq!(rows(&read(text)), "8 47 20000", "{text}"));
    let json = r#"{"units": "km", "sites": [{"lon": 8, "lat": 47, "range": 20}]}"#;
    assert_has(&notices(&read(json)), "gives km as a unit");
    assert_quiet(&read(json.replace("km", "m")));
    let nested = r#"[{"lon": 8, "lat": 47, "range": {"value": 2, "unit": "km"}}]"#;
    let sites = read_with(nested, |o| o.radius_column = Some("range.value".into()));
    assert_eq!((rows(&sites), notices(&sites)), ("8 47 2000".into(), "".into()));
    assert_has(&refusal("x,range,unit\n0,1,m\n1,1,m\n2,1,\n"), "is empty, where a unit is needed");
}

#[test]
fn a_point_may_state_another_reference_system() {
    let text = "geom,r\nSRID=27700;POINT(100.5 20),15\n";
    assert_eq!(rows(&read_with(text, |o| o.planar = true)), "100.5 20 15");
    for code in ["4326", "4490"] {
        assert!(read(text.replace("27700", code)).frame().is_geographic());
    }
    let planar = |crs: &str| {
        let text = format!(
            r#"{{"type": "FeatureCollection", "crs": {{"properties": {{"name": "{crs}"}}}}, "features": [
            {{"properties": {{"range_m": 3.048}}, "geometry": {{"type": "Point", "coordinates": [7, 9]}}}}]}}"#
        );
        read_with(text, |o| o.planar = true)
    };
    assert_eq!(rows(&planar("NAD83 / New York Long Island (ftUS)")), "7 9 10");
    assert_eq!(rows(&planar("NAD_1983_StatePlane_Ohio_North_FIPS_3401_Feet")), "7 9 10");
    assert_eq!(rows(&planar("OSGB36 / British National Grid")), "7 9 3.048");
    assert_has(&notices(&planar("urn:ogc:def:crs:EPSG::3857")), "stretches distances");
    assert!(!notices(&planar("SWEREF99 Transverse Mercator")).contains("stretches"));
    assert_has(&notices(&read("geom,r\nPOINT (10 20),15\n")), "--planar");
}

#[test]
fn a_second_header_is_named_and_a_last_mean_is_no_site() {
    let joined = |header: &str| format!("lat,lon,r\n47,8,900\n{header}\n9,48,900\n");
    assert_has(
        &refusal(joined("lat,lon,r")),
        "line 3: the header is repeated here (--skip-bad-rows",
    );
    assert_has(&refusal(joined("LAT,LON,R")), "the header is repeated");
    assert!(refusal(joined("lon,lat,r")).ends_with("split the file here"));
    let skipped = read_with(joined("lon,lat,r"), |o| o.skip_bad_rows = true);
    assert_has(&notices(&skipped), "second header");
    let text = "id,lat,lon,r\na,47.1,8.2,900\nb,47.3,8.4,900\nAverage,47.2,8.3,900\n";
    assert_eq!(ids(&read(text)), ["a", "b"]);
    assert_eq!(read(text.replace("47.3,", "47.33,")).len(), 2);
    assert_eq!(read(text.replace("47.2,8.3", "47.2,8.5")).len(), 3);
    assert_eq!(read(text.replace("Average", "Total")).len(), 3);
    assert_eq!(read("x,r,signal\n0,1,good\n2,3,poor\n1,2,average\n").len(), 3);
}

#[test]
fn the_index_of_a_pandas_frame_gives_the_ids_or_a_notice() {
    assert_eq!(ids(&read(",lat,lon,r\nn1,47,8,9\nn2,48,8,9\n")), ["n1", "n2"]);
    assert_eq!(ids(&read(binary::sample("named-rows.parquet"))), ["mast 0", "mast 1", "mast 2"]);
    assert_has(
        &notices(&read(binary::sample("range-index.parquet"))),
        "no column for its index \"id\"",
    );
}

#[test]
fn what_was_passed_over_or_guessed_is_named() {
    let archive =
        |other: &str| read(binary::zipped(&[("a.csv", b"x,r\n0,1\n"), (other, b"x r\n1 1\n")]));
    assert_has(&notices(&archive("b.txt")), "\"b.txt\" was not read");
    assert_quiet(&archive("README.txt"));
    assert_has(&refusal(b"x,\xf0\xe0\xe4\xe8\xf3\xf1\n0,1\n"), "pass --encoding");
    assert_has(&refusal(b"\xff\xfe\0\0x\0\0\0"), "UTF-32");
}
