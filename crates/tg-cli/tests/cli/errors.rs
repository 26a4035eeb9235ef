//! Bad input ends with status 1 and a message that says where and why.

use super::*;

#[test]
fn a_bad_value_is_named_with_its_file_line_and_column() {
    let cases = [
        ("x,y,range\n0,0,1\nNaN,0,1\n", "sites.csv, line 3, column x: \"NaN\" is not a number"),
        ("x,y,range\n0,-inf,1\n", "sites.csv, line 2, column y: \"-inf\" is infinite"),
        ("x,y,range\n0,0,-3\n", "sites.csv, line 2, column range: \"-3\" is negative"),
        (
            "lon,lat,range\n10,95,1\n",
            "column lat: \"95\" is not a latitude (-90 to 90); are longitude and latitude swapped?",
        ),
        ("x,y\n0,0\n", "--radius"),
        ("", "sites.csv: the file is empty"),
    ];
    for (sites, message) in cases {
        assert_has(&Folder::new(sites).refusal("summary sites.csv"), message);
    }
    let repeated =
        Folder::new("id,x,r\na,0,1\nb,0,1\na,0,1\n").refusal("summary sites.csv --id id");
    assert_has(&repeated, "line 4, column id: \"a\" is already the id on line 2");
}

#[test]
fn bad_rows_can_be_skipped() {
    let folder = Folder::new("x,r\n0,1\n?,1\n1,1\n");
    let (out, err) = folder.run("components sites.csv --skip-bad-rows", 0);
    assert_eq!(out, "id,component\n0,0\n2,0\n");
    assert_has(&err, "line 3, column x");
}

#[test]
fn an_unknown_id_brings_the_nearest() {
    let folder = Folder::new(FARM);
    assert_has(&folder.refusal("reach sites.csv mast bran"), "did you mean \"barn\"?");
    folder.write("pairs.csv", "from,to\nmast,hut\nMast,hut\n");
    assert_has(
        &folder.refusal("reach sites.csv --pairs pairs.csv"),
        "pairs.csv, line 3, column from",
    );
}

#[test]
fn files_that_cannot_be_read_or_written_are_named() {
    let folder = Folder::new(FARM);
    assert_has(&folder.refusal("summary missing.csv"), "cannot read missing.csv");
    assert_has(&folder.refusal("summary ."), "cannot read .");
    assert_has(&folder.refusal("components sites.csv -o no/such.csv"), "cannot write no/such.csv");
    assert_has(&folder.refusal("components sites.csv -o ./sites.csv"), "is an input");
    assert_eq!(folder.read("sites.csv"), FARM);
}

#[test]
fn a_failed_run_leaves_the_old_result() {
    let folder = Folder::new("x,r\n0,-1\n");
    folder.write("out.csv", "old");
    folder.refusal("components sites.csv -o out.csv");
    assert_eq!(folder.read("out.csv"), "old");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 2);
}

#[test]
fn a_refusing_oracle_speaks_of_the_users_file() {
    let folder = Folder::new(FARM);
    let ratio = folder.refusal("reach sites.csv mast hut --oracle planar");
    assert_has(&ratio, "has radius 5 and site \"hut\" has radius 1; use --oracle labels");
    assert_has(&folder.refusal("reach sites.csv mast hut --oracle line"), "on a line");
    assert_has(
        &folder.refusal("reach sites.csv mast hut --oracle clique --max-memory 1"),
        "--max-memory",
    );
    folder.write("globe.csv", "lon,lat,range_km\n10,60,60\n11,60,50\n");
    assert_has(&folder.refusal("reach globe.csv 0 1 --oracle planar"), "--project");
    assert_eq!(folder.answer("reach globe.csv 0 1 --oracle planar --project"), "yes\n");
}
