//! The approximate hop oracle against brute force.

use std::collections::HashMap;

use proptest::prelude::*;
use tg_base::store::{Array, Damaged, Pod, Sink, Source};
use tg_oracle::*;
use tg_testkit::{BruteForce, Shape, globe, networks, seeded};
use tg_workload::Workload;

const EPSILONS: [f64; 4] = [0.0, 0.1, 0.5, 2.0];

fn build<const D: usize>(network: &Network<D>, epsilon: f64) -> ApproximateHops {
    ApproximateHops::build(network, epsilon, &BuildOptions::default().with_max_memory(1 << 30))
        .unwrap()
}

fn pairs<const D: usize>(network: &Network<D>) -> Vec<(SiteId, SiteId)> {
    network.ids().flat_map(|from| network.ids().map(move |to| (from, to))).collect()
}

fn is_within(answer: Option<u32>, truth: Option<u32>, epsilon: f64, extra: f64) -> bool {
    let bounds = |hops: u32| f64::from(hops)..=(1.0 + epsilon) * f64::from(hops) + extra;
    answer
        .zip(truth)
        .map_or(answer == truth, |(answer, truth)| bounds(truth).contains(&answer.into()))
}

fn assert_promise<const D: usize>(network: &Network<D>, epsilons: &[f64]) {
    let truth = BruteForce::new(network);
    // Sites themselves, and points that lie on a circle where the numbers are whole.
    let on_circle = |site: &Site<D>| {
        std::array::from_fn(|k| site.position[k] + if k == 0 { site.radius } else { 0.0 })
    };
    let points = network.sites().iter().take(10).flat_map(|site| [site.position, on_circle(site)]);
    let queries: Vec<_> =
        points.flat_map(|point| network.ids().take(30).map(move |from| (from, point))).collect();
    let expected: Vec<_> =
        queries.iter().map(|(from, point)| truth.hops_to_point(*from, point)).collect();
    for &epsilon in epsilons {
        let oracle = build(network, epsilon);
        for (from, to) in pairs(network) {
            let (answer, hops) = (oracle.hops(from, to), truth.hops(from, to));
            let extra = f64::from(from != to);
            assert!(
                is_within(answer, hops, epsilon, extra),
                "{from} -> {to}: {answer:?}, not {hops:?}"
            );
        }
        let answers = PointHops::new(network, &oracle).hops_batch(&queries).unwrap();
        assert!(answers.iter().zip(&expected).all(|(&a, &b)| is_within(a, b, epsilon, 2.0)));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn keeps_its_promise(
        line in networks::<1>(100), plane in networks::<2>(200), space in networks::<3>(100)
    ) {
        assert_promise(&line, &EPSILONS);
        assert_promise(&plane, &EPSILONS);
        assert_promise(&space, &EPSILONS);
    }
}

#[test]
fn keeps_its_promise_on_workloads_and_the_globe() {
    // At this size the large sites of `beacons` have too many links to list.
    for workload in Workload::ALL {
        [0, 1, 700]
            .into_iter()
            .for_each(|size| assert_promise(&workload.network(size, 3), &[0.0, 0.5]));
    }
    (0..4).for_each(|seed| assert_promise(&globe(150, seed), &EPSILONS));
}

#[test]
fn keeps_its_promise_where_crowds_meet() {
    // Two piles, too large to list in either direction, within a field of ordinary sites.
    let mut sites = Workload::Critical.sites(150, 1);
    for (index, site) in Workload::Heavy.sites(1100, 1).into_iter().enumerate() {
        let centre = [3000.0, 9000.0][index % 2];
        sites.push(Site::new(site.position.map(|x| centre + x / 128.0), site.radius));
    }
    assert_promise(&Network::new(sites).unwrap(), &[0.0]);
}

#[test]
fn keeps_its_promise_along_long_staircases() {
    // All disks hold the origin, and the way back up the one chain takes a hop for every few sites.
    let site = |index: i32| Site::new([1.3f64.powi(index), 0.0], 1.3f64.powi(index));
    let network = Network::new((0..300).map(site)).unwrap();
    assert_promise(&network, &EPSILONS);
    assert!(build(&network, 0.5).bytes() * 4 < build(&network, 0.0).bytes());
}

#[test]
fn counts_the_link_along_the_chain() {
    // One chain, in which `large` links to `small`. Lemma 6 as printed adds two thresholds of
    // 1 / (1 + ε) for the zero hops to and from the chain: 2/3 of a hop at ε = 2.
    let network = Network::new([Site::new([0.0], 4.0), Site::new([3.0], 1.0)]).unwrap();
    let (large, small) = (SiteId::new(0), SiteId::new(1));
    for epsilon in EPSILONS {
        assert_eq!(
            build(&network, epsilon).hops_batch(&[(large, small), (small, large)]),
            [Some(1), None]
        );
    }
}

#[test]
fn refuses_bad_arguments() {
    let network = Workload::Dense.network(20, 1);
    for epsilon in [-0.1, f64::NAN, f64::INFINITY] {
        let built = ApproximateHops::build(&network, epsilon, &BuildOptions::default());
        assert!(matches!(built, Err(BuildError::Parameter { name: "epsilon", .. })));
    }
    let (oracle, inside, outside) = (build(&network, 1e300), SiteId::new(0), SiteId::new(20));
    assert_eq!(
        oracle.hops_batch(&[(inside, outside), (outside, inside), (outside, outside)]),
        [None; 3]
    );
    let coverage = PointHops::new(&network, oracle);
    assert_eq!(coverage.hops(outside, &[0.0, 0.0]), Ok(None));
    assert!(coverage.hops(inside, &[f64::NAN, 0.0]).is_err());
}

#[test]
fn refuses_to_pass_its_memory_before_and_during_the_searches() {
    let network = Workload::Critical.network(2000, 1);
    let within = |limit: u64| {
        ApproximateHops::build(&network, 0.0, &BuildOptions::default().with_max_memory(limit))
    };
    for limit in [1000, 3_200_000] {
        let Err(BuildError::Memory { estimate, .. }) = within(limit) else {
            panic!("{limit} is too little")
        };
        // The estimate is extrapolated, so it is near the need and not a bound on it.
        assert!(
            estimate > limit && within(estimate * 5 / 4).is_ok() && within(estimate / 2).is_err()
        );
    }
}

#[derive(Clone, Default, PartialEq)]
struct Sections(HashMap<String, Vec<u8>>);

impl Sink for Sections {
    fn put<T: Pod>(&mut self, name: &str, items: &[T]) {
        assert!(name.starts_with("hops.") && name.len() <= 24);
        self.0.insert(name.to_owned(), bytemuck::cast_slice(items).to_vec());
    }
}

impl Source for Sections {
    fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn get<T: Pod + Send + Sync>(&self, name: &str) -> Result<Array<T>, Damaged> {
        let bytes = self.0.get(name).ok_or_else(|| Damaged(name.to_owned()))?;
        Ok(Vec::from_iter(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned))
            .into())
    }
}

fn saved(oracle: &ApproximateHops) -> Sections {
    let mut sections = Sections::default();
    oracle.save(&mut sections);
    sections
}

#[test]
fn loads_what_it_saved_and_survives_damage() {
    let network = Shape::Uniform.network::<2>(60, 1);
    let (oracle, pairs) = (build(&network, 0.5), pairs(&network));
    let sections = saved(&oracle);
    let loaded = ApproximateHops::load(&sections).unwrap();
    assert_eq!((loaded.epsilon(), loaded.site_count()), (0.5, 60));
    assert_eq!(loaded.hops_batch(&pairs), oracle.hops_batch(&pairs));

    for (name, bytes) in &sections.0 {
        let with = |bytes: Vec<u8>| {
            let mut changed = sections.clone();
            changed.0.insert(name.clone(), bytes);
            ApproximateHops::load(&changed)
        };
        assert!(with(bytes[8..].to_vec()).is_err(), "{name}");
        if bytes.len() > 16 {
            let mut scrambled = bytes.clone();
            scrambled[8..bytes.len() - 8].fill(0xff);
            assert_ne!(
                with(scrambled).unwrap().hops_batch(&pairs),
                oracle.hops_batch(&pairs),
                "{name}"
            );
        }
    }
}

#[test]
fn reads_the_documented_format() {
    // Sites 0 and 1 are the chain at places 0 and 1. Site 2 links to its first member.
    let mut sections = Sections::default();
    sections.put("hops.epsilon", &[0.25f64]);
    sections.put("hops.chains", &[0u32, 0, 2]);
    sections.put("hops.out.starts", &[0u64, 1, 2, 4]);
    sections.put("hops.out.steps", &[[0u32, 0], [1, 0], [0, 1], [2, 0]]);
    sections.put("hops.in.starts", &[0u64, 1, 2, 3]);
    sections.put("hops.in.steps", &[[0u32, 0], [1, 0], [2, 0]]);
    let oracle = ApproximateHops::load(&sections).unwrap();
    let asked =
        [(0, 1), (1, 0), (2, 0), (2, 1), (1, 2)].map(|(a, b)| (SiteId::new(a), SiteId::new(b)));
    assert_eq!(oracle.hops_batch(&asked), [Some(1), None, Some(1), Some(2), None]);
}

#[test]
fn is_the_same_on_any_number_of_threads() {
    let network = Workload::Towns.network(3000, 1);
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| saved(&build(&network, 0.25)))
    };
    assert!(on(1) == on(4));
}
