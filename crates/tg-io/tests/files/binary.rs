//! Parquet, shapefiles, archives and workbooks, as other tools write them.

use super::*;

fn path(name: &str) -> String {
    format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A file that `tests/samples/write.py` wrote.
pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn parquet_gives_the_same_sites_in_every_encoding_and_codec() {
    let row = |row: i32| {
        let range = if row % 7 == 3 { 99 } else { row / 10 };
        format!(
            "mast {row},{},{},{range}\n",
            f64::from(25 * row - 700) / 100.0,
            row * row % 97 - 40
        )
    };
    let expected =
        contents(&read(format!("id,x,y,range\n{}", String::from_iter((0..40).map(row)))));
    for name in ["snappy", "gzip", "lz4", "delta", "polars", "duckdb"] {
        let sites = read_with(sample(&format!("{name}.parquet")), |o| o.radius = "99".parse().ok());
        assert_eq!(
            (contents(&sites), sites.provenance().format),
            (expected.clone(), "parquet"),
            "{name}"
        );
    }
    assert_has(&refusal(sample("snappy.parquet")), "row 4, column range");
    assert_has(&refusal(sample("brotli.parquet")), "BROTLI; write it with snappy");
    assert_has(&refusal(&sample("snappy.parquet")[..500]), "cut short");
}

#[test]
fn parquet_values_of_every_kind_become_their_usual_text() {
    let sites = read_with(sample("kinds.parquet"), |o| {
        o.keep = "count on day seen key bands owner.town".split(' ').map(Into::into).collect();
    });
    assert_eq!(contents(&sites), contents(&read("x,range\n0.1,0.05\n-2.5,12\n")));
    assert_eq!(
        kept(&sites),
        [
            "4294967295|true|2024-02-29|2026-01-02T03:04:05.006|00000000-0000-0000-0000-0000000000ff|[8,20]|Ås \"A\"",
            "|false|1969-12-31||||",
        ]
    );
}

#[test]
fn geoparquet_has_points_and_a_crs() {
    assert_clean(sample("geo.parquet"));
    assert_clean(sample("geoarrow.parquet"));
    assert_has(&notices(&read(sample("mixed.parquet"))), "look like degrees");
    let sites = read_with(sample("mixed.parquet"), |o| (o.planar, o.skip_bad_rows) = (true, true));
    assert_eq!(contents(&sites), contents(&read("x,y,r\n11.5365,48.1,1\n-0.25,-33.125,2\n")));
    assert_has(&notices(&sites), "1 feature is not a point (LineString)");
}

#[test]
fn a_shapefile_is_read_with_the_files_beside_it() {
    for name in ["sites.shp", "sites.dbf", "sites.shx"] {
        let sites = Sites::read(path(name), &ReadOptions::default()).unwrap();
        assert_eq!(contents(&sites), contents(&read(CLEAN)));
        assert!(!notices(&sites).contains("crs") && !notices(&sites).contains("--encoding"));
    }
    let (shp, mut dbf) = (sample("sites.shp"), sample("sites.dbf"));
    let alone = read_with(&shp, |o| o.radius = "1".parse().ok());
    assert_has(&notices(&alone), "no .dbf");
    assert_has(&notices(&alone), "states no crs");
    let with = |dbf: &[u8], cpg: &[u8]| {
        zipped(&[
            ("a/M.SHP", &shp),
            ("a/m.dbf", dbf),
            ("a/m.cpg", cpg),
            ("__MACOSX/a/._m.shp", b""),
        ])
    };
    assert_eq!(ids(&read(with(&dbf, b"ANSI 1251"))), ["Cafй", "007"]);
    let first_row = usize::from(dbf[8]);
    dbf[first_row] = b'*';
    assert_eq!(read(with(&dbf, b"")).coordinates(SiteId::new(0)), Some([-0.25, -33.125, 0.0]));
    dbf[4] = 1;
    assert_has(&refusal(with(&dbf, b"")), "has 2 shapes, and the .dbf has 1");
    assert_has(&refusal(&shp[..130]), "cut short");
    assert_eq!(rows(&read(sample("mercator.shp.zip"))), rows(&read(CLEAN)));
    assert_has(&refusal(sample("lines.shp.zip")), "only 1 feature of other kinds (Polyline)");
}

#[test]
fn an_archive_gives_its_one_table() {
    assert_clean(zipped(&[("README.txt", b"Masts"), ("data/masts.csv", CLEAN.as_bytes())]));
    let two = zipped(&[("old.csv", b"x,r\n0,1"), ("new.geojson", CLEAN_GEOJSON.as_bytes())]);
    assert_has(&refusal(&two), "choose one with --sheet");
    assert_eq!(ids(&read_with(&two, |o| o.sheet = Some("new".into()))), ["Café", "007"]);
    assert_has(&refusal(zipped(&[("two.zip", &two)])), "inside another");
    let (head, tail) = CLEAN.as_bytes().split_at(30);
    assert_clean([gzip(head), gzip(tail), vec![0; 512]].concat());
}

#[test]
fn other_known_formats_are_refused_by_name_with_a_way_out() {
    let package = [&b"SQLite format 3\0"[..], &[0; 52], b"GPKG"].concat();
    let cases: [(&[u8], &str, &str); 6] = [
        (&package, "GeoPackage", "ogr2ogr"),
        (&zipped(&[("mimetype", b""), ("content.xml", b"")]), ".ods", "--convert-to xlsx"),
        (b"ARROW1\0\0", "Feather", "to_parquet"),
        (b"BZh61AY&SY", "bzip2", "unpack"),
        (
            b"<?xml version=\"1.0\"?>\n<!-- <kml> -->\n<simconf/>",
            "XML with the root \"simconf\"",
            "CSV",
        ),
        (b"<!DOCTYPE html>\n<html><body>", "HTML", "raw file"),
    ];
    for (bytes, name, advice) in cases {
        assert_has(&refusal(bytes), name);
        assert_has(&refusal(bytes), advice);
    }
    assert_eq!(read("<x>,<r>\n1,2\n").len(), 1);
    assert_eq!(read("PAR1,x,r\n0,1,2\n").len(), 1);
}

#[test]
fn a_formula_that_was_never_calculated_is_no_number() {
    let sites = read(sample("unsaved.xlsx"));
    assert_eq!(contents(&sites), contents(&read("lon,lat,range_km\n1,2,2.5\n")));
    assert_has(&notices(&sites), "1 formula had no saved value");
    // An empty cell would take the default.
    let spare = options(|o| (o.radius_column, o.radius) = (Some("spare".into()), "1".parse().ok()));
    let error = Sites::parse("f", &sample("unsaved.xlsx"), &spare).unwrap_err();
    assert_has(&error.to_string(), "row 2: column spare has a formula with no saved value; open");
    assert_has(&notices(&read(sample("zeros.xlsx"))), "every formula has the saved value 0");
}
