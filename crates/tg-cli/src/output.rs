//! Where a result goes, and in what format.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use same_file::Handle;
use tg_io::{Format, OutputFile, Row, Rows, Table};
use tg_read::input::is_sidecar;

use crate::{progress, usage_error};

const FORMATS: [&str; 7] = ["csv", "tsv", "json", "jsonl", "geojson", "kml", "xlsx"];

#[derive(Args, Default)]
pub struct OutputArgs {
    /// Write to this file, which appears only once it is complete
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The format of a table [default: by the ending of -o, else csv]
    #[arg(long, ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(FORMATS).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// Whether the command has checked the ending itself.
    #[arg(skip)]
    is_own_file: bool,
}

impl OutputArgs {
    /// For a command that has its own `-o` and writes no table.
    pub fn file(path: PathBuf) -> Self {
        Self { output: Some(path), format: None, is_own_file: true }
    }

    /// Whether the name has one of the `endings` of a file that is no table. The command then writes it.
    pub fn claim(&mut self, endings: &[&str]) -> Result<bool> {
        let ending = self.path().and_then(Path::extension).unwrap_or_default();
        self.is_own_file = endings.iter().any(|own| ending.eq_ignore_ascii_case(own));
        if self.is_own_file && self.format.is_some() {
            return Err(usage_error(
                "--format is that of a table, and the ending of -o names no table",
            ));
        }
        Ok(self.is_own_file)
    }

    /// The file that the result goes to, unless that is standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// The format that the user asked for, by option or by ending.
    pub fn format(&self) -> Option<Format> {
        self.format.or_else(|| Format::of_path(self.path()?))
    }

    /// Whether a person reads the result: it goes to a terminal, and no format was asked for.
    pub fn is_for_person(&self) -> bool {
        self.output.is_none() && self.format.is_none() && io::stdout().is_terminal()
    }

    /// Fails before any work is done if the result could not be kept, or would replace an input.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let Some(path) = self.path() else {
            let is_garbage = self.format == Some(Format::Xlsx) && io::stdout().is_terminal();
            ensure!(!is_garbage, "a terminal cannot show a workbook; name a file with -o");
            return Ok(());
        };
        let name = path.display();
        crate::ending::clean_up_on_signals();
        let is_input = |input: &PathBuf| {
            (path.is_file() && is_same_file(input, path)) || is_sidecar(input, path)
        };
        ensure!(
            !inputs.into_iter().any(is_input),
            "{name} is an input; write the result to another file"
        );
        if !self.is_own_file {
            Format::check_ending(path).with_context(|| format!("cannot write {name}"))?;
        }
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
        if self.is_for_person() {
            let (parts, fill) = Table::in_parts(rows, fill);
            return self.show(table, parts, &fill, Some(rows as u64));
        }
        self.write(|out| table.write(out, self.format().unwrap_or_default(), rows, fill))
    }

    /// For a table that is made in parts, as [`Table::stream`] takes it. `rows` is their sum, if known.
    pub fn stream_table(
        &self,
        table: Table,
        parts: usize,
        rows: Option<u64>,
        fill: impl Fn(usize, &mut Rows) + Sync,
    ) -> Result<()> {
        if self.is_for_person() {
            return self.show(table, parts, &fill, rows);
        }
        let format = self.format().unwrap_or_default();
        format.check_rows(rows.unwrap_or(0))?;
        self.write(|out| table.stream(out, format, parts, fill))
    }

    fn show(
        &self,
        table: Table,
        parts: usize,
        fill: &(dyn Fn(usize, &mut Rows) + Sync),
        rows: Option<u64>,
    ) -> Result<()> {
        let rest = |shown: usize| {
            let more = rows.map_or("more".into(), |rows| format!("{} more", rows - shown as u64));
            format!("... and {more} rows; for all of them, add -o FILE or --format csv")
        };
        self.write(|out| table.show(out, parts, fill, &rest))
    }
}

/// Whether `input`, which may be `-` for a file that the shell has opened, is the file at `path`.
fn is_same_file(input: &Path, path: &Path) -> bool {
    let input = match input.as_os_str() == "-" {
        true => Handle::stdin(),
        // Opening a named pipe would take its writer away from the reader.
        false if !input.is_file() => return false,
        false => Handle::from_path(input),
    };
    input.is_ok_and(|input| Handle::from_path(path).is_ok_and(|target| input == target))
}
