//! `--add`, and radii for some rows only.

use super::*;

/// A column of the rows that a command writes as CSV.
fn column(folder: &Folder, arguments: &str, at: usize) -> String {
    let text = folder.answer(arguments);
    Vec::from_iter(text.lines().skip(1).map(|line| line.split(',').nth(at).unwrap())).join(" ")
}

#[test]
fn a_plan_joins_what_it_was_placed_for() {
    let files = [
        (
            "call,e,n,reach\na,0,0,0.3\nb,0.1,0,0.3\nc,0.7,0,0.3\n",
            "--id call --x e --y n --radius-column reach",
            "0.3",
        ),
        ("id,x_m,y_m,range\na,0,0,3\nb,1000,0,3\nc,7000,0,3\n", "--unit km", "3"),
        (
            "id,lon,lat,range\na,8,47,6\nb,8.01,47,6\nc,8.08,47,6\n",
            "--unit km --scale-radius 0.5",
            "3km",
        ),
        ("id,lon,lat,range\na,8,47,3000\nb,8.01,47,3000\nc,8.08,47,3000\n", "--project", "3km"),
    ];
    for (text, flags, radius) in files {
        let folder = Folder::new(text);
        folder.answer(&format!("build sites.csv {flags} -o sites.tgi"));
        assert_eq!(folder.answer(&format!("reach sites.csv a c {flags}")), "no\n");
        for plan in ["plan.csv", "plan.geojson", "plan.xlsx"] {
            folder.answer(&format!(
                "place sites.csv {flags} --count 1 --new-radius {radius} -o {plan}"
            ));
            for sites in [format!("sites.csv {flags}"), "sites.tgi".into()] {
                let links = folder.answer(&format!("links {sites} --add {plan}"));
                let of_relay = links.lines().filter(|line| line.starts_with("relay-1,"));
                let heard = String::from_iter(of_relay.map(|line| &line[8..9]));
                assert_eq!(heard, "bc", "{sites} {plan}: {links}");
            }
        }
    }
}

#[test]
fn added_sites_are_decided_as_typed_and_in_the_unit_of_the_others() {
    let folder = Folder::new("id,x_km,y_km,range_km\na,0.1,0,0.3\n");
    folder.write("more.csv", "name;x_m;y_m;range_m\nb;400;0;299,99\nc;400,01;0;300,01\n");
    assert_eq!(column(&folder, "links sites.csv --add more.csv", 0), "a b c c");
    folder.write("round.csv", "lon,lat,range\n8,47,5\n");
    assert_has(&folder.refusal("links sites.csv --add round.csv"), "these have longitude");
    assert_has(&folder.refusal("links sites.csv --add more.csv -o more.csv"), "is an input");
}

#[test]
fn added_sites_get_ids_of_their_own_and_go_by_their_own_columns() {
    let folder = Folder::new("id,x,range,role\na,0,1,client\nb,2,1,router\n");
    folder.write("bare.csv", "x,range\n1,1\n");
    folder.write("more.csv", "id,x,range,role\na,3,1,gateway\n");
    let both = "sites.csv --add bare.csv --add more.csv";
    assert_eq!(column(&folder, &format!("components {both}"), 0), "a b added-0 added-a");
    assert_has(&folder.run(&format!("summary {both}"), 0).1, "\"a\" is now \"added-a\"");
    assert_eq!(
        column(&folder, &format!("components {both} --keep role"), 2),
        "client router  gateway"
    );
    assert_eq!(folder.answer(&format!("reach {both} a b --no-relay role!=router")), "yes\n");
    assert_eq!(folder.answer(&format!("reach {both} a b --without added-0")), "no\n");
    assert_eq!(column(&folder, &format!("gateways {both} --root role=gateway"), 1), "3 1 2 0");
    assert_has(&folder.refusal(&format!("gateways {both} --root role=mast")), "matches no row");
}

#[test]
fn added_sites_have_radios() {
    let folder = Folder::new("id,lon,lat\na,8,47\n");
    folder.write(
        "plan.csv",
        "step,id,longitude,latitude,radius,height,gain\n1,high,8.4,47,,300,1\n2,low,7.6,47,,1,1\n",
    );
    let radio = "--frequency 868MHz --power 20dBm --sensitivity -120dBm";
    folder.answer(&format!("build sites.csv {radio} -o sites.tgi"));
    for sites in [format!("sites.csv {radio}"), "sites.tgi".into()] {
        let reach = |to: &str| folder.answer(&format!("reach {sites} --add plan.csv a {to}"));
        assert_eq!([reach("high"), reach("low")], ["yes\n", "no\n"], "{sites}");
    }
}

#[test]
fn a_radius_may_be_for_some_rows() {
    let folder = Folder::new("id,x,range,role\na,0,,router\nb,1,,client\nc,3,1,client\n");
    let senders = |arguments: &str| column(&folder, &format!("links {arguments}"), 0);
    assert_eq!(senders("sites.csv --radius 0.5 --radius 3@role=router"), "a a");
    assert_eq!(senders("sites.csv --radius 3@role=router --radius 1"), "a b");
    assert_eq!(senders("sites.csv --radius 0 --set-radius 2@role=client --set-radius 0@id=b"), "c");
    folder.answer("build sites.csv --radius 0 --keep role -o sites.tgi");
    assert_eq!(senders("sites.tgi --set-radius 4@role=client --scale-radius 0.5"), "b b c");
    assert_has(&folder.refusal("links sites.csv --radius 3@role=router"), "line 3");
    folder.write("bare.csv", "x,role\n0,router\n1,client\n");
    assert_has(&folder.refusal("links bare.csv --radius 3@role=router"), "line 3: no radius");
}
