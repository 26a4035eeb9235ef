//! The tables of all nodes of a separator tree, as two rows for each site.
//!
//! A row has the columns of the root, then those of the next node down, and so on to the node whose
//! separator has the site. So two sites agree on the columns of their common ancestors, and a query
//! compares the start of one row with the start of another.

use std::ops::Range;

use tg_base::parallel;
use tg_base::progress::Meter;
use tg_geom::SiteId;
use tg_graph::Digraph;
use tg_separator::{SeparatorTree, TreeNode};

use super::flow::{Condensation, Direction, Marks};

static PROGRESS: Meter = Meter::new();

/// Where the entries lie. It gives a table's size before the table is made.
pub(super) struct Layout {
    /// The start of the row at each place, and the end of the last.
    starts: Vec<usize>,
    /// The columns of each node.
    columns: Vec<Range<usize>>,
}

impl Layout {
    /// The layout in which a node has `width(node)` entries in each row of its part.
    pub fn new(tree: &SeparatorTree, width: impl Fn(&TreeNode) -> usize) -> Self {
        let mut columns = vec![0..0; tree.nodes().len()];
        let mut starts = vec![0; tree.order().len() + 1];
        for (index, node) in tree.nodes().iter().enumerate() {
            let end = columns[index].start + width(node);
            columns[index].end = end;
            node.children().for_each(|child| columns[child].start = end);
            starts[1..][node.separator()].fill(end);
        }
        (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
        Self { starts, columns }
    }

    /// The entries of all rows in one direction.
    fn len(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The bytes of a table with this layout.
    pub fn bytes<M: Marks>(&self) -> usize {
        let own = size_of_val(&self.starts[..]) + size_of_val(&self.columns[..]);
        own + 2 * self.len() * size_of::<M::Entry>()
    }
}

/// One node's columns in one direction, for the separator's sites to mark.
pub(super) struct Block<'a, M: Marks> {
    pub direction: Direction,
    entries: &'a mut [M::Entry],
    row: &'a dyn Fn(usize) -> Range<usize>,
}

impl<M: Marks> Block<'_, M> {
    /// The row of the site at `place`. It is shared by that site's component.
    pub fn row(&mut self, place: usize) -> &mut [M::Entry] {
        &mut self.entries[(self.row)(place)]
    }
}

pub(super) struct Table<M: Marks> {
    layout: Layout,
    reaches: Vec<M::Entry>,
    reached_by: Vec<M::Entry>,
}

impl<M: Marks> Table<M> {
    /// Has `mark` write what each separator's sites are, and spreads that over the node's part of
    /// `skeleton`. The nodes of a level, and the two directions, go in parallel.
    pub fn new(
        tree: &SeparatorTree,
        layout: Layout,
        skeleton: &Digraph,
        mark: impl Fn(&TreeNode, &mut Block<M>) + Sync,
    ) -> Self {
        let mut tables = [(); 2].map(|()| vec![M::Entry::default(); layout.len()]);
        let nodes = tree.nodes().iter().zip(&layout.columns);
        let nodes: Vec<_> = nodes.filter(|(_, columns)| !columns.is_empty()).collect();
        let work = |node: &TreeNode, columns: &Range<usize>| node.part().len() * columns.len();
        let _running =
            PROGRESS.start(nodes.iter().map(|(node, columns)| work(node, columns)).sum());
        for level in nodes.chunk_by(|a, b| a.0.depth() == b.0.depth()) {
            let spans = level
                .iter()
                .map(|(node, _)| layout.starts[node.part().start]..layout.starts[node.part().end]);
            let [reaches, reached_by] = tables.each_mut().map(|table| carve(table, spans.clone()));
            parallel::map(
                level.iter().zip(reaches).zip(reached_by),
                |((&(node, columns), a), b)| {
                    let part = Part::new(node.part(), columns.clone(), &layout, skeleton);
                    let fill = |direction, entries| {
                        part.fill(direction, entries, |block| mark(node, block))
                    };
                    parallel::join(
                        || fill(Direction::Reaches, a),
                        || fill(Direction::ReachedBy, b),
                    );
                    PROGRESS.advance(work(node, columns));
                },
            );
        }
        let [reaches, reached_by] = tables;
        Self { layout, reaches, reached_by }
    }

    /// Whether a column of the query's node or above makes a path.
    #[inline]
    pub fn connects(&self, query: &Query) -> bool {
        let width = self.layout.columns[query.node].end;
        let row = |place: usize| self.layout.starts[place]..self.layout.starts[place] + width;
        width > 0 && M::meet(&self.reaches[row(query.from)], &self.reached_by[row(query.to)])
    }

    pub fn bytes(&self) -> usize {
        self.layout.bytes::<M>()
    }
}

/// The places of two sites, and their lowest common node.
pub(super) struct Query {
    from: usize,
    to: usize,
    node: usize,
}

impl Query {
    #[inline]
    pub fn new(tree: &SeparatorTree, from: SiteId, to: SiteId) -> Option<Self> {
        Some(Self {
            node: tree.common_node(from, to)?,
            from: tree.place(from)?,
            to: tree.place(to)?,
        })
    }
}

/// The pieces of `items` at `spans`, which are in order and do not overlap.
pub(crate) fn carve<T>(
    mut items: &mut [T],
    spans: impl Iterator<Item = Range<usize>>,
) -> Vec<&mut [T]> {
    let mut passed = 0;
    let piece = |span: Range<usize>| {
        let (head, rest) = std::mem::take(&mut items).split_at_mut(span.end - passed);
        let piece = &mut head[span.start - passed..];
        (items, passed) = (rest, span.end);
        piece
    };
    spans.map(piece).collect()
}

/// A node's part of the skeleton. Its sites are numbered from 0.
struct Part<'a> {
    first_place: usize,
    starts: &'a [usize],
    columns: Range<usize>,
    condensation: Condensation,
    /// The site whose row stands for each component until the rest copy it.
    leaders: Vec<usize>,
}

impl<'a> Part<'a> {
    fn new(
        places: Range<usize>,
        columns: Range<usize>,
        layout: &'a Layout,
        skeleton: &Digraph,
    ) -> Self {
        let (first, count) = (places.start as u32, places.len() as u32);
        let (mut ends, mut targets) = (vec![0], Vec::new());
        for place in first..first + count {
            let shifted = skeleton.successors(place).iter().map(|to| to.wrapping_sub(first));
            targets.extend(shifted.filter(|&to| to < count));
            ends.push(targets.len());
        }
        let condensation = Condensation::new(&Digraph::from_rows(ends, targets));
        let mut leaders = vec![0; condensation.count];
        for (site, &component) in condensation.components.iter().enumerate() {
            leaders[component as usize] = site;
        }
        Self {
            first_place: places.start,
            starts: &layout.starts[places],
            columns,
            condensation,
            leaders,
        }
    }

    fn fill<M: Marks>(
        &self,
        direction: Direction,
        entries: &mut [M::Entry],
        mark: impl Fn(&mut Block<M>),
    ) {
        let own_row = |site: usize| {
            let start = self.starts[site] - self.starts[0];
            start + self.columns.start..start + self.columns.end
        };
        let shared_row = |component: u32| own_row(self.leaders[component as usize]);
        let components = &self.condensation.components;
        let row = &|place: usize| shared_row(components[place - self.first_place]);
        mark(&mut Block { direction, entries, row });
        self.condensation.spread::<M>(direction, entries, shared_row);
        for (site, &component) in components.iter().enumerate() {
            if self.leaders[component as usize] != site {
                entries.copy_within(shared_row(component), own_row(site).start);
            }
        }
    }
}
