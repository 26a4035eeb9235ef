//! The three parts that a separator makes, and the check that two of them do not touch.

use tg_geom::bounds::Bounds;

use crate::object::{bounds_of, overlap};
use crate::{FatObject, Violation};

/// Where a separator puts an object. No object of `A` touches one of `B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// One side.
    A,
    /// The other side.
    B,
    /// The separator itself.
    Separator,
}

impl Side {
    /// `a`, `b` or `separator`.
    pub fn name(self) -> &'static str {
        match self {
            Self::A => "a",
            Self::B => "b",
            Self::Separator => "separator",
        }
    }

    /// The indices at which `sides` has this side.
    pub(crate) fn among(self, sides: &[Self]) -> impl Iterator<Item = usize> {
        (0..sides.len()).filter(move |&index| sides[index] == self)
    }
}

/// Looks for two objects that touch, one from each list. It knows nothing of the cut: it halves
/// the longer list until the boxes around the two lists are apart.
pub(crate) fn check_apart<const D: usize>(
    objects: &[impl FatObject<D>],
    lists: [Vec<usize>; 2],
) -> Result<(), Violation> {
    let bounds = |index: usize| bounds_of(&objects[index]);
    let around = |list: &[usize]| list.iter().fold(Bounds::EMPTY, |all, &i| all.union(&bounds(i)));
    let mut open = vec![lists];
    while let Some([mut long, mut short]) = open.pop() {
        let (around_long, around_short) = (around(&long), around(&short));
        long.retain(|&index| overlap(&bounds(index), &around_short));
        short.retain(|&index| overlap(&bounds(index), &around_long));
        if long.len() < short.len() {
            std::mem::swap(&mut long, &mut short);
        }
        if short.len() <= 8 {
            let mut pairs = long.iter().flat_map(|&a| short.iter().map(move |&b| (a, b)));
            if let Some((a, b)) = pairs.find(|&(a, b)| objects[a].meets(&objects[b])) {
                return Err(Violation::Touching(a.min(b), a.max(b)));
            }
            continue;
        }
        let spread = around(&long);
        let axis = (0..D).max_by(|&a, &b| spread.extent(a).total_cmp(&spread.extent(b)));
        let along = |&index: &usize| bounds(index).low[axis.unwrap_or(0)];
        let half = long.len() / 2;
        long.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
        open.push([long.split_off(half), short.clone()]);
        open.push([long, short]);
    }
    Ok(())
}
