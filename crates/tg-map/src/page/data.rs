//! The sites, their links and the answers about them, as the page reads them.

use std::io::{self, Write};

use serde_json::{Value, json};
use tg_graph::{BfsOptions, BfsTree, ComponentId};
use tg_io::{Paths, SiteId};

use crate::links::{self, MOST_FOR_WHAT_IF, Rows};
use crate::scene::Scene;

/// The `Scene` of `page/scene.js`.
pub fn write(scene: &Scene, rows: Option<&Rows>, out: &mut dyn Write) -> io::Result<()> {
    let colouring = scene.by_component();
    let legend = colouring.legend.iter().map(|entry| {
        let classes = Vec::from_iter(entry.classes.clone());
        json!({ "label": entry.label, "note": entry.note, "classes": classes })
    });
    let general = json!({
        "description": scene.description(),
        "margins": links::margins(scene),
        "linkCount": scene.groups.links.total(),
        "source": scene.groups.source,
        "caption": colouring.caption.join(" "),
        "palette": colouring.palette,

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

/// JSON without a `<`, so that no text of the user's can end the element that holds it.
pub fn safe(value: &Value) -> String {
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
        let mast = |site| {
            let metres = sites.mast(SiteId::new(site as u32)).unwrap_or_default();
            json!(metres.map(|metres| (metres * 100.0).round() / 100.0))
        };
        self.of_sites("masts", sites.radio_settings().is_some(), &mast)?;
        self.of_sites("numbers", true, &|site| groups.numbers[site].into())?;
        self.list("sizes", groups.sizes.len(), &|number| groups.sizes[number].into())?;
        let (kept, width) = (sites.kept(), sites.kept().names().len());
        self.list("kept", kept.rows() * width, &|at| kept.get(at / width, at % width).into())
    }

    /// What the page needs beside the rows of links, or in place of them.
    fn links(&mut self, rows: Option<&Rows>) -> io::Result<()> {
        let Scene { sites, groups, roots, .. } = self.scene;
        let order = rows.map_or(&[][..], |rows| rows.order);
        self.list("order", order.len(), &|slot| order[slot].get().into())?;
        self.of_sites("outgoing", rows.is_none(), &|site| groups.links.outgoing()[site].into())?;
        self.of_sites("incoming", rows.is_none(), &|site| groups.links.incoming()[site].into())?;
        for (name, reverse) in [("parentsDown", false), ("parentsUp", true)] {
            let search = || sites.bfs(roots, &BfsOptions::default().with_reverse(reverse));
            let tree = self.are_roots_fixed().then(search);
            let parent = |tree: &BfsTree, site| tree.parent(SiteId::new(site as u32));
            let parent =
                |site| tree.as_ref().and_then(|tree| parent(tree, site)).map(SiteId::get).into();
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

    /// Whether there are roots, and too many links for the page to search from them.
    fn are_roots_fixed(&self) -> bool {
        !self.scene.roots.is_empty() && self.scene.groups.links.total() > MOST_FOR_WHAT_IF
    }

    /// What failures do, where the page cannot find that by itself.
    fn critical(&mut self) -> io::Result<()> {
        let (Scene { sites, roots, max_hops, .. }, is_fixed) = (self.scene, self.are_roots_fixed());
        let service = is_fixed.then(|| sites.service(roots, *max_hops));
        let one_way =
            |paths| is_fixed.then(|| sites.critical_within(roots, paths, *max_hops).ok())?;
        let lists = [
            ("critical", (!is_fixed).then(|| sites.critical(&[], false))),
            ("criticalDown", one_way(Paths::FromRoots)),
            ("criticalUp", one_way(Paths::ToRoots)),
            ("criticalBoth", service.as_ref().map(|service| service.critical().ranked())),
        ];
        for (name, ranked) in lists {
            let ranked = ranked.unwrap_or_default();
            self.list(name, ranked.len(), &|at| json!([ranked[at].0.get(), ranked[at].1]))?;
        }
        let safe = service.as_ref().map_or(&[][..], |service| service.safe());
        self.list("safe", safe.len(), &|site| u8::from(safe[site]).into())
    }
}
