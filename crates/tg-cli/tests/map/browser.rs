//! Headless Chromium, with no driver but its own command line.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, thread};

use tempfile::TempDir;

const NAMES: [&str; 4] = ["chromium", "chromium-browser", "google-chrome", "chrome"];
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update --dump-dom
    --window-size=900,640 --force-device-scale-factor=2";

pub struct Browser(PathBuf);

impl Browser {
    /// The browser on the path. Without one the test says that it is skipped, or fails if
    /// `TG_REQUIRE_BROWSER` is 1.
    pub fn find() -> Option<Self> {
        let folders = env::var_os("PATH").unwrap_or_default();
        let names = NAMES.map(|name| format!("{name}{}", env::consts::EXE_SUFFIX));
        let mut programs = env::split_paths(&folders)
            .flat_map(|folder| names.each_ref().map(|name| folder.join(name)));
        let found = programs.find(|program| program.is_file());
        if found.is_none() {
            let is_required = env::var_os("TG_REQUIRE_BROWSER").is_some_and(|value| value == "1");
            assert!(!is_required, "TG_REQUIRE_BROWSER is 1, but none of {NAMES:?} is on PATH");
            // The harness captures `eprintln!`, but not this.
            let test = thread::current().name().unwrap_or("a test").to_owned();
            _ = writeln!(io::stderr(), "SKIPPED {test}: there is no Chromium on PATH");
        }
        found.map(Self)
    }

    /// The document in a file, as it stands once it has loaded.
    pub fn load(&self, file: &Path) -> String {
        let profile = TempDir::new().unwrap();
        let mut command = Command::new(&self.0);
        command.args(FLAGS.split_whitespace());
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium cannot use its sandbox as root. The folder's owner is whoever runs the test.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
            command.arg("--no-sandbox");
        }
        let output = command.arg(file).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}
