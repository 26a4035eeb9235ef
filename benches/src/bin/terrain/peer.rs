//! A plain loop over every pair and every sample, compiled for the machine's widest instructions.
//!
//! It shares no code with tg-terrain. It is given what a careful programmer would do anyway: each
//! pair once, no allocation, and no trigonometry for each sample, since a cubic through four points
//! follows the great circle to a few centimetres.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use tg_base::with_kernel;
use tg_geom::sphere;
use tg_terrain::{Settings, Station};

use crate::ground::Tile;

const RADIUS: f64 = 6371.0 * 4.0 / 3.0;

/// The margin of each link, by its sender and receiver.
pub fn links(
    tile: &Tile,
    stations: &[Station],
    settings: &Settings,
    step: f64,
) -> BTreeMap<[usize; 2], f64> {
    let gigahertz = settings.frequency.expect("radios") / 1e9;
    let position = |one: &Station| sphere::position(one.longitude, one.latitude).expect("a place");
    let positions = Vec::from_iter(stations.iter().map(position));
    let (mut links, mut ground) = (Vec::new(), Vec::new());
    with_kernel!(_simd => for p in 0..stations.len() {
        for q in p + 1..stations.len() {
            let length = profile(tile, positions[p], positions[q], step, &mut ground);
            let loss = loss(&ground, length, [stations[p].height, stations[q].height], gigahertz);
            for [from, to] in [[p, q], [q, p]] {
                let [sender, receiver] = [from, to].map(|at| stations[at].radio.expect("a radio"));
                let budget = sender.power + sender.gain + receiver.gain - receiver.sensitivity;
                if budget - settings.fade_margin >= loss {
                    links.push(([from, to], budget - settings.fade_margin - loss));
                }
            }
        }
    });
    links.into_iter().collect()
}

/// Fills `ground`, and gives the length in km.
#[inline(always)]
fn profile(tile: &Tile, from: [f64; 3], to: [f64; 3], step: f64, ground: &mut Vec<f64>) -> f64 {
    let chord = (0..3).map(|axis| (to[axis] - from[axis]).powi(2)).sum::<f64>().sqrt();
    let (length, cells) = (sphere::arc(chord), tile.cells as f64);
    let angle = length / sphere::EARTH_RADIUS;
    let [a, b, c, d] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(|share: f64| {
        let weights = [((1.0 - share) * angle).sin(), (share * angle).sin()];
        let point = [0, 1, 2].map(|axis| weights[0] * from[axis] + weights[1] * to[axis]);
        let [longitude, latitude] = sphere::longitude_latitude(&point);
        [(longitude - tile.corner[0]) * cells, (tile.corner[1] + 1.0 - latitude) * cells]
    });
    // Newton's form, in thirds of the length.
    let cubics = [0, 1].map(|i| {
        let (second, third) = (c[i] - 2.0 * b[i] + a[i], d[i] - 3.0 * (c[i] - b[i]) - a[i]);
        [a[i], b[i] - a[i], second / 2.0, third / 6.0]
    });
    let (parts, side) = ((length / step).ceil().max(2.0), tile.cells + 1);
    ground.resize(parts as usize + 1, 0.0);
    let thirds = 3.0 / parts;
    for (index, height) in ground.iter_mut().enumerate() {
        let t = f64::from(index as i32) * thirds;
        let along = |k: [f64; 4]| k[0] + t * (k[1] + (t - 1.0) * (k[2] + (t - 2.0) * k[3]));
        let (column, row) = (along(cubics[0]), along(cubics[1]));
        let (left, top) = (column.floor(), row.floor());
        let square = &tile.samples[(top * side as f64 + left) as i32 as usize..][..side + 2];
        let across = |at: usize| {
            f64::from(square[at]) + (column - left) * f64::from(square[at + 1] - square[at])
        };
        *height = across(0) + (row - top) * (across(side) - across(0));
    }
    let floor = ground[0].min(ground[parts as usize]).min(0.0);
    ground.iter_mut().for_each(|height| *height = larger(*height, floor));
    length / 1e3
}

/// One instruction, unlike `f64::max`.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn loss(ground: &[f64], d: f64, heights: [f64; 2], f: f64) -> f64 {
    let (n, wavelength) = (ground.len() - 1, 0.2998 / f);
    let (top_a, top_b, dx) = (ground[0] + heights[0], ground[n] + heights[1], d / n as f64);
    let (slope, mut sums) = ((top_b - top_a) / d, [0.0; 2]);
    let (mut bent, mut bare, mut sea) = ([f64::MIN; 3], [f64::MIN; 3], [f64::MIN; 3]);
    let raise = |peaks: &mut [f64; 3], c: f64, x: f64, y: f64, inverse: f64| {
        peaks[0] = larger(peaks[0], c * y * inverse);
        peaks[1] = larger(peaks[1], c * x * inverse);
        peaks[2] = larger(peaks[2], c * c.abs() * inverse);
    };
    for (index, &h) in ground.iter().enumerate().take(n).skip(1) {
        let x = f64::from(index as i32) * dx;
        let (y, o) = (d - x, h - top_a - slope * x);
        let inverse = 1.0 / (x * y);
        raise(&mut bent, o + 500.0 / RADIUS * x * y, x, y, inverse);
        bare = [
            larger(bare[0], o * y * inverse),
            larger(bare[1], o * x * inverse),
            larger(bare[2], o),
        ];
        sums = [sums[0] + h, sums[1] + h * x];
    }
    let v1 = dx * (ground[0] + ground[n] + 2.0 * sums[0]);
    let v2 = dx * (ground[0] * dx + ground[n] * (3.0 * d - dx) + 6.0 * sums[1]);
    let (mut s, mut t) = ((2.0 * v1 * d - v2) / (d * d), (v2 - v1 * d) / (d * d));
    if bare[2] > 0.0 {
        s -= bare[0] / (bare[0] + bare[1]) * bare[2];
        t -= bare[1] / (bare[0] + bare[1]) * bare[2];
    }
    let (a, b) = (top_a - s.min(ground[0]), top_b - t.min(ground[n]));
    let slope = (b - a) / d;
    for index in 1..n as i32 {
        let (x, y) = (f64::from(index) * dx, d - f64::from(index) * dx);
        raise(&mut sea, 500.0 / RADIUS * x * y - a - slope * x, x, y, 1.0 / (x * y));
    }
    let bullington = |[p, q, zone]: [f64; 3]| {
        let scale = 0.002 * d / wavelength;
        let nu = if p < 0.0 { -(-scale * zone).sqrt() } else { (scale * p * q).sqrt() };
        let j =
            if nu > -0.78 { 6.9 + 20.0 * ((nu - 0.1).hypot(1.0) + nu - 0.1).log10() } else { 0.0 };
        j + (1.0 - (-j / 6.0).exp()) * (10.0 + 0.02 * d)
    };
    let free_space =
        92.4 + 20.0 * f.log10() + 10.0 * (d * d + ((top_a - top_b) / 1e3).powi(2)).log10();
    free_space + bullington(bent) + (round_earth(d, a, b, f) - bullington(sea)).max(0.0)
}

fn round_earth(d: f64, a: f64, b: f64, f: f64) -> f64 {
    let first = |r: f64| {
        let k = 0.036 / (r * f).cbrt() / (0.054 / f).hypot(21.0).sqrt() * (0.054 / f).hypot(22.0);
        let beta = (1.0 + 1.6 * k * k + 0.67 * k.powi(4)) / (1.0 + 4.5 * k * k + 1.53 * k.powi(4));
        let x = 21.88 * beta * (f / (r * r)).cbrt() * d;
        let distance = match x >= 1.6 {
            true => 11.0 + 10.0 * x.log10() - 17.6 * x,
            false => -20.0 * x.log10() - 5.6488 * x.powf(1.425),
        };
        let gain = |z: f64| {
            let y = 0.9575 * beta * beta * (f * f / r).cbrt() * z;
            let gain = match y > 2.0 {
                true => 17.6 * (y - 1.1).sqrt() - 5.0 * (y - 1.1).log10() - 8.0,
                false => 20.0 * (y + 0.1 * y.powi(3)).log10(),
            };
            gain.max(2.0 + 20.0 * k.log10())
        };
        -distance - gain(a) - gain(b)
    };
    if d >= (0.002 * RADIUS).sqrt() * (a.sqrt() + b.sqrt()) {
        return first(RADIUS);
    }
    let (e, m) = ((a - b) / (a + b), 250.0 * d * d / (RADIUS * (a + b)));
    let angle = PI / 3.0 + (1.5 * e * (3.0 * m / (m + 1.0).powi(3)).sqrt()).acos() / 3.0;
    let x = d / 2.0 * (1.0 + 2.0 * ((m + 1.0) / (3.0 * m)).sqrt() * angle.cos());
    let y = d - x;
    let clear = ((a - 500.0 * x * x / RADIUS) * y + (b - 500.0 * y * y / RADIUS) * x) / d;
    let needed = 17.456 * (x * y * 0.2998 / f / d).sqrt();
    if clear > needed {
        return 0.0;
    }
    (1.0 - clear / needed) * first(500.0 * (d / (a.sqrt() + b.sqrt())).powi(2)).max(0.0)
}
