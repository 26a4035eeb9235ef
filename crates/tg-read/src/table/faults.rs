//! Bad rows: noted cheaply while reading, and put into words only when they are reported.

use super::records::Malformed;
use super::{BLANKS, Name, Role, TextTable, cell};
use crate::NoticeKind::LeftOut;
use crate::input::{CALCULATE, UNSAVED};
use crate::message::counted;
use crate::number::{Fault, is_numeric};
use crate::{Ids, Message, ReadError, flag, message};

/// How many skipped rows are described one by one.
const DESCRIBED: usize = 5;

/// What is wrong with a row. A `usize` is a column unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Problem {
    Malformed(Malformed),
    /// The number of cells.
    Width(usize),
    Number(usize, Fault),
    NoId(usize),
    /// There is no column of radii, and no option for some rows is for this one.
    NoRadius,
    UnknownId(usize),
    /// With the offset of the row that had the id first.
    RepeatedId(usize, usize),
}

impl Problem {
    /// Whether the fault lies with one row, and not with how the whole file is read.
    fn is_local(self) -> bool {
        !matches!(self, Self::Malformed(_) | Self::Number(_, Fault::Undecided | Fault::LoneUnit))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BadRow {
    pub offset: usize,
    pub problem: Problem,
}

/// The bad rows of a stretch of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BadRows {
    /// The row at which reading stopped.
    pub fatal: Option<BadRow>,
    pub skipped: usize,
    first: Vec<BadRow>,
}

impl BadRows {
    /// Notes a bad row, and says whether reading goes on.
    pub fn note(&mut self, row: BadRow, may_skip: bool) -> bool {
        if may_skip && row.problem.is_local() {
            self.skipped += 1;
            self.first.extend((self.first.len() < DESCRIBED).then_some(row));
        } else {
            self.fatal = self.fatal.or(Some(row));
        }
        self.fatal.is_none()
    }

    /// Stops a read whose text has only the first rows. Nobody sees the error, since the whole file is
    /// then read as text.
    #[cfg(feature = "parquet")]
    pub fn give_up(&mut self) {
        self.fatal = Some(BadRow { offset: 0, problem: Problem::Width(0) });
    }

    /// Adds the bad rows of a later stretch.
    pub fn append(&mut self, later: &Self) {
        self.fatal = self.fatal.or(later.fatal);
        self.skipped += later.skipped;
        self.first.extend(later.first.iter().take(DESCRIBED - self.first.len()));
    }

    /// Whether reading stopped at a row that could have been skipped.
    pub fn may_go_on(&self) -> bool {
        self.fatal.is_some_and(|row| row.problem.is_local())
    }

    /// What to say of skipping bad rows, if a trial of it has found these and has `kept` others.
    pub fn as_advice(&self, kept: usize) -> Option<Message> {
        self.fatal.is_none().then(|| skipping(self.skipped, self.skipped + kept))
    }

    /// Fails if reading stopped or kept no row, and otherwise gives notice of what it skipped. `advice` ends
    /// the error.
    pub fn report(
        &self,
        table: &mut TextTable,
        kept: usize,
        ids: Option<&Ids>,
        advice: Option<Message>,
    ) -> Result<(), ReadError> {
        if let Some(row) = self.fatal.or(self.first.first().copied().filter(|_| kept == 0)) {
            let advice = advice.filter(|_| row.repeats_header(table) != Some(false));
            return Err(row.describe(table, ids, advice));
        }
        for row in &self.first {
            let error = row.describe(table, ids, None);
            table.notice(LeftOut, message!("skipped ", error.within_file()));
        }
        if self.skipped > 0 {
            table.notice(LeftOut, format!("skipped {} in all", counted(self.skipped, "bad row")));
        }
        Ok(())
    }
}

/// The end of the error for one of `bad` rows among `all`. To skip most of a file is no cure.
pub(crate) fn skipping(bad: usize, all: usize) -> Message {
    match bad {
        _ if 2 * bad <= all => {
            message!(" (", flag::SKIP_BAD_ROWS, " leaves out such rows: {bad} of {all})")
        }
        1 => Message::default(),
        _ if bad == all => " (no row is good)".into(),
        _ => message!(" ({bad} of the {all} rows are bad)"),
    }
}

impl BadRow {
    /// If the row is a header, as in files that were joined, whether it is the same as the first.
    fn repeats_header(self, table: &TextTable) -> Option<bool> {
        let mut cells = Vec::new();
        table.split(&mut { self.offset }, &mut cells).ok()?;
        let names =
            Vec::from_iter(cells.iter().map(|cell| Name::new(&String::from_utf8_lossy(cell))));
        let is_title = |name: &&Name| name.axis.is_some() || name.matches(Role::Radius).is_some();
        let titles = names.iter().filter(is_title).count();
        (titles > 1 && !cells.iter().any(|cell| is_numeric(cell))).then(|| names == table.names)
    }

    /// `advice` ends the message.
    fn describe(self, table: &TextTable, ids: Option<&Ids>, advice: Option<Message>) -> ReadError {
        let document = &table.document;
        let of_row = |problem: Message| document.row_error(self.offset, message!(problem, advice));
        if let Some(is_same) = self.repeats_header(table) {
            let problem = match is_same {
                true => "the header is repeated here",
                false => {
                    "this is a second header, and the rows below it do not fit the first; \
                     split the file here"
                }
            };
            return of_row(problem.into());
        }
        let mut cells = Vec::new();
        _ = table.split(&mut { self.offset }, &mut cells);
        let value = |column: usize| String::from_utf8_lossy(cell(&cells, column)).into_owned();
        let (column, problem) = match self.problem {
            Problem::Malformed(why) => return of_row(why.into()),
            Problem::NoRadius => {
                return of_row(message!(
                    "no radius is for this row; before the others, give one for all rows, as in ",
                    flag::RADIUS.with("500")
                ));
            }
            Problem::Width(found) => {
                let (cells, width) = (counted(found, "cell"), table.titles.len());
                let hint = match table.delimiter {
                    _ if found < width => "",
                    b',' => "; a value with a comma in it needs quotes",
                    BLANKS => "; a value with a space in it needs quotes",
                    _ => "",
                };
                let problem = format!("the row has {cells} and the table has {width}{hint}");
                return of_row(problem.into());
            }
            Problem::Number(column, _) | Problem::RepeatedId(column, _)
                if value(column) == UNSAVED =>
            {
                let problem =
                    format!("column {} has a {UNSAVED}; {CALCULATE}", table.title(column));
                return of_row(problem.into());
            }
            Problem::Number(column, fault) => (column, Message::from(fault)),
            Problem::NoId(column) => (column, "is empty, where an id is needed".into()),
            Problem::UnknownId(column) => {
                (column, ids.map(|ids| ids.hint(&value(column))).unwrap_or_default())
            }
            Problem::RepeatedId(column, first) => {
                (column, format!("is already the id on {}", document.place(first)).into())
            }
        };
        let (file, place) = (document.name.clone(), document.place(self.offset));
        let typed = document.addressed(message!(problem, advice));
        let (problem, value) = (typed.to_string(), value(column));
        ReadError::Cell { file, place, column: table.title(column), value, problem, typed }
    }
}

/// The rest of a sentence about the cell.
impl From<Fault> for Message {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Empty => "is empty, where a number is needed".into(),
            Fault::Value(why) => message!("is {why}"),
            Fault::Undecided => message!(
                "is ambiguous: a comma may part decimals or thousands; pass ",
                flag::DECIMAL.with("comma"),
                " or ",
                flag::DECIMAL.with("point"),
                " to name the decimal mark"
            ),
            Fault::OtherMark => message!(
                "does not have the decimal mark of the other numbers (see ",
                flag::DECIMAL,
                ")"
            ),
            Fault::UnknownUnit => {
                "has an unknown unit; the units are m, km, cm, mm, mi, nmi, yd and ft".into()
            }
            Fault::NoUnit => "is empty, where a unit is needed".into(),
            Fault::LoneUnit => message!(
                "has a unit, but the positions have none; give theirs with ",
                flag::POSITION_UNIT,
                ", or if they are degrees, name them with ",
                flag::LON,
                " and ",
                flag::LAT
            ),
            Fault::OtherAxis => {
                "has a compass letter of the other axis; are longitude and latitude swapped?".into()
            }
            Fault::Sixtieths => {
                "is not a number of minutes or seconds, from 0 to 60, after a whole number".into()
            }
            Fault::Hemisphere => message!(
                "is not a hemisphere that suits the number: N or S for a latitude, and E or W for \
                 a longitude (O may be either)"
            ),
            Fault::OffMap => "is no place on the map of the reference system".into(),
            Fault::NotAPoint => "is not a point, such as POINT (8.2 47.1) or \"47.1, 8.2\"".into(),
        }
    }
}
