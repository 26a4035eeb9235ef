//! The labels in flat arrays, and the query.

use std::hint::select_unpredictable;

use tg_base::parallel;
use tg_base::prefetch::{BLOCK, pipeline, prefetch_ends, sieve};
use tg_base::progress::Meter;

use super::connections::Position;
use super::part::{Label, Member, PATHS};
use super::pieces::{label_band, usual_levels};
use super::tour::Bands;
use crate::PlanarError;
use crate::layers::Layers;

static PROGRESS: Meter = Meter::new();

/// The bits of a route that hold its last level.
const LEVEL: u64 = 63;

/// The bytes that a build takes for each member of a band, beside its labels: the member in its
/// piece and in a half of it, its node, and its share of the arcs and contacts.
const MEMBER_BYTES: usize = 200;

/// What a query reads first of a component.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Record {
    layer: u32,
    /// Its rows as a host follow this index, two a level. Its rows as a guest lead back from it.
    middle: u32,
    /// As a host and as a guest: the side taken at each level, and the last level.
    routes: [u64; 2],
    /// The lowest component that it reaches, and the highest that reaches it.
    span: [u32; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Table<P> {
    records: Vec<Record>,
    /// Halves of labels. A guest is asked only about the hosts: in an odd layer whether it reaches
    /// them, in an even one whether they reach it. So it keeps one half.
    rows: Vec<[P; PATHS]>,
}

impl<P: Position> Table<P> {
    pub fn build(layers: &Layers, bands: &Bands, limit: u64) -> Result<Self, PlanarError> {
        let divided: Vec<usize> =
            (0..layers.layer_count).filter(|&band| bands.band(band).len() > 1).collect();
        // Labels are held twice while they move into the table.
        let bytes = |size| size * (MEMBER_BYTES + 2 * usual_levels(size) * size_of::<Label<P>>());
        let estimate = divided.iter().map(|&band| bytes(bands.band(band).len()) as u64).sum();
        if estimate > limit {
            return Err(PlanarError::Memory { estimate, limit });
        }
        let size = |band: usize| bands.band(band).len();
        let _running = PROGRESS.start(divided.iter().map(|&band| size(band)).sum());
        let label = |&band: &usize| {
            let members = label_band(layers, bands, band);
            PROGRESS.advance(size(band));
            members
        };
        let labelled: Vec<Vec<Member<P>>> = parallel::map(&divided, label);

        let mut roles: Vec<[Option<&Member<P>>; 2]> = vec![[None; 2]; layers.nodes.len()];
        let mut row_count = 0;
        for (&band, members) in divided.iter().zip(&labelled) {
            for member in members {
                let component = bands.band(band)[member.visit as usize].component as usize;
                let role = layers.nodes[component].layer as usize - band;
                roles[component][role] = Some(member);
                row_count += (2 - role) * member.labels.len();
            }
        }
        u32::try_from(row_count).map_err(|_| PlanarError::TooLarge)?;
        let mut rows = Vec::with_capacity(row_count);
        let spans = layers.spans();
        let record = |component: usize| {
            let (node, roles, span) =
                (&layers.nodes[component], roles[component], spans[component]);
            let [host, guest] = roles.map(|member| member.map_or(&[][..], |m| &m.labels));
            let half =
                |label: &Label<P>| if node.layer % 2 == 1 { label.first } else { label.last };
            rows.extend(guest.iter().rev().map(half));
            let middle = rows.len() as u32;
            rows.extend(host.iter().flat_map(|label| [label.first, label.last]));
            let routes =
                roles.map(|role| role.map_or(0, |m| m.sides | (m.labels.len() as u64 - 1)));
            Record { layer: node.layer, middle, routes, span }
        };
        Ok(Self { records: (0..layers.nodes.len()).map(record).collect(), rows })
    }

    #[inline]
    pub fn reaches(&self, from: u32, to: u32) -> bool {
        if from <= to {
            return from == to;
        }
        let (possible, rows) = locate([from, to].map(|id| &self.records[id as usize]));
        possible && connected(rows.map(|row| &self.rows[row as usize]))
    }

    /// Three stages, each a short loop over the queries that are still open: the components of the
    /// vertices, their records, and two rows.
    pub fn reaches_batch<T>(
        &self,
        pairs: &[T],
        component_of: &[u32],
        vertices: impl Fn(&T) -> [u32; 2],
    ) -> Vec<bool> {
        let (records, rows) = (&self.records[..], &self.rows[..]);
        let mut answers = vec![false; pairs.len()];
        let [mut ordered, mut located] = [[(0, [0; 2]); BLOCK]; 2];
        for (pairs, answers) in pairs.chunks(BLOCK).zip(answers.chunks_mut(BLOCK)) {
            let ordered = sieve(
                pairs,
                &mut ordered,
                |pair| prefetch_ends(component_of, vertices(pair)),
                #[inline(always)]
                |at, pair| {
                    let [from, to] = components(component_of, vertices(pair)).unwrap_or([0, 1]);
                    answers[at] = from == to;
                    ((at as u32, [from, to]), from > to)
                },
            );
            let located = sieve(
                ordered,
                &mut located,
                |open| prefetch_ends(records, open.1),
                #[inline(always)]
                |_, &(at, [from, to])| {
                    let (possible, rows) = locate([&records[from as usize], &records[to as usize]]);
                    ((at, rows), possible)
                },
            );
            pipeline(
                located,
                |open| prefetch_ends(rows, open.1),
                #[inline(always)]
                |_, &(at, [first, last])| {
                    answers[at as usize] = connected([&rows[first as usize], &rows[last as usize]]);
                },
            );
        }
        answers
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.rows[..])
    }
}

/// The components of two vertices, if the graph has both.
#[inline(always)]
pub(super) fn components(component_of: &[u32], [from, to]: [u32; 2]) -> Option<[u32; 2]> {
    Some([*component_of.get(from as usize)?, *component_of.get(to as usize)?])
}

/// Whether the spans and layers of two distinct components allow a path, and if so the rows of the separator
/// that parts them. That is the common ancestor of their routes: the first bit in which they differ.
#[inline(always)]
fn locate([from, to]: [&Record; 2]) -> (bool, [u32; 2]) {
    let spans_nest = (from.span[0] <= to.span[0]) & (from.span[1] <= to.span[1]);
    let possible = spans_nest & (from.layer.abs_diff(to.layer) <= from.layer % 2);
    let is_guest = [from.layer > to.layer, to.layer > from.layer];
    let (a, b) = (from.routes[usize::from(is_guest[0])], to.routes[usize::from(is_guest[1])]);
    let level = (a ^ b).leading_zeros().min((a & LEVEL).min(b & LEVEL) as u32);
    let row = |record: &Record, half: u32| {
        let step = select_unpredictable(is_guest[half as usize], !level, 2 * level + half);
        record.middle.wrapping_add(step)
    };
    (possible, [row(from, 0), row(to, 1)])
}

/// Whether on some path the first position reached is not after the last that reaches.
#[inline(always)]
fn connected<P: Position>([first, last]: [&[P; PATHS]; 2]) -> bool {
    first.iter().zip(last).fold(false, |any, (a, b)| any | (a <= b))
}
