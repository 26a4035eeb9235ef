//! Refusals in the user's terms. The crates below know sites only by number, and the globe only as
//! three dimensions.

use tg_geom::SiteId;
use tg_graph::ability::SiteLinks;
use tg_oracle::{BuildError, PointError};
use tg_read::message;
use tg_read::message::join;

use crate::{Message, ReadError, Sites, flag};

/// Why a question about [`Sites`] was not answered. As in [`ReadError`], a message names an option
/// as the `tg` command spells it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AskError {
    /// The question or the method has no meaning for these sites, or an option is out of range.
    #[error("{problem}")]
    #[non_exhaustive]
    Unsupported {
        /// What is wrong, and what would work.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
    /// The answer would take more memory than is allowed.
    #[error("{problem}")]
    #[non_exhaustive]
    Memory {
        /// How much it would take, and what needs less.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
    /// A point is not one in the coordinates of the sites.
    #[error(transparent)]
    Point(#[from] ReadError),
}

impl AskError {
    /// All that the error displays, with its options as data.
    pub fn message(&self) -> Message {
        match self {
            Self::Unsupported { typed, .. } | Self::Memory { typed, .. } => typed.clone(),
            Self::Point(error) => error.message(),
        }
    }

    pub(crate) fn unsupported(problem: impl Into<Message>) -> Self {
        let typed = problem.into();
        Self::Unsupported { problem: typed.to_string(), typed }
    }

    pub(crate) fn memory(typed: Message) -> Self {
        Self::Memory { problem: typed.to_string(), typed }
    }

    /// The refusal of a crate below, which names no option.
    pub(crate) fn because(error: impl std::error::Error) -> Self {
        Self::unsupported(error.to_string())
    }
}

/// `what` has no meaning for listed links.
pub(crate) fn needs_disks(what: &str) -> AskError {
    AskError::unsupported(message!(
        "{what} needs the disks of the sites, and listed links (",
        flag::LINKS,
        ") have replaced them"
    ))
}

#[doc(hidden)]
impl From<PointError> for AskError {
    fn from(error: PointError) -> Self {
        Self::because(error)
    }
}

#[doc(hidden)]
impl Sites {
    /// Refuses `what` unless the sites are one-way disks that all relay.
    pub fn require_plain(&self, what: impl Into<Message>) -> Result<(), AskError> {
        let model = self.model();
        let of_links = match model.site_links() {
            SiteLinks::Disks => None,
            SiteLinks::Rows(_) => Some(match self.radios.as_deref() {
                None => flag::LINKS,
                Some(radios) if !radios.has_frequency() => flag::TERRAIN,
                Some(radios) if radios.presets.is_empty() => flag::FREQUENCY,
                Some(_) => flag::RADIO,
            }),
        };
        let of_rules = [
            model.is_two_way().then_some(flag::TWO_WAY),
            model.relay_flags().map(|_| flag::NO_RELAY),
        ];
        let flags = Vec::from_iter(of_links.into_iter().chain(of_rules.into_iter().flatten()));
        if flags.is_empty() {
            return Ok(());
        }
        let flags = join(flags, " and ");
        let advice = match self.index() {
            Some(_) => message!("the index was built with ", flags),
            None => message!("leave out ", flags),
        };
        Err(AskError::unsupported(message!(
            what.into(),
            " is for plain disks only, not for {model}; ",
            advice
        )))
    }

    /// `what` works in the plane only. `otherwise` is another thing to do.
    pub fn not_planar(&self, what: impl Into<Message>, otherwise: Option<Message>) -> AskError {
        let found = match self.frame().axes() {
            _ if self.frame().is_geographic() => {
                message!("are on the globe; pass ", flag::PROJECT, " to flatten them")
            }
            [_] => "are on a line; add a column y".into(),
            _ => "are in space; leave out the column z".into(),
        };
        AskError::unsupported(message!(
            what.into(),
            " needs sites in the plane, and these ",
            found,
            otherwise.map(|advice| message!(", or ", advice))
        ))
    }

    /// `what` needs radii that differ less than those of `extremes`, the smallest and the largest.
    pub fn ratio_too_large(
        &self,
        what: &str,
        ratio: f64,
        extremes: [SiteId; 2],
        advice: Message,
    ) -> AskError {
        let [smallest, largest] = extremes.map(|site| {
            let (id, radius) = (self.ids().get(site), self.radius(site));
            format!("site {:?} has radius {}", id.unwrap_or_default(), radius.unwrap_or_default())
        });
        let ratio = if ratio.is_finite() { format!("{ratio:.4}") } else { "infinite".into() };
        AskError::unsupported(message!(
            "{what} needs a radius ratio below sqrt(3), and here it is {ratio}: {largest} and {smallest}; ",
            advice
        ))
    }

    pub(crate) fn refuse_oracle(&self, error: BuildError) -> AskError {
        match error {
            BuildError::Dimension { family, needed: 2, .. } => self.not_planar(
                format!("the {family} oracle"),
                Some(message!("use ", flag::ORACLE.with("labels"))),
            ),
            BuildError::Dimension { family, .. } => AskError::unsupported(message!(
                "the {family} oracle needs sites on a line, and these have ",
                self.frame().axes().join(", "),
                "; use ",
                flag::ORACLE.with("labels")
            )),
            BuildError::RadiusRatio { ratio, smallest, largest, .. } => {
                let advice =
                    message!("use ", flag::ORACLE.with("labels"), ", which takes any ratio");
                self.ratio_too_large("the planar oracle", ratio, [smallest, largest], advice)
            }
            BuildError::Memory { .. } => {
                AskError::memory(message!("{error} (see ", flag::MAX_MEMORY, ")"))
            }
            _ => AskError::because(error),
        }
    }
}
