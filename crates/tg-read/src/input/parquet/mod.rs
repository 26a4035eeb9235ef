//! Parquet and GeoParquet, through the typed column readers of the `parquet` crate.
//!
//! A file is *row groups*, each with the *pages* of every column. The columns are the *leaves* of
//! the schema. A thread reads a *stretch* of rows, in *batches* that stay in its cache: as text, or
//! straight as the numbers and ids of sites.

mod cells;
mod column;
mod schema;
mod text;
mod typed;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use bytes::Bytes;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};

pub(crate) use column::{Column, Stretch};
pub(crate) use typed::{Id, Number};

use super::guard::unless_panic;
use crate::limits;
use schema::{Geometry, Leaf, Meaning};

/// The rows that are decoded at a time.
pub(crate) const BATCH: usize = 1 << 12;
/// Two stretches may both have to unpack the page between them, which commonly has 20,000 rows.
const SHORTEST_STRETCH: usize = 100_000;

pub(crate) struct Parquet {
    bytes: Bytes,
    metadata: ParquetMetaData,
    leaves: Vec<Leaf>,
    geometry: Option<Geometry>,
    /// The leaves in the order of the table's columns, which has the geometry last.
    order: Vec<usize>,
    pub rows: usize,
}

/// The bytes that a file may still unpack to.
pub(crate) struct Room {
    limit: usize,
    taken: AtomicUsize,
    is_exceeded: AtomicBool,
}

impl Room {
    fn check(&self, bytes: usize) -> Result<(), String> {
        if bytes <= self.limit {
            return Ok(());
        }
        self.is_exceeded.store(true, Ordering::Relaxed);
        Err(limits::unpacks_too_far(self.limit))
    }

    fn take(&self, bytes: usize) -> Result<(), String> {
        self.check(self.taken.fetch_add(bytes, Ordering::Relaxed).saturating_add(bytes))
    }

    /// Says why the crate gave no result.
    fn explain<T>(&self, result: Option<T>) -> Result<T, String> {
        let is_exceeded = || self.is_exceeded.load(Ordering::Relaxed);
        result.ok_or_else(|| {
            if is_exceeded() { limits::unpacks_too_far(self.limit) } else { damaged() }
        })
    }
}

fn damaged() -> String {
    "the Parquet file fails a checksum, or is otherwise damaged or cut short".to_owned()
}

fn guarded<T>(read: impl FnOnce() -> parquet::errors::Result<Option<T>>) -> Option<T> {
    unless_panic(|| read().ok()?)
}

impl Parquet {
    pub fn open(bytes: impl AsRef<[u8]> + Send + 'static) -> Result<Self, String> {
        let bytes = Bytes::from_owner(bytes);
        let metadata = guarded(|| ParquetMetaDataReader::new().parse_and_finish(&bytes).map(Some));
        let metadata = metadata.ok_or_else(damaged)?;
        let rows = metadata
            .row_groups()
            .iter()
            .try_fold(0usize, |sum, group| sum.checked_add(group.num_rows().try_into().ok()?));
        let about = metadata.file_metadata();
        let mut leaves = schema::leaves(about.schema_descr())?;
        let rows = rows.filter(|_| !leaves.is_empty()).ok_or_else(damaged)?;
        let geo = about.key_value_metadata().into_iter().flatten().find(|pair| pair.key == "geo");
        let geometry = schema::geometry(&leaves, geo.and_then(|pair| pair.value.as_deref()))?;

        let last = geometry.as_ref().map_or(&[][..], |geometry| &geometry.leaves);
        if let &[binary] = last {
            leaves[binary].meaning = Meaning::Geometry;
        }
        // A height is no more a part of a site than it is in GeoJSON.
        let is_height = |at: usize| matches!(*last, [_, y] if leaves[at].name.strip_suffix(['z', 'm']) == leaves[y].name.strip_suffix('y'));
        let plain = (0..leaves.len()).filter(|at| !last.contains(at) && !is_height(*at));
        let order = plain.chain(last.iter().copied()).collect();
        let file = Self { bytes, metadata, leaves, geometry, order, rows };
        // Each row takes its offset at least.
        file.room().check(rows.saturating_mul(size_of::<usize>()))?;
        Ok(file)
    }

    /// The limit for one pass over the file.
    pub fn room(&self) -> Arc<Room> {
        let limit = limits::unpacked_bytes(self.bytes.len());
        Arc::new(Room { limit, taken: 0.into(), is_exceeded: false.into() })
    }

    /// The columns before those of the geometry.
    fn plain_columns(&self) -> usize {
        self.order.len() - self.geometry.as_ref().map_or(0, |geometry| geometry.leaves.len())
    }

    /// Whether the last leaf in the order is well-known binary, which makes two columns.
    fn has_binary_shapes(&self) -> bool {
        self.order.len() == self.plain_columns() + 1
    }

    /// The leaf behind a column of the table, and for a point in binary its axis.
    pub fn source(&self, column: usize) -> (usize, usize) {
        let place = column.min(self.order.len() - 1);
        (self.order[place], column - place)
    }

    /// A reader for a leaf.
    pub fn column<'a>(
        &'a self,
        leaf: usize,
        stretch: &Stretch,
        room: &'a Arc<Room>,
    ) -> Option<Column<'a>> {
        Column::open(self, leaf, stretch, room).ok()
    }

    /// The first `rows` rows, in about two stretches for each thread.
    pub fn stretches(&self, rows: usize) -> Vec<Stretch> {
        let mut left = rows.min(self.rows);
        let length = left.div_ceil(2 * rayon::current_num_threads()).max(SHORTEST_STRETCH);
        let mut stretches = Vec::new();
        for (group, about) in self.metadata.row_groups().iter().enumerate() {
            let rows = left.min(about.num_rows() as usize);
            let step = rows.div_ceil(rows.div_ceil(length).max(1)).max(1);
            stretches.extend(
                (0..rows)
                    .step_by(step)
                    .map(|first| Stretch { group, rows: first..rows.min(first + step) }),
            );
            left -= rows;
        }
        stretches
    }
}
