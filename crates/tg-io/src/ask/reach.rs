//! Whether a site reaches a site or a point.

use std::sync::Arc;

use tg_geom::SiteId;
use tg_oracle::{BuildError, Family, LastHops, PointOracle, ReachOracle};
use tg_read::message;

use super::{ABOUT_POINT, AskError, AskOptions, in_batches, positions};
use crate::{Located, Point, Sites, flag, with_graph, with_network};

impl Sites {
    /// For each pair, whether a path leads from its first site to its second. Every site reaches
    /// itself. It runs on all threads; an oracle is built when one pays off, and kept.
    /// [`AskOptions`] has an example.
    ///
    /// # Errors
    /// If the oracle asked for does not serve these sites, or would not fit in memory.
    pub fn reaches(
        &self,
        pairs: &[(SiteId, SiteId)],
        options: &AskOptions,
    ) -> Result<Vec<bool>, AskError> {
        if options.max_hops.is_some() {
            return Ok(are_some(self.hops(pairs, self.for_searches(options)?)?));
        }
        if self.needs_no_oracle(pairs.len(), options) {
            return Ok(pairs
                .iter()
                .map(|&(from, to)| self.reach_components().reaches(from, to))
                .collect());
        }
        let oracle = self.reach_oracle(options, pairs.len())?;
        Ok(in_batches(pairs, |batch| oracle.reaches_batch(batch)))
    }

    /// For each query, whether the site's message gets to the point: whether that lies in its own
    /// disk, or in that of a relay which it reaches. Over terrain, a receiver there must hear one of those.
    ///
    /// ```
    /// use tg_io::{Point, Sites};
    ///
    /// let sites = Sites::parse("one.csv", b"x,y,r\n0.5,0,5\n", &Default::default())?;
    /// let queries = [(0.into(), Point::new(&[5.5, 0.0])?), (0.into(), Point::new(&[5.51, 0.0])?)];
    /// assert_eq!(sites.reaches_points(&queries, &Default::default())?, [true, false]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Sites::reaches`]; if the links are listed, so that there are no disks; and if a point
    /// is not of the kind that the sites are. The papers' methods for last hops need plain disks, and
    /// `kaplan` needs the plane.
    pub fn reaches_points(
        &self,
        queries: &[(SiteId, Point)],
        options: &AskOptions,
    ) -> Result<Vec<bool>, AskError> {
        if options.max_hops.is_some() {
            if options.last_hops.is_some() {
                return Err(AskError::unsupported(message!(
                    "last hops do not count links; leave out ",
                    flag::LAST_HOPS,
                    " or ",
                    flag::MAX_HOPS
                )));
            }
            return Ok(are_some(self.hops_to_points(queries, self.for_searches(options)?)?));
        }
        if let Some(survey) = self.new_links(ABOUT_POINT)? {
            if let Some(method) = options.last_hops.filter(|&method| method != LastHops::Direct) {
                self.require_plain(flag::LAST_HOPS.with(method))?;
            }
            let reached = |pairs: &[_]| {
                Ok(self.reaches(pairs, options)?.iter().map(|&is| is.then_some(0)).collect())
            };
            return Ok(are_some(survey.least_by_last_hop(queries, &reached)?));
        }
        let located = self.locate_all(queries)?;
        let needs_no_oracle = self.needs_no_oracle(queries.len(), options);
        match options.last_hops {
            None if needs_no_oracle => {
                Ok(are_some(super::hops::search_points(queries, &located, None, None)?))
            }
            None if holds_positions(self.family(options, queries.len())) => {
                let oracle = located.sites.reach_oracle(options, queries.len())?;
                let answer =
                    |&(from, [x]): &(_, [f64; 1])| oracle.reaches_on_line(from, x) == Some(true);
                let on_line = positions(queries, &located);
                Ok(in_batches(&on_line, |batch| batch.iter().map(answer).collect()))
            }
            None | Some(LastHops::Direct) => self.by_nearest_disks(queries, &located, options),
            Some(method) => self.by_last_hops(method, queries, &located, options),
        }
    }

    /// [`Sites::reaches_points`] under any link model.
    fn by_nearest_disks(
        &self,
        queries: &[(SiteId, Point)],
        located: &Located,
        options: &AskOptions,
    ) -> Result<Vec<bool>, AskError> {
        let oracle = self.reach_oracle(options, queries.len())?;
        with_graph!(located.sites, |graph| {
            let points = PointOracle::of_graph(graph, &*oracle, || self.components());
            Ok(points.reaches_batch(&positions(queries, located))?)
        })
    }

    /// [`Sites::reaches_points`] by the method of one of the papers.
    fn by_last_hops(
        &self,
        method: LastHops,
        queries: &[(SiteId, Point)],
        located: &Located,
        options: &AskOptions,
    ) -> Result<Vec<bool>, AskError> {
        let what = flag::LAST_HOPS.with(method);
        self.require_plain(what.clone())?;
        let (oracle, build) = (self.reach_oracle(options, queries.len())?, options.for_build(0));
        let refusal = |error| match error {
            BuildError::Dimension { .. } => {
                self.not_planar(what, Some(message!("use ", flag::LAST_HOPS.with("direct"))))
            }
            error => self.refuse_oracle(error),
        };
        with_network!(located.sites.network(), |network| {
            let points = PointOracle::with_method(network, &*oracle, method, &build);
            Ok(points.map_err(refusal)?.reaches_batch(&positions(queries, located))?)
        })
    }

    fn needs_no_oracle(&self, count: usize, options: &AskOptions) -> bool {
        self.built.is_lone(count) && options.oracle == Family::Auto && self.index().is_none()
    }

    /// No oracle of reach knows about hops, so one that was asked for by name cannot answer.
    fn for_searches<'a>(&self, options: &'a AskOptions) -> Result<&'a AskOptions, AskError> {
        match options.oracle {
            Family::Auto | Family::Labels => Ok(options),
            family => Err(AskError::unsupported(message!(
                "the {family} oracle does not count links; leave out ",
                flag::ORACLE,
                " or ",
                flag::MAX_HOPS
            ))),
        }
    }

    /// The family that answers this many queries. It is never `Auto`.
    fn family(&self, options: &AskOptions, queries: usize) -> Family {
        let build = options.for_build(queries);
        match options.oracle {
            Family::Auto if self.index().is_some() || !self.model().is_plain() => Family::Labels,
            Family::Auto if self.built.labels.get().is_some() => Family::Labels,
            family => with_network!(self.network(), |network| family.choice(network, &build)),
        }
    }

    /// The oracle that answers this many queries. It is built on first use, and kept.
    #[doc(hidden)]
    pub fn reach_oracle(
        &self,
        options: &AskOptions,
        queries: usize,
    ) -> Result<Arc<dyn ReachOracle + '_>, AskError> {
        let (family, build) = (self.family(options, queries), options.for_build(queries));
        if family == Family::Labels {
            return Ok(Arc::new(self.labels()));
        }
        self.require_plain(format!("the {family} oracle"))?;
        let places = self.frame().scale().filter(|_| holds_positions(family)).map(|to| to.places);
        self.built.oracle.get_or_build((family, options.seed, places), || {
            let oracle = with_network!(self.network(), |network| family.build(network, &build));
            oracle.map(Arc::from).map_err(|error| self.refuse_oracle(error))
        })
    }
}

/// Whether the family answers for points by itself, in the numbers of the network it was built on.
fn holds_positions(family: Family) -> bool {
    matches!(family, Family::Line | Family::LineLaminar)
}

fn are_some(hops: Vec<Option<u32>>) -> Vec<bool> {
    hops.iter().map(Option::is_some).collect()
}

#[test]
fn a_kept_line_oracle_follows_the_decimals_of_each_point() {
    let sites = Sites::parse("road.csv", b"x,r\n0,5\n5,2\n", &Default::default()).unwrap();
    for oracle in [Family::Line, Family::LineLaminar] {
        let options = AskOptions { oracle, ..AskOptions::default() };
        for (x, expected) in [(7.0, true), (6.5, true), (7.01, false), (30.0, false)] {
            let query = (0.into(), Point::new(&[x]).unwrap());
            assert_eq!(sites.reaches_points(&[query], &options).unwrap(), [expected], "{x}");
        }
    }
}
