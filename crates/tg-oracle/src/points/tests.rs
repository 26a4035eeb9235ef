use proptest::prelude::*;
use tg_base::random::Random;
use tg_testkit::{BruteForce, covers, globe, networks, seeded};
use tg_workload::Workload;

use super::*;
use crate::ExactHops;

struct Listed<const D: usize>(BruteForce<D>, usize);

impl<const D: usize> Listed<D> {
    fn new(network: &Network<D>) -> Self {
        Self(BruteForce::new(network), network.len())
    }
}

impl<const D: usize> ReachOracle for Listed<D> {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        from.max(to).index() < self.1 && self.0.reaches(from, to)
    }

    fn bytes(&self) -> usize {
        0
    }
}

fn methods<'a, O: ReachOracle + Copy, const D: usize>(
    network: &'a Network<D>,
    oracle: O,
) -> impl Iterator<Item = (LastHops, PointOracle<'a, O, D>)> {
    let options = BuildOptions::default().with_max_memory(u64::MAX);
    let applies = |method: &&LastHops| D == 2 || **method != LastHops::Kaplan;
    LastHops::ALL.iter().filter(applies).map(move |&method| {
        (method, PointOracle::with_method(network, oracle, method, &options).unwrap())
    })
}

/// Points on a site, on its circle and around it, each asked from that site or from any.
fn queries<const D: usize>(network: &Network<D>, seed: u64) -> Vec<(SiteId, [f64; D])> {
    let random = &mut Random::new(seed);
    let query = |id: SiteId| {
        let Site { position: mut point, radius } = network[id];
        match random.below(3) {
            0 => {}
            1 => point[random.below(D)] += [radius, -radius][random.below(2)],
            _ => point = point.map(|value| value + radius * random.uniform(-1.5, 1.5)),
        }
        let other = SiteId::new(random.below(network.len()) as u32);
        (if random.chance(0.3) { id } else { other }, point)
    };
    network.ids().map(query).collect()
}

fn assert_answers<const D: usize>(network: &Network<D>, seed: u64) {
    let (listed, queries) = (Listed::new(network), queries(network, seed));
    let truth = &listed.0;
    let hops: Vec<_> = queries.iter().map(|(from, to)| truth.hops_to_point(*from, to)).collect();
    let expected: Vec<bool> = hops.iter().map(Option::is_some).collect();
    for (method, oracle) in methods(network, &listed) {
        assert_eq!(oracle.reaches_batch(&queries).unwrap(), expected, "{method:?}");
        for ((from, point), &expected) in queries.iter().zip(&expected) {
            assert_eq!(oracle.reaches(*from, point), Ok(expected), "{method:?}");
            let mut found = Vec::new();
            oracle.search.any_last_hop(
                SiteId::new(0),
                point,
                &mut NearMisses::default(),
                &mut |last| {
                    found.push(last);
                    false
                },
            );
            assert!(found.iter().all(|&last| covers(&network[last], point)));
            for site in network.ids().filter(|&site| covers(&network[site], point)) {
                let most = if method == LastHops::Direct { u32::MAX } else { 1 };
                let leads_on = found
                    .iter()
                    .any(|&last| truth.hops(site, last).is_some_and(|hops| hops <= most));
                assert!(leads_on, "{method:?}: {site} covers {point:?}");
            }
        }
    }

    let by_source: Vec<_> = network.ids().zip(&queries).map(|(to, query)| (query.0, to)).collect();
    let by_target: Vec<_> = network.ids().map(|from| (from, SiteId::new(from.get() % 3))).collect();
    for exact in [ExactHops::new(network), ExactHops::new(network).with_oracle(&listed)] {
        assert_eq!(exact.hops_to_point_batch(&queries).unwrap(), hops);
        for pairs in [&by_source, &by_target] {
            let expected: Vec<_> = pairs.iter().map(|&(from, to)| truth.hops(from, to)).collect();
            assert_eq!(exact.hops_batch(pairs), expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(44))]

    #[test]
    fn points_and_exact_hops_equal_brute_force(
        line in networks::<1>(80),
        plane in networks::<2>(200),
        space in networks::<3>(100),
        seed: u64,
    ) {
        assert_answers(&line, seed);
        assert_answers(&plane, seed);
        assert_answers(&space, seed);
        assert_answers(&globe(60, seed), seed);
    }
}

#[test]
fn crowded_workloads_equal_brute_force() {
    for workload in [Workload::Dense, Workload::Towns, Workload::Beacons] {
        assert_answers(&workload.network(400, 1), 1);
    }
}

thread_local! {
    /// The nodes opened by this thread.
    pub(super) static OPENED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[test]
fn a_query_opens_few_nodes_however_many_disks_cover_the_point() {
    let network = Workload::Beacons.network(40_000, 1);
    let smallest = SmallestDisks::new(&network);
    for site in &network.sites()[..50] {
        let point = site.position.map(|value| value + 300.0);
        OPENED.set(0);
        nearest::any_last_hop(network.tree(), &point, &mut NearMisses::default(), &mut |_| false);
        assert!((1..200).contains(&OPENED.replace(0)));
        smallest.last_hops(&point, &mut Vec::new());
        assert!((1..200).contains(&OPENED.get()));
    }
}

#[test]
fn a_ring_of_near_misses_takes_linear_work_and_hides_no_disk() {
    let answer = |count: usize, linking: f64| {
        let gap = |random: &mut Random| if random.chance(linking) { -1e-10 } else { 1e-13 };
        let whole = tg_testkit::ring(count, 1e-6, gap);
        let network = whole.subset(whole.ids().step_by(2));
        let cluster = whole.sites().iter().skip(1).step_by(2).map(|site| site.position);
        let queries = Vec::from_iter(cluster.clone().map(|point| (SiteId::new(0), point)));
        let (points, mut misses) = (as_listeners(cluster), NearMisses::default());
        let oracle = PointOracle::new(&network, crate::LabelOracle::build(&network));
        let answers = oracle.search.answer(
            oracle.oracle(),
            &queries,
            points.tree(),
            points.tree().nodes(),
            &mut misses,
        );
        let is_covered = |slot| network.covering(&points.tree().position(slot)).next().is_some();
        assert!(linking == 0.0 || (0..points.len()).map(is_covered).eq(answers.iter().copied()));
        assert!(answers.contains(&false) && answers.contains(&true) == (linking > 0.0));
        misses.work
    };
    let (small, large) = (answer(8000, 0.0), answer(80_000, 0.0));
    assert!(large <= 20 * small, "{small}, then {large}");
    answer(12_000, 0.02);
}

#[test]
fn de_berg_finds_the_smallest_disk_in_a_cone() {
    let sites = [([1.0, 0.5], 90.0), ([6.0, 1.0], 7.0), ([4.0, 1.0], 2.0), ([-3.0, 4.0], 5.0)];
    let network = Network::new(sites.map(|(position, radius)| Site::new(position, radius)));
    let mut found = Vec::new();
    SmallestDisks::new(&network.unwrap()).last_hops(&[0.0, 0.0], &mut found);
    assert_eq!(found, [1, 3].map(SiteId::new));
}

#[test]
fn a_listener_covers_its_own_position_only() {
    let network = Network::new([Site::new([0.0, 0.0], 0.0), Site::new([0.1, 0.0], 9.0)]).unwrap();
    let (listed, listener) = (Listed::new(&network), SiteId::new(0));
    let queries = [(listener, [-0.0, 0.0]), (listener, [1e-40, 0.0]), (SiteId::new(2), [0.0; 2])];
    for (method, oracle) in methods(&network, &listed) {
        assert_eq!(oracle.reaches_batch(&queries).unwrap(), [true, false, false], "{method:?}");
    }
    let exact = ExactHops::new(&network);
    assert_eq!(exact.hops_to_point_batch(&queries).unwrap(), [Some(1), None, None]);
    assert_eq!(exact.hops(listener, listener), Some(0));
    assert_eq!(exact.hops(SiteId::new(2), SiteId::new(2)), None);
}

#[test]
fn an_invalid_point_is_named() {
    let network = Network::new([Site::new([0.0], 1.0)]).unwrap();
    let (oracle, site) = (PointOracle::new(&network, Listed::new(&network)), SiteId::new(0));
    for value in [f64::NAN, f64::NEG_INFINITY, 1e51, 1e-41] {
        assert!(oracle.reaches(site, &[value]).is_err());
        assert!(ExactHops::new(&network).hops_to_point(site, &[value]).is_err());
    }
    let error = oracle.reaches_batch(&[(site, [0.5]), (site, [f64::NAN])]).unwrap_err();
    assert_eq!(error.to_string(), "point 1: coordinate NaN is not a number");
}

#[test]
fn kaplan_refuses_other_dimensions_and_what_cannot_fit() {
    fn build<const D: usize>(network: &Network<D>, bytes: u64) -> Result<usize, BuildError> {
        let options = BuildOptions::default().with_max_memory(bytes);
        let built =
            PointOracle::with_method(network, Listed::new(network), LastHops::Kaplan, &options);
        built.map(|oracle| oracle.bytes())
    }
    assert!(matches!(build(&globe(5, 1), u64::MAX), Err(BuildError::Dimension { found: 3, .. })));
    let network = Workload::Towns.network(1000, 1);
    let held = build(&network, u64::MAX).unwrap() as u64;
    assert!(matches!(build(&network, held - 1), Err(BuildError::Memory { .. })));
    assert!(build(&network, 4 * held).is_ok());
}
