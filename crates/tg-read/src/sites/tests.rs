//! The fast path and the cutting into chunks must never change what a file means.

use proptest::prelude::*;
use proptest::sample::select;
use tg_base::random::Random;
use tg_geom::SiteId;

use super::file::{Pace, Source, load};
use super::{Coordinates, SiteRows};
use crate::ReadOptions;

const GENERAL: Pace = Pace { chunk_bytes: 1 << 30, uses_fast_path: false, ..Pace::USUAL };

const HEADERS: [&str; 9] = [
    "id,x,y,radius",
    "x,r",
    "x,y,z,range,id",
    "name,lon,lat,range_km",
    "note,lat,lon,radius,name,more",
    "id,x_ft,y_m,range_mi",
    "id,x,y",
    "x,note,y,r",
    "node,name,x,r",
];

/// Cells at and just past the edge of what the fast path takes.
const ODD_CELLS: [&str; 44] = [
    "",
    " ",
    "-",
    "-0",
    "+1",
    "1.",
    ".5",
    "-.5",
    "1e2",
    "1E-2",
    "007",
    "0",
    "1,5",
    "1.500",
    "1,500",
    "\"1,500\"",
    "\"2.5\"",
    " 3",
    "3 ",
    "1.2.3",
    "95",
    "400",
    "-1",
    "2 km",
    "48.1N",
    "NaN",
    "#",
    "#1",
    "# a",
    "'=a",
    "\"a\"\"b\"",
    "\"a\nb\"",
    "\"a,b\"",
    "a\"b",
    "\"a\"b",
    "\" \"",
    "é\u{a0}",
    "a\tb",
    "\0",
    "9007199254740993",
    "12345678901234567890",
    "0.1234567890123456789",
    "1:2",
    "\"",
];

fn random_file(random: &mut Random, header: &str, delimiter: &str, oddness: f64) -> String {
    let line_end = ["\n", "\r\n", "\r"][random.below(3)];
    let mark = if delimiter != "," && random.chance(0.3) { "," } else { "." };
    let (places, ids) = ([0, 1, 3, 9, 17][random.below(5)], random.below(4));
    let mut text = header.replace(',', delimiter) + line_end;
    for row in 0..random.below(40) {
        let cell = |name: &str| match name {
            _ if random.chance(oddness) => ODD_CELLS[random.below(ODD_CELLS.len())].to_owned(),
            "id" | "name" | "node" | "note" | "more" => match ids {
                0 => (row + 99_999_990).to_string(),
                1 => random.below(3000).to_string(),
                2 => format!("\"site-number-{row}\""),
                _ => format!("s{row}"),
            },
            _ => {
                let low = if name.starts_with('r') { 0.0 } else { -90.0 };
                format!("{:.*}", random.below(places + 1), random.uniform(low, 90.0))
                    .replace('.', mark)
            }
        };
        text += &header.split(',').map(cell).collect::<Vec<_>>().join(delimiter);
        text += if random.chance(oddness) {
            [delimiter, "\n\n", " \n"][random.below(3)]
        } else {
            line_end
        };
    }
    text
}

/// Everything that a caller can see of the result.
pub(super) fn contents(rows: &SiteRows) -> String {
    let SiteRows { disks, ids, marks, columns, skipped_rows, notices, .. } = rows;
    let sites = 0..ids.len() as u32;
    let kept = sites.clone().map(|row| marks.kept.as_ref()?.get(row as usize, 0));
    let (kept, ids) =
        (Vec::from_iter(kept), Vec::from_iter(sites.map(|at| ids.get(SiteId::new(at)))));
    let coordinates = match rows.coordinates {
        Coordinates::Flat { unit, exact } => {
            format!("{unit:?} {:?}", exact.map(|gauge| (gauge.shift, gauge.largest)))
        }
        other => format!("{other:?}"),
    };
    format!("{disks:?} {ids:?} {coordinates} {columns:?} {skipped_rows} {notices:?} {kept:?}")
}

fn outcome(text: &str, options: &ReadOptions, pace: Pace) -> Result<String, String> {
    let rows = load(Source::File("f", text.as_bytes()), None, options, pace);
    rows.map(|rows| contents(&rows)).map_err(|why| why.to_string())
}

proptest! {
    #![proptest_config(tg_testkit::seeded(2500))]

    #[test]
    fn every_method_reads_the_same(
        seed: u64,
        header in select(&HEADERS[..]),
        delimiter in select(&[",", ";", "\t", " "][..]),
        oddness in select(&[0.0, 0.01, 0.1][..]),
        skip_bad_rows: bool,
        has_radius: bool,
        shapes: [bool; 2],
        chunk_bytes in 1..400usize,
    ) {
        let text = random_file(&mut Random::new(seed), header, delimiter, oddness);
        let radius = (has_radius || header == "id,x,y").then(|| "2.25".parse().unwrap());
        let mut options = ReadOptions { skip_bad_rows, radius, ..ReadOptions::default() };
        if shapes[0] {
            (options.scale_radius, options.max_radius) = (Some(0.75), "40".parse().ok());
        }
        if shapes[1] {
            options.filters = vec!["1!=s1,s2,s9,s20,99999993,7".parse().unwrap()];
            options.keep = vec!["all".into()];
        }
        let expected = outcome(&text, &options, GENERAL);
        let fast = outcome(&text, &options, Pace { uses_fast_path: true, ..GENERAL });
        prop_assert_eq!(&fast, &expected, "{}", text);
        let chunked = outcome(&text, &options, Pace { chunk_bytes, ..Pace::USUAL });
        // Of two faults in one file, chunks may find either first.
        prop_assert_eq!(chunked.ok(), expected.ok(), "{}", text);
    }
}

#[test]
fn most_random_files_are_readable() {
    let is_read = |seed: &u64| {
        let text = random_file(&mut Random::new(*seed), HEADERS[*seed as usize % 6], ";", 0.01);
        outcome(&text, &ReadOptions::default(), GENERAL).is_ok()
    };
    assert!((30..95).contains(&(0..100).filter(is_read).count()));
}
