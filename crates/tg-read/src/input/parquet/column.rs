//! The values of one column in a stretch of rows, a batch at a time.

use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::CompressionCodec;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::file::serialized_reader::SerializedPageReader;

use super::schema::Leaf;
use super::{Parquet, Room, damaged, guarded};

/// What a decoded value may take in memory, beside its bytes.
const VALUE_BYTES: usize = size_of::<ByteArray>();

/// Some rows of one row group.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(super) group: usize,
    pub rows: Range<usize>,
}

/// One value.
#[derive(Clone, Copy)]
pub(super) enum Raw<'a> {
    /// The bits of a number. A whole one is widened with its sign.
    Word(u64),
    Bytes(&'a [u8]),
}

/// Reads a column, and holds the batch that it read last.
pub(crate) struct Column<'a> {
    pub(super) leaf: &'a Leaf,
    reader: ColumnReader,
    room: &'a Room,
    /// The values that are not null, in one of these two.
    pub(super) words: Vec<u64>,
    pub(super) texts: Vec<ByteArray>,
    /// The values of row `i` are `bounds[i]..bounds[i + 1]`. It is empty if each row has one.
    pub(super) bounds: Vec<usize>,
    /// For each entry, how much of its path is there, and whether it goes on with a list.
    levels: [Vec<i16>; 2],
}

/// Evaluates an expression with the typed reader, and with how its values are kept.
macro_rules! with_reader {
    ($column:expr, |$reader:ident, $keep:pat_param| $body:expr) => {{
        let Column { reader, words, texts, .. } = $column;
        with_reader!(@arms reader, $reader, $keep, $body,
            BoolColumnReader => |all: Vec<bool>| words.extend(all.into_iter().map(u64::from)),
            Int32ColumnReader => |all: Vec<i32>| words.extend(all.into_iter().map(|value| value as u64)),
            Int64ColumnReader => |all: Vec<i64>| *words = bytemuck::cast_vec(all),
            Int96ColumnReader => |all: Vec<parquet::data_type::Int96>| words.extend(all.iter().map(|time| time.to_nanos() as u64)),
            FloatColumnReader => |all: Vec<f32>| words.extend(all.into_iter().map(|value| u64::from(value.to_bits()))),
            DoubleColumnReader => |all: Vec<f64>| *words = bytemuck::cast_vec(all),
            ByteArrayColumnReader => |all| *texts = all,
            FixedLenByteArrayColumnReader => |all: Vec<_>| texts.extend(all.into_iter().map(<ByteArray as From<parquet::data_type::FixedLenByteArray>>::from))
        )
    }};
    (@arms $any:ident, $reader:ident, $keep:pat_param, $body:expr, $($kind:ident => $keeper:expr),*) => {
        match $any {
            $(ColumnReader::$kind($reader) => {
                #[allow(unused_mut)]
                let $keep = $keeper;
                $body
            })*
        }
    };
}

impl<'a> Column<'a> {
    /// Leaf `at` of the file, before the first row of `stretch`.
    pub(super) fn open(
        file: &'a Parquet,
        at: usize,
        stretch: &Stretch,
        room: &'a Arc<Room>,
    ) -> Result<Self, String> {
        let group = file.metadata.row_group(stretch.group);
        let chunk = group.columns().get(at).ok_or_else(damaged)?;
        if let codec @ (CompressionCodec::BROTLI | CompressionCodec::LZO) =
            chunk.compression_codec()
        {
            return Err(format!(
                "it is Parquet packed with {codec:?}; write it with snappy, zstd, gzip or LZ4"
            ));
        }
        // The crate makes room for what a page says it holds, so an honest excess is refused first.
        room.check(usize::try_from(chunk.uncompressed_size()).unwrap_or(0))?;
        let open = || {
            let pages = SerializedPageReader::new(
                Arc::new(file.bytes.clone()),
                chunk,
                group.num_rows() as usize,
                None,
            )?;
            let reader =
                get_column_reader(chunk.column_descr_ptr(), Box::new(Counted(pages, room.clone())));
            let (words, texts, bounds, levels) = Default::default();
            let mut column =
                Self { leaf: &file.leaves[at], reader, room, words, texts, bounds, levels };
            let skipped =
                with_reader!(&mut column, |reader, _| reader.skip_records(stretch.rows.start))?;
            Ok((skipped == stretch.rows.start).then_some(column))
        };
        room.explain(guarded(open))
    }

    /// Reads the next `rows` rows in place of the last batch.
    pub fn read(&mut self, rows: usize) -> Result<(), String> {
        let (room, mut levels) = (self.room, std::mem::take(&mut self.levels));
        self.words.clear();
        self.texts.clear();
        let read = || {
            with_reader!(&mut *self, |reader, mut keep| Ok(
                batch(reader, rows, &mut levels)?.map(&mut keep)
            ))
        };
        room.explain(guarded(read))?;
        let (values, leaf) = (self.words.len() + self.texts.len(), self.leaf);
        self.bounds.clear();
        if leaf.repeated > 0 || values != rows {
            let mut end = 0;
            for (at, &presence) in levels[0].iter().enumerate() {
                self.bounds
                    .extend(levels[1].get(at).is_none_or(|&repeat| repeat == 0).then_some(end));
                end += usize::from(presence == leaf.optional);
            }
            self.bounds.push(end);
            (end == values && self.bounds.len() == rows + 1).then_some(()).ok_or_else(damaged)?;
        }
        self.levels = levels;
        Ok(())
    }

    /// The values in a row of the batch: none for a null, and any number for a list.
    #[inline]
    pub(super) fn cell(&self, row: usize) -> impl ExactSizeIterator<Item = Raw<'_>> {
        let places =
            self.bounds.get(row..row + 2).map_or(row..row + 1, |bounds| bounds[0]..bounds[1]);
        places.map(|place| match self.texts.get(place) {
            Some(text) => Raw::Bytes(text.data()),
            None => Raw::Word(self.words[place]),
        })
    }
}

/// The values of the next `rows` rows, if there are that many.
fn batch<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    rows: usize,
    [presences, repeats]: &mut [Vec<i16>; 2],
) -> ParquetResult<Option<Vec<T::T>>> {
    presences.clear();
    repeats.clear();
    let mut values = Vec::with_capacity(rows);
    let (read, ..) = reader.read_records(rows, Some(presences), Some(repeats), &mut values)?;
    Ok((read == rows).then_some(values))
}

/// Pages that are counted against the limit before their values are decoded.
struct Counted(SerializedPageReader<Bytes>, Arc<Room>);

impl Counted {
    fn charge(&self, page: Option<Page>) -> ParquetResult<Option<Page>> {
        if let Some(page) = &page {
            let (bytes, values) = (page.buffer().len(), page.num_values() as usize);
            self.1
                .check(values.saturating_mul(VALUE_BYTES))
                .and_then(|()| self.1.take(bytes + values))
                .map_err(ParquetError::General)?;
        }
        Ok(page)
    }
}

impl Iterator for Counted {
    type Item = ParquetResult<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Counted {
    fn get_next_page(&mut self) -> ParquetResult<Option<Page>> {
        self.0.get_next_page().and_then(|page| self.charge(page))
    }

    fn take_deferred_dictionary(&mut self) -> ParquetResult<Option<Page>> {
        self.0.take_deferred_dictionary().and_then(|page| self.charge(page))
    }

    fn supports_deferred_dictionary(&self) -> bool {
        self.0.supports_deferred_dictionary()
    }

    fn peek_next_page(&mut self) -> ParquetResult<Option<PageMetadata>> {
        self.0.peek_next_page()
    }

    fn skip_next_page(&mut self) -> ParquetResult<()> {
        self.0.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> ParquetResult<bool> {
        self.0.at_record_boundary()
    }
}
