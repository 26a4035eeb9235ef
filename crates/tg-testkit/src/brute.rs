//! The explicit graph, from big-integer arithmetic and breadth-first search.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::OnceLock;

use num_bigint::BigInt;
use tg_geom::{Network, Site, SiteId};

/// Whether `point` lies in the closed disk of `site`, in integer arithmetic.
pub fn covers<const D: usize>(site: &Site<D>, point: &[f64; D]) -> bool {
    // Rounding is a billion times smaller than this margin.
    let rough: f64 = site.position.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum();
    let limit = site.radius * site.radius;
    if (rough - limit).abs() > 1e-6 * limit {
        return rough < limit;
    }
    let integer = in_one_unit(site.position.iter().chain(point).chain([&site.radius]));
    squared_distance(&site.position, point, &integer) <= integer(site.radius).pow(2)
}

/// How the distance from `point` to `a` compares with that to `b`, in integer arithmetic.
pub fn compare_distances<const D: usize>(point: &[f64; D], a: &[f64; D], b: &[f64; D]) -> Ordering {
    let [first, second] =
        [a, b].map(|end| end.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum::<f64>());
    if a == b || (first - second).abs() > 1e-6 * first {
        return first.total_cmp(&second);
    }
    let integer = in_one_unit(point.iter().chain(a).chain(b));
    squared_distance(a, point, &integer).cmp(&squared_distance(b, point, &integer))
}

/// Makes a whole number of each of `values`, by one power of two.
fn in_one_unit<'a>(values: impl Iterator<Item = &'a f64>) -> impl Fn(f64) -> BigInt {
    let unit = values.filter(|&&v| v != 0.0).map(|&v| decompose(v).1).min().unwrap_or(0);
    move |value| {
        let (mantissa, exponent) = decompose(value);
        BigInt::from(mantissa) << (exponent - unit).max(0)
    }
}

fn squared_distance(a: &[f64], b: &[f64], integer: impl Fn(f64) -> BigInt) -> BigInt {
    a.iter().zip(b).map(|(&a, &b)| (integer(a) - integer(b)).pow(2)).sum()
}

/// A normal f64 or 0 as `mantissa * 2^exponent`.
fn decompose(value: f64) -> (i64, i32) {
    let bits = value.to_bits();
    let mantissa = if value == 0.0 { 0 } else { (bits & ((1 << 52) - 1) | 1 << 52) as i64 };
    (if value < 0.0 { -mantissa } else { mantissa }, (bits >> 52 & 0x7ff) as i32 - 1075)
}

/// Every link of a network, listed, with the hop counts from each site found on first use.
pub struct BruteForce<const D: usize> {
    sites: Vec<Site<D>>,
    links: Vec<Vec<SiteId>>,
    relays: Vec<bool>,
    hops: Vec<OnceLock<Vec<Option<u32>>>>,
}

impl<const D: usize> BruteForce<D> {
    /// Tests all n² pairs.
    pub fn new(network: &Network<D>) -> Self {
        let out_of = |from: SiteId| {
            let is_link =
                |&to: &SiteId| to != from && covers(&network[from], &network[to].position);
            network.ids().filter(is_link).collect()
        };
        Self {
            sites: network.sites().to_vec(),
            links: network.ids().map(out_of).collect(),
            relays: vec![true; network.len()],
            hops: network.ids().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The same sites with other links and relays.
    pub(crate) fn with_links(&self, links: Vec<Vec<SiteId>>, relays: Vec<bool>) -> Self {
        let hops = self.ids().map(|_| OnceLock::new()).collect();
        Self { sites: self.sites.clone(), links, relays, hops }
    }

    /// Every site.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = SiteId> + Clone + use<D> {
        (0..self.sites.len() as u32).map(SiteId::new)
    }

    /// Whether a path may pass through `site`.
    pub fn relays(&self, site: SiteId) -> bool {
        self.relays[site.index()]
    }

    /// The other sites that `from` links to, in order.
    pub fn links_from(&self, from: SiteId) -> &[SiteId] {
        &self.links[from.index()]
    }

    /// Whether `to` is another site that `from` links to.
    pub fn links(&self, from: SiteId, to: SiteId) -> bool {
        self.links_from(from).binary_search(&to).is_ok()
    }

    /// The fewest links from `from` to each site.
    pub fn hops_from(&self, from: SiteId) -> &[Option<u32>] {
        self.hops[from.index()].get_or_init(|| {
            let mut hops = vec![None; self.sites.len()];
            hops[from.index()] = Some(0);
            let mut unseen = hops.len() - 1;
            let mut queue = VecDeque::from([(from, 0)]);
            while let Some((site, depth)) = queue.pop_front().filter(|_| unseen > 0) {
                for &next in self.links_from(site) {
                    if hops[next.index()].is_none() {
                        hops[next.index()] = Some(depth + 1);
                        unseen -= 1;
                        queue.extend(self.relays(next).then_some((next, depth + 1)));
                    }
                }
            }
            hops
        })
    }

    /// The fewest links from `from` to `to`.
    pub fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
        self.hops_from(from)[to.index()]
    }

    /// Whether a path leads from `from` to `to`.
    pub fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        self.hops(from, to).is_some()
    }

    /// How many sites `site` reaches, and how many reach it.
    pub fn broadcast(&self, site: SiteId) -> (usize, usize) {
        (
            self.hops_from(site).iter().flatten().count(),
            self.ids().filter(|&from| self.reaches(from, site)).count(),
        )
    }

    /// One more than the fewest links from `from` to itself or a relay whose disk holds `point`.
    pub fn hops_to_point(&self, from: SiteId, point: &[f64; D]) -> Option<u32> {
        let senders = self.ids().filter(|&site| site == from || self.relays(site));
        let hops = |site: SiteId| {
            self.hops(from, site).filter(|_| covers(&self.sites[site.index()], point))
        };
        senders.filter_map(hops).min().map(|hops| hops + 1)
    }
}
