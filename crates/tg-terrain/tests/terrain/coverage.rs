//! Coverage: its cells, its area, its polygons and its file.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::io::Cursor;

use tg_geom::{Network, sphere};
use tg_terrain::{
    Bounds, Coverage, CoverageOptions, Error, Grid, Notice, Settings, Station, Stations, Terrain,
};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use crate::support::*;

const AREA: Bounds = Bounds::new(-71.0, -34.0, -70.75, -33.75);

fn hills() -> Terrain {
    of_grid(grid(AREA, 300, |x, y| pyramids(x, y).into()))
}

fn receiver(cell: f64) -> CoverageOptions {
    let mut options = CoverageOptions::default();
    (options.radio, options.cell) = (Some(RADIO), Some(cell));
    options
}

fn within(
    terrain: &Terrain,
    stations: &[Station],
    range: f64,
    settings: &Settings,
    cell: f64,
) -> Result<Coverage, Error> {
    let disks =
        stations.iter().map(|one| sphere::site(one.longitude, one.latitude, range).unwrap());
    terrain.coverage(
        Stations::within(stations, &Network::new(disks).unwrap()),
        settings,
        &receiver(cell),
    )
}

fn centre(grid: &Grid, index: usize) -> [f64; 2] {
    let Bounds { west, south, east, north, .. } = grid.bounds();
    let (column, row) =
        ((index % grid.columns()) as f64 + 0.5, (index / grid.columns()) as f64 + 0.5);
    [
        west + (east - west) * column / grid.columns() as f64,
        north - (north - south) * row / grid.rows() as f64,
    ]
}

/// Above 0 for an anticlockwise ring.
fn area(ring: &[[f64; 2]]) -> f64 {
    let strip =
        |two: &[[f64; 2]]| (two[0][0] - two[1][0]).to_radians() * two[0][1].to_radians().sin();
    ring.windows(2).map(strip).sum::<f64>() * sphere::EARTH_RADIUS.powi(2)
}

#[test]
fn each_cell_has_the_best_margin_at_its_centre() {
    let (terrain, stations) =
        (hills(), [station(-70.9, -33.9, 30.0), station(-70.86, -33.88, 5.0)]);
    for settings in [LORA, SIGHT] {
        let grid = within(&terrain, &stations, 6e3, &settings, 250.0).unwrap().grid;
        let mut counts = [0; 2];
        for (index, &value) in grid.values().iter().enumerate() {
            let [longitude, latitude] = centre(&grid, index);
            let path = |from| {
                terrain.profile(from, &station(longitude, latitude, 1.5), &settings).unwrap().path
            };
            let paths = stations.iter().map(path).filter(|path| path.length <= 6e3);
            let margins = paths
                .map(|path| path.margin.unwrap_or(if path.line_of_sight { 1.0 } else { -1.0 }));
            let Some(best) = margins.reduce(f64::max) else {
                assert!(value.is_nan());
                continue;
            };
            assert!(if best < 0.0 {
                value.is_nan()
            } else {
                (f64::from(value) - best).abs() < 0.01
            });
            counts[usize::from(best < 0.0)] += 1;
        }
        assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
    }
}

#[test]
fn a_disk_on_flat_ground_has_its_area_anywhere() {
    for (longitude, latitude, polygons) in [(7.0, 60.0, 1), (179.99, -17.0, 2), (-180.0, 0.0, 2)] {
        let coverage =
            within(&Terrain::flat(), &[station(longitude, latitude, 50.0)], 4e3, &SIGHT, 90.0)
                .unwrap();
        assert_near(coverage.area() / (PI * 16e6), 1.0, 0.005);
        let found = coverage.polygons();
        assert_eq!(found.len(), polygons);
        assert!(found.iter().flat_map(|one| &one[0]).all(|corner| corner[0].abs() <= 180.0));
        assert_near(found.iter().map(|one| area(&one[0])).sum(), coverage.area(), 1.0);
    }
    let polar = within(&Terrain::flat(), &[station(0.0, -90.0, 50.0)], 4e3, &SIGHT, 90.0).unwrap();
    assert_near(polar.area() / (PI * 16e6), 1.0, 0.03);
}

#[test]
fn polygons_hold_exactly_the_covered_cells() {
    // Rough ground is all seen near a mast and hardly at all far away, with speckles between.
    let rough =
        of_grid(grid(AREA, 150, |x, y| (tg_base::random::mix((150 * y + x) as u64) % 60) as f32));
    let coverage = within(&rough, &[station(-70.87, -33.87, 400.0)], 8e3, &SIGHT, 200.0).unwrap();
    let polygons = coverage.polygons();
    assert!(polygons.len() > 10 && polygons.iter().any(|polygon| polygon[1..].len() > 1));
    for polygon in &polygons {
        assert!(area(&polygon[0]) > 0.0 && polygon[1..].iter().all(|hole| area(hole) < 0.0));
        for ring in polygon[1..].iter().chain([&polygon[0]]) {
            let corners = BTreeSet::from_iter(ring.iter().map(|corner| corner.map(f64::to_bits)));
            assert_eq!((ring.first(), corners.len() + 1), (ring.last(), ring.len()));
        }
    }
    for (index, value) in coverage.grid.values().iter().enumerate() {
        let [x, y] = centre(&coverage.grid, index);
        let encloses = |ring: &Vec<[f64; 2]>| {
            ring.windows(2)
                .filter(|two| two[0][0] > x && (two[0][1] > y) != (two[1][1] > y))
                .count()
                % 2
                == 1
        };
        let holders =
            polygons.iter().filter(|one| encloses(&one[0]) && !one[1..].iter().any(encloses));
        assert_eq!(holders.count(), usize::from(!value.is_nan()));
    }
}

#[test]
fn the_file_has_the_margins_in_their_place_and_is_no_ground() {
    let coverage = within(&hills(), &[station(-70.9, -33.9, 30.0)], 4e3, &LORA, 100.0).unwrap();
    let (grid, mut file) = (&coverage.grid, Vec::new());
    coverage.write_geotiff(&mut file).unwrap();
    let mut tiff = Decoder::new(Cursor::new(&file)).unwrap();
    let DecodingResult::F32(values) = tiff.read_image().unwrap() else { panic!("not float32") };
    assert_eq!(tiff.get_tag_ascii_string(Tag::GdalNodata).unwrap(), "-9999");
    assert!(values.into_iter().eq(grid.values().iter().map(|value| value.max(-9999.0))));
    let [ties, scale] = [Tag::ModelTiepointTag, Tag::ModelPixelScaleTag]
        .map(|tag| tiff.get_tag_f64_vec(tag).unwrap());
    assert_near(ties[3] + scale[0] / 2.0, centre(grid, 0)[0], 1e-9);
    assert_near(ties[4] - scale[1] / 2.0, centre(grid, 0)[1], 1e-9);
    assert!(matches!(
        try_open(Folder::new().put("coverage.tif", &file)),
        Err(Error::NotElevations { .. })
    ));
}

#[test]
fn a_disk_needs_its_ground_and_other_ends_get_a_notice() {
    let mast = [station(-70.9, -33.9, 300.0)];
    assert!(matches!(within(&hills(), &mast, 3e4, &LORA, 500.0), Err(Error::MissingGround { .. })));
    let open = hills().coverage(&mast, &LORA, &receiver(500.0)).unwrap();
    assert!(open.grid.columns() < 60 && open.area() > 2e8);
    assert!(
        matches!(&open.notices[..], [Notice::CoverageEndsWithGround { tiles, .. }] if tiles.len() == 6),
        "{:?}",
        open.notices
    );

    let mut options = receiver(500.0);
    assert_eq!(
        Terrain::flat().coverage(&[station(0.0, 0.0, 2.0)], &LORA, &options).unwrap().notices,
        []
    );
    options.range = 5e3;
    let notices = hills().coverage(&mast, &LORA, &options).unwrap().notices;
    assert!(matches!(notices[..], [Notice::CoverageEndsAtRange { .. }]));
    assert!(hills().coverage(&[], &LORA, &options).is_err());
}

#[test]
fn too_many_cells_are_an_error_with_a_size_that_would_do() {
    let stations = [station(0.0, 0.0, 2.0), station(40.0, 40.0, 2.0)];
    let error = within(&Terrain::flat(), &stations, 1e3, &LORA, 30.0).unwrap_err();
    let Error::TooManyCells { cells, enough, .. } = error else { panic!("{error}") };
    assert!(cells > 1e10 as u64 && cells as f64 * (30.0 / enough).powi(2) < 2.5e8);
}
