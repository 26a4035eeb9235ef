//! `cargo xtask verify`: every construction against the exact brute force.

mod case;
mod checks;
mod lowspace;
mod shrink;
mod terrain;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tg_base::kernel::Kernel;
use tg_base::parallel;
use tg_geom::Network;
use tg_io::{AnyNetwork, Length, ReadOptions, Sites, with_network};
use tg_testkit::Shape;
use tg_workload::Workload;

use case::{Case, Check, Outcome};

/// The brute force lists every link, so it gets no more sites than this.
const MOST_SITES: u32 = 30_000;

#[derive(clap::Parser)]
pub struct Options {
    /// Site files to check, in place of the fixtures and the random networks
    files: Vec<PathBuf>,
    /// The radius of sites in those files that have none, such as 2km
    #[arg(long)]
    radius: Option<Length>,
    /// The seed of the random networks
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The sites in each random network
    #[arg(long, default_value_t = 150)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(MOST_SITES)))]
    size: u32,
    /// Run only the checks whose names contain this
    #[arg(long, default_value = "", hide_default_value = true)]
    only: String,
    /// Where to save the network of a mismatch
    #[arg(long, default_value = "target/mismatches")]
    save: PathBuf,
}

pub fn run(options: &Options) -> Result<()> {
    let networks = if options.files.is_empty() {
        let mut networks = read_all(&crate::fixtures::paths(), options)?;
        networks.extend(random_networks(options.size as usize, options.seed));
        networks
    } else {
        read_all(&options.files, options)?
    };
    // For each check, the networks of 1, 2 and 3 dimensions on which it agreed.
    let mut tally: BTreeMap<String, [usize; 3]> = BTreeMap::new();
    for (pass, kernel) in Kernel::available().iter().enumerate() {
        kernel.choose();
        let results = parallel::map(&networks, |(name, network)| {
            with_network!(network, |network| check_network(name, network, &checks::all(), options))
        });
        for result in results {
            let (dimension, agreed) =
                result.with_context(|| format!("{} kernel", kernel.name()))?;
            for check in agreed.into_iter().filter(|_| pass == 0) {
                tally.entry(check).or_default()[dimension - 1] += 1;
            }
        }
        println!("{} kernel: no mismatch on {} networks", kernel.name(), networks.len());
    }
    println!("\n{:<44} D=1  D=2  D=3", "networks on which each check applied");
    for (check, [line, plane, space]) in &tally {
        println!("{check:<43} {line:>4} {plane:>4} {space:>4}");
    }
    let wants_lowspace = options.files.is_empty() && "lowspace".contains(&options.only);
    let wants_terrain = options.files.is_empty() && "terrain".contains(&options.only);
    ensure!(
        wants_lowspace || wants_terrain || !tally.is_empty(),
        "no check that applies matches --only {:?}",
        options.only
    );
    if wants_lowspace {
        for (check, graphs) in lowspace::run(options.seed)? {
            println!("{check:<43} {graphs:>4} graphs");
        }
    }
    if wants_terrain {
        for (check, pairs) in terrain::run(options.size as usize, options.seed)? {
            println!("{check:<43} {pairs:>4} pairs");
        }
    }
    Ok(())
}

fn read_all(paths: &[PathBuf], options: &Options) -> Result<Vec<(String, AnyNetwork)>> {
    let mut read_options = ReadOptions::default();
    read_options.radius = options.radius;
    let read = |path: &PathBuf| {
        let sites = Sites::read(path, &read_options)?;
        ensure!(
            sites.len() <= MOST_SITES as usize,
            "{} has {} sites, and the brute force takes at most {MOST_SITES}",
            path.display(),
            sites.len()
        );
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok((name, sites.network().clone()))
    };
    paths.iter().map(read).collect()
}

fn random_networks(size: usize, seed: u64) -> Vec<(String, AnyNetwork)> {
    let mut networks = Vec::new();
    for shape in Shape::ALL {
        let name = |dimension: usize| format!("{shape:?}-{dimension}d").to_lowercase();
        networks.push((name(1), AnyNetwork::Line(shape.network(size, seed))));
        networks.push((name(2), AnyNetwork::Plane(shape.network(size, seed))));
        networks.push((name(3), AnyNetwork::Space(shape.network(size, seed))));
    }
    for workload in Workload::ALL {
        let name = format!("random-{}", workload.name());
        networks.push((name, AnyNetwork::Plane(workload.network(size, seed))));
    }
    for region in 0..4 {
        let globe = tg_testkit::globe(size, seed.wrapping_add(region));
        networks.push((format!("globe-{region}"), AnyNetwork::Space(globe)));
    }
    networks
}

/// The dimension, and the names of the checks that applied and agreed.
fn check_network<const D: usize>(
    name: &str,
    network: &Network<D>,
    checks: &[Check<D>],
    options: &Options,
) -> Result<(usize, Vec<String>)> {
    let case = Case::new(network.clone(), options.seed);
    let mut agreed = Vec::new();
    for check in checks.iter().filter(|check| check.name.contains(&options.only)) {
        match check.run(&case) {
            Ok(Outcome::Agreed) => agreed.push(check.name.clone()),
            Ok(Outcome::NotApplicable) => {}
            Err(first) => {
                let small = shrink::shrink(&case, check);
                let path = save(&options.save, name, &small.network)?;
                bail!(
                    "{} is wrong on {name} (seed {}). On the {} sites saved in {}: {:#}",
                    check.name,
                    options.seed,
                    small.network.len(),
                    path.display(),
                    check.run(&small).err().unwrap_or(first),
                );
            }
        }
    }
    Ok((D, agreed))
}

fn save<const D: usize>(folder: &Path, name: &str, network: &Network<D>) -> Result<PathBuf> {
    let path = folder.join(format!("{name}.csv"));
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(&path, shrink::site_file(network)))
        .with_context(|| format!("cannot save a mismatch in {}", path.display()))?;
    Ok(path)
}
