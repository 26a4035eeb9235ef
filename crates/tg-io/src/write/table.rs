//! A result table, formatted on all threads and written in order.

use std::io::{self, Write};

use tg_read::limits;

use super::kept::Keeping;
use super::layout::Layout;
use super::waves::{self, Fill};
use super::{Format, Row, Rows, screen, xlsx};
use crate::{Columns, SiteId, Sites};

/// The rows in one part of a table that knows its length.
const BLOCK: usize = 1 << 13;

/// A terminal shows a table of up to this many rows whole, and of a longer one a screenful.
const WHOLE_ROWS: usize = 100;
const FIRST_ROWS: usize = 20;

/// A table whose rows are made on demand, so that it is never whole in memory.
///
/// ```
/// use tg_io::{Format, SiteId, Sites, Table};
///
/// let sites = Sites::parse("two.csv", b"id,x,y,r\n007,0,0,5\n=1+1,3,4,1\n", &Default::default())?;
/// let links = [(SiteId::new(0), SiteId::new(1))];
/// let mut out = Vec::new();
/// Table::new(&["from", "to", "length"]).of(&sites).write(&mut out, Format::Csv, 1, |at, row| {
///     let (from, to) = links[at];
///     row.site(from).site(to).length(from, to).along_link(from, to);
/// })?;
/// assert_eq!(out, b"from,to,length\n007,'=1+1,5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    columns: &'a [&'a str],
    sites: Option<&'a Sites>,
    keeping: Keeping<'a>,
    footer: &'a str,
    if_empty: &'a str,
    has_bare_hashes: bool,
}

impl<'a> Table<'a> {
    /// A table with these columns. Its ids are site numbers and its positions are x and y.
    pub fn new(columns: &'a [&'a str]) -> Self {
        Self {
            columns,
            sites: None,
            keeping: Keeping::default(),
            footer: "",
            if_empty: "no rows",
            has_bare_hashes: false,
        }
    }

    /// This table with the ids, coordinates and units of a file.
    #[must_use]
    pub fn of(self, sites: &'a Sites) -> Self {
        Self { sites: Some(sites), ..self }
    }

    /// This table with [`Sites::kept`] after its own columns, for the first site of each row. A name
    /// that is taken gets `_2` after it.
    #[must_use]
    pub fn keeping_site(self) -> Self {
        Self { keeping: Keeping { prefixes: &[""], ..self.keeping }, ..self }
    }

    /// As [`Table::keeping_site`], for the first two sites of each row, as `from_NAME` and `to_NAME`.
    #[must_use]
    pub fn keeping_pair(self) -> Self {
        Self { keeping: Keeping { prefixes: &["from_", "to_"], ..self.keeping }, ..self }
    }

    /// This table with these columns after its own, row for row, and before those of any site. Only
    /// [`Table::write`] numbers the rows; [`Table::stream`] leaves the cells empty.
    #[must_use]
    pub fn keeping_rows(self, columns: &'a Columns) -> Self {
        Self { keeping: Keeping { of_rows: Some(columns), ..self.keeping }, ..self }
    }

    /// Reads the ids of these sites into the cache together, for rows that will soon name them.
    #[doc(hidden)]
    pub fn warm_ids(sites: &Sites, soon: impl Iterator<Item = SiteId> + Clone) {
        sites.ids.0.warm(soon);
    }

    /// This table with a line that only [`Table::show`] puts below its rows, such as their total.
    #[doc(hidden)]
    #[must_use]
    pub fn with_footer(self, footer: &'a str) -> Self {
        Self { footer, ..self }
    }

    /// This table with the words that [`Table::show`] gives if there is no row.
    #[doc(hidden)]
    #[must_use]
    pub fn if_empty(self, if_empty: &'a str) -> Self {
        Self { if_empty, ..self }
    }

    /// This table without CSV's quotes around an id such as `#1`, for the answers to a file of pairs.
    /// The quotes keep a row from passing for a comment, which a row of known ids never does.
    #[doc(hidden)]
    #[must_use]
    pub fn with_bare_hashes(self, has_bare_hashes: bool) -> Self {
        Self { has_bare_hashes, ..self }
    }

    /// Writes `rows` rows. `fill` gets the number of each, in any order and on any thread.
    ///
    /// # Errors
    /// As for [`Table::stream`].
    pub fn write(
        &self,
        out: impl Write,
        format: Format,
        rows: usize,
        fill: impl Fn(usize, &mut Row) + Sync,
    ) -> io::Result<()> {
        format.check_rows(rows as u64)?;
        let (parts, fill) = Self::in_parts(rows, fill);
        self.stream(out, format, parts, fill)
    }

    /// The arguments of [`Table::stream`] for those of [`Table::write`].
    #[doc(hidden)]
    pub fn in_parts(
        count: usize,
        fill: impl Fn(usize, &mut Row) + Sync,
    ) -> (usize, impl Fn(usize, &mut Rows) + Sync) {
        (count.div_ceil(BLOCK), move |part: usize, rows: &mut Rows| {
            for at in part * BLOCK..count.min((part + 1) * BLOCK) {
                rows.add(|row| {
                    row.number = Some(at);
                    fill(at, row);
                });
            }
        })
    }

    /// Writes a table of unknown length. `fill` gets the number of each part, in any order and on
    /// any thread, and adds any number of rows. The parts are written in order, and only a few for
    /// each thread are in memory at a time.
    ///
    /// ```
    /// use tg_io::{Format, Table};
    ///
    /// let mut out = Vec::new();
    /// Table::new(&["n", "below"]).stream(&mut out, Format::Tsv, 3, |part, rows| {
    ///     for below in 0..part {
    ///         rows.add(|row| _ = row.count(part as u64).count(below as u64));
    ///     }
    /// })?;
    /// assert_eq!(out, b"n\tbelow\n1\t0\n2\t0\n2\t1\n");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `out` fails, if the table is more than xlsx holds, for KML without longitudes and
    /// latitudes, or for GeoJSON without positions.
    pub fn stream(
        &self,
        mut out: impl Write,
        format: Format,
        parts: usize,
        fill: impl Fn(usize, &mut Rows) + Sync,
    ) -> io::Result<()> {
        self.write_file(&mut out, format, parts, &fill)
    }

    /// Shows the table to a person, or its first rows if it is long; no further part is filled.
    /// `rest` gets the number of rows shown, and gives the line that stands for the others.
    #[doc(hidden)]
    pub fn show(
        &self,
        out: &mut dyn Write,
        parts: usize,
        fill: Fill,
        rest: &dyn Fn(usize) -> String,
    ) -> io::Result<()> {
        let layout = self.layout(None);
        let mut rows = Rows::new(&layout, layout.head.clone(), WHOLE_ROWS + 1);
        for part in 0..parts {
            if !rows.is_full() {
                fill(part, &mut rows);
            }
        }
        let (is_cut, part) = (rows.is_full(), rows.finish());
        if part.rows == 0 {
            return writeln!(out, "{}", self.if_empty);
        }
        let text = String::from_utf8_lossy(&part.bytes);
        let shown = if is_cut { FIRST_ROWS } else { WHOLE_ROWS };
        screen::align(out, &Vec::from_iter(text.lines().take(1 + shown)))?;
        if is_cut {
            writeln!(out, "{}", rest(shown))?;
        }
        self.footer.lines().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn is_geographic(&self) -> bool {
        self.sites.is_some_and(|sites| sites.frame().is_geographic())
    }

    fn layout(&self, format: Option<Format>) -> Layout<'a> {
        let layout = Layout::new(self.columns, self.sites, self.keeping, format);
        Layout { has_bare_hashes: self.has_bare_hashes, ..layout }
    }

    /// Not generic, so that it is compiled once for all tables.
    fn write_file(
        &self,
        out: &mut dyn Write,
        format: Format,
        parts: usize,
        fill: Fill,
    ) -> io::Result<()> {
        let layout = self.layout(Some(format));
        match format {
            Format::GeoJson | Format::Kml
                if self.sites.is_some_and(|s| s.frame().axes().is_empty()) =>
            {
                Err(io::Error::other("the sites have no positions to draw; write the table as CSV"))
            }
            Format::Kml if !self.is_geographic() => Err(io::Error::other(
                "KML holds only longitudes and latitudes, which these sites do not have; \
                 write GeoJSON",
            )),
            Format::Xlsx if layout.openers.len() > limits::COLUMNS => Err(io::Error::other(
                "the table has more than the 16,384 columns that an xlsx sheet holds",
            )),
            Format::Xlsx => {
                xlsx::write(out, &mut |out| waves::write(out, &layout, xlsx::ROWS, parts, fill))
            }
            _ => waves::write(out, &layout, usize::MAX, parts, fill),
        }?;
        out.flush()
    }
}
