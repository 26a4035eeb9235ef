//! A validated graph of one of the three classes, and the question that it answers.

use std::ops::Range;

use tg_geom::Site;

use crate::chordal::{self, Cliques};
use crate::penny::{self, Pennies, PennySearch};
use crate::reduction::{MarkingSearch, Placement, sides};
use crate::regions::{self, Region, RegionSearch, Regions};
use crate::view::View;
use crate::workspace::{OrStop, Stop, Workspace};
use crate::{Answer, InputError, Options, Progress, SearchError};

/// The room of a search of a chordal or region graph, in units of √m vertices.
const ROOM: usize = 4;

#[derive(Clone, Debug)]
enum Class {
    Chordal,
    Regions(Regions),
    Penny(Pennies),
}

/// A read-only digraph on the vertices 0 to n − 1, known to be of one of the three classes.
///
/// An arc is `[from, to]`. Loops and repeated arcs are ignored, and a pair may have both
/// directions. Loading checks the class and sorts the vertices, in linear memory that no [`Answer`]
/// counts. It stores nothing about reachability. The order of a chordal graph does encode a tree
/// decomposition, from which a search reads its separators.
///
/// ```
/// use tg_lowspace::{Graph, Options};
///
/// let graph = Graph::chordal(3, &[[0, 1], [2, 1]])?;
/// assert!(graph.reaches(0, 1, &Options::default())?.reachable);
/// assert!(!graph.reaches(0, 2, &Options::default())?.reachable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    view: View,
    class: Class,
}

impl Graph {
    /// A touching tolerance that suits coordinates with five or more decimals of a diameter.
    pub const DEFAULT_TOLERANCE: f64 = 1e-4;

    /// A graph in which, ignoring directions, every cycle of four or more vertices has a chord.
    ///
    /// A question takes O(√(m + n)) words for m edges, and polynomial time (Corollary 24).
    ///
    /// ```
    /// use tg_lowspace::{Graph, InputError};
    ///
    /// let square = [[0, 1], [1, 2], [2, 3], [3, 0]];
    /// let error = Graph::chordal(4, &square).unwrap_err();
    /// assert!(matches!(&error, InputError::ChordlessCycle { cycle, .. } if cycle.len() == 4));
    /// let message = error.describe(|vertex| ["north", "east", "south", "west"][vertex as usize]);
    /// assert!(message.contains("north"));
    /// ```
    ///
    /// # Errors
    ///
    /// [`InputError::ChordlessCycle`], or an arc to a vertex that does not exist.
    pub fn chordal(vertices: usize, arcs: &[[u32; 2]]) -> Result<Self, InputError> {
        Ok(Self { view: chordal::load(vertices, arcs)?, class: Class::Chordal })
    }

    /// A graph whose arcs join regions that share a point, which is decided exactly. Regions may
    /// meet without an arc.
    ///
    /// A question takes polynomial time (Corollary 8). With m pairs that meet, its measured workspace
    /// grows like √(m + n), for long thin polygons too; that is not a worst-case bound.
    ///
    /// ```
    /// use tg_lowspace::{Graph, Options, Region, Site};
    ///
    /// let field = Region::Polygon(vec![[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]);
    /// let pond = Region::Disk(Site::new([5.0, 0.0], 1.0));
    /// let graph = Graph::regions([field, pond], &[[0, 1]])?;
    /// assert!(graph.reaches(0, 1, &Options::default())?.reachable);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InputError::Apart`], a polygon that is not simple, a bad number or an unknown vertex.
    pub fn regions(
        regions: impl IntoIterator<Item = Region>,
        arcs: &[[u32; 2]],
    ) -> Result<Self, InputError> {
        let (view, regions) = regions::load(regions.into_iter(), arcs)?;
        Ok(Self { view, class: Class::Regions(regions) })
    }

    /// A graph whose arcs join touching pennies: disks of one size that do not overlap. Pennies may
    /// touch without an arc. Radii may differ, pennies overlap and arcs span a gap by `tolerance`
    /// times their size; it is at most 0.1.
    ///
    /// For a fixed ε up to 1/2, a question takes Õ(n^((1 + ε)/3)) words and polynomial time.
    /// Theorem 9 has the exponent 1/4 + ε, with a planar separator that cannot run.
    ///
    /// ```
    /// use tg_lowspace::{Graph, Options, Site};
    ///
    /// let disks = [[0.0, 0.0], [2.0, 0.0], [1.0, 1.73205]].map(|centre| Site::new(centre, 1.0));
    /// let graph = Graph::penny(&disks, &[[0, 1], [1, 2]], Graph::DEFAULT_TOLERANCE)?;
    /// assert!(graph.reaches(0, 2, &Options::default().with_epsilon(0.3))?.reachable);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InputError::Overlap`], [`InputError::Apart`], unequal radii, a bad number or an unknown
    /// vertex.
    pub fn penny(disks: &[Site<2>], arcs: &[[u32; 2]], tolerance: f64) -> Result<Self, InputError> {
        let (view, pennies) = penny::load(disks, arcs, tolerance)?;
        Ok(Self { view, class: Class::Penny(pennies) })
    }

    /// Whether a directed path leads from `from` to `to`. Every vertex reaches itself, and a number
    /// outside the graph reaches nothing. The answer is exact and the same on every run.
    ///
    /// # Errors
    ///
    /// [`SearchError::TimeLimit`] if the limit passed, and [`SearchError::Epsilon`] if epsilon is
    /// not between 0 and 1.
    pub fn reaches(&self, from: u32, to: u32, options: &Options) -> Result<Answer, SearchError> {
        if !(options.epsilon > 0.0 && options.epsilon < 1.0) {
            return Err(SearchError::Epsilon { value: options.epsilon });
        }
        let workspace = &Workspace::new(options);
        let outcome = self.number(from).zip(self.number(to)).map_or(Ok(()), |(from, to)| {
            let report = &mut |vertex| if vertex == to { Err(Stop::Found) } else { Ok(()) };
            self.search(from, workspace, report)
        });
        if let Err(Stop::TimeLimit(limit)) = outcome {
            return Err(SearchError::TimeLimit { limit });
        }
        let Progress { workspace_bytes, steps, .. } = workspace.progress();
        Ok(Answer { reachable: outcome == Err(Stop::Found), workspace_bytes, steps })
    }

    fn number(&self, vertex: u32) -> Option<u32> {
        self.view.numbers().get(vertex as usize).copied()
    }

    /// Reports all that `from` reaches, by the numbers of the view.
    fn search(
        &self,
        from: u32,
        workspace: &Workspace,
        report: &mut dyn FnMut(u32) -> OrStop,
    ) -> OrStop {
        let view = &self.view;
        let room = workspace.options.room.unwrap_or(ROOM * view.edges().isqrt());
        let weight = |range| view.bulk(range);
        match &self.class {
            Class::Chordal => {
                let graph = Cliques { view, workspace, weight };
                MarkingSearch::new(&graph, workspace, room, report).run(&[from])
            }
            Class::Regions(regions) => {
                RegionSearch { view, regions, workspace, weight: &weight }.run(from, room, report)
            }
            Class::Penny(pennies) => PennySearch::new(view, pennies, workspace).run(from, report),
        }
    }

    /// For each vertex, whether a search from `from` would find it. One search checks all targets.
    pub(crate) fn found_from(&self, from: u32, options: &Options) -> OrStop<Vec<bool>> {
        let numbers = self.view.numbers();
        let mut found = vec![false; numbers.len()];
        self.search(numbers[from as usize], &Workspace::new(options), &mut |number| {
            found[number as usize] = true;
            Ok(())
        })?;
        Ok(numbers.iter().map(|&number| found[number as usize]).collect())
    }

    /// Where one separator of the whole graph puts each vertex, for checks. A line among pennies
    /// balances their number, whatever `weight` says.
    pub(crate) fn separate(
        &self,
        weight: impl Fn(u32) -> u32,
        options: &Options,
    ) -> OrStop<Vec<Placement>> {
        let (view, workspace) = (&self.view, &Workspace::new(options));
        let mut sums = vec![0; view.numbers().len() + 1];
        for (vertex, &number) in (0..).zip(view.numbers()) {
            sums[number as usize + 1] = u64::from(weight(vertex));
        }
        (1..sums.len()).for_each(|end| sums[end] += sums[end - 1]);
        let weight = |range: Range<u32>| sums[range.end as usize] - sums[range.start as usize];
        match &self.class {
            Class::Chordal => sides(&Cliques { view, workspace, weight }, view.numbers()),
            Class::Regions(regions) => {
                RegionSearch { view, regions, workspace, weight: &weight }.sides(view.numbers())
            }
            Class::Penny(pennies) => {
                PennySearch::new(view, pennies, workspace).sides(view.numbers())
            }
        }
    }

    /// For pennies, where the first pseudo-separator puts each block of the rims, for checks.
    pub(crate) fn separate_rims(&self, options: &Options) -> OrStop<Vec<Placement>> {
        let Class::Penny(pennies) = &self.class else { return Ok(Vec::new()) };
        PennySearch::new(&self.view, pennies, &Workspace::new(options)).block_sides()
    }
}
