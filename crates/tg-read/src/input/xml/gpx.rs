//! The waypoints of GPX. Each element with text in one is a column, also among its extensions.

use super::{Step, attribute, measured, point_at, walk};
use crate::input::Document;
use crate::input::records::{About, Shape};
use crate::input::sheet::{self, Sheet};
use crate::{Unit, limits};

/// The elements of a waypoint itself, whose names no extension may take.
const OWN: &str = "ele time magvar geoidheight name cmt desc src sym type fix sat hdop vdop pdop ageofdgpsdata dgpsid";

pub(in crate::input) fn gpx(name: &str, text: &[u8]) -> Result<Document<'static>, String> {
    let (mut waypoints, mut others) = (Sheet::default(), Sheet::default());
    let (mut shape, mut unit) = (Shape::None, None);
    // The path that has each bare name. Another path with the same end gets a dotted one.
    let mut owners: Vec<Vec<String>> = Vec::new();
    walk(text, &mut |path, step| match (path, step) {
        ([_, kind], Step::Open(tag)) => match kind.as_str() {
            "wpt" => shape = point_at(tag),
            "rte" => others.end(&Shape::Other("route".into())),
            "trk" => others.end(&Shape::Other("track".into())),
            _ => {}
        },
        ([_, kind], Step::Close(_)) if kind == "wpt" => waypoints.end(&shape),
        ([_, kind, .., parent, _], _) if kind != "wpt" || parent == "link" => {}
        (_, Step::Open(tag)) => {
            unit =
                ["unit", "units", "uom"].iter().find_map(|key| Unit::named(&attribute(tag, key)?))
        }
        ([_, kind, leaf], Step::Close(text)) if kind == "wpt" && !text.is_empty() => {
            waypoints.add(leaf, &measured(text, unit));
        }
        ([_, _, .., parent, leaf], Step::Close(text)) if !text.is_empty() => {
            let owner = owners.iter().find(|owner| owner.last() == Some(leaf));
            let is_taken = OWN.split(' ').any(|own| own.eq_ignore_ascii_case(leaf))
                || owner.is_some_and(|owner| owner != path);
            if owner.is_none() && owners.len() < limits::NESTED_COLUMNS {
                owners.push(path.to_vec());
            }
            let name = if is_taken { &format!("{parent}.{leaf}") } else { leaf };
            waypoints.add(name, &measured(text, unit));
        }
        _ => {}
    })?;
    let about = About { format: "gpx", noun: "waypoint", has_geometry: true, ..About::default() };
    sheet::table(name, vec![waypoints, others], about, limits::unpacked_bytes(text.len()))
}
