//! The `area`, `clique` and `sampled` oracles against brute force.

use proptest::prelude::*;
use tg_oracle::*;
use tg_testkit::{BruteForce, globe, networks, seeded};
use tg_workload::{Workload, hard};

fn pairs<const D: usize>(network: &Network<D>) -> impl Iterator<Item = (SiteId, SiteId)> {
    network.ids().flat_map(|from| network.ids().map(move |to| (from, to)))
}

fn assert_exact<const D: usize>(network: &Network<D>, oracles: &[&dyn ReachOracle]) {
    let truth = BruteForce::new(network);
    let (first, outside) = (SiteId::new(0), SiteId::new(network.len() as u32));
    for (index, oracle) in oracles.iter().enumerate() {
        for (from, to) in pairs(network) {
            assert_eq!(
                oracle.reaches(from, to),
                truth.reaches(from, to),
                "{index}: {from} -> {to}"
            );
        }
        let strays = [(first, outside), (outside, first), (outside, outside)];
        assert_eq!(oracle.reaches_batch(&strays), [false; 3]);
    }
}

fn options() -> BuildOptions {
    BuildOptions::default().with_max_memory(1 << 30)
}

fn assert_clique_exact<const D: usize>(network: &Network<D>) {
    assert_exact(network, &[&CliqueOracle::build(network, &options()).unwrap()]);
}

fn sampled(network: &Network<2>, exponent: f64, samples: usize) -> SampledOracle {
    let sampling = Sampling::default().with_exponent(exponent).with_samples(samples);
    SampledOracle::build_with(network, &options(), sampling).unwrap()
}

fn assert_all_exact(network: &Network<2>) {
    let area = AreaOracle::build(network, &options()).unwrap();
    let clique = CliqueOracle::build(network, &options()).unwrap();
    let usual = SampledOracle::build(network, &options()).unwrap();
    // With an exponent of 0 every path is short, so any sample will do.
    let (lists, mixed) = (sampled(network, 0.0, 0), sampled(network, 0.0, 5));
    assert_exact(network, &[&area, &clique, &usual, &lists, &mixed]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn exact_in_the_plane(network in networks::<2>(160)) {
        assert_all_exact(&network);
    }

    #[test]
    fn clique_is_exact_off_the_plane(line in networks::<1>(120), space in networks::<3>(120)) {
        assert_clique_exact(&line);
        assert_clique_exact(&space);
    }
}

#[test]
fn exact_on_workloads_and_the_globe() {
    for workload in Workload::ALL {
        [0, 1, 400].into_iter().for_each(|size| assert_all_exact(&workload.network(size, 2)));
    }
    (0..4).for_each(|seed| assert_clique_exact(&globe(200, seed)));
}

#[test]
fn chains_on_both_sides_of_a_byte_keep_their_order() {
    // Each disk just holds the origin, so all are one chain. On the line no link leads back.
    for count in [254, 255, 256, 257, 600] {
        let site = |index: i32| Site::new([1.1f64.powi(index), 0.0], 1.1f64.powi(index));
        let one_way = |index: i32| Site::new([2.1f64.powi(index - 120)], 2.1f64.powi(index - 120));
        assert_clique_exact(&Network::new((0..count).map(site)).unwrap());
        assert_clique_exact(&Network::new((0..count.min(270)).map(one_way)).unwrap());
    }
}

#[test]
fn lists_alone_find_exactly_the_short_paths() {
    // 100^(1 - 0.51) rounds up to 10 sites, and the largest of a path may be at either end.
    let row = Network::new((0..100).map(|x| Site::new([f64::from(x), 0.0], 1.0))).unwrap();
    let oracle = sampled(&row, 0.51, 0);
    for (from, to) in pairs(&row) {
        assert_eq!(oracle.reaches(from, to), from.get().abs_diff(to.get()) <= 2 * 9);
    }
    assert_eq!(oracle.error_probability(), 1.0);
    assert_exact(&row, &[&sampled(&row, 0.51, 1)]);
}

#[test]
fn the_seed_chooses_the_sample() {
    let network = Workload::Diodes.network(200, 1);
    let answers = |seed: u64| {
        let sampling = Sampling::default().with_exponent(1.0).with_samples(3);
        let oracle = SampledOracle::build_with(&network, &options().with_seed(seed), sampling);
        oracle.unwrap().reaches_batch(&pairs(&network).collect::<Vec<_>>())
    };
    assert!(answers(1) == answers(1) && answers(1) != answers(2));
}

#[test]
fn an_exponent_out_of_range_is_refused() {
    for exponent in [-0.1, 1.1, f64::NAN] {
        let sampling = Sampling::default().with_exponent(exponent);
        let built = SampledOracle::build_with(&Workload::Dense.network(9, 1), &options(), sampling);
        assert!(matches!(built, Err(BuildError::Parameter { .. })));
    }
}

#[test]
fn clique_does_not_grow_with_the_radius_ratio() {
    let bytes = |smallest: f64, largest: f64| {
        let mut sites = Workload::Critical.sites(3000, 1);
        (sites[0].radius, sites[1].radius) = (smallest, largest);
        CliqueOracle::build(&Network::new(sites).unwrap(), &options()).unwrap().bytes() as f64
    };
    assert!(bytes(1e-40, 1e50) < 1.05 * bytes(1000.0, 1000.0));
}

#[test]
fn listeners_take_no_columns_in_area() {
    assert_all_exact(&hard::cross(200));
    for count in [2000, 20_000] {
        let bytes = AreaOracle::build(&hard::cross(count), &options()).unwrap().bytes();
        assert!(bytes <= 20 * count, "{bytes} bytes for {count} sites");
    }
}

#[test]
fn a_refusal_names_an_estimate_that_is_enough() {
    type Build = fn(&Network<2>, &BuildOptions) -> Result<usize, BuildError>;
    let families: [(&str, Build); 3] = [
        ("area", |network, options| Ok(AreaOracle::build(network, options)?.bytes())),
        ("clique", |network, options| Ok(CliqueOracle::build(network, options)?.bytes())),
        ("sampled", |network, options| Ok(SampledOracle::build(network, options)?.bytes())),
    ];
    let network = Workload::Diodes.network(2000, 1);
    for (name, build) in families {
        let within = |limit: u64| build(&network, &options().with_max_memory(limit));
        let mut limit = 1000;
        for _ in 0..2 {
            if let Err(error @ BuildError::Memory { family, estimate, .. }) = within(limit) {
                assert!(family == name && estimate > limit && error.to_string().contains("labels"));
                limit = estimate;
            }
        }
        let bytes = within(limit).unwrap() as u64;
        assert!(1000 < bytes && bytes <= limit && within(bytes).is_err(), "{name}");
    }
}
