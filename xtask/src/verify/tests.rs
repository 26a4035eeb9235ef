use clap::Parser;
use tg_geom::{Network, SiteId};
use tg_io::{AnyNetwork, Sites};
use tg_oracle::ReachOracle;
use tg_testkit::{BruteForce, Shape};

use super::case::Check;
use super::{Options, check_network, run, shrink};

#[test]
fn everything_agrees_with_the_brute_force() {
    let saved = crate::root().join("target/mismatches");
    run(&Options::parse_from(["verify", "--size", "40", "--save", saved.to_str().unwrap()]))
        .unwrap();
}

/// Wrong: it forgets that a message can be passed on.
struct OneHop(Network<2>);

impl ReachOracle for OneHop {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        self.0.links(from, to)
    }

    fn bytes(&self) -> usize {
        0
    }
}

fn plane(sites: &Sites) -> &Network<2> {
    let AnyNetwork::Plane(network) = sites.network() else { panic!("not in the plane") };
    network
}

#[test]
fn a_wrong_oracle_is_caught_and_its_network_shrunk_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let options = Options::parse_from(["verify", "--save", folder.path().to_str().unwrap()]);
    let wrong = [Check::new("one hop", |case| case.compare(&OneHop(case.network.clone())))];
    let error =
        check_network("uniform", &Shape::Uniform.network(150, 1), &wrong, &options).unwrap_err();
    assert!(error.to_string().starts_with("one hop is wrong on uniform"), "{error}");

    let saved = Sites::read(folder.path().join("uniform.csv"), &Default::default()).unwrap();
    assert_eq!(saved.len(), 3);
    assert!(check_network("again", plane(&saved), &wrong, &options).is_err());
}

#[test]
fn a_saved_network_reads_back_with_the_same_links() {
    for shape in Shape::ALL {
        let network = shape.network::<2>(60, 1);
        let text = shrink::site_file(&network);
        let read = Sites::parse("saved.csv", text.as_bytes(), &Default::default()).unwrap();
        let (before, after) = (BruteForce::new(&network), BruteForce::new(plane(&read)));
        assert!(network.ids().all(|id| before.links_from(id) == after.links_from(id)), "{shape:?}");
    }
}
