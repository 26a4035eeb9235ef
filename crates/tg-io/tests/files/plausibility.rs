//! A file whose numbers are good and whose sites are unlikely gets a warning, and no other file does.

use tg_io::Point;

use super::*;

#[test]
fn ranges_that_look_like_kilometres() {
    let text = "lat,lon,range\n52.37,-2.72,5\n52.38,-2.70,3.5\n52.39,-2.75,8\n52.39,-2.75,8\n";
    assert_has(
        &notices(&read(text)),
        "no site links to another place; if they are km, pass --unit km",
    );
    assert_has(&notices(&read_with(text, |o| o.project = true)), "--unit km");
    let bare = |radius: &str| {
        read_with(text.replace("range", "floor"), |o| o.radius = radius.parse().ok())
    };
    assert_has(&notices(&bare("2")), "--radius 2km");
    assert_has(
        &notices(&read("easting,northing,r\n351000,275000,5\n354000,275000,5\n")),
        "--position-unit m",
    );
    let in_metres = text.replace("range", "range_m");
    assert_has(
        &notices(&read_with(&in_metres, |o| o.set_radius = "2".parse().ok())),
        "--set-radius 2km",
    );
    assert_has(
        &notices(&read_with(&in_metres, |o| o.max_radius = "2".parse().ok())),
        "--max-radius 2km",
    );
    assert_quiet(&bare("2m"));
    assert_quiet(&read_with(text, |o| o.unit = "m".parse().ok()));
    assert_quiet(&read(text.replace("range", "range_m")));
    assert_quiet(&read("lat,lon,r\n52.37,-2.72,5\n52.37002,-2.72,5\n52.4,-2.72,5\n"));
    assert_quiet(&read("lat,lon,r\n52,-2,50\n40,-74,50\n"));
    assert_has(&notices(&read("lat,lon,r\n52,-2,5\n40,-74,5\n")), "--unit km");
    // A pair on one roof, a twin for every site, and one range in metres.
    let towns = String::from_iter((0..7).map(|at| format!("-3{at}.5,150,120\n")));
    for more in ["-30.5006,150,120\n", &towns.replace(".5,", ".50002,"), "-20,140,900000\n"] {
        assert_has(&notices(&read(format!("lat,lon,r\n{towns}{more}"))), "--unit km");
    }
    assert_quiet(&read(format!("lat,lon,r\n{towns}{}", towns.replace(".5,", ".5006,"))));
    assert_quiet(&read("x,y,r\n0,0,1\n100,0,1\n"));
}

#[test]
fn a_bare_length_beside_a_column_in_another_unit() {
    let text = "lat,lon,range_km\n52.37,-2.72,\n52.38,-2.72,2\n";
    assert_has(
        &notices(&read_with(text, |o| o.radius = "2".parse().ok())),
        "--radius 2 was taken as 2 m",
    );
    assert!(!notices(&read_with(text, |o| o.radius = "2km".parse().ok())).contains("taken as"));
}

#[test]
fn x_and_y_that_look_like_degrees() {
    let doubtful = [
        "X,Y,Z,r\n8.2,47.1,400,1500\n8.9,47.5,2400,1500\n",
        "X,Y,r\n-2.72,52.37,5\n-2.20,52.38,3.5\n-1.75,52.89,8\n",
        "X,Y,r\n7.0123,47.5123,2\n13.4012,52.5211,3\n0,0,2\n",
    ];
    doubtful.iter().for_each(|text| assert_has(&notices(&read(text)), "--lon X --lat Y"));
    assert_has(&notices(&read("X,Y,r\n35.68,139.69,900\n35.69,139.7,900\n")), "--lon Y --lat X");
    assert_has(
        &notices(&read("X,Y,r\n59.33,18.06,900\n59.34,18.07,900\n")),
        "latitude, --lat X --lon Y",
    );
    assert_quiet(&read("x,y,r\n0.1234,0.5678,0.5\n0.9,0.1,0.5\n"));
    assert_quiet(&read("x_m,y_m,r\n8.25,47.15,5\n8.9,47.5,5\n"));
    assert_quiet(&read("x,y,r\n50,50,5\n51,52,5\n"));
}

#[test]
fn whole_degrees_beside_unknown_minutes() {
    assert_has(&notices(&read("lat,a,lon,b,r\n47,6,8,12,900\n47,7,8,12,900\n")), "minutes");
    assert_quiet(&read("lat,a,lon,b,r\n47.5,6,8,12,900\n47,7,8,12,900\n"));
}

#[test]
fn sites_at_zero_for_want_of_a_position() {
    let text = "id,lat,lon,r\na,47.1,8.2,900\nb,47.11,8.2,900\nc,0,0,900\nd,0.0262,0.0262,900\n";
    let warning = "2 sites (the first is \"c\") stand at or near 0,0";
    assert_has(&notices(&read(text)), warning);
    assert_has(&notices(&read_with(text, |o| o.project = true)), warning);
    let mut saved = Vec::new();
    tg_io::Index::write(&mut saved, &read(text), None).unwrap();
    assert_has(&notices(&read(saved)), "--skip-unplaced");
    assert!(!notices(&read_with(text, |o| o.skip_unplaced = true)).contains("pass"));
    assert_has(
        &notices(&read("x,y,r\n351000,275000,900\n0,0,900\n352000,275000,900\n")),
        "--skip-unplaced",
    );
    assert_quiet(&read("lat,lon,r\n0,0,900\n0,1,900\n40,40,900\n"));
    assert_quiet(&read("lat,lon,r\n0,0,900\n0,0.001,900\n"));
    assert_quiet(&read("x,y,r\n0,0,9\n30000,20000,9\n90000,90000,9\n"));
}

#[test]
fn one_odd_row_silences_no_doubt_about_zeros() {
    let world =
        "id,lat,lon,r\na,35.6,139.7,900\nb,-33.9,18.4,900\nc,40.7,-74,900\nd,1.3,103.8,900\n";
    assert_has(
        &notices(&read(format!("{world}e,0,0,900\nf,1.5,1.5,900\n"))),
        "1 site (\"e\") stands",
    );
    assert_quiet(&read(format!("{world}e,51.5,0,900\n")));
    let grid = String::from_iter((0..6).map(|at| format!("35{at}000,275000,900\n")));
    assert_has(
        &notices(&read(format!("x,y,r\n{grid}0,0,900\n12,7,900\n"))),
        "1 site (\"6\") stands",
    );
    assert_has(&notices(&read("lon,lat,r\n0,0,90\n0.0,0,90\n")), "every site stands at 0,0");
}

#[test]
fn a_single_coordinate_of_zero() {
    let text =
        "id,lat,lon,r\na,-33.9,151.2,900\nb,-33.8,0,900\nc,-33.7,151.1,900\nd,-33.6,151,900\n";
    for project in [false, true] {
        let near = if project { &text.replace("151", "21") } else { text };
        assert_has(
            &notices(&read_with(near, |o| o.project = project)),
            "1 site (\"b\") has a coordinate of 0",
        );
        assert_eq!(
            ids(&read_with(near, |o| (o.project, o.skip_unplaced) = (project, true))),
            ["a", "c", "d"]
        );
    }
    assert_quiet(&read(text.replace("151", "0").replace("-33", "51")));
    assert_has(
        &notices(&read("x,y,r\n351000,275000,900\n352000,0,900\n353000,276000,900\n")),
        "a coordinate of 0",
    );
}

#[test]
fn rows_that_are_shifted() {
    let text = "site;town;code;lat;lon;r;note\nA;Ely;7;47.1;8.2;900;\nB;Ely;North;7;47.2;8.3;900\n";
    assert_has(
        &notices(&read(text)),
        "the cells of line 3 seem to be shifted one column to the right",
    );
    assert_quiet(&read(
        "site;town;code;lat;lon;r;note\nA;Ely;7;47.1;8.2;900;\nB;Ely;7b;47;8;900;roof\n",
    ));
}

#[test]
fn no_file_gives_no_sites_in_silence() {
    for text in ["lat,lon,range\n", "[]", "<kml><Document/></kml>", "<gpx></gpx>", "<osm></osm>"] {
        assert_has(&notices(&read_with(text, |o| o.radius = "90".parse().ok())), "it has no sites");
    }
}

#[test]
fn a_row_pushed_along_by_a_comma_in_a_number() {
    let text =
        "id,snr,lat,lon,r,note\na,7,47.10,8.20,900,\nb,7,5,47.11,8.20,900,\nc,6,47.12,8.20,900,\n";
    let without_last_commas = text.replace(",\n", "\n");
    let in_radius = "id,lat,lon,r,note\na,47.1,8.2,900,\nb,47.1,8.2,1,500,\nc,47.1,8.2,900,roof\n";
    for text in [text, &without_last_commas, in_radius] {
        assert_has(&notices(&read(text)), "line 3 has a cell too many");
        let skipped = read_with(text, |o| o.skip_bad_rows = true);
        assert_eq!((ids(&skipped).concat(), skipped.provenance().skipped_rows), ("ac".into(), 1));
    }
    assert_quiet(&read("x,y,r,note\n1,2,3,a\n4,5,6,b,\n7,8,9,\n"));
    assert_quiet(&read("x,y,r\n1,2,3\n4,5,6,\n7,8,9\n"));
}

#[test]
fn rows_between_stray_quotes() {
    let text = "id\tx\tr\tnote\nA\t0\t5\troof\nB\t4\t5\t\"\nC\t8\t5\t\"\nD\t12\t5\t\"a\tb\"\n";
    assert_has(&notices(&read(text)), "a quote on line 3 closes on a later line");
    let tame =
        |text: &str| read_with(text, |o| (o.stray_quotes, o.keep) = (true, vec!["note".into()]));
    let sites = tame(text);
    assert_eq!(
        (ids(&sites).concat(), sites.kept().get(2, 0), sites.kept().get(3, 0)),
        ("ABCD".into(), Some("\""), Some("a\tb"))
    );
    let open = "id,x,r,note\nA,0,5,\"tall\nB,4,5,\n";
    assert_has(&refusal(open), "--stray-quotes");
    assert_eq!(tame(open).len(), 2);
    assert_quiet(&read("id,x,r,note\nA,0,5,\"two\nlines, really\"\n"));
    let pairs = sites.read_pairs(file("from,to,note\nA,B,\"\nB,C,\"\n"), &ReadOptions::default());
    assert_has(&pairs.unwrap().notices[0], "swallowed what looks like 1 row");
}

#[test]
fn a_point_that_would_be_near_if_swapped() {
    let said = |sites: &Sites, points: &[[f64; 2]]| {
        sites
            .point_notices(&Vec::from_iter(points.iter().map(|point| Point::new(point).unwrap())))
            .concat()
    };
    let town = read("lon,lat,r\n-2.72,52.37,1500\n-2.70,52.38,1500\n");
    assert_has(&said(&town, &[[52.385, -2.67]]), "as in --at -2.67,52.385");
    let mut many = vec![[-2.7, 52.3]; 50];
    assert_eq!(said(&town, &many), "");
    many[7] = [52.3, -2.7];
    assert_has(&said(&town, &many), "the point 52.3,-2.7 is far");
    assert_eq!(said(&town, &[[140.0, 35.0]]) + &said(&town, &[[10.0, 10.0]]), "");
    let grid = read("x,y,r\n451000,5275000,900\n452000,5276000,900\n");
    assert_has(&said(&grid, &[[5275500.0, 451500.0]]), "swapped");
}

#[test]
fn a_bad_row_names_the_option_that_skips_it() {
    assert_has(&refusal("x,r\n0,1\n?,1\n"), "--skip-bad-rows");
    assert_has(&refusal("x,r\n0,1\n1,1,1\n"), "--skip-bad-rows");
    assert!(!refusal("x;r\n0;1,500\n").contains("--skip-bad-rows"));
}

#[test]
fn a_bare_range_among_ranges_with_a_unit() {
    let text = "lon,lat,range\n8,47,2 km\n8,47.01,3\n";
    assert_has(&notices(&read(text)), "has 1 cell with no unit among others with one");
    assert_quiet(&read(text.replace("2 km", "2000 m")));
    assert_quiet(&read(text.replace(",3", ",3 km")));
    assert_quiet(&read(text.replace("range", "range_km")));
}

#[test]
fn ranges_whose_points_may_part_thousands() {
    let text = "lon,lat,range_m\n8.2,47.1,1.500\n8.2,47.11,800\n";
    assert_has(&notices(&read(text)), "the point in \"1.500\" was taken as a decimal point");
    assert_has(&notices(&read(text.replace("1.500", "1.500 m"))), "if it parts thousands");
    assert_quiet(&read_with(text, |o| o.decimal = "point".parse().ok()));
    assert_quiet(&read(text.replace("800", "2.5")));
    assert_quiet(&read(text.replace("1.500", "35.125")));
    assert_quiet(&read(text.replace("range_m", "range_km")));
}

#[test]
fn cells_that_have_slipped_into_a_last_column_of_text() {
    let (header, hall) = ("lat lon height range_m power notes", "47.1 8.2 30 2000 14 on the roof");
    let said =
        |header: &str, row: &str| notices(&read(format!("{header}\n{hall}\n{hall}\n{row}\n")));
    assert_eq!(said(header, "47.2 8.2 - 2000 - by the river"), "");
    assert_has(&said(header, "47.2 8.2 2000 14 by the river"), "line 4 has text in column power");
    assert_has(
        &said(&header.replace("height", "height m"), hall),
        "if it is the unit of \"height\"",
    );
    assert_has(
        &notices(&read("lat lon range notes\n47.1 8.2 2 km\n")),
        "\"km\" on line 2 was taken as text",
    );
    assert_has(&notices(&read("r lat lon notes\n900 40.1 105.2 W roof\n")), "\"W\" on line 2");
    assert_quiet(&read("r lat lon notes\n900 40.1 105.2 West Hill\n"));
    assert_quiet(&read("lat lon r notes\n40.1 105.2 900 Ft Collins\n"));
}

#[test]
fn eastings_of_several_grids() {
    let text = "zone,easting,northing,range_m\n32T,500000,5220000,2000\n33T,500100,5220000,2000\n";
    assert_has(&notices(&read(text)), "has both 32 and 33");
    let squares = text.replace("zone", "Grid Square").replace("32T", "SO").replace("33T", "SP");
    assert_has(&notices(&read(squares.replace(",500", ",50"))), "has both SO and SP");
    assert_quiet(&read(squares));
    assert_quiet(&read(text.replace("33T", "32U")));
    assert_quiet(&read_with(text, |o| o.filters = vec!["zone=32T".parse().unwrap()]));
    assert_has(&notices(&read(text.replace("easting,northing", "x,y"))), "has both");
    assert_quiet(&read(text.replace("easting,northing", "x,y").replace('T', "")));
    assert_quiet(&read(text.replace("32T", "1").replace("33T", "2")));
    assert_quiet(&read(text.replace("32T", "07").replace("33T", "7")));
    assert_quiet(&read(text.replace("zone", "fire_zone")));
}

#[test]
fn links_with_a_column_that_denies_some() {
    let said = |links: &str| {
        let links = file(links);
        notices(&read_with("id,x\na,0\nb,1\n", |o| o.links = Some(links.path().into())))
    };
    assert_has(&said("from,to,visible\na,b,true\nb,a,FALSE\n"), "whatever column \"visible\" says");
    assert_eq!(said("from,to,visible\na,b,true\n") + &said("from,to,two_way\na,b,false\n"), "");
}
