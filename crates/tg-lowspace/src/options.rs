//! What a question takes, and what it gives back.

use std::fmt;
use std::time::Duration;

/// Checks and benchmarks can run one part of a search on its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strategy {
    Full,
    /// Regions are never cut along curves.
    PatchesAlone,
    /// Pennies are searched by Theorem 1 with lines as separators, in O(√n) words.
    LinesAlone,
}

/// How to answer a question.
///
/// ```
/// use std::time::Duration;
///
/// use tg_lowspace::{Graph, Options};
///
/// let options = Options::default().with_time_limit(Duration::from_secs(60));
/// assert!(Graph::chordal(3, &[[0, 1], [1, 2]])?.reaches(0, 2, &options)?.reachable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Options<'a> {
    pub(crate) epsilon: f64,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) progress: Option<&'a dyn Fn(Progress)>,
    pub(crate) room: Option<usize>,
    /// The rounds at a separator before its sides get path budgets. Any constant keeps the time
    /// polynomial, and few inputs need more than this one.
    pub(crate) free_rounds: u64,
    pub(crate) method: Strategy,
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
        let (epsilon, method) = (Self::DEFAULT_EPSILON, Strategy::Full);
        Self { epsilon, time_limit: None, progress: None, room: None, free_rounds: 16, method }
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
///
/// ```
/// use tg_lowspace::{Graph, Options, Progress};
///
/// let show = |progress: Progress| eprintln!("{} steps in {:?}", progress.steps, progress.elapsed);
/// Graph::chordal(2, &[[0, 1]])?.reaches(0, 1, &Options::default().with_progress(&show))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use tg_lowspace::{Graph, Options};
///
/// let arcs: Vec<[u32; 2]> = (1..10_000).map(|to| [to - 1, to]).collect();
/// let answer = Graph::chordal(10_000, &arcs)?.reaches(0, 9_999, &Options::default())?;
/// assert!(answer.reachable);
/// assert!(answer.workspace_bytes < 10_000); // Less than a byte for each vertex.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
