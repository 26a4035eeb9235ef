//! Headless Chromium, with no driver but its own command line.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

const NAMES: [&str; 4] = ["chromium", "chromium-browser", "google-chrome", "chrome"];
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update --no-proxy-server
    --window-size=900,960 --force-device-scale-factor=2";
/// Whatever a page does, it reaches no server but those of the tests.
const NO_OTHER_HOSTS: &str = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
/// Enough for a machine that is busy with much else.
const PATIENCE: Duration = Duration::from_secs(300);

pub const DESKTOP: [u32; 2] = [900, 640];
pub const PHONE: [u32; 2] = [390, 750];

/// Shows each page in turn, in a frame of its size, and logs all their reports.
const FRAMES: &str = r#"<body style="margin: 0"><script type="module">
const reports = [];
for (const [src, [width, height]] of VISITS) {
  const frame = Object.assign(document.createElement("iframe"), { src, width, height });
  frame.style.border = 0;
  document.body.replaceChildren(frame);
  reports.push(await new Promise((resolve) => (onmessage = (event) => resolve(event.data))));
}
console.log(`<report>${JSON.stringify(reports).replaceAll("<", "\\u003c")}</report>`);
</script>"#;

/// A page that follows these orders, each the name of a step of `driver.js` and its arguments.
pub fn driven(page: &str, orders: &Value) -> String {
    let orders = orders.to_string().replace('<', "\\u003c");
    let modules =
        concat!(include_str!("hands.js"), include_str!("planning.js"), include_str!("driver.js"));
    let lines = modules.lines().filter(|line| !line.starts_with("import "));
    let driver = Vec::from_iter(lines).join("\n").replace("\nexport ", "\n");
    // The driver joins the page's module, to learn where the sites are on the screen.
    let (start, end) = page.rsplit_once("</script>").unwrap();
    let watch = r#"<script>onerror = (text) => parent.postMessage({ error: text }, "*")</script>"#;
    let start = start.replacen("</head>", &format!("{watch}</head>"), 1);
    format!("{start}{DRIVER}{{\n{driver}\nfollow({orders});\n}}</script>{end}")
}

/// Marks where the driver begins in a page.
const DRIVER: &str = "// The driver\n";

/// The copy that a [`driven`] page has saved of itself, without its driver.
pub fn undriven(page: &str) -> String {
    format!("{}</script></body></html>", page.split_once(DRIVER).unwrap().0)
}

/// A process that ends with the test, however that ends.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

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

    pub fn command(&self, profile: &TempDir) -> Command {
        let mut command = Command::new(&self.0);
        command.args(FLAGS.split_whitespace()).arg(NO_OTHER_HOSTS);
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium cannot use its sandbox as root. The folder's owner is whoever runs the test.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
            command.arg("--no-sandbox");
        }
        command
    }

    /// The document in a file, as it stands once it has loaded.
    pub fn load(&self, file: &Path) -> String {
        let profile = TempDir::new().unwrap();
        let output = self.command(&profile).arg("--dump-dom").arg(file).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// For each [`driven`] page, the result of each of its orders. A page is its text, which is
    /// opened as a file, or its address.
    pub fn visit(&self, pages: &[(String, [u32; 2])]) -> Vec<Value> {
        let folder = TempDir::new().unwrap();
        let visits = pages.iter().enumerate().map(|(at, (page, size))| {
            if page.starts_with("http:") {
                return json!([page, size]);
            }
            fs::write(folder.path().join(format!("{at}.html")), page).unwrap();
            json!([format!("{at}.html"), size])
        });
        let frames = folder.path().join("frames.html");
        fs::write(&frames, FRAMES.replace("VISITS", &visits.collect::<Value>().to_string()))
            .unwrap();
        let mut command = self.command(&folder);
        command.arg("--enable-logging=stderr").arg(frames).stderr(Stdio::piped());
        let mut browser = Running(command.spawn().unwrap());
        let (log, (sender, found)) = (browser.0.stderr.take().unwrap(), mpsc::channel());
        thread::spawn(move || {
            let mut lines = BufReader::new(log).lines().map_while(Result::ok);
            sender.send(lines.find(|line| line.contains("<report>")))
        });
        let line = found.recv_timeout(PATIENCE).unwrap().expect("the browser ended early");
        let reports: Vec<Value> =
            serde_json::from_str(super::between(&line, "<report>", "</report>")).unwrap();
        reports.iter().for_each(|report| assert!(report.is_array(), "{report}"));
        reports
    }
}
