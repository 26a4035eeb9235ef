//! The page of `tg map --open` in Chromium: how soon it follows a relay that is dropped.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tg_benches::Table;
use tg_benches::process::{program, scratch};

use super::ground::Tile;

const SITES: usize = 1000;

/// Adds a relay and drags it about. Each drop gives the milliseconds to the end of the frame that has
/// the new links and counts, and of the one that has the new coverage.
const DROPS: &str = r#"(async () => {
  const byId = (id) => document.getElementById(id);
  const pause = (time) => new Promise((done) => setTimeout(done, time));
  const painted = () => new Promise(requestAnimationFrame).then(() => pause(0));
  const point = (action, step) => {
    const box = byId("map").getBoundingClientRect();
    const clientX = box.x + box.width / 2 + 150 * Math.cos(2 * step);
    const clientY = box.y + box.height / 2 + 150 * Math.sin(2 * step);
    byId("map").dispatchEvent(new PointerEvent(action, { clientX, clientY, bubbles: true }));
  };
  const [cells, images] = [byId("cells").getContext("2d"), new Set()];
  let covered = () => {};
  cells.drawImage = (image, ...rest) => {
    if (!images.has(image)) covered();
    images.add(image);
    CanvasRenderingContext2D.prototype.drawImage.call(cells, image, ...rest);
  };
  byId("home").click();
  byId("add").click();
  point("pointerdown", 0);
  point("pointerup", 0);
  await pause(3000);
  const times = [];
  for (let step = 1; step <= 11; step++) {
    point("pointerdown", step - 1);
    point("pointermove", step);
    await pause(200);
    const counted = new Promise((done) => new MutationObserver(done).observe(byId("outcome"), { childList: true }));
    const [drawn, start] = [new Promise((done) => (covered = done)), performance.now()];
    point("pointerup", step);
    const ends = [counted.then(painted), drawn.then(() => pause(0))];
    const late = pause(30000).then(() => Promise.reject(new Error(byId("news").textContent)));
    times.push(await Promise.race([late, Promise.all(ends.map((end) => end.then(() => performance.now() - start)))]));
  }
  const saved = await new Promise((done) => {
    HTMLAnchorElement.prototype.click = () => {};
    URL.createObjectURL = done;
    byId("save-page").click();
  });
  return { times, bytes: saved.size };
})()"#;

/// A process that ends with the benchmark.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub fn measure(tile: &Tile) -> Result<()> {
    let (sites, mut text) = (scratch("map-sites.csv")?, "lon,lat,height\n".to_owned());
    for station in super::stations(SITES, tile.corner, 1.0)? {
        text +=
            &format!("{:.5},{:.5},{:.1}\n", station.longitude, station.latitude, station.height);
    }
    std::fs::write(&sites, text)?;
    let mut tg = program("tg", [&"map", &sites, &"--terrain", &tile.write(1)?, &"--open"])?;
    tg.args(["--radio", "meshtastic-longfast", "--from", "0", "--from", "1", "--from", "2"]);
    let mut tg = Running(tg.env("BROWSER", "true").stderr(Stdio::piped()).spawn()?);
    let said = BufReader::new(tg.0.stderr.as_mut().context("no output")?).lines();
    let address = said.map_while(Result::ok).find_map(|line| {
        line.split(' ').find(|word| word.starts_with("http://")).map(str::to_owned)
    });
    let found = evaluate(&address.context("tg map has ended")?, DROPS)?;

    let title = format!("A relay is dropped among {SITES} LongFast sites on {}", tile.name);
    let table = Table::new(&title, &["until the page shows", "median ms", "most ms"]);
    for (at, what) in ["its links and the counts", "the coverage"].into_iter().enumerate() {
        let drops = found["times"].as_array().context("no times")?;
        let mut times = Vec::from_iter(drops.iter().filter_map(|times| times[at].as_f64()));
        times.sort_by(f64::total_cmp);
        let [median, most] =
            [times.len() / 2, times.len() - 1].map(|at| format!("{:.0}", times[at]));
        table.row(&[what.into(), median, most]);
    }
    println!("\nThe saved page takes {:.1} MB.", found["bytes"].as_f64().context("no size")? / 1e6);
    Ok(())
}

/// The value of a `script` in the page at an `address`, by the DevTools protocol.
fn evaluate(address: &str, script: &str) -> Result<Value> {
    // Chromium reads that protocol from descriptor 3, and writes it to 4.
    let start = "exec chromium --headless --no-sandbox --disable-gpu --remote-debugging-pipe \
        --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' \
        --user-data-dir=\"$0\" 3<&0 4>&1 >/dev/null 2>&1";
    let mut command = Command::new("sh");
    command.args(["-c", start]).arg(scratch("map-browser")?);
    let mut browser = Running(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?);
    let mut input = browser.0.stdin.take().context("no input")?;
    let mut output = BufReader::new(browser.0.stdout.take().context("no output")?).split(0);
    let mut call = |method: &str, params: Value, session: &Value| {
        let mut message = json!({ "id": 1, "method": method, "params": params });
        if !session.is_null() {
            message["sessionId"] = session.clone();
        }
        write!(input, "{message}\0")?;
        loop {
            let line = output.next().context("chromium has ended, or is not installed")??;
            let mut answer: Value = serde_json::from_slice(&line)?;
            let has_failed =
                !(answer["error"].is_null() && answer["result"]["exceptionDetails"].is_null());
            ensure!(!has_failed, "{method} has failed: {answer}");
            if answer["id"] == 1 {
                return Ok(answer["result"].take());
            }
        }
    };
    let target = call("Target.createTarget", json!({ "url": address }), &Value::Null)?;
    let attach = json!({ "targetId": target["targetId"], "flatten": true });
    let session = call("Target.attachToTarget", attach, &Value::Null)?["sessionId"].take();
    let screen = json!({ "width": 1280, "height": 760, "deviceScaleFactor": 1, "mobile": false });
    call("Emulation.setDeviceMetricsOverride", screen, &session)?;
    // The page has loaded and come to rest long before.
    std::thread::sleep(std::time::Duration::from_secs(4));
    let run = json!({ "expression": script, "awaitPromise": true, "returnByValue": true });
    Ok(call("Runtime.evaluate", run, &session)?["result"]["value"].take())
}
