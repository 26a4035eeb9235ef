//! From cells to numbers: one pass over the rows of a site file, with everything about it decided.

mod disks;
mod numbers;
mod plain;
mod projection;
mod radii;
#[cfg(feature = "parquet")]
mod stored;

use tg_base::parallel;
use tg_geom::{Site, sphere};

pub use disks::Disks;
pub(crate) use numbers::{Guesses, NumberReader};
use plain::{PlainId, PlainReader};
pub use projection::Projection;
pub use radii::{RadiusChoice, RadiusRule, length_in};

use crate::columns::{Column, Layout, to_degrees};
use crate::ids::IdRun;
use crate::number::{Decimal, Gauge, Measure, is_missing};
use crate::table::{BadRow, BadRows, Cells, Chunk, Problem, TextTable, cell};
use crate::text::trim;

/// The place of the radius among a row's numbers. The coordinates come before it.
pub(crate) const RADIUS: usize = 3;
type Numbers = [Decimal; RADIUS + 1];

/// How to read a row.
#[derive(Clone)]
pub(crate) struct Plan {
    pub columns: Layout,
    pub reader: NumberReader,
    pub id: Option<usize>,
    /// The column that the user or the header names for the ids, which may yet be given up for another.
    pub named_id: Option<usize>,
    /// Whether longitude and latitude stay degrees. Otherwise they go onto the sphere.
    pub keeps_degrees: bool,
    /// Whether a row without an id is bad, or only shows that the column holds no ids.
    pub needs_ids: bool,
    pub radii: RadiusRule,
    /// The offset of each row with its choice among the radii, if any are for some rows only.
    pub choices: Vec<(usize, RadiusChoice)>,
    /// The rising offsets of the rows that the user does not want.
    pub unwanted: Vec<usize>,
    /// Lengths come out times 10^`shift`.
    pub shift: i32,
    pub skips_bad_rows: bool,
    /// Off only in the test that compares the two paths.
    pub uses_fast_path: bool,
}

/// What a pass found, beside the sites and their ids.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Findings {
    pub gauge: Gauge,
    pub guesses: Guesses,
    pub bad: BadRows,
    /// Each row that is no site: its number among the rows of data, from 0, and its offset.
    pub skipped: Vec<(usize, usize)>,
    /// The offsets of those that have no position.
    pub unplaced: Vec<usize>,
    pub sites: usize,
    pub lacks_an_id: bool,
    pub short_rows: usize,
    /// Rows with more cells than the header, the last of them empty.
    pub long_rows: usize,
    /// Rows that begin with `#` and are sites nonetheless.
    pub marked_rows: usize,
    pub default_radii: usize,
}

pub(crate) struct Pass {
    pub sites: Disks,
    pub ids: Vec<IdRun>,
    pub findings: Findings,
}

impl Findings {
    fn new(shift: i32) -> Self {
        Self {
            gauge: Gauge::new(shift),
            guesses: Guesses::default(),
            bad: BadRows::default(),
            skipped: Vec::new(),
            unplaced: Vec::new(),
            sites: 0,
            lacks_an_id: false,
            short_rows: 0,
            long_rows: 0,
            marked_rows: 0,
            default_radii: 0,
        }
    }

    /// Whether each row of data is a site.
    pub fn rows_kept(&self) -> Vec<bool> {
        let mut kept = vec![true; self.sites + self.skipped.len()];
        self.skipped.iter().for_each(|&(row, _)| kept[row] = false);
        kept
    }

    fn skip(&mut self, offset: usize) {
        self.skipped.push((self.sites + self.skipped.len(), offset));
    }

    fn append(&mut self, later: Self) {
        let rows = self.sites + self.skipped.len();
        self.gauge = self.gauge.join(later.gauge);
        self.guesses = self.guesses.join(later.guesses);
        self.bad.append(&later.bad);
        self.skipped.extend(later.skipped.iter().map(|&(row, offset)| (rows + row, offset)));
        self.unplaced.extend(later.unplaced);
        self.sites += later.sites;
        self.lacks_an_id |= later.lacks_an_id;
        self.short_rows += later.short_rows;
        self.long_rows += later.long_rows;
        self.marked_rows += later.marked_rows;
        self.default_radii += later.default_radii;
    }
}

impl Plan {
    /// Each numeric column with its place among a row's numbers.
    pub fn numbers(&self) -> impl Iterator<Item = (usize, &Column)> {
        let radius = self.columns.radius.iter().map(|column| (RADIUS, column));
        self.columns.position.iter().enumerate().chain(radius)
    }

    /// The dimension of the sites.
    pub fn dimension(&self) -> usize {
        match self.columns.is_geographic() {
            true if self.keeps_degrees => 2,
            true => 3,
            false => self.columns.position.len().max(1),
        }
    }

    /// Reads the chunks in parallel, each straight into its part of one array.
    pub fn read(&self, table: &TextTable, chunks: &[Chunk]) -> Pass {
        match self.dimension() {
            1 => self.read_as(Disks::Line, table, chunks),
            2 => self.read_as(Disks::Plane, table, chunks),
            _ => self.read_as(Disks::Space, table, chunks),
        }
    }

    fn read_as<const D: usize>(
        &self,
        wrap: fn(Vec<Site<D>>) -> Disks,
        table: &TextTable,
        chunks: &[Chunk],
    ) -> Pass {
        let lines = chunks.iter().map(|chunk| chunk.lines).sum();
        // Zeros cost nothing until a thread writes to them.
        let mut sites: Vec<Site<D>> = bytemuck::zeroed_vec(lines);
        let parts = parallel::split(&mut sites, chunks.iter().map(|chunk| chunk.lines));
        let plain = PlainReader::new(table, self)
            .filter(|_| self.uses_fast_path && self.choices.is_empty());
        let read = |(chunk, part)| self.read_chunk(table, plain.as_ref(), chunk, part);
        let results = parallel::map(chunks.iter().zip(parts), read);

        let (mut findings, mut ids, mut start) = (Findings::new(self.shift), Vec::new(), 0);
        for (chunk, (found, run)) in chunks.iter().zip(results) {
            if start != findings.sites {
                sites.copy_within(start..start + found.sites, findings.sites);
            }
            start += chunk.lines;
            findings.append(found);
            ids.push(run);
        }
        sites.truncate(findings.sites);
        Pass { sites: wrap(sites), ids, findings }
    }

    fn read_chunk<const D: usize>(
        &self,
        table: &TextTable,
        plain: Option<&PlainReader>,
        chunk: &Chunk,
        sites: &mut [Site<D>],
    ) -> (Findings, IdRun) {
        let (mut found, mut ids) = (Findings::new(self.shift), IdRun::default());
        let (mut at, mut cells) = (chunk.range.start, Vec::new());
        let mut unwanted = &self.unwanted[self.unwanted.partition_point(|&offset| offset < at)..];
        while at < chunk.range.end {
            if let Some(plain) = plain {
                let end =
                    unwanted.first().map_or(chunk.range.end, |&next| next.min(chunk.range.end));
                at = self.read_plain_rows(table, plain, at..end, sites, &mut ids, &mut found);
                if at >= chunk.range.end {
                    break;
                }
            }
            let offset = at;
            let is_wanted = unwanted.first() != Some(&offset);
            unwanted = &unwanted[usize::from(!is_wanted)..];
            let row = match table.split(&mut at, &mut cells) {
                Ok(false) => continue,
                Ok(true) if self.is_passed_over(table, &cells, is_wanted) => Ok(None),
                split => split
                    .and_then(|_| self.general_row(table, offset, &cells, &mut found).map(Some)),
            };
            match row {
                Ok(None) => {
                    found.skip(offset);
                    found.unplaced.extend(is_wanted.then_some(offset));
                }
                Ok(Some(numbers)) => {
                    sites[found.sites] = site(&numbers, &mut found.gauge);
                    found.sites += 1;
                    found.marked_rows +=
                        usize::from(table.is_text() && table.text()[offset] == b'#');
                    if let Some(column) = self.id {
                        ids.push(table.id(cell(&cells, column)));
                    }
                }
                Err(problem) if found.bad.note(BadRow { offset, problem }, self.skips_bad_rows) => {
                    found.skip(offset);
                }
                Err(_) => break,
            }
        }
        if D == 3 && self.columns.is_geographic() {
            sphere::embed(&mut sites[..found.sites]);
        }
        (found, ids)
    }

    /// Reads rows for as long as the fast path takes them, and returns where it stopped.
    #[inline(never)]
    fn read_plain_rows<const D: usize>(
        &self,
        table: &TextTable,
        plain: &PlainReader,
        range: std::ops::Range<usize>,
        sites: &mut [Site<D>],
        ids: &mut IdRun,
        found: &mut Findings,
    ) -> usize {
        let (text, is_geographic) = (table.text(), self.columns.is_geographic());
        let converts = self.columns.all().any(|column| column.ratio.is_some());
        // Without a column, the radius is the same in every row.
        let changes_radii = self.radii.changes_radii() && self.columns.radius.is_some();
        let (mut at, mut count, mut gauge) = (range.start, found.sites, found.gauge);
        let (mut numbers, mut id) = (Numbers::default(), PlainId::default());
        numbers[RADIUS] = self.radii.apply(self.radii.default.unwrap_or_default());
        while at < range.end {
            let Some(next) = plain.row(text, at, &mut numbers, &mut id) else { break };
            if converts | changes_radii {
                for (place, column) in self.numbers() {
                    numbers[place] =
                        column.ratio.map_or(numbers[place], |r| r.apply(numbers[place]));
                }
                if changes_radii && !numbers[RADIUS].negative {
                    numbers[RADIUS] = self.radii.apply(numbers[RADIUS]);
                }
            }
            // Degrees are never scaled, so they go past the gauge.
            let located = is_geographic.then(|| in_degrees(&numbers));
            if numbers[RADIUS].negative || located.is_some_and(|site| is_off_globe(&site)) {
                break;
            }
            if self.id.is_some() && !id.number.is_some_and(|number| ids.count_on(number)) {
                match table.id(trim(&text[id.range.clone()])) {
                    [] => break,
                    id => ids.push(id),
                }
            }
            // Only now, since a declined row must leave no trace.
            sites[count] = located.unwrap_or_else(|| site(&numbers, &mut gauge));
            (at, count) = (next, count + 1);
        }
        (found.sites, found.gauge) = (count, gauge);
        at
    }

    /// A row whose cells have spilled may only seem to be unwanted, or to have no position.
    fn is_passed_over(&self, table: &TextTable, cells: &Cells, is_wanted: bool) -> bool {
        let fits = || cells.len() <= table.titles.len() || table.check_width(cells).is_ok();
        (!is_wanted || self.columns.lacks_position(cells)) && fits()
    }

    fn general_row(
        &self,
        table: &TextTable,
        offset: usize,
        cells: &Cells,
        found: &mut Findings,
    ) -> Result<Numbers, Problem> {
        table.check_width(cells)?;
        let (mut numbers, mut takes_default) = (Numbers::default(), false);
        let choice = self.choices.binary_search_by_key(&offset, |row| row.0);
        let choice = choice.map_or(RadiusChoice::default(), |at| self.choices[at].1);
        let default = self.radii.default_for(choice);
        if default.is_none() && self.columns.radius.is_none() {
            return Err(Problem::NoRadius);
        }
        numbers[RADIUS] = default.unwrap_or_default();
        for (place, column) in self.numbers() {
            if place == RADIUS && default.is_some() && is_missing(cell(cells, column.index)) {
                takes_default = true;
            } else {
                numbers[place] = self.reader.cell(cells, column, &mut found.guesses)?;
            }
        }
        numbers[RADIUS] = self.radii.apply_to(numbers[RADIUS], choice);
        if let Some(crs) = &self.columns.crs {
            to_degrees(crs, &self.columns.position[0], &mut numbers)?;
        }
        match self.id.filter(|&column| cell(cells, column).is_empty()) {
            Some(column) if self.needs_ids || (self.skips_bad_rows && self.id == self.named_id) => {
                return Err(Problem::NoId(column));
            }
            empty => found.lacks_an_id |= empty.is_some(),
        }
        let lacks_cells = table.titles.iter().skip(cells.len()).any(|title| !title.is_empty());
        found.short_rows += usize::from(lacks_cells && table.is_text());
        found.long_rows += usize::from(cells.len() > table.titles.len());
        found.default_radii += usize::from(takes_default);
        Ok(numbers)
    }
}

#[inline(always)]
fn site<const D: usize>(numbers: &Numbers, gauge: &mut Gauge) -> Site<D> {
    let mut position = [0.0; D];
    for (value, &number) in position.iter_mut().zip(numbers) {
        *value = gauge.convert(number);
    }
    Site::new(position, gauge.convert(numbers[RADIUS]))
}

#[inline(always)]
fn in_degrees<const D: usize>(numbers: &Numbers) -> Site<D> {
    let mut position = [0.0; D];
    for (angle, number) in position.iter_mut().zip(&numbers[..2]) {
        *angle = number.to_f64(0);
    }
    Site::new(position, numbers[RADIUS].to_f64(0))
}

#[inline(always)]
fn is_off_globe<const D: usize>(site: &Site<D>) -> bool {
    let mut angles = site.position.iter().zip([Measure::Longitude, Measure::Latitude]);
    angles.any(|(angle, of)| angle.abs() > of.limit())
}
