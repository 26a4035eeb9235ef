//! Breadth-first search on the site tree.
