//! The rows that a selector chooses.

use std::collections::HashMap;

use tg_base::parallel;

use crate::NoticeKind::Doubt;
use crate::message::{Flag, excerpt, quoted};
use crate::{Columns, Message, Notice, Selector, message};

/// How many of a column's values a message lists.
const LISTED: usize = 12;

/// Whether each row of the one column of `cells` is chosen. To choose none is an error, and a
/// value that no row has, which may be a slip, gets a notice.
pub(super) fn choose(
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
