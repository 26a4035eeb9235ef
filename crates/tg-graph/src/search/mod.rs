//! The direct breadth-first search. The site tree holds the sites that have not been reached. The
//! sites of one level look up their links in it, and remove what they find as the next level.

mod contacts;
mod probes;
#[cfg(test)]
mod tests;
mod tree;
mod unreached;

use std::ops::ControlFlow;

use contacts::Contacts;
use probes::{Group, MOST_GROUPS, Probes, Seek};
use tg_geom::tree::{Mask, Node, SiteTree, lanes};
use tg_geom::{Network, SiteId};
pub use tree::BfsTree;
use unreached::{Find, Unreached};

use crate::ability::{NewLinks, SiteLinks};
use crate::{Digraph, Graph, LinkModel};

/// A search that gets this deep is likely to pass through its leaves often enough to repay listing
/// their [`Contacts`].
const DEEP: u32 = 10;

/// The groups that are searched by their contacts between two looks at the targets.
const STRETCH: usize = 128;

/// The fewest hops from `root` to every site that it reaches. [`Bfs`] has the cost and more options.
///
/// ```
/// use tg_graph::{Network, Site, SiteId};
///
/// let network = Network::new([0.0, 4.0, 8.0, 20.0].map(|x| Site::new([x, 0.0], 5.0)))?;
/// let tree = tg_graph::bfs(&network, SiteId::new(0));
/// assert_eq!(tree.hops(SiteId::new(2)), Some(2));
/// assert_eq!(tree.parent(SiteId::new(2)), Some(SiteId::new(1)));
/// assert_eq!(tree.hops(SiteId::new(3)), None);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
pub fn bfs<const D: usize>(network: &Network<D>, root: SiteId) -> BfsTree {
    let mut search = Bfs::new(network);
    search.run(&[root], &BfsOptions::default());
    search.into_tree()
}

/// A path with the fewest links, with both its ends; `None` if `from` does not reach `to`.
/// It costs one [`Bfs`] that stops at `to`.
///
/// ```
/// use tg_graph::{Network, Site, SiteId, fewest_hops_path};
///
/// let sites = [Site::new([0.0], 2.0), Site::new([3.0], 0.0), Site::new([2.0], 1.0)];
/// let network = Network::new(sites)?;
/// let [a, b, c] = [0, 1, 2].map(SiteId::new);
/// assert_eq!(fewest_hops_path(&network, a, b), Some(vec![a, c, b]));
/// assert_eq!(fewest_hops_path(&network, b, a), None);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
pub fn fewest_hops_path<const D: usize>(
    network: &Network<D>,
    from: SiteId,
    to: SiteId,
) -> Option<Vec<SiteId>> {
    Graph::from(network).fewest_hops_path(from, to)
}

impl<'a, const D: usize> Graph<'a, D> {
    /// Scratch space for breadth-first searches. A root always sends, whether it relays or not.
    pub fn search(&self) -> Bfs<'a, D> {
        Bfs::of_graph(*self)
    }

    /// A path with the fewest links, with both its ends; `None` if `from` does not reach `to`.
    #[inline(never)]
    pub fn fewest_hops_path(&self, from: SiteId, to: SiteId) -> Option<Vec<SiteId>> {
        self.search().run(&[from], &BfsOptions::default().with_targets([to])).path(to)
    }
}

/// Which way a search goes and where it stops. By default it goes forward as far as it can.
///
/// ```
/// use tg_graph::{Bfs, BfsOptions, Network, Site, SiteId};
///
/// let network = Network::new((0..5).map(|x| Site::new([f64::from(x)], 1.0)))?;
/// let options = BfsOptions::default().with_reverse(true).with_max_hops(2);
/// assert_eq!(Bfs::new(&network).run(&[SiteId::new(0)], &options).reached().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BfsOptions {
    /// Follow links backward, to find the sites that reach a root.
    pub reverse: bool,
    /// Leave out the sites that need more links than this.
    pub max_hops: Option<u32>,
    /// If there are any, stop once all are reached. The last level may then be incomplete.
    pub targets: Vec<SiteId>,
}

impl BfsOptions {
    /// These options, following links backward or not.
    #[must_use]
    pub fn with_reverse(self, reverse: bool) -> Self {
        Self { reverse, ..self }
    }

    /// These options with a limit on the number of links.
    #[must_use]
    pub fn with_max_hops(self, hops: u32) -> Self {
        Self { max_hops: Some(hops), ..self }
    }

    /// These options with sites to stop at.
    #[must_use]
    pub fn with_targets(self, targets: impl IntoIterator<Item = SiteId>) -> Self {
        Self { targets: targets.into_iter().collect(), ..self }
    }
}

/// Breadth-first searches of one network that share their scratch space.
///
/// A reached site leaves the site tree, so it is found once however many links lead to it. A search
/// that reaches m sites takes about O(m log n) on one thread, its reset included; that is measured,
/// not a worst-case bound. Hop counts are exact.
///
/// ```
/// use tg_graph::{Bfs, BfsOptions, Network, Site, SiteId};
///
/// let network = Network::new([0.0, 1.0, 2.0, 3.0].map(|x| Site::new([x], 1.0)))?;
/// let [a, b, c, d] = [0, 1, 2, 3].map(SiteId::new);
/// let mut search = Bfs::new(&network);
/// let within_two = BfsOptions::default().with_reverse(true).with_max_hops(2);
/// assert_eq!(search.run(&[d], &within_two).reached(), [d, c, b]);
/// assert_eq!(search.run(&[a, d], &BfsOptions::default()).hops(c), Some(1));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bfs<'a, const D: usize> {
    sites: &'a SiteTree<D>,
    model: &'a LinkModel,
    /// For each node, the lanes that relay; empty if all do.
    relays: Vec<Mask>,
    unreached: Unreached<'a, D>,
    /// For receivers and for senders.
    contacts: [Contacts<D>; 2],
    /// The sites of the last complete level, and those of them that walk the tree.
    frontier: Vec<Group>,
    walkers: Vec<Group>,
    /// Sites with their parents, while their scattered places in `result` are fetched.
    found: Vec<(SiteId, SiteId)>,
    next: Level,
    result: BfsTree,
}

/// The level that is being found.
#[derive(Clone, Debug)]
struct Level {
    /// The leaves that have some of it, and for each node its lanes.
    leaves: Vec<u32>,
    lanes: Vec<Mask>,
}

impl Level {
    #[inline]
    fn add(&mut self, group: Group) {
        let lanes = &mut self.lanes[group.leaf as usize];
        self.leaves.push(group.leaf);
        self.leaves.truncate(self.leaves.len() - usize::from(*lanes != 0));
        *lanes |= group.lanes;
    }

    fn drain(&mut self) -> impl Iterator<Item = Group> {
        self.leaves
            .drain(..)
            .map(|leaf| Group { leaf, lanes: std::mem::take(&mut self.lanes[leaf as usize]) })
    }
}

impl<'a, const D: usize> Bfs<'a, D> {
    /// Allocates the scratch space in O(n), after building the network's site tree if it has none.
    pub fn new(network: &'a Network<D>) -> Self {
        Self::of_graph(network.into())
    }

    #[inline(never)]
    pub(crate) fn of_graph(graph: Graph<'a, D>) -> Self {
        let (sites, model) = (graph.network().tree(), graph.model());
        let relaying = |node: &Node<D>| {
            let ids = sites.ids()[node.slots()].iter().take_while(|_| node.is_leaf());
            ids.enumerate().map(|(lane, &site)| Mask::from(model.relays(site)) << lane).sum()
        };
        let relays = model
            .relay_flags()
            .map_or(Vec::new(), |_| sites.nodes().iter().map(relaying).collect());
        let (unreached, result) = (Unreached::new(sites), BfsTree::unreached(sites.ids().len()));
        let (contacts, frontier, walkers, found) = Default::default();
        let next = Level { leaves: Vec::new(), lanes: vec![0; sites.nodes().len()] };
        Self { sites, model, relays, unreached, contacts, frontier, walkers, found, next, result }
    }

    /// Searches from all of `roots` at once, so hops count from the nearest. Roots and targets
    /// that are not in the network are never reached, so such a target lets the search run to its end.
    #[inline(never)]
    pub fn run(&mut self, roots: &[SiteId], options: &BfsOptions) -> &BfsTree {
        let mut waiting = options.targets.iter().peekable();
        let mut is_done = |result: &BfsTree| {
            while waiting.next_if(|&&to| result.hops(to).is_some()).is_some() {}
            !options.targets.is_empty() && waiting.peek().is_none()
        };
        self.start(roots);
        match self.model.site_links() {
            SiteLinks::Rows(rows) => {
                let links = if options.reverse { rows.incoming() } else { rows.outgoing() };
                self.follow(links, options.max_hops, is_done);
            }
            SiteLinks::Disks => {
                let seek = self.seek(options.reverse);
                for hops in 1..=options.max_hops.unwrap_or(u32::MAX) {
                    if self.advance(hops, seek, &mut is_done).is_break() {
                        break;
                    }
                }
            }
        }
        &self.result
    }

    /// The tree of the last search.
    pub fn into_tree(self) -> BfsTree {
        self.result
    }

    /// For each position of `points`, one more than the fewest hops from `root` to a site whose
    /// disk holds it, and which is the root or relays. The search stops when all are covered, or at
    /// `max_hops`. It follows disks, so under any other kind of model it covers no point.
    #[doc(hidden)]
    #[inline(never)]
    pub fn hops_to_points(
        &mut self,
        root: SiteId,
        points: &Network<D>,
        max_hops: u32,
    ) -> Vec<Option<u32>> {
        let mut answers = vec![None; points.len()];
        match self.model.new_links() {
            NewLinks::BySiteTree => {}
            NewLinks::ByLoss | NewLinks::Refused => return answers,
        }
        let mut uncovered = Unreached::new(points.tree());
        self.start(&[root]);
        for hops in 1..=max_hops {
            sort_by_leaf(&mut self.frontier);
            for groups in self.frontier.chunks(MOST_GROUPS) {
                for find in uncovered.take_linked(&Probes::new(self.sites, groups, Seek::Points)) {
                    ids(points.tree(), find.group).for_each(|id| answers[id.index()] = Some(hops));
                }
            }
            if self.advance(hops, self.seek(false), &mut |_| uncovered.is_empty()).is_break() {
                break;
            }
        }
        answers
    }

    fn seek(&self, reverse: bool) -> Seek {
        match (self.model.is_two_way(), reverse) {
            (true, _) => Seek::Partners,
            (false, true) => Seek::Senders,
            (false, false) => Seek::Receivers,
        }
    }

    /// The search along listed links. Its queue is the list of the sites reached.
    fn follow(
        &mut self,
        links: &Digraph,
        max_hops: Option<u32>,
        mut is_done: impl FnMut(&BfsTree) -> bool,
    ) {
        for next in 0.. {
            let Some(&from) = self.result.reached().get(next) else { break };
            let hops = self.result.hops(from).unwrap_or(0);
            if Some(hops) == max_hops || is_done(&self.result) {
                break;
            }
            if hops > 0 && !self.model.relays(from) {
                continue;
            }
            for to in links.successors(from.get()).iter().map(|&to| SiteId::new(to)) {
                if self.result.hops(to).is_none() {
                    self.result.add(to, hops + 1, Some(from));
                }
            }
        }
    }

    /// Forgets the last search and makes `roots` the frontier.
    fn start(&mut self, roots: &[SiteId]) {
        self.unreached.reset();
        self.result.clear();
        self.next.drain().for_each(drop);
        for &root in roots {
            if let Some(&slot) = self.sites.slots().get(root.index())
                && self.result.hops(root).is_none()
            {
                self.result.add(root, 0, None);
                self.next.add(self.unreached.take_slot(0, slot));
            }
        }
        self.frontier.clear();
        self.frontier.extend(self.next.drain());
    }

    /// Finds the level `hops`. Breaks if it is empty, or as soon as `is_done`.
    #[inline(never)]
    fn advance(
        &mut self,
        hops: u32,
        seek: Seek,
        is_done: &mut dyn FnMut(&BfsTree) -> bool,
    ) -> ControlFlow<()> {
        let Self { sites, unreached, frontier, walkers, found, next, result, .. } = self;
        let mut record = |finds: &[Find], result: &mut BfsTree| {
            for find in finds {
                for site in ids(sites, find.group) {
                    result.prefetch(site);
                    found.push((site, sites.ids()[find.probe as usize]));
                }
                next.add(find.group);
            }
            found.drain(..).for_each(|(site, parent)| result.add(site, hops, Some(parent)));
        };
        walkers.clear();
        if hops < DEEP {
            walkers.append(frontier);
        }
        let contacts = &mut self.contacts[usize::from(seek == Seek::Senders)];
        for groups in frontier.chunks(STRETCH) {
            if is_done(result) {
                return ControlFlow::Break(());
            }
            record(unreached.take_contacts(groups, seek, contacts, walkers), result);
        }
        // Probes that go down the tree together should be near each other.
        sort_by_leaf(walkers);
        for groups in walkers.chunks(MOST_GROUPS) {
            if is_done(result) {
                return ControlFlow::Break(());
            }
            record(unreached.take_linked(&Probes::new(sites, groups, seek)), result);
        }
        frontier.clear();
        frontier.extend(next.drain());
        if !self.relays.is_empty() {
            frontier.iter_mut().for_each(|group| group.lanes &= self.relays[group.leaf as usize]);
            frontier.retain(|group| group.lanes != 0);
        }
        if frontier.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Not generic, so that the sort is compiled once.
fn sort_by_leaf(groups: &mut [Group]) {
    groups.sort_unstable_by_key(|group| group.leaf);
}

#[inline]
fn ids<const D: usize>(tree: &SiteTree<D>, group: Group) -> impl Iterator<Item = SiteId> {
    let ids = &tree.ids()[tree.nodes()[group.leaf as usize].slots()];
    lanes(group.lanes).map(move |lane| ids[lane])
}
