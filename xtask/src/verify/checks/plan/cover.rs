//! Covered points against a test of every disk, and the area against an integral over lines.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use anyhow::{Result, ensure};
use tg_base::random::Random;
use tg_geom::sphere::{self, EARTH_RADIUS};
use tg_geom::{Site, SiteId, check_coordinate};
use tg_plan::{Coverage, Polygon, Region, Surface};
use tg_testkit::{compare_distances, covers};

use super::surface;
use crate::verify::case::{Case, Outcome};

pub fn points<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    if !case.links_new_sites() {
        return Ok(Outcome::NotApplicable);
    }
    // Sites, points on their rims, and points that are as near to one site as to another.
    let (network, mut random) = (&case.network, Random::new(case.seed));
    let mut points = Vec::new();
    for site in case.roots.iter().take(40).map(|&root| network[root]) {
        let (mut on_rim, other) =
            (site.position, network.sites()[random.below(network.len())].position);
        on_rim[random.below(D)] += site.radius;
        points.extend([
            site.position,
            on_rim,
            std::array::from_fn(|axis| site.position[axis].midpoint(other[axis])),
        ]);
    }
    points.retain(|point| point.iter().all(|&value| check_coordinate(value).is_ok()));
    let disks_over = |point: &[f64; D]| {
        Vec::from_iter(network.ids().filter(|&site| covers(&network[site], point)))
    };
    let over = Vec::from_iter(points.iter().map(disks_over));
    let roots = &case.roots[..case.roots.len().min(2)];
    for limit in [None, Some(u32::MAX), Some(2)] {
        let found = match limit {
            None => Coverage::of_all(case.graph())?,
            Some(_) => Coverage::from_roots(case.graph(), roots, limit)?,
        };
        let hops = |site: SiteId| {
            let fewest = roots.iter().filter_map(|&root| case.truth.hops(root, site)).min()?;
            Some(fewest + 1)
                .filter(|&hops| Some(hops) <= limit && (fewest == 0 || case.truth.relays(site)))
        };
        for ((point, over), found) in points.iter().zip(&over).zip(found.points(&points)?) {
            let over = over.iter().copied().filter(|&site| limit.is_none() || hops(site).is_some());
            let nearest = over.clone().min_by(|&a, &b| {
                compare_distances(point, &network[a].position, &network[b].position)
            });
            let expected = (over.clone().count() as u32, nearest, over.filter_map(hops).min());
            ensure!(
                (found.count, found.nearest, found.hops) == expected,
                "{point:?} has {expected:?}, not {found:?}"
            );
        }
    }
    Ok(Outcome::Agreed)
}

pub fn region<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let network = case.network.subset(case.roots.iter().copied());
    let (region, expected, is_globe) = match (network.as_dimension(), network.as_dimension()) {
        (Some(plane), _) => (Region::flat(plane), flat_area(plane.sites()), false),
        (_, Some(globe)) if surface(globe) == Surface::Globe => {
            (Region::globe(globe), globe_area(globe.sites()), true)
        }
        _ => return Ok(Outcome::NotApplicable),
    };
    let (area, polygons) = (region.area(), region.polygons()?);
    ensure!((area - expected).abs() <= 1e-4 * expected, "the area is {expected}, not {area}");
    for polygon in &polygons {
        let turns_right_way =
            |(at, ring): (usize, &Vec<_>)| (ring_area(ring, is_globe) > 0.0) == (at == 0);
        ensure!(polygon.iter().enumerate().all(turns_right_way), "a ring turns the wrong way");
    }
    let drawn: f64 = polygons.iter().flatten().map(|ring| ring_area(ring, is_globe)).sum();
    ensure!(
        (drawn - expected).abs() <= 1e-3 * expected,
        "the polygons have {drawn}, not {expected}"
    );
    // The grid is too coarse for a disk that is far smaller than the numbers.
    let least = 1e-10
        * network
            .sites()
            .iter()
            .map(|site| site.distance(&[0.0; D]) + site.radius)
            .fold(0.0, f64::max);
    for site in network.sites().iter().filter(|site| site.radius > least) {
        let position = std::array::from_fn(|axis| site.position.get(axis).copied().unwrap_or(0.0));
        let [x, y] = if is_globe {
            sphere::longitude_latitude(&position)
        } else {
            [position[0], position[1]]
        };
        let inside = if is_globe { [x, y].map(|degrees| degrees * (1.0 - 1e-12)) } else { [x, y] };
        ensure!(holds(&polygons, inside), "the polygons leave out {site:?}");
    }
    Ok(Outcome::Agreed)
}

fn holds(polygons: &[Polygon], [x, y]: [f64; 2]) -> bool {
    let crosses = |side: &&[[f64; 2]]| {
        let ([ax, ay], [bx, by]) = (side[0], side[1]);
        (ay > y) != (by > y) && ax + (bx - ax) * ((y - ay) / (by - ay)) > x
    };
    polygons.iter().flatten().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1
}

fn ring_area(ring: &[[f64; 2]], is_globe: bool) -> f64 {
    let height = |y: f64| if is_globe { y.to_radians().sin() } else { y };
    let below = |side: &[[f64; 2]]| {
        let heights = [side[0][1], side[0][1].midpoint(side[1][1]), side[1][1]]
            .map(|y| height(y) - height(ring[0][1]));
        (side[0][0] - side[1][0]) * (heights[0] + 4.0 * heights[1] + heights[2]) / 6.0
    };
    ring.windows(2).map(below).sum::<f64>()
        * if is_globe { (EARTH_RADIUS * EARTH_RADIUS).to_radians() } else { 1.0 }
}

/// The integral of the length of the union of `intervals`, from each of `breaks` to the next. The lines
/// crowd toward the breaks, where a disk begins or ends.
fn integrate(mut breaks: Vec<f64>, intervals: impl Fn(f64) -> (Vec<[f64; 2]>, f64)) -> f64 {
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let strip = |ends: &[f64], line: usize, lines: usize| {
        let at = |line: f64| {
            ends[0] + (ends[1] - ends[0]) * (1.0 - (PI * line / lines as f64).cos()) / 2.0
        };
        let (mut parts, weight) = intervals(at(line as f64 + 0.5));
        parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let add = |(sum, end): (f64, f64), &[from, to]: &[f64; 2]| {
            (sum + (to - from.max(end)).max(0.0), to.max(end))
        };
        parts.iter().fold((0.0, f64::MIN), add).0
            * weight
            * (at(line as f64 + 1.0) - at(line as f64))
    };
    let between = |ends: &[f64]| {
        let share = (ends[1] - ends[0]) / (breaks[breaks.len() - 1] - breaks[0]);
        let lines = 12 + 3000 / breaks.len() + (1000.0 * share) as usize;
        (0..lines).map(|line| strip(ends, line, lines)).sum::<f64>()
    };
    breaks.windows(2).map(between).sum()
}

fn flat_area(sites: &[Site<2>]) -> f64 {
    let breaks = sites.iter().flat_map(|site| {
        [-0.9, -1.0, 0.0, 1.0, 0.9].map(|share| site.position[1] + share * site.radius)
    });
    integrate(breaks.collect(), |y| {
        let chord = |&Site { position: [x, own], radius }: &Site<2>| {
            let half = (radius * radius - (y - own) * (y - own)).sqrt();
            (half > 0.0).then_some([x - half, x + half])
        };
        (sites.iter().filter_map(chord).collect(), 1.0)
    })
}

fn globe_area(sites: &[Site<3>]) -> f64 {
    let in_radians = |site: &Site<3>| {
        (
            sphere::longitude_latitude(&site.position).map(f64::to_radians),
            sphere::arc(site.radius) / EARTH_RADIUS,
        )
    };
    let caps = Vec::from_iter(sites.iter().map(in_radians));
    let rims = caps.iter().flat_map(|&([_, own], angle)| {
        [-0.9, -1.0, 0.0, 1.0, 0.9].map(|share| (own + share * angle).sin().asin())
    });
    integrate(rims.chain([-FRAC_PI_2, FRAC_PI_2]).collect(), |latitude| {
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let arcs = |&([middle, own], angle): &([f64; 2], f64)| {
            let share =
                (haversine(angle) - haversine(latitude - own)) / (latitude.cos() * own.cos());
            let half = 2.0 * share.clamp(0.0, 1.0).sqrt().asin();
            [-TAU, 0.0, TAU]
                .map(|turn| [middle - half, middle + half].map(|end| (end + turn).clamp(-PI, PI)))
        };
        let parts = caps.iter().flat_map(arcs).filter(|[from, to]| from < to);
        (parts.collect(), latitude.cos() * EARTH_RADIUS * EARTH_RADIUS)
    })
}
