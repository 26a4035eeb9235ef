//! Every piece of advice that names an option is followed, and has to work.

use std::path::Path;

use super::*;

/// The sites, a second file called `more`, the command, and the option that its message must name. Where the
/// message leaves the value to the user, that follows after `=`.
type Case = (&'static str, &'static str, &'static str, &'static str);

const TOWN: &str = "id,lon,lat,range\na,8,47,900\nb,8.01,47,900\nc,8.02,47,900\n";
const LISTS: &str = r#"{"old":[{"x":0,"y":0,"r":1}],"new":[{"x":0,"y":0,"r":1}]}"#;
const UNKNOWN_CRS: &str =
    r#"{"crs":"EPSG:1","features":[{"properties":{"r":9},"geometry":{"x":5e5,"y":5e6}}]}"#;
const UNSTATED_CRS: &str = r#"{"features":[{"properties":{"r":9},"geometry":{"x":5e5,"y":5e6}}]}"#;

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("x,y\n0,0\n", "", "", "--radius 500"),
    ("lon,lat\n8,47\n", "", "", "--radius 2km"),
    ("lon,lat,reach\n8,47,90\n", "", "", "--radius-column=reach"),
    ("x,y,r\n0,0,\n1,1,\n2,2,1\n", "", "", "--radius 500"),
    ("x,kind\n0,a\n1,b\n", "", "--radius 1@kind=a", "--radius 500"),
    ("x,y,range,radius\n0,0,1,2\n", "", "", "--radius-column=range"),
    ("x,y,range_class\n0,0,1\n", "", "--radius 5", "--radius-column=range_class"),
    ("x,y,r,g,b,size\n0,0,1,2,3,4\n", "", "", "--radius-column=size"),
    ("a,b,r\n1,2,3\n", "", "", "--x=a --y=b"),
    ("a,b,r\n1,2,300\n", "", "", "--lon=a --lat=b"),
    ("lat,b,r\n1,2,300\n", "", "", "--lon=b"),
    ("x,why,r\n1,2,3\n", "", "", "--y why"),
    ("x,why,r\n1,2,3\n", "", "", "--x x"),
    ("x,y,z,h,r\n1,2,,4,3\n", "", "", "--z=h"),
    ("lon,lat,x,y,r\n1,2,3,4,500\n", "", "", "--x=x --y=y"),
    ("lat,lon,r\n139.7,35.6,900\n", "", "", "--lon lat --lat lon"),
    ("lon,lat,r\n500000,5200000,900\n", "", "", "--x lon --y lat"),
    ("lon,lat,r\n500000,5200000,900\n", "", "", "--crs=EPSG:32632"),
    ("x,y,r\n59.33,18.06,900\n59.34,18.07,900\n", "", "", "--lon x --lat y"),
    ("x,y,r\n59.33,18.06,900\n59.34,18.07,900\n", "", "", "--lat x --lon y"),
    ("place,r\n\"47.123, 8.123\",900\n", "", "", "--lon place"),
    ("geom,r\nPOINT (10 20),15\n", "", "", "--planar"),
    ("x,y,r\n8.25,47.5,900\n", "", "--crs EPSG:32632", "--crs EPSG:4326"),
    (UNKNOWN_CRS, "", "", "--crs=EPSG:32632"),
    (UNKNOWN_CRS, "", "", "--planar"),
    (UNKNOWN_CRS, "", "--planar", "--position-unit=m"),
    (UNSTATED_CRS, "", "", "--crs=EPSG:32632"),
    (UNSTATED_CRS, "", "", "--planar"),
    ("lon,lat,r\n8,47,5\n8.02,47,5\n", "", "", "--unit km"),
    ("lon,lat,r\n8,47,5\n8.02,47,5\n", "", "", "--unit m"),
    ("easting,northing,r\n351000,275000,5\n354000,275000,5\n", "", "", "--unit km --position-unit m"),
    (TOWN, "", "--max-radius 2", "--max-radius 2km"),
    (TOWN, "", "--set-radius 2", "--set-radius 2km"),
    ("lon,lat,range_km\n8,47,\n8.01,47,2\n", "", "--radius 2", "--radius 2km"),
    ("lon,lat,range_furlongs\n8,47,500\n", "", "", "--unit=m"),
    (r#"{"unit":"km","nodes":[{"lon":8,"lat":47,"r":900}]}"#, "", "", "--unit km"),
    ("x,y,range_km\n0,0,1\n", "", "", "--position-unit=m"),
    ("x,y,r\n0,0,1km\n", "", "", "--position-unit=m"),
    ("x;r\n0;1,500\n", "", "", "--decimal comma"),
    ("x;r\n0;1,500\n", "", "", "--decimal point"),
    ("lon,lat,range_m\n8.2,47.1,1.500\n8.2,47.11,800\n", "", "", "--decimal point"),
    ("x,r\n0,1\n?,1\n", "", "", "--skip-bad-rows"),
    ("id,lat,lon,r,note\na,47.1,8.2,900,\nb,47.1,8.2,1,500,\nc,47.1,8.2,900,x\n", "", "", "--skip-bad-rows"),
    ("id,x,r,note\nA,0,5,\"tall\nB,4,5,\n", "", "", "--stray-quotes"),
    ("id,lon,lat,r\na,8,47,900\nb,8,47.1,900\nc,0,0,900\n", "", "", "--skip-unplaced"),
    ("id,lon,lat,r\na,8,47,900\nb,8,47.1,900\nc,8,0,900\n", "", "", "--skip-unplaced"),
    ("zone,easting,northing,range_m\n32T,5e5,5e6,90\n33T,5e5,5e6,90\n", "", "", "--where=zone=32T"),
    ("code,name,x,r\nA,p,0,1\nA,q,0,1\nA,s,0,1\n", "", "--id code", "--id name"),
    ("nom,x,y,r\nA,0,0,1\n", "", "", "--id nom"),
    (LISTS, "", "", "--sheet=new"),
    ("lon,lat,r,power\n8,47,900,solar\n", "", "--frequency 1GHz --power 1W --sensitivity -99", "--set-radius 40000km"),
    ("lon,lat,gain\n8,47,3\n", "", "--radio meshtastic-longfast", "--gain-column=gain"),
    ("lon,lat\n8,47\n", "", "--radio meshtastic-longfast --power 20", "--power 20dBm"),
    ("lon,lat,height\n8,47,3\n8,47,-3\n", "", "--radio meshtastic-longfast", "--skip-bad-rows"),
    (TOWN, "from,to\na,b\nb,c\n", "--links more", "--undirected"),
    (TOWN, "from,to\na,b\nb,x\n", "--links more", "--skip-bad-rows"),
    (TOWN, "p,q,s\na,b,c\n", "--links more", "--from-column p --to-column q"),
    (TOWN, "p,q\na,b\n", "--links more", "--from-column=q --to-column=p"),
    (TOWN, r#"{"old":[{"from":"a","to":"b"}],"new":[{"from":"b","to":"c"}]}"#, "--links more", "--query-sheet=new"),
    ("id,mac\na,f0\nb,f1\n", "from,to\nf0,f1\n", "--links more", "--id mac"),
    ("id,lon,lat\na,8,47\nb,,\nc,8,47\n", "from,to\na,c\n", "--links more", "--skip-unplaced"),
    (TOWN, "tx lat,tx lon,rx lat,rx lon\n1,2,47,8\n", "cover --points more", "--query-lon=4"),
    (TOWN, "p,q,r\n47,8,900\n", "place --count 1 --candidates more", "--query-lon=q --query-lat=p"),
    (TOWN, "x,y\n424000,5205000\n", "cover --points more", "--crs=EPSG:32632"),
    (FARM, "a,y\n1,2\n", "cover --points more", "--query-x=a"),
    (FARM, "x,b\n1,2\n", "cover --points more", "--query-y=b"),
    (FARM, "who,x,y\nhut,1,2\n", "reach --points more", "--from-column=who"),
];

/// Options that messages of the reader name only as the cause of something, or as `--gain-column` is named,
/// and those with a test of their own.
const NO_ADVICE: &str = "AT ENCODING KEEP LABEL NO_RELAY PROJECT RADIO ROOT SCALE_RADIUS HEIGHT GAIN SENSITIVITY \
    HEIGHT_COLUMN POWER_COLUMN SENSITIVITY_COLUMN";

/// `arguments`, with `cure` after them. It replaces a value that its first option has there.
fn cured(arguments: &str, cure: &str) -> String {
    let mut words = Vec::from_iter(arguments.split(' '));
    let first = cure.split([' ', '=']).next().unwrap();
    let replaces = |at: &usize| words[*at] == first && !words[at + 1].contains('@');
    match (0..words.len()).find(replaces) {
        Some(at) => _ = words.splice(at..at + 2, [cure]),
        None => words.insert(2, cure),
    }
    words.join(" ")
}

#[test]
fn advice_works() {
    let mut failures = Vec::new();
    for &(sites, more, command, cure) in CASES {
        let folder = Folder::new(sites);
        folder.write("more", more);
        let (command, flags) = command
            .split_once(' ')
            .filter(|_| !command.starts_with('-'))
            .unwrap_or(("components", command));
        let arguments = format!("{command} sites.csv {flags}");
        let run = |arguments: &str| {
            let output = folder.command(arguments).output().unwrap();
            (output.status.success(), String::from_utf8(output.stderr).unwrap())
        };
        let (_, said) = run(&arguments);
        let named = match cure.contains('=') {
            true => Vec::from_iter(cure.split(' ').map(|word| word.split('=').next().unwrap())),
            false => vec![cure],
        };
        let advice = said.lines().find(|line| named.iter().all(|option| line.contains(option)));
        let (works, then) = run(&cured(&arguments, cure));
        if !(works && advice.is_some_and(|advice| !then.contains(advice))) {
            failures.push(format!(
                "tg {arguments} on {sites:?} said {said:?}, and with {cure} {then:?}"
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn an_encoding_cures_garbled_names() {
    let folder = Folder::new("");
    fs::write(folder.0.path().join("sites.csv"), b"id,x,r\n\xcc\xe8\xf0,0,1\n").unwrap();
    assert_has(&folder.run("components sites.csv", 0).1, "--encoding");
    assert_eq!(
        folder.run("components sites.csv --encoding cp1251", 0),
        ("id,component\nМир,0\n".into(), "".into())
    );
}

#[test]
fn to_skip_most_of_a_file_is_not_advised() {
    let said = Folder::new("x,r\n0,1\n?,1\n?,1\n").refusal("summary sites.csv");
    assert_has(&said, "2 of the 3 rows are bad");
    assert!(!said.contains("--skip-bad-rows"), "{said}");
}

fn sources(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| if path.is_dir() { sources(&path) } else { fs::read_to_string(path).unwrap() })
        .collect()
}

#[test]
fn each_option_that_the_reader_names_has_a_case() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let text =
        sources(&crates.join("tg-read/src")) + &sources(&crates.join("tg-io/src/plausibility"));
    for rest in text.split("flag::").skip(1) {
        let constant = rest
            .split(|letter: char| !letter.is_ascii_uppercase() && letter != '_')
            .next()
            .unwrap();
        let option = format!("--{}", constant.to_lowercase().replace('_', "-"));
        let is_followed =
            CASES.iter().any(|case| case.3.split([' ', '=']).any(|word| word == option));
        assert!(
            is_followed
                || constant.is_empty()
                || NO_ADVICE.split(' ').any(|known| known == constant),
            "{option}"
        );
    }
}
