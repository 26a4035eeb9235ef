//! The commands, one to a file. Each has its arguments and a `run`.

mod completions;
mod components;
mod generate;
mod reach;
mod summary;

use anyhow::Result;
use tg_io::{Sites, with_network};
use tg_spanner::Components;

use crate::progress;

#[derive(clap::Subcommand)]
pub enum Command {
    Summary(summary::Args),
    Components(components::Args),
    Reach(reach::Args),
    Generate(generate::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Summary(args) => args.run(),
            Self::Components(args) => args.run(),
            Self::Reach(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}

fn find_components(sites: &Sites) -> Components {
    let find = || with_network!(sites.network(), |network| Components::new(network));
    progress::stage("finding the components", find)
}
