//! Tables of pairs of sites: questions, or links.

use std::collections::HashSet;

use tg_geom::SiteId;

use super::ends::pairs_table;
use super::rows::{Read, Skips};
use super::{Known, QueryRows};
use crate::NoticeKind::{Doubt, LeftOut};
use crate::ids::IdRun;
use crate::input::Input;
use crate::message::{counted, quoted};
use crate::plausibility::warn_of_swallowed_rows;
use crate::table::{Cells, TextTable, cell};
use crate::{Columns, Ids, Notice, ReadError, ReadOptions, flag, message};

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

/// The links in a file. Those of a site that was left out go with it. If the file says that they have no
/// direction, each comes both ways.
///
/// # Errors
/// As for [`read_pairs`].
pub fn read_links(
    input: &Input,
    ids: &Ids,
    options: &ReadOptions,
) -> Result<QueryRows<SiteId>, ReadError> {
    let (mut table, ends, mut read) = read_ends(input, ids, options, true)?;
    if table.document.is_directed == Some(false) {
        let back = Vec::from_iter(read.rows.iter().map(|&(from, to)| (to, from)));
        read.rows.extend(back);
    }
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

/// The doubt about links of which hardly one has a way back, as in a list that has each link once.
pub fn doubt_of_one_way(links: &QueryRows<SiteId>) -> Option<Notice> {
    /// The links that are judged, of which at most one in [`FEW`] may have a way back.
    const SAMPLE: usize = 1000;
    const FEW: usize = 10;
    let rows = links.rows.iter().filter(|(from, to)| from != to);
    let step = links.rows.len().div_ceil(SAMPLE).max(1);
    let mut backs =
        HashSet::<_>::from_iter(rows.clone().step_by(step).map(|&(from, to)| (to, from)));
    let count = Some(backs.len()).filter(|&count| count > 1 && links.is_directed.is_none())?;
    // Most links are told from those few without a hash.
    let mut may_be_back = vec![false; 1 << 16];
    let place = |&(from, to): &(SiteId, SiteId)| {
        (from.get().wrapping_mul(31).wrapping_add(to.get()) as u16) as usize
    };
    backs.iter().for_each(|back| may_be_back[place(back)] = true);
    rows.filter(|link| may_be_back[place(link)]).for_each(|link| _ = backs.remove(link));
    (FEW * (count - backs.len()) <= count).then(|| {
        let few = if backs.len() == count && step == 1 { "no link" } else { "hardly a link" };
        let doubt = message!(
            "{few} has a row for the way back; if each goes both ways, pass ",
            flag::UNDIRECTED
        );
        Notice::new(Doubt, doubt).about(&links.file)
    })
}

fn read_ends<'a>(
    input: &'a Input,
    ids: &Ids,
    options: &ReadOptions,
    left_out: bool,
) -> Result<Ends<'a>, ReadError> {
    let (mut table, ends) = pairs_table(input, Some(ids), options)?;
    let pass = |bad_rows| {
        ids.read_rows(
            &table,
            &ends,
            Skips { bad_rows, left_out },
            |_, _| Ok(()),
            |ends, ()| (ends[0], ends[1]),
        )
    };
    let read = pass(options.skip_bad_rows)?;
    let trial = read.bad.may_go_on().then(|| pass(true)).transpose()?;
    read.bad.report(
        &mut table,
        read.rows.len() + read.left_out,
        Some(ids),
        trial.and_then(Read::into_advice),
    )?;
    if read.lines > read.rows.len() + read.skipped.len() + read.left_out {
        let is_known = |cell: &[u8]| ids.find(&String::from_utf8_lossy(cell)).is_some();
        warn_of_swallowed_rows(&mut table, &|cells| {
            ends.iter().all(|&end| is_known(cell(cells, end)))
        });
    }
    Ok((table, ends, read))
}
