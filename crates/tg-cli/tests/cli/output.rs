//! Where a result goes, and that nothing is lost on the way.

use super::*;

#[test]
fn each_ending_gives_its_format() {
    let folder = Folder::new("id,lon,lat,range\n007,8,47,5\n=1+1,9,47,6\n");
    let starts = [
        ("tsv", "id\tcomponent\n007\t0\n'=1+1\t1\n"),
        ("jsonl", "{\"id\":\"007\",\"component\":0}\n"),
        ("kml", "<?xml"),
        ("txt", "id,component\n"),
    ];
    for (ending, start) in starts {
        folder.answer(&format!("components sites.csv -o out.{ending}"));
        assert!(folder.read(&format!("out.{ending}")).starts_with(start), "{ending}");
    }
    folder.answer("generate towns 50 -o towns.xlsx");
    folder.answer("generate towns 50 -o towns.csv");
    assert_eq!(folder.answer("components towns.xlsx"), folder.answer("components towns.csv"));
}

#[test]
fn an_ending_of_another_format_is_refused() {
    let folder = Folder::new(FARM);
    for ending in ["gpkg", "SHP", "parquet", "csv.gz", "xls", "html", "tgi"] {
        let error = folder.refusal(&format!("components sites.csv -o out.{ending}"));
        assert_has(&error, "a table can be .csv");
    }
    assert_has(&folder.refusal("build sites.csv -o out.gpkg"), ".tgi");
    assert_has(&folder.refusal("components sites.csv -o out.kml"), "longitudes");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
}

#[test]
fn standard_input_is_not_overwritten() {
    let folder = Folder::new(FARM);
    let sites = fs::File::open(folder.0.path().join("sites.csv")).unwrap();
    let output = folder.command("components - -o sites.csv").stdin(sites).output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stderr), "is an input");
    assert_eq!((output.status.code(), folder.read("sites.csv")), (Some(1), FARM.into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::new("");
    let mut child = folder.command("generate critical 1000000 -o out.xlsx").spawn().unwrap();
    let files = || Vec::from_iter(fs::read_dir(folder.0.path()).unwrap().flatten());
    while !files().iter().any(|file| file.metadata().is_ok_and(|about| about.len() > 0)) {
        assert!(child.try_wait().unwrap().is_none(), "it ended without writing");
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    // A shell lets its background jobs ignore Ctrl-C, so this sends the next signal of that kind.
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!((child.wait().unwrap().signal(), files().len()), (Some(15), 1));
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_tg_answers_or_says_so() {
    let folder = Folder::new("");
    folder.answer("generate critical 300000 -o sites.csv");
    let run = |megabytes: u32, arguments: &str| {
        let line = format!("ulimit -v {}; exec \"$0\" {arguments}", megabytes << 10);
        let mut shell = Command::new("sh");
        shell
            .current_dir(folder.0.path())
            .args(["-c", &line, env!("CARGO_BIN_EXE_tg")])
            .output()
            .unwrap()
    };
    let mut statuses = Vec::new();
    for cap in [40, 50, 60, 80, 100, 130, 170, 4000] {
        if run(cap, "--version").status.success() {
            let output = run(cap, "components sites.csv -o out.csv --threads 2");
            let said = String::from_utf8_lossy(&output.stderr);
            let is_told = output.status.code() == Some(1) && said.contains("memory");
            assert!(output.status.success() || is_told, "{cap} MB: {}, {said}", output.status);
            statuses.push(is_told);
        }
    }
    assert!(statuses.contains(&true) && statuses.contains(&false), "{statuses:?}");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 2);
}

#[test]
fn short_help_fits_two_screens_and_long_help_has_every_option() {
    let folder = Folder::new("");
    let help = |arguments: &str| {
        String::from_utf8(folder.command(arguments).env("COLUMNS", "80").output().unwrap().stdout)
            .unwrap()
    };
    for command in ["", "summary", "reach", "hops", "map"] {
        let short = help(&format!("{command} -h"));
        assert!(short.lines().count() <= 60, "{short}");
        assert!(short.lines().all(|line| line.chars().count() <= 80), "{short}");
    }
    assert!(
        help("summary --help").contains("--encoding") && !help("summary -h").contains("--encoding")
    );
}

#[test]
fn no_part_of_a_shapefile_is_replaced() {
    let folder = Folder::new(FARM);
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/../tg-io/tests/samples/sites");
    for ending in ["shp", "dbf", "prj"] {
        fs::copy(format!("{samples}.{ending}"), folder.0.path().join(format!("m.{ending}")))
            .unwrap();
    }
    let before = folder.read("m.prj");
    for arguments in [
        "components m.shp -o m.prj",
        "links m.shp -o ./m.CPG",
        "cover sites.csv --points m.shp -o m.prj",
    ] {
        assert_has(&folder.refusal(arguments), "is an input");
    }
    assert_eq!(folder.read("m.prj"), before);
    folder.answer("components m.shp -o m.csv");
}

#[test]
fn a_placemark_has_the_name_of_its_site_and_the_colour_of_its_result() {
    let folder = Folder::new("id,lon,lat,range\nhall,8,47,900\nmill,8.01,47,900\nisle,9,47,900\n");
    let headings = |command: &str| {
        let kml = folder.answer(&format!("{command} --format kml"));
        let heading = |rest: &str| {
            let (name, rest) = rest.split_once("</name><styleUrl>#").unwrap();
            let style = rest.split('<').next().unwrap();
            assert_has(&kml, &format!("<Style id=\"{style}\">"));
            format!("{name} {style}")
        };
        Vec::from_iter(kml.split("<Placemark><name>").skip(1).map(heading)).join("; ")
    };
    assert_eq!(headings("gateways sites.csv hall"), "hall s1; mill s2; isle s0");
    assert_eq!(headings("components sites.csv"), "hall s1; mill s1; isle s2");
    assert_eq!(headings("links sites.csv hall"), "hall, mill s2; mill, hall s2");
}
