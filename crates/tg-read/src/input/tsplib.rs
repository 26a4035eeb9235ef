//! TSPLIB: lines of `KEY: value`, and then a section with an id and a position on each line. It is
//! rewritten line for line, so that messages still give the right line.

use std::fmt::Write;

use crate::Notice;
use crate::NoticeKind::Doubt;
use crate::message::quoted;

const SECTION: &str = "NODE_COORD_SECTION";

/// The nodes as a table, if `text`, whose first lines are `head`, is such a file.
pub(super) fn table(
    head: &[&str],
    text: &[u8],
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<u8>>, String> {
    let value = |key: &str| {
        head.iter().find_map(|line| {
            Some(line.trim_start().strip_prefix(key)?.trim_start().strip_prefix(':')?.trim())
        })
    };
    let kind = value("EDGE_WEIGHT_TYPE");
    let Some(top) = head.iter().position(|line| line.trim_matches([' ', ':']) == SECTION) else {
        return match kind {
            Some(_) => {
                Err(format!("the file is TSPLIB without a {SECTION}, so it has no positions"))
            }
            None => Ok(None),
        };
    };
    let text = String::from_utf8_lossy(text);
    let is_end = |line: &str| line.trim() == "EOF" || line.contains("_SECTION");
    let lines = text.lines().skip(top + 1).take_while(|line| !is_end(line));
    let widest = lines.clone().next().map_or(3, |line| line.split_whitespace().count());
    let names = match kind.unwrap_or("EUC_2D") {
        "GEO" | "GEOM" => "id\tlatitude\tlongitude",
        _ if widest == 4 => "id\tx\ty\tz",
        _ => "id\tx\ty",
    };
    if let Some(kind) =
        kind.filter(|kind| !["EUC_", "CEIL_", "GEO"].iter().any(|plain| kind.starts_with(plain)))
    {
        let kind = quoted(kind);
        let doubt =
            format!("its distances are of the kind {kind}, and tg takes them along straight lines");
        notices.push(Notice::new(Doubt, doubt));
    }
    let (mut table, mut count) = (format!("{}{names}\n", "\n".repeat(top)), 0);
    for line in lines {
        for (at, cell) in line.split_whitespace().enumerate() {
            table += &"\t"[..at.min(1)];
            match cell.parse::<f64>() {
                Ok(angle) if at > 0 && kind == Some("GEO") => {
                    _ = write!(table, "{:.11}", degrees(angle))
                }
                _ => table += cell,
            }
        }
        table.push('\n');
        count += usize::from(!line.trim().is_empty());
    }
    match value("DIMENSION").and_then(|stated| stated.parse::<usize>().ok()) {
        Some(stated) if stated != count => {
            Err(format!("its DIMENSION is {stated}, and it has {count} nodes"))
        }
        _ => Ok(Some(table.into_bytes())),
    }
}

/// `GEO` writes degrees and then minutes: 38.24 is 38° 24′.
fn degrees(angle: f64) -> f64 {
    angle.trunc() + angle.fract() * 100.0 / 60.0
}
