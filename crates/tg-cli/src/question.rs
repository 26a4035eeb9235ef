//! The four forms of a question, which `tg reach` and `tg hops` share.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{ArgGroup, Args, ValueHint};
use tg_io::{Columns, Index, Point, Queries, Row, SiteId, Sites, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::{progress, usage_error};

/// The rows whose ids are fetched together before they are written.
const AHEAD: usize = 128;

#[derive(Args)]
#[command(group(ArgGroup::new("target").args(["to", "at", "pairs", "points"])))]
pub struct QuestionArgs {
    /// The id of the site that sends
    #[arg(allow_negative_numbers = true, conflicts_with_all = ["pairs", "points"])]
    #[arg(required_unless_present_any = ["pairs", "points"])]
    from: Option<String>,
    /// The id of the site that should receive
    #[arg(allow_negative_numbers = true, required_unless_present_any = ["at", "pairs", "points"])]
    to: Option<String>,
    /// The point that should receive, in place of TO; LON,LAT on the globe
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: Option<String>,
    /// Answer each row of a file with the columns from and to; - for standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pairs: Option<PathBuf>,
    /// Answer each row of a file with the column from and the coordinates of a point
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    points: Option<PathBuf>,
}

/// One question from the command line, or those of a file.
pub struct Question {
    pub rows: Asked,
    /// The columns of the file that `--keep` names.
    kept: Columns,
}

pub enum Asked {
    Pairs(Vec<(SiteId, SiteId)>),
    Points(Vec<(SiteId, Point)>),
}

impl QuestionArgs {
    /// The file of questions, if there is one.
    pub fn file(&self) -> Option<&PathBuf> {
        self.pairs.as_ref().or(self.points.as_ref())
    }

    /// One pair of a saved index, which needs none of its positions.
    pub fn pair_in_index(&self, input: &SiteArgs) -> Result<Option<(Index, SiteId, SiteId)>> {
        let (Some(from), Some(to), true) = (&self.from, &self.to, input.is_plain_index()) else {
            return Ok(None);
        };
        let index = Index::open(&input.path)?;
        let (from, to) = (index.find(from)?, index.find(to)?);
        Ok(Some((index, from, to)))
    }

    /// Reads the sites, and then what is asked about them.
    pub fn read(&self, input: &SiteArgs) -> Result<(Sites, Question)> {
        if self
            .file()
            .is_some_and(|file| file == Path::new("-") && input.files().any(|own| own == file))
        {
            return Err(usage_error(
                "the sites and the questions cannot both be on standard input",
            ));
        }
        let mut sites = input
            .read_with(|options| options.circumstances.keeps_queries = self.file().is_some())?;
        if self.at.is_some() || self.points.is_some() {
            sites.require_new_links("a question about a point")?;
        }
        let options = input.query_options();
        let mut kept = Columns::default();
        let rows = match self {
            Self { from: Some(from), to: Some(to), .. } => {
                Asked::Pairs(vec![(sites.find(from)?, sites.find(to)?)])
            }
            Self { from: Some(from), at: Some(at), .. } => {
                Asked::Points(vec![(sites.find(from)?, sites.parse_point(at)?)])
            }
            Self { pairs: Some(path), .. } => Asked::Pairs(rows(
                &mut kept,
                progress::stage("reading the pairs", || sites.read_pairs(path, &options))?,
            )),
            Self { points: Some(path), .. } => Asked::Points(rows(
                &mut kept,
                progress::stage("reading the points", || sites.read_points(path, &options))?,
            )),
            _ => return Err(usage_error("give FROM and TO, FROM and --at, --pairs or --points")),
        };
        if let Asked::Points(points) = &rows {
            progress::notify(&sites.point_notices(points.iter().map(|row| &row.1)));
        }
        Ok((sites, Question { rows, kept }))
    }
}

fn rows<T>(kept: &mut Columns, queries: Queries<T>) -> Vec<(SiteId, T)> {
    progress::notify(&queries.notices);
    *kept = queries.kept;
    queries.rows
}

impl Question {
    pub fn len(&self) -> usize {
        match &self.rows {
            Asked::Pairs(pairs) => pairs.len(),
            Asked::Points(points) => points.len(),
        }
    }

    /// Writes each question as a row, and after it the cell that `answer` gives.
    pub fn write(
        &self,
        sites: &Sites,
        output: &OutputArgs,
        column: &str,
        answer: &(dyn Fn(usize, &mut Row) + Sync),
    ) -> Result<()> {
        let target = if let Asked::Pairs(_) = self.rows { &["to"] } else { sites.frame().axes() };
        let columns = [&["from"], target, &[column]].concat();
        let table = Table::new(&columns).of(sites).keeping_rows(&self.kept);
        let table = if let Asked::Pairs(_) = self.rows {
            table.keeping_pair().with_bare_hashes(true)
        } else {
            table.keeping_site()
        };
        output.write_table(table, self.len(), |at, row| {
            if let Asked::Pairs(pairs) = &self.rows
                && at.is_multiple_of(AHEAD)
            {
                Table::warm_ids(
                    sites,
                    pairs[at..].iter().take(AHEAD).flat_map(|&(from, to)| [from, to]),
                );
            }
            match &self.rows {
                Asked::Pairs(pairs) => {
                    row.site(pairs[at].0).site(pairs[at].1).along_link(pairs[at].0, pairs[at].1)
                }
                Asked::Points(points) => row.site(points[at].0).point(&points[at].1),
            };
            answer(at, row);
        })
    }
}
