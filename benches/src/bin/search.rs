//! The tables of docs/search.md. Parts: `greedy`, `bfs`, `ring`, `ring-components`,
//! `ring-points`, `ring-greedy`, `hops`.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use tg_base::random::Random;
use tg_benches::listing::Listing;
use tg_benches::{Table, fastest, millis, random_pairs, ratio, run_parts, time};
use tg_geom::{Network, Site, SiteId};
use tg_graph::{Bfs, BfsOptions, BfsTree, Components};
use tg_oracle::{ExactHops, LabelOracle, PointOracle};
use tg_spanner::Spanner;
use tg_workload::Workload;

const SITES: usize = 1_000_000;

fn main() -> Result<()> {
    run_parts(&[
        ("greedy", greedy),
        ("bfs", bfs),
        ("ring", ring_bfs),
        ("ring-components", ring_components),
        ("ring-points", ring_points),
        ("ring-greedy", ring_greedy),
        ("hops", hops),
    ])
}

/// A network that has no site tree yet.
fn fresh(sites: &[Site<2>]) -> Network<2> {
    Network::new(sites.to_vec()).expect("benchmark sites are valid")
}

/// The cells for the peer's time and its ratio to `ours`. `beacons` has too many links to list.
fn against(workload: Workload, ours: f64, peer: impl FnOnce() -> f64) -> [String; 2] {
    if workload == Workload::Beacons {
        return ["too many links".into(), String::new()];
    }
    let peer = peer();
    [millis(peer), ratio(peer, ours)]
}

fn greedy() -> Result<()> {
    let columns = ["workload", "edges a site", "greedy, ms", "listing, ms", "listing / greedy"];
    let table = Table::new("The greedy spanner at stretch 2, n = 10^6", &columns);
    for workload in Workload::ALL {
        let sites = workload.sites(SITES, 1);
        let (spanner, ours) = fastest(2, || Spanner::new(&fresh(&sites), 2.0));
        let edges = format!("{:.2}", spanner?.edge_count() as f64 / sites.len() as f64);
        let [peer, gain] = against(workload, ours, || fastest(2, || Listing::new(&sites)).1);
        table.row(&[workload.name().into(), edges, millis(ours), peer, gain]);
    }
    Ok(())
}

fn search(sites: &[Site<2>], root: SiteId, reverse: bool) -> BfsTree {
    let network = fresh(sites);
    let mut search = Bfs::new(&network);
    search.run(&[root], &BfsOptions::default().with_reverse(reverse));
    search.into_tree()
}

/// The peer: the hops of each site, from a plain search of the listed links.
fn search_listing(sites: &[Site<2>], root: SiteId) -> Vec<u32> {
    let Listing { graph, order } = Listing::new(sites);
    let mut queue = Vec::from_iter((0..).zip(&order).filter(|v| *v.1 == root.get()).map(|v| v.0));
    let mut hops = vec![u32::MAX; sites.len()];
    hops[queue[0] as usize] = 0;
    let mut done = 0;
    while let Some(&vertex) = queue.get(done) {
        done += 1;
        for &next in graph.successors(vertex) {
            if hops[next as usize] == u32::MAX {
                hops[next as usize] = hops[vertex as usize] + 1;
                queue.push(next);
            }
        }
    }
    let mut by_site = vec![0; sites.len()];
    order.iter().zip(hops).for_each(|(&site, hops)| by_site[site as usize] = hops);
    by_site
}

/// Of the 32 largest disks and the first 32 sites, the one whose search reaches the most.
fn best_root(network: &Network<2>, reverse: bool) -> SiteId {
    let mut by_radius: Vec<SiteId> = network.ids().collect();
    by_radius.select_nth_unstable_by_key(32, |&id| !network[id].radius.to_bits());
    let (mut search, options) = (Bfs::new(network), BfsOptions::default().with_reverse(reverse));
    let (mut best, mut seen) = ((0, SiteId::new(0)), vec![false; network.len()]);
    for root in by_radius.into_iter().take(32).chain(network.ids().take(32)) {
        // A site that an earlier root reached cannot reach more than that root.
        if !seen[root.index()] {
            let reached = search.run(&[root], &options).reached();
            reached.iter().for_each(|site| seen[site.index()] = true);
            best = best.max((reached.len(), root));
        }
    }
    best.1
}

fn bfs() -> Result<()> {
    let forward = ["workload", "reached", "direct, ms", "listing, ms", "listing / direct"];
    let columns = [&forward[..], &["reached in reverse", "reverse, ms"]].concat();
    let table = Table::new("BFS with the tree build, n = 10^6", &columns);
    for workload in Workload::ALL {
        let sites = workload.sites(SITES, 1);
        let network = fresh(&sites);
        let (root, reverse_root) = (best_root(&network, false), best_root(&network, true));
        let (tree, ours) = fastest(5, || search(&sites, root, false));
        let (back, reverse) = fastest(3, || search(&sites, reverse_root, true));
        let mut agrees = true;
        let [peer, gain] = against(workload, ours, || {
            let (hops, seconds) = fastest(2, || search_listing(&sites, root));
            agrees = network.ids().map(|id| tree.hops(id).unwrap_or(u32::MAX)).eq(hops);
            seconds
        });
        ensure!(agrees, "the peer has other hop counts on {}", workload.name());
        let [reached, back] = [tree, back].map(|tree| tree.reached().len().to_string());
        table.row(&[
            workload.name().into(),
            reached,
            millis(ours),
            peer,
            gain,
            back,
            millis(reverse),
        ]);
    }
    Ok(())
}

/// Even ids lie on the unit circle. Odd ids fill a disk of radius `width` at its centre, or its
/// rim if `hollow`, and have a radius of `reach` widths. The outer disks end 10^-9 short of it.
fn near_misses(count: usize, width: f64, hollow: bool, reach: f64) -> Vec<Site<2>> {
    let random = &mut Random::new(1);
    let site = |index: usize| {
        let (sin, cos) = random.uniform(0.0, TAU).sin_cos();
        let inner = width * if hollow { 1.0 } else { random.uniform(0.0, 1.0).sqrt() };
        let (away, radius) = [(1.0, 1.0 - width - 1e-9), (inner, reach * width)][index % 2];
        Site::new([away * cos, away * sin], radius)
    };
    (0..count).map(site).collect()
}

/// A named computation that says whether it found the ring and the cluster apart.
type Contestant<'a> = (&'a str, &'a dyn Fn(&[Site<2>]) -> bool);

fn ring(contestants: &[Contestant]) -> Result<()> {
    let title = "A ring of near misses: ms at n = 10^5 and 10^6, and the growth";
    let columns = ["cluster"].into_iter().chain(contestants.iter().map(|contestant| contestant.0));
    let table = Table::new(title, &Vec::from_iter(columns));
    let clusters = [
        ("one point", 0.0, false, 0.0),
        ("tiny disk", 1e-6, false, 2.0),
        ("tiny disk, short ranges", 1e-6, false, 0.02),
        ("wide disk", 0.3, false, 2.0),
        ("wide disk, short ranges", 0.3, false, 0.02),
        ("wide circle, short ranges", 0.3, true, 0.02),
    ];
    for (name, width, hollow, reach) in clusters {
        let sizes = [SITES / 10, SITES].map(|count| near_misses(count, width, hollow, reach));
        let mut row = vec![name.to_owned()];
        for (_, splits) in contestants {
            let [(first, small), (second, large)] =
                sizes.each_ref().map(|sites| fastest(3, || splits(sites)));
            ensure!(first && second, "{name} was not found as two halves");
            row.push(format!("{:.1}, {}: {}", small * 1e3, millis(large), ratio(large, small)));
        }
        table.row(&row);
    }
    Ok(())
}

fn ring_bfs() -> Result<()> {
    let splits = |sites: &[Site<2>], root, reverse| {
        search(sites, SiteId::new(root), reverse).reached().len() == sites.len() / 2
    };
    ring(&[
        ("BFS from the ring", &|sites| splits(sites, 0, false)),
        ("reverse BFS from the cluster", &|sites| splits(sites, 1, true)),
    ])
}

fn ring_components() -> Result<()> {
    ring(&[("components", &|sites| Components::new(&fresh(sites)).count() == 2)])
}

/// The first site of the ring asks about a point at each site of the cluster.
fn ring_points() -> Result<()> {
    ring(&[("points", &|sites| {
        let network = fresh(sites);
        let queries = Vec::from_iter(
            sites.iter().skip(1).step_by(2).map(|site| (SiteId::new(0), site.position)),
        );
        let answers =
            PointOracle::new(&network, LabelOracle::build(&network)).reaches_batch(&queries);
        answers.is_ok_and(|answers| !answers.contains(&true))
    })])
}

fn ring_greedy() -> Result<()> {
    let is_split =
        |spanner: Spanner| spanner.edges().all(|(from, to)| from.get() % 2 == to.get() % 2);
    ring(&[("greedy spanner", &|sites| Spanner::new(&fresh(sites), 2.0).is_ok_and(is_split))])
}

fn hops() -> Result<()> {
    const PAIRS: usize = 400;
    let columns = ["workload", "reachable", "µs a pair", "with labels", "one source, with labels"];
    let table = Table::new("Exact hops, n = 10^5, 400 random pairs", &columns);
    for workload in Workload::ALL {
        let network = workload.network(SITES / 10, 1);
        let (oracle, pairs) = (LabelOracle::build(&network), random_pairs(network.len(), PAIRS, 2));
        let root = best_root(&network, false);
        let from_one: Vec<_> = pairs.iter().map(|pair| (root, pair.1)).collect();
        let filtered = ExactHops::new(&network).with_oracle(&oracle);
        let (expected, plain) = time(|| ExactHops::new(&network).hops_batch(&pairs));
        let (answers, skipping) = time(|| filtered.hops_batch(&pairs));
        ensure!(answers == expected, "the oracle changed an answer on {}", workload.name());
        let shared = time(|| filtered.hops_batch(&from_one)).1;
        let reachable = format!("{}%", answers.iter().flatten().count() * 100 / PAIRS);
        let each = [plain, skipping, shared].map(|all| format!("{:.1}", all * 1e6 / PAIRS as f64));
        table.row(&[&[workload.name().into(), reachable], &each[..]].concat());
    }
    Ok(())
}
