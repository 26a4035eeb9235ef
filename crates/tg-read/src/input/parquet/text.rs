//! The rows of a Parquet file as delimited text.

use std::sync::Arc;

use tg_base::parallel;

use super::column::{Column, Raw, Stretch};
use super::{BATCH, Parquet, Room, cells};
use crate::NoticeKind::LeftOut;
use crate::input::document::{Document, push_typed};
use crate::input::not_points::NotPoints;
use crate::input::records::{About, COORDINATES, end_row};
use crate::message::quoted;
use crate::{Notice, limits};

/// Some rows as text.
#[derive(Default)]
struct Block {
    csv: Vec<u8>,
    starts: Vec<usize>,
    not_points: NotPoints,
}

impl Parquet {
    /// The table of the first `rows` rows.
    pub fn document(&self, name: &str, rows: usize) -> Result<Document<'static>, String> {
        let mut about = About { format: "parquet", noun: "row", ..About::default() };
        let mut csv = Vec::new();
        for &at in &self.order[..self.plain_columns()] {
            push_typed(&mut csv, &self.leaves[at].name);
            csv.push(b',');
        }
        if let Some(geometry) = &self.geometry {
            csv.extend(COORDINATES.as_bytes());
            (about.has_geometry, about.lacks_crs) = (true, geometry.lacks_crs);
            // Parquet's own types may give the key under which the file's metadata has the system.
            let key = geometry.crs.as_deref().and_then(|crs| crs.strip_prefix("projjson:"));
            about.crs =
                key.and_then(|key| self.stated(key)).map(str::to_owned).or(geometry.crs.clone());
        }
        end_row(&mut csv);

        let rooms = [self.room(), self.room()];
        let blocks = parallel::map(self.stretches(rows), |stretch| self.block(&stretch, &rooms));
        let (mut offset, mut starts, mut parts) = (csv.len(), Vec::new(), vec![csv]);
        for block in blocks {
            let block = block?;
            starts.extend(block.starts.iter().map(|start| offset + start));
            offset += block.csv.len();
            about.not_points.append(block.not_points);
            parts.push(block.csv);
        }
        let mut document = about.document(name, parallel::concatenate(parts), starts);
        document.notices.extend(self.pandas_index().map(|why| Notice::new(LeftOut, why)));
        Ok(document)
    }

    fn stated(&self, key: &str) -> Option<&str> {
        let mut pairs = self.metadata.file_metadata().key_value_metadata()?.iter();
        pairs.find(|pair| pair.key == key)?.value.as_deref()
    }

    /// The notice for a named index of evenly spaced numbers, of which pandas writes no column.
    fn pandas_index(&self) -> Option<String> {
        let about = self.stated("pandas")?;
        let about: serde_json::Value = serde_json::from_str(about).ok()?;
        let index = &about["index_columns"][0];
        let name = quoted(index["name"].as_str()?);
        (index["start"] != 0 || index["step"] != 1).then(|| {
            format!(
                "pandas wrote no column for its index {name}, so the ids are not from it; \
                 write the file again after reset_index()"
            )
        })
    }

    /// The pages and the text each have a room.
    fn block(&self, stretch: &Stretch, [pages, text]: &[Arc<Room>; 2]) -> Result<Block, String> {
        let columns = self.order.iter().map(|&at| Column::open(self, at, stretch, pages));
        let mut columns: Vec<Column> = columns.collect::<Result<_, _>>()?;
        let (mut block, mut counted) = (Block::default(), 0);
        let Block { csv, starts, not_points } = &mut block;
        for first in stretch.rows.clone().step_by(BATCH) {
            let rows = BATCH.min(stretch.rows.end - first);
            parallel::map(&mut columns, |column| column.read(rows))
                .into_iter()
                .collect::<Result<(), _>>()?;
            let (plain, shapes) =
                columns.split_at(columns.len() - usize::from(self.has_binary_shapes()));
            for row in 0..rows {
                starts.push(csv.len());
                for column in plain {
                    column.leaf.push_cell(csv, column.cell(row));
                    csv.push(b',');
                    // A dictionary can repeat a long text in every row.
                    if csv.len() - counted > limits::ROW_BYTES {
                        text.take(csv.len() - std::mem::replace(&mut counted, csv.len()))?;
                    }
                }
                for shapes in shapes {
                    let point = match shapes.cell(row).next() {
                        Some(Raw::Bytes(wkb)) => {
                            cells::point(wkb).inspect_err(|kind| not_points.add(kind, 1)).ok()
                        }
                        _ => None,
                    };
                    for value in point.unwrap_or([f64::NAN; 2]) {
                        cells::push_double(csv, value);
                        csv.push(b',');
                    }
                }
                end_row(csv);
            }
        }
        text.take(csv.len() - counted)?;
        Ok(block)
    }
}
