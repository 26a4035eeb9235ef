//! The errors and notices of `tg-terrain`, which names no option, with the options that cure them.

use tg_read::NoticeKind::{Doubt, Guess, LeftOut, Remark};
use tg_read::message;
use tg_read::message::quoted;
use tg_read::number::Figure;
use tg_terrain::Error;

use crate::{AskError, Message, Notice, SiteId, Sites, flag};

pub(crate) const LEAST_RANGE_OF_RADIOS: &str =
    "the least range is about disks, and those do not decide links by radio or over terrain";

pub(crate) fn a_preset() -> Message {
    flag::RADIO.with("meshtastic-longfast")
}

/// The option for a figure, with a usual value.
pub(super) fn example(figure: Figure) -> Message {
    match figure {
        Figure::Height => flag::HEIGHT.with("2m"),
        Figure::Power => flag::POWER.with("20dBm"),
        Figure::Gain => flag::GAIN.with("2dBi"),
        Figure::Sensitivity => flag::SENSITIVITY.with("-131.5dBm"),
    }
}

/// `sites` are those that the error may number.
pub(crate) fn problem(error: &Error, sites: Option<&Sites>) -> Message {
    let fewer = || {
        message!(
            "; use fewer sites with ",
            flag::WHERE,
            ", or limit their range with ",
            flag::MAX_RADIUS
        )
    };
    let cure = match *error {
        Error::MissingGround { .. } => {
            message!(
                "; add that ground with ",
                flag::TERRAIN,
                ", or pass ",
                flag::MISSING_IS_SEA,
                " if it is sea"
            )
        }
        Error::TooManyDownloads { .. } | Error::TooManyLinks { .. } => fewer(),
        Error::TooManySteps { enough, .. } => {
            message!(" (", flag::STEP.with(format!("{enough}m")), ")")
        }
        Error::TooManyCells { enough, .. } => {
            message!(
                " (",
                flag::CELL.with(format!("{enough}m")),
                "), or limit the range with ",
                flag::MAX_RADIUS
            )
        }
        Error::Cache { .. } => "; the variable TG_CACHE names another folder".into(),
        Error::Value { station: Some(site), .. } => {
            let id = sites.and_then(|sites| sites.ids().get(SiteId::new(site as u32)));
            id.map(|id| format!(", at site {}", quoted(&id))).unwrap_or_default().into()
        }
        _ => Message::default(),
    };
    message!("{error}", cure)
}

pub(crate) fn refusal(error: Error) -> AskError {
    match error {
        Error::TooMuchGround { .. } | Error::TooManyLinks { .. } | Error::TooManyCells { .. } => {
            AskError::memory(problem(&error, None))
        }
        _ => AskError::unsupported(problem(&error, None)),
    }
}

pub(crate) fn notice(notice: &tg_terrain::Notice) -> Notice {
    use tg_terrain::Notice as Of;
    let (kind, cure) = match notice {
        Of::Credit { .. } => (Remark, None),
        Of::Skipped { .. } | Of::NotOnServer { .. } => (LeftOut, None),
        Of::HeightUnitAssumed { .. } | Of::VoidsFilled { .. } => (Guess, None),
        Of::HeightsFollowGround { .. } => (
            Doubt,
            Some(message!(
                "; name a column of heights above the ground with ",
                flag::HEIGHT_COLUMN,
                ", or call this one altitude"
            )),
        ),
        Of::CoverageEndsAtRange { .. } => {
            (LeftOut, Some(message!("; ", flag::MAX_RADIUS, " sets how far")))
        }
        Of::CoverageEndsWithGround { .. } => (
            LeftOut,
            Some(message!("; add it with ", flag::TERRAIN, ", or pass ", flag::MISSING_IS_SEA)),
        ),
        _ => (Doubt, None),
    };
    Notice::new(kind, message!("{notice}", cure))
}
