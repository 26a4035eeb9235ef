//! The default last hops: disks over the point, near ones first, without those that reach one
//! found before. It needs only the network's own site tree.

use fearless_simd::Simd;
use tg_base::with_kernel;
use tg_geom::SiteId;
use tg_geom::bounds::{Bounds, max, min};
use tg_geom::predicate::distance_squared;
use tg_geom::tree::{NearMisses, SiteTree, lanes};

use super::open_covering;

/// Covers the roundings of [`is_nearer_to`], relative to the sizes of its terms.
const MARGIN: f64 = 16.0 * f64::EPSILON;

/// Offers `accept` the last hops of `point` until it takes one, and returns whether it did.
pub(super) fn any_last_hop<const D: usize>(
    tree: &SiteTree<D>,
    point: &[f64; D],
    misses: &mut NearMisses<D>,
    accept: &mut dyn FnMut(SiteId) -> bool,
) -> bool {
    let is_taken = with_kernel!(simd => search(simd, tree, point, misses, accept));
    misses.end_walk(tree, point);
    is_taken
}

#[inline(always)]
fn search<S: Simd, const D: usize>(
    simd: S,
    tree: &SiteTree<D>,
    point: &[f64; D],
    misses: &mut NearMisses<D>,
    accept: &mut dyn FnMut(SiteId) -> bool,
) -> bool {
    // Sites over the point that were offered, or that reach one that was.
    let mut positions = Vec::new();
    // A disk that holds the point holds all that is nearer to its centre.
    let is_hidden = |bounds: &Bounds<D>, positions: &[[f64; D]]| {
        positions.iter().any(|kept| is_nearer_to(bounds, kept, point))
    };
    let mut walk = tree.walk_toward(point);
    while let Some((index, node)) = walk.next() {
        if is_hidden(&node.bounds, &positions) || !misses.may_cover(index, node, point) {
            continue;
        }
        if !node.is_leaf() {
            open_covering(&mut walk, index);
            continue;
        }
        let leaf = tree.leaf(node);
        let covering = leaf.covering(simd, point);
        let distance = |&lane: &usize| distance_squared(&leaf.site(lane).position, point).to_bits();
        let (mut needed, mut applied) = (covering, 0);
        while needed != 0 {
            if let Some(kept) = positions.get(applied) {
                needed &= !leaf.covering(simd, kept);
                applied += 1;
            } else if let Some(lane) = lanes(needed).min_by_key(distance) {
                positions.push(leaf.site(lane).position);
                if accept(tree.ids()[node.start as usize + lane]) {
                    return true;
                }
            }
        }
        // Where all disks link to the first one offered, only these close in on the point.
        let nearest = lanes(covering).min_by_key(distance).map(|lane| leaf.site(lane).position);
        if let Some(nearest) = nearest
            && !is_hidden(&Bounds::point(nearest), &positions)
        {
            positions.push(nearest);
        }
    }
    false
}

/// True only if all of `bounds` is at least as near to `site` as to `point`.
#[inline(always)]
fn is_nearer_to<const D: usize>(bounds: &Bounds<D>, site: &[f64; D], point: &[f64; D]) -> bool {
    let (mut ahead, mut size) = (0.0, 0.0);
    for axis in 0..D {
        let step = site[axis] - point[axis];
        let low = step * (bounds.low[axis] - point[axis]);
        let high = step * (bounds.high[axis] - point[axis]);
        ahead += min(low, high);
        size += max(low.abs(), high.abs());
    }
    ahead >= distance_squared(site, point) / 2.0 + MARGIN * size
}
