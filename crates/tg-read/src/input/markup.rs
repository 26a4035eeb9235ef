//! Telling XML from a table, and which kind of XML it is.

use super::Document;
use super::foreign::by_networkx;
use crate::message::quoted;
use crate::{Message, message};

/// The name of the root element, without its prefix, if `text` is XML. A header such as `<id>,<x>` is
/// not.
pub(super) fn root(text: &[u8]) -> Option<&str> {
    let text = text.trim_ascii();
    let is_declared = text.starts_with(b"<?") || text.starts_with(b"<!");
    let mut rest = text.strip_prefix(b"<")?;
    while let [b'?' | b'!', ..] = rest {
        let end: &[u8] = if rest.starts_with(b"!--") { b"-->" } else { b"" };
        rest = &rest[memchr::memmem::find(rest, end)?..];
        rest = &rest[memchr::memchr(b'<', rest)? + 1..];
    }
    let end = rest.iter().position(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte))?;
    let name = str::from_utf8(&rest[..end]).ok()?;
    let is_closed =
        text.strip_suffix(b">").is_some_and(|text| text.ends_with(format!("</{name}").as_bytes()));
    let name = name.rsplit(':').next()?;
    (is_declared || is_closed || matches!(name, "kml" | "gpx" | "osm")).then_some(name)
}

/// The encoding that an XML declaration names.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
    encoding.is_ascii_compatible().then_some(label)
}

#[cfg_attr(not(feature = "xml"), allow(unused_variables))]
pub(super) fn table(name: &str, root: &str, text: &[u8]) -> Result<Document<'static>, Message> {
    let advice = match root {
        #[cfg(feature = "xml")]
        "kml" | "Document" | "Folder" | "Placemark" => return Ok(super::xml::kml(name, &[text])?),
        #[cfg(feature = "xml")]
        "gpx" => return Ok(super::xml::gpx(name, text)?),
        #[cfg(feature = "xml")]
        "osm" => return Ok(super::xml::osm(name, text)?),
        #[cfg(not(feature = "xml"))]
        "kml" | "gpx" | "osm" => return Err(super::foreign::lacks_feature("XML", "xml")),
        _ if root.eq_ignore_ascii_case("html") => {
            return Err(
                "the file is an HTML page; if it is a download, fetch the raw file, and if \
                        it shows a table, paste that into a spreadsheet and save it as xlsx or CSV"
                    .into(),
            );
        }
        "graphml" => return Err(by_networkx("GraphML", "read_graphml(sys.argv[1])").into()),
        "gexf" => return Err(by_networkx("GEXF", "read_gexf(sys.argv[1])").into()),
        "FeatureCollection" => super::foreign::BY_GDAL,
        "Workbook" | "document" => super::foreign::BY_SPREADSHEET,
        _ => "export the sites as CSV, with a position and a range in each row",
    };
    let root = quoted(root);
    Err(message!(
        "the file is XML with the root {root}, and of XML tg reads only KML, GPX and OSM; {advice}"
    ))
}
