//! From a path to delimited UTF-8 text. Every other format is rewritten as such text, so that one
//! reader serves them all. `formats` has the table that chooses among them.

mod archive;
mod bytes;
mod code_pages;
mod corners;
#[cfg(feature = "shapefile")]
mod dbase;
mod document;
mod drawn;
mod encoding;
mod foreign;
mod formats;
mod guard;
mod json;
mod marks;
mod markup;
mod memory;
mod not_points;
mod osm;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
mod records;
#[cfg(feature = "shapefile")]
mod shapefile;
mod sheet;
mod sidecars;
mod snapshot;
mod splat;
mod tsplib;
mod xlsx;
#[cfg(feature = "xml")]
mod xml;

pub use bytes::Input;
pub use corners::Corners;

pub(crate) use document::{Document, IsEnough, Origin};
pub(crate) use encoding::guessed_encoding;
pub(crate) use formats::documents;
pub use guard::is_panic_caught;
#[cfg(feature = "parquet")]
pub(crate) use marks::is_parquet;
pub use marks::{INDEX, is_index};
pub use memory::Values;
pub(crate) use memory::document_of;
pub use sidecars::is_sidecar;
pub(crate) use xlsx::{CALCULATE, UNSAVED};
