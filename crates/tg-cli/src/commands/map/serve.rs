//! `--open`: one page on the loopback address, the answers that it asks for, and a browser that shows it.
//!
//! Any program and any web page on this machine can find the port. So a request must know a secret path,
//! and must not come by another name or from another page. No request names a file.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, thread};

use anyhow::{Context, Result, anyhow};
use tg_map::Planner;
use ureq_proto::http::{Method, Request, StatusCode, header};

use super::http::{self, Answer};
use crate::progress;

/// Each has a thread. A browser opens six.
const MOST_CONNECTIONS: usize = 64;
/// A page has at most one question open on each of four topics, and may have been reloaded.
const MOST_AT_WORK: usize = 8;

struct Server<'a> {
    planner: &'a Planner<'a>,
    page: Vec<u8>,
    /// The address and the port.
    host: String,
    path: String,
    at_work: AtomicUsize,
}

/// One of a limited number of places, until it is dropped.
struct Seat<'a>(&'a AtomicUsize);

impl<'a> Seat<'a> {
    fn take(taken: &'a AtomicUsize, most: usize) -> Option<Self> {
        let (before, seat) = (taken.fetch_add(1, Ordering::Relaxed), Self(taken));
        (before < most).then_some(seat)
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Serves until the process is ended.
pub fn show(planner: &Planner) -> Result<()> {
    let page = progress::stage("drawing", || planner.page());
    let listener =
        TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).context("cannot listen on 127.0.0.1")?;
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|why| anyhow!("cannot choose a secret path: {why}"))?;
    let (host, path) =
        (listener.local_addr()?.to_string(), format!("/{:032x}", u128::from_ne_bytes(secret)));
    let address = format!("http://{host}{path}");
    let (server, connections) =
        (&Server { planner, page, host, path, at_work: 0.into() }, 0.into());
    progress::notify(&[format!("the map is at {address} until you press Ctrl-C")]);
    thread::scope(|scope| {
        scope.spawn(|| {
            if let Err(why) = open_browser(&address) {
                progress::notify(&[format!("no browser opened ({why}); open the address in one")]);
            }
        });
        for stream in listener.incoming().flatten() {
            let Some(seat) = Seat::take(&connections, MOST_CONNECTIONS) else { continue };
            // A connection that fails, or finds no thread, costs only its own answer.
            _ = thread::Builder::new().spawn_scoped(scope, move || {
                let _seat = seat;
                http::converse(&stream, &|head| server.refusal(head), &|head, body| {
                    server.answer(head, body)
                })
            });
        }
    });
    Ok(())
}

impl Server<'_> {
    /// What a request is told before its body is read, unless it comes from the page.
    fn refusal(&self, request: &Request<()>) -> Option<Answer> {
        let values = |name| request.headers().get_all(name).iter();
        // The time that this takes must not tell how much of a guess was right.
        let pairs = request.uri().path().bytes().chain([0; 33]).zip(self.path.bytes());
        if pairs.fold(0, |differences, (a, b)| differences | (a ^ b)) != 0 {
            return Some(not_found());
        }
        let origin = format!("http://{}", self.host);
        let is_own = match *request.method() {
            Method::GET => values(header::ORIGIN).all(|given| *given == origin),
            _ => values(header::ORIGIN).eq([&origin]),
        };
        let is_allowed = is_own && values(header::HOST).eq([&self.host]);
        (!is_allowed).then(|| Answer::text(StatusCode::FORBIDDEN, "only tg's own page may ask"))
    }

    fn answer(&self, request: &Request<()>, body: &[u8]) -> Answer {
        let rest = &request.uri().path()[self.path.len()..];
        let topic = match (request.method(), rest.strip_prefix('/')) {
            (&Method::GET, None) if rest.is_empty() => {
                return Answer {
                    status: StatusCode::OK,
                    kind: "text/html",
                    body: self.page.clone(),
                };
            }
            (&Method::POST, Some(topic)) => topic,
            _ => return not_found(),
        };
        let Some(_seat) = Seat::take(&self.at_work, MOST_AT_WORK) else {
            return Answer::text(
                StatusCode::SERVICE_UNAVAILABLE,
                "tg is busy with earlier questions",
            );
        };
        match self.planner.answer(topic, body) {
            Some(Ok(body)) => Answer { status: StatusCode::OK, kind: "application/json", body },
            Some(Err(why)) => Answer::text(StatusCode::BAD_REQUEST, &why.to_string()),
            None => not_found(),
        }
    }
}

fn not_found() -> Answer {
    Answer::text(StatusCode::NOT_FOUND, "there is no such page")
}

/// With the program that `BROWSER` names, or else with the system's choice.
fn open_browser(address: &str) -> io::Result<()> {
    let Some(program) = env::var_os("BROWSER").filter(|program| !program.is_empty()) else {
        return open::that(address);
    };
    let status =
        Command::new(&program).arg(address).stdin(Stdio::null()).stdout(Stdio::null()).status();
    let problem = match status {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) => status.to_string(),
        Err(why) => why.to_string(),
    };
    Err(io::Error::other(format!("BROWSER is {}: {problem}", program.display())))
}
