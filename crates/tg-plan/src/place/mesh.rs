//! The graph on which plans are tried: the sites, every candidate, and the points to cover.
//!
//! A candidate is a vertex that passes nothing on until it is chosen, like a site that does not relay. A
//! point only hears. Where neither hops nor failures count, a whole component is one vertex. Nothing here
//! knows the dimension or the link model.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use tg_base::{memory, parallel};
use tg_graph::Digraph;

use super::route::NONE;

/// All arrays of two are by direction: *down* from the roots, and then *up* to them.
pub(super) const DOWN: usize = 0;
pub(super) const UP: usize = 1;

/// The points whose senders are held at one time.
const WAVE: usize = 1 << 16;

type Find<'a> = dyn Fn(usize, u32) -> Vec<u32> + Sync + 'a;

/// For each direction and vertex, those to which it can pass that on.
pub(super) enum Links<'a> {
    Listed([Cow<'a, Digraph>; 2]),
    /// Each row is found when a plan first needs it, and is kept while there is room.
    Found {
        find: Box<Find<'a>>,
        kept: Vec<Vec<OnceLock<Vec<u32>>>>,
        room: AtomicU64,
    },
}

impl<'a> Links<'a> {
    /// Rows that are the same both ways are kept once.
    pub fn found(find: Box<Find<'a>>, count: usize, ways: usize) -> Self {
        let room = AtomicU64::new(memory::default_budget() / 4);
        Self::Found { find, kept: vec![vec![OnceLock::new(); count]; ways], room }
    }

    fn row(&self, way: usize, vertex: u32) -> Cow<'_, [u32]> {
        let (find, kept, room) = match self {
            Self::Listed(rows) => return rows[way].successors(vertex).into(),
            Self::Found { find, kept, room } => (find, kept, room),
        };
        let way = way % kept.len();
        let Some(place) = kept[way].get(vertex as usize) else { return Cow::default() };
        if let Some(row) = place.get() {
            return row.into();
        }
        let row = find(way, vertex);
        let less = |room: u64| room.checked_sub(4 * row.capacity() as u64);
        match room.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less) {
            Ok(_) => place.get_or_init(|| row).into(),
            Err(_) => row.into(),
        }
    }
}

/// What a site or a point must have to count.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    /// The directions that differ: 1 where all links go both ways.
    pub ways: usize,
    pub limit: Option<u32>,
    /// Whether it must outlast any one failure.
    pub survives: bool,
    /// Whether points count, and not sites. A new relay must then be served itself.
    pub covers: bool,
}

impl Rules {
    /// The hops one link further, if they are within the limit. Without a limit all hops are 0.
    pub fn onward(&self, hops: u32) -> Option<u32> {
        match self.limit {
            Some(limit) => (hops < limit).then(|| hops + 1),
            None => (hops == 0).then_some(0),
        }
    }
}

pub(super) struct Mesh<'a> {
    pub rules: Rules,
    links: Links<'a>,
    /// The links to points, and back from those.
    last_hops: [Digraph; 2],
    /// The vertex of each site, and then of each candidate.
    of_sites: Vec<u32>,
    /// The sites that are no candidates.
    pub own: usize,
    /// The vertex and the weight of each point that is not covered yet; [`NONE`] if nothing could cover it.
    pub of_points: Vec<(u32, u64)>,
    first_point: u32,
    /// Whether each vertex passes messages on when no candidate is chosen.
    pub relays: Vec<bool>,
    /// The root that cannot fail, or [`NONE`].
    pub firm: u32,
    /// The sites or points that count at each vertex, and their weight.
    pub counts: Vec<u32>,
    pub weights: Vec<u64>,
    candidate_at: Vec<u32>,
}

impl<'a> Mesh<'a> {
    pub fn new(
        rules: Rules,
        links: Links<'a>,
        relays: Vec<bool>,
        of_sites: Vec<u32>,
        own: usize,
    ) -> Self {
        let (mut counts, mut candidate_at) = (vec![0; relays.len()], vec![NONE; relays.len()]);
        let (sites, candidates) = of_sites.split_at(own);
        sites.iter().for_each(|&vertex| counts[vertex as usize] += u32::from(!rules.covers));
        candidates.iter().zip(0..).for_each(|(&vertex, at)| candidate_at[vertex as usize] = at);
        Self {
            rules,
            links,
            last_hops: [(); 2].map(|()| Digraph::from_rows(vec![0], Vec::new())),
            of_sites,
            own,
            of_points: Vec::new(),
            first_point: relays.len() as u32,
            relays,
            firm: NONE,
            weights: counts.iter().map(|&count| count.into()).collect(),
            counts,
            candidate_at,
        }
    }

    /// Adds points with these `weights`, of which each hears the sites and candidates that `heard` gives.
    /// Those that hear the same vertices are one.
    pub fn add_points(&mut self, weights: &[u64], heard: &(dyn Fn(usize) -> Vec<u32> + Sync)) {
        let (mut classes, mut links) = (HashMap::new(), Vec::new());
        for (wave, weights) in weights.chunks(WAVE).enumerate() {
            let senders = |point: usize| {
                let mut senders = heard(wave * WAVE + point);
                senders.iter_mut().for_each(|site| *site = self.of_sites[*site as usize]);
                senders.retain(|&at| self.relays[at as usize] || self.candidate_at(at).is_some());
                senders.sort_unstable();
                senders.dedup();
                senders
            };
            let of_task =
                |first| Vec::from_iter((first..weights.len().min(first + 256)).map(senders));
            let rows = parallel::map((0..weights.len()).step_by(256), of_task);
            for (senders, &weight) in rows.into_iter().flatten().zip(weights) {
                if senders.is_empty() {
                    self.of_points.push((NONE, weight));
                    continue;
                }
                let new = self.len() as u32;
                let vertex = *classes.entry(senders).or_insert_with_key(|senders| {
                    links.extend(senders.iter().map(|&sender| (sender, new)));
                    new
                });
                if vertex == new {
                    self.relays.push(false);
                    self.counts.push(0);
                    self.weights.push(0);
                }
                self.counts[vertex as usize] += 1;
                self.weights[vertex as usize] += weight;
                self.of_points.push((vertex, weight));
            }
        }
        let down = Digraph::collect(self.len(), links.iter().copied());
        self.last_hops[UP] = down.transpose();
        self.last_hops[DOWN] = down;
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.relays.len()
    }

    /// The vertices to which `vertex` can pass on what it has in this direction, in two parts.
    pub fn row(&self, way: usize, vertex: u32) -> [Cow<'_, [u32]>; 2] {
        [self.links.row(way, vertex), self.last_hops[way].successors(vertex).into()]
    }

    /// The vertex of each site.
    pub fn sites(&self) -> &[u32] {
        &self.of_sites[..self.own]
    }

    /// The vertex of each candidate.
    pub fn candidates(&self) -> &[u32] {
        &self.of_sites[self.own..]
    }

    pub fn candidate_at(&self, vertex: u32) -> Option<u32> {
        self.candidate_at.get(vertex as usize).copied().filter(|&candidate| candidate != NONE)
    }

    /// The directions that `vertex` needs. A point only hears.
    pub fn ways(&self, vertex: u32) -> std::ops::Range<usize> {
        0..if vertex < self.first_point { self.rules.ways } else { 1 }
    }
}
