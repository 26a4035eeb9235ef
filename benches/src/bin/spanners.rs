//! The tables of docs/papers/spanners.md. Parts: critical, dense, towns, stretch, hard, bfs, diagram.

use anyhow::{Context, Result, bail, ensure};
use tg_base::memory::Bytes;
use tg_base::random::Random;
use tg_benches::{
    Table, fastest, in_child, millis, peak_bytes, ratio, report_to_parent, run_parts, time, wanted,
};
use tg_geom::plane::PowerDiagram;
use tg_geom::{Network, Site, SiteId};
use tg_graph::{Bfs, BfsOptions};
use tg_spanner::{Spanner, SpannerMethod};
use tg_workload::{Workload, hard};

const SMALL: usize = 10_000;
const LARGE: usize = 100_000;
const WORKLOADS: [Workload; 3] = [Workload::Critical, Workload::Dense, Workload::Towns];

fn main() -> Result<()> {
    report_to_parent(build_once)?;
    for name in WORKLOADS.map(Workload::name).into_iter().filter(|name| wanted(name)) {
        growth(name)?;
    }
    run_parts(&[("stretch", stretches), ("hard", hard), ("bfs", searches), ("diagram", diagrams)])
}

fn network(name: &str, count: usize) -> Result<Network<2>> {
    let random = &mut Random::new(1);
    let mut site = |index: usize| match name {
        // Positions and radii over 70 orders of magnitude.
        "exponential" => {
            let scale = 10f64.powf(random.uniform(-30.0, 40.0));
            let position = [(); 2].map(|()| scale * random.uniform(0.5, 1.0));
            Some(Site::new(position, scale * random.uniform(0.1, 1.6)))
        }
        "lattice" => Some(Site::new([index % 1000, index / 1000].map(|v| v as f64), 1.0)),
        _ => None,
    };
    match Workload::from_name(name) {
        Some(workload) => Ok(workload.network(count, 1)),
        None if name == "ring" => Ok(hard::ring(count)),
        None if name == "arc" => Ok(hard::arc(count)),
        None => {
            let sites: Option<Vec<_>> = (0..count).map(&mut site).collect();
            Ok(Network::new(sites.context("no such network")?)?)
        }
    }
}

struct Build {
    seconds: f64,
    peak: f64,
    edges_a_site: f64,
    /// NaN unless it was checked.
    stretch: f64,
}

fn build_once(arguments: &[String]) -> Result<Vec<f64>> {
    let [name, count, method, stretch, check] = arguments else { bail!("five arguments") };
    let (network, method, stretch) =
        (network(name, count.parse()?)?, method.parse()?, stretch.parse()?);
    // A copy has no site tree, so each run builds all that it needs.
    let build = || Spanner::with_method(&network.clone(), stretch, method);
    let (mut spanner, mut seconds) = time(build);
    let peak = peak_bytes()?;
    if seconds < 0.5 {
        (spanner, seconds) = fastest(3, build);
    }
    let spanner = spanner?;
    let measured = if check.parse()? { spanner.check(&network)? } else { f64::NAN };
    Ok(vec![seconds, peak, spanner.edge_count() as f64 / network.len() as f64, measured])
}

fn build(name: &str, count: usize, method: SpannerMethod, t: f64, check: bool) -> Result<Build> {
    let (count, t, check) = (count.to_string(), t.to_string(), check.to_string());
    let [seconds, peak, edges_a_site, stretch] =
        in_child(&[name, &count, method.name(), &t, &check])?[..]
    else {
        bail!("four figures")
    };
    Ok(Build { seconds, peak, edges_a_site, stretch })
}

fn growth(name: &str) -> Result<()> {
    let columns = [
        "network",
        "method",
        "10^4, ms",
        "10^5, ms",
        "growth",
        "against greedy",
        "edges a site",
        "measured stretch",
        "peak memory",
    ];
    let (table, mut greedy) = (Table::new("Stretch 2", &columns), None);
    for &method in SpannerMethod::ALL {
        let small = build(name, SMALL, method, 2.0, false)?;
        let large = build(name, LARGE, method, 2.0, true)?;
        table.row(&[
            name.into(),
            method.name().into(),
            millis(small.seconds),
            millis(large.seconds),
            ratio(large.seconds, small.seconds),
            ratio(large.seconds, *greedy.get_or_insert(large.seconds)),
            format!("{:.1}", large.edges_a_site),
            format!("{:.3}", large.stretch),
            Bytes(large.peak as u64).to_string(),
        ]);
    }
    Ok(())
}

/// A table with a column for each method.
fn by_method(title: &str, first: &str) -> Table {
    let names = SpannerMethod::ALL.iter().map(|method| method.name());
    Table::new(title, &Vec::from_iter([first].into_iter().chain(names)))
}

fn row(table: &Table, first: &str, cell: impl Fn(SpannerMethod) -> Result<String>) -> Result<()> {
    let cells = SpannerMethod::ALL.iter().map(|&method| cell(method));
    table.row(&[Ok(first.into())].into_iter().chain(cells).collect::<Result<Vec<_>>>()?);
    Ok(())
}

fn stretches() -> Result<()> {
    let table = by_method("dense, 10^4 sites: edges a site / measured stretch / ms", "t");
    [1.1, 1.5, 2.0, 4.0].into_iter().try_for_each(|t| {
        row(&table, &t.to_string(), |method| {
            let Build { seconds, edges_a_site, stretch, .. } =
                build("dense", SMALL, method, t, true)?;
            Ok(format!("{edges_a_site:.1} / {stretch:.3} / {}", millis(seconds)))
        })
    })
}

fn hard() -> Result<()> {
    let table = by_method("Stretch 2: ms at 10^5 sites (growth from 10^4)", "network");
    ["beacons", "ring", "arc", "exponential"].into_iter().try_for_each(|name| {
        row(&table, name, |method| {
            let small = build(name, SMALL, method, 2.0, false)?.seconds;
            let large = build(name, LARGE, method, 2.0, false)?.seconds;
            Ok(format!("{} ({})", millis(large), ratio(large, small)))
        })
    })
}

fn searches() -> Result<()> {
    let columns = ["network", "reached", "direct, ms", "along greedy, ms", "along ratio, ms"];
    let table = Table::new("BFS on 10^5 sites, given the site tree or the 2-spanner", &columns);
    for workload in WORKLOADS {
        let (network, options) = (workload.network(LARGE, 1), BfsOptions::default());
        let mut direct = Bfs::new(&network);
        let reach = |&root: &SiteId| direct.run(&[root], &options).reached().len();
        let roots = [network.ids().take(20).max_by_key(reach).context("no sites")?];
        let (tree, seconds) = fastest(3, || tg_graph::bfs(&network, roots[0]));
        let mut cells =
            vec![workload.name().into(), tree.reached().len().to_string(), millis(seconds)];
        for method in [SpannerMethod::Greedy, SpannerMethod::Ratio] {
            let spanner = Spanner::with_method(&network, 2.0, method)?;
            let (along, seconds) = fastest(3, || spanner.bfs(&network, &roots, &options));
            ensure!(network.ids().all(|id| along.hops(id) == tree.hops(id)), "the hops differ");
            cells.push(millis(seconds));
        }
        table.row(&cells);
    }
    Ok(())
}

fn diagrams() -> Result<()> {
    let columns = ["network", "build, ms", "growth", "look-up, ns", "growth", "bytes a site"];
    let table = Table::new("Power diagram of 10^5 sites (growth from 10^4)", &columns);
    for name in ["critical", "towns", "lattice", "ring", "exponential"] {
        let measure = |count: usize| -> Result<(f64, f64, usize)> {
            let network = network(name, count)?;
            let (diagram, build) = fastest(3, || PowerDiagram::new(&network));
            let points = network.sites().iter().map(|site| site.position);
            let (_, all) = fastest(3, || points.clone().flat_map(|p| diagram.nearest(&p)).max());
            Ok((build, all / count as f64, diagram.bytes() / count))
        };
        let (small, (build, look_up, bytes)) = (measure(SMALL)?, measure(LARGE)?);
        table.row(&[
            name.into(),
            millis(build),
            ratio(build, small.0),
            format!("{:.0}", look_up * 1e9),
            ratio(look_up, small.1),
            bytes.to_string(),
        ]);
    }
    Ok(())
}
