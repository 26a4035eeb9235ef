//! What the page and the picture both show.

use std::borrow::Cow;

use tg_graph::{BfsOptions, BfsTree};
use tg_io::{AnyNetwork, SiteId, Sites};

use super::MapOptions;
use super::colouring::Colouring;
use super::framing::fit;
use super::groups::Groups;
use super::surface::{Disk, Offset, Surface};
use super::text::{counted, grouped, shortened};

pub struct Scene<'a> {
    pub title: String,
    pub sites: &'a Sites,
    pub groups: Groups,
    /// Without repeats.
    pub roots: Vec<SiteId>,
    /// The search from the roots, if there are any.
    pub tree: Option<BfsTree>,
    pub disks: Vec<Disk>,
    pub surface: Surface,
    /// Half the width and half the height of a view that shows every site. Neither is 0.
    pub extent: Offset,
}

impl<'a> Scene<'a> {
    pub fn new(sites: &'a Sites, options: &MapOptions) -> Self {
        let mut roots = options.roots.clone();
        roots.sort_unstable();
        roots.dedup();
        let is_globe = sites.frame().is_geographic() && sites.frame().distortion().is_none();
        let mut scene = Self {
            title: options.title.clone(),
            sites,
            groups: Groups::new(sites),
            tree: (!roots.is_empty()).then(|| sites.bfs(&roots, &BfsOptions::default())),
            roots,
            disks: disks(sites),
            surface: Surface { is_globe, centre: [0.0; 2] },
            extent: [1.0; 2],
        };
        (scene.surface, scene.extent) = fit(&scene.disks, is_globe, &|site| scene.is_shaded(site));
        scene
    }

    pub fn id(&self, site: usize) -> Cow<'a, str> {
        self.sites.ids().get(SiteId::new(site as u32)).unwrap_or_default()
    }

    /// A site's cell in the column of labels, unless that is empty.
    pub fn label(&self, site: usize) -> Option<&'a str> {
        self.sites.label_column()?.get(site, 0).filter(|label| !label.is_empty())
    }

    pub fn name(&self, site: usize) -> Cow<'a, str> {
        self.label(site).map_or_else(|| self.id(site), Cow::Borrowed)
    }

    pub fn is_root(&self, site: usize) -> bool {
        self.roots.binary_search(&SiteId::new(site as u32)).is_ok()
    }

    pub fn relays(&self, site: usize) -> bool {
        self.sites.model().relays(SiteId::new(site as u32))
    }

    /// Whether a site's range is part of the shaded area: it sends the message of the roots, or
    /// without roots any site's.
    pub fn is_shaded(&self, site: usize) -> bool {
        let is_reached = |tree: &BfsTree| tree.hops(SiteId::new(site as u32)).is_some();
        let passes_on = self.relays(site) && self.tree.as_ref().is_none_or(is_reached);
        self.sites.has_ranges() && (passes_on || self.is_root(site))
    }

    /// The site from which the search reached this one.
    pub fn parent(&self, site: usize) -> Option<usize> {
        Some(self.tree.as_ref()?.parent(SiteId::new(site as u32))?.index())
    }

    pub fn by_component(&self) -> Colouring {
        let Groups { numbers, links, .. } = &self.groups;
        // A number would tell nobody where a component lies.
        let landmark = |number: u32| {
            let members = (0..numbers.len()).rev().filter(|&site| numbers[site] == Some(number));
            let name = self.name(members.max_by_key(|&site| links.outgoing()[site])?);
            name.contains(char::is_alphabetic).then(|| shortened(&name, 24))
        };
        Colouring::by_component(&self.groups, &landmark)
    }

    /// The number of coordinates that a site has.
    pub fn dimension(&self) -> usize {
        self.sites.frame().axes().len()
    }

    /// The symbol of the unit of lengths, or nothing.
    pub fn unit(&self) -> String {
        self.sites.frame().unit().map(|unit| unit.to_string()).unwrap_or_default()
    }

    /// The size of the network, and what counts as a link.
    pub fn description(&self) -> String {
        let (sites, components) = (self.disks.len(), counted(self.groups.sizes.len(), "component"));
        let relays = self.groups.numbers.iter().flatten().count();
        let text = match relays == sites {
            true => format!("{} in {components}", counted(sites, "site")),
            false => format!(
                "{}, with {} in {components}",
                counted(sites, "site"),
                counted(relays, "relay")
            ),
        };
        text + &self.conditions()
    }

    /// What the roots reach, or without roots the description.
    pub fn subtitle(&self) -> String {
        let Some(tree) = &self.tree else { return self.description() };
        let roots = match self.roots[..] {
            [root] => shortened(&self.name(root.index()), 60),
            _ => counted(self.roots.len(), "site"),
        };
        let (reached, sites) = (grouped(tree.reached().len()), counted(self.disks.len(), "site"));
        format!("From {roots}: {reached} of {sites} reached{}", self.conditions())
    }

    fn conditions(&self) -> String {
        let (kind, is_two_way) = (self.sites.model().kind_name(), self.sites.model().is_two_way());
        let links = match (self.sites.has_ranges(), is_two_way) {
            (true, false) => String::new(),
            (true, true) => ", over two-way links only".to_owned(),
            (false, false) => format!(", over {kind} links"),
            (false, true) => format!(", over {kind} two-way links only"),
        };
        links + if self.dimension() == 3 { ", seen from above" } else { "" }
    }
}

fn disks(sites: &Sites) -> Vec<Disk> {
    let disk = |site: SiteId| {
        let [x, y, height] = match sites.network() {
            // With --project the links are those of the plane, so the map shows the plane.
            AnyNetwork::Plane(plane) if sites.frame().is_geographic() => {
                [plane[site].position[0], plane[site].position[1], 0.0]
            }
            _ => sites.coordinates(site)?,
        };
        Some(Disk {
            place: [x, y],
            height,
            radius: sites.radius(site).filter(|radius| radius.is_finite()).unwrap_or(0.0),
        })
    };
    (0..sites.len() as u32).map(SiteId::new).filter_map(disk).collect()
}
