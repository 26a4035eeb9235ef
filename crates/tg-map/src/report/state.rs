//! The figures of a network, before a change or after it.

use tg_io::{CoverOptions, SiteId, Sites};
use tg_terrain::Notice;

use crate::MapOptions;
use crate::scene::Scene;
use crate::standing::Standing;
use crate::surface::{dot, unit_vector};
use crate::text::{grouped, shortened, three_digits, tidy};

/// An area over terrain has about so many cells from one end of the sites to the other,
const CELLS_ACROSS: f64 = 400.0;
/// and none of fewer metres than this, since radios are followed far beyond the sites.
const LEAST_CELL: f64 = 90.0;

pub struct State<'a> {
    pub scene: Scene<'a>,
    pub standings: Vec<Standing>,
    /// The sites whose failure leaves others unserved, with how many, largest first.
    pub critical: Vec<(SiteId, u32)>,
    /// What the served sites cover, or why that is not known.
    pub area: Result<f64, String>,
    /// Whether that area ends before their signal does.
    pub is_area_cut: bool,
}

impl<'a> State<'a> {
    /// `cell` is that of an area over terrain.
    pub fn new(sites: &'a Sites, options: &MapOptions, cell: Option<f64>) -> Self {
        let scene = Scene::new(sites, options);
        let service = sites.service(&scene.roots, scene.max_hops);
        let (senders, mut is_area_cut) = (scene.senders(true), false);
        let area = match cell {
            _ if scene.roots.is_empty() || senders.is_empty() => Ok(0.0),
            Some(cell) => sites.cover_grid_of(&senders, cell, None).map(|cover| {
                is_area_cut = cover.notices.iter().any(|notice| {
                    matches!(
                        notice,
                        Notice::CoverageEndsWithGround { .. } | Notice::CoverageEndsAtRange { .. }
                    )
                });
                cover.area()
            }),
            None => {
                let mut wanted = CoverOptions::new(&scene.roots, scene.max_hops);
                wanted.both = true;
                sites.cover_region_with(&wanted).map(|region| region.area())
            }
        };
        Self {
            standings: Standing::of_all(sites, &scene.roots, &service),
            critical: service.critical().ranked(),
            area: area.map_err(|why| why.to_string()),
            is_area_cut,
            scene,
        }
    }

    /// Those of the file's own sites.
    pub fn own(&self) -> &[Standing] {
        &self.standings[..self.scene.sites.own_len()]
    }

    /// How many of them stand at least so well.
    pub fn count(&self, least: Standing) -> usize {
        self.own().iter().filter(|&&standing| standing >= least).count()
    }

    pub fn area_in_words(&self) -> Option<String> {
        let (area, unit) = (*self.area.as_ref().ok()?, self.scene.unit());
        let (area, unit) =
            if unit == "m" && area >= 1e5 { (area / 1e6, "km") } else { (area, &*unit) };
        let number = match three_digits(area) {
            area if (1e3..1e12).contains(&area) => grouped(area as usize),
            area => tidy(area),
        };
        Some(if unit.is_empty() {
            format!("{number} square units")
        } else {
            format!("{number} {unit}²")
        })
    }

    /// Whether a site is served, and passes on what it hears.
    pub fn is_way_in(&self, site: usize) -> bool {
        self.standings[site].is_served() && (self.scene.relays(site) || self.scene.is_root(site))
    }
}

/// What a sentence calls a site.
pub fn name(scene: &Scene, site: usize) -> String {
    let name = shortened(&scene.name(site), 32);
    if name.contains(char::is_alphabetic) { name } else { format!("site {name}") }
}

/// A point for a place, so that a nearer place has a nearer point.
pub fn point(scene: &Scene, [x, y]: [f64; 2], z: f64) -> [f64; 3] {
    if scene.surface.is_globe { unit_vector([x, y]) } else { [x, y, z] }
}

pub fn square_distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    let way = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    dot(way, way)
}

/// The metres along a cell of an area over terrain.
pub fn cell(scene: &Scene) -> Option<f64> {
    let across = 2.0 * scene.extent[0].max(scene.extent[1]);
    let step = scene.sites.radio_settings()?.step.unwrap_or(LEAST_CELL);
    Some((across / CELLS_ACROSS).max(LEAST_CELL).max(step))
}

/// The root where none is named: of the file's sites that stay, that of the largest component with
/// the most links.
pub fn stand_in(scene: &Scene, gone: &[SiteId]) -> SiteId {
    let (numbers, links) = (&scene.groups.numbers, scene.groups.links.outgoing());
    let rank = |site: &SiteId| {
        (gone.contains(site), numbers[site.index()].unwrap_or(u32::MAX), !links[site.index()])
    };
    (0..scene.sites.own_len() as u32).map(SiteId::new).min_by_key(rank).unwrap_or(SiteId::new(0))
}
