//! Columns that are in memory, as a binding to Python has them.

use tg_base::parallel::{self, GRAIN};

use super::document::{Document, FROM_ZERO};
use super::records::About;
use crate::ReadError;
use crate::error::file_error;
use crate::message::{counted, quoted};
use crate::text::{push_quoted, trim};

/// One column of a table in memory.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    /// Each counts as the decimal that it prints as, and NaN as an empty cell.
    Numbers(&'a [f64]),
    /// Cells as a file would have them.
    Text(&'a [String]),
}

impl Values<'_> {
    fn len(self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Text(cells) => cells.len(),
        }
    }

    fn write(self, row: usize, csv: &mut Vec<u8>) {
        match self {
            Self::Numbers(numbers) if numbers[row].is_nan() => {}
            Self::Numbers(numbers) => {
                // An id or a kept cell reads as `7`, not `7.0`.
                let mut buffer = zmij::Buffer::new();
                let text = buffer.format(numbers[row]);
                csv.extend(text.strip_suffix(".0").unwrap_or(text).as_bytes());
            }
            Self::Text(cells) => push_quoted(csv, trim(cells[row].as_bytes())),
        }
    }
}

/// The table of these named columns, which messages call `name`.
pub(crate) fn document_of(
    name: &str,
    columns: &[(&str, Values)],
) -> Result<Document<'static>, ReadError> {
    let refuse = |problem: String| Err(file_error(name, problem));
    let Some(rows) = columns.first().map(|column| column.1.len()) else {
        return refuse("it has no columns".to_owned());
    };
    if let Some((title, values)) = columns.iter().find(|column| column.1.len() != rows) {
        let found = counted(values.len(), "row");
        return refuse(format!("column {} has {found}, and the first has {rows}", quoted(title)));
    }
    let mut text = Vec::new();
    for (title, _) in columns {
        push_quoted(&mut text, trim(title.as_bytes()));
        text.push(b',');
    }
    text.pop();
    text.push(b'\n');
    let parts = parallel::map((0..rows).step_by(GRAIN), |first| {
        let (mut csv, mut starts) = (Vec::new(), Vec::new());
        for row in first..rows.min(first + GRAIN) {
            starts.push(csv.len());
            for (_, values) in columns {
                values.write(row, &mut csv);
                csv.push(b',');
            }
            csv.pop();
            csv.push(b'\n');
        }
        (csv, starts)
    });
    let mut starts = Vec::with_capacity(rows);
    for (csv, own) in parts {
        starts.extend(own.iter().map(|start| text.len() + start));
        text.extend(csv);
    }
    Ok(About { format: "json", noun: FROM_ZERO, ..About::default() }.document(name, text, starts))
}
