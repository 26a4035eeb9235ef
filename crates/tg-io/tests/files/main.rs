//! The reader and the writer, from outside.

mod asking;
mod binary;
mod formats;
mod index;
mod json;
mod layouts;
mod markup;
mod mutation;
mod names;
mod numbers;
mod plausibility;
mod queries;
mod refusals;
mod shaping;
mod stated;
mod systems;
mod text;
mod titles;
mod writing;

use std::io::{Cursor, Write};

use tg_io::{ReadOptions, SiteId, Sites, with_network};

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

#[track_caller]
fn read_with(text: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Sites {
    match Sites::parse("f", text.as_ref(), &options(set)) {
        Ok(sites) => sites,
        Err(error) => panic!("{error} in {}", String::from_utf8_lossy(text.as_ref())),
    }
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Sites {
    read_with(text, |_| ())
}

#[track_caller]
fn refusal(text: impl AsRef<[u8]>) -> String {
    refusal_with(text, |_| ())
}

#[track_caller]
fn refusal_with(text: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> String {
    Sites::parse("f", text.as_ref(), &options(set)).unwrap_err().to_string()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

fn notices(sites: &Sites) -> String {
    sites.provenance().notices.join("\n")
}

#[track_caller]
fn assert_quiet(sites: &Sites) {
    assert_eq!(notices(sites), "");
}

/// Each site as `x y radius`, to about a centimetre on the globe.
fn rows(sites: &Sites) -> String {
    let round = |value: f64| (value * 1e7).round() / 1e7;
    let row = |site| {
        let [x, y, _] = sites.coordinates(site).unwrap().map(round);
        format!("{x} {y} {}", round(sites.radius(site).unwrap()))
    };
    Vec::from_iter((0..sites.len() as u32).map(SiteId::new).map(row)).join(", ")
}

fn ids(sites: &Sites) -> Vec<String> {
    (0..sites.len() as u32).map(|at| sites.ids().get(SiteId::new(at)).unwrap().into()).collect()
}

/// Each site's kept cells, with bars between them.
fn kept(sites: &Sites) -> Vec<String> {
    let columns = sites.kept();
    let row = |row| {
        Vec::from_iter((0..columns.names().len()).flat_map(|at| columns.get(row, at))).join("|")
    };
    (0..columns.rows()).map(row).collect()
}

/// The ids and the network, bit for bit.
fn contents(sites: &Sites) -> (Vec<String>, String) {
    (ids(sites), with_network!(sites.network(), |network| format!("{:?}", network.sites())))
}

/// Whether the first site links to the second.
fn links(sites: &Sites) -> bool {
    with_network!(sites.network(), |network| network.links(SiteId::new(0), SiteId::new(1)))
}

fn file(bytes: impl AsRef<[u8]>) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// A workbook of named sheets, each given as CSV. Cells that are numbers are stored as numbers.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        let stored = zip::CompressionMethod::Stored;
        archive
            .start_file(name, zip::write::SimpleFileOptions::default().compression_method(stored))
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let (mut list, mut links) = (String::new(), String::new());
    for (at, (name, csv)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" sheetId="{at}" r:id="s{at}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{at}" Type="{OFFICE}/worksheet" Target="worksheets/{at}.xml"/>"#
        );
        let mut rows = String::new();
        for (line, row) in csv.lines().zip(1..) {
            rows += &format!(r#"<row r="{row}">"#);
            for (cell, column) in line.split(',').zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
                rows += &match cell.parse::<f64>() {
                    Ok(_) if !cell.starts_with("00") => {
                        format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#)
                    }
                    _ => {
                        format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                    }
                };
            }
            rows += "</row>";
        }
        add(
            &format!("xl/worksheets/{at}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = format!(
        r#"<Relationship Id="w" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    add("_rels/.rels", format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{list}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    archive.finish().unwrap().into_inner()
}

const CLEAN: &str = "name,lon,lat,range\nCafé,11.5365,48.1,2500\n007,-0.25,-33.125,1200.5\n";

const CLEAN_GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"name": "Caf\u00e9", "range": 2500, "tags": {"a": [1]}},
     "geometry": {"type": "Point", "coordinates": [11.5365, 48.1, 520]}},
    {"type": "Feature", "properties": {"range": "1200.5", "name": "007"},
     "geometry": {"coordinates": [[-0.25, -33.125]], "type": "MultiPoint"}}]}"#;

#[track_caller]
fn assert_clean(text: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(text.as_ref());
    assert_eq!(contents(&read(&text)), contents(&read(CLEAN)), "{shown}");
}
