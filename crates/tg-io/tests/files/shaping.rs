//! The options that leave sites out, change radii, choose links and keep columns.

use tg_io::{Columns, Index, Selector, with_graph};
use tg_read::input::Values;

use super::*;

const MESH: &str = "id,x,y,range,Role,note\n\
                    gate,0,0,0.3,Gateway,\"roof, north\"\n\
                    barn,0.3,0,0.3,CLIENT,\n\
                    mill,0.6,0,0.1,router,007\n\
                    hill,0.7,0,2,Router,'=1+1\n";

type Set<'a> = &'a dyn Fn(&mut ReadOptions);

fn by(texts: &[&str]) -> Vec<Selector> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

fn words(text: &str) -> Vec<String> {
    text.split(',').map(String::from).collect()
}

#[track_caller]
fn refusal_with(text: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> String {
    Sites::parse("f", text.as_ref(), &options(set)).unwrap_err().to_string()
}

fn radii(sites: &Sites) -> Vec<f64> {
    (0..sites.len() as u32).map(|at| sites.radius(SiteId::new(at)).unwrap()).collect()
}

/// Every link, as `from>to`.
fn all_links(sites: &Sites) -> String {
    let (ids, count) = (ids(sites), sites.len() as u32);
    let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (SiteId::new(a), SiteId::new(b))));
    let linked = pairs.filter(|&(a, b)| with_graph!(sites, |graph| graph.links(a, b)));
    Vec::from_iter(linked.map(|(a, b)| format!("{}>{}", ids[a.index()], ids[b.index()]))).join(" ")
}

fn cells(columns: &Columns) -> String {
    let row =
        |row| Vec::from_iter((0..columns.names().len()).map(|at| columns.get(row, at).unwrap()));
    let rows = (0..columns.rows()).map(|at| row(at).join("|"));
    Vec::from_iter([columns.names().join("|")].into_iter().chain(rows)).join(" / ")
}

#[test]
fn a_filter_takes_lists_and_negation_in_any_case() {
    let left = |filters: &[&str]| ids(&read_with(MESH, |o| o.filters = by(filters))).join(" ");
    assert_eq!(left(&["role=ROUTER"]), "mill hill");
    assert_eq!(left(&["role = client, gateway"]), "gate barn");
    assert_eq!(left(&["role!=client", "range!=2"]), "gate mill");
    assert_eq!(left(&["note=roof, north"]), "gate");
    assert_eq!(left(&["note="]), "barn");
    assert!("role=caf\u{e9}".parse::<Selector>().unwrap().matches("CAFE\u{301}"));
    assert!(["role", "=a", "range>=5"].iter().all(|text| text.parse::<Selector>().is_err()));
}

#[test]
fn filtered_rows_keep_their_numbers_and_need_not_be_sound() {
    let kept = |text| ids(&read_with(text, |o| o.filters = by(&["kind=a"])));
    assert_eq!(kept("x,r,kind\n0,1,b\n1,1,a\n?,,b\n3,1,a\n"), ["1", "3"]);
    assert_eq!(kept("id,x,r,kind\np,0,1,b\np,1,1,a\n"), ["p"]);
    assert_eq!(kept("name,x,r,kind\np,0,1,b\np,1,1,a\n"), ["p"]);
    let slipped = refusal_with("x,r,kind\n0,1,a\n1,1,5,a\n", |o| o.filters = by(&["kind=a"]));
    assert_has(&slipped, "line 3: the row has 4 cells");
}

#[test]
fn a_choice_of_nothing_is_an_error() {
    let values = r#"matches no row; column Role has "Gateway", "CLIENT", "router", "Router""#;
    let cases: [(Set, &str); 8] = [
        (&|o| o.filters = by(&["role=relay"]), values),
        (&|o| o.no_relay = by(&["role=relay"]), values),
        (&|o| o.roots = by(&["role=relay"]), values),
        (&|o| o.filters = by(&["kind=a"]), "no column \"kind\" for --where"),
        (&|o| o.filters = by(&["role=client", "id=gate"]), "no row matches all of"),
        (&|o| o.without = words("gate,barn,mill,hill"), "no site is left after --without"),
        (
            &|o| o.without = words("gato"),
            "--without \"gato\" is not the id of any site; did you mean",
        ),
        (&|o| (o.roots, o.without) = (by(&["role=gateway"]), words("gate")), "was left out"),
    ];
    cases.iter().for_each(|(set, message)| assert_has(&refusal_with(MESH, set), message));
    let slip = read_with(MESH, |o| o.filters = by(&["role!=clint"]));
    assert_has(&notices(&slip), "no row has \"clint\"");
}

#[test]
fn an_unknown_id_gets_a_suggestion_only_if_one_resembles_it() {
    let sites = read_with(MESH, |o| o.without = words("mill"));
    let error = |id| sites.find(id).unwrap_err().to_string();
    assert_has(&error("Barn"), "did you mean \"barn\"?");
    assert_eq!(error("zzyzx"), "\"zzyzx\" is not the id of any site");
    assert_has(&error("mill"), "left out");
    assert!(!read("x,r\n0,1\n").find("5000").unwrap_err().to_string().contains("mean"));
}

#[test]
fn radii_are_set_scaled_and_capped_as_typed() {
    let text = "x,r\n0.1,0.1\n0.43,7\n";
    // In f64, 0.1 * 3.3 falls short of 0.43 - 0.1.
    let scaled =
        read_with(text, |o| (o.scale_radius, o.max_radius) = (Some(3.3), "9".parse().ok()));
    assert_eq!((radii(&scaled), links(&scaled)), (vec![0.33, 9.0], true));
    assert!(!links(&read_with(text, |o| o.scale_radius = Some(3.299_999))));
    let set = read_with("lon,lat,range\n0,1,?\n", |o| {
        (o.set_radius, o.scale_radius) = ("2km".parse().ok(), Some(0.5));
    });
    assert_eq!(radii(&set), [1000.0]);
    assert_eq!(
        radii(&read_with("x,range_km\n0,1\n", |o| o.set_radius = "500m".parse().ok())),
        [0.5]
    );
    assert_has(&refusal_with(text, |o| o.scale_radius = Some(f64::NAN)), "--scale-radius");
}

#[test]
fn unplaced_sites_are_left_out_before_the_projection() {
    let text = "id,lon,lat,r\na,170,-40,1\nb,0,0,1\nc,0.21,-0.21,1\nd,170.1,-40,1\ne,,,\n";
    for project in [false, true] {
        let sites = read_with(text, |o| (o.skip_unplaced, o.project) = (true, project));
        assert_eq!(ids(&sites), ["a", "d"]);
        assert!(sites.frame().distortion().is_none_or(|share| share < 1e-6));
        assert_has(&notices(&sites), "left out 1 row with no position (line 6)");
    }
    assert_has(&refusal("lon,lat,r\n,,1\n"), "no row has a position");
}

#[test]
fn roots_relays_and_kept_cells_follow_their_rows() {
    let text = format!("{MESH}bad,?,0,1,router,x\nmill,5,5,1,client,y\nend,9,9,1,gateway,z\n");
    let sites = read_with(text, |o| {
        (o.skip_bad_rows, o.without, o.keep) = (true, words("gate"), words("NOTE,role,6"));
        (o.roots, o.no_relay) = (by(&["role=gateway", "id=mill"]), by(&["role=client"]));
        o.label = Some("x".into());
    });
    assert_eq!(ids(&sites), ["barn", "mill", "hill", "end"]);
    assert_eq!(sites.roots(), [1, 3].map(SiteId::new));
    assert_eq!(sites.model().relay_flags().unwrap(), [false, true, true, true]);
    assert_eq!(cells(sites.kept()), "note|Role / |CLIENT / 007|router / =1+1|Router / z|gateway");
    assert_eq!(cells(sites.label_column().unwrap()), "x / 0.3 / 0.6 / 0.7 / 9");
    let all = read_with(MESH.replace('\n', ",\n"), |o| o.keep = words("all"));
    assert_eq!(all.kept().names(), words("x,y,range,Role,note"));
    assert_has(&refusal_with(MESH, |o| o.keep = words("owner")), "\"owner\" for --keep");
}

#[test]
fn a_kept_column_may_be_in_the_sites_or_in_the_queries() {
    let keep = |names: &str| {
        options(|o| {
            (o.keep, o.circumstances.keeps_queries, o.skip_bad_rows) = (words(names), true, true)
        })
    };
    let mut sites = Sites::parse("f", MESH.as_bytes(), &keep("role,address")).unwrap();
    assert_eq!(sites.kept().names(), ["Role"]);
    let points = file("from,x,y,address\ngate,1,1,1 Elm\nwho,1,1,2 Elm\nmill,2,2,3 Elm\n");
    let asked = sites.read_points(&points, &keep("role,address")).unwrap();
    assert_eq!(cells(&asked.kept), "address / 1 Elm / 3 Elm");
    let places = sites.read_places(&points, &keep("all")).unwrap();
    assert_eq!(cells(&places.kept), "from|address / gate|1 Elm / who|2 Elm / mill|3 Elm");
    assert_eq!(places.points[2].coordinates(), [2.0, 2.0, 0.0]);
    let pairs = file("from,to,snr\ngate,mill,-3\n");
    assert_eq!(cells(&sites.read_pairs(&pairs, &keep("all")).unwrap().kept), "snr / -3");
    assert_has(
        &sites.read_pairs(&pairs, &keep("address")).unwrap_err().to_string(),
        "nor do the sites",
    );
}

#[test]
fn listed_links_replace_the_disks() {
    let listed = file("source;target;snr\ngate;hill;3\nhill;gate;1\nhill;barn;2\nmill;barn;9\n");
    let with = |text: &str, set: Set| {
        read_with(text, |o| {
            o.links = Some(listed.path().into());
            set(o);
        })
    };
    assert_eq!(all_links(&with(MESH, &|_| ())), "gate>hill mill>barn hill>gate hill>barn");
    assert_eq!(all_links(&with(MESH, &|o| o.two_way = true)), "gate>hill hill>gate");
    let fewer = with(MESH, &|o| {
        (o.filters, o.without, o.undirected) = (by(&["id!=gate"]), words("mill,gate"), true);
    });
    assert_eq!(all_links(&fewer), "barn>hill hill>barn");
    assert_has(&notices(&fewer), "left out 3 links");

    let partly_placed = "name,lat,lon\ngate,1,1\nbarn,,\nmill,1,2\nhill,2,2\n";
    for text in [
        "name\ngate\nbarn\nmill\nhill\n",
        "id,floor\ngate,\nbarn,1\nmill,2\nhill,2\n",
        partly_placed,
    ] {
        let sites = with(text, &|_| ());
        assert_eq!(all_links(&sites), "gate>hill mill>barn hill>gate hill>barn");
        assert_eq!(
            (sites.frame().has_positions(), sites.coordinates(SiteId::new(0))),
            (false, None)
        );
    }
    assert_eq!(all_links(&with(partly_placed, &|o| o.skip_unplaced = true)), "gate>hill hill>gate");
    let unknown =
        refusal_with(MESH.replace("hill", "peak"), |o| o.links = Some(listed.path().into()));
    assert_has(&unknown, "line 2, column target: \"hill\" is not the id of any site");
}

#[test]
fn a_sheet_is_that_of_the_links_unless_the_sites_have_sheets() {
    let book = workbook(&[
        ("Old", "from,to\na,b"),
        ("Masts", "id,floor\na,1\nb,2"),
        ("New", "from,to\nb,a"),
    ]);
    let listed = file(&book);
    let links_of = |sites: &[u8], sheet: &str, links_sheet: Option<&str>| {
        all_links(&read_with(sites, |o| {
            (o.links, o.sheet) = (Some(listed.path().into()), Some(sheet.into()));
            o.links_sheet = links_sheet.map(String::from);
        }))
    };
    assert_eq!(links_of(b"id\na\nb\n", "New", None), "b>a");
    assert_eq!(links_of(&book, "Masts", None), "a>b");
    assert_eq!(links_of(&book, "Masts", Some("New")), "b>a");
    assert_eq!(links_of(br#"{"nodes": [{"id": "a"}, {"id": "b"}]}"#, "nodes", None), "a>b");
}

#[test]
fn options_shape_an_index_as_they_shape_its_file() {
    let listed = file("from,to\ngate,hill\nbarn,gate\n");
    let on_globe = MESH.replace("x,y,range", "lon,lat,range_km");
    for text in [MESH, &on_globe] {
        let mut saved = Vec::new();
        Index::write(&mut saved, &read(text), None).unwrap();
        let sets: [Set; 6] = [
            &|o| o.without = words("barn"),
            &|o| o.skip_unplaced = true,
            &|o| (o.scale_radius, o.max_radius) = (Some(1.25), "400".parse().ok()),
            &|o| o.set_radius = "0.125".parse().ok(),
            &|o| o.two_way = true,
            &|o| (o.links, o.without) = (Some(listed.path().into()), words("barn")),
        ];
        for set in sets {
            let (from_file, from_index) = (read_with(text, set), read_with(&saved, set));
            assert_eq!(contents(&from_index), contents(&from_file));
            assert_eq!(all_links(&from_index), all_links(&from_file));
            assert!(from_index.index().is_none());
        }
        assert!(read(&saved).index().is_some());
        assert_has(
            &refusal_with(&saved, |o| o.filters = by(&["role=router"])),
            "build the index again",
        );
    }
    let kept = read_with(MESH, |o| o.keep = words("all"));
    let shaped =
        kept.shaped("f", &options(|o| (o.filters, o.keep) = (by(&["role=router"]), words("x"))));
    assert_eq!(cells(shaped.unwrap().kept()), "x / 0.6 / 0.7");
}

#[test]
fn arrays_are_the_f64_that_they_are_and_a_table_is_read_as_a_file() {
    assert!(!links(&Sites::from_coordinates(1, &[0.1, 0.4], &[0.3, 0.0]).unwrap()));
    let globe = Sites::from_degrees(&[11.5365, 48.1, -0.25, -33.125], &[2500.0, 1200.5]).unwrap();
    assert_eq!(
        contents(&globe.clone().with_ids(&["Café", "007"].map(String::from)).unwrap()),
        contents(&read(CLEAN))
    );
    assert_has(
        &globe.with_ids(&["a", "a"].map(String::from)).unwrap_err().to_string(),
        "both have the id",
    );
    assert!(Sites::from_coordinates(2, &[0.0], &[1.0]).is_err());
    assert!(Sites::from_coordinates(1, &[f64::NAN], &[1.0]).is_err());
    assert_has(&Sites::from_degrees(&[0.0, 95.0], &[1.0]).unwrap_err().to_string(), "site 0");

    let names = words("Café,007,lost");
    let table = [
        ("Lat", Values::Numbers(&[48.1, -33.125, f64::NAN])),
        ("name", Values::Text(&names)),
        ("range_km", Values::Numbers(&[2.5, 1.2005, 1.0])),
        ("lng", Values::Numbers(&[11.5365, -0.25, f64::NAN])),
    ];
    let sites = Sites::from_table("table", &table, &ReadOptions::default()).unwrap();
    assert_eq!(contents(&sites), contents(&read(CLEAN)));
}

#[test]
fn sites_are_added_to_those_that_are_read_already() {
    let mut options = ReadOptions::default();
    (options.scale_radius, options.roots) = (Some(2.0), vec!["id=a,c".parse().unwrap()]);
    let sites = Sites::parse("own", b"id,x,range\na,0,0.5\nb,2,0.5\n", &options).unwrap();
    let all = sites.with_added("more", b"id,x,range\nc,1,0.75\n", &options).unwrap();
    assert_eq!((all.own_len(), all.roots()), (2, &[0.into(), 2.into()][..]));
    assert_eq!([0, 2].map(|site| all.radius(site.into())), [Some(1.0), Some(1.5)]);
    assert_eq!([&sites, &all].map(|sites| sites.components().count()), [2, 1]);
}
