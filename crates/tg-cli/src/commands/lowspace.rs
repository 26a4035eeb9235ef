//! `tg lowspace`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::ValueHint;
use tg_base::memory::Bytes;
use tg_io::{Format, GraphFiles, Length, ReadOptions, Shape, SiteId};
use tg_lowspace::{Graph, Options, Progress, Region};

use crate::output::OutputArgs;
use crate::{progress, usage_error};

/// Answer one question on a graph of given arcs, in very little working memory
///
/// Prints yes or no. These algorithms trade time for memory: they are far slower than a plain
/// search, and are meant for study. The graph must be of the class named.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg lowspace chordal a f --arcs arcs.csv
  tg lowspace penny 0 99 --arcs arcs.csv --shapes coins.csv --json")]
pub struct Args {
    /// The class of the graph
    class: Class,
    /// The id of the vertex to start from
    #[arg(allow_negative_numbers = true)]
    from: String,
    /// The id of the vertex to reach
    #[arg(allow_negative_numbers = true)]
    to: String,
    /// The arcs, with the columns from and to
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    arcs: PathBuf,
    /// The column of their tails
    #[arg(long, value_name = "COLUMN")]
    from_column: Option<String>,
    /// The column of their heads
    #[arg(long, value_name = "COLUMN")]
    to_column: Option<String>,
    /// The disks, as id,x,y,radius; for regions also GeoJSON polygons
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(required_if_eq_any = [("class", "penny"), ("class", "regions")])]
    shapes: Option<PathBuf>,
    /// The radius of every disk that has none
    #[arg(long, value_name = "LENGTH")]
    radius: Option<Length>,
    /// Take the coordinates of GeoJSON points as x and y
    #[arg(long)]
    planar: bool,
    /// Flatten disks with longitude and latitude onto a plane
    #[arg(long)]
    project: bool,
    /// Go on past bad rows, and report them
    #[arg(long)]
    skip_bad_rows: bool,
    /// Take a quote as text unless it closes on its own line
    #[arg(long)]
    stray_quotes: bool,
    /// For pennies: cells hold at most n^(1-E) of them; larger is faster and takes more memory
    #[arg(long, value_name = "E", default_value_t = Options::DEFAULT_EPSILON, allow_negative_numbers = true)]
    epsilon: f64,
    /// For pennies: the gap or overlap, as a share of the diameter, that still counts as touching
    #[arg(long, value_name = "SHARE", default_value_t = Graph::DEFAULT_TOLERANCE, allow_negative_numbers = true)]
    tolerance: f64,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    /// Write one JSON object, with reachable and workspace_bytes
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Class {
    /// Arcs join touching disks of one size that do not overlap
    Penny,
    /// Arcs join disks or simple polygons that meet
    Regions,
    /// Without directions, every cycle of four or more vertices has a chord
    Chordal,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok();
    seconds.and_then(|s| Duration::try_from_secs_f64(s).ok()).ok_or("expected a number of seconds")
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.output.format().is_some_and(|format| format != Format::Json) {
            return Err(usage_error(
                "the answer is not a table: it is a word, or JSON with --json",
            ));
        }
        self.output.check([&self.arcs].into_iter().chain(&self.shapes))?;
        let mut reading = ReadOptions::default();
        (reading.radius, reading.planar, reading.project) =
            (self.radius, self.planar, self.project);
        (reading.skip_bad_rows, reading.stray_quotes) = (self.skip_bad_rows, self.stray_quotes);
        (reading.from_column, reading.to_column) =
            (self.from_column.clone(), self.to_column.clone());
        let read = || GraphFiles::read(&self.arcs, self.shapes.as_deref(), &reading);
        let files = progress::stage("reading the graph", read)?;
        progress::notify(&files.notices);
        let (from, to) = (files.ids.require(&self.from)?, files.ids.require(&self.to)?);
        let graph = progress::stage("checking the class", || self.graph(files))?;

        let answer = progress::stage_with_news("searching", |tell| {
            let report = |Progress { steps, workspace_bytes, .. }| {
                tell(format!("{steps} steps in {}", Bytes(workspace_bytes as u64)));
            };
            let options = Options::default().with_epsilon(self.epsilon).with_progress(&report);
            let options = match self.time_limit {
                Some(limit) => options.with_time_limit(limit),
                None => options,
            };
            graph.reaches(from.get(), to.get(), &options)
        })?;
        if self.json || self.output.format().is_some() {
            let json = serde_json::json!({"reachable": answer.reachable, "workspace_bytes": answer.workspace_bytes});
            return self.output.write_line(&format!("{json:#}"));
        }
        self.output.write_line(if answer.reachable { "yes" } else { "no" })
    }

    fn graph(&self, GraphFiles { ids, arcs, shapes, .. }: GraphFiles) -> Result<Graph> {
        let name = |vertex: u32| format!("{:?}", ids.get(SiteId::new(vertex)).unwrap_or_default());
        let graph = match self.class {
            Class::Chordal => Graph::chordal(ids.len(), &arcs),
            Class::Regions => {
                let region = |shape| match shape {
                    Shape::Disk(disk) => Region::Disk(disk),
                    Shape::Polygon(corners) => Region::Polygon(corners),
                };
                Graph::regions(shapes.into_iter().map(region), &arcs)
            }
            Class::Penny => {
                let disk = |(vertex, shape): (u32, Shape)| match shape {
                    Shape::Disk(disk) => Ok(disk),
                    _ => Err(anyhow!("a penny is a disk, but {} is a polygon", name(vertex))),
                };
                Graph::penny(
                    &(0..).zip(shapes).map(disk).collect::<Result<Vec<_>>>()?,
                    &arcs,
                    self.tolerance,
                )
            }
        };
        graph.map_err(|error| anyhow!(error.describe(name)))
    }
}
