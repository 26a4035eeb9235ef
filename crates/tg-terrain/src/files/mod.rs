//! Elevation files: which there are, where their samples lie, and the samples of a part.

mod ascii;
mod entry;
mod geotiff;
mod hgt;
mod search;
pub(crate) mod voids;

use std::ops::Range;

use tg_crs::{Crs, DatumShift, Unit};

use crate::{Error, Grid, Notice};
pub(crate) use entry::{Entry, Format};
pub(crate) use search::search;

/// Columns and rows of a file.
pub(crate) type Window = [Range<usize>; 2];

/// The most samples that are held at once from a file that can only be read whole.
const MOST_AT_ONCE: usize = 1 << 30;

/// Where the samples of a file lie, and what they mean.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// `None` for longitude and latitude.
    pub crs: Option<Crs>,
    /// The coordinates of the first sample itself, not of its cell's corner.
    pub first: [f64; 2],
    /// From one column to the next, and from one row to the next: below 0 where they run south.
    pub spacing: [f64; 2],
    /// Columns and rows.
    pub size: [usize; 2],
    /// A sample times this, plus `offset`, is in metres.
    pub scale: f64,
    pub offset: f64,
    pub states_unit: bool,
    pub no_data: Option<f32>,
}

impl Header {
    /// Of a file in degrees and metres.
    fn new(first: [f64; 2], spacing: [f64; 2], size: [usize; 2]) -> Self {
        let (scale, offset) = (1.0, 0.0);
        Self { crs: None, first, spacing, size, scale, offset, states_unit: false, no_data: None }
    }

    /// Whether the coordinates could be degrees. A file that names no system must pass this.
    fn fits_degrees(&self) -> bool {
        let last =
            |axis: usize| self.first[axis] + self.spacing[axis] * (self.size[axis] - 1) as f64;
        self.first[0].abs().max(last(0).abs()) <= 540.0
            && self.first[1].abs().max(last(1).abs()) <= 90.001
    }

    /// Takes the system that the file names, if any, and checks that the samples have a place.
    fn place(mut self, crs: Option<Crs>, entry: &Entry) -> Result<Self, Error> {
        let is_sound = |axis: usize| {
            (1..1 << 28).contains(&self.size[axis])
                && self.first[axis].abs() < 1e10
                && (1e-9..1e7).contains(&self.spacing[axis].abs())
        };
        if !(is_sound(0) && is_sound(1) && self.spacing[0] > 0.0) {
            return Err(entry.unreadable("its size or the size of its cells is out of range"));
        }
        if crs.is_none() && !(self.fits_degrees() && self.spacing[0] < 1.0) {
            let reason = "it names no reference system, and is not in degrees";
            return Err(entry.unsupported(reason, "gdal_translate -a_srs EPSG:CODE"));
        }
        self.crs = crs.filter(|crs| !crs.is_plain_degrees());
        if self.crs.is_none() && !self.fits_degrees() {
            return Err(entry.unreadable("it is said to be in degrees, but lies off the globe"));
        }
        Ok(self)
    }

    /// Turns the samples that are no heights into NaN. Files do not always declare their mark for a
    /// void, so the usual marks count too.
    fn mark_voids(&self, samples: &mut [f32]) {
        let ends = [-11_500.0, 20_000.0].map(|metres| ((metres - self.offset) / self.scale) as f32);
        let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let declared = self.no_data.unwrap_or(f32::NAN);
        for sample in samples {
            let is_mark = (*sample == declared) | (*sample == -32768.0) | (*sample == -9999.0);
            let is_height = (*sample >= low) & (*sample <= high) & !is_mark;
            *sample = if is_height { *sample } else { f32::NAN };
        }
    }
}

/// A file, or a grid in memory, whose header has been read.
#[derive(Debug)]
pub(crate) struct Raster {
    pub header: Header,
    origin: Origin,
}

#[derive(Debug)]
enum Origin {
    File(Entry),
    Memory(Grid),
}

impl Raster {
    pub fn of_file(entry: &Entry) -> Result<Self, Error> {
        let header = match entry.format {
            Format::Hgt => hgt::header(entry)?,
            Format::Ascii => ascii::header(entry)?,
            Format::GeoTiff => geotiff::header(entry)?,
        };
        Ok(Self { header, origin: Origin::File(entry.clone()) })
    }

    pub fn of_grid(grid: &Grid) -> Self {
        let (bounds, [width, height]) = (grid.bounds(), grid.cell());
        let first = [bounds.west + width / 2.0, bounds.north - height / 2.0];
        let header = Header::new(first, [width, -height], [grid.columns(), grid.rows()]);
        Self { header, origin: Origin::Memory(grid.clone()) }
    }

    pub fn entry(&self) -> Option<&Entry> {
        match &self.origin {
            Origin::File(entry) => Some(entry),
            Origin::Memory(_) => None,
        }
    }

    /// What had to be assumed about the file.
    pub fn doubts(&self) -> Vec<Notice> {
        let (Some(entry), Some(crs)) = (self.entry(), &self.header.crs) else { return Vec::new() };
        let mut doubts = Vec::new();
        if !self.header.states_unit && matches!(crs.unit(), Unit::Length(size) if size != 1.0) {
            doubts.push(Notice::HeightUnitAssumed { path: entry.name() });
        }
        if crs.datum_shift() == DatumShift::Unknown {
            doubts.push(Notice::UnknownDatum { path: entry.name() });
        }
        doubts
    }

    /// Whether a part of it costs as much to read as the whole.
    pub fn is_read_whole(&self) -> bool {
        self.entry().is_some_and(|entry| entry.format != Format::GeoTiff || entry.is_packed())
    }

    pub fn open(&self) -> Result<Reader<'_>, Error> {
        let samples = match &self.origin {
            Origin::Memory(grid) => Samples::Borrowed(grid.values()),
            Origin::File(entry) => match entry.format {
                Format::Hgt => Samples::Hgt(hgt::bytes(entry, &self.header)?),
                Format::Ascii => Samples::Parsed(ascii::samples(entry, &self.header)?),
                Format::GeoTiff => Samples::Chunks(Box::new(geotiff::Chunks::open(entry)?)),
            },
        };
        Ok(Reader { header: &self.header, samples })
    }
}

/// An open [`Raster`].
pub(crate) struct Reader<'a> {
    pub header: &'a Header,
    samples: Samples<'a>,
}

enum Samples<'a> {
    Borrowed(&'a [f32]),
    Parsed(Vec<f32>),
    Hgt(Vec<u8>),
    Chunks(Box<geotiff::Chunks<'a>>),
}

impl Reader<'_> {
    /// The samples in a window by rows, with NaN for voids. Windows should come from top to bottom.
    pub fn read(&mut self, window: &Window) -> Result<Vec<f32>, Error> {
        let ([columns, rows], width) = (window, self.header.size[0]);
        let spans = rows.clone().map(|row| row * width + columns.start..row * width + columns.end);
        let mut out = Vec::with_capacity(columns.len() * rows.len());
        match &mut self.samples {
            Samples::Borrowed(all) => spans.for_each(|span| out.extend(&all[span])),
            Samples::Parsed(all) => spans.for_each(|span| out.extend(&all[span])),
            Samples::Hgt(bytes) => {
                for span in spans {
                    let pairs = bytes.as_chunks().0[span].iter();
                    out.extend(pairs.map(|&pair| f32::from(i16::from_be_bytes(pair))));
                }
            }
            Samples::Chunks(chunks) => out = chunks.read(window, self.header)?,
        }
        self.header.mark_voids(&mut out);
        Ok(out)
    }
}
