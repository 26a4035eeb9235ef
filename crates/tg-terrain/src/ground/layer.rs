//! Files whose samples lie on one lattice, and which so join without a seam.

use std::sync::Arc;

use hashbrown::HashMap;
use tg_crs::{Crs, Unit};

use super::page::{CELLS, Key, Page};
use crate::Bounds;
use crate::files::{Header, Raster, Window};
use crate::place::{DEGREE, east_of};

/// Files round their corners. One this close to a lattice, in cells, is on it.
const SNAP: f64 = 1e-3;

/// A spacing that is one over a whole number but for rounding, such as 0.000833333333, made exact.
pub(crate) fn tidy_spacing(spacing: f64) -> f64 {
    let exact = 1.0 / (1.0 / spacing).round();
    if (exact / spacing - 1.0).abs() < 1e-7 { exact } else { spacing }
}

/// A file in a layer.
#[derive(Clone)]
pub(crate) struct Member {
    pub raster: Arc<Raster>,
    /// The column and row of its first sample in the lattice.
    pub at: [i64; 2],
    pub bounds: Bounds,
}

impl Member {
    /// The file's samples that are in a page.
    pub fn window(&self, key: Key) -> Window {
        [0, 1].map(|axis| {
            let start = key[axis] * CELLS as i64 - self.at[axis];
            let clip = |index: i64| index.clamp(0, self.raster.header.size[axis] as i64) as usize;
            clip(start)..clip(start + CELLS as i64 + 1)
        })
    }
}

#[derive(Clone)]
pub(crate) struct Layer {
    /// `None` for longitude and latitude.
    pub crs: Option<Crs>,
    /// The coordinates of column 0 and row 0.
    origin: [f64; 2],
    pub spacing: [f64; 2],
    /// A sample times this, plus `offset`, is in metres.
    pub scale: f64,
    pub offset: f64,
    /// The first that has a sample counts.
    pub members: Vec<Member>,
    /// The least column and row of any file, and the greatest.
    extent: [[f64; 2]; 2],
    /// For a map: a box around all files, outside which its projection may give nonsense.
    reach: Option<Bounds>,
    /// Those that were asked for; `None` where no file has a sample.
    pub pages: HashMap<Key, Option<Arc<Page>>>,
}

impl Layer {
    /// The empty layer on the lattice of a file.
    pub fn new(header: &Header) -> Self {
        let spacing = header.spacing.map(tidy_spacing);
        // Counting from the equator and from Greenwich lets pages fit in tiles.
        let origin = [0, 1].map(|axis| {
            let cells = header.first[axis] / spacing[axis];
            let rest = ((cells - cells.round()) * 2.0).round() / 2.0;
            let is_usual = header.crs.is_none() && (cells - cells.round() - rest).abs() < SNAP;
            if is_usual { rest.abs() * spacing[axis] } else { header.first[axis] }
        });
        Self {
            crs: header.crs.clone(),
            origin,
            spacing,
            scale: header.scale,
            offset: header.offset,
            members: Vec::new(),
            extent: [[f64::MAX; 2], [f64::MIN; 2]],
            reach: None,
            pages: HashMap::new(),
        }
    }

    /// Where the first sample of a file is in the lattice, if the file fits the layer.
    pub fn fit(&self, header: &Header) -> Option<[i64; 2]> {
        let at = [0, 1].map(|axis| (header.first[axis] - self.origin[axis]) / self.spacing[axis]);
        let fits = |axis: usize| {
            tidy_spacing(header.spacing[axis]) == self.spacing[axis]
                && (at[axis] - at[axis].round()).abs() < 2.0 * SNAP
                && at[axis].abs() < 1e13
        };
        let is_alike = (header.scale, header.offset) == (self.scale, self.offset);
        (is_alike && fits(0) && fits(1) && header.crs == self.crs)
            .then(|| at.map(|v| v.round() as i64))
    }

    /// Adds a file at the place that [`Layer::fit`] gave.
    pub fn add(&mut self, raster: Raster, at: [i64; 2]) {
        let low = at.map(|index| index as f64);
        let high = [0, 1].map(|axis| low[axis] + (raster.header.size[axis] - 1) as f64);
        for axis in 0..2 {
            self.extent[0][axis] = self.extent[0][axis].min(low[axis]);
            self.extent[1][axis] = self.extent[1][axis].max(high[axis]);
        }
        let bounds = self.bounds(low.map(|index| index - 0.5), high.map(|index| index + 0.5));
        if self.crs.is_some() {
            self.reach = Bounds::of(self.reach.into_iter().chain([bounds]));
        }
        let member = Member { raster: Arc::new(raster), at, bounds };
        // A download may fill the gaps of pages that were made before it came.
        self.pages.retain(|&key, page| {
            page.as_ref().is_some_and(|page| !page.has_gaps)
                || member.window(key).iter().any(|range| range.is_empty())
        });
        self.members.push(member);
    }

    /// The north-south size of a cell, in metres.
    pub fn cell(&self) -> f64 {
        self.spacing[1].abs()
            * match self.crs.as_ref().map_or(Unit::Angle(1.0), Crs::unit) {
                Unit::Angle(degrees) => degrees * DEGREE,
                Unit::Length(metres) => metres,
            }
    }

    /// The column and row of a place, with their fractions.
    #[inline]
    pub fn locate(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        let (mut point, is_degrees) = match &self.crs {
            None => (place, true),
            Some(crs) => (crs.from_degrees(place)?, crs.unit() == Unit::Angle(1.0)),
        };
        if is_degrees {
            let middle = (self.extent[0][0] + self.extent[1][0]) / 2.0;
            point[0] = east_of(self.origin[0] + middle * self.spacing[0] - 180.0, point[0]);
        }
        Some([0, 1].map(|axis| (point[axis] - self.origin[axis]) / self.spacing[axis]))
    }

    /// The longitude and latitude at a column and row.
    pub fn place(&self, at: [f64; 2]) -> Option<[f64; 2]> {
        let point = [0, 1].map(|axis| self.origin[axis] + at[axis] * self.spacing[axis]);
        self.crs.as_ref().map_or(Some(point), |crs| crs.to_degrees(point))
    }

    /// The page of a place and its column and row there, unless it is outside all files.
    #[inline]
    pub fn find(&self, place: [f64; 2]) -> Option<(Key, [f64; 2])> {
        if self.reach.is_some_and(|reach| !reach.holds(place)) {
            return None;
        }
        let (at, [low, high]) = (self.locate(place)?, self.extent);
        let is_inside = |axis: usize| at[axis] > low[axis] - 0.51 && at[axis] < high[axis] + 0.51;
        if !(is_inside(0) && is_inside(1)) {
            return None;
        }
        // A cast rounds down only from 0 up, and `floor` is a call on some targets.
        let below = |value: f64| value as i64 - i64::from(value < (value as i64) as f64);
        let key = at.map(|index| below(index).div_euclid(CELLS as i64));
        Some((key, [0, 1].map(|axis| at[axis] - (key[axis] * CELLS as i64) as f64)))
    }

    pub fn page_bounds(&self, key: Key) -> Bounds {
        let low = key.map(|page| (page * CELLS as i64) as f64);
        self.bounds(low, low.map(|index| index + CELLS as f64))
    }

    /// A box in degrees around the columns and rows from `low` to `high`.
    fn bounds(&self, low: [f64; 2], high: [f64; 2]) -> Bounds {
        const GLOBE: Bounds = Bounds::new(-180.0, -90.0, 180.0, 90.0);
        const PARTS: usize = 8;
        let place = |shares: [f64; 2]| {
            self.place([0, 1].map(|axis| low[axis] + shares[axis] * (high[axis] - low[axis])))
        };
        let (Some(a), Some(b)) = (place([0.0; 2]), place([1.0; 2])) else { return GLOBE };
        if self.crs.is_none() {
            return Bounds::new(a[0], a[1].min(b[1]), b[0], a[1].max(b[1]));
        }
        let Some([middle, _]) = place([0.5; 2]) else { return GLOBE };
        let mut all = Bounds::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        for index in 0..(PARTS + 1) * (PARTS + 1) {
            let shares =
                [index % (PARTS + 1), index / (PARTS + 1)].map(|n| n as f64 / PARTS as f64);
            let Some([longitude, latitude]) = place(shares) else { return GLOBE };
            let longitude = east_of(middle - 180.0, longitude);
            (all.west, all.east) = (all.west.min(longitude), all.east.max(longitude));
            (all.south, all.north) = (all.south.min(latitude), all.north.max(latitude));
        }
        // The edges bend between the points that were tried, and a very wide map may hold a pole.
        let (width, height) = (all.east - all.west, all.north - all.south);
        if width > 120.0 {
            return GLOBE;
        }
        let [x, y] = [width / 100.0, (height + width / 4.0) / 100.0];
        Bounds::new(all.west - x, all.south - y, all.east + x, all.north + y)
    }
}
