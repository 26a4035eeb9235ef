//! Breadth-first search of the whole graph along a spanner (section 4.1).

use tg_geom::plane::PowerDiagram;
use tg_geom::{Network, SiteId};
use tg_graph::{Bfs, BfsOptions, BfsTree};

use super::Spanner;

impl Spanner {
    /// The fewest hops from `roots` over all the links of `network`, not just the spanner's edges.
    /// The hop counts are those of [`Bfs`], which is quicker; parents may differ.
    ///
    /// Each level is reached from the one before by edges among these two levels alone
    /// (Lemma 4.1), and a power diagram of the earlier level tells which sites belong. In the plane
    /// that takes O(n log n). On a line and in space a site tree stands in for the diagram.
    ///
    /// The lemma does not hold backward, so a reverse search does not use the spanner: it is the
    /// search over disks of [`Bfs`]. With a network other than the spanner's own, parents are
    /// still links, but sites may be reached late or not at all.
    ///
    /// ```
    /// use tg_spanner::{BfsOptions, Network, Site, SiteId, Spanner};
    ///
    /// let network = Network::new((0..10).map(|x| Site::new([f64::from(x), 0.0], 3.0)))?;
    /// let spanner = Spanner::new(&network, 2.0)?;
    /// let tree = spanner.bfs(&network, &[SiteId::new(0)], &BfsOptions::default());
    /// assert_eq!(tree.hops(SiteId::new(9)), Some(3)); // along the spanner it is 9
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline(never)]
    pub fn bfs<const D: usize>(
        &self,
        network: &Network<D>,
        roots: &[SiteId],
        options: &BfsOptions,
    ) -> BfsTree {
        if options.reverse {
            let mut search = Bfs::new(network);
            search.run(roots, options);
            search.into_tree()
        } else if let Some(plane) = network.as_dimension::<2>() {
            self.search_in_plane(plane, roots, options)
        } else {
            self.search(network, roots, options, |level| {
                let (ids, disks) = (level.to_vec(), network.subset(level.iter().copied()));
                move |point| disks.covering(point).next().map(|id| ids[id.index()])
            })
        }
    }

    fn search_in_plane(
        &self,
        plane: &Network<2>,
        roots: &[SiteId],
        options: &BfsOptions,
    ) -> BfsTree {
        self.search(plane, roots, options, |level| {
            let diagram = PowerDiagram::from_sites(level.iter().map(|&id| (id, plane[id])));
            move |point| diagram.covering(point)
        })
    }

    /// Algorithm 5. `union_of` a level gives a function that finds a disk of it around a point.
    fn search<const D: usize, Union: Fn(&[f64; D]) -> Option<SiteId>>(
        &self,
        network: &Network<D>,
        roots: &[SiteId],
        options: &BfsOptions,
        union_of: impl Fn(&[SiteId]) -> Union,
    ) -> BfsTree {
        let exists = |site: &&SiteId| site.index() < network.len();
        let mut tree = BfsTree::unreached(network.len());
        // The last level for which a site was looked up; `u32::MAX` once it is in the tree.
        let mut tested = vec![0; network.len()];
        for &root in roots.iter().filter(exists) {
            if std::mem::replace(&mut tested[root.index()], u32::MAX) == 0 {
                tree.add(root, 0, None);
            }
        }
        let mut waiting = options.targets.iter().peekable();
        let mut level_start = 0;
        for hops in 1..=options.max_hops.unwrap_or(u32::MAX) {
            while waiting.next_if(|&&target| tree.hops(target).is_some()).is_some() {}
            let level = &tree.reached()[level_start..];
            if level.is_empty() || (!options.targets.is_empty() && waiting.peek().is_none()) {
                break;
            }
            let parent_of = union_of(level);
            // The queue is the end of the tree's own list: this level, then the growing next one.
            let mut next = std::mem::replace(&mut level_start, tree.reached().len());
            while let Some(&from) = tree.reached().get(next) {
                next += 1;
                for to in self.graph().successors(from.get()).iter().map(|&to| SiteId::new(to)) {
                    if let Some(last) = tested.get_mut(to.index()).filter(|last| **last < hops) {
                        *last = hops;
                        if let Some(parent) = parent_of(&network[to].position) {
                            *last = u32::MAX;
                            tree.add(to, hops, Some(parent));
                        }
                    }
                }
            }
        }
        tree
    }
}
