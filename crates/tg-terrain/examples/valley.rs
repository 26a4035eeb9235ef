//! Two villages with a ridge between them, and a relay on top.

use tg_terrain::{
    Bounds, CoverageOptions, Error, Grid, Options, Preset, Settings, Source, Station, Terrain,
};

fn main() -> Result<(), Error> {
    let height = |cell: usize| 400.0 + 250.0 * (-((cell % 200) as f32 / 15.0 - 6.6).powi(2)).exp();
    let grid =
        Grid::new(Bounds::new(8.0, 47.0, 8.2, 47.1), 200, (0..200 * 100).map(height).collect())?;
    let terrain = Terrain::open(&[Source::Grid(grid)], &Options::default())?;

    let preset = Preset::named("meshtastic-longfast").expect("a preset");
    let settings = Settings::radio(preset.frequency);
    let sites = [("west", 8.03, 2.0), ("east", 8.17, 2.0), ("relay", 8.1, 15.0)];
    let stations =
        sites.map(|(_, east, height)| Station::new(east, 47.05, height).with_radio(preset.radio));

    let direct = terrain.profile(&stations[0], &stations[1], &settings)?;
    if let Some(worst) = direct.worst.map(|index| direct.points[index]) {
        let (height, distance) = (-direct.clearance(&worst), worst.distance / 1e3);
        println!("the ridge stands {height:.0} m above the ray, {distance:.1} km from the west");
    }
    for link in terrain.links(&stations, &settings)?.rows {
        let (from, to) = (sites[link.from.index()].0, sites[link.to.index()].0);
        println!("{from} -> {to}: {:.1} dB to spare", link.margin.unwrap_or_default());
    }

    let mut receiver = CoverageOptions::default();
    receiver.radio = Some(preset.radio);
    let coverage = terrain.coverage(&stations[..1], &settings, &receiver)?;
    println!("the western village covers {:.0} km²", coverage.area() / 1e6);
    coverage.notices.iter().for_each(|notice| println!("note: {notice}"));
    Ok(())
}
