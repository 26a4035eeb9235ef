//! The graph of boundary crossings (Lemma 3) as read-only input: which crossing follows which.
//!
//! Each pair that an arc joins gives one vertex, at its first common point, and the edges run along
//! the boundaries from each such point to the next. So no vertex has more than four neighbours,
//! whatever the shapes. Regions with very many neighbours, the *hubs*, take no part.

use tg_base::sort;
use tg_geom::predicate::distance_squared;

use super::crossings::{along, foot};
use super::shape::sides;
use super::{Region, Shapes};
use crate::geometry::Point;
use crate::view::View;

/// In a small graph √m neighbours are nothing unusual.
const LEAST_HUB_DEGREE: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Embedding {
    /// A region with this many neighbours is a hub. There are at most 2√m of them.
    pub hub_degree: usize,
    /// Where the crossings of each region start in `around`, and where the last ones end.
    starts: Box<[u32]>,
    around: Box<[u32]>,
    /// For each crossing, the one before and the one after it on each of its two boundaries.
    pub links: Box<[[u32; 4]]>,
}

impl Embedding {
    pub fn new(view: &View, shapes: &Shapes) -> Self {
        let hub_degree = (view.edges().isqrt() + 1).max(LEAST_HUB_DEGREE);
        let degree = |region: u32| view.neighbours(region).len();
        let pairs = view.vertices().flat_map(|a| view.neighbours(a).iter().map(move |&b| [a, b]));
        let pairs = pairs.filter(|&[a, b]| a < b && degree(a).max(degree(b)) < hub_degree);

        // A region, a place on its boundary, the crossing there, and which of the pair it is.
        let mut stops: Vec<(u32, f64, u32, u8)> = Vec::new();
        for (crossing, [a, b]) in (0..).zip(pairs) {
            // Three points on a closed curve are all next to each other, in any order.
            let mut first = None;
            if degree(a).max(degree(b)) > 3 {
                shapes.common_points(a, b, |point| first = first.or(Some(point)));
            }
            for (end, region) in [(0, a), (1, b)] {
                let place = |point| place_on(&shapes.regions[region as usize], point);
                stops.push((region, first.map_or(0.0, place), crossing, end));
            }
        }
        sort::by_key_then(&mut stops, |stop| stop.0.into(), |a, b| a.1.total_cmp(&b.1));

        let mut links = vec![[0; 4]; stops.len() / 2];
        let mut starts = vec![0; view.vertices().len() + 1];
        for boundary in stops.chunk_by(|a, b| a.0 == b.0) {
            starts[boundary[0].0 as usize + 1] = boundary.len() as u32;
            for (stop, next) in boundary.iter().zip(boundary.iter().cycle().skip(1)) {
                links[next.2 as usize][2 * usize::from(next.3)] = stop.2;
                links[stop.2 as usize][2 * usize::from(stop.3) + 1] = next.2;
            }
        }
        (1..starts.len()).for_each(|end| starts[end] += starts[end - 1]);
        let around = stops.iter().map(|stop| stop.2).collect();
        Self { hub_degree, starts: starts.into(), around, links: links.into() }
    }

    /// The crossings of a region, in their order along its boundary.
    #[inline]
    pub fn around(&self, region: u32) -> &[u32] {
        let region = region as usize;
        &self.around[self.starts[region] as usize..self.starts[region + 1] as usize]
    }
}

/// A number that grows along the boundary, for the point of the boundary nearest to `point`.
fn place_on(region: &Region, point: Point) -> f64 {
    match region {
        Region::Disk(disk) => (point[1] - disk.position[1]).atan2(point[0] - disk.position[0]),
        Region::Polygon(corners) => {
            let places = sides(corners).enumerate().map(|(index, side)| {
                let fraction = foot(side, point).clamp(0.0, 1.0);
                (distance_squared(&along(side, fraction), &point), index as f64 + fraction)
            });
            places.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| nearest.1)
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::regions::load;
    use crate::{Region, Site};

    #[test]
    fn crossings_follow_the_boundary() {
        let corners = vec![[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]];
        for middle in [Region::Polygon(corners), Region::Disk(Site::new([0.0; 2], 5.0))] {
            let ring = [[5, 1], [3, 4], [-1, 5], [-5, 2], [-4, -4], [2, -5], [5, -2]];
            let ring = ring.map(|at| Region::Disk(Site::new(at.map(f64::from), 1.2)));
            let arcs: Vec<[u32; 2]> = (0..7).map(|disk| [disk, 7]).collect();
            let (view, regions) = load(ring.into_iter().chain([middle]), &arcs).unwrap();
            let crossing = |disk: usize| regions.embedding.around(view.numbers()[disk % 7])[0];
            for disk in 0..7 {
                let links = regions.embedding.links[crossing(disk) as usize];
                assert!(links.contains(&crossing(disk + 1)) && links.contains(&crossing(disk + 6)));
            }
        }
    }
}
