//! The height and the radio of each site, from its own cells and from the options.

use super::choice::rows_of;
use super::source::{ColumnSource, is_plan};
use crate::NoticeKind::{Doubt, LeftOut};
use crate::columns::radio::{split_unit, unit_if_named};
use crate::message::{Flag, counted, excerpt, quoted};
use crate::number::{Figure, Notation, is_missing, metres};
use crate::options::has_radios;
use crate::table::{Name, find_column, skipping};
use crate::{Columns, Notice, NoticeKind, ReadError, ReadOptions, Selector, flag, message};

/// A column is judged by this many of its filled cells.
const SAMPLE: usize = 64;

/// What is known of one site's radio. Arrays are in the order of [`Figure::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Antenna {
    /// What its own cells say.
    pub own: [Option<f64>; 4],
    /// What the last option that is for it says.
    pub told: [Option<f64>; 4],
    /// The place in `ReadOptions::radio` of the last preset that is for it.
    pub preset: Option<usize>,
}

/// The radios of some sites.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Antennas {
    /// That of each site.
    pub each: Vec<Antenna>,
    /// That of a site with no cells, such as a receiver at a point.
    pub usual: Antenna,
    /// The column that each figure was read from.
    pub columns: [Option<String>; 4],
}

impl Antennas {
    pub(super) fn of_rows(self, rows: &[usize]) -> Self {
        Self { each: rows.iter().map(|&row| self.each[row]).collect(), ..self }
    }
}

pub(super) struct AntennaReader<'a> {
    pub cells: &'a dyn ColumnSource,
    /// The rows that are sites.
    pub rows: &'a [usize],
    pub notation: Notation,
    pub options: &'a ReadOptions,
    pub notices: &'a mut Vec<Notice>,
}

/// What the options say of a figure.
struct Told<'a> {
    flag: Flag,
    values: Vec<(f64, Option<&'a Selector>)>,
    column_flag: Flag,
    column: Option<&'a str>,
}

fn told(options: &ReadOptions, figure: Figure) -> Told<'_> {
    macro_rules! of {
        ($values:ident, $column:ident, $flag:ident, $column_flag:ident, $number:expr) => {
            Told {
                flag: flag::$flag,
                values: Vec::from_iter(
                    options.$values.iter().map(|one| ($number(one.value), one.rows.as_ref())),
                ),
                column_flag: flag::$column_flag,
                column: options.$column.as_deref(),
            }
        };
    }
    match figure {
        Figure::Height => of!(height, height_column, HEIGHT, HEIGHT_COLUMN, metres),
        Figure::Power => of!(power, power_column, POWER, POWER_COLUMN, |one: crate::Power| one.dbm),
        Figure::Gain => of!(gain, gain_column, GAIN, GAIN_COLUMN, crate::Decibels::get),
        Figure::Sensitivity => {
            of!(
                sensitivity,
                sensitivity_column,
                SENSITIVITY,
                SENSITIVITY_COLUMN,
                |one: crate::Sensitivity| one.0
            )
        }
    }
}

impl AntennaReader<'_> {
    /// The radios, and the sites that are to be skipped for a bad figure. Those not `used` may have any.
    pub fn read(&mut self, used: Option<&[bool]>) -> Result<(Antennas, Vec<usize>), ReadError> {
        let options = self.options;
        let mut all =
            Antennas { each: vec![Antenna::default(); self.rows.len()], ..Antennas::default() };
        for (at, preset) in options.radio.iter().enumerate() {
            self.tell(&mut all, flag::RADIO, preset.rows.as_ref(), &|one| one.preset = Some(at))?;
        }
        let mut bad = Vec::new();
        // A line of sight needs only heights.
        for &figure in &Figure::ALL[..if has_radios(options) { 4 } else { 1 }] {
            let told = told(options, figure);
            for &(value, rows) in &told.values {
                self.tell(&mut all, told.flag, rows, &|one| {
                    one.told[figure as usize] = Some(value)
                })?;
            }
            if let Some(cells) = self.column(figure, &told)? {
                self.read_column(&mut all, figure, &cells, used, &mut bad)?;
            }
        }
        let is_first_file = !options.circumstances.is_second_file;
        if let Some(bare) = options.power.iter().find(|one| !one.value.has_unit && is_first_file) {
            let number = bare.value.dbm;
            let [dbm, watts] = ["dBm", "W"].map(|unit| flag::POWER.with(format!("{number}{unit}")));
            self.notice(
                Doubt,
                message!(
                    "the power {number} has no unit, and was taken as dBm; pass ",
                    dbm,
                    " or ",
                    watts
                ),
            );
        }
        bad.sort_unstable();
        bad.dedup();
        Ok((all, bad))
    }

    fn notice(&mut self, kind: NoticeKind, message: crate::Message) {
        self.notices.push(Notice::new(kind, message));
    }

    /// Applies an option to the `rows` that it is for, or to all.
    fn tell(
        &mut self,
        all: &mut Antennas,
        flag: Flag,
        rows: Option<&Selector>,
        set: &dyn Fn(&mut Antenna),
    ) -> Result<(), ReadError> {
        let Some(selector) = rows else {
            all.each.iter_mut().chain([&mut all.usual]).for_each(set);
            return Ok(());
        };
        let chosen =
            rows_of(selector, flag, self.cells, self.options, self.notices)?.unwrap_or_default();
        for (antenna, &row) in all.each.iter_mut().zip(self.rows) {
            if chosen.get(row) == Some(&true) {
                set(antenna);
            }
        }
        Ok(())
    }

    /// The column that the user gave for a figure, or else the one that is named for it and has numbers.
    fn column(&mut self, figure: Figure, told: &Told) -> Result<Option<Columns>, ReadError> {
        let (titles, flag) = (self.cells.titles(), told.column_flag);
        match told.column.map(|given| (given, find_column(titles, given))) {
            Some((_, Some(column))) => return self.cells.take(&[column]).map(Some),
            Some((given, None)) if !self.options.circumstances.is_second_file => {
                return Err(self.cells.lacks(given, flag));
            }
            _ => {}
        }
        let mut found = Vec::new();
        for (column, title) in titles.iter().enumerate() {
            let is_named = unit_if_named(&Name::new(title), figure).is_some();

            let may_be =
                figure == Figure::Gain && title.eq_ignore_ascii_case("gain") && !is_plan(titles);
            let cells = is_named.then(|| self.cells.take(&[column])).transpose()?;
            match cells.filter(has_numbers) {
                Some(cells) => found.push(cells),
                None if is_named || may_be => {
                    self.notice(
                        LeftOut,
                        message!("column ", quoted(title), " was not used; see ", flag),
                    );
                }
                None => {}
            }
        }
        if let [first, second, ..] = &found[..] {
            let ([first, second], what) =
                ([first, second].map(|cells| quoted(&cells.names()[0])), figure.name());
            return Err(self.cells.error(message!(
                "columns {first} and {second} could both be the {what}; choose with ",
                flag
            )));
        }
        Ok(found.pop())
    }

    fn read_column(
        &mut self,
        all: &mut Antennas,
        figure: Figure,
        cells: &Columns,
        used: Option<&[bool]>,
        bad: &mut Vec<usize>,
    ) -> Result<(), ReadError> {
        let (name, title) = (Name::new(&cells.names()[0]), excerpt(&cells.names()[0]));
        let (unit, mut is_bare, before) = (split_unit(&name, figure).1, false, bad.len());
        for (site, &row) in self.rows.iter().enumerate() {
            let text = cells.get(row, 0).unwrap_or_default();
            if is_missing(text.as_bytes())
                || text.eq_ignore_ascii_case("nan")
                || used.is_some_and(|used| !used[site])
            {
                continue;
            }
            if let Some((value, has_unit)) = figure.read(text, unit, self.notation) {
                (all.each[site].own[figure as usize], is_bare) =
                    (Some(value), is_bare || !has_unit);
            } else {
                bad.push(site);
            }
        }
        let skipped = bad.len() - before;
        if skipped > 0 && (!self.options.skip_bad_rows || skipped == self.rows.len()) {
            let row = self.rows[bad[before]];
            let (text, expected) =
                (quoted(cells.get(row, 0).unwrap_or_default()), figure.expectation());
            let advice = skipping(skipped, self.rows.len());
            return Err(self
                .cells
                .row_error(row, message!("{text} in column {title} is not {expected}", advice)));
        }
        if skipped > 0 {
            let (rows, what) = (counted(skipped, "row"), figure.name());
            self.notice(LeftOut, message!("skipped {rows} with a bad {what} in column {title}"));
        }
        if is_bare && figure == Figure::Power {
            self.notice(Doubt, message!(
                "column {title} has no unit, and was taken to be in dBm; call it power_dbm, or power_w if it is in watts"
            ));
        }
        all.columns[figure as usize] = Some(cells.names()[0].clone());
        Ok(())
    }
}

/// Whether a column is not one of words, as a `power` that says `solar` or `mains` is.
fn has_numbers(cells: &Columns) -> bool {
    let filled = (0..cells.rows())
        .filter_map(|row| cells.get(row, 0))
        .filter(|text| !is_missing(text.as_bytes()));
    let is_number = |text: &str| {
        text.trim_start_matches(['-', '−', '+', '.'])
            .starts_with(|letter: char| letter.is_ascii_digit())
    };
    filled.take(SAMPLE).map(|text| if is_number(text) { 1 } else { -1 }).sum::<i32>() >= 0
}
