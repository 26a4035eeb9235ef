//! What a user should know about an answer.

use std::fmt;
use std::path::PathBuf;

use crate::Tile;

/// Something that may make an answer less true than it looks, or that a source asks to be said.
/// No message names an option of any program.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Notice {
    /// The credit that a source asks for.
    #[non_exhaustive]
    Credit {
        /// Its words.
        text: String,
    },
    /// A file in a folder was passed over, as it holds no elevations.
    #[non_exhaustive]
    Skipped {
        /// The file.
        path: PathBuf,
        /// What it holds, or lacks.
        reason: String,
    },
    /// A file whose map is not in metres does not give the unit of its heights. Metres were taken.
    #[non_exhaustive]
    HeightUnitAssumed {
        /// The first such file.
        path: PathBuf,
    },
    /// A file is on a datum whose shift to WGS 84 is unknown.
    #[non_exhaustive]
    UnknownDatum {
        /// The first such file.
        path: PathBuf,
    },
    /// Voids in the ground that has been loaded were filled from their neighbours.
    #[non_exhaustive]
    VoidsFilled {
        /// Their number.
        samples: u64,
    },
    /// A server does not have these tiles.
    #[non_exhaustive]
    NotOnServer {
        /// The tiles, in order.
        tiles: Vec<Tile>,
    },
    /// Stations stand on ground below −30 m, which may be the sea floor.
    #[non_exhaustive]
    BelowSea {
        /// Their number.
        stations: usize,
    },
    /// The heights of the antennas rise and fall with the ground, as heights above the sea would.
    #[non_exhaustive]
    HeightsFollowGround {
        /// The median height of an antenna, in metres.
        height: f64,
        /// The median height of the ground, in metres.
        ground: f64,
    },
    /// The frequency is outside the 30 MHz to 6 GHz that the model is made for.
    #[non_exhaustive]
    FrequencyOutOfRange {
        /// In hertz.
        frequency: f64,
    },
    /// Antennas are lower than the 1 m that the model is made for.
    #[non_exhaustive]
    LowAntennas {
        /// Their number.
        stations: usize,
    },
    /// Paths are outside the 0.25 to 3,000 km that the model is made for.
    #[non_exhaustive]
    LengthOutOfRange {
        /// Those that are shorter.
        short: usize,
        /// Those that are longer.
        long: usize,
    },
    /// A coverage reaches as far as it was sought, and may go on.
    #[non_exhaustive]
    CoverageEndsAtRange {
        /// [`CoverageOptions::range`](crate::CoverageOptions::range), in metres.
        range: f64,
    },
    /// A coverage leaves out places that may be in range, since their ground is missing.
    #[non_exhaustive]
    CoverageEndsWithGround {
        /// The tiles in which it is missing, in order.
        tiles: Vec<Tile>,
    },
}

/// As in "1 site" and "2 sites".
fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Credit { text } => f.write_str(text),
            Self::Skipped { path, reason } => {
                write!(f, "passed over {}: {reason}", path.display())
            }
            Self::HeightUnitAssumed { path } => write!(
                f,
                "{} does not give the unit of its heights; they are taken as metres, though its \
                 map is not in metres",
                path.display()
            ),
            Self::UnknownDatum { path } => write!(
                f,
                "the datum of {} cannot be converted, so its ground may lie some hundred metres off",
                path.display()
            ),
            Self::VoidsFilled { samples } => {
                write!(f, "filled {} in the elevations from neighbours", counted(*samples, "void"))
            }
            Self::NotOnServer { tiles } => {
                write!(f, "the server does not have {}", Tile::list(tiles))
            }
            Self::BelowSea { stations } => write!(
                f,
                "the ground is below -30 m at {}, and may be the sea floor",
                counted(*stations, "site")
            ),
            Self::HeightsFollowGround { height, ground } => write!(
                f,
                "the antennas' heights follow the ground (medians {height:.0} m and {ground:.0} m), \
                 as heights above the sea would, but are taken as above the ground"
            ),
            Self::FrequencyOutOfRange { frequency } => {
                write!(f, "the model is made for 30 MHz to 6 GHz, not {} MHz", frequency / 1e6)
            }
            Self::LowAntennas { stations } => write!(
                f,
                "the model is made for antennas from 1 m up, not for the lower ones at {}",
                counted(*stations, "site")
            ),
            Self::LengthOutOfRange { short, long } => {
                let kinds = [(*short, "shorter one"), (*long, "longer one")];
                let found = kinds.iter().filter(|kind| kind.0 > 0).map(|k| counted(k.0, k.1));
                let found = Vec::from_iter(found).join(" and ");
                write!(f, "the model is made for paths of 0.25 to 3,000 km, not for {found}")
            }
            Self::CoverageEndsAtRange { range } => {
                write!(f, "coverage was sought up to {} km from a site, and goes on", range / 1e3)
            }
            Self::CoverageEndsWithGround { tiles } => write!(
                f,
                "coverage was sought only where there are elevations; ground is missing in {}",
                Tile::list(tiles)
            ),
        }
    }
}
