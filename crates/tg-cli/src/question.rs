//! The forms in which a question about two sites is asked.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueHint};
use tg_io::{SiteId, Sites};

use crate::input::SiteArgs;
use crate::{progress, usage_error};

#[derive(Args)]
pub struct QuestionArgs {
    /// The id of the site that sends
    #[arg(required_unless_present = "pairs", allow_negative_numbers = true)]
    from: Option<String>,
    /// The id of the site that should receive
    #[arg(required_unless_present = "pairs", allow_negative_numbers = true)]
    to: Option<String>,
    /// Answer each row of a file with the columns from and to; - for standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["from", "to"])]
    pairs: Option<PathBuf>,
}

pub enum Question {
    Pair(SiteId, SiteId),
    Pairs(Vec<(SiteId, SiteId)>),
}

impl QuestionArgs {
    /// The file of questions, if there is one.
    pub fn file(&self) -> Option<&PathBuf> {
        self.pairs.as_ref()
    }

    /// Reads the sites, and then what is asked about them.
    pub fn read(&self, input: &SiteArgs) -> Result<(Sites, Question)> {
        if self.file() == Some(&input.path) && input.path == Path::new("-") {
            return Err(usage_error(
                "the sites and the questions cannot both be on standard input",
            ));
        }
        let sites = input.read()?;
        let question = match (&self.from, &self.to, &self.pairs) {
            (Some(from), Some(to), _) => Question::Pair(sites.find(from)?, sites.find(to)?),
            (_, _, Some(path)) => {
                let read = || sites.read_pairs(path, &input.query_options());
                let pairs = progress::stage("reading the pairs", read)?;
                progress::notify(&pairs.notices);
                Question::Pairs(pairs.rows)
            }
            _ => return Err(usage_error("give FROM and TO, or --pairs")),
        };
        Ok((sites, question))
    }
}
