//! The least range, as a number that works when it is given back as an option.

use tg_geom::SiteId;
use tg_graph::ability::Radii;
use tg_plan::{LeastRange, RangeOptions, Surface};
use tg_read::number::Decimal;

use crate::ask::needs_disks;
use crate::survey::wording::LEAST_RANGE_OF_RADIOS;
use crate::{AskError, ReadOptions, Sites, with_graph};

/// The digits of a factor. A few more would not outlast their product with a radius.
const DIGITS: usize = 12;

/// A range on the globe is known only through its chord, to within this share.
const CHORD_ERROR: f64 = 1e-13;

impl Sites {
    /// The least common radius at which every site reaches every other, or the first of `ends` the
    /// second. With `scale`, the least factor on their radii. `None` if there is none.
    ///
    /// A radius is in the unit of [`Sites::length`]. The value is rounded up, so that it works as
    /// [`ReadOptions::set_radius`] or [`ReadOptions::scale_radius`].
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,1\n0.1,1\n0.4,2\n", &Default::default())?;
    /// assert_eq!(sites.least_range(None, false)?.map(|least| least.value), Some(0.3));
    /// assert_eq!(sites.least_range(Some((2.into(), 0.into())), true)?.map(|least| least.value), Some(0.15));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the links are not those of disks, or if the value would make a radius larger than any that tg takes.
    pub fn least_range(
        &self,
        ends: Option<(SiteId, SiteId)>,
        scale: bool,
    ) -> Result<Option<LeastRange>, AskError> {
        match self.model().radii() {
            Radii::DecideLinks => {}
            Radii::LimitLinks => return Err(AskError::unsupported(LEAST_RANGE_OF_RADIOS)),
            Radii::Ignored => return Err(needs_disks("the least range")),
        }
        let mut options = RangeOptions::default().with_scale(scale).with_surface(self.surface());
        options.ends = ends;
        let found = with_graph!(self, |graph| tg_plan::least_range(graph, &options))?;
        let Some((mut least, (from, to))) = found.and_then(|least| Some((least, least.link?)))
        else {
            return Ok(found);
        };
        least.value = match (scale, self.surface()) {
            (false, _) => self.length(from, to).expect("both ends are sites"),
            (true, Surface::Globe) => rounded_up(least.value * (1.0 + CHORD_ERROR)),
            // A factor such as 0.3 may lie just below the least f64, and work as a decimal.
            (true, _) => rounded_up(least.value * (1.0 - 4.0 * f64::EPSILON)),
        };
        // More digits may take the numbers of a file from exact decimals to their nearest f64.
        let mut step = f64::EPSILON;
        while !self.with_range(least.value, scale)?.is_joined(ends) {
            (least.value, step) = (rounded_up(least.value * (1.0 + step)), 16.0 * step);
        }
        Ok(Some(least))
    }

    fn with_range(&self, value: f64, scale: bool) -> Result<Self, AskError> {
        let mut options = ReadOptions::default();
        match scale {
            true => options.scale_radius = Some(value),
            false => options.set_radius = value.to_string().parse().ok(),
        }
        let shaped = self.clone().shaped("at the least range", &options);
        shaped.map_err(|why| AskError::unsupported(why.message()))
    }

    fn is_joined(&self, ends: Option<(SiteId, SiteId)>) -> bool {
        let mut sites = (0..self.len() as u32).map(SiteId::new);
        match (ends, sites.clone().find(|&site| self.model().relays(site))) {
            (Some((from, to)), _) => {
                with_graph!(self, |graph| graph.components()).reaches(from, to)
            }
            _ if self.model().relay_flags().is_none() => self.components().count() <= 1,
            (None, Some(relay)) => {
                let routes = self.gateways(&[relay], None);
                sites.all(|site| routes.serves(site))
            }
            (None, None) => {
                self.link_counts().outgoing().iter().all(|&links| links as usize + 1 == self.len())
            }
        }
    }
}

/// The least decimal of [`DIGITS`] digits whose f64 is no less than `value`.
fn rounded_up(value: f64) -> f64 {
    let text = format!("{value:.*e}", DIGITS - 1).replace('.', "");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    let mut nearest = Decimal { digits: digits.parse().unwrap_or(0), ..Decimal::default() };
    nearest.exponent = exponent.parse().unwrap_or(0) + 1 - DIGITS as i32;
    nearest.digits += u64::from(nearest.to_f64(0) < value);
    nearest.to_f64(0)
}
