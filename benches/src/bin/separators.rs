//! The figures of docs/papers/separators.md. Its parts are `cuts`, `builds`, `hard` and `queries`.

use anyhow::{Context, Result, bail};
use tg_base::memory::Bytes;
use tg_benches::listing::Listing;
use tg_benches::{
    Table, fastest, in_child, peak_bytes, random_pairs, ratio, report_to_parent, run_parts, time,
};
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;
use tg_oracle::{AreaOracle, BuildOptions, CliqueOracle, ReachOracle, SampledOracle};
use tg_separator::{AreaSeparator, Ball, CliqueSeparator, Side};
use tg_workload::{Workload, hard};

const SITES: usize = 100_000;

/// Each family, with the exponent of n in its theorem's space.
const FAMILIES: [(&str, f64); 3] = [("clique", 1.5), ("area", 1.5), ("sampled", 5.0 / 3.0)];

fn main() -> Result<()> {
    report_to_parent(measure_build)?;
    run_parts(&[("cuts", cuts), ("builds", builds), ("hard", hard_builds), ("queries", queries)])
}

fn build(family: &str, network: &Network<2>) -> Result<Box<dyn ReachOracle>> {
    let options = BuildOptions::default();
    Ok(match family {
        "clique" => Box::new(CliqueOracle::build(network, &options)?),
        "area" => Box::new(AreaOracle::build(network, &options)?),
        _ => Box::new(SampledOracle::build(network, &options)?),
    })
}

fn cuts() -> Result<()> {
    let columns = [
        "workload",
        "sites",
        "cliques / √n",
        "larger side",
        "area: sites cut / √n",
        "area: larger side",
    ];
    let table = Table::new("Separators, each after its `check`", &columns);
    for workload in Workload::ALL {
        for size in [1000, 10_000, 100_000, 1_000_000] {
            let network = workload.network(size, 1);
            let (cliques, area) =
                (CliqueSeparator::of_network(&network), AreaSeparator::new(&network));
            cliques.check(&Ball::of_network(&network))?;
            area.check(&network)?;
            let n = network.len() as f64;
            let count =
                |side: Side| area.sides().iter().filter(|&&found| found == side).count() as f64;
            table.row(&[
                workload.name().to_owned(),
                size.to_string(),
                format!("{:.2}", cliques.cliques().len() as f64 / n.sqrt()),
                format!("{:.0}%", 100.0 * cliques.balance()),
                format!("{:.2}", count(Side::Separator) / n.sqrt()),
                format!("{:.0}%", 100.0 * count(Side::A).max(count(Side::B)) / n),
            ]);
        }
    }
    Ok(())
}

/// The seconds, bytes and peak memory of one build.
fn measure_build(arguments: &[String]) -> Result<Vec<f64>> {
    let [family, workload] = arguments else { bail!("expected a family and a workload") };
    let network = Workload::from_name(workload).context("no such workload")?.network(SITES, 1);
    let (oracle, seconds) = time(|| build(family, &network));
    Ok(vec![seconds, oracle?.bytes() as f64, peak_bytes()?])
}

fn builds() -> Result<()> {
    let columns = ["family", "workload", "build", "bytes", "peak", "growth from 10^4", "theorem"];
    let table = Table::new("Builds at 10^5 sites", &columns);
    for (family, exponent) in FAMILIES {
        for workload in Workload::ALL {
            let figures = in_child(&[family, workload.name()])?;
            let smaller = build(family, &workload.network(SITES / 10, 1))?.bytes() as f64;
            table.row(&[
                format!("`{family}`"),
                workload.name().to_owned(),
                format!("{:.2} s", figures[0]),
                Bytes(figures[1] as u64).to_string(),
                Bytes(figures[2] as u64).to_string(),
                format!("n^{:.2}", (figures[1] / smaller).log10()),
                format!("n^{exponent:.2}"),
            ]);
        }
    }
    Ok(())
}

fn hard_builds() -> Result<()> {
    let columns = ["network", "family", "build", "growth", "bytes", "growth"];
    let table = Table::new("Hard networks at 10^5 sites, with the growth from 10^4", &columns);
    for (name, network) in ["ring", "cross"].into_iter().zip([hard::ring, hard::cross]) {
        for (family, _) in FAMILIES {
            let [(small, early), (large, late)] = [SITES / 10, SITES].map(|count| {
                let network = network(count);
                fastest(2, || build(family, &network).map(|oracle| oracle.bytes() as f64))
            });
            let (small, large) = (small?, large?);
            table.row(&[
                name.to_owned(),
                format!("`{family}`"),
                format!("{late:.2} s"),
                ratio(late, early),
                Bytes(large as u64).to_string(),
                ratio(large, small),
            ]);
        }
    }
    Ok(())
}

/// The peer: a breadth-first search of the listed links for each pair, which stops at the target.
fn search_each(graph: &Digraph, pairs: &[(u32, u32)]) -> Vec<bool> {
    let (mut seen_in, mut queue) = (vec![usize::MAX; graph.vertex_count()], Vec::new());
    let search = |(round, &(from, to)): (usize, &(u32, u32))| {
        queue.clear();
        queue.push(from);
        seen_in[from as usize] = round;
        let mut done = 0;
        while done < queue.len() && seen_in[to as usize] != round {
            for &next in graph.successors(queue[done]) {
                if std::mem::replace(&mut seen_in[next as usize], round) != round {
                    queue.push(next);
                }
            }
            done += 1;
        }
        seen_in[to as usize] == round
    };
    pairs.iter().enumerate().map(search).collect()
}

fn queries() -> Result<()> {
    let columns = ["workload", "pairs with a path", "search", "`clique`", "`area`", "`sampled`"];
    let table = Table::new("A random pair at 10^5 sites, on one thread", &columns);
    for workload in [Workload::Diodes, Workload::Critical, Workload::Towns] {
        let network = workload.network(SITES, 1);
        let pairs = random_pairs(network.len(), 200_000, 1);
        let Listing { graph, order } = Listing::new(network.sites());
        let mut vertices = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&id, vertex)| vertices[id as usize] = vertex);
        let on_graph =
            |&(from, to): &(SiteId, SiteId)| (vertices[from.index()], vertices[to.index()]);
        let searched: Vec<_> = pairs[..1000].iter().map(on_graph).collect();
        let (expected, seconds) = fastest(2, || search_each(&graph, &searched));
        let search = seconds / searched.len() as f64;

        let share = expected.iter().filter(|&&found| found).count() as f64 / expected.len() as f64;
        let mut row = vec![
            workload.name().to_owned(),
            format!("{:.0}%", 100.0 * share),
            format!("{:.0} µs", 1e6 * search),
        ];
        for (family, _) in FAMILIES {
            let oracle = build(family, &network)?;
            let (answers, seconds) = fastest(3, || oracle.reaches_batch(&pairs));
            anyhow::ensure!(answers.starts_with(&expected), "{family} disagrees with the search");
            let each = seconds / pairs.len() as f64;
            row.push(ratio(search, each));
        }
        table.row(&row);
    }
    Ok(())
}
