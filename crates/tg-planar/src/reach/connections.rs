//! How the components of a piece connect to the directed paths of its separator.
//!
//! Connections hold over the whole band, not only in the piece. A path that leaves the piece meets
//! its *frame*, the earlier separators around it, and connections to those are known. So a query
//! needs one separator and no frame.

use std::array::from_fn;
use std::fmt::Debug;

use super::part::{Contact, Label, Member, PATHS, Part};

/// A place on a directed path, rising along it and strictly between 0 and [`Position::NONE`].
pub(super) trait Position: Copy + Ord + Default + Debug + Send + Sync {
    const NONE: Self;

    /// The position of a component at `depth` in `layer`. It is the same on every root path.
    fn new(layer: u32, depth: u32) -> Self;
}

macro_rules! position {
    ($($type:ty),*) => {$(
        impl Position for $type {
            const NONE: Self = Self::MAX;

            fn new(layer: u32, depth: u32) -> Self {
                // Tree arcs lead away from the root in an even layer, and towards it in an odd one.
                if layer.is_multiple_of(2) { depth as Self } else { Self::MAX - depth as Self }
            }
        }
    )*};
}

position!(u16, u32);

/// One directed path of a separator.
#[derive(Default)]
pub(super) struct Path<P> {
    /// The members on it with their positions, in the path's direction.
    pub inner: Vec<(u32, P)>,
    /// The rest of it, nearer the root.
    pub shared: Option<Shared<P>>,
}

/// A stretch of a path of the frame.
#[derive(Clone, Copy)]
pub(super) struct Shared<P> {
    pub level: u8,
    pub path: u8,
    pub positions: [P; 2],
}

/// The label of each member, in time linear in the piece and its contacts, plus the number of
/// frame paths for each member on the separator.
pub(super) fn connect<P: Position>(piece: &Part<P>, paths: &[Path<P>; PATHS]) -> Vec<Label<P>> {
    let mut labels: Vec<Label<P>> = piece.members.iter().map(|m| to_shared(m, paths)).collect();
    for (index, path) in paths.iter().enumerate().filter(|(_, path)| !path.inner.is_empty()) {
        let mut reaches = |member: u32, position: P| {
            let first = &mut labels[member as usize].first[index];
            *first = position.min(*first);
        };
        path.inner.iter().for_each(|&(member, position)| reaches(member, position));
        let is_unreached =
            |known: &Label<P>, exit: &Contact<P>| known.last[exit.path as usize] < exit.position;
        sweep(piece, &piece.exits, path, is_unreached, |member, unreached| {
            if let Some(&(_, position)) = path.inner.get(unreached) {
                reaches(member, position);
            }
        });

        let mut is_reached = |member: u32, position: P| {
            let last = &mut labels[member as usize].last[index];
            *last = position.max(*last);
        };
        path.inner.iter().for_each(|&(member, position)| is_reached(member, position));
        let is_reaching = |known: &Label<P>, entry: &Contact<P>| {
            known.first[entry.path as usize] <= entry.position
        };
        sweep(piece, &piece.entries, path, is_reaching, |member, reaching| {
            if let Some(&(_, position)) = path.inner[..reaching].last() {
                is_reached(member, position);
            }
        });
    }
    for &[from, to] in &piece.arcs {
        let (before, own) = (labels[from as usize].last, &mut labels[to as usize].last);
        *own = from_fn(|path| own[path].max(before[path]));
    }
    for &[from, to] in piece.arcs.iter().rev() {
        let (after, own) = (labels[to as usize].first, &mut labels[from as usize].first);
        *own = from_fn(|path| own[path].min(after[path]));
    }
    labels
}

/// Connections to the stretches that the separator shares with the frame: the known ones, clipped.
#[inline]
fn to_shared<P: Position>(member: &Member<P>, paths: &[Path<P>; PATHS]) -> Label<P> {
    let mut label = Label { first: [P::NONE; PATHS], last: [P::default(); PATHS] };
    for (index, path) in paths.iter().enumerate() {
        if let Some(Shared { level, path, positions: [start, end] }) = path.shared {
            let known = &member.labels[level as usize];
            let (first, last) = (known.first[path as usize], known.last[path as usize]);
            label.first[index] = if first <= end { first.max(start) } else { P::NONE };
            label.last[index] = if last >= start { last.min(end) } else { P::default() };
        }
    }
    label
}

/// Tells each contact's member how many of the path's members pass `holds` for that contact. Those
/// are a prefix of the path, which only grows as the contacts move along one path of the frame.
fn sweep<P: Position>(
    piece: &Part<P>,
    contacts: &[Contact<P>],
    path: &Path<P>,
    holds: impl Fn(&Label<P>, &Contact<P>) -> bool,
    mut tell: impl FnMut(u32, usize),
) {
    for along in contacts.chunk_by(|a, b| (a.level, a.path) == (b.level, b.path)) {
        let mut count = 0;
        for contact in along {
            let known =
                |member: u32| &piece.members[member as usize].labels[contact.level as usize];
            count +=
                path.inner[count..].iter().take_while(|on| holds(known(on.0), contact)).count();
            tell(contact.member, count);
        }
    }
}
