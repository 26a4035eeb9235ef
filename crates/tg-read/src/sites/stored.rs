//! Sites from a long Parquet file, of which only the first rows become text.

use super::SiteRows;
use super::file::{self, Pace, Source};
use crate::ReadOptions;
use crate::input::parquet::Parquet;
use crate::options::has_antennas;

/// As many rows as the choice of columns ever looks at.
const FIRST_ROWS: usize = 10_000;

/// `None` if the file has to be read as text: it is short, an option needs the cells of other columns,
/// or some row is not plain. That way also has the words for whatever is wrong.
pub(super) fn load(
    name: &str,
    bytes: impl AsRef<[u8]> + Send + 'static,
    options: &ReadOptions,
    pace: Pace,
) -> Option<SiteRows> {
    let selects =
        [&options.filters, &options.no_relay, &options.roots].iter().any(|by| !by.is_empty());
    let by_rows = !(options.radius_for_rows.is_empty() && options.set_radius_for_rows.is_empty());
    if selects
        || by_rows
        || !options.keep.is_empty()
        || options.label.is_some()
        || has_antennas(options)
    {
        return None;
    }
    let whole = Parquet::open(bytes).ok().filter(|file| file.rows > FIRST_ROWS)?;
    let first = whole.document(name, FIRST_ROWS).ok()?;
    file::load(Source::Table(first), Some(&|plan| plan.read_stored(&whole)), options, pace).ok()
}

#[test]
fn stored_numbers_give_the_sites_that_their_text_gives() {
    let bytes: &[u8] = include_bytes!("../../tests/samples/long.parquet");
    let text = |text: &str| Some(text.to_owned());
    let plane = ReadOptions {
        x: text("x"),
        y: text("y"),
        radius: "9".parse().ok(),
        ..ReadOptions::default()
    };
    let cases = [
        plane.clone(),
        ReadOptions { x: text("id"), y: text("noisy"), id: text("name"), ..plane.clone() },
        ReadOptions { y: text("noisy"), id: text("name"), ..plane.clone() },
        ReadOptions { unit: "km".parse().ok(), position_unit: "ft".parse().ok(), ..plane.clone() },
        ReadOptions { scale_radius: Some(0.3), max_radius: "1".parse().ok(), ..plane.clone() },
        ReadOptions { x: None, y: None, lon: text("x"), lat: text("noisy"), ..plane.clone() },
        ReadOptions { x: None, y: None, radius_column: text("noisy"), ..plane.clone() },
    ];
    let as_text =
        |options: &ReadOptions| file::load(Source::File("f", bytes), None, options, Pace::USUAL);
    let pace = Pace { defers_names: true, ..Pace::USUAL };
    let contents = |rows: SiteRows| super::tests::contents(&rows);
    for options in &cases {
        let stored = load("f", bytes, options, pace).expect("the rows are plain");
        assert!(contents(stored) == contents(as_text(options).unwrap()), "{options:?}");
    }
    // A missing radius, a negative one, a latitude of 11,999 and a repeated id.
    let declined = [
        ReadOptions { radius: None, ..plane.clone() },
        ReadOptions {
            x: text("noisy"),
            radius_column: text("x"),
            skip_bad_rows: true,
            ..plane.clone()
        },
        ReadOptions {
            x: None,
            y: None,
            lon: text("x"),
            lat: text("id"),
            id: text("name"),
            ..plane.clone()
        },
        ReadOptions {
            id: text("range"),
            radius_column: text("noisy"),
            skip_bad_rows: true,
            ..plane.clone()
        },
    ];
    declined
        .iter()
        .for_each(|options| assert!(load("f", bytes, options, pace).is_none(), "{options:?}"));
    let error = SiteRows::parse("f", bytes, &declined[0]).unwrap_err().to_string();
    assert!(error.contains("row 11501, column range"), "{error}");
}
