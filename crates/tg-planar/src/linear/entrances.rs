//! Finds the entrances of each vertex into each of its regions, and how those into one region
//! follow from those into the next one down.

use std::collections::HashMap;

use super::dag::Dag;
use super::labels::Labels;
use super::track::{
    FALLING, FIRST, LAST, Level, PATH_SLOTS, RISING, SLOTS, Scale, Track, Turns, is_path,
};
use super::{NONE, greater, known};

/// A region whose piece has just been made, and what is known of those above it.
pub(super) struct Surroundings<'a> {
    pub dag: &'a Dag,
    pub labels: &'a Labels,
    pub levels: &'a [Level],
    /// For each vertex of a piece, the time until which its arcs to regions lie on the second path
    /// of their valley. Those to the right of all its arcs within the piece lie on the first.
    pub rising_until: &'a [u32],
    /// The region's vertices in increasing order, its level, and the time between its two valleys.
    pub vertices: &'a [u32],
    pub level: Level,
    pub hole: Option<u32>,
}

impl Surroundings<'_> {
    /// The first slot of the valley of an arc into the region.
    fn valley(&self, arc: u32) -> usize {
        SLOTS * usize::from(self.hole.is_some_and(|hole| arc >= hole))
    }

    /// The slot for forks from the same directed path as this arc into the region.
    fn slope(&self, arc: u32) -> usize {
        let is_rising = arc < self.rising_until[self.dag.tail(arc) as usize];
        self.valley(arc) + if is_rising { RISING } else { FALLING }
    }
}

/// What [`Tables::look_around`](super::query::Tables::look_around) needs of a piece.
pub(super) struct Frame {
    /// Those of its vertices that have an entrance from their own layer.
    pub vertices: Vec<u32>,
    /// By slot for forks: the tails of the arcs into the region that stay in their layer, in the
    /// order of the directed path that they lie on.
    pub slopes: [Vec<u32>; 2 * SLOTS],
}

/// At this level, a slot took its arc from the tail that another slot had one level down.
struct Turn {
    /// The vertex's turn before this one.
    before: u32,
    level: u8,
    slot: u8,
    /// An index into [`PATH_SLOTS`].
    source: u8,
}

/// A [`Track`] that is being built, from the top down.
pub(super) struct Entrances {
    scale: Scale,
    /// The slots of each vertex, for the last of its regions that this scale has seen.
    arcs: Vec<u32>,
    last_turns: Vec<u32>,
    turns: Vec<Turn>,
}

impl Entrances {
    pub fn new(scale: Scale, count: usize) -> Self {
        let arcs = vec![NONE; count * scale.width()];
        Self { scale, arcs, last_turns: vec![NONE; count], turns: Vec::new() }
    }

    fn slots(&self, vertex: u32) -> &[u32] {
        &self.arcs[vertex as usize * self.scale.width()..][..self.scale.width()]
    }

    /// Finds the entrances into a region, whose piece has the number `piece`.
    pub fn enter(&mut self, around: &Surroundings, piece: u32) {
        let (dag, width) = (around.dag, self.scale.width());
        for &vertex in around.vertices.iter().rev() {
            let mut slots = [NONE; 2 * SLOTS];
            let mut offer = |slot: usize, arc: u32| {
                let takes_earliest = matches!(slot % SLOTS, FIRST | RISING);
                slots[slot] =
                    if takes_earliest { slots[slot].min(arc) } else { greater(slots[slot], arc) };
            };
            for &arc in dag.into.successors(vertex) {
                let is_fork = dag.is_fork(arc);
                if around.labels.piece(dag.tail(arc)) < piece {
                    offer(around.valley(arc) + FIRST, arc);
                    offer(around.valley(arc) + LAST, arc);
                    offer(around.slope(arc), if is_fork { arc } else { NONE });
                } else {
                    let inherited = self.slots(dag.tail(arc)).iter().enumerate();
                    inherited
                        .filter(|&(slot, _)| is_path(slot) || !is_fork)
                        .for_each(|(slot, &arc)| offer(slot, arc));
                }
            }
            if self.scale.count(around.level) > 1 {
                self.note_turns(around, vertex, &slots);
            } else {
                self.last_turns[vertex as usize] = NONE;
            }
            self.arcs[vertex as usize * width..][..width].copy_from_slice(&slots[..width]);
        }
    }

    /// Traces each slot of `vertex` one level up to the slots `below`.
    fn note_turns(&mut self, around: &Surroundings, vertex: u32, below: &[u32; 2 * SLOTS]) {
        let (dag, above) = (around.dag, self.scale.before(around.level));
        let tails = below.map(|arc| {
            known(arc)
                .map(|arc| dag.tail(arc))
                .filter(|&tail| around.levels[tail as usize] >= above)
        });
        for slot in 0..self.scale.width() {
            let arc = self.slots(vertex)[slot];
            let gives = |tail: u32| self.slots(tail)[slot] == arc;
            if arc == NONE
                || arc == below[slot]
                || (is_path(slot) && tails[slot].is_some_and(gives))
            {
                continue;
            }
            let may_give = |source: usize, tail: u32| {
                if is_path(slot) { source < slot } else { dag.layer(tail) == dag.layer(vertex) }
            };
            let is_source = |&source: &usize| {
                tails[source].is_some_and(|tail| may_give(source, tail) && gives(tail))
            };
            let source =
                PATH_SLOTS.iter().position(is_source).expect("paths pass an entrance") as u8;
            let before =
                std::mem::replace(&mut self.last_turns[vertex as usize], self.turns.len() as u32);
            self.turns.push(Turn {
                before,
                level: self.scale.count(above) as u8,
                slot: slot as u8,
                source,
            });
        }
    }

    /// The frame of the region, if it matters to any of `vertices`, those of its piece.
    pub fn frame(
        &self,
        around: &Surroundings,
        entering: &[u32],
        mut vertices: Vec<u32>,
    ) -> Option<Frame> {
        let dag = around.dag;
        let within = entering.iter().filter(|&&arc| !dag.is_fork(arc));
        let first_layer = within.clone().map(|&arc| dag.layer(dag.tail(arc))).min()?;
        vertices.retain(|&vertex| {
            let mut arcs = self.slots(vertex).iter().copied().filter_map(known);
            dag.layer(vertex) > first_layer
                && arcs.any(|arc| dag.layer(dag.tail(arc)) == dag.layer(vertex))
        });
        let last_layer = vertices.iter().map(|&vertex| dag.layer(vertex)).max()?;
        let mut slopes: [Vec<u32>; 2 * SLOTS] = Default::default();
        for &arc in within.filter(|&&arc| dag.layer(dag.tail(arc)) < last_layer) {
            slopes[around.slope(arc)].push(dag.tail(arc));
        }
        slopes.iter_mut().skip(FALLING).step_by(SLOTS).for_each(|slope| slope.reverse());
        Some(Frame { vertices, slopes })
    }

    pub fn into_track(self, dag: &Dag, levels: &[Level]) -> Track {
        let (scale, width) = (self.scale, self.scale.width());
        let (mut tails, mut patterns, mut turns) = (Vec::new(), Vec::new(), Vec::new());
        // Many vertices turn at the same levels, and share one pattern.
        let mut numbers = HashMap::new();
        for vertex in
            (0..levels.len() as u32).filter(|&vertex| scale.count(levels[vertex as usize]) > 0)
        {
            tails.extend(
                self.slots(vertex).iter().map(|&arc| known(arc).map_or(NONE, |arc| dag.tail(arc))),
            );
            let mut pattern = [Turns::default(); 2 * SLOTS];
            let mut next = self.last_turns[vertex as usize];
            while let Some(&Turn { before, level, slot, source }) = self.turns.get(next as usize) {
                pattern[usize::from(slot)].add(level, source);
                next = before;
            }
            patterns.push(*numbers.entry(pattern).or_insert_with(|| {
                turns.extend_from_slice(&pattern[..width]);
                (turns.len() / width - 1) as u32
            }));
        }
        Track::new(scale, levels, tails, patterns, turns)
    }
}
