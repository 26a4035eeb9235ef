//! Formats that tg knows and does not read, each with a way to one that it does.

pub(super) const BY_GDAL: &str = "convert it: ogr2ogr -t_srs EPSG:4326 sites.geojson FILE";
pub(super) const BY_SPREADSHEET: &str =
    "save it as .xlsx or CSV, or convert it: soffice --headless --convert-to xlsx FILE";
const UNPACK: &str = "unpack it, or pipe it in";
const EXPORT: &str = "export the sites as CSV";

/// Where a format's mark stands, the mark, what the file is, and what to do.
const MARKS: [(usize, &[u8], &str, &str); 24] = [
    (0, b"\xd0\xcf\x11\xe0", "an .xls or password-protected workbook", BY_SPREADSHEET),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (0, b"\xfd7zXZ", "packed with xz", UNPACK),
    (0, b"\x04\x22\x4d\x18", "packed with lz4", UNPACK),
    (4, b"1AY&SY", "packed with bzip2", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"Rar!\x1a", "a rar archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"fgb\x03", "FlatGeobuf", BY_GDAL),
    (
        0,
        b"ARROW1\0",
        "Arrow or Feather",
        "convert it in pandas: read_feather(FILE).to_parquet(\"sites.parquet\")",
    ),
    (4, b"\x0a\x09OSMHeader", "OpenStreetMap's PBF", "convert it: osmium cat FILE -o sites.osm"),
    (0, b"\xff\xfe\0\0", "text in UTF-32", "save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "text in UTF-32", "save it as UTF-8"),
    (0, b"\x93NUMPY", "a NumPy array", "write it as text with numpy.savetxt"),
    (0, b"\x89HDF", "HDF5", EXPORT),
    (0, b"MATLAB 5.0 MAT", "a MATLAB workspace", "write the table as CSV with writetable"),
    (0, b"\x80\x04\x95", "a Python pickle", EXPORT),
    (0, b"\x80\x05\x95", "a Python pickle", EXPORT),
    (0, b"Obj\x01", "Avro", EXPORT),
    (4, b"Standard Jet DB", "an Access database", EXPORT),
    (4, b"Standard ACE DB", "an Access database", EXPORT),
    (0, b"%PDF-", "a PDF", "paste its table into a spreadsheet, and save that as xlsx or CSV"),
    (0, b"PARE\x15", "encrypted Parquet", "write it again without encryption"),
];

pub(super) fn refuse(bytes: &[u8]) -> Result<(), String> {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let (kind, advice) = match MARKS.iter().find(|known| has(known.0, known.1)) {
        Some(&(_, _, kind, advice)) => (kind, advice),
        None if !has(0, b"SQLite format 3\0") => return Ok(()),
        None if has(68, b"GP") => ("a GeoPackage", BY_GDAL),
        None => (
            "an SQLite database",
            "export a table: sqlite3 -csv -header FILE \"select * from TABLE\"",
        ),
    };
    Err(format!("the file is {kind}; {advice}"))
}

/// The error for a graph in a format of this `kind`, which NetworkX reads by `call`.
pub(super) fn by_networkx(kind: &str, call: &str) -> String {
    format!(
        "the file is a graph in {kind}; convert it, and give the result both as the sites and as the links: \
         python3 -c \"import json, sys, networkx as nx; print(json.dumps(nx.node_link_data(nx.{call})))\" \
         FILE > graph.json"
    )
}

/// Refuses a text with these first lines if it describes a graph, and is no table.
pub(super) fn refuse_graph(head: &[&str]) -> Result<(), String> {
    let is_preamble = |line: &&str| {
        ["#", "%", "//", "Creator", "Version"].iter().any(|start| line.starts_with(start))
    };
    let lines = head.iter().map(|line| line.trim_start()).filter(|line| !is_preamble(line));
    let words = Vec::from_iter(lines.flat_map(str::split_whitespace).take(4));
    match words[..] {
        ["graph", "[", ..] | ["graph[", ..] => Err(by_networkx("GML", "read_gml(sys.argv[1], label='id')")),
        [first, ..] if ["*vertices", "*network"].contains(&&*first.to_lowercase()) => {
            Err(by_networkx("Pajek's format", "read_pajek(sys.argv[1])"))
        }
        ["graph" | "digraph" | "strict", ..] if words.iter().any(|word| word.ends_with('{')) => {
            Err("the file is a graph in Graphviz's DOT; write its links as a table with the columns from and to".into())
        }
        _ => Ok(()),
    }
}

/// For a format whose reader was not compiled.
#[cfg(not(all(feature = "xml", feature = "shapefile", feature = "parquet")))]
pub(super) fn lacks_feature(kind: &str, feature: &str) -> crate::Message {
    format!("the file is {kind}, which tg-io reads only with its feature \"{feature}\"").into()
}
