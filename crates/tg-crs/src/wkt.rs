//! Well-known text, as in a `.prj` file.

use proj4wkt::builder::Node;
use proj4wkt::{Builder, Formatter};

use crate::definition::Definition;
use crate::{Crs, DatumShift, Error};

/// Real descriptions nest some six deep, and the parser recurses.
const DEEPEST: i32 = 24;

/// ESRI's text names a datum and says no more of it. These are the letters and digits with which
/// the names of common old datums begin, ESRI's and EPSG's, and a system on each.
const DATUMS: [(&[&str], u32); 19] = [
    (&["amersfoort"], 4289),
    (&["australian1966", "australiangeodeticdatum1966"], 4202),
    (&["australian1984", "australiangeodeticdatum1984"], 4203),
    (&["belge1972", "reseaunationalbelge1972"], 4313),
    (&["ch1903"], 4149),
    (&["deutscheshauptdreiecksnetz"], 4314),
    (&["european1950", "europeandatum1950"], 4230),
    (&["ggrs1987", "greekgeodeticreferencesystem1987"], 4121),
    (&["hungarian1972", "hungariandatum1972"], 4237),
    (&["mgi1901"], 3906),
    (&["mgi", "militargeographischeinstitut"], 4312),
    (&["montemario"], 4265),
    (&["newzealand1949", "newzealandgeodeticdatum1949"], 4272),
    (&["northamerican1927", "northamericandatum1927"], 4267),
    (&["ntf", "nouvelletriangulationfrancaise"], 4275),
    (&["osgb1936", "ordnancesurveyofgreatbritain1936"], 4277),
    (&["sjtsk", "systemoftheunifiedtrigonometricalcadastralnetwork"], 4156),
    (&["tm65", "tm75", "geodeticdatumof1965"], 4299),
    (&["tokyo"], 4301),
];

pub(crate) fn read(text: &str) -> Result<Crs, Error> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let node = Builder::new()
        .parse(first_system(text)?)
        .map_err(|_| Error::Unreadable("it is not well-known text".into()))?;
    let base = match &node {
        Node::GEOGCRS(system) | Node::GEOCCRS(system) => system,
        Node::PROJCRS(system) => &system.geogcs,
        _ => return Err(Error::Unsupported("it is not tied to the globe".into())),
    };
    // GDAL adds the parameters themselves where the text would mislead, as for web maps.
    if let Node::PROJCRS(system) = &node
        && let Some(parameters) = system.proj4_extension
    {
        return Crs::new(Definition::parse(parameters), None);
    }
    let mut parameters = Vec::new();
    Formatter::new(&mut parameters).format(&node).map_err(|error| match &node {
        Node::PROJCRS(system) => {
            Error::Unsupported(format!("its projection is {}", system.projection.method.name))
        }
        _ => Error::Unreadable(error.to_string()),
    })?;
    let mut definition = Definition::parse(&String::from_utf8_lossy(&parameters));
    // The sphere of a web map stands for WGS 84 itself.
    if definition.get("R").is_some() && definition.datum_shift() == DatumShift::Needless {
        definition.set("nadgrids", "@null");
    }
    if base.datum.to_wgs84.is_empty() {
        let stated = base.authority.as_ref().filter(|by| by.name.eq_ignore_ascii_case("EPSG"));
        let code = stated.and_then(|by| by.code.parse().ok()).or(code_of_datum(base.datum.name));
        if let Some(known) = code.and_then(|code| Definition::of_code(code).ok()) {
            definition.take_shift(&known);
        }
    }
    Crs::new(definition, Some(base.unit.as_ref().map_or(1.0, |unit| unit.factor.to_degrees())))
}

/// The horizontal system, without what wraps it or follows it, such as a system of heights.
fn first_system(text: &str) -> Result<&str, Error> {
    let is_wrapper = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS"].iter().any(|k| text.starts_with(k));
    let keywords = ["PROJCS[", "PROJCRS[", "GEOGCS[", "GEOGCRS[", "GEODCRS["];
    let inner = keywords.iter().filter_map(|keyword| text.find(keyword)).min();
    let text = &text[inner.filter(|_| is_wrapper).unwrap_or(0)..];
    let (mut depth, mut is_quoted) = (0, false);
    for (at, letter) in text.char_indices() {
        match letter {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '[' | '(' if depth == DEEPEST => break,
            '[' | '(' => depth += 1,
            ']' | ')' if depth == 1 => return Ok(&text[..=at]),
            ']' | ')' => depth -= 1,
            _ => {}
        }
    }
    Err(Error::Unreadable("it is not well-known text, or it is cut short".into()))
}

fn code_of_datum(name: &str) -> Option<u32> {
    let name = name.strip_prefix("D_").unwrap_or(name).to_ascii_lowercase();
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let known = DATUMS.iter().find(|(starts, _)| starts.iter().any(|s| name.starts_with(s)));
    known.map(|&(_, code)| code)
}
