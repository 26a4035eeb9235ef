//! Delimited text in the forms that people save it in.

use super::*;

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{CLEAN}");
    assert_clean(&marked);
    assert_clean(utf16(&marked, u16::to_le_bytes));
    assert_clean(utf16(&marked, u16::to_be_bytes));
    assert_clean(utf16(CLEAN, u16::to_le_bytes));
    assert_clean(gzip(marked.as_bytes()));
    assert_clean([gzip(&CLEAN.as_bytes()[..30]), gzip(&CLEAN.as_bytes()[30..])].concat());
    for line_end in ["\r\n", "\r", "\n\n", "\n  \n", "\n,,,\n", ",\n"] {
        assert_clean(CLEAN.replace('\n', line_end));
    }
    assert_clean(CLEAN.trim_end());
}

#[test]
fn a_code_page_is_assumed_aloud_or_named() {
    let western: Vec<u8> = CLEAN.chars().map(|letter| letter as u8).collect();
    assert_clean(&western);
    assert_has(&notices(&read(&western)), "Windows-1252");
    let cyrillic = read_with(b"id,x,r\n\xcc\xe8\xf0,0,1\n", |o| o.encoding = Some("cp1251".into()));
    assert_eq!(ids(&cyrillic), ["Мир"]);
}

#[test]
fn delimiters_and_quotes_do_not_matter() {
    for delimiter in ["\t", ";", "|", " ", "  \t ", ", ", " ; "] {
        assert_clean(CLEAN.replace(',', delimiter));
    }
    assert_clean(CLEAN.replace(',', ";").replace('.', ","));
    assert_clean(
        CLEAN
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace(',', "\", \"")))
            .collect::<String>(),
    );
    assert_clean(CLEAN.lines().map(|line| format!(",{line},,\n")).collect::<String>());
    let awkward = read("id,x,r\n\"a,\"\"b\"\"\nc\",0,1\n5\" dish,1,1\n\"Big\" mast,2,1\n");
    assert_eq!(ids(&awkward), ["a,\"b\"\nc", "5\" dish", "\"Big\" mast"]);
}

#[test]
fn lines_around_the_table_are_not_sites() {
    let above = [
        "Masts of the valley\n\n",
        "sep=,\n",
        "# lon and lat in degrees\n# name,lon,lat,range\n",
        "Exported,2024-01-02\nLatitude,48.1\nRange,5\n\n",
        "A \"title with one quote\n",
        ",Position,,Radio\n",
        "# ",
    ];
    above.iter().for_each(|lines| assert_clean(format!("{lines}{CLEAN}")));
    assert_clean(format!("# {}", CLEAN.replace(',', " ")));
    assert_clean(CLEAN.replace("range\n", "range\n,-,-,-\n"));
    assert_clean(format!("```csv\n{CLEAN}```\n"));
    assert_clean(CLEAN.replace("\n007", "\n# checked in May\n007"));
    assert_clean(format!("{CLEAN}Total,11.2865,14.975,3700.5\n"));
    assert_clean(format!("{CLEAN}Total,,,3700.5\n"));
    assert_eq!(read(format!("{CLEAN}Total,1,2,3\n")).len(), 3);
    assert_has(&notices(&read(format!("{CLEAN}#3,1,2,3\n"))), "began with #");
}

#[test]
fn headers_and_units_take_many_forms() {
    let body = CLEAN.split_once('\n').unwrap().1;
    let headers = [
        "NAME,LONGITUDE,LATITUDE,RADIUS",
        " Site Name , Lng , Lat , Range (m) ",
        "node,longitude_deg,latitude_deg,r",
        "id,decimalLongitude,decimalLatitude,maxRangeMeters",
        "id,mast_lon,mast_lat,coverage radius [m]",
    ];
    headers.iter().for_each(|header| assert_clean(format!("{header}\n{body}")));
    let in_km = body.replace("2500", "2.5").replace("1200.5", "1.2005");
    assert_clean(format!("name,lon,lat,range_km\n{in_km}"));
    assert_clean(format!("name,lon,lat,range\n,°,-,(km)\n{in_km}"));
    assert_clean(CLEAN.replace("2500", "2.5 km").replace("1200.5", "1200.5m"));
    let given = read_with(format!("name,lon,lat,range\n{in_km}"), |o| o.unit = "km".parse().ok());
    assert_eq!(contents(&given), contents(&read(CLEAN)));
    for (unit, metres) in
        [("mi", 1609.344), ("nmi", 1852.0), ("ft", 0.3048), ("nautical miles", 1852.0)]
    {
        let sites = read(format!("lon,lat,Range ({unit})\n0,0,1\n"));
        assert_eq!(sites.radius(SiteId::new(0)), Some(metres));
    }
}

#[test]
fn the_best_name_wins_and_options_overrule_it() {
    let text = "dme_lat,dme_lon,lat,lon,x,y,accel_z,range\n1,2,3,4,5,6,7,8\n";
    let first = |sites: Sites| sites.coordinates(SiteId::new(0)).unwrap();
    assert_eq!(first(read(text)), [4.0, 3.0, 0.0]);
    assert_eq!(first(read_with(text, |o| o.x = Some("x".into()))), [5.0, 6.0, 0.0]);
    assert_eq!(first(read_with(text, |o| o.lat = Some("DME Lat".into()))), [4.0, 1.0, 0.0]);
    assert_eq!(first(read_with(text, |o| o.z = Some("7".into()))), [5.0, 6.0, 7.0]);
}

#[test]
fn files_without_known_names_are_read_by_number() {
    let by_number = |o: &mut ReadOptions| {
        [o.id, o.lon, o.lat, o.radius_column] = ["1", "2", "3", "4"].map(|n| Some(n.into()));
    };
    let body = CLEAN.split_once('\n').unwrap().1;
    for text in [body.to_owned(), format!("Titel\nOrt,Länge,Breite,Reichweite\n{body}")] {
        assert_eq!(contents(&read_with(text, by_number)), contents(&read(CLEAN)));
    }
    let towers =
        read("GSM,1,2,3,4,0,11.5,48.1,900,1,1,5,5,0\nLTE,1,2,3,4,,11.6,48.2,70,1,1,5,5,0\n\n");
    assert_eq!(contents(&towers), contents(&read("lon,lat,r\n11.5,48.1,900\n11.6,48.2,70\n")));
}

#[test]
fn ids_come_from_the_first_column_that_can_give_them() {
    assert_eq!(ids(&read("name,id,x,r\na,007,0,1\nb,7,0,1\n")), ["007", "7"]);
    let named = read("name,node,x,r\na,p,0,1\na,q,0,1\n");
    assert_eq!(ids(&named), ["p", "q"]);
    assert_has(&notices(&named), "the ids are from column \"node\"");
    let rows: String = (0..300).map(|row| format!("n{},0,1\n", row % 299)).collect();
    let late_repeat = read(format!("name,x,r\n{rows}"));
    assert_eq!(ids(&late_repeat)[299], "299");
    assert_has(&notices(&late_repeat), "row numbers");
}

#[test]
fn many_ids_are_found_and_a_far_repeat_is_caught() {
    let id = |row: u32| format!("mast {}", row.wrapping_mul(2_654_435_761));
    let text: String = (0..70_000).map(|row| format!("{},{row},1\n", id(row))).collect();
    let sites = read(format!("id,x,r\n{text}"));
    assert!((0..70_000).step_by(7).all(|row| sites.ids().find(&id(row)) == Some(SiteId::new(row))));
    assert!((70_000..71_000).all(|row| sites.ids().find(&id(row)).is_none()));
    let text = format!("id,x,r\n{text}{},0,0\n", id(3));
    assert_has(&notices(&read(&text)), "so the ids are row numbers");
    let error = refusal_with(text, |o| o.id = Some("id".into()));
    assert_has(
        &error,
        &format!("f, line 70002, column id: {:?} is already the id on line 5;", id(3)),
    );
}

#[test]
fn skipped_rows_are_reported_and_keep_their_numbers() {
    let skip = |o: &mut ReadOptions| o.skip_bad_rows = true;
    let sites = read_with("x,r\n0,1\nabc,1\n\n2,-1\n3,1\n", skip);
    assert_eq!((ids(&sites), sites.provenance().skipped_rows), (vec!["0".into(), "3".into()], 2));
    assert_has(&notices(&sites), "line 5, column r: \"-1\" is negative");
    let repeats = read_with("id,x,r\nz,?,1\na,0,1\na,1,1\nb,2,1\n", skip);
    assert_eq!(contents(&repeats), contents(&read("id,x,r\na,0,1\nb,2,1\n")));
    assert_has(&notices(&repeats), "line 4, column id: \"a\" is already the id on line 3");
    assert!(Sites::parse("f", b"x,r\n?,1\n", &options(skip)).is_err());
}

#[test]
fn a_default_radius_fills_only_the_gaps() {
    let sites = read_with("lon,lat,r\n0,0,5\n1,1,\n2,2,NA\n", |o| o.radius = "2km".parse().ok());
    assert_eq!([0, 1, 2].map(|at| sites.radius(SiteId::new(at)).unwrap()), [5.0, 2000.0, 2000.0]);
}

#[test]
fn degrees_under_x_and_y_bring_a_warning() {
    assert_has(&notices(&read("x,y,r\n11.53,48.14,700\n11.71,48.18,2500\n")), "--lon x --lat y");
    assert_eq!(notices(&read("x,y,r\n11.5,48.1,5\n21.7,23.2,5\n")), "");
}
