//! `tg cover`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use serde_json::json;
use tg_io::{
    AskError, CoverOptions, Format, Length, Places, Polygon, ReadOptions, Sites, Table, Unit,
};
use tg_read::message::counted;

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::roots::RootArgs;
use crate::{progress, usage_error};

/// Find the area that the sites cover, or which points
///
/// Prints the area of the union of the disks, in the square of the file's unit, or in square metres on the
/// globe. As GeoJSON or KML it writes the polygons. With --points it writes each point's coordinates and
/// covered_by,nearest,hops. With roots, only the disks that send a message from them count.
///
/// With --radio or --terrain the area is that of the cells of a grid in which a receiver hears a site, and
/// -o FILE.tif writes the best margin of each as a GeoTIFF.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg cover masts.csv -o coverage.geojson
  tg cover nodes.csv --root role=gateway --max-hops 3 --points homes.csv --keep address")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Count only what is this many hops from a root, the hop to the place included
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Count only the sites that are served: they reach a root within the limit too
    #[arg(long)]
    both: bool,
    /// A file of places, with coordinates of the kind that the sites have
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    points: Option<PathBuf>,
    /// With --radio or --terrain, the size of a cell of the grid [default: the step]
    #[arg(long, value_name = "LENGTH", conflicts_with = "points", allow_negative_numbers = true)]
    cell: Option<Length>,
    /// Write the area as one JSON object
    #[arg(long, conflicts_with = "points")]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let is_raster = self.points.is_none() && self.output.claim(&["tif", "tiff"])?;
        let is_table = self.output.format().is_some_and(|format| format != Format::Json);
        if self.json && is_table && self.output.path().is_none() {
            return Err(usage_error(
                "--json and --format cannot share standard output; add -o FILE",
            ));
        }
        self.sites.check_with(self.points.as_ref(), "points", &self.output)?;
        let (sites, roots) = self.roots.read_with(&self.sites, |options| {
            options.circumstances.keeps_queries = self.points.is_some()
        })?;
        sites.require_new_links("coverage")?;
        let mut options = CoverOptions::new(&roots, self.max_hops);
        (options.both, options.cell) = (self.both, self.cell);
        if self.output.is_for_person()
            && let mute @ 1.. = sites.unserved_senders(&options)?
        {
            let sites = counted(mute, "site");
            progress::hint(&format!(
                "this counts {sites} that the roots reach but cannot hear; --both leaves those out"
            ));
        }
        let grid = || progress::stage("covering", || sites.cover_grid(&options));
        match &self.points {
            Some(path) => self.write_points(sites, &options, path),
            None if is_raster => {
                let grid = grid()?;
                self.output.write(|out| grid.write_geotiff(out))?;
                self.write_json_too(grid.area())
            }
            None if self.cell.is_some() => {
                let grid = grid()?;
                self.write_region(&sites, grid.area(), &|| Ok(grid.polygons()))
            }
            None => {
                let region = progress::stage("covering", || sites.cover_region_with(&options))?;
                self.write_region(&sites, region.area(), &|| Ok(region.polygons()?))
            }
        }
    }

    fn write_points(&self, mut sites: Sites, options: &CoverOptions, path: &Path) -> Result<()> {
        let places = read_places(&mut sites, path, &self.sites.query_options())?;
        let covers =
            progress::stage("covering", || sites.cover_points_with(&places.points, options))?;
        let columns = [sites.frame().axes(), &["covered_by", "nearest", "hops"]].concat();
        let covered = covers.iter().filter(|cover| cover.count > 0).count();
        let footer = format!("{covered} of {} points are covered", covers.len());
        let table = Table::new(&columns).of(&sites).keeping_rows(&places.kept).keeping_site();
        self.output.write_table(table.with_footer(&footer), covers.len(), |at, row| {
            row.point(&places.points[at]).count(u64::from(covers[at].count));
            match covers[at].nearest {
                Some(site) => row.site(site),
                None => row.empty(),
            };
            row.count(covers[at].hops.map(u64::from));
        })
    }

    fn write_region(
        &self,
        sites: &Sites,
        area: f64,
        polygons: &dyn Fn() -> Result<Vec<Polygon>, AskError>,
    ) -> Result<()> {
        let (object, format) = (as_json(area), self.output.format());
        let polygons = match format {
            Some(Format::GeoJson | Format::Kml) => {
                progress::stage("making the polygons", polygons)?
            }
            Some(Format::Json) => return self.output.write_line(&object),
            Some(_) => Vec::new(),
            None if self.json => return self.output.write_line(&object),
            None if self.output.is_for_person() => {
                return self.output.write_line(&in_words(area, sites));
            }
            None => return self.output.write_line(&area.to_string()),
        };
        self.output.write_table(Table::new(&["area"]).of(sites), 1, |_, row| {
            _ = row.number(area).over(&polygons)
        })?;
        self.write_json_too(area)
    }

    /// With --json, standard output gets the area beside the file.
    fn write_json_too(&self, area: f64) -> Result<()> {
        if self.json { OutputArgs::file("-".into()).write_line(&as_json(area)) } else { Ok(()) }
    }
}

/// Reads a file of points, and passes the notices about them on.
pub fn read_places(sites: &mut Sites, path: &Path, options: &ReadOptions) -> Result<Places> {
    let places = progress::stage("reading the points", || sites.read_places(path, options))?;
    progress::notify(&places.notices);
    progress::notify(&sites.point_notices(&places.points));
    Ok(places)
}

fn as_json(area: f64) -> String {
    format!("{:#}", json!({"area": area}))
}

fn in_words(area: f64, sites: &Sites) -> String {
    match sites.frame().unit() {
        Some(Unit::Metre) if area >= 1e6 => format!("{:.2} km²", area / 1e6),
        Some(unit) => format!("{area} {unit}²"),
        None => area.to_string(),
    }
}
