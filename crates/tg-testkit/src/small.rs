//! A planning question on so few sites that a set of them is one word, and every plan can be tried.

use tg_geom::SiteId;

pub type Set = u64;

pub fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..Set::BITS as usize).filter(move |site| set >> site & 1 == 1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Serve,
    Survive,
    Cover,
}

/// The candidates are numbered after the sites. A plan is a set of candidates, numbered from 0.
#[derive(Clone, Debug)]
pub struct Small {
    pub own: usize,
    /// For each site or candidate, those that it links to.
    pub links: Vec<Set>,
    pub silent: Set,
    /// Without any, all sites cover, and the first largest component serves.
    pub roots: Vec<SiteId>,
    pub limit: Option<u32>,
    pub aim: Aim,
    /// For each point, those that it hears, and its weight.
    pub points: Vec<(Set, u64)>,
}

impl Small {
    /// Those of `present` that are within `hops` of `starts`, which send whether they relay or not.
    fn spread(&self, starts: Set, present: Set, reverse: bool, hops: Option<u32>) -> Set {
        let mut reached = starts & present;
        for _ in 0..hops.unwrap_or(Set::BITS) {
            let senders = reached & (starts | !self.silent);
            let more = match reverse {
                false => members(senders).fold(0, |all, site| all | self.links[site]),
                true => members(present)
                    .filter(|&site| self.links[site] & senders != 0)
                    .fold(0, |all, site| all | 1 << site),
            };
            if more & present & !reached == 0 {
                break;
            }
            reached |= more & present;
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

    pub fn served(&self, plan: Set) -> Set {
        self.both_ways(self.roots(), self.sites() | plan << self.own)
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
