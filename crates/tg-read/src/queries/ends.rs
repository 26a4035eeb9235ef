//! Finding the table of pairs in a file, and its two ends: by an option, by their titles, or by their values.

use crate::NoticeKind::Guess;
use crate::columns::given;
use crate::input::{self, Input, Origin};
use crate::table::{Role, TextTable, Wanted, cell};
use crate::{Ids, ReadError, ReadOptions, flag, message};

const ROLES: [Role; 2] = [Role::From, Role::To];

/// Enough rows to show whether a column holds ids.
const SAMPLE: usize = 200;

/// A table of pairs, and its two columns. Without `ids`, only options and titles can show them.
pub(super) fn pairs_table<'a>(
    input: &'a Input,
    ids: Option<&Ids>,
    options: &ReadOptions,
) -> Result<(TextTable<'a>, [usize; 2]), ReadError> {
    let is_id = |id: &str| ids.is_some_and(|ids| ids.find(id).is_some() || ids.was_left_out(id));
    let is_row = |cells: &[String]| cells.len() >= 2 && cells[..2].iter().all(|id| is_id(id));
    let given = Vec::from_iter(ROLES.into_iter().filter_map(|role| given(options, role)));
    let wanted = Wanted { roles: &ROLES, given, is_row: Some(&is_row), ..Wanted::default() };
    let with_ends =
        |mut table: TextTable<'a>| find(&mut table, ids, options).map(|ends| (table, ends));
    with_ends(TextTable::open(&input.name, input.bytes(), &wanted, options)?).or_else(|failure| {
        // Titles alone have chosen that table among the sheets or lists.
        let all = input::documents(&input.name, input.bytes(), options, &|_| false)?;
        let mut tables =
            all.into_iter().filter_map(|one| TextTable::of(vec![one], &wanted, options).ok());
        tables.find_map(|table| with_ends(table).ok()).ok_or(failure)
    })
}

fn find(
    table: &mut TextTable,
    ids: Option<&Ids>,
    options: &ReadOptions,
) -> Result<[usize; 2], ReadError> {
    let is_id = |id: &str| ids.is_some_and(|ids| ids.find(id).is_some() || ids.was_left_out(id));
    let is_known = |id: &str| {
        is_id(id) || ids.is_some_and(|ids| ids.find_name(id).is_some() || ids.is_gone(id))
    };
    let mut rows = first_rows(table);
    let mut found = [None; 2];
    if !table.has_header {
        // A row with a slip in one id is still no header.
        let first = rows.first().cloned().unwrap_or_default();
        let known = first.iter().take(2).filter(|id| is_id(id)).count();
        if known == 2 || (known == 1 && first.len() == 2) {
            found = [Some(0), Some(1)];
        } else if !first.iter().any(|id| is_known(id)) && rows.len() > 1 {
            table.take_header();
            rows.remove(0);
        }
    }
    let mut is_told = false;
    for (end, role) in found.iter_mut().zip(ROLES) {
        if let Some(name) = given(options, role) {
            (*end, is_told) = (Some(table.given_column(name, role.flag())?), true);
        } else if table.has_header {
            *end = table.named_column(role)?;
        }
    }

    let holds = |column: usize, is_site: &dyn Fn(&str) -> bool| {
        2 * rows.iter().filter(|row| row.get(column).is_some_and(|id| is_site(id))).count()
            > rows.len()
    };
    let ends = match found {
        [Some(from), Some(to)]
            if is_told || !table.has_header || holds(from, &is_known) || holds(to, &is_known) =>
        {
            [from, to]
        }
        _ => {
            let sure = found.map(|end| end.filter(|&column| is_told || holds(column, &is_known)));
            let missing = sure.iter().filter(|end| end.is_none()).count();
            let free = |is_site: &dyn Fn(&str) -> bool| {
                Vec::from_iter(
                    (0..table.titles.len())
                        .filter(|&at| !sure.contains(&Some(at)) && holds(at, is_site)),
                )
            };
            // Names come second, since they may stand beside the ids of the same ends.
            let free = Some(free(&is_id))
                .filter(|free| free.len() >= missing)
                .unwrap_or_else(|| free(&is_known));
            let mut next = free.iter().copied();
            let filled = sure.map(|end| end.or_else(|| next.next()));
            match (filled[0].zip(filled[1]).map(<[usize; 2]>::from), found) {
                (Some(ends), _)
                    if free.len() == missing && ids.is_some_and(|ids| differ(ids, &rows, ends)) =>
                {
                    take_by_values(table, ends, &is_known);
                    return Ok(ends);
                }
                // Its rows then have the words for what is wrong.
                (_, [Some(from), Some(to)]) => [from, to],
                (ends, _) => return Err(lacks_ends(table, ends.filter(|_| free.len() > missing))),
            }
        }
    };
    if ends[0] == ends[1] {
        return Err(table
            .document
            .error(format!("column {} is both from and to", table.title(ends[0]))));
    }
    if !table.has_header && !is_told {
        let width = table.titles.len();
        table.set_titles(["from", "to"].into_iter().chain(std::iter::repeat("")).take(width));
        table.notice(Guess, "there is no header; the columns were taken as from and to");
    }
    Ok(ends)
}

/// Whether two columns name other sites in some row, as the ids and the names in a list of sites do not.
fn differ(ids: &Ids, rows: &[Vec<String>], ends: [usize; 2]) -> bool {
    let site = |id: Option<&String>| id.and_then(|id| ids.find(id).or_else(|| ids.find_name(id)));
    rows.iter().any(|row| {
        site(row.get(ends[0])).zip(site(row.get(ends[1]))).is_some_and(|(from, to)| from != to)
    })
}

/// `some` are two of more columns that hold ids.
fn lacks_ends(table: &TextTable, some: Option<[usize; 2]>) -> ReadError {
    let advice = match some.map(|ends| ends.map(|column| table.argument(column))) {
        Some([from, to]) => message!(
            "several hold ids, so name the two, as in ",
            flag::FROM_COLUMN.with(from),
            flag::TO_COLUMN.with(to)
        ),
        None => message!("name them with ", flag::FROM_COLUMN, " and ", flag::TO_COLUMN),
    };
    table.lacks("header with the columns from and to".into(), Some(advice))
}

fn first_rows(table: &TextTable) -> Vec<Vec<String>> {
    let text = |cell: &[u8]| String::from_utf8_lossy(table.id(cell)).into_owned();
    let rows = table
        .rows()
        .take(SAMPLE)
        .map(|(_, cells)| (0..cells.len()).map(|at| text(cell(&cells, at))).collect());
    rows.collect()
}

fn take_by_values(table: &mut TextTable, ends: [usize; 2], is_known: &dyn Fn(&str) -> bool) {
    let may_be_row = matches!(table.document.origin, Origin::Records { may_lack_header: true, .. });
    if may_be_row && ends.iter().any(|&end| is_known(&table.titles[end])) {
        table.body.start = 0;
        table.set_titles(std::iter::repeat_n("", table.titles.len()));
    }
    let [from, to] = ends.map(|end| table.title(end));
    table.notice(
        Guess,
        message!(
            "columns {from} and {to} hold ids, and were taken as from and to; see ",
            flag::FROM_COLUMN,
            " and ",
            flag::TO_COLUMN
        ),
    );
}
