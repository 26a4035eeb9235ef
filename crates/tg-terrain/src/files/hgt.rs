//! SRTM's `.hgt`: one degree in big-endian 16-bit samples, with samples on all four edges.

use super::{Entry, Header};
use crate::{Error, Tile};

/// The columns and rows of a file of this length. Most have 3″ or 1″ both ways, but beyond 50° SRTM
/// was published at 2″ by 1″.
fn fitting(bytes: u64) -> Option<[usize; 2]> {
    let squares = (60..=3600).filter(|cells| 3600 % cells == 0).map(|cells| [cells + 1; 2]);
    squares.chain([[1801, 3601]]).find(|size| (2 * size[0] * size[1]) as u64 == bytes)
}

pub(super) fn header(entry: &Entry) -> Result<Header, Error> {
    let in_name = |path: &std::path::Path| Tile::in_name(&path.file_name()?.to_string_lossy());
    let tile = in_name(&entry.name()).or_else(|| in_name(&entry.path)).ok_or_else(|| {
        entry.unreadable("the name of an .hgt file must say where it lies, as N44W072.hgt does")
    })?;
    let size = match fitting(entry.len()?) {
        Some(size) => size,
        // The length that a gzip states is that of its last part.
        None => {
            let bytes = entry.start(1 << 25)?.len() as u64;
            fitting(bytes).ok_or_else(|| {
                entry.unreadable(format!(
                    "it is cut short, or is no .hgt file: it has {bytes} bytes, not the 2884802 \
                     of 3\" or the 25934402 of 1\""
                ))
            })?
        }
    };
    let first = [tile.west(), tile.south() + 1].map(f64::from);
    Ok(Header::new(first, [1.0 / (size[0] - 1) as f64, -1.0 / (size[1] - 1) as f64], size))
}

pub(super) fn bytes(entry: &Entry, header: &Header) -> Result<Vec<u8>, Error> {
    let expected = 2 * header.size[0] * header.size[1];
    // Asking for more reaches the end, where a checksum is tested.
    let bytes = entry.start(expected + 1)?;
    if bytes.len() != expected {
        return Err(
            entry.unreadable(format!("it does not have the {expected} bytes that it should"))
        );
    }
    Ok(bytes)
}
