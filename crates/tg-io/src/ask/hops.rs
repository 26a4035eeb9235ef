//! The fewest links from a site to a site or a point.

use std::sync::Arc;

use tg_geom::SiteId;
use tg_graph::Graph;
use tg_oracle::{ApproximateHops, ExactHops, HopLabels, HopOracle, LabelOracle, PointHops};
use tg_read::message;

use super::{ABOUT_POINT, AskError, AskOptions, BATCH, in_batches, positions};
use crate::{Index, Located, Point, Sites, flag, with_graph, with_network};

/// How a batch is answered, if no labels of exact hops are at hand.
enum Route<'a> {
    Approximate(Arc<ApproximateHops>),
    /// With the labels that rule out the questions whose search would run to its end.
    Exact(Option<&'a LabelOracle>),
}

impl Sites {
    /// For each pair, the fewest links from its first site to its second; `None` if there is no path.
    /// A direct link is 1 hop, and a site is 0 hops from itself. [`AskOptions`] has an example.
    ///
    /// Exact counts come from the labels of a saved index, or else as in [`ExactHops::hops_in_bulk`].
    /// Labels that a batch has built are kept for the next.
    ///
    /// # Errors
    /// If ε is given and is negative, the model is not plain disks, or its oracle would not fit in memory.
    pub fn hops(
        &self,
        pairs: &[(SiteId, SiteId)],
        options: &AskOptions,
    ) -> Result<Vec<Option<u32>>, AskError> {
        if let Some(labels) = self.hop_labels_at_hand() {
            self.epsilon(options)?;
            let limit = options.max_hops.unwrap_or(u32::MAX);
            let answers = in_batches(pairs, |batch| labels.hops_batch(batch));
            return Ok(answers
                .into_iter()
                .map(|hops| hops.filter(|&hops| hops <= limit))
                .collect());
        }
        match self.route(pairs.len(), options)? {
            Route::Approximate(oracle) => Ok(in_batches(pairs, |batch| oracle.hops_batch(batch))),
            Route::Exact(filter) => {
                let (answers, labels) = with_graph!(self, |graph| {
                    searches(graph, filter, options.max_hops)
                        .hops_and_labels(pairs, &options.for_build(0))
                });
                if let Some(labels) = labels {
                    self.built.hop_labels.get_or_init(|| labels);
                }
                Ok(answers)
            }
        }
    }

    /// For each query, one more than the fewest links from the site to a disk over the point, where
    /// only its own disk and those of relays count; `None` if there is none.
    ///
    /// # Errors
    /// As for [`Sites::hops`] and [`Sites::reaches_points`].
    pub fn hops_to_points(
        &self,
        queries: &[(SiteId, Point)],
        options: &AskOptions,
    ) -> Result<Vec<Option<u32>>, AskError> {
        if let Some(survey) = self.new_links(ABOUT_POINT)? {
            let hops = survey.least_by_last_hop(queries, &|pairs| self.hops(pairs, options))?;
            let limit = options.max_hops.unwrap_or(u32::MAX);
            return Ok(hops
                .into_iter()
                .map(|hops| Some(hops? + 1).filter(|&hops| hops <= limit))
                .collect());
        }
        let located = self.locate_all(queries)?;
        let oracle = match self.route(queries.len(), options)? {
            Route::Exact(filter) => {
                return search_points(queries, &located, filter, options.max_hops);
            }
            Route::Approximate(oracle) => oracle,
        };
        let batches: Result<Vec<_>, _> = with_network!(located.sites.network(), |network| {
            let (oracle, queries) =
                (PointHops::new(network, &*oracle), positions(queries, &located));
            tg_base::parallel::map(queries.chunks(BATCH), |batch| oracle.hops_batch(batch))
                .into_iter()
                .collect()
        });
        Ok(batches?.concat())
    }

    /// Any oracle costs more than one search, so a lone question builds none, even with ε.
    fn route(&self, count: usize, options: &AskOptions) -> Result<Route<'_>, AskError> {
        let is_lone = self.built.is_lone(count);
        match self.epsilon(options)? {
            Some(epsilon) if !is_lone || self.saved_hops(epsilon).is_some() => {
                self.approximate_hops(epsilon, options).map(Route::Approximate)
            }
            _ => Ok(Route::Exact((!is_lone || self.index().is_some()).then(|| self.labels()))),
        }
    }

    /// The ε that applies. It is checked alike whether an oracle is built for it or not.
    fn epsilon(&self, options: &AskOptions) -> Result<Option<f64>, AskError> {
        let epsilon = options.epsilon.filter(|_| options.max_hops.is_none());
        epsilon.map(|epsilon| self.check_epsilon(epsilon).map(|()| epsilon)).transpose()
    }

    fn check_epsilon(&self, epsilon: f64) -> Result<(), AskError> {
        self.require_plain(message!(flag::EPSILON))?;
        ApproximateHops::check_epsilon(epsilon).map_err(|error| self.refuse_oracle(error))
    }

    fn saved_hops(&self, epsilon: f64) -> Option<&ApproximateHops> {
        self.index().and_then(Index::hops).filter(|saved| saved.epsilon() <= epsilon)
    }

    fn hop_labels_at_hand(&self) -> Option<&HopLabels> {
        self.index().and_then(Index::hop_labels).or(self.built.hop_labels.get())
    }

    /// The oracle of exact hops: that of a saved index, or one that is built on first use and kept.
    /// [`Sites::hops`] then answers from it.
    ///
    /// # Errors
    /// If it would not fit in memory.
    pub fn hop_labels(&self, options: &AskOptions) -> Result<&HopLabels, AskError> {
        if let Some(labels) = self.hop_labels_at_hand() {
            return Ok(labels);
        }
        let labels = with_graph!(self, |graph| HopLabels::build(graph, &options.for_build(0)));
        let labels = labels.map_err(|error| self.refuse_oracle(error))?;
        Ok(self.built.hop_labels.get_or_init(|| labels))
    }

    /// The hop oracle of a saved index if it keeps the promise of `epsilon`, or else a new one.
    #[doc(hidden)]
    pub fn approximate_hops(
        &self,
        epsilon: f64,
        options: &AskOptions,
    ) -> Result<Arc<ApproximateHops>, AskError> {
        self.check_epsilon(epsilon)?;
        self.built.approximate.get_or_build(epsilon, || {
            if let Some(saved) = self.saved_hops(epsilon) {
                return Ok(Arc::new(saved.clone()));
            }
            let options = options.for_build(0);
            let oracle = with_network!(self.network(), |network| ApproximateHops::build(
                network, epsilon, &options
            ));
            oracle.map(Arc::new).map_err(|error| self.refuse_oracle(error))
        })
    }
}

fn searches<'a, const D: usize>(
    graph: Graph<'a, D>,
    filter: Option<&'a LabelOracle>,
    max_hops: Option<u32>,
) -> ExactHops<'a, D> {
    let searches = ExactHops::of_graph(graph).with_max_hops(max_hops.unwrap_or(u32::MAX));
    match filter {
        Some(labels) => searches.with_oracle(labels),
        None => searches,
    }
}

pub(super) fn search_points(
    queries: &[(SiteId, Point)],
    located: &Located,
    filter: Option<&LabelOracle>,
    max_hops: Option<u32>,
) -> Result<Vec<Option<u32>>, AskError> {
    with_graph!(located.sites, |graph| {
        Ok(searches(graph, filter, max_hops).hops_to_point_batch(&positions(queries, located))?)
    })
}
