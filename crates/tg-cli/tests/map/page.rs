//! The page in a browser, against the other commands.

use serde_json::{Value, json};

use super::browser::Browser;
use super::*;

/// What `driver.js` saw on its tour of a page, and what the commands say of the same sites.
struct Tour {
    seen: Value,
    broadcast: Vec<Value>,
    components: Vec<Value>,
}

fn table(network: &Network, command: &str, options: &[&str]) -> Vec<Value> {
    serde_json::from_str(&network.run(command, &[options, &["--format", "json"]].concat())).unwrap()
}

fn row<'a>(table: &'a [Value], id: &Value) -> Option<&'a Value> {
    table.iter().find(|row| row["id"] == *id)
}

impl Tour {
    /// Clicks the sites with these ids, and checks all that the page shows of them.
    fn new(browser: &Browser, sites: &str, root: Option<&str>, ids: &[&str]) -> Self {
        let network = Network::new(sites);
        let options = root.map_or(Vec::new(), |root| vec!["--from", root]);
        let orders = json!(ids).to_string().replace('<', "\\u003c");
        let driver = include_str!("driver.js");
        let scripts = format!(
            r#"<script id="orders" type="application/json">{orders}</script>
            <script>{driver}</script></head>"#
        );
        let file = network.0.path().join("driven.html");
        fs::write(&file, network.map("map.html", &options).replacen("</head>", &scripts, 1))
            .unwrap();
        let document = browser.load(&file);
        let report = between(&document, r#"<script type="text/report">"#, "</script>");
        let tour = Self {
            seen: serde_json::from_str(report).unwrap(),
            broadcast: table(&network, "broadcast", &[]),
            components: table(&network, "components", &[]),
        };
        assert_eq!(tour.seen["errors"], json!([]));
        assert_eq!(tour.seen["density"], 2);
        let search = root.map(|root| table(&network, "bfs", &[root]));
        for (at, id) in ids.iter().enumerate() {
            let click = &tour.seen["clicks"][at];
            assert_eq!((&click["site"]["id"], &click["isDrawn"]), (&json!(id), &json!(true)));
            tour.check(&click["site"]);
            let Some(search) = &search else { continue };
            let hops = row(search, &json!(id)).map(|row| row["hops"].to_string());
            assert_eq!(click["isCovered"], hops.is_some(), "{id}");
            assert_eq!(click["site"]["Hops from the start"], hops.unwrap_or("not reached".into()));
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
