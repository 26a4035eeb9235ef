//! Point queries, with every last-hop method over every oracle family, and exact hops to points.

use anyhow::{Result, ensure};
use tg_base::random::Random;
use tg_geom::{Site, SiteId, check_coordinate};
use tg_oracle::{BuildError, BuildOptions, ExactHops, Family, LabelOracle, LastHops, PointOracle};

use crate::verify::case::{Case, Check, Outcome};

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    let over = |&family: &Family| {
        Check::new(format!("points over {family}"), move |case| coverage(case, family))
    };
    Family::ALL.iter().map(over).chain([Check::under_models("hops to points", hops)]).collect()
}

/// For each root: the point on it, two on its circle, the next numbers inside and outside the
/// circle, and one nearby. Each is asked from that root and from three others.
fn queries<const D: usize>(case: &Case<D>) -> Vec<(SiteId, [f64; D])> {
    let random = &mut Random::new(case.seed);
    let mut queries = Vec::new();
    for &root in &case.roots {
        let Site { position, radius } = case.network[root];
        let mut points = [position; 6];
        let (axis, rim) = (random.below(D), [radius, -radius][random.below(2)]);
        let end = position[axis] + rim;
        (points[1][axis], points[2][axis], points[3][axis]) = (end, end.next_down(), end.next_up());
        if D > 1 {
            points[4][axis] += 3.0 * rim / 5.0;
            points[4][(axis + 1) % D] += 4.0 * rim / 5.0;
        }
        points[5] = position.map(|value| value + radius * random.uniform(-2.0, 2.0));
        for point in points {
            if point.iter().all(|&value| check_coordinate(value).is_ok()) {
                let others = [(); 3].map(|()| case.roots[random.below(case.roots.len())]);
                queries.extend(others.into_iter().chain([root]).map(|from| (from, point)));
            }
        }
    }
    queries
}

fn coverage<const D: usize>(case: &Case<D>, family: Family) -> Result<Outcome> {
    let options = BuildOptions::default().with_seed(case.seed);
    let oracle = match family.build(&case.network, &options) {
        Err(BuildError::Dimension { .. } | BuildError::RadiusRatio { .. }) => {
            return Ok(Outcome::NotApplicable);
        }
        built => built?,
    };
    let queries = queries(case);
    let is_reached = |(from, point): &(SiteId, _)| case.truth.hops_to_point(*from, point).is_some();
    let expected: Vec<bool> = queries.iter().map(is_reached).collect();
    for &method in LastHops::ALL.iter().filter(|&&method| D == 2 || method != LastHops::Kaplan) {
        let points = PointOracle::with_method(&case.network, &oracle, method, &options)?;
        let batch = points.reaches_batch(&queries)?;
        ensure!(batch.len() == queries.len(), "{} answers to {}", batch.len(), queries.len());
        for (((from, point), &expected), in_batch) in queries.iter().zip(&expected).zip(batch) {
            let alone = points.reaches(*from, point)?;
            ensure!(
                alone == expected && in_batch == expected,
                "{from} -> {point:?} is {expected}, but {} said {alone} alone and {in_batch} in a \
                 batch",
                method.name()
            );
        }
    }
    Ok(Outcome::Agreed)
}

fn hops<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (oracle, queries) =
        (LabelOracle::from_components(&case.graph().components()), queries(case));
    let points = PointOracle::of_graph(case.graph(), &oracle, || case.graph().relay_components());
    let reached = points.reaches_batch(&queries)?;
    let limited =
        ExactHops::of_graph(case.graph()).with_max_hops(2).hops_to_point_batch(&queries)?;
    let plain = ExactHops::of_graph(case.graph()).hops_to_point_batch(&queries)?;
    let filtered = ExactHops::of_graph(case.graph()).with_oracle(&oracle);
    let in_batch = filtered.hops_to_point_batch(&queries)?;
    for (query, (from, point)) in queries.iter().enumerate() {
        // Listed links say nothing about a point, so none may be reached by a disk.
        let expected = case.truth.hops_to_point(*from, point).filter(|_| case.links_new_sites());
        let found = [plain[query], in_batch[query]];
        ensure!(found == [expected; 2], "{from} -> {point:?} has {found:?} hops, not {expected:?}");
        ensure!(
            limited[query] == expected.filter(|&hops| hops <= 2),
            "{from} -> {point:?} is wrong in 2 hops"
        );
        let found = [reached[query], points.reaches(*from, point)?];
        ensure!(found == [expected.is_some(); 2], "{from} -> {point:?} is not {found:?}");
    }
    Ok(Outcome::Agreed)
}
