//! Choosing and building an oracle, or taking it from a saved index.

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use tg_io::{Index, Sites, with_network};
use tg_oracle::{ApproximateHops, BuildOptions, Family, HopOracle, LabelOracle, ReachOracle};

use crate::{progress, refusal};

#[derive(Args)]
pub struct OracleArgs {
    /// The oracle that answers
    #[arg(long = "oracle", value_name = "NAME", default_value_t, value_parser = families())]
    pub family: Family,
    /// The seed of an oracle that samples
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    memory: MemoryArgs,
}

#[derive(Args)]
pub struct MemoryArgs {
    /// Refuse to build an oracle that needs more, such as 500MB or 4GB [default: most of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    max_memory: Option<u64>,
}

fn families() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(|name| name.parse::<Family>())
}

impl OracleArgs {
    /// Whether the labels of a saved index will do.
    pub fn takes_labels(&self) -> bool {
        matches!(self.family, Family::Auto | Family::Labels)
    }

    pub fn build(&self, sites: &Sites, queries: usize) -> Result<Box<dyn ReachOracle>> {
        if self.takes_labels() && sites.index().is_some() {
            return Ok(Box::new(labels(sites)));
        }
        let options = self.memory.options().with_seed(self.seed).with_queries(queries as u64);
        let build =
            || with_network!(sites.network(), |network| self.family.build(network, &options));
        progress::stage("building the oracle", build)
            .map_err(|error| refusal::of_oracle(error, sites))
    }
}

/// The labels of a saved index, or new ones.
pub fn labels(sites: &Sites) -> LabelOracle {
    let build = || with_network!(sites.network(), |network| LabelOracle::build(network));
    sites.index().map_or_else(
        || progress::stage("building the oracle", build),
        |index| index.labels().clone(),
    )
}

impl MemoryArgs {
    fn options(&self) -> BuildOptions {
        self.max_memory.into_iter().fold(BuildOptions::default(), BuildOptions::with_max_memory)
    }

    /// The hop oracle of a saved index if it keeps the promise of `epsilon`, or else a new one.
    pub fn hop_oracle(&self, sites: &Sites, epsilon: f64) -> Result<ApproximateHops> {
        let saved = sites.index().and_then(Index::hops);
        if let Some(saved) = saved.filter(|saved| saved.epsilon() <= epsilon && epsilon.is_finite())
        {
            return Ok(saved.clone());
        }
        let build = || {
            with_network!(sites.network(), |network| ApproximateHops::build(
                network,
                epsilon,
                &self.options()
            ))
        };
        progress::stage("building the hop oracle", build)
            .map_err(|error| refusal::of_oracle(error, sites))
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
