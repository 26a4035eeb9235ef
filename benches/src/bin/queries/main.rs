//! The default path inside one process, for docs/performance.md.
//!
//! Parts: `kernels`, `build`, `pairs`.

mod peers;

use anyhow::{Result, ensure};
use tg_base::kernel::Kernel;
use tg_base::random::Random;
use tg_benches::process::{program, race, site_file};
use tg_benches::{Table, in_turns, millis, random_pairs, ratio, run_parts, time};
use tg_geom::{Network, SiteId};
use tg_graph::{Components, Digraph};
use tg_io::{ReadOptions, Sites, with_network};
use tg_oracle::{LabelOracle, ReachOracle};
use tg_workload::Workload;

use peers::{Floor, PlainLabels};

// The allocator of `tg` itself, for the peers as for the oracle.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const MILLION: usize = 1_000_000;

fn main() -> Result<()> {
    run_parts(&[("kernels", kernels), ("build", build), ("pairs", pairs)])
}

/// What `tg summary` does, under each kernel.
fn kernels() -> Result<()> {
    let kernels = Kernel::available();
    let names = kernels.iter().map(|kernel| kernel.name());
    let columns: Vec<&str> = ["workload"].into_iter().chain(names).collect();
    let title = "From CSV to components, 10^6 sites, and the time over that of the widest kernel";
    let table = Table::new(title, &columns);
    for workload in Workload::ALL {
        let file = site_file(workload, MILLION)?;
        let count = |kernel: &Kernel| -> Result<usize> {
            kernel.choose();
            let sites = Sites::read(&file, &ReadOptions::default())?;
            Ok(with_network!(sites.network(), |network| Components::new(network).count()))
        };
        let counts = kernels.iter().map(count).collect::<Result<Vec<_>>>()?;
        ensure!(counts.iter().all(|&count| count == counts[0]), "the kernels find {counts:?}");
        let times = in_turns(4, kernels, count);
        let cell =
            |&seconds: &f64| format!("{} ms ({})", millis(seconds), ratio(seconds, times[0]));
        table.row(&Vec::from_iter(
            [workload.name().to_owned()].into_iter().chain(times.iter().map(cell)),
        ));
    }
    kernels[0].choose();
    Ok(())
}

fn build() -> Result<()> {
    let columns = ["workload", "components", "DAG and labels, ms", "of tg summary", "bytes a site"];
    let table = Table::new("Building labels, 10^6 sites", &columns);
    for workload in Workload::ALL {
        let [summary] = race(5, [program("tg", [&"summary", &site_file(workload, MILLION)?])?])?;
        let components = Components::new(&workload.network(MILLION, 1));
        // Each copy has yet to build its DAG.
        let mut runs = [(); 3]
            .map(|()| components.clone())
            .map(|copy| time(|| LabelOracle::from_components(&copy)));
        runs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (oracle, seconds) = &runs[1];
        table.row(&[
            workload.name().into(),
            components.count().to_string(),
            millis(*seconds),
            ratio(*seconds, summary.seconds),
            format!("{:.0}", oracle.bytes() as f64 / MILLION as f64),
        ]);
    }
    Ok(())
}

fn pairs() -> Result<()> {
    let columns =
        ["workload", "pairs", "yes", "labels", "floor", "plain 2-hop", "over floor", "speed-up"];
    let table =
        Table::new("Nanoseconds a pair, in batches of 10^6 on one thread, 10^6 sites", &columns);
    for workload in Workload::ALL {
        let network = workload.network(MILLION, 1);
        let components = Components::new(&network);
        let oracle = LabelOracle::from_components(&components);
        let (floor, plain) = (Floor::new(&components), PlainLabels::new(&components));
        let sets = [
            ("random", random_pairs(network.len(), MILLION, 1)),
            ("reachable", reachable_pairs(&components)),
            ("nearby", nearby_pairs(&network)),
        ];
        for (name, pairs) in sets {
            let answers = oracle.reaches_batch(&pairs);
            ensure!(answers == plain.batch(&pairs), "the labels disagree on {name} pairs");
            let batches: [&dyn Fn() -> Vec<bool>; 3] =
                [&|| oracle.reaches_batch(&pairs), &|| floor.batch(&pairs), &|| {
                    plain.batch(&pairs)
                }];
            let times = in_turns(4, &batches, |batch| batch());
            let [ours, least, theirs] = [times[0], times[1], times[2]];
            let yes = answers.iter().filter(|&&yes| yes).count() as f64 / MILLION as f64;
            let mut cells =
                vec![workload.name().into(), name.into(), format!("{:.0}%", 100.0 * yes)];
            cells.extend([ours, least, theirs].map(|seconds| format!("{:.1}", seconds * 1e3)));
            cells.extend([ratio(ours, least), ratio(theirs, ours)]);
            table.row(&cells);
        }
    }
    Ok(())
}

/// A random target, and a site from anywhere on a random walk back from it through the DAG.
fn reachable_pairs(components: &Components) -> Vec<(SiteId, SiteId)> {
    let (of_sites, random) = (components.of_sites(), &mut Random::new(2));
    let members = Digraph::collect(components.count(), of_sites.iter().map(|c| c.get()).zip(0..));
    let any = |random: &mut Random, items: &[u32]| items.get(random.below(items.len())).copied();
    let pair = |_| {
        let to = random.below(of_sites.len());
        let back = |&vertex: &u32| any(random, components.reversed_dag().successors(vertex));
        let walk: Vec<u32> = std::iter::successors(Some(of_sites[to].get()), back).collect();
        let from = any(random, &walk).and_then(|vertex| any(random, members.successors(vertex)));
        from.map(|from| (SiteId::new(from), SiteId::new(to as u32)))
    };
    (0..MILLION).filter_map(pair).collect()
}

/// A random site, and one at most 32 places from it in the order of the site tree.
fn nearby_pairs(network: &Network<2>) -> Vec<(SiteId, SiteId)> {
    let (ids, mut random) = (network.tree().ids(), Random::new(3));
    let pair = |_| {
        let slot = 32 + random.below(ids.len() - 64);
        (ids[slot], ids[slot + random.below(65) - 32])
    };
    (0..MILLION).map(pair).collect()
}
