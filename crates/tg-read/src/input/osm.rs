//! Which elements of OpenStreetMap are sites, and where, whether they come as XML or as JSON.

use std::collections::{HashMap, HashSet};

use tg_geom::bounds::Bounds;

use crate::Notice;
use crate::NoticeKind::LeftOut;
use crate::message::counted;

/// The kinds of element. Each numbers its own, and may be made of those before it.
pub(super) const KINDS: [&str; 3] = ["node", "way", "relation"];

/// A place in [`KINDS`], and a number.
pub(super) type Key = (usize, i64);

pub(super) fn key(kind: &str, id: &str) -> Option<Key> {
    // A program that has only floats writes `7.0`.
    let number = id.strip_suffix(".0").unwrap_or(id).parse().unwrap_or(0);
    Some((KINDS.iter().position(|known| known.eq_ignore_ascii_case(kind.trim()))?, number))
}

pub(super) struct Element {
    pub key: Key,
    pub is_deleted: bool,
    /// The position of a node, or the centre that the file gives to another element.
    pub place: Option<[f64; 2]>,
    /// Of the corners that the element lists itself.
    pub bounds: Bounds<2>,
    pub members: Vec<Key>,
    is_tagged: bool,
}

/// What becomes of an element.
pub(super) enum Fate {
    /// It is no site.
    Gone,
    /// It is a row as it stands.
    Kept,
    /// It is a site at this centre. It needs this id if another site has its number.
    Centred([f64; 2], Option<String>),
}

impl Element {
    pub fn new(key: Key) -> Self {
        Self {
            key,
            is_deleted: false,
            place: None,
            bounds: Bounds::EMPTY,
            members: Vec::new(),
            is_tagged: false,
        }
    }

    pub fn tag(&mut self, key: &str) {
        // Editors have left these on nodes that stand for nothing.
        self.is_tagged |= !["created_by", "source", "note", "fixme"].contains(&key);
    }
}

/// The fate of each element, and what to say of those that are gone. A member of another element is only a
/// part of that, unless it has tags of its own, as a pylon on a power line has.
pub(super) fn settle(elements: &[Element]) -> (Vec<Fate>, Vec<Notice>) {
    let members: HashSet<Key> =
        elements.iter().flat_map(|element| element.members.iter().copied()).collect();
    let is_part = |element: &Element| !element.is_tagged && members.contains(&element.key);
    let is_site = |element: &&Element| !element.is_deleted && !is_part(element);

    let mut bounds: HashMap<Key, Bounds<2>> = HashMap::new();
    let mut centres = vec![None; elements.len()];
    for kind in 0..KINDS.len() {
        for (element, centre) in
            elements.iter().zip(&mut centres).filter(|found| found.0.key.0 == kind)
        {
            let parts = element.members.iter().filter_map(|member| bounds.get(member));
            let all = element
                .place
                .map_or(parts.fold(element.bounds, |all, part| all.union(part)), Bounds::point);
            // OpenStreetMap has seven decimals, so a middle has eight.
            let middle = |axis: usize| ((all.low[axis] + all.high[axis]) * 0.5e8).round() / 1e8;
            *centre = (kind > 0 && all.low[0] <= all.high[0]).then(|| [0, 1].map(middle));
            if members.contains(&element.key) {
                bounds.insert(element.key, all);
            }
        }
    }

    let has_centres = centres.iter().any(Option::is_some);
    let sites: HashSet<Key> =
        elements.iter().filter(|_| has_centres).filter(is_site).map(|site| site.key).collect();
    let fate = |(element, centre): (&Element, Option<[f64; 2]>)| match (centre, element.key) {
        _ if !is_site(&element) => Fate::Gone,
        (None, _) => Fate::Kept,
        (Some(centre), (kind, id)) => {
            let is_taken = (0..kind).any(|other| sites.contains(&(other, id)));
            Fate::Centred(centre, is_taken.then(|| format!("{}/{id}", KINDS[kind])))
        }
    };
    let deleted = elements.iter().filter(|element| element.is_deleted).count();
    let parts = elements.iter().filter(|element| !element.is_deleted && is_part(element)).count();
    let gone =
        [(deleted, "marked as deleted"), (parts, "with no tags, as part of a way or a relation")];
    let notices = gone.into_iter().filter(|gone| gone.0 > 0);
    let notice = |(count, why)| {
        Notice::new(LeftOut, format!("left out {} {why}", counted(count, "element")))
    };
    (elements.iter().zip(centres).map(fate).collect(), notices.map(notice).collect())
}

/// Whether a remark of Overpass says that it stopped before the end.
pub(super) fn is_failure(remark: &str) -> bool {
    remark.contains("runtime error")
}
