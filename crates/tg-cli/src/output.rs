//! Where a result goes, and in what format.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use tg_io::{Format, OutputFile, Row, Table};

use crate::progress;

#[derive(Args)]
pub struct OutputArgs {
    /// Write to this file, which appears only once it is complete
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The format of a table [default: by the ending of -o, else csv]
    #[arg(long, ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(["csv", "json", "geojson"]).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
}

impl OutputArgs {
    /// For a command that has its own `-o` and writes no table.
    pub fn file(path: PathBuf) -> Self {
        Self { output: Some(path), format: None }
    }

    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// The format that the user asked for, by option or by ending.
    pub fn format(&self) -> Option<Format> {
        self.format.or_else(|| Format::of_path(self.path()?))
    }

    /// Fails before any work is done if the result could not be kept, or would replace an input.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let Some(path) = self.path() else { return Ok(()) };
        let name = path.display();
        if path.is_file() {
            let target = fs::canonicalize(path).ok();
            let is_input = inputs.into_iter().any(|input| fs::canonicalize(input).ok() == target);
            ensure!(!is_input, "{name} is an input; write the result to another file");
        }
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        ensure!(
            ending != "xlsx" && ending != "gz",
            "cannot write {name}: the formats are csv, json and geojson"
        );
        // Opening a named pipe just to try it would end its reader.
        if path.is_file() || path.is_dir() || !path.exists() {
            OutputFile::create(path).with_context(|| format!("cannot write {name}"))?;
        }
        Ok(())
    }

    /// Writes whatever `write` makes to the file or to standard output.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let Some(path) = self.path() else {
            let mut out = io::stdout().lock();
            return write(&mut out).and_then(|()| out.flush()).context("cannot write the result");
        };
        let save = || {
            let mut file = OutputFile::create(path)?;
            write(&mut file)?;
            file.commit()
        };
        progress::stage("writing", save).with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn write_line(&self, line: &str) -> Result<()> {
        self.write(|out| writeln!(out, "{line}"))
    }

    pub fn write_table(
        &self,
        table: Table,
        rows: usize,
        fill: impl Fn(usize, &mut Row) + Sync,
    ) -> Result<()> {
        self.write(|out| table.write(out, self.format().unwrap_or_default(), rows, fill))
    }
}
