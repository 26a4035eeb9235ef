//! The commands, one to a file. Each has its arguments and a `run`.

mod bfs;
mod broadcast;
mod build;
mod completions;
mod components;
mod cover;
mod critical;
mod gateways;
mod generate;
mod hops;
mod links;
mod lowspace;
mod map;
mod path;
mod place;
mod planarize;
mod profile;
mod range;
mod reach;
mod report;
mod separator;
mod spanner;
mod summary;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    Summary(summary::Args),
    Components(components::Args),
    Links(links::Args),
    Profile(profile::Args),
    Reach(reach::Args),
    Hops(hops::Args),
    Path(path::Args),
    Bfs(bfs::Args),
    Gateways(gateways::Args),
    Broadcast(broadcast::Args),
    Critical(critical::Args),
    Range(range::Args),
    Place(place::Args),
    Cover(cover::Args),
    Spanner(spanner::Args),
    Planarize(planarize::Args),
    Separator(separator::Args),
    Build(build::Args),
    Map(map::Args),
    Report(report::Args),
    Generate(generate::Args),
    Lowspace(lowspace::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Summary(args) => args.run(),
            Self::Components(args) => args.run(),
            Self::Links(args) => args.run(),
            Self::Profile(args) => args.run(),
            Self::Reach(args) => args.run(),
            Self::Hops(args) => args.run(),
            Self::Path(args) => args.run(),
            Self::Bfs(args) => args.run(),
            Self::Gateways(args) => args.run(),
            Self::Broadcast(args) => args.run(),
            Self::Critical(args) => args.run(),
            Self::Range(args) => args.run(),
            Self::Place(args) => args.run(),
            Self::Cover(args) => args.run(),
            Self::Spanner(args) => args.run(),
            Self::Planarize(args) => args.run(),
            Self::Separator(args) => args.run(),
            Self::Build(args) => args.run(),
            Self::Map(args) => args.run(),
            Self::Report(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Lowspace(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
