//! What the objects around a list state about it.

use super::value::{Object, Parts, is_array, scalar};
use crate::Unit;
use crate::input::osm;
use crate::message::quoted;

/// Members that are true if there is more: those of ArcGIS, and of many paged services.
const FLAGS: [&str; 5] =
    ["exceededTransferLimit", "has_more", "hasMore", "truncated", "incomplete_results"];
/// Members that lead to the rest.
const LEADS: [&str; 5] =
    ["next", "nextPageToken", "next_page_token", "nextLink", "@odata.nextLink"];
/// Members that count all entries: those of WFS, OGC API, GeoServer, OpenDataSoft and CKAN.
const TOTALS: [&str; 7] = [
    "numberMatched",
    "totalFeatures",
    "nhits",
    "total_count",
    "totalCount",
    "totalResults",
    "total",
];
/// Members in which any of those may stand too.
const ASIDES: [&str; 5] = ["properties", "meta", "metadata", "pagination", "links"];

#[derive(Clone, Default)]
pub(super) struct Facts {
    pub crs: Option<String>,
    pub unit: Option<Unit>,
    pub is_directed: Option<bool>,
    /// The words in which the export says that there is more.
    more: Option<String>,
    /// How many entries there should be, and the member that says so.
    total: Option<(usize, &'static str)>,
}

impl Facts {
    /// These, with what an object further in states.
    pub fn within(&self, object: &Object) -> Self {
        let asides = ASIDES.map(|key| object.inner(key));
        let all = || [object].into_iter().chain(&asides);
        let total = |object: &Object| {
            TOTALS.iter().find_map(|&key| Some((object.text(key).parse().ok()?, key)))
        };
        Self {
            crs: crs_of(object).or_else(|| self.crs.clone()),
            unit: ["unit", "units"]
                .iter()
                .find_map(|key| Unit::named(&object.text(key)))
                .or(self.unit),
            is_directed: match object.get("directed") {
                Some("false" | "0") => Some(false),
                Some("true" | "1") => Some(true),
                _ => self.is_directed,
            },
            more: all().find_map(says_more).or_else(|| self.more.clone()),
            total: all().find_map(total).or(self.total),
        }
    }

    /// What shows that entries are missing, if the file's lists have `count` in all.
    pub fn lack(&self, count: usize) -> Option<String> {
        let total = self.total.filter(|total| total.0 > count);
        total
            .map(|(total, key)| format!("its {key} is {total}, and it lists {count}"))
            .or(self.more.clone())
    }
}

fn says_more(object: &Object) -> Option<String> {
    let is_lead =
        |key: &str| object.get(key).is_some_and(|lead| lead.starts_with('"') && lead.len() > 2);
    // Links to other pages are few, and those between sites may be many.
    let links = Parts::of(object.get("links").filter(|links| is_array(links)).unwrap_or_default());
    let remark = object.text("remark");
    if let Some(key) = FLAGS.iter().find(|key| object.get(key) == Some("true")) {
        Some(format!("its {key} is true"))
    } else if LEADS.iter().any(|key| is_lead(key))
        || links.take(16).any(|link| Object::of(link).text("rel") == "next")
    {
        Some("it names a next page".into())
    } else {
        osm::is_failure(&remark).then(|| format!("its remark is {}", quoted(&remark)))
    }
}

/// The reference system that GeoJSON or Esri's JSON gives for a collection or a geometry.
pub(super) fn crs_of(object: &Object) -> Option<String> {
    let esri = object.inner("spatialReference");
    let system =
        object.get("crs").or(esri.get("latestWkid")).or(esri.get("wkid")).or(esri.get("wkt"))?;
    let properties = Object::of(system).inner("properties");
    let text = scalar(
        ["name", "code", "href"].iter().find_map(|key| properties.get(key)).unwrap_or(system),
    );
    (!text.is_empty()).then(|| text.into_owned())
}
