//! The `planar` and `planar-linear` families against the brute force.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_oracle::{
    BuildError, BuildOptions, Family, Network, PlanarLinearOracle, PlanarOracle, ReachOracle, Site,
    SiteId,
};
use tg_testkit::{BruteForce, Shape, seeded};
use tg_workload::{Workload, hard};

fn compare(network: &Network<2>) {
    let truth = BruteForce::new(network);
    let oracle = PlanarOracle::build(network, &BuildOptions::default()).unwrap();
    let linear = PlanarLinearOracle::build(network, &BuildOptions::default()).unwrap();
    for from in network.ids() {
        let pairs: Vec<_> = network.ids().map(|to| (from, to)).collect();
        for (to, in_batch) in network.ids().zip(oracle.reaches_batch(&pairs)) {
            let expected = truth.reaches(from, to);
            let answers = [oracle.reaches(from, to), in_batch, linear.reaches(from, to)];
            assert_eq!(answers, [expected; 3], "{from} -> {to}");
        }
    }
    let stranger = SiteId::new(network.len() as u32);
    assert!(!oracle.reaches(stranger, stranger) && !linear.reaches(stranger, stranger));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn lattices_with_radii_7_and_12(count in 0..150usize, step in 1..8usize, seed: u64) {
        let random = &mut Random::new(seed);
        let steps = 8 * count.isqrt() / step + 1;
        let site = |_| {
            let position = [0, 1].map(|_| (random.below(steps) * step) as f64);
            Site::new(position, [7.0, 12.0][random.below(2)])
        };
        compare(&Network::new((0..count).map(site)).unwrap());
    }
}

#[test]
fn networks_near_the_threshold() {
    compare(&Shape::Narrow.network(600, 1));
    compare(&Workload::Critical.network(600, 1));
    compare(&Workload::Diodes.network(800, 1));
    compare(&hard::spiral(800));
}

#[test]
fn refusals_name_their_cause() {
    let tight = BuildOptions::default().with_max_memory(100);
    let sites = [7.0, 4.0, 5.0].map(|radius| Site::new([radius, 0.0], radius));
    let message =
        PlanarOracle::build(&Network::new(sites).unwrap(), &tight).unwrap_err().to_string();
    assert!(
        message.contains("site 0 has 1.75 times the radius of site 1; the labels"),
        "{message}"
    );

    // The first limit is too small for the plane graph, the second for the labels.
    let network = Workload::Diodes.network(2000, 1);
    for limit in [100, 810_000] {
        for family in [Family::Planar, Family::PlanarLinear] {
            let refused = family.build(&network, &BuildOptions::default().with_max_memory(limit));
            let Err(BuildError::Memory { family: name, estimate, .. }) = refused else { panic!() };
            assert!(name == family.name() && estimate > limit);
        }
    }
}

#[test]
fn the_oracle_is_the_same_for_every_thread_count() {
    let network = Workload::Diodes.network(20_000, 1);
    let build = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        format!(
            "{:?}",
            pool.install(|| PlanarOracle::build(&network, &BuildOptions::default()).unwrap())
        )
    };
    assert!(build(1) == build(3));
}
