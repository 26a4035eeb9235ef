//! Site files, query files, result tables and the saved index.
