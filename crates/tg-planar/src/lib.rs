//! Plane graphs from transmission graphs, and reachability in planar digraphs.
