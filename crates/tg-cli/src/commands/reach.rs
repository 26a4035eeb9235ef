//! `tg reach`

use anyhow::Result;
use tg_geom::parallel;
use tg_io::{SiteId, Sites, Table};
use tg_oracle::Family;

use crate::input::SiteArgs;
use crate::oracle::OracleArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::question::{Question, QuestionArgs};

/// The pairs that one thread answers at a time.
const BATCH: usize = 1 << 14;

/// Say whether a message from one site can get to another
///
/// Prints yes or no. A message may pass over any number of links, and every site reaches itself.
/// With --pairs it writes from,to,reachable, in the order of that file.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg reach masts.csv Harbour \"Water Tower\"
  tg reach masts.csv --pairs pairs.csv -o answers.csv")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    oracle: OracleArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.output.check([&self.sites.path].into_iter().chain(self.question.file()))?;
        let (sites, question) = self.question.read(&self.sites)?;
        match question {
            Question::Pair(from, to) => {
                let reaches = match self.oracle.family {
                    // One search costs less than any oracle's build.
                    Family::Auto => super::find_components(&sites).reaches(from, to),
                    _ => self.oracle.build(&sites)?.reaches(from, to),
                };
                match self.output.format() {
                    Some(_) => self.write_pairs(&sites, &[(from, to)], &[reaches]),
                    None => self.output.write_line(if reaches { "yes" } else { "no" }),
                }
            }
            Question::Pairs(pairs) => {
                let oracle = self.oracle.build(&sites)?;
                let answer =
                    || parallel::map(pairs.chunks(BATCH), |batch| oracle.reaches_batch(batch));
                let answers = progress::stage("answering", answer);
                self.write_pairs(&sites, &pairs, &answers.concat())
            }
        }
    }

    fn write_pairs(
        &self,
        sites: &Sites,
        pairs: &[(SiteId, SiteId)],
        answers: &[bool],
    ) -> Result<()> {
        let table = Table::new(&["from", "to", "reachable"]).of(sites);
        self.output.write_table(table, pairs.len(), |at, row| {
            let (from, to) = pairs[at];
            row.site(from).site(to).truth(answers[at]).along_link(from, to);
        })
    }
}
