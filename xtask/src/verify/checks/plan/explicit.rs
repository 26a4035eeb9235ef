//! Listed links from which a site can be left out.

use tg_geom::SiteId;

use crate::verify::case::Case;

#[derive(Clone)]
pub struct Explicit {
    /// The links out of each site, and those into it.
    pub links: [Vec<Vec<usize>>; 2],
    pub relays: Vec<bool>,
}

impl Explicit {
    pub fn of<const D: usize>(case: &Case<D>) -> Self {
        let out_of = |from: SiteId| {
            case.truth.links_from(from).iter().map(move |to| (from.index(), to.index()))
        };
        Self::with_links(case, case.network.ids().flat_map(out_of))
    }

    pub fn with_links<const D: usize>(
        case: &Case<D>,
        links: impl Iterator<Item = (usize, usize)>,
    ) -> Self {
        let relays = Vec::from_iter(case.network.ids().map(|site| case.truth.relays(site)));
        let mut graph = Self { links: [(); 2].map(|()| vec![Vec::new(); relays.len()]), relays };
        links.for_each(|(from, to)| graph.link(from, to));
        graph
    }

    fn link(&mut self, from: usize, to: usize) {
        self.links[0][from].push(to);
        self.links[1][to].push(from);
    }

    /// Whether each site is reached from `starts`, or in `reverse` reaches them, by `allowed` sites only.
    pub fn reach(
        &self,
        starts: &[SiteId],
        reverse: bool,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        self.within(starts, reverse, None, allowed)
    }

    /// [`Explicit::reach`] by at most `limit` links.
    pub fn within(
        &self,
        starts: &[SiteId],
        reverse: bool,
        limit: Option<u32>,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut is_reached = vec![false; self.relays.len()];
        let mut level = Vec::from_iter(
            starts.iter().map(|start| start.index()).filter(|&start| allowed(start)),
        );
        level.iter().for_each(|&start| is_reached[start] = true);
        for _ in 0..limit.unwrap_or(self.relays.len() as u32) {
            for site in std::mem::take(&mut level) {
                for &next in &self.links[usize::from(reverse)][site] {
                    if !is_reached[next] && allowed(next) {
                        is_reached[next] = true;
                        level.extend(self.relays[next].then_some(next));
                    }
                }
            }
        }
        is_reached
    }

    /// Whether each site is both reached from `starts` and reaches them.
    pub fn both_ways(&self, starts: &[SiteId], allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        let [down, up] = [false, true].map(|reverse| self.reach(starts, reverse, &allowed));
        down.iter().zip(up).map(|(&down, up)| down && up).collect()
    }

    /// The first of the largest strong components among the sites that are `left`.
    pub fn largest_piece(&self, mut left: Vec<bool>) -> Vec<SiteId> {
        let mut largest = Vec::new();
        while let Some(first) = left.iter().position(|&is_left| is_left) {
            let piece = self.both_ways(&[SiteId::new(first as u32)], |site| left[site]);
            let members = Vec::from_iter(
                (0..).map(SiteId::new).zip(piece).filter(|site| site.1).map(|site| site.0),
            );
            members.iter().for_each(|member| left[member.index()] = false);
            if members.len() > largest.len() {
                largest = members;
            }
        }
        largest
    }
}

pub fn count(flags: &[bool]) -> usize {
    flags.iter().filter(|&&flag| flag).count()
}
