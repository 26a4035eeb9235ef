//! The page: its style, its script and the scene in one HTML file.

pub mod data;

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::colouring::{MARGINS, RAMP};
use crate::links::{self, MOST_FOR_WHAT_IF};
use crate::relief::Relief;
use crate::standing::STANDINGS;
use crate::text::escaped;
use crate::{Map, Tiles};
use data::safe;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = concat!(include_str!("page/page.css"), include_str!("page/media.css"));

/// Each module comes after those that it imports, with one line to an import. They are joined into
/// one, so no two may declare the same name.
const MODULES: &[&str] = &[
    include_str!("page/scene.js"),
    include_str!("page/text.js"),
    include_str!("page/ground.js"),
    include_str!("page/view.js"),
    include_str!("page/curves.js"),
    include_str!("page/grid.js"),
    include_str!("page/coverage.js"),
    include_str!("page/links.js"),
    include_str!("page/graph.js"),
    include_str!("page/failures.js"),
    include_str!("page/plan.js"),
    include_str!("page/colourings.js"),
    include_str!("page/selection.js"),
    include_str!("page/mercator.js"),
    include_str!("page/tiles.js"),
    include_str!("page/server.js"),
    include_str!("page/terrain.js"),
    include_str!("page/dots.js"),
    include_str!("page/lines.js"),
    include_str!("page/labels.js"),
    include_str!("page/painter.js"),
    include_str!("page/gestures.js"),
    include_str!("page/finder.js"),
    include_str!("page/profile.js"),
    include_str!("page/session.js"),
    include_str!("page/card.js"),
    include_str!("page/panel.js"),
    include_str!("page/saving.js"),
    include_str!("page/stage.js"),
    include_str!("page/tools.js"),
    include_str!("page/main.js"),
];

/// `planner` is the `Planner` of `page/scene.js`, for a page that can ask a running program.
pub fn write(map: &Map, planner: Option<Value>, out: &mut dyn Write) -> io::Result<()> {
    let (scene, tiles) = (&map.scene, map.tiles.as_ref());
    let rows = links::rows(scene.sites, scene.groups.links.total());
    // A provider of the user's choice may send the browser on to another server.
    let servers = match tiles {
        Some(_) => "http: https:",
        None if scene.sites.frame().is_geographic() => Tiles::OSM_SERVER,
        None => "data:",
    };
    // In the template, every other piece between two `@@` is the name of what goes there.
    for (at, piece) in TEMPLATE.split("@@").enumerate() {
        match piece {
            _ if at % 2 == 0 => out.write_all(piece.as_bytes())?,
            "servers" => out.write_all(servers.as_bytes())?,
            "self" => out.write_all(if planner.is_some() { b"'self' " } else { b"" })?,
            "title" => out.write_all(escaped(&scene.title).as_bytes())?,
            "style" => out.write_all(STYLE.as_bytes())?,
            "setting" => out.write_all(safe(&setting(map, planner.as_ref())).as_bytes())?,
            "scene" => data::write(scene, rows.as_ref(), out)?,
            "links" => out.write_all(rows.as_ref().map_or(&[], |rows| &rows.text))?,
            "script" => (MODULES.iter().flat_map(|module| module.lines()))
                .filter(|line| !line.starts_with("import "))
                .try_for_each(|line| writeln!(out, "{line}"))?,
            _ => unreachable!("the template asks for {piece}"),
        }
    }
    Ok(())
}

/// The `Setting` of `page/scene.js`: all that a new relay does not change.
fn setting(map: &Map, planner: Option<&Value>) -> Value {
    let Map { scene, tiles, relief } = map;
    let (frame, shown) = (scene.sites.frame(), relief.as_ref().ok().and_then(Option::as_ref));
    let cover =
        shown.map(|relief| relief.cover_json(scene.sites, &scene.senders(true))).transpose();
    let lack = relief.as_ref().err().cloned().or(cover.as_ref().err().map(ToString::to_string));
    let radios = scene.sites.radio_settings().map(|settings| {
        json!({ "frequency": settings.frequency, "clutter": settings.clutter, "step": settings.step })
    });
    json!({
        "isGlobe": scene.surface.is_globe,
        "origin": frame.distortion().map(|_| frame.coordinates(&[0.0; 2])[..2].to_vec()),
        "dimension": scene.dimension(),
        "unit": scene.unit(),
        "centre": scene.surface.centre,
        "extent": scene.extent,
        "tiles": frame.is_geographic().then(|| tiles.as_ref().unwrap_or(&Tiles::osm()).json()),
        "showsTiles": tiles.is_some(),
        "outsized": scene.sites.outsized_warning(),
        "notices": Vec::from_iter(lack.as_deref().into_iter().chain(scene.notices())),
        "hasRanges": scene.sites.has_ranges(),
        "mostForWhatIf": MOST_FOR_WHAT_IF,
        "roots": Vec::from_iter(scene.roots.iter().map(|root| root.get())),
        "limit": scene.max_hops,
        "fileCount": scene.sites.len(),
        "ramp": RAMP,
        "standings": STANDINGS,
        "marginKinds": MARGINS,
        "radios": radios,
        "relief": shown.map(Relief::json),
        "cover": cover.ok(),
        "planner": planner,
        "saved": null,
    })
}
