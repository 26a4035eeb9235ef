//! Longitudes and latitudes that take more than one plain number: those whose minutes, seconds or
//! hemisphere have columns of their own, and whole numbers times a power of ten.

use super::{Column, Form, sample};
use crate::NoticeKind::{Doubt, Guess};
use crate::message::quoted;
use crate::number::{Ratio, is_negative_quadrant, is_negative_side};
use crate::table::{Cells, Part, Role, TextTable, cell};

/// Degrees, minutes, seconds and hemisphere stand within this many columns of each other.
const SPAN: usize = 3;

/// The column at `index` as a longitude or a latitude, with whatever else belongs to it.
pub(super) fn angle(table: &TextTable, index: usize, role: Role) -> Column {
    let plain = Column::new(index, role);
    let numbers = sample::numbers(table, index, role);
    let is_whole = numbers.iter().all(|number| number.fract() == 0.0);
    let places = table.names[index].axis.as_ref().map_or(0, |axis| axis.places);
    if places > 0 && is_whole && numbers.iter().any(|number| number.abs() > 360.0) {
        return Column { ratio: Some(Ratio::power_of_ten(-places)), form: Form::Scaled, ..plain };
    }
    let is_span = table.names.iter().any(|name| name.matches(role).is_some() && name.is_maximum());
    let sixtieths = |part, after| {
        let column = companion(table, &plain, part, after)?;
        // Cells that cannot be read are an error later, and no cause to drop the minutes.
        let values = sample::values(table, &Column::new(column, Role::X));
        let too_large = values.iter().filter(|value| value.abs() > 60.0).count();
        (2 * too_large <= values.len() && sample::filled(table, column).next().is_some())
            .then_some(column)
    };
    let has_minutes = is_whole && !numbers.is_empty() && !is_span;
    let minutes = has_minutes.then(|| sixtieths(Part::Minutes, index)).flatten();
    let seconds = minutes.and_then(|minutes| sixtieths(Part::Seconds, minutes));
    // Numbers with signs need no more.
    let hemisphere = hemisphere(table, &plain, seconds.or(minutes).unwrap_or(index))
        .filter(|_| numbers.iter().all(|&number| number >= 0.0) && !numbers.is_empty());
    match minutes.or(hemisphere) {
        Some(_) => Column {
            form: Form::Parts { sixtieths: [minutes, seconds], hemisphere, is_negative: false },
            ..plain
        },
        None => plain,
    }
}

/// Does what the titles of the angles in `position` say of their numbers, or else gives notice of it.
pub(crate) fn heed_titles(table: &mut TextTable, position: &mut [Column]) {
    scale_whole_numbers(table, position);
    for column in position.iter_mut().filter(|column| column.is_angle()) {
        let title = quoted(&table.titles[column.index]);
        if let Some(notice) = put_on_side(table, column) {
            table.notice(Guess, format!("column {title} {notice}"));
        }
        let is_decimal = |cells: Cells| Column::new(column.index, Role::X).glance(&cells);
        if table.names[column.index].has("mmss ddmm ddmmss dddmm dddmmss")
            && column.form == Form::Number
            && sample::filled(table, column.index).all(|cells| is_decimal(cells).is_ok())
        {
            table.notice(Doubt, format!("column {title} was read as decimal degrees; write minutes and seconds as 47:06:04"
            ));
        }
    }
}

/// Radios and autopilots count in 10^-7 degrees. Only numbers that no coarser step could give show it.
fn scale_whole_numbers(table: &mut TextTable, position: &mut [Column]) {
    let [east, north] = position else { return };
    if [&east, &north].iter().any(|column| !column.is_angle() || column.form != Form::Number) {
        return;
    }
    let axes = [&east, &north]
        .map(|column| (sample::numbers(table, column.index, Role::X), column.measure.limit()));
    let fits = |(numbers, limit): &(Vec<f64>, f64)| {
        numbers.iter().all(|number| number.fract() == 0.0 && number.abs() <= 1e7 * limit)
    };
    let shows = |(numbers, limit): &(Vec<f64>, f64)| {
        let placed = numbers.iter().filter(|&&number| number != 0.0);
        2 * placed.clone().filter(|number| number.abs() > 1e6 * limit.min(180.0)).count()
            > placed.count()
    };
    if axes.iter().all(fits) && axes.iter().any(shows) {
        let [first, second] = [&east, &north].map(|column| quoted(&table.titles[column.index]));
        table.notice(
            Guess,
            format!("columns {first} and {second} were taken as degrees times 10^7"),
        );
        for column in position {
            (column.ratio, column.form) = (Some(Ratio::power_of_ten(-7)), Form::Scaled);
        }
    }
}

/// Gives `Longitude (W)` its minus, and says what was done.
fn put_on_side(table: &TextTable, column: &mut Column) -> Option<String> {
    let word = table.names[column.index].negative_side(column.measure)?;
    // As in `Site's latitude`, `lon (O/W)` and `Longitude (-W)`.
    let marks = ["'", "’", "/", "(-", "-)"];
    (!marks.iter().any(|mark| table.titles[column.index].contains(mark))).then_some(())?;
    let sixtieths = match column.form {
        Form::Number => [None; 2],
        Form::Parts { sixtieths, hemisphere: None, .. } => sixtieths,
        _ => return None,
    };
    // `south_lat` beside `north_lat` is the edge of a box, and `lat_s` beside `lon_s` that of a sender.
    let gives_other_meaning = |at: usize| {
        let role = table.names[at].axis.as_ref().map(|axis| axis.role);
        column.sources().all(|own| own != at)
            && role.is_some_and(|role| role == column.role || table.names[at].has(word))
    };
    let has_letter = |cells: Cells| {
        let text = cell(&cells, column.index);
        [text.first(), text.last()].into_iter().flatten().any(|end| b"NSEW".contains(end))
    };
    let values = sample::values(table, column);
    if (0..table.names.len()).any(gives_other_meaning)
        || sample::filled(table, column.index).any(has_letter)
        || values.iter().all(|&value| value <= 0.0)
    {
        return None;
    }
    let side = if column.role == Role::Latitude { "south" } else { "west" };
    if table.rows().any(|row| column.glance(&row.1).is_ok_and(|value| value < 0.0)) {
        return Some(format!(
            "has both signs, so only its negative numbers were put in the {side}"
        ));
    }
    column.form = Form::Parts { sixtieths, hemisphere: None, is_negative: true };
    Some(format!("was put in the {side}, as its name says; if that is wrong, rename it"))
}

/// The column that is named for this part of the angle in `main`, or else has the part's bare name
/// and comes right after the column `after`.
fn companion(table: &TextTable, main: &Column, part: Part, after: usize) -> Option<usize> {
    let is_bare = |&next: &usize| {
        let name = table.names.get(next).filter(|name| name.matches(main.role).is_none());
        name.and_then(|name| name.as_bare_part()).is_some_and(|bare| bare.0 == part)
    };
    named(table, main, part).or(Some(after + 1).filter(is_bare))
}

fn named(table: &TextTable, main: &Column, part: Part) -> Option<usize> {
    let family = table.names[main.index].axis.as_ref().map_or(&[][..], |axis| &axis.family);
    let rank = |column: usize| {
        let axis = table.names[column].axis.as_ref()?;
        let (is_kin, distance) = (axis.family == family, column.abs_diff(main.index));
        let shares_word = family.is_empty() || axis.family.iter().any(|word| family.contains(word));
        let is_related = is_kin || (distance <= SPAN && shares_word);
        (axis.role == main.role && axis.part == part && distance > 0 && is_related)
            .then_some((!is_kin, distance, column))
    };
    (0..table.names.len()).filter_map(rank).min().map(|best| best.2)
}

/// The column that says on which side of 0 the angle in `main` lies. `last` is its last number.
fn hemisphere(table: &TextTable, main: &Column, last: usize) -> Option<usize> {
    if let Some(column) = named(table, main, Part::Hemisphere) {
        // A `lat_ref` may also be a datum, or another latitude.
        let is_side = |cells: &Cells| {
            let word = String::from_utf8_lossy(cell(cells, column));
            is_negative_side(&word, main.measure).is_some()
                || ["O", "+", "1", "-1"].contains(&&*word)
        };
        let sides = Vec::from_iter(sample::filled(table, column).map(|cells| is_side(&cells)));
        // Elsewhere a lone minus stands for an empty cell.
        let has_minus = sample::first(table).any(|cells| cell(&cells, column) == b"-");
        if (has_minus && table.names[column].has("sign"))
            || 2 * sides.iter().filter(|&&is_side| is_side).count() > sides.len()
        {
            return Some(column);
        }
    }
    let is_sure =
        |column: usize| table.names[column].as_bare_part() == Some((Part::Hemisphere, true));
    let has_sides = |column: usize, measure| {
        let words = sample::first(table)
            .map(|cells| String::from_utf8_lossy(cell(&cells, column)).into_owned());
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        let is_side = |word: &&String| {
            is_negative_side(word, measure).is_some()
                || (is_sure(column) && is_negative_quadrant(word, measure).is_some())
                || (main.role == Role::Longitude && *word == "O")
        };
        2 * words.iter().filter(is_side).count() > words.len()
    };
    let other =
        Column::new(0, if main.role == Role::Latitude { Role::Longitude } else { Role::Latitude });
    // A lone column of compass points beside a position may be where an antenna faces.
    let has_twin = |column: usize| {
        let near = column.saturating_sub(SPAN + 1)..table.names.len().min(column + SPAN + 2);
        near.into_iter().any(|twin| twin != column && has_sides(twin, other.measure))
    };
    let beside = [Some(last + 1), main.index.checked_sub(1)].into_iter().flatten();
    let beside = beside.filter(|&column| column < table.names.len());
    let mut columns = beside.chain((0..table.names.len()).filter(|&column| is_sure(column)));
    columns.find(|&column| has_sides(column, main.measure) && (is_sure(column) || has_twin(column)))
}
