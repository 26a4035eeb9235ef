//! Why a planning question has no answer.

/// Why a planning question cannot be asked of a network.
///
/// ```
/// use tg_plan::{Graph, LinkModel, Network, PlanError, RangeOptions, Site, least_range};
///
/// let network = Network::new([Site::new([0.0], 1.0)])?;
/// let listed = LinkModel::listed(&tg_graph::Digraph::from_edges(1, &[])?);
/// let answer = least_range(Graph::new(&network, &listed)?, &RangeOptions::default());
/// assert_eq!(answer, Err(PlanError::ListedLinks));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The question is about ranges, and the model lists its links.
    #[error("this is a question about ranges, and listed links have none")]
    ListedLinks,
    /// The question is about ranges, and the links of the model were worked out over terrain.
    #[error("this is a question about ranges, and over terrain those do not decide the links")]
    PredictedLinks,
    /// The polygons of a region would not fit in memory.
    #[error("the polygons have about {corners} corners, and the free memory has room for {most}")]
    #[non_exhaustive]
    TooManyCorners {
        /// How many they would have.
        corners: u64,
        /// How many there is room for.
        most: u64,
    },
    /// The radius of new relays is 0, or is no radius at all.
    #[error("new relays need a radius above 0, from 1e-40 to 1e50, and not {0}")]
    Radius(f64),
    /// A hop limit or a failure is asked about, and there are no roots.
    #[error("hops are counted and sites are safe only with roots")]
    NoRoots,
    /// A coordinate of a point is not valid for a site.
    #[error("a point has a coordinate that no site could have")]
    Point,
    /// The weights are not one for each point, or one is negative or no number.
    #[error("each point needs one weight, which is 0 or from 1e-100 to 1e100")]
    Weights,
}
