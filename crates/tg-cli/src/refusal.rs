//! Refusals in the user's terms. The libraries know sites only by number, and the globe only as
//! three dimensions.

use anyhow::{Error, anyhow};
use tg_io::{SiteId, Sites};
use tg_oracle::BuildError;

/// `what` works in the plane only. `otherwise` ends the advice.
pub fn not_planar(what: &str, sites: &Sites, otherwise: &str) -> Error {
    let found = match sites.frame().axes() {
        _ if sites.frame().is_geographic() => "are on the globe; pass --project to flatten them",
        [_] => "are on a line; add a column y",
        _ => "are in space; leave out the column z",
    };
    anyhow!("{what} needs sites in the plane, and these {found}{otherwise}")
}

/// `what` needs radii that differ less than those of `extremes`, the smallest and the largest.
pub fn radius_ratio(
    what: &str,
    sites: &Sites,
    ratio: f64,
    extremes: [SiteId; 2],
    advice: &str,
) -> Error {
    let [smallest, largest] = extremes.map(|site| {
        let (id, radius) = (sites.ids().get(site), sites.radius(site));
        format!("site {:?} has radius {}", id.unwrap_or_default(), radius.unwrap_or_default())
    });
    let ratio = if ratio.is_finite() { format!("{ratio:.4}") } else { "infinite".into() };
    anyhow!(
        "{what} needs a radius ratio below sqrt(3), and here it is {ratio}: {largest} and {smallest}; {advice}"
    )
}

pub fn of_oracle(error: BuildError, sites: &Sites) -> Error {
    match error {
        BuildError::Dimension { family, needed: 2, .. } => {
            not_planar(&format!("the {family} oracle"), sites, ", or use --oracle labels")
        }
        BuildError::Dimension { family, .. } => {
            let axes = sites.frame().axes().join(", ");
            anyhow!(
                "the {family} oracle needs sites on a line, and these have {axes}; use --oracle labels"
            )
        }
        BuildError::RadiusRatio { ratio, smallest, largest, .. } => {
            let advice = "use --oracle labels, which takes any ratio";
            radius_ratio("the planar oracle", sites, ratio, [smallest, largest], advice)
        }
        BuildError::Memory { .. } => anyhow!("{error} (see --max-memory)"),
        _ => error.into(),
    }
}
