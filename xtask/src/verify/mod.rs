//! `cargo xtask verify`: every construction against the exact brute force.

mod case;
mod checks;
mod lowspace;

use anyhow::{Context, Result};
use case::{Case, Outcome};
use tg_geom::Network;
use tg_geom::workload::Workload;
use tg_testkit::Shape;

#[derive(clap::Args)]
pub struct Options {
    /// The seed of the random networks
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The sites in each random network
    #[arg(long, default_value_t = 150)]
    size: usize,
    /// Run only the checks whose names contain this
    #[arg(long, default_value = "")]
    only: String,
}

pub fn run(options: &Options) -> Result<()> {
    let (size, seed) = (options.size, options.seed);
    for shape in Shape::ALL {
        check(&format!("{shape:?}"), shape.network::<1>(size, seed), options)?;
        check(&format!("{shape:?}"), shape.network::<2>(size, seed), options)?;
        check(&format!("{shape:?}"), shape.network::<3>(size, seed), options)?;
    }
    for workload in Workload::ALL {
        check(workload.name(), workload.network(size, seed), options)?;
    }
    for region in 0..4 {
        check("globe", tg_testkit::globe(size, seed.wrapping_add(region)), options)?;
    }
    if "lowspace".contains(&options.only) {
        println!("{:?}", lowspace::run(seed)?);
    }
    Ok(())
}

fn check<const D: usize>(name: &str, network: Network<D>, options: &Options) -> Result<()> {
    let case = Case::new(network, options.seed);
    let mut agreed = 0;
    for check in checks::all().iter().filter(|check| check.name.contains(&options.only)) {
        let outcome =
            check.run(&case).with_context(|| format!("{} on {name}, D = {D}", check.name))?;
        agreed += usize::from(outcome == Outcome::Agreed);
    }
    println!("{name}, D = {D}: {agreed} checks agreed");
    Ok(())
}
