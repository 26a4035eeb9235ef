//! Oracles for any radius ratio.
