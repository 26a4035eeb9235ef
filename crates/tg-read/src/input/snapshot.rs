//! A copy of a large file that is the process's own.
//!
//! A map of the user's file would be no such thing. Any program could change the bytes under a text
//! that was checked, or cut the file short, which ends the process with SIGBUS.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::ops::{Deref, Range};

use memmap2::Mmap;
use tg_base::parallel;

use crate::limits;

/// A smaller file is read as a stream.
pub(super) const SMALLEST: u64 = 1 << 20;
/// What one thread reads at a time: a huge page, so that no two wait for the same one.
const BLOCK: usize = 2 << 20;
/// The arrays of an index are used where they lie, and are quickest at the start of a cache line.
const ALIGNMENT: usize = 64;

pub(super) type Bytes = dyn Deref<Target = [u8]> + Send + Sync;

/// The bytes of `file`, which `about` described before. They are in memory, unless they would take
/// more than half of what can be spared.
pub(super) fn take(file: &File, about: &Metadata) -> io::Result<Box<Bytes>> {
    let length = usize::try_from(about.len()).map_err(io::Error::other)?;
    let bytes = match limits::check_memory(length.saturating_mul(2)) {
        Ok(()) => in_memory(file, length),
        Err(_) => on_disk(file),
    };
    let now = file.metadata()?;
    if (now.len(), now.modified().ok()) != (about.len(), about.modified().ok()) {
        return Err(io::Error::other("it changed while it was being read; try again"));
    }
    bytes
}

struct Aligned {
    buffer: Vec<u8>,
    used: Range<usize>,
}

impl Deref for Aligned {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[self.used.clone()]
    }
}

fn in_memory(file: &File, length: usize) -> io::Result<Box<Bytes>> {
    // Zeros cost nothing until a thread writes to them.
    let mut buffer = vec![0; length + ALIGNMENT];
    let start = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
    let blocks = buffer[start..][..length].chunks_mut(BLOCK).zip((0..).step_by(BLOCK));
    let results = parallel::map(blocks, |(block, offset)| fill(file, block, offset));
    results.into_iter().collect::<io::Result<()>>()?;
    Ok(Box::new(Aligned { buffer, used: start..start + length }))
}

fn fill(file: &File, mut block: &mut [u8], mut offset: u64) -> io::Result<()> {
    while !block.is_empty() {
        #[cfg(unix)]
        let read = std::os::unix::fs::FileExt::read_at(file, block, offset);
        #[cfg(windows)]
        let read = std::os::windows::fs::FileExt::seek_read(file, block, offset);
        match read {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => (block, offset) = (&mut block[count..], offset + count as u64),
            Err(why) if why.kind() == ErrorKind::Interrupted => {}
            Err(why) => return Err(why),
        }
    }
    Ok(())
}

#[allow(unsafe_code)]
fn on_disk(mut file: &File) -> io::Result<Box<Bytes>> {
    let copied =
        tempfile::tempfile().and_then(|mut copy| io::copy(&mut file, &mut copy).map(|_| copy));
    let copy = copied.map_err(|why| {
        let folder = std::env::temp_dir().display().to_string();
        io::Error::other(format!("it is too large for memory, and no copy fits in {folder}: {why}"))
    })?;
    // SAFETY: the copy has no name by which another program could open it, and its one handle is
    // closed when this returns. So nothing changes or shortens it while the map lives.
    Ok(Box::new(unsafe { Mmap::map(&copy) }?))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_copy_outlives_its_file_and_a_change_meanwhile_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sites");
        let bytes = Vec::from_iter((0..2 * BLOCK + 77).map(|at| (at % 251) as u8));
        fs::write(&path, &bytes).unwrap();
        let file = File::open(&path).unwrap();
        let about = file.metadata().unwrap();
        let copies = [take(&file, &about).unwrap(), on_disk(&file).unwrap()];
        fs::write(&path, "short").unwrap();
        for copy in copies {
            assert!(**copy == bytes && copy.as_ptr().addr().is_multiple_of(ALIGNMENT));
        }
        let error = take(&file, &about).err().unwrap();
        assert!(error.to_string().contains("changed while it was being read"));
    }
}
