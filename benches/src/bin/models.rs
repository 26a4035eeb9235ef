//! Link models, gateways and links, for docs/links.md.
//!
//! Parts: `commands`, `listing`.

use anyhow::{Result, ensure};
use tg_benches::listing::Listing;
use tg_benches::process::{program, race, scratch, site_file};
use tg_benches::{Table, fastest, millis, ratio, run_parts};
use tg_geom::Network;
use tg_graph::Graph;
use tg_workload::Workload;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const MILLION: usize = 1_000_000;

fn main() -> Result<()> {
    run_parts(&[("commands", commands), ("listing", listing)])
}

fn commands() -> Result<()> {
    let columns =
        ["workload", "summary", "components --two-way", "gateways, 100 roots", "links --count"];
    let table = Table::new("Whole runs on 10^6 sites, from CSV to CSV", &columns);
    let output = scratch("output.csv")?;
    for workload in Workload::ALL {
        let file = site_file(workload, MILLION)?;
        let mut gateways = program("tg", [&"gateways", &file, &"-o", &output])?;
        gateways.args((0..100).map(|root| (root * 9973).to_string()));
        let [summary, others @ ..] = race(
            5,
            [
                program("tg", [&"summary", &file])?,
                program("tg", [&"components", &file, &"--two-way", &"-o", &output])?,
                gateways,
                program("tg", [&"links", &file, &"--count", &"-o", &output])?,
            ],
        )?;
        let others = others
            .map(|run| format!("{}, {}", ratio(run.seconds, summary.seconds), run.megabytes()));
        table.row(&[&[workload.name().into(), summary.millis()], &others[..]].concat());
    }
    Ok(())
}

fn listing() -> Result<()> {
    let columns = ["workload", "links", "tg, ms", "kiddo, ms", "speed-up"];
    let table = Table::new("Links of 10^6 sites into compressed rows, tree included", &columns);
    for workload in Workload::ALL.into_iter().filter(|&workload| workload != Workload::Beacons) {
        let sites = workload.network(MILLION, 1).sites().to_vec();
        let runs = if workload == Workload::Dense { 2 } else { 5 };
        let list = || {
            Network::new(sites.clone())
                .map(|network| Graph::from(&network).list_links().edge_count())
        };
        let (links, ours) = fastest(runs, list);
        let (listed, theirs) =
            fastest(runs, || Listing::new(&sites).graph.edge_count() - sites.len());
        let links = links?;
        ensure!(links == listed, "tg lists {links} links and the peer {listed}");
        table.row(&[
            workload.name().into(),
            links.to_string(),
            millis(ours),
            millis(theirs),
            ratio(theirs, ours),
        ]);
    }
    Ok(())
}
