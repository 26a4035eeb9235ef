//! The loss and the profile of one path.

use tg_terrain::Polarisation::{self, Horizontal, Vertical};
use tg_terrain::{Bounds, Error, Notice, Point, Preset, Radio, Settings, Station, Terrain, Wave};

use crate::support::*;

fn flat(_: f64) -> f64 {
    0.0
}

fn ridge(t: f64) -> f64 {
    100.0 + 180.0 * (-((t - 0.4) / 0.03).powi(2)).exp()
}

fn waves(t: f64) -> f64 {
    300.0 + 60.0 * (17.0 * t).sin() + 25.0 * (61.0 * t).sin() + 200.0 * t
}

fn valley(t: f64) -> f64 {
    500.0 - 1200.0 * t * (1.0 - t)
}

/// A shape, km, parts, MHz, the antennas, and the diffraction that pycraf 2.1 finds.
type Case = (fn(f64) -> f64, f64, usize, f64, [f64; 2], Polarisation, f64);

/// From samples/losses.py.
const CASES: [Case; 12] = [
    (flat, 8.0, 90, 900.0, [2.0, 2.0], Vertical, 34.8759),
    (flat, 27.0, 300, 900.0, [10.0, 10.0], Vertical, 25.6188),
    (flat, 90.0, 500, 144.0, [30.0, 5.0], Vertical, 60.6202),
    (flat, 40.0, 200, 100.0, [2.0, 12.0], Horizontal, 57.4340),
    (flat, 12.0, 100, 2400.0, [25.0, 20.0], Vertical, 0.0000),
    (ridge, 15.0, 170, 868.0, [10.0, 2.0], Vertical, 40.0631),
    (ridge, 15.0, 170, 5800.0, [200.0, 175.0], Vertical, 1.2908),
    (ridge, 160.0, 900, 433.0, [20.0, 20.0], Horizontal, 73.9082),
    (waves, 33.0, 400, 900.0, [6.0, 3.0], Vertical, 59.5618),
    (waves, 2.0, 23, 100.0, [1.0, 1.0], Vertical, 58.4965),
    (valley, 20.0, 220, 900.0, [2.0, 2.0], Vertical, 0.0000),
    (valley, 120.0, 700, 100.0, [15.0, 40.0], Vertical, 9.5206),
];

#[test]
fn diffraction_agrees_with_pycraf_both_ways() {
    for (shape, km, parts, megahertz, [a, b], polarisation, expected) in CASES {
        let mut wave = Wave::new(megahertz * 1e6);
        wave.polarisation = polarisation;
        let shares = (0..=parts).map(|index| index as f64 / parts as f64);
        let out = Vec::from_iter(shares.clone().map(|t| Point::new(t * km * 1e3, shape(t), 0.0)));
        let back = Vec::from_iter(shares.map(|t| Point::new(t * km * 1e3, shape(1.0 - t), 0.0)));
        // pycraf has the speed of light to more digits than the Recommendation.
        assert_near(wave.loss(&out, [a, b]).unwrap().diffraction, expected, 1e-3);
        assert_near(wave.loss(&back, [b, a]).unwrap().diffraction, expected, 1e-3);
    }
}

/// The path along the equator on flat ground.
fn over_flat(metres: f64, heights: [f64; 2], settings: &Settings) -> tg_terrain::Profile {
    let (from, to) = (station(0.0, 0.0, heights[0]), station(metres / 111_195.08, 0.0, heights[1]));
    Terrain::flat().profile(&from, &to, settings).unwrap()
}

#[test]
fn longfast_has_its_known_ranges_on_flat_ground() {
    let preset = Preset::named("Meshtastic_LONG_FAST").unwrap();
    assert_eq!((preset.radio, preset.frequency), (RADIO, 900e6));
    for (height, clutter, range) in
        [(2.0, 0.0, 8_400.0), (10.0, 0.0, 27_000.0), (2.0, 10.0, 1_400.0)]
    {
        let mut settings = LORA;
        settings.clutter = clutter;
        let margin = |metres| over_flat(metres, [height; 2], &settings).path.margin.unwrap();
        assert!(margin(range * 0.93) > 0.0 && margin(range * 1.07) < 0.0, "{range}");
    }
}

#[test]
fn a_margin_takes_the_senders_power_and_the_receivers_sensitivity() {
    let mast = Station::new(0.0, 0.0, 300.0).with_radio(Radio::new(30.0, 6.0, -100.0));
    let path = Terrain::flat().profile(&mast, &station(0.0, 0.009, 200.0), &LORA).unwrap().path;
    let loss = 92.4 + 20.0 * 0.9f64.log10() + 10.0 * (1.000_756f64.powi(2) + 0.01).log10();
    assert_near(path.loss.unwrap(), loss, 1e-4);
    assert_near(path.margin.unwrap(), 30.0 + 6.0 + 2.0 - loss + 131.5 - 10.0, 1e-4);
    assert_near(path.margin_back.unwrap(), 20.0 + 2.0 + 6.0 - loss + 100.0 - 10.0, 1e-4);
}

#[test]
fn clutter_keeps_away_from_the_ends() {
    let mut settings = SIGHT;
    (settings.clutter, settings.step) = (7.0, Some(30.0));
    let profile = over_flat(239.0, [2.0; 2], &settings);
    let clutter = Vec::from_iter(profile.points.iter().map(|point| point.clutter));
    assert_eq!(clutter, [0.0, 0.0, 0.0, 7.0, 7.0, 7.0, 0.0, 0.0, 0.0]);
    assert_eq!((profile.path.line_of_sight, profile.path.loss), (false, None));
    assert!(over_flat(150.0, [2.0; 2], &settings).path.line_of_sight);
}

#[test]
fn a_profile_has_what_a_picture_needs() {
    let wall =
        grid(Bounds::new(0.0, -0.05, 0.1, 0.05), 100, |x, _| if x == 30 { 200.0 } else { 50.0 });
    let profile = of_grid(wall)
        .profile(&station(0.0005, 0.0, 10.0), &station(0.0905, 0.0, 40.0), &LORA)
        .unwrap();
    let (worst, length) = (profile.points[profile.worst.unwrap()], profile.path.length);
    assert_eq!(profile.points.len(), 91);
    assert_near(worst.distance, length / 3.0, 1e-6);
    assert_near(profile.ray(worst.distance), 70.0, 1e-6);
    assert_near(profile.bulge(worst.distance), 1.31, 0.01);
    assert_near(profile.clearance(&worst), 70.0 - 200.0 - 1.31, 0.01);
    assert_near(profile.fresnel_radius(length / 2.0).unwrap(), 28.87, 0.01);
}

#[test]
fn one_spot_has_no_loss_and_height_0_counts_as_a_tenth() {
    let spot = over_flat(0.0, [0.0, 30.0], &LORA);
    assert_eq!((spot.path.loss, spot.path.line_of_sight, spot.worst), (Some(0.0), true, None));
    let (zero, tenth) = (over_flat(900.0, [0.0; 2], &LORA), over_flat(900.0, [0.1; 2], &LORA));
    assert_eq!(zero.path, tenth.path);
    assert!(zero.path.loss.unwrap() > over_flat(900.0, [1.0; 2], &LORA).path.loss.unwrap());
}

#[test]
fn what_the_recommendation_leaves_out_gets_a_notice() {
    assert_eq!(over_flat(5e3, [2.0; 2], &LORA).notices, []);
    let notices = over_flat(100.0, [0.5, 2.0], &Settings::radio(24e9)).notices;
    assert!(matches!(
        notices[..],
        [
            Notice::FrequencyOutOfRange { .. },
            Notice::LowAntennas { stations: 1, .. },
            Notice::LengthOutOfRange { short: 1, long: 0, .. }
        ]
    ));
    // Half way round, where no direction is the shortest.
    let far =
        Terrain::flat().profile(&station(0.0, 0.0, 2.0), &station(180.0, 0.0, 2.0), &LORA).unwrap();
    assert!(far.path.loss.unwrap() > 1e3 && far.path.loss.unwrap().is_finite());
    assert!(matches!(far.notices[..], [Notice::LengthOutOfRange { long: 1, .. }]));
}

#[test]
fn bad_numbers_are_errors_that_name_them() {
    let (terrain, good) = (Terrain::flat(), station(0.0, 0.0, 2.0));
    let deaf = good.with_radio(Radio::new(20.0, 0.0, f64::NAN));
    let bad = [
        ("height", station(0.0, 0.0, -1.0)),
        ("latitude", station(0.0, 91.0, 2.0)),
        ("sensitivity", deaf),
    ];
    for (what, station) in bad {
        let error = terrain.links(&[good, station], &LORA).unwrap_err();
        assert!(matches!(error, Error::Value { name, station: Some(1), .. } if name == what));
    }
    assert!(terrain.links(&[good, Station::new(0.0, 0.0, 2.0)], &LORA).is_err());
    assert!(terrain.links(&[good], &Settings::radio(0.0)).is_err());
    assert!(terrain.paths(&[good], &pairs(2), &LORA).is_err());
    assert!(Wave::new(1e9).loss(&[Point::new(0.0, 0.0, 0.0); 3], [2.0; 2]).is_err());

    let (mut settings, far) = (LORA, station(0.5, 0.0, 2.0));
    settings.step = Some(0.01);
    let Err(Error::TooManySteps { enough, .. }) = terrain.profile(&good, &far, &settings) else {
        panic!()
    };
    settings.step = Some(enough);
    assert!(terrain.profile(&good, &far, &settings).is_ok());
}
