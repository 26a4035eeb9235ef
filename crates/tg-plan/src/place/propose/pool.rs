//! The candidates that are made up for one step.

use std::collections::HashMap;

use super::space::Position;

/// Candidates, and the rows among them.
#[derive(Default)]
pub(super) struct Pool {
    pub positions: Vec<Position>,
    pub rows: Vec<Vec<u32>>,
    /// The numbers of the candidates on each spot.
    copies: HashMap<[u64; 3], Vec<u32>>,
}

impl Pool {
    pub fn of(positions: impl IntoIterator<Item = Position>) -> Self {
        Self { positions: positions.into_iter().collect(), ..Self::default() }
    }

    /// Adds a row, but no more than `most` candidates to one spot.
    pub fn add(&mut self, row: Vec<Position>, most: usize) {
        let mut number = |position: Position| {
            let copies = self.copies.entry(position.map(f64::to_bits)).or_default();
            if copies.len() < most {
                copies.push(self.positions.len() as u32);
                self.positions.push(position);
            }
            copies[copies.len() - 1]
        };
        let row = Vec::from_iter(row.into_iter().map(&mut number));
        self.rows.extend((row.len() > 1).then_some(row));
    }
}
