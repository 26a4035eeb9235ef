//! Questions in the user's own numbers.

use tg_graph::Digraph;
use tg_io::{AskOptions, Index, LinkModel, Point, SiteId, Sites};
use tg_oracle::{Family, ReachOracle};

use crate::{assert_has, read};

const FIRST: SiteId = SiteId::new(0);

/// A lone question is searched for and a second builds an oracle, so each is asked twice.
fn reaches(sites: &Sites, point: Point) -> bool {
    let (queries, options) = ([(FIRST, point)], AskOptions::default());
    let answers = [(); 2].map(|()| sites.reaches_points(&queries, &options).unwrap()[0]);
    assert_eq!(answers, [sites.hops_to_points(&queries, &options).unwrap()[0].is_some(); 2]);
    answers[0]
}

#[test]
fn a_point_stays_good_when_a_later_one_scales_the_network() {
    let mut sites = read("x,y,r\n0,0,5\n");
    let [far, rim] = ["30,0", "5,0"].map(|text| sites.parse_point(text).unwrap());
    assert!(!reaches(&sites, far) && reaches(&sites, rim));
    let fine = sites.parse_point("0.5,0").unwrap();
    assert!(!reaches(&sites, far) && reaches(&sites, rim) && reaches(&sites, fine));
}

#[test]
fn a_point_is_in_the_numbers_of_the_file_and_not_of_the_network() {
    let sites = read("x,y,r\n0.5,0,5\n");
    let answers = [30.0, 5.5, 5.501, -4.5].map(|x| reaches(&sites, Point::new(&[x, 0.0]).unwrap()));
    assert_eq!(answers, [false, true, false, true]);
}

/// 0 and 1 hear each other, 1 and 2 do, and 0 is heard by 2 and 3.
const ROAD: &str = "x,r\n0,9\n2,2\n4,2\n9,0\n";

#[test]
fn nothing_that_was_built_outlives_its_model() {
    let (pairs, options) = ([2, 3].map(|to| (FIRST, SiteId::new(to))), AskOptions::default());
    let answers = |sites: &Sites| {
        let (reaches, hops) =
            (sites.reaches(&pairs, &options).unwrap(), sites.hops(&pairs, &options).unwrap());
        assert_eq!(reaches, Vec::from_iter(hops.iter().map(Option::is_some)));
        (hops, sites.components().count())
    };
    let mut sites = read(ROAD);
    let two_way = LinkModel::disks().with_two_way();
    let listed = LinkModel::listed(&Digraph::from_edges(4, &[(0, 1), (1, 3)]).unwrap());
    for (model, hops, components) in [
        (LinkModel::disks(), [Some(1), Some(1)], 2),
        (two_way.clone(), [Some(2), None], 2),
        (two_way.with_relays([true, false, true, true]), [None, None], 3),
        (listed, [None, Some(2)], 4),
    ] {
        sites = sites.with_model(model).unwrap();
        assert_eq!(answers(&sites), (hops.to_vec(), components));
        let mut saved = Vec::new();
        Index::write(&mut saved, &sites, None).unwrap();
        let opened = read(saved);
        assert_eq!(answers(&opened), (hops.to_vec(), components));
        assert_eq!(
            opened.index().unwrap().labels().reaches_batch(&pairs),
            hops.map(|hops| hops.is_some())
        );
    }
}

#[test]
fn a_method_that_needs_plain_disks_refuses_the_other_models_by_name() {
    let sites = read(ROAD).with_model(LinkModel::disks().with_two_way()).unwrap();
    let (pair, mut options) = ([(FIRST, FIRST)], AskOptions::default());
    (options.oracle, options.epsilon) = (Family::Line, Some(0.5));
    let refusal = sites.reaches(&pair, &options).unwrap_err().to_string();
    assert_has(
        &refusal,
        "the line oracle is for plain disks only, not for two-way disks; leave out --two-way",
    );
    assert_has(
        &sites.hops(&[pair[0]; 2], &options).unwrap_err().to_string(),
        "--epsilon is for plain disks",
    );

    let listed =
        sites.with_model(LinkModel::listed(&Digraph::from_edges(4, &[]).unwrap())).unwrap();
    let refusal =
        listed.reaches_points(&[(FIRST, Point::new(&[1.0]).unwrap())], &AskOptions::default());
    assert_has(&refusal.unwrap_err().to_string(), "listed links (--links) have replaced them");
}

#[test]
fn the_json_of_a_summary_cannot_end_a_script() {
    let json = read("id,x,r\n</script>,0,1\n").summary().to_json();
    assert!(!json.contains('<'), "{json}");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["sources"][0],
        "</script>"
    );
}

#[test]
fn sites_that_are_shaped_again_forget_their_answers() {
    let mut keeping = tg_io::ReadOptions::default();
    keeping.keep = vec!["x".into()];
    let sites = Sites::parse("road", b"x,r\n0,5\n5,5\n10,9\n19,1\n", &keeping).unwrap();
    assert_eq!(sites.components().count(), 2);
    let changes: [fn(&mut tg_io::ReadOptions); 3] = [
        |options| options.scale_radius = Some(0.5),
        |options| options.without = vec!["1".into()],
        |options| options.no_relay = vec!["x=5".parse().unwrap()],
    ];
    let counts = changes.map(|change| {
        let mut options = tg_io::ReadOptions::default();
        change(&mut options);
        let shaped = sites.clone().shaped("again", &options).unwrap();
        shaped.components().count()
    });
    assert_eq!((counts, sites.components().count()), ([4, 3, 3], 2));
}
