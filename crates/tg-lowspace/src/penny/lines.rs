//! Balanced axis-parallel lines (Carmi et al.), and Theorem 1 on the pennies that they meet.

use super::{PennySearch, Rectangle};
use crate::reduction::{Placement, Separable, Subgraph};
use crate::workspace::{Buffer, OrStop};

/// The centres in `at < c ≤ beyond` along `axis` are those of the pennies that the line meets.
/// No contact is long enough to jump over them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub axis: usize,
    pub at: f64,
    beyond: f64,
}

impl PennySearch<'_> {
    /// Of the lines with at most four fifths of the pennies on either side, the one that meets the
    /// fewest for the size of its smaller side; and the number of centres up to it.
    ///
    /// A fifth of the pennies lie between the outermost such lines of both axes and do not overlap,
    /// so along one axis some line meets only O(√count). The sweep takes O(1) words.
    pub(super) fn balanced_line(&self, area: Rectangle, count: usize) -> OrStop<(Line, usize)> {
        // One penny has no line between two centres. This line meets it.
        let all = Line { axis: 0, at: area.low[0], beyond: area.high[0] };
        let (mut best, mut best_score) = ((all, 0), (true, f64::INFINITY));
        for axis in 0..2 {
            self.workspace.tick(count)?;
            let sweep = || self.along(area, axis).map(|penny| self.centre(penny)[axis]).peekable();
            let (mut behind, mut ahead) = (sweep(), sweep());
            let (mut before, mut through) = (0, 0);
            while let (Some(at), Some(&next)) = (behind.next(), behind.peek()) {
                before += 1;
                let smaller = usize::min(before, count - before);
                let lopsided = 5 * smaller < count;
                if next == at {
                    continue;
                }
                let beyond = (at + self.pennies.longest).next_up();
                while ahead.next_if(|&position| position <= beyond).is_some() {
                    through += 1;
                }
                let score = (lopsided, (through - before + 1) as f64 / smaller as f64);
                if score < best_score {
                    (best, best_score) = ((Line { axis, at, beyond }, before), score);
                }
            }
        }
        Ok(best)
    }
}

/// The top lines of the cell that was cut last, since searches of one cell come in runs.
pub(super) struct RecentLines<'w> {
    pub area: Rectangle,
    /// As a binary heap: the sides of the line at `i` have theirs at `2i + 1` and `2i + 2`.
    pub lines: Buffer<'w, Option<Line>>,
}

/// The penny graph inside a rectangle, cut by lines. Searching it takes O(√count) words.
pub(super) struct Lined<'a, 'w> {
    pub search: &'a PennySearch<'w>,
    pub area: Rectangle,
}

impl Separable for Lined<'_, '_> {
    type Cut = Line;

    fn successors(
        &self,
        batch: &mut [u32],
        _: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop {
        let heads = batch.iter().flat_map(|&penny| self.search.view.successors(penny));
        heads
            .filter(|&&to| self.area.contains(self.search.centre(to)))
            .try_for_each(|&to| visit(to))
    }

    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Line> {
        let (mut area, mut place) = (self.area, 0_usize);
        for (line, side) in piece.cuts() {
            match side {
                Placement::First => area.high[line.axis] = line.at,
                _ => area.low[line.axis] = line.beyond,
            }
            place = place.saturating_mul(2).saturating_add(1 + side as usize);
        }
        let recent = &mut *self.search.recent.borrow_mut();
        if std::mem::replace(&mut recent.area, self.area) != self.area {
            recent.lines.truncate(0);
        }
        if let Some(&Some(line)) = recent.lines.get(place) {
            return Ok(line);
        }
        let (line, _) = self.search.balanced_line(area, self.search.along(area, 0).count())?;
        if place < self.search.room / 16 {
            recent.lines.extend((recent.lines.len()..=place).map(|_| None));
            recent.lines[place] = Some(line);
        }
        Ok(line)
    }

    #[inline]
    fn side(&self, line: &Line, penny: u32) -> Placement {
        match self.search.centre(penny)[line.axis] {
            position if position <= line.at => Placement::First,
            position if position <= line.beyond => Placement::Separator,
            _ => Placement::Second,
        }
    }
}
