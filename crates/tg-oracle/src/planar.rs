//! The constant-time oracles for a radius ratio below √3.

use tg_geom::{Network, SiteId};
use tg_planar::{CompactReach, PlanarError, PlanarReach, Planarization, PlaneGraph, check_ratio};

use crate::{BuildError, BuildOptions, ReachOracle};

/// The names of the two families.
pub(crate) const NAME: &str = "planar";
pub(crate) const LINEAR_NAME: &str = "planar-linear";

/// About the most bytes a site that building and holding the plane graph takes.
const PLANE_BYTES: u64 = 400;

/// The `planar` family: Thorup's oracle on a plane graph with the network's reachability.
///
/// For a radius ratio below √3 it takes O(n log n) time to build, O(n log n) space and O(1) time a
/// query (Kaplan, Mulzer, Roditty and Seiferth, *Reachability Oracles for Disk Transmission
/// Graphs*, Theorem 7).
///
/// ```
/// use tg_oracle::{BuildOptions, Network, PlanarOracle, ReachOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 12.0), Site::new([9.0, 0.0], 7.0)])?;
/// let oracle = PlanarOracle::build(&network, &BuildOptions::default())?;
/// let (mast, sensor) = (SiteId::new(0), SiteId::new(1));
/// assert!(oracle.reaches(mast, sensor) && !oracle.reaches(sensor, mast));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlanarOracle(PlanarReach);

impl PlanarOracle {
    /// Builds the oracle.
    ///
    /// # Errors
    /// If the radius ratio is √3 or more, decided exactly, or the build would not fit in memory. A
    /// network whose radii are all 0 is accepted.
    pub fn build(network: &Network<2>, options: &BuildOptions) -> Result<Self, BuildError> {
        let (reach, vertices) = on_plane(network, options, NAME, PlanarReach::build_within)?;
        Ok(Self(reach.renumbered(vertices.into_iter())))
    }
}

impl ReachOracle for PlanarOracle {
    #[inline]
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        self.0.reaches(from.get(), to.get())
    }

    fn reaches_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<bool> {
        self.0.reaches_batch_by(pairs, SiteId::get)
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// The `planar-linear` family: an oracle after Holm, Rotenberg and Thorup on the same plane graph as
/// [`PlanarOracle`].
///
/// For a radius ratio below √3 it takes O(n log n) time to build, O(n) space and O(1) time a query
/// (Kaplan, Mulzer, Roditty and Seiferth, *Reachability Oracles for Directed Transmission Graphs*,
/// Theorem 4.2).
///
/// ```
/// use tg_oracle::{BuildOptions, Network, PlanarLinearOracle, ReachOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 12.0), Site::new([9.0, 0.0], 7.0)])?;
/// let oracle = PlanarLinearOracle::build(&network, &BuildOptions::default())?;
/// let (mast, sensor) = (SiteId::new(0), SiteId::new(1));
/// assert!(oracle.reaches(mast, sensor) && !oracle.reaches(sensor, mast));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlanarLinearOracle(CompactReach);

impl PlanarLinearOracle {
    /// Builds the oracle. A network whose radii are all 0 is accepted.
    ///
    /// # Errors
    /// If the radius ratio is √3 or more, decided exactly, or the build would not fit in memory.
    pub fn build(network: &Network<2>, options: &BuildOptions) -> Result<Self, BuildError> {
        let (reach, vertices) =
            on_plane(network, options, LINEAR_NAME, CompactReach::build_within)?;
        Ok(Self(reach.renumbered(vertices.into_iter())))
    }
}

impl ReachOracle for PlanarLinearOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        self.0.reaches(from.get(), to.get())
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// What `build` makes of the network's plane graph in the memory that is left, and the vertex of
/// each site.
fn on_plane<T>(
    network: &Network<2>,
    options: &BuildOptions,
    family: &'static str,
    build: fn(&PlaneGraph, u64) -> Result<T, PlanarError>,
) -> Result<(T, Vec<u32>), BuildError> {
    let limit = options.memory_limit();
    let plane_bytes = PLANE_BYTES * network.len() as u64;
    let too_much = |estimate: u64| BuildError::Memory {
        family,
        estimate,
        limit,
        instead: "the labels oracle",
    };
    let refusal = |error: PlanarError| match error {
        PlanarError::RadiusRatio { ratio, smallest, largest, .. } => {
            BuildError::RadiusRatio { ratio, smallest, largest }
        }
        PlanarError::Memory { estimate, .. } => too_much(plane_bytes + estimate),
        // All else that a valid network can cause is a graph beyond 32-bit numbers.
        _ => BuildError::Parameter {
            name: "the number of sites",
            expected: "small enough to number the planar oracle's tables in 32 bits",
            value: network.len() as f64,
        },
    };
    let Some(room) = limit.checked_sub(plane_bytes) else {
        // More memory would not help if the ratio is too large.
        return Err(check_ratio(network).map_or_else(refusal, |_| too_much(plane_bytes)));
    };
    let plane = Planarization::new(network).map_err(refusal)?;
    let reach = build(plane.graph(), room).map_err(refusal)?;
    Ok((reach, network.ids().filter_map(|id| plane.vertex_of(id)).collect()))
}
