//! Which height a place has: tiles, sources, voids, the sea, and what is loaded.

use tg_terrain::{Bounds, Error, Notice, Options, Source, Terrain};

use crate::support::*;

const CELL: f64 = 1.0 / 1200.0;

fn missing(error: Error) -> Vec<String> {
    let Error::MissingGround { tiles, .. } = error else { panic!("{error}") };
    tiles.iter().map(ToString::to_string).collect()
}

#[test]
fn tiles_join_in_both_hemispheres_and_across_the_180th_meridian() {
    let folder = Folder::new();
    let tiles = [
        ("N00E000", 0, 0),
        ("N00W001", -1, 0),
        ("S01E000", 0, -1),
        ("S01W001", -1, -1),
        ("S17E179", 179, -17),
        ("S17W180", -180, -17),
    ];
    for (name, west, south) in tiles {
        folder.put(&format!("{}/{name}.hgt", &name[..3]), &tile(west, south));
    }
    let terrain = open(folder.path());
    for (_, west, south) in tiles {
        let (x, y) = ((west + 180) as usize * 1200, (89 - south) as usize * 1200);
        for (column, row) in [(0, 0), (1199, 1199), (0, 1199), (1199, 3), (239, 480)] {
            let corner = |right, down| f64::from(pyramids(x + column + right, y + row + down));
            let across = |down| 0.25 * corner(0, down) + 0.75 * corner(1, down);
            let longitude = f64::from(west) + (column as f64 + 0.75) * CELL;
            let latitude = f64::from(south + 1) - (row as f64 + 0.5) * CELL;
            assert_near(at(&terrain, longitude, latitude), (across(0) + across(1)) / 2.0, 1e-6);
        }
    }
    assert_eq!(at(&terrain, 180.0, -16.5), at(&terrain, -180.0, -16.5));
    for area in [Bounds::new(-0.1, -0.1, 0.1, 0.1), Bounds::new(179.9, -16.6, 180.1, -16.4)] {
        assert_links_are_plain(&terrain, &scattered(40, area), &LORA);
    }
}

#[test]
fn the_first_source_that_has_a_place_counts_and_in_a_folder_the_finest() {
    let folder = Folder::new();
    let coarse = Source::Path(folder.put("a/N10E010.hgt", &hgt(1200, |_, _| 100)));
    folder.put("b/N10E010.hgt", &[0, 200].repeat(3601 * 3601));
    folder.put("photo.tif", &std::fs::read(sample("picture.tif")).unwrap());
    folder.put("notes.txt", b"not ground");
    // Its eastern half was not surveyed.
    let patch =
        grid(Bounds::new(10.4, 10.4, 10.6, 10.6), 20, |x, _| if x < 10 { 300.0 } else { f32::NAN });
    let heights = |sources: &[Source]| {
        let terrain = Terrain::open(sources, &Options::default()).unwrap();
        [10.2, 10.45, 10.55].map(|longitude| at(&terrain, longitude, 10.5))
    };
    assert_eq!(heights(&[Source::Grid(patch.clone()), coarse.clone()]), [100.0, 300.0, 100.0]);
    assert_eq!(heights(&[coarse, Source::Grid(patch)]), [100.0; 3]);

    let mixed = open(folder.path())
        .profile(&station(10.5, 10.5, 2.0), &station(10.5, 10.6, 2.0), &LORA)
        .unwrap();
    assert_eq!((mixed.points[5].ground, mixed.step.round()), (200.0, 31.0));
    assert!(
        matches!(&mixed.notices[..], [Notice::Skipped { path, .. }] if path.ends_with("photo.tif"))
    );
}

#[test]
fn files_without_a_shared_edge_are_joined_between_their_samples() {
    let half = |west: f64, height: f32| {
        Source::Grid(grid(Bounds::new(west, 0.0, west + 1.0, 1.0), 10, |_, _| height))
    };
    let terrain =
        Terrain::open(&[half(0.0, 100.0), half(1.0, 200.0)], &Options::default()).unwrap();
    assert_near(at(&terrain, 1.025, 0.5), 175.0, 1e-9);
    assert_near(at(&terrain, 2.0, 1.0), 200.0, 1e-9);
    assert_eq!(missing(terrain.elevations(&[[2.01, 0.5]]).unwrap_err()), ["N00E002"]);
}

#[test]
fn voids_are_filled_from_their_neighbours_and_counted() {
    let is_void =
        |x: usize, y: usize| (230..260).contains(&x) && (470..490).contains(&y) || x + y < 3;
    let ramp = hgt(1200, |x, y| if is_void(x, y) { VOID } else { (2 * x + 3 * y) as i16 });
    let folder = Folder::new();
    let terrain = open(folder.put("N00E000.hgt", &ramp));
    for (x, y) in [(230.0, 470.0), (240.0, 480.0), (251.0, 488.0)] {
        assert_near(at(&terrain, x * CELL, 1.0 - y * CELL), 2.0 * x + 3.0 * y, 1e-6);
    }
    assert_near(at(&terrain, 0.0, 1.0), 8.0, 2.0);
    let notices = terrain.links(&[], &LORA).unwrap().notices;
    assert!(matches!(notices[..], [Notice::VoidsFilled { samples: 606, .. }]), "{notices:?}");

    // No neighbour is near the middle of this one.
    let hole = hgt(1200, |x, y| if x.abs_diff(600).max(y.abs_diff(600)) < 200 { VOID } else { 50 });
    let error = open(folder.put("N00E001.hgt", &hole)).elevations(&[[1.5, 0.5]]).unwrap_err();
    assert_eq!(missing(error), ["N00E001"]);
}

#[test]
fn the_sea_floor_counts_as_the_sea() {
    let islands = |floor: f32| {
        of_grid(grid(Bounds::new(0.0, 0.0, 0.2, 0.2), 200, |x, _| {
            if (10..190).contains(&x) { floor } else { 0.0 }
        }))
    };
    let (west, east) = (station(0.005, 0.1, 10.0), station(0.195, 0.1, 10.0));
    let (deep, level) = (islands(-3000.0), islands(0.0));
    assert_eq!(deep.profile(&west, &east, &LORA), level.profile(&west, &east, &LORA));
    let afloat = deep.profile(&west, &station(0.1, 0.1, 2.0), &LORA).unwrap();
    assert_eq!(afloat.points[50].ground, -3000.0);
    assert!(matches!(afloat.notices[..], [Notice::BelowSea { stations: 1, .. }]));
}

#[test]
fn missing_ground_is_an_error_that_names_the_tiles_unless_it_is_sea() {
    let folder = Folder::new();
    for name in ["S10W020.hgt", "S10W017.hgt"] {
        folder.put(name, &hgt(1200, |_, _| 0));
    }
    let terrain = open(folder.path());
    let astray = [station(-19.5, -9.5, 2.0), station(5.5, 50.5, 2.0), station(-100.5, 0.5, 2.0)];
    assert_eq!(missing(terrain.links(&astray, &LORA).unwrap_err()), ["N00W101", "N50E005"]);

    let masts = |height| [station(-19.01, -9.5, height), station(-16.99, -9.5, height)];
    let [west, east] = masts(2.0);
    assert_eq!(missing(terrain.profile(&west, &east, &LORA).unwrap_err()), ["S10W019", "S10W018"]);
    // Whatever lies between, these cannot link. Higher ones might.
    assert_eq!(terrain.links(&masts(2.0), &LORA).unwrap().rows, []);
    for settings in [LORA, SIGHT] {
        assert_eq!(
            missing(terrain.links(&masts(2000.0), &settings).unwrap_err()),
            ["S10W019", "S10W018"]
        );
    }
    let sea = Terrain::open(&[Source::Path(folder.path().into())], &with_sea()).unwrap();
    assert_eq!(sea.links(&masts(2000.0), &LORA).unwrap().rows.len(), 2);
}

#[test]
fn only_the_ground_that_the_sites_need_is_read() {
    let folder = Folder::new();
    folder.put("N40W004.hgt", &tile(-4, 40));
    folder.put("N60E024.hgt", &tile(24, 60));
    folder.put("N50E007.hgt", b"cut short");
    folder.put("N41W004.hgt", &tile(-4, 41));
    let (terrain, mut stations) =
        (open(folder.path()), scattered(20, Bounds::new(-3.6, 40.8, -3.5, 40.99)));
    stations.extend(scattered(21, Bounds::new(24.5, 60.5, 24.6, 60.6)));
    assert_eq!(terrain.bytes(), 0);
    assert!(terrain.links(&stations, &LORA).unwrap().rows.len() > 100);
    assert!(terrain.bytes() < 2 * 3_000_000, "{}", terrain.bytes());
    assert!(terrain.elevations(&[[7.5, 50.5]]).unwrap_err().to_string().contains("N50E007.hgt"));

    // A GeoTIFF is read in parts.
    let mut file = Vec::new();
    grid(Bounds::new(0.0, 0.0, 1.0, 1.0), 1200, |x, y| pyramids(x, y).into())
        .write_geotiff(&mut file)
        .unwrap();
    let terrain = open(folder.put("large.tif", &file));
    let across = [station(0.1, 0.1, 900.0), station(0.9, 0.1, 900.0), station(0.1, 0.9, 2.0)];
    assert_eq!(terrain.links(&across[..2], &LORA).unwrap().rows.len(), 2);
    assert!(terrain.bytes() < 700_000, "{}", terrain.bytes());
    assert_links_are_plain(&terrain, &[&across[..], &[station(0.9, 0.9, 2.0)]].concat(), &LORA);
}

#[test]
fn heights_that_follow_the_ground_are_doubted() {
    let area = Bounds::new(0.0, 0.0, 0.1, 0.1);
    for base in [0.0, 1500.0] {
        let terrain = of_grid(grid(area, 50, |x, y| base + (x + y) as f32));
        let is_doubted = |stations: &[_]| {
            let notices = terrain.links(stations, &SIGHT).unwrap().notices;
            notices.iter().any(|notice| matches!(notice, Notice::HeightsFollowGround { .. }))
        };
        let mut stations = scattered(30, area);
        assert!(!is_doubted(&stations));
        for one in &mut stations[3..] {
            one.height = one.height / 5.0 + at(&terrain, one.longitude, one.latitude);
        }
        assert!(is_doubted(&stations));
    }
}
