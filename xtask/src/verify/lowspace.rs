//! The low-space algorithms, whose input is a graph and not a network.

/// Each check's name, and the number of graphs on which it agreed with breadth-first search.
pub fn run(_seed: u64) -> anyhow::Result<Vec<(String, usize)>> {
    Ok(Vec::new())
}
