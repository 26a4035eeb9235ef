//! The `tg` binary, run on files that the tests write.

mod added;
mod advice;
mod answers;
mod commands;
mod errors;
mod manual;
mod models;
mod output;
mod plan;
mod radio;
mod reading;
mod relays;
mod usage;

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder with a `sites.csv`, in which commands run.
struct Folder(TempDir);

impl Folder {
    fn new(sites: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("sites.csv", sites);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// `tg` with these arguments, which are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tg"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Standard output and standard error of a run that must end with `status`.
    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(arguments).output().unwrap();
        let (out, err) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(found.code(), Some(status), "tg {arguments}: {err}");
        (out, err)
    }

    #[track_caller]
    fn answer(&self, arguments: &str) -> String {
        self.run(arguments, 0).0
    }

    /// The message of a run that refuses, and prints no result.
    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        let (out, err) = self.run(arguments, 1);
        assert_eq!(out, "");
        err
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.answer(arguments)).unwrap()
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

/// The mast and the barn hear each other, and the hut hears the barn. The isle is alone.
const FARM: &str = "id,x,y,radius\nhut,6,8,1\nmast,0,0,5\nbarn,3,4,5\nisle,90,90,2\n";
