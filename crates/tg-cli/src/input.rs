//! The site file and the options for reading it, which most commands share.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::Result;
use clap::{Args, ValueHint};
use tg_io::{Index, ReadOptions, Sites};
use tg_read::options::{Listener, for_queries, has_antennas, leaves_index_alone};

use crate::output::OutputArgs;
use crate::settings::Settings;
use crate::{progress, usage_error};

#[derive(Args)]
pub struct SiteArgs {
    /// A site file (CSV, xlsx, JSON, KML, GPX, shp, Parquet), a saved index, or - for standard input
    #[arg(value_name = "SITES", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    given: Settings,
    /// Set once the sites have come from a workbook, which `--sheet` is then about.
    #[arg(skip)]
    took_sheet: OnceLock<()>,
}

impl SiteArgs {
    /// All the options, as they hold for the site file.
    pub fn options(&self) -> &ReadOptions {
        &self.given.0
    }

    /// Whether the sites are a saved index that no option has a word to say about.
    pub fn is_plain_index(&self) -> bool {
        leaves_index_alone(self.options()) && Index::is_at(&self.path)
    }

    /// The files that the sites and their links are read from.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let ReadOptions { add, links, terrain, .. } = self.options();
        [&self.path].into_iter().chain(add).chain(links).chain(terrain)
    }

    /// Fails if `output` cannot be written, or if a `second` input, called `what`, cannot be read too.
    pub fn check_with(
        &self,
        second: Option<&PathBuf>,
        what: &str,
        output: &OutputArgs,
    ) -> Result<()> {
        let is_piped = |path: &PathBuf| path == Path::new("-");
        if second.is_some_and(is_piped) && self.files().any(is_piped) {
            return Err(usage_error(&format!(
                "the sites and the {what} cannot both be on standard input"
            )));
        }
        output.check(self.files().chain(second))
    }

    /// Reads the sites, and passes the reader's notices on.
    pub fn read(&self) -> Result<Sites> {
        self.read_with(|_| ())
    }

    /// [`SiteArgs::read`], with what the command adds to the options, such as roots.
    pub fn read_with(&self, adjust: impl FnOnce(&mut ReadOptions)) -> Result<Sites> {
        if self.files().filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(usage_error("two files cannot both be on standard input"));
        }
        let mut options = self.options().clone();
        options.circumstances.listener = Listener(Some(progress::interject));
        adjust(&mut options);
        let label = if has_antennas(&options) {
            "reading the sites and the ground"
        } else {
            "reading the sites"
        };
        let sites = progress::stage(label, || Sites::read(&self.path, &options))?;
        progress::notify(&sites.provenance().notices);
        if sites.provenance().has_sheets {
            _ = self.took_sheet.set(());
        }
        Ok(sites)
    }

    /// [`SiteArgs::read`], once `output` is known to be writable and not to be an input.
    pub fn read_for(&self, output: &OutputArgs) -> Result<Sites> {
        output.check(self.files())?;
        self.read()
    }

    /// The options that hold for a file of pairs or points too.
    pub fn query_options(&self) -> ReadOptions {
        for_queries(self.options(), self.took_sheet.get().is_some())
    }
}
