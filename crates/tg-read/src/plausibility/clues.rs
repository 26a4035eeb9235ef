//! What the doubts about the finished sites need to know of their table.

use crate::columns::{Column, Form, Layout, has_numbers};
use crate::rows::Guesses;
use crate::table::{Style, TextTable};
use crate::{ReadOptions, Unit};

/// What a file said about its numbers, which the sites no longer show.
#[derive(Debug, Default)]
pub struct Clues {
    /// How to name the columns of x and y in an option, unless they are known to be lengths.
    pub bare_axes: Option<[String; 2]>,
    /// Whether their header speaks of degrees.
    pub says_degrees: bool,
    /// Whether they are named as those of a map grid, which is in metres.
    pub is_map_grid: bool,
    /// Whether the unit of the positions is known.
    pub has_position_unit: bool,
    /// Whether a header, a cell or an option gave the radii one.
    pub has_radius_unit: bool,
    /// The column of radii, with the unit that its header or an option gives it.
    pub radius: Option<(String, Option<Unit>)>,
    /// The two columns of degrees, if they are plain numbers with others beside them.
    pub crowded_degrees: Option<[String; 2]>,
}

impl Clues {
    pub(crate) fn new(
        table: &TextTable,
        layout: &Layout,
        guesses: Guesses,
        options: &ReadOptions,
    ) -> Self {
        let [x, y, ..] = layout.position[..] else { return Self::default() };
        let name = &table.names[x.index];
        let has_position_unit = layout.is_geographic()
            || options.position_unit.is_some()
            || name.unit.is_some()
            || matches!(x.form, Form::InUnits(_));
        let axes = [x, y].map(|column| table.argument(column.index));
        let is_crowded = |column: &Column| {
            let next = column.index + 1;
            let is_free = next < table.names.len() && layout.all().all(|other| other.index != next);
            column.form == Form::Number && is_free && has_numbers(table, next)
        };
        Self {
            crowded_degrees: (x.is_angle() && [x, y].iter().all(is_crowded)).then(|| axes.clone()),
            bare_axes: (!has_position_unit && name.other_unit.is_none() && x.index != y.index)
                .then_some(axes),
            says_degrees: name.is_degrees,
            is_map_grid: name.axis.as_ref().is_some_and(|axis| axis.style != Style::Plain),
            has_position_unit,
            has_radius_unit: layout.radius_unit.is_some() || guesses.radius_has_unit,
            radius: layout.radius.map(|column| (table.title(column.index), layout.radius_unit)),
        }
    }
}
