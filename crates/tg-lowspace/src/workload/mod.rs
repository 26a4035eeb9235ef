//! Seeded graphs of each class, and plain breadth-first search to compare with.

mod families;
mod separators;

use std::collections::VecDeque;

pub use families::{Family, horns};
use tg_base::random::Random;
use tg_base::sort;
use tg_geom::Site;

use crate::options::Strategy;
use crate::{Graph, InputError, Options, Region};

/// Makes a search of regions do without lines and squares.
pub fn patches_alone(options: Options) -> Options {
    Options { method: Strategy::PatchesAlone, ..options }
}

/// Makes a search of pennies the plain one in O(√n) words, which has only lines as separators.
pub fn lines_alone(options: Options) -> Options {
    Options { method: Strategy::LinesAlone, ..options }
}

/// What a graph has besides its arcs.
#[derive(Clone, Debug)]
pub enum Shapes {
    /// A chordal graph has only a number of vertices.
    None(usize),
    Regions(Vec<Region>),
    /// With their tolerance.
    Pennies(Vec<Site<2>>, f64),
}

/// A graph before it is loaded.
#[derive(Clone, Debug)]
pub struct Instance {
    pub shapes: Shapes,
    pub arcs: Vec<[u32; 2]>,
}

impl Instance {
    pub fn vertices(&self) -> usize {
        match &self.shapes {
            Shapes::None(vertices) => *vertices,
            Shapes::Regions(regions) => regions.len(),
            Shapes::Pennies(disks, _) => disks.len(),
        }
    }

    /// The pairs that an arc joins, the smaller vertex first, sorted.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        let mut edges: Vec<[u32; 2]> =
            self.arcs.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        sort::by_key(&mut edges, |&[low, high]| u64::from(low) << 32 | u64::from(high));
        edges.dedup();
        edges
    }

    pub fn load(&self) -> Result<Graph, InputError> {
        match &self.shapes {
            Shapes::None(vertices) => Graph::chordal(*vertices, &self.arcs),
            Shapes::Regions(regions) => Graph::regions(regions.iter().cloned(), &self.arcs),
            Shapes::Pennies(disks, tolerance) => Graph::penny(disks, &self.arcs, *tolerance),
        }
    }

    /// Compares with breadth-first search from up to `sources` vertices that reach many: all that a
    /// search finds, and the answer for one random target. Returns how many pairs are no, and how
    /// many yes.
    ///
    /// # Errors
    /// If a search fails or gives a wrong answer.
    pub fn compare(
        &self,
        options: &Options,
        sources: usize,
        seed: u64,
    ) -> Result<[usize; 2], String> {
        let graph = self.load().map_err(|error| error.to_string())?;
        let (plain, mut random) = (PlainSearch::new(self), Random::new(seed));
        let mut answers = [0; 2];
        for source in 0..sources.min(self.vertices()) {
            let reached = plain.widest(4, &mut random);
            let (from, mut expected) = (reached[0], vec![false; self.vertices()]);
            reached.iter().for_each(|&vertex| expected[vertex as usize] = true);
            let found = graph.found_from(from, options).map_err(|stop| format!("{stop:?}"))?;
            let mut wrong = (0..found.len()).find(|&to| found[to] != expected[to]);
            if source == 0 {
                let to = random.below(found.len());
                let answer = graph.reaches(from, to as u32, options).map_err(|e| e.to_string())?;
                wrong = wrong.or((answer.reachable != expected[to]).then_some(to));
            }
            if let Some(to) = wrong {
                return Err(format!("{from} -> {to} is {}, but it said otherwise", expected[to]));
            }
            answers = [answers[0] + found.len() - reached.len(), answers[1] + reached.len()];
        }
        Ok(answers)
    }

    /// Makes a question that cannot end early, and returns it with the number of vertices that the
    /// search has to visit. The source reaches many, and all arcs of the target now point away.
    pub fn pose_hard_question(&mut self, seed: u64) -> ([u32; 2], usize) {
        let reached = PlainSearch::new(self).widest(32, &mut Random::new(seed));
        let [from, to] = [reached[0], reached[reached.len() - 1]];
        self.arcs.iter_mut().filter(|arc| arc[1] == to).for_each(|arc| arc.reverse());
        ([from, to], reached.len() - 1)
    }
}

/// Breadth-first search with a flag for each vertex and a queue. It shares no code with the
/// low-space algorithms.
pub struct PlainSearch {
    successors: Vec<Vec<u32>>,
}

impl PlainSearch {
    pub fn new(instance: &Instance) -> Self {
        let mut successors = vec![Vec::new(); instance.vertices()];
        instance.arcs.iter().for_each(|&[from, to]| successors[from as usize].push(to));
        Self { successors }
    }

    /// Visits all that `from` reaches, nearest first, and returns the bytes that it held.
    pub fn run(&self, from: u32, mut visit: impl FnMut(u32)) -> usize {
        let (mut seen, mut queue) = (vec![false; self.successors.len()], VecDeque::from([from]));
        seen[from as usize] = true;
        while let Some(vertex) = queue.pop_front() {
            visit(vertex);
            let is_new = |to: &&u32| !std::mem::replace(&mut seen[**to as usize], true);
            queue.extend(self.successors[vertex as usize].iter().filter(is_new));
        }
        seen.len() + queue.capacity() * size_of::<u32>()
    }

    /// All that the best of `tries` random vertices reaches, nearest first.
    fn widest(&self, tries: usize, random: &mut Random) -> Vec<u32> {
        let reach = |_| {
            let mut reached = Vec::new();
            self.run(random.below(self.successors.len()) as u32, |vertex| reached.push(vertex));
            reached
        };
        (0..tries).map(reach).max_by_key(Vec::len).unwrap_or_default()
    }
}
