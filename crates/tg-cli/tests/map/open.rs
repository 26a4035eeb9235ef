//! `--open`, with a script that stands in for the browser.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use super::browser::{Browser, Running};
use super::server::Server;
use super::*;

/// Runs `tg map --open` until it has said so many lines. The stand-in says its argument, too.
pub fn open(
    network: &Network,
    ending: &str,
    options: &[&str],
    lines: usize,
) -> (Running, Vec<String>) {
    let [script, text] = ["browser", "browser.txt"].map(|name| network.0.path().join(name));
    fs::write(&text, format!("#!/bin/sh\necho \"opened $1\" >&2\n{ending}\n")).unwrap();
    // A file that this process wrote could still be open in another test's child, and not run.
    assert!(Command::new("cp").args([&text, &script]).status().unwrap().success());
    fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
    let mut tg = Command::new(env!("CARGO_BIN_EXE_tg"));
    tg.current_dir(&network.0).args(["map", "sites.csv", "--open"]).args(options);
    let mut tg = Running(tg.env("BROWSER", script).stderr(Stdio::piped()).spawn().unwrap());
    let said = BufReader::new(tg.0.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    let said = said.skip_while(|line| !line.contains("the map is at")).take(lines).collect();
    (tg, said)
}

/// The server and the path that the stand-in was given.
pub fn opened(said: &[String]) -> (&str, &str) {
    let address = said[1].strip_prefix("opened http://").unwrap();
    assert!(said[0].contains(address) && address.starts_with("127.0.0.1:"), "{said:?}");
    address.split_at(address.find('/').unwrap())
}

/// The answer to a request, of which `head` is the lines before the length.
pub fn exchange(server: &str, head: &str, body: &[u8]) -> String {
    let (mut stream, mut answer) = (TcpStream::connect(server).unwrap(), String::new());
    let head = format!("{head}Content-Length: {}\r\n\r\n", body.len());
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

fn get(server: &str, path: &str) -> String {
    exchange(server, &format!("GET {path} HTTP/1.1\r\nHost: {server}\r\n"), &[])
}

const SITES: &str = "id,lon,lat,range_m\nmast,8.54,47.37,900\nbarn,8.55,47.37,10\n";

#[test]
fn one_page_is_served_under_a_secret_path() {
    let network = Network::new(SITES);
    let (_tg, said) = open(&network, "", &["-o", "map.html"], 2);
    let (server, path) = opened(&said);
    let page = fs::read_to_string(network.0.path().join("map.html")).unwrap();
    let scene = between(&page, r#"<script id="scene""#, "</script>");
    let _idle = TcpStream::connect(server).unwrap();
    for _reload in 0..2 {
        let answer = get(server, path);
        assert!(answer.starts_with("HTTP/1.1 200") && answer.contains(scene));
    }
    for other in ["/", "/map.html", "/sites.csv", &path[..32], &format!("{path}/../sites.csv")] {
        let answer = get(server, other);
        assert!(answer.starts_with("HTTP/1.1 404") && !answer.contains("mast"), "{other}");
    }

    let (_tg, failed) = open(&Network::new(SITES), "exit 3", &[], 3);
    let (server, other_path) = opened(&failed);
    assert!(failed[2].contains("no browser opened") && get(server, other_path).contains("mast"));
    assert!(path.len() > 32 && path != other_path);
}

#[test]
fn only_the_page_itself_may_ask_and_only_so_much() {
    let network = Network::new(SITES);
    let (_tg, said) = open(&network, "", &[], 2);
    let (server, path) = opened(&said);
    let own = format!("Host: {server}\r\nOrigin: http://{server}\r\n");
    let post = |path: &str, headers: &str, body: &str| {
        exchange(server, &format!("POST {path} HTTP/1.1\r\n{headers}"), body.as_bytes())
    };
    let ask = |topic: &str, body: &str| post(&format!("{path}/{topic}"), &own, body);
    let relays = |count, latitude: f64| {
        let relay = |number| json!({ "number": number, "at": [8.545, latitude], "radius": 500 });
        json!({ "relays": Vec::from_iter((0..count).map(relay)) }).to_string()
    };
    let (good, scene) = (relays(1, 47.37), format!("{path}/scene"));
    let other_secret = format!("{}x/scene", &path[..32]);
    let cases = [
        (ask("scene", &good), 200, "relay-0"),
        (post(&other_secret, &own, &good), 404, "no such page"),
        (ask("sites.csv", &good), 404, "no such page"),
        (post(&scene, &format!("Host: {server}\r\n"), &good), 403, "own page"),
        (post(&scene, &own.replace("http://", "http://x"), &good), 403, "own page"),
        (post(&scene, &own.replace("Host: ", "Host: x"), &good), 403, "own page"),
        (
            exchange(server, &format!("GET {path} HTTP/1.1\r\nHost: other.example\r\n"), &[]),
            403,
            "own page",
        ),
        (ask("scene", &(good.clone() + &" ".repeat(3 << 20))), 413, "too long"),
        (ask("scene", &relays(201, 47.37)), 400, "up to 200"),
        (ask("scene", &relays(1, 91.0)), 400, "latitude"),
        (ask("scene", "{"), 400, "not JSON"),
        (ask("profile", r#"{"relays": [], "pair": [0, 2]}"#), 400, "no list of sites"),
        (ask("cover", r#"{"relays": [], "senders": [0]}"#), 400, "no ground"),
    ];
    for (at, (answer, status, words)) in cases.iter().enumerate() {
        assert!(
            answer.starts_with(&format!("HTTP/1.1 {status}")) && answer.contains(words),
            "{at}: {answer}"
        );
    }
}

#[test]
fn a_served_page_sends_a_referer_without_its_path() {
    let Some(browser) = Browser::find() else { return };
    let (tiles, profile) = (Server::start(), TempDir::new().unwrap());
    let (_tg, said) = open(&Network::new(SITES), "", &["--tiles", &tiles.tiles("any")], 2);
    let (server, path) = opened(&said);
    let mut command = browser.command(&profile);
    command.arg(format!("http://{server}{path}")).stderr(Stdio::null());
    let _browser = Running(command.spawn().unwrap());
    let first = (0..3000).find_map(|_| {
        thread::sleep(Duration::from_millis(100));
        tiles.requests("any").pop()
    });
    assert_eq!(first.unwrap().referer, Some(format!("http://{server}/")));
}
