//! Reach intervals by searches in the transposed graph (Lemma 3.3).

use tg_base::parallel;
use tg_base::sort::{self, float_key};

use super::ranks::{Direction, Ranks};
use super::stabbing::Senders;

/// For each side and rank, the reached site whose range extends farthest to that side.
pub(super) fn reach_ends(ranks: &Ranks) -> [Vec<u32>; 2] {
    parallel::join(
        || ends_towards(ranks, Direction::Left),
        || ends_towards(ranks, Direction::Right),
    )
    .into()
}

/// The site that extends farthest is the end of all that reach it. No other site reaches one of
/// those, so they can go, and the same holds for the rest.
fn ends_towards(ranks: &Ranks, side: Direction) -> Vec<u32> {
    let mut order: Vec<_> =
        (0..ranks.len() as u32).map(|rank| (ranks.extent(rank, side), rank)).collect();
    // Adding 0 gives -0 the key of 0.
    sort::by_key_then(
        &mut order,
        |((rounded, _), _)| float_key(rounded + 0.0),
        |a, b| a.partial_cmp(b).expect("a network has no NaN"),
    );
    let mut senders = Senders::new(&ranks.covered);
    let (mut ends, mut found) = (vec![0; ranks.len()], Vec::new());
    for (_, end) in order {
        senders.take_reaching(end, &mut found);
        found.iter().for_each(|&rank| ends[rank as usize] = end);
    }
    ends
}
