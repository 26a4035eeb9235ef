//! A piece of a band, with what its members know of the separators around it.

use super::separator::Gap;

/// A separator is two root paths, and each is a directed path in either layer of the band.
/// Path `2 * i + j` is the part of root path `i` in the layer of parity `j`.
pub(super) const PATHS: usize = 4;

/// A component's connections to one separator.
#[derive(Clone, Copy)]
pub(super) struct Label<P> {
    /// The first position that it reaches on each path, or `NONE`.
    pub first: [P; PATHS],
    /// The last position that reaches it, or 0.
    pub last: [P; PATHS],
}

/// An arc between a member of a piece and its frame. They sort by path and then along it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Contact<P> {
    pub level: u8,
    pub path: u8,
    pub position: P,
    pub member: u32,
}

/// A component in a piece. It leaves when it lies on a separator or is alone.
pub(super) struct Member<P> {
    /// Its index among the band's visits.
    pub visit: u32,
    /// The shallowest gap since the piece's previous member.
    pub gap: Gap,
    /// The side that it took at each level, from the highest bit down. Fewer than 2^30 members
    /// shrink by a third at most 52 times.
    pub sides: u64,
    /// One for each level so far.
    pub labels: Vec<Label<P>>,
}

/// What the separators so far have kept together. Arcs and contacts name members by index.
#[derive(Default)]
pub(super) struct Part<P> {
    /// In the order of their visits.
    pub members: Vec<Member<P>>,
    /// In topological order of their sources.
    pub arcs: Vec<[u32; 2]>,
    /// The arcs to the frame and from it, in order.
    pub exits: Vec<Contact<P>>,
    pub entries: Vec<Contact<P>>,
}
