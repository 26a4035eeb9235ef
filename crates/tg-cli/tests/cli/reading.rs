//! The options and the warnings of the reader, as they reach the command line.

use super::*;

#[test]
fn flags_choose_sites_and_radii() {
    let folder = Folder::new(FARM);
    let reach = |flags: &str| folder.answer(&format!("reach sites.csv mast hut {flags}"));
    for flags in ["", "--without barn --scale-radius 2", "--where id!=barn --set-radius 10"] {
        assert_eq!(reach(flags), "yes\n", "{flags}");
    }
    for flags in ["--without barn", "--where id=MAST,hut", "--set-radius 10 --max-radius 4.9"] {
        assert_eq!(reach(flags), "no\n", "{flags}");
    }
    folder.run("summary sites.csv --scale-radius -1", 2);
    folder.run("summary sites.csv --undirected", 2);
}

#[test]
fn the_links_are_an_input_that_no_result_replaces() {
    let folder = Folder::new(FARM);
    folder.write("links.csv", "from,to\nhut,isle\n");
    for command in ["components sites.csv", "reach sites.csv hut isle"] {
        let refusal = folder.refusal(&format!("{command} --links links.csv -o links.csv"));
        assert_has(&refusal, "is an input");
    }
    assert_eq!(folder.read("links.csv"), "from,to\nhut,isle\n");
    assert_eq!(folder.answer("reach sites.csv isle hut --links links.csv --undirected"), "yes\n");
}

#[test]
fn a_swapped_point_gets_a_warning() {
    let folder = Folder::new("id,lon,lat,range\nhall,-2.67,52.38,900\n");
    folder.write("homes.csv", "lon,lat\n52.385,-2.67\n");
    let (answer, notices) = folder.run("reach sites.csv hall --at 52.385,-2.67", 0);
    assert_eq!(answer, "no\n");
    assert_has(&notices, "--at -2.67,52.385");
    assert_has(&folder.run("cover sites.csv --points homes.csv", 0).1, "swapped");
    assert_eq!(
        folder.run("reach sites.csv hall --at -2.67,52.385", 0),
        ("yes\n".into(), "".into())
    );
}

#[test]
fn options_name_the_ends_in_every_file_of_pairs() {
    let folder = Folder::new(FARM);
    folder.write("pairs.csv", "near,far\nhut,mast\n");
    let named = "pairs.csv --from-column far --to-column near";
    assert_eq!(
        folder.answer(&format!("hops sites.csv --pairs {named}")),
        "from,to,hops\nmast,hut,2\n"
    );
    assert_eq!(folder.answer(&format!("lowspace chordal mast hut --arcs {named}")), "yes\n");
}

#[test]
fn the_antenna_of_a_qth_file_has_its_height() {
    let folder = Folder::new("");
    folder.write("hill.qth", "Hill\n46 30 0\n100 15 0\n100\n");
    let summary = folder.json("summary hill.qth --radio meshtastic-longfast --json");
    assert_eq!(summary["radio"]["height_m"][0]["most"], 30.48);
}
