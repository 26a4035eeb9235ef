//! The ways to build a spanner.

use std::fmt;
use std::str::FromStr;

/// How a [`Spanner`](crate::Spanner) is built.
///
/// All but the default are from Kaplan, Mulzer, Roditty and Seiferth, "Spanners for Directed
/// Transmission Graphs", and need sites in the plane. Their costs are for a fixed stretch.
///
/// ```
/// use tg_spanner::SpannerMethod;
///
/// assert_eq!("wspd".parse(), Ok(SpannerMethod::Wspd));
/// assert_eq!(SpannerMethod::default().name(), "greedy");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpannerMethod {
    /// Takes the links into each site nearest first, and drops those that a kept one makes
    /// needless. The quickest and the sparsest, in any dimension.
    #[default]
    Greedy,
    /// Theorem 3.1, on a quadtree: O(n log Φ + n log² n) for a spread Φ.
    Spread,
    /// Theorem 3.12, on a quadforest: O(n log Ψ + n log² n) for a ratio Ψ of the positive radii.
    Ratio,
    /// Theorem 3.18, on a compressed quadtree with well-separated pairs: O(n log n) operations on
    /// a nearest-neighbour structure, whatever the spread and the radii.
    Wspd,
}

impl SpannerMethod {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Greedy, Self::Spread, Self::Ratio, Self::Wspd];

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Greedy => "greedy",
            Self::Spread => "spread",
            Self::Ratio => "ratio",
            Self::Wspd => "wspd",
        }
    }
}

impl fmt::Display for SpannerMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no [`SpannerMethod`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "there is no spanner method {0:?}; the methods are {names}",
    names = Vec::from_iter(SpannerMethod::ALL.iter().map(|method| method.name())).join(", ")
)]
pub struct UnknownSpannerMethod(String);

impl FromStr for SpannerMethod {
    type Err = UnknownSpannerMethod;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|method| method.name() == name);
        found.copied().ok_or_else(|| UnknownSpannerMethod(name.into()))
    }
}
