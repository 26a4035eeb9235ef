//! The registry of oracle families.

use tg_base::{by_name, names};
use tg_geom::Network;

use crate::{
    AreaOracle, BuildError, BuildOptions, CliqueOracle, LabelOracle, LaminarOracle, LineOracle,
    PlanarLinearOracle, PlanarOracle, ReachOracle, SampledOracle, planar,
};

/// The questions a site from which the quicker queries of `line` make up for its slower build.
const LINE_PAYS_OFF: u64 = 60;

/// A way to build a [`ReachOracle`], for a choice made at run time.
///
/// ```
/// use tg_oracle::{BuildOptions, Family, Network, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0], 2.0), Site::new([2.0], 1.5)])?;
/// let oracle = "labels".parse::<Family>()?.build(&network, &BuildOptions::default())?;
/// assert!(oracle.reaches(SiteId::new(0), SiteId::new(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The family that is quickest for the input, counting the build and the queries: `line` on a
    /// line when [`BuildOptions::queries`] is very large, and otherwise `labels`.
    #[default]
    Auto,
    /// [`LabelOracle`].
    Labels,
    /// [`LineOracle`].
    Line,
    /// [`LaminarOracle`].
    LineLaminar,
    /// [`PlanarOracle`].
    Planar,
    /// [`AreaOracle`].
    Area,
    /// [`CliqueOracle`].
    Clique,
    /// [`SampledOracle`].
    Sampled,
    /// [`PlanarLinearOracle`].
    PlanarLinear,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Labels,
        Self::Line,
        Self::LineLaminar,
        Self::Planar,
        Self::Area,
        Self::Clique,
        Self::Sampled,
        Self::PlanarLinear,
    ];

    /// The name that `tg reach --oracle` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Labels => "labels",
            Self::Line => "line",
            Self::LineLaminar => "line-laminar",
            Self::Planar => planar::NAME,
            Self::PlanarLinear => planar::LINEAR_NAME,
            Self::Area => "area",
            Self::Clique => "clique",
            Self::Sampled => "sampled",
        }
    }

    /// The family that `auto` stands for here. Any other stands for itself.
    #[doc(hidden)]
    pub fn choice<const D: usize>(self, network: &Network<D>, options: &BuildOptions) -> Self {
        match self {
            Self::Auto if D == 1 && options.queries / LINE_PAYS_OFF > network.len() as u64 => {
                Self::Line
            }
            Self::Auto => Self::Labels,
            named => named,
        }
    }

    /// Builds this family's oracle.
    ///
    /// # Errors
    /// If it does not apply to this network, or would not fit in memory.
    #[inline(never)]
    pub fn build<const D: usize>(
        self,
        network: &Network<D>,
        options: &BuildOptions,
    ) -> Result<Box<dyn ReachOracle>, BuildError> {
        Ok(match self.choice(network, options) {
            Self::Auto | Self::Labels => Box::new(LabelOracle::build(network)),
            Self::Line => Box::new(LineOracle::build(self.narrow(network)?)),
            Self::LineLaminar => Box::new(LaminarOracle::build(self.narrow(network)?)),
            Self::Planar => Box::new(PlanarOracle::build(self.narrow(network)?, options)?),
            Self::PlanarLinear => {
                Box::new(PlanarLinearOracle::build(self.narrow(network)?, options)?)
            }
            Self::Area => Box::new(AreaOracle::build(self.narrow(network)?, options)?),
            Self::Clique => Box::new(CliqueOracle::build(network, options)?),
            Self::Sampled => Box::new(SampledOracle::build(self.narrow(network)?, options)?),
        })
    }

    /// The network in the one dimension that this family works in.
    fn narrow<const D: usize, const E: usize>(
        self,
        network: &Network<D>,
    ) -> Result<&Network<E>, BuildError> {
        network.as_dimension().ok_or(BuildError::Dimension {
            family: self.name(),
            needed: E,
            found: D,
        })
    }
}

by_name!(Family, UnknownFamily);

/// A name that no [`Family`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no oracle is called {0:?}; there are {names}", names = names::list(Family::ALL, Family::name))]
#[non_exhaustive]
pub struct UnknownFamily(String);

#[test]
fn auto_takes_the_line_oracle_only_for_very_many_questions() {
    let network = tg_testkit::Shape::Uniform.network::<1>(500, 1);
    let bytes = |family: Family, queries: u64| {
        family.build(&network, &BuildOptions::default().with_queries(queries)).unwrap().bytes()
    };
    assert_ne!(bytes(Family::Labels, 0), bytes(Family::Line, 0));
    assert_eq!(bytes(Family::Auto, 500), bytes(Family::Labels, 0));
    assert_eq!(bytes(Family::Auto, 500_000), bytes(Family::Line, 0));
}
