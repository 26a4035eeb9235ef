//! What the page and the picture both show.

use std::borrow::Cow;

use tg_graph::{BfsOptions, BfsTree};
use tg_io::{AnyNetwork, CoverOptions, SiteId, Sites};

use super::MapOptions;
use super::colouring::Colouring;
use super::framing::fit;
use super::groups::Groups;
use super::surface::{Disk, Offset, Surface};
use super::text::{counted, grouped, shortened};

/// The metres of ground around radios that a map takes in at least, since they have no disks to show.
const AROUND_RADIOS: f64 = 400.0;

pub struct Scene<'a> {
    pub title: String,
    pub sites: &'a Sites,
    pub groups: Groups,
    /// Without repeats.
    pub roots: Vec<SiteId>,
    pub max_hops: Option<u32>,
    /// The search from the roots within that limit, if there are any.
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
        let mut search = BfsOptions::default();
        search.max_hops = options.max_hops;
        let mut scene = Self {
            title: options.title.clone(),
            sites,
            groups: Groups::new(sites),
            tree: (!roots.is_empty()).then(|| sites.bfs(&roots, &search)),
            roots,
            max_hops: options.max_hops,
            disks: disks(sites),
            surface: Surface { is_globe, centre: [0.0; 2] },
            extent: [1.0; 2],
        };
        let mut is_shaded = vec![false; sites.len()];
        scene.senders(false).iter().for_each(|site| is_shaded[site.index()] = sites.has_ranges());
        (scene.surface, scene.extent) = fit(&scene.disks, is_globe, &|site| is_shaded[site]);
        if sites.radio_settings().is_some() {
            scene.extent = scene.extent.map(|half| (half + AROUND_RADIOS).max(3.0 * AROUND_RADIOS));
        }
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

    /// The sites that send the message of the roots, or only the served ones of those. Without roots,
    /// those that relay.
    pub fn senders(&self, only_served: bool) -> Vec<SiteId> {
        let mut options = CoverOptions::new(&self.roots, self.max_hops);
        options.both = only_served && !self.roots.is_empty();
        let mut senders = self.sites.sending(&options).expect("a limit comes with roots");
        senders.retain(|site| self.relays(site.index()) || self.is_root(site.index()));
        senders
    }

    /// The dB that a link by radio has to spare.
    pub fn margin(&self, from: SiteId, to: SiteId) -> Option<f32> {
        self.sites.model().quality(from, to)?.margin
    }

    /// The site from which the search reached this one. Of radios as near to a root, the best heard.
    pub fn parent(&self, site: SiteId) -> Option<SiteId> {
        let tree = self.tree.as_ref()?;
        let parent = tree.parent(site)?;
        if self.margin(parent, site).is_none() {
            return Some(parent);
        }
        let mut senders = self.sites.links_into(site);
        senders.retain(|&from| tree.hops(from) == tree.hops(parent));
        senders.retain(|from| self.relays(from.index()) || self.is_root(from.index()));
        let margin = |&from: &SiteId| self.margin(from, site).unwrap_or(0.0);
        senders.into_iter().max_by(|a, b| margin(a).total_cmp(&margin(b)))
    }

    /// The notices of the reader. Each begins with the path of its file, whose folders are not for
    /// those who get a page.
    pub fn notices(&self) -> impl Iterator<Item = &'a str> {
        self.sites.provenance().notices.iter().map(|notice| {
            let path = notice.split_once(": ").map_or("", |(path, _)| path);
            &notice[path.rfind(std::path::is_separator).map_or(0, |at| at + 1)..]
        })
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
        format!("From {roots}: {reached} of {sites} reached{}{}", self.within(), self.conditions())
    }

    /// The hop limit, to follow a word.
    pub fn within(&self) -> String {
        self.max_hops
            .map_or(String::new(), |hops| format!(" within {}", counted(hops as usize, "hop")))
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
