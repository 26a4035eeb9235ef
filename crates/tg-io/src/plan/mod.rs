//! The planning questions about [`Sites`], in the user's numbers and under their link model.

mod cover;
mod place;
mod propose;
mod range;
mod relays;
mod weights;

pub use cover::CoverOptions;
pub use place::NewSites;
pub use relays::{NewRelay, NewRelays};
use tg_geom::SiteId;
use tg_plan::{Critical, Paths, PlanError, Service, Surface};
use tg_read::message;
use tg_read::message::Flag;

use crate::{AskError, Sites, flag, with_graph};

/// Refuses `option`, if it was given, where there are no roots.
pub(crate) fn require_roots(roots: &[SiteId], option: Option<Flag>) -> Result<(), AskError> {
    match option.filter(|_| roots.is_empty()) {
        Some(option) => Err(AskError::unsupported(message!(
            option,
            " counts from roots; name some by id or with ",
            flag::ROOT
        ))),
        None => Ok(()),
    }
}

impl Sites {
    /// The sites whose failure cuts others off, with how many, largest first and equal ones in order.
    ///
    /// With roots, those others lose every path from the roots, or in `reverse` to them. Without, they
    /// are in the site's component, and end up outside the largest piece that is left of it.
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,5\n10,5\n", &Default::default())?;
    /// assert_eq!(sites.critical(&[0.into()], false), [(0.into(), 2), (1.into(), 1)]);
    /// assert_eq!(sites.critical(&[], false), [(1.into(), 1)]);
    /// # Ok::<(), tg_io::ReadError>(())
    /// ```
    pub fn critical(&self, roots: &[SiteId], reverse: bool) -> Vec<(SiteId, u32)> {
        self.ranked(roots, if reverse { Paths::ToRoots } else { Paths::FromRoots }, None)
    }

    /// [`Sites::critical`] for the sites that have these `paths` in at most `max_hops` links.
    ///
    /// # Errors
    /// If `max_hops` has no roots.
    pub fn critical_within(
        &self,
        roots: &[SiteId],
        paths: Paths,
        max_hops: Option<u32>,
    ) -> Result<Vec<(SiteId, u32)>, AskError> {
        require_roots(roots, max_hops.map(|_| flag::MAX_HOPS))?;
        Ok(self.ranked(roots, paths, max_hops))
    }

    fn ranked(&self, roots: &[SiteId], paths: Paths, max_hops: Option<u32>) -> Vec<(SiteId, u32)> {
        let critical = with_graph!(self, |graph| match roots {
            [] => Critical::within_components(graph),
            _ => Critical::within_hops(graph, roots, paths, max_hops),
        });
        critical.ranked()
    }

    /// Which sites are served by `roots` within `max_hops`, and which are safe.
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,5\n10,5\n", &Default::default())?;
    /// assert_eq!(sites.service(&[0.into()], None).safe(), [true, true, false]);
    /// assert_eq!(sites.service(&[0.into()], Some(1)).served(), [true, true, false]);
    /// # Ok::<(), tg_io::ReadError>(())
    /// ```
    pub fn service(&self, roots: &[SiteId], max_hops: Option<u32>) -> Service {
        with_graph!(self, |graph| Service::new(graph, roots, max_hops))
    }

    /// A path of least total length, with both its ends; `None` if `from` does not reach `to`.
    ///
    /// # Errors
    /// If the sites have listed links and no positions.
    pub fn shortest_path(&self, from: SiteId, to: SiteId) -> Result<Option<Vec<SiteId>>, AskError> {
        if !self.frame().has_positions() {
            return Err(AskError::unsupported(message!(
                flag::BY.with("length"),
                " needs the positions of the sites, and these have none"
            )));
        }
        Ok(with_graph!(self, |graph| tg_plan::shortest_path(graph, from, to, self.surface())))
    }

    fn surface(&self) -> Surface {
        if self.globe().is_some() { Surface::Globe } else { Surface::Flat }
    }
}

#[doc(hidden)]
impl From<PlanError> for AskError {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::TooManyCorners { .. } => Self::memory(message!(
                "{error}; ask for the area alone, or for fewer sites with ",
                flag::WHERE
            )),
            _ => Self::because(error),
        }
    }
}
