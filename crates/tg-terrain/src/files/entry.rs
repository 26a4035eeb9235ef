//! The bytes of one file: plain, gzipped, or in a zip.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::MOST_AT_ONCE;
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Hgt,
    GeoTiff,
    Ascii,
}

impl Format {
    /// By the ending of a name, before any `.gz`.
    pub fn of_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "hgt" => Some(Self::Hgt),
            "tif" | "tiff" => Some(Self::GeoTiff),
            "asc" => Some(Self::Ascii),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    Plain,
    Gzip,
    /// With the name of the file in it.
    Zip(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub path: PathBuf,
    pub packing: Packing,
    pub format: Format,
}

pub(crate) trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

pub(super) fn open_zip(path: &Path) -> io::Result<ZipArchive<BufReader<File>>> {
    Ok(ZipArchive::new(BufReader::new(File::open(path)?))?)
}

impl Entry {
    /// For messages: a file in a zip has the zip for its folder.
    pub fn name(&self) -> PathBuf {
        match &self.packing {
            Packing::Zip(member) => self.path.join(member.trim_start_matches('/')),
            _ => self.path.clone(),
        }
    }

    pub fn is_packed(&self) -> bool {
        self.packing != Packing::Plain
    }

    /// The unpacked length, as the file states it.
    pub fn len(&self) -> Result<u64, Error> {
        let len = || match &self.packing {
            Packing::Plain => Ok(self.path.metadata()?.len()),
            Packing::Zip(member) => Ok(open_zip(&self.path)?.by_name(member)?.size()),
            Packing::Gzip => {
                let (mut file, mut trailer) = (File::open(&self.path)?, [0; 4]);
                file.seek(SeekFrom::End(-4))?;
                file.read_exact(&mut trailer)?;
                Ok(u32::from_le_bytes(trailer).into())
            }
        };
        len().map_err(|error| self.failed(error))
    }

    /// The unpacked bytes, up to `most` of them.
    pub fn start(&self, most: usize) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let mut read = |input: &mut dyn Read| input.take(most as u64).read_to_end(&mut bytes);
        let mut unpack = || match &self.packing {
            Packing::Plain => read(&mut File::open(&self.path)?),
            Packing::Gzip => read(&mut MultiGzDecoder::new(File::open(&self.path)?)),
            Packing::Zip(member) => read(&mut open_zip(&self.path)?.by_name(member)?),
        };
        unpack().map_err(|error| self.failed(error))?;
        Ok(bytes)
    }

    /// All the unpacked bytes.
    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        let bytes = self.start(2 * MOST_AT_ONCE)?;
        if bytes.len() == 2 * MOST_AT_ONCE {
            return Err(self.too_large());
        }
        Ok(bytes)
    }

    pub fn seekable(&self) -> Result<Box<dyn Input>, Error> {
        if self.is_packed() {
            return Ok(Box::new(Cursor::new(self.bytes()?)));
        }
        Ok(Box::new(BufReader::new(File::open(&self.path).map_err(|error| self.failed(error))?)))
    }

    /// The text of the `.prj` file beside this one, if there is one.
    pub fn projection(&self) -> Result<Option<String>, Error> {
        for ending in ["prj", "PRJ"] {
            let mut beside = Self { packing: Packing::Plain, ..self.clone() };
            let exists = if let Packing::Zip(member) = &self.packing {
                let stem = member.rsplit_once('.').map_or(member.as_str(), |parts| parts.0);
                let name = format!("{stem}.{ending}");
                let zip = open_zip(&self.path).map_err(|error| self.failed(error))?;
                beside.packing = Packing::Zip(name.clone());
                zip.index_for_name(&name).is_some()
            } else {
                if self.path.extension().is_some_and(|last| last.eq_ignore_ascii_case("gz")) {
                    beside.path.set_extension("");
                }
                beside.path.set_extension(ending);
                beside.path.is_file()
            };
            if exists {
                return Ok(Some(String::from_utf8_lossy(&beside.start(1 << 20)?).into_owned()));
            }
        }
        Ok(None)
    }

    pub fn failed(&self, error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => self.unreadable("it is cut short"),
            _ => self.unreadable(error),
        }
    }

    pub fn unreadable(&self, reason: impl Display) -> Error {
        Error::Unreadable { path: self.name(), reason: reason.to_string() }
    }

    pub fn not_elevations(&self, reason: impl Display) -> Error {
        Error::NotElevations { path: self.name(), reason: reason.to_string() }
    }

    pub fn too_large(&self) -> Error {
        self.unsupported("it is too large to be read in one piece", "gdal_translate -co TILED=YES")
    }

    /// `tool` is the start of a GDAL command that converts the file.
    pub fn unsupported(&self, reason: impl Display, tool: &str) -> Error {
        let prefix = match self.packing {
            Packing::Plain => "",
            Packing::Gzip => "/vsigzip/",
            Packing::Zip(_) => "/vsizip/",
        };
        let mut input = format!("{prefix}{}", self.name().display());
        if input.contains(|letter: char| !letter.is_alphanumeric() && !"/._-".contains(letter)) {
            input = format!("\"{input}\"");
        }
        let command = format!("{tool} -co COMPRESS=DEFLATE {input} converted.tif");
        Error::Unsupported { path: self.name(), reason: reason.to_string(), command }
    }
}
