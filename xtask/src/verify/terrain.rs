//! Links and coverage over terrain, whose input is ground and stations: the vector code against the
//! plain formula, on every pair.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use tg_base::kernel::Kernel;
use tg_base::random::Random;
use tg_geom::{Network, SiteId, sphere};
use tg_terrain::{
    Bounds, CoverageOptions, Direction, Grid, Link, Missing, Options, Path, Radio, Settings,
    Source, Station, Stations, Terrain,
};

/// The dB by which a margin may differ. Only a link this close to 0 may come or go.
const TOLERANCE: f64 = 0.01;

/// A name, the south-west corner and the side of a square in degrees, and the samples along it.
const REGIONS: [(&str, [f64; 2], f64, usize); 7] = [
    ("hills", [8.0, 47.0], 0.4, 480),
    ("fine", [-70.7, -33.5], 0.05, 500),
    ("wide", [20.0, 58.0], 6.0, 600),
    ("180th meridian", [179.8, -17.0], 0.4, 300),
    ("near the pole", [10.0, 88.5], 1.4, 200),
    ("patched", [-0.2, -0.2], 0.4, 240),
    ("flat", [100.0, 10.0], 0.5, 0),
];

struct Trial {
    terrain: Terrain,
    stations: Vec<Station>,
    disks: Option<Network<3>>,
    settings: Settings,
}

/// Each check's name, and the number of pairs on which it agreed under every kernel.
pub fn run(size: usize, seed: u64) -> Result<Vec<(String, usize)>> {
    let (mut random, mut pairs, mut answers) = (Random::new(seed), [0; 3], [0; 2]);
    for (region, variant) in REGIONS.iter().flat_map(|region| (0..4).map(move |v| (region, v))) {
        let trial = Trial::new(region, variant, size.clamp(8, 1000), &mut random)?;
        let (checked, linked) = trial.check(region.2).with_context(|| {
            format!("terrain is wrong on {:?}, seed {seed}, with {:?}", region.0, trial.settings)
        })?;
        pairs = [0, 1, 2].map(|at| pairs[at] + checked[at]);
        answers = [answers[0] + checked[0] - linked, answers[1] + linked];
    }
    ensure!(!answers.contains(&0), "terrain, seed {seed}: only one answer came up");
    let names = ["terrain links", "terrain links between sets", "terrain coverage"];
    Ok(names.map(String::from).into_iter().zip(pairs).collect())
}

/// Waves of many lengths, with some sea floor, cliffs and voids.
fn hills(bounds: Bounds, side: usize, is_whole: bool, random: &mut Random) -> Result<Source> {
    let waves = Vec::from_iter((0..12).map(|rank| {
        let pitch = 6.0 * 1.4f64.powi(rank) / side as f64;
        [
            pitch * random.normal(),
            pitch * random.normal(),
            random.uniform(0.0, 6.3),
            120.0 / 1.35f64.powi(rank),
        ]
    }));
    let height = |at: usize| {
        let (x, y) = ((at % side) as f64, (at / side) as f64);
        let height =
            150.0 + waves.iter().map(|w| w[3] * (w[0] * x + w[1] * y + w[2]).sin()).sum::<f64>();
        let height = if height > 300.0 { height + 80.0 } else { height };
        match random.chance(1e-4) {
            true => f32::NAN,
            false if is_whole => height.round() as f32,
            false => height as f32,
        }
    };
    Ok(Source::Grid(Grid::new(bounds, side, (0..side * side).map(height).collect())?))
}

impl Trial {
    fn new(
        &(name, [west, south], span, side): &(&str, [f64; 2], f64, usize),
        variant: usize,
        size: usize,
        random: &mut Random,
    ) -> Result<Self> {
        let square = |from: f64, to: f64| {
            Bounds::new(
                west + from * span,
                south + from * span,
                west + to * span,
                south + to * span,
            )
        };
        let mut options = Options::default();
        options.missing = Missing::Sea;
        let terrain = match name {
            "flat" => Terrain::flat(),
            "patched" => {
                let patch = hills(square(0.1, 0.4), side, false, random)?;
                Terrain::open(&[patch, hills(square(0.0, 0.8), 3 * side, true, random)?], &options)?
            }
            _ => Terrain::open(
                &[hills(square(0.0, 1.0), side, variant.is_multiple_of(2), random)?],
                &options,
            )?,
        };
        let mut stations: Vec<Station> = Vec::new();
        while stations.len() < size {
            let mut place = [west, south].map(|edge| edge + span * random.uniform(0.0, 1.0));
            // Some share a spot, or a street.
            if let Some(last) = stations.last().filter(|_| random.chance(0.15)) {
                let apart = [0.0, 1e-6, 1e-3][random.below(3)];
                place = [last.longitude + apart, last.latitude - apart];
            }
            let height = [0.0, 2.0, 10.0, 40.0, 300.0][random.below(5)] * random.uniform(0.5, 1.5);
            let radio = Radio::new(
                random.uniform(10.0, 40.0),
                random.uniform(0.0, 6.0),
                random.uniform(-137.0, -110.0),
            );
            stations.push(Station::new(place[0], place[1], height).with_radio(radio));
        }
        let mut settings = Settings::line_of_sight();
        settings.frequency = [Some(900e6), None, Some(5.8e9), Some(50e6)][variant];
        settings.clutter = if random.chance(0.4) { 12.0 } else { 0.0 };
        settings.step = random.chance(0.3).then(|| span * random.uniform(100.0, 5000.0));
        let mut disks = Vec::new();
        for station in &stations {
            let range = if random.chance(0.1) { 3e7 } else { span * random.uniform(0.0, 6e4) };
            disks.push(sphere::site(station.longitude, station.latitude, range)?);
        }
        let disks = random.chance(0.5).then(|| Network::new(disks)).transpose()?;
        Ok(Self { terrain, stations, disks, settings })
    }

    /// The pairs that each of the three checks compared, and the links among the first.
    fn check(&self, span: f64) -> Result<([usize; 3], usize)> {
        let Self { terrain, stations, disks, settings } = self;
        let (count, few) = (stations.len(), stations.len() / 8);
        let subset = |ids: std::ops::Range<usize>| {
            disks.as_ref().map(|all| all.subset(ids.map(|id| SiteId::new(id as u32))))
        };
        let (first_disks, second_disks) = (subset(0..few), subset(few..count));
        let (first, second) =
            (set(&stations[..few], &first_disks), set(&stations[few..], &second_disks));
        let mut options = CoverageOptions::default();
        (options.radio, options.cell, options.range) =
            (stations[0].radio, Some(span * 5e3), span * 3e4);

        // The vector code goes first, so that it is what loads the ground.
        let mut results = Vec::new();
        for kernel in Kernel::available() {
            kernel.choose();
            let links = terrain.links(set(stations, disks), settings)?.rows;
            let between = terrain.links_between(first, second, Direction::Both, settings)?;
            let grid = terrain.coverage(&stations[..few.min(4)], settings, &options)?.grid;
            let bits = Vec::from_iter(grid.values().iter().map(|value| value.to_bits()));
            results.push(((links, between.forward, between.backward, bits), grid));
        }
        Kernel::available()[0].choose();
        ensure!(results.iter().all(|result| result.0 == results[0].0), "the kernels differ");
        let ((links, forward, backward, _), grid) = &results[0];

        let ids = || (0..count as u32).map(SiteId::new);
        let pairs =
            Vec::from_iter(ids().flat_map(|p| ids().filter(move |&q| q != p).map(move |q| (p, q))));
        let truth = terrain.paths(stations, &pairs, settings)?.rows;
        let key =
            |link: &Link, [from, to]: [usize; 2]| (link.from.index() + from, link.to.index() + to);
        ensure!(
            links.is_sorted_by(|a, b| key(a, [0; 2]) < key(b, [0; 2])),
            "the links are out of order"
        );
        let within = BTreeMap::from_iter(links.iter().map(|link| (key(link, [0; 2]), link)));
        let mut across =
            BTreeMap::from_iter(forward.iter().map(|link| (key(link, [0, few]), link)));
        across.extend(backward.iter().map(|link| (key(link, [few, 0]), link)));
        ensure!(within.keys().all(|(from, to)| from != to), "a station links to itself");
        for (&(p, q), path) in pairs.iter().zip(&truth) {
            let (pair, is_in_disk) =
                ((p.index(), q.index()), disks.as_ref().is_none_or(|all| all.links(p, q)));
            let context = || format!("from {:?} to {:?}", stations[pair.0], stations[pair.1]);
            compare(within.get(&pair).copied(), path, is_in_disk).with_context(context)?;
            let is_across = (pair.0 < few) != (pair.1 < few);
            compare(across.get(&pair).copied(), path, is_in_disk && is_across)
                .with_context(context)?;
        }
        let cells = self.check_coverage(grid, few.min(4), &options)?;
        Ok(([pairs.len(), 2 * few * (count - few), cells], links.len()))
    }

    /// Compares each cell with the paths to its centre from the first `count` stations.
    fn check_coverage(
        &self,
        grid: &Grid,
        count: usize,
        options: &CoverageOptions,
    ) -> Result<usize> {
        let (Bounds { west, south, east, north, .. }, mut pairs) = (grid.bounds(), 0);
        for (at, &value) in grid.values().iter().enumerate() {
            let longitude =
                west + (east - west) * ((at % grid.columns()) as f64 + 0.5) / grid.columns() as f64;
            let latitude =
                north - (north - south) * ((at / grid.columns()) as f64 + 0.5) / grid.rows() as f64;
            let mut receiver =
                Station::new((longitude + 180.0) % 360.0 - 180.0, latitude, options.height);
            receiver.radio = options.radio;
            let (position, mut best) = (sphere::position(receiver.longitude, latitude)?, f64::MIN);
            for station in &self.stations[..count] {
                if sphere::site(station.longitude, station.latitude, options.range)?
                    .covers(&position)
                {
                    let path = self.terrain.profile(station, &receiver, &self.settings)?.path;
                    best = best.max(path.margin.unwrap_or(if path.line_of_sight {
                        1.0
                    } else {
                        -1.0
                    }));
                    pairs += 1;
                }
            }
            let agrees = if value.is_nan() {
                best < TOLERANCE
            } else {
                (f64::from(value) - best).abs() <= TOLERANCE
            };
            ensure!(agrees, "the coverage at {receiver:?} is {value}, not {best}");
        }
        Ok(pairs)
    }
}

fn set<'a>(stations: &'a [Station], disks: &'a Option<Network<3>>) -> Stations<'a> {
    disks.as_ref().map_or(Stations::new(stations), |disks| Stations::within(stations, disks))
}

fn compare(link: Option<&Link>, path: &Path, may_link: bool) -> Result<()> {
    let agrees = match (link, path.margin) {
        (None, Some(margin)) => !may_link || margin < TOLERANCE,
        (None, None) => !may_link || !path.line_of_sight,
        (Some(link), Some(margin)) => {
            let is_close = link
                .margin
                .is_some_and(|own| own >= 0.0 && (f64::from(own) - margin).abs() <= TOLERANCE);
            may_link && is_close && link.line_of_sight == path.line_of_sight
        }
        (Some(link), None) => {
            may_link && path.line_of_sight && link.line_of_sight && link.margin.is_none()
        }
    };
    ensure!(agrees, "it found {link:?} for {path:?}, which its disk allows: {may_link}");
    Ok(())
}
