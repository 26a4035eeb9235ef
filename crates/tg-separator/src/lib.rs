//! Separators of disks and other fat objects: a few objects whose removal leaves two sides, of
//! similar size, that do not touch.
//!
//! - [`CliqueSeparator`] cuts convex fat objects of any dimension with few *cliques*, groups that
//!   share a point, however the sizes vary. [`Ball`] and [`Cuboid`] are such objects; implement
//!   [`FatObject`] for others.
//! - [`AreaSeparator`] cuts disks in the plane so that each side has a share of their area.
//! - [`chains`] splits a clique of sites into transitive paths, and [`SeparatorTree`] applies
//!   either separator again and again.
//!
//! ```
//! use tg_separator::{Ball, CliqueSeparator, Side};
//!
//! // A row of nine disks, each overlapping the next.
//! let row = (0..9).map(|x| Ball::new([f64::from(x), 0.0], 0.6)).collect::<Result<Vec<_>, _>>()?;
//! let separator = CliqueSeparator::new(&row)?;
//! assert_eq!(separator.cliques().len(), 1);
//! assert_eq!([0, 4, 8].map(|x| separator.sides()[x]), [Side::A, Side::Separator, Side::B]);
//! separator.check(&row)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod area;
mod cells;
mod chains;
mod clique;
mod error;
mod object;
mod side;
mod tree;

pub use area::AreaSeparator;
#[doc(hidden)]
pub use cells::{mutual_cells, size_class};
pub use chains::chains;
pub use clique::{Clique, CliqueSeparator};
pub use error::{SeparatorError, Violation};
pub use object::{Ball, Cuboid, FatObject};
pub use side::Side;
pub use tg_geom::{Network, NetworkError, Site, SiteId, ValueError};
pub use tree::{SeparatorTree, TreeNode};

tg_base::compile_once!(D => [
    CliqueSeparator::<D>::of_network,
    SeparatorTree::by_cliques::<D>,
]);
