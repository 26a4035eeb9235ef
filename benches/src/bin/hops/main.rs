//! The figures of docs/hops.md. For exact hops its parts are `peer`, `counts`, `growth`, `choice`,
//! `labels` and the path of a site file. For the approximate oracle they are `oracle` (critical and
//! towns), `others` (heavy, diodes and beacons), `dense` and `epsilon`.

mod choice;
mod exact;

use anyhow::{Context, Result, bail, ensure};
use tg_base::memory::Bytes;
use tg_benches::{
    Table, fastest, in_child, peak_bytes, random_pairs, ratio, report_to_parent, run_parts, time,
    wanted,
};
use tg_geom::{Network, SiteId};
use tg_oracle::{ApproximateHops, BuildOptions, ExactHops, HopOracle, LabelOracle, ReachOracle};
use tg_workload::Workload;

const SITES: usize = 100_000;

/// The pairs that the oracle is timed on. They are too many for its data to stay in a cache.
const PAIRS: usize = 200_000;

/// The pairs that are searched too, for the peer's time and for the error.
const SEARCHED: usize = 1000;

fn main() -> Result<()> {
    report_to_parent(measure)?;
    run_parts(&[
        ("peer", exact::against_peer),
        ("counts", exact::against_searches),
        ("growth", choice::growth),
        ("choice", choice::against_each_method),
        ("labels", exact::labels),
        ("labels", choice::longest_labels),
    ])?;
    let mut files = std::env::args().skip(1).filter(|part| std::path::Path::new(part).is_file());
    files.try_for_each(|file| exact::own_file(&file))?;
    let (main, epsilon) = ([Workload::Critical, Workload::Towns], 0.25);
    if wanted("oracle") {
        report(&main.map(|workload| (workload, epsilon)))?;
    }
    if wanted("others") {
        let others = [Workload::Heavy, Workload::Diodes, Workload::Beacons];
        report(&others.map(|workload| (workload, epsilon)))?;
    }
    if wanted("dense") {
        report(&[(Workload::Dense, epsilon)])?;
    }
    if wanted("epsilon") {
        report(&main.map(|workload| [(workload, 0.0), (workload, 2.0)]).concat())?;
    }
    Ok(())
}

fn report(runs: &[(Workload, f64)]) -> Result<()> {
    let columns = [
        "workload",
        "ε",
        "build",
        "bytes",
        "peak",
        "search",
        "oracle",
        "pays off from",
        "mean hops",
        "mean error",
        "worst error",
    ];
    let table = Table::new("Pairs with a path, at 10^5 sites", &columns);
    for (workload, epsilon) in runs {
        let figures = in_child(&[workload.name(), &epsilon.to_string()])?;
        let [build, bytes, peak, search, oracle, hops, error, worst] = figures[..] else {
            bail!("expected eight figures")
        };
        // Queries share out over the threads as the build does.
        let saving = (search - oracle) / rayon::current_num_threads() as f64;
        table.row(&[
            workload.name().to_owned(),
            epsilon.to_string(),
            format!("{build:.1} s"),
            Bytes(bytes as u64).to_string(),
            Bytes(peak as u64).to_string(),
            format!("{:.0} µs", 1e6 * search),
            format!("{:.2} µs ({})", 1e6 * oracle, ratio(search, oracle)),
            format!("{:.0} pairs", build / saving),
            format!("{hops:.1}"),
            format!("+{error:.2}"),
            format!("+{worst}"),
        ]);
    }
    Ok(())
}

/// Uniform among the pairs of different sites that have a path.
fn reachable_pairs(network: &Network<2>) -> Vec<(SiteId, SiteId)> {
    let labels = LabelOracle::build(network);
    let drawn = (1..).flat_map(|seed| random_pairs(network.len(), PAIRS, seed));
    drawn.filter(|&(from, to)| from != to && labels.reaches(from, to)).take(PAIRS).collect()
}

fn measure(arguments: &[String]) -> Result<Vec<f64>> {
    let [workload, epsilon] = arguments else { bail!("expected a workload and an epsilon") };
    let network = Workload::from_name(workload).context("no such workload")?.network(SITES, 1);
    let epsilon: f64 = epsilon.parse()?;
    let (oracle, build) =
        time(|| ApproximateHops::build(&network, epsilon, &BuildOptions::default()));
    let (oracle, peak) = (oracle?, peak_bytes()?);

    let pairs = reachable_pairs(&network);
    let (answers, asking) = fastest(3, || oracle.hops_batch(&pairs));
    let exact = ExactHops::new(&network);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (truths, searching) = one_thread.install(|| time(|| exact.hops_batch(&pairs[..SEARCHED])));

    let (mut hops, mut error, mut worst) = (0.0, 0.0, 0.0f64);
    for (answer, truth) in answers.into_iter().zip(truths) {
        let (answer, truth) = answer.zip(truth).context("a path was missed")?;
        let (excess, truth) = (f64::from(answer) - f64::from(truth), f64::from(truth));
        ensure!((0.0..=epsilon * truth + 1.0).contains(&excess), "{answer} for {truth} hops");
        (hops, error, worst) = (hops + truth, error + excess, worst.max(excess));
    }
    let [search, hops, error] = [searching, hops, error].map(|total| total / SEARCHED as f64);
    Ok(vec![build, oracle.bytes() as f64, peak, search, asking / PAIRS as f64, hops, error, worst])
}
