//! Theorem 1 (Jain and Tewari): from small separators to reachability in small space.
//!
//! The search is always inside one *piece*: what is left after taking one side of each of a chain
//! of cuts. It keeps marks only on the separators of that chain, and forgets and recomputes the
//! rest. A piece is first searched directly; if that overflows the room, the piece is cut and its
//! two sides take turns, each starting only from the marks that it has not yet seen.
//!
//! Unlimited turns could take quasi-polynomial time. So, after some free rounds, a side is only
//! obliged to follow paths up to a *budget* of vertices, and the budgets run through 1, 2, 1, 4, 1,
//! 2, 1, … That sequence covers every way in which a path can divide between the turns, and it
//! bounds the calls by a polynomial.

use crate::marks::Marks;
use crate::workspace::{Buffer, OrStop, Stop, Workspace};

/// Where a cut puts a vertex. No edge joins the first side to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    First,
    Second,
    Separator,
}

impl Placement {
    pub const SIDES: [Self; 2] = [Self::First, Self::Second];
}

/// A digraph whose pieces have balanced separators.
pub(crate) trait Separable: Sized {
    type Cut;

    /// The most vertices to pass to [`Separable::successors`] at once.
    const BATCH: usize = 16;

    /// Visits the heads of the arcs out of `batch`, in any order and perhaps repeatedly. The
    /// search ignores those that lie beyond `piece`.
    fn successors(
        &self,
        batch: &mut [u32],
        piece: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop;

    /// More reachable vertices to start from, which the search so far has brought to light.
    fn new_sources(&self) -> impl Iterator<Item = u32> {
        std::iter::empty()
    }

    /// Cuts place whole groups of vertices. Mostly a vertex is its own group.
    fn group(&self, vertex: u32) -> u32 {
        vertex
    }

    /// Cuts `piece` so that each side has at most a constant fraction of it.
    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Self::Cut>;

    /// Where `cut` puts a group of the piece that it was made for.
    fn side(&self, cut: &Self::Cut, group: u32) -> Placement;
}

/// One level of the recursion.
struct Frame<Cut> {
    cut: Cut,
    /// The side whose turn it is.
    side: Placement,
    /// The number of marks when the piece was entered.
    first_mark: usize,
    /// For each side, the number of marks from which it has been searched to the end.
    seen: [usize; 2],
    turn: u64,
    /// The piece must follow paths of up to this many vertices. A power of two.
    budget: u64,
}

impl<Cut> Frame<Cut> {
    /// Turns to the next side with unseen marks, and gives the first of them and the budget.
    fn next_turn(&mut self, marks: usize, free_rounds: u64) -> Option<(usize, u64)> {
        while self.seen != [marks; 2] && self.turn / 2 + 1 < free_rounds + 2 * self.budget {
            let (round, side) = (self.turn / 2, (self.turn % 2) as usize);
            self.turn += 1;
            if self.seen[side] < marks {
                self.side = Placement::SIDES[side];
                let ruled = |round: u64| 1 << (round + 1).trailing_zeros();
                let budget = round.checked_sub(free_rounds).map_or(self.budget, ruled);
                return Some((self.seen[side], budget));
            }
        }
        None
    }
}

#[derive(PartialEq)]
enum Place {
    Inside,
    /// On one of the separators that bound the piece.
    Held,
    Outside,
}

/// The part of a graph that lies on the chosen side of each of a chain of cuts.
pub(crate) struct Subgraph<'a, G: Separable> {
    graph: &'a G,
    frames: &'a [Frame<G::Cut>],
}

impl<'a, G: Separable> Subgraph<'a, G> {
    pub fn whole(graph: &'a G) -> Self {
        Self { graph, frames: &[] }
    }

    /// The cuts, outermost first, each with the side taken.
    pub fn cuts(&self) -> impl Iterator<Item = (&'a G::Cut, Placement)> {
        self.frames.iter().map(|frame| (&frame.cut, frame.side))
    }

    pub fn contains(&self, group: u32) -> bool {
        self.place(group) == Place::Inside
    }

    /// Whether a group is neither in the piece nor on a separator around it.
    pub fn is_beyond(&self, group: u32) -> bool {
        self.place(group) == Place::Outside
    }

    #[inline]
    fn place(&self, group: u32) -> Place {
        for frame in self.frames {
            match self.graph.side(&frame.cut, group) {
                Placement::Separator => return Place::Held,
                side if side != frame.side => return Place::Outside,
                _ => {}
            }
        }
        Place::Inside
    }
}

/// A search that reports every vertex reachable from its sources, some of them repeatedly.
pub(crate) struct MarkingSearch<'a, 'w, G: Separable> {
    graph: &'a G,
    workspace: &'w Workspace<'w>,
    /// How many vertices a piece may mark before it is cut.
    room: usize,
    report: &'a mut dyn FnMut(u32) -> OrStop,
    marks: Marks<'w>,
    frames: Buffer<'w, Frame<G::Cut>>,
    batch: Buffer<'w, u32>,
}

impl<'a, 'w, G: Separable> MarkingSearch<'a, 'w, G> {
    pub fn new(
        graph: &'a G,
        workspace: &'w Workspace<'w>,
        room: usize,
        report: &'a mut dyn FnMut(u32) -> OrStop,
    ) -> Self {
        let (marks, frames, batch) =
            (Marks::new(workspace), workspace.buffer(), workspace.buffer());
        Self { graph, workspace, room, report, marks, frames, batch }
    }

    /// Searches without cutting, and says whether the room was enough to finish.
    pub fn run_directly(mut self, sources: &[u32]) -> OrStop<bool> {
        let _state = self.workspace.charge_for(&self);
        self.mark_sources(sources.iter().copied())?;
        self.flood(0)
    }

    pub fn run(mut self, sources: &[u32]) -> OrStop {
        let _state = self.workspace.charge_for(&self);
        self.mark_sources(sources.iter().copied())?;
        // No path is as long as the first budget.
        let (mut unseen, mut budget) = (0, 1 << 33);
        loop {
            let first_mark = self.marks.list().len();
            let mut finished = self.flood(unseen)?;
            if !finished {
                let cut = self.graph.cut(Subgraph { graph: self.graph, frames: &self.frames })?;
                let (side, seen) = (Placement::First, [unseen; 2]);
                self.frames.push(Frame { cut, side, first_mark, seen, turn: 0, budget });
            }
            self.forget_from(first_mark);
            (unseen, budget) = loop {
                let marks = self.marks.list().len();
                let Some(frame) = self.frames.last_mut() else { return Ok(()) };
                if finished {
                    frame.seen[frame.side as usize] = marks;
                }
                if let Some(turn) = frame.next_turn(marks, self.workspace.options.free_rounds) {
                    break turn;
                }
                finished = frame.seen == [marks; 2];
                let first_mark = frame.first_mark;
                if self.frames.len() == 1 && self.resume(first_mark)? {
                    finished = false;
                    continue;
                }
                self.frames.pop();
                self.forget_from(first_mark);
            };
        }
    }

    /// When both sides of the first cut are done, trades the sources that came in late for newer
    /// ones, and says whether there are any. The marks on the separator stay.
    fn resume(&mut self, first_mark: usize) -> OrStop<bool> {
        self.forget_from(first_mark);
        let marks = self.marks.list().len();
        (self.frames[0].seen, self.frames[0].turn) = ([marks; 2], 0);
        self.mark_sources(self.graph.new_sources())?;
        Ok(self.marks.list().len() > marks)
    }

    fn mark_sources(&mut self, sources: impl Iterator<Item = u32>) -> OrStop {
        for source in sources {
            if !self.marks.contains(source) {
                self.marks.insert(source);
                (self.report)(source)?;
            }
        }
        Ok(())
    }

    /// Searches the piece breadth first from the marks from `next` on. False if it overflowed.
    fn flood(&mut self, mut next: usize) -> OrStop<bool> {
        let piece = Subgraph { graph: self.graph, frames: &self.frames };
        let mut inside = 0;
        while next < self.marks.list().len() {
            self.batch.refill(self.marks.list()[next..].iter().copied().take(G::BATCH));
            next += self.batch.len();
            self.workspace.tick(self.batch.len())?;
            let outcome = self.graph.successors(&mut self.batch, &piece, &mut |vertex| {
                if self.marks.contains(vertex) {
                    return Ok(());
                }
                match piece.place(self.graph.group(vertex)) {
                    Place::Outside => return Ok(()),
                    Place::Inside => inside += 1,
                    Place::Held => {}
                }
                if inside > self.room {
                    return Err(Stop::Full);
                }
                self.marks.insert(vertex);
                (self.report)(vertex)
            });
            // Searches nest, so a `Stop::Full` may be meant for one further out.
            if inside > self.room {
                return Ok(false);
            }
            outcome?;
        }
        Ok(true)
    }

    /// Forgets the marks from `first` on that lie on none of the current separators.
    fn forget_from(&mut self, first: usize) {
        let piece = Subgraph { graph: self.graph, frames: &self.frames };
        let held = |vertex| piece.place(self.graph.group(vertex)) == Place::Held;
        self.marks.retain_from(first, |vertex| !self.frames.is_empty() && held(vertex));
    }
}

/// Where one cut of the whole graph puts each of `vertices`.
pub(crate) fn sides<G: Separable>(graph: &G, vertices: &[u32]) -> OrStop<Vec<Placement>> {
    let cut = graph.cut(Subgraph::whole(graph))?;
    Ok(vertices.iter().map(|&vertex| graph.side(&cut, graph.group(vertex))).collect())
}

#[cfg(test)]
mod tests {
    use crate::Options;
    use crate::workload::Family;

    /// Few inputs outlast the free rounds, so this takes them away.
    #[test]
    fn budgets_alone_follow_every_path() {
        let options = Options { free_rounds: 0, ..Options::default().with_room(6) };
        for family in [Family::Intervals, Family::Cliques, Family::Disks, Family::Spiral] {
            for seed in 0..6 {
                family.instance(70, seed).compare(&options, 4, seed).unwrap();
            }
        }
    }
}
