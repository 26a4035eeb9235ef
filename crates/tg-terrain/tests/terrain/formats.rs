//! One area in every format, and files that are damaged.

use std::fs::read;

use tg_terrain::{Bounds, Error, Grid, Notice, Terrain};

use crate::support::*;

/// Well inside the area of the samples.
const AREA: Bounds = Bounds::new(-71.813, 44.789, -71.787, 44.812);

fn losses(terrain: &Terrain) -> Vec<f64> {
    let paths = terrain.paths(&scattered(12, AREA), &pairs(12), &LORA).unwrap();
    assert_near(paths.step, 92.6626, 1e-4);
    paths.rows.iter().map(|path| path.loss.unwrap()).collect()
}

#[test]
fn one_area_gives_the_same_losses_in_every_form() {
    let (folder, bytes) = (Folder::new(), tile(-72, 44));
    let expected = losses(&open(folder.put("N44W072.hgt", &bytes)));
    assert!(expected.iter().any(|&loss| loss > 130.0) && expected.iter().any(|&loss| loss < 100.0));
    let (tiff, text) = (read(sample("tiles.tif")).unwrap(), read(sample("grid.asc")).unwrap());
    let halves = [gzip(&bytes[..1000]), gzip(&bytes[1000..])].concat();
    let mut paths = vec![
        folder.put("n44w072.hgt.gz", &gzip(&bytes)),
        folder.put("parts/N44W072.hgt.gz", &halves),
        folder.put("unpacked/N44W072.hgt.gz", &bytes),
        folder.put("N44W072.SRTMGL3.hgt.zip", &zip(&[("N44W072.hgt", &bytes)])),
        folder.put("L19.zip", &zip(&[("readme.txt", b"hello"), ("L19/n44w072.HGT", &bytes)])),
        folder.put("tiff.zip", &zip(&[("dem.tif", &tiff)])),
        folder.put("dem.tif.gz", &gzip(&tiff)),
        folder.put("no-ending", &tiff),
        folder.put("no-prj.txt", &text),
    ];
    let tiffs = "plain points tiles big-endian float nad83 feet scaled sparse".split(' ');
    paths.extend(tiffs.map(|name| sample(&format!("{name}.tif"))).chain([sample("grid.asc")]));
    if cfg!(feature = "zstd") {
        paths.push(sample("zstd.tif"));
    }
    for path in paths {
        let worst = losses(&open(&path)).into_iter().zip(&expected).map(|(a, b)| (a - b).abs());
        let worst = worst.fold(0.0, f64::max);
        assert!(worst < 1e-3, "{path:?} is off by {worst} dB");
    }
}

#[test]
fn projected_files_lie_in_the_right_place() {
    let places =
        Vec::from_iter(scattered(300, AREA).iter().map(|one| [one.longitude, one.latitude]));
    let expected = open(sample("plain.tif")).elevations(&places).unwrap();
    for name in ["utm.tif", "state-plane.tif", "albers.tif", "polar.tif", "utm.asc"] {
        let terrain = open(sample(name));
        let heights = terrain.elevations(&places).unwrap();
        // Resampling rounds the pyramids off. Half a cell's shift would make this 3 m.
        let error: f64 = heights.iter().zip(&expected).map(|(a, b)| (a - b).abs()).sum();
        assert!(error / 300.0 < 0.8, "{name} is off by {} m", error / 300.0);
        let mut settings = LORA;
        settings.fade_margin = 45.0;
        assert_links_are_plain(&terrain, &scattered(30, AREA), &settings);
        let notices = terrain.links(&[], &LORA).unwrap().notices;
        let is_doubted = notices.iter().any(|one| matches!(one, Notice::HeightUnitAssumed { .. }));
        assert_eq!(is_doubted, name == "state-plane.tif");
    }
}

#[test]
fn an_ascii_grid_may_give_centres_and_decimal_commas() {
    let text =
        b"NCOLS 2\r\nNROWS 2\r\nXLLCENTER 10,0\r\nYLLCENTER -5\r\nCELLSIZE 0,5\r\n1 2\r\n3 4,5";
    let folder = Folder::new();
    let terrain = open(folder.put("a.asc", text));
    assert_eq!([at(&terrain, 10.0, -4.5), at(&terrain, 10.5, -5.0)], [1.0, 4.5]);
}

#[test]
fn a_written_grid_reads_back_and_whole_metres_stay_in_16_bits() {
    let (folder, mut bytes) = (Folder::new(), Vec::new());
    for fraction in [0.0, 0.25] {
        let height =
            |x, y| if (x, y) == (9, 9) { f32::NAN } else { f32::from(pyramids(x, y)) + fraction };
        let (grid, mut file) = (grid(AREA, 50, height), Vec::new());
        grid.write_geotiff(&mut file).unwrap();
        let (read, kept) = (open(folder.put("grid.tif", &file)), of_grid(grid));
        let stations = scattered(9, AREA);
        assert_eq!(
            read.paths(&stations, &pairs(9), &LORA),
            kept.paths(&stations, &pairs(9), &LORA)
        );
        bytes.push(read.bytes());
    }
    assert_eq!(2 * bytes[0], bytes[1]);
    assert!(Grid::new(AREA, 0, vec![1.0]).is_err() && Grid::new(AREA, 2, vec![1.0; 3]).is_err());
    assert!(Grid::new(Bounds::new(0.0, 5e6, 1e3, 6e6), 1, vec![1.0]).is_err());
}

#[test]
fn a_cut_file_is_an_error_that_names_it() {
    let (folder, bytes) = (Folder::new(), tile(-72, 44));
    let files = [
        ("N44W072.hgt.gz", gzip(&bytes)),
        ("N44W072.hgt.zip", zip(&[("N44W072.hgt", &bytes)])),
        ("N44W072.hgt", bytes),
        ("plain.tif", read(sample("plain.tif")).unwrap()),
        ("grid.asc", read(sample("grid.asc")).unwrap()),
    ];
    for (name, bytes) in files {
        for len in [0, 3, 40, bytes.len() / 2, bytes.len() - 20] {
            let path = folder.put(name, &bytes[..len]);
            let error = try_open(path).and_then(|t| t.elevations(&[[-71.8, 44.8]])).unwrap_err();
            let text = error.to_string();
            assert!(text.contains(name) && (len < 100 || text.contains("cut short")), "{text}");
        }
    }
}

#[test]
fn no_damage_to_a_geotiff_panics() {
    let folder = Folder::new();
    for name in ["tiles.tif", "utm.tif"] {
        let (bytes, mut refused) = (read(sample(name)).unwrap(), 0);
        for (at, value) in (0..520).flat_map(|at| [(at, 0), (at, 0xf1)]) {
            let mut bytes = bytes.clone();
            bytes[at] = value;
            let terrain = try_open(folder.put(name, &bytes));
            refused += usize::from(terrain.and_then(|t| t.elevations(&[[-71.8, 44.8]])).is_err());
        }
        assert!(refused > 50);
    }
}

#[test]
fn what_cannot_be_read_comes_with_a_cure() {
    let Err(Error::Unsupported { reason, command, .. }) = try_open(sample("lerc.tif")) else {
        panic!()
    };
    assert!(reason.contains("LERC") && command.starts_with("gdal_translate -co COMPRESS=DEFLATE"));
    let folder = Folder::new();
    let no_system = folder.put("utm.asc", &read(sample("utm.asc")).unwrap());
    assert!(try_open(no_system).unwrap_err().to_string().contains("-a_srs"));
    let unnamed = folder.put("hills.hgt", &tile(0, 0));
    assert!(try_open(unnamed).unwrap_err().to_string().contains("must say where it lies"));
    assert!(matches!(try_open(sample("picture.tif")), Err(Error::NotElevations { .. })));
    assert!(matches!(try_open(Folder::new().path()), Err(Error::NotElevations { .. })));
    assert!(matches!(try_open(folder.path().join("absent")), Err(Error::Unreadable { .. })));
}
