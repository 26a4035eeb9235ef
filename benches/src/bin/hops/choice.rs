//! How a batch of exact hops grows with the network, and how well it chooses its method.
//!
//! Times are processor time, since a method that keeps one thread idle is no cheaper for that.

use anyhow::{Result, ensure};
use cpu_time::ProcessTime;
use tg_base::memory::Bytes;
use tg_base::random::Random;
use tg_benches::{Table, millis, random_pairs, ratio};
use tg_geom::{Network, Site, SiteId};
use tg_graph::{Digraph, Graph, LinkModel};
use tg_oracle::{BuildOptions, BulkMethod, ExactHops, HopLabels, HopOracle, LabelOracle};
use tg_workload::Workload;

/// Searches are timed for about this many pairs, and scaled up to all.
const SEARCHED: usize = 100;

#[derive(Clone, Copy)]
enum Shape {
    Row,
    /// A square in which each site links to the four next to it.
    Lattice,
    /// Uniform sites with 30 links each.
    Even,
    Clique,
    /// Listed links to and from one site.
    Star,
    /// Listed links between random sites, 8 for each.
    RandomLinks,
    Critical,
}

impl Shape {
    fn name(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Lattice => "lattice",
            Self::Even => "even",
            Self::Clique => "clique",
            Self::Star => "star",
            Self::RandomLinks => "random links",
            Self::Critical => "critical",
        }
    }

    fn network(self, count: usize) -> Result<Network<2>> {
        let (random, side) = (&mut Random::new(1), count.isqrt());
        let mut scattered = |radius: f64| {
            let mut place = || [(); 2].map(|()| random.uniform(0.0, side as f64));
            Network::new(Vec::from_iter((0..count).map(|_| Site::new(place(), radius))))
        };
        let in_rows = |width: usize| {
            let place = |site: usize| [(site % width) as f64, (site / width) as f64];
            Network::new((0..count).map(|site| Site::new(place(site), 1.0)))
        };
        Ok(match self {
            Self::Row => in_rows(count)?,
            Self::Lattice => in_rows(side)?,
            Self::Even => scattered((30.0 / std::f64::consts::PI).sqrt())?,
            Self::Clique => scattered(2.0 * side as f64)?,
            Self::Star | Self::RandomLinks => scattered(0.0)?,
            Self::Critical => Workload::Critical.network(count, 1),
        })
    }

    fn model(self, count: usize) -> Result<LinkModel> {
        let links: Vec<_> = match self {
            Self::Star => (1..count as u32).flat_map(|site| [(0, site), (site, 0)]).collect(),
            Self::RandomLinks => {
                let links = random_pairs(count, 8 * count, 2);
                links.iter().map(|(from, to)| (from.get(), to.get())).collect()
            }
            _ => return Ok(LinkModel::disks()),
        };
        Ok(LinkModel::listed(&Digraph::from_edges(count, &links)?))
    }
}

fn time<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ProcessTime::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The seconds that searches would take for all `pairs`, whose `answers` it checks on the way.
fn searching(
    exact: &ExactHops<'_, 2>,
    pairs: &[(SiteId, SiteId)],
    answers: &[Option<u32>],
) -> Result<f64> {
    let stride = pairs.len().div_ceil(SEARCHED);
    let some = Vec::from_iter(pairs.iter().copied().step_by(stride));
    let (found, seconds) = time(|| exact.hops_batch(&some));
    ensure!(found.iter().eq(answers.iter().step_by(stride)), "the searches differ");
    Ok(seconds * stride as f64)
}

/// The seconds of all that `tg hops` does between reading and writing, for as many pairs as sites.
fn a_pair_for_each_site(shape: Shape, count: usize) -> Result<f64> {
    let (network, model) = (shape.network(count)?, shape.model(count)?);
    let (graph, pairs) = (Graph::new(&network, &model)?, random_pairs(count, count, 3));
    let (labels, labelling) = time(|| LabelOracle::from_components(&graph.components()));
    let (exact, preparing) = time(|| ExactHops::of_graph(graph).with_oracle(&labels));
    let (answers, asking) = time(|| exact.hops_in_bulk(&pairs, &BuildOptions::default()));
    searching(&exact, &pairs, &answers)?;
    Ok(labelling + preparing + asking)
}

pub fn growth() -> Result<()> {
    let table = Table::new("As many pairs as sites", &["network", "10^4", "10^5", "growth"]);
    for shape in [Shape::RandomLinks, Shape::Even, Shape::Clique, Shape::Star] {
        let (mut small, mut large) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..2 {
            small = small.min(a_pair_for_each_site(shape, 10_000)?);
            large = large.min(a_pair_for_each_site(shape, 100_000)?);
        }
        let in_ms = |seconds| format!("{} ms", millis(seconds));
        table.row(&[shape.name().into(), in_ms(small), in_ms(large), ratio(large, small)]);
    }
    Ok(())
}

pub fn against_each_method() -> Result<()> {
    let columns = ["network", "sites", "pairs", "batch", "best method", "alone", "batch over best"];
    let table = Table::new("A batch against the best of its methods", &columns);
    for (shape, sites, count) in [
        (Shape::Row, 200_000, 7000),
        (Shape::Row, 200_000, 7700),
        (Shape::Lattice, 40_000, 40_000),
        (Shape::Even, 100_000, 10_000),
        (Shape::RandomLinks, 100_000, 10_000),
        (Shape::Critical, 100_000, 1000),
        (Shape::Critical, 100_000, 20_000),
    ] {
        let (network, model) = (shape.network(sites)?, shape.model(sites)?);
        let (graph, pairs) = (Graph::new(&network, &model)?, random_pairs(sites, count, 3));
        let labels = LabelOracle::from_components(&graph.components());
        let exact = ExactHops::of_graph(graph).with_oracle(&labels);
        let (answers, batch) = time(|| exact.hops_in_bulk(&pairs, &BuildOptions::default()));
        let mut best = ("searches".to_owned(), searching(&exact, &pairs, &answers)?);
        for method in BulkMethod::ALL {
            // Some would take minutes, so a method is stopped once it has taken longer than the batch.
            let mut most_ticks = 1e9 * batch;
            let (found, seconds) = loop {
                let (found, seconds) = time(|| exact.hops_by(method, &pairs, most_ticks));
                if found.is_some() || seconds > batch {
                    break (found, seconds);
                }
                most_ticks *= (1.5 * batch / seconds).min(8.0);
            };
            ensure!(found.as_ref().is_none_or(|found| *found == answers), "{method:?} differ");
            if found.is_some() && seconds < best.1 {
                best = (format!("{method:?}").to_lowercase(), seconds);
            }
        }
        table.row(&[
            shape.name().into(),
            sites.to_string(),
            count.to_string(),
            format!("{} ms", millis(batch)),
            best.0,
            format!("{} ms", millis(best.1)),
            ratio(batch, best.1),
        ]);
    }
    Ok(())
}

/// Even networks, where labels are longest.
pub fn longest_labels() -> Result<()> {
    let table = Table::new("The labels of even networks", &["network", "sites", "bytes a site"]);
    for (shape, sites) in [(Shape::Lattice, 40_000), (Shape::Even, 10_000)] {
        let labels = HopLabels::build(&shape.network(sites)?, &BuildOptions::default())?;
        let bytes = Bytes((labels.bytes() / sites) as u64);
        table.row(&[shape.name().into(), sites.to_string(), bytes.to_string()]);
    }
    Ok(())
}
