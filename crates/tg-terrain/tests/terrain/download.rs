//! Downloads, from a server of the test's own.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tg_terrain::{Error, Missing, Notice, Options, Source, Terrain};

use crate::support::*;

enum Reply {
    Whole(Vec<u8>),
    /// Half of the bytes that were promised.
    Cut(Vec<u8>),
    Status(u16),
    Silence,
    HangUp,
}

struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
    cache: Folder,
    announced: Arc<Mutex<Vec<usize>>>,
}

impl Server {
    /// `reply` gets a request's path, and the number of requests before it.
    fn new(reply: impl Fn(&str, usize) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!(
            "http://{}/{{folder}}/{{name}}.hgt.gz?key=secret",
            listener.local_addr().unwrap()
        );
        let requests = Arc::new(Mutex::new(Vec::<String>::new()));
        let log = requests.clone();
        std::thread::spawn(move || {
            let mut waiting = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
                let path = head[0].split([' ', '?']).nth(1).unwrap();
                let before = log.lock().unwrap().len();
                log.lock().unwrap().push(path.into());
                let (status, len, body) = match reply(path, before) {
                    Reply::Whole(body) => (200, body.len(), body),
                    Reply::Cut(body) => (200, body.len(), body[..body.len() / 2].into()),
                    Reply::Status(status) => (status, 0, Vec::new()),
                    Reply::Silence => {
                        waiting.push(stream);
                        continue;
                    }
                    Reply::HangUp => continue,
                };
                let head = format!(
                    "HTTP/1.1 {status} X\r\nContent-Length: {len}\r\nConnection: close\r\n\r\n"
                );
                _ = stream.write_all(&[head.as_bytes(), &body].concat());
            }
        });
        Self { address, requests, cache: Folder::new(), announced: Arc::default() }
    }

    fn open(&self, change: impl FnOnce(&mut Options)) -> Terrain {
        let announced = self.announced.clone();
        let mut options =
            Options::default().on_download(move |next| announced.lock().unwrap().push(next.tiles));
        options.cache = Some(self.cache.path().into());
        change(&mut options);
        Terrain::open(&[Source::parse(&self.address)], &options).unwrap()
    }

    fn requests(&self) -> Vec<String> {
        let mut requests = self.requests.lock().unwrap().clone();
        requests.sort();
        requests
    }
}

fn level(height: i16) -> Vec<u8> {
    gzip(&height.to_be_bytes().repeat(1201 * 1201))
}

fn files_in(path: &Path) -> usize {
    path.read_dir().map_or(1, |items| items.map(|item| files_in(&item.unwrap().path())).sum())
}

#[test]
fn tiles_are_announced_fetched_once_and_only_if_needed() {
    let server =
        Server::new(|path, _| Reply::Whole(level(if path.contains("W001") { 40 } else { 7 })));
    let terrain = server.open(|_| {});
    assert!(server.requests().is_empty());
    let stations =
        [station(-1.1, -0.5, 900.0), station(0.1, -0.5, 900.0), station(30.5, 50.5, 2.0)];
    let links = terrain.links(&stations, &LORA).unwrap();
    assert_eq!((links.rows.len(), at(&terrain, -0.5, -0.5)), (2, 40.0));
    let names = [
        "/N50/N50E030.hgt.gz",
        "/S01/S01E000.hgt.gz",
        "/S01/S01W001.hgt.gz",
        "/S01/S01W002.hgt.gz",
    ];
    assert_eq!(server.requests(), names);
    assert_eq!(server.open(|_| {}).links(&stations, &LORA).unwrap(), links);
    assert_eq!((server.requests().len(), files_in(server.cache.path())), (4, 4));
    assert_eq!(*server.announced.lock().unwrap(), [3, 1]);
}

#[test]
fn a_failure_that_may_pass_is_tried_again() {
    let server = Server::new(|_, before| match before {
        0 => Reply::Status(503),
        1 => Reply::Cut(level(9)),
        2 => Reply::HangUp,
        _ => Reply::Whole(level(9)),
    });
    assert_eq!(at(&server.open(|_| {}), 0.5, 0.5), 9.0);
}

#[test]
fn a_tile_that_does_not_come_whole_is_not_kept() {
    /// What the server does, how often it is asked, and a word of the error.
    type Case = (fn() -> Reply, usize, &'static str);
    let cases: [Case; 5] = [
        (|| Reply::Status(403), 1, "403"),
        (|| Reply::Whole(b"<html>Please log in</html>".into()), 1, "no tile"),
        (|| Reply::Whole(level(9)[..2000].into()), 1, "cut short"),
        (|| Reply::Cut(level(9)), 4, ""),
        (|| Reply::Silence, 4, "timeout"),
    ];
    std::thread::scope(|scope| {
        for (reply, tries, cause) in cases {
            scope.spawn(move || {
                let server = Server::new(move |_, _| reply());
                let seconds = if cause == "timeout" { 0.3 } else { 20.0 };
                let terrain =
                    server.open(|options| options.timeout = Duration::from_secs_f64(seconds));
                let error = terrain.elevations(&[[0.5, 0.5]]).unwrap_err();
                let text = error.to_string();
                assert!(matches!(error, Error::Download { .. }), "{text}");
                assert!(
                    text.contains("N00E000.hgt.gz")
                        && text.contains(cause)
                        && !text.contains("secret"),
                    "{text}"
                );
                assert_eq!((server.requests().len(), files_in(server.cache.path())), (tries, 0));
            });
        }
    });
}

#[test]
fn a_tile_that_the_server_lacks_is_missing_ground_also_offline() {
    let server =
        Server::new(|_, before| if before < 2 { Reply::Status(404) } else { Reply::HangUp });
    let error = server.open(|_| {}).elevations(&[[0.5, 0.5]]).unwrap_err();
    assert!(matches!(error, Error::MissingGround { .. }) && error.to_string().contains("N00E000"));
    for _ in 0..2 {
        let terrain = server.open(|options| options.missing = Missing::Sea);
        let notices = terrain.links(&[station(0.5, 0.5, 2.0)], &LORA).unwrap().notices;
        assert!(matches!(notices[..], [Notice::NotOnServer { .. }]));
    }
}

#[test]
fn too_many_tiles_are_refused_before_any_is_fetched() {
    let server = Server::new(|_, _| Reply::Status(404));
    let places = Vec::from_iter((0..300).map(|degree| [f64::from(degree) - 149.5, 0.5]));
    let error = server.open(|_| {}).elevations(&places).unwrap_err();
    assert!(matches!(error, Error::TooManyDownloads { tiles: 300, limit: 200, .. }));
    assert!(server.requests().is_empty());
}

#[test]
fn the_public_tiles_work_from_the_cache_and_get_their_credit() {
    let (cache, mut options) = (Folder::new(), Options::default());
    cache.put("terrain/aws/N44W072.hgt.gz", &level(5));
    // With this limit, nothing can be asked of the real server.
    (options.cache, options.most_downloads) = (Some(cache.path().into()), 0);
    let terrain = Terrain::open(&[Source::parse("aws")], &options).unwrap();
    let links = terrain.links(&[station(-71.5, 44.5, 2.0)], &LORA).unwrap();
    assert!(matches!(&links.notices[..], [Notice::Credit { text, .. }] if text.contains("Mapzen")));
    assert_near(links.step, 30.8875, 1e-3);
}

#[test]
fn an_address_must_name_the_tile_and_the_cache_must_be_a_folder() {
    for address in
        ["http://127.0.0.1/N44W072.hgt", "ftp://127.0.0.1/{name}", "http://127.0.0.1/{z}/{name}"]
    {
        let opened = Terrain::open(&[Source::parse(address)], &Options::default());
        assert!(matches!(opened, Err(Error::Address { .. })), "{address}");
    }
    let server = Server::new(|_, _| Reply::Status(404));
    let terrain = server.open(|options| options.cache = Some(server.cache.put("file", b"")));
    assert!(matches!(terrain.elevations(&[[0.5, 0.5]]), Err(Error::Cache { .. })));
}
