//! A library user's program: the public, non-hidden API that 0.2.0 added to the tg crates. Prints "ok".
//! It needs the features `serde`, `geo-types`, `petgraph` and `formats`, and the crates serde_json,
//! geo-types and petgraph.

use std::{collections::VecDeque, error::Error, f64::consts::PI, fmt::Debug, fs, path::Path};

use tg_geom::{Network, NetworkError, Site, SiteId, ValueError, sphere};
use tg_io::{AskError, AskOptions, Columns, Format, Index, NewRelay, NewRelays, Places, Point, ReadError};
use tg_io::{ReadOptions, Rows, Selector, Sites, Summary, Table, Unit, with_graph};
use tg_map::{Map, MapError, MapOptions, Tiles};
use tg_oracle::{BuildError, BuildOptions, ExactHops, Family, HopLabels, HopOracle, LabelOracle, LastHops};
use tg_oracle::{PlanarLinearOracle, ReachOracle, UnknownLastHops};
use tg_plan::{Coverage, Critical, LeastRange, Placement, PlanError, PointCover, Polygon, RangeOptions};
use tg_plan::{Region, Relay, Rounding, Surface, least_range, shortest_path};
use tg_planar::{CompactReach, PlaneGraph};
use tg_spanner::{BfsOptions, Components, Digraph, Gateways, Graph, LinkCounts, LinkModel, ModelError, Route};
use tg_spanner::{Spanner, SpannerMethod};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
const ID: fn(u32) -> SiteId = SiteId::new;
const A: SiteId = SiteId::new(0);
const B: SiteId = SiteId::new(1);
const C: SiteId = SiteId::new(2);
const D: SiteId = SiteId::new(3);
const E: SiteId = SiteId::new(4);
/// The links are a <-> b <-> c -> d. A relay at 14 with a range of 6 serves e, but d cannot reach it.
const FARM: &[u8] = b"id,x,y,range,role\na,0,0,5,gate\nb,4,0,5,router\nc,8,0,6,router\nd,11,0,1,client\ne,20,0,6,client\n";
/// One row, x = 3 and r = 5.
const PARQUET: &str = "\
    504152311500150815082c15021500150615061c000000030000001500150815082c15021500150615061c000000050000001504193c350018067363\
    68656d61150400150225001801780015022500180172001602191c192c26001c1502192506001918017815001602162e162e2608491c150015001502\
    00000026001c1502192506001918017215001602162e162e2636491c150015001502000000165c16022608165c002820706172717565742d6370702d\
    6172726f772076657273696f6e2032362e302e31192c1c00001c0000009f00000050415231";

fn farm() -> Network<2> {
    Network::new([(0.0, 5.0), (4.0, 5.0), (8.0, 6.0), (11.0, 1.0), (20.0, 6.0)].map(|(x, r)| Site::new([x, 0.0], r))).unwrap()
}

/// 40 sites with whole numbers and a radius ratio below sqrt(3), with one-way links.
fn scatter<const N: usize>(side: u64) -> Network<N> {
    let mut state = 7u64;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((state >> 33) % limit) as f64
    };
    Network::new((0..40).map(|_| Site::new(std::array::from_fn(|_| below(side)), 10.0 + below(7)))).unwrap()
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut all = Vec::from_iter(items);
    all.sort();
    all
}

/// The reference: plain BFS among 40 sites, in which only the root and the relays send.
fn brute(root: SiteId, link: impl Fn(SiteId, SiteId) -> bool, relays: impl Fn(SiteId) -> bool) -> Vec<Option<u32>> {
    let (mut hops, mut queue) = (vec![None; 40], VecDeque::from([(root, 0)]));
    while let Some((a, count)) = queue.pop_front() {
        if hops[a.index()].is_none() {
            hops[a.index()] = Some(count);
            queue.extend((0..40).map(ID).filter(|&b| (a == root || relays(a)) && link(a, b)).map(|b| (b, count + 1)));
        }
    }
    hops
}

fn traits() {
    fn shared<T: Send + Sync>() {}
    fn plain<T: Send + Sync + Clone + Debug>() {}
    fn equal<T: Send + Sync + Clone + Debug + PartialEq>() {}
    fn copied<T: Send + Sync + Copy + Debug + PartialEq>() {}
    fn error<T: Send + Sync + Error + 'static>() {}
    fn total<T: Eq>() {}
    plain::<(LinkModel, Graph<2>, Gateways, HopLabels, PlanarLinearOracle, CompactReach, Coverage<2>, Region, Summary)>();
    equal::<(LinkCounts, Critical, Placement<2>, AskOptions, Columns, NewRelay, NewRelays, Places, Selector)>();
    equal::<(MapOptions, Tiles, ModelError, UnknownLastHops, PlanError, MapError)>();
    copied::<(Route, PointCover, Relay<2>, LeastRange, RangeOptions, Surface)>();
    total::<(Route, LinkCounts, ModelError, UnknownLastHops, PointCover, Critical, RangeOptions, Surface, Selector, Tiles, MapError)>();
    let _ = (shared::<(Map, Rows)>, error::<ModelError>, error::<UnknownLastHops>, error::<PlanError>, error::<AskError>, error::<MapError>);
    // The paths by which one crate offers the types of another.
    let _: fn(tg_plan::Network<2>, tg_plan::Site<2>, tg_plan::SiteId, tg_plan::Graph<2>, tg_plan::LinkModel) =
        |_: Network<2>, _: Site<2>, _: SiteId, _: Graph<2>, _: LinkModel| ();
    let _: fn(tg_io::LeastRange, tg_io::PointCover, tg_io::Polygon, tg_io::Region, tg_io::Graph<2>, tg_io::LinkModel) =
        |_: LeastRange, _: PointCover, _: Polygon, _: Region, _: Graph<2>, _: LinkModel| ();
}

fn adapters() -> Outcome {
    let (net, site) = (farm(), Site::at(geo_types::Point::new(3.0, 4.0), 5.0));
    assert!(site == Site::new([3.0, 4.0], 5.0) && geo_types::Point::from(site).x_y() == (3.0, 4.0));
    assert_eq!(Site::on_globe(geo_types::Coord { x: 8.0, y: 47.0 }, 2e3)?, sphere::site(8.0, 47.0, 2e3)?);
    assert_eq!(Site::on_globe((0.0, 91.0), 1.0), Err(ValueError::Latitude));
    let text = r#"[[{"position":[3.0,4.0],"radius":5.0}],{"position":[3.0,4.0],"radius":5.0},2]"#;
    let back: (Network<2>, Site<2>, SiteId) = serde_json::from_str(text)?;
    assert!(back.0.sites() == [site] && (back.1, back.2) == (site, C) && serde_json::to_string(&back)? == text);
    assert!(serde_json::from_str::<Network<1>>(r#"[{"position":[0],"radius":-1}]"#).is_err());
    assert!(SiteId::from(2) == C && u32::from(C) == 2 && sorted(net.covering(&[9.0, 0.0])) == [B, C]);
    let arcs = Digraph::from_edges(4, &[(0, 1), (2, 3), (3, 2), (1, 2)])?;
    let listed: petgraph::graph::DiGraph<(), ()> = arcs.to_petgraph().unwrap();
    assert!((listed.node_count(), listed.edge_count()) == (4, 4) && listed.contains_edge(1.into(), 2.into()));
    let lengths: petgraph::graph::DiGraph<(), f64> = Spanner::new(&net, 2.0)?.to_petgraph(&net).unwrap();
    assert_eq!((lengths.node_count(), lengths.edge_weights().sum::<f64>()), (5, 19.0));
    let (components, labels) = (Components::of_digraph(&arcs), LabelOracle::from_digraph(&arcs));
    let numbers: Vec<u32> = components.stable_numbers();
    assert_eq!(Vec::from_iter(components.of_sites().iter().map(|c| numbers[c.index()])), [1, 2, 0, 0]);
    assert!(components.ids().len() == 3 && sorted(components.ids().clone().map(|c| components.members(c))) == [&[A][..], &[B], &[C, D]]);
    assert!(labels.reaches(A, D) && !labels.reaches(D, A));
    Ok(())
}

fn models<const N: usize>(net: &Network<N>) -> Outcome {
    let (all, options) = (Vec::from_iter(net.ids().flat_map(|a| net.ids().map(move |b| (a, b)))), BuildOptions::default());
    let ring = Digraph::from_edges(40, &Vec::from_iter((0..40).map(|a| (a, (a + 1) % 40))))?;
    let some = LinkModel::disks().with_relays((0..40).map(|a| a % 4 > 0));
    for (kind, model) in [LinkModel::default(), LinkModel::disks().with_two_way(), some, LinkModel::listed(&ring)].iter().enumerate() {
        let link = |a: SiteId, b: SiteId| if kind == 3 { (a.get() + 1) % 40 == b.get() } else { a != b && net.links(a, b) && (kind != 1 || net.links(b, a)) };
        let relays = |a: SiteId| kind != 2 || a.get() % 4 > 0;
        let table = Vec::from_iter(net.ids().map(|a| brute(a, link, relays)));
        let (graph, hops) = (Graph::new(net, model)?, |a: SiteId, b: SiteId| table[a.index()][b.index()]);
        assert_eq!((model.is_plain(), model.is_two_way(), model.listed_links().map(Digraph::edge_count)), (kind == 0, kind == 1, (kind == 3).then_some(40)));
        assert!(graph.network().len() == 40 && !graph.model().to_string().is_empty());
        let (counts, gates, labels) = (graph.link_counts(), Gateways::new(graph, &[A, B], Some(3)), HopLabels::build(graph, &options)?);
        let (reach, parts, thin) = (graph.components(), graph.relay_components(), graph.thin());
        let links = Vec::from_iter(all.iter().filter(|&&(a, b)| link(a, b)).map(|&(a, b)| (a.get(), b.get())));
        assert!(sorted(graph.list_links().edges()) == links && counts.total() == links.len() as u64);
        assert!(thin.edges().all(|(a, b)| link(ID(a), ID(b))) && labels.epsilon() == 0.0 && labels.bytes() > 0);
        for a in net.ids() {
            let (out, into) = (sorted(net.ids().filter(|&b| link(a, b))), sorted(net.ids().filter(|&b| link(b, a))));
            assert!(sorted(graph.links_from(a)) == out && sorted(graph.links_into(a)) == into && model.relays(a) == relays(a));
            assert!(kind != 0 || sorted(net.links_from(a)) == out && sorted(net.links_into(a)) == into);
            assert_eq!((counts.outgoing()[a.index()], counts.incoming()[a.index()]), (out.len() as u32, into.len() as u32));
            let nearest = |ways: [Option<u32>; 2]| ways.into_iter().flatten().min().filter(|&count| count <= 3);
            assert_eq!(gates.up(a).map(|Route { hops, .. }| hops), nearest([hops(a, A), hops(a, B)]));
            assert_eq!(gates.down(a).and_then(|route| hops(route.gateway, a)), nearest([hops(A, a), hops(B, a)]));
            let (mut search, over_thin) = (graph.search(), brute(a, |p, q| thin.successors(p.get()).contains(&q.get()), relays));
            let tree = search.run(&[a], &BfsOptions::default());
            for (b, best) in net.ids().map(|b| (b, hops(a, b))) {
                assert_eq!((graph.links(a, b), tree.hops(b), labels.hops(a, b), reach.reaches(a, b)), (link(a, b), best, best, best.is_some()));
                assert_eq!(graph.fewest_hops_path(a, b).map(|path| path.len() as u32 - 1), best);
                let together = best.and(hops(b, a)).is_some();
                assert!(!(relays(a) && relays(b)) || (parts.of(a) == parts.of(b), over_thin[b.index()].is_some()) == (together, best.is_some()));
            }
        }
        if let (0, exact) = (kind, ExactHops::new(net)) {
            assert!(exact.hops_in_bulk(&all, &options) == table.concat() && HopOracle::hops_batch(&exact, &all) == table.concat());
        }
        if let (0, Some(plane)) = (kind, net.as_dimension::<2>()) {
            let expected = Vec::from_iter(table.concat().iter().map(Option::is_some));
            assert_eq!(PlanarLinearOracle::build(plane, &options)?.reaches_batch(&all), expected);
            assert_eq!(Family::PlanarLinear.build(net, &options)?.reaches_batch(&all), expected);
        }
    }
    assert!(matches!(Graph::new(net, &LinkModel::disks().with_relays([false])), Err(ModelError { model: 1, network: 40, .. })));
    assert!(matches!(HopLabels::build(net, &options.with_max_memory(1)), Err(BuildError::Memory { .. })));
    Ok(())
}

fn named_oracles() -> Outcome {
    let ring = PlaneGraph::from_drawing(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], &[(0, 1), (1, 2), (3, 2), (0, 3)])?;
    let compact = CompactReach::build(&ring)?;
    assert!(compact.reaches(0, 2) && !compact.reaches(1, 3) && !compact.reaches(9, 9) && compact.bytes() > 0);
    assert!(matches!(PlanarLinearOracle::build(&farm(), &BuildOptions::default()), Err(BuildError::RadiusRatio { ratio: 6.0, .. })));
    assert!("planar-linear".parse() == Ok(Family::PlanarLinear) && Family::ALL.contains(&Family::PlanarLinear));
    assert!("de-berg".parse() == Ok(LastHops::DeBerg) && LastHops::Kaplan.to_string() == "kaplan");
    assert!(matches!("?".parse::<LastHops>(), Err(UnknownLastHops { .. })));
    Ok(())
}

fn plan() -> Outcome {
    let (net, listed) = (farm(), LinkModel::listed(&Digraph::from_edges(5, &[(0, 4)])?));
    let (graph, common) = (Graph::from(&net), RangeOptions::default());
    assert_eq!(Critical::from_roots(graph, &[A]).counts(), [3, 2, 1, 0, 0]);
    assert_eq!((Critical::to_roots(graph, &[A]).ranked(), Critical::within_components(graph).ranked()), (vec![(A, 2), (B, 1)], vec![(B, 1)]));
    assert_eq!((shortest_path(graph, A, D, Surface::Flat), shortest_path(graph, D, A, Surface::default())), (Some(vec![A, B, C, D]), None));
    assert!(matches!(least_range(graph, &common)?, Some(LeastRange { value: 9.0, link: Some((D, E) | (E, D)), .. })));
    let factor = common.with_ends(E, A).with_scale(true).with_surface(Surface::Flat);
    assert_eq!((factor.ends, factor.scale, factor.surface), (Some((E, A)), true, Surface::Flat));
    assert!(least_range(graph, &factor)?.is_some_and(|least| (least.value - 2.0).abs() < 1e-12 && least.link == Some((E, C))));
    assert_eq!(least_range(Graph::new(&net, &listed)?, &common), Err(PlanError::ListedLinks));
    let degree = Surface::Globe.length(&tg_plan::sphere::position(0.0, 0.0)?, &sphere::position(1.0, 0.0)?);
    assert!((degree - sphere::EARTH_RADIUS * PI / 180.0).abs() < 1e-3 && Surface::Flat.length(&[0.0, 0.0], &[3.0, 4.0]) == 5.0);

    let (every, near) = (Coverage::of_all(graph)?, Coverage::from_roots(graph, &[A], Some(2))?);
    assert!(every.senders().eq(net.ids()) && near.senders().eq([A, B]));
    assert!(matches!(near.points(&[[7.0, 0.0]])?[..], [PointCover { count: 1, nearest: Some(B), hops: Some(2), .. }]));
    let covers = every.points(&[[7.0, 0.0], [0.0, 50.0]])?;
    assert!((covers[0].count, covers[0].nearest, covers[0].hops) == (2, Some(C), None) && covers[1] == PointCover::default());
    assert!(matches!(every.points(&[[f64::NAN; 2]]), Err(NetworkError::Coordinate { .. })));
    let apart = Region::flat(&Network::new([Site::new([0.0, 0.0], 1.0), Site::new([9.0, 0.0], 2.0)])?);
    let polygons: Vec<Vec<Vec<[f64; 2]>>> = apart.polygons()?;
    assert!((apart.area() - 5.0 * PI).abs() < 1e-4 && polygons.len() == 2 && polygons[0][0].first() == polygons[0][0].last());
    assert!((Region::globe(&Network::new([sphere::site(8.0, 47.0, 1e3)?])?).area() / 1e6 - PI).abs() < 1e-4);
    assert!(!matches!(apart.polygons(), Err(PlanError::TooManyCorners { corners: 0u64.., most: 0u64.., .. })));

    let candidates = Network::new([Site::new([0.0, 3.0], 6.0), Site::new([14.0, 0.0], 6.0)])?;
    let Placement { relays, served_before, next_chain, .. } = Placement::among(graph, &[A], &candidates, 1)?;
    assert!(matches!(relays[..], [Relay { site, candidate: Some(B), gain: 1, .. }] if site == candidates[B]) && (served_before, next_chain) == (3, None));
    let (gap, whole): (_, &Rounding<1>) = (Network::new([0.0, 1.0, 10.0].map(|x| Site::new([x], 4.0)))?, &|[x], _| Some([x.round()]));
    let anywhere = |range, count| Placement::anywhere(Graph::from(&gap), &[], range, count, Surface::Flat, whole);
    let chain = anywhere(4.0, 9)?.relays;
    assert!(chain.iter().all(|relay| relay.site.position[0].fract() == 0.0 && relay.site.radius == 4.0 && relay.candidate.is_none()));
    assert!(chain.iter().map(|relay| relay.gain).sum::<u32>() == 1 && anywhere(4.0, 1)?.next_chain >= Some(2));
    assert_eq!(anywhere(0.0, 1), Err(PlanError::Radius(0.0)));
    Ok(())
}

fn read(text: &[u8], set: impl FnOnce(&mut ReadOptions)) -> Result<Sites, ReadError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    Sites::parse("sites", text, &options)
}

fn questions(folder: &Path) -> Outcome {
    let (sites, plain, mut ask) = (read(FARM, |_| ())?, AskOptions::default(), AskOptions::default());
    let (pairs, points) = ([(A, D), (D, A), (A, B)], [(A, Point::new(&[13.0, 0.0])?), (A, Point::new(&[20.0, 0.0])?)]);
    assert_eq!((sites.reaches(&pairs, &plain)?, sites.hops(&pairs, &plain)?), (vec![true, false, true], vec![Some(3), None, Some(1)]));
    (ask.oracle, ask.seed, ask.max_memory, ask.last_hops) = (Family::Clique, 3, Some(1 << 28), Some(LastHops::Kaplan));
    assert_eq!((sites.reaches_points(&points, &ask)?, sites.hops_to_points(&points, &plain)?), (vec![true, false], vec![Some(3), None]));
    (ask.oracle, ask.epsilon) = (Family::Auto, Some(0.5));
    assert!(matches!(sites.hops(&pairs, &ask)?[..], [Some(3..=5), None, Some(1..=2)]));
    (ask.max_hops, ask.max_memory) = (Some(2), Some(1));
    assert!(matches!(read(FARM, |_| ())?.hop_labels(&ask), Err(AskError::Memory { problem, .. }) if !problem.is_empty()));
    ask.max_memory = None;
    assert_eq!(sites.hops(&pairs, &ask)?, [None, None, Some(1)]);
    assert!(matches!(sites.spanner(1.0, SpannerMethod::Greedy), Err(AskError::Unsupported { problem, .. }) if !problem.is_empty()));
    assert!(matches!(Point::new(&[f64::NAN]).map_err(AskError::from), Err(AskError::Point(ReadError::Point { .. }))));
    assert!(sites.has_link(C, D) && !sites.has_link(D, C) && sites.links_from(C) == [B, D] && sites.links_into(C) == [B]);
    assert!(sites.link_counts().total() == 5 && sites.list_links().edge_count() == 5 && sites.spanner(2.0, SpannerMethod::Greedy)?.edge_count() == 5);
    assert!(sites.bfs(&[A], &BfsOptions::default()).hops(D) == Some(3) && sites.gateways(&[A], None).up(C).map(|route| route.hops) == Some(2));
    assert!(sites.path(A, C) == Some(vec![A, B, C]) && sites.shortest_path(A, C)? == sites.path(A, C) && sites.labels().reaches(A, D));
    assert!(sites.components().count() == 3 && sites.broadcast().reaches(A) == 4 && with_graph!(sites, |graph| graph.links(C, D)));
    let (summary, json): (Summary, serde_json::Value) = (sites.summary(), serde_json::from_str(&sites.summary().to_json())?);
    assert!(json["sites"] == 5 && json["largest_component"] == 3 && summary.to_string().contains('5'));
    assert!(sites.critical(&[A], true) == [(A, 2), (B, 1)] && sites.least_range(Some((A, D)), false)?.map(|least| least.value) == Some(4.0));
    assert!(sites.cover_points(&[A], Some(3), &[points[0].1])?[0].hops == Some(3) && (sites.cover_region(&[A], Some(1))?.area() - 25.0 * PI).abs() < 1e-3);
    let NewRelays { relays, served_before, next_chain, .. } = sites.place_among(&[A], &read(b"id,x,y,r\nshed,0,3,6\nhill,14,0,6\n", |_| ())?, 1)?;
    let [NewRelay { id, candidate, point, radius, gain, .. }] = &relays[..] else { panic!("one relay was asked for") };
    assert_eq!((id.as_str(), *candidate, point.coordinates(), *radius, *gain, served_before, next_chain), ("hill", Some(B), [14.0, 0.0, 0.0], 6.0, 1, 3, None));
    let placed = sites.place_anywhere(&[A], 7.0, 4)?.relays;
    assert!(!placed.is_empty() && placed.iter().all(|relay| relay.radius == 7.0 && relay.candidate.is_none() && sites.find(&relay.id).is_err()));
    let mut file = Vec::new();
    Index::write_with_hop_labels(&mut file, &sites, None, Some(sites.hop_labels(&plain)?))?;
    fs::write(folder.join("farm.tgi"), file)?;
    assert_eq!(Index::open(folder.join("farm.tgi"))?.hop_labels().and_then(|labels| labels.hops(A, D)), Some(3));
    assert!(sites.model().is_plain() && !sites.with_model(LinkModel::disks().with_two_way())?.has_link(C, D));
    Ok(())
}

fn files(folder: &Path) -> Outcome {
    let put = |name: &str, text: &str| fs::write(folder.join(name), text).map(|()| folder.join(name));
    let (gate, inner): (Selector, Selector) = ("role=gate".parse()?, "role!=client".parse()?);
    assert!(gate.column() == "role" && gate.matches("GATE") && !inner.matches("client") && inner.to_string().parse() == Ok(inner.clone()));
    let few = read(FARM, |o| (o.filters, o.without, o.skip_unplaced) = (vec![inner], vec!["b".into()], true))?;
    assert!(few.len() == 1 && few.find("c")? == A);
    let (two, five) = (Some("2".parse()?), Some("5".parse()?));
    assert_eq!(read(FARM, |o| (o.set_radius, o.scale_radius) = (two, Some(1.5)))?.radius(D), Some(3.0));
    assert_eq!(read(FARM, |o| o.max_radius = five)?.radius(C), Some(5.0));
    assert_eq!(read(b"id,x,r\n\"a,0,1\nb,1,1\n", |o| o.stray_quotes = true)?.len(), 2);
    assert_eq!([Unit::Centimetre, Unit::Millimetre, Unit::Yard].map(Ok), ["cm", "mm", "yd"].map(str::parse::<Unit>));
    let links = folder.join("links.xlsx");
    Table::new(&["from", "to"]).write(fs::File::create(&links)?, Format::Xlsx, 1, |_, row| _ = row.text("q").text("p"))?;
    let bare = read(b"id\np\nq\n", |o| (o.links, o.undirected, o.links_sheet) = (Some(links), true, Some("1".into())))?;
    assert!(bare.has_link(A, B) && !bare.frame().has_positions());
    assert!(matches!(Sites::read(folder.join("absent"), &ReadOptions::default()), Err(ReadError::Io { file, .. }) if file.ends_with("absent")));

    let mut options = ReadOptions::default();
    (options.keep, options.label, options.two_way) = (vec!["role".into()], Some("role".into()), true);
    (options.roots, options.no_relay, options.unit) = (vec![gate], vec!["role=client".parse()?], Some(Unit::Metre));
    assert!(options.for_candidates().no_relay.is_empty() && !options.for_candidates().two_way);
    let mut sites = Sites::parse("farm", FARM, &options)?;
    assert!(sites.roots() == [A] && sites.model().is_two_way() && !sites.model().relays(D) && sites.kept().get(1, 0) == Some("router"));
    assert_eq!(sites.label_column().and_then(|column| column.get(0, 0)), Some("gate"));
    let Places { points, kept, notices, .. } = sites.read_places(put("places.csv", "x,y,role\n1,2,well\n")?, &options)?;
    assert!(points[0].coordinates() == [1.0, 2.0, 0.0] && kept == Columns::new(["role"], [["well"]]) && notices.is_empty());
    assert_eq!(sites.read_pairs(put("pairs.csv", "from,to,role\na,b,well\n")?, &options)?.kept, kept);
    assert!(kept.names() == ["role"] && kept.rows() == 1 && !kept.is_empty() && Columns::default().is_empty());
    let (table, mut out) = (Table::new(&["from", "to", "d"]).of(&sites), Vec::new());
    for table in [table.keeping_site().keeping_rows(&kept), table.keeping_pair()] {
        table.write(&mut out, Format::Csv, 1, |_, row| _ = row.site(A).site(B).distance(4.5))?;
    }
    Table::new(&["n", "full"]).stream(&mut out, Format::Tsv, 2, |part, rows: &mut Rows| {
        let full = rows.is_full();
        rows.add(|row| _ = row.count(part as u64).truth(full));
    })?;
    let expected = "from,to,d,role,role_2\na,b,4.5,well,gate\nfrom,to,d,from_role,to_role\na,b,4.5,gate,router\nn\tfull\n0\tfalse\n1\tfalse\n";
    assert_eq!(String::from_utf8(out)?, expected);

    let globe = read(b"id,lon,lat,range\nmast,8,47,900\n", |_| ())?;
    assert_eq!([[8.0, 47.0], [47.0, 8.0]].map(|at| globe.point_notices(&[Point::new(&at).unwrap()]).len()), [0, 1]);
    let write = |format, fill: &(dyn Fn(&mut tg_io::Row) + Sync)| -> Outcome<Vec<u8>> {
        let mut out = Vec::new();
        Table::new(&["id", "lon", "lat"]).of(&globe).write(&mut out, format, 1, |_, row| fill(row.site(A).number(8.0).number(47.0)))?;
        Ok(out)
    };
    let area: serde_json::Value = serde_json::from_slice(&write(Format::GeoJson, &|row| _ = row.over(&[vec![vec![[8.0, 47.0], [9.0, 47.0], [8.0, 48.0]]]]))?)?;
    assert!(area["features"][0]["geometry"]["type"].as_str().is_some_and(|kind| kind.ends_with("Polygon")));
    let mut inputs = vec![("gpx", br#"<gpx><wpt lon="8" lat="47"/></gpx>"#.to_vec()), ("osm", br#"<osm><node id="1" lon="8" lat="47"/></osm>"#.to_vec())];
    for (format, ending, name) in [(Format::Tsv, "tsv", "text"), (Format::JsonLines, "jsonl", "json"), (Format::Kml, "kml", "kml"), (Format::Xlsx, "xlsx", "xlsx")] {
        assert!(ending.parse() == Ok(format) && Format::of_path(format!("a.{ending}")) == Some(format));
        inputs.push((name, write(format, &|row| _ = row.at_site(A))?));
    }
    // A shapefile of one point: its header, that of the record, and the record.
    let (big, little) = ([9994u32, 0, 0, 0, 0, 0, 64].map(u32::to_be_bytes), [1000u32, 1].map(u32::to_le_bytes));
    let record = [&[0, 0, 0, 1, 0, 0, 0, 10, 1, 0, 0, 0][..], &8f64.to_le_bytes(), &47f64.to_le_bytes()].concat();
    inputs.push(("shapefile", [big.concat(), little.concat(), vec![0; 64], record].concat()));
    for (name, bytes) in inputs {
        let back = read(&bytes, |o| o.radius = five)?;
        let [x, y, _] = back.coordinates(A).unwrap();
        assert!(back.provenance().format == name && (x - 8.0).hypot(y - 47.0) < 1e-9, "{name}");
    }
    let parquet = Vec::from_iter((0..PARQUET.len()).step_by(2).map(|at| u8::from_str_radix(&PARQUET[at..at + 2], 16).unwrap()));
    assert!(read(&parquet, |_| ()).is_ok_and(|one| (one.provenance().format, one.coordinates(A), one.radius(A)) == ("parquet", Some([3.0, 0.0, 0.0]), Some(5.0))));

    let (mut look, mut page, mut picture) = (MapOptions::default(), Vec::new(), Vec::new());
    let tiles = "https://tiles.example/{z}/{x}/{y}.png".parse::<Tiles>()?.with_credit("Our surveyor");
    (look.title, look.roots, look.tiles) = ("Hill Farm".into(), vec![A], Some(tiles));
    let map: Map = Map::new(&globe, &look)?;
    map.write_html(&mut page).and(map.write_svg(&mut picture))?;
    let (page, picture) = (String::from_utf8(page)?, String::from_utf8(picture)?);
    assert!(page.contains("Our surveyor") && page.contains("Hill Farm") && picture.contains("<svg") && picture.contains("Hill Farm"));
    assert_eq!(Map::new(&sites, &look).unwrap_err(), MapError::NotGeographic);
    look.roots = vec![E];
    assert_eq!((Map::new(&globe, &look).unwrap_err(), Map::new(&bare, &MapOptions::default()).unwrap_err()), (MapError::UnknownRoot(E), MapError::NoPositions));
    assert!("osm".parse::<Tiles>().is_ok() && matches!("?".parse::<Tiles>(), Err(MapError::BadTiles(why)) if !why.is_empty()));
    Ok(())
}

pub fn main() -> Outcome {
    traits();
    adapters().and(named_oracles()).and(plan())?;
    models(&scatter::<1>(300)).and(models(&scatter::<2>(70))).and(models(&scatter::<3>(38)))?;
    let folder = std::env::temp_dir().join(format!("tg-user-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let outcome = questions(&folder).and(files(&folder));
    fs::remove_dir_all(&folder)?;
    outcome.map(|()| println!("ok"))
}
