//! Drops pruned links that others make unnecessary.
//!
//! Lemma 4.3 leaves dozens of links in each cell of a dense network, with hundreds of crossings.
//! Lemma 4.8 holds for any subgraph that keeps reachability, so most of them can go.

use tg_base::{parallel, sort};
use tg_geom::predicate::distance_squared;

use super::grid::Grid;
use crate::graph::Edge;
use tg_base::sets::Sets;

/// Short links cross less, so they go first. A few classes of length keep the links of each in
/// the grid's order, and so the union-find in cache.
const LENGTH_CLASSES: f64 = 8.0;

/// A spanning forest of the mutual links, and one other link for each ordered pair of its trees.
pub(super) fn thin(grid: &Grid, links: Vec<Edge>) -> Vec<Edge> {
    let scale = LENGTH_CLASSES / (grid.largest_radius * grid.largest_radius);
    let classify = |link: Edge| {
        let [from, to] = link.ends.map(|spot| grid.spot(spot));
        let class = (scale * distance_squared(&from.position, &to.position)) as u8;
        (link.ends, class, to.covers(&from.position))
    };
    let links: Vec<([u32; 2], u8, bool)> =
        parallel::tabulate(links.len(), move |at| classify(links[at]));

    let mut trees = Sets::new(grid.spots.len());
    let mut kept = Vec::new();
    for length in 0..=LENGTH_CLASSES as u8 {
        for &([a, b], ..) in links.iter().filter(|&&(_, class, mutual)| mutual & (class == length))
        {
            if trees.join(a, b) {
                kept.push(Edge::mutual(a, b));
            }
        }
    }

    let one_way = links.into_iter().filter(|&(.., mutual)| !mutual);
    let mut between: Vec<([u32; 2], u8, [u32; 2])> = one_way
        .map(|(ends, class, _)| (ends.map(|spot| trees.find(spot)), class, ends))
        .filter(|([from, to], ..)| from != to)
        .collect();
    sort::by_key_then(
        &mut between,
        |&([from, to], ..)| u64::from(from) << 32 | u64::from(to),
        Ord::cmp,
    );
    between.dedup_by_key(|&mut (trees, ..)| trees);
    kept.extend(between.into_iter().map(|(.., [from, to])| Edge::arc(from, to)));
    kept
}
