//! The skeleton, the direct BFS and exact hops between sites.

use anyhow::{Context, Result, ensure};
use tg_base::random::Random;
use tg_geom::SiteId;
use tg_graph::BfsOptions;
use tg_oracle::{
    BuildError, BuildOptions, BulkMethod, ExactHops, HopLabels, HopOracle, LabelOracle,
};

use crate::verify::case::{Case, Check, Outcome};

/// The sources of a batch in bulk. A small network has fewer.
const BULK_SOURCES: usize = 200;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    vec![
        Check::new("skeleton", skeleton),
        Check::under_models("bfs direct forward", |case| bfs(case, false)),
        Check::under_models("bfs direct reverse", |case| bfs(case, true)),
        Check::under_models("exact hops", exact_hops),
        Check::under_models("exact hops in bulk", hops_in_bulk),
        Check::under_models("hop labels", hop_labels),
    ]
}

fn skeleton<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let graph = tg_spanner::skeleton(&case.network);
    for (from, to) in graph.edges() {
        ensure!(case.truth.links(SiteId::new(from), SiteId::new(to)), "{from} -> {to} is no link");
    }
    for &root in &case.roots {
        let mut seen = vec![false; case.network.len()];
        let mut stack = vec![root.get()];
        while let Some(site) = stack.pop() {
            if !std::mem::replace(&mut seen[site as usize], true) {
                stack.extend(graph.successors(site));
            }
        }
        for to in case.network.ids() {
            ensure!(seen[to.index()] == case.truth.reaches(root, to), "{root} -> {to} is lost");
        }
    }
    Ok(Outcome::Agreed)
}

/// Searches from each root alone, and from threes with a hop limit.
fn bfs<const D: usize>(case: &Case<D>, reverse: bool) -> Result<Outcome> {
    let mut search = case.graph().search();
    let directed = |near, far| if reverse { (far, near) } else { (near, far) };
    let alone = case.roots.chunks(1).map(|roots| (roots, u32::MAX));
    for (roots, limit) in alone.chain(case.roots.chunks(3).zip((0..5).cycle())) {
        let options = BfsOptions::default().with_reverse(reverse).with_max_hops(limit);
        let tree = search.run(roots, &options);
        for site in case.network.ids() {
            let pairs = roots.iter().map(|&root| directed(root, site));
            let fewest = pairs.filter_map(|(from, to)| case.truth.hops(from, to)).min();
            let (expected, found) = (fewest.filter(|&hops| hops <= limit), tree.hops(site));
            ensure!(
                found == expected,
                "{site} from {roots:?} has {found:?} hops, not {expected:?}"
            );
            let through_parent = tree.parent(site).and_then(|parent| {
                let (from, to) = directed(parent, site);
                Some(
                    tree.hops(parent).filter(|&hops| {
                        case.truth.links(from, to) && (hops == 0 || case.truth.relays(parent))
                    })? + 1,
                )
            });
            let has_right_parent = through_parent == found.filter(|&hops| hops > 0);
            ensure!(has_right_parent, "{site} from {roots:?} has a wrong parent");
        }
    }
    Ok(Outcome::Agreed)
}

fn exact_hops<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let oracle = LabelOracle::from_components(&case.graph().components());
    let all = case.pairs();
    // Many sources with one target are searched in reverse, and lone pairs stop early.
    let to_one = all.iter().copied().filter(|pair| pair.1 == case.roots[0]).collect();
    let lone = case.roots.iter().copied().zip(case.network.ids()).collect();
    for exact in
        [ExactHops::of_graph(case.graph()), ExactHops::of_graph(case.graph()).with_oracle(&oracle)]
    {
        for pairs in [&all, &to_one, &lone] {
            compare_hops(case, pairs, exact.hops_batch(pairs))?;
        }
    }
    Ok(Outcome::Agreed)
}

/// By the method that the batch chooses, and by each of the others, which a small one seldom does.
/// With the oracle and a limit on hops, a batch takes other ways through each.
fn hops_in_bulk<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let oracle = LabelOracle::from_components(&case.graph().components());
    let random = &mut Random::new(case.seed);
    // A batch with few sources or few targets would only search.
    let sources = case.network.ids().take(BULK_SOURCES).flat_map(|from| [from; 8]);
    let mut any_site = || SiteId::new(random.below(case.network.len()) as u32);
    let pairs = Vec::from_iter(sources.map(|from| (from, any_site())));
    let limit = 1 + random.below(4) as u32;
    let plain = ExactHops::of_graph(case.graph());
    let limited = ExactHops::of_graph(case.graph()).with_oracle(&oracle).with_max_hops(limit);
    for (exact, limit) in [(&plain, u32::MAX), (&limited, limit)] {
        let answers = exact.hops_in_bulk(&pairs, &BuildOptions::default());
        compare_within(case, &pairs, answers, limit).context("by the chosen method")?;
        for method in BulkMethod::ALL {
            let answers = exact.hops_by(method, &pairs, f64::INFINITY).context("no answers")?;
            compare_within(case, &pairs, answers, limit)
                .with_context(|| format!("by {method:?}"))?;
        }
    }
    // Here the pairs of a source share its bit in a sweep.
    let all = case.pairs();
    compare_hops(case, &all, plain.hops_in_bulk(&all, &BuildOptions::default()))?;
    let swept = plain.hops_by(BulkMethod::Sweeps, &all, f64::INFINITY);
    compare_hops(case, &all, swept.context("no answers")?)
}

fn hop_labels<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let pairs = case.pairs();
    match HopLabels::build(case.graph(), &BuildOptions::default()) {
        Ok(labels) => compare_hops(case, &pairs, labels.hops_batch(&pairs)),
        Err(BuildError::Memory { .. }) => Ok(Outcome::NotApplicable),
        Err(other) => Err(other.into()),
    }
}

fn compare_hops<const D: usize>(
    case: &Case<D>,
    pairs: &[(SiteId, SiteId)],
    answers: Vec<Option<u32>>,
) -> Result<Outcome> {
    compare_within(case, pairs, answers, u32::MAX)
}

fn compare_within<const D: usize>(
    case: &Case<D>,
    pairs: &[(SiteId, SiteId)],
    answers: Vec<Option<u32>>,
    limit: u32,
) -> Result<Outcome> {
    ensure!(answers.len() == pairs.len(), "{} answers to {}", answers.len(), pairs.len());
    for (&(from, to), found) in pairs.iter().zip(answers) {
        let expected = case.truth.hops(from, to).filter(|&hops| hops <= limit);
        ensure!(found == expected, "{from} -> {to} has {found:?} hops, not {expected:?}");
    }
    Ok(Outcome::Agreed)
}
