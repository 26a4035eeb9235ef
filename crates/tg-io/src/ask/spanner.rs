//! A few links that keep every route nearly as short.

use tg_read::message;
use tg_spanner::{Spanner, SpannerError, SpannerMethod};

use super::AskError;
use crate::{Sites, flag, with_network};

impl Sites {
    /// Links along which no route is more than `stretch` times as long as along all.
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,9\n1,9\n2,9\n", &Default::default())?;
    /// assert_eq!(sites.spanner(2.0, Default::default())?.edge_count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the model is not plain disks, the method needs a plane, or the stretch is not above 1 or so
    /// near it that the spanner would not fit in memory.
    pub fn spanner(&self, stretch: f64, method: SpannerMethod) -> Result<Spanner, AskError> {
        self.require_plain("a spanner")?;
        let spanner = with_network!(self.network(), |n| Spanner::with_method(n, stretch, method));
        spanner.map_err(|error| match error {
            SpannerError::NotPlanar(method) => self.not_planar(
                format!("the {method} method"),
                Some(message!("use ", flag::METHOD.with("greedy"))),
            ),
            SpannerError::Memory { .. } => AskError::memory(error.to_string().into()),
            _ => AskError::because(error),
        })
    }
}
