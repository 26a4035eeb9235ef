//! What the disks cover: a list of points, or an area.

use tg_geom::{Network, Site, SiteId, sphere};

use tg_graph::ability::CoveredRegion;
use tg_plan::{Coverage, PointCover, Region, Senders};
use tg_read::message;

use super::require_roots;
use crate::ask::needs_disks;
use crate::{AnyNetwork, AskError, Length, Point, Sites, flag, with_graph};

/// Whose signal counts as coverage, and how finely that is mapped over terrain.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CoverOptions {
    /// If there are any, only the sites that send a message from these count.
    pub roots: Vec<SiteId>,
    /// The most hops from a root to a place, the last one included.
    pub max_hops: Option<u32>,
    /// Count only the sites that are served, so that they reach a root within `max_hops` too.
    pub both: bool,
    /// The size of a cell of a grid, by default the step.
    pub cell: Option<Length>,
}

impl CoverOptions {
    /// What a message from `roots` covers within `max_hops`.
    pub fn new(roots: &[SiteId], max_hops: Option<u32>) -> Self {
        Self { roots: roots.to_vec(), max_hops, ..Self::default() }
    }
}

impl Sites {
    /// The disks over each point. With roots, only those that send a message from them count, and a
    /// point is at most `max_hops` from a root, the step to the point included. Over terrain, a site counts
    /// where a receiver at the point hears it.
    ///
    /// ```
    /// use tg_io::{Point, Sites};
    ///
    /// let sites = Sites::parse("road.csv", b"x,range\n0,5\n5,5\n", &Default::default())?;
    /// let covers = sites.cover_points(&[0.into()], None, &[Point::new(&[4.5])?, Point::new(&[7.5])?])?;
    /// assert_eq!((covers[0].count, covers[0].nearest, covers[0].hops), (2, Some(1.into()), Some(1)));
    /// assert_eq!((covers[1].count, covers[1].hops), (1, Some(2)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the links are listed, if `max_hops` has no roots, or if a point is not one in the coordinates
    /// of the sites.
    pub fn cover_points(
        &self,
        roots: &[SiteId],
        max_hops: Option<u32>,
        points: &[Point],
    ) -> Result<Vec<PointCover>, AskError> {
        self.cover_points_with(points, &CoverOptions::new(roots, max_hops))
    }

    /// [`Sites::cover_points`] with all options.
    ///
    /// # Errors
    /// As for that, and if [`CoverOptions::both`] has no roots.
    pub fn cover_points_with(
        &self,
        points: &[Point],
        options: &CoverOptions,
    ) -> Result<Vec<PointCover>, AskError> {
        if let Some(survey) = self.new_links("coverage")? {
            return survey.cover_points(&self.senders(options)?, points);
        }
        let (located, senders) = (self.locate(points.iter())?, self.senders(options)?);
        with_graph!(located.sites, |graph| {
            let covers =
                Coverage::of_senders(graph, senders)?.points(&Vec::from_iter(located.positions()));
            covers.map_err(AskError::because)
        })
    }

    /// The union of the disks that count for [`Sites::cover_points`], in the user's coordinates. Its area
    /// is in the square of their unit, and for longitudes and latitudes in square metres. Over terrain
    /// it is the outline of [`Sites::cover_grid`].
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("one.csv", b"x,y,range\n0,0,0.1\n", &Default::default())?;
    /// let region = sites.cover_region(&[], None)?;
    /// assert_eq!((region.area(), region.polygons()?.len()), (0.03141593, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the links are listed, if `max_hops` has no roots, or if the sites are on a line or in space.
    pub fn cover_region(
        &self,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Result<Region, AskError> {
        self.cover_region_with(&CoverOptions::new(roots, max_hops))
    }

    /// [`Sites::cover_region`] with all options.
    ///
    /// # Errors
    /// As for that, if [`CoverOptions::both`] has no roots, and if disks are given a cell.
    pub fn cover_region_with(&self, options: &CoverOptions) -> Result<Region, AskError> {
        match self.model().covered_region() {
            CoveredRegion::Disks if options.cell.is_none() => {}
            CoveredRegion::Grid if options.max_hops == Some(0) && !options.roots.is_empty() => {
                return Ok(Region::outlined(Vec::new(), 0.0));
            }
            CoveredRegion::Disks | CoveredRegion::Grid => {
                let grid = self.cover_grid(options)?;
                return Ok(Region::outlined(grid.polygons(), grid.area()));
            }
            CoveredRegion::Refused => return Err(needs_disks("coverage")),
        }
        let frame = self.frame();
        if !frame.is_geographic() && frame.dimension() != 2 {
            return Err(self.not_planar("an area", Some(message!("ask about ", flag::POINTS))));
        }
        let senders = Vec::from_iter(self.senders(options)?.iter());
        let as_typed =
            senders.iter().filter_map(|&site| self.coordinates(site).zip(self.radius(site)));
        Ok(match self.network() {
            AnyNetwork::Space(globe) => Region::globe(&globe.subset(senders.iter().copied())),
            _ if frame.is_geographic() => {
                let sites = as_typed.map(|([longitude, latitude, _], range)| {
                    sphere::site(longitude, latitude, range)
                });
                let sites: Vec<_> = sites.collect::<Result<_, _>>().map_err(AskError::because)?;
                Region::globe(&Network::new(sites).map_err(AskError::because)?)
            }
            _ => {
                let sites = as_typed.map(|([x, y, _], radius)| Site::new([x, y], radius));
                Region::flat(&Network::new(sites).map_err(AskError::because)?)
            }
        })
    }

    /// How many of the sites whose signal counts are not served, so that a place cannot answer through them.
    #[doc(hidden)]
    pub fn unserved_senders(&self, options: &CoverOptions) -> Result<usize, AskError> {
        let served = CoverOptions { both: !options.roots.is_empty(), ..options.clone() };
        Ok(self.senders(options)?.iter().count() - self.senders(&served)?.iter().count())
    }

    /// The sites whose signal counts as coverage.
    pub(crate) fn senders(&self, options: &CoverOptions) -> Result<Senders, AskError> {
        let CoverOptions { roots, max_hops, both, .. } = options;
        require_roots(roots, max_hops.map(|_| flag::MAX_HOPS).or(both.then_some(flag::BOTH)))?;
        if roots.is_empty() {
            return Ok(Senders::all(self.len()));
        }
        Ok(with_graph!(self, |graph| {
            let senders = Senders::from_roots(graph, roots, *max_hops);
            if *both { senders.served(graph, roots, *max_hops) } else { senders }
        }))
    }
}
