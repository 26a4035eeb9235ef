//! Structures of the plane: grids, quadtrees, cones and the power diagram.
