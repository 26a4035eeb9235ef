//! The loss of Recommendation ITU-R P.1812 (§4.2, §4.3 and Attachment 1, §5.6): free space and
//! delta-Bullington diffraction, at the median, over land.
//!
//! As there, distances are in km, heights in m and the frequency in GHz. A point of a path is `x`
//! from the first end and `y` from the second. All that the loss needs of a profile is a few maxima
//! and sums, its [`Relief`]: `profile` finds them point by point, and `fast` with vectors.

use std::f64::consts::{FRAC_PI_3, LOG10_E};

/// The radius of an Earth over which rays run straight in the usual atmosphere.
pub(crate) const EARTH: f64 = 6371.0 * 4.0 / 3.0;

/// Below this ν an obstacle costs nothing.
pub(crate) const CLEAR: f64 = -0.78;

/// The maxima, over the inner points of a path, of a height `c` above the ray.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peaks {
    /// Of c / x.
    pub from_first: f64,
    /// Of c / y.
    pub from_second: f64,
    /// Of c / √(x y), with its size squared and its sign kept.
    pub in_zone: f64,
}

impl Peaks {
    pub const NONE: Self = Self { from_first: f64::MIN, from_second: f64::MIN, in_zone: f64::MIN };

    /// Takes in a point, and says whether it reaches deepest into the Fresnel zone so far.
    pub fn include(&mut self, c: f64, x: f64, y: f64) -> bool {
        let (inverse, before) = (1.0 / (x * y), self.in_zone);
        self.from_first = self.from_first.max(c * y * inverse);
        self.from_second = self.from_second.max(c * x * inverse);
        self.in_zone = before.max(c * c.abs() * inverse);
        self.in_zone > before
    }

    pub fn is_clear(&self) -> bool {
        self.from_first < 0.0
    }
}

/// What the loss needs to know of a profile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relief {
    pub length: f64,
    /// The antennas above their ground.
    pub heights: [f64; 2],
    /// The second antenna above the first.
    pub rise: f64,
    /// Of the ground with its clutter, bent with the Earth.
    pub bent: Peaks,
    /// The most that the bare, unbent ground stands above the ray, and the maxima of that height
    /// over x and over y.
    pub bare: [f64; 3],
    /// The Recommendation's v₁ and v₂, of the bare ground's height above the ray.
    pub moments: [f64; 2],
}

impl Relief {
    /// The antennas above a smooth ground that fits the profile. It may pass above them.
    pub fn fitted_heights(&self) -> [f64; 2] {
        let ([v1, v2], [highest, p, q], d) = (self.moments, self.bare, self.length);
        let mut ends = [(2.0 * v1 * d - v2) / (d * d), (v2 - v1 * d) / (d * d)];
        if highest > 0.0 {
            ends[0] -= highest * p / (p + q);
            ends[1] -= highest * q / (p + q);
        }
        [-ends[0], -ends[1]]
    }
}

/// The formulas at one frequency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model {
    /// The effective radius of the Earth.
    pub radius: f64,
    pub wavelength: f64,
    /// The loss in free space at 1 km.
    pub at_one_km: f64,
    /// The cube root of the frequency.
    root: f64,
    /// The ground's admittance K, on an Earth of radius 1.
    admittance: f64,
}

impl Model {
    /// For vertical polarisation in the usual atmosphere.
    pub fn usual(hertz: f64) -> Self {
        Self::new(hertz, EARTH, crate::Polarisation::Vertical)
    }

    pub fn new(hertz: f64, radius: f64, polarisation: crate::Polarisation) -> Self {
        let frequency = hertz / 1e9;
        let (root, conduction) = (frequency.cbrt(), 0.054 / frequency);
        let mut admittance = 0.036 / root / conduction.hypot(21.0).sqrt();
        if polarisation == crate::Polarisation::Vertical {
            admittance *= conduction.hypot(22.0);
        }
        let at_one_km = 92.4 + 20.0 * frequency.log10();
        Self { radius, wavelength: 0.2998 / frequency, at_one_km, root, admittance }
    }

    pub fn free_space(&self, length: f64, rise: f64) -> f64 {
        self.at_one_km + 10.0 * log(length * length + rise * rise / 1e6)
    }

    /// The km at which free space alone costs `loss`.
    pub fn range(&self, loss: f64) -> f64 {
        10f64.powf((loss - self.at_one_km) / 20.0)
    }

    /// The diffraction parameter ν of the one edge that stands for all obstacles.
    pub fn edge(&self, peaks: &Peaks, length: f64) -> f64 {
        let scale = 0.002 * length / self.wavelength;
        if peaks.is_clear() {
            -(scale * -peaks.in_zone).sqrt()
        } else {
            (scale * peaks.from_first * peaks.from_second).sqrt()
        }
    }

    /// Bullington's loss. It is a lower bound of the diffraction, also from only some of the points.
    pub fn bullington(&self, peaks: &Peaks, length: f64) -> f64 {
        let nu = self.edge(peaks, length);
        if nu <= CLEAR {
            return 0.0;
        }
        let knife = 6.9 + 20.0 * log(((nu - 0.1).powi(2) + 1.0).sqrt() + nu - 0.1);
        knife + (1.0 - (-knife / 6.0).exp()) * (10.0 + 0.02 * length)
    }

    /// What the round Earth costs beyond Bullington's loss. `smooth` gives the peaks of a sea
    /// between antennas of two heights; it is also told the x at which the sea comes closest.
    pub fn roundness(&self, relief: &Relief, smooth: impl FnOnce([f64; 2], f64) -> Peaks) -> f64 {
        let (fitted, d, radius) = (relief.fitted_heights(), relief.length, self.radius);
        let [a, b] = [0, 1].map(|end| fitted[end].max(relief.heights[end]));
        let (e, m) = ((a - b) / (a + b), 250.0 * d * d / (radius * (a + b)));
        let cosine = (1.5 * e * (3.0 * m / (m + 1.0).powi(3)).sqrt()).clamp(-1.0, 1.0);
        let share = 2.0 * ((m + 1.0) / (3.0 * m)).sqrt() * (FRAC_PI_3 + cosine.acos() / 3.0).cos();
        let x = d / 2.0 * (1.0 + share.clamp(-1.0, 1.0));
        let roots = a.sqrt() + b.sqrt();
        let round = if d >= (0.002 * radius).sqrt() * roots {
            self.first_term(radius, d, [a, b])
        } else {
            let y = d - x;
            let clear = ((a - 500.0 * x * x / radius) * y + (b - 500.0 * y * y / radius) * x) / d;
            let needed = 17.456 * (x * y * self.wavelength / d).sqrt();
            if clear >= needed {
                return 0.0;
            }
            (1.0 - clear / needed) * self.first_term(500.0 * (d / roots).powi(2), d, [a, b])
        };
        if round > 0.0 { (round - self.bullington(&smooth([a, b], x), d)).max(0.0) } else { 0.0 }
    }

    /// The first term of the series for diffraction by a sphere.
    fn first_term(&self, radius: f64, length: f64, heights: [f64; 2]) -> f64 {
        let radius_root = radius.cbrt();
        let k = self.admittance / radius_root;
        let (k2, k4) = (k * k, k.powi(4));
        let beta = (1.0 + 1.6 * k2 + 0.67 * k4) / (1.0 + 4.5 * k2 + 1.53 * k4);
        let x = 21.88 * beta * self.root / (radius_root * radius_root) * length;
        let log_x = x.ln();
        let distance_term = if x >= 1.6 {
            11.0 + 10.0 * LOG10_E * log_x - 17.6 * x
        } else {
            -20.0 * LOG10_E * log_x - 5.6488 * (1.425 * log_x).exp()
        };
        let least_gain = 2.0 + 20.0 * log(k);
        let height_gain = |height: f64| {
            let y = 0.9575 * beta * beta * self.root * self.root / radius_root * height;
            let gain = if y > 2.0 {
                17.6 * (y - 1.1).sqrt() - 5.0 * log(y - 1.1) - 8.0
            } else {
                20.0 * log(y + 0.1 * y.powi(3))
            };
            gain.max(least_gain)
        };
        -distance_term - height_gain(heights[0]) - height_gain(heights[1])
    }
}

/// How far a sea stands above the ray between antennas of two heights, at `x`.
#[inline]
pub(crate) fn sea_above_ray([a, b]: [f64; 2], x: f64, length: f64, radius: f64) -> f64 {
    let y = length - x;
    500.0 / radius * x * y - (a * y + b * x) * (1.0 / length)
}

/// To base 10. `ln` is twice as fast as `log10`.
fn log(value: f64) -> f64 {
    value.ln() * LOG10_E
}
