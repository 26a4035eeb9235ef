//! The bytes of a file or of standard input, unpacked.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::GzDecoder;

use super::snapshot::{self, Bytes};
use crate::{ReadError, limits};

const GZIP: &[u8] = b"\x1f\x8b";
/// The bytes of a file as they were when it was opened, whatever becomes of the file.
#[derive(Clone)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    bytes: Arc<Bytes>,
    /// Where it can be read again, if it is a large file.
    pub(crate) large_at: Option<PathBuf>,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read, or changes while it is.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let is_standard = path.as_os_str() == "-";
        let name = if is_standard { "standard input".into() } else { path.display().to_string() };
        let open = || -> io::Result<Box<Bytes>> {
            if is_standard {
                return Ok(Box::new(drain(io::stdin().lock())?));
            }
            if path.is_dir() {
                return Ok(Box::new(super::sidecars::of_folder(path)?));
            }
            let file = File::open(path)?;
            let about = file.metadata()?;
            // Some files of the system's own are regular, and have no length until they are read.
            let bytes = match about.is_file() && about.len() >= snapshot::SMALLEST {
                true => snapshot::take(&file, &about)?,
                false => Box::new(drain(file)?),
            };
            if let Some(archive) = super::sidecars::of_shapefile(path, &bytes)? {
                return Ok(Box::new(archive));
            }
            Ok(bytes)
        };
        match open() {
            Ok(bytes) => {
                let is_large =
                    !is_standard && bytes.len() as u64 >= snapshot::SMALLEST && path.is_file();
                let large_at = is_large.then(|| path.canonicalize().ok()).flatten();
                Ok(Self { name, bytes: bytes.into(), large_at })
            }
            Err(source) => Err(ReadError::Io { file: name, source }),
        }
    }

    /// Bytes that are already in memory.
    pub fn copy(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), bytes: Arc::new(bytes.to_vec()), large_at: None }
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl AsRef<[u8]> for Input {
    fn as_ref(&self) -> &[u8] {
        self.bytes()
    }
}

/// Reads a stream to its end, unless it shows early that it cannot be used.
fn drain(mut stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        let step = (bytes.len() / 4).max(limits::ROW_BYTES + 1);
        if stream.by_ref().take(step as u64).read_to_end(&mut bytes)? < step {
            return Ok(bytes);
        }
        // The parser refuses what has been read for the same reason, in its own words.
        if memchr::memchr2(b'\n', b'\r', &bytes).is_none()
            && memchr::memchr3(b'{', b'[', b'<', &bytes).is_none()
        {
            return Ok(bytes);
        }
        limits::check_memory(bytes.len()).map_err(io::Error::other)?;
    }
}

/// Unpacks gzip, and leaves anything else as it is.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    if !bytes.starts_with(GZIP) {
        return Ok(bytes.into());
    }
    let (limit, mut unpacked) = (limits::unpacked_bytes(bytes.len()), Vec::new());
    let mut rest = bytes;
    while !rest.is_empty() {
        let room = (limit - unpacked.len()) as u64;
        let read = GzDecoder::new(&mut rest).take(room + 1).read_to_end(&mut unpacked);
        read.map_err(|error| format!("the gzip data is damaged or cut short ({error})"))?;
        if unpacked.len() > limit {
            return Err(limits::unpacks_too_far(limit));
        }
        // A tape or a download may fill its last block with zeros.
        rest = &rest[rest.iter().take_while(|&&byte| byte == 0).count()..];
    }
    Ok(unpacked.into())
}
