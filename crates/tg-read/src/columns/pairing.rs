//! Choosing two columns as one position. Each pair of columns with fitting names is a candidate. They
//! are ranked by their names, and the first whose values can be positions is taken.

use super::sample::{self, Holds};
use super::{Column, FLAT, Form, GEOGRAPHIC, angles, given};
use crate::table::{Axis, Match, Part, Role, Style, TextTable};
use crate::{ReadError, ReadOptions};

/// A table with more columns than this for one axis is a puzzle anyway.
const MOST_CANDIDATES: usize = 8;
/// Two columns are one angle, written in two ways, if they differ by less than about 100 m.
const SAME_DEGREES: f64 = 1e-3;

/// A column that may be one axis.
#[derive(Clone)]
struct Candidate {
    column: Column,
    fit: Match,
    name: Option<Axis>,
    is_given: bool,
    /// R writes its row numbers under the name `X`.
    is_counter: bool,
}

/// How well two columns go together. The least is the best, and earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// They are named in different styles, or for different things.
    is_mixed: bool,
    is_loose: bool,
    is_flat: bool,
    has_counter: bool,
    worst: Match,
    /// How many are not plain numbers.
    indirect: usize,
    best: Match,
    other_words: usize,
    /// Beside a column that the user gave, that of the same thing is the likelier.
    is_of_other: bool,
}

/// Two columns that make a position.
pub(super) struct Choice {
    pub columns: [Column; 2],
    /// Whether the names leave no doubt that they are one position.
    pub is_sure: bool,
    /// Whether the values can be positions.
    pub is_sound: bool,
    /// Two columns with better names, but with other values.
    pub passed_over: Option<[usize; 2]>,
}

fn candidates(
    table: &TextTable,
    role: Role,
    options: &ReadOptions,
) -> Result<Vec<Candidate>, ReadError> {
    let candidate = |index: usize, fit: Match, is_given: bool| {
        let plain = Column::new(index, role);
        let column = if plain.is_angle() { angles::angle(table, index, role) } else { plain };
        let is_counter = !is_given
            && index == 0
            && table.titles[0].starts_with('X')
            && sample::counts_from(table, 0).is_some();
        Candidate { column, fit, name: table.names[index].axis.clone(), is_given, is_counter }
    };
    if let Some(name) = given(options, role) {
        return Ok(vec![candidate(table.given_column(name, role.flag())?, Match::Exact, true)]);
    }
    let named = |column: usize| Some((table.names[column].matches(role)?, column));
    let mut named = Vec::from_iter((0..table.names.len()).filter_map(named));
    named.sort_unstable();
    let all =
        named.into_iter().take(MOST_CANDIDATES).map(|(fit, index)| candidate(index, fit, false));
    let mut all = Vec::from_iter(all);
    let parts = Vec::from_iter(all.iter().flat_map(|found| found.column.sources().skip(1)));
    all.retain(|found| !parts.contains(&found.column.index));
    for found in all.iter_mut().filter(|found| found.has_minutes()) {
        found.fit = found.fit.max(Match::Qualified);
    }
    Ok(all)
}

impl Candidate {
    fn has_minutes(&self) -> bool {
        matches!(self.column.form, Form::Parts { sixtieths: [Some(_), _], .. })
    }
}

fn rank(a: &Candidate, b: &Candidate) -> Option<Rank> {
    let (is_given, has_counter) = (a.is_given || b.is_given, a.is_counter || b.is_counter);
    let (mut is_mixed, mut other_words) = (false, 0);
    if let (Some(x), Some(y), false) = (&a.name, &b.name, a.is_given && b.is_given) {
        // A stray `X` is no easting, and a count `n` beside `x` is no axis.
        if x.style != y.style && (!is_given || x.style == Style::Letter || y.style == Style::Letter)
        {
            return None;
        }
        is_mixed = x.style != y.style || (!is_given && (x.family != y.family || x.part != y.part));
        other_words = [x, y]
            .map(|axis| axis.family.len() + usize::from(axis.part != Part::Main))
            .iter()
            .sum();
    }
    let (worst, best) = (a.fit.max(b.fit), a.fit.min(b.fit));
    let indirect =
        [a, b].iter().filter(|one| one.has_minutes() || one.column.form == Form::Scaled).count();
    let (is_loose, is_flat) = (worst == Match::Loose, !a.column.is_angle());
    let is_of_other =
        a.name.as_ref().zip(b.name.as_ref()).is_some_and(|(x, y)| x.family != y.family);
    let rank = Rank {
        is_of_other,
        is_mixed,
        is_loose,
        is_flat,
        has_counter,
        worst,
        indirect,
        best,
        other_words,
    };
    (a.column.index != b.column.index || (a.is_given && b.is_given)).then_some(rank)
}

/// The best pair of columns: a longitude and a latitude if `kinds[0]`, or x and y if `kinds[1]`.
pub(super) fn choose(
    table: &TextTable,
    options: &ReadOptions,
    kinds: [bool; 2],
) -> Result<Option<Choice>, ReadError> {
    let mut pairs = Vec::new();
    for (roles, _) in [&GEOGRAPHIC[..], &FLAT].into_iter().zip(kinds).filter(|kind| kind.1) {
        let (first, second) =
            (candidates(table, roles[0], options)?, candidates(table, roles[1], options)?);
        for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
            pairs.extend(rank(a, b).map(|rank| (rank, [a.column, b.column])));
        }
    }
    pairs.sort_by_key(|pair| pair.0);
    let holds = |columns: &[Column; 2]| {
        sample::holds(table, &columns[0]).max(sample::holds(table, &columns[1]))
    };
    let is_sound = |pair: &&(Rank, [Column; 2])| holds(&pair.1) == Holds::Values;
    let Some(named) = pairs.first() else {
        let twins = kinds[0]
            .then(|| twins(table))
            .flatten()
            .filter(|_| GEOGRAPHIC.iter().all(|&role| given(options, role).is_none()));
        return Ok(twins.map(|columns| Choice {
            columns,
            is_sure: false,
            is_sound: true,
            passed_over: None,
        }));
    };
    let sound = pairs.iter().find(is_sound);
    // Numbers out of range under good names are a fault to report, and no cause for a wild guess.
    let sound = sound.filter(|pair| {
        let is_wild = (pair.0.is_loose || pair.0.is_mixed) && pair.0 != named.0;
        !(is_wild && holds(&named.1) == Holds::OtherNumbers)
    });
    let (rank, mut columns) = *sound.unwrap_or(named);
    let indexes = |columns: &[Column; 2]| columns.map(|column| column.index);
    let passed_over = Some(indexes(&named.1)).filter(|_| named.0 != rank);

    let agree = |a: &[Column; 2], b: &[Column; 2], slack| {
        (0..2).all(|at| sample::agree(table, [&a[at], &b[at]], slack))
    };
    let ties = pairs.iter().filter(|pair| pair.0 == rank && indexes(&pair.1) != indexes(&columns));
    let mut ties = ties.filter(|pair| sound.is_none() || is_sound(pair));
    if let Some((_, other)) =
        ties.find(|pair| rank.is_flat || !agree(&columns, &pair.1, SAME_DEGREES))
    {
        let axis = usize::from(other[0].index == columns[0].index);
        return Err(table.ambiguous([columns[axis].index, other[axis].index], columns[axis].role));
    }
    if !rank.is_flat {
        let others = pairs.iter().filter(|pair| !pair.0.is_flat && !pair.0.is_mixed);
        columns = finest(table, columns, others.map(|pair| pair.1));
    }
    let is_sure = !rank.is_loose && !rank.is_mixed;
    Ok(Some(Choice { columns, is_sure, is_sound: sound.is_some(), passed_over }))
}

/// Two columns of degrees whose titles differ only in `lat` and `lon`, as WiGLE's `trilat` and `trilong` do.
fn twins(table: &TextTable) -> Option<[Column; 2]> {
    let titles = Vec::from_iter(table.titles.iter().map(|title| title.to_lowercase()));
    let twin = |(north, title): (usize, &String)| {
        let spellings =
            [("latitude", "longitude"), ("lat", "lon"), ("lat", "long"), ("lat", "lng")];
        let mut others = spellings
            .iter()
            .filter(|pair| title.contains(pair.0))
            .map(|pair| title.replace(pair.0, pair.1));
        let east = others.find_map(|other| titles.iter().position(|title| *title == other))?;
        let columns = [(east, Role::Longitude), (north, Role::Latitude)]
            .map(|(at, role)| Column::new(at, role));
        columns
            .iter()
            .all(|column| sample::holds(table, column) == Holds::Values)
            .then_some(columns)
    };
    titles
        .iter()
        .enumerate()
        .filter(|title| title.1.contains("lat"))
        .take(MOST_CANDIDATES)
        .find_map(twin)
}

/// Whole degrees give way to any `others` that have the rest of the same angles.
fn finest(
    table: &TextTable,
    columns: [Column; 2],
    others: impl Iterator<Item = [Column; 2]>,
) -> [Column; 2] {
    let values = |columns: &[Column; 2]| columns.map(|column| sample::values(table, &column));
    let whole_axes = |axes: &[Vec<f64>; 2]| {
        axes.iter().filter(|values| values.iter().all(|value| value.fract() == 0.0)).count()
    };
    let own = values(&columns);
    if whole_axes(&own) == 0 {
        return columns;
    }
    let coarseness = |other: [Column; 2]| {
        let theirs = values(&other);
        let mut both = own.iter().zip(&theirs).flat_map(|(own, theirs)| own.iter().zip(theirs));
        both.all(|(a, b)| (a.abs() - b.abs()).abs() < 1.0).then(|| (whole_axes(&theirs), other))
    };
    let finest = others.filter_map(coarseness).min_by_key(|found| found.0);
    finest.filter(|found| found.0 < whole_axes(&own)).map_or(columns, |found| found.1)
}
