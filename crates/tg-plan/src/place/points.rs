//! The points that a plan should cover, and their weights.

use tg_geom::{Network, SiteId};
use tg_graph::{Digraph, Graph};

use super::PlaceOptions;
use super::mesh::Mesh;
use crate::{Coverage, PlanError, Senders};

/// Weights are summed as whole numbers, so that no order matters. These add up to no more than this.
const MOST_UNITS: f64 = (1u64 << 53) as f64;

pub(super) struct Points<'a, const D: usize> {
    positions: &'a [[f64; D]],
    heard: Option<&'a Digraph>,
    /// The points that are not covered yet, and the weight of each.
    open: Vec<usize>,
    pub weights: Vec<u64>,
    /// The weight of the others.
    pub covered: u64,
    /// The power of ten by which the weights were multiplied.
    places: i32,
}

impl<'a, const D: usize> Points<'a, D> {
    pub fn new(
        graph: Graph<'_, D>,
        positions: &'a [[f64; D]],
        weights: Option<&[f64]>,
        heard: Option<&'a Digraph>,
        options: &PlaceOptions,
    ) -> Result<Self, PlanError> {
        let (all, places) = whole_weights(positions.len(), weights)?;
        let senders = match &options.roots[..] {
            [] => Senders::all(graph.network().len()),
            roots => Senders::from_roots(graph, roots, options.max_hops),
        };
        let is_covered: Vec<bool> = match heard {
            Some(heard) => {
                let row = |point| heard.successors(point).iter().map(|&site| SiteId::new(site));
                (0..all.len() as u32)
                    .map(|point| row(point).any(|site| senders.has(site)))
                    .collect()
            }
            None => {
                let covers = Coverage::of_senders(graph, senders)?.points(positions);
                covers.map_err(|_| PlanError::Point)?.iter().map(|cover| cover.count > 0).collect()
            }
        };
        let open = Vec::from_iter((0..all.len()).filter(|&point| !is_covered[point]));
        let weights = Vec::from_iter(open.iter().map(|&point| all[point]));
        let covered = all.iter().sum::<u64>() - weights.iter().sum::<u64>();
        Ok(Self { positions, heard, open, weights, covered, places })
    }

    /// `network` has the sites and then the candidates.
    pub fn add_to(&self, mesh: &mut Mesh<'_>, network: &Network<D>) {
        network.tree();
        mesh.add_points(&self.weights, &|at| match self.heard {
            Some(heard) => heard.successors(self.open[at] as u32).to_vec(),
            None => network.covering(&self.positions[self.open[at]]).map(SiteId::get).collect(),
        });
    }

    /// The positions of the points that are not covered yet.
    pub fn open(&self) -> impl Iterator<Item = &[f64; D]> {
        self.open.iter().map(|&point| &self.positions[point])
    }

    /// A sum of whole weights, as the caller counts them.
    pub fn as_given(&self, weight: u64) -> f64 {
        shifted(weight as f64, -self.places)
    }
}

fn shifted(value: f64, places: i32) -> f64 {
    let factor = 10f64.powi(places.abs());
    if places < 0 { value / factor } else { value * factor }
}

/// The weights as whole numbers, and the power of ten that makes them so. Decimals stay exact while their
/// sum has at most 15 digits.
fn whole_weights(count: usize, weights: Option<&[f64]>) -> Result<(Vec<u64>, i32), PlanError> {
    let Some(weights) = weights else { return Ok((vec![1; count], 0)) };
    let is_valid = |weight: &f64| *weight == 0.0 || (1e-100..=1e100).contains(weight);
    if weights.len() != count || !weights.iter().all(is_valid) {
        return Err(PlanError::Weights);
    }
    let total: f64 = weights.iter().sum();
    let places = if total > 0.0 { (MOST_UNITS / 2.0 / total).log10().floor() as i32 } else { 0 };
    let whole = |&weight: &f64| (shifted(weight, places).round() as u64).max((weight > 0.0).into());
    Ok((weights.iter().map(whole).collect(), places))
}
