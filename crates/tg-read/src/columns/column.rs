//! One number of a row, and the cells that it comes from.

use crate::number::{
    Decimal, Fault, Measure, Notation, Order, Pair, Quantity, Ratio, in_hemisphere, is_missing,
    is_negative_quadrant, is_negative_side, locator, sexagesimal,
};
use crate::table::{Cells, Problem, Role, cell, is_stored};
use crate::{DecimalMark, Unit};

/// A column of numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub index: usize,
    pub role: Role,
    pub measure: Measure,
    /// Takes a cell without a unit of its own to the unit of the network.
    pub ratio: Option<Ratio>,
    pub form: Form,
}

/// How a number is written. A `usize` is another column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Number,
    /// A whole number, which the column's ratio makes degrees of.
    Scaled,
    /// Degrees, with more of the angle in other columns.
    Parts {
        sixtieths: [Option<usize>; 2],
        hemisphere: Option<usize>,
        /// Whether its title puts it in the south or the west.
        is_negative: bool,
    },
    /// One of two numbers in a cell. Where the cell does not say, y or the latitude may come first.
    Paired {
        is_reversed: bool,
    },
    /// A length whose unit is in another column.
    InUnits(usize),
}

impl Column {
    pub fn new(index: usize, role: Role) -> Self {
        let measure = match role {
            Role::Longitude => Measure::Longitude,
            Role::Latitude => Measure::Latitude,
            Role::Radius => Measure::Radius,
            _ => Measure::Coordinate,
        };
        Self { index, role, measure, ratio: None, form: Form::Number }
    }

    pub fn is_angle(&self) -> bool {
        matches!(self.role, Role::Longitude | Role::Latitude)
    }

    /// This column with its lengths converted. An angle stays as it is.
    pub fn converting(self, from: Option<Unit>, to: Option<Unit>) -> Self {
        let ratio = from.zip(to).and_then(|(from, to)| Ratio::between(from, to));
        if self.is_angle() { self } else { Self { ratio, ..self } }
    }

    /// Every column of the table that the number comes from.
    pub fn sources(&self) -> impl Iterator<Item = usize> + use<> {
        let others = match self.form {
            Form::Parts { sixtieths: [minutes, seconds], hemisphere, .. } => {
                [minutes, seconds, hemisphere]
            }
            Form::InUnits(units) => [Some(units), None, None],
            _ => [None; 3],
        };
        [self.index].into_iter().chain(others.into_iter().flatten())
    }

    /// Whether a row has nothing for this number.
    pub fn is_missing(&self, cells: &Cells) -> bool {
        let cell = cell(cells, self.index);
        let is_paired = matches!(self.form, Form::Paired { .. });
        is_missing(cell) || (is_paired && !cell.iter().any(u8::is_ascii_digit))
    }

    /// The number of a row, before the column's ratio.
    pub fn read(&self, cells: &Cells, notation: Notation) -> Result<Quantity, Problem> {
        let read = |column: usize, measure: Measure| {
            let notation = if is_stored(cells, column) { Notation::default() } else { notation };
            notation
                .read(cell(cells, column), measure)
                .map_err(|fault| Problem::Number(column, fault))
        };
        let refuse = |fault: Fault| Problem::Number(self.index, fault);
        let number = match self.form {
            Form::Number => return read(self.index, self.measure),
            Form::Scaled => {
                let quantity = read(self.index, Measure::Coordinate)?;
                let degrees =
                    self.ratio.map_or(quantity.number, |ratio| ratio.apply(quantity.number));
                return self
                    .measure
                    .check(degrees)
                    .map(|()| quantity)
                    .map_err(|why| refuse(why.into()));
            }
            Form::InUnits(units) => {
                let quantity = read(self.index, self.measure)?;
                let named = str::from_utf8(cell(cells, units)).ok().and_then(Unit::named);
                let unit = quantity
                    .unit
                    .or(named)
                    .or((quantity.number.digits == 0).then_some(Unit::Metre));
                let is_empty = cell(cells, units).is_empty();
                let fault = if is_empty { Fault::NoUnit } else { Fault::UnknownUnit };
                unit.ok_or(Problem::Number(units, fault))?;
                return Ok(Quantity { unit, ..quantity });
            }
            Form::Paired { is_reversed } => {
                return self.read_paired(cell(cells, self.index), is_reversed).map_err(refuse);
            }
            Form::Parts { sixtieths, hemisphere, is_negative } => {
                let degrees = read(self.index, self.measure).map(|quantity| quantity.number);
                let mut parts = [Decimal::default(); 2];
                for (part, column) in parts.iter_mut().zip(sixtieths) {
                    // Seconds are often left empty for 0.
                    let is_read =
                        |&at: &usize| Some(at) == sixtieths[0] || !cell(cells, at).is_empty();
                    if let Some(column) = column.filter(is_read) {
                        *part = read(column, Measure::Sixtieths)?.number;
                    }
                }
                let wrong = |at: usize| {
                    Problem::Number(sixtieths[at].unwrap_or(self.index), Fault::Sixtieths)
                };
                let number = degrees.and_then(|degrees| sexagesimal(degrees, parts).map_err(wrong));
                match hemisphere {
                    Some(column) => self.on_side(number, cells, column, notation)?,
                    None => number.map(|n| Decimal { negative: n.negative | is_negative, ..n })?,
                }
            }
        };
        self.measure.check(number).map_err(|why| refuse(why.into()))?;
        Ok(Quantity { number, unit: None, grouped: false })
    }

    /// `number`, on the side that `column` names.
    fn on_side(
        &self,
        number: Result<Decimal, Problem>,
        cells: &Cells,
        column: usize,
        notation: Notation,
    ) -> Result<Decimal, Problem> {
        let (own, side) = (cell(cells, self.index), cell(cells, column));
        // NMEA's `4706.000,N` packs degrees and minutes, which only its letter shows.
        let whole_digits = own.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if whole_digits > 3
            && let Ok(packed) = notation.read(&[own, side].concat(), self.measure)
        {
            return Ok(packed.number);
        }
        let number = number?;
        let is_negative = match side {
            b"+" | b"1" => Some(false),
            b"-" | b"-1" => Some(true),
            b"" if number.digits == 0 => Some(false),
            word => {
                let word = String::from_utf8_lossy(word);
                is_negative_side(&word, self.measure).or(is_negative_quadrant(&word, self.measure))
            }
        };
        let placed = is_negative.and_then(|is_negative| in_hemisphere(number, is_negative));
        placed.ok_or(Problem::Number(column, Fault::Hemisphere))
    }

    fn read_paired(&self, cell: &[u8], is_reversed: bool) -> Result<Quantity, Fault> {
        if let Some(place) = locator(cell).filter(|_| self.is_angle()) {
            let number = Decimal::printed(place[usize::from(self.role == Role::Latitude)]);
            return Ok(Quantity { number, unit: None, grouped: false });
        }
        let Pair { parts, order } = Pair::of(cell).ok_or(Fault::NotAPoint)?;
        let is_reversed = is_reversed && matches!(order, Order::Listed | Order::Unstated);
        let part = parts[usize::from(matches!(self.role, Role::Y | Role::Latitude) != is_reversed)];
        let mark = if part.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
        Notation { mark: Some(mark) }.read(part.as_bytes(), self.measure)
    }

    /// The number of a row under either decimal mark, for a first look at a table.
    pub fn glance(&self, cells: &Cells) -> Result<f64, Problem> {
        let read = |mark| self.read(cells, Notation { mark: Some(mark) });
        let number =
            read(DecimalMark::Point).or_else(|why| read(DecimalMark::Comma).or(Err(why)))?.number;
        Ok(self.ratio.map_or(number, |ratio| ratio.apply(number)).to_f64(0))
    }
}
