//! Plans within a hop limit, chains and the three goals. A plan is checked by adding it to other commands.

use super::*;

const TOWN: &str = include_str!("../../../../fixtures/town-mesh.csv");
const RULES: &str = "--root role=gateway --no-relay role=client --max-hops 4";

/// The cells of one column, without its title.
fn column(table: &str, at: usize) -> Vec<&str> {
    table.lines().skip(1).map(|line| line.split(',').nth(at).unwrap()).collect()
}

fn sum(cells: Vec<&str>) -> f64 {
    cells.into_iter().map(|cell| cell.parse::<f64>().unwrap()).sum()
}

#[test]
fn every_command_means_the_same_by_served() {
    let folder = Folder::new(TOWN);
    for model in ["", "--two-way"] {
        let ask = |command: &str| folder.answer(&format!("{command} {RULES} {model}"));
        let served = |more: &str| {
            folder.json(&format!("summary sites.csv --json {RULES} {model} {more}"))["served"]
                .as_u64()
                .unwrap()
        };
        let left_out = ask("gateways sites.csv --unserved");
        assert_eq!(served("") as usize + column(&left_out, 0).len(), 120);
        assert!(left_out.lines().skip(1).all(|line| line.contains(",,")));
        let critical = ask("critical sites.csv --both");
        let cut_off = critical.lines().find_map(|line| line.strip_prefix("Old Mill,")).unwrap();
        folder.write("sites2.csv", &TOWN.replace("Old Mill", "Mill"));
        let without =
            folder.json(&format!("summary sites2.csv --json {RULES} {model} --without Mill"));
        assert_eq!(
            served("") - 1 - without["served"].as_u64().unwrap(),
            cut_off.parse::<u64>().unwrap()
        );
    }
    let critical = |limit: &str| {
        folder.answer(&format!(
            "critical sites.csv --root role=gateway --no-relay role=client --two-way {limit}"
        ))
    };
    assert!(
        critical("--max-hops 4").starts_with("id,cuts_off\nTown Hall,42\n")
            && !critical("").contains("Town Hall")
    );
    for command in ["summary", "critical", "place --count 1 --new-radius 1km"] {
        assert_has(
            &folder.refusal(&format!("{command} sites.csv --max-hops 2")),
            "--max-hops counts from roots",
        );
    }
    assert_has(
        &folder.refusal("place sites.csv --count 1 --new-radius 1km --survive"),
        "--survive counts from roots",
    );
}

#[test]
fn only_served_sites_cover_both_ways() {
    let folder = Folder::new("id,x,y,radius\ngate,0,0,10\nmute,9,0,3\nloud,0,9,9\n");
    folder.write("homes.csv", "x,y\n11,0\n0,17\n");
    let covers =
        |both: &str| folder.answer(&format!("cover sites.csv gate --points homes.csv {both}"));
    assert_eq!(
        (column(&covers(""), 3), column(&covers("--both"), 3)),
        (vec!["mute", "loud"], vec!["", "loud"])
    );
    assert_has(&folder.refusal("cover sites.csv --both"), "--both counts from roots");
}

#[test]
fn a_plan_that_is_added_gains_what_it_said() {
    let folder = Folder::new(TOWN);
    let homes = (0..150).map(|at| {
        format!(
            "{};{};{},5\n",
            -2.79 + 0.01 * f64::from(at % 15),
            52.34 + 0.007 * f64::from(at / 15),
            at % 7
        )
    });
    folder.write(
        "homes.csv",
        &format!("lon;lat;people\n{}", String::from_iter(homes).replace('.', ",")),
    );
    let place = |goal: &str| {
        folder.answer(&format!(
            "place sites.csv {RULES} --count 3 --new-radius 1800m {goal} -o plan.csv"
        ));
        sum(column(&folder.read("plan.csv"), 5))
    };
    let left_out = |more: &str| {
        let routes = folder.answer(&format!("gateways sites.csv {RULES} --unserved {more}"));
        routes.lines().filter(|line| !line.starts_with("relay")).count() as f64
    };
    let gain = place("");
    assert!(gain > 15.0 && gain == left_out("") - left_out("--add plan.csv"), "{gain}");

    let people = |more: &str| {
        let covers = folder.answer(&format!("cover sites.csv {RULES} --points homes.csv {more}"));
        let covered = (0..).zip(column(&covers, 2)).filter(|(_, count)| *count != "0");
        covered.map(|(at, _)| f64::from(at % 7) + 0.5).sum::<f64>()
    };
    let gain = place("--points homes.csv --weight people");
    assert!(gain > 50.0 && gain == people("--add plan.csv") - people(""), "{gain}");
    assert!(
        !folder
            .answer(&format!("gateways sites.csv {RULES} --unserved --add plan.csv"))
            .contains("relay")
    );

    let safe = |more: &str| {
        folder.json(&format!("summary sites.csv --json {RULES} {more}"))["safe"].as_f64().unwrap()
    };
    let gain = place("--survive");
    // The summary counts the relays among the sites too.
    assert!(
        gain > 15.0 && (gain..=gain + 3.0).contains(&(safe("--add plan.csv") - safe(""))),
        "{gain}"
    );

    folder.write("bad.csv", "lon,lat,people\n-2.7,52.3,4\n-2.7,52.4,-1\n");
    let refusal = folder
        .refusal("place sites.csv --count 1 --new-radius 1km --points bad.csv --weight people");
    assert_has(&refusal, "point 2, column people: \"-1\" is no weight");
}

#[test]
fn a_plan_says_why_it_stops_and_whether_it_is_the_best() {
    let folder = Folder::new(
        "id,x,y,radius\ngate,0,0,10\nfarm,0,-20,10\nv1,30,0,10\nv2,31,0,10\nv3,32,0,10\nisle,0,99,1\n",
    );
    folder.write("roofs.csv", "id,x,y,radius\nfar,20,0,10\nnear,10,0,10\nbarn,0,-10,10\n");
    let place = |options: &str| {
        let (table, notes) =
            folder.run(&format!("place sites.csv gate --candidates roofs.csv {options}"), 0);
        (column(&table, 1).join(" "), column(&table, 5).join(" "), notes)
    };
    let (relays, _, notes) = place("--count 2");
    assert_eq!(relays, "barn");
    assert_has(&notes, "a chain of 2 relays, and only 1 is left; pass --count 3");
    assert_eq!(place("--count 3"), ("barn near far".into(), "1 0 3".into(), String::new()));
    assert_has(&place("--count 4").2, "the rest are not served by any of the candidates");
    assert_has(&place("--count 3 --max-hops 2").2, "not served within 2 hops");
    assert_has(&place("--count 4 --without isle").2, "no more relays are needed");
    let (relays, gains, notes) = place("--count 2 --best");
    assert_eq!((&relays[..], &gains[..]), ("near far", "0 3"));
    assert_has(&notes, "proven best");
}

#[test]
fn proposals_find_narrow_places_and_far_ones() {
    let folder =
        Folder::new("id,x,y,radius\ngate,0,0,7\nhears,5,12,0.5\nsends,9,12,9.4\nnext,5.4,12,5\n");
    // The one relay has to reach one site of the village and to hear another, and they are not in a line.
    assert_eq!(column(&folder.answer("place sites.csv gate --count 1 --new-radius 7"), 5), ["3"]);

    folder.write("poles.csv", "id,lon,lat,radius\na,10,20,2000000\nb,-170,-20,2000000\n");
    let gains = folder.answer("place poles.csv a --count 20 --new-radius 2000km");
    assert_eq!(column(&gains, 5).concat(), "0000000001");
    let (_, notes) = folder.run("place poles.csv a --count 9999999 --new-radius 5m", 0);
    assert_has(&notes, "none of over 100000 is proposed");

    folder.write(
        "ear.csv",
        "id,lon,lat,radius\na,10,20,5000\nb,10.0512345678912,20.0123456789123,0\n",
    );
    folder.answer("place ear.csv a --count 3 --new-radius 5km -o plan.csv");
    assert_eq!(folder.json("summary ear.csv a --add plan.csv --json")["served"], 4);
}
