//! Constant-time oracles on the line.
