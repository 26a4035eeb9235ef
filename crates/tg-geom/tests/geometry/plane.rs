//! Grids, quadtrees, annuli and the power diagram, against brute force.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::bounds::Bounds;
use tg_geom::exact::Expansion;
use tg_geom::plane::{Annuli, Cell, PowerDiagram, Quadforest, Quadtree, far_apart_parts};
use tg_geom::{Network, Site};
use tg_testkit::{BruteForce, Shape, covers, networks, seeded};

/// Whether `point` has a smaller power to `a` than to `b`.
fn is_nearer(a: &Site<2>, b: &Site<2>, point: &[f64; 2]) -> bool {
    let rough = |site: &Site<2>| (site.distance(point).powi(2), site.radius.powi(2));
    let ((to_a, a_weight), (to_b, b_weight)) = (rough(a), rough(b));
    let excess = (to_a - a_weight) - (to_b - b_weight);
    if excess.abs() > 1e-9 * (to_a + to_b + a_weight + b_weight) {
        return excess < 0.0;
    }
    let square = |a: f64, b: f64| &Expansion::difference(a, b) * &Expansion::difference(a, b);
    let power = |&Site { position: [x, y], radius }: &Site<2>| {
        square(x, point[0]) + square(y, point[1]) - square(radius, 0.0)
    };
    (power(a) - power(b)).sign().is_lt()
}

fn check_diagram(network: &Network<2>, points: impl IntoIterator<Item = [f64; 2]>) {
    let (diagram, sites) = (PowerDiagram::new(network), network.sites());
    for point in points {
        let nearest = network[diagram.nearest(&point).unwrap()];
        assert!(!sites.iter().any(|site| is_nearer(site, &nearest, &point)), "at {point:?}");
        let covered = sites.iter().any(|site| covers(site, &point));
        let found = diagram.covering(&point).map(|id| covers(&network[id], &point));
        assert_eq!(found, covered.then_some(true));
    }
}

/// The network turned into another quadrant, or moved so that the axes cross it.
fn placed(network: &Network<2>, way: u8) -> Network<2> {
    let [x0, y0] = network.sites().first().map_or([0.0; 2], |site| site.position);
    let place = |&Site { position: [x, y], radius }: &Site<2>| {
        Site::new([[x, y], [-y, x], [-x, -y], [x - x0, y - y0]][usize::from(way)], radius)
    };
    Network::new(network.sites().iter().map(place)).unwrap()
}

fn plane_networks(most: usize) -> impl Strategy<Value = Network<2>> {
    (networks::<2>(most), 0..4u8).prop_map(|(network, way)| placed(&network, way))
}

fn tree_of(network: &Network<2>) -> Quadtree {
    Quadtree::new(network.ids().map(|id| (id, network[id])))
}

/// The level and the offset of the neighbours that hold two distinct points.
fn neighbours(annuli: &Annuli, from: &[f64; 2], to: &[f64; 2]) -> (i32, [f64; 2]) {
    let offsets = (-250..200).rev().map(|l| (l, Cell::of(from, l).offset_to(&Cell::of(to, l))));
    offsets.into_iter().find(|&(_, offset)| annuli.is_separated(offset)).unwrap()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_diagram_finds_the_least_power(network in plane_networks(150), seed: u64) {
        let (sites, random) = (network.sites(), &mut Random::new(seed));
        let near = |site: &Site<2>| {
            let ([x, y], [u, v]) = (site.position, sites[random.below(sites.len())].position);
            [[x, y], [x, v], [x.midpoint(u), y.midpoint(v)], [x + site.radius, y], [-u, 3.0 * y]]
        };
        check_diagram(&network, sites.iter().take(50).flat_map(near));
    }

    #[test]
    fn quarters_are_the_occupied_cells(network in plane_networks(60)) {
        let tree = tree_of(&network);
        prop_assert!(tree.nodes().len() <= 2 * network.len());
        prop_assert!(tree.ids().iter().zip(tree.sites()).all(|(&id, site)| network[id] == *site));
        let mut cells: Vec<u32> = tree.roots().collect();
        for level in (-200..=tree.root_level()).rev() {
            let runs = tree.sites().chunk_by(|a, b| {
                Cell::of(&a.position, level) == Cell::of(&b.position, level)
            });
            let nodes = cells.iter().map(|&index| tree.node(index));
            prop_assert!(runs.eq(nodes.clone().map(|node| &tree.sites()[node.slots()])));
            let distinct: std::collections::HashSet<_> = nodes.map(|n| n.cell(level)).collect();
            prop_assert_eq!(distinct.len(), cells.len());
            cells = cells.into_iter().flat_map(|index| tree.quarters(index, level)).collect();
        }
        for node in tree.nodes() {
            let sites = &tree.sites()[node.slots()];
            prop_assert_eq!(node.bounds, Bounds::of(sites.iter().map(|site| site.position)));
            prop_assert!(sites.iter().all(|site| site.radius <= node.max_radius));
            prop_assert_eq!(tree.sites()[node.lead as usize].radius, node.max_radius);
            prop_assert!(node.slots().contains(&(node.lead as usize)));
        }
    }

    #[test]
    fn parts_and_levels_hold_every_link(network in plane_networks(40)) {
        let (truth, parts) = (BruteForce::new(&network), far_apart_parts(&network));
        prop_assert_eq!(parts.iter().map(Vec::len).sum::<usize>(), network.len());
        for part in &parts {
            prop_assert!(part.iter().flat_map(|&p| truth.links_from(p)).all(|q| part.contains(q)));
        }
        let annuli = Annuli::new(2.0).unwrap();
        let Some(forest) = Quadforest::new(tree_of(&network), &annuli) else { return Ok(()) };
        for (p, q) in network.ids().flat_map(|p| network.ids().map(move |q| (p, q))) {
            let (sender, point) = (network[p], network[q].position);
            if sender.position != point && sender.radius > 0.0 {
                let (level, _) = neighbours(&annuli, &point, &sender.position);
                let annulus = annuli.inner_radius(level)..annuli.outer_radius(level);
                prop_assert!(annulus.contains(&sender.distance(&point)));
                prop_assert!(level <= *forest.levels().end() || !truth.links(p, q));
                prop_assert!(level >= *forest.levels().start() || truth.links(p, q));
            }
        }
    }
}

#[test]
fn the_diagram_is_exact_on_lattices_lines_and_circles() {
    let grid = |side: i32| (-side..=side).flat_map(move |x| (-side..=side).map(move |y| [x, y]));
    let layouts: [&dyn Fn([i32; 2]) -> bool; 6] = [
        &|[x, y]| x % 6 == 0 && y % 6 == 0,
        &|[x, y]| x * x + y * y == 325 || (x, y) == (0, 0),
        &|[_, y]| y == 0,
        &|[x, _]| x == 1,
        &|[x, y]| x == -y,
        &|[x, y]| y == -4 || (x, y) == (3, 9),
    ];
    let random = &mut Random::new(1);
    for (layout, radii) in layouts.iter().flat_map(|layout| [(layout, 1), (layout, 6)]) {
        // A scale of 2^-100 keeps every tie, and takes it past the integer stage.
        for scale in [1.0, Cell::side(-100)] {
            let place = |point: [i32; 2]| point.map(|value| f64::from(value) * scale);
            let site = |point| Site::new(place(point), (1 + random.below(radii)) as f64 * scale);
            let network = Network::new(grid(18).filter(|&p| layout(p)).map(site)).unwrap();
            check_diagram(&network, grid(20).map(place));
        }
    }
}

#[test]
fn a_deep_diagram_finds_the_least_power() {
    for shape in Shape::ALL {
        let network = placed(&shape.network(2000, 1), 3);
        let points = network.sites().windows(2).take(60);
        check_diagram(&network, points.map(|pair| [pair[0].position[0], pair[1].position[1]]));
        check_diagram(&network, network.sites().iter().take(60).map(|site| site.position));
    }
}

#[test]
fn the_diagram_takes_no_sites_and_any_point() {
    assert_eq!(PowerDiagram::new(&Network::new([]).unwrap()).nearest(&[0.0; 2]), None);
    let diagram = PowerDiagram::new(&Shape::Lattice.network(50, 1));
    for value in [f64::NAN, f64::INFINITY, f64::MIN] {
        assert_eq!(diagram.covering(&[value, 1.0]), None);
    }
}

#[test]
fn an_earlier_neighbour_in_a_cone_dominates_a_later_one() {
    let random = &mut Random::new(1);
    for stretch in [1.001, 1.1, 1.5, 2.0, 4.0, 1e300] {
        let annuli = Annuli::new(stretch).unwrap();
        let width = std::f64::consts::TAU / f64::from(annuli.cones().count());
        let mut compared = 0;
        for _ in 0..4000 {
            let q = [random.uniform(-9.0, 9.0), random.uniform(-9.0, 9.0)];
            let (angle, length) = (random.uniform(0.0, 7.0), random.uniform(1.0, 2.0));
            let mut pair = [(); 2].map(|()| {
                let (sin, cos) = (angle + random.uniform(-width, width)).sin_cos();
                let length = length * (1.0 + random.uniform(0.0, width));
                let site = Site::new([q[0] + length * cos, q[1] + length * sin], 0.0);
                let (level, [x, y]) = neighbours(&annuli, &q, &site.position);
                ((level, (x * x + y * y) as u64), annuli.cones().of([x, y]), site)
            });
            pair.sort_by_key(|&(order, ..)| order);
            let [(_, first_cone, r), (_, cone, p)] = pair;
            if cone == first_cone {
                compared += 1;
                assert!(p.distance(&r.position) <= p.distance(&q) - r.distance(&q) / stretch);
            }
        }
        assert!(compared > 1000);
    }
    let usual = Annuli::new(2.0).unwrap();
    assert_eq!((usual.separation(), usual.cones().count()), (12.0, 37));
    assert_eq!([1.0, f64::NAN, f64::INFINITY].map(Annuli::new), [None; 3]);
}
