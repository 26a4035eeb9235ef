//! The page in a browser, against the other commands.

use std::collections::BTreeSet;

use super::browser::{Browser, DESKTOP, PHONE};
use super::*;

/// What `driver.js` saw on its tour of a page, and what the commands say of the same sites.
struct Tour {
    seen: Value,
    broadcast: Vec<Value>,
    components: Vec<Value>,
}

impl Tour {
    /// Clicks the sites with these ids, and checks all that the page shows of them.
    fn new(browser: &Browser, sites: &str, root: Option<&str>, ids: &[&str]) -> Self {
        let network = Network::new(sites);
        let options = root.map_or(Vec::new(), |root| vec!["--from", root]);
        let page = network.driven(&options, &json!([["tour", ids]]));
        let tour = Self {
            seen: browser.visit(&[(page, DESKTOP)])[0][0].take(),
            broadcast: network.table("broadcast", &[]),
            components: network.table("components", &[]),
        };
        assert_eq!(tour.seen["opaque"], 0, "the base map shows through the shaded area");
        assert_eq!(tour.seen["density"], 2);
        let search = root.map(|root| network.table("bfs", &[root]));
        for (at, id) in ids.iter().enumerate() {
            let click = &tour.seen["clicks"][at];
            assert_eq!((&click["site"]["id"], &click["isDrawn"]), (&json!(id), &json!(true)));
            tour.check(&click["site"]);
            let Some(search) = &search else { continue };
            let hops = row(search, &json!(id)).map(|row| row["hops"].to_string());
            assert_eq!(click["isCovered"], hops.is_some(), "{id}");
            assert_eq!(click["site"]["Hops from a gateway"], hops.unwrap_or("no path".into()));
        }
        if let Some(&id) = ids.first() {
            assert_eq!(tour.seen["chase"]["afterDrag"], Value::Null, "a drag is not a click");
            for gesture in ["drag", "wheel", "pinch", "keys", "enter"] {
                assert_eq!(tour.seen["chase"][gesture]["id"], id, "after the {gesture}");
            }
        }
        tour.taps().for_each(|site| tour.check(site));
        tour
    }

    /// The sites that taps on a lattice over the first view selected.
    fn taps(&self) -> impl Iterator<Item = &Value> {
        self.seen["taps"].as_array().unwrap().iter().filter(|site| !site.is_null())
    }

    fn check(&self, shown: &Value) {
        let counts = row(&self.broadcast, &shown["id"]).unwrap();
        assert_eq!(shown["reaches"], counts["reaches"], "{shown}");
        assert_eq!(shown["reached_by"], counts["reached_by"], "{shown}");
        let number = &row(&self.components, &shown["id"]).unwrap()["component"];
        assert!(
            shown["Component"].as_str().unwrap().starts_with(&format!("{number} (")),
            "{shown}"
        );
    }
}

#[test]
fn a_click_shows_the_counts_of_tg_broadcast() {
    let Some(browser) = Browser::find() else { return };
    let ids = ["Town Hall", "Quarry Mast", "River Gauge", "Weather Station", "Ashby 1", "Oak Farm"];
    let tour = Tour::new(&browser, &town(), None, &ids);
    assert!(tour.taps().filter(|site| site["reaches"] != site["reached_by"]).count() >= 10);
    assert_eq!(tour.seen["clicks"][0]["site"]["Range"], "1.5 km");
    assert_eq!(tour.seen["clicks"][0]["site"]["Longitude"], "2.72°W");
}

#[test]
fn odd_ids_are_text_and_the_180th_meridian_is_no_edge() {
    let Some(browser) = Browser::find() else { return };
    let ids = ["A & B", "</script>", "<!--<script>", "@@scene@@", "]]>\"\u{1}"];
    Tour::new(&browser, ISLANDS, Some("</script>"), &ids);
}

#[test]
fn a_range_on_the_globe_has_its_true_area() {
    let Some(browser) = Browser::find() else { return };
    let tour = Tour::new(&browser, WORLD, Some("wide"), &["pole", "south", "west", "out"]);
    let cap = (1.0 - (12_000e3 / tg_geom::sphere::EARTH_RADIUS).cos()) / 2.0;
    let shaded = tour.seen["shaded"].as_f64().unwrap();
    assert!((shaded - cap).abs() < 0.01, "{shaded} of the globe is shaded, not {cap}");
}

#[test]
fn a_crowd_on_a_line_works() {
    let Some(browser) = Browser::find() else { return };
    // A listener ends each run of 1,200 sites, so some counts have four digits.
    let site = |at: u32| format!("s{at},{at},{}\n", u32::from(!at.is_multiple_of(1200)));
    let sites = "id,x,radius\n".to_owned() + &(0..4000).map(site).collect::<String>();
    Tour::new(&browser, &sites, None, &["s7", "s1200", "s3999"]);
}

#[test]
fn one_site_in_space_and_no_site_work() {
    let Some(browser) = Browser::find() else { return };
    let tour = Tour::new(&browser, "id,x,y,z,radius\nonly,1,2,3,0\n", None, &["only"]);
    assert_eq!(tour.seen["clicks"][0]["site"]["z"], "3");
    assert_eq!(Tour::new(&browser, "id,lon,lat,radius\n", None, &[]).taps().count(), 0);
}

#[test]
fn the_legend_and_the_warnings_speak_plainly() {
    let Some(browser) = Browser::find() else { return };
    let orders = json!([["overview"], ["legendRow", "Component 1"], ["sight"]]);
    let town = Network::new(&town());
    let mut wide = "x,y,radius\n0,0,9000\n5,5,oops\n".to_owned();
    wide.extend((1..40).map(|x| format!("{x},0,1\n")));
    let wide = Network::new(&wide).driven(&["--skip-bad-rows"], &json!([["overview"]]));
    let seen = browser.visit(&[(town.driven(&[], &orders), DESKTOP), (wide, DESKTOP)]);

    let legend = &seen[0][0]["legend"];
    assert_eq!((&legend["Reaches everyone"], &legend["Component 0"]), (&json!(1), &json!(69)));
    let (components, in_sight) = (town.table("components", &[]), &seen[0][2]["sites"]);
    let members = |number: u32| components.iter().filter(move |row| row["component"] == number);
    let is_in_sight = |row: &Value| in_sight.as_array().unwrap().contains(&row["id"]);
    assert!(members(1).all(is_in_sight) && !members(0).any(is_in_sight), "{in_sight}");

    let warnings = seen[1][0]["warnings"].as_str().unwrap();
    assert!(warnings.contains("1 outsized range") && warnings.contains("oops"), "{warnings}");
}

#[test]
fn a_page_tells_nothing_of_the_folders_that_it_came_from() {
    let network = Network::new("x,y,radius\n0,0,1\n5,5,oops\n");
    let [sites, page] = ["sites.csv", "map.html"].map(|name| network.0.path().join(name));
    let mut tg = Command::new(env!("CARGO_BIN_EXE_tg"));
    tg.arg("map").arg(sites).args(["--skip-bad-rows", "-o"]).arg(&page).output().unwrap();
    let page = fs::read_to_string(page).unwrap();
    let folder = network.0.path().file_name().unwrap().to_str().unwrap();
    assert!(page.contains("oops") && page.contains("\"sites.csv") && !page.contains(folder));
}

#[test]
fn the_controls_hide_nothing_on_a_phone_or_a_desktop() {
    let Some(browser) = Browser::find() else { return };
    // Sites in every corner, in as many components as a legend has rows for.
    let site = |at: u32| {
        let (x, y) = (at / 2 % 4 * 3, at / 8 * 3);
        format!("s{at},{}.{},{y},{}\n", x + 10, at % 2, if at < 24 { 20_000 } else { 0 })
    };
    let corners = "id,lon,lat,range_m\n".to_owned() + &(0..32).map(site).collect::<String>();
    let first = Network::new(&corners).driven(&[], &json!([["sight"]]));
    let orders = json!([["sight"], ["find", "River Gauge"], ["sight"]]);
    let town = Network::new(&town()).driven(&["--from", "Westgate 9"], &orders);
    let pages = [PHONE, DESKTOP].map(|size| [(first.clone(), size), (town.clone(), size)]).concat();
    for (seen, size) in browser.visit(&pages).chunks(2).zip([PHONE, DESKTOP]) {
        let (corners, town, found) = (&seen[0][0], &seen[1][0], &seen[1][2]);
        for sight in [corners, town, found] {
            assert_eq!((&sight["legend"], &sight["hint"]), (&json!(true), &json!(true)), "{sight}");
            assert_eq!(sight["size"], json!(size));
        }
        assert_eq!(
            [corners, town].map(|sight| sight["sites"].as_array().unwrap().len()),
            [32, 120]
        );
        let path = seen[1][1]["A shortest path from a gateway"].as_array().unwrap();
        let in_sight = found["sites"].as_array().unwrap();
        assert!(path.len() > 4 && path.iter().all(|row| in_sight.contains(&row[0])), "{found}");
    }
}

#[test]
fn labels_and_kept_columns_are_text_and_can_be_searched() {
    let Some(browser) = Browser::find() else { return };
    let network = Network::new(
        "id,x,y,radius,place,<i>note</i>
a,0,0,5,<img src=x>Mill,</script><b>007
b,3,4,5,<img src=x>Mill,=1+1
c,9,9,0,,&amp;
",
    );
    let options = ["--label", "place", "--keep", "<i>note</i>"];
    let orders =
        json!([["matches", "mill"], ["cards"], ["find", "a"], ["count", "img, dl i, dl b"]]);
    let seen = &browser.visit(&[(network.driven(&options, &orders), DESKTOP)])[0];
    assert_eq!(seen[0], json!(["<img src=x>Mill a", "<img src=x>Mill b"]));
    let column = |name: &str| json!([0, 1, 2].map(|site| &seen[1][site][name]));
    assert_eq!(column("id"), json!(["<img src=x>Mill", "<img src=x>Mill", "c"]));
    assert_eq!(column("Id"), json!(["a", "b", null]));
    assert_eq!(column("<i>note</i>"), json!(["</script><b>007", "=1+1", "&amp;"]));
    assert_eq!(seen[2]["Two-way links"], json!([["<img src=x>Mill b", "5"]]));
    assert_eq!(seen[3], 0);
}

#[test]
fn a_one_way_link_is_dashed_among_the_hops_and_paper_stretches_nothing() {
    let Some(browser) = Browser::find() else { return };
    let network = Network::new("id,x,y,radius\nmast,0,0,5\nbarn,5,0,5\nwell,0,5,1\nhut,9,0,1\n");
    let orders = json!([["button", "view-hops"], ["button", "down"], ["strokes", 1.2], ["print"]]);
    let page = network.driven(&["--from", "mast"], &orders);
    for seen in browser.visit(&[(page.clone(), DESKTOP), (page, PHONE)]) {
        // The white rims of the dots are as wide as these lines.
        let lines = seen[2].as_array().unwrap().iter().filter(|line| line[0] != "#ffffff");
        let are_dashed = lines.map(|line| line[1] == true);
        assert_eq!(Vec::from_iter(are_dashed), [false, true, true], "to barn, well and hut");
        let [across, down, bar] = [0, 1, 2].map(|at| seen[3]["stretches"][at].as_f64().unwrap());
        assert!((across / down - 1.0).abs() < 0.01 && (across / bar - 1.0).abs() < 0.02, "{seen}");
        assert_eq!(seen[3]["colours"], "exact");
    }
}

#[test]
fn a_saved_page_tells_the_margin_of_a_link_and_what_blocks_a_path() {
    let Some(browser) = Browser::find() else { return };
    let ends = ["Town Hall,", "Beacon Hill,", "Ashby 1,", "name,"];
    let town = fixture("town-radios.csv");
    let rows = town.split_inclusive('\n').filter(|row| ends.iter().any(|end| row.starts_with(end)));
    let (network, options) = (Network::new(&String::from_iter(rows)), &HILLS[2..]);
    let (linked, blocked) = (["Town Hall", "Beacon Hill"], ["Town Hall", "Ashby 1"]);
    let orders = json!([
        ["link", linked],
        ["profile", blocked],
        ["requests"],
        ["button", "close"],
        ["strokes", 1]
    ]);
    let seen = &browser.visit(&[(network.driven(options, &orders), DESKTOP)])[0];

    let margin = &network.table("profile", &[&linked, options].concat())[0]["margin_db"];
    let spare = format!("Linked both ways, with {} dB to spare", margin.as_f64().unwrap().floor());
    assert!(seen[0].as_str().unwrap().contains(&spare), "{} lacks {spare}", seen[0]);
    network.run("profile", &[&blocked, options, &["-o", "path.svg"]].concat());
    let picture = fs::read_to_string(network.0.path().join("path.svg")).unwrap();
    let depth: f64 = between(&picture, "the ray is ", " m below").parse().unwrap();
    let said = seen[1].as_str().unwrap();
    let rise: f64 = between(said, "rises ", " m above").parse().unwrap();
    assert!(said.contains("No link.") && (rise - depth).abs() < 2.0, "{said}, and not {depth}");
    assert_eq!(seen[2], json!([]));
    let links = network.table("links", options);
    let links = links.iter().filter(|link| link["from"].as_str() < link["to"].as_str());
    let colour = |link: &Value| match link["margin_db"].as_f64().unwrap() {
        15.0.. => "#23395d",
        5.0.. => "#0e9488",
        _ => "#e08a00",
    };
    let drawn = seen[4].as_array().unwrap().iter().filter_map(|line| line[0].as_str());
    // The graticule has the same width, and a colour that is not opaque.
    let drawn = BTreeSet::from_iter(drawn.filter(|colour| colour.starts_with('#')));
    assert_eq!(drawn, links.map(colour).collect());
}
