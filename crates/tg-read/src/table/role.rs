//! What a column is for.

use crate::flag;
use crate::message::Flag;

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    X,
    Y,
    Z,
    Longitude,
    Latitude,
    Radius,
    Id,
    From,
    To,
}

/// How surely a name stands for a role; the least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Match {
    /// `lat`, `Latitude (deg)`
    Exact,
    /// `x_location`, `max_range`
    Qualified,
    /// `dme_latitude`
    Loose,
}

impl Role {
    /// The usual name of such a column.
    pub fn label(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::Longitude => "longitude",
            Self::Latitude => "latitude",
            Self::Radius => "radius",
            Self::Id => "id",
            Self::From => "from",
            Self::To => "to",
        }
    }

    /// The option that gives its column.
    pub fn flag(self) -> Flag {
        match self {
            Self::X => flag::X,
            Self::Y => flag::Y,
            Self::Z => flag::Z,
            Self::Longitude => flag::LON,
            Self::Latitude => flag::LAT,
            Self::Radius => flag::RADIUS_COLUMN,
            Self::Id => flag::ID,
            Self::From => flag::FROM_COLUMN,
            Self::To => flag::TO_COLUMN,
        }
    }
}
