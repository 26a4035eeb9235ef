//! All the links of disks at once: counted, or listed into compressed rows.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use tg_base::parallel::{self, GRAIN, Pool, prefix_sums, scatter, split};
use tg_base::prefetch::{pipeline, prefetch};
use tg_base::with_kernel;
use tg_geom::tree::nearby::tasks;
use tg_geom::tree::{LEAF_SIZE, Node};
use tg_geom::{Network, SiteId};

use super::cover::{Cover, Hit};
use crate::Digraph;

/// The number of links out of each site and into it, from
/// [`Graph::link_counts`](crate::Graph::link_counts).
///
/// ```
/// use tg_graph::{Graph, Network, Site};
///
/// let network = Network::new([Site::new([0.0], 9.0), Site::new([2.0], 2.0), Site::new([5.0], 2.0)])?;
/// let counts = Graph::from(&network).link_counts();
/// assert_eq!((counts.outgoing(), counts.incoming(), counts.total()), (&[2, 1, 0][..], &[1, 1, 1][..], 3));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkCounts {
    outgoing: Vec<u32>,
    incoming: Vec<u32>,
}

impl LinkCounts {
    pub(super) fn of(links: &Digraph) -> Self {
        let [mut outgoing, mut incoming] = [(); 2].map(|()| vec![0; links.vertex_count()]);
        for (from, to) in links.edges() {
            outgoing[from as usize] += 1;
            incoming[to as usize] += 1;
        }
        Self { outgoing, incoming }
    }

    /// For each site, the number of sites that it links to.
    pub fn outgoing(&self) -> &[u32] {
        &self.outgoing
    }

    /// For each site, the number of sites that link to it.
    pub fn incoming(&self) -> &[u32] {
        &self.incoming
    }

    /// The number of links.
    pub fn total(&self) -> u64 {
        self.outgoing.iter().copied().map(u64::from).sum()
    }
}

/// The sites in `hits`, but for the sender itself.
#[inline(always)]
fn degree<const D: usize>(nodes: &[Node<D>], hits: &[Hit]) -> u32 {
    let size = |hit: &Hit| match hit.lanes {
        0 => nodes[hit.node as usize].slots().len() as u32,
        lanes => lanes.count_ones(),
    };
    hits.iter().map(size).sum::<u32>() - 1
}

#[inline(never)]
pub(super) fn count<const D: usize>(network: &Network<D>, two_way: bool) -> LinkCounts {
    let (tree, cover) = (network.tree(), Cover::new(network.tree(), two_way));
    let nodes = tree.nodes();
    // Each thread tallies the links into each slot. A link to a whole node goes into `steps`, as a
    // step up at the node's first slot and a step down after its last.
    let (tallies, new) =
        (Pool::default(), || [(); 2].map(|()| vec![0u32; network.len() + LEAF_SIZE]));
    let count =
        |blocks: &[usize], [tally, steps]: &mut [Vec<u32>; 2]| {
            let mut degrees = Vec::new();
            cover.each_leaf(blocks, &mut |sites| with_kernel!(_simd => for hits in sites {
            degrees.push(degree(nodes, hits));
            for hit in hits {
                let slots = nodes[hit.node as usize].slots();
                if hit.lanes == 0 {
                    steps[slots.start] = steps[slots.start].wrapping_add(1);
                    steps[slots.end] = steps[slots.end].wrapping_sub(1);
                }
                for (lane, count) in tally[slots.start..][..LEAF_SIZE].iter_mut().enumerate() {
                    *count += hit.lanes >> lane & 1;
                }
            }
        }));
            degrees
        };
    let degrees = parallel::map(tasks(tree), |blocks| tallies.with(new, |own| count(&blocks, own)));
    let (degrees, mut arrivals) = (parallel::concatenate(degrees), vec![0; network.len()]);
    for [tally, steps] in &tallies.into_items() {
        let mut level = 0u32;
        for ((total, count), step) in arrivals.iter_mut().zip(tally).zip(steps) {
            level = level.wrapping_add(*step);
            *total += count + level;
        }
    }
    let ids = bytemuck::cast_slice(tree.ids());
    LinkCounts {
        outgoing: scatter(ids, |slot| degrees[slot]),
        incoming: scatter(ids, |slot| arrivals[slot] - 1),
    }
}

/// Where the hits of a site lie among those of its task, and its number of links.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Row {
    task: u32,
    first: u32,
    len: u32,
    degree: u32,
}

/// The links are found in the order of the tree, where neighbours share their leaves, and kept as
/// hits, which are several times smaller. They become ids in the order of the sites.
#[inline(never)]
pub(super) fn list<const D: usize>(network: &Network<D>, two_way: bool) -> Digraph {
    let (tree, cover) = (network.tree(), Cover::new(network.tree(), two_way));
    let (nodes, slots) = (tree.nodes(), tree.slots());
    let scratch = Pool::default();
    let find = |(task, blocks): (u32, Vec<usize>)| {
        scratch.with(Default::default, |(kept, rows): &mut (Vec<[u32; 2]>, Vec<Row>)| {
            cover.each_leaf(&blocks, &mut |sites| with_kernel!(_simd => for hits in sites {
                let (first, len) = (kept.len() as u32, hits.len() as u32);
                rows.push(Row { task, first, len, degree: degree(nodes, hits) });
                for hit in hits {
                    let slots = nodes[hit.node as usize].slots();
                    // A whole node is kept as its inverted number of sites, whose high bits no lane has.
                    kept.push([slots.start as u32, if hit.lanes == 0 { !(slots.len() as u32) } else { hit.lanes }]);
                }
            }));
            (Vec::from_iter(kept.drain(..)), Vec::from_iter(rows.drain(..)))
        })
    };
    let (hits, rows): (Vec<_>, Vec<_>) =
        parallel::map((0..).zip(tasks(tree)), find).into_iter().unzip();
    let rows = parallel::concatenate(rows);
    let rows = parallel::tabulate(slots.len(), |site| rows[slots[site] as usize]);
    let starts = Vec::from_iter(prefix_sums(rows.iter().map(|row| row.degree as usize)));

    let mut targets = vec![0; starts[rows.len()]];
    let firsts = (0..rows.len()).step_by(GRAIN);
    let places = split(
        &mut targets,
        firsts.clone().map(|site| starts[rows.len().min(site + GRAIN)] - starts[site]),
    );
    let ids = [tree.ids(), &[SiteId::new(0); LEAF_SIZE]].concat();
    let ids: &[u32] = bytemuck::cast_slice(&ids);
    parallel::map(firsts.zip(rows.chunks(GRAIN)).zip(places), |((first, rows), place)| {
        let mut writer = RowWriter { ids, place, filled: 0 };
        with_kernel!(simd => pipeline(
            rows,
            |row| prefetch(&hits[row.task as usize], row.first as usize),
            #[inline(always)]
            |at, row| {
                let hits = &hits[row.task as usize][row.first as usize..][..row.len as usize];
                writer.write(simd, hits, (first + at) as u32, slots[first + at] as usize);
            },
        ));
    });
    Digraph::from_rows(starts, targets)
}

/// Fills consecutive rows.
struct RowWriter<'a> {
    /// The site in each slot, and a leaf's worth of padding.
    ids: &'a [u32],
    place: &'a mut [u32],
    filled: usize,
}

impl RowWriter<'_> {
    /// Appends the sites in `hits`, but for the `sender`, which lies in `slot`.
    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, hits: &[[u32; 2]], sender: u32, slot: usize) {
        for &[start, lanes] in hits {
            let start = start as usize;
            if lanes >> LEAF_SIZE != 0 {
                let end = start + !lanes as usize;
                self.append(&self.ids[start..slot.clamp(start, end)]);
                self.append(&self.ids[(slot + 1).clamp(start, end)..end]);
                continue;
            }
            let ids = u32x16::from_slice(simd, &self.ids[start..][..LEAF_SIZE]);
            let lanes = u64::from(lanes) & !ids.simd_eq(sender).to_bitmask();
            let (ids, count) =
                (ids.compress(SimdMask::from_bitmask(simd, lanes)), lanes.count_ones() as usize);
            if let Some(room) = self.place.get_mut(self.filled..self.filled + LEAF_SIZE) {
                ids.store_slice(room);
                self.filled += count;
            } else {
                self.append(&<[u32; LEAF_SIZE]>::from(ids)[..count]);
            }
        }
    }

    fn append(&mut self, ids: &[u32]) {
        self.place[self.filled..][..ids.len()].copy_from_slice(ids);
        self.filled += ids.len();
    }
}
