//! A network as a page to explore, as a picture, or as a [`Report`].
//!
//! ```
//! use tg_map::{Map, MapOptions};
//!
//! let sites = tg_io::Sites::parse("farm.csv", b"id,x,y,r\nmast,0,0,5\nbarn,3,4,1\n", &Default::default())?;
//! let mut picture = Vec::new();
//! Map::new(&sites, &MapOptions::default())?.write_svg(&mut picture)?;
//! assert!(String::from_utf8(picture)?.contains("2 sites in 2 components"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod change;
mod colouring;
mod framing;
mod grid;
mod groups;
mod links;
mod page;
mod planner;
mod profile;
mod raster;
mod relief;
mod report;
mod scene;
mod standing;
mod surface;
mod svg;
mod text;
mod tiles;

use std::fmt;
use std::io::{self, BufWriter, Write};

#[doc(hidden)]
pub use planner::Planner;
pub use profile::profile_svg;
use relief::Relief;
pub use report::{Report, ReportError, ReportOptions};
use scene::Scene;
use tg_io::{SiteId, Sites};
pub use tiles::Tiles;

/// What a map shows. The link model, the kept columns and the labels come with the [`Sites`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// The heading.
    pub title: String,
    /// The gateways. If there are any, the page opens on who is served, and the picture shows the
    /// hops from them.
    pub roots: Vec<SiteId>,
    /// The most links of a path from a root, and of one to a root.
    pub max_hops: Option<u32>,
    /// The base map of the page. Without one, the page makes no request until its user asks for
    /// OpenStreetMap. A picture has no base map.
    pub tiles: Option<Tiles>,
}

/// Why there is no map.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// The text is no address of tiles.
    #[error(
        "{0}; tiles are osm, or an address such as https://tiles.example/{{z}}/{{x}}/{{y}}.png"
    )]
    BadTiles(String),
    /// Sites with x and y are nowhere on the Earth.
    #[error("a base map needs sites with longitude and latitude, and these have none")]
    NotGeographic,
    /// The file named the sites of listed links, but did not place them.
    #[error("a map needs the positions of the sites, and these have none")]
    NoPositions,
    /// A root is not among the sites.
    #[error("there is no site number {}", .0.get())]
    UnknownRoot(SiteId),
    /// Hops count from roots.
    #[error("a hop limit counts from gateways, and there are none")]
    LimitWithoutRoots,
}

/// A network with the answers that its map shows.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// let mut options = tg_map::MapOptions::default();
/// options.title = "Hill Farm".into();
/// options.roots = vec![sites.find("mast")?];
/// let mut page = Vec::new();
/// tg_map::Map::new(&sites, &options)?.write_html(&mut page)?;
/// assert!(String::from_utf8(page)?.contains("Hill Farm"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Map<'a> {
    scene: Scene<'a>,
    tiles: Option<Tiles>,
    /// Over terrain the ground, or why the map must do without it.
    relief: Result<Option<Relief>, String>,
}

impl<'a> Map<'a> {
    /// Finds the components, and searches from the roots. Over terrain it reads the ground too. If that
    /// cannot be had, as for a saved index, the map has no hills and no coverage, and says so.
    ///
    /// # Errors
    /// If the sites have no positions, if a root is not among them, if a hop limit has no roots, or
    /// if there are tiles and the sites are not geographic.
    pub fn new(sites: &'a Sites, options: &MapOptions) -> Result<Self, MapError> {
        if !sites.frame().has_positions() {
            return Err(MapError::NoPositions);
        }
        if let Some(&root) = options.roots.iter().find(|root| root.index() >= sites.len()) {
            return Err(MapError::UnknownRoot(root));
        }
        if options.tiles.is_some() && !sites.frame().is_geographic() {
            return Err(MapError::NotGeographic);
        }
        if options.max_hops.is_some() && options.roots.is_empty() {
            return Err(MapError::LimitWithoutRoots);
        }
        let scene = Scene::new(sites, options);
        let relief = Relief::of(&scene).map_err(|why| why.to_string());
        Ok(Self { scene, tiles: options.tiles.clone(), relief })
    }

    /// Writes the page: one HTML file with its style, script and data.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        page::write(self, None, &mut out)?;
        out.flush()
    }

    /// Writes the picture, as SVG.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        svg::write(self, &mut out)?;
        out.flush()
    }
}

impl fmt::Debug for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map").field("title", &self.scene.title).finish_non_exhaustive()
    }
}
