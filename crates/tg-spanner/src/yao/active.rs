//! What the methods differ in: how a cell holds the sites that are active in a cone.

use tg_geom::Site;
use tg_geom::bounds::Bounds;

/// The sites of a neighbour that stand for all its links into a cell.
pub(super) struct Senders<'a> {
    pub slots: &'a [u32],
    /// The columns and rows from the cell to the neighbour.
    pub offset: [i32; 2],
    /// The box of the cell's sites.
    pub target: &'a Bounds<2>,
}

/// A set of slots of `sites`.
pub(super) trait ActiveSites: Default + Send {
    fn add(&mut self, sites: &[Site<2>], slots: impl Iterator<Item = usize>);

    fn is_empty(&self) -> bool;

    /// Removes each site that a sender covers, and reports one such link as `(from, to)`.
    fn remove_covered(
        &mut self,
        sites: &[Site<2>],
        senders: &Senders,
        add_edge: &mut impl FnMut(u32, u32),
    );
}

/// Tests every pair. That is linear where the active sites are few, or one sender covers them all.
#[derive(Default)]
pub(super) struct Scan(Vec<u32>);

impl Scan {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

impl ActiveSites for Scan {
    fn add(&mut self, _: &[Site<2>], slots: impl Iterator<Item = usize>) {
        self.0.extend(slots.map(|slot| slot as u32));
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn remove_covered(
        &mut self,
        sites: &[Site<2>],
        senders: &Senders,
        add_edge: &mut impl FnMut(u32, u32),
    ) {
        self.0.retain(|&to| {
            let covers = |from: &&u32| sites[**from as usize].covers(&sites[to as usize].position);
            senders.slots.iter().find(covers).map(|&from| add_edge(from, to)).is_none()
        });
    }
}
