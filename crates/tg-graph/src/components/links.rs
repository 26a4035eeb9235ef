//! The second step to components: the links between groups, found from the receiving side.
//!
//! A walk down the tree carries the [`Senders`] that may still reach the node at hand, and gives
//! them to a [`Receiver`] at each block of a few leaves.

use fearless_simd::Simd;
use tg_base::parallel::{self, GRAIN, concatenate, prefix_sums, split};
use tg_base::with_kernel;
use tg_geom::tree::{MAX_DEPTH, SiteTree};

use super::merge::Groups;
use super::receive::Receiver;
use super::senders::Senders;
use crate::Digraph;

/// A node of at most this many sites is a *block*. Its leaves share one list of senders. About a dozen
/// leaves spread the cost of making the list, and keep it short enough for each of them to scan.
const BLOCK: usize = 128;

/// For each piece, the pieces with an edge into it. Its paths are those of the whole network.
pub(super) fn incoming<const D: usize>(tree: &SiteTree<D>, groups: &Groups) -> Digraph {
    if tree.nodes().is_empty() {
        return Digraph::from_rows(vec![0], Vec::new());
    }
    let parts = with_kernel!(simd => Walk { simd, tree, groups }.fork(0, &Senders::everyone()));
    let mut starts = vec![0; groups.pieces.len() + 1];
    let bases = prefix_sums(parts.iter().map(|rows| rows.sources.len()));
    let places = split(&mut starts[1..], parts.iter().map(|rows| rows.ends.len()));
    parallel::map(places.into_iter().zip(&parts).zip(bases), |((place, rows), base)| {
        place.iter_mut().zip(&rows.ends).for_each(|(start, &end)| *start = base + end as usize);
    });
    Digraph::from_rows(starts, concatenate(parts.into_iter().map(|rows| rows.sources).collect()))
}

/// The rows of consecutive pieces.
struct PieceRows {
    ends: Vec<u32>,
    sources: Vec<u32>,
}

struct Walk<'a, S, const D: usize> {
    simd: S,
    tree: &'a SiteTree<D>,
    groups: &'a Groups,
}

impl<S: Simd, const D: usize> Walk<'_, S, D> {
    /// The top of the walk, which shares the subtrees among the threads.
    fn fork(&self, index: usize, above: &Senders<D>) -> Vec<PieceRows> {
        let node = &self.tree.nodes()[index];
        let Some([low, high]) = node.children(index).filter(|_| node.slots().len() > GRAIN) else {
            let mut levels: Vec<Senders<D>> = (0..MAX_DEPTH).map(|_| Senders::default()).collect();
            let mut receiver = Receiver::new(self.tree, self.groups);
            self.descend(index, above, &mut levels, &mut receiver);
            return vec![PieceRows { ends: receiver.ends, sources: receiver.sources.into_vec() }];
        };
        let mut senders = Senders::default();
        self.narrow(index, above, &mut senders);
        let (mut first, second) =
            parallel::join(|| self.fork(low, &senders), || self.fork(high, &senders));
        first.extend(second);
        first
    }

    /// `levels` is room for the senders of this node and of those below it.
    fn descend(
        &self,
        index: usize,
        above: &Senders<D>,
        levels: &mut [Senders<D>],
        receiver: &mut Receiver<'_, D>,
    ) {
        let node = &self.tree.nodes()[index];
        let Some(children) = node.children(index).filter(|_| node.slots().len() > BLOCK) else {
            return self.simd.vectorize(
                #[inline(always)]
                || receiver.receive(self.simd, index, above),
            );
        };
        let (own, deeper) = levels.split_first_mut().expect("a level for each depth");
        let senders = self.narrow(index, above, own);
        children.into_iter().for_each(|child| self.descend(child, senders, deeper, receiver));
    }

    fn narrow<'s>(
        &self,
        index: usize,
        above: &Senders<D>,
        room: &'s mut Senders<D>,
    ) -> &'s Senders<D> {
        self.simd.vectorize(
            #[inline(always)]
            || room.narrow(self.simd, self.tree, self.groups, index, above),
        );
        room
    }
}
