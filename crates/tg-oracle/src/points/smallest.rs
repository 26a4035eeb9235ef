//! de Berg's last hops: the smallest disk over the point in each cone around it (Theorem 10).
//!
//! His tree of sector unions is replaced by a search of site trees, one for each band of radii, so
//! space is O(n) and the query time holds by measurement only.

use fearless_simd::Simd;

use tg_base::{sort, with_kernel};
use tg_geom::cones::{MOST_CONES, any_cone, cone_of};
use tg_geom::predicate::outer;
use tg_geom::tree::lanes;
use tg_geom::{Network, SiteId};

use super::open_covering;

/// However wide the radius ratio, positive radii fall in about this many bands at most.
const MOST_BANDS: u64 = 16;

/// Finds O(1) sites over a point such that every site over it is one of them or links to one.
///
/// So the fewest hops to one of them, plus 1, is the hop count of the point or one more.
#[derive(Clone, Debug)]
pub(crate) struct SmallestDisks<const D: usize> {
    /// By increasing radius.
    bands: Vec<Band<D>>,
}

/// Sites of similar radii.
#[derive(Clone, Debug)]
struct Band<const D: usize> {
    network: Network<D>,
    /// The site in each slot of the band's tree.
    ids: Vec<SiteId>,
    /// The smallest radius below each node.
    min_radii: Vec<f64>,
}

/// The radius and id of the smallest disk found in each cone.
type Best = [(f64, SiteId); MOST_CONES];

impl<const D: usize> SmallestDisks<D> {
    /// Builds in O(n log n).
    #[inline(never)]
    pub(crate) fn new(network: &Network<D>) -> Self {
        let mut sorted: Vec<_> =
            network.ids().map(|id| (network[id].radius.to_bits(), id)).collect();
        sort::by_key(&mut sorted, |&(bits, _)| bits);
        // The bits of a positive number are close to its logarithm, with 2^52 for a doubling.
        let smallest = sorted.iter().map(|site| site.0).find(|&bits| bits > 0).unwrap_or(0);
        let largest = sorted.last().map_or(0, |site| site.0);
        let width = ((largest - smallest) / MOST_BANDS).max(1 << 52);
        let band = |bits: u64| bits.checked_sub(smallest).map(|above| above / width);
        let bands = sorted.chunk_by(|a, b| band(a.0) == band(b.0));
        Self { bands: bands.map(|members| Band::new(network, members)).collect() }
    }

    /// Appends the last hops of `point`, whose coordinates must be valid, to `found`.
    #[inline(never)]
    pub(crate) fn last_hops(&self, point: &[f64; D], found: &mut Vec<SiteId>) {
        let mut best: Best = [(f64::INFINITY, SiteId::new(0)); MOST_CONES];
        for band in &self.bands {
            with_kernel!(simd => band.improve(simd, point, &mut best));
        }
        found.extend(best.iter().filter(|best| best.0.is_finite()).map(|best| best.1));
    }

    /// The bytes held.
    pub(crate) fn bytes(&self) -> usize {
        let bytes = |band: &Band<D>| {
            // The network and its tree each hold the sites, and the tree has ids of its own.
            2 * (size_of_val(band.network.sites()) + size_of_val(&band.ids[..]))
                + size_of_val(band.network.tree().nodes())
                + size_of_val(&band.min_radii[..])
        };
        self.bands.iter().map(bytes).sum()
    }
}

impl<const D: usize> Band<D> {
    fn new(whole: &Network<D>, members: &[(u64, SiteId)]) -> Self {
        let network = whole.subset(members.iter().map(|member| member.1));
        let tree = network.tree();
        let ids = tree.ids().iter().map(|member| members[member.index()].1).collect();
        let min_radii = tree.min_radii();
        Self { network, ids, min_radii }
    }

    #[inline(always)]
    fn improve<S: Simd>(&self, simd: S, point: &[f64; D], best: &mut Best) {
        let tree = self.network.tree();
        let mut walk = tree.walk_toward(point);
        while let Some((index, node)) = walk.next() {
            let gap = walk.gap(node);
            let may_improve =
                |cone: usize| self.min_radii[index] < best[cone].0 && gap <= outer(best[cone].0);
            if !any_cone(point, &node.bounds, may_improve) {
                continue;
            }
            if !node.is_leaf() {
                open_covering(&mut walk, index);
                continue;
            }
            let leaf = tree.leaf(node);
            for lane in lanes(leaf.covering(simd, point)) {
                let site = leaf.site(lane);
                let cone = cone_of(point, &site.position);
                if site.radius < best[cone].0 {
                    best[cone] = (site.radius, self.ids[node.start as usize + lane]);
                }
            }
        }
    }
}
