//! Active sites in a nearest-neighbour structure with deletion (Algorithm 4). An R*-tree stands
//! in for Chan's structure.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use tg_geom::Site;
use tg_geom::predicate::outer;

use super::active::{ActiveSites, Senders};

type Entry = GeomWithData<[f64; 2], u32>;

#[derive(Default)]
pub(super) struct Nearest(RTree<Entry>);

impl ActiveSites for Nearest {
    fn add(&mut self, sites: &[Site<2>], slots: impl Iterator<Item = usize>) {
        let mut added: Vec<_> =
            slots.map(|slot| Entry::new(sites[slot].position, slot as u32)).collect();
        // Loading in bulk is so much quicker that it pays unless the newcomers are few.
        if 16 * added.len() > self.0.size() {
            added.extend(self.0.iter());
            self.0 = RTree::bulk_load(added);
        } else {
            added.into_iter().for_each(|entry| self.0.insert(entry));
        }
    }

    fn is_empty(&self) -> bool {
        self.0.size() == 0
    }

    fn remove_covered(
        &mut self,
        sites: &[Site<2>],
        senders: &Senders,
        add_edge: &mut impl FnMut(u32, u32),
    ) {
        for &from in senders.slots {
            let sender = &sites[from as usize];
            if !senders.target.may_meet(&sender.position, sender.radius) {
                continue;
            }
            // Rounding may swap sites near the circle, so a miss there does not end the search.
            let covered: Vec<Entry> =
                (self.0.nearest_neighbor_iter_with_distance_2(sender.position))
                    .take_while(|&(_, squared)| squared <= outer(sender.radius))
                    .filter_map(|(&entry, _)| sender.covers(entry.geom()).then_some(entry))
                    .collect();
            covered.iter().for_each(|entry| add_edge(from, entry.data));
            if covered.len() == self.0.size() {
                self.0 = RTree::new();
                return;
            }
            covered.iter().for_each(|entry| _ = self.0.remove(entry));
        }
    }
}
