//! `tg completions`

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;

/// Write the script that lets a shell complete tg's commands and options
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(tg completions bash)
  tg completions fish > ~/.config/fish/completions/tg.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // The generator panics if a write fails, as it does on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "tg", &mut script);
        io::stdout().write_all(&script).context("cannot write the script")
    }
}
