//! One file over HTTP, with time-outs and a few tries.

use std::fs::File;
use std::io::{Read, Write};
use std::net::IpAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::http::Uri;
use ureq::tls::TlsConfig;

use super::Failure;
use crate::Options;

/// No tile is larger. USGS's of 1/3″ take some 450 MB.
const MOST_BYTES: u64 = 1 << 30;

/// A whole download may take so many time-outs, so that a trickle ends too.
const TIMEOUTS_IN_ALL: u32 = 60;

/// The pause before the second try. Each later one is twice as long.
const PAUSE: Duration = Duration::from_millis(250);

pub(super) fn fetch(
    address: &str,
    to: &Path,
    tries: u32,
    options: &Options,
) -> Result<(), Failure> {
    let uri: Uri = address.parse().map_err(|error| Failure::Network(format!("{error}")))?;
    let agent = agent(&uri, options.timeout);
    let mut tried = 0;
    loop {
        let (reason, may_pass) = match agent.get(&uri).call() {
            Ok(response) => match save(response.into_body(), to) {
                Err(Failure::Network(reason)) => (reason, true),
                other => return other,
            },
            Err(ureq::Error::StatusCode(404 | 410)) => return Err(Failure::Absent),
            Err(ureq::Error::StatusCode(code)) => {
                (format!("the server answered {code}"), matches!(code, 408 | 429 | 500..))
            }
            Err(error) => (error.to_string(), true),
        };
        tried += 1;
        if tried >= tries || !may_pass {
            return Err(Failure::Network(reason));
        }
        std::thread::sleep(PAUSE * (1 << (tried - 1)));
    }
}

fn agent(uri: &Uri, timeout: Duration) -> Agent {
    let timeout = timeout.clamp(Duration::from_millis(1), Duration::from_secs(86_400));
    // ureq's own choice, aws-lc, is a large C library that every user would have to build.
    #[allow(deprecated, reason = "ring lacks post-quantum keys, and tiles are public")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let mut config = Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
        .user_agent(concat!("tg/", env!("CARGO_PKG_VERSION")))
        .timeout_resolve(Some(timeout))
        .timeout_connect(Some(timeout))
        .timeout_recv_response(Some(timeout))
        .timeout_per_read(Some(timeout))
        .timeout_global(Some(timeout * TIMEOUTS_IN_ALL));
    // The proxy of the environment cannot reach this machine's own servers.
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    if host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback()) {
        config = config.proxy(None);
    }
    config.build().new_agent()
}

fn save(body: ureq::Body, to: &Path) -> Result<(), Failure> {
    let mut input = body.into_with_config().limit(MOST_BYTES).reader();
    let mut file = File::create(to).map_err(Failure::Disk)?;
    let mut buffer = vec![0; 1 << 16];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return file.sync_all().map_err(Failure::Disk),
            Ok(count) => file.write_all(&buffer[..count]).map_err(Failure::Disk)?,
            Err(error) => return Err(Failure::Network(error.to_string())),
        }
    }
}
