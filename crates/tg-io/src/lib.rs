//! The questions of the `tg` command, on the files that people have.
//!
//! [`Sites`] reads a file through `tg-read`, which finds the columns by name, keeps decimals as they
//! were typed, and says where a bad value is. Its methods ask the questions. [`Table`] writes the
//! results with the user's own ids and units, and [`Index`] saves the work.
//!
//! ```
//! use tg_io::{AnyNetwork, ReadOptions, Sites};
//!
//! let text = b"id;x;y;range\nmast;0,1;0;0,3\nbarn;0,4;0;0\n";
//! let sites = Sites::parse("farm.csv", text, &ReadOptions::default())?;
//! let (mast, barn) = (sites.find("mast")?, sites.find("barn")?);
//! let AnyNetwork::Plane(network) = sites.network() else { unreachable!() };
//! assert!(network.links(mast, barn)); // in f64, 0.4 - 0.1 is more than 0.3
//! assert_eq!(sites.length(mast, barn), Some(0.3));
//! # Ok::<(), tg_io::ReadError>(())
//! ```

mod ask;
mod built;
mod flag;
mod frame;
mod graph;
mod ids;
mod index;
mod load;
mod plan;
mod plausibility;
mod point;

mod queries;
mod radios;
mod saved;
mod sites;
mod survey;
mod write;

use point::Located;

#[doc(hidden)]
pub use ask::parse_bytes;
pub use ask::{AskError, AskOptions, Summary};

pub use frame::Frame;
#[doc(hidden)]
pub use graph::{GraphFiles, Shape};
pub use ids::Ids;
pub use index::Index;

pub use plan::{CoverOptions, NewRelay, NewRelays, NewSites};

pub use point::Point;
pub use queries::{Places, Queries};

pub use sites::{AnyNetwork, Provenance, Sites};
pub use survey::Profiles;
pub use tg_geom::{Network, Site, SiteId};
pub use tg_graph::{Graph, LinkModel, LinkQuality};
pub use tg_plan::{
    Ending, Goal, LeastRange, Paths, PlaceOptions, PointCover, Polygon, Region, Service,
};
pub use tg_read::{
    Columns, Decibels, DecimalMark, ForRows, Frequency, Length, Mention, Message, Notice,
    NoticeKind, OptionError, Power, ReadError, ReadOptions, Selector, Sensitivity, Unit,
};
pub use tg_terrain::{Coverage, Path, Profile};
#[doc(hidden)]
pub use write::rounded_length;
pub use write::{Format, OutputFile, Row, Rows, Table};
