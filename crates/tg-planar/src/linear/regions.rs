//! Divides the DAG into pieces, so that no frame has more than two valleys.
//!
//! A region with one valley gives its piece to the vertex that the search finds in the middle. The
//! time at which it does is the *hole*. What is left on one side of the hole has one valley again,
//! and at most half of the vertices: it begins the next *stage*. What has arcs from both sides has a
//! valley on each, and chords that span the hole. Its piece goes to the head of the chord that halves
//! it best, and so on in *steps* with the same hole. Any two steps halve a region or leave it no such
//! chord. So there are O(log n) levels, and fewer than 64 steps in a stage.

use super::dag::Dag;
use super::entrances::{Entrances, Frame, Surroundings};
use super::labels::{Labels, Piece};
use super::minima::Minima;
use super::query::Tables;
use super::track::{Level, Scale};
use super::{NONE, known};

/// A connected set of vertices that are in no piece yet.
#[derive(Default)]
pub(super) struct Region {
    /// In increasing order.
    pub vertices: Vec<u32>,
    /// The arcs into them, in order.
    pub arcs: Vec<u32>,
    pub level: Level,
    /// The time between its two valleys, if it has two.
    pub hole: Option<u32>,
    /// The level of the piece that it was left by.
    above: Level,
}

pub(super) fn divide(dag: Dag) -> Tables {
    let count = dag.layers.len();
    let mut division = Division {
        dag: &dag,
        labels: Labels::new(count),
        levels: vec![0; count],
        rising_until: vec![0; count],
        child_of: vec![NONE; count],
        entrances: [Scale::Stages, Scale::Steps].map(|scale| Entrances::new(scale, count)),
        levels_above: Vec::new(),
        frames: Vec::new(),
    };
    for [vertices, arcs] in dag.parts.iter().cloned() {
        let (vertices, arcs) = (vertices.collect(), arcs.collect());
        let mut stack = vec![Region { vertices, arcs, ..Region::default() }];
        while let Some(region) = stack.pop() {
            stack.extend(division.split(&region));
        }
    }
    let Division { labels, levels, entrances, levels_above, frames, .. } = division;
    let tracks = entrances.map(|entrances| entrances.into_track(&dag, &levels));
    let partings = Minima::new(levels_above);
    let mut tables = Tables { layers: dag.layers, levels, labels, tracks, partings };
    frames.iter().for_each(|frame| tables.look_around(frame));
    tables
}

struct Division<'a> {
    dag: &'a Dag,
    labels: Labels,
    levels: Vec<Level>,
    /// See [`Surroundings::rising_until`].
    rising_until: Vec<u32>,
    /// `NONE` outside [`Division::children`].
    child_of: Vec<u32>,
    entrances: [Entrances; 2],
    /// For each piece, the level of its parent. Pieces are numbered in preorder.
    levels_above: Vec<Level>,
    frames: Vec<Frame>,
}

impl Division<'_> {
    /// Makes the next piece of `region`, and returns the regions that are left.
    fn split(&mut self, region: &Region) -> Vec<Region> {
        let dag = self.dag;
        let is_entering = |&arc: &u32| self.labels.piece(dag.tail(arc)) != NONE;
        let entering: Vec<u32> = region.arcs.iter().copied().filter(is_entering).collect();
        let (sink, chord) = choose_sink(dag, region);
        let vertices = self.take_piece(region, sink);
        self.rising_until[sink as usize] = chord.map_or(0, |chord| dag.arcs[chord as usize].met);
        self.labels.label(&Piece { dag, vertices: &vertices, entering: &entering });
        if region.level > 0 {
            let Self { labels, levels, rising_until, .. } = self;
            let around = Surroundings {
                dag,
                labels,
                levels,
                rising_until,
                vertices: &region.vertices,
                level: region.level,
                hole: region.hole,
            };
            let entrances = &mut self.entrances[Scale::of(region.level) as usize];
            entrances.enter(&around, self.levels_above.len() as u32);
            self.frames.extend(entrances.frame(&around, &entering, vertices));
        }
        self.levels_above.push(region.above);
        self.children(region, region.hole.unwrap_or(dag.found_at(sink)))
    }

    /// Places the vertices of `region` that reach `sink`, and returns them in order.
    fn take_piece(&mut self, region: &Region, sink: u32) -> Vec<u32> {
        let (dag, piece) = (self.dag, self.levels_above.len() as u32);
        let mut vertices = Vec::new();
        for &vertex in &region.vertices[region.vertices.partition_point(|&other| other < sink)..] {
            let mut arcs = dag.out_of.successors(vertex).iter().copied();
            let last = arcs.rfind(|&arc| self.labels.piece(dag.head(arc)) == piece);
            if vertex == sink || last.is_some() {
                self.labels.place(vertex, piece);
                self.levels[vertex as usize] = region.level;
                self.rising_until[vertex as usize] = last.unwrap_or(0);
                vertices.push(vertex);
            }
        }
        vertices
    }

    /// The connected sets of the vertices of `region` that are in no piece.
    fn children(&mut self, region: &Region, hole: u32) -> Vec<Region> {
        let (dag, mut children, mut stack) = (self.dag, Vec::new(), Vec::new());
        for &start in region.vertices.iter().filter(|&&start| self.labels.piece(start) == NONE) {
            if self.child_of[start as usize] == NONE {
                stack.push(start);
                while let Some(vertex) = stack.pop() {
                    if self.labels.piece(vertex) == NONE && self.child_of[vertex as usize] == NONE {
                        self.child_of[vertex as usize] = children.len() as u32;
                        stack.extend(dag.into.successors(vertex).iter().map(|&arc| dag.tail(arc)));
                        stack
                            .extend(dag.out_of.successors(vertex).iter().map(|&arc| dag.head(arc)));
                    }
                }
                children.push(Region { above: region.level, ..Region::default() });
            }
            children[self.child_of[start as usize] as usize].vertices.push(start);
        }
        for &arc in &region.arcs {
            if let Some(child) = known(self.child_of[dag.head(arc) as usize]) {
                children[child as usize].arcs.push(arc);
            }
        }
        for Region { vertices, arcs, level, hole: own_hole, .. } in &mut children {
            vertices.iter().for_each(|&vertex| self.child_of[vertex as usize] = NONE);
            *own_hole = (arcs[0] < hole && hole <= arcs[arcs.len() - 1]).then_some(hole);
            *level =
                if own_hole.is_some() { Scale::Steps } else { Scale::Stages }.after(region.level);
        }
        children
    }
}

/// The sink of the next piece, and the chord that it was chosen as the head of.
fn choose_sink(dag: &Dag, region: &Region) -> (u32, Option<u32>) {
    let arcs = region.arcs.iter().copied();
    let tree: Vec<u32> = arcs.clone().filter(|&arc| dag.is_in_tree(arc)).collect();
    let Some(hole) = region.hole else {
        return (tree.get(tree.len() / 2).map_or(region.vertices[0], |&arc| dag.head(arc)), None);
    };
    // From the innermost out. The region is connected, so there is one.
    let chords: Vec<u32> = arcs.filter(|&arc| dag.spans(arc, hole)).collect();
    let before = |time: u32| tree.partition_point(|&arc| arc < time);
    let twice_inside = |chord: u32| 2 * (before(chord) - before(dag.arcs[chord as usize].met));
    let outer = chords.partition_point(|&chord| twice_inside(chord) < tree.len());
    let (inner, outer) = (chords[outer.saturating_sub(1)], chords[outer.min(chords.len() - 1)]);
    let chord =
        std::cmp::min_by_key(inner, outer, |&chord| twice_inside(chord).abs_diff(tree.len()));
    (dag.head(chord), Some(chord))
}
