//! A list of sites that is valid by construction.

use std::any::Any;
use std::array::from_fn;
use std::ops::Index;
use std::sync::OnceLock;

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use tg_base::parallel::{self, GRAIN, get_or_build};
use tg_base::store::{Damaged, Sink, Source};
use tg_base::with_kernel;

use crate::bounds::Bounds;
use crate::site::{LARGEST, SMALLEST};
use crate::tree::SiteTree;
use crate::{Site, SiteId, ValueError, check_coordinate, check_radius};

/// `u32::MAX` stays free to mean "no site".
const MOST_SITES: usize = u32::MAX as usize - 1;

const SECTION: &str = "sites";

/// Sites in `D` = 1, 2 or 3 dimensions, with every number checked.
///
/// Throughout tg, a [`SiteId`] that is not in the network links to nothing, reaches nothing and
/// is reached by nothing. Only indexing, `network[id]`, panics on one, as a slice does.
///
/// ```
/// use tg_geom::{Network, Site, SiteId};
///
/// let network = Network::new([0.0, 4.0, 9.0].map(|x| Site::new([x, 0.0], 5.0)))?;
/// assert!(network.links(SiteId::new(1), SiteId::new(2)));
/// assert!(!network.links(SiteId::new(0), SiteId::new(2)));
/// assert!(Network::new([Site::new([0.0, 0.0], -1.0)]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network<const D: usize> {
    sites: Vec<Site<D>>,
    survey: Survey<D>,
    tree: OnceLock<SiteTree<D>>,
}

/// Why a list of sites is not a network.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// A coordinate is unusable.
    #[error("site {site}: coordinate {value:?} is {reason}")]
    #[non_exhaustive]
    Coordinate {
        /// The first site at fault.
        site: SiteId,
        /// Its coordinate.
        value: f64,
        /// What is wrong with it.
        reason: ValueError,
    },
    /// A radius is unusable.
    #[error("site {site}: radius {value:?} is {reason}")]
    #[non_exhaustive]
    Radius {
        /// The first site at fault.
        site: SiteId,
        /// Its radius.
        value: f64,
        /// What is wrong with it.
        reason: ValueError,
    },
    /// There are more sites than ids.
    #[error("{0} sites are more than the {MOST_SITES} that a network holds")]
    TooManySites(usize),
}

impl<const D: usize> Network<D> {
    /// Checks the sites, in O(n). Their order gives their ids. A `Vec` is taken without a copy.
    ///
    /// # Errors
    /// If a number fails [`check_coordinate`](crate::check_coordinate) or
    /// [`check_radius`](crate::check_radius), or if there are 2^32 − 1 sites or more.
    pub fn new(sites: impl IntoIterator<Item = Site<D>>) -> Result<Self, NetworkError> {
        const { assert!(D >= 1 && D <= 3, "a network has 1, 2 or 3 dimensions") };
        Self::checked(sites.into_iter().collect())
    }

    #[inline(never)]
    fn checked(sites: Vec<Site<D>>) -> Result<Self, NetworkError> {
        if sites.len() > MOST_SITES {
            return Err(NetworkError::TooManySites(sites.len()));
        }
        let network = Self::surveyed(sites);
        if !network.survey.valid {
            network.ids().zip(&network.sites).try_for_each(check_site)?;
        }
        Ok(network)
    }

    #[inline(never)]
    fn surveyed(mut sites: Vec<Site<D>>) -> Self {
        let surveys = parallel::map(sites.chunks_mut(2 * GRAIN), Survey::of);
        let survey = surveys.into_iter().fold(Survey::EMPTY, Survey::join);
        Self { sites, survey, tree: OnceLock::new() }
    }

    /// The network of these sites, numbered in this order.
    #[doc(hidden)]
    pub fn subset(&self, ids: impl IntoIterator<Item = SiteId>) -> Self {
        Self::surveyed(ids.into_iter().map(|id| self[id]).collect())
    }

    /// The number of sites.
    #[inline]
    pub fn len(&self) -> usize {
        self.sites.len()
    }

    /// Whether there are no sites.
    pub fn is_empty(&self) -> bool {
        self.sites.is_empty()
    }

    /// The sites, in the order of their ids.
    #[inline]
    pub fn sites(&self) -> &[Site<D>] {
        &self.sites
    }

    /// The site with this id.
    #[inline]
    pub fn get(&self, id: SiteId) -> Option<&Site<D>> {
        self.sites.get(id.index())
    }

    /// Every id, in order.
    pub fn ids(
        &self,
    ) -> impl ExactSizeIterator<Item = SiteId> + DoubleEndedIterator + Clone + use<D> {
        (0..self.len() as u32).map(SiteId::new)
    }

    /// Whether `to` lies in the closed disk of `from`, exactly.
    #[inline]
    pub fn links(&self, from: SiteId, to: SiteId) -> bool {
        matches!((self.get(from), self.get(to)), (Some(p), Some(q)) if p.covers(&q.position))
    }

    /// The largest radius over the smallest; `None` if a radius is 0 or there are no sites.
    pub fn radius_ratio(&self) -> Option<f64> {
        let Bounds { low: [smallest], high: [largest] } = self.survey.radii;
        (!self.is_empty() && smallest > 0.0).then(|| largest / smallest)
    }

    /// This network as one of `E` dimensions, if `E` is `D`. It lets generic code call a
    /// construction that exists only on the line or in the plane.
    pub fn as_dimension<const E: usize>(&self) -> Option<&Network<E>> {
        (self as &dyn Any).downcast_ref()
    }

    /// The box of the positions.
    #[doc(hidden)]
    pub fn bounds(&self) -> &Bounds<D> {
        &self.survey.positions
    }

    /// The smallest radius and the largest.
    #[doc(hidden)]
    pub fn radii(&self) -> &Bounds<1> {
        &self.survey.radii
    }

    /// Hands the sites and their tree to a saved index.
    #[doc(hidden)]
    pub fn save(&self, sink: &mut impl Sink) {
        let mut numbers = Vec::with_capacity((D + 1) * self.len());
        self.sites
            .iter()
            .for_each(|site| numbers.extend(site.position.into_iter().chain([site.radius])));
        sink.put(SECTION, &numbers);
        self.tree().save(sink);
    }

    /// Takes back what [`Network::save`] gave, and checks it.
    #[doc(hidden)]
    pub fn load(source: &impl Source) -> Result<Self, Damaged> {
        let numbers = source.get::<f64>(SECTION)?;
        Damaged::unless(numbers.len().is_multiple_of(D + 1), SECTION)?;
        let site = |row: &[f64]| Site::new(from_fn(|axis| row[axis]), row[D]);
        let network = Self::new(numbers.chunks_exact(D + 1).map(site))
            .map_err(|_| Damaged(SECTION.into()))?;
        let tree = SiteTree::load(&network.sites, network.survey.whole, source)?;
        Ok(Self { tree: tree.into(), ..network })
    }

    /// The site tree, built on first use.
    #[doc(hidden)]
    pub fn tree(&self) -> &SiteTree<D> {
        get_or_build(&self.tree, || SiteTree::new(&self.sites, self.bounds(), self.survey.whole))
    }
}

impl<const D: usize> Index<SiteId> for Network<D> {
    type Output = Site<D>;

    #[inline]
    fn index(&self, id: SiteId) -> &Site<D> {
        &self.sites[id.index()]
    }
}

fn check_site<const D: usize>((site, found): (SiteId, &Site<D>)) -> Result<(), NetworkError> {
    for value in found.position {
        check_coordinate(value).map_err(|reason| NetworkError::Coordinate {
            site,
            value,
            reason,
        })?;
    }
    let value = found.radius;
    check_radius(value).map_err(|reason| NetworkError::Radius { site, value, reason })
}

/// What one pass over the sites learns.
#[derive(Clone, Copy, Debug)]
struct Survey<const D: usize> {
    positions: Bounds<D>,
    radii: Bounds<1>,
    valid: bool,
    /// Whether every number is a whole one, of a magnitude below 2^51.
    whole: bool,
}

impl<const D: usize> Survey<D> {
    const EMPTY: Self =
        Self { positions: Bounds::EMPTY, radii: Bounds::EMPTY, valid: true, whole: true };

    /// Also turns -0 into 0, so that equal numbers have equal bits.
    fn of(sites: &mut [Site<D>]) -> Self {
        // Adding 1.5 * 2^52 rounds a magnitude below 2^51 to a whole number.
        const ROUNDER: f64 = (3u64 << 51) as f64;

        // One vector holds all of a site's numbers; the radius fills the lanes after the position.
        let (low, high, valid, whole) = with_kernel!(simd => {
            let (mut low, mut high) = (f64x4::splat(simd, f64::INFINITY), f64x4::splat(simd, f64::NEG_INFINITY));
            let (mut valid, mut whole) = (low.simd_eq(low), low.simd_eq(low));
            for site in sites {
                let number = |lane: usize| site.position.get(lane).copied().unwrap_or(site.radius);
                let numbers = f64x4::from_slice(simd, &[number(0), number(1), number(2), number(3)]) + 0.0;
                *site = Site::new(from_fn(|axis| numbers[axis]), numbers[D]);
                (low, high) = (low.min(numbers), high.max(numbers));
                let size = numbers.abs();
                valid &= (size.simd_ge(SMALLEST) & size.simd_le(LARGEST)) | size.simd_eq(0.0);
                whole &= (numbers + ROUNDER - ROUNDER).simd_eq(numbers) & size.simd_lt((1u64 << 51) as f64);
            }
            (<[f64; 4]>::from(low), <[f64; 4]>::from(high), valid.all_true(), whole.all_true())
        });
        Self {
            positions: Bounds { low: from_fn(|axis| low[axis]), high: from_fn(|axis| high[axis]) },
            radii: Bounds { low: [low[D]], high: [high[D]] },
            valid: valid && low[D] >= 0.0,
            whole,
        }
    }

    fn join(self, other: Self) -> Self {
        Self {
            positions: self.positions.union(&other.positions),
            radii: self.radii.union(&other.radii),
            valid: self.valid && other.valid,
            whole: self.whole && other.whole,
        }
    }
}

tg_base::compile_once!(D => [Network::<D>::checked, Network::<D>::surveyed, SiteTree::<D>::new]);
