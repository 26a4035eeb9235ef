//! From the bytes of a file to a table, its columns and their numbers, for the other tg crates.
//!
//! It is unstable: any release may change it. What `tg-io` re-exports of it is not.
//!
//! ```
//! use tg_read::{Disks, SiteRows};
//!
//! let rows = SiteRows::parse("farm.csv", b"id;x;range\nmast;0,1;0,3\n", &Default::default())?;
//! // The numbers come at the power of ten that makes them whole.
//! assert_eq!(rows.disks, Disks::Line(vec![tg_geom::Site::new([1.0], 3.0)]));
//! # Ok::<(), tg_read::ReadError>(())
//! ```

// Reading runs one way: `input` makes delimited text of any bytes, `table` finds its header and
// cells, `columns` chooses among them, `rows` reads their numbers, and `plausibility` doubts the
// result. `sites` and `queries` run the stages in turn.
mod columns;
pub mod container;
pub mod error;
mod ids;
pub mod input;
pub mod kept;
pub mod limits;
pub mod message;
mod notice;
pub mod number;
pub mod options;
mod plausibility;
pub mod queries;
mod rows;
mod selector;
mod sites;
mod table;
pub mod text;

pub use columns::role_named;
pub use error::{OptionError, ReadError};
pub use ids::Ids;
pub use kept::Columns;
pub use message::{Mention, Message};
pub use notice::{Notice, NoticeKind};
pub use number::{Decibels, DecimalMark, Frequency, Length, Power, Sensitivity, Unit};
pub use options::{ReadOptions, flag};
pub use plausibility::Clues;
pub use rows::{Disks, Projection, RadiusChoice, RadiusRule, length_in};
pub use selector::{ForRows, Selector};
pub use sites::{
    Antenna, Antennas, Coordinates, Marks, SiteRows, options_for_added, with_added_ids,
};
