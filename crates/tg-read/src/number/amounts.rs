//! A column of plain amounts, such as the people at each address.

use super::{DecimalMark, Measure, Notation};

/// The number in each cell. Without a `mark`, the first cell that can have only one decides.
///
/// # Errors
/// The first row that has no number, a negative one, or one with a unit.
pub fn amounts(cells: &[&str], mark: Option<DecimalMark>) -> Result<Vec<f64>, usize> {
    let cells = cells.iter().map(|cell| cell.trim().as_bytes());
    let mark =
        mark.or_else(|| cells.clone().find_map(|cell| Notation::evidence(cell, Measure::Radius)));
    let amount = |(row, cell)| {
        let quantity = Notation { mark }.read(cell, Measure::Radius).ok();
        quantity.filter(|read| read.unit.is_none()).map(|read| read.number.to_f64(0)).ok_or(row)
    };
    cells.enumerate().map(amount).collect()
}
