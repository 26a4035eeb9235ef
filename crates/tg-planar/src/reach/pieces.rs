//! The recursive division of a band into pieces.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use tg_base::parallel;

use super::connections::{Path, Position, Shared, connect};
use super::part::{Contact, Label, Member, PATHS, Part};
use super::separator::{Gap, for_each_run, most_balanced};
use super::tour::Bands;
use crate::layers::{Layers, NO_PARENT};

/// Below this many members a piece stays on its thread: it takes too little time to repay a task and
/// the copy of its results.
const SMALLEST_TASK: usize = 2048;

/// Where a member goes when its piece is divided.
#[derive(Clone, Copy)]
enum Fate<P> {
    Separator { path: u8, position: P },
    Side { side: u8, index: u32 },
}

/// A component as its band sees it.
struct Node<P> {
    parent: u32,
    position: P,
    parity: u8,
    /// The run in which the gap before this visit is the shallowest.
    run: [u32; 2],
    /// 0, or 1 + 2 · level + i for the first root path `i` of a separator that it lay on. Only the
    /// pieces below that separator read it, and they start after it is written.
    separator: AtomicU8,
}

/// The levels to expect for a band of this size. A lopsided one has up to 1.7 times as many.
pub(super) fn usual_levels(size: usize) -> usize {
    size.next_power_of_two().ilog2() as usize
}

/// Every component of a band of two or more, with its labels.
pub(super) fn label_band<P: Position>(
    layers: &Layers,
    bands: &Bands,
    band: usize,
) -> Vec<Member<P>> {
    let visits = bands.band(band);
    let place = |component: u32| {
        let role = (layers.nodes.get(component as usize)?.layer as usize).checked_sub(band)?;
        bands.places[component as usize].get(role).copied()
    };
    let (mut nodes, mut piece) = (Vec::with_capacity(visits.len()), Part::default());
    piece.members.reserve_exact(visits.len());
    for (visit, found) in (0..).zip(visits) {
        let node = layers.nodes[found.component as usize];
        nodes.push(Node {
            parent: place(node.parent).unwrap_or(NO_PARENT),
            position: P::new(node.layer, node.depth),
            parity: node.layer as u8 % 2,
            run: [0; 2],
            separator: AtomicU8::new(0),
        });
        let labels = Vec::with_capacity(usual_levels(visits.len()));
        piece.members.push(Member { visit, gap: Gap::new(found.nesting, visit), sides: 0, labels });
        let successors = layers.dag.successors(found.component).iter();
        piece.arcs.extend(successors.filter_map(|&next| Some([visit, place(next)?])));
    }
    piece.arcs.sort_unstable_by_key(|&[from, to]| (Reverse(visits[from as usize].component), to));
    piece.arcs.dedup();
    let keep =
        |gap: Gap, run: Range<usize>| nodes[gap.visit()].run = [run.start as u32, run.end as u32];
    for_each_run(visits.len(), |index| piece.members[index].gap, keep);

    let mut finished = Vec::with_capacity(visits.len());
    divide(&nodes, piece, 0, &mut finished);
    finished
}

fn divide<P: Position>(
    nodes: &[Node<P>],
    piece: Part<P>,
    level: u8,
    finished: &mut Vec<Member<P>>,
) {
    let count = piece.members.len();
    if count < 2 {
        return finished.extend(piece.members);
    }
    let (gap, inside) = most_balanced(count, |index| piece.members[index].gap);
    let lone = piece.members[inside.start].visit;
    let run = gap.map_or([lone, lone + 1], |gap| nodes[gap.visit()].run);
    // At a gap the walk is at an ancestor of the visit before, so that visit's root path will do.
    let [first, second] = run.map(|gap| root_path(nodes, &piece, gap.checked_sub(1)));
    let ([a, b], [c, d]) = (first, second);
    let paths = [a, b, c, d];
    for (index, path) in (0..).zip(&paths) {
        for &(member, _) in &path.inner {
            let node = &nodes[piece.members[member as usize].visit as usize];
            node.separator.store(1 + 2 * level + index / 2, Relaxed);
        }
    }
    let labels = connect(&piece, &paths);
    let [outer, inner] = piece.split(labels, &paths, inside, level, finished);
    if count < SMALLEST_TASK {
        divide(nodes, outer, level + 1, finished);
        divide(nodes, inner, level + 1, finished);
    } else {
        let mut later = Vec::new();
        parallel::join(
            || divide(nodes, outer, level + 1, finished),
            || divide(nodes, inner, level + 1, &mut later),
        );
        finished.append(&mut later);
    }
}

/// The two directed paths from the visit `end` to the root, by parity. Root paths of separators
/// never cross, so this one runs through the piece until it joins the frame, and stays on that.
fn root_path<P: Position>(nodes: &[Node<P>], piece: &Part<P>, end: Option<u32>) -> [Path<P>; 2] {
    let mut paths = [Path::default(), Path::default()];
    let mut visit = end.unwrap_or(NO_PARENT);
    while let Some(node) = nodes.get(visit as usize) {
        if let Some(earlier) = node.separator.load(Relaxed).checked_sub(1) {
            let shared = |parity: u8, positions| {
                Some(Shared { level: earlier / 2, path: earlier % 2 * 2 + parity, positions })
            };
            // Positions rise away from the root in an even layer.
            let mut positions = [P::default(), P::NONE];
            // A band's first visit is a host, and a guest's root path runs on through the hosts.
            if node.parity != nodes[0].parity {
                paths[nodes[0].parity as usize].shared = shared(nodes[0].parity, positions);
            }
            positions[1 - node.parity as usize] = node.position;
            paths[node.parity as usize].shared = shared(node.parity, positions);
            break;
        }
        let member = piece.members.binary_search_by_key(&visit, |member| member.visit);
        let member = member.expect("a root path leaves a piece only through its frame");
        paths[node.parity as usize].inner.push((member as u32, node.position));
        visit = node.parent;
    }
    paths[0].inner.reverse();
    paths
}

impl<P: Position> Part<P> {
    /// Gives the members their labels, and returns the pieces outside and inside the separator.
    fn split(
        self,
        labels: Vec<Label<P>>,
        paths: &[Path<P>; PATHS],
        inside: Range<usize>,
        level: u8,
        finished: &mut Vec<Member<P>>,
    ) -> [Self; 2] {
        let mut fates = vec![Fate::Side { side: 0, index: 0 }; self.members.len()];
        for (path, on) in (0..).zip(paths) {
            for &(member, position) in &on.inner {
                fates[member as usize] = Fate::Separator { path, position };
            }
        }
        let mut halves = [self.members.len() - inside.len(), inside.len()].map(|size| Self {
            members: Vec::with_capacity(size),
            arcs: Vec::with_capacity(self.arcs.len() * size / self.members.len()),
            ..Self::default()
        });
        let mut gaps = [Gap::DEEPEST; 2];
        for (index, (mut member, label)) in self.members.into_iter().zip(labels).enumerate() {
            member.labels.push(label);
            gaps = gaps.map(|gap| gap.min(member.gap));
            if matches!(fates[index], Fate::Separator { .. }) {
                finished.push(member);
                continue;
            }
            let side = usize::from(inside.contains(&index));
            fates[index] =
                Fate::Side { side: side as u8, index: halves[side].members.len() as u32 };
            member.gap = std::mem::replace(&mut gaps[side], Gap::DEEPEST);
            member.sides |= (side as u64) << (63 - level);
            halves[side].members.push(member);
        }

        for (contacts, leaving) in [(self.exits, true), (self.entries, false)] {
            for contact in contacts {
                if let Fate::Side { side, index } = fates[contact.member as usize] {
                    halves[side as usize]
                        .contacts(leaving)
                        .push(Contact { member: index, ..contact });
                }
            }
        }
        let inherited = halves.each_ref().map(|half| [half.exits.len(), half.entries.len()]);
        for arc in self.arcs {
            let ends = arc.map(|end| fates[end as usize]);
            match ends {
                [Fate::Side { side, index: from }, Fate::Side { side: other, index: to }] => {
                    debug_assert_eq!(side, other, "no arc passes a separator");
                    halves[side as usize].arcs.push([from, to]);
                }
                [Fate::Side { side, index }, Fate::Separator { path, position }]
                | [Fate::Separator { path, position }, Fate::Side { side, index }] => {
                    let contacts =
                        halves[side as usize].contacts(matches!(ends[0], Fate::Side { .. }));
                    contacts.push(Contact { level, path, position, member: index });
                }
                [Fate::Separator { .. }, Fate::Separator { .. }] => {}
            }
        }
        for (half, [exits, entries]) in halves.iter_mut().zip(inherited) {
            half.exits[exits..].sort_unstable();
            half.entries[entries..].sort_unstable();
        }
        halves
    }

    fn contacts(&mut self, leaving: bool) -> &mut Vec<Contact<P>> {
        if leaving { &mut self.exits } else { &mut self.entries }
    }
}
