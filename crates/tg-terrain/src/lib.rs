//! Radio links and coverage over real ground.
//!
//! A [`Terrain`] is opened from elevation files, an address of tiles, or a [`Grid`] in memory. It
//! gives the [`Profile`] between two [`Station`]s, all [`Links`] of many, and their [`Coverage`].
//!
//! ```
//! use tg_terrain::{Bounds, Grid, Options, Preset, Settings, Source, Station, Terrain};
//!
//! // A plain with a ridge of 300 m from north to south. A file is `Source::parse("N44W072.hgt")`.
//! let ground = (0..100 * 100).map(|cell| if cell % 100 == 50 { 300.0 } else { 0.0 });
//! let grid = Grid::new(Bounds::new(8.0, 47.0, 8.1, 47.1), 100, ground.collect())?;
//! let terrain = Terrain::open(&[Source::Grid(grid)], &Options::default())?;
//!
//! let preset = Preset::named("meshtastic-longfast").unwrap();
//! let settings = Settings::radio(preset.frequency);
//! let stations = [8.01, 8.03, 8.09].map(|east| Station::new(east, 47.05, 10.0).with_radio(preset.radio));
//!
//! // The two in the west hear each other. The third is behind the ridge.
//! let links = terrain.links(&stations, &settings)?;
//! assert!(links.rows.iter().map(|link| (link.from.get(), link.to.get())).eq([(0, 1), (1, 0)]));
//! let blocked = terrain.profile(&stations[1], &stations[2], &settings)?.path;
//! assert!(!blocked.line_of_sight && blocked.margin.unwrap() < 0.0);
//! # Ok::<(), tg_terrain::Error>(())
//! ```
//!
//! # The model
//!
//! The loss is free space plus delta-Bullington diffraction at the median, from Recommendation
//! ITU-R P.1812, with vertical polarisation over land and an Earth of 4/3 its radius. The great
//! circle is cut into equal parts of at most a step. No point counts as lower than the sea, unless
//! an end is, since some files hold the sea floor.
//!
//! It leaves out reflections, scatter, ducting, rain, single buildings and trees, the patterns of
//! antennas, and interference. So it rules links out better than it promises them.
//!
//! Lengths are in metres, angles in degrees on WGS 84, and frequencies in hertz. The Cargo feature
//! `download` fetches tiles, and `zstd` reads GeoTIFFs with that compression.

mod coverage;
mod download;
mod end;
mod error;
mod fast;
mod files;
mod formula;
mod grid;
mod ground;
mod links;
mod loss;
mod notice;
mod order;
mod pairs;
mod place;
mod profile;
mod radio;
mod reach;
mod relief;
mod rule;
mod source;
mod summits;
mod terrain;

pub use coverage::{Coverage, CoverageOptions, Polygon};
pub use error::Error;
pub use grid::Grid;
pub use links::{Direction, Links, LinksBetween};
pub use loss::{Loss, Point, Polarisation, Wave};
pub use notice::Notice;
pub use pairs::Link;
pub use place::{Bounds, Tile};
pub use profile::{Path, Paths, Profile};
pub use radio::{Preset, Radio, Settings, Station, Stations};
pub use source::{Download, Missing, Options, Source};
pub use summits::Summits;
pub use terrain::Terrain;
pub use tg_geom::SiteId;
