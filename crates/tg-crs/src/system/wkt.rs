//! Well-known text, as in a `.prj` file.

use proj4wkt::builder::Node;
use proj4wkt::{Builder, Formatter};

use super::{Kind, System};
use crate::definition::Definition;
use crate::{Crs, DatumShift, Error};

/// Real descriptions nest some six deep, and the parser recurses.
const DEEPEST: i32 = 24;

/// ESRI's text names a datum and says no more of it. These are the letters and digits with which
/// the names of common old datums begin, ESRI's and EPSG's, and a system on each.
const DATUMS: [(&[&str], u32); 29] = [
    (&["amersfoort"], 4289),
    (&["australian1966", "australiangeodeticdatum1966"], 4202),
    (&["australian1984", "australiangeodeticdatum1984"], 4203),
    (&["belge1972", "reseaunationalbelge1972"], 4313),
    (&["ch1903"], 4149),
    (&["deutscheshauptdreiecksnetz"], 4314),
    (&["european1950", "europeandatum1950"], 4230),
    (&["ggrs1987", "greekgeodeticreferencesystem1987"], 4121),
    (&["hungarian1972", "hungariandatum1972"], 4237),
    (&["israel"], 4141),
    (&["korean1985"], 4162),
    (&["luxembourg1930"], 4181),
    (&["mgi1901"], 3906),
    (&["mgi", "militargeographischeinstitut"], 4312),
    (&["montemario"], 4265),
    (&["newzealand1949", "newzealandgeodeticdatum1949"], 4272),
    (&["northamerican1927", "northamericandatum1927"], 4267),
    (&["ntf", "nouvelletriangulationfrancaise"], 4275),
    (&["osgb1936", "ordnancesurveyofgreatbritain1936"], 4277),
    (&["provisionalsamerican1956", "provisionalsouthamericandatum1956"], 4248),
    (&["pulkovo1942adj1958", "pulkovo194258"], 4179),
    (&["pulkovo1942adj1983", "pulkovo194283"], 4178),
    (&["pulkovo1942"], 4284),
    (&["rt1990", "riketskoordinatsystem1990"], 4124),
    (&["southamerican1969", "southamericandatum1969"], 4618),
    (&["sjtsk", "systemoftheunifiedtrigonometricalcadastralnetwork"], 4156),
    (&["tm65", "tm75", "geodeticdatumof1965"], 4299),
    (&["tokyo"], 4301),
    (&["vietnam2000"], 4756),
];

/// How the names of the projections begin that are true only near the equator.
const STRETCHING: [&str; 8] = [
    "mercator",
    "popularvisualisation",
    "equidistantcylindrical",
    "equirectangular",
    "platecarree",
    "miller",
    "cylindricalequalarea",
    "lambertcylindrical",
];

pub(crate) fn system(text: &str) -> System {
    let name = text.split('"').nth(1).unwrap_or(text);
    let first = match first_system(text) {
        Ok(first) => first,
        Err(why) => return System::unknown(name, why),
    };
    let name = if name.is_empty() { first.split('"').nth(1).unwrap_or(name) } else { name };
    let Ok(node) = Builder::new().parse(first) else {
        return System::unknown(name, Error::Unreadable("it is not well-known text".into()));
    };
    let (kind, metres) = match &node {
        Node::GEOGCRS(_) => (Kind::Geographic, None),
        Node::GEOCCRS(_) => (Kind::Geocentric, None),
        Node::PROJCRS(system) => {
            let method = letters(system.projection.method.name);
            let is_stretched = STRETCHING.iter().any(|start| method.starts_with(start));
            let kind = if is_stretched { Kind::Stretched } else { Kind::Projected };
            (kind, Some(system.unit.as_ref().map_or(1.0, |unit| unit.factor)))
        }
        Node::OTHER("LOCAL_CS" | "ENGCRS" | "ENGINEERINGCRS") => (Kind::Local, local_unit(first)),
        _ => (Kind::Unknown, None),
    };
    let metres = metres.filter(|metres| *metres > 0.0 && metres.is_finite());
    System { name: name.to_owned(), kind, metres, crs: convert(&node) }.or_code(own_code(first))
}

/// The EPSG code that ends a text, which is that of the whole system.
fn own_code(text: &str) -> Option<u32> {
    let (_, end) = text.strip_suffix("]]")?.rsplit_once("[\"EPSG\",")?;
    end.trim_matches(['"', ' ']).parse().ok()
}

/// The parser passes over a local system, and with it over its unit.
fn local_unit(text: &str) -> Option<f64> {
    let (name, rest) = text.split_once("UNIT[\"")?.1.split_once("\",")?;
    rest.split([',', ']'])
        .next()?
        .trim()
        .parse()
        .ok()
        .filter(|_| !name.eq_ignore_ascii_case("unknown"))
}

fn letters(name: &str) -> String {
    name.to_ascii_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}

fn convert(node: &Node) -> Result<Crs, Error> {
    let base = match node {
        Node::GEOGCRS(system) | Node::GEOCCRS(system) => system,
        Node::PROJCRS(system) => &system.geogcs,
        _ => return Err(Error::Unsupported("it is not tied to the globe".into())),
    };
    // GDAL adds the parameters themselves where the text would mislead, as for web maps.
    if let Node::PROJCRS(system) = node
        && let Some(parameters) = system.proj4_extension
    {
        return Crs::new(Definition::parse(parameters), None);
    }
    let mut parameters = Vec::new();
    Formatter::new(&mut parameters).format(node).map_err(|error| match node {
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
    let name = letters(name.strip_prefix("D_").unwrap_or(name));
    let known = DATUMS.iter().find(|(starts, _)| starts.iter().any(|s| name.starts_with(s)));
    known.map(|&(_, code)| code)
}
