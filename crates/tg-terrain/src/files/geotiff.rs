//! GeoTIFF with one band, read strip by strip or tile by tile.

use std::collections::BTreeMap;
use std::io::SeekFrom;

use tg_crs::GeoKeys;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::entry::Input;
use super::{Entry, Header, MOST_AT_ONCE, Window, voids};
use crate::Error;
use crate::grid::GDAL_METADATA;

const WARP: &str = "gdalwarp -t_srs EPSG:4326 -r bilinear";

type Tiff = Decoder<Box<dyn Input>>;

fn failed(entry: &Entry, error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) => entry.failed(error),
        TiffError::UnsupportedError(error) => {
            entry.unsupported(error, "gdal_translate -ot Float32")
        }
        TiffError::LimitsExceeded => entry.too_large(),
        other => entry.unreadable(other),
    }
}

fn doubles(tiff: &mut Tiff, tag: Tag) -> TiffResult<Vec<f64>> {
    tiff.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec())
}

fn text(tiff: &mut Tiff, tag: Tag) -> String {
    tiff.get_tag_ascii_string(tag).unwrap_or_default()
}

/// The text of the item with this role in GDAL's notes.
fn note<'a>(notes: &'a str, role: &str) -> Option<&'a str> {
    let (_, rest) = notes.split_once(&format!("role=\"{role}\""))?;
    Some(rest.split_once('>')?.1.split_once('<')?.0.trim()).filter(|text| !text.is_empty())
}

fn metres_in(unit: &str) -> Option<f64> {
    match unit.to_ascii_lowercase().as_str() {
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "dm" | "decimetre" | "decimeter" => Some(0.1),
        "cm" | "centimetre" | "centimeter" => Some(0.01),
        "mm" | "millimetre" | "millimeter" => Some(0.001),
        "ft" | "foot" | "feet" | "international foot" => Some(0.3048),
        "us survey foot" | "us-ft" | "ftus" | "foot_us" => Some(1200.0 / 3937.0),
        _ => None,
    }
}

pub(super) fn header(entry: &Entry) -> Result<Header, Error> {
    let tiff = &mut Chunks::open(entry)?.tiff;
    let failed = |error| failed(entry, error);
    let (columns, rows) = tiff.dimensions().map_err(failed)?;
    let directory = tiff.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag).map_err(failed)?;
    let keys = GeoKeys {
        directory: directory.as_deref().unwrap_or_default(),
        doubles: &doubles(tiff, Tag::GeoDoubleParamsTag).map_err(failed)?,
        text: &text(tiff, Tag::GeoAsciiParamsTag),
    };
    let scale = doubles(tiff, Tag::ModelPixelScaleTag).map_err(failed)?;
    let ties = doubles(tiff, Tag::ModelTiepointTag).map_err(failed)?;
    let matrix = doubles(tiff, Tag::ModelTransformationTag).map_err(failed)?;
    let (corner, spacing) = match (&scale[..], &ties[..], &matrix[..]) {
        (&[width, height, ..], &[column, row, _, x, y, ..], _) => {
            ([x - column * width, y + row * height], [width, -height])
        }
        (_, _, &[width, 0.0, _, x, 0.0, height, _, y, ..]) => ([x, y], [width, height]),
        (_, [], []) => return Err(entry.not_elevations("it does not say where it lies")),
        _ => return Err(entry.unsupported("its rows do not run from west to east", WARP)),
    };
    let inset = if keys.samples_are_points() { 0.0 } else { 0.5 };
    let first = [0, 1].map(|axis| corner[axis] + inset * spacing[axis]);
    let mut header = Header::new(first, spacing, [columns as usize, rows as usize]);

    let notes = text(tiff, GDAL_METADATA);
    let unit = match note(&notes, "unittype") {
        Some(name) => Some(
            metres_in(name).ok_or_else(|| entry.not_elevations(format!("its unit is {name}")))?,
        ),
        None => keys.height_unit().map_err(|error| entry.unreadable(error))?,
    };
    let stated = |role| note(&notes, role).and_then(|text| text.parse::<f64>().ok());
    header.states_unit = unit.is_some();
    header.scale = stated("scale").unwrap_or(1.0) * unit.unwrap_or(1.0);
    header.offset = stated("offset").unwrap_or(0.0) * unit.unwrap_or(1.0);
    if !((1e-9..1e9).contains(&header.scale.abs()) && header.offset.abs() < 1e9) {
        return Err(entry.unreadable("the scale or the offset of its values is out of range"));
    }
    header.no_data = text(tiff, Tag::GdalNodata).trim().parse::<f64>().ok().map(|v| v as f32);

    let crs = keys.names_a_system().then(|| keys.crs()).transpose();
    header.place(crs.map_err(|error| entry.unsupported(error, WARP))?, entry)
}

/// An open file, with the strips or tiles that were decoded lately.
pub(super) struct Chunks<'a> {
    entry: &'a Entry,
    tiff: Tiff,
    /// The bytes of each chunk in the file. A sparse file has none for an empty one.
    lengths: Vec<u64>,
    /// By row and column among the chunks.
    decoded: BTreeMap<[usize; 2], Vec<f32>>,
}

impl<'a> Chunks<'a> {
    pub fn open(entry: &'a Entry) -> Result<Self, Error> {
        let failed = |error| failed(entry, error);
        let mut input = entry.seekable()?;
        let end = input.seek(SeekFrom::End(0)).map_err(|error| entry.failed(error))?;
        input.rewind().map_err(|error| entry.failed(error))?;
        let mut limits = Limits::default();
        (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
            (MOST_AT_ONCE, MOST_AT_ONCE);
        let mut tiff = Decoder::new(input).map_err(failed)?.with_limits(limits);

        let mut whole = |tag| tiff.find_tag_unsigned::<u16>(tag).map_err(failed);
        let bands = whole(Tag::SamplesPerPixel)?.unwrap_or(1);
        if bands != 1 || whole(Tag::PhotometricInterpretation)? == Some(3) {
            return Err(entry.not_elevations("it is a picture, or has several bands"));
        }
        let lacking = match whole(Tag::Compression)?.unwrap_or(1) {
            1 | 5 | 8 | 32773 | 32946 => None,
            50000 if cfg!(feature = "zstd") => None,
            50000 => Some("zstd".into()),
            6 | 7 => Some("JPEG".into()),
            34887 => Some("LERC".into()),
            34925 => Some("LZMA".into()),
            other => Some(format!("method {other}")),
        };
        if let Some(method) = lacking {
            let reason = format!("it is compressed with {method}");
            return Err(entry.unsupported(reason, "gdal_translate"));
        }
        let [starts, lengths] = match tiff.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let starts = tiff.get_tag_u64_vec(starts).map_err(failed)?;
        let lengths = tiff.get_tag_u64_vec(lengths).map_err(failed)?;
        if starts.iter().zip(&lengths).any(|(start, &len)| start.saturating_add(len) > end) {
            return Err(entry.unreadable("it is cut short"));
        }
        Ok(Self { entry, tiff, lengths, decoded: BTreeMap::new() })
    }

    pub fn read(&mut self, [columns, rows]: &Window, header: &Header) -> Result<Vec<f32>, Error> {
        let size = self.tiff.dimensions().map_err(|error| failed(self.entry, error))?;
        if [size.0 as usize, size.1 as usize] != header.size {
            return Err(self.entry.unreadable("it has changed since it was opened"));
        }
        let (width, height) = self.tiff.chunk_dimensions();
        let (width, height) = (width.max(1) as usize, height.max(1) as usize);
        let still_needed = rows.start.saturating_sub(voids::REACH) / height;
        self.decoded.retain(|&[down, _], _| down >= still_needed);

        // As in GDAL, an empty chunk has no data if there is a mark for that, and else zeros.
        let mut out = vec![header.no_data.unwrap_or(0.0); columns.len() * rows.len()];
        for down in rows.start / height..rows.end.div_ceil(height) {
            for across in columns.start / width..columns.end.div_ceil(width) {
                let index = down * header.size[0].div_ceil(width) + across;
                if self.lengths.get(index) == Some(&0) {
                    continue;
                }
                let (left, top) = (across * width, down * height);
                let stride = width.min(header.size[0] - left);
                if !self.decoded.contains_key(&[down, across]) {
                    let chunk = self.decode(index, stride * height.min(header.size[1] - top))?;
                    self.decoded.insert([down, across], chunk);
                }
                let chunk = &self.decoded[&[down, across]];
                let start = columns.start.max(left);
                let len = columns.end.min(left + stride) - start;
                for row in rows.start.max(top)..rows.end.min(top + height) {
                    let from = (row - top) * stride + start - left;
                    let to = (row - rows.start) * columns.len() + start - columns.start;
                    out[to..to + len].copy_from_slice(&chunk[from..from + len]);
                }
            }
        }
        Ok(out)
    }

    fn decode(&mut self, index: usize, count: usize) -> Result<Vec<f32>, Error> {
        let chunk =
            self.tiff.read_chunk(index as u32).map_err(|error| failed(self.entry, error))?;
        let samples: Vec<f32> = match chunk {
            DecodingResult::F32(samples) => samples,
            DecodingResult::I16(samples) => samples.into_iter().map(f32::from).collect(),
            DecodingResult::U16(samples) => samples.into_iter().map(f32::from).collect(),
            DecodingResult::U8(samples) => samples.into_iter().map(f32::from).collect(),
            DecodingResult::I32(samples) => samples.iter().map(|&value| value as f32).collect(),
            DecodingResult::U32(samples) => samples.iter().map(|&value| value as f32).collect(),
            DecodingResult::F64(samples) => samples.iter().map(|&value| value as f32).collect(),
            _ => Vec::new(),
        };
        // Samples of an odd number of bits come packed, and so too few.
        if samples.len() != count {
            let reason = "its samples are of a rare type";
            return Err(self.entry.unsupported(reason, "gdal_translate -ot Float32"));
        }
        Ok(samples)
    }
}
