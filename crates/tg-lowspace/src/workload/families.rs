//! Random graphs of each class, with random directions.

use std::f64::consts::TAU;

use tg_base::random::Random;
use tg_base::sort::{self, float_key};
use tg_geom::Site;

use super::{Instance, Shapes};
use crate::geometry::Point;
use crate::{Graph, Region};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Chordal: intervals, each of which meets about twenty others.
    Intervals,
    /// Chordal: each vertex joins a clique of up to four earlier ones, so there are hubs.
    Cliques,
    /// Chordal: a tree of cliques of about √n vertices, where separators are largest.
    Dense,
    /// Regions: uniform disks, each of which meets about eight others.
    Disks,
    /// Regions: disks of heavy-tailed sizes on a lattice, so that they nest, touch and coincide.
    Nested,
    /// Regions: star-shaped polygons among disks.
    Polygons,
    /// Regions: nested thin polygons in the shape of a C, with an arc from each to the next. No
    /// line or square cuts them.
    Horns,
    /// Regions: such horns, so thick that √n overlap, whose arcs make a square mesh.
    HornMesh,
    /// Pennies: a hexagonal packing.
    Hexagonal,
    /// Pennies: a square grid with holes, where nearly every comparison is a tie.
    Square,
    /// Pennies: a turned hexagonal packing, shaken within the largest tolerance.
    Shaken,
    /// Pennies: a grid whose arcs run along a spiral, so that paths cross each line many times.
    Spiral,
}

impl Family {
    pub const CHORDAL: [Self; 3] = [Self::Intervals, Self::Cliques, Self::Dense];
    pub const REGIONS: [Self; 5] =
        [Self::Disks, Self::Nested, Self::Polygons, Self::Horns, Self::HornMesh];
    pub const PENNY: [Self; 4] = [Self::Hexagonal, Self::Square, Self::Shaken, Self::Spiral];

    /// A graph of `count` vertices in a random order.
    pub fn instance(self, count: usize, seed: u64) -> Instance {
        let random = &mut Random::new(seed);
        let mut numbers: Vec<u32> = (0..count as u32).collect();
        random.shuffle(&mut numbers);
        let (mut shapes, edges) = self.undirected(count, random);
        match &mut shapes {
            Shapes::None(_) => {}
            Shapes::Regions(regions) => renumber(regions, &numbers),
            Shapes::Pennies(disks, _) => renumber(disks, &numbers),
        }
        let mut arcs = Vec::new();
        for [a, b] in edges {
            let forward = matches!(self, Self::Spiral | Self::Horns) || random.chance(0.5);
            let arc = if forward { [a, b] } else { [b, a] }.map(|vertex| numbers[vertex]);
            arcs.push(arc);
            // Without a few two-way edges, a square grid has only small components.
            let is_grid = matches!(self, Self::Square | Self::HornMesh);
            arcs.extend((is_grid && random.chance(0.25)).then_some([arc[1], arc[0]]));
        }
        Instance { shapes, arcs }
    }

    fn undirected(self, count: usize, random: &mut Random) -> (Shapes, Vec<[usize; 2]>) {
        match self {
            Self::Intervals => {
                let ends: Vec<usize> =
                    (0..count).map(|start| start + 1 + random.below(21)).collect();
                let met =
                    |start: usize| (start + 1..ends[start].min(count)).map(move |to| [start, to]);
                (Shapes::None(count), (0..count).flat_map(met).collect())
            }
            Self::Cliques => (Shapes::None(count), glued_cliques(count, 4, 1, random)),
            Self::Dense => {
                let size = count.isqrt().max(1);
                (Shapes::None(count), glued_cliques(count, size / 2 + 1, size / 2 + 1, random))
            }
            Self::Disks | Self::Nested | Self::Polygons => {
                let side = (count as f64).sqrt();
                let regions: Vec<Region> = (0..count).map(|_| self.region(side, random)).collect();
                let edges = meeting_pairs(&regions);
                (Shapes::Regions(regions), edges)
            }
            Self::Horns => {
                let path = (1..count).map(|next| [next - 1, next]);
                (Shapes::Regions(horns(count, 1, random)), path.collect())
            }
            Self::HornMesh => {
                let width = count.isqrt().max(1);
                let rows = (1..count).filter(|next| next % width != 0).map(|next| [next - 1, next]);
                let columns = (width..count).map(|next| [next - width, next]);
                (Shapes::Regions(horns(count, width, random)), rows.chain(columns).collect())
            }
            Self::Hexagonal | Self::Square | Self::Shaken | Self::Spiral => {
                self.pennies(count, random)
            }
        }
    }

    fn region(self, side: f64, random: &mut Random) -> Region {
        let centre = [0, 1].map(|_| random.uniform(0.0, side));
        if self == Self::Nested {
            let radius = (random.pareto(2.0) * 1.5).floor() / 2.0 - 0.5;
            Region::Disk(Site::new(centre.map(f64::round), radius))
        } else if self == Self::Disks || random.chance(0.2) {
            Region::Disk(Site::new(centre, random.uniform(0.4, 1.2)))
        } else {
            let corners = 4 + random.below(4);
            let corner = |index: usize| {
                let angle = (index as f64 + random.uniform(0.0, 0.9)) * TAU / corners as f64;
                let length = random.uniform(0.3, 1.6);
                [centre[0] + length * angle.cos(), centre[1] + length * angle.sin()]
            };
            Region::Polygon((0..corners).map(corner).collect())
        }
    }

    fn pennies(self, count: usize, random: &mut Random) -> (Shapes, Vec<[usize; 2]>) {
        let width = count.isqrt().max(1);
        let hexagonal = |place: usize| {
            let (row, column) = ((place / width) as f64, (place % width) as f64);
            [column + row % 2.0 / 2.0, row * 0.75_f64.sqrt()]
        };
        let (sine, cosine) = random.uniform(0.0, TAU).sin_cos();
        let (mut place, mut walker, mut heading) = (0, [0.0; 2], [0.0, -1.0]);
        let centre = |index: usize| -> Point {
            match self {
                Self::Square => {
                    place += 1 + usize::from(random.chance(0.05));
                    [(place % width) as f64, (place / width) as f64]
                }
                Self::Shaken => {
                    let [x, y] = hexagonal(index).map(|value| value + random.uniform(-0.03, 0.03));
                    [x * cosine - y * sine, x * sine + y * cosine]
                }
                Self::Spiral => {
                    // A square spiral turns after k² and after k² + k steps.
                    if [0, index.isqrt()].contains(&(index - index.isqrt().pow(2))) {
                        heading = [-heading[1], heading[0]];
                    }
                    let next = [walker[0] + heading[0], walker[1] + heading[1]];
                    std::mem::replace(&mut walker, next)
                }
                _ => hexagonal(index),
            }
        };
        let centres: Vec<Point> = (0..count).map(centre).collect();
        let disks = |radius: f64| centres.iter().map(move |&centre| Site::new(centre, radius));
        let mut edges = meeting_pairs(&disks(0.55).map(Region::Disk).collect::<Vec<_>>());
        if self == Self::Spiral {
            // Keep the spiral, and some arcs that lead back to an earlier winding.
            edges.retain(|&[a, b]| a + 1 == b || random.chance(0.1));
            edges.iter_mut().filter(|edge| edge[0] + 1 != edge[1]).for_each(|edge| edge.reverse());
        }
        let tolerance = if self == Self::Shaken { 0.1 } else { Graph::DEFAULT_TOLERANCE };
        (Shapes::Pennies(disks(0.5).collect(), tolerance), edges)
    }
}

/// Nested polygons in the shape of a C, each of which overlaps the next `reach`. Each starts at a
/// random corner, so that no one point says where it lies.
pub fn horns(count: usize, reach: usize, random: &mut Random) -> Vec<Region> {
    let horn = |index: usize| {
        let arc = |radius: usize| {
            (0..9).map(move |step| {
                let (sine, cosine) = (0.05 + f64::from(step) * (TAU - 0.1) / 8.0).sin_cos();
                [cosine, sine].map(|share| (radius as f64 * share * 1e3).round() / 1e3)
            })
        };
        let inner = 1_000_000 + 2 * index;
        let mut corners: Vec<Point> = arc(inner).chain(arc(inner + 2 * reach + 1).rev()).collect();
        let first = random.below(corners.len());
        corners.rotate_left(first);
        Region::Polygon(corners)
    };
    (0..count).map(horn).collect()
}

fn renumber<T: Clone>(items: &mut [T], numbers: &[u32]) {
    let given = items.to_vec();
    given.into_iter().zip(numbers).for_each(|(item, &to)| items[to as usize] = item);
}

/// Each new clique has up to `shared` vertices of an earlier one, and `new` of its own.
fn glued_cliques(count: usize, shared: usize, new: usize, random: &mut Random) -> Vec<[usize; 2]> {
    let (mut cliques, mut edges) = (Vec::<Vec<usize>>::new(), Vec::new());
    for first in (0..count).step_by(new) {
        let mut clique = cliques.get(random.below(cliques.len())).cloned().unwrap_or_default();
        random.shuffle(&mut clique);
        clique.truncate(shared - random.below(shared.div_ceil(2)));
        for vertex in first..count.min(first + new) {
            edges.extend(clique.iter().map(|&other| [other, vertex]));
            clique.push(vertex);
        }
        cliques.push(clique);
    }
    edges
}

/// Every pair of regions that meet, the earlier first.
fn meeting_pairs(regions: &[Region]) -> Vec<[usize; 2]> {
    let mut boxes: Vec<_> = regions.iter().map(Region::bounds).enumerate().collect();
    sort::by_key(&mut boxes, |(_, bounds)| float_key(bounds.low[0]));
    let mut pairs = Vec::new();
    for (place, &(a, bounds)) in boxes.iter().enumerate() {
        let near = boxes[place + 1..].iter().take_while(|other| other.1.low[0] <= bounds.high[0]);
        for &(b, other) in near {
            if bounds.gap_squared(&other) == 0.0 && regions[a].meets(&regions[b]) {
                pairs.push([a.min(b), a.max(b)]);
            }
        }
    }
    pairs
}
