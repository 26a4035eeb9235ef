//! Each what-if in the page against the commands, under each link model.

use std::collections::BTreeSet;

use tg_base::random::Random;

use super::browser::{Browser, DESKTOP};
use super::*;

const MODELS: [&[&str]; 5] = [
    &[],
    &["--two-way"],
    &["--no-relay", "role=client"],
    &["--links", "links.csv"],
    &["--links", "links.csv", "--two-way", "--no-relay", "role=client"],
];
const COUNT: usize = 70;
const LIMIT: &str = "3";

/// Sites on distinct points of a lattice, where many distances equal a range, and links among them
/// that the ranges know nothing of. `s0` is a client, like every fifth.
fn lattice() -> Network {
    let mut random = Random::new(5);
    let mut sites = "id,x,y,radius,role\n".to_owned();
    let mut links = "from,to\n".to_owned();
    for site in 0..COUNT {
        let (x, y) = (site % 10 * 3 + random.below(2), site / 10 * 3 + random.below(2));
        let role = if site % 5 == 0 { "client" } else { "relay" };
        sites += &format!("s{site},{x},{y},{},{role}\n", [3, 4, 4, 5][random.below(4)]);
        for step in [1, 2, 11] {
            let other = (site + step) % COUNT;
            let both = [format!("s{site},s{other}\n"), format!("s{other},s{site}\n")];
            links += &both[..[0, 1, 2, 2][random.below(4)]].concat();
        }
    }
    let network = Network::new(&sites);
    fs::write(network.0.path().join("links.csv"), links).unwrap();
    network
}

/// The ids in one of the page's lists, which is absent if it is empty.
fn listed(list: &Value) -> BTreeSet<&str> {
    list.as_array().into_iter().flatten().map(|row| row[0].as_str().unwrap()).collect()
}

fn ids(table: &[Value], test: impl Fn(&Value) -> bool) -> BTreeSet<&str> {
    table.iter().filter(|row| test(row)).map(|row| row["id"].as_str().unwrap()).collect()
}

/// The commands for one model, and what they are to leave out.
struct Commands<'a> {
    network: &'a Network,
    options: Vec<&'a str>,
}

impl<'a> Commands<'a> {
    fn without(&self, off: &[&'a str]) -> Self {
        let options =
            self.options.iter().copied().chain(off.iter().flat_map(|&id| ["--without", id]));
        Self { network: self.network, options: options.collect() }
    }

    fn table(&self, command: &str, arguments: &[&str]) -> Vec<Value> {
        self.network.table(command, &[&self.options, arguments].concat())
    }

    /// Compares the counts and the neighbours on each card.
    fn check_cards(&self, cards: &Value) {
        let links = self.table("links", &[]);
        for counts in self.table("broadcast", &[]) {
            let (id, case) = (&counts["id"], format!("{counts} with {:?}", self.options));
            let card = row(cards.as_array().unwrap(), id).unwrap();
            assert_eq!(card["reaches"], counts["reaches"], "{case}");
            assert_eq!(card["reached_by"], counts["reached_by"], "{case}");
            let kinds = [
                ("Two-way links", "from", "to", true),
                ("One-way links out", "from", "to", false),
                ("One-way links in", "to", "from", false),
            ];
            for (list, own, other, is_two_way) in kinds {
                let is_listed = |link: &&Value| link[own] == *id && link["two_way"] == is_two_way;
                let expected = Vec::from_iter(links.iter().filter(is_listed));
                let shown = card[list].as_array().map_or(&[][..], Vec::as_slice);
                assert_eq!(shown.len(), expected.len(), "{list} of {case}");
                for link in expected {
                    let length = &shown.iter().find(|row| row[0] == link[other]).unwrap()[1];
                    let length: f64 = length.as_str().unwrap().parse().unwrap();
                    assert!((length / link["length"].as_f64().unwrap() - 1.0).abs() < 0.006);
                }
            }
        }
    }

    fn check_critical(&self, overview: &Value, arguments: &[&str]) -> usize {
        let table = self.table("critical", arguments);
        let rows = table.iter().map(|row| json!([row["id"], row["cuts_off"].to_string()]));
        assert_eq!(overview["Critical sites"], rows.collect::<Value>(), "{:?}", self.options);
        table.len()
    }
}

/// Compares the hops on each card with a table of `tg gateways`.
fn check_hops(cards: &Value, gateways: &[Value]) {
    for card in cards.as_array().unwrap() {
        let Some(routes) = row(gateways, &card["id"]) else { continue };
        for (fact, column) in
            [("Hops from a gateway", "down_hops"), ("Hops to a gateway", "up_hops")]
        {
            assert_eq!(
                card[fact].as_str().unwrap().parse().ok(),
                routes[column].as_u64(),
                "{card}"
            );
        }
    }
}

#[test]
fn gateways_a_limit_and_sites_that_are_off_give_what_the_commands_give() {
    let Some(browser) = Browser::find() else { return };
    let network = lattice();
    let (roots, off) = (["s0", "s36", "s47"], ["s11", "s26", "s47"]);
    let mut orders = vec![json!(["cards"]), json!(["find", "s36"]), json!(["button", "gateway"])];
    orders.push(json!(["shiftClick", "s47"]));
    orders.extend(off.iter().flat_map(|id| [json!(["find", id]), json!(["button", "power"])]));
    let first = orders.len();
    orders.extend([json!(["limit", LIMIT]), json!(["cards"])]);
    orders.push(json!(["button", "down"]));
    for button in ["view-hops", "up", "view-critical", "down", "reset"] {
        orders.extend([json!(["button", button]), json!(["overview"])]);
    }
    let page =
        |model: &[&str]| network.driven(&[model, &["--from", "s0"]].concat(), &json!(orders));
    let seen = browser.visit(&MODELS.map(|model| (page(model), DESKTOP)));
    for (seen, model) in seen.iter().zip(MODELS) {
        let all = Commands { network: &network, options: model.to_vec() };
        let (rest, seen, at_start) =
            (all.without(&off), &seen.as_array().unwrap()[first..], &seen[0]);
        all.check_cards(at_start);
        check_hops(at_start, &all.table("gateways", &["s0"]));
        rest.check_cards(&seen[1]);
        let before = all.table("gateways", &[&roots[..], &["--max-hops", LIMIT]].concat());
        let after = rest.table("gateways", &[&roots[..2], &["--max-hops", LIMIT]].concat());
        check_hops(&seen[1], &after);
        for (overview, column) in [(&seen[4], "down_hops"), (&seen[6], "up_hops")] {
            let had_a_way = |site: &Value| !row(&before, &site["id"]).unwrap()[column].is_null();
            let cut = ids(&after, |site| site[column].is_null() && had_a_way(site));
            assert!(!cut.is_empty() && listed(&overview["Cut off"]) == cut, "{model:?} {overview}");
            let legend = [("Cut off", cut.len()), ("Switched off", 3), ("Gateways", 2)];
            let second = ("2 hops", ids(&after, |site| site[column] == 2).len());
            for (label, count) in legend.into_iter().chain([second]) {
                assert_eq!(overview["legend"][label], count, "{label} with {model:?}");
            }
        }
        let to_roots =
            rest.check_critical(&seen[8], &["s0", "s36", "--reverse", "--max-hops", LIMIT]);
        let from_roots = rest.check_critical(&seen[10], &["s0", "s36", "--max-hops", LIMIT]);
        assert!(to_roots + from_roots > 1, "{model:?}");
        all.check_critical(&seen[12], &["s0"]);
    }
}

#[test]
fn the_page_opens_on_who_is_served_and_counts_failures_both_ways_within_the_limit() {
    let Some(browser) = Browser::find() else { return };
    let (network, limits) = (lattice(), ["", "4", "7"]);
    let orders = limits.map(|limit| {
        let views = ["view-critical", "view-service"]
            .map(|view| [json!(["overview"]), json!(["button", view])]);
        [&[json!(["limit", limit]), json!(["cards"])][..], views.as_flattened()].concat()
    });
    // One root cannot fail, and one of two can.
    let roots = |model: usize| &["s36", "s0"][..1 + model % 2];
    let page = |model: usize| {
        let from = Vec::from_iter(roots(model).iter().flat_map(|&root| ["--from", root]));
        (network.driven(&[MODELS[model], &from].concat(), &json!(orders.concat())), DESKTOP)
    };
    for (model, seen) in browser.visit(&[0, 1, 2, 3, 4].map(page)).iter().enumerate() {
        for (seen, limit) in seen.as_array().unwrap().chunks(6).zip(limits) {
            let within = if limit.is_empty() { &[][..] } else { &["--max-hops", limit] };
            let options = [MODELS[model], roots(model), within].concat();
            let ([sites, served, safe], legend) = (network.service(&options), &seen[2]["legend"]);
            let said = numbers(seen[2]["outcome"].as_str().unwrap());
            assert_eq!(
                [said[0], said[1], said[said.len() - 1]],
                [served, sites, safe],
                "{options:?}"
            );
            assert_eq!(legend["Served and safe"], safe, "{options:?}");

            let commands = Commands { network: &network, options };
            let unserved = commands.table("gateways", &["--unserved"]);
            assert_eq!(listed(&seen[2]["Left out"]), ids(&unserved, |_| true));
            if limit.is_empty() {
                let mute = ids(&unserved, |site| !site["down_hops"].is_null());
                assert_eq!(legend["Cannot answer"].as_u64().unwrap_or(0), mute.len() as u64);
            }
            assert!(commands.check_critical(&seen[4], &["--both"]) > 0);
            for site in commands.table("critical", &["--both"]) {
                let card = row(seen[1].as_array().unwrap(), &site["id"]).unwrap();
                assert_eq!(
                    site["cuts_off"],
                    numbers(card["If it fails, it cuts off"].as_str().unwrap())[0]
                );
            }
        }
    }
}

#[test]
fn without_gateways_a_site_that_is_off_cuts_off_what_tg_critical_says() {
    let Some(browser) = Browser::find() else { return };
    let network = lattice();
    let commands = MODELS.map(|model| Commands { network: &network, options: model.to_vec() });
    let critical = commands.each_ref().map(|commands| commands.table("critical", &[]));
    let page = |(model, critical): (&[&str], &Vec<Value>)| {
        let mut orders = vec![json!(["button", "view-critical"]), json!(["overview"])];
        for site in critical {
            let power = json!(["button", "power"]);
            orders.extend([json!(["find", site["id"]]), power.clone(), json!(["overview"]), power]);
        }
        (network.driven(model, &json!(orders)), DESKTOP)
    };
    let seen = browser.visit(&Vec::from_iter(MODELS.into_iter().zip(&critical).map(page)));
    for ((seen, commands), critical) in seen.iter().zip(&commands).zip(&critical) {
        assert!(commands.check_critical(&seen[1], &[]) > 1);
        for (at, site) in critical.iter().enumerate() {
            assert_eq!(site["cuts_off"], listed(&seen[4 + 4 * at]["Cut off"]).len(), "{site}");
        }
    }
}

#[test]
fn a_network_with_too_many_links_keeps_its_answers_and_says_what_it_lacks() {
    let Some(browser) = Browser::find() else { return };
    // A crowd with more than a million links, and a chain that leads away from it.
    let crowd = (0..1001).map(|site| format!("crowd{site},-0.{site:04},0,1\n"));
    let chain = (1..6).map(|x| format!("chain{x},{x},0,{}\n", u8::from(x < 5)));
    let network =
        Network::new(&format!("id,x,y,radius\n{}", String::from_iter(crowd.chain(chain))));
    let orders = json!([
        ["button", "down"],
        ["find", "chain1"],
        ["find", "chain5"],
        ["count", "#changes[hidden]"],
        ["button", "view-critical"],
        ["overview"],
        ["button", "up"],
        ["overview"],
        ["button", "both"],
        ["overview"],
        ["limit", "2"],
        ["overview"],
    ]);
    let page =
        network.driven(&["--from", "crowd7", "--from", "crowd8", "--max-hops", LIMIT], &orders);
    let seen = &browser.visit(&[(page, DESKTOP)])[0];
    let commands =
        Commands { network: &network, options: vec!["crowd7", "crowd8", "--max-hops", LIMIT] };
    let gateways = commands.table("gateways", &[]);
    check_hops(&json!([seen[1], seen[2]]), &gateways);
    assert_eq!(listed(&seen[1]["Two-way links"]), BTreeSet::from(["chain2", "crowd0"]));
    assert_eq!(listed(&seen[2]["One-way links in"]), BTreeSet::from(["chain4"]));
    assert!(seen[3] == 1 && seen[5]["too-many"].as_str().unwrap().contains("--without"));
    for (overview, way) in [(5, &[][..]), (7, &["--reverse"]), (9, &["--both"])] {
        assert_eq!(commands.check_critical(&seen[overview], way), 2);
    }
    let [sites, served, safe] = network.service(&commands.options);
    assert_eq!(
        numbers(&seen[9]["outcome"].as_str().unwrap().replace(',', "")),
        [served, sites, 3, safe]
    );
    assert_eq!(seen[11]["legend"], json!({ "Not known": sites }));
}

#[test]
fn where_the_links_do_not_fit_a_site_shows_their_number() {
    let Some(browser) = Browser::find() else { return };
    let network = Network::new(&format!("x,y,radius\n0,1,0\n{}", "0,0,1\n".repeat(7100)));
    let orders = json!([["find", "7"], ["text", "neighbours"]]);
    let seen = &browser.visit(&[(network.driven(&[], &orders), DESKTOP)])[0];
    assert_eq!((&seen[0]["reaches"], &seen[0]["reached_by"]), (&json!(7101), &json!(7100)));
    assert!(seen[1].as_str().unwrap().starts_with("It links to 7,100 sites, and hears 7,099."));
}
