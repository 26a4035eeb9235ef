//! Link models as plain data, so that the brute force shares no code with the real ones.

use std::collections::BTreeSet;

use tg_base::random::Random;
use tg_geom::SiteId;

use crate::BruteForce;

/// What counts as a link, and who relays. [`link_model!`](crate::link_model) makes the real model of it.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// The number of sites.
    pub count: usize,
    /// Whether a link needs the link back.
    pub two_way: bool,
    /// Links that replace the disks, in any order, with loops and repeats.
    pub listed: Option<Vec<(u32, u32)>>,
    /// Whether each site relays.
    pub relays: Vec<bool>,
}

impl Rules {
    /// The names of [`Rules::all`], in order.
    pub const NAMES: [&str; 8] = [
        "disks",
        "two-way",
        "listed",
        "listed two-way",
        "disks, no-relay",
        "two-way, no-relay",
        "listed, no-relay",
        "listed two-way, no-relay",
    ];

    /// Every combination, for the sites of `disks`. The listed links are most of those of the disks
    /// and a few more, as a survey would find them. The seed chooses those, and the share of relays.
    pub fn all<const D: usize>(disks: &BruteForce<D>, seed: u64) -> [Self; 8] {
        let (random, count) = (&mut Random::new(seed), disks.ids().len());
        let mut listed = Vec::new();
        for from in disks.ids() {
            let heard = disks.links_from(from).iter().filter(|_| random.chance(0.8));
            listed.extend(heard.map(|to| (from.get(), to.get())));
            if random.chance(0.2) {
                let far = [from.index(), random.below(count), random.below(count)][random.below(3)];
                listed.extend([(from.get(), far as u32); 2]);
            }
        }
        random.shuffle(&mut listed);
        let share = [0.85, 0.6, 0.2][random.below(3)];
        let relays: Vec<bool> = (0..count).map(|_| random.chance(share)).collect();
        std::array::from_fn(|kind| Self {
            count,
            two_way: kind & 1 != 0,
            listed: (kind & 2 != 0).then(|| listed.clone()),
            relays: if kind & 4 != 0 { relays.clone() } else { vec![true; count] },
        })
    }
}

impl<const D: usize> BruteForce<D> {
    /// These plain disks under other `rules`.
    pub fn under(&self, rules: &Rules) -> Self {
        let mut links = Vec::from_iter(self.ids().map(|from| self.links_from(from).to_vec()));
        if let Some(listed) = &rules.listed {
            let mut rows = vec![BTreeSet::new(); links.len()];
            for &(from, to) in listed.iter().filter(|(from, to)| from != to) {
                rows[from as usize].insert(SiteId::new(to));
            }
            links = rows.into_iter().map(Vec::from_iter).collect();
        }
        let counts = |from: SiteId, to: SiteId| {
            !rules.two_way || links[to.index()].binary_search(&from).is_ok()
        };
        let row = |from: SiteId| {
            links[from.index()].iter().copied().filter(|&to| counts(from, to)).collect()
        };
        self.with_links(self.ids().map(row).collect(), rules.relays.clone())
    }
}

/// The `LinkModel` of some [`Rules`], in the crate named first: `tg_graph`, or there `crate`.
#[macro_export]
macro_rules! link_model {
    ($graph:ident, $rules:expr) => {{
        let rules: &$crate::Rules = &$rules;
        let listed = |links: &Vec<(u32, u32)>| {
            $graph::LinkModel::listed(&$graph::Digraph::from_edges(rules.count, links).unwrap())
        };
        let model = rules.listed.as_ref().map(listed).unwrap_or_default();
        let model = model.with_relays(rules.relays.iter().copied());
        if rules.two_way { model.with_two_way() } else { model }
    }};
}
