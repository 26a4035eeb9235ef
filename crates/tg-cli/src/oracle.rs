//! Choosing and building an oracle, and wording its refusals for the user's file.

use anyhow::{Result, anyhow};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use tg_io::{SiteId, Sites, with_network};
use tg_oracle::{BuildError, BuildOptions, Family, ReachOracle};

use crate::progress;

#[derive(Args)]
pub struct OracleArgs {
    /// The oracle that answers
    #[arg(long = "oracle", value_name = "NAME", default_value_t, value_parser = families())]
    pub family: Family,
    /// The seed of an oracle that samples
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Refuse to build an oracle that needs more, such as 500MB or 4GB [default: most of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    max_memory: Option<u64>,
}

fn families() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(|name| name.parse::<Family>())
}

impl OracleArgs {
    pub fn build(&self, sites: &Sites) -> Result<Box<dyn ReachOracle>> {
        let mut options = BuildOptions::default().with_seed(self.seed);
        options.max_memory = self.max_memory;
        let build =
            || with_network!(sites.network(), |network| self.family.build(network, &options));
        progress::stage("building the oracle", build).map_err(|error| refusal(error, sites))
    }
}

/// The library knows sites only by number, and the globe only as three dimensions.
fn refusal(error: BuildError, sites: &Sites) -> anyhow::Error {
    let is_geographic = sites.frame().is_geographic();
    match error {
        BuildError::Dimension { family, needed: 2, .. } if is_geographic => anyhow!(
            "the {family} oracle needs sites in the plane, and these are on the globe; \
             pass --project to flatten them, or use --oracle labels"
        ),
        BuildError::Dimension { family, .. } if is_geographic => anyhow!(
            "the {family} oracle needs sites on a line, and these have longitude and latitude; \
             use --oracle labels"
        ),
        BuildError::RadiusRatio { ratio, smallest, largest, .. } => {
            let site = |site: SiteId| {
                let (id, radius) = (sites.ids().get(site), sites.radius(site));
                format!(
                    "site {:?} has radius {}",
                    id.unwrap_or_default(),
                    radius.unwrap_or_default()
                )
            };
            let (largest, smallest) = (site(largest), site(smallest));
            let ratio = if ratio.is_finite() { format!("{ratio:.4}") } else { "infinite".into() };
            anyhow!(
                "the planar oracle needs a radius ratio below sqrt(3), and here it is {ratio}: \
                 {largest} and {smallest}; use --oracle labels, which takes any ratio"
            )
        }
        BuildError::Memory { .. } => anyhow!("{error} (see --oracle and --max-memory)"),
        _ => error.into(),
    }
}

/// Reads `500MB`, `1.5G` or `4GiB`.
fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = text[digits.len()..].strip_suffix('b').unwrap_or(&text[digits.len()..]);
    let (prefix, base) = unit.strip_suffix('i').map_or((unit, 1000f64), |prefix| (prefix, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
    let count = digits.trim().parse().ok().filter(|count: &f64| *count >= 0.0);
    let bytes = count.zip(power).map(|(count, power)| count * base.powi(power as i32));
    bytes.map(|bytes| bytes as u64).ok_or("expected a size such as 500MB or 4GB")
}

#[cfg(test)]
mod tests {
    use super::parse_bytes;

    #[test]
    fn sizes_take_decimal_and_binary_units() {
        let sizes = ["123", "500MB", "1.5 g", "2KiB"].map(parse_bytes);
        assert_eq!(sizes, [123, 500_000_000, 1_500_000_000, 2048].map(Ok));
        assert!(
            ["", "GB", "-1GB", "4 parsecs", "nan"].iter().all(|size| parse_bytes(size).is_err())
        );
    }
}
