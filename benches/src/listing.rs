//! The peer's method: order the sites along a curve, and list every link with kiddo on all cores.

use kiddo::{ImmutableKdTree, SquaredEuclidean};
use rayon::prelude::*;
use tg_geom::Site;
use tg_geom::bounds::Bounds;
use tg_graph::Digraph;

/// Sites that one task queries.
const BATCH: usize = 4096;

/// The explicit graph. Links are decided in plain f64.
pub struct Listing {
    /// The links, between places in `order`. Each site links to itself too.
    pub graph: Digraph,
    /// The input index of each vertex.
    pub order: Vec<u32>,
}

impl Listing {
    /// Lists the links of at least one site.
    pub fn new<const D: usize>(sites: &[Site<D>]) -> Self {
        let order = z_order(sites);
        let sorted: Vec<Site<D>> = order.par_iter().map(|&index| sites[index as usize]).collect();
        let points: Vec<[f64; D]> = sorted.par_iter().map(|site| site.position).collect();
        let tree: ImmutableKdTree<f64, D> =
            ImmutableKdTree::new_from_slice(&points).expect("finite points");
        let list = |batch: &[Site<D>]| {
            let (mut ends, mut targets) = (Vec::with_capacity(BATCH), Vec::<u32>::new());
            for Site { position, radius } in batch {
                let disk = tree.query(position).within::<SquaredEuclidean<f64>>(radius * radius);
                disk.unsorted().visit(|found| targets.push(found.item));
                ends.push(targets.len());
            }
            (ends, targets)
        };
        let batches: Vec<(Vec<usize>, Vec<u32>)> = sorted.par_chunks(BATCH).map(list).collect();

        let mut targets = vec![0; batches.iter().map(|(_, targets)| targets.len()).sum()];
        let mut starts = Vec::with_capacity(sites.len() + 1);
        starts.push(0);
        let (mut rest, mut places) = (&mut targets[..], Vec::new());
        for (ends, found) in &batches {
            let base = starts[starts.len() - 1];
            starts.extend(ends.iter().map(|end| base + end));
            places.extend(rest.split_off_mut(..found.len()));
        }
        places
            .into_par_iter()
            .zip(batches)
            .for_each(|(place, batch)| place.copy_from_slice(&batch.1));
        Self { graph: Digraph::from_rows(starts, targets), order }
    }
}

/// The indices of the sites along a Z curve, which keeps consecutive queries in cache.
fn z_order<const D: usize>(sites: &[Site<D>]) -> Vec<u32> {
    let bounds = Bounds::of(sites.iter().map(|site| site.position));
    let bits = (32 / D).min(16);
    let side = (0..D).map(|axis| bounds.extent(axis)).fold(f64::MIN_POSITIVE, f64::max);
    let scale = f64::from((1 << bits) - 1) / side;
    let spread: Vec<u64> =
        (0..256).map(|byte| (0..8).map(|bit| (byte >> bit & 1) << (bit * D)).sum()).collect();
    let key = |(index, site): (usize, &Site<D>)| {
        let along = |axis: usize| {
            let step = ((site.position[axis] - bounds.low[axis]) * scale) as usize;
            (spread[step & 255] | spread[step >> 8] << (8 * D)) << axis
        };
        (0..D).map(along).sum::<u64>() << 32 | index as u64
    };
    let mut keys: Vec<u64> = sites.par_iter().enumerate().map(key).collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}
