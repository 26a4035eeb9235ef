//! Separators within separators.

use std::ops::Range;

use hashbrown::HashSet;
use tg_base::progress::Meter;
use tg_base::{parallel, sort};
use tg_geom::{Network, PositiveRadii, SiteId};

use crate::cells::mutual_cells;
use crate::chains::{chains, first_fit};
use crate::side::check_apart;
use crate::{AreaSeparator, Ball, CliqueSeparator, Side, Violation};

static PROGRESS: Meter = Meter::new();

/// A part of up to this many sites is not cut: it is its own separator.
const SMALLEST_PART: usize = 8;

/// A hierarchy of separators. Each node has a *part* of the sites, and splits it into its separator
/// and the parts of up to two children, whose disks do not touch.
///
/// So a path lies wholly in the part of the highest node whose separator it meets. A separator
/// comes in *groups*, in which each site reaches all that follow.
///
/// ```
/// use tg_separator::{Network, SeparatorTree, Site, SiteId};
///
/// let row = Network::new((0..100).map(|x| Site::new([f64::from(x)], 0.6)))?;
/// let tree = SeparatorTree::by_cliques(&row);
/// assert_eq!(tree.groups(&tree.nodes()[0]).len(), 1);
/// assert_eq!(tree.common_node(SiteId::new(0), SiteId::new(99)), Some(0));
/// tree.check(&row)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeparatorTree {
    nodes: Vec<TreeNode>,
    order: Vec<SiteId>,
    places: Vec<u32>,
    /// The groups of all nodes, as ranges of places.
    groups: Vec<[u32; 2]>,
}

/// A node of a [`SeparatorTree`]. Its ranges are *places*: indices into [`SeparatorTree::order`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    /// Where the separator, the first side and the second side start, and where that ends.
    fences: [u32; 4],
    /// The node of each side; 0 for an empty side.
    children: [u32; 2],
    groups: [u32; 2],
    depth: u32,
}

impl TreeNode {
    /// The places of the part: the separator, and then the children's parts.
    pub fn part(&self) -> Range<usize> {
        range([self.fences[0], self.fences[3]])
    }

    /// The places of the separator.
    pub fn separator(&self) -> Range<usize> {
        range([self.fences[0], self.fences[1]])
    }

    /// The indices of the children.
    pub fn children(&self) -> impl Iterator<Item = usize> + use<> {
        self.children.into_iter().filter(|&child| child != 0).map(|child| child as usize)
    }

    /// The number of nodes above this one.
    pub fn depth(&self) -> usize {
        self.depth as usize
    }
}

fn range([start, end]: [u32; 2]) -> Range<usize> {
    start as usize..end as usize
}

/// A part, divided.
struct Split {
    groups: Vec<Vec<SiteId>>,
    sides: [Vec<SiteId>; 2],
}

impl SeparatorTree {
    /// The tree of [`CliqueSeparator`]s, of depth O(log n). Its groups are [`chains`], those with
    /// the largest disks first: O(√m) for a part of m sites in the plane. It takes O(n log² n) time
    /// to cut, and up to O(n √n) to pack the cliques into fewer chains than their cones give.
    #[inline(never)]
    pub fn by_cliques<const D: usize>(network: &Network<D>) -> Self {
        Self::new(network.ids().collect(), &|part| {
            let (mut groups, sides): (Vec<Vec<SiteId>>, _) = if part.len() <= SMALLEST_PART {
                (part.iter().map(|&id| vec![id]).collect(), Default::default())
            } else {
                let separator = CliqueSeparator::of_sound(&disks(network, part), &|_| 1.0);
                let cones = separator.cliques().iter().flat_map(|clique| {
                    chains(network, clique.members().iter().map(|&i| part[i]), clique.point())
                });
                (cones.collect(), sides_of(part, separator.sides()))
            };
            groups = first_fit(network, groups.concat(), groups.len()).unwrap_or(groups);
            sort::by_key(&mut groups, |chain| !network[chain[0]].radius.to_bits());
            Split { groups, sides }
        })
    }

    /// The tree of [`AreaSeparator`]s, of depth O(log n + log Ψ) for a radius ratio Ψ. Its groups
    /// are the cells of a grid as fine as the smallest radius above 0, whose sites reach each
    /// other. A separator takes the whole of each cell that it has a site of (Kaplan et al., 4.2).
    ///
    /// Sites of radius 0 have no area, so nothing bounds their number in a separator.
    pub fn by_area(network: &Network<2>) -> Self {
        let smallest = PositiveRadii::of(network.sites()).map_or(0.0, |radii| radii.smallest);
        let cells = mutual_cells(network, |site| site.radius.min(smallest));
        let cell = |id: &SiteId| cells[id.index()];
        Self::new(network.ids().collect(), &|part| {
            let mut sides = vec![Side::Separator; part.len()];
            if part.len() > SMALLEST_PART {
                let separator = AreaSeparator::of_disks(&disks(network, part));
                let met = Side::Separator.among(separator.sides());
                let cut: HashSet<u32> = met.map(|index| cell(&part[index])).collect();
                for index in (0..part.len()).filter(|&index| !cut.contains(&cell(&part[index]))) {
                    sides[index] = separator.sides()[index];
                }
            }
            let mut met: Vec<SiteId> = Side::Separator.among(&sides).map(|i| part[i]).collect();
            sort::by_key(&mut met, |site| cell(site).into());
            let groups = met.chunk_by(|a, b| cell(a) == cell(b)).map(<[_]>::to_vec).collect();
            Split { groups, sides: sides_of(part, &sides) }
        })
    }

    /// Splits level by level, the parts of a level in parallel.
    fn new(mut order: Vec<SiteId>, split: &(dyn Fn(&[SiteId]) -> Split + Sync)) -> Self {
        let (mut nodes, mut groups) = (Vec::new(), Vec::new());
        let mut level = Vec::from_iter((!order.is_empty()).then_some([0, order.len() as u32]));
        let mut depth = 0;
        // Each level takes about as long, and the tree is about balanced.
        let _running = PROGRESS.start(order.len() * order.len().max(1).ilog2() as usize);
        while !level.is_empty() {
            let splits: Vec<Split> = parallel::map(&level, |&part| {
                let split = split(&order[range(part)]);
                PROGRESS.advance(range(part).len());
                split
            });
            let first_child = nodes.len() + level.len();
            let mut below = Vec::new();
            for ([start, end], split) in level.into_iter().zip(splits) {
                let mut next = start;
                let mut place = |sites: &[SiteId]| {
                    let places = [next, next + sites.len() as u32];
                    order[range(places)].copy_from_slice(sites);
                    next = places[1];
                    places
                };
                let first_group = groups.len() as u32;
                groups.extend(split.groups.iter().map(|group| place(group)));
                let sides = split.sides.map(|side| place(&side));
                let children = sides.map(|side| {
                    if side[0] == side[1] {
                        return 0;
                    }
                    below.push(side);
                    (first_child + below.len() - 1) as u32
                });
                let fences = [start, sides[0][0], sides[1][0], end];
                let groups = [first_group, groups.len() as u32];
                nodes.push(TreeNode { fences, children, groups, depth });
            }
            (level, depth) = (below, depth + 1);
        }
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(id, place)| places[id.index()] = place);
        Self { nodes, order, places, groups }
    }

    /// The nodes by depth, and within a depth by place. An empty network has none.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// The site in each place.
    pub fn order(&self) -> &[SiteId] {
        &self.order
    }

    /// The place of `site`.
    #[inline]
    pub fn place(&self, site: SiteId) -> Option<usize> {
        self.places.get(site.index()).map(|&place| place as usize)
    }

    /// The places of each group of `node`, which is one of this tree's.
    pub fn groups(
        &self,
        node: &TreeNode,
    ) -> impl ExactSizeIterator<Item = Range<usize>> + Clone + use<'_> {
        self.groups.get(range(node.groups)).unwrap_or_default().iter().copied().map(range)
    }

    /// The index of the lowest node whose part has both sites, in time linear in its depth.
    #[inline]
    pub fn common_node(&self, a: SiteId, b: SiteId) -> Option<usize> {
        let (a, b) = (*self.places.get(a.index())?, *self.places.get(b.index())?);
        let (low, high) = (a.min(b), a.max(b));
        let mut index = 0;
        loop {
            let TreeNode { fences, children, .. } = &self.nodes[index];
            if low < fences[1] || (low < fences[2]) != (high < fences[2]) {
                return Some(index);
            }
            index = children[usize::from(low >= fences[2])] as usize;
        }
    }

    /// The bytes held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.groups[..])
            + 2 * size_of_val(&self.order[..])
    }

    /// Checks, exactly, that the children of no node touch, and that the first site of each group
    /// links to the others.
    ///
    /// # Errors
    /// The first promise that is found broken.
    pub fn check<const D: usize>(&self, network: &Network<D>) -> Result<(), Violation> {
        Violation::unless_same_count(self.order.len(), network.len())?;
        let disks = Ball::of_network(network);
        for node in &self.nodes {
            let [_, first, second, end] = node.fences;
            let sites = |side| self.order[range(side)].iter().map(|id| id.index()).collect();
            check_apart(&disks, [[first, second], [second, end]].map(sites))?;
            for group in self.groups(node).map(|group| &self.order[group]) {
                if let Some(&to) = group.iter().find(|&&to| !network.links(group[0], to)) {
                    return Err(Violation::Unlinked(group[0], to));
                }
            }
        }
        Ok(())
    }
}

fn disks<const D: usize>(network: &Network<D>, part: &[SiteId]) -> Vec<Ball<D>> {
    part.iter().map(|&id| Ball::of_site(&network[id])).collect()
}

fn sides_of(part: &[SiteId], sides: &[Side]) -> [Vec<SiteId>; 2] {
    [Side::A, Side::B].map(|side| side.among(sides).map(|index| part[index]).collect())
}
