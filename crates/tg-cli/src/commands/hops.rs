//! `tg hops`

use anyhow::Result;

use crate::input::SiteArgs;
use crate::oracle::MemoryArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::question::{Asked, QuestionArgs};

/// Count the fewest links from a site to another site, or to any point
///
/// Prints the number, or unreachable. A direct link is 1 hop (Meshtastic calls it 0), a site is 0
/// hops from itself, and the step to a point counts as a hop. The model is a disk around each site,
/// unless --radio or --terrain is given. With --pairs or --points it writes that file's rows, in
/// order, with the column hops, which is empty where there is no path.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg hops masts.csv Harbour \"Water Tower\"
  tg hops masts.csv Harbour --at -2.71,52.37
  tg hops masts.csv --pairs pairs.csv
  tg hops masts.csv --points points.csv --epsilon 0.25")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    question: QuestionArgs,
    /// Answer from an oracle, with between d and (1+E)*d + 1 hops (+ 2 to a point) where the fewest
    /// is d. It pays off for many points, or from an index built with --epsilon. Many pairs are
    /// usually quicker without it
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.output.check(self.sites.files().chain(self.question.file()))?;
        let (sites, question) = self.question.read(&self.sites)?;
        let mut options = self.memory.options();
        options.epsilon = self.epsilon;
        let answers = progress::stage("answering", || match &question.rows {
            Asked::Pairs(pairs) => sites.hops(pairs, &options),
            Asked::Points(points) => sites.hops_to_points(points, &options),
        })?;
        if self.question.file().is_none() && self.output.format().is_none() {
            return self
                .output
                .write_line(&answers[0].map_or("unreachable".into(), |hops| hops.to_string()));
        }
        question.write(&sites, &self.output, "hops", &|at, row| {
            _ = row.count(answers[at].map(u64::from))
        })
    }
}
