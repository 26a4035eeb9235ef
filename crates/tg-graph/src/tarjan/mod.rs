//! Strong components of an explicit graph, without recursion.

mod windows;

use crate::Digraph;

/// A window is given up once the vertices that lead out of it outnumber its components by this.
const PATIENCE: u32 = 256;

/// The mark of whatever lies outside the window: an open vertex that never finishes.
const OUTSIDE: u32 = 1;

impl Digraph {
    /// Each vertex's strong component, and their number. An edge between two components leads to
    /// the lower number. Tarjan's algorithm, in O(n + m).
    #[doc(hidden)]
    pub fn strong_components(&self) -> (Vec<u32>, usize) {
        let (mut marks, mut count) = (vec![0; self.vertex_count()], 0);
        self.search::<false>(0, &mut marks, u32::MAX, |_| count += 1);
        marks.iter_mut().for_each(|mark| *mark = !*mark);
        (marks, count)
    }

    /// Searches from the unseen vertices among those from `first` on, and tells `finished` of each
    /// component whether an edge leaves it. In a window, a vertex that leads out of it stays open.
    ///
    /// One word a vertex (Pearce, 2016): 0 until it is seen, then the lowest open vertex that it is
    /// known to reach, then its component, counted down from `next_component`. A finished vertex so
    /// stands above every open one and never lowers another's mark.
    #[inline(never)]
    fn search<const IN_WINDOW: bool>(
        &self,
        first: usize,
        marks: &mut [u32],
        mut next_component: u32,
        mut finished: impl FnMut(bool),
    ) {
        let (starts, targets) = self.rows();
        let first = if IN_WINDOW { first } else { 0 };
        let starts = &starts[first..];
        let mut open_count = if IN_WINDOW { OUTSIDE } else { 0 };
        let mut waiting: Vec<u32> = Vec::new();
        let mut path: Vec<(Visit, usize)> = Vec::new();
        for root in 0..marks.len() {
            if marks[root] != 0 {
                continue;
            }
            if IN_WINDOW && open_count > PATIENCE + !next_component {
                return;
            }
            // Whatever earlier searches left open leads out of the window.
            let stranded = open_count;
            open_count += 1;
            marks[root] = open_count;
            let (mut visit, mut edge) = (Visit::new(root, open_count), starts[root]);
            loop {
                let vertex = visit.vertex as usize;
                let (mut mark, end) = (marks[vertex], starts[vertex + 1]);
                let target = |edge: usize| (targets[edge] as usize).wrapping_sub(first);
                while edge < end {
                    let other = match IN_WINDOW {
                        true => marks.get(target(edge)).copied().unwrap_or(OUTSIDE),
                        false => marks[target(edge)],
                    };
                    if other == 0 {
                        break;
                    }
                    (mark, visit.highest) = (mark.min(other), visit.highest.max(other));
                    edge += 1;
                }
                marks[vertex] = mark;
                if edge < end && !(IN_WINDOW && mark <= stranded) {
                    path.push((visit, edge));
                    open_count += 1;
                    marks[target(edge)] = open_count;
                    (visit, edge) = (Visit::new(target(edge), open_count), starts[target(edge)]);
                    continue;
                }
                if mark == visit.entered {
                    while let Some(member) = waiting.pop_if(|v| marks[*v as usize] >= mark) {
                        marks[member as usize] = next_component;
                    }
                    marks[vertex] = next_component;
                    finished(visit.highest > next_component);
                    next_component -= 1;
                    open_count = mark - 1;
                } else {
                    waiting.push(visit.vertex);
                }
                let Some((caller, at)) = path.pop() else { break };
                // The vertex is in its caller's component, or else an edge leaves that anyway.
                let highest = caller.highest.max(visit.highest);
                (visit, edge) = (Visit { highest, ..caller }, at);
            }
        }
    }
}

/// A vertex on the path of the search.
#[derive(Clone, Copy)]
struct Visit {
    vertex: u32,
    /// Its first mark.
    entered: u32,
    /// The highest mark at the end of an edge from it, or from a vertex visited from it.
    highest: u32,
}

impl Visit {
    fn new(vertex: usize, entered: u32) -> Self {
        Self { vertex: vertex as u32, entered, highest: 0 }
    }
}
