//! Systems from codes, texts and keys, against points that PROJ 9 converted.

use tg_crs::{Crs, DatumShift, Error, GeoKeys, Kind, System, Unit};

/// A code, a point, its longitude and latitude, and the metres that it may be off.
const POINTS: [(u32, [f64; 2], [f64; 2], f64); 10] = [
    (32756, [333568.9, 6247473.3], [151.2, -33.9], 5.0),
    (27700, [325160.3, 673646.6], [-3.2, 55.95], 5.0),
    (2263, [989791.5, 212522.5], [-73.98, 40.75], 5.0),
    (3857, [15551332.9, 4259420.0], [139.7, 35.7], 5.0),
    (2056, [2600865.4, 1199879.7], [7.45, 46.95], 5.0),
    (27572, [600990.9, 2427961.5], [2.35, 48.85], 5.0),
    (4807, [0.014993, 54.277855], [2.35, 48.85], 5.0),
    (26718, [482882.0, 4422015.5], [-75.2, 39.95], 30.0),
    (3035, [5142477.8, 4208976.2], [24.9, 60.2], 5.0),
    (3031, [306055.5, -1294705.9], [166.7, -77.8], 5.0),
];

const ESRI_BRITAIN: &str = r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",
    DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],
    UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
    PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],
    PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],
    PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;

const WGS84: &str = r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],
    PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"#;

/// Asserts that `crs` converts as the system with this code does.
#[track_caller]
fn assert_is(crs: &Crs, code: u32) {
    let &(_, point, place, metres) = POINTS.iter().find(|known| known.0 == code).unwrap();
    let found = crs.to_degrees(point).unwrap();
    let east = (found[0] - place[0]) * place[1].to_radians().cos();
    assert!(east.hypot(found[1] - place[1]) * 111e3 < metres, "{code}: {found:?}");
    let back = crs.from_degrees(found).unwrap();
    let slack = if matches!(crs.unit(), Unit::Angle(_)) { 1e-6 } else { 0.05 };
    assert!((back[0] - point[0]).hypot(back[1] - point[1]) < slack, "{code}: {back:?}");
}

/// A directory with these whole numbers, and then these keys for the doubles in order.
fn directory(codes: &[[u16; 2]], doubles: &[u16]) -> Vec<u16> {
    let mut words = vec![1, 1, 0, (codes.len() + doubles.len()) as u16];
    words.extend(codes.iter().flat_map(|&[key, value]| [key, 0, 1, value]));
    words.extend(doubles.iter().zip(0..).flat_map(|(&key, at)| [key, 34736, 1, at]));
    words
}

#[test]
fn codes_convert_both_ways() {
    for (code, ..) in POINTS {
        assert_is(&Crs::from_epsg(code).unwrap(), code);
    }
}

#[test]
fn a_system_knows_its_unit_and_its_datum() {
    let facts = |code| Crs::from_epsg(code).map(|crs| (crs.unit(), crs.datum_shift())).unwrap();
    assert_eq!(facts(4326), (Unit::Angle(1.0), DatumShift::Needless));
    assert_eq!(facts(4807), (Unit::Angle(0.9), DatumShift::Approximate));
    assert_eq!(facts(26718), (Unit::Length(1.0), DatumShift::Approximate));
    assert_eq!(facts(2222), (Unit::Length(0.3048), DatumShift::Needless));
    assert_eq!(facts(2081).1, DatumShift::Unknown);
    let is_plain = |code| Crs::from_epsg(code).unwrap().is_plain_degrees();
    assert_eq!([4326, 4269, 4267, 3857].map(is_plain), [true, true, false, false]);
}

#[test]
fn a_datum_that_is_only_named_is_shifted() {
    assert_is(&Crs::from_wkt(ESRI_BRITAIN).unwrap(), 27700);
    let unknown = Crs::from_wkt(&ESRI_BRITAIN.replace("D_OSGB_1936", "D_Other")).unwrap();
    assert_eq!(unknown.datum_shift(), DatumShift::Unknown);
}

#[test]
fn a_system_of_heights_is_passed_over() {
    let heights = r#"VERT_CS["ODN",VERT_DATUM["Newlyn",2005],UNIT["foot",0.3048]]"#;
    for text in [
        format!("COMPD_CS[\"both [2]\",{ESRI_BRITAIN},{heights}]"),
        format!("\u{feff}{ESRI_BRITAIN},{heights}\r\n"),
    ] {
        assert_is(&Crs::from_wkt(&text).unwrap(), 27700);
    }
}

#[test]
fn what_a_text_states_beats_its_names() {
    assert!(Crs::from_wkt(WGS84).unwrap().is_plain_degrees());
    let feet = ESRI_BRITAIN.replace(r#""Meter",1.0"#, r#""Meter",0.3048"#);
    assert_eq!(Crs::from_wkt(&feet).unwrap().unit(), Unit::Length(0.3048));
    let ferro = Crs::from_wkt(&WGS84.replace(r#""Greenwich",0"#, r#""Greenwich",-17.5"#)).unwrap();
    assert!((ferro.to_degrees([30.0, 50.0]).unwrap()[0] - 12.5).abs() < 1e-9);
    let web = format!(
        r#"PROJCS["web",{WGS84},PROJECTION["Mercator_1SP"],PARAMETER["central_meridian",0],
        UNIT["metre",1],EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +nadgrids=@null"]]"#
    );
    assert_is(&Crs::from_wkt(&web).unwrap(), 3857);
}

#[test]
fn keys_give_a_code_or_spell_the_system_out() {
    let crs =
        |directory: Vec<u16>, doubles| GeoKeys { directory: &directory, doubles, text: "" }.crs();
    assert_is(&crs(directory(&[[1024, 1], [3072, 27700]], &[]), &[]).unwrap(), 27700);
    let zone = directory(&[[1024, 1], [2050, 6326], [3072, 32767], [3074, 16156]], &[]);
    assert_is(&crs(zone, &[]).unwrap(), 32756);
    let cone = directory(
        &[[1024, 1], [2048, 4269], [3075, 8], [3076, 9003]],
        &[3078, 3079, 3084, 3085, 3086],
    );
    let numbers = [41.0 + 2.0 / 60.0, 40.0 + 40.0 / 60.0, -74.0, 40.0 + 10.0 / 60.0, 984_250.0];
    assert_is(&crs(cone, &numbers).unwrap(), 2263);
    let polar = directory(&[[1024, 1], [3075, 15]], &[2057, 2059, 3081]);
    assert_is(&crs(polar, &[6_378_137.0, 298.257_223_563, -71.0]).unwrap(), 3031);
    assert!(matches!(
        crs(directory(&[[1024, 1], [3075, 3]], &[]), &[]),
        Err(Error::Unsupported(_))
    ));
    assert!(matches!(crs(directory(&[[1024, 2]], &[2057]), &[]), Err(Error::Unreadable(_))));
}

#[test]
fn keys_give_the_unit_of_heights() {
    let unit = |codes: &[[u16; 2]]| {
        GeoKeys { directory: &directory(codes, &[]), doubles: &[], text: "" }.height_unit()
    };
    assert_eq!(unit(&[]), Ok(None));
    assert_eq!(unit(&[[4096, 8228]]), Ok(Some(0.3048)));
    assert_eq!(unit(&[[4096, 5703], [4099, 9002]]), Ok(Some(0.3048)));
    assert!(unit(&[[4099, 9102]]).is_err());
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(Crs::from_epsg(70_000), Err(Error::UnknownCode(70_000)));
    assert!(matches!(Crs::from_epsg(4978), Err(Error::Unsupported(_))));
    let local = r#"LOCAL_CS["site",UNIT["metre",1]]"#;
    let zero = ESRI_BRITAIN.replace(r#""Meter",1.0"#, r#""Meter",0"#);
    for text in ["", "]", &ESRI_BRITAIN[..200], &"A[".repeat(100_000), local, &zero] {
        assert!(Crs::from_wkt(text).is_err(), "{text:.40}");
    }
    let utm = Crs::from_epsg(32633).unwrap();
    assert_eq!(utm.to_degrees([f64::NAN, 0.0]), None);
    assert_eq!(utm.from_degrees([15.0, 100.0]), None);
    assert_eq!(Crs::from_epsg(4326).unwrap().to_degrees([500_000.0, 10.0]), None);
}

/// As GeoParquet has EPSG:2263, without its codes.
const PROJJSON: &str = r#"{"type":"CompoundCRS","components":[{"type":"ProjectedCRS","name":"Long Island",
"base_crs":{"name":"NAD83","datum":{"name":"North American Datum 1983",
"ellipsoid":{"name":"GRS 1980","semi_major_axis":6378137,"inverse_flattening":298.257222101}}},
"conversion":{"name":"zone","method":{"name":"Lambert Conic Conformal (2SP)"},"parameters":[
{"name":"Latitude of false origin","value":40.1666666666667,"unit":"degree"},
{"name":"Longitude of false origin","value":-74,"unit":"degree"},
{"name":"Latitude of 1st standard parallel","value":41.0333333333333,"unit":"degree"},
{"name":"Latitude of 2nd standard parallel","value":40.6666666666667,"unit":"degree"},
{"name":"Easting at false origin","value":300000,"unit":"metre"}]},
"coordinate_system":{"subtype":"Cartesian","axis":[
{"direction":"east","unit":{"type":"LinearUnit","name":"US survey foot","conversion_factor":0.304800609601219}}]}},
{"type":"VerticalCRS"}]}"#;

#[test]
fn a_system_may_be_stated_in_any_spelling() {
    let spellings = [
        ("epsg:27700", 27700),
        ("urn:ogc:def:crs:EPSG:6.6:27700", 27700),
        ("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", 27700),
        ("http://www.opengis.net/def/crs/EPSG/0/27700", 27700),
        ("EPSG:27700+5701", 27700),
        ("ESRI:102100", 3857),
        ("+proj=utm +zone=56 +south +datum=WGS84", 32756),
        (ESRI_BRITAIN, 27700),
        (PROJJSON, 2263),
    ];
    for (text, code) in spellings {
        assert_is(&System::parse(text).crs.unwrap(), code);
    }
    for text in ["OGC:CRS84", "WGS 84", "4979", "EPSG:4490", "EPSG:7844", "EPSG:6668"] {
        assert!(System::parse(text).is_plain_degrees(), "{text}");
    }
    for text in [
        "",
        "{",
        "{}",
        "IAU:27700",
        "UTM zone 84",
        r#"{"type":"ProjectedCRS","coordinate_system":7}"#,
    ] {
        assert!(System::parse(text).crs.is_err(), "{text}");
    }
}

#[test]
fn a_system_that_cannot_be_converted_still_has_its_kind_and_unit() {
    let facts = |text: &str| (System::parse(text).kind, System::parse(text).metres);
    let rare = ESRI_BRITAIN
        .replace("Transverse_Mercator", "Rare")
        .replace(r#""Meter",1.0"#, r#""Link",0.2"#);
    assert!(System::parse(&rare).crs.is_err());
    assert_eq!(facts(&rare), (Kind::Projected, Some(0.2)));
    assert_eq!(
        facts(&ESRI_BRITAIN.replace("British", "Mercator_Feet")),
        (Kind::Projected, Some(1.0))
    );
    assert_eq!(facts(&ESRI_BRITAIN.replace("Transverse_", "")).0, Kind::Stretched);
    assert_eq!(facts("EPSG:4087").0, Kind::Stretched);
    assert_eq!(facts(r#"LOCAL_CS["plane",UNIT["unknown",1]]"#), (Kind::Local, None));
}

#[test]
fn krovaks_grid_counts_to_the_south_and_the_west() {
    let [east, north] = Crs::from_epsg(5513).unwrap().to_degrees([1_043_000.0, 743_000.0]).unwrap();
    assert!((east - 14.42).abs() < 0.01 && (north - 50.09).abs() < 0.01, "{east} {north}");
}
