//! Proposed summits, against greedy steps among the highest samples of every square of 2 km.

use anyhow::Result;
use tg_base::random::Random;
use tg_benches::{Table, millis, time};
use tg_io::{Goal, NewSites, PlaceOptions, ReadOptions, SiteId, Sites};

use super::ground::Tile;

const HEIGHT: f64 = 10.0;

pub fn compare(tile: &Tile) -> Result<()> {
    let mut options = ReadOptions::default();
    options.terrain = vec![tile.write(1)?];
    options.radio = vec!["meshtastic-shortfast".parse()?];
    let squares = Sites::parse("squares.csv", highest_of_squares(tile).as_bytes(), &options)?;
    let columns =
        ["town", "goal", "before", "gain of the squares", "gain of `--new-height`", "time"];
    let table =
        Table::new(&format!("Three relays of 10 m for 200 sites on {}", tile.name), &columns);
    for seed in 1..=4 {
        let sites = Sites::parse("villages.csv", villages(tile, seed).as_bytes(), &options)?;
        for (name, goal, limit) in [
            ("serve", Goal::Serve, None),
            ("serve within 3 hops", Goal::Serve, Some(3)),
            ("survive", Goal::Survive, None),
        ] {
            let mut rules = PlaceOptions::new(&[SiteId::new(0)], 3);
            rules.max_hops = limit;
            let among = sites.place(NewSites::Among(&squares), goal, &rules)?;
            let (proposed, seconds) = time(|| {
                sites.place(NewSites::Masts { height: HEIGHT, radius: None }, goal, &rules)
            });
            let gains =
                [among.before, among.after() - among.before, proposed?.after() - among.before]
                    .map(|sum| sum.to_string());
            table.row(
                &[
                    &[seed.to_string(), name.into()][..],
                    &gains,
                    &[format!("{} ms", millis(seconds))],
                ]
                .concat(),
            );
        }
    }
    Ok(())
}

/// Twenty villages of ten sites.
fn villages(tile: &Tile, seed: u64) -> String {
    let (random, mut text) = (&mut Random::new(seed), "lon,lat\n".to_owned());
    for _ in 0..20 {
        let centre = tile.corner.map(|edge| edge + random.uniform(0.15, 0.85));
        for _ in 0..10 {
            let [longitude, latitude] = centre.map(|angle| angle + 0.008 * random.normal());
            text += &format!("{longitude:.5},{latitude:.5}\n");
        }
    }
    text
}

/// The rim of the tile is left out, since paths along it would leave the ground.
fn highest_of_squares(tile: &Tile) -> String {
    let (cells, mut text) = (tile.cells, "lon,lat,height\n".to_owned());
    let tall = cells as f64 * 2.0 / 111.2;
    let [tall, wide] =
        [tall, tall / (tile.corner[1] + 0.5).to_radians().cos()].map(|side| side.round() as usize);
    let inner = Vec::from_iter(cells / 200..cells - cells / 200);
    for (rows, columns) in
        inner.chunks(tall).flat_map(|rows| inner.chunks(wide).map(move |columns| (rows, columns)))
    {
        let samples = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column)));
        if let Some((row, column)) =
            samples.max_by_key(|&(row, column)| tile.samples[row * (cells + 1) + column])
        {
            let [longitude, latitude] = [
                tile.corner[0] + column as f64 / cells as f64,
                tile.corner[1] + 1.0 - row as f64 / cells as f64,
            ];
            text += &format!("{longitude:.6},{latitude:.6},{HEIGHT}\n");
        }
    }
    text
}
