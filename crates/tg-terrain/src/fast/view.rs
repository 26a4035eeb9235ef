//! The loaded pages of one layer, as a table.

use tg_geom::sphere::EARTH_RADIUS;

use crate::ground::page::{CELLS, GAP, Key, SAMPLES, Samples};
use crate::ground::{Ground, Layer, LayerId};

/// The most pages in a table: those of the globe at 1″.
const MOST_PAGES: i64 = 1 << 24;

/// The most pages along a table, so that its columns and rows are exact in f32.
const MOST_ALONG: i64 = 1 << 13;

static UNKNOWN: [i16; SAMPLES] = [GAP; SAMPLES];
static SEA: [i16; SAMPLES] = [0; SAMPLES];

#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    Whole(&'a [i16; SAMPLES]),
    Fine(&'a [f32; SAMPLES]),
}

/// Pages by rows, and last the one for every place outside.
pub(super) enum Table<'a> {
    /// Two neighbours are one load here, which makes it much the faster.
    Whole(Vec<&'a [i16; SAMPLES]>),
    Mixed(Vec<Entry<'a>>),
}

pub(super) struct View<'a> {
    layer: Option<&'a Layer>,
    /// The table's first page. Columns and rows of the view count from its first sample.
    corner: Key,
    /// In pages.
    pub size: [f32; 2],
    pub table: Table<'a>,
    pub scale: f32,
    pub offset: f64,
    /// The most metres between two neighbouring samples.
    pub steepest: f32,
    /// Whether the ground may know a height that the view does not.
    pub is_partial: bool,
}

/// Where a place is in a view, with NaN if that cannot be said.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    /// Its column and row.
    pub at: [f64; 2],
    /// How each changes with a metre along each axis of space.
    pub slopes: [[f64; 3]; 2],
    /// Its metres from the Earth's axis. The nearer, the more a great circle bends in a lattice.
    pub girth: f64,
}

impl<'a> View<'a> {
    pub fn new(ground: &'a Ground, id: Option<LayerId>, places: &[[f64; 2]]) -> Self {
        // Stations at sea see the first layer, as well as any.
        let id = id.or_else(|| Some(ground.layers().next()?.0));
        let outside = if ground.parts.is_empty() { &SEA } else { &UNKNOWN };
        let mut view = Self {
            layer: None,
            corner: [0; 2],
            size: [0.0; 2],
            table: Table::Whole(vec![outside]),
            scale: 1.0,
            offset: 0.0,
            steepest: 0.0,
            is_partial: ground.is_sea || ground.layers().count() > 1,
        };
        if let Some(id) = id {
            view.fill(ground, id, places);
        }
        view
    }

    fn fill(&mut self, ground: &'a Ground, id: LayerId, places: &[[f64; 2]]) {
        let layer = ground.layer(id);
        (self.layer, self.scale, self.offset) = (Some(layer), layer.scale as f32, layer.offset);
        let shows_sea = ground.is_sea && layer.offset == 0.0 && layer.crs.is_none();
        let mut keys = Vec::from_iter(layer.pages.keys().copied());
        if shows_sea {
            let located = places.iter().filter_map(|&place| layer.locate(place));
            keys.extend(located.map(|at| at.map(|index| (index / CELLS as f64).floor() as i64)));
        }
        let along = |axis: usize| keys.iter().map(move |key| key[axis]);
        self.corner = [0, 1].map(|axis| along(axis).min().unwrap_or(0));
        let size =
            [0, 1].map(|axis| along(axis).max().map_or(0, |last| last - self.corner[axis] + 1));
        if size[0].max(size[1]) > MOST_ALONG || size[0] * size[1] >= MOST_PAGES {
            self.is_partial = true;
            return;
        }
        self.size = size.map(|pages| pages as f32);

        let index =
            |key: Key| ((key[1] - self.corner[1]) * size[0] + key[0] - self.corner[0]) as usize;
        let mut entries = vec![Entry::Whole(&UNKNOWN); (size[0] * size[1]) as usize + 1];
        let is_first = ground.layers().next().is_some_and(|first| first.0 == id) && id[0] == 0;
        for (&key, page) in &layer.pages {
            let Some(page) = page else { continue };
            if is_first || !ground.may_have(&layer.page_bounds(key), &|other| other < id) {
                self.steepest = self.steepest.max(page.steepest * self.scale.abs());
                entries[index(key)] = match &page.samples {
                    Samples::Whole(samples) => Entry::Whole(samples),
                    Samples::Fine(samples) => Entry::Fine(samples),
                };
            }
        }
        // Each page is compared with each file, which pays only for a table of modest size.
        if shows_sea && entries.len() * layer.members.len() < MOST_PAGES as usize {
            for at in 0..size[0] * size[1] {
                let key = [self.corner[0] + at % size[0], self.corner[1] + at / size[0]];
                if !ground.may_have(&layer.page_bounds(key), &|_| true) {
                    entries[index(key)] = Entry::Whole(&SEA);
                }
            }
        }
        let whole = entries.iter().map(|&entry| match entry {
            Entry::Whole(samples) => Some(samples),
            Entry::Fine(_) => None,
        });
        self.table = whole.collect::<Option<_>>().map_or(Table::Mixed(entries), Table::Whole);
    }

    pub fn anchor(&self, place: [f64; 2], &[x, y, z]: &[f64; 3]) -> Anchor {
        let girth = (x * x + y * y).sqrt();
        let Some(layer) = self.layer else {
            return Anchor { at: [0.0; 2], slopes: [[0.0; 3]; 2], girth };
        };
        let locate = |east: f64, north: f64| {
            layer.locate([place[0] + east, place[1] + north]).unwrap_or([f64::NAN; 2])
        };
        let at = locate(0.0, 0.0);
        // The columns and rows in a degree of longitude, and in one of latitude.
        let (eastward, northward) = if layer.crs.is_none() {
            ([1.0 / layer.spacing[0], 0.0], [0.0, 1.0 / layer.spacing[1]])
        } else {
            // About a metre: a map bends by less than a millionth in that.
            const NUDGE: f64 = 1e-5;
            let rate = |moved: [f64; 2]| [0, 1].map(|i| (moved[i] - at[i]) / NUDGE);
            (rate(locate(NUDGE, 0.0)), rate(locate(0.0, NUDGE)))
        };
        let inverse = 1.0 / girth;
        let (a, b) = (inverse * inverse, inverse / (EARTH_RADIUS * EARTH_RADIUS));
        let (east, north) = ([-y * a, x * a, 0.0], [-x * z * b, -y * z * b, girth * girth * b]);
        let slopes = |i: usize| {
            [0, 1, 2]
                .map(|axis| (eastward[i] * east[axis] + northward[i] * north[axis]).to_degrees())
        };
        let at = [0, 1].map(|i| at[i] - (self.corner[i] * CELLS as i64) as f64);
        Anchor { at, slopes: [slopes(0), slopes(1)], girth }
    }
}
