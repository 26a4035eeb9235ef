//! Proofs that a search would find nothing in a node, for when its box is too coarse to say so.
//!
//! A ring of disks that all just miss a cluster defeats every box test. But the power
//! |s − x|² − r² of the sites s of a node differs between two nearby places x by a term that is
//! linear in s. So its exact minimum at one place bounds it at the other, with an error of the
//! step times the node's size rather than the radius times the node's size.

use tg_geom::Site;
use tg_geom::bounds::{Bounds, max};
use tg_geom::predicate::distance_squared;

/// Covers the roundings of [`Miss::rules_out`], relative to the squares that enter it.
const MARGIN: f64 = 32.0 * f64::EPSILON;

/// A probe that found nothing in a node. It stays true as sites leave the node.
///
/// Of a probe and a site of the node, one sends and the other receives. The receiver is given
/// radius 0, so that the two are linked when their squared distance is at most r² + r'².
#[derive(Clone, Copy, Debug)]
pub(super) struct Miss<const D: usize> {
    probe: Site<D>,
    /// The least power of the probe's position with respect to a site of the node.
    least_power: f64,
}

impl<const D: usize> Miss<D> {
    /// `probe` must be linked with none of `sites`.
    pub fn new(probe: Site<D>, sites: impl Iterator<Item = Site<D>>) -> Self {
        let power =
            |s: Site<D>| distance_squared(&s.position, &probe.position) - s.radius * s.radius;
        Self { probe, least_power: sites.map(power).fold(f64::INFINITY, tg_geom::bounds::min) }
    }

    /// True only if `probe` too is linked with no site of the node, whose box is `bounds`.
    #[inline(always)]
    pub fn rules_out(&self, probe: &Site<D>, bounds: &Bounds<D>) -> bool {
        let origin = &self.probe.position;
        let mut approach = 0.0;
        for (axis, origin) in origin.iter().enumerate() {
            let step = probe.position[axis] - origin;
            approach +=
                max(step * (bounds.low[axis] - origin), step * (bounds.high[axis] - origin));
        }
        let (step, reach) =
            (distance_squared(&probe.position, origin), probe.radius * probe.radius);
        let rounding = MARGIN * (bounds.span_squared(&Bounds::point(*origin)) + step + reach);
        self.least_power + step - 2.0 * approach > reach + rounding
            || (step == 0.0 && probe.radius <= self.probe.radius)
    }
}
