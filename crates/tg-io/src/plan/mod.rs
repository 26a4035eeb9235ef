//! The planning questions about [`Sites`], in the user's numbers and under their link model.

mod cover;
mod place;
mod range;

pub use place::{NewRelay, NewRelays};
use tg_geom::SiteId;
use tg_plan::{Critical, PlanError, Surface};

use crate::flag;
use crate::{AskError, Sites, with_graph};
use tg_read::message;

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
        let critical = with_graph!(self, |graph| match (roots, reverse) {
            ([], _) => Critical::within_components(graph),
            (_, false) => Critical::from_roots(graph, roots),
            (_, true) => Critical::to_roots(graph, roots),
        });
        critical.ranked()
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
