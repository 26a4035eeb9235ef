//! All that is known of the ground at one moment.
//!
//! The sources make *parts*, in order: a run of files, or one address. A part's files make *layers*,
//! each on one lattice, and a layer is loaded in *pages*. Asking for a height never reads anything.
//! It says what is lacking, a question gathers those [`Needs`], and `load` makes the next `Ground`.
//! So threads share one without locks, and only ground that some answer turns on is ever read.

mod layer;
mod load;
pub(crate) mod page;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub(crate) use layer::{Layer, tidy_spacing};
use page::Key;

use crate::download::Server;
use crate::files::Raster;
use crate::{Bounds, Error, Notice, Tile};

/// The step where no file gives one.
const FLAT_STEP: f64 = 90.0;

/// A part, and a layer in it.
pub(crate) type LayerId = [usize; 2];

/// Something that must be loaded before a height is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Want {
    /// Of a part.
    Tile(usize, Tile),
    Page(LayerId, Key),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Height {
    /// In metres, and the layer that has it unless it is the sea.
    Known(f64, Option<LayerId>),
    Wanted(Want),
    Missing,
}

/// What kept some heights from being known.
#[derive(Debug, Default)]
pub(crate) struct Needs {
    pub wants: BTreeSet<Want>,
    /// With a place in each.
    pub missing: BTreeMap<Tile, [f64; 2]>,
}

impl Needs {
    pub fn is_empty(&self) -> bool {
        self.wants.is_empty() && self.missing.is_empty()
    }

    /// The height if it is known. If not, what it needs is noted.
    #[inline]
    pub fn height(&mut self, ground: &Ground, place: [f64; 2]) -> Option<f64> {
        match ground.height(place) {
            Height::Known(height, _) => return Some(height),
            Height::Wanted(want) => _ = self.wants.insert(want),
            Height::Missing => _ = self.missing.entry(Tile::at(place)).or_insert(place),
        }
        None
    }

    /// Takes in those of one piece of work. While that waits for ground, it is too early to say
    /// that it needs what is missing.
    pub fn add(&mut self, other: Self) {
        if other.wants.is_empty() {
            for (tile, place) in other.missing {
                self.missing.entry(tile).or_insert(place);
            }
        }
        self.wants.extend(other.wants);
    }

    pub fn refuse_missing(&self) -> Result<(), Error> {
        let Some(&[longitude, latitude]) = self.missing.values().next() else { return Ok(()) };
        let tiles = self.missing.keys().copied().collect();
        Err(Error::MissingGround { tiles, longitude, latitude })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Part {
    pub layers: Vec<Layer>,
    pub server: Option<Arc<Server>>,
    /// The tiles that were asked of the server, and whether it has them.
    pub asked: BTreeMap<Tile, bool>,
    /// Files that are an error only where they are needed.
    pub damaged: BTreeMap<Tile, Error>,
}

impl Part {
    /// Adds a file, which counts after the others.
    pub fn add(&mut self, raster: Raster) {
        // A server's tiles do not overlap, so their order is free.
        let first = if self.server.is_some() { 0 } else { self.layers.len().saturating_sub(1) };
        for layer in &mut self.layers[first..] {
            if let Some(at) = layer.fit(&raster.header) {
                return layer.add(raster, at);
            }
        }
        let mut layer = Layer::new(&raster.header);
        let at = layer.fit(&raster.header).unwrap_or_default();
        layer.add(raster, at);
        self.layers.push(layer);
    }

    fn is_unopened(&self, tile: Tile) -> bool {
        self.damaged.contains_key(&tile) || self.server.is_some() && !self.asked.contains_key(&tile)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Ground {
    pub parts: Vec<Part>,
    /// Whether what no part has is at height 0.
    pub is_sea: bool,
    /// What there is to say about the files.
    pub doubts: Vec<Notice>,
    pub voids_filled: u64,
    /// Of all pages.
    pub bytes: usize,
    /// The tiles that were asked of any server, not of the cache.
    pub downloads: usize,
}

impl Ground {
    pub fn layer(&self, [part, layer]: LayerId) -> &Layer {
        &self.parts[part].layers[layer]
    }

    pub fn layers(&self) -> impl Iterator<Item = (LayerId, &Layer)> {
        let parts = self.parts.iter().enumerate();
        parts.flat_map(|(at, part)| part.layers.iter().enumerate().map(move |(i, l)| ([at, i], l)))
    }

    #[inline]
    pub fn height(&self, place: [f64; 2]) -> Height {
        for (at, part) in self.parts.iter().enumerate() {
            let is_lazy = part.server.is_some() || !part.damaged.is_empty();
            if is_lazy && part.is_unopened(Tile::at(place)) {
                return Height::Wanted(Want::Tile(at, Tile::at(place)));
            }
            for (index, layer) in part.layers.iter().enumerate() {
                let Some((key, within)) = layer.find(place) else { continue };
                let Some(page) = layer.pages.get(&key) else {
                    return Height::Wanted(Want::Page([at, index], key));
                };
                if let Some(value) = page.as_ref().and_then(|page| page.value(within)) {
                    return Height::Known(value * layer.scale + layer.offset, Some([at, index]));
                }
            }
            // Copernicus leaves a tile's last half cell to the tiles to the south and the east.
            if is_lazy && part.asked.get(&Tile::at(place)) == Some(&true) {
                let tile = Tile::at([place[0] + 0.001, place[1] - 0.001]);
                if part.is_unopened(tile) {
                    return Height::Wanted(Want::Tile(at, tile));
                }
            }
        }
        if self.is_sea { Height::Known(0.0, None) } else { Height::Missing }
    }

    /// The layer that has a place whose ground is loaded.
    pub fn layer_at(&self, place: [f64; 2]) -> Option<LayerId> {
        match self.height(place) {
            Height::Known(_, layer) => layer,
            _ => None,
        }
    }

    /// A box outside which all ground is missing, if there is one.
    pub fn extent(&self) -> Option<Bounds> {
        let is_open = |part: &Part| part.server.is_some() || !part.damaged.is_empty();
        if self.is_sea || self.parts.iter().any(is_open) {
            return None;
        }
        Bounds::of(self.layers().flat_map(|(_, layer)| &layer.members).map(|member| member.bounds))
    }

    /// Whether a file or a server may have ground in a box, among the layers that `counts` picks.
    pub fn may_have(&self, bounds: &Bounds, counts: &dyn Fn(LayerId) -> bool) -> bool {
        let in_file = |(id, layer): (LayerId, &Layer)| {
            counts(id) && layer.members.iter().any(|member| member.bounds.meets(bounds))
        };
        // What a part has not opened yet would be its next layer.
        let unopened = |(at, part): (usize, &Part)| {
            counts([at, part.layers.len()]) && bounds.tiles().any(|tile| part.is_unopened(tile))
        };
        self.layers().any(in_file) || self.parts.iter().enumerate().any(unopened)
    }

    /// The north-south size of a cell of the finest file, in metres.
    pub fn step(&self) -> f64 {
        let promised = self.parts.iter().filter_map(|part| part.server.as_ref()?.cell);
        let cells = self.layers().map(|(_, layer)| layer.cell());
        cells.chain(promised).reduce(f64::min).unwrap_or(FLAT_STEP)
    }

    /// Notes what had to be assumed about a file, unless it was about another already.
    pub fn doubt(&mut self, raster: &Raster) {
        for doubt in raster.doubts() {
            let kind = std::mem::discriminant(&doubt);
            if !self.doubts.iter().any(|known| std::mem::discriminant(known) == kind) {
                self.doubts.push(doubt);
            }
        }
    }

    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = self.doubts.clone();
        for part in &self.parts {
            let credit = part.server.as_ref().and_then(|server| server.credit);
            if let Some(text) = credit.filter(|_| !part.layers.is_empty()) {
                notices.push(Notice::Credit { text: text.into() });
            }
            let tiles = Vec::from_iter(part.asked.iter().filter(|t| !t.1).map(|t| *t.0));
            if !tiles.is_empty() {
                notices.push(Notice::NotOnServer { tiles });
            }
        }
        if self.voids_filled > 0 {
            notices.push(Notice::VoidsFilled { samples: self.voids_filled });
        }
        notices
    }
}
