//! What KML says of a placemark beside its cells: its name, and a colour for its result.

use super::text::push_xml_text;

/// The colours, as blue, green and red. The first is for no result, or for a "no".
const COLOURS: [&str; 11] = [
    "909090", "d07820", "2ca02c", "20c0e0", "0e7fff", "2827d6", "bd6794", "c277e3", "4b568c",
    "cfbe17", "22bdbc",
];

/// The columns that say what a row is about, and are no result.
const SUBJECTS: &str =
    "id from to step hop x y z longitude latitude radius height length x1 y1 x2 y2 area";

pub(super) fn head() -> String {
    let mut head = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n",
    );
    for (style, colour) in COLOURS.iter().enumerate() {
        // The usual pin is yellow, and takes no other colour.
        head += &format!(
            "<Style id=\"s{style}\"><IconStyle><color>ff{colour}</color><Icon>\
             <href>https://maps.google.com/mapfiles/kml/shapes/placemark_circle.png</href></Icon></IconStyle>\
             <LineStyle><color>ff{colour}</color></LineStyle><PolyStyle><color>66{colour}</color></PolyStyle></Style>\n"
        );
    }
    head
}

/// The name and the style of the placemark at hand.
#[derive(Default)]
pub(super) struct Heading {
    name: Vec<u8>,
    style: Option<usize>,
}

impl Heading {
    /// Takes note of a cell, as it was written, in one of tg's own columns.
    pub fn take(&mut self, column: &str, cell: &[u8]) {
        if matches!(column, "id" | "from" | "to") {
            self.name.extend(if self.name.is_empty() { &b""[..] } else { b", " });
            self.name.extend(cell);
        } else if self.style.is_none() && !SUBJECTS.split(' ').any(|subject| subject == column) {
            self.style = Some(style(column, cell));
        }
    }

    /// The start of the placemark, which is named by its first `site` if no column has named it. The next one begins afresh.
    pub fn finish(&mut self, site: &str) -> Vec<u8> {
        let Self { mut name, style } = std::mem::take(self);
        if name.is_empty() {
            push_xml_text(&mut name, site.as_bytes());
        }
        let style = format!("</name><styleUrl>#s{}</styleUrl>", style.unwrap_or(1));
        [b"<Placemark><name>", &name[..], style.as_bytes()].concat()
    }
}

/// Components take the colours in turn. Other counts have one each up to 4, and then one for each doubling.
fn style(column: &str, cell: &[u8]) -> usize {
    let number = str::from_utf8(cell).ok().and_then(|text| text.parse::<f64>().ok());
    let place = match (cell, number.map(|number| number as usize)) {
        (b"" | b"false", _) => return 0,
        (b"true", _) => 1,
        (_, Some(count)) if column == "component" || count <= 4 => count,
        (_, Some(count)) => (3 + (count - 1).ilog2() as usize).min(COLOURS.len() - 2),
        (_, None) => cell.iter().map(|&byte| usize::from(byte)).sum(),
    };
    1 + place % (COLOURS.len() - 1)
}
