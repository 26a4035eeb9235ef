//! What new relays are for, and why there are no more.

use tg_geom::SiteId;

/// What a new relay gains. `P` is the type of a point.
#[derive(Debug, Default)]
#[non_exhaustive]
pub enum Goal<'a, P> {
    /// The sites that are newly *served*: they reach a root and are reached from one.
    #[default]
    Serve,
    /// The sites that are newly *safe*: they stay served whichever one other site or new relay fails.
    Survive,
    /// The points that are newly covered, by a root or a relay that one reaches, or without roots by any
    /// site. A new relay must be served itself.
    Cover {
        /// The points.
        points: &'a [P],
        /// The weight of each, if they are not all 1.
        weights: Option<&'a [f64]>,
    },
}

impl<P> Clone for Goal<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Goal<'_, P> {}

/// How many relays may be added, and under which rules.
///
/// ```
/// let options = tg_plan::PlaceOptions::new(&[0.into()], 3).with_max_hops(4).with_best(true);
/// assert_eq!((options.count, options.max_hops), (3, Some(4)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlaceOptions {
    /// The roots. Without any, the root is the largest component.
    pub roots: Vec<SiteId>,
    /// The most relays.
    pub count: usize,
    /// The most links of a path from a root, and of one to a root.
    pub max_hops: Option<u32>,
    /// Search for the set with the largest total gain. That is never less than the greedy one's.
    pub best: bool,
}

impl PlaceOptions {
    /// Up to `count` greedy steps, with no hop limit.
    pub fn new(roots: &[SiteId], count: usize) -> Self {
        Self { roots: roots.to_vec(), count, ..Self::default() }
    }

    /// These options with a hop limit.
    #[must_use]
    pub fn with_max_hops(self, hops: u32) -> Self {
        Self { max_hops: Some(hops), ..self }
    }

    /// These options, searching for the best set or not.
    #[must_use]
    pub fn with_best(self, best: bool) -> Self {
        Self { best, ..self }
    }
}

/// Why a [`Placement`](crate::Placement) has no more relays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It has as many as were allowed.
    Count,
    /// Nothing is left to gain.
    Complete,
    /// The next gain takes a chain of more relays than are left.
    Chain,
    /// The search for a chain was cut short. If it found any, there may be a shorter one.
    CutShort,
    /// The next gain takes a longer chain than is ever proposed.
    TooLong,
    /// No candidates gain, however many are added.
    Stuck,
}
