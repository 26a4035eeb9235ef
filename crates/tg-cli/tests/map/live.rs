//! Planning in the page of `--open`, against the commands with the plan that it downloads.
#![cfg(unix)]

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

use super::browser::{Browser, DESKTOP, driven, undriven};
use super::open::{exchange, open, opened};
use super::*;

/// Stands between the browser and `tg`, to put the driver into the page. Returns its own address.
fn with_driver(server: &str, orders: Value) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let [own, server] = [listener.local_addr().unwrap().to_string(), server.to_owned()];
    let address = format!("http://{own}");
    thread::spawn(move || {
        thread::scope(|scope| {
            for stream in listener.incoming().flatten() {
                let (own, server, orders) = (&own, &server, &orders);
                scope.spawn(move || pass_on(&stream, [own, server], orders));
            }
        })
    });
    address
}

fn pass_on(mut stream: &TcpStream, [own, server]: [&str; 2], orders: &Value) -> io::Result<()> {
    let (mut reader, mut head, mut body) = (BufReader::new(stream), String::new(), Vec::new());
    for line in reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        match line.strip_prefix("Content-Length: ") {
            Some(length) => body.resize(length.parse().unwrap(), 0),
            None => head += &(line.replace(own, server) + "\r\n"),
        }
    }
    if head.is_empty() {
        return Ok(());
    }
    reader.read_exact(&mut body)?;
    let answer = exchange(server, &head, &body);
    if !head.starts_with("GET") {
        return stream.write_all(answer.as_bytes());
    }
    let page = driven(answer.split_once("\r\n\r\n").unwrap().1, orders);
    write!(stream, "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nConnection: close\r\n\r\n{page}")
}

/// Compares a state of the page with the commands, and returns the rows of its plan.
#[track_caller]
fn check(network: &Network, options: &[&str], state: &Value) -> Vec<Vec<String>> {
    let plan = state["plan"].as_str();
    network.write("plan.csv", plan.unwrap_or_default());
    let options = [options, if plan.is_some() { &["--add", "plan.csv"] } else { &[] }].concat();
    let ([sites, served, safe], outcome) =
        (network.service(&options), state["outcome"].as_str().unwrap());
    let said = numbers(outcome.split_once('.').unwrap().0);
    assert_eq!([said[0], said[1], said[said.len() - 1]], [served, sites, safe], "{state}");
    if let Some(covered) = state["covered"].as_f64() {
        let area: f64 =
            network.run("cover", &[&options[..], &["--both"]].concat()).trim().parse().unwrap();
        assert!((covered / area - 1.0).abs() < 0.02, "{covered} m² are drawn, and not {area}");
    }
    let rows = plan.unwrap_or_default().lines().skip(1);
    rows.map(|row| row.split(',').map(str::to_owned).collect()).collect()
}

/// Adds a relay at the first place, drags it to the second, and sets the field with this id and column.
fn plan(
    sites: &str,
    options: &[&str],
    places: [[f64; 2]; 2],
    (field, column, value): (&str, usize, &str),
) -> Option<Value> {
    let browser = Browser::find()?;
    let network = Network::new(sites);
    let (_tg, said) = open(&network, "", options, 2);
    let (server, path) = opened(&said);
    let orders = json!([
        ["state"],
        ["add", places[0]],
        ["drag", ["relay-1", places[1]]],
        ["field", [field, value]],
        ["act", "best"],
        ["find", "relay-1"],
        ["act", "power"],
        ["act", "undo"],
        ["limit", "5"],
        ["state"],
        ["savedPage"],
        ["savedPicture", [255, 210, 31]],
        ["profile", ["Town Hall", "Ashby 1"]],
        ["button", "zoom-out"],
        ["add", [-2.72, 52.43]],
    ]);
    let seen = browser.visit(&[(with_driver(server, orders) + path, DESKTOP)]).remove(0);
    let [first, added, dragged, changed, best, removed, undone] =
        [0, 1, 2, 3, 4, 6, 7].map(|at| check(&network, options, &seen[at]));
    for (relays, place) in [&added, &dragged].into_iter().zip(places) {
        let off =
            [0, 1].map(|axis| (relays[0][2 + axis].parse::<f64>().unwrap() - place[axis]).abs());
        assert!(relays.len() == 1 && off[0].max(off[1]) < 5e-4, "{relays:?} is not at {place:?}");
    }
    assert!(first.is_empty() && changed[0][column] == value && best.len() > 1);
    assert!(removed.len() == best.len() - 1 && removed[0][1] == "relay-2" && undone == best);
    let served = |at: usize| numbers(seen[at]["outcome"].as_str().unwrap())[0];
    let effect =
        |at: usize| (served(at), seen[at]["covered"].as_f64().map(|area| (area / 1e6) as u32));
    assert!(served(1) != served(2) && effect(2) != effect(3), "a change has changed nothing");
    let promised = *numbers(seen[4]["news"].as_str().unwrap()).last().unwrap();
    assert_eq!(served(4) - served(3), promised + best.len() as u64 - 1, "{}", seen[4]);
    let limited = [options, &["--max-hops", "5"]].concat();
    check(&network, &limited, &seen[9]);
    assert!(seen[11].as_u64().unwrap() > 500, "the picture lacks the relays");

    let reloaded =
        with_driver(server, json!([["state"]])) + path + seen[9]["address"].as_str().unwrap();
    let orders = json!([["state"], ["find", "Water Tower"], ["act", "power"], ["requests"]]);
    let copy = driven(&undriven(seen[10].as_str().unwrap()), &orders);
    let again = browser.visit(&[(reloaded, DESKTOP), (copy, DESKTOP)]);
    for state in [&again[0][0], &again[1][0]] {
        assert_eq!(check(&network, &limited, state), best);
        assert_eq!(state["covered"].is_null(), seen[9]["covered"].is_null());
    }
    check(&network, &[&limited[..], &["--without", "Water Tower"]].concat(), &again[1][2]);
    assert!(again[1][2]["covered"].is_null() && again[1][3] == json!([]));
    Some(seen)
}

#[test]
fn a_relay_among_disks_is_added_dragged_and_removed() {
    let places = [[-2.715, 52.372], [-2.666, 52.376]];
    plan(&town(), &["--root", "role=gateway"], places, ("radius", 4, "1000"));
}

#[test]
fn a_relay_over_terrain_is_added_dragged_and_removed() {
    let (sites, places) = (fixture("town-radios.csv"), [[-2.715, 52.372], [-2.665, 52.378]]);
    let Some(seen) = plan(&sites, &HILLS, places, ("height", 6, "80")) else { return };
    assert!(seen[0]["covered"].as_f64() < seen[3]["covered"].as_f64());
    let path =
        Network::new(&sites).table("profile", &[&["Town Hall", "Ashby 1"], &HILLS[2..]].concat());
    let short = format!(
        "No link. The signal is {} dB too weak",
        -path[0]["margin_db"].as_f64().unwrap().floor()
    );
    assert!(seen[12].as_str().unwrap().contains(&short), "{} lacks {short}", seen[12]);
    // North of the elevations, a relay is refused, and the plan stays as it was.
    assert!(seen[14]["news"].as_str().unwrap().contains("ground"), "{}", seen[14]);
    assert_eq!(seen[14]["plan"], seen[9]["plan"]);
}
