//! Numbers mean what was typed.

use proptest::prelude::*;

use super::*;

#[test]
fn a_number_can_be_spelled_in_many_ways() {
    for range in [
        "2.5e3",
        "+2500.",
        "２５００",
        "\"2,500.0\"",
        "2 500",
        "2'500",
        "2500.000000000000000000000",
    ] {
        assert_clean(CLEAN.replace("2500", range));
    }
    for latitude in ["48.1N", "N 48.1", "48.1°", "48.1° n", "48°06'N", "48 6 0 N"] {
        assert_clean(CLEAN.replace("48.1", latitude));
    }
    for longitude in ["0.25W", "\u{2212}0.25", "-.25", "-0°15′00″"] {
        assert_clean(CLEAN.replace("-0.25", longitude));
    }
}

#[test]
fn other_cells_settle_the_decimal_mark() {
    let radius = |sites: Sites| sites.radius(SiteId::new(0)).unwrap();
    assert_eq!(radius(read("x;r\n0;1,500\n0,5;1\n")), 1.5);
    assert_eq!(radius(read("x;r\n0;1.500\n0,5;1\n")), 1500.0);
    assert_eq!(radius(read("x;r\n0;1,500\n0.5;1\n")), 1500.0);
    assert_has(&notices(&read("x;r\n0;1,500\n0.5;1\n")), "--decimal");
    assert_has(&notices(&read("x;r\n0;1.500\n")), "--decimal");
    assert_has(&refusal("x;r\n0;1,500\n"), "--decimal");
    assert_has(
        &refusal("x;r\n0.5;0.25\n1;2,5\n"),
        "line 3, column r: \"2,5\" does not have the decimal mark",
    );
    assert_eq!(radius(read_with("x;r\n0;1,500\n", |o| o.decimal = "comma".parse().ok())), 1.5);
    assert_eq!(radius(read_with("x;r\n0;1,500\n", |o| o.decimal = "point".parse().ok())), 1500.0);
}

#[test]
fn the_scale_is_the_least_that_is_exact() {
    let places = |rows: &str| read(format!("x,r\n{rows}")).frame().decimal_places();
    assert_eq!(places("100,200\n"), Some(0));
    assert_eq!(places("0.10,3.000\n"), Some(1));
    assert_eq!(places("1e-30,3e-30\n"), Some(30));
    assert_eq!(places("1e30,3e30\n"), Some(-30));
    assert_eq!(places("900719925474099.1,0\n"), Some(1));
    assert_eq!(places("900719925474099.2,0\n"), None);
    assert_eq!(places("0.50000000000000000000001,0\n"), None);
    assert_eq!(places(&format!("{}0.125,1\n", "1,1\n".repeat(50_000))), Some(3));
    assert_eq!(places(&format!("{}1e15,1\n", "0.5,1\n".repeat(50_000))), None);
}

#[test]
fn planar_units_are_converted_exactly_or_asked_for() {
    assert!(links(&read("x_m,range_mi\n0.1,0.1\n161.0344,0\n")));
    assert!(!links(&read("x_m,range_mi\n0.1,0.1\n161.0345,0\n")));
    assert!(links(&read("x_ft,r\n0,1 mi\n5280,0\n")));
    assert_has(&notices(&read("x,range_km\n0,1\n")), "--position-unit");
    assert_has(&refusal("x,range\n0,1 km\n"), "--position-unit");
    assert!(links(&read_with("x,range\n0,1 km\n1000,0\n", |o| o.position_unit = "m".parse().ok())));
}

#[test]
fn projection_keeps_distances_within_the_stated_distortion() {
    let text = "lon,lat,r\n175,60,1\n-170,65,1\n179,50,1\n-179.5,50.5,1\n";
    let (globe, plane) = (read(text), read_with(text, |o| o.project = true));
    let distortion = plane.frame().distortion().unwrap();
    assert!((0.001..0.01).contains(&distortion));
    for (a, b) in (0..4).flat_map(|a| (0..a).map(move |b| (SiteId::new(a), SiteId::new(b)))) {
        let growth = plane.length(a, b).unwrap() / globe.length(a, b).unwrap() - 1.0;
        assert!((-1e-9..=distortion).contains(&growth), "{growth}");
        assert_eq!(plane.coordinates(a), globe.coordinates(a));
    }
    let world = b"lon,lat,r\n0,0,1\n120,0,1\n-120,0,1\n";
    let error = Sites::parse("f", world, &options(|o| o.project = true)).unwrap_err();
    assert_has(&error.to_string(), "more than half the globe");
}

proptest! {
    #![proptest_config(tg_testkit::seeded(300))]

    #[test]
    fn a_typed_tie_is_a_link(x in -99_999..99_999i64, y in 0..99_999i64, k in 1..9999i64, power in -30..30) {
        let file = |radius: i64| {
            format!("x,y,r\n{x}e{power},{y}e{power},{radius}e{power}\n{}e{power},{}e{power},0\n", x + 3 * k, y - 4 * k)
        };
        prop_assert!(links(&read(file(5 * k))));
        prop_assert!(!links(&read(file(5 * k - 1))));
    }

    #[test]
    fn long_numbers_become_the_nearest_f64(x in -1e6..1e6f64, digits in 16..30usize) {
        let typed = format!("{x:.digits$}");
        let sites = read(format!("x,r\n{typed},1e20\n0,1\n"));
        prop_assert_eq!(sites.coordinates(SiteId::new(0)).unwrap()[0], typed.parse::<f64>().unwrap());
    }
}
