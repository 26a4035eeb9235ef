//! Files of pairs and of points.

use tg_io::Point;

use super::*;

fn pairs(sites: &Sites, text: impl AsRef<[u8]>) -> Result<Vec<(u32, u32)>, String> {
    let read = sites.read_pairs(file(text), &ReadOptions::default()).map_err(|e| e.to_string())?;
    Ok(read.rows.iter().map(|(from, to)| (from.get(), to.get())).collect())
}

fn covers(sites: &Sites, point: &Point) -> bool {
    // With one hop, only the first site's own disk counts.
    let mut options = tg_io::AskOptions::default();
    options.max_hops = Some(1);
    sites.reaches_points(&[(0.into(), *point)], &options).unwrap()[0]
}

#[test]
fn pairs_go_through_the_same_reader() {
    let sites = read(CLEAN);
    let forms = [
        "from,to\nCafé,007\n007,007\n".into(),
        "\u{feff}Links from A to B\r\n\r\nTo;From;note\r\n007; Café ;\r\n\"007\";007;x".into(),
        "source target\nCafe\u{301} 007\n007 007\n".into(),
        "Café,007\n007,007\n".into(),
        r#"[{"from":"Café","to":"007"},{"from":"007","to":"007"}]"#.into(),
        gzip("from,to\nCafé,007\n007,007\n".as_bytes()),
        workbook(&[("Pairs", "from,to\nCafé,007\n007,007")]),
    ];
    for form in forms {
        assert_eq!(pairs(&sites, form), Ok(vec![(0, 1), (1, 1)]));
    }
    assert_eq!(pairs(&sites, "from,to\n"), Ok(vec![]));
}

#[test]
fn bad_pairs_are_named_or_skipped() {
    let (sites, text) = (read(CLEAN), "from,to\n007,007\n007,cafe\n007\n");
    let error = pairs(&sites, text).unwrap_err();
    assert_has(
        &error,
        "line 3, column to: \"cafe\" is not the id of any site; did you mean \"Café\"?",
    );
    assert_has(
        &pairs(&sites, "a,b\n007,007\n").unwrap_err(),
        "no header with the columns from and to",
    );
    let skipping = sites.read_pairs(file(text), &options(|o| o.skip_bad_rows = true)).unwrap();
    assert_eq!(skipping.rows.len(), 1);
    assert_has(&skipping.notices.join("\n"), "skipped 2 bad rows");
    assert_has(
        &pairs(&read("x,r\n0,1\n1,1\n"), "from,to\n0,01\n").unwrap_err(),
        "0 to 1; did you mean \"1\"?",
    );
}

#[test]
fn points_with_more_decimals_are_decided_as_typed() {
    let mut sites = read("id,x,y,r\na,0.1,0,0.5\nb,0.6,0,0\n");
    let text = "from;x;y\na;0,24;0,48\na;0,24;0,480000001\nb;0,4;-0,4\n";
    let points = sites.read_points(file(text), &ReadOptions::default()).unwrap();
    assert_eq!(
        points.rows.iter().map(|row| covers(&sites, &row.1)).collect::<Vec<_>>(),
        [true, false, true]
    );
    assert_eq!((points.rows[2].0.get(), points.rows[2].1.coordinates()), (1, [0.4, -0.4, 0.0]));
    assert!(links(&sites));
    assert_eq!(sites.coordinates(SiteId::new(1)), Some([0.6, 0.0, 0.0]));

    let long = sites
        .read_points(file("from,x,y\na,0.12345678901234567,0\n"), &ReadOptions::default())
        .unwrap();
    assert_has(&long.notices[0], "nearest f64");
    assert!(covers(&sites, &long.rows[0].1) && links(&sites));
}

#[test]
fn points_take_the_coordinates_of_the_sites() {
    for project in [false, true] {
        let mut sites = read_with("lon,lat,r\n179.99,10,5000\n179,10,1\n", |o| o.project = project);
        let points = sites.read_points(
            file("lat,lon,from\n10,-179.99,0\n10,-179.9,0\n"),
            &ReadOptions::default(),
        );
        let points = points.unwrap().rows;
        assert!(covers(&sites, &points[0].1) && !covers(&sites, &points[1].1));
        assert_eq!(sites.parse_point("179.99W, 10N").unwrap(), points[0].1);
        assert_has(&sites.parse_point("10,95").unwrap_err().to_string(), "swapped");
        assert_has(&sites.parse_point("10").unwrap_err().to_string(), "longitude,latitude");
    }
}
