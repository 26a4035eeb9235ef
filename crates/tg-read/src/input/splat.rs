//! The `.qth` files of SPLAT!. Each has four lines: a name, a latitude, a longitude that counts to the west, and
//! the height of the antenna above the ground, in feet unless it says metres.

use super::Document;
use super::records::{About, Shape, Value};
use super::sheet::{self, Sheet};
use crate::message::quoted;

/// The numbers on a line, up to a comment.
fn numbers(line: &str) -> Option<Vec<f64>> {
    let words = line.split(';').next()?.split_whitespace();
    words.map(|word| word.parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

/// Whether a file with these first lines is one. With decimal degrees it could be a column of numbers, so then its `name` decides.
pub(super) fn is_one(name: &str, head: &[&str]) -> bool {
    let parts = |line: &str| numbers(line).map_or(0, |all| all.len());
    let lines = Vec::from_iter(head.iter().filter(|line| !line.is_empty()));
    let is_sexagesimal = matches!(lines[..], [_, north, west, above]
 if parts(north) == 3 && parts(west) == 3 && height(above).is_some());
    is_sexagesimal || name.to_ascii_lowercase().ends_with(".qth")
}

/// Decimal degrees, or degrees, minutes and seconds. A minus on any part is on all of it.
fn angle(line: &str) -> Option<f64> {
    let parts = numbers(line).filter(|parts| (1..=3).contains(&parts.len()))?;
    parts[1..].iter().all(|part| part.abs() <= 60.0).then_some(())?;
    let size: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, per)| part.abs() / per).sum();
    Some(if parts.iter().any(|part| part.is_sign_negative()) { -size } else { size })
}

fn height(line: &str) -> Option<String> {
    let line = line.split(';').next()?.trim();
    let (number, unit) = line.split_at(line.find(char::is_alphabetic).unwrap_or(line.len()));
    let number: f64 = number.trim().parse().ok()?;
    Some(format!("{number} {}", if unit.starts_with(['m', 'M']) { "m" } else { "ft" }))
}

/// One row for each file, which comes as its name and its text.
pub(super) fn table(name: &str, files: &[(&str, &[u8])]) -> Result<Document<'static>, String> {
    let mut sheet = Sheet::default();
    for (file, text) in files {
        let text = String::from_utf8_lossy(text).replace("\r\n", "\n");
        let mut lines = text.trim_start_matches('\u{feff}').split(['\r', '\n']);
        let [site, north, west, above] = [(); 4].map(|()| lines.next().unwrap_or_default());
        let wrong = |line: &str, what: &str| {
            let place =
                if files.len() > 1 { format!("in {}, ", quoted(file)) } else { String::new() };
            format!("{place}{} is not {what}, as a .qth file of SPLAT! has it", quoted(line))
        };
        let latitude = angle(north).ok_or_else(|| wrong(north, "a latitude"))?;
        let west = angle(west)
            .filter(|west| west.abs() <= 360.0)
            .ok_or_else(|| wrong(west, "a longitude"))?;
        let longitude = if west > 180.0 { 360.0 - west } else { -west };
        let stem = file
            .rsplit(['/', '\\'])
            .next()
            .and_then(|base| base.rsplit_once('.'))
            .unwrap_or_default()
            .0;
        sheet.add("name", &Value::Text(site.into()));
        sheet.add("site", &Value::Text(stem.into()));
        for (title, degrees) in [("latitude", latitude), ("longitude", longitude)] {
            sheet.add(title, &Value::float((degrees * 1e11).round() / 1e11 + 0.0));
        }
        sheet.add(
            "height",
            &Value::Text(height(above).ok_or_else(|| wrong(above, "a height"))?.into()),
        );
        sheet.end(&Shape::None);
    }
    sheet::table(
        name,
        vec![sheet],
        About { format: "qth", noun: "site", ..About::default() },
        usize::MAX,
    )
}
