//! A planning question on so few sites that a set of them is one word, and every plan can be tried.

use tg_geom::SiteId;

/// A bit for each site or candidate.
pub type Set = u128;

/// Those in `set`, in order.
pub fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// What counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// The sites that are served.
    Serve,
    /// Those that are safe.
    Survive,
    /// The points that are covered.
    Cover,
}

/// The candidates are numbered after the sites. A plan is a set of candidates, numbered from 0.
#[derive(Clone, Debug)]
pub struct Small {
    /// The number of sites.
    pub own: usize,
    /// For each site or candidate, those that it links to.
    pub links: Vec<Set>,
    /// The sites that do not relay.
    pub silent: Set,
    /// Without any, all sites cover, and the first largest component serves.
    pub roots: Vec<SiteId>,
    /// The most hops.
    pub limit: Option<u32>,
    /// What counts.
    pub aim: Aim,
    /// For each point, those that it hears, and its weight.
    pub points: Vec<(Set, u64)>,
}

impl Small {
    /// Those of `present` that are within `hops` of `starts`, which send whether they relay or not.
    fn spread(&self, starts: Set, present: Set, reverse: bool, hops: Option<u32>) -> Set {
        let [mut reached, mut level] = [starts & present; 2];
        for _ in 0..hops.unwrap_or(Set::BITS) {
            let senders = level & (starts | !self.silent);
            let more = match reverse {
                false => members(senders).fold(0, |all, site| all | self.links[site]),
                true => members(present & !reached)
                    .filter(|&site| self.links[site] & senders != 0)
                    .fold(0, |all, site| all | 1 << site),
            };
            level = more & present & !reached;
            if level == 0 {
                break;
            }
            reached |= level;
        }
        reached
    }

    fn both_ways(&self, starts: Set, present: Set) -> Set {
        self.spread(starts, present, false, self.limit)
            & self.spread(starts, present, true, self.limit)
    }

    fn sites(&self) -> Set {
        (1 << self.own) - 1
    }

    fn roots(&self) -> Set {
        let relays = self.sites() & !self.silent;
        let largest = || {
            members(relays)
                .map(|site| self.both_ways(1 << site, relays))
                .min_by_key(|piece| !piece.count_ones())
        };
        self.roots
            .iter()
            .map(|root| 1 << root.index())
            .reduce(|all, root| all | root)
            .or_else(largest)
            .unwrap_or(0)
    }

    /// The sites and the relays that are served with `plan`.
    pub fn served(&self, plan: Set) -> Set {
        self.both_ways(self.roots(), self.sites() | plan << self.own)
    }

    /// Whether each relay of `plan` has a way with the roots in some direction. If not, fewer do as much.
    pub fn is_joined(&self, plan: Set) -> bool {
        let present = self.sites() | plan << self.own;
        let [down, up] =
            [false, true].map(|reverse| self.spread(self.roots(), present, reverse, self.limit));
        plan << self.own & !(down | up) == 0
    }

    /// The number and the weight of what meets the goal with `plan`; `None` if that is not allowed.
    pub fn worth(&self, plan: Set) -> Option<(u32, u64)> {
        let (roots, present, served) =
            (self.roots(), self.sites() | plan << self.own, self.served(plan));
        let met = match self.aim {
            Aim::Serve => served,
            Aim::Survive => {
                let may_fail = members(present).map(|site| 1 << site).filter(|&site| site != roots);
                may_fail.fold(served, |safe, site| {
                    safe & (site | self.both_ways(roots, present & !site))
                })
            }
            Aim::Cover if plan << self.own & !served != 0 => return None,
            Aim::Cover => {
                let senders = match self.limit {
                    _ if self.roots.is_empty() => present,
                    Some(0) => 0,
                    limit => {
                        self.spread(roots, present, false, limit.map(|hops| hops - 1))
                            & (roots | !self.silent)
                    }
                };
                let covered = self.points.iter().filter(|point| point.0 & senders != 0);
                return Some((covered.clone().count() as u32, covered.map(|point| point.1).sum()));
            }
        };
        let count = (met & self.sites()).count_ones();
        Some((count, count.into()))
    }
}
