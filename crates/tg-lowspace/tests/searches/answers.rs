//! Answers against breadth-first search, and the size and balance of separators.

use proptest::prelude::*;
use proptest::sample::select;
use tg_base::random::Random;
use tg_lowspace::workload::{Family, Instance, PlainSearch, Shapes, horns, patches_alone};
use tg_lowspace::{Options, Region, Site};

/// The graph with each arc kept at this rate, so that both answers are common.
fn thinned(family: Family, count: usize, rate: f64, seed: u64) -> Instance {
    let (mut instance, mut random) = (family.instance(count, seed), Random::new(seed));
    instance.arcs.retain(|_| random.chance(rate));
    instance
}

/// Uniform, heavy-tailed, or mostly 0.
fn weights(count: usize, seed: u64) -> Vec<u32> {
    let mut random = Random::new(seed);
    let mut weight = || [1, random.pareto(0.7) as u32, u32::from(random.chance(0.1))];
    (0..count).map(|_| weight()[seed as usize % 3]).collect()
}

/// Trying every curve on horns is slow, so they have a test with fewer cases.
const FAT_REGIONS: [Family; 3] = [Family::Disks, Family::Nested, Family::Polygons];

fn every_family() -> Vec<Family> {
    [&Family::CHORDAL[..], &Family::REGIONS, &Family::PENNY].concat()
}

proptest! {
    #![proptest_config(tg_testkit::seeded(150))]

    #[test]
    fn chordal_graphs_agree(
        family in select(&Family::CHORDAL), count in 0..300_usize, room in 2..40_usize, seed: u64,
    ) {
        // Directing most edges one way keeps the graph chordal and makes "no" common.
        let (mut instance, mut random) = (family.instance(count, seed), Random::new(seed));
        let bias = random.uniform(0.0, 1.0).powf(0.2);
        instance.arcs.iter_mut().filter(|_| random.chance(bias)).for_each(|arc| arc.sort_unstable());
        instance.compare(&Options::default().with_room(room), 3, seed).map_err(TestCaseError::fail)?;
    }

    #[test]
    fn region_graphs_agree(
        family in select(&FAT_REGIONS), count in 0..250_usize, rate in 0.4..1.0,
        room in 2..40_usize, seed: u64,
    ) {
        let options = Options::default().with_room(room);
        thinned(family, count, rate, seed).compare(&options, 2, seed).map_err(TestCaseError::fail)?;
    }

    #[test]
    fn penny_graphs_agree(
        family in select(&Family::PENNY), count in 0..350_usize, rate in 0.8..1.1_f64,
        epsilon in 0.2..0.9, room in 6..24_usize, seed: u64,
    ) {
        let options = Options::default().with_epsilon(epsilon).with_room(room);
        thinned(family, count, rate, seed).compare(&options, 1, seed).map_err(TestCaseError::fail)?;
    }

    #[test]
    fn separators_are_small_and_balanced(
        family in select([&Family::CHORDAL[..], &FAT_REGIONS, &Family::PENNY].concat()),
        count in 0..900_usize, seed: u64,
    ) {
        let instance = family.instance(count, seed);
        instance.check_separator(&weights(count, seed), &Options::default()).map_err(TestCaseError::fail)?;
    }
}

proptest! {
    #![proptest_config(tg_testkit::seeded(50))]

    #[test]
    fn patches_separate_and_agree_on_all_regions(
        family in select(&Family::REGIONS), count in 0..250_usize, rate in 0.6..1.4_f64,
        room in 2..40_usize, seed: u64,
    ) {
        let options = patches_alone(Options::default().with_room(room));
        let instance = thinned(family, count, rate, seed);
        instance.check_separator(&weights(count, seed), &options).map_err(TestCaseError::fail)?;
        instance.compare(&options, 2, seed).map_err(TestCaseError::fail)?;
    }
}

#[test]
fn patches_cut_horns_whichever_graph_their_arcs_make() {
    const COUNT: u32 = 400;
    let path = (1..COUNT).map(|to| [to - 1, to]);
    let tree = (1..COUNT).map(|to| [(to - 1) / 2, to]);
    let fan = path.clone().chain((2..COUNT).map(|from| [from, 0]));
    let rings = (0..COUNT).map(|from| [from, from / 5 * 5 + (from + 1) % 5]);
    let tube = rings.chain((5..COUNT).map(|to| [to - 5, to]));
    let thick = horns(COUNT as usize, COUNT as usize, &mut Random::new(1));
    let options = patches_alone(Options::default().with_room(20));
    for arcs in [path.collect(), tree.collect(), fan.collect(), tube.collect::<Vec<_>>()] {
        let instance = Instance { shapes: Shapes::Regions(thick.clone()), arcs };
        instance.check_separator(&[1; COUNT as usize], &options).unwrap();
        instance.compare(&options, 1, 1).unwrap();
    }
}

/// Random arcs leave no small separator, so both ways of cutting give up at first.
#[test]
fn regions_without_a_small_separator_agree() {
    const COUNT: usize = 3000;
    let mut random = Random::new(1);
    let arcs = (0..3 * COUNT).map(|_| [0, 1].map(|_| random.below(COUNT) as u32)).collect();
    let disks = vec![Region::Disk(Site::new([0.0; 2], 1.0)); COUNT];
    let instance = Instance { shapes: Shapes::Regions(disks), arcs };
    let [no, yes] = instance.compare(&Options::default().with_room(600), 1, 1).unwrap();
    assert!(no > 0 && yes > COUNT / 2);
}

#[test]
fn every_pair_of_small_graphs_agrees_and_both_answers_are_common() {
    for family in every_family() {
        let mut answers = [0; 2];
        for count in [1, 2, 3, 5, 9, 26] {
            let mut instance = family.instance(count, 7);
            instance.arcs.iter_mut().skip(2).for_each(|arc| arc.sort_unstable());
            let (graph, plain) = (instance.load().unwrap(), PlainSearch::new(&instance));
            for from in 0..count as u32 {
                let mut expected = vec![false; count];
                plain.run(from, |to| expected[to as usize] = true);
                for (to, expected) in (0..).zip(expected) {
                    let answer = graph.reaches(from, to, &Options::default().with_room(2)).unwrap();
                    assert_eq!(answer.reachable, expected, "{family:?} of {count}: {from} -> {to}");
                    answers[usize::from(expected)] += 1;
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 50), "{family:?}: {answers:?}");
    }
}

#[test]
fn cells_that_are_subdivided_again_agree() {
    for (seed, family) in (0..).zip(Family::PENNY) {
        for (count, epsilon, room) in [(220, 0.12, 24), (50, 1e-9, 16)] {
            let options = Options::default().with_epsilon(epsilon).with_room(room);
            family.instance(count, seed).compare(&options, 1, seed).unwrap();
        }
    }
}

/// In these graphs some penny is found only by starting again from the mark of a wall.
#[test]
fn paths_across_walls_are_followed() {
    for (family, seed) in [(Family::Spiral, 1), (Family::Square, 4), (Family::Shaken, 5)] {
        family.instance(300, seed).compare(&Options::default().with_room(6), 1, seed).unwrap();
    }
}

#[test]
fn pennies_agree_at_every_scale_and_far_from_the_origin() {
    for (scale, shift) in [(2e-38, 0.0), (1e47, 0.0), (1.0, 2.0_f64.powi(52))] {
        let mut instance = Family::Square.instance(200, 3);
        let Shapes::Pennies(disks, _) = &mut instance.shapes else { unreachable!() };
        for disk in disks {
            *disk =
                Site::new(disk.position.map(|value| value * scale + shift), disk.radius * scale);
        }
        instance.compare(&Options::default().with_room(8), 2, 1).unwrap();
    }
}

/// Regions that each meet the next, with arcs along that path.
fn chain(regions: impl Iterator<Item = Region>) -> Instance {
    let regions: Vec<Region> = regions.collect();
    let arcs = (1..regions.len() as u32).map(|to| [to - 1, to]).collect();
    Instance { shapes: Shapes::Regions(regions), arcs }
}

#[test]
fn regions_that_defeat_axis_parallel_lines_have_small_separators() {
    let coinciding = (0..400).map(|_| Region::Disk(Site::new([1.0, 1.0], 1.0)));
    let concentric =
        (0..400).map(|step| Region::Disk(Site::new([0.0; 2], 1.3_f64.powi(step - 200))));
    let growing_spiral = (0..400).map(|step| {
        let (length, (sine, cosine)) = (1.3_f64.powi(step - 200), f64::from(step).sin_cos());
        Region::Disk(Site::new([length * cosine, length * sine], length / 2.0))
    });
    let slanted_zigzag = (0..400).map(|step| {
        let end = |step: i32| [step % 2 * 9000 + step, step % 2 * 9000 - step].map(f64::from);
        Region::Polygon(vec![end(step), end(step + 1), end(step).map(|value| value + 0.25)])
    });
    for instance in
        [chain(coinciding), chain(concentric), chain(growing_spiral), chain(slanted_zigzag)]
    {
        instance.check_separator(&[1; 400], &Options::default()).unwrap();
        instance.compare(&Options::default(), 3, 1).unwrap();
    }
}
