//! Result tables, and files that appear whole or not at all.
//!
//! A [`Table`] is made in *parts*. Each part is filled by one thread, through [`Rows`] and [`Row`],
//! straight into the bytes of the format, and the parts are written in order. A `Layout` holds the
//! fixed bytes that a format puts around the cells, the rows and the whole.

mod file;
mod format;
mod geometry;
mod kept;
mod kml;
mod layout;
mod row;
mod rows;
mod screen;
mod table;
mod text;
mod waves;
mod xlsx;

pub use file::OutputFile;
pub use format::Format;
pub use row::Row;
pub use rows::Rows;
pub use screen::rounded_length;
pub use table::Table;
