//! Who reaches whom among sites with ranges: all of tg under one name.
//!
//! Each site has a position and a range, and links to every site in its disk, so a link may go one
//! way only. The answers are exact, and for disks need no list of the links.
//!
//! ```
//! use transmission_graphs::{ReachOracle, ReadOptions, Sites};
//!
//! let text = b"id,x,y,range\nmast,0,0,5\nbarn,3,4,1\n";
//! let sites = Sites::parse("farm.csv", text, &ReadOptions::default())?;
//! let (mast, barn) = (sites.find("mast")?, sites.find("barn")?);
//! assert!(sites.labels().reaches(mast, barn) && !sites.labels().reaches(barn, mast));
//! # Ok::<(), transmission_graphs::ReadError>(())
//! ```
//!
//! Start from [`Sites`] if you have a file: its methods are the questions of the `tg` command, in your
//! own ids and units. Start from [`Network`] if you have the numbers, and hand it to one of the modules.
//! Each module is a crate that you can also take alone.
//!
//! | module | crate | for |
//! |---|---|---|
//! | this one | `tg-io` | files, questions, result tables and the saved index |
//! | [`graph`] | `tg-graph` | link models, components and searches |
//! | [`oracle`] | `tg-oracle` | many questions of reach or hops, between sites or to points |
//! | [`plan`] | `tg-plan` | critical sites, the least range, new relays and coverage |
//! | [`terrain`] | `tg-terrain` | elevations, profiles, and links and coverage by radio |
//! | [`map`] | `tg-map` | the map, as a page or a picture, and the report |
//! | [`spanner`], [`planar`], [`separator`], [`lowspace`] | `tg-spanner` and so on | the constructions of the papers |
//!
//! The Cargo feature `formats` reads Parquet, shapefiles and XML too, and `download` fetches
//! elevations. `serde`, `geo-types` and `petgraph` convert to and from those crates.

pub use tg_graph as graph;
pub use tg_graph::{BfsOptions, sphere};
pub use tg_io::*;
pub use tg_lowspace as lowspace;
pub use tg_map as map;
pub use tg_oracle as oracle;
pub use tg_oracle::{BuildOptions, Family, HopOracle, LabelOracle, ReachOracle};
pub use tg_plan as plan;
pub use tg_planar as planar;
pub use tg_separator as separator;
pub use tg_spanner as spanner;
pub use tg_terrain as terrain;
