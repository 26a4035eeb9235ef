//! A plan on a [`Mesh`], to which candidates are added and from which they are taken back.
//!
//! Adding one passes its routes on for as long as they improve those of others, so it costs only the links
//! of the vertices that change. A log of the old routes undoes it.

use std::collections::VecDeque;

use super::mesh::Mesh;
use super::route::{NONE, Route};
use crate::NO_HOPS;

/// A way that a vertex does not have once `failed` fails, which may be [`NONE`].
#[derive(Clone, Copy)]
pub(super) struct Lack {
    pub way: usize,
    pub vertex: u32,
    pub failed: u32,
}

/// How things stood before a candidate was added.
#[derive(Clone, Copy)]
struct Mark {
    log: usize,
    met: usize,
    weight: u64,
}

#[derive(Clone)]
pub(super) struct Trial<'m> {
    pub mesh: &'m Mesh<'m>,
    /// By direction and vertex.
    pub routes: Vec<Vec<Route>>,
    pub relays: Vec<bool>,
    /// The candidates that were added.
    pub plan: Vec<u32>,
    /// Whether each vertex counts and has all that it needs, and those that have it through the plan.
    pub is_met: Vec<bool>,
    pub met: Vec<u32>,
    weight: u64,
    /// The links that were followed. A search is limited by this and not by a clock, so it repeats.
    pub work: u64,
    log: Vec<(usize, u32, Route)>,
    marks: Vec<Mark>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
}

impl<'m> Trial<'m> {
    /// The empty plan. Each direction has its routes, and the vertices that have yet to pass theirs on.
    pub fn new(mesh: &'m Mesh<'m>, starts: Vec<(Vec<Route>, Vec<u32>)>) -> Self {
        let (mut routes, senders): (Vec<_>, Vec<_>) = starts.into_iter().unzip();
        routes.iter_mut().for_each(|routes| routes.resize(mesh.len(), Route::firm(NO_HOPS)));
        let (plan, is_met, met, log, marks, queue) = Default::default();
        let (relays, is_queued) = (mesh.relays.clone(), vec![false; mesh.len()]);
        let mut trial = Self {
            mesh,
            routes,
            relays,
            plan,
            is_met,
            met,
            weight: 0,
            work: 0,
            log,
            marks,
            queue,
            is_queued,
        };
        for (way, senders) in senders.into_iter().enumerate() {
            senders.into_iter().for_each(|sender| trial.enqueue(sender));
            trial.spread(way);
            trial.log = Vec::new();
        }
        let is_met = |vertex: usize| mesh.counts[vertex] > 0 && trial.lacks_nothing(vertex as u32);
        Self { is_met: (0..mesh.len()).map(is_met).collect(), ..trial }
    }

    /// The weight that the plan gains, or `None` if it is not allowed.
    pub fn score(&self) -> Option<u64> {
        self.unserved_relays().next().is_none().then_some(self.weight)
    }

    /// The candidates of the plan that must be served, and are not.
    pub fn unserved_relays(&self) -> impl Iterator<Item = u32> {
        let plan = if self.mesh.rules.covers { &self.plan[..] } else { &[] };
        plan.iter()
            .copied()
            .filter(|&relay| !self.is_served(self.mesh.candidates()[relay as usize]))
    }

    pub fn is_served(&self, vertex: u32) -> bool {
        self.routes.iter().all(|routes| routes[vertex as usize].exists())
    }

    /// Whether `vertex` has a way in any direction, and so something to pass on.
    pub fn is_joined(&self, vertex: u32) -> bool {
        self.routes.iter().any(|routes| routes[vertex as usize].exists())
    }

    fn lacks_nothing(&self, vertex: u32) -> bool {
        self.lacks(vertex).next().is_none()
    }

    /// One thing for each direction in which `vertex` lacks any.
    pub fn lacks(&self, vertex: u32) -> impl Iterator<Item = Lack> {
        self.mesh.ways(vertex).filter_map(move |way| {
            let route = &self.routes[way][vertex as usize];
            (route.worst() == NO_HOPS).then(|| Lack { way, vertex, failed: route.weak_point() })
        })
    }

    /// Adds a candidate that is not in the plan, and says whether that changed any route.
    pub fn add(&mut self, candidate: u32) -> bool {
        let (vertex, first) = (self.mesh.candidates()[candidate as usize], self.log.len());
        self.marks.push(Mark { log: first, met: self.met.len(), weight: self.weight });
        self.plan.push(candidate);
        self.relays[vertex as usize] = true;
        for way in 0..self.routes.len() {
            self.enqueue(vertex);
            self.spread(way);
        }
        for at in first..self.log.len() {
            let (vertex, index) = (self.log[at].1, self.log[at].1 as usize);
            if self.mesh.counts[index] > 0 && !self.is_met[index] && self.lacks_nothing(vertex) {
                self.is_met[index] = true;
                self.met.push(vertex);
                self.weight += self.mesh.weights[index];
            }
        }
        self.work += 4 * (1 + self.log.len() - first) as u64;
        self.log.len() > first
    }

    /// Takes back the last candidates, until `len` are left.
    pub fn truncate(&mut self, len: usize) {
        let Some(&mark) = self.marks.get(len) else { return };
        self.marks.truncate(len);
        for candidate in self.plan.drain(len..) {
            self.relays[self.mesh.candidates()[candidate as usize] as usize] = false;
        }
        for (way, vertex, route) in self.log.drain(mark.log..).rev() {
            self.routes[way][vertex as usize] = route;
        }
        self.met.drain(mark.met..).for_each(|vertex| self.is_met[vertex as usize] = false);
        self.weight = mark.weight;
    }

    /// Makes `plan` the plan.
    pub fn go_to(&mut self, plan: &[u32]) {
        let shared = self.plan.iter().zip(plan).take_while(|(own, other)| own == other).count();
        self.truncate(shared);
        plan[shared..].iter().for_each(|&candidate| _ = self.add(candidate));
    }

    fn enqueue(&mut self, vertex: u32) {
        if self.relays[vertex as usize]
            && !std::mem::replace(&mut self.is_queued[vertex as usize], true)
        {
            self.queue.push_back(vertex);
        }
    }

    fn set(&mut self, way: usize, vertex: u32, route: Route) {
        let old = std::mem::replace(&mut self.routes[way][vertex as usize], route);
        self.log.push((way, vertex, old));
    }

    /// Lets the vertices of the queue pass their routes on, and then all whose routes improve.
    fn spread(&mut self, way: usize) {
        let mesh = self.mesh;
        while let Some(from) = self.queue.pop_front() {
            self.is_queued[from as usize] = false;
            let Some(offer) = self.offer(way, from) else { continue };
            for row in mesh.row(way, from) {
                self.work += row.len() as u64;
                for &to in row.iter() {
                    let route = &self.routes[way][to as usize];
                    if route.top != NONE && route.top != offer.top {
                        self.make_safe(way, to);
                    } else if let Some(better) = route.improved_by(&offer) {
                        self.set(way, to, better);
                        self.enqueue(to);
                    }
                }
            }
        }
    }

    /// The route that a link from `from` would give.
    fn offer(&self, way: usize, from: u32) -> Option<Route> {
        let (rules, own) = (self.mesh.rules, &self.routes[way][from as usize]);
        let offer = Route::firm(rules.onward(own.hops)?);
        if !rules.survives || from == self.mesh.firm {
            return Some(offer);
        }
        if rules.limit.is_none() {
            return Some(Route {
                top: if own.top == NONE { from } else { own.top },
                parent: from,
                ..offer
            });
        }
        let onward = |&(failed, hops): &(u32, u32)| (failed, rules.onward(hops).unwrap_or(NO_HOPS));
        let detours = own.detours.iter().map(onward).chain([(from, NO_HOPS)]).collect();
        Some(Route { detours, ..offer })
    }

    /// A vertex that hears from two trees of the forest has two ways with nothing in common (Suurballe and
    /// Tarjan, 1984). It becomes a top, and all that hung below it finds its way anew.
    fn make_safe(&mut self, way: usize, vertex: u32) {
        let (mesh, mut cleared) = (self.mesh, Vec::new());
        self.set(way, vertex, Route::firm(0));
        self.enqueue(vertex);
        let mut parents = vec![vertex];
        while let Some(parent) = parents.pop() {
            if !self.relays[parent as usize] {
                continue;
            }
            let [row, _] = mesh.row(way, parent);
            self.work += row.len() as u64;
            for &child in row.iter() {
                if self.routes[way][child as usize].parent == parent {
                    self.set(way, child, Route::firm(NO_HOPS));
                    parents.push(child);
                    cleared.push(child);
                }
            }
        }
        for child in cleared {
            let [senders, _] = mesh.row(1 - way, child);
            self.work += senders.len() as u64;
            for &sender in senders.iter() {
                if self.routes[way][sender as usize].exists() {
                    self.enqueue(sender);
                }
            }
        }
    }
}
