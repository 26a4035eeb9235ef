//! Reading a site file: settling what the whole file decides, which is the decimal mark, the scale
//! and the column of ids. The first chunk gives a guess, and a wrong guess costs one more pass.

use tg_geom::Site;

use super::added;
use super::marks::Marks;
use super::source::FileCells;
use super::{Coordinates, SiteRows};
use crate::columns::{self, Column, Layout};
use crate::input::Document;
use crate::options::has_antennas;
use crate::plausibility::Clues;
use crate::rows::{Guesses, NumberReader, Pass, Plan, RadiusRule};
use crate::table::{CHUNK_BYTES, Chunk, Role, TextTable, Wanted};
use crate::{Disks, ReadError, ReadOptions, limits};

/// How the work is done, which must not change its result.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub chunk_bytes: usize,
    pub uses_fast_path: bool,
    /// Whether the names of the sites are left for a second reading, should one be asked for.
    pub defers_names: bool,
}

impl Pace {
    pub const USUAL: Self =
        Self { chunk_bytes: CHUNK_BYTES, uses_fast_path: true, defers_names: false };
}

/// Makes a pass over all rows of a file whose table has only the first.
pub(super) type WholeFile<'a> = &'a dyn Fn(&Plan) -> Pass;

/// Where the table of sites is.
pub(super) enum Source<'a> {
    /// In the bytes of a file with this name.
    File(&'a str, &'a [u8]),
    Table(Document<'a>),
}

pub(super) fn load(
    source: Source,
    whole: Option<WholeFile>,
    options: &ReadOptions,
    pace: Pace,
) -> Result<SiteRows, ReadError> {
    let roles = columns::roles();
    let mut given = Vec::from_iter(roles.iter().filter_map(|&role| columns::given(options, role)));
    // Beside listed links, a header may have nothing but a name for the sites.
    given.extend(options.links.iter().flat_map(|_| ["name", "node", "site", "node id"]));
    let numeric = roles.iter().filter(|&&role| role != Role::Id);
    let numbers = numeric
        .filter_map(|&role| columns::given(options, role)?.parse::<usize>().ok()?.checked_sub(1));
    let wanted = Wanted { roles: &roles, given, numbers: numbers.collect(), is_row: None };
    let mut table = match source {
        Source::File(name, bytes) => TextTable::open(name, bytes, &wanted, options)?,
        Source::Table(document) => TextTable::of(vec![document], &wanted, options)?,
    };
    table.document.is_query =
        options.circumstances.is_second_file && options.circumstances.added_to.is_none();
    let options = &*added::fitted(options, &mut table);
    let columns = Layout::find(&mut table, options)?;
    columns::drop_totals_row(&mut table, &columns);

    let mut guesses = Guesses::default();
    let radii = RadiusRule::new(options, columns.unit, &mut guesses);
    let radii = radii.map_err(|problem| table.document.error(problem))?;
    let id = columns::column(&table, Role::Id, options)?.map(|column| column.index);
    let chunks = table.chunks(pace.chunk_bytes)?;
    let lines: usize = chunks.iter().map(|chunk| chunk.lines).sum();
    limits::check_memory(lines * size_of::<Site<3>>()).map_err(|why| table.document.error(why))?;

    let mut marks = Marks::read(&FileCells(&table, id), options)?;
    let (used, choices) = (marks.used.take(), marks.radii.take());
    let offsets =
        if used.is_some() || choices.is_some() { table.gather(&[])?.1 } else { Vec::new() };
    let unwanted = offsets.iter().zip(used.unwrap_or_default()).filter(|row| !row.1);
    let unwanted = unwanted.map(|row| *row.0).collect();
    let plan = Plan {
        reader: NumberReader::new(options.decimal, columns.unit),
        columns,
        id,
        named_id: id,
        keeps_degrees: options.project,
        needs_ids: options.id.is_some(),
        radii,
        choices: offsets.into_iter().zip(choices.unwrap_or_default()).collect(),
        unwanted,
        shift: 0,
        skips_bad_rows: options.skip_bad_rows,
        uses_fast_path: pace.uses_fast_path,
    };
    Load { table, whole, plan, chunks, guesses, marks, shifted: None, options }.finish(pace)
}

pub(super) struct Load<'a> {
    pub table: TextTable<'a>,
    pub whole: Option<WholeFile<'a>>,
    pub plan: Plan,
    pub chunks: Vec<Chunk>,
    guesses: Guesses,
    /// With an entry for each row of data.
    marks: Marks,
    /// The offsets of the rows that a comma has pushed along, once they were looked for.
    pub shifted: Option<Vec<usize>>,

    pub options: &'a ReadOptions,
}

impl Load<'_> {
    fn finish(mut self, pace: Pace) -> Result<SiteRows, ReadError> {
        let notices = self.table.document.notices.len();
        let (disks, mut ids, findings) = self.read_with_ids();
        if self.changes_plan(&findings, notices) {
            drop((disks, ids));
            return self.finish(pace);
        }
        let stopped =
            findings.bad.fatal.filter(|_| findings.bad.may_go_on() && self.whole.is_none());
        let advice = stopped.map(|row| self.advice(row));
        findings.bad.report(&mut self.table, findings.sites, None, advice)?;
        let guesses = self.guesses.join(findings.guesses);
        self.check(&findings, guesses)?;
        let (layout, gauge) = (&self.plan.columns, findings.gauge);
        let coordinates = match layout.position.len() {
            0 => Coordinates::None,
            _ if layout.is_geographic() => Coordinates::Geographic,
            _ => Coordinates::Flat { unit: layout.unit, exact: gauge.is_exact().then_some(gauge) },
        };
        self.give_notices(&findings);
        let clues = Clues::new(&self.table, &self.plan.columns, guesses, self.options);
        let rows =
            || Vec::from_iter((0..).zip(findings.rows_kept()).filter(|row| row.1).map(|row| row.0));
        let has_names = !self.name_columns().is_empty() || self.options.links.is_some();
        if has_names && !pace.defers_names {
            if self.whole.is_some() {
                return Err(self.table.document.error("the names have to be read as text"));
            }
            let labels = self.gather_labels(&ids, &rows())?;
            ids = ids.with_names(Box::new(move || labels.clone()));
        }
        // A column of ids that was given up is one to keep like any other.
        if self.plan.id != self.plan.named_id
            && self.plan.named_id.is_some()
            && self.marks.kept.is_some()
        {
            self.marks.kept = Marks::read(&FileCells(&self.table, None), self.options)?.kept;
        }
        let shifted =
            self.shifted.as_ref().filter(|_| self.options.skip_bad_rows).map_or(0, Vec::len);

        let Self { table, plan, mut marks, options, .. } = self;
        let mut skipped_rows = findings.bad.skipped + shifted;
        if (!findings.skipped.is_empty() && !marks.is_blank()) || has_antennas(options) {
            let rows = rows();
            marks = marks.of_rows(&rows);
            // A number that a program stored has a point, whatever was typed elsewhere.
            let notation = if table.is_text() { plan.reader.notation } else { Default::default() };
            skipped_rows +=
                marks.add_antennas(&FileCells(&table, None), &rows, notation, options)?;
        }

        let title = |column: &Column| {
            Vec::from_iter(column.sources().map(|at| table.title(at))).join(" + ")
        };
        let id = plan.id.map(|column| Column::new(column, Role::Id));
        let columns = id.iter().chain(plan.columns.all());
        Ok(SiteRows {
            file: table.document.name.clone(),
            disks,
            coordinates,
            ids,
            marks,
            clues,
            format: table.document.origin.format(),
            columns: columns.map(|column| (column.role.label(), title(column))).collect(),
            skipped_rows,
            has_sheets: table.document.is_part,
            has_names,
            notices: table.into_notices(),
        })
    }

    /// Reads the first `chunks` chunks, at a decimal mark and a scale that suit them.
    pub fn read_settled(&mut self, chunks: usize) -> Pass {
        let Self { table, plan, .. } = self;
        let whole = self.whole.filter(|_| chunks >= self.chunks.len());
        let chunks = &self.chunks[..chunks.min(self.chunks.len())];
        let read = |plan: &Plan| match whole {
            Some(read_whole) => read_whole(plan),
            None => plan.read(table, chunks),
        };
        let mut pass = read(plan);
        // The old sites go first, or the peak would hold both.
        let read_again = |pass: &mut Pass, plan: &Plan| {
            (pass.sites, pass.ids) = (Disks::default(), Vec::new());
            *pass = read(plan);
        };
        let columns: Vec<Column> = plan.columns.all().copied().collect();
        if plan.reader.settle_mark(pass.findings.bad.fatal.map(|row| row.problem), table, &columns)
        {
            read_again(&mut pass, plan);
        }
        if plan.columns.is_geographic() || pass.findings.bad.fatal.is_some() {
            return pass;
        }
        // If no scale is exact, the last try leaves the nearest f64 of each number.
        for shift in pass.findings.gauge.candidates().chain([0]) {
            if std::mem::replace(&mut plan.shift, shift) != shift {
                read_again(&mut pass, plan);
            }
            if pass.findings.gauge.is_exact() {
                break;
            }
        }
        pass
    }
}
