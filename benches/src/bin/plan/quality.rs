//! How much of the best gain the plans of seeded towns have.

use anyhow::Result;
use tg_base::parallel;
use tg_base::random::Random;
use tg_benches::{Table, millis, time};
use tg_geom::{Network, Site, SiteId};
use tg_plan::{Goal, Graph, PlaceOptions, Placement, Surface};
use tg_testkit::small::{Aim, Set, Small};

const RELAYS: usize = 3;
const RANGE: f64 = 2000.0;
const ROOFS: usize = 100;

/// Half the side of the square of the roofs and of the grid, and the spacing of the grid.
const HALF: f64 = 8000.0;
const SPACING: f64 = 100.0;

const ROWS: [(&str, Aim, Option<u32>); 6] = [
    ("serve", Aim::Serve, None),
    ("serve within 4 hops", Aim::Serve, Some(4)),
    ("points", Aim::Cover, None),
    ("points within 4 hops", Aim::Cover, Some(4)),
    ("survive", Aim::Survive, None),
    ("survive within 5 hops", Aim::Survive, Some(5)),
];

struct Town {
    sites: Network<2>,
    roofs: Network<2>,
    homes: Vec<[f64; 2]>,
}

impl Town {
    /// A town of 30 sites with the root in its middle, and four villages of 4 to 16 that are 3.5 to 8 km away.
    /// Each site has four homes around it.
    fn new(seed: u64) -> Result<Self> {
        let random = &mut Random::new(seed);
        let near = |centre: [f64; 2], spread: f64, random: &mut Random| {
            centre.map(|at| (at + spread * random.normal()).round())
        };
        let mut places = vec![[0.0; 2]];
        places.extend((1..30).map(|_| near([0.0; 2], 700.0, random)));
        for _ in 0..4 {
            let (angle, distance) =
                (random.uniform(0.0, std::f64::consts::TAU), random.uniform(3500.0, 8000.0));
            let centre = [angle.cos(), angle.sin()].map(|share| share * distance);
            places.extend((0..4 + random.below(13)).map(|_| near(centre, 300.0, random)));
        }
        let homes = places.repeat(4).into_iter().map(|place| near(place, 600.0, random)).collect();
        let roofs = Vec::from_iter(
            (0..ROOFS).map(|_| [(); 2].map(|()| random.uniform(-HALF, HALF).round())),
        );
        let mut disks = |places: Vec<[f64; 2]>| {
            Network::new(
                places
                    .into_iter()
                    .map(|place| Site::new(place, (RANGE * random.uniform(0.85, 1.15)).round())),
            )
        };
        Ok(Self { sites: disks(places)?, roofs: disks(roofs)?, homes })
    }

    /// The gain of a plan among `candidates`, or without any at proposed positions, and whether it is proven best.
    fn gain(
        &self,
        candidates: Option<&Network<2>>,
        (aim, limit): (Aim, Option<u32>),
        best: bool,
    ) -> Result<(f64, bool)> {
        let goal = match aim {
            Aim::Serve => Goal::Serve,
            Aim::Survive => Goal::Survive,
            Aim::Cover => Goal::Cover { points: &self.homes, weights: None },
        };
        let (graph, mut options) = (
            Graph::from(&self.sites),
            PlaceOptions::new(&[SiteId::new(0)], RELAYS).with_best(best),
        );
        options.max_hops = limit;
        let whole = |position: [f64; 2], _| Some(position.map(f64::round));
        let placement = match candidates {
            Some(candidates) => Placement::choose(graph, candidates, goal, &options)?,
            None => Placement::propose(graph, RANGE, Surface::Flat, &whole, goal, &options)?,
        };
        Ok((placement.relays.iter().map(|relay| relay.weight).sum(), placement.is_proven))
    }

    /// The largest gain of any three roofs, by the brute force.
    fn optimum(&self, (aim, limit): (Aim, Option<u32>)) -> f64 {
        let (sites, roofs, own) = (self.sites.sites(), self.roofs.sites(), self.sites.len());
        let bits = |flags: &mut dyn Iterator<Item = bool>| {
            flags.enumerate().map(|(at, flag)| Set::from(flag) << at).sum::<Set>()
        };
        let into_sites =
            |from: &Site<2>| bits(&mut sites.iter().map(|to| from.covers(&to.position)));
        let heard = |home| (bits(&mut sites.iter().map(|site| site.covers(home))), 1);
        let (links, roots) = (sites.iter().map(into_sites).collect(), vec![SiteId::new(0)]);
        let points = self.homes.iter().filter(|_| aim == Aim::Cover).map(heard).collect();
        let empty = Small { own, links, silent: 0, roots, limit, aim, points };
        let with = |before: &Small, chosen: &[usize]| {
            let (mut small, roof, bit) =
                (before.clone(), &roofs[chosen[chosen.len() - 1]], 1 << before.links.len());
            let others = || sites.iter().chain(chosen.iter().map(|&at| &roofs[at]));
            small.links.push(bits(&mut others().map(|to| roof.covers(&to.position))));
            small
                .links
                .iter_mut()
                .zip(others())
                .filter(|(_, from)| from.covers(&roof.position))
                .for_each(|(row, _)| *row |= bit);
            small
                .points
                .iter_mut()
                .zip(&self.homes)
                .filter(|(_, home)| roof.covers(home))
                .for_each(|(point, _)| point.0 |= bit);
            small
        };
        let weight = |small: &Small, plan: Set| {
            small.is_joined(plan).then(|| small.worth(plan)).flatten().map_or(0, |worth| worth.1)
        };
        let from_first = |first: usize| {
            let one = with(&empty, &[first]);
            let from_second = |second: usize| {
                let two = with(&one, &[first, second]);
                (0..second)
                    .map(|third| weight(&with(&two, &[first, second, third]), 7))
                    .fold(weight(&two, 3), u64::max)
            };
            (0..first).map(from_second).fold(weight(&one, 1), u64::max)
        };
        let before = weight(&empty, 0);
        (parallel::map(0..ROOFS, from_first).into_iter().fold(before, u64::max) - before) as f64
    }
}

fn percent(part: f64, whole: f64) -> String {
    format!("{:.1}%", 100.0 * part / whole)
}

/// The greedy plan and the best one among the roofs, against trying all sets.
pub fn against_all_sets() -> Result<()> {
    let towns: Vec<Town> = (1..=20).map(Town::new).collect::<Result<_>>()?;
    let table = Table::new(
        "Three of 100 roofs, summed over 20 towns",
        &["goal", "optimum", "default", "`--best`", "proven"],
    );
    for (name, aim, limit) in ROWS {
        let (mut sums, mut proven) = ([0.0; 3], 0);
        for town in &towns {
            let (best, is_proven) = town.gain(Some(&town.roofs), (aim, limit), true)?;
            let gains = [
                town.optimum((aim, limit)),
                town.gain(Some(&town.roofs), (aim, limit), false)?.0,
                best,
            ];
            anyhow::ensure!(
                best <= gains[0] && (!is_proven || best == gains[0]),
                "{name}: {gains:?}"
            );
            (sums, proven) =
                (std::array::from_fn(|at| sums[at] + gains[at]), proven + usize::from(is_proven));
        }
        let [optimum, greedy, best] = sums;
        table.row(&[
            name.into(),
            optimum.to_string(),
            percent(greedy, optimum),
            percent(best, optimum),
            format!("{proven} of 20"),
        ]);
    }
    Ok(())
}

/// Proposed positions, against candidates on a fine grid.
pub fn against_grid() -> Result<()> {
    let towns: Vec<Town> = (1..=10).map(Town::new).collect::<Result<_>>()?;
    let along = || (0..=(2.0 * HALF / SPACING) as u32).map(|step| f64::from(step) * SPACING - HALF);
    let grid = Network::new(along().flat_map(|x| along().map(move |y| Site::new([x, y], RANGE))))?;
    let columns =
        ["goal", "grid", "proposed", "time", "grid, `--best`", "proposed, `--best`", "time"];
    let table =
        Table::new("Three new positions against a grid of 100 m, summed over 10 towns", &columns);
    for (name, aim, limit) in ROWS {
        let mut cells = vec![name.to_owned()];
        for best in [false, true] {
            let gain =
                |town: &Town, candidates| anyhow::Ok(town.gain(candidates, (aim, limit), best)?.0);
            let on_grid: Result<f64> =
                parallel::map(&towns, |town| gain(town, Some(&grid))).into_iter().sum();
            let (proposed, seconds) =
                time(|| towns.iter().map(|town| gain(town, None)).sum::<Result<f64>>());
            let on_grid = on_grid?;

            cells.extend([
                on_grid.to_string(),
                percent(proposed?, on_grid),
                format!("{} ms", millis(seconds / 10.0)),
            ]);
        }
        table.row(&cells);
    }
    Ok(())
}
