//! The rows that a selector chooses.

use std::collections::HashMap;

use tg_base::parallel;

use super::source::{ColumnSource, is_plan};
use crate::NoticeKind::Doubt;
use crate::message::{Flag, excerpt, quoted};
use crate::table::find_column;
use crate::{Columns, Message, Notice, ReadError, ReadOptions, Selector, message};

/// How many of a column's values a message lists.
const LISTED: usize = 12;

/// Whether `selector`, which follows `flag`, chooses each row. A second file need not have the column or the
/// value, and there is then no answer.
pub(super) fn rows_of(
    selector: &Selector,
    flag: Flag,
    cells: &dyn ColumnSource,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<bool>>, ReadError> {
    let is_second_file = options.circumstances.is_second_file;
    // A number means a column of the site file, which a result of tg's does not share.
    let is_foreign =
        is_second_file && is_plan(cells.titles()) && selector.column().parse::<usize>().is_ok();
    match find_column(cells.titles(), selector.column()).filter(|_| !is_foreign) {
        Some(column) if is_second_file => {
            let cells = cells.take(&[column])?;
            let matches = |row| selector.matches(cells.get(row, 0).unwrap_or_default());
            Ok(Some((0..cells.rows()).map(matches).collect()))
        }
        Some(column) => choose(selector, flag, &cells.take(&[column])?, notices)
            .map(Some)
            .map_err(|why| cells.error(why)),
        None if is_second_file => Ok(None),
        None => Err(cells.lacks(selector.column(), flag)),
    }
}

/// Whether each row of the one column of `cells` is chosen. To choose none is an error, and a
/// value that no row has, which may be a slip, gets a notice.
fn choose(
    selector: &Selector,
    flag: Flag,
    cells: &Columns,
    notices: &mut Vec<Notice>,
) -> Result<Vec<bool>, Message> {
    let value_of = |row| selector.value_of(cells.get(row, 0)?);
    let found = parallel::tabulate(cells.rows(), |row| value_of(row).map_or(0, |at| at as u32 + 1));
    let chosen = Vec::from_iter(found.iter().map(|&value| (value > 0) != selector.is_negated));
    if !chosen.contains(&true) {
        let given = flag.with(excerpt(&selector.to_string()));
        return Err(message!(given, " matches no row; ", values(cells)));
    }
    let occurs = |value: &&str| {
        selector.value_of(value.trim()).is_some_and(|at| found.contains(&(at as u32 + 1)))
    };
    if !occurs(&selector.typed())
        && let Some(absent) = selector.typed().split(',').find(|value| !occurs(value))
    {
        let doubt = message!(flag, ": no row has ", quoted(absent.trim()), "; ", values(cells));
        notices.push(Notice::new(Doubt, doubt));
    }
    Ok(chosen)
}

/// The values of a column, the most frequent first.
fn values(cells: &Columns) -> String {
    let mut counts = HashMap::new();
    for row in 0..cells.rows() {
        counts.entry(cells.get(row, 0).unwrap_or_default()).or_insert((0isize, row)).0 -= 1;
    }
    let mut ranked = Vec::from_iter(counts);
    ranked.sort_unstable_by_key(|&(_, rank)| rank);
    let listed =
        Vec::from_iter(ranked.iter().take(LISTED).map(|(value, _)| quoted(value))).join(", ");
    let name = excerpt(&cells.names()[0]);
    match ranked.len() {
        0 => "there are no rows".to_owned(),
        1..=LISTED => format!("column {name} has {listed}"),
        count => format!("column {name} has {listed} and {} more", count - LISTED),
    }
}
