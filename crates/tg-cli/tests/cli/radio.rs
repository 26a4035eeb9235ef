//! Links by radio and over terrain. `tg profile`, which takes every point of a path in plain f64, is the
//! reference for the links, and `--links` with those for every other answer.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::{Folder, assert_has};

const TOWN: &str = include_str!("../../../../fixtures/town-radios.csv");
const HILLS: &[u8] = include_bytes!("../../../../fixtures/town-hills.tif");
/// Weak radios of two powers, so that many pairs have no link, and many a link one way.
const RADIO: &str = "--radio meshtastic-shortturbo --power 0dBm --power 12dBm@role=router,gateway --terrain hills.tif";
/// So weak that the town is in pieces.
const WEAK: &str =
    "--radio meshtastic-shortturbo --power -18dBm --power -26dBm@role=client --terrain hills.tif";
const SIGHT: &str = "--terrain hills.tif --radius 1.5km";
const LONGFAST: &str = "--radio meshtastic-longfast";

/// Every third site of the town, with no spaces in their ids.
fn town() -> Folder {
    let lines = TOWN.lines().enumerate().filter(|(at, _)| *at < 10 || at % 3 == 0);
    let folder =
        Folder::new(&String::from_iter(lines.map(|(_, line)| line.replace(' ', "") + "\n")));
    std::fs::write(folder.0.path().join("hills.tif"), HILLS).unwrap();
    folder
}

fn rows(table: &str) -> Vec<Vec<String>> {
    table.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

fn number(cell: &str) -> f64 {
    cell.parse().unwrap()
}

impl Folder {
    fn ids(&self, file: &str) -> Vec<String> {
        rows(&self.read(file)).into_iter().map(|row| row[0].clone()).collect()
    }

    /// Writes all pairs to pairs.csv, and those that their profile links to listed.csv. Returns those rows.
    fn list_by_profile(&self, file: &str, model: &str) -> Vec<Vec<String>> {
        let ids = self.ids(file);
        let pairs = ids
            .iter()
            .flat_map(|a| ids.iter().filter(move |b| a != *b).map(move |b| format!("{a},{b}\n")));
        self.write("pairs.csv", &format!("from,to\n{}", String::from_iter(pairs)));
        let mut found = rows(&self.answer(&format!("profile {file} --pairs pairs.csv {model}")));
        let all = found.len();
        found.retain(|row| {
            if row[4].is_empty() {
                row[5] == "true" && number(&row[2]) <= 1500.0
            } else {
                number(&row[4]) >= 0.0
            }
        });
        assert!(found.len() > all / 20 && found.len() < all / 2, "{} of {all}", found.len());
        let lines = found.iter().map(|row| format!("{},{}\n", row[0], row[1]));
        self.write("listed.csv", &format!("from,to\n{}", String::from_iter(lines)));
        found
    }
}

#[test]
fn every_question_follows_the_links_that_the_profiles_give() {
    let folder = town();
    for model in [RADIO, SIGHT] {
        let expected = folder.list_by_profile("sites.csv", model);
        let found = rows(&folder.answer(&format!("links sites.csv {model}")));
        assert_eq!(found.len(), expected.len());
        for (link, path) in found.iter().zip(&expected) {
            assert_eq!((&link[..3], &link[5]), (&path[..3], &path[5]));
            assert!(link[4] == path[4] || (number(&link[4]) - number(&path[4])).abs() < 0.012);
        }
        assert_eq!(found.iter().any(|link| link[3] == "false"), model == RADIO);
        for rules in ["", "--two-way", "--no-relay role=client --without OldMill"] {
            for question in [
                "components",
                "gateways --root role=gateway --max-hops 3",
                "broadcast",
                "critical",
                "links --count",
            ] {
                let ask =
                    |links: &str| folder.answer(&format!("{question} sites.csv {links} {rules}"));
                assert_eq!(ask(model), ask("--links listed.csv"), "{question} {model} {rules}");
            }
        }
    }
}

#[test]
fn a_point_is_a_site_that_only_listens() {
    let folder = town();
    let (mut both, mut points, mut pairs) =
        (folder.read("sites.csv"), "from,lon,lat\n".to_owned(), "from,to\n".to_owned());
    let ids = folder.ids("sites.csv");
    for at in 0..40 {
        let place = format!(
            "{:.3},{:.3}",
            -2.79 + 0.02 * (at % 8) as f64,
            52.345 + 0.012 * (at / 8) as f64
        );
        _ = writeln!(both, "p{at},{place},3,point");
        _ = writeln!(points, "{},{place}", ids[at * 7 % ids.len()]);
        _ = writeln!(pairs, "{},p{at}", ids[at * 7 % ids.len()]);
    }
    [("both.csv", both), ("points.csv", points), ("to.csv", pairs)]
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    let column = |command: String, at: usize| {
        Vec::from_iter(rows(&folder.answer(&command)).into_iter().map(|row| row[at].clone()))
    };
    let (to_points, to_sites) = (
        format!("{WEAK} --receiver-height 3m --no-relay role=router"),
        format!("{WEAK} --no-relay role=router,point"),
    );
    for question in ["hops", "reach", "reach --max-hops 2"] {
        let found = column(format!("{question} sites.csv --points points.csv {to_points}"), 3);
        assert_eq!(
            found,
            column(format!("{question} both.csv --pairs to.csv {to_sites}"), 2),
            "{question}"
        );
        assert!(BTreeSet::from_iter(&found).len() > 1, "{question}");
    }
    let hops = column(format!("cover sites.csv TownHall --points points.csv {to_points}"), 4);
    assert_eq!(hops, column(format!("gateways both.csv TownHall {to_sites}"), 3)[ids.len()..]);

    let links = rows(&folder.answer(&format!("links both.csv {WEAK}")));
    for (at, cover) in rows(
        &folder.answer(&format!("cover sites.csv --points points.csv {WEAK} --receiver-height 3m")),
    )
    .iter()
    .enumerate()
    {
        let heard =
            links.iter().filter(|link| link[1] == format!("p{at}") && ids.contains(&link[0]));
        let nearest = heard.clone().min_by(|a, b| number(&a[2]).total_cmp(&number(&b[2])));
        assert_eq!(
            (&cover[2], &cover[3][..]),
            (&heard.count().to_string(), nearest.map_or("", |link| &link[0]))
        );
    }
}

#[test]
fn each_new_relay_is_the_candidate_that_gains_most_when_it_is_added_to_the_file() {
    let folder = town();
    let roofs = Vec::from_iter((0..12).map(|at| {
        format!(
            "roof{at},{:.3},{:.3},{},router\n",
            -2.78 + 0.033 * (at % 4) as f64,
            52.36 + 0.018 * (at / 4) as f64,
            10 + at
        )
    }));
    folder
        .write("roofs.csv", &format!("name,longitude,latitude,height_m,role\n{}", roofs.concat()));

    let (own, mut sites) = (folder.ids("sites.csv").len(), folder.read("sites.csv"));
    let served = |sites: &str| {
        folder.write("more.csv", sites);
        let routes =
            rows(&folder.answer(&format!("gateways more.csv --root name=TownHall {WEAK}")));
        routes[..own].iter().filter(|row| !row[1].is_empty() && !row[3].is_empty()).count()
    };
    let placed = rows(
        &folder
            .answer(&format!("place sites.csv TownHall --count 3 --candidates roofs.csv {WEAK}")),
    );
    assert_eq!(placed.len(), 3);
    for relay in placed {
        let before = served(&sites);
        let gains =
            Vec::from_iter(roofs.iter().map(|roof| served(&(sites.clone() + roof)) - before));
        let best = gains.iter().position(|gain| Some(gain) == gains.iter().max()).unwrap();
        assert_eq!(
            (&relay[1], &relay[4][..], &relay[5]),
            (&format!("roof{best}"), "", &gains[best].to_string())
        );
        sites += &roofs[best];
    }
}

#[test]
fn a_plan_over_terrain_carries_its_heights_and_radios() {
    let folder = town();
    let rules = format!("TownHall --max-hops 3 {WEAK}");
    folder.write("roofs.csv", "name,lon,lat,mast height,power\nA,-2.70,52.365,30,-5\nB,-2.67,52.372,25,0\nC,-2.75,52.37,3,-30\n");
    let left_out = |more: &str| {
        let routes = rows(&folder.answer(&format!("gateways sites.csv {rules} --unserved {more}")));
        routes.iter().filter(|row| folder.ids("sites.csv").contains(&row[0])).count() as f64
    };
    let mut gains = Vec::new();
    for new in ["--candidates roofs.csv", "--new-height 2m", "--new-height 40m"] {
        folder.answer(&format!("place sites.csv {rules} --count 2 {new} -o plan.csv"));
        gains.push(rows(&folder.read("plan.csv")).iter().map(|row| number(&row[5])).sum::<f64>());
        assert_eq!(gains[gains.len() - 1], left_out("") - left_out("--add plan.csv"), "{new}");
    }
    assert!(gains[0] > 0.0 && gains[1] > 0.0 && gains[2] >= gains[1], "{gains:?}");
    assert!(
        folder
            .read("plan.csv")
            .starts_with("step,id,longitude,latitude,radius,gain,height\n1,relay-1,")
    );

    let homes = (0..60).map(|at| {
        format!(
            "{:.2},{:.3}\n",
            -2.77 + 0.012 * f64::from(at % 10),
            52.35 + 0.008 * f64::from(at / 10)
        )
    });
    folder.write("homes.csv", &format!("lon,lat\n{}", String::from_iter(homes)));
    folder.answer(&format!(
        "place sites.csv {rules} --count 2 --new-height 9m --points homes.csv -o plan.csv"
    ));
    let covered = |more: &str| {
        let covers =
            rows(&folder.answer(&format!("cover sites.csv {rules} --points homes.csv {more}")));
        covers.iter().filter(|row| row[2] != "0").count() as f64
    };
    let gain = rows(&folder.read("plan.csv")).iter().map(|row| number(&row[5])).sum::<f64>();
    assert!(gain > 0.0 && gain == covered("--add plan.csv") - covered(""), "{gain}");
    assert_has(
        &folder.refusal(&format!("place sites.csv --count 1 --new-height 9m {SIGHT}")),
        "--new-radius",
    );
    assert_has(
        &folder.refusal("place sites.csv --count 1 --new-height 9m --radius 1km"),
        "needs a radio or terrain",
    );
}

#[test]
fn an_index_keeps_links_and_settings_and_needs_the_terrain_only_for_places() {
    let folder = town();
    folder.answer(&format!("build sites.csv -o town.tgi --keep role --clutter 3m {RADIO}"));
    let of_file = |question: &str| {
        folder.answer(&format!("{question} --clutter 3m {RADIO}").replace("SITES", "sites.csv"))
    };
    let of_index = |question: &str| folder.answer(&question.replace("SITES", "town.tgi"));
    for question in
        ["links SITES --keep role", "links SITES --keep role --two-way --where role!=client"]
    {
        assert_eq!(of_index(question), of_file(question));
    }
    assert_eq!(
        folder.json("summary town.tgi --json")["radio"],
        folder.json(&format!("summary sites.csv --json --clutter 3m {RADIO}"))["radio"]
    );
    for question in [
        "hops SITES TownHall --at -2.68,52.36",
        "profile SITES TownHall OldMill --keep role",
        "links SITES --keep role --fade-margin 3dB",
        "links SITES --keep role --max-radius 1km",
    ] {
        assert_has(
            &folder.refusal(&question.replace("SITES", "town.tgi")),
            "pass --terrain (it was built with hills.tif)",
        );
        assert_eq!(of_index(&format!("{question} --terrain hills.tif")), of_file(question));
    }
    let (_, notes) = folder.run("links town.tgi --terrain hills.tif", 0);
    assert_eq!(notes, "");

    folder.write(
        "plain.asc",
        "ncols 2\nnrows 2\nxllcorner -3.2\nyllcorner 51.9\ncellsize 0.5\n5 5\n5 5\n",
    );
    let (links, notes) = folder.run("links town.tgi --keep role --terrain plain.asc --step 90m", 0);
    assert_eq!(
        links,
        folder.answer(
            &format!("links sites.csv --keep role --clutter 3m --step 90m {RADIO}")
                .replace("hills.tif", "plain.asc")
        ),
        "{notes}"
    );
    let (links, notes) = folder.run("links town.tgi --terrain plain.asc", 0);
    assert_has(&notes, "not the terrain that the index was built with");
    assert_ne!(links, folder.answer("links town.tgi"));
}

#[test]
fn a_column_overrules_an_option_which_overrules_a_preset() {
    let sites = "id,lon,lat,Height (ft),tx_power_w,gain,altitude,role\na,8,47,100,1,9,500,mast\nb,8,47.01,,,9,510,home\nc,8,47.02,,,9,520,mast\n";
    let folder = Folder::new(sites);
    let model = format!(
        "{LONGFAST} --frequency 868MHz --height 3m --height 25m@role=mast --gain 5dBi@role=home --sensitivity -120dBm"
    );
    let (text, notes) = folder.run(&format!("summary sites.csv {model}"), 0);
    for line in [
        "868 MHz, meshtastic-longfast\n",
        "30.48 m from column Height (ft) (1 site), 3 to 25 m as given (2 sites)\n",
        "30 dBm from column tx_power_w (1 site), 20 dBm from the preset (2 sites)\n",
        "5 dBi as given (1 site), 2 dBi from the preset (2 sites)\n",
        "-120 dBm as given\n",
    ] {
        assert_has(&text, line);
    }
    assert_has(&notes, "column \"gain\" was not used; see --gain-column");
    assert_has(&notes, "the ground is flat");
    for (pair, budget) in
        [("a b", 30.0 + 2.0 + 5.0), ("b a", 20.0 + 5.0 + 2.0), ("c a", 20.0 + 2.0 + 2.0)]
    {
        let row =
            &rows(&folder.answer(&format!("profile sites.csv {pair} {model} --fade-margin 7dB")))
                [0];
        assert!(
            (number(&row[3]) + number(&row[4]) - (budget + 120.0 - 7.0)).abs() < 0.002,
            "{row:?}"
        );
    }
}

#[test]
fn the_fade_margin_that_profile_names_is_the_largest_that_links_nine_in_ten() {
    let folder = town();
    let all = folder.list_by_profile("sites.csv", RADIO).len();
    let notice = |more: &str| {
        folder.run(&format!("profile sites.csv --pairs listed.csv {RADIO} {more}"), 0).1
    };
    let linked = |margin: f64| -> usize {
        let notice = notice(&format!("--fade-margin {margin}dB"));
        notice.lines().last().unwrap().split(' ').nth(1).unwrap().parse().unwrap()
    };
    let told = notice("");
    assert_has(
        &told,
        &format!("{all} of {all} pairs are linked; 90% would be with --fade-margin "),
    );
    let margin = number(told.rsplit(' ').next().unwrap().trim().trim_end_matches("dB"));
    assert!(10 * linked(margin) >= 9 * all && 10 * linked(margin + 0.1) < 9 * all);
}

#[test]
fn pictures_and_grids_are_written_by_their_endings() {
    let folder = town();
    let row =
        folder.answer(&format!("profile sites.csv TownHall WeatherStation {RADIO} -o path.svg"));
    assert_has(&row, ",false\n");
    assert_has(&folder.read("path.svg"), "dB short of a link");
    assert_has(&folder.read("path.svg"), "ray blocked");

    let area = |more: &str| {
        folder.json(&format!("cover sites.csv TownHall {RADIO} --json {more}"))["area"]
            .as_f64()
            .unwrap()
    };
    let (near, all) = (area("--max-hops 1 -o near.tif"), area("-o all.geojson"));
    assert!(0.0 == area("--max-hops 0") && 1e6 < near && near < all && all < 160e6, "{near} {all}");
    assert!((area("--max-hops 1 --cell 40m") / near - 1.0).abs() < 0.03);
    assert!(std::fs::read(folder.0.path().join("near.tif")).unwrap().starts_with(b"II*\0"));
    assert_has(&folder.read("all.geojson"), "Polygon");
}

#[test]
fn what_has_no_meaning_or_lacks_a_value_is_refused_by_name() {
    let folder = town();
    folder.write("flat.csv", "x,y\n0,0\n");
    folder.write("far.csv", "lon,lat\n-2.72,52.37\n-1.5,52.37\n");
    folder.write("low.csv", "lon,lat,height\n8,47,2\n8,47.1,-4\n");
    folder.write("cut.hgt", "short");
    let cases = [
        ("range sites.csv RADIO", "the least range is about disks"),
        ("range sites.csv --scale RADIO", "the least range is about disks"),
        ("place sites.csv --count 1 --new-radius 1km RADIO", "--candidates"),
        ("spanner sites.csv --stretch 2 RADIO", "leave out --radio"),
        (
            "hops sites.csv TownHall OldMill --epsilon 1 --terrain hills.tif --radius 1km",
            "leave out --terrain",
        ),
        ("summary sites.csv --project RADIO", "leave out --project"),
        ("summary sites.csv --links sites.csv RADIO", "--links and --terrain"),
        ("summary flat.csv RADIO@", "longitude and latitude"),
        (
            "summary far.csv RADIO@ --terrain hills.tif",
            "N52W002; add that ground with --terrain, or pass --missing-is-sea",
        ),
        ("summary low.csv RADIO@", "\"-4\" in column height"),
        ("summary sites.csv RADIO@ --terrain cut.hgt", "cut.hgt"),
        ("summary sites.csv --radio longfast", "there are meshtastic-shortturbo"),
        ("summary sites.csv --frequency 868MHz", "site \"TownHall\" has no power"),
        ("summary sites.csv --terrain hills.tif", "or link by radio"),
        ("summary sites.csv --radius 1km --height 5m", "--height needs a radio or terrain"),
        (
            "summary sites.csv --radius 1km --terrain hills.tif --power 1W",
            "--power is about radios",
        ),
        ("summary sites.csv RADIO@ --missing-is-sea", "is about --terrain"),
        ("profile sites.csv TownHall OldMill --radius 1km", "a profile needs a radio or terrain"),
        ("cover sites.csv --radius 1km -o area.tif", "needs a radio or terrain"),
        ("cover sites.csv RADIO -o hills.tif", "hills.tif is an input"),
        ("cover sites.csv RADIO --cell 1cm", "--cell"),
        ("reach sites.csv TownHall --at 52.37,-2.7 RADIO", "would be near if swapped"),
    ];
    for (command, cause) in cases {
        assert_has(
            &folder.refusal(&command.replace("RADIO@", LONGFAST).replace("RADIO", RADIO)),
            cause,
        );
    }
    folder.answer(&format!("summary far.csv {LONGFAST} --terrain hills.tif --missing-is-sea"));
}

#[test]
fn a_download_is_announced_and_then_comes_from_the_cache() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/{{name}}.hgt?key=secret", server.local_addr().unwrap());
    let serving = std::thread::spawn(move || {
        let (mut stream, _) = server.accept().unwrap();
        let request = Vec::from_iter(
            BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()),
        );
        let tile = [0, 100].repeat(1201 * 1201);
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", tile.len()).unwrap();
        stream.write_all(&tile).unwrap();
        request[0].clone()
    });
    let folder = town();
    let run = || {
        let mut tg = folder.command(&format!("summary sites.csv {LONGFAST} --terrain {address}"));
        let output = tg
            .env("TG_CACHE", folder.0.path().join("cache"))
            .env("no_proxy", "*")
            .env("NO_PROXY", "*")
            .output()
            .unwrap();
        let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        assert!(output.status.success() && !text.contains("secret"), "{text}");
        text
    };
    assert_has(&run(), "note: downloading 1 tile from");
    assert_has(&serving.join().unwrap(), "GET /N52W003.hgt?key=secret");
    assert!(!run().contains("downloading"));
}
