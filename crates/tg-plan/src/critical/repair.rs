//! The hops that are left after a failure, within a limit.
//!
//! A failure lengthens the way only to the sites whose shortest paths all pass through it, which are its
//! subtree in a [`Reliance`]. Each of those first takes its best link from outside the subtree. Then
//! they pass their hops on to each other. The tree is at most as deep as the limit, so no site is
//! repaired more often than that.

use std::ops::Range;

use tg_base::parallel::Pool;
use tg_base::progress::Meter;
use tg_base::sort;
use tg_geom::SiteId;
use tg_graph::{Bfs, BfsOptions, Graph};

use super::relays::Relays;
use super::reliance::Reliance;
use crate::NO_HOPS;
use crate::walk::Way;

/// The failures in one parallel task.
const TASK: usize = 256;

/// What the failure of one site does to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detour {
    pub failed: SiteId,
    pub site: SiteId,
    /// More than it has now, or [`NO_HOPS`] if that would be more than the limit.
    pub hops: u32,
}

pub(super) struct Repair<'a, const D: usize> {
    graph: Graph<'a, D>,
    reliance: &'a Reliance,
    limit: u32,
    /// Those with a hop to spare.
    relays: Relays<'a, D>,
    in_preorder: Vec<SiteId>,
    searches: Pool<Bfs<'a, D>>,
}

/// All that any one failure does to the shortest paths of `reliance`, which end at `limit`.
pub(crate) fn detours<const D: usize>(
    graph: Graph<'_, D>,
    reliance: &Reliance,
    limit: u32,
) -> Vec<Detour> {
    let repair = Repair::new(graph, reliance, limit);
    let of_task =
        |failed: &[SiteId]| Vec::from_iter(failed.iter().flat_map(|&site| repair.without(site)));
    each_failure(std::slice::from_ref(reliance), &of_task).concat()
}

/// The results of `work` on tasks of the sites that others rely on.
pub(super) fn each_failure<T: Send>(
    reliances: &[Reliance],
    work: &(dyn Fn(&[SiteId]) -> T + Sync),
) -> Vec<T> {
    static PROGRESS: Meter = Meter::new();
    let sites = (0..reliances[0].numbers.len() as u32).map(SiteId::new);
    let is_relied_on = |&site: &SiteId| reliances.iter().any(|way| way.subtree(site).len() > 1);
    PROGRESS.map(Vec::from_iter(sites.filter(is_relied_on)).chunks(TASK), work)
}

impl<'a, const D: usize> Repair<'a, D> {
    pub fn new(graph: Graph<'a, D>, reliance: &'a Reliance, limit: u32) -> Self {
        let relays = Relays::new(graph, reliance, 1..reliance.first_at(limit));
        let (in_preorder, searches) = (reliance.in_preorder(), Pool::default());
        Self { graph, reliance, limit, relays, in_preorder, searches }
    }

    /// What becomes of each site that relies on `failed`.
    pub fn without(&self, failed: SiteId) -> Vec<Detour> {
        let ranks = self.reliance.subtree(failed);
        let sites = &self.in_preorder[ranks.start as usize..ranks.end as usize];
        let from_outside = |&site: &SiteId| {
            let hops_of = |site| self.reliance.hops(site).expect("it is in the tree");
            // No sender outside has fewer hops than the site itself had.
            let before = hops_of(site);
            let enough = self.reliance.first_at(before + 1);
            let sender =
                (before < self.limit).then(|| self.relays.first_outside(site, &ranks, enough));
            let hops =
                sender.flatten().map_or(NO_HOPS, |number| hops_of(self.reliance.site(number)) + 1);
            Detour { failed, site, hops }
        };
        let mut detours = Vec::from_iter(sites.iter().skip(1).map(from_outside));
        self.pass_on(ranks.start + 1..ranks.end, &mut detours);
        detours
    }

    /// Lets the sites with these `ranks` pass their hops on to each other, a level at a time.
    fn pass_on(&self, ranks: Range<u32>, detours: &mut [Detour]) {
        let may_improve = |detour: &&Detour| {
            let before = self.reliance.hops(detour.site).unwrap_or(0);
            before < self.limit && detour.hops > before + 1
        };
        let worst = detours.iter().filter(may_improve).map(|detour| detour.hops).max();
        let last = worst.map_or(0, |worst| self.limit.min(worst - 1));
        let sends = |detour: &Detour| detour.hops < last && self.graph.model().relays(detour.site);
        let mut waiting = Vec::from_iter(detours.iter().copied().filter(sends));
        if waiting.is_empty() {
            return;
        }
        sort::by_key(&mut waiting, |detour| (!detour.hops).into());
        let one_hop =
            BfsOptions::default().with_reverse(self.reliance.way == Way::Out).with_max_hops(1);
        let (mut level, mut hops) = (Vec::new(), 0);
        self.searches.with(
            || self.graph.search(),
            |search| {
                while !(level.is_empty() && waiting.is_empty()) {
                    if level.is_empty() {
                        hops = waiting[waiting.len() - 1].hops;
                    }
                    while let Some(sender) = waiting.pop_if(|sender| sender.hops == hops) {
                        level.push(sender.site);
                    }
                    let reached = search.run(&std::mem::take(&mut level), &one_hop).reached();
                    hops += 1;
                    for rank in reached.iter().map(|&site| self.reliance.subtree(site).start) {
                        let detour = detours.get_mut(rank.wrapping_sub(ranks.start) as usize);
                        if let Some(detour) = detour.filter(|detour| detour.hops > hops) {
                            detour.hops = hops;
                            level.extend(sends(detour).then_some(detour.site));
                        }
                    }
                }
            },
        );
    }
}
