//! The page: its style, its script and the scene in one HTML file.

use std::io::{self, Write};

use serde_json::{Value, json};
use tg_graph::{BfsOptions, BfsTree, ComponentId};
use tg_io::SiteId;

use super::Tiles;
use super::colouring::RAMP;
use super::links::{self, MOST_FOR_WHAT_IF, Rows};
use super::scene::Scene;
use super::text::escaped;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");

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
    include_str!("page/plan.js"),
    include_str!("page/colourings.js"),
    include_str!("page/selection.js"),
    include_str!("page/mercator.js"),
    include_str!("page/tiles.js"),
    include_str!("page/dots.js"),
    include_str!("page/lines.js"),
    include_str!("page/labels.js"),
    include_str!("page/painter.js"),
    include_str!("page/gestures.js"),
    include_str!("page/finder.js"),
    include_str!("page/card.js"),
    include_str!("page/panel.js"),
    include_str!("page/main.js"),
];

pub fn write(scene: &Scene, tiles: Option<&Tiles>, out: &mut dyn Write) -> io::Result<()> {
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
            "title" => out.write_all(escaped(&scene.title).as_bytes())?,
            "subtitle" => out.write_all(escaped(&scene.description()).as_bytes())?,
            "style" => out.write_all(STYLE.as_bytes())?,
            "scene" => write_scene(scene, tiles, rows.as_ref(), out)?,
            "links" => out.write_all(rows.as_ref().map_or(&[], |rows| &rows.text))?,
            "script" => (MODULES.iter().flat_map(|module| module.lines()))
                .filter(|line| !line.starts_with("import "))
                .try_for_each(|line| writeln!(out, "{line}"))?,
            _ => unreachable!("the template asks for {piece}"),
        }
    }
    Ok(())
}

/// The JSON object that `page/scene.js` describes.
fn write_scene(
    scene: &Scene,
    tiles: Option<&Tiles>,
    rows: Option<&Rows>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (frame, colouring) = (scene.sites.frame(), scene.by_component());
    let legend = colouring.legend.iter().map(|entry| {
        let classes = Vec::from_iter(entry.classes.clone());
        json!({ "label": entry.label, "note": entry.note, "classes": classes })
    });
    let notices = scene.sites.provenance().notices.iter().map(|notice| without_folder(notice));
    let general = json!({
        "isGlobe": scene.surface.is_globe,
        "origin": frame.distortion().map(|_| frame.coordinates(&[0.0; 2])[..2].to_vec()),
        "dimension": scene.dimension(),
        "unit": scene.unit(),
        "centre": scene.surface.centre,
        "extent": scene.extent,
        "tiles": frame.is_geographic().then(|| tiles.unwrap_or(&Tiles::osm()).json()),
        "showsTiles": tiles.is_some(),
        "outsized": scene.sites.outsized_warning(),
        "notices": Vec::from_iter(notices),
        "hasRanges": scene.sites.has_ranges(),
        "linkCount": scene.groups.links.total(),
        "mostForWhatIf": MOST_FOR_WHAT_IF,
        "roots": Vec::from_iter(scene.roots.iter().map(|root| root.get())),
        "source": scene.groups.source,
        "caption": colouring.caption.join(" "),
        "palette": colouring.palette,
        "ramp": RAMP,
        "legend": legend.collect::<Value>(),
        "keptNames": scene.sites.kept().names(),
    });
    write!(out, "{}", safe(&general).strip_suffix('}').unwrap_or_default())?;
    let mut lists = Lists { scene, out };
    lists.of_sites("classes", true, &|site| colouring.classes[site].into())?;
    lists.sites()?;
    lists.links(rows)?;
    lists.reach()?;
    lists.critical()?;
    write!(out, "}}")
}

/// A notice begins with the path of its file, whose folders are not for the readers of the page.
fn without_folder(notice: &str) -> &str {
    let path = notice.split_once(": ").map_or("", |(path, _)| path);
    &notice[path.rfind(std::path::is_separator).map_or(0, |at| at + 1)..]
}

/// JSON without a `<`, so that no text of the user's can end the element that holds it.
fn safe(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// Each list is written as it is made, since a `Value` of them all would be large.
struct Lists<'a> {
    scene: &'a Scene<'a>,
    out: &'a mut dyn Write,
}

impl Lists<'_> {
    fn list(&mut self, name: &str, length: usize, item: &dyn Fn(usize) -> Value) -> io::Result<()> {
        write!(self.out, ",\n\"{name}\":[")?;
        for at in 0..length {
            write!(self.out, "{}{}", if at == 0 { "" } else { "," }, safe(&item(at)))?;
        }
        write!(self.out, "]")
    }

    /// An item for each site, or an empty list if it is not needed.
    fn of_sites(
        &mut self,
        name: &str,
        is_needed: bool,
        item: &dyn Fn(usize) -> Value,
    ) -> io::Result<()> {
        self.list(name, if is_needed { self.scene.disks.len() } else { 0 }, item)
    }

    fn sites(&mut self) -> io::Result<()> {
        let scene @ Scene { sites, disks, groups, .. } = self.scene;
        self.of_sites("ids", true, &|site| scene.id(site).into())?;
        let label = |site| scene.label(site).unwrap_or_default().into();
        self.of_sites("labels", sites.label_column().is_some(), &label)?;
        self.of_sites("x", true, &|site| disks[site].place[0].into())?;
        self.of_sites("y", true, &|site| disks[site].place[1].into())?;
        self.of_sites("z", scene.dimension() == 3, &|site| disks[site].height.into())?;
        self.of_sites("radii", true, &|site| disks[site].radius.into())?;
        self.of_sites("numbers", true, &|site| groups.numbers[site].into())?;
        self.list("sizes", groups.sizes.len(), &|number| groups.sizes[number].into())?;
        let (kept, width) = (sites.kept(), sites.kept().names().len());
        self.list("kept", kept.rows() * width, &|at| kept.get(at / width, at % width).into())
    }

    /// What the page needs beside the rows of links, or in place of them.
    fn links(&mut self, rows: Option<&Rows>) -> io::Result<()> {
        let Scene { sites, groups, roots, tree, .. } = self.scene;
        let order = rows.map_or(&[][..], |rows| rows.order);
        self.list("order", order.len(), &|slot| order[slot].get().into())?;
        self.of_sites("outgoing", rows.is_none(), &|site| groups.links.outgoing()[site].into())?;
        self.of_sites("incoming", rows.is_none(), &|site| groups.links.incoming()[site].into())?;
        let down = tree.as_ref().filter(|_| groups.links.total() > MOST_FOR_WHAT_IF);
        let up = down.map(|_| sites.bfs(roots, &BfsOptions::default().with_reverse(true)));
        for (name, tree) in [("parentsDown", down), ("parentsUp", up.as_ref())] {
            let parent = |tree: &BfsTree, site| tree.parent(SiteId::new(site as u32));
            let parent = |site| tree.and_then(|tree| parent(tree, site)).map(SiteId::get).into();
            self.of_sites(name, tree.is_some(), &parent)?;
        }
        Ok(())
    }

    /// The DAG that says who reaches whom.
    fn reach(&mut self) -> io::Result<()> {
        let components = self.scene.sites.reach_components();
        let arrivals = components.arrivals().unwrap_or_default();
        for (name, vertices) in [("departures", components.of_sites()), ("arrivals", arrivals)] {
            self.list(name, vertices.len(), &|site| ComponentId::get(vertices[site]).into())?;
        }
        let (starts, targets) = components.dag().rows();
        self.list("starts", starts.len(), &|at| starts[at].into())?;
        self.list("targets", targets.len(), &|at| targets[at].into())
    }

    /// The critical sites that the page cannot find by itself.
    fn critical(&mut self) -> io::Result<()> {
        let Scene { sites, groups, roots, .. } = self.scene;
        let are_roots_fixed = !roots.is_empty() && groups.links.total() > MOST_FOR_WHAT_IF;
        let questions = [
            ("critical", !are_roots_fixed, &[][..], false),
            ("criticalDown", are_roots_fixed, roots, false),
            ("criticalUp", are_roots_fixed, roots, true),
        ];
        for (name, is_needed, roots, reverse) in questions {
            let ranked = if is_needed { sites.critical(roots, reverse) } else { Vec::new() };
            self.list(name, ranked.len(), &|at| json!([ranked[at].0.get(), ranked[at].1]))?;
        }
        Ok(())
    }
}
