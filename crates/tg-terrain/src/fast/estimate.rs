//! Losses for a vector of pairs, well enough to refuse them.

use std::f32::consts::{LOG2_E, LOG10_2};

use fearless_simd::prelude::*;

use super::round;

/// [`Model::bullington`](crate::formula::Model::bullington), to 0.002 dB.
#[inline(always)]
pub(super) fn bullington<S: Simd>(
    peaks: [S::f32s; 3],
    length: S::f32s,
    wavelength: f32,
) -> S::f32s {
    let square = peaks[0].simd_lt(0.0).select(peaks[2], peaks[0] * peaks[1]);
    let nu =
        (square.abs() * (0.002 / wavelength) / length).sqrt().copysign(peaks[0]).max(-1.0) - 0.1;
    let knife = (log2::<S>((nu * nu + 1.0).sqrt() + nu) * (20.0 * LOG10_2) + 6.9).max(0.0);
    let fading = exp2::<S>((knife * (-LOG2_E / 6.0)).max(-30.0));
    knife + (length * 0.02 + 10.0) * (-fading + 1.0)
}

/// To 2e-5, for numbers above 0.
#[inline(always)]
pub(super) fn log2<S: Simd>(value: S::f32s) -> S::f32s {
    // The value is a power of two times a number from √½ to √2.
    let bits = value.bitcast::<S::i32s>();
    let power = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let rest = (bits - (power << 23)).bitcast::<S::f32s>();
    let z = (rest - 1.0) / (rest + 1.0);
    let series = z * ((z * z) * ((z * z) * 0.4 + 2.0 / 3.0) + 2.0);
    power.to_float::<S::f32s>() + series * LOG2_E
}

/// To 6e-5 of itself, for numbers from −126 to 0.
#[inline(always)]
fn exp2<S: Simd>(value: S::f32s) -> S::f32s {
    let power = round::<S>(value);
    let x = (value - power) * std::f32::consts::LN_2;
    let series = x * (x * (x * (x * (1.0 / 24.0) + 1.0 / 6.0) + 0.5) + 1.0) + 1.0;
    series * ((power.to_int::<S::i32s>() + 127) << 23).bitcast::<S::f32s>()
}
