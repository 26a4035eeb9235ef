//! What a question takes, and what it gives back.

use std::fmt;
use std::time::Duration;

/// How to answer a question.
#[derive(Clone)]
pub struct Options<'a> {
    pub(crate) epsilon: f64,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) progress: Option<&'a dyn Fn(Progress)>,
    pub(crate) room: Option<usize>,
    /// The rounds at a separator before its sides get path budgets. Any constant keeps the time
    /// polynomial, and few inputs need more than this one.
    pub(crate) free_rounds: u64,
}

impl<'a> Options<'a> {
    /// The epsilon of [`Options::default`].
    pub const DEFAULT_EPSILON: f64 = 0.2;

    /// For penny graphs: each cell of the subdivision has at most n^(1 − ε) pennies. It must be
    /// above 0 and below 1. Values up to 0.5 are faster and take more memory. Below 0.2 cells are
    /// subdivided again, which is far slower.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Gives up with [`SearchError::TimeLimit`](crate::SearchError::TimeLimit) after this long.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Calls `progress` when the search starts, and then about ten times a second.
    #[must_use]
    pub fn with_progress(self, progress: &'a dyn Fn(Progress)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Sets how many vertices a piece may mark before it is cut, so that checks reach deep
    /// recursion on small graphs.
    #[doc(hidden)]
    #[must_use]
    pub fn with_room(self, vertices: usize) -> Self {
        Self { room: Some(vertices.max(2)), ..self }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        let epsilon = Self::DEFAULT_EPSILON;
        Self { epsilon, time_limit: None, progress: None, room: None, free_rounds: 16 }
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("epsilon", &self.epsilon)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}

/// How far a search has come. The total is not known in advance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the search began.
    pub elapsed: Duration,
    /// The vertices looked at so far, repeats included.
    pub steps: u64,
    /// The most working memory held so far.
    pub workspace_bytes: usize,
}

/// The answer to a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Whether there is a directed path.
    pub reachable: bool,
    /// The most working memory held at one time: the heap and the state of the recursion, but not
    /// the read-only graph.
    pub workspace_bytes: usize,
    /// The vertices looked at, repeats included.
    pub steps: u64,
}
