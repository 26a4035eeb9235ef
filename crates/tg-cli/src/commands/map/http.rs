//! One request and its answer on a connection, within limits of size and time.
//!
//! `ureq-proto` speaks the protocol. Downloads use it too, so it adds no crate to the build.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use ureq_proto::http::{Request, Response, StatusCode, header};
use ureq_proto::server::state::{ProvideResponse, RecvBody};
use ureq_proto::server::{RecvRequestResult, Reply, SendResponseResult};

/// For a whole request. Browsers open connections that they never use.
const PATIENCE: Duration = Duration::from_secs(30);
/// The cookies of other local servers can make a head long.
const LONGEST_HEAD: usize = 1 << 18;
/// That holds the numbers of some 300,000 sites.
const LONGEST_BODY: usize = 2 << 20;
const PIECE: usize = 1 << 16;

pub struct Answer {
    pub status: StatusCode,
    /// The media type.
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Answer {
    pub fn text(status: StatusCode, text: &str) -> Self {
        Self { status, kind: "text/plain", body: text.into() }
    }
}

/// What has come of a request and is not used yet.
struct Input<'a> {
    stream: &'a TcpStream,
    bytes: Vec<u8>,
    deadline: Instant,
}

impl Input<'_> {
    /// Fails once the time is up, or the other side has ended.
    fn read_more(&mut self) -> Result<()> {
        self.stream
            .set_read_timeout(Some(self.deadline.saturating_duration_since(Instant::now())))?;
        let mut piece = [0; PIECE];
        let length = self.stream.read(&mut piece)?;
        ensure!(length > 0, "the connection has ended");
        self.bytes.extend(&piece[..length]);
        Ok(())
    }

    /// The body, unless it is too long.
    fn body(&mut self, reply: &mut Reply<RecvBody>) -> Result<Option<Vec<u8>>> {
        let (mut body, mut piece, mut taken) = (Vec::new(), [0; PIECE], 0);
        while !reply.is_ended() {
            let (used, made) = reply.read(&self.bytes, &mut piece)?;
            self.bytes.drain(..used);
            body.extend(&piece[..made]);
            taken += used;
            if taken + self.bytes.len() > LONGEST_BODY {
                return Ok(None);
            }
            if used == 0 && !reply.is_ended() {
                self.read_more()?;
            }
        }
        Ok(Some(body))
    }
}

/// Reads a request, and sends its `refusal`, or if there is none its `answer`. What is not HTTP gets
/// neither.
pub fn converse(
    stream: &TcpStream,
    refusal: &dyn Fn(&Request<()>) -> Option<Answer>,
    answer: &dyn Fn(&Request<()>, &[u8]) -> Answer,
) -> Result<()> {
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut input = Input { stream, bytes: Vec::new(), deadline: Instant::now() + PATIENCE };
    let mut reply = Reply::new()?;
    let request = loop {
        ensure!(input.bytes.len() < LONGEST_HEAD, "the head is too long");
        input.read_more()?;
        if let (used, Some(request)) = reply.try_request(&input.bytes)? {
            input.bytes.drain(..used);
            break request;
        }
    };
    let (reply, answer) = match (reply.proceed().context("the head is whole")?, refusal(&request)) {
        (RecvRequestResult::ProvideResponse(reply), refusal) => {
            (reply, refusal.unwrap_or_else(|| answer(&request, &[])))
        }
        (RecvRequestResult::RecvBody(reply), Some(refusal)) => (reply.abandon(), refusal),
        (RecvRequestResult::RecvBody(mut reply), None) => match input.body(&mut reply)? {
            Some(body) => (reply.proceed()?, answer(&request, &body)),
            None => (
                reply.abandon(),
                Answer::text(StatusCode::PAYLOAD_TOO_LARGE, "the question is too long"),
            ),
        },
        (RecvRequestResult::Send100(_), _) => bail!("no browser waits for leave to send a body"),
    };
    send(stream, reply, &answer)?;
    // To close with bytes unread would reset the connection, and could cut the answer short.
    stream.shutdown(Shutdown::Write)?;
    while input.read_more().is_ok() {
        input.bytes.clear();
    }
    Ok(())
}

fn send(mut stream: &TcpStream, reply: Reply<ProvideResponse>, answer: &Answer) -> Result<()> {
    let head = Response::builder()
        .status(answer.status)
        .header(header::CONTENT_TYPE, format!("{}; charset=utf-8", answer.kind))
        .header(header::CONTENT_LENGTH, answer.body.len())
        .header(header::CACHE_CONTROL, "no-store")
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CONNECTION, "close");
    let (mut reply, mut piece) = (reply.provide(head.body(())?)?, [0; PIECE]);
    while !reply.is_finished() {
        let length = reply.write(&mut piece)?;
        stream.write_all(&piece[..length])?;
    }
    // With its length in the head, a body goes as it is.
    if let SendResponseResult::SendBody(_) = reply.proceed() {
        stream.write_all(&answer.body)?;
    }
    Ok(())
}
