//! Each stage of the default path under criterion, for tuning: `cargo bench -p tg-benches`.

use criterion::{BatchSize, Criterion};
use tg_benches::listing::Listing;
use tg_benches::random_pairs;
use tg_graph::Components;
use tg_oracle::{LabelOracle, ReachOracle};
use tg_workload::Workload;

const SITES: usize = 100_000;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for workload in Workload::ALL {
        let mut group = criterion.benchmark_group(workload.name());
        let treeless = workload.network(SITES, 1);
        let network = treeless.clone();
        let components = Components::new(&network);
        let oracle = LabelOracle::build(&network);
        let pairs = random_pairs(network.len(), SITES, 1);

        group.bench_function("tree", |b| {
            b.iter_batched_ref(
                || treeless.clone(),
                |copy| copy.tree().nodes().len(),
                BatchSize::LargeInput,
            );
        });
        group.bench_function("components", |b| b.iter(|| Components::new(&network)));
        if workload != Workload::Beacons {
            group.bench_function("peer", |b| {
                b.iter(|| Listing::new(network.sites()).graph.strong_components())
            });
        }
        group.bench_function("labels", |b| {
            let build = |copy: &mut Components| LabelOracle::from_components(copy);
            b.iter_batched_ref(|| components.clone(), build, BatchSize::LargeInput);
        });
        group.bench_function("queries", |b| b.iter(|| oracle.reaches_batch(&pairs)));
    }
    criterion.final_summary();
}
