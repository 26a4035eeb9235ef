//! The two halves of `sampled`.
//!
//! The usual sample is all of a small network, which makes the oracle a transitive closure. These
//! checks take a few samples, so that the lists of short paths must answer too.

use anyhow::{Result, ensure};
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;
use tg_oracle::{BuildOptions, ReachOracle, SampledOracle, Sampling};

use crate::verify::case::{Case, Check, Outcome};

const SAMPLES: usize = 3;

/// Paths of up to three sites are short in a network of 33 to 243.
const EXPONENT: f64 = 0.8;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    let in_plane = |check: fn(&Case<D>, &Network<2>) -> Result<Outcome>| {
        move |case: &Case<D>| match case.network.as_dimension() {
            Some(network) => check(case, network),
            None => Ok(Outcome::NotApplicable),
        }
    };
    vec![
        Check::new("sampled/short-paths", in_plane(short_paths)),
        Check::new("sampled/split", in_plane(|case, n| split(case, n).map(|_| Outcome::Agreed))),
    ]
}

/// Every path counts as short, so every answer must be right.
fn short_paths<const D: usize>(case: &Case<D>, network: &Network<2>) -> Result<Outcome> {
    let options = BuildOptions::default().with_seed(case.seed);
    let sampling = Sampling::default().with_exponent(0.0).with_samples(SAMPLES);
    case.compare(&SampledOracle::build_with(network, &options, sampling)?)
}

/// The pairs with a path that only the sample finds, only the lists, and neither.
#[derive(Debug, Default)]
struct Decided {
    by_sample: usize,
    by_lists: usize,
    by_neither: usize,
}

/// With few samples and a tight limit, some paths are missed. The answer must still be yes if a
/// sample lies between or the path is short, and no if none does and the lists cannot span it.
fn split<const D: usize>(case: &Case<D>, network: &Network<2>) -> Result<Decided> {
    let options = BuildOptions::default().with_seed(case.seed);
    let sampling = Sampling::default().with_exponent(EXPONENT).with_samples(SAMPLES);
    let oracle = SampledOracle::build_with(network, &options, sampling)?;
    let (sample, most_sites) = sampling.draw(network, case.seed)?;
    let (skeleton, truth) = (tg_spanner::skeleton(network), &case.truth);
    let mut decided = Decided::default();
    for &from in &case.roots {
        let is_short = within(&skeleton, from, most_sites - 1);
        for to in network.ids() {
            let by_sample = sample.iter().any(|&s| truth.reaches(from, s) && truth.reaches(s, to));
            // The lists span a short path to a cell, a step through it, and one from it.
            let hops = truth.hops(from, to);
            let is_far = hops.is_none_or(|hops| hops as usize > 2 * most_sites);
            let answer = oracle.reaches(from, to);
            if by_sample || is_short[to.index()] {
                ensure!(answer, "{from} -> {to} has a short path or one through the sample");
                decided.by_sample += usize::from(is_far);
                decided.by_lists += usize::from(!by_sample && from != to);
            } else if is_far {
                ensure!(!answer, "{from} -> {to} takes {hops:?} hops, and passes no sample");
                decided.by_neither += usize::from(hops.is_some());
            }
        }
    }
    Ok(decided)
}

/// Whether each vertex is at most `steps` edges from `from`.
fn within(graph: &Digraph, from: SiteId, steps: usize) -> Vec<bool> {
    let (mut seen, mut level) = (vec![false; graph.vertex_count()], vec![from.get()]);
    for _ in 0..=steps {
        level.retain(|&vertex| !std::mem::replace(&mut seen[vertex as usize], true));
        level = level.iter().flat_map(|&vertex| graph.successors(vertex)).copied().collect();
    }
    seen
}

#[test]
fn both_halves_and_the_limit_decide_pairs_at_the_usual_size() {
    let case = Case::new(tg_workload::Workload::Diodes.network(150, 1), 1);
    let decided = split(&case, &case.network).unwrap();
    let Decided { by_sample, by_lists, by_neither } = decided;
    assert!(by_sample > 100 && by_lists > 100 && by_neither > 100, "{decided:?}");
}
