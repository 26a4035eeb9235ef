//! The general way from a cell to a number in the network's unit.

use crate::NoticeKind::Guess;
use crate::columns::{Column, with_marks};
use crate::number::{Decimal, Fault, Measure, Notation, Quantity, Ratio};
use crate::table::{Cells, Problem, Role, TextTable, cell, is_stored};
use crate::{DecimalMark, Unit, flag, message};

/// The rows in which a number with a telling mark is looked for. More would only delay a notice.
const MARK_SAMPLE: usize = 1000;

/// Reads the numeric cells of one file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NumberReader {
    pub notation: Notation,
    /// The unit of the network's lengths, if it is known.
    pub unit: Option<Unit>,
}

/// What the user should hear about how numbers were read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Guesses {
    grouped: bool,
    /// Whether a length had a unit of its own.
    pub has_unit: bool,
    /// Whether a cell or an option gave a radius with one.
    pub radius_has_unit: bool,
    /// The cells that did, and whether one of them had another unit than the network.
    pub radii_with_unit: usize,
    pub converts_radii: bool,
}

impl NumberReader {
    pub fn new(mark: Option<DecimalMark>, unit: Option<Unit>) -> Self {
        Self { notation: Notation { mark }, unit }
    }

    pub fn cell(
        &self,
        cells: &Cells,
        column: &Column,
        guesses: &mut Guesses,
    ) -> Result<Decimal, Problem> {
        let quantity = column.read(cells, self.notation)?;
        if column.role == Role::Radius && quantity.unit.is_some() {
            guesses.radius_has_unit = true;
            guesses.radii_with_unit += 1;
            guesses.converts_radii |= quantity.unit != self.unit;
        }
        self.convert(quantity, column.ratio, guesses)
            .map_err(|fault| Problem::Number(column.index, fault))
    }

    /// `ratio` applies if the quantity has no unit of its own.
    pub fn convert(
        &self,
        quantity: Quantity,
        ratio: Option<Ratio>,
        guesses: &mut Guesses,
    ) -> Result<Decimal, Fault> {
        guesses.grouped |= quantity.grouped;
        guesses.has_unit |= quantity.unit.is_some();
        let ratio = match (quantity.unit, self.unit) {
            (None, _) => ratio,
            (Some(from), Some(to)) => Ratio::between(from, to),
            // Positions in metres and radii in km are as likely as both in km.
            (Some(from), None) if from != Unit::Metre => return Err(Fault::LoneUnit),
            (Some(_), None) => None,
        };
        let Some(number) = ratio.map(|ratio| ratio.apply(quantity.number)) else {
            return Ok(quantity.number);
        };
        Measure::Coordinate.check(number)?;
        Ok(number)
    }

    /// After `problem`, looks for cells that can have only one decimal mark, and goes with most of
    /// them. Says whether reading is worth another try.
    pub fn settle_mark(
        &mut self,
        problem: Option<Problem>,
        table: &TextTable,
        columns: &[Column],
    ) -> bool {
        const ENOUGH: usize = 100;
        let columns = with_marks(columns);
        if self.notation.mark.is_some()
            || !matches!(problem, Some(Problem::Number(_, Fault::Undecided)))
        {
            return false;
        }
        let (mut points, mut commas) = (0, 0);
        for (_, cells) in table.rows() {
            for column in columns.iter().filter(|c| !is_stored(&cells, c.index)) {
                let evidence = Notation::evidence(cell(&cells, column.index), column.measure);
                points += usize::from(evidence == Some(DecimalMark::Point));
                commas += usize::from(evidence == Some(DecimalMark::Comma));
            }
            if points + commas >= ENOUGH {
                break;
            }
        }
        let mark = if commas > points { DecimalMark::Comma } else { DecimalMark::Point };
        self.notation.mark = (points + commas > 0).then_some(mark);
        self.notation.mark.is_some()
    }
}

impl Guesses {
    pub fn join(self, other: Self) -> Self {
        Self {
            grouped: self.grouped | other.grouped,
            has_unit: self.has_unit | other.has_unit,
            radius_has_unit: self.radius_has_unit | other.radius_has_unit,
            radii_with_unit: self.radii_with_unit + other.radii_with_unit,
            converts_radii: self.converts_radii | other.converts_radii,
        }
    }

    /// Gives notice of a choice of decimal mark that the user did not make and that mattered.
    pub fn report(self, table: &mut TextTable, reader: &NumberReader, columns: &[Column]) {
        let columns = &with_marks(columns);
        let cells = || {
            let rows = table.rows().take(MARK_SAMPLE);
            rows.flat_map(|(_, row)| columns.iter().map(move |c| (cell(&row, c.index).to_vec(), c)))
        };
        let notice = match reader.notation.mark {
            Some(DecimalMark::Point) if self.grouped => {
                "commas in numbers were taken to part thousands"
            }
            Some(DecimalMark::Comma) if self.grouped => {
                "points in numbers were taken to part thousands"
            }
            // Semicolons suggest a place where 1.500 is fifteen hundred.
            None if table.delimiter == b';'
                && cells().any(|(cell, _)| cell.contains(&b'.'))
                && cells().all(|(cell, c)| Notation::evidence(&cell, c.measure).is_none()) =>
            {
                "points in numbers were taken as decimal points, not to part thousands"
            }
            _ => return,
        };
        table.notice(Guess, message!("{notice}; if that is wrong, pass ", flag::DECIMAL));
    }
}
