//! `tg map`

mod http;
mod serve;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use tg_io::Selector;
use tg_map::{Map, MapOptions, Planner, Tiles};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::{progress, usage_error};

/// Draw the network, as a page to plan in or as a picture
///
/// The HTML page is one file. Click a site to see its links and whom it reaches, choose gateways,
/// set a hop limit, or switch a site off to see who is cut off. It makes no request until you turn
/// its base map on, since tiles tell their provider where you look.
///
/// With --open you can also add and drag relays, and save them as a file for --add. Over terrain the map
/// has the hills, their coverage, and the profile between any two sites.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg map masts.csv --tiles osm --open
  tg map masts.csv -o masts.html
  tg map masts.csv --from 'Town Hall' -o alert.svg")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    /// The file to write, ending in .html or .svg
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "open")]
    output: Option<PathBuf>,
    /// Plan in a browser: serve the page on 127.0.0.1 until Ctrl-C
    #[arg(long)]
    open: bool,
    /// A gateway: show whom it serves, and the area covered; may repeat
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    from: Vec<String>,
    /// The gateways by a column, such as role=gateway; may repeat
    #[arg(long, value_name = "COLUMN=VALUE")]
    root: Vec<Selector>,
    /// Count only paths of at most this many links, each way
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Name the sites by this column, in which names may repeat
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,
    /// A base map: osm for OpenStreetMap, or an address with {z}, {x} and {y}
    #[arg(long, value_name = "URL|osm")]
    tiles: Option<Tiles>,
    /// The credit that the provider of the tiles asks for [default: the name of its server]
    #[arg(long, value_name = "TEXT", requires = "tiles")]
    tiles_credit: Option<String>,
    /// The heading [default: the name of the site file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let is_page = self.output.as_deref().map_or(Ok(true), is_page)?;
        if !is_page && (self.open || self.tiles.is_some()) {
            return Err(usage_error("--open and --tiles are for the page: end -o in .html"));
        }
        let output = self.output.map(OutputArgs::file);
        output.iter().try_for_each(|output| output.check(self.sites.files()))?;
        let mut reading = self.sites.options().clone();
        let sites = self.sites.read_with(|options| {
            (options.roots, options.label) = (self.root, self.label);
            reading.clone_from(options);
        })?;
        let mut options = MapOptions::default();
        options.roots = self.from.iter().map(|id| sites.find(id)).collect::<Result<_, _>>()?;
        options.roots.extend(sites.roots());
        options.max_hops = self.max_hops;
        options.title = self.title.unwrap_or_else(|| title_of(&self.sites.path));
        options.tiles = match self.tiles_credit {
            Some(credit) => self.tiles.map(|tiles| tiles.with_credit(credit)),
            None => self.tiles,
        };
        let map = progress::stage("searching", || Map::new(&sites, &options))?;
        if let Some(output) = output {
            let mut drawing = Vec::new();
            progress::stage("drawing", || match is_page {
                true => map.write_html(&mut drawing),
                false => map.write_svg(&mut drawing),
            })?;
            output.write(|out| out.write_all(&drawing))?;
        }
        if self.open { serve::show(&Planner::new(&map, &reading)) } else { Ok(()) }
    }
}

fn is_page(path: &Path) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm") => Ok(true),
        Some("svg") => Ok(false),
        _ => Err(usage_error("a map is a page or a picture: end -o in .html or .svg")),
    }
}

/// The name of a file without its endings.
pub(super) fn title_of(path: &Path) -> String {
    let name = path.file_name().filter(|&name| name != "-").unwrap_or("Sites".as_ref());
    let name = name.to_string_lossy();
    let unpacked = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    unpacked.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
