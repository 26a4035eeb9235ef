//! Builds the site tree by counting sorts on [`Cells`].
//!
//! One parallel pass deals the sites into buckets that fit a core's cache. Each bucket is then
//! sorted on cells of its own box, and so is any cell that is still too full for a leaf.

use std::array::from_fn;
use std::ops::Range;

use tg_base::parallel::{self, concatenate, prefix_sums};
use tg_base::sort::{self, float_key};

use super::cells::{Cells, halve, longest};
use super::flatness::stretch;
use super::{LEAF_SIZE, MAX_DEPTH, Node};
use crate::Site;
use crate::bounds::Bounds;

/// From this depth on nodes are cut at the median, which ends within 32 more levels. Halving
/// boxes alone would follow exponentially spread sites down hundreds of levels.
const MEDIAN_DEPTH: usize = MAX_DEPTH - 32 - Cells::<1>::MOST_HALVINGS as usize;

/// Up to this many sites are sorted by one thread.
const SERIAL: usize = 1 << 14;

/// The dealing pass aims for no more buckets than this, as each takes several write streams.
const BUCKETS: usize = 128;

pub(super) fn build<const D: usize>(
    sites: &[Site<D>],
    bounds: &Bounds<D>,
    axes: &mut [Vec<f64>; D],
    radii: &mut [f64],
    ids: &mut [u32],
) -> Vec<Node<D>> {
    if sites.is_empty() {
        return Vec::new();
    }
    let len = sites.len();
    let axes = axes.each_mut().map(|axis| &mut axis[..len]);
    let columns = Columns { axes, radii: &mut radii[..len], ids, start: 0 };
    concatenate(deal(sites, None, bounds, columns, 0).pieces)
}

#[derive(Clone, Copy)]
struct Entry<const D: usize> {
    site: Site<D>,
    id: u32,
    cell: u16,
}

/// A run of slots in the tree's columns.
struct Columns<'a, const D: usize> {
    axes: [&'a mut [f64]; D],
    radii: &'a mut [f64],
    ids: &'a mut [u32],
    start: usize,
}

impl<'a, const D: usize> Columns<'a, D> {
    fn take_front(&mut self, len: usize) -> Self {
        fn front<'a, T>(slice: &mut &'a mut [T], len: usize) -> &'a mut [T] {
            slice.split_off_mut(..len).expect("the counts add up to the number of slots")
        }
        self.start += len;
        Self {
            axes: self.axes.each_mut().map(|axis| front(axis, len)),
            radii: front(&mut self.radii, len),
            ids: front(&mut self.ids, len),
            start: self.start - len,
        }
    }

    fn reborrow(&mut self) -> Columns<'_, D> {
        let axes = self.axes.each_mut().map(|axis| &mut **axis);
        Columns { axes, radii: self.radii, ids: self.ids, start: self.start }
    }

    #[inline(always)]
    fn site(&self, index: usize) -> Site<D> {
        Site::new(from_fn(|axis| self.axes[axis][index]), self.radii[index])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, site: &Site<D>, id: u32) {
        for (column, value) in self.axes.iter_mut().zip(site.position) {
            column[index] = value;
        }
        self.radii[index] = site.radius;
        self.ids[index] = id;
    }
}

/// The nodes of a subtree in preorder, in pieces so that joining two copies none.
struct Subtree<const D: usize> {
    pieces: Vec<Vec<Node<D>>>,
}

impl<const D: usize> Subtree<D> {
    fn join(self, second: Self) -> Self {
        let first_len = self.pieces.iter().map(Vec::len).sum();
        let root = Node::parent(&self.pieces[0][0], &second.pieces[0][0], first_len);
        Self { pieces: [vec![root]].into_iter().chain(self.pieces).chain(second.pieces).collect() }
    }
}

/// Writes `sites` to `columns` in tree order, on all threads. Their ids are `ids`, or 0, 1, 2….
fn deal<const D: usize>(
    sites: &[Site<D>],
    ids: Option<&[u32]>,
    bounds: &Bounds<D>,
    mut columns: Columns<'_, D>,
    depth: usize,
) -> Subtree<D> {
    let id = |index: usize| ids.map_or(index as u32, |ids| ids[index]);
    if sites.len() <= SERIAL || depth >= MEDIAN_DEPTH || bounds.low == bounds.high {
        sites.iter().enumerate().for_each(|(index, site)| columns.set(index, site, id(index)));
        return Sorter::default().sort(columns, depth);
    }
    let stretch = stretch(sites.len(), |index| sites[index].position, BUCKETS);
    let cells = Cells::new(bounds, stretch, Cells::<D>::MOST_HALVINGS);
    let cell_count = 1 << Cells::<D>::MOST_HALVINGS;
    let share = sites.len().div_ceil(rayon::current_num_threads()).max(SERIAL);
    let census = |sites: &[Site<D>]| {
        let site_cells: Vec<u16> = sites.iter().map(|site| cells.of(&site.position)).collect();
        let mut counts = vec![0u32; cell_count];
        site_cells.iter().for_each(|&cell| counts[usize::from(cell)] += 1);
        (site_cells, counts)
    };
    let shares: Vec<(Vec<u16>, Vec<u32>)> = parallel::map(sites.chunks(share), census);
    let totals = (0..cell_count).map(|cell| shares.iter().map(|s| s.1[cell] as usize).sum());
    let starts: Vec<u32> = prefix_sums(totals).map(|start| start as u32).collect();

    let plan = Plan { starts: &starts, capacity: (sites.len() / BUCKETS * 3 / 2).max(SERIAL / 2) };
    let mut buckets = Vec::new();
    plan.list(0..cell_count, depth, &mut buckets);

    // Each share writes to its own part of each bucket, in input order, so the result does not
    // depend on the number of threads.
    let mut bucket_of = vec![0u16; cell_count];
    let mut parts: Vec<Vec<_>> = shares.iter().map(|_| Vec::new()).collect();
    let mut rest = columns.reborrow();
    for (bucket, (cells, _)) in buckets.iter().enumerate() {
        bucket_of[cells.clone()].fill(bucket as u16);
        for ((_, counts), parts) in shares.iter().zip(&mut parts) {
            parts.push((0, rest.take_front(counts[cells.clone()].iter().sum::<u32>() as usize)));
        }
    }
    parallel::map(
        parts.into_iter().zip(shares).enumerate(),
        |(number, (mut parts, (cells, _)))| {
            for (index, cell) in (number * share..).zip(cells) {
                let (filled, part) = &mut parts[usize::from(bucket_of[usize::from(cell)])];
                part.set(*filled, &sites[index], id(index));
                *filled += 1;
            }
        },
    );

    let jobs: Vec<_> = buckets
        .iter()
        .map(|(cells, depth)| (columns.take_front(plan.len(cells)), *depth))
        .collect();
    let finish = |(columns, depth): (Columns<'_, D>, usize)| {
        if columns.ids.len() <= 8 * SERIAL {
            return Sorter::default().sort(columns, depth);
        }
        let sites: Vec<Site<D>> = (0..columns.ids.len()).map(|index| columns.site(index)).collect();
        let (ids, bounds) = (columns.ids.to_vec(), Bounds::of(sites.iter().map(|s| s.position)));
        deal(&sites, Some(&ids), &bounds, columns, depth)
    };
    let subtrees = parallel::map(jobs, finish);
    plan.assemble(0..cell_count, &mut subtrees.into_iter())
}

/// The top of the tree: halvings down to buckets of at most `capacity` sites, or of one cell.
struct Plan<'a> {
    starts: &'a [u32],
    capacity: usize,
}

impl Plan<'_> {
    fn len(&self, cells: &Range<usize>) -> usize {
        (self.starts[cells.end] - self.starts[cells.start]) as usize
    }

    fn halves(&self, cells: &Range<usize>) -> Option<[Range<usize>; 2]> {
        halve(self.starts, cells.clone()).filter(|_| self.len(cells) > self.capacity)
    }

    fn list(&self, cells: Range<usize>, depth: usize, buckets: &mut Vec<(Range<usize>, usize)>) {
        match self.halves(&cells) {
            Some(halves) => halves.into_iter().for_each(|half| self.list(half, depth + 1, buckets)),
            None => buckets.push((cells, depth)),
        }
    }

    fn assemble<const D: usize>(
        &self,
        cells: Range<usize>,
        buckets: &mut impl Iterator<Item = Subtree<D>>,
    ) -> Subtree<D> {
        match self.halves(&cells) {
            Some([low, high]) => self.assemble(low, buckets).join(self.assemble(high, buckets)),
            None => buckets.next().expect("a subtree for each listed bucket"),
        }
    }
}

/// Sorts one bucket on one thread.
#[derive(Default)]
struct Sorter<const D: usize> {
    entries: Vec<Entry<D>>,
    spare: Vec<Entry<D>>,
    nodes: Vec<Node<D>>,
    first_slot: usize,
}

impl<const D: usize> Sorter<D> {
    fn sort(mut self, mut columns: Columns<'_, D>, depth: usize) -> Subtree<D> {
        let len = columns.ids.len();
        let entry =
            |index: usize| Entry { site: columns.site(index), id: columns.ids[index], cell: 0 };

        self.entries.extend((0..len).map(entry));
        self.nodes = Vec::with_capacity(len / 5);
        self.first_slot = columns.start;
        self.unsorted(0..len, depth);
        for (index, entry) in self.entries.iter().enumerate() {
            columns.set(index, &entry.site, entry.id);
        }
        Subtree { pieces: vec![self.nodes] }
    }

    /// Adds the subtree of entries that are in no order yet.
    fn unsorted(&mut self, range: Range<usize>, depth: usize) {
        if range.len() <= LEAF_SIZE {
            return self.leaf(range);
        }
        let entries = &mut self.entries[range.clone()];
        let bounds = Bounds::of(entries.iter().map(|entry| entry.site.position));
        if depth >= MEDIAN_DEPTH || bounds.low == bounds.high {
            let axis = longest::<D>(&from_fn(|axis| bounds.extent(axis)));
            if bounds.low != bounds.high {
                sort::by_key(entries, |entry| float_key(entry.site.position[axis]));
            }
            let middle = range.start + range.len() / 2;
            let halves = [range.start..middle, middle..range.end];
            return self.branch(halves, |sorter, half| sorter.unsorted(half, depth + 1));
        }
        let position = |index: usize| entries[index].site.position;
        let stretch = stretch(entries.len(), position, entries.len() / LEAF_SIZE);
        let halvings = (entries.len().ilog2() - 1).min(Cells::<D>::MOST_HALVINGS);
        let cells = Cells::new(&bounds, stretch, halvings);
        // Counts go two places up, so that the scatter leaves each cell's start in its own place.
        let mut starts = vec![0u32; (1 << halvings) + 2];
        self.spare.clear();
        self.spare.extend(entries.iter().map(|e| Entry { cell: cells.of(&e.site.position), ..*e }));
        self.spare.iter().for_each(|entry| starts[usize::from(entry.cell) + 2] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        for entry in &self.spare {
            let next = &mut starts[usize::from(entry.cell) + 1];
            entries[*next as usize] = *entry;
            *next += 1;
        }
        self.sorted(range.start, &starts, 0..1 << halvings, depth);
    }

    /// Adds the subtree of `cells`, whose entries begin at `base + starts[cell]`.
    fn sorted(&mut self, base: usize, starts: &[u32], cells: Range<usize>, depth: usize) {
        let range = base + starts[cells.start] as usize..base + starts[cells.end] as usize;
        if range.len() <= LEAF_SIZE {
            return self.leaf(range);
        }
        match halve(starts, cells) {
            Some(halves) => self.branch(halves, |s, half| s.sorted(base, starts, half, depth + 1)),
            None => self.unsorted(range, depth),
        }
    }

    #[inline(always)]
    fn branch(&mut self, halves: [Range<usize>; 2], add: impl Fn(&mut Self, Range<usize>)) {
        let index = self.nodes.len();
        self.nodes.push(bytemuck::Zeroable::zeroed());
        let [first, second] = halves.map(|half| {
            let child = self.nodes.len();
            add(self, half);
            child
        });
        self.nodes[index] = Node::parent(&self.nodes[first], &self.nodes[second], second - first);
    }

    fn leaf(&mut self, range: Range<usize>) {
        let sites = self.entries[range.clone()].iter().map(|entry| entry.site);
        self.nodes.push(Node::leaf(self.first_slot + range.start, sites));
    }
}
