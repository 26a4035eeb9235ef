//! Tables of pairs of sites: questions, or links.

use std::collections::HashSet;

use tg_geom::SiteId;

use super::rows::{Read, Skips};
use super::{Known, QueryRows};
use crate::NoticeKind::{Doubt, Guess, LeftOut};
use crate::ids::IdRun;
use crate::input::Input;
use crate::message::{counted, quoted};
use crate::plausibility::warn_of_swallowed_rows;
use crate::table::{Cells, Role, TextTable, Wanted, cell};
use crate::{Columns, Ids, ReadError, ReadOptions};

/// Reads a table with the columns `from` and `to`.
///
/// # Errors
/// If it lacks a column, or has a bad row or an unknown id.
pub fn read_pairs(
    input: &Input,
    known: Known,
    options: &ReadOptions,
) -> Result<QueryRows<SiteId>, ReadError> {
    let (table, [from, to], read) = read_ends(input, known.ids, options, false)?;
    let kept = known.kept_of(&table, &[(from, "from"), (to, "to")], &read.skipped, options)?;
    Ok(QueryRows::new(table, read.rows, kept))
}

/// The ids in a file of links, in the order in which they first appear.
///
/// # Errors
/// If it has no table with the columns `from` and `to`.
pub fn ids_in_links(input: &Input, options: &ReadOptions) -> Result<Ids, ReadError> {
    let (table, columns) = pairs_table(input, None, options)?;
    let (mut seen, mut run) = (HashSet::new(), IdRun::default());
    for (_, cells) in table.rows() {
        let ends = columns.map(|column| table.id(cell(&cells, column))).into_iter();
        ends.filter(|id| !id.is_empty() && seen.insert(id.to_vec())).for_each(|id| run.push(id));
    }
    Ok(IdRun::join(vec![run]))
}

/// A table of pairs, and its two columns. One that begins with two known ids needs no header.
fn pairs_table<'a>(
    input: &'a Input,
    ids: Option<&Ids>,
    options: &ReadOptions,
) -> Result<(TextTable<'a>, [usize; 2]), ReadError> {
    let known = |cells: &[String]| {
        let ends = cells.get(..2).zip(ids).map(|(ends, ids)| {
            ends.iter().map(|id| ids.find(id).is_some() || ids.was_left_out(id))
        });
        ends.into_iter().flatten().filter(|&is_known| is_known).count()
    };
    let is_row = |cells: &[String]| known(cells) == 2;
    let wanted =
        Wanted { roles: &[Role::From, Role::To], is_row: Some(&is_row), ..Wanted::default() };
    let mut table = TextTable::open(&input.name, input.bytes(), &wanted, options)?;
    if !table.has_header {
        let first = table.rows().next().map(|row| row.1).unwrap_or_default();
        let first =
            Vec::from_iter(first.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()));
        if known(&first) < if first.len() == 2 { 1 } else { 2 } {
            let problem = "there is no header with the columns from and to; add one";
            return Err(table.document.error(problem));
        }
        table.set_titles(["from", "to"].into_iter().chain(first[2..].iter().map(|_| "")));
        table.notice(Guess, "there is no header; the columns were taken as from and to");
    }
    let columns = [table.required(Role::From)?, table.required(Role::To)?];
    Ok((table, columns))
}

/// A column in which the first rows of a list of links say yes and no, as those of a terrain tool may.
/// What tg writes under `two_way` is about the link back.
fn column_of_verdicts(table: &TextTable, ends: [usize; 2]) -> Option<usize> {
    const ROWS: usize = 1000;
    let rows = Vec::from_iter(table.rows().take(ROWS).map(|row| row.1));
    let says = |cells: &Cells, column: usize, words: [&str; 2]| {
        words.iter().any(|word| cell(cells, column).eq_ignore_ascii_case(word.as_bytes()))
    };
    (0..table.titles.len()).find(|&column| {
        let is_no = |cells: &Cells| says(cells, column, ["false", "no"]);
        !ends.contains(&column)
            && table.titles[column] != "two_way"
            && rows.iter().any(is_no)
            && rows.iter().all(|cells| is_no(cells) || says(cells, column, ["true", "yes"]))
    })
}

/// A table of pairs, its two columns, and what they hold.
type Ends<'a> = (TextTable<'a>, [usize; 2], Read<(SiteId, SiteId)>);

/// The links in a file. Those of a site that was left out go with it.
///
/// # Errors
/// As for [`read_pairs`].
pub fn read_links(
    input: &Input,
    ids: &Ids,
    options: &ReadOptions,
) -> Result<QueryRows<SiteId>, ReadError> {
    let (mut table, ends, read) = read_ends(input, ids, options, true)?;
    if let Some(title) = column_of_verdicts(&table, ends).map(|at| quoted(&table.titles[at])) {
        table.notice(
            Doubt,
            format!(
                "every row was taken as a link, whatever column {title} says; take out those that \
                 are none"
            ),
        );
    }
    if read.left_out > 0 {
        table.notice(
            LeftOut,
            format!("left out {} of sites that were left out", counted(read.left_out, "link")),
        );
    }
    Ok(QueryRows::new(table, read.rows, Columns::default()))
}

fn read_ends<'a>(
    input: &'a Input,
    ids: &Ids,
    options: &ReadOptions,
    left_out: bool,
) -> Result<Ends<'a>, ReadError> {
    let (mut table, ends) = pairs_table(input, Some(ids), options)?;
    let skips = Skips { bad_rows: options.skip_bad_rows, left_out };
    let read = ids.read_rows(&table, &ends, skips, |_, _| Ok(()), |ends, ()| (ends[0], ends[1]))?;
    read.bad.report(&mut table, read.rows.len() + read.left_out, Some(ids))?;
    if read.lines > read.rows.len() + read.skipped.len() + read.left_out {
        let is_known = |cell: &[u8]| ids.find(&String::from_utf8_lossy(cell)).is_some();
        warn_of_swallowed_rows(&mut table, &|cells| {
            ends.iter().all(|&end| is_known(cell(cells, end)))
        });
    }
    Ok((table, ends, read))
}
