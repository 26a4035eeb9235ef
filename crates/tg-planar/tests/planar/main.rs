//! Plane graphs and their oracles against plain searches.

mod plain;
mod planarize;
mod reach;
