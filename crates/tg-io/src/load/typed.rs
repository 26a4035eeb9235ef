//! From the numbers of a flat network back to the decimals that were typed, and on to a new network.

use tg_geom::{Network, NetworkError, Site};
use tg_read::number::{Decimal, Gauge};

use crate::Frame;
use crate::frame::Scale;

/// The position and the radius of a site.
pub(super) type Typed<const D: usize> = ([Decimal; D], Decimal);

/// The decimals of a site in a flat `frame`. Without a scale they only stand for its f64.
pub(super) fn typed<const D: usize>(site: &Site<D>, frame: &Frame) -> Typed<D> {
    let number = |value: f64| match frame.decimal_places() {
        Some(places) => Decimal {
            digits: value.abs() as u64,
            exponent: -places,
            negative: value < 0.0,
            rounded: false,
        },
        None => Decimal { rounded: true, ..Decimal::printed(value) },
    };
    (site.position.map(number), number(site.radius))
}

/// The network of `count` sites, at the scale that a file with all of them would get. `frame` takes that scale.
pub(super) fn network<const D: usize>(
    count: usize,
    site: &dyn Fn(usize) -> Typed<D>,
    frame: &mut Frame,
) -> Result<Network<D>, NetworkError> {
    let at_shift = |shift: i32| {
        let mut gauge = Gauge::new(shift);
        let sites = Vec::from_iter((0..count).map(site).map(|(position, radius)| {
            Site::new(position.map(|number| gauge.convert(number)), gauge.convert(radius))
        }));
        (sites, gauge)
    };
    let nearest = at_shift(0);
    let exact = nearest.1.candidates().map(at_shift).find(|(_, gauge)| gauge.is_exact());
    *frame = Frame::flat(D, frame.unit(), exact.as_ref().map(|(_, gauge)| Scale::of(gauge)));
    Network::new(exact.unwrap_or(nearest).0)
}
