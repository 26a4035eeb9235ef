//! The user's own columns, carried through as text.

use std::sync::Arc;

use tg_base::parallel::{self, GRAIN};
use tg_base::store::{Array, Damaged, Sink, Source};

/// Named columns of text, with a row for each site or each question. A clone shares the cells.
///
/// ```
/// # use tg_read as tg_io;
/// let columns = tg_io::Columns::new(["owner", "mast"], [["Ann", "12 m"], ["Bo", ""]]);
/// assert_eq!((columns.names().len(), columns.rows()), (2, 2));
/// assert_eq!(columns.get(0, 1), Some("12 m"));
/// ```
#[derive(Clone, Debug)]
pub struct Columns(Arc<Cells>);

/// Cell `i`, counted row by row, is `bytes[bounds[i]..bounds[i + 1]]`.
#[derive(Debug)]
struct Cells {
    names: Vec<String>,
    bytes: Array<u8>,
    bounds: Array<u64>,
}

/// The cells of some whole rows, in order.
#[derive(Default)]
pub(crate) struct CellRun {
    bytes: Vec<u8>,
    ends: Vec<u64>,
}

impl CellRun {
    pub fn push(&mut self, cell: &[u8]) {
        self.bytes.extend_from_slice(cell);
        self.ends.push(self.bytes.len() as u64);
    }
}

impl Columns {
    /// The columns with these names and rows. A row is cut, or filled with empty cells, to fit.
    pub fn new<R: IntoIterator<Item: AsRef<str>>>(
        names: impl IntoIterator<Item: Into<String>>,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        let mut run = CellRun::default();
        for mut row in rows.into_iter().map(R::into_iter) {
            for _ in &names {
                run.push(row.next().as_ref().map_or("", AsRef::as_ref).as_bytes());
            }
        }
        Self::join(names, vec![run])
    }

    pub(crate) fn join(names: Vec<String>, runs: Vec<CellRun>) -> Self {
        let mut bytes = Vec::with_capacity(runs.iter().map(|run| run.bytes.len()).sum());
        let mut bounds =
            Vec::with_capacity(runs.iter().map(|run| run.ends.len()).sum::<usize>() + 1);
        bounds.push(0);
        for run in runs {
            let start = bytes.len() as u64;
            bounds.extend(run.ends.iter().map(|end| start + end));
            bytes.extend(run.bytes);
        }
        Self(Arc::new(Cells { names, bytes: bytes.into(), bounds: bounds.into() }))
    }

    /// The name of each column.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// Whether there are no columns.
    pub fn is_empty(&self) -> bool {
        self.0.names.is_empty()
    }

    /// The number of rows, which is 0 if there are no columns.
    pub fn rows(&self) -> usize {
        (self.0.bounds.len() - 1).checked_div(self.0.names.len()).unwrap_or(0)
    }

    /// A cell, without the spaces around it. Rows and columns count from 0, and the row of a site is
    /// its `SiteId::index`.
    pub fn get(&self, row: usize, column: usize) -> Option<&str> {
        let is_inside = row < self.rows() && column < self.0.names.len();
        is_inside.then(|| str::from_utf8(self.cell(row, column)).unwrap_or("\u{fffd}"))
    }

    /// The bytes of a cell that is inside the table.
    #[inline]
    pub(crate) fn cell(&self, row: usize, column: usize) -> &[u8] {
        let Cells { names, bytes, bounds } = &*self.0;
        let at = row * names.len() + column;
        &bytes[bounds[at] as usize..bounds[at + 1] as usize]
    }

    /// These columns of these rows, in this order.
    pub(crate) fn pick(&self, rows: &[usize], columns: &[usize]) -> Self {
        let runs = parallel::map(rows.chunks(GRAIN), |rows| {
            let mut run = CellRun::default();
            for &row in rows {
                columns.iter().for_each(|&column| run.push(self.cell(row, column)));
            }
            run
        });
        Self::join(columns.iter().map(|&column| self.0.names[column].clone()).collect(), runs)
    }
}

/// All columns of these rows.
pub fn of_rows(columns: &Columns, rows: &[usize]) -> Columns {
    columns.pick(rows, &Vec::from_iter(0..columns.names().len()))
}

/// Writes the sections `kept.names`, `kept.bytes` and `kept.bounds`.
pub fn save(columns: &Columns, sink: &mut impl Sink) {
    save_as(KEPT, columns, sink);
}

/// The sections of the names, the bytes and the bounds of some columns.
pub(crate) type Sections = [&'static str; 3];

const KEPT: Sections = ["kept.names", "kept.bytes", "kept.bounds"];

pub(crate) fn save_as(
    [names, bytes, bounds]: Sections,
    Columns(cells): &Columns,
    sink: &mut impl Sink,
) {
    sink.put(names, serde_json::json!(cells.names).to_string().as_bytes());
    sink.put(bytes, &cells.bytes);
    sink.put(bounds, &cells.bounds);
}

/// Takes back what [`save`] gave, which must have `rows` rows. The cells stay in place.
///
/// # Errors
/// If the sections do not fit together.
pub fn load(source: &impl Source, rows: usize) -> Result<Columns, Damaged> {
    load_as(KEPT, source, rows)
}

pub(crate) fn load_as(
    sections: Sections,
    source: &impl Source,
    rows: usize,
) -> Result<Columns, Damaged> {
    // An older format may have none.
    if !source.has(sections[0]) {
        return Ok(Columns::default());
    }
    let names: Vec<String> = serde_json::from_slice(&source.get::<u8>(sections[0])?)
        .map_err(|_| Damaged(sections[0].into()))?;
    let (bytes, bounds): (Array<u8>, Array<u64>) =
        (source.get(sections[1])?, source.get(sections[2])?);
    let fits = bounds.last() == Some(&(bytes.len() as u64))
        && Some(bounds.len() - 1) == rows.checked_mul(names.len());
    Damaged::unless(fits && bounds.is_sorted(), sections[2])?;
    Ok(Columns(Arc::new(Cells { names, bytes, bounds })))
}

/// No columns.
impl Default for Columns {
    fn default() -> Self {
        Self::join(Vec::new(), Vec::new())
    }
}

impl PartialEq for Columns {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&*self.0, &*other.0);
        ours.names == theirs.names && *ours.bytes == *theirs.bytes && *ours.bounds == *theirs.bounds
    }
}
