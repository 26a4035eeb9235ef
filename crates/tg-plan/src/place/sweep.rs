//! A search by the number of new relays on the way: a candidate counts 1, and a site 0.

use tg_base::sort;

use super::route::NONE;
use super::trial::Trial;
use crate::NO_HOPS;

/// A way to a vertex. Under a hop limit there may be several: each later one has more relays and fewer hops.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub vertex: u32,
    pub hops: u32,
    /// The new relays before the vertex.
    pub relays: u32,
    /// The place of the step before it, or [`NONE`].
    pub before: u32,
}

/// What a sweep does with a step.
#[derive(PartialEq, Eq)]
pub(super) enum Then {
    GoOn,
    Pass,
    Stop,
}

pub(super) struct Sweep {
    pub steps: Vec<Step>,
    /// The fewest hops of each vertex so far.
    least: Vec<u32>,
}

impl Sweep {
    pub fn new(count: usize) -> Self {
        Self { steps: Vec::new(), least: vec![NO_HOPS; count] }
    }

    /// Goes from `starts` along the rows of one direction, through the sites that relay and the candidates
    /// that are not banned, and through at most `most` of the latter. It returns the links followed.
    pub fn run(
        &mut self,
        trial: &Trial<'_>,
        is_banned: &[bool],
        (way, most): (usize, u32),
        starts: Vec<Step>,
        visit: &mut dyn FnMut(usize, Step) -> Then,
    ) -> u64 {
        self.steps.iter().for_each(|step| self.least[step.vertex as usize] = NO_HOPS);
        starts.iter().for_each(|step| self.least[step.vertex as usize] = step.hops);
        let (mesh, mut work) = (trial.mesh, 0);
        let (mut level, mut later) = (Vec::from_iter(0..starts.len()), Vec::new());
        self.steps = starts;
        for relays in 0..=most {
            // A candidate that a step of the next level improves on is still the cheaper way.
            level.retain(|&at| self.steps[at].hops == self.least[self.steps[at].vertex as usize]);
            sort::by_key(&mut level, |&at| self.steps[at].hops.into());
            let mut next = 0;
            while let Some(&at) = level.get(next) {
                next += 1;
                let Some(hops) = mesh.rules.onward(self.steps[at].hops) else { continue };
                for row in mesh.row(way, self.steps[at].vertex) {
                    work += 1 + row.len() as u64;
                    for &vertex in row.iter() {
                        if hops >= self.least[vertex as usize] {
                            continue;
                        }
                        let (step, place) =
                            (Step { vertex, hops, relays, before: at as u32 }, self.steps.len());
                        self.least[vertex as usize] = hops;
                        self.steps.push(step);
                        let is_open = |candidate: u32| !is_banned[candidate as usize];
                        match visit(place, step) {
                            Then::Stop => return work,
                            Then::GoOn if trial.relays[vertex as usize] => level.push(place),
                            Then::GoOn if mesh.candidate_at(vertex).is_some_and(is_open) => {
                                later.push(place)
                            }
                            Then::GoOn | Then::Pass => {}
                        }
                    }
                }
            }
            level = std::mem::take(&mut later);
            if level.is_empty() {
                break;
            }
        }
        work + 4 * self.steps.len() as u64
    }

    /// The vertices from the step at `place` back to its start.
    pub fn path(&self, place: usize) -> impl Iterator<Item = u32> {
        let before = |step: &&Step| self.steps.get(step.before as usize);
        std::iter::successors(self.steps.get(place), before).map(|step| step.vertex)
    }
}

impl Step {
    pub fn start(vertex: u32, hops: u32) -> Self {
        Self { vertex, hops, relays: 0, before: NONE }
    }
}
