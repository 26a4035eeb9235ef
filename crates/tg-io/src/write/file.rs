//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file that is written under a temporary name and takes its own in [`OutputFile::commit`].
/// Until then, and if it is dropped, an older file of that name stays as it is. A device or a pipe
/// is written directly. Writes are not buffered.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("answer.txt");
/// let mut file = tg_io::OutputFile::create(&path)?;
/// file.write_all(b"yes\n")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert!(path.exists());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Begins a file. One that it replaces keeps its permissions, and a link to it stays a link.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let old = fs::metadata(path).ok();
        // These may lead to a regular file that the shell has opened, and that must stay the same one.
        let is_stream =
            ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
        if is_stream || old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::options().append(true).open(path)?, rename: None });
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
        let mut builder = tempfile::Builder::new();
        let temporary = builder.prefix(".tg-").make_in(folder, |name| File::create_new(name))?;
        let (file, name) = temporary.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, rename: Some((name, path)) })
    }

    /// Syncs the contents to the disk and gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        let Some((name, path)) = self.rename else { return Ok(()) };
        self.file.sync_all()?;
        drop(self.file);
        name.persist(path).map_err(|failure| failure.error)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
