//! The weights of points, from a column of their file.

use tg_read::message::quoted;
use tg_read::number::amounts;

use crate::{AskError, DecimalMark, Places};

impl Places {
    /// The number that each point has in the first of its [kept](Places::kept) columns.
    ///
    /// # Errors
    /// If no column was kept, or a cell has no number of at least 0.
    #[doc(hidden)]
    pub fn weights(&self, mark: Option<DecimalMark>) -> Result<Vec<f64>, AskError> {
        let name =
            self.kept.names().first().ok_or_else(|| {
                AskError::unsupported("the points have no such column of weights")
            })?;
        let cells = Vec::from_iter(
            (0..self.points.len()).map(|row| self.kept.get(row, 0).unwrap_or_default()),
        );
        amounts(&cells, mark).map_err(|row| {
            let (point, cell) = (row + 1, quoted(cells[row]));
            AskError::unsupported(format!(
                "point {point}, column {name}: {cell} is no weight, which is a number of at least 0"
            ))
        })
    }
}
