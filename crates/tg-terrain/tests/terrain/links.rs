//! All links of a set, and between two.

use tg_geom::{Network, sphere};
use tg_terrain::{Bounds, Direction, Link, Radio, SiteId, Source, Station, Stations, Terrain};

use crate::support::*;

const AREA: Bounds = Bounds::new(151.0, -34.0, 151.25, -33.75);

fn hills() -> Terrain {
    let height = |x: usize, y: usize| f32::from(pyramids(x, y)) + 150.0 * (x as f32 / 40.0).sin();
    Terrain::open(&[Source::Grid(grid(AREA, 300, height))], &with_sea()).unwrap()
}

fn unlike(count: usize) -> Vec<Station> {
    let radio = |rank: usize| Radio::new(5.0 * (rank % 7) as f64, 2.0, -120.0 - (rank % 11) as f64);
    scattered(count, AREA)
        .iter()
        .enumerate()
        .map(|(rank, one)| one.with_radio(radio(rank)))
        .collect()
}

fn ends(links: &[Link]) -> Vec<(u32, u32)> {
    links.iter().map(|link| (link.from.get(), link.to.get())).collect()
}

#[test]
fn the_links_are_those_of_the_profiles() {
    let (mut stations, mut cluttered) = (unlike(70), LORA);
    stations.extend([stations[0], stations[1]].map(|mut twin| {
        twin.height = 0.0;
        twin
    }));
    (cluttered.clutter, cluttered.step) = (10.0, Some(35.0));
    for terrain in [hills(), Terrain::flat()] {
        for settings in [LORA, SIGHT, cluttered] {
            assert_links_are_plain(&terrain, &stations, &settings);
        }
    }
    assert_eq!(hills().links(&stations[..1], &LORA).unwrap().rows, []);
}

#[test]
fn the_links_do_not_depend_on_the_threads() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| hills().links(&unlike(400), &LORA).unwrap())
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn a_disk_limits_what_its_station_sends() {
    let (terrain, stations) = (hills(), unlike(200));
    let disk = |(rank, one): (usize, &Station)| {
        sphere::site(one.longitude, one.latitude, [0.0, 3e3, 8e3, 3e7][rank % 4]).unwrap()
    };
    let disks = Network::new(stations.iter().enumerate().map(disk)).unwrap();
    for settings in [LORA, SIGHT] {
        let mut expected = terrain.links(&stations, &settings).unwrap().rows;
        let all = expected.len();
        expected.retain(|link| disks.links(link.from, link.to));
        assert!(expected.len() < all);
        let found = terrain.links(Stations::within(&stations, &disks), &settings).unwrap().rows;
        assert_eq!(ends(&found), ends(&expected));
    }
    assert!(terrain.links(Stations::within(&stations[1..], &disks), &LORA).is_err());
    let reversed = Vec::from_iter(stations.iter().rev().copied());
    assert!(terrain.links(Stations::within(&reversed, &disks), &LORA).is_err());
}

#[test]
fn the_rim_of_a_disk_is_decided_exactly() {
    let stations = [station(0.0, 0.0, 10.0), station(0.01, 0.02, 10.0)];
    let [from, to] = stations.map(|one| sphere::site(one.longitude, one.latitude, 0.0).unwrap());
    let apart = from.distance(&to.position);
    for (radius, links) in [(apart * (1.0 - 1e-14), 0), (apart * (1.0 + 1e-14), 1)] {
        let disks = Network::new([tg_geom::Site::new(from.position, radius), to]).unwrap();
        let found = Terrain::flat().links(Stations::within(&stations, &disks), &LORA).unwrap();
        assert_eq!(found.rows.len(), links);
    }
}

#[test]
fn links_between_two_sets_are_those_of_their_union() {
    let (terrain, stations) = (hills(), unlike(150));
    let all = terrain.links(&stations, &LORA).unwrap().rows;
    for count in [0, 10, 140] {
        let (first, second) = stations.split_at(count as usize);
        let crossing = ends(&all).into_iter().filter(|&(from, to)| (from < count) != (to < count));
        let (out, back): (Vec<_>, Vec<_>) = crossing.partition(|&(from, _)| from < count);
        let out = Vec::from_iter(out.into_iter().map(|(from, to)| (from, to - count)));
        let back = Vec::from_iter(back.into_iter().map(|(from, to)| (from - count, to)));
        let found = |direction| {
            let links = terrain.links_between(first, second, direction, &LORA).unwrap();
            [ends(&links.forward), ends(&links.backward)]
        };
        assert_eq!(found(Direction::Forward), [out.clone(), Vec::new()]);
        assert_eq!(found(Direction::Backward), [Vec::new(), back.clone()]);
        assert_eq!(found(Direction::Both), [out, back]);
    }
}

#[test]
fn paths_need_ground_only_for_their_own_stations() {
    let stations = [station(0.0, 0.0, 2.0), station(151.1, -33.9, 2.0), station(151.2, -33.9, 9.0)];
    let terrain = of_grid(grid(AREA, 30, |x, y| pyramids(x, y).into()));
    let paths = terrain.paths(&stations, &[(SiteId::new(2), SiteId::new(1))], &LORA).unwrap();
    assert_eq!(paths.rows, [terrain.profile(&stations[2], &stations[1], &LORA).unwrap().path]);
}
