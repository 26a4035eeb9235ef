//! `tg report`, against the commands that it puts into words.

use super::browser::Browser;
use super::*;

const ROOTS: [&str; 2] = ["--root", "role=gateway"];

/// The text of a report on one line.
#[track_caller]
fn report(network: &Network, options: &[&str]) -> String {
    Vec::from_iter(network.run("report", options).split_whitespace()).join(" ")
}

#[track_caller]
fn assert_says(report: &str, words: &str) {
    assert!(report.contains(words), "{report}\nlacks: {words}");
}

#[test]
fn the_figures_are_those_of_the_commands() {
    let disks = [&ROOTS[..], &["--max-hops", "4"]].concat();
    let cases = [
        (town(), &disks[..], ["--new-radius", "2km"]),
        (fixture("town-radios.csv"), &HILLS, ["--new-height", "15m"]),
    ];
    for (sites, options, new) in cases {
        let network = Network::new(&sites);
        let said = report(&network, &[options, &new].concat());
        let [sites, served, safe] = network.service(options);
        assert_says(
            &said,
            &format!(
                "Served {served} of {sites} Safe {safe} of {sites} Left out {}",
                sites - served
            ),
        );
        let with = |more: &[&'static str]| [options, more].concat();
        let area: f64 = network.run("cover", &with(&["--both"])).trim().parse().unwrap();
        let shown: f64 = between(&said, "Area covered ", " km²").parse().unwrap();
        assert!((shown * 1e6 / area - 1.0).abs() < 0.005, "{shown} km² are not {area} m²");
        let critical = network.table("critical", &with(&["--both"]));
        for site in critical.iter().take(5) {
            assert_says(
                &said,
                &format!("If {} fails, {} other", site["id"].as_str().unwrap(), site["cuts_off"]),
            );
        }
        if critical.len() > 5 {
            assert_says(&said, &format!("{} more site", critical.len() - 5));
        }
        let relays = network.table("place", &with(&[new[0], new[1], "--count", "3"]));
        for relay in relays.iter().filter(|relay| relay["gain"] != 0) {
            let [north, west] =
                ["latitude", "longitude"].map(|name| relay[name].as_f64().unwrap().abs());
            assert_says(
                &said,
                &format!("({north:.5}°N {west:.5}°W): {} more served.", relay["gain"]),
            );
        }
        assert!(critical.len() > 1 && relays.len() > 1);
    }
}

#[test]
fn each_site_that_is_left_out_gets_its_reason() {
    let network = Network::new(
        "id,x,y,radius\nmast,0,0,5\nbarn,4,0,4\nmill,8,0,4\nwell,0,3,1\ntower,-9,0,9\nisle,0,-40,2\nreef,0,-41,2\n",
    );
    let said = report(&network, &["mast", "--max-hops", "1", "--count", "0"]);
    let reasons = [
        "2 sites (isle and reef) have no path to a gateway, or from one. The shortest gap is 40, from isle to mast, and isle has a range of 2.",
        "well hears a gateway, but cannot answer. The shortest gap is 3, from well to mast, and well has a range of 1.",
        "tower reaches a gateway, but cannot hear one. The shortest gap is 9, from tower to mast, and mast has a range of 5.",
        "mill needs more hops than the limit.",
    ];
    reasons.iter().for_each(|reason| assert_says(&said, reason));
    assert!(!said.contains("next relays"));
    assert_says(&report(&network, &[]), "so mast stands in for one");
}

#[test]
fn a_change_is_set_beside_what_was_before() {
    let network = Network::new(&town());
    network.run(
        "place",
        &[&ROOTS[..], &["--count", "2", "--new-radius", "2km", "-o", "plan.csv"]].concat(),
    );
    let changed = [&ROOTS[..], &["--add", "plan.csv", "--without", "Market 10"]].concat();
    let said = report(&network, &changed);
    let unserved =
        |options: &[&str]| network.table("gateways", &[options, &["--unserved"]].concat());
    let (before, after) = (unserved(&ROOTS), unserved(&changed));
    assert_says(
        &said,
        &format!("Served {} of 120 {} of 119", 120 - before.len(), 119 - after.len()),
    );
    for (what, rows, others) in
        [("Newly served", &before, &after), ("No longer served", &after, &before)]
    {
        let moved = Vec::from_iter(rows.iter().filter(|site| row(others, &site["id"]).is_none()));
        assert_says(
            &said,
            &format!("{what} ({}): {}", moved.len(), moved[0]["id"].as_str().unwrap()),
        );
    }
    assert_says(&said, "Added (2): relay-1 and relay-2. - Taken away (1): Market 10.");
    let alone = report(&network, &["Town Hall", "--without", "Town Hall", "--max-hops", "3"]);
    assert_says(&alone, "0 of the 119 sites are served");
}

#[test]
fn listed_links_odd_names_and_bad_options_are_told_of_plainly() {
    let network = Network::new("id\n<b>mast\n\u{1b}[2Jbarn\n");
    network.write("links.csv", "from,to\n<b>mast,\u{1b}[2Jbarn\n");
    let options = ["<b>mast", "--links", "links.csv"];
    assert_says(&report(&network, &options), "\u{fffd}[2Jbarn hears a gateway, but cannot answer.");
    network.run("report", &[&options[..], &["-o", "report.html"]].concat());
    let page = fs::read_to_string(network.0.path().join("report.html")).unwrap();
    assert!(
        page.contains("&lt;b&gt;mast")
            && !page.contains("<b>")
            && page.contains("links are listed")
    );

    let network = Network::new(&town());
    let cases: [(&[&str], &str); 4] = [
        (&["-o", "report.pdf"], ".html or .txt"),
        (&["--max-hops", "3"], "--max-hops counts from roots"),
        (&["--without", "Town Hal"], "Town Hal"),
        (&["--new-height", "5m", "-o", "report.html"], "needs a radio or terrain"),
    ];
    for (options, cause) in cases {
        let output = network.try_run("report", options);
        assert!(!output.status.success());
        assert_says(&String::from_utf8_lossy(&output.stderr), cause);
    }
    assert_eq!(fs::read_dir(&network.0).unwrap().count(), 1);
}

#[test]
fn the_town_prints_on_one_sheet() {
    let Some(browser) = Browser::find() else { return };
    let (network, profile) = (Network::new(&fixture("town-radios.csv")), TempDir::new().unwrap());
    network.run("report", &[&HILLS[..], &["--without", "Old Mill", "-o", "report.html"]].concat());
    let [page, printed] = ["report.html", "report.pdf"].map(|name| network.0.path().join(name));
    // Chromium prints on Letter, which is shorter than A4, and the text is no wider than A4 allows.
    let mut print = browser.command(&profile);
    print.arg(format!("--print-to-pdf={}", printed.display())).arg(page).output().unwrap();
    let printed = String::from_utf8_lossy(&fs::read(printed).unwrap()).into_owned();
    assert_eq!(numbers(between(&printed, "/Type /Pages", "/Kids")), [1]);
    assert!(printed.contains("/Subtype /Image"), "the hills are not printed");
}
