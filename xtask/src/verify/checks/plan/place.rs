//! New relays, against trying every set. The candidates are sites that were taken out of a small part of
//! the network, most of them in a row, so that they often help only together.

use anyhow::{Context, Result, ensure};
use tg_base::random::{Random, mix};
use tg_geom::{Network, Site, SiteId, check_coordinate, sphere};
use tg_graph::{Digraph, Graph, LinkModel};
use tg_plan::{Ending, Goal, Linked, PlaceOptions, Placement, Surface};
use tg_testkit::covers;
use tg_testkit::small::{Aim, Set, Small, members};

use super::surface;
use crate::verify::case::{Case, Outcome};

const SITES: usize = 14;
const CANDIDATES: usize = 7;
const POINTS: usize = 6;
const AIMS: [Aim; 3] = [Aim::Serve, Aim::Survive, Aim::Cover];

/// A part of a case, as the library takes it and as the brute force does.
struct Question<const D: usize> {
    sites: Network<D>,
    model: LinkModel,
    candidates: Network<D>,
    points: Vec<[f64; D]>,
    weights: Vec<f64>,
    truth: Small,
}

impl<const D: usize> Question<D> {
    fn new(case: &Case<D>, aim: Aim, random: &mut Random) -> Self {
        // Walks that go far take few links among their sites along.
        let mut walked = vec![case.roots[random.below(case.roots.len())]];
        while walked.len() < case.network.len().min(SITES + CANDIDATES) {
            let links = case.truth.links_from(walked[walked.len() - 1]);
            let known_links = |&site: &SiteId| {
                walked.iter().filter(|&&known| case.truth.links(known, site)).count()
            };
            let onward =
                links.iter().copied().filter(|site| !walked.contains(site)).min_by_key(known_links);
            let next = onward
                .filter(|_| random.chance(0.9))
                .unwrap_or(SiteId::new(random.below(case.network.len()) as u32));
            walked.extend((!walked.contains(&next)).then_some(next));
        }
        let (mut own, mut taken, mut is_taken) = (Vec::new(), Vec::new(), false);
        for site in walked {
            is_taken = !own.is_empty()
                && taken.len() < CANDIDATES
                && random.chance(if is_taken { 0.65 } else { 0.4 });
            if is_taken { taken.push(site) } else { own.push(site) }
        }
        random.shuffle(&mut taken);
        let all = [&own[..], &taken].concat();
        let among_all = |test: &dyn Fn(SiteId) -> bool| {
            (0..all.len()).filter(|&at| test(all[at])).map(|at| 1 << at).sum::<Set>()
        };
        let places = Vec::from_iter((0..POINTS).map(|_| all[random.below(all.len())]));
        let hears = |place: SiteId, site: SiteId| match case.links_new_sites() {
            true => covers(&case.network[site], &case.network[place].position),
            false => case.truth.links(site, place),
        };
        let points = Vec::from_iter(
            places
                .iter()
                .map(|&place| (among_all(&|site| hears(place, site)), random.below(9) as u64)),
        );
        let limit = random.chance(0.5).then(|| random.below(8) as u32);
        let needs_roots = aim == Aim::Survive || limit.is_some();
        let roots = (0..[usize::from(needs_roots), 1, 1, 2][random.below(4)])
            .map(|root| (root * random.below(own.len())) as u32);
        let truth = Small {
            own: own.len(),
            links: all.iter().map(|&from| among_all(&|to| case.truth.links(from, to))).collect(),
            silent: among_all(&|site| own.contains(&site) && !case.truth.relays(site)),
            roots: roots.map(SiteId::new).collect(),
            limit,
            aim,
            points,
        };
        Self {
            sites: case.network.subset(own.iter().copied()),
            model: case.model.subset(&own),
            candidates: case.network.subset(taken),
            points: places.iter().map(|&place| case.network[place].position).collect(),
            weights: truth.points.iter().map(|point| point.1 as f64 / 10.0).collect(),
            truth,
        }
    }

    fn graph(&self) -> Graph<'_, D> {
        Graph::new(&self.sites, &self.model).expect("the model is about these sites")
    }

    fn goal(&self) -> Goal<'_, [f64; D]> {
        match self.truth.aim {
            Aim::Serve => Goal::Serve,
            Aim::Survive => Goal::Survive,
            Aim::Cover => Goal::Cover { points: &self.points, weights: Some(&self.weights) },
        }
    }

    fn options(&self, count: usize, best: bool) -> PlaceOptions {
        let mut options = PlaceOptions::new(&self.truth.roots, count).with_best(best);
        options.max_hops = self.truth.limit;
        options
    }

    fn choose(&self, by_disks: bool, options: &PlaceOptions) -> Result<Placement<D>> {
        if by_disks {
            return Ok(Placement::choose(self.graph(), &self.candidates, self.goal(), options)?);
        }
        let listed = |rows: Vec<Set>| {
            let edges = (0..)
                .zip(&rows)
                .flat_map(|(from, &row)| members(row).map(move |to| (from, to as u32)));
            Digraph::collect(rows.len(), Vec::from_iter(edges).into_iter())
        };
        let links = &listed(self.truth.links.clone());
        let heard = &listed(self.truth.points.iter().map(|point| point.0).collect());
        let linked = Linked { links, heard, first: None };
        Ok(Placement::choose_linked(self.graph(), &self.candidates, linked, self.goal(), options)?)
    }

    /// The brute force with `relays` as its candidates.
    fn with_disks(&self, relays: &[Site<D>]) -> Small {
        let all = [self.sites.sites(), relays].concat();
        let over = |place: &[f64; D]| {
            (0..all.len()).filter(|&at| covers(&all[at], place)).map(|at| 1 << at).sum::<Set>()
        };
        let is_link = |from: usize, to: usize| {
            let reaches = |from: usize, to: usize| covers(&all[from], &all[to].position);
            from != to && reaches(from, to) && (!self.model.is_two_way() || reaches(to, from))
        };
        let row =
            |from: usize| (0..all.len()).filter(|&to| is_link(from, to)).map(|to| 1 << to).sum();
        let points =
            self.points.iter().zip(&self.truth.points).map(|(place, point)| (over(place), point.1));
        Small {
            links: (0..all.len()).map(row).collect(),
            points: points.collect(),
            ..self.truth.clone()
        }
    }
}

/// Each network and each model has its own numbers.
fn random_of<const D: usize>(case: &Case<D>) -> Random {
    let links = case
        .roots
        .iter()
        .map(|&root| case.truth.links_from(root).len() + usize::from(case.truth.relays(root)));
    Random::new(links.fold(case.seed, |seed, links| mix(seed ^ links as u64)))
}

/// Runs `check` on a question for each of `aims`.
fn ask<const D: usize>(
    case: &Case<D>,
    aims: &[Aim],
    check: &dyn Fn(&Question<D>, &mut Random) -> Result<()>,
) -> Result<Outcome> {
    if case.network.is_empty() {
        return Ok(Outcome::NotApplicable);
    }
    let mut random = random_of(case);
    for &aim in aims {
        let question = Question::new(case, aim, &mut random);
        check(&question, &mut random).with_context(|| format!("for {:?}", question.truth))?;
    }
    Ok(Outcome::Agreed)
}

/// Checks the numbers of a plan whose rows are these candidates of `truth`. It returns the plan's weight.
fn check_gains<const D: usize>(truth: &Small, found: &Placement<D>, rows: &[usize]) -> Result<u64> {
    let scale = if truth.aim == Aim::Cover { 10.0 } else { 1.0 };
    let (mut plan, mut before) = (0, truth.worth(0).context("the empty plan is allowed")?);
    let total = if truth.aim == Aim::Cover {
        truth.points.iter().map(|point| point.1).sum()
    } else {
        truth.own as u64
    };
    let start =
        (truth.served(0).count_ones() as usize, before.1 as f64 / scale, total as f64 / scale);
    ensure!(
        (found.served_before, found.before, found.total) == start,
        "{found:?} does not start from {start:?}"
    );
    for (relay, row) in found.relays.iter().zip(rows) {
        plan |= 1 << row;
        let now = truth.worth(plan).unwrap_or(before);
        let gain = (now.0 - before.0, (now.1 - before.1) as f64 / scale);
        ensure!((relay.gain, relay.weight) == gain, "{relay:?} of {found:?} gains {gain:?}");
        before = now;
    }
    ensure!(truth.worth(plan).is_some(), "a relay of {found:?} is not served");
    ensure!(found.relays.last().is_none_or(|last| last.weight > 0.0), "{found:?} wastes relays");
    ensure!(
        (found.ending == Ending::Complete) == (before.1 == total),
        "{found:?} has the wrong ending"
    );
    Ok(before.1)
}

pub fn among<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    ask(case, &AIMS.repeat(2), &|question, random| {
        let (truth, count) = (&question.truth, 1 + random.below(4));
        let weights = Vec::from_iter(
            (0..1 << question.candidates.len()).map(|plan| Some(truth.worth(plan)?.1)),
        );
        for best in [false, true] {
            let found = question.choose(case.links_new_sites(), &question.options(count, best))?;
            let rows = Vec::from_iter(
                found.relays.iter().filter_map(|relay| Some(relay.candidate?.index())),
            );
            let (weight, plan) = (
                check_gains(truth, &found, &rows)?,
                rows.iter().map(|row| 1 << row).sum::<usize>(),
            );
            let gaining = (0..weights.len())
                .filter(|&more| more & plan == plan && weights[more] > Some(weight));
            let needed = gaining.map(|more| more.count_ones() as usize - rows.len()).min();
            let expected = match needed {
                _ if rows.len() == count || found.ending == Ending::Complete => None,
                Some(needed) if rows.len() + needed > count => Some((Ending::Chain, Some(needed))),
                Some(needed) => {
                    anyhow::bail!("{found:?} gives up, though {needed} more would gain")
                }
                None => Some((Ending::Stuck, None)),
            };
            ensure!(rows.len() <= count, "{found:?} has more than {count}");
            ensure!(
                expected.is_none_or(|end| end == (found.ending, found.next_chain)),
                "{found:?} should end in {expected:?}"
            );
            if best {
                let most = (0..weights.len())
                    .filter(|plan| plan.count_ones() as usize <= count)
                    .filter_map(|plan| weights[plan])
                    .max();
                ensure!(
                    found.is_proven && Some(weight) == most,
                    "{found:?} is not the best {count}, which have {most:?}"
                );
            } else {
                check_greedy(&weights, &rows).with_context(|| format!("in {found:?}"))?;
            }
        }
        Ok(())
    })
}

/// Outside a chain, each row is the first candidate that gains most.
fn check_greedy(weights: &[Option<u64>], rows: &[usize]) -> Result<()> {
    let mut plan = 0;
    for &row in rows {
        let singles = (0..weights.len().ilog2() as usize)
            .rev()
            .max_by_key(|single| weights[plan | 1 << single]);
        match singles.filter(|single| weights[plan | 1 << single] > weights[plan]) {
            Some(best) => ensure!(row == best, "{best} gains more than {row}"),
            // From here on, the rows may belong to a chain.
            None => break,
        }
        plan |= 1 << row;
    }
    Ok(())
}

pub fn anywhere<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let mut radii = Vec::from_iter(
        case.network.sites().iter().map(|site| site.radius).filter(|&radius| radius > 1e-30),
    );
    radii.sort_by(f64::total_cmp);
    let (true, Some(&usual)) = (case.links_new_sites(), radii.get(radii.len() / 2)) else {
        return Ok(Outcome::NotApplicable);
    };
    let round = |position: [f64; D], _| {
        Some(position.map(|value| check_coordinate(value).map_or(0.0, |()| value)))
    };
    let surface = surface(&case.network);
    ask(case, &AIMS, &|question, random| {
        // Other proposals take ten times as long, so only some are tried.
        let is_plain = question.truth.aim == Aim::Serve && question.truth.limit.is_none();
        if !is_plain && !random.chance(0.07) {
            return Ok(());
        }
        let (range, count) = (usual * [0.3, 1.0][random.below(2)], 1 + random.below(5));
        let options = question.options(count, random.chance(0.01));
        let found = Placement::propose(
            question.graph(),
            range,
            surface,
            &round,
            question.goal(),
            &options,
        )?;
        let truth =
            question.with_disks(&Vec::from_iter(found.relays.iter().map(|relay| relay.site)));
        ensure!(found.relays.len() <= count, "{found:?} has more than {count}");
        check_gains(&truth, &found, &Vec::from_iter(0..found.relays.len()))?;
        if is_plain && found.relays.is_empty() {
            let needed = plain_row(question, range, surface);
            ensure!(
                needed.is_none_or(|needed| needed > count),
                "{found:?} gives up, though a row of {needed:?} gains"
            );
            let is_fewest = |needed| found.next_chain.is_some_and(|said| said <= needed);
            ensure!(needed.is_none_or(is_fewest), "{found:?} does not know of a row of {needed:?}");
        }
        Ok(())
    })
}

/// The fewest relays in a straight row, with room to spare, from a served relay to a site that is not served.
fn plain_row<const D: usize>(
    question: &Question<D>,
    range: f64,
    surface: Surface,
) -> Option<usize> {
    let (sites, served) = (question.sites.sites(), question.truth.served(0));
    let row = |from: &Site<D>, to: &Site<D>| {
        let along = |radius| if surface == Surface::Globe { sphere::arc(radius) } else { radius };
        let [first, last] = [from, to].map(|site| along(site.radius).min(range));
        let size =
            from.position.iter().chain(&to.position).fold(0.0, |most, value| value.abs().max(most));
        let width = 1.01 * surface.length(&from.position, &to.position) - first - last;
        (first.min(last) > 1e-6 * size && width < 1e3 * range)
            .then(|| (width / range).ceil() as usize + 1)
    };
    let others = || (0..sites.len()).filter(|site| served >> site & 1 == 0);
    members(served & !question.truth.silent)
        .flat_map(|from| others().filter_map(move |to| row(&sites[from], &sites[to])))
        .min()
}
